"""The jobs in docs/everyday.md run as they stand, and do what their headings say."""

import csv
import os
import re
import shutil
import subprocess
from pathlib import Path

from harness import EPOCH, MARCWALK, ROOT, Case, main, records

JOBS = re.findall(r"^```sh\n(.*?)^```", (ROOT / "docs" / "everyday.md").read_text(), re.M | re.S)


class Everyday(Case):
    def ids(self, name):
        return [int(r.values("000", "x")[0]) for r in records(self.read(name))]

    def changes(self, name):
        """By identifier, the fields that have gone and those that have come."""
        found = {}
        for old, new in zip(self.source, records(self.read(name)), strict=True):
            gone, come = ([f for f in a.fields() if f not in b.fields()]
                          for a, b in ((old, new), (new, old)))
            if gone or come:
                found[int(old.values("000", "x")[0])] = (gone, come)
        return found

    def rows(self, name):
        return list(csv.DictReader(self.read(name).decode("utf-8-sig").splitlines()))

    def test_all_ten(self):
        shutil.copy(ROOT / "examples" / "catalogue.line", self.folder / "export.line")
        self.source = records(self.marcwalk("convert", "export.line").stdout)
        self.assertEqual(len(JOBS), 10)
        path = f"{Path(MARCWALK).parent}{os.pathsep}{os.environ['PATH']}"
        done = subprocess.run(["sh", "-e", "-c", "".join(JOBS)], cwd=self.folder, text=True,
                              capture_output=True,
                              env={**os.environ, "PATH": path, "SOURCE_DATE_EPOCH": EPOCH})
        self.assertEqual(done.returncode, 0, done.stderr)

        self.assertEqual(self.ids("serials.mrc"), [106, 108])
        self.assertEqual(self.ids("branch.mrc"), [101, 102, 105])
        self.assertEqual(self.ids("listed.mrc"), [102, 107])
        self.assertIn("id 999", done.stderr)
        self.assertEqual([r.control("001") for r in records(self.read("trial.mrc"))],
                         ["101", "102"])

        pages = self.changes("pages.mrc")
        self.assertEqual(list(pages), [101, 104, 105])
        self.assertEqual(pages[104][1], ["215 ## $a 2 zv. (742; 715 p.) $d 22 cm"])
        self.assertIn(b"<del>96 str.</del>", self.read("pages.html"))
        note = " ## $a Prevod dela: Vojna i mir"
        self.assertEqual(self.changes("moved.mrc"), {104: (["300" + note], ["304" + note])})
        self.write("bare.line", "000    $x 1\n200 1  $a Sol\n")
        bare = self.marcwalk("convert", "bare.line", "--profile", "country.map").stdout
        self.assertEqual(records(bare)[0].fields()[1], "102 ## $a svn")
        self.assertEqual(self.changes("country.mrc"), {})
        for gone, come in self.changes("stripped.mrc").values():
            self.assertLessEqual({field[:3] for field in gone}, {"675", "996", "997", "998"})
            self.assertEqual([re.fullmatch(r"675 ## \$a [^$]*", f) is not None for f in come],
                             [True])
        self.assertNotIn(b"020180311", self.read("stripped.mrc"))

        self.assertEqual(self.rows("isbns.csv"), [{
            "id": "101", "title": "Hlapec Jernej in njegova pravica", "isbn": "978-961-0000-12-9"}])
        self.assertEqual([(row["id"], row["title"]) for row in self.rows("no-isbn.csv")], [
            ("102", "На Дрини ћуприја"), ("103", "Бели мугри"),
            ("105", "Italijanščina za popotnike")])


if __name__ == "__main__":
    main()
