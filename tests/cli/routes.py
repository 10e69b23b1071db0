"""Routes of several tables, as the declarations in docs/tables.md describe them."""

from harness import Case, iso2709, main, records

MARC21 = iso2709("001 7", "008 " + "x" * 40, "245 10 $a Time $b one $c Ana", "500 ## $a Odd",
                 "852 ## $b A $p 12 $q torn", leader="00000nam a2200000   4500")
TABLES = {
    "a.map": """from marc21\nto unimarc
        001 <- 001
        drop 008 because "codes"
        field 245 -> 200 { $a -> $a; $b -> $e; $c -> $f }
        field 500 -> 300
        warn bad-value "a note" about 500$a
        field 852 -> 995 { $b -> $b; $p -> $f; $q -> $u }""",
    "b.map": """from unimarc\nto comarc
        write 000 { $x <- 001 }
        field 200 300 -> same
        field 995 -> 996 { $d <- "l{$b}"; $f -> $f; $u -> $r }""",
    "t.map": """from comarc\nto unimarc-holdings
        from unimarc via "b.map"
        from marc21 via "a.map"
        001 <- 000$x
        field 200 -> 500 { $a -> $t; drop $e because "test" }
        field 300 -> same
        field 996 -> 852 { $b <- $d\\l; $f -> $m; $r -> $x }
        warn bad-date "odd" about 996$d\\l""",
    "rows.map": """from comarc\nto csv
        from marc21 via "a.map", "b.map"
        account 996
        record for each 996 { column place <- $d\\l; column number <- $f }""",
}


class Routes(Case):
    def setUp(self):
        super().setUp()
        for name, text in TABLES.items():
            self.write(name, f"map 1\n{text}\n")
        self.write("in.mrc", MARC21)

    def convert(self, table, *options, status=0):
        return self.marcwalk("convert", "in.mrc", "--from=marc21", "--to", table, *options,
                             status=status)

    def fates(self, table):
        return {place: fate for place, counts in self.report()["targets"][table]["fields"].items()
                for fate in ("mapped", "dropped", "unmapped") if counts[fate]}

    def places(self):
        return {problem["code"]: sorted(example["field"] for example in problem["examples"])
                for problem in self.report()["problems"] if problem["examples"][0].get("field")}

    def test_three_tables_speak_of_the_users_own_fields(self):
        (record,) = records(self.convert("t.map", "--report=report.json").stdout)
        self.assertEqual(record.fields("500", "852"),
                         ["500 10 $t Time", "852 ## $b A $m 12 $x torn"])
        fates = self.fates("t.map")
        self.assertEqual([fates[place] for place in ("245$a", "245$b", "245$c", "852$b")],
                         ["mapped", "dropped", "unmapped", "mapped"])
        self.assertEqual(self.places(),
                         {"unmapped": ["245$c"], "bad-date": ["852$b"], "bad-value": ["500$a"]})

    def test_a_target_for_items_accounts_only_for_the_fields_that_became_items(self):
        self.assertEqual(self.convert("rows.map", "--report=report.json").stdout.split(),
                         [b"place,number", b"A,12"])
        self.assertEqual(self.fates("rows.map"),
                         {"852$b": "mapped", "852$p": "mapped", "852$q": "unmapped"})
        self.assertEqual(self.places(), {"unmapped": ["852$q"]})

    def test_explain_follows_each_step(self):
        text = self.convert("t.map", "--explain=7").stdout.decode()
        self.assertIn("by way of unimarc and comarc", text)
        self.assertRegex(text, r'852\$b +mapped +"A"\n +-> unimarc 995\$b "A".*\n'
                               r' +-> comarc 996\$d "lA".*\n +-> 852\$b "A"')

    def test_the_crosswalk_writes_each_table_out_once(self):
        text = self.marcwalk("tables", "crosswalk", "t.map").stdout.decode()
        self.assertIn("## Step 1: From marc21 to unimarc\n\n###", text)
        self.assertIn("## Step 2: From unimarc to comarc\n\nAs above", text)
        self.assertIn("## Step 3: From comarc to unimarc-holdings\n\nAs above", text)

    def test_tables_that_do_not_join_are_a_fault(self):
        self.write("back.map", "map 1\nfrom unimarc\nto marc21\n001 <- 001")
        for routes, fault in [
            ('from marc21 via "a.map"', 'another "from" or "to"'),
            ('from marc21 via "b.map", "a.map"', 'another "from" or "to"'),
            ('from marc21 via "a.map"\nfrom unimarc via "back.map"', "goes round"),
        ]:
            self.write("bad.map", f"map 1\nfrom comarc\n{routes}\n")
            self.assertIn(fault, self.convert("bad.map", status=1).stderr)


if __name__ == "__main__":
    main()
