"""The marc21 target on real records, and against third parties' definitions of the formats."""

import json
import re
import shutil
import subprocess
import sys
import unittest

from harness import SHARED, Case, iso2709, main, records
from marc21 import marclint

RECORDS = SHARED / "records"
UNIMARC = [*sorted(RECORDS.glob("unimarc/utf8/*.mrc")), *RECORDS.glob("unimarc/iso5426/*.mrc")]

# What the sources have typed, and articles in languages that marclint does not know.
SOURCE_FAULTS = re.compile(r"020: .*checksum|245: (First word|Subfield _c initials"
                           r"|Subfield _h must have matching)")
# Two serials: one has a slash typed into 200$b, and one has 200$c, which follows a full stop.
ODD_TITLES = 2

# What a rule may drop: an 801's country and what other fields repeat, a serial's empty 105, the
# links between scripts, and the sign that opens an embedded field.
REDUNDANT = r"801\$[abc2]|105\$a|...\$[67]|(4..|604)\$1"
# What only 886 can hold: the numbers of a subject's parts, and local subfields.
HOMELESS = r"6..\$3|...\$9"


def unimarc_fields():
    path = SHARED / "schemas" / "unimarc-bibliographic.avram.json"
    return json.loads(path.read_text())["fields"]


class Real(Case):
    def convert(self, *arguments):
        self.marcwalk("convert", *arguments, "--to", "marc21=out.mrc", "--report", "report.json")
        done = subprocess.run([sys.executable, "-B", SHARED / "tools" / "validate", "marc21",
                               self.folder / "out.mrc"], capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stdout)
        ledger = self.report()["targets"]["marc21"]
        self.assertEqual(ledger["values"]["unmapped"], 0)
        return ledger

    def test_the_manuals_examples_are_valid(self):
        for name in "bibliographic-examples.mrc", "holdings-examples.mrc", "bisis-4-records.txt":
            self.convert(RECORDS / "comarc" / name)

    def test_real_records_are_valid_and_mapped(self):
        defined = unimarc_fields()
        rows = {place: row for place, row in self.convert(*UNIMARC)["fields"].items()
                if place[:3] in defined}

        def total(fate, places=".*"):
            return sum(row[fate] for place, row in rows.items() if re.fullmatch(places, place))

        self.assertEqual(total("kept", "801.*"), 0)
        wanted = total("read") - total("dropped", REDUNDANT)
        self.assertGreater(total("mapped"), 0.97 * wanted)
        self.assertGreater(total("mapped"), 0.99 * (wanted - total("kept", HOMELESS)))
        self.assertNotIn("\u009c", self.read("out.mrc").decode().replace("Å\u009c", ""))

    @unittest.skipUnless(shutil.which("marclint"), "marclint is not installed")
    def test_marclint_complains_only_of_the_sources(self):
        self.convert(*UNIMARC)
        rest = [line for line in marclint(self.folder / "out.mrc") if not SOURCE_FAULTS.match(line)]
        self.assertLessEqual(len(rest), ODD_TITLES, rest)
        self.assertEqual([line for line in rest if "preceded by" not in line], [])

    def test_nothing_is_repeated_that_may_not_be(self):
        """Every field twice, and every subfield twice in it, with and without a main entry."""
        subfields = {tag: "".join(f" ${code} {word}{code}" for word in ("one", "two")
                                  for code in field["subfields"] if code != "1")
                     for tag, field in unimarc_fields().items() if field.get("subfields")}
        source = b"".join(
            iso2709("001 1", "200 1# $a Sol", *[f"{tag} {indicators}{text}"] * 2, *author)
            for tag, text in subfields.items()
            for indicators in ("##", "00", "11", "02", "27")
            for author in ([], ["700 #1 $a Roe"]))
        self.convert(self.write("in.mrc", source), "--from", "unimarc")
        for record in records(self.read("out.mrc")):
            self.assertLessEqual(len(record.fields("100", "110", "111", "130")), 1)

    def test_each_880_has_one_partner(self):
        """MARC 21, Appendix A: each set of associated fields has its own occurrence number."""
        self.convert(RECORDS / "unimarc" / "utf8" / "bnf-utf8.mrc")
        pairs = 0
        for record in records(self.read("out.mrc")):
            links = [(tag, value) for tag, _, subfields in record.parsed if tag != "886"
                     for code, value in subfields if code == "6"]
            regular = [f"{tag}-{value[4:]}" for tag, value in links if tag != "880"]
            self.assertEqual(len({link[4:] for link in regular}), len(regular), links)
            self.assertEqual({value[:6] for tag, value in links if tag == "880"}, set(regular))
            pairs += len(regular)
        self.assertGreater(pairs, 100)

    def test_other_formats_are_rejected(self):
        for path in RECORDS.glob("*/holdings/*"):
            self.marcwalk("convert", path, "--to", "marc21=out.mrc", "--report", "report.json",
                          status=2)
            self.assertEqual(self.report()["records"]["converted"], 0, path)
            self.assertIn("wrong-format", [p["code"] for p in self.report()["problems"]], path)


if __name__ == "__main__":
    main(skip=None if RECORDS.is_dir() else "the reference material is not in ../shared")
