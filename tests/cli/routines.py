"""The compiled routines do just what the interpreter does, with sound records and unsound."""

import os
import random
import re
import subprocess

import harness
from harness import ROOT

TARGETS = "unimarc marc21-holdings unimarc-holdings koha-unimarc marc21 items".split()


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


class Routines(harness.Case):
    def outputs(self, program, *options):
        command = [program, "convert", "source.line", "--from", "comarc", "--report", "out.json",
                   *(f"--to={target}=out.{target}" for target in TARGETS), *options]
        done = subprocess.run(command, cwd=self.folder, capture_output=True)
        self.assertIn(done.returncode, (0, 2), done.stderr.decode())
        files = {path.name: path.read_bytes() for path in self.folder.glob("out.*")}
        return {"stderr": done.stderr, **files}

    def test_every_output_and_the_report_are_the_same(self):
        sound, chance = sound_records(), random.Random(1)
        source = sound + [disturbed(sound, chance) for _ in range(1500)]
        self.write("source.line", "".join("\n".join(fields) + "\n\n" for fields in source))
        for options in ([], ["--set", "library=50001"],
                        ["--set", "library=50001", "--set", "audience=public"],
                        ["--profile", str(ROOT / "examples/profile/site.map")]):
            compiled = self.outputs(harness.MARCWALK, *options)
            self.assertGreater(self.report("out.json")["records"]["converted"], 1200)
            interpreted = self.outputs(os.environ["MARCWALK_INTERPRETER"], *options)
            self.assertEqual([name for name in compiled if compiled[name] != interpreted[name]], [],
                             options)


if __name__ == "__main__":
    harness.main(skip=None if "MARCWALK_INTERPRETER" in os.environ else "it is run by make check")
