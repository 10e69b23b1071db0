"""Profiles that were written for 0.1.0's descriptions go on working."""

from harness import Case, iso2709, main, records

SOURCE = iso2709(
    "001 7",
    "200 1# $a Salt",
    "225 2# $a Tern library",
    "423 #0 $1 2001# $a Sand $1 700#1 $a Day $b Jo",
    "604 ## $1 700#1 $a Fry $b Al $1 50010 $a Dunes",
    "606 ## $3 5 $a Salt $2 SGC",
    "700 #1 $3 4 $a Roe $b Ann",
    "712 02 $a Tern Society",
    "801 #0 $a SI $b Alfa $c 20190307",
)


class Descriptions(Case):
    def convert(self, profile, *options):
        self.write("site.map", "map 1\nin marc21 {\n" + profile + "\n}\n")
        done = self.marcwalk("convert", "--to", "marc21", "--profile", "site.map", *options,
                             stdin=SOURCE)
        return records(done.stdout)[0]

    def test_amending_883_compiles_and_has_its_effect_on_request(self):
        profile = 'amend 883 { replace $q <- $b }\namend codes agency-function { 0 -> "Made" }'
        self.assertEqual(self.convert(profile).fields("883"), [])
        self.assertEqual(self.convert(profile, "--set", "history=883").fields("883"),
                         ["883 ## $a Made $d 20190307 $q Alfa"])

    def test_authority_number_still_makes_every_number(self):
        record = self.convert('define authority-number = "x{it}"')
        self.assertEqual(record.values("100", "0") + record.values("650", "0"), ["x4", "x5"])

    def test_authority_number_can_be_used_outside_a_field(self):
        record = self.convert("write 590 { $a <- 700$3 | authority-number }", "--set",
                              "authority-file=F")
        self.assertEqual(record.values("590", "a"), ["(F)4"])

    def test_person_still_writes_every_person(self):
        record = self.convert(
            'rule person { punctuate person;  ind1 <- "0";  $a <- $a | upper;  keep $b }')
        names = [name for tag in ("100", "600", "700") for name in record.values(tag, "a")]
        self.assertEqual(names, ["ROE", "FRY", "DAY"])

    def test_the_rules_for_added_entries_and_series_can_be_replaced(self):
        record = self.convert('rule added-body { write 797 { $a <- $a } }\n'
                              'define is-own-series-entry = ""')
        self.assertEqual(record.values("797", "a"), ["Tern Society"])
        self.assertEqual(record.fields("710") + record.fields("830"), [])

    def test_fields_that_may_go_to_880_can_be_amended(self):
        record = self.convert('amend 650 { replace $2 <- "own" }\namend 100 { $9 <- "n" }')
        self.assertEqual(record.values("650", "2") + record.values("100", "9"), ["own", "n"])

    def test_a_profile_may_have_names_like_the_new_ones(self):
        record = self.convert('define script = "a"\ndefine fallback = "b"\ndefine history = "c"\n'
                              'define linkage = "d"\n'
                              'write 590 { $a <- script, fallback, history, linkage }')
        self.assertEqual(record.values("590", "a"), list("abcd"))
        self.assertEqual(record.values("583", "k"), ["Alfa (SI)"])


if __name__ == "__main__":
    main()
