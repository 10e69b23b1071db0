"""The table language, as docs/tables.md and docs/functions.md describe it."""

from harness import Case, iso2709, main, records

SOURCE = iso2709(
    "000 ## $x 7",
    "001 ## $a n $b a",
    "200 1# $a Čas $e ena $f Ana $e dve",
    "423 #0 $1 2001# $a Vstavek $1 700#1 $a Kos",
    "606 1# $a Ptice $w Atlasi",
    "607 ## $a Kras",
    "996 #1 $d lB\\n12 $f 2",
    "996 #1 $d lA\\n3 $f 10",
    "996 #1 $d lB\\n4 $f 2",
)
VALUES = {
    "200$a": ["Čas"],
    "200 $f $e": ["ena", "Ana", "dve"],
    "200$f, 200$a": ["Ana", "Čas"],
    "200 $* except $e": ["Čas", "Ana"],
    "60X$a": ["Ptice", "Kras"],
    "600-699 except 606 $a": ["Kras"],
    "996$d\\l": ["B", "A", "B"],
    "996$d | (it\\n)": ["12", "3", "4"],
    "200$a/0-1": ["Ča"],
    "200$a/1-3": [],
    "LDR/05-07": ["nam"],
    "423$a": [],
    "(423 | embedded) 700$a": ["Kos"],
    '"{200$a} ({200$e})"': ["Čas (ena; dve)"],
    '"x{200$z}"': [],
    '"\\"\\\\\\{\\u010D\\}"': ['"\\{č}'],
    '200$z or 200$a or "no"': ["Čas"],
    "200$z and 200$a": [],
    '200$e = "dve"': ["dve"],
    '"y" if 200$e != "dve" else "n"': ["n"],
    '"y" if 200 | ind2 in # 0': ["y"],
    '(996 where $f = "2")$d\\n': ["12", "4"],
    '(996 grouped by $d\\l) | "{it}{996$d\\n | join "+"}/{all 996 | count}"': ["B12+4/3", "A3/3"],
    "996$f | distinct": ["2", "10"],
    "996$f | repeated": ["2"],
    "996$f, 200$f": ["2", "10", "2", "Ana"],
    "(200$f, 996$f) | sorted": ["2", "2", "10", "Ana"],
    "996$f | others | last": ["2"],
    "996$f | only": [],
    "996$f | sum": ["14"],
    "200$z | count": ["0"],
    '200$a | upper, 200$a | lower, 200$a | length': ["ČAS", "čas", "3"],
    '"[a.]" | trim "[.]"': ["a"],
    '"a-b-c" | replace "-" "", "a-b-c" | before "-", "a-b-c" | after "-"': ["abc", "a", "b-c"],
    '"a, ,b" | split ","': ["a", "b"],
    '"aa  bb" | pieces 2': ["aa", "bb"],
    '"č" | pad 3, "7" | zero-fill 3': ["č  ", "007"],
    '("1990", "19x0", "č1") | like ("[0-9][0-9][!x]*", "??")': ["1990", "č1"],
    '"Ljubav" | cyrillic': ["Љубав"],
    '"ǂThe ǂend ǂ" | nonsort "<" ">" "ǂ"': ["<The >end ǂ"],
    '"a ≠ b ≠ c" | nonsort "<" ">" "" "≠"': ["a ≠ b ≠ c"],
    '200 | stretches "f" | ($* | join)': ["Časena", "Anadve"],
    "996$d\\l | first | place": ["996$d\\l"],
    "today": ["20231114"],
}

