"""What 0.1.0 promised of holdings: their identifiers, and the names that a profile may replace."""

from harness import Case, iso2709, main, records

HEAD = ["000 ## $x 77", "001 ## $a n $b a $c s $d 0"]
VOLUMES = [f"997 21 $f {n} $j God.\\{n} $k {2000 + n} $m br.\\1-4" for n in (1, 2, 3)]


class Compatibility(Case):
    def convert(self, fields, profile=""):
        self.write("site.map", f"map 1\nin marc21-holdings {{\n{profile}\n}}\n")
        return records(self.marcwalk(
            "convert", "--to", "marc21-holdings", "--set", "library=50001", "--profile", "site.map",
            stdin=iso2709(*HEAD, *fields)).stdout)

    def test_a_mended_spelling_keeps_the_identifier_that_it_had(self):
        """These, and the cuts below, are what 0.1.0 gave."""
        fields = ["996 #1 $d lP\\n5 $g оagd", "996 #1 $d lP\\n5 $g oagd", "996 #2 $d 51 MAT",
                  "996 #1 $d lP\\n5 $d lQ\\n6", "997 21 $k 2001 $h Južno izdanje $q 09",
                  "998 #1 $b 50300 $g с9 $k 1990–"]
        self.assertEqual([record.control("001") for record in self.convert(fields)], [
            "77-cd799169ee57", "77-5236c43dfbcb", "77-ad947d662542",
            "77-4cc9bf70c92e", "77-f95a2ced2f7a", "77-32ffa6b362ea"])

    def test_a_long_run_is_cut_where_it_was(self):
        fields = [f"997 21 $f {n} $j God. {700 - n} $m br.\\{n % 9 + 1}–12 $q 03 $o 22.12.1998"
                  + " $h Južno izdanje $g ta" * (n % 2) for n in range(700)]
        parts = [record.values("876", "a") for record in self.convert(fields)]
        self.assertEqual([(part[0], len(part)) for part in parts],
                         [("0", 339), ("339", 338), ("677", 23)])

    def test_a_replaced_name_keeps_its_effect(self):
        for profile, tag, code, expected in [
            ('define is-held = $f != "2"', "866", "a", ["God.1:br.1-4(2001),God.3:br.1-4(2003)"]),
            ('define thinned-volumes = (997 where $f = "3") | top-level', "866", "a",
             ["God.1(2001)-God.2(2002),God.3:br.1-4(2003)"]),
            ('define series = "own" if $f = "3"', "866", "a",
             ["God.1(2001)-God.2(2002)", "God.3:br.1-4(2003)"]),
            ('define as-volume = it | volume "" "" $k', "866", "a", ["2001-2003"]),
            ('define as-shown = it | replace "\\\\" "~"', "876", "3",
             [f"God.~{n} ({2000 + n}), br.~1-4" for n in (1, 2, 3)]),
        ]:
            with self.subTest(profile):
                (record,) = self.convert(VOLUMES, profile)
                self.assertEqual(record.values(tag, code), expected)
        (record,) = self.convert(VOLUMES, 'define piece = "any"')
        self.assertEqual(record.control("008")[17:20], "003")

    def test_a_profile_with_its_own_statement_still_learns_of_a_lost_part(self):
        rule = ('rule serial-holdings {'
                ' write 866 41 { $a <- held-volumes | serials | statement ":" ":" } }')
        (record,) = self.convert([*VOLUMES[:2], "997 21 $j God.\\2 $k 2002 $m br.\\5-8 $q 8"], rule)
        self.assertEqual(record.values("866", "a"), ["God.1:br.1-4(2001),God.2:br.1-4(2002)"])

    def test_the_rules_that_a_profile_runs_first_can_use_the_released_names(self):
        profile = ('drop 997 where designation = "God. 2 (2002), br. 1-4" or has-own-call-number'
                   ' or (as-volume).is-unreadable or series-title because "test"')
        (record,) = self.convert(VOLUMES, profile)
        self.assertEqual(record.values("876", "a"), ["1", "3"])


if __name__ == "__main__":
    main()
