"""Runs with targets: several in one pass, whole rejection, skipping, and the ledger's report."""

import random

from catalogue import lines
from convert_threads import ThreadCase
from harness import main, records

TITLES = """map 1
from comarc
to unimarc
account 200 300
001 <- 000$x
field 200 -> 200 1# { $a <- $a }
skip when 300$a = "withdrawn" "withdrawn"
skip when 300$a = "not a book" "not a book"
drop 300$a "a local note"
"""

COPIES = """map 1
from comarc
to unimarc
account 996
skip when 300$a = "withdrawn" "withdrawn"
reject bad-value "the copy is unusable" when 996$f = "bad"
warn no-library "nobody owns it" when 996$f = "stray"
record for each 996 { 001 <- $f }
"""


def copies(number, *numbers, note=None):
    notes = [f"300    $a {note}"] if note else []
    return lines(number, *notes, *(f"996    $f {n}" for n in numbers))


def controls(data):
    return [record.control("001") for record in records(data)]


class Targets(ThreadCase):
    BOTH = ["--to", "titles.map=out1.mrc", "--to", "copies.map=out2.mrc"]

    def setUp(self):
        super().setUp()
        self.write("titles.map", TITLES)
        self.write("copies.map", COPIES)

    def both(self, source, *options, status=0):
        arguments = ["convert", *self.BOTH, "--report", "report.json", *options]
        done = self.marcwalk(*arguments, stdin=source, status=status)
        return done.stderr, controls(self.read("out1.mrc")), controls(self.read("out2.mrc"))

    def test_one_pass_feeds_every_target(self):
        text, *written = self.both(copies(1, "a", "b", note="n") + copies(2, "c"))
        self.assertEqual(written, [["1", "2"], ["a", "b", "c"]])
        none = {"read": 0, "mapped": 0, "kept": 0, "dropped": 0, "unmapped": 0, "changed": 0}
        self.assertEqual(
            self.report()["targets"]["titles.map"],
            {
                "written": 2,
                "skipped": 0,
                "taken_elsewhere": 0,
                "values": {**none, "read": 3, "mapped": 2, "dropped": 1},
                "fields": {
                    "200$a": {**none, "read": 2, "mapped": 2},
                    "300$a": {**none, "read": 1, "dropped": 1},
                },
                "drop_reasons": {"a local note": 1},
            },
        )
        self.assertEqual(
            text.splitlines()[2:],
            [
                "  target      records  values  mapped  kept  dropped  unmapped  written to",
                "  titles.map        2       3       2     0        1         0  out1.mrc (marc)",
                "  copies.map        3       3       3     0        0         0  out2.mrc (marc)",
            ],
        )

    def test_a_record_that_one_target_rejects_is_in_no_output_and_no_ledger(self):
        _, *written = self.both(copies(1, "a") + copies(2, "b", "bad") + copies(3), status=2)
        self.assertEqual(written, [["1", "3"], ["a"]])
        targets = self.report()["targets"].values()
        self.assertEqual([(t["written"], t["values"]["read"]) for t in targets], [(2, 2), (1, 1)])

    def test_so_is_one_that_the_last_writer_rejects(self):
        _, *written = self.both(copies(1, "a") + copies(2, "b", "x" * 10000), status=2)
        self.assertEqual(written, [["1"], ["a"]])

    def test_the_records_around_rejected_ones_are_whole(self):
        chance = random.Random(3)
        bad = {n for n in range(500) if chance.random() < (0.9 if 200 < n < 300 else 0.1)}
        source = "".join(copies(n, f"c{n}", *["bad"] * (n in bad), note="n") for n in range(500))
        _, *written = self.both(source, "--jobs", 1, status=2)
        good = [n for n in range(500) if n not in bad]
        self.assertEqual(written, [[str(n) for n in good], [f"c{n}" for n in good]])
        titles = self.report()["targets"]["titles.map"]
        self.assertEqual([titles["fields"]["200$a"]["mapped"], titles["drop_reasons"]],
                         [len(good), {"a local note": len(good)}])

    def test_small_records_that_give_much_are_each_converted_once(self):
        self.write("copies.map", COPIES + """
            warn bad-value "a large one" when 996$n
            for each 996$n | pieces 1 { record for each 996 { 001 <- $f;  write 500 { $a <- $n } } }
            """)
        large = range(5, 100, 7)
        source = "".join(copies(n, f"c{n}" + f" $n {'x' * 900}" * (n in large)) for n in range(100))
        _, *written = self.both(source, "--jobs", 1)
        holdings = [f"c{n}" for n in range(100) for _ in range(901 if n in large else 1)]
        self.assertTrue(written == [[str(n) for n in range(100)], holdings])
        report = self.report()
        self.assertEqual(report["targets"]["titles.map"]["values"]["read"], 100)
        self.assertEqual([problem["count"] for problem in report["problems"]], [len(large)])

    def test_a_record_is_skipped_only_if_every_target_skips_it(self):
        self.both(copies(1, "a", note="withdrawn") + copies(2, "b", note="not a book"))
        report = self.report()
        self.assertEqual([report["records"][key] for key in ("converted", "skipped")], [1, 1])
        self.assertEqual([target["skipped"] for target in report["targets"].values()], [2, 1])

    def test_no_library_is_told_once_and_rejects_nothing(self):
        source = "".join(copies(number, "stray") for number in range(1, 9001))
        text, titles, _ = self.both(source, "--strict", "--jobs", 3)
        self.assertEqual(len(titles), 9000)
        (problem,) = self.report()["problems"]
        self.assertEqual([problem["severity"], problem["count"]], ["warning", 1])
        self.assertEqual(problem["examples"][0]["record"], 1)
        self.assertEqual(text.count("nobody owns it"), 1)

    def test_one_target_to_two_files_is_counted_once(self):
        arguments = ["--to", "copies.map=a.xml", "--to", "copies.map", "--output", "b.mrc"]
        self.marcwalk("convert", *arguments, "--report", "report.json", stdin=copies(1, "a"))
        self.assertIn(b">a</controlfield>", self.read("a.xml"))
        self.assertEqual(controls(self.read("b.mrc")), ["a"])
        self.assertEqual([t["written"] for t in self.report()["targets"].values()], [1])

    def test_the_date_obeys_source_date_epoch(self):
        self.write("date.map", "map 1\nfrom comarc\nto unimarc\n001 <- today\n")
        done = self.marcwalk("convert", "--to", "date.map", stdin=lines(1), env={"TZ": "UTC-14"})
        self.assertEqual(controls(done.stdout), ["20231114"])

    def test_mistakes_come_before_any_output(self):
        self.write("faulty.map", "map 1\nfield {\n")
        self.write("site.map", "map 1\n")
        before = sorted(self.folder.iterdir())
        for arguments, words in (
            (["--to", "faulty.map"], "faulty.map:2:"),
            (["--set", "colour=red"], "colour"),
            (["--to", "titles.map", "--to", "copies.map"], "only one output"),
            (["--output", "more.mrc"], "nothing would go to --output"),
            (["--rejects", "copies.map"], "both an input and an output"),
            (["--profile", "site.map", "--rejects", "site.map"], "both an input and an output"),
        ):
            done = self.marcwalk("convert", *self.BOTH, *arguments, stdin=lines(1), status=1)
            self.assertIn(words, done.stderr)
            self.assertEqual(sorted(self.folder.iterdir()), before)

    def test_threads_change_nothing(self):
        notes = ["withdrawn", "not a book", "n", None, None]
        numbers = ["bad", "stray", *"abcde"]
        source = "".join(copies(n, n, numbers[n % 7], note=notes[n % 5]) for n in range(7000))
        results = self.same_throughout(source, *self.BOTH)
        expected = [str(n) for n in range(7000) if n % 7 and n % 5 > 1]
        self.assertTrue(controls(results["out1.mrc"]) == expected)


if __name__ == "__main__":
    main()
