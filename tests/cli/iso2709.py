"""ISO 2709 as it really comes: untidy, damaged, oversized, packed, or not MARC at all."""

import gzip
import io
import json
import random
import zipfile

from harness import Case, iso2709, main, records


def fields(number):
    return [
        f"001 {number}",
        f"200 1# $a Zgodbe št. {number} $f Ana Kovač",
        "210 ## $a Maribor $d 1998",
        f"700 #1 $a Kovač $b Ana{'.' * (number % 40)}",
    ]


def record(number):
    return iso2709(*fields(number))


def put(data, at, new):
    return data[:at] + new + data[at + len(new):]


class Reading(Case):
    def convert(self, data, *options, status=0):
        """The records that came out, and the codes of the problems."""
        done = self.marcwalk("convert", "--report", "report.json", *options, stdin=data,
                             status=status)
        return records(done.stdout), {p["code"] for p in self.report()["problems"]}


class Untidiness(Reading):
    def test_filler_gives_the_clean_result(self):
        clean = record(1) + record(2)
        for filler in (b"\n", b"\r\n", b"\r\n\r\n", b"\0" * 7, b"\x1a", b" " * 999,
                       b"\xef\xbb\xbf"):
            with self.subTest(filler[:4]):
                data = filler + record(1) + filler + record(2) + filler
                self.assertEqual(self.marcwalk("convert", "--strict", stdin=data).stdout, clean)

    def test_any_amount_of_nul_padding_is_read(self):
        data = bytes(70000).join([b"", record(1), record(2), b""])
        self.assertEqual(self.marcwalk("convert", stdin=data).stdout, record(1) + record(2))

    def test_a_blank_input_is_no_records(self):
        for data in (b"", b"\n \r\n\x1a", b"\xef\xbb\xbf", b"\xff\xfe", gzip.compress(b"")):
            self.assertEqual(self.convert(data), ([], {"empty-input"}))

    def test_content_tells_a_control_field_from_a_data_field(self):
        given = ["000 ## $x 7", "001 ## $a n $b a", "005 20200101", "FMT BK"]
        found, problems = self.convert(iso2709(*given))
        self.assertEqual((found[0].fields(), problems), (given, set()))

    def test_fields_may_lie_in_another_order_than_their_entries(self):
        data = record(1)
        found, problems = self.convert(put(data, 36, data[48:60] + data[36:48]))
        self.assertEqual(found[0].fields(), [fields(1)[i] for i in (0, 2, 1, 3)])
        self.assertEqual(problems, set())


