"""What holds across all the holdings and item targets. Single rules have examples in tables/."""

import csv
import io
import random

from harness import Case, iso2709, main, records

MARC_TARGETS = ["marc21-holdings", "unimarc-holdings", "koha-unimarc", "koha-marc21"]
ALL_TARGETS = [*MARC_TARGETS, "items", "unimarc", "marc21"]
HEAD = ["000 ## $x 77", "001 ## $a n $b a $c s $d 0", "100 ## $b a $c 1900 $h slv", "200 1# $a Čas"]
MARKER = "SECRET"
STAFF = (
    "$r {0} $x b{0}\\e{0}\\X{0} $y g{0}\\h{0} $z j{0}\\k{0}\\Z{0} $0 S{0}\\G{0}\\C{0} "
    "$1 m{0}\\q{0} $2 {0} $3 EUR 5<{0}> $3 {0} $4 {0} $7 1{0}\\2{0} $8 3{0}\\4{0} "
    "$5 {0} $6 {0} $A {0} $n Raztrgano <<{0}>>"
).format(MARKER)
MARKED = [
    *HEAD,
    f"996 #1 $d lA\\n1\\Q{MARKER} $f 1 $m {MARKER} {STAFF}",
    f"997 01 $f 2 $j Let.\\1<<{MARKER}>> $k 1990<<{MARKER}>> $m 1<a <<{MARKER}>> b>+2 {STAFF}",
    f"997 01 $f 3 $k 1991 $m 1--2<<{MARKER}",
    f"998 #1 $b 50300 $k 1990<<{MARKER}>> $2 {MARKER} $3 {MARKER} $4 F{MARKER}\\P100 $6 {MARKER}",
]


def line_notation(fields):
    return "".join(f"{field}\n" for field in fields) + "\n"


