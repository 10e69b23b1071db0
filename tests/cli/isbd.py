"""The isbd target: whole cards, printed ones, and the real records."""

import unittest

from harness import SHARED, Case, iso2709, main

# Records 9001 to 9004, as Appendix D of the COMARC/B manual prints them.
PRINTED = [
    """LUDLUM, Robert, 1927-2001
    Kdo je Bourne : roman / Robert Ludlum ; [prevedel Božidar Pahor]. -
    Murska Sobota : Pomurska založba, 1990 (Murska Sobota : Pomurski tisk). -
    2 zv. (337; 338 str.) ; 21 cm. - (Zbirka Pesti)
    Prevod dela: The Bourne identity
    ISBN 86-7195-026-3""",
    """SLOVENSKI veliki leksikon / [urednika Marta Kocjan-Barle, Drago Bajt ;
    uredniki ilustrativnega gradiva Drago Bajt ... et al.]. - 1. izd., 1.
    natis. - Ljubljana : Mladinska knjiga, 2003-<2004> (Maribor : MA-tisk). -
    Zv. <1-2> : ilustr. ; 31 cm
    Urednica od julija 2003 Maja Ogrizek
    Dosedanja vsebina:
    1: A-G. - 2003. - XIII, 693 str.
    2: H-O. - 2004. - XIII, 833 str.
    ISBN 86-11-14123-7 (zv. 1)
    ISBN 86-11-15085-6 (zv. 2)""",
    """ZOREC, Ivan, 1880-1952
    Beli menihi. Knj. 1, Ustanovitev samostana : povest iz prve polovice
    XII. stoletja / Ivan Zorec. - Ljubljana : Založništvo slovenske knjige,
    1991 (Ljubljana : "Tone Tomšič"). - 184 str. ; 18 cm. - (Zbirka Slovenska
    povest)""",
    """STRNAD, Janez, 1934-2015
    Fizika. Del 1 / Janez Strnad ; [slike Berto Žitko]. - Ljubljana :
    Državna založba Slovenije, 1977. - 284 str. : graf. prikazi ; 24 cm. -
    (Matematika-fizika : zbirka univerzitetnih učbenikov in monografij ; 9)
    1.500 izv. - Kazalo. - Vsebina na nasl. str.: Mehanika ; Toplota""",
]

BOOK = iso2709(
    "001 1",
    "010 ## $a 0-306-40615-2 $b pbk.",
    "200 0# $a \x98The \x9csalt road $f Ann Roe",
    "210 ## $a Leeds $c Tern $d 1999",
    "300 ## $a Index",
    "430 #1 $t Salt",
    "606 ## $a Salt",
    "700 #1 $a Roe $b Ann",
)


class Cards(Case):
    def cards(self, *arguments, stdin=b""):
        done = self.marcwalk(
            "convert", *arguments, "--to", "isbd", "--report", "report.json", stdin=stdin
        )
        self.assertEqual(self.report()["targets"]["isbd"]["values"]["unmapped"], 0)
        return done.stdout.decode().split("\n\n")[:-1]

    def test_a_card_has_its_parts_in_order_and_nothing_else(self):
        card = (
            "ROE, Ann\nThe salt road / Ann Roe. - Leeds : Tern, 1999\nIndex\n"
            "Continues: Salt\nISBN 0-306-40615-2 (pbk.)"
        )
        self.assertEqual(self.cards(stdin=BOOK * 2), [card, card])

    def test_a_profile_changes_marks_and_phrases(self):
        self.write(
            "site.map",
            'map 1\npunctuation areas { $* ". — ";  use full-stops }\n'
            'amend codes link-phrase { 430 -> "Je nadaljevanje" }\n',
        )
        (card,) = self.cards("--profile", "site.map", stdin=BOOK)
        self.assertIn("Ann Roe. — Leeds", card)
        self.assertIn("Je nadaljevanje: Salt", card)

    @unittest.skipUnless(SHARED.is_dir(), "the reference material is not in ../shared")
    def test_the_manuals_records_display_as_it_prints_them(self):
        cards = self.cards(SHARED / "records/comarc/bibliographic-examples.line")
        self.assertEqual([card.split() for card in cards[:4]], [card.split() for card in PRINTED])

    @unittest.skipUnless(SHARED.is_dir(), "the reference material is not in ../shared")
    def test_real_records_have_a_card_each_and_no_non_sort_marks(self):
        for name in ("utf8/bnf-utf8", "iso5426/bnf-iso5426", "utf8/bncf-firenze"):
            with self.subTest(name):
                cards = self.cards(SHARED / f"records/unimarc/{name}.mrc")
                self.assertEqual(len(cards), self.report()["records"]["read"])
                self.assertNotRegex("".join(cards), "[\x88\x89\x98\x9c]")


if __name__ == "__main__":
    main()
