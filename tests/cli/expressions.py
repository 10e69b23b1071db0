"""Comparisons, patterns, arguments, computed tags, layouts and the columns of code lists."""

import unicodedata

from harness import Case, iso2709, main, records

SOURCE = iso2709(
    "000 ## $x 7",
    "001 ## $a n $b a",
    "100 ## $c 2004 $d 19??",
    "200 1# $a Čas $e " + unicodedata.normalize("NFD", "čaša 2") + " $f x$1",
    "996 #1 $d lB $f 10 $3 12.50",
    "996 #1 $d lA $f 9 $3 -3",
    "996 #1 $d lC",
    "996 #1 $d lD $f 010 $3 12.5",
)
KINDS = """codes kinds columns type, label {
    a (b) -> "BK", "Book"
    c     -> same, "Score"
    d     -> nearest "BK", nothing
    e     -> warn "MU", "Music"
    else  -> same
}
"""
VALUES = {
    "996$f > 9": ["10", "010"],
    "996$f >= 9, 996$f < 10, 996$f <= 100": ["10", "9", "010", "9", "10", "9", "010"],
    "996$3 < 0, 996$3 > 12.49": ["-3", "12.50", "12.5"],
    "100$d < 2000, 100$d > 2000": [],
    '100$d < "20", 200$a > "Z"': ["Čas"],
    "100$c = 2004, 1999 < 100$c": ["2004", "1999"],
    '"123456789012345678901234567890" > "99999999999999999999999999999"':
        ["123456789012345678901234567890"],
    "996$f | min, 996$f | max, 100 $c $d | max, 996$d\\l | max": ["9", "10", "2004", "D"],
    "(996 | sorted by $f)$d\\l": ["A", "B", "D", "C"],
    "(996 | max by $3)$d\\l, (996 | min by $3)$d\\l, (996 | min by $z)$d\\l": ["B", "A"],
    "996$f | first 2, 996$f | first 9 | count, 100 $c $d | coded 4, 200$a | coded 4":
        ["10", "9", "3", "2004", "19??"],
    "996 | (position), 996$d\\l | position (\"D\", \"A\")": ["1", "2", "3", "4", "2", "1"],
    r'200$a | matches `^\w{3}$`, 200$a | matches "^\\d", 200$a | matches "(?i)^č"': ["Čas", "Čas"],
    r'100 $c $d | substitute `^(\d\d)(?<y>\d\d)$` `${y}/$1`': ["04/20", "19??"],
    '200$a | substitute "[as]" "$0$$"': ["Ča$s$"],
    '200$a | substitute "(x)?a" "[$1]", 200$a | substitute ".*" ""': ["Č[]s"],
    '200$a | substitute "(a)" 200$f': ["Čx$1s"],
    '200$a | substitute "" "x"': ["Čas"],
    '200$a | substitute "a" "xxxxxxxx" | substitute "x" "12345" | length': ["42"],
    '200$e | matches "^.a.a 2$" | length, 200$e | substitute "č" "ž"':
        ["8", unicodedata.normalize("NFD", "žaša 2")],
    '"<{200$a | substitute `s{1}|"` ""}>"': ["<Ča>"],
    '"y" if 200$e = "čaša 2", "y" if 200$e in "čaša 2", "n" if 200$e != "čaša 2"': ["y", "y"],
    'first of { 200$z -> "a";  100$c > 2000 -> "b"\n else -> "c" }': ["b"],
    '(first of {\n 200$z -> "a"\n 200$a -> 200$z\n else -> "c"\n}), first of { 200$z -> "a" }': [],
    'wrap("[", "]"), 996$f | first | wrap "(" ")"': ["[]", "(10)"],
    '200$a | (100$c | wrap(it, "!"))': ["Čas2004!"],
    '("a", "c", "d", "z") | kinds, ("a", "c", "d", "z") | kinds label':
        ["BK", "c", "BK", "z", "Book", "Score", "z"],
    '("BK", "c", "MU", "z") | kinds reversed, "Music" | kinds label reversed': ["b", "c", "e"],
}
FAULTS = {
    "line <- 200$a | matches `a(b`": ["5:29:", "missing closing parenthesis", "write \\("],
    'line <- 200$a | matches "*x"': ["write .* for any text"],
    'line <- 200$a | matches "\\d"': ["backquotes"],
    'line <- 200$a | matches "[0-9]{4}"': ["backquotes"],
    'line <- 200$a | matches "a{200}"': ["cannot depend on the record"],
    "line <- 200$a | matches `a": ["no closing backquote"],
    'line <- 200$a | substitute "(a)" "$2"': ["no such group"],
    'line <- 200$a | substitute "(a)" `\\1`': ["write $1"],
    'line <- 200$a | substitute "(a)" "$1{200$a}"': ["groups or placeholders"],
    'define f(a, b) = a\nline <- f("x")': ["takes 2 arguments, not 1"],
    'define f(a, b) = a\nline <- f("x", nosuch)': ['"nosuch" is unknown'],
    'define g = a\ndefine f(a) = g\nline <- f("x")': ['"a" is unknown'],
    'rule r(a) { line <- a }\nuse r("x")\nline <- a': ['"a" is unknown'],
    'define f(a) = f(a)\nline <- f("x")': ["does a name use itself"],
    'codes c { a b -> "x";  else -> same }\nline <- 200$a | c reversed': ["in parentheses"],
    'codes c columns a, b { x -> "1";  else -> same }': ["each of the 2 columns"],
    KINDS + "line <- 200$a | kinds lable": ["its columns are type, label"],
    'line <- first of { else -> "a";  200 -> "b" }': ["comes last"],
}


