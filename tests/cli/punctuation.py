"""Punctuation in the table language: what a user's own table can say, and its faults."""

from harness import Case, iso2709, main, records

HEAD = "map 1\nfrom unimarc\nto marc21\n"


class Punctuation(Case):
    def convert(self, table, *fields):
        self.write("own.map", HEAD + table)
        done = self.marcwalk(
            "convert", "--from", "unimarc", "--to", "own.map", stdin=iso2709("001 1", *fields)
        )
        return records(done.stdout)[0].fields("500")

    def test_a_groups_brackets_are_added_only_where_they_lack(self):
        table = """punctuation p { $a $b " : ";  $a $b together " " in "(" ")" }
            field 300 -> 500 { $a <- p }"""
        cases = {
            "$a x $b y": "(x : y)",
            "$a (x $b y)": "(x : y)",
            "$a (x $b y": "(x : y)",
            "$a x $b y)": "(x : y)",
            "$a (x)": "(x)",
            "$a (x (y))": "(x (y))",
            "$a x (y)": "(x (y))",
            "$a (Re)prints (new)": "((Re)prints (new))",
            "$a (x) $b (y)": "((x) : (y))",
        }
        for given, expected in cases.items():
            with self.subTest(given):
                self.assertEqual(self.convert(table, "300 ## " + given), ["500 ## $a " + expected])

    def test_a_value_that_is_only_a_sign_stays(self):
        table = """punctuation p { $a " : ";  typed " : " }
            field 300 -> 500 { punctuate p;  $a -> $a }"""
        self.assertEqual(self.convert(table, "300 ## $a : $a :"), ["500 ## $a : : $a :"])

    def test_subfields_with_no_mark_come_last_and_never_run_on(self):
        table = """punctuation p { $a " ; ";  end "." }
            field 300 -> 500 { punctuate p;  $a $5 -> same once }"""
        self.assertEqual(
            self.convert(table, "300 ## $5 p $a x $5 q $a y"), ["500 ## $a x ; y. $5 p"]
        )

    def test_an_order_sorts_each_run_of_its_subfields(self):
        table = """punctuation p { $a $b $c $x " ";  order $a $b $c }
            field 300 -> 500 { punctuate p;  $a $b $c $x $3 -> same }"""
        cases = {
            "$c 3 $a 1 $b 2": "$a 1 $b 2 $c 3",
            "$b 2 $3 n $a 1": "$a 1 $b 2 $3 n",
            "$c 3 $b 2 $x - $c 6 $a 4 $c 5": "$b 2 $c 3 $x - $a 4 $c 6 $c 5",
        }
        for given, expected in cases.items():
            with self.subTest(given):
                self.assertEqual(self.convert(table, "300 ## " + given), ["500 ## " + expected])

    def test_only_punctuation_onwards_outlasts_the_next(self):
        table = """punctuation p { $a " ; ";  end "." }
            punctuation q { end "!" }
            field 300 -> 500 { punctuate q onwards;  punctuate p;  $a -> same }
            field 300 -> 500 { punctuate q;  punctuate p;  $a -> same }"""
        self.assertEqual(
            self.convert(table, "300 ## $a x $a y"),
            ["500 ## $a x ; $a y!", "500 ## $a x ; $a y."],
        )

    def test_faults_are_named(self):
        cases = {
            "field 300 -> 500 { punctuate q }": 'there is no punctuation "q"',
            "field 300 -> 500 { $a -> $a once }": 'say with "punctuate"',
            "punctuation p { }\npunctuate p": "belongs inside a field",
            "punctuation p { }\nfield 300 -> 500 { $a -> $a; punctuate p }": "before the moves",
            "punctuation p { use p }\n001 <- 200 | p": "deep",
            'punctuation p { typed " " }': "more than blanks",
            "punctuation p { omitted when 200 }\n001 <- 200 | p": "only parameters",
            "punctuation p { order $a $b $a }": "a place in this order already",
            "punctuation p {": "expected a subfield",
        }
        for table, message in cases.items():
            with self.subTest(table):
                self.write("own.map", HEAD + table + "\n")
                self.assertIn(message, self.marcwalk("tables", "check", "own.map", status=1).stderr)


if __name__ == "__main__":
    main()