class Damage(Reading):
    def assert_recovered(self, damaged, code, expected=None):
        found, problems = self.convert(record(1) + damaged + record(3))
        self.assertEqual([r.fields() for r in found], [fields(1), expected or fields(2), fields(3)])
        self.assertIn(code, problems)

    def assert_rejected(self, damaged, code):
        data = record(1) + damaged + record(3)
        found, problems = self.convert(data, "--rejects", "rejects", status=2)
        self.assertEqual([r.fields() for r in found], [fields(1), fields(3)])
        self.assertEqual((problems, self.read("rejects")), ({code}, damaged))

    def test_wrong_numbers_in_the_leader(self):
        both = b"%05d" % len(record(2) + record(3))
        for length in (b"00000", b"00099", b"99999", b"     ", b"  " + record(2)[2:5], both):
            with self.subTest(length):
                self.assert_recovered(put(record(2), 0, length), "bad-length")
        for base in (b"00000", b"00061", b"00085", b"x0073"):
            with self.subTest(base):
                self.assert_recovered(put(record(2), 12, base), "bad-length")

    def test_a_control_byte_in_the_leader(self):
        for byte in b"\0\x1d\x1e\x1f\xff":
            with self.subTest(byte):
                self.assert_recovered(put(record(2), 18, bytes([byte])), "bad-leader")

    def test_wrong_numbers_in_the_directory(self):
        for at, number in ((39, b"0001"), (39, b"9999"), (43, b"00900"), (39, b"xxxxxxxxx")):
            with self.subTest(number):
                self.assert_recovered(put(record(2), at, number), "bad-directory")

    def test_lengths_that_count_characters(self):
        masked = iso2709(*(f.replace("š", "%").replace("č", "^") for f in fields(2)))
        damaged = masked.replace(b"%", "š".encode()).replace(b"^", "č".encode())
        self.assert_recovered(damaged, "bad-directory")

    def test_each_terminator_taken_out(self):
        data = record(2)
        for at in (i for i, byte in enumerate(data) if byte in b"\x1d\x1e"):
            with self.subTest(at):
                self.assert_recovered(data[:at] + data[at + 1:], "missing-terminator")

    def test_a_terminator_put_in(self):
        data = record(2)
        for at in (data.index(b"bor"), data.index(b"  \x1faMar"), len(data) - 2, len(data)):
            for stray in (b"\x1d", b"\x1e"):
                with self.subTest(at=at, stray=stray):
                    self.assert_recovered(data[:at] + stray + data[at:], "stray-bytes")

    def test_text_without_a_code_or_indicators_is_kept(self):
        for damage, code, field in (
            (b"\0\0\x1faMaribor", "bad-indicators", "210 ## $a Maribor $d 1998"),
            (b"\x1faMaribor..", "bad-indicators", "210 ## $a Maribor.. $d 1998"),
            (b"  !aMaribor", "bad-indicators", "210 ## $? !aMaribor $d 1998"),
            ("  \x1fаMaribo".encode(), "bad-subfield-code", "210 ## $? аMaribo $d 1998"),
            (b"  \x1f\x1faMaribo", "bad-subfield-code", "210 ## $a Maribo $d 1998"),
            (b"  \x1faMar\x1ebor", "stray-bytes", "210 ## $a Mar bor $d 1998"),
        ):
            with self.subTest(damage):
                expected = fields(2)[:2] + [field] + fields(2)[3:]
                self.assert_recovered(record(2).replace(b"  \x1faMaribor", damage), code, expected)

    def test_what_is_not_certain_is_rejected(self):
        data = record(2)
        self.assert_rejected(data[:100], "truncated")
        self.assert_rejected(b"end of tape 1", "not-a-record")
        self.assert_rejected(data[:40] + data[41:], "bad-directory")
        self.assert_rejected(data.replace(b"\x1e  \x1faMaribor\x1fd1998", b""), "bad-directory")

    def test_a_cut_record_and_its_neighbour_may_add_up_to_its_length(self):
        long = iso2709("001 2", "300 ## $a " + "opomba " * 60)
        self.assert_rejected(long[:-len(record(3))], "truncated")

    def test_a_file_that_ends_in_mid_record(self):
        for size in (3, 20, 30, 73, 100, len(record(2)) - 2):
            with self.subTest(size):
                found, problems = self.convert(record(1) + record(2)[:size], status=2)
                self.assertEqual([r.fields() for r in found], [fields(1)])
                self.assertEqual(problems, {"truncated"})

    def test_an_oversized_record_with_wrapped_offsets(self):
        items = [b"  \x1fa%090d\x1e" % n for n in range(1200)]
        directory = b"".join(b"996%04d%05d" % (95, n * 95 % 100000) for n in range(1200))
        body = directory + b"\x1e" + b"".join(items) + b"\x1d"
        leader = b"%05dnam  22%05d   450 " % ((24 + len(body)) % 100000, 25 + len(directory))
        data = record(1) + leader + body + record(3)
        lines = self.marcwalk("convert", "-o", "line", stdin=data).stdout.decode().splitlines()
        self.assertEqual([int(x[10:]) for x in lines if x.startswith("996")], list(range(1200)))
        done = self.marcwalk("convert", stdin=data, status=2)
        self.assertEqual(done.stdout, record(1) + record(3))
        self.assertIn("XML", done.stderr)

    def test_random_damage_never_costs_a_neighbour(self):
        chance = random.Random(2709)

        def noise(size):
            return bytes(chance.choices(b"\x1d\x1e\x1f\0\n 0123456789az\xff", k=size))

        def damage(data):
            at, size = chance.randrange(len(data)), chance.choice((1, 1, 2, 5, 30))
            return chance.choice((
                data[:at], data[at:], data[:at] + data[at + size:], put(data, at, noise(size)),
                data[:at] + noise(size) + data[at:], data[:at] + data, noise(size) + data,
            ))

        pairs = [(record(n), damage(record(n + 1))) for n in range(0, 12000, 2)]
        data = b"".join(good + bad for good, bad in pairs)
        done = self.marcwalk("convert", "-f", "utf-8", "--quiet", stdin=data, status=2)
        records(done.stdout)  # all that was written reads back strictly
        written = {part + b"\x1d" for part in done.stdout.split(b"\x1d")}
        lost = [n for n, (good, _) in enumerate(pairs) if good not in written]
        self.assertEqual([(pairs[n - 1][1], pairs[n][1]) for n in lost[:3]], [])

    def test_no_change_to_the_structure_is_silent(self):
        data, start = record(2), record(2).index(b"\x1e")
        cases = [data[:at] + data[at + 1:] for at in range(len(data))]
        cases += [data[:at] + b"x" + data[at:] for at in range(len(data) + 1)]
        cases += [put(data, at, b"\x1e") for at in range(start, len(data)) if data[at] != 0x1E]
        stream = b"".join(case + record(1) for case in cases)
        done = self.marcwalk("convert", "--strict", "-f", "utf-8", stdin=stream, status=2)
        self.assertEqual({r.control("001") for r in records(done.stdout)} - {"1"}, {"2"})
        self.assertEqual(done.stdout.count(data), 2)  # only with the x before it or after it


