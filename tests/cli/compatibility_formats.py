"""What tables and profiles could do before formats were declared and records mended."""

from harness import Case, iso2709, main, records

BOOK = iso2709("000 ## $x 7", "001 ## $a n $b a $c m", "200 1# $a Sol", "210 ## $d 1999",
               "996 #1 $c #100#1#1/2## $d lP $f 100")


class Compatibility(Case):
    def test_no_word_of_a_format_is_reserved(self):
        words = "format", "recognise", "complete", "heading", "kind", "mended"
        self.write("t.map", "map 1\nto csv\naccount 999\n"
                   + "".join(f'define {w} = "x"\ncolumn {w} <- {w}\n' for w in words))
        done = self.marcwalk("convert", "--to", "t.map", stdin=BOOK)
        self.assertEqual(done.stdout.split()[1], b"x,x,x,x,x,x")

    def test_a_table_may_include_a_formats_file_and_say_what_is_for_the_writers(self):
        self.write("t.map", 'map 1\nfrom marc21\ninclude "formats/marc21.map"\ndivisible 500\n'
                            'charset LDR/09 { else -> "x" }\nfield any -> same\n')
        done = self.marcwalk("convert", "--to", "t.map", stdin=iso2709("001 1", "245 00 $a Sol"))
        self.assertEqual(records(done.stdout)[0].leader[9], "a")

    def test_a_profiles_own_tally_of_sets_is_still_of_sets(self):
        self.write("p.map", 'map 1\nrule check-across-records { tally sets "kit" <- 996$c }\n')
        done = self.marcwalk("check", "--all", "--profile", "p.map", stdin=BOOK, status=2)
        self.assertRegex(done.stdout, rb"kit 1, led by 100.*\[incomplete-set\]")

    def test_an_emptying_tidy_rejects_nothing_and_read_is_the_sum_of_four_fates(self):
        self.write("t.map", "map 1\nfield 200 210 -> same\naccount 200 210\n")
        self.write("p.map", 'map 1\ntidy 210$d | after "c"\ntidy 200$a | upper\n')
        self.marcwalk("convert", "--strict", "--to", "t.map", "--profile", "p.map", "--report",
                      "report.json", stdin=BOOK)
        self.assertEqual(self.report()["targets"]["t.map"]["values"], {
            "read": 2, "mapped": 1, "kept": 0, "dropped": 1, "unmapped": 0, "changed": 1})


if __name__ == "__main__":
    main()
