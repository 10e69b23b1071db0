"""Scripts and profiles that were written for the first Koha targets keep their effect."""

from harness import iso2709, main
from koha import BOOK, ITEM, TARGETS, Koha


class Frameworks(Koha):
    COPY = "996 #1 $f 17 $2 Bookshop $3 EUR 20 $q 6 $r spine torn"

    def test_unset_it_is_2019_and_says_so_once(self):
        data = iso2709(*BOOK, self.COPY) + iso2709("000 ## $x 2", *BOOK[1:], "996 #1 $f 18")
        for target in TARGETS:
            unset = self.convert(target, framework=None, stdin=data, options=["--strict"])
            self.assertEqual(self.codes(), {"no-framework": 1})
            self.assertEqual(unset, self.convert(target, framework="2019", stdin=data))
            self.assertEqual(self.codes(), {})

    def test_a_profile_may_still_amend_the_staff_note(self):
        self.write(
            "site.map", 'map 1\nin koha-unimarc { amend 995 { replace $x <- "From {$2}" } }\n'
        )
        record = self.record(
            "koha-unimarc",
            *BOOK,
            "996 #1 $f 17 $2 Bookshop",
            framework=None,
            options=["--profile", "site.map"],
        )
        self.assertEqual(
            record.fields("995"),
            [
                "995 ## $a 50001 $b 50001 $c 50001 $f 17 $j 17 $o 0 $r BK $0 0 $2 0 $3 0"
                " $x From Bookshop"
            ],
        )


class OwnItems(Koha):
    def test_a_profiles_own_rule_is_not_doubled(self):
        for rules in (
            "field 995 -> 952 ## { $p <- $f }",
            "replace field 995 -> 952 ## { $p <- $f }",
            "for each 995 { write 952 ## { $p <- $f } }",
        ):
            with self.subTest(rules):
                self.assertEqual(self.with_profile(rules, ITEM).fields("952"), ["952 ## $p B1"])

    def test_what_a_profiles_rule_passes_over_is_no_item(self):
        record = self.with_profile('field 995 where $b = "OURS" -> 952 ## { $p <- $f }', ITEM)
        self.assertEqual(record.fields("952"), [])

    def test_a_profiles_own_item_type_is_not_doubled(self):
        for target in TARGETS:
            record = self.with_profile('write 942 ## { $c <- "OWN" }', ITEM, target=target)
            self.assertEqual(record.fields("942"), ["942 ## $c OWN"])


class ReleasedNames(Koha):
    def item(self, rules, target="koha-marc21"):
        self.write("site.map", f"map 1\n{rules}\n")
        record = self.record(
            target,
            *BOOK,
            r"996 #1 $d lA\n1 $f 17 $3 EUR 20",
            framework=None,
            options=["--profile", "site.map"],
        )
        return record.fields("952", "995")[0]

    def test_a_replaced_definition_reaches_the_item(self):
        for name, code in (
            ("koha-barcode", "p"),
            ("home-branch", "a"),
            ("current-location", "c"),
            ("not-for-loan", "7"),
        ):
            self.assertIn(f"${code} 2 ", self.item(f'define {name} = "2"'), name)

    def test_a_replaced_rule_sees_the_same_names(self):
        rules = "rule write-unit { write 995 ## { $f <- koha-barcode;  $k <- call-number } }"
        self.assertEqual(self.item(rules, "koha-unimarc"), "995 ## $f 17 $k A 1")
        self.assertIn("$f 17 ", self.item("rule more-item-subfields { $f <- unit | barcode }"))

    def test_a_profiles_own_currency_is_not_the_parameter(self):
        rules = 'codes currency { EUR -> "euros";  else -> same }\n'
        rules += "rule more-item-subfields { $f <- prices.currency | currency }"
        self.assertRegex(self.item(rules), r"\$g 20\.00 .*\$f euros")


if __name__ == "__main__":
    main()