class Writing(Reading):
    def test_a_separator_in_the_text_is_reported(self):
        title = {"ind1": " ", "ind2": " ", "subfields": [{"a": "c\x1e\x1dd\n"}]}
        given = json.dumps({"fields": [{"001": "a\x1fb"}, {"200": title}]})
        found, problems = self.convert(given)
        self.assertEqual(found[0].fields(), ["001 a b", "200 ## $a c  d\n"])
        self.assertIn("cannot-hold", problems)

    def test_lengths_count_the_bytes_written(self):
        given = "001 1\n999    $a " + "č" * 6000 + "\n"
        self.assertIn("9,999", self.marcwalk("convert", stdin=given, status=2).stderr)
        done = self.marcwalk("convert", "-t", "cp1250", stdin=given)
        self.assertEqual(records(done.stdout, "cp1250")[0].values("999", "a"), ["č" * 6000])


class Wrappings(Case):
    def test_gzip_of_several_members(self):
        data = record(1) + record(2)
        packed = gzip.compress(data[:50]) + gzip.compress(data[50:]) + b"\0" * 9
        self.assertEqual(self.marcwalk("convert", stdin=packed).stdout, data)

    def test_damaged_gzip_is_never_a_clean_end(self):
        packed = gzip.compress(record(1) + record(2))
        for data, cause in ((packed[:-1], "cut short"), (packed[:40], "cut short"),
                            (put(packed, len(packed) - 8, b"crc!"), "corrupt"),
                            (packed + record(3), "followed by")):
            self.assertIn(cause, self.marcwalk("convert", stdin=data, status=1).stderr)

    def test_other_files_are_named(self):
        sheet = io.BytesIO()
        with zipfile.ZipFile(sheet, "w") as archive:
            archive.writestr("xl/workbook.xml", "<workbook/>")
        for data, name in ((b"%PDF-1.7\n", "PDF"), (sheet.getvalue(), "spreadsheet"),
                           (b"\xd0\xcf\x11\xe0\xa1\xb1", "spreadsheet"), (b"\x89PNG\r\n", "image"),
                           (b"title;year\nZgodbe;1998\n", "CSV"), (b"Dear all,\n", "text"),
                           (b"<!DOCTYPE html><html><p>Hi</p></html>", "HTML"),
                           (bytes(range(256)), "binary")):
            with self.subTest(name):
                done = self.marcwalk("convert", stdin=data, status=1)
                self.assertRegex(done.stderr, f"is not MARC: .*{name}")

    def test_a_wrong_carrier_is_named(self):
        done = self.marcwalk("convert", "-i", "json", stdin=record(1), status=1)
        self.assertIn("marc, not json", done.stderr)


if __name__ == "__main__":
    main()
