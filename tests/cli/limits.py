"""Past a limit, one record is rejected or the run is refused, and memory stays bounded."""

import gzip
import json

from harness import Case, iso2709, main, records

HUGE = 17 << 20  # bytes; a record may have 16 MiB


def xml(number, text):
    return (f'<record><controlfield tag="001">{number}</controlfield><datafield tag="300">'
            f'<subfield code="a">{text}</subfield></datafield></record>')


def json_record(number, text):
    note = {"ind1": " ", "ind2": " ", "subfields": [{"a": text}]}
    return json.dumps({"fields": [{"001": str(number)}, {"300": note}]})


def marc(number, text):
    return iso2709(f"001 {number}", "300 ## $a ?").decode().replace("?", text)


# How each carrier spells a record, and what stands before, between and after records.
SPELLINGS = {
    "marc": (marc, "", "", ""),
    "marcxml": (xml, "<collection>", "\n", "</collection>"),
    "json": (json_record, "[", ",\n", "]"),
    "line": ("001 {}\n300    $a {}\n".format, "", "\n", ""),
    "mrk": ("=001  {}\n=300  \\\\$a{}\n".format, "", "\n", ""),
    "bracket": ("001 {}\n300 ## [a]{}\n".format, "", "\n", ""),
}


class Limits(Case):
    def convert(self, source, *options, status=2):
        """The identifiers of the records that came out."""
        done = self.marcwalk("convert", self.write("in", source), "--report", "report.json",
                             "--rejects", "rejects", *options, status=status)
        return [each.control("001") for each in records(done.stdout)]

    def errors(self):
        return [(problem["code"], example["record"]) for problem in self.report()["problems"]
                for example in problem["examples"] if problem["severity"] == "error"]


class HugeRecords(Limits):
    def test_none_is_written_that_would_not_read_back(self):
        source = "001 1\n" + "300    $a a\n" * 200_000 + "\n001 2\n300    $a a\n"
        done = self.marcwalk("convert", "-o", "marcxml", self.write("in", source), status=2)
        self.assertIn("would pass the limit of 16 MiB", done.stderr)
        self.assertEqual(done.stdout.count(b"<record"), 1)

    def test_it_costs_no_neighbour_and_is_kept_whole(self):
        for jobs, (carrier, (spell, start, between, end)) in enumerate(SPELLINGS.items()):
            with self.subTest(carrier):
                huge = spell(2, "x " * (HUGE // 2) + "y")
                source = start + between.join([spell(1, "a"), huge, spell(3, "c")]) + end
                self.assertEqual(self.convert(source, "--jobs", 1 + jobs % 2), ["1", "3"])
                self.assertEqual(self.errors(), [("past-limit", 2)])
                self.assertEqual(self.report()["records"]["read"], 3)
                self.assertTrue(huge.encode() in self.read("rejects"))

    def test_what_follows_it_is_numbered_rightly(self):
        count = HUGE // 1000
        source = "001 1\n" + ("300    $a " + "x" * 989 + "\n") * count + "\n001 2\nno field\n"
        for jobs in (1, 2):
            self.assertEqual(self.convert(source, "--jobs", jobs), [])
            self.assertEqual(self.errors(), [("past-limit", 1), ("bad-line", 2)])
            self.assertEqual(self.report()["problems"][1]["examples"][0]["line"], count + 3)

    def test_a_gzip_bomb_is_refused(self):
        for filler in (b"\0", b"x"):
            data = gzip.compress(iso2709("001 1")) + gzip.compress(filler * 2**20) * 1000
            self.assertIn("times its size", self.marcwalk("convert", stdin=data, status=1).stderr)


class Mapping(Limits):
    def items(self, *volumes, status):
        """The number of rows that a serial with these 997s and a book beside it become."""
        source = "000 ## $x 1\n001 ## $a n $b a $c s\n" + "".join(volumes)
        source += "\n000 ## $x 2\n001 ## $a n $b a $c m\n996 #1 $f 1\n"
        self.marcwalk("convert", "--to", "items=/dev/null", "--set", "library=50001",
                      "--report", "report.json", stdin=source, status=status)
        return self.report()["targets"]["items"]["written"]

    def volumes(self, count, issues):
        return [f"997 01 $f {n} $j Vol.\\{n} $m no.\\1-{issues}\n" for n in range(1, count + 1)]

    def test_a_long_run_of_a_weekly_is_within_the_limit(self):
        self.assertEqual(self.items(*self.volumes(5000, 52), status=0), 5000 * 52 + 1)

    def test_millions_of_issues_are_past_it(self):
        self.assertEqual(self.items(*self.volumes(3000, 5000), status=2), 1)
        self.assertEqual(self.errors(), [("past-limit", 1)])

    def test_a_table_that_multiplies_its_input_is_stopped(self):
        source = "000 ## $x 1\n" + f"300 ## $a {'x' * 2000}\n" * 1000 + "\n000 ## $x 2\n"
        for rule in ('for each 300 { write 500 { $a <- all 300$a } }',
                     'for each 300 { write 500 { $a <- all 300$a | join "" } }'):
            with self.subTest(rule):
                self.write("t.map", f"map 1\nto unimarc\n001 <- id\n{rule}\n")
                self.assertEqual(self.convert(source, "--to", "t.map"), ["2"])
                self.assertEqual(self.errors(), [("past-limit", 1)])


class Problems(Limits):
    FAULTY = "001 1\n" + "".join(f"300 no mark {n}\n500 ## $a x\n" for n in range(10_500))

    def counts(self):
        return {(p["severity"], p["code"]): p["count"] for p in self.report()["problems"]}

    def test_a_record_has_only_so_many(self):
        self.marcwalk("convert", "-o", "json", "--report", "report.json", stdin=self.FAULTY)
        self.assertEqual(self.counts(),
                         {("warning", "bad-line"): 10_000, ("warning", "past-limit"): 1})

    def test_the_cause_of_a_rejection_is_never_left_out(self):
        self.convert(self.FAULTY + "no field\n")
        self.assertEqual(self.errors(), [("bad-line", 1)])


if __name__ == "__main__":
    main()
