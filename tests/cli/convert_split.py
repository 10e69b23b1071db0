"""convert --split, and identifiers that repeat in a run."""

import gzip
import json
from xml.etree import ElementTree

import harness
from catalogue import ids, lines, too_long
from harness import records


def some(count):
    return "".join(lines(number) for number in range(1, count + 1))


class Split(harness.Case):
    def names(self):
        return sorted(path.name for path in self.folder.iterdir())

    def split(self, source, *options, status=0):
        return self.marcwalk("convert", "--split=2", *options, stdin=source, status=status)

    def test_each_part_is_whole_in_its_carrier(self):
        readers = [("a-%03d.mrc", [], records),
                   ("b%d.mrc.gz", [], lambda b: records(gzip.decompress(b))),
                   ("c%d.xml", [], ElementTree.fromstring),
                   ("d%d", ["-o", "json-array"], json.loads)]
        for name, options, read in readers:
            self.split(some(5), "--output", name, *options)
            self.assertEqual([len(read(self.read(name % n))) for n in (1, 2, 3)], [2, 2, 1])
        self.assertEqual(len(self.names()), 12)
        self.assertEqual(ids(records(self.read("a-002.mrc"))), [3, 4])

    def test_each_part_of_a_table_has_its_header_and_a_plain_name_stays_whole(self):
        source = lines(1, *(f"996  1 $f {n}" for n in range(1, 5)))
        self.split(source, "--set=library=1", "--to=items=%d.csv", "--to=items=all.csv")
        self.assertEqual(self.names(), ["1.csv", "2.csv", "all.csv"])
        header, *rows = self.read("all.csv").splitlines()
        self.assertEqual(self.read("2.csv").splitlines(), [header, *rows[2:]])

    def test_parts_of_an_earlier_longer_run_are_removed(self):
        self.split(some(9), "--output=p%02d.mrc")
        (self.folder / "p03.mrc").unlink()
        self.write("p4.mrc", "not a part")
        self.split(some(3), "--output=p%02d.mrc")
        self.assertEqual(self.names(), ["p01.mrc", "p02.mrc", "p4.mrc"])

    def test_a_failed_run_touches_no_part(self):
        self.split(some(5), "--output=p%d.mrc")
        before = {name: self.read(name) for name in self.names()}
        self.split(some(9) + too_long(10), "--output=p%d.mrc", "--max-rejects=0", status=1)
        self.assertEqual({name: self.read(name) for name in self.names()}, before)

    def test_refusals(self):
        self.write("p7.line", some(1))
        for options, cause in [([], "one %d"), (["--output=%d-%d"], "one %d"),
                               (["--output=p%d.line", "p7.line"], "both an input and an output"),
                               (["--output=r%d.json", "--report=r5.json"], "two outputs"),
                               (["--to=unimarc=q%d", "--to=unimarc=q%d", "--set=library=1"],
                                "two outputs"),
                               (["--to=unimarc=q5", "--to=unimarc=q%d", "--set=library=1"],
                                "two outputs"),
                               (["--split=0"], "from 1")]:
            self.assertIn(cause, self.split("", *options, status=1).stderr)
        self.assertEqual(self.names(), ["p7.line"])


class RepeatedIdentifiers(harness.Case):
    def test_the_later_record_is_named_with_the_first(self):
        self.write("a", some(2))
        self.write("b", lines(2))
        done = self.marcwalk("convert", "a", "b", "--to=unimarc", "--set=library=1")
        self.assertEqual(len(records(done.stdout)), 3)
        self.assertRegex(done.stderr, r"b, record 1 .*id 2: record 2 of a .*\[repeated-id\]")

    def test_only_accepted_records_count_on_any_number_of_threads(self):
        note = "300    $a " + "x" * 2000
        source = too_long(5) + "".join(lines(n % 400 + 1, note) for n in range(450))
        for jobs in "14":
            done = self.marcwalk("convert", "--to=unimarc", "--set=library=1", "--strict",
                                 "-j", jobs, "--report=report.json", stdin=source, status=2)
            self.assertEqual([int(r.control("001")) for r in records(done.stdout)],
                             [*range(1, 401)])
            self.assertEqual({p["code"]: p["count"] for p in self.report()["problems"]},
                             {"too-long": 1, "repeated-id": 50})


if __name__ == "__main__":
    harness.main()
