"""What the ledger promises, on records that have been disturbed at random."""

import collections
import random
import re

import harness
from harness import ROOT

DESCRIPTIONS = ["unimarc", "marc21", "koha-unimarc", "koha-marc21"]
TARGETS = DESCRIPTIONS + ["unimarc-holdings", "marc21-holdings", "items", "isbd"]
FATES = ["mapped", "kept", "dropped", "unmapped"]


def sound_records():
    """The demo's catalogue, and what is given in each example of the tables, as lists of fields."""
    catalogue = (ROOT / "examples/catalogue.line").read_text(encoding="utf-8")
    found = [record.splitlines() for record in catalogue.split("\n\n") if record.strip()]
    for folder in "unimarc", "marc21-holdings", "unimarc-holdings", "items":
        for table in sorted((ROOT / "tables" / folder).glob("*.map")):
            for example in table.read_text(encoding="utf-8").split("\nexample ")[1:]:
                given = re.findall(r"given +(\d{3}) (..) (\$.*)", example)
                fields = [f"{tag} {marks.replace('#', ' ')} {rest}" for tag, marks, rest in given]
                found.append([f"000    $x {len(found)}", *fields])
    return found


def disturbed(sound, chance):
    """Fields of two records, some repeated, with a few characters changed in their values."""
    fields = chance.choice(sound) + chance.choice(sound)[1:]
    fields += chance.choices(fields, k=chance.randrange(3))
    for _ in range(chance.randrange(6)):
        index = chance.randrange(len(fields))
        at = chance.randrange(8, len(fields[index]))
        fields[index] = (fields[index][:at] + chance.choice("0129adfgkmqx-,/#\\<?сǂ") +
                         fields[index][at + 1:])
    return fields


class Ledger(harness.Case):
    def convert(self, source, *options):
        self.write("source.line", "".join("\n".join(fields) + "\n\n" for fields in source))
        done = self.marcwalk("convert", "source.line", "--from", "comarc", "--report",
                             "report.json", *options, status=None)
        self.assertIn(done.returncode, (0, 2), done.stderr)
        return self.report()

    def test_each_value_has_one_fate_and_descriptions_lose_none(self):
        sound, chance = sound_records(), random.Random(1)
        source = [disturbed(sound, chance) for _ in range(600)]
        outputs = [f"--to={target}=out.{target}" for target in TARGETS]
        for audience in "staff", "public":
            report = self.convert(source, *outputs, "--set=library=50001",
                                  f"--set=audience={audience}")
            self.assertGreater(report["records"]["converted"], 400)
            for name, target in report["targets"].items():
                with self.subTest(audience=audience, target=name):
                    rows = target["fields"].values()
                    for row in rows:
                        self.assertEqual(row["read"], sum(row[fate] for fate in FATES))
                    for key in ["read", *FATES]:
                        self.assertEqual(target["values"][key], sum(row[key] for row in rows))
                    if name in DESCRIPTIONS:
                        self.assertEqual(target["values"]["unmapped"], 0)
                    dropped = sum(target["drop_reasons"].values())
                    self.assertEqual(dropped, target["values"]["dropped"])

    def test_every_subfield_of_a_description_is_counted(self):
        sound, chance = sound_records(), random.Random(2)
        source = [[field for field in disturbed(sound, chance) if field < "1" or "2" < field < "8"]
                  for _ in range(400)]
        # Left out are the records that cannot be read or are no descriptions.
        source = [fields for fields in source
                  if not any(re.search(r"\$([^a-z0-9]|.[^ ]|.? ?$)|^001", f) for f in fields)]
        # A "$" and a digit that follow no blank are text, as in a price.
        given = collections.Counter(f"{field[:3]}${code}" for fields in source for field in fields
                                    for code in re.findall(r"(?: \$|\$(?=\D))(.)", field))
        self.assertGreater(len(given), 50)
        report = self.convert(source, *(f"--to={target}=out.{target}" for target in DESCRIPTIONS))
        for name, target in report["targets"].items():
            read = {place: row["read"] for place, row in target["fields"].items()}
            self.assertEqual(read, given, name)


if __name__ == "__main__":
    harness.main()