class Expressions(Case):
    def run_table(self, rules, to="text", source=SOURCE, status=0, options=()):
        self.write("t.map", f"map 1\nfrom comarc\nto {to}\naccount 999\n{rules}\n")
        return self.marcwalk("convert", "--from", "comarc", "--to", "t.map", *options,
                             stdin=source, status=status)

    def lines(self, rules):
        return [line for line in self.run_table(rules).stdout.decode().splitlines() if line]

    def fields(self, rules, *options):
        return records(self.run_table(rules, "marc21", options=options).stdout)[0].fields()

    def test_values(self):
        names = KINDS + 'define wrap(open, close) = (open, it, close) | join\n'
        for expression, values in VALUES.items():
            with self.subTest(expression):
                rule = f'for each 200 {{ line <- {expression} }}\nline <- "end"'
                self.assertEqual(self.lines(names + rule), values + ["end"])

    def test_faults_are_placed_and_explained(self):
        for rules, parts in FAULTS.items():
            with self.subTest(rules):
                told = self.run_table(rules, status=1).stderr
                for part in ["t.map:", *parts]:
                    self.assertIn(part, told)

    def test_a_pattern_that_runs_away_costs_one_record(self):
        for pattern, size in (r"(a+)+\d", 9000), (r"(a|aa)*\d", 60), (r"a*a*\d", 9000):
            bad = iso2709("000 ## $x 8", "200 1# $a " + "a" * size)
            for call in f"matches `{pattern}`", f'substitute `{pattern}` "x"':
                done = self.run_table(f"line <- 000$x\nline <- 200$a | {call}",
                                      source=SOURCE + bad + SOURCE, status=2)
                self.assertEqual([x for x in done.stdout.split() if x.isdigit()], [b"7", b"7"])
                self.assertRegex(done.stderr, r"200\$a.*takes too long.*past-limit")

    def test_a_long_value_is_no_runaway(self):
        source = iso2709("200 1# $a " + "ab " * 3000)
        done = self.run_table(r"line <- 200$a | matches `^(.|\s)*$` | length", source=source)
        self.assertIn(done.stdout.split(), ([b"8999"], [b"9000"]))

    def test_position_counts_a_loop_and_the_fields_of_a_tag(self):
        self.assertEqual(
            self.lines('for each 996 where $f { line <- $f | "{position}:{it}" }\n'
                       'field 200 996 where $a $3 { line <- "{tag}/{position}" }'),
            ["1:10", "2:9", "3:010", "200/1", "996/1", "996/2", "996/4"])

    def test_a_rule_takes_its_tag_as_an_argument(self):
        rules = 'rule note(to, text) { write (to) 1# { $a <- text } }\n'
        rules += 'use note("591" if 200$z else "590", 200$a)\nuse note("592", 2)'
        self.write("p.map", 'map 1\nin t { amend 590 { $b <- "more" } }\n')
        self.assertEqual(self.fields(rules, "--profile", "p.map"),
                         ["590 1# $a Čas $b more", "592 1# $a 2"])

    def test_a_tag_from_the_record(self):
        rules = 'field 996 -> ("9{$f}") { $f -> $a }'
        self.assertEqual(self.fields(rules), ["910 #1 $a 10"])
        self.assertIn('expected a tag of three digits, but found "99"',
                      self.run_table(rules, "marc21").stderr)

    def test_a_layout_is_used_at_another_place(self):
        rules = """rule book { 008/03 <- "a";  008/05-06 by 1 <- "b", "c" }
            use book
            write 006 { /00 <- "x";  use book moving 008/03 to /01 }
            write 100 { use book moving 008/03 to $a/00;  use book moving 008/03 to $a/04 }"""
        self.write("p.map", 'map 1\nin t { replace 008/03 <- "z" }\n')
        self.assertEqual(self.fields(rules, "--profile", "p.map"),
                         ["006 xa bc", "008    z bc", "100 ## $a a bca bc"])

    def test_a_spreadsheet_has_columns_and_may_be_a_bare_list(self):
        self.write("l.csv", "code,branch,Long name\nA,M,Main\nB,M,\nC,K,Kids\n")
        self.write("ids.txt", "7\n9\n")
        rules = 'codes l from "l.csv" { else -> nothing }\n'
        rules += 'codes ids from "ids.txt" { else -> nothing }\n'
        rules += 'line <- 996$d\\l | l "long NAME", ("M", "K") | l reversed, 996$f | ids'
        self.assertEqual(self.lines(rules), ["Main", "Kids", "C", "9"])


if __name__ == "__main__":
    main()
