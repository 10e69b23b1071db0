"""MARC 21 as a source: its routes, its marks, and which of a profile's rules reach it."""

import unicodedata

from harness import Case, iso2709, main, records

LEADER = "00000nam a2200000 a 4500"
FIXED = "008 850101s1984    xv            000 0 slv d"
FIELDS = ["001 7", FIXED, "100 1# $a Roe, Ann.", "245 14 $a The salt road / $c Ann Roe.",
          "260 ## $a Leeds : $b Tern, $c 1984.", "590 ## $a Signed.", "993 ## $a local"]
BOOK = iso2709(*FIELDS, leader=LEADER)
ENDINGS = {
    "Salt.": "Salt", "Salt /": "Salt", "Salt :.": "Salt", "Why salt?": "Why salt?",
    "Salt...": "Salt...", "Salt, etc.": "Salt, etc.", "Salt in the U.S.": "Salt in the U.S.",
    "C++": "C++", "The 1960s.": "The 1960s", "Salt, 1950-": "Salt, 1950-", "God.": "God",
    "Ann Roe, Jr.": "Ann Roe, Jr.", "Sol, 2. izd.": "Sol, 2. izd.", "Roe's.": "Roe's",
    "Unlisted abbr. :": "Unlisted abbr.", "\u200fמלח.\u200f": "מלח", "ملح،": "ملح", "盐.": "盐",
    unicodedata.normalize("NFD", "Roe, Ž."): unicodedata.normalize("NFD", "Roe, Ž."),
}
ARTICLES = [(2, "L'eau", "L'"), (5, 'The "salt"', 'The "'), (3, "The salt", "The "),
            (4, "Hē hals", "Hē "), (3, "Hē hals", "Hē "), (1, "המלח", "ה"), (3, "al-Milḥ", "al-")]


class FromMarc21(Case):
    def convert(self, source, target="unimarc", *options):
        return records(self.marcwalk("convert", "--to", target, "-o", "marc", *options,
                                     stdin=source).stdout)

    def titles(self, fields):
        source = b"".join(iso2709(FIXED, field, leader=LEADER) for field in fields)
        return [record.values("200", "a")[0] for record in self.convert(source)]

    def test_a_mark_goes_and_an_abbreviation_keeps_its_stop(self):
        self.assertEqual(self.titles(f"245 00 $a {text}" for text in ENDINGS),
                         list(ENDINGS.values()))

    def test_a_count_becomes_marks_round_the_article(self):
        self.assertEqual(self.titles(f"245 0{count} $a {text}" for count, text, _ in ARTICLES),
                         [f"\x98{article}\x9c{text[len(article):]}"
                          for _, text, article in ARTICLES])

    def test_marc21_to_itself_is_a_copy(self):
        self.assertEqual(self.marcwalk("convert", "--to", "marc21", stdin=BOOK).stdout, BOOK)

    def test_the_other_targets(self):
        card = self.marcwalk("convert", "--to", "isbd", stdin=BOOK).stdout.decode()
        self.assertIn("The salt road / Ann Roe. - Leeds : Tern, 1984", card)
        koha = self.convert(BOOK, "koha-unimarc")[0]
        self.assertEqual(koha.values("700", "a"), ["Roe"])
        self.assertTrue(koha.values("942", "c"))

    def test_the_report_counts_an_880_under_its_own_tag(self):
        source = iso2709(FIXED, "245 00 $6 880-01 $a Sol.", "880 00 $6 245-01 $a Соль.",
                         leader=LEADER)
        self.convert(source, "unimarc", "--report", "report.json")
        fields = self.report()["targets"]["unimarc"]["fields"]
        self.assertEqual([fields[place]["mapped"] for place in ("245$a", "880$a")], [1, 1])

    def test_a_profile_for_comarc_and_unimarc_leaves_marc21_alone(self):
        self.write("p.map", """map 1
            drop 100 993 because "obsolete"
            tidy 260$a | upper
            skip when not 200 because "no title"
            define language = it
            field 590 -> 599 ## { $a -> $a }
            in unimarc { amend 200 { $e <- "x" } }
            in marc21 { write 591 ## { $a <- "x" } }
            """)
        for target in "unimarc", "marc21":
            with self.subTest(target):
                self.assertEqual(self.convert(BOOK, target, "--profile", "p.map")[0].fields(),
                                 self.convert(BOOK, target)[0].fields())

    def test_a_profile_that_names_marc21_reaches_it(self):
        self.write("p.map", """map 1
            amend codes country-code { (QQ) -> "xv" }
            from marc21 {
                drop 993 because "obsolete"
                in unimarc { field 590 -> 300 ## { $a -> $a } }
            }
            """)
        record = self.convert(BOOK, "unimarc", "--profile", "p.map")[0]
        self.assertEqual(record.fields("102", "300", "886"),
                         ["102 ## $a QQ", "300 ## $a Signed."])

    def test_unimarc_comes_back_whole_through_886(self):
        kept = ["606 ## $3 1 $a Rivers $3 2 $y Wales $2 rameau", "994 1# $f 12 $b x"]
        there = self.marcwalk("convert", "--to", "marc21",
                              stdin=iso2709("001 7", "200 1# $a Salt", *kept)).stdout
        self.assertEqual(self.convert(there)[0].fields("606", "994"), kept)


if __name__ == "__main__":
    main()