FAULTS = [  # the table after "map 1", where the caret stands, and what the message says
    ('001 <- 200$a | frist', "2:16", 'did you mean "first"'),
    ('001 <- hello', "2:8", "double quotes"),
    ('001 <- "x', "2:8", "no closing quote"),
    ('001 <- "{200$a"', "2:9", "no closing brace"),
    ('001 <- $a', "2:8", "no current field"),
    ('001 <- 996$d\\q', "2:8", "no element \\q"),
    ('001 <- 200$a | replace "a"', "2:16", "takes 2 arguments"),
    ('001 <- (996$3 | price).amuont', "2:8", "the parts are currency, amount"),
    ('001 <- 200$a | serials', "2:16", "needs volumes"),
    ('LDR/05 <- "ab"', "2:11", "too wide"),
    ('codes c { a -> "xy"; else -> same }\nLDR/05 <- 001$a | c', "2:11", "too wide"),
    ('LDR/05-06 <- "ab"\nLDR/06 <- "c"', "3:1", "position 06 is already written at t.map:2"),
    ('when 200 { 008/01 <- "a" }\nwhen 606 { 008/01 <- "b" }', "3:12", "already written"),
    ('LDR/00 <- "1"', "2:1", "LDR/05-09"),
    ('codes c { a -> "x" }', "2:20", "unknown code"),
    ('codes c { a -> "x"; a -> "y"; else -> same }', "2:21", "already in this list"),
    ('define a = a\n001 <- a', "2:12", "use itself"),
    ('rule r { use r }\nuse r', "2:10", "use itself"),
    ('feild 200 -> 245', "2:1", 'did you mean "field"'),
    ('# a comment', "2:1", "//"),
    ('field 200 -> 245 {\n$a -> $b', "2:18", "never closed"),
    ('field 200 -> 245 { write 246 { } }', "2:20", "inside another"),
    ('$a <- "x"', "2:1", "inside a field"),
    ('drop 200', "2:9", "reason"),
    ('column a <- "x"', "2:1", "writes only fields"),
    ('record { }\n001 <- "x"', "3:1", "outside"),
    ('include "unimarc/unimrc.map"', "2:1", 'did you mean "unimarc/unimarc.map"'),
    ('warn bad-dat "x"', "2:6", 'did you mean "bad-date"'),
    ('001 <- ' + "(" * 300 + '"x"' + ")" * 300, "2:207", "nests more than"),
]


