"""The authority targets on real records: validity, what is mapped, the way back, and real links."""

import csv
import re
import subprocess
import sys

from authorities import heading
from harness import SHARED, Case, main, records

RECORDS = SHARED / "records"
IDREF = RECORDS / "authorities" / "unimarc-idref.mrc"


def parts(field):
    """A field's subfields, but for the control subfields."""
    return [part.strip() for part in field[7:].split("$")[1:] if part[0].islower()]


def access_points(record):
    return [(field[:3], parts(field)) for field in record.fields() if field[0] in "245"]


class Real(Case):
    def convert(self, source, target, name="out.mrc"):
        self.marcwalk("convert", source, "--to", f"{target}={name}", "--report", "report.json")
        ledger = self.report()["targets"][target]
        self.assertEqual(ledger["values"]["unmapped"], 0)
        return ledger

    def test_every_file_converts_to_valid_records(self):
        files = [*(RECORDS / "authorities").glob("*marc*"),
                 RECORDS / "comarc" / "authority-examples.line"]
        for source in files:
            for target in "marc21-authority", "unimarc-authority":
                if "bibliographic" in source.name or source.name.startswith(target[:6]):
                    continue
                with self.subTest(source=source.name, target=target):
                    self.convert(source, target)
                    done = subprocess.run([sys.executable, "-B", SHARED / "tools" / "validate",
                                           target,
                                           self.folder / "out.mrc"], capture_output=True, text=True)
                    self.assertEqual(done.returncode, 0, done.stdout)

    def test_idref_is_mapped_and_not_just_kept(self):
        rows = [row for place, row in self.convert(IDREF, "marc21-authority")["fields"].items()
                if not re.fullmatch(r"9...?.?|00[4-8]|...\$[789Q]", place)]
        self.assertGreater(sum(row["mapped"] for row in rows),
                           0.95 * sum(row["read"] for row in rows))

    def test_headings_and_references_come_back(self):
        self.convert(IDREF, "marc21-authority", "there.mrc")
        self.convert("there.mrc", "unimarc-authority")
        pairs = zip(records(IDREF.read_bytes()), records(self.read("out.mrc")), strict=True)
        found = [point in access_points(back) for source, back in pairs
                 for point in access_points(source)]
        self.assertGreater(sum(found), 0.97 * len(found))

    def test_headings_agree_wherever_the_sources_do(self):
        self.convert(IDREF, "marc21-authority")
        stated = {source.control("001"): ([parts(f) for f in source.fields() if f[0] == "2"], made)
                  for source, made in zip(records(IDREF.read_bytes()),
                                          records(self.read("out.mrc")))}
        with open(RECORDS / "authorities" / "idref-links.tsv") as file:
            links = list(csv.DictReader(file, delimiter="\t"))
        agreed = 0
        for path in {link["bibliographic_file"] for link in links}:
            plain = ["convert", RECORDS / path, "--normalize", "nfc", "-o", "marc"]
            described = {source.control("001"): (source, made) for source, made in zip(
                records(self.marcwalk(*plain).stdout),
                records(self.marcwalk(*plain, "--to", "marc21").stdout), strict=True)}
            for link in links:
                if link["bibliographic_file"] != path:
                    continue
                source, made = described[link["bibliographic_001"]]
                forms, authority = stated[link["authority_001"]]
                if any(parts(f) in forms
                       for f in source.fields(link["tag"]) if link["subfield_3"] in f):
                    agreed += 1
                    (wanted,) = [heading(f) for f in authority.fields() if f[0] == "1"]
                    self.assertIn(wanted, [heading(f) for f in made.fields() if f[0] in "167"])
        self.assertGreaterEqual(agreed, 10)


if __name__ == "__main__":
    main(None if IDREF.exists() else "the reference records are not there")
