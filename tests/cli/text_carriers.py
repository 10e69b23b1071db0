"""The line, json, mrk and bracket carriers through the command, with yaz as a second opinion."""

import json
import re
import shutil
import subprocess
import unittest

from harness import SHARED, Case, iso2709, main, records

CARRIERS = ["line", "json", "mrk", "bracket"]
LEADER = "00000nam  2200000   4500"
CATALOGUE = b"".join(
    iso2709(
        f"001 {number}",
        "005 20231114",
        '200 1# $a Plima in "oseka" $f Ана Орел',
        "215 ## $a XII, [4] str. $d 20 cm",
        "423 #0 $1 2000  $a Veter",
        "996 #7 $d lČ\\f2\\n129 $3 US$25",
        leader=LEADER,
    )
    for number in range(1, 4)
)
COMARC = b"".join(
    iso2709(f"000 ## $x {number}", "001 ## $a n $b a", "200 1# $a Plima $f Ана",
            f"996 #7 $d lČ\\n{number} $f 10{number}")
    for number in range(1, 4)
)
needs_yaz = unittest.skipUnless(shutil.which("yaz-marcdump"), "yaz-marcdump is not installed")


class TextCarriers(Case):
    def convert(self, data, carrier, *options, status=0):
        return self.marcwalk("convert", "-o", carrier, *options, stdin=data, status=status).stdout

    def yaz(self, data, *options):
        command = ["yaz-marcdump", *options, self.write("for-yaz", data)]
        return subprocess.run(command, capture_output=True, check=True).stdout

    def test_each_carrier_is_detected_and_gives_the_records_back(self):
        for carrier in CARRIERS:
            with self.subTest(carrier):
                self.assertEqual(self.convert(self.convert(CATALOGUE, carrier), "marc"), CATALOGUE)

    def test_untidy_files_give_the_same_records(self):
        for carrier in CARRIERS:
            text = self.convert(CATALOGUE, carrier).decode()
            untidy = {
                "BOM": text.encode("utf-8-sig"),
                "UTF-16": text.encode("utf-16"),
                "CR LF": text.replace("\n", "\r\n"),
                "CR": text.replace("\n", "\r"),
                "double spacing": "\n" + text.replace("\n", "\n\n"),
                "no blank lines": text.replace("\n\n", "\n").rstrip("\n"),
                "padding": text + "\x1a" + "\0" * 500,
            }
            for name, data in untidy.items():
                with self.subTest(carrier=carrier, untidiness=name):
                    self.assertEqual(self.convert(data, "marc"), CATALOGUE)

    def test_mnemonics_mix_with_a_code_page(self):
        text = "=200  1\\$aŠ{ccaron}it {dollar}5$fŽ{acute}c\n".encode("cp1250")
        [record] = records(self.convert(text, "marc", "-f", "cp1250"))
        self.assertEqual(record.fields("200"), ["200 1# $a Ščit $5 $f Žć"])

    @needs_yaz
    def test_line_is_what_yaz_writes(self):
        self.assertEqual(self.convert(CATALOGUE, "line"), self.yaz(CATALOGUE))

    @needs_yaz
    def test_json_is_what_yaz_writes_and_reads(self):
        one = CATALOGUE[:CATALOGUE.index(b"\x1d") + 1]
        ours = self.convert(one, "json")
        self.assertEqual(json.loads(ours), json.loads(self.yaz(one, "-o", "json")))
        self.assertEqual(self.yaz(ours, "-i", "json", "-o", "marc"), one)
        self.assertEqual(self.convert(self.yaz(CATALOGUE, "-o", "json"), "marc"), CATALOGUE)

    def test_json_array_is_one_document(self):
        listed = [json.loads(line) for line in self.convert(CATALOGUE, "json").splitlines()]
        for jobs in 1, 3:
            text = self.convert(b"debris\x1d" + CATALOGUE * 900, "json-array", "--jobs", jobs,
                                status=2)
            self.assertEqual(json.loads(text), listed * 900)
        self.assertEqual(self.convert(text, "marc", "-i", "json-array"), CATALOGUE * 900)
        self.assertEqual(json.loads(self.convert(b"", "json-array")), [])

    def test_a_json_array_that_ends_early_never_exits_0(self):
        listed = [json.loads(line) for line in self.convert(CATALOGUE, "json").splitlines()]
        text = json.dumps(listed, indent=1)
        self.assertEqual(self.convert(text, "marc"), CATALOGUE)
        after_first = text.index("\n },") + 3
        for size in (after_first, after_first + 1, len(text) // 2, len(text) - 1):
            with self.subTest(size):
                written = self.convert(text[:size], "marc", status=2)
                self.assertTrue(written and CATALOGUE.startswith(written))

    def test_rejects_convert_once_mended(self):
        for carrier in CARRIERS:
            with self.subTest(carrier):
                good = b'{"215"' if carrier == "json" else b"215 "
                bad = b'{"215!"' if carrier == "json" else b"2 ! 5 ! "
                text = self.convert(CATALOGUE, carrier).replace(good, bad, 2)
                done = self.marcwalk("convert", "--rejects", "rejects", stdin=text, status=2)
                line = text[:text.rindex(bad)].count(b"\n") + 1
                self.assertRegex(done.stderr, rf"line {line}\b")
                mended = self.convert(self.read("rejects").replace(bad, good), "marc")
                self.assertEqual(mended + done.stdout, CATALOGUE)

    def test_no_break_spaces_are_named_as_the_cause(self):
        text = "001 7\n200\u00a01#\u00a0$a Tide\n"
        self.assertIn("no-break spaces", self.marcwalk("convert", stdin=text, status=2).stderr)

    def test_a_file_cut_at_the_end_of_a_line_never_exits_0(self):
        for carrier in ("line", "mrk", "bracket"):
            lines = self.convert(CATALOGUE, carrier).splitlines(keepends=True)
            for count in range(len(lines) - 7, len(lines) - 1):
                with self.subTest(carrier=carrier, lines=count):
                    text = b"".join(lines[:count])
                    written = self.convert(text, "marc", "--rejects", "rejects", status=2)
                    self.assertEqual(len(records(written)), 2)
                    self.assertTrue(text.endswith(self.read("rejects")))
            self.assertEqual(len(records(self.convert(text + b"\n", "marc", "--strict"))), 3)

    def pieces(self, carrier, has_leader):
        """The catalogue's records as texts, each with a COMARC identifier."""
        text = self.convert(COMARC, carrier)
        pieces = [piece + b"\n\n" for piece in text.split(b"\n\n")[:-1]]
        return pieces if has_leader else [piece.split(b"\n", 1)[1] for piece in pieces]

    def test_a_record_cut_in_mid_file_never_costs_the_next(self):
        first, _, last = (record.fields() for record in records(COMARC))
        for carrier in "line", "mrk", "bracket":
            for has_leader in True, False:
                with self.subTest(carrier=carrier, has_leader=has_leader):
                    one, two, three = self.pieces(carrier, has_leader)
                    # With no leader, only tags that go back show where the next record starts.
                    start = 1 if has_leader else two.index(b"200 ") + 1
                    cuts = [two[:size] for size in range(start, len(two) - 2)]
                    cuts = [cut for cut in cuts if has_leader or not cut.endswith(b"\n")]
                    text = b"".join(one + cut + three for cut in cuts)
                    written = self.convert(text, "marc", "-f", "utf-8", status=2)
                    self.assertEqual([record.fields() for record in records(written)],
                                     [first, last] * len(cuts))

    def test_files_joined_without_a_line_end_lose_nothing(self):
        for carrier in "line", "mrk", "bracket":
            for joint in b"", b"\xef\xbb\xbf", b"\x1a":
                text = joint.join(piece.rstrip(b"\n") for piece in self.pieces(carrier, True))
                self.assertEqual(self.convert(text, "marc", "--strict"), COMARC, (carrier, joint))

    def test_a_value_may_end_like_a_leader(self):
        data = iso2709("001 1", f"886 0# $2 unimarc $b {LEADER}", "887 ## $a x", leader=LEADER)
        for carrier in CARRIERS:
            self.assertEqual(self.convert(self.convert(data, carrier), "marc", "--strict"), data)

    def test_what_would_read_back_as_a_cut_is_not_written_so(self):
        for leader in LEADER, LEADER[:-1], LEADER[:-1] + " ":
            data = iso2709("001 1", f"300 ## $a =LDR  {leader}", "005 2023", leader=LEADER)
            self.assertEqual(self.convert(self.convert(data, "mrk"), "marc", "--strict"), data)
            self.assertEqual(self.convert(data, "line", status=2), b"")
        typed = "001 ## $a n $b a $c m\n300 ## $a As in 001 ## [7]\n300 ## $a More\n"
        back = self.convert(self.convert(typed, "bracket"), "marc")
        self.assertEqual(records(back)[0].fields(), typed.splitlines())

    def test_a_line_of_many_beginnings_is_cut_once(self):
        text = "001 ## $a n " * 100000 + "\n001 ## $a c\n"
        self.convert(text, "marc", "--report", "report.json", status=2)
        self.assertEqual(self.report()["records"]["read"], 2)

    def test_a_leader_in_field_000_is_no_cut(self):
        written = self.convert(f"000 {LEADER}\n001 1\n200 1# $a Plima\n", "marc", "--strict")
        self.assertEqual([record.control("001") for record in records(written)], ["1"])

    def test_a_cut_within_the_last_line_is_never_silent(self):
        for carrier in "line", "mrk", "bracket":
            one, two, _ = self.pieces(carrier, False)
            line = two.rindex(b"\n", 0, -2) + 1
            for size in range(line + 1, len(two) - 2):
                with self.subTest(two[:size]):
                    done = self.marcwalk("convert", "-f", "utf-8", stdin=one + two[:size],
                                         status=None)
                    self.assertIn("[truncated]", done.stderr)
                    if re.search(rb"(996|\$d|\[d\]|\xc4) ?$", two[:size]):
                        self.assertEqual([done.returncode, len(records(done.stdout))], [2, 1])

    def test_a_typed_file_needs_no_last_line_end(self):
        typed = "001 1\n200 1# $a Plima"
        self.assertEqual(len(records(self.convert(typed, "marc", "--strict"))), 1)
        self.assertEqual(len(records(self.convert(f"{typed}\n\n{typed}", "marc"))), 2)
        self.convert(f"{typed}\n\n{typed}\x1a", "marc", "--strict")

    def test_a_leader_with_no_status_may_gain_or_lose_blanks(self):
        data = iso2709("001 1", "200 1# $a Plima", leader="00000     2200000   450 ")
        for ending in b"450\n", b"450   \n":
            text = self.convert(data, "line").replace(b"450 \n", ending)
            self.assertEqual(self.convert(text, "marc", "--strict"), data)

    def test_a_block_of_zeros_is_not_taken_for_text(self):
        for carrier in CARRIERS:
            text = self.convert(CATALOGUE, carrier)
            start = text.index(b"Veter")
            end = text.index(b"Veter", start + 1)
            damaged = text[:start] + b"\0" * (end - start) + text[end:]
            done = self.marcwalk("convert", stdin=damaged, status=2)
            self.assertIn("NUL bytes", done.stderr)
            self.assertEqual([record.control("001") for record in records(done.stdout)], ["3"])

    def test_a_sign_for_a_blank_as_an_indicator_is_held_or_warned_of(self):
        for sign in "#_\\":
            field = {"200": {"ind1": "1", "ind2": sign, "subfields": [{"a": "Plima"}]}}
            source = json.dumps({"leader": LEADER, "fields": [field]})
            for carrier, is_held in ("mrk", True), ("line", False), ("bracket", False):
                done = self.marcwalk("convert", "-o", carrier, stdin=source)
                back = json.loads(self.convert(done.stdout, "json"))["fields"]
                self.assertEqual([back == [field], "[cannot-hold]" in done.stderr],
                                 [is_held, not is_held])

    def test_a_stray_byte_is_never_replaced_in_silence(self):
        for carrier in CARRIERS:
            one = self.convert(CATALOGUE[:CATALOGUE.index(b"\x1d") + 1], carrier)
            cases = [one[:at] + byte + one[at:] for at in range(len(one) - 2)
                     for byte in (b"\x80", b"\xc4", b"\xff")]
            for options in ([], ["-f", "utf-8"]):
                with self.subTest(carrier=carrier, options=options):
                    text = one * 9 + b"".join(cases)
                    written = self.convert(text, "json", "--strict", *options, status=2)
                    self.assertNotIn("\ufffd", written.decode())

    def test_deep_json_costs_only_its_record(self):
        text = b'{"fields":[],"x":' + b"[" * 100000 + b"\n" + self.convert(CATALOGUE, "json")
        done = self.marcwalk("convert", stdin=text, status=2)
        self.assertIn("limit of 64", done.stderr)
        self.assertEqual(done.stdout, CATALOGUE)

    @unittest.skipUnless(SHARED.is_dir(), "the reference material is not in ../shared")
    def test_the_manuals_examples_read_as_their_iso_2709_twins(self):
        for name in ("bibliographic", "holdings"):
            path = SHARED / "records" / "comarc" / f"{name}-examples.line"
            twin = path.with_suffix(".mrc").read_bytes()
            self.assertEqual(self.convert(path.read_bytes(), "marc"), twin)
            self.assertEqual(self.convert(twin, "line"), path.read_bytes())


if __name__ == "__main__":
    main()
