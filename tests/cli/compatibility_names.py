"""Where a user's names and rules meet the stock tables: what still works, and what is said."""

import re

from harness import ROOT, THOROUGH, Case, iso2709, main, records

BOOK = iso2709("000 ## $x 901", "001 ## $a n $b a $c m $d 0", "100 ## $b d $c 1990 $h slv",
               "200 0# $a Naslov", "700 #1 $a Kos $b Ana", "996 #1 $d lP\\n12 $f 100")
PERSON = iso2709("000 ## $x 91", "001 ## $a n $b x $c a", "200 #1 $a Kos $b Ana")
SITE = ["--set", "library=50001"]


class Names(Case):
    def convert(self, profile, target="marc21", *options, status=0, source=BOOK):
        self.write("p.map", f"map 1\n{profile}\n")
        done = self.marcwalk("convert", "--to", target, "--profile", "p.map", *SITE, *options,
                             stdin=source, status=status)
        return records(done.stdout)[0] if done.stdout else None, done.stderr

    def test_a_captured_helper_works_and_is_told_once(self):
        for profile, at, text in [('define year = "2024"', 7, "2024"),
                                  ('let government = "z"', 28, "z")]:
            record, told = self.convert(profile, "marc21", "--strict")
            self.assertEqual(record.control("008")[at:at + len(text)], text)
            self.assertEqual(told.count("[captured-name]"), 1, told)
            self.assertRegex(told, r"p.map:2: .* tables/marc21/fixed.map:\d+")
        self.assertIn(b"captured-name", self.marcwalk("tables", "check", "p.map").stdout)

    def test_an_offered_or_a_private_name_draws_no_warning(self):
        record, told = self.convert('private define year = "2024"\nwrite 590 { $a <- year }\n'
                                    'codes location-code { P -> "PER";  else -> same }',
                                    "koha-marc21")
        self.assertEqual(record.control("008")[7:11], "1990")
        self.assertEqual(record.values("952", "c"), ["PER"])
        self.assertNotIn("captured-name", told)

    def test_a_code_list_may_have_the_name_of_a_parameter_or_a_punctuation(self):
        plain = self.convert("", "koha-marc21")[0].fields()
        for name in "heading", "audience", "currency", "matches", "min":
            with self.subTest(name):
                record, _ = self.convert(f'codes {name} {{ else -> "mine" }}\n'
                                         f"write 590 {{ $a <- 200$a | {name} }}", "koha-marc21")
                self.assertEqual([f for f in record.fields() if f not in plain], ["590 ## $a mine"])

    def test_later_names_are_not_taken_over(self):
        plain = self.convert("", "koha-marc21")[0].fields()
        for name in "currency", "fallback", "position", "substitute", "euro-rate", "class-source":
            for word in ["define", "let"] + ["parameter"] * (name == "currency"):
                with self.subTest(name=name, word=word):
                    record, _ = self.convert(f'{word} {name} = "mine"\n'
                                             f"write 590 {{ $a <- {name} }}", "koha-marc21")
                    self.assertEqual([f for f in record.fields() if f not in plain],
                                     ["590 ## $a mine"])

    def test_names_in_rewritten_passages_keep_their_effect(self):
        source = iso2709("001 1", "100 ## $a 20200101d1990    k", "105 ## $a a   z   101yy",
                         "200 1# $6 a01 $7 ba $a Sol'", "200 1# $6 a01 $7 ca $a Соль",
                         leader="00000ngm  2200000   450 ")
        record, _ = self.convert('define pairs-so-far = "a", "b"\ndefine sound-to-date-1 = "none"\n'
                                 'define illustrations = "f"', source=source)
        self.assertEqual(record.values("245", "6"), ["880-02"])
        self.assertEqual(record.control("008")[7:11], "||||")
        self.assertEqual(record.control("006")[:5], "af   ")
        record, _ = self.convert('rule book-008 { 008/33 <- codes }\nlet codes = "1"')
        self.assertEqual(record.control("008")[33], "1")
        serial = iso2709("000 ## $x 1", "001 ## $a n $b a $c s", "200 0# $a List",
                         "997 #1 $j 1 $g c1", "997 #1 $j 2 $g c3")
        for profile, code in ("", "3"), ('amend codes worst-first { 1 -> "0:1" }', "1"):
            record, _ = self.convert(profile, "marc21-holdings", source=serial)
            self.assertEqual(record.control("008")[16], code)

    def test_a_clash_is_told_at_the_profile(self):
        told = self.convert('define heading = "x"', status=1)[1]
        self.assertRegex(told, r'p.map:2:1: "heading" .* tables/marc21/.*rename it')

    def test_a_fault_in_another_target_is_told_as_it_is(self):
        self.write("p.map", "map 1\nin koha-marc21 { amend 952 { replace $o <- nosuch } }\n")
        told = self.marcwalk("tables", "check", "p.map", status=1).stderr
        self.assertIn('p.map:2:44: the name "nosuch" is unknown', told)
        told = self.convert("in marc21 { amend 245 { $z <- nosuch } }", status=1)[1]
        self.assertIn('the name "nosuch" is unknown', told)

    def test_an_amendment_reaches_the_table_that_has_its_names(self):
        plain = self.convert("", "koha-marc21")[0].values("952", "o")[0]
        for target in "koha-marc21", "unimarc":
            record, _ = self.convert(
                f'in {target} {{ amend 952 {{ replace $o <- "X {{call-number}}" }} }}',
                "koha-marc21")
            self.assertEqual(record.values("952", "o"), ["X " + plain])

    def test_a_new_id_is_that_of_the_description_and_of_its_holdings(self):
        for value in '000$x | first | "B{it}"', '"B{id}"':
            self.assertEqual(self.convert(f"let id = {value}")[0].control("001"), "B901")
            self.assertEqual(self.convert(f"let id = {value}", "marc21-holdings")[0].control("004"),
                             "B901")

    def test_a_tidy_of_the_output_is_said_to_do_nothing(self):
        self.assertIn("[no-effect]",
                      self.convert("in koha-marc21 { tidy 952$o | lower }", "koha-marc21")[1])
        self.assertNotIn("[no-effect]",
                         self.convert("in koha-marc21 { tidy 700$a | lower }", "koha-marc21")[1])

    def test_an_unused_define_with_an_unknown_function_is_a_warning(self):
        self.write("t.map", "map 1\nfrom comarc\ndefine d = 200$a | nosuch\nfield any -> same\n")
        self.assertRegex(self.marcwalk("tables", "check", "t.map").stdout.decode(),
                         r't.map:3: .*"nosuch" is unknown \[no-effect\]\n.*no faults')

    def test_rest_takes_what_a_branch_has_not_dropped(self):
        branch = 'when $a = "Kos" { drop $b because "a test" }'
        source = iso2709("700 #1 $a Kos $b Ana") + iso2709("700 #1 $a Vrabec $b Eva")
        for rules in f"{branch}\nrest", f"rest\n{branch}":
            self.write("t.map", f"map 1\nfrom unimarc\nfield 700 -> same {{\n{rules}\n}}\n")
            done = self.marcwalk("convert", "--from", "unimarc", "--to", "t.map", stdin=source)
            self.assertEqual([r.fields()[0] for r in records(done.stdout)],
                             ["700 #1 $a Kos", "700 #1 $a Vrabec $b Eva"])

    def test_a_table_from_a_format_to_itself_keeps_the_leader(self):
        self.write("t.map", "map 1\nfrom marc21\nfield any -> same\n")
        source = iso2709("001 1", "245 00 $a T", leader="00000cam a22000007i 4500")
        self.assertEqual(self.marcwalk("convert", "--to", "t.map", stdin=source).stdout, source)

    def test_a_profile_may_come_from_a_pipe_or_end_its_lines_with_returns(self):
        self.write("in.mrc", BOOK)
        done = self.marcwalk("convert", "in.mrc", "--to", "marc21", "--profile", "/dev/stdin",
                             stdin='// A note\rmap 1\rwrite 590 { $a <- "x" }\r')
        self.assertEqual(records(done.stdout)[0].values("590", "a"), ["x"])

    def test_many_unused_names_are_one_fault(self):
        count = 30000 if THOROUGH else 2000
        told = self.convert("".join(f'define d{i} = "x"\n' for i in range(count)), status=1)[1]
        self.assertIn("no rule uses the name", told)

    def test_a_copy_of_a_stock_target_gives_what_the_target_does(self):
        tables = [path for path in ROOT.glob("tables/*/*.map") if path.stem == path.parent.name]
        self.assertGreaterEqual(len(tables), 11)
        for table in tables:
            with self.subTest(table.stem):
                self.write("copy.map", table.read_bytes())
                source = PERSON if table.stem.endswith("-authority") else BOOK
                stock, copy = (self.marcwalk("convert", "--to", target, stdin=source).stdout
                               for target in (table.stem, "./copy.map"))
                self.assertEqual(copy, stock)

    def test_every_released_name_is_still_public(self):
        tables = ROOT / "tables"
        listed = (tables / "compatibility/released.map").read_text(encoding="utf-8")
        names = set(" ".join(re.findall(r"(?m)^    ([a-z][^>\n]*)$", listed)).split())
        text = "".join(path.read_text(encoding="utf-8") for path in tables.rglob("*.map"))
        public = set(re.findall(
            r"(?<!private )\b(?:define|rule|codes|punctuation|parameter|let|each) +([\w-]+)", text))
        functions = set(re.findall(r"`([\w-]+)", (ROOT / "docs/functions.md").read_text("utf-8")))
        self.assertGreater(len(names), 600)
        self.assertEqual(names - public - functions, set())


if __name__ == "__main__":
    main()
