"""The man pages, which are made from docs/, keep up with the command and the table language."""

import re
import shutil
import subprocess
from pathlib import Path

from harness import MARCWALK, ROOT, Case, main

BUILD = Path(MARCWALK).parent


class ManPages(Case):
    def shown(self, page):
        """The page as a terminal shows it. groff must have no complaint."""
        done = subprocess.run(
            ["groff", "-k", "-man", "-Tutf8", "-ww", "-P-cbou", "-rLL=2000n", page],
            capture_output=True, encoding="utf-8", check=True,
        )
        self.assertEqual(done.stderr, "")
        return done.stdout

    def help(self, *command):
        return self.marcwalk(*command, "--help").stdout.decode()

    def test_every_command_action_and_option_is_there(self):
        page = self.shown(BUILD / "marcwalk.1")
        roff = (BUILD / "marcwalk.1").read_text()
        headings = " ".join(re.findall(r"^\.S[HS] (.*)", roff, re.M)).lower()
        commands = re.findall(r"^  (\w+)  ", self.help(), re.M)
        self.assertIn("convert", commands)
        for command in commands:
            self.assertIn(f"marcwalk {command}", headings)
            options = re.findall(r"^ +(?:-\w, )?(--[\w-]+)", self.help(command), re.M)
            self.assertEqual([o for o in options if not re.search(rf"{o}(?![\w-])", page)], [])
        actions = re.findall(r"^  (\w+) [A-Z[]", self.help("tables"), re.M)
        self.assertIn("list", actions)
        self.assertEqual([a for a in actions if not re.search(rf"\b{a} [A-Z[]", page)], [])

    def test_the_library_has_a_page_that_leads_to_the_others(self):
        page = self.shown(BUILD / "libmarcwalk.3")
        for name in (ROOT / "lib" / "marcwalk.sym").read_text().split():
            self.assertIn(name, page)
        self.assertRegex(page, r"SEE ALSO\s+marcwalk\(1\), marcwalk-map\(5\)")

    def test_every_keyword_is_there(self):
        words = set(re.findall(r"[\w-]+", self.shown(BUILD / "marcwalk-map.5")))
        parser = "".join(path.read_text() for path in ROOT.glob("lib/table/parse/parse_*.c"))
        spelled = r'(?:mw_lex_\w+\([^()"]*|^ +\{)"([a-z][a-z0-9-]*)"'
        keywords = set(re.findall(spelled, parser, re.M))
        self.assertLessEqual({"field", "codes", "where", "finally"}, keywords)
        self.assertEqual(keywords - words, set())

    def test_signs_come_through(self):
        self.write("page.md", "\n".join([
            "# Signs", "", ".a 'b' `$d\\l --to` [a `link`](x.md) **č** `[a](b) **`", "",
            "| Rule | Does | When |", "|---|--:|---|", "| `A \\| f` | one | two |", "",
            "```", ".x \\n ~^", "```", "",
        ]))
        roff = subprocess.run(
            ["awk", "-v", "page=x.1", "-f", ROOT / "tools" / "make-man.awk", "page.md"],
            cwd=self.folder, stdout=subprocess.PIPE, check=True,
        ).stdout
        self.assertIn(
            "SIGNS .a 'b' $d\\l --to a link č [a](b) ** A | f Does: one When: two .x \\n ~^",
            " ".join(self.shown(self.write("x.1", roff)).split()),
        )


if __name__ == "__main__":
    main(skip=None if shutil.which("groff") else "groff is missing")