class Holdings(Case):
    def convert(self, target, source, *options):
        done = self.marcwalk(
            "convert", "--to", target, "--set", "library=50001", "--report", "report.json",
            *(["--set", "koha-framework=2019"] if target.startswith("koha") else []),
            *options, stdin=source,
        )
        self.assertEqual(self.report()["targets"][target]["values"]["unmapped"], 0)
        return done.stdout

    def rows(self, source, *options):
        text = self.convert("items", source, *options).decode()
        return list(csv.DictReader(io.StringIO(text, newline="")))

    def ids(self, *copies, target="marc21-holdings"):
        return [r.control("001") for r in records(self.convert(target, iso2709(*HEAD, *copies)))]

    def test_identifiers_never_change(self):
        """Other systems keep them. The digest is worked out here from its definition."""

        def digest(*values):
            total = 0
            for value in values:
                hashed = 0xCBF29CE484222325
                for byte in value.encode():
                    hashed = (hashed ^ byte) * 0x100000001B3 % 2**64
                hashed = (hashed ^ hashed >> 32) * 0x9E3779B97F4A7C15 % 2**64
                total += hashed ^ hashed >> 29
            return f"77-{total % 2**64:016x}"[:15]

        self.assertEqual(
            self.ids(
                "996 #1 $d lČ\\f2\\n15\\s3\\x1\\da $f 1",
                "996 #1 $d lČ\\n15 $f 2 $g tra\\oage",
                "997 01 $d lP\\n9\\s1990 $f 3",
                "997 01 $c 2 $d II 9 $f 4",
                "998 #1 $b 50300",
            ),
            [
                digest("\x0050001", "lČ", "f2", "n15", "s3"),
                digest("\x0050001", "lČ", "n15", "\0reproduction", "oage"),
                digest("\x0050001", "lP", "n9", "\0copy 1"),
                digest("\x0050001", "dII 9", "\0copy 2"),
                digest("\0summary", "b50300"),
            ],
        )

    def test_an_identifier_survives_other_copies_and_the_order_of_elements(self):
        (alone,) = self.ids("996 #1 $d lB\\f1\\n5 $f 2")
        among = self.ids("996 #1 $d lA\\n5 $f 1", "996 #3 $d n5\\lB\\f1\\db $f 3 $q 9")
        self.assertEqual(among[1], alone)
        self.assertNotEqual(among[0], alone)

    def test_the_public_gets_no_staff_data(self):
        for target in [*ALL_TARGETS, "isbd"]:
            with self.subTest(target):
                output = self.convert(target, iso2709(*MARKED), "--set", "audience=public")
                self.assertNotIn(MARKER.encode(), output + self.read("report.json"))
                self.assertGreater(self.report()["targets"][target]["values"]["dropped"], 50)

    def test_a_users_own_target_cannot_leak_staff_data(self):
        self.write("all.map", "map 1\nfield any -> same\n")
        self.assertIn(MARKER.encode(), self.convert("all.map", iso2709(*MARKED)))
        public = self.convert("all.map", iso2709(*MARKED), "--set", "audience=public")
        self.assertNotIn(MARKER.encode(), public)

    def test_staff_data_goes_only_to_staff_places(self):
        staff_places = {
            "marc21-holdings": lambda tag, code: code == "x" or tag == "876" and code in "ce",
            "unimarc-holdings": lambda tag, code: code == "x" or tag == "530" and code in "ce",
            "koha-unimarc": lambda tag, code: code == "x",
            "koha-marc21": lambda tag, code: code in "xe",
        }
        for target, is_for_staff in staff_places.items():
            with self.subTest(target):
                places = {
                    (tag, code)
                    for record in records(self.convert(target, iso2709(*MARKED)))
                    for tag, _, subfields in record.parsed
                    for code, value in subfields
                    if MARKER in value
                }
                self.assertTrue(places)
                self.assertEqual([place for place in places if not is_for_staff(*place)], [])
        columns = {k for row in self.rows(iso2709(*MARKED)) for k in row if MARKER in row[k]}
        self.assertEqual(columns, {"supplier", "staff_note"})

    def test_every_subfield_and_element_of_the_manual_has_a_rule(self):
        shared = (
            "$c 1 $d lA\\ib\\f2\\n3\\s4\\u5\\aF\\5G\\x6\\d7 $e EB\\D20200101 $f 11 "
            "$g ts\\oar\\c2\\p4\\r5\\Im $h Naslov $i Obseg $n Opomba $o 20200102 $p 1 $q 3 $r Inv "
            "$s f $t 20200103 $u 5d,1m $v a $w b $x bN1\\e20200104\\XNar $y gD1\\h20200105 "
            "$z jR1\\k20200106\\ZRek $0 SP1\\G20200107\\CEUR 1 $1 mF1\\q20200108 $2 dob "
            "$3 EUR 2 $4 Fin $5 obr $6 99 $7 1I1\\220200109 $8 3Prej\\420200110 $9 12"
        )
        source = iso2709(*HEAD, f"996 #1 {shared} $m c3") + iso2709(
            "000 ## $x 78", *HEAD[1:],
            f"997 21 {shared}3 $j Let.\\1 $k 1990 $l Ser.\\2 $m št.\\1-4",
            "998 #1 $a 20200111 $b 50300 $c 1 $d II 5 $e sc $g ts\\oar\\c2\\p4\\r5 $k 1990 "
            "$n Opomba $v a $2 dob $3 EUR 3 $4 Fmk\\P100 $6 98",
        )
        for target in [*MARC_TARGETS, "items"]:
            with self.subTest(target):
                output = self.convert(target, source).decode()
                self.assertEqual(self.report()["problems"], [])
                for text in ("Naslov Obseg Opomba Inv N1 Nar D1 R1 Rek P1 F1 dob Fin obr I1 Prej "
                             "2020-01-01 2020-01-03 2020-01-10").split():
                    self.assertIn(text, output)

    def test_the_ledger_counts_each_element_and_only_the_holdings(self):
        source = iso2709(*HEAD, "996 #1 $d lA\\n1 $f 1 $r x", "996 #1 $d lA")
        self.convert("marc21-holdings", source)
        target = self.report()["targets"]["marc21-holdings"]
        self.assertEqual(
            target["values"],
            {"read": 5, "mapped": 4, "kept": 1, "dropped": 0, "unmapped": 0, "changed": 0}
        )
        self.assertEqual(
            {place: counts["read"] for place, counts in target["fields"].items()},
            {"996$d\\l": 2, "996$d\\n": 1, "996$f": 1, "996$r": 1},
        )

    def test_a_missing_library_is_reported_once(self):
        self.marcwalk("convert", "--to", "items", "--report", "report.json",
                      stdin=b"".join(iso2709(f"000 ## $x {n}", *HEAD[1:], f"996 #1 $f {n}")
                                     for n in range(3)))
        self.assertEqual([(p["code"], p["count"]) for p in self.report()["problems"]],
                         [("no-library", 1)])

    def test_a_formula_is_guarded_unless_that_is_turned_off(self):
        source = iso2709(*HEAD, '996 #1 $f 1 $n =HYPERLINK("x")')
        self.assertEqual(self.rows(source)[0]["public_note"], "'=HYPERLINK(\"x\")")
        unguarded = self.rows(source, "--set", "formula-guard=no")
        self.assertEqual(unguarded[0]["public_note"], '=HYPERLINK("x")')

    def test_a_daily_has_366_units(self):
        rows = self.rows(iso2709(*HEAD, "997 01 $f 5 $k 2000 $m 1-366"))
        self.assertEqual([row["barcode"] for row in rows], [f"5,{n}" for n in range(1, 367)])

    def test_3000_volumes_are_split_into_whole_records_with_every_item(self):
        numbers = range(1, 3001)
        source = line_notation(HEAD + [
            f"997 01 $d lP\\n9\\s{n} $f {n} $j Let.\\{n} $k {n + 1000} $m št.\\1-2,4 $v a $9 B{n}#2"
            for n in numbers
        ])
        barcodes = [code for n in numbers for code in (f"{n},1", f"B{n}", f"{n},4")]
        rows = self.rows(source)
        self.assertEqual([row["barcode"] for row in rows], barcodes)
        ids = list(dict.fromkeys(row["holdings_id"] for row in rows))
        self.assertGreater(len(ids), 1)

        for target, tag in ("marc21-holdings", "876"), ("unimarc-holdings", "530"):
            parts = records(self.convert(target, source))
            self.assertEqual([part.control("001") for part in parts], ids)
            self.assertEqual(
                [value for part in parts for value in part.values(tag, "p")],
                [code for n in numbers for code in (str(n), f"B{n}")],
            )
        for target, tag, code in ("koha-unimarc", "995", "f"), ("koha-marc21", "952", "p"):
            parts = records(self.convert(target, source))
            self.assertEqual({part.control("001") for part in parts}, {"77"})
            self.assertEqual([v for part in parts for v in part.values(tag, code)], barcodes)

    def test_a_run_that_must_be_split_is_first_put_in_order(self):
        thirds = [f"997 21 $f {n}-{last} $j Let.\\{n} $k {n + 1800} $m št.\\{last - 3}-{last} $v a"
                  for n in range(1, 201) for last in (4, 8, 12)]
        shuffled = random.Random(1).sample(thirds, len(thirds))
        in_order = self.convert("marc21-holdings", line_notation(HEAD + thirds))
        self.assertTrue(self.convert("marc21-holdings", line_notation(HEAD + shuffled)) == in_order)
        parts = records(in_order)
        self.assertGreater(len(parts), 1)
        self.assertEqual([code for part in parts for code in part.values("863", "w")], [])

    def test_3000_volumes_with_a_call_number_each_stay_within_the_limits(self):
        fields = [f"997 21 $d n{n} $j {n} $m 1-4" + " $q 8" * (n % 2) for n in range(3000)]
        output = self.convert("marc21-holdings", line_notation(HEAD + fields))
        self.assertEqual(len(records(output)), 3000)

    def test_each_bad_year_of_a_summary_is_warned_of(self):
        self.convert("marc21-holdings", line_notation(HEAD + ["998 #1 $k 199 $k 1990 $k 20011"]))
        self.assertEqual([(p["code"], p["count"]) for p in self.report()["problems"]],
                         [("bad-numbering", 2)])

    def test_a_volume_that_awaits_its_first_issue_is_one_item(self):
        rows = self.rows(line_notation(HEAD + ["997 01 $f 5 $j Let.\\5 $m št.\\#"]))
        self.assertEqual([(row["barcode"], row["enumeration"], row["loan_policy"]) for row in rows],
                         [("5", "Let. 5", "not for loan")])
        self.assertEqual(self.report()["problems"], [])

    def test_a_record_that_a_profile_makes_too_long_is_split_all_the_same(self):
        self.write("long.map", 'map 1\namend 876 { $z <- "%s" }\n' % ("x" * 3000))
        copies = [f"996 #1 $d n1 $f {n}" for n in range(100)]
        parts = records(
            self.convert("marc21-holdings", iso2709(*HEAD, *copies), "--profile", "long.map")
        )
        self.assertEqual(len({part.control("001") for part in parts}), 4)
        self.assertEqual([v for p in parts for v in p.values("876", "a")], [*map(str, range(100))])
        self.assertTrue(all(part.fields("852") and part.control("004") for part in parts))


if __name__ == "__main__":
    main()
