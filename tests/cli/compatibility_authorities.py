"""Tables and profiles that were written before there were authority targets mean what they did."""

from authorities import IDREF, MARC21, UNIMARC, book, conor
from harness import Case, main, records

TABLE = "map 1\nfrom marc21\nto csv\naccount 100\ncolumn name <- 100$a\n"


class Tables(Case):
    def test_a_table_for_marc21_takes_its_authorities(self):
        self.write("names.map", TABLE)
        for more in [], ["--to", "marc21-authority=a.mrc"]:
            done = self.marcwalk("convert", "--to", "names.map", *more, stdin=MARC21)
            self.assertIn(b"Roe, Ann", done.stdout)

    def test_from_marc21_lets_it_read_others(self):
        self.write("names.map", TABLE)
        done = self.marcwalk("convert", "--from", "marc21", "--to", "names.map",
                             stdin=UNIMARC + IDREF)
        self.assertEqual(done.stdout.count(b"20200101aengy"), 2)


class Profiles(Case):
    SOURCE = (book("675 ## $a 59", "700 #1 $a Vrh $b Ana")
              + conor(7, "200 #1 $a Vrh $b Ana", "686 ## $a 59"))

    def convert(self, profile):
        self.write("site.map", "map 1\n" + profile + "\n")
        self.marcwalk("convert", "--profile", "site.map", "--to", "marc21=b", "--to",
                      "marc21-authority=a",
                      stdin=self.SOURCE)
        return records(self.read("b")), records(self.read("a"))

    def test_rules_with_no_scope_do_not_reach_authorities(self):
        (description,), (authority,) = self.convert(
            'drop 675 686 because "x"\ntidy 200$a | upper\nskip when not 700 because "x"\n'
            'write 590 { $a <- "n" }\namend 100 { $9 <- "n" }\nreplace LDR/17 <- "3"')
        self.assertEqual(description.values("245", "a") + description.values("100", "9"),
                         ["SOL.", "n"])
        self.assertEqual(authority.fields("100") + authority.fields("065")
                         + authority.fields("590"),
                         ["100 1# $a Vrh, Ana", "065 ## $a 59"])
        self.assertEqual(authority.leader[17], "n")

    def test_settings_and_the_rule_for_a_heading_reach_both(self):
        (description,), (authority,) = self.convert(
            'set agency = "XX"\n'
            'rule person { punctuate person;  ind1 <- "1";  $a $b | upper -> $a once }')
        self.assertEqual(description.values("100", "a") + authority.values("100", "a"),
                         ["VRH, ANA.", "VRH, ANA"])
        self.assertEqual(authority.values("040", "a"), ["XX"])

    def test_a_profile_can_name_the_source_format_or_the_target(self):
        for scope in "from comarc-authority", "in marc21-authority":
            with self.subTest(scope):
                (description,), (authority,) = self.convert(scope + " { tidy 200$a | upper }")
                self.assertEqual(description.values("245", "a") + authority.values("100", "a"),
                                 ["Sol.", "VRH, Ana"])

    def test_rules_for_another_source_format_do_nothing(self):
        (description,), (authority,) = self.convert(
            "from unimarc { tidy 200$a | upper }\nfrom unimarc-authority { tidy 200$a | upper }")
        self.assertEqual(description.values("245", "a") + authority.values("100", "a"),
                         ["Sol.", "Vrh, Ana"])

    def test_an_unknown_format_is_a_fault(self):
        self.write("site.map", "map 1\nfrom comarc-authorities { drop 686 because \"x\" }\n")
        self.assertIn("comarc-authority",
                      self.marcwalk("tables", "check", "site.map", status=1).stderr)


if __name__ == "__main__":
    main()
