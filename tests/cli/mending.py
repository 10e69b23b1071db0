"""convert --profile with no --to: records stay in their format, and only what is named changes."""

import unittest

from harness import ROOT, SHARED, Case, iso2709, main, records

FIXED = "230101s2023    xv            000 0 eng d"
BOOK = ["001 m1", f"008 {FIXED}", "906 ## $a 7", "245 10 $6 880-01 $a Salt $b sea $c Vrh",
        "440 #0 $a Series $v 3", "650 #0 $a salt $x mining $a sea", "500 ## $a Note"]
LEADER = "00000nam a2200000 i 4500"


def but(**changes):
    """BOOK with the fields of some tags, given as t245=..., replaced by a field or a list."""
    found = []
    for field in BOOK:
        new = changes.get("t" + field[:3], field)
        found += [new] if isinstance(new, str) else new
    return found


class Mending(Case):
    def mend(self, rules, *options, fields=BOOK, status=0):
        self.write("p.map", f"map 1\n{rules}\n")
        self.done = self.marcwalk("convert", "--profile", "p.map", "--report", "report.json",
                                  *options, stdin=iso2709(*fields, leader=LEADER), status=status)
        return records(self.done.stdout)[0] if self.done.stdout and not options else None

    def test_each_kind_of_rule(self):
        note = "500 ## $a Note"
        title = "245 10 $6 880-01 $a Salt $b sea $c Vrh"
        for rules, expected in (
            ("", BOOK),
            ("tidy 650$a | upper", but(t650="650 #0 $a SALT $x mining $a SEA")),
            ('drop 906, 650$x because "old"', but(t906=[], t650="650 #0 $a salt $a sea")),
            ('drop 500$a because "old"', but(t500=[])),
            ('write 590 { $a <- 245$a }', BOOK + ["590 ## $a Salt"]),
            ('write 300 { $a <- "1 v." }', but(t245=[title, "300 ## $a 1 v."])),
            ("field 440 -> 590 0#", but(t440=[], t500=[note, "590 0# $a Series $v 3"])),
            ("field 245 -> 740 ## { $b -> $a }",
             but(t245=title.replace(" $b sea", ""), t500=[note, "740 ## $a sea"])),
            ("field 245 { write 740 { $a <- $b } }", BOOK + ["740 ## $a sea"]),
            ("replace field 440 { write 830 { $* -> same } }",
             but(t440=[], t500=[note, "830 ## $a Series $v 3"])),
            ('when 008 { field 440 where $v -> 830 }',
             but(t440=[], t500=[note, "830 #0 $a Series $v 3"])),
            ("field 650 -> same #7 { $x | upper -> $v }",
             but(t650="650 #7 $a salt $v MINING $a sea")),
            ('field 650 -> same { $6 <- "x"; rest; $2 <- "y" }',
             but(t650="650 #0 $6 x $a salt $x mining $a sea $2 y")),
            ("field 440 -> same { $v <- $v; $a <- $a }", but(t440="440 #0 $v 3 $a Series")),
            ('field 245 -> same { $a | split "l" -> $a }',
             but(t245=title.replace("Salt", "Sa $a t"))),
            ('field 440 -> same { rest; $x <- "1" }\nfield 440 -> same 1* { $v | "v. {it}" -> $v }',
             but(t440="440 10 $a Series $v v. 3 $x 1")),
            ("amend 245 { $h <- $a | upper }", but(t245=title + " $h SALT")),
            ('amend 245 { $h <- "x"; replace $a <- "Sol" }',
             but(t245=title.replace("Salt", "Sol") + " $h x")),
            ('amend 650 { replace $x -> $v; ind2 <- "4" }',
             but(t650="650 #4 $a salt $v mining $a sea")),
            ('amend 245 { $a/01 <- "i" }', but(t245=title.replace("Salt", "Silt"))),
            ('field 500 -> same { $a/01 <- "a"; rest }', but(t500="500 ## $a Nate")),
            ('008/35-37 <- "slv"', but(t008="008 " + FIXED.replace("eng", "slv"))),
            ('amend 008 { /06 <- "r" }', but(t008="008 " + FIXED.replace("s2", "r2"))),
            ('001 <- "B{id}"; 003 <- "X"', but(t001=["001 Bm1", "003 X"])),
            ('in marc21 { drop 906 because "a" }\nin unimarc { drop 500 because "a" }',
             but(t906=[])),
        ):
            with self.subTest(rules):
                self.assertEqual(self.mend(rules).fields(), expected)
                report = self.report()
                self.assertEqual(report["problems"], [])
                self.assertEqual(report["targets"]["mended"]["values"]["unmapped"], 0)

    def test_the_leader(self):
        self.assertEqual(self.mend('LDR/05 <- "c"; replace LDR/17 <- "3"').leader[5:12], "cam a22")
        self.assertEqual(records(self.done.stdout)[0].leader[17:], "3i 4500")

    def test_the_formats_own_rules_do_not_run(self):
        fields = ["001 ## $a  n $b x", "200 1# $a Vrh $e ", "996 ## $d l P \\f2\\\u0430b $g tm \\o"]
        self.assertEqual(self.mend("", fields=fields).fields(), fields)
        self.assertEqual(self.report()["problems"], [])
        fields[0] = "001 ## $a  n $b a"  # a description, in which 996 has elements
        self.assertEqual(self.mend("", fields=fields).fields(), fields)
        self.assertEqual(self.report()["problems"], [])
        self.assertEqual(self.mend("tidy 996$d\\l | lower", fields=fields).fields("996")[0][:13],
                         "996 ## $d lp\\")
        self.assertEqual(self.mend("amend 996 { $d\\f -> $x }", fields=fields[:1] + [
            "996 ## $d lP\\f2\\n3"]).fields("996"), ["996 ## $x 2 $d lP\\n3"])

    def test_what_cannot_be_mending_is_refused(self):
        for rules, message in (('set audience = "public"', "only in a conversion"),
                               ("record { 001 <- id }", "each record stays one"),
                               ("from marc21", "name it with --to"),
                               ("tidy 245$a | uper", 'p.map:2:14: ')):
            with self.subTest(rules):
                self.mend(rules, status=1)
                self.assertIn(message, self.done.stderr)

    def test_a_format_that_the_profile_does_not_suit_is_rejected(self):
        self.mend("write 590 { $a <- own-library }", status=2)
        self.assertIn("the record is in marc21, for which this is a fault: p.map:2",
                      self.done.stderr)

    def test_explain(self):
        self.mend("tidy 500$a | upper", "--explain", "m1")
        self.assertIn(b'"Note", tidied to "NOTE"', self.done.stdout)
        self.assertNotIn(b"no rule takes", self.done.stdout)

    def same_as_plain(self, paths):
        self.write("p.map", "map 1\n")
        for path in paths:
            plain = self.marcwalk("convert", path, status=None)
            mended = self.marcwalk("convert", path, "--profile", "p.map", status=plain.returncode)
            self.assertTrue(mended.stdout == plain.stdout, path)

    def test_an_empty_profile_changes_nothing(self):
        self.same_as_plain([ROOT / "examples/catalogue.line"])

    @unittest.skipUnless(SHARED.is_dir(), "no folder of reference records")
    def test_an_empty_profile_changes_no_real_file(self):
        self.same_as_plain(sorted(p for p in (SHARED / "records").rglob("*") if p.is_file()))


if __name__ == "__main__":
    main()
