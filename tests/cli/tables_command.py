"""marcwalk tables: list, show, check and crosswalk."""

import re

from harness import ROOT, Case, main

TABLE = """map 1
title "A *small* table"
from comarc
to marc21
parameter style = "long" in long short about "how much is said"
codes kind { a b -> "x";  c -> nearest "y";  else -> warn }
LDR/06 <- 001$b | kind or "z"
field 200 201 where $a = "a|b" -> 245 10 { $a | upper -> $a;  keep $e -> $b }
drop 700$9 because "an <old> number"
when style = "long" { field 300 -> 500 ## { rest } }
for each 996$d\\l\\i { write 852 ## { $b <- it if it | code = "l";  $c <- "at {it}" } }
skip when not 200 because "no title"
"""
ALIKE = """map 1
from unimarc
to marc21
rule link { $a $b -> same;  $c $d $e -> $d;  $t | upper -> $t }
field 421 423 -> 770 ## { use link }
field 422 -> 772 ## { use link }
field 424 -> 770 ## { use link;  $x -> $x }
rule name { $a -> $a }
for each 700 | first { write 100 { use name } }
for each 700 | others { write 700 { use name } }
"""


def cells(text):
    found = [re.split(r"(?<!\\)\|", line)[1:-1] for line in text.splitlines()]
    return [[cell.strip() for cell in row] for row in found if row]


