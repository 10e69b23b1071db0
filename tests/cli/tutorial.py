"""The commands in the tutorial and the demo run, and print what the pages say."""

import re
import shutil

from harness import MARCWALK, ROOT, Case, main, records


class Tutorial(Case):
    def test_the_tutorial(self):
        shutil.copy(ROOT / "examples" / "catalogue.line", self.folder / "export.line")
        page = (ROOT / "docs" / "tutorial.md").read_text()
        self.assertGreater(self.follow(page), 0)
        titles = records(self.marcwalk("convert", "koha.xml", "-o", "marc").stdout)
        locations = [v for r in titles for v in r.values("952", "c")]
        self.assertEqual(
            {name: locations.count(name) for name in locations},
            {"ADULT": 5, "STACKS": 5, "READING": 5},
        )
        self.assertIn(b"withdrawn before the move", self.read("report.html"))

    def test_the_profiles_for_alma_and_a_union_catalogue(self):
        page = (ROOT / "docs" / "migration.md").read_text()
        alma = re.search(r"^map 1\n.*?^}", page, re.M | re.S)[0]
        own_only = re.search(r"^drop 998 .*", page, re.M)[0]
        code_lists = "\n".join(re.findall(r"^amend codes .*", page, re.M))
        self.write("site.map", f"{alma}\n{own_only}\n{code_lists}\n")
        self.marcwalk("tables", "check", "site.map")  # the page runs it with several targets
        done = self.marcwalk("convert", ROOT / "examples" / "catalogue.line", "--set",
                             "library=50999", "--profile", "site.map", "--to", "marc21-holdings")
        holdings = records(done.stdout)
        self.assertEqual({v for r in holdings for v in r.values("852", "b")}, {"50999"})
        self.assertEqual({v for r in holdings for v in r.values("852", "c")}, {"OD", "SK", "Č"})

    def test_the_target_in_the_guide(self):
        page = (ROOT / "docs" / "own-target.md").read_text()
        self.write("titles.map", re.search(r"^(map 1\n.*?)^```", page, re.M | re.S)[1])
        self.assertIn(b"1 passed, 0 failed", self.marcwalk("tables", "test", "titles.map").stdout)
        done = self.marcwalk("convert", ROOT / "examples" / "catalogue.line", "--to=./titles.map")
        self.assertIn("106,Kraški razgledi", done.stdout.decode().splitlines())
        self.assertNotIn("warning", done.stderr)

    def test_the_readmes_command(self):
        (self.folder / "examples").symlink_to(ROOT / "examples")
        command = re.search(r"^build/(marcwalk .*?)^```", (ROOT / "README.md").read_text(),
                            re.M | re.S)[1]
        self.assertIn("8 converted, 0 rejected", self.shell("sh", "-e", "-c", command))

    def test_the_demo(self):
        (self.folder / "marcwalk").symlink_to(MARCWALK)
        output = self.shell(ROOT / "examples" / "demo.sh", "./marcwalk")
        self.assertEqual(output.count("warning: "), 1)
        for text in ("8 converted", "$m št.\\1,3/4", "$a Kraški razgledi",
                     "$a Rekić, Ivo.", "$t Gorski glas",
                     "$a Letn.1:št.1(2016)-Letn.4:št.1(2019),Letn.4:št.3/4(2019)"):
            self.assertIn(text, output)


if __name__ == "__main__":
    main()