class Language(Case):
    def run_table(self, table, *options):
        self.write("t.map", f"map 1\n{table}\n")
        done = self.marcwalk("convert", "--to", "t.map", "--report", "report.json", *options,
                             stdin=SOURCE)
        return records(done.stdout)

    def fields(self, table, *options):
        (record,) = self.run_table(table, *options)
        return record.fields()

    def fates(self):
        places = self.report()["targets"]["t.map"]["fields"]
        return {place: [fate for fate, count in counts.items() if count and fate != "read"]
                for place, counts in places.items()}

    def problems(self):
        return {problem["code"] for problem in self.report()["problems"]} - {"unmapped"}

    def test_the_stock_examples(self):
        self.assertRegex(self.marcwalk("tables", "test").stdout, rb"[1-9]\d\d passed, 0 failed")

    def test_an_example_can_fail(self):
        self.write("t.map", 'map 1\nto unimarc\nfield 200 -> 245\nexample "e" {\n'
                            'given 200 1# $a A\ngiven 300 ## $a B\nexpect 245 1# $a B\n}\n')
        output = self.marcwalk("tables", "test", "t.map", status=2).stdout.decode()
        self.assertIn('t.map:7: example "e": expected 245 1# $a B', output)
        self.assertIn("did not expect unmapped in 300$a", output)

    def test_expressions(self):
        table = "\n".join(f"write {100 + i} {{ $a <- {text} }}" for i, text in enumerate(VALUES))
        (record,) = self.run_table(table)
        found = {text: record.values(str(100 + i), "a") for i, text in enumerate(VALUES)}
        self.assertEqual(found, VALUES)

    def test_faults_name_their_place_and_cause(self):
        for table, place, cause in FAULTS:
            with self.subTest(table[:50]):
                self.write("t.map", f"map 1\n{table}\n")
                error = self.marcwalk("convert", "--to", "t.map", status=1).stderr
                self.assertIn(f"t.map:{place}: ", error)
                self.assertIn(cause, error)
                self.assertTrue(error.endswith("^\n"), error)

    def test_a_table_names_its_version(self):
        for text, cause in ("from comarc", '"map 1"'), ("map 2", "version 1"):
            self.write("t.map", text)
            self.assertIn(cause, self.marcwalk("convert", "--to", "t.map", status=1).stderr)

    def test_moves_keep_the_sources_order_and_assignments_their_own(self):
        self.assertEqual(
            self.fields("field 200 -> 245 *0 { $f -> $c; $e -> $b; rest }\n"
                        "field 200 -> 246 { $c <- $f; $b <- $e }\n"
                        'field 200 -> 247 ## { $a $e -> $a joined " : " }'),
            ["245 10 $a Čas $b ena $c Ana $b dve", "246 1# $c Ana $b ena $b dve",
             "247 ## $a Čas : ena : dve"],
        )

    def test_fields_are_sorted_unless_their_order_matters(self):
        table = 'field 606 -> 650 { $a -> same }\nfield 607 -> 610\nwrite 100 { $a <- "x" }\n'
        self.assertEqual([f[:3] for f in self.fields(table)], ["100", "610", "650"])
        table += "unsorted 6XX"
        self.assertEqual([f[:3] for f in self.fields(table)], ["100", "650", "610"])

    def test_a_value_that_does_not_fit_shifts_nothing(self):
        fields = self.fields('write 100 { $a/01-03 <- 200$a or "|||"; $a/04-05 by 1 <- 996$d\\l }')
        self.assertEqual(fields, ["100 ## $a  |||BA"])
        self.assertEqual(self.problems(), {"bad-value", "no-room"})

    def test_embedded_fields_take_the_top_level_rules(self):
        fields = self.fields("field 423 -> same { embed as $1 }\n"
                             "field 700 -> 701 0* { $a | upper -> same }")
        self.assertEqual(fields, ["423 #0 $1 70101 $a KOS"])

    def test_one_record_may_yield_many(self):
        found = self.run_table("record for each 996 grouped by $d\\l {\n"
                               "001 <- it\nfield 996 -> 876 ## { $f -> $a } }")
        self.assertEqual([r.fields() for r in found],
                         [["001 B", "876 ## $a 2", "876 ## $a 2"], ["001 A", "876 ## $a 10"]])

    def test_the_ledger_counts_what_was_written(self):
        self.run_table(
            'codes c { Kras -> nearest "K"; else -> same }\n'
            'drop 200$f because "test"\n'
            'when 001$a { 001 <- "{200$a | upper}{200$f or "-"}" }\n'
            '002 <- "{606$a}{606$z}"\n'
            "keep field 200 -> 900\n"
            "003 <- 607$a | c\n"
            "004 <- 996$d\\l | distinct | first\n"
        )
        fates = self.fates()
        self.assertEqual(fates["200$a"], ["mapped"])
        self.assertEqual(fates["200$e"], ["kept"])
        self.assertEqual(fates["200$f"], ["dropped"])
        self.assertEqual(fates["996$d\\l"], ["mapped", "unmapped"])
        for only_looked_at in "001$a", "606$a", "607$a":
            self.assertEqual(fates[only_looked_at], ["unmapped"])

    def test_a_dropped_element_is_gone_from_its_subfield_too(self):
        fields = self.fields('drop 996$d\\l because "test"\n001 <- 996$d | join " "')
        self.assertEqual(fields, ["001 n12 n3 n4"])

    def test_a_chain_speaks_of_the_users_own_fields(self):
        self.write("first.map",
                   "map 1\nto unimarc\nfield 200 -> 500 { $a -> $t; $e -> $u; $f -> $v }")
        fields = self.fields(
            'from unimarc\nfrom comarc via "first.map"\nto marc21\n'
            'field 500 -> 245 { $t -> $a; drop $u because "test" }\n'
            'warn bad-value "odd" about 500$t'
        )
        self.assertEqual(fields, ["245 1# $a Čas"])
        self.assertEqual([self.fates()[f"200${code}"] for code in "aef"],
                         [["mapped"], ["dropped"], ["unmapped"]])
        (warning,) = [p for p in self.report()["problems"] if p["code"] == "bad-value"]
        self.assertEqual(warning["examples"][0]["field"], "200$a")

    def test_a_chain_tells_apart_control_fields_with_one_text(self):
        self.write("first.map", 'map 1\nto unimarc\ncodes mark { else -> "x" }\n'
                   "003 <- 200$a | mark\n005 <- 200$e | mark")
        self.fields('from unimarc\nfrom comarc via "first.map"\nto marc21\n'
                    'drop 003 because "test"\nfield 005 -> same')
        self.assertEqual([self.fates()[f"200${code}"] for code in "ae"], [["dropped"], ["mapped"]])

    def test_a_users_table_changes_the_output_with_no_rebuild(self):
        self.write("part.map", 'map 1\ndefine who = "part"\nparameter mood = "calm" in calm wild')
        table = ('include "unimarc/unimarc.map"\ninclude "part.map"\ndefine who = "main"\n'
                 'replace field 607 -> 610 0# { $a <- "{$a} {who} {mood}" }')
        (record,) = self.run_table(table, "--set", "mood=wild")
        self.assertEqual(record.fields("606", "607", "610"),
                         ["606 ## $a Ptice $j Atlasi", "610 0# $a Kras main wild"])
        error = self.marcwalk("convert", "--to", "t.map", "--set", "mood=mild", status=1).stderr
        self.assertIn("calm or wild", error)


if __name__ == "__main__":
    main()