class Tables(Case):
    def tables(self, *arguments):
        return self.marcwalk("tables", *arguments).stdout.decode()

    def rows(self, *arguments):
        return cells(self.tables("crosswalk", *arguments))

    def sections(self, *arguments):
        whole = self.tables("crosswalk", *arguments)
        parts = re.findall(r"^### (.*)\n((?:(?!#).*\n)*)", whole, re.M)
        return {heading: text.strip() for heading, text in parts}

    def stock(self):
        return [line.split()[0] for line in self.tables("list").splitlines()]

    def test_list_show_and_check(self):
        self.assertLessEqual({"unimarc", "marc21", "marc21-holdings", "items"}, set(self.stock()))
        self.assertIn('library = "50001"', self.tables("list", "items", "--set=library=50001"))
        stock = (ROOT / "tables" / "formats" / "comarc.map").read_text()
        self.assertEqual(self.tables("show", "formats/comarc.map"), stock)
        self.assertEqual(self.tables("show", "marc21").count(stock), 1)
        self.write("t.map", TABLE)
        self.assertIn("no faults", self.tables("check", "t.map"))

    def test_a_stock_table_goes_by_its_path(self):
        examples = (ROOT / "tables" / "checks" / "examples.map").read_text().count("\nexample ")
        for name in "checks/check.map", "tables/checks/check.map", "check":
            self.assertEqual(self.tables("test", name), f"examples: {examples} passed, 0 failed\n")
        self.assertIn('mandatory = "core"', self.tables("list", "check"))
        for action in "list", "test", "crosswalk":
            self.assertEqual(self.tables(action, "items/items.map"), self.tables(action, "items"))
        self.assertIn("no faults", self.tables("check", "checks/copies.map"))
        (self.folder / "items").mkdir()
        self.write("items/items.map", TABLE)
        self.assertIn("A *small* table", self.tables("list", "items/items.map"))

    def test_a_code_with_an_accent_is_listed_once(self):
        self.write("t.map", TABLE.replace("a b ->", "č b ->"))
        self.assertIn("`č` `b`", [row[0] for row in self.rows("t.map")])

    def test_mistakes(self):
        self.write("t.map", TABLE.replace("upper", "uper"))
        for arguments, message in [([], "an action"), (["croswalk"], "crosswalk"),
                                   (["crosswalk"], "name the target"),
                                   (["crosswalk", "unimrac"], "unimarc"),
                                   (["crosswalk", "check"], "no crosswalk"),
                                   (["check", "t.map"], "t.map:8:")]:
            self.assertIn(message, self.marcwalk("tables", *arguments, status=1).stderr)

    def test_each_kind_of_row(self):
        self.write("t.map", TABLE)
        rows = self.rows("t.map")
        for row in [
            ["`style`", '`"long"`', "how much is said"],
            ["`001$b`", "`LDR/06`", "by the code list [kind](#kind)", "", "mapped", "t.map:7"],
            ['`"z"`', "`LDR/06`", "", "there is no `kind` of `001$b`", "supplied", "t.map:7"],
            ["`201$a`", "`245$a`", "in capitals", "", "mapped", "t.map:8"],
            ["`200$e`", "`245$b`", "", "", "kept", "t.map:8"],
            ["`700$9`", "", "", "", "dropped: an \\<old\\> number", "t.map:9"],
            ["`300$*`", "`500$*`", "", "", "mapped", "t.map:10"],
            ["`996$d\\l`", "`852$b`", "", "", "mapped", "t.map:11"],
            ["`996$d\\i`, `996$d\\l`", "`852$c`", 'in the text `"at …"`', "", "mapped", "t.map:11"],
            ["the record", "", "", "there is no `200`", "skipped: no title", "t.map:12"],
            ["`a` `b`", '`"x"`'],
            ["`c`", '`"y"`; the code is left to the fallback'],
        ]:
            self.assertIn(row, rows)
        self.assertIn('When: `200$a` is `"a\\|b"`.', self.sections("t.map")["200"])
        self.assertEqual([row[0] for row in rows if row[1] == "`852$b`"], ["`996$d\\l`"])
        self.assertNotIn("`300$*`", [row[0] for row in self.rows("t.map", "--set=style=short")])

    def test_profiles_and_parameters_are_in_force(self):
        self.write("site.map", 'map 1\ncodes location-code { P -> "PER"; else -> same }\n'
                               "in marc21-holdings { amend 852 { replace $c <- $d\\i | lower } }\n")
        rows = self.rows("marc21-holdings", "--profile=site.map", "--set=audience=public")
        self.assertIn(["`P`", '`"PER"`'], rows)
        self.assertEqual([row[2:] for row in rows if row[:2] == ["`996$d\\i`", "`852$c`"]],
                         [["in lower case", "", "mapped", "site.map:3"]])
        self.assertEqual({row[4] for row in rows if "`996$3`" in row[0]}, {"dropped: staff data"})

    def test_a_chain_goes_step_by_step(self):
        first, second = self.tables("crosswalk", "marc21").split("## Step 2")[:2]
        self.assertRegex(first, r"`200\$e`[^|]*\| `200\$\*` \|")
        self.assertRegex(second, r"`200\$e`[^|]*\| `245\$b` \|")

    def test_what_is_alike_is_said_once(self):
        self.write("t.map", ALIKE)
        sections = self.sections("t.map")
        self.assertEqual([row[:4] for row in cells(sections["421"])[2:]], [
            ["`421$a`, `421$b`, `421$d`", "`770$*`", "", ""],
            ["`421$c`, `421$e`", "`770$d`", "", ""],
            ["`421$t`", "`770$t`", "in capitals", ""],
        ])
        self.assertEqual(sections["422"], "As 421, but to 772 in place of 770.")
        self.assertEqual(sections["423"], "As 421.")
        self.assertIn("`424$x`", sections["424"])
        self.assertEqual([row[:4] for row in cells(sections["700"])[2:]], [
            ["`700$a`", "`100$a`", "", "in the first such field"],
            ["`700$a`", "`700$a`", "", "in a later such field"],
        ])

    def test_it_has_every_rule_that_a_conversion_uses(self):
        """Whatever --explain says of a record, the crosswalk says of the place."""
        source = ("000    $x 1\n001    $a n $b a $c m $d 0\n200 1  $a Naslov $e roman $f Ana Vrh\n"
                  "210    $a Koper $d 1999\n700  1 $a Vrh $b Ana $4 070\n"
                  "996  1 $d lP\\f2\\n15 $f 7 $o 20200131 $q 8 $v a $3 EUR 9,90 $x b12 $9 55\n")
        authority = ("000    $x 1\n001    $a n $b x $c a\n100    $b a $c slv $g ba\n"
                     "200  1 $a Vrh $b Ana $f 1950-\n400  1 $a Kos $b Ana\n")
        for target in self.stock():
            known = {(source.strip("`"), row[5]) for row in self.rows(target) if len(row) == 6
                     for source in row[0].split(", ")}
            text = self.marcwalk("convert", "--explain=1", "--set=library=50001", "--to", target,
                                 stdin=authority if "authority" in target else source
                                 ).stdout.decode()
            steps = re.findall(r"^  (\d{3}\S+) .*\n((?: {12}.*\n)+)", text, re.M)
            self.assertGreater(len(steps), 5)
            for place, stops in steps:
                for rule in re.findall(r"^ {12}\S.*\((\S+)\)$", stops, re.M):
                    covering = [place, place[:5], place[:3], place[:4] + "*", "any $*",
                                f"the rest of `{place[:3]}"]
                    with self.subTest(target=target, place=place, rule=rule):
                        self.assertTrue(any((name, rule) in known for name in covering))


if __name__ == "__main__":
    main()
