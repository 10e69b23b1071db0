"""Both Koha targets keep to Koha's columns in both frameworks, and items come from 995 too."""

import csv
import io
import re
import unicodedata
import unittest
from datetime import date
from itertools import product
from xml.etree import ElementTree

from harness import ROOT, SHARED, Case, iso2709, main, records

MANUAL = SHARED / "records" / "comarc" / "holdings-examples.xml"
WITH_995 = ["unimarc/utf8/bnf-995-items.mrc", "unimarc/utf8/sudoc-995-MEL.mrc"]
TARGETS = ("koha-marc21", "koha-unimarc")
FRAMEWORKS = ("current", "2019")
SUFFIX = ("--set", "barcode-clash=suffix")
BOOK = ("000 ## $x 1", "001 ## $a n $b a $c m $d 0", "200 0# $a Test")
SERIAL = ("000 ## $x 3", "001 ## $a n $b a $c s $d 0", "200 1# $a Daily")
UNIMARC = ("001 77", "100 ## $a 20200101d2020    m  y0frey50      ba", "200 1# $a Essai")
ITEM = "995 ## $b MAIN $c MAIN $f B1 $k R ESS $r BK $9 1"

PRICE = r"\d{1,6}(\.\d{1,2})?"
FLAG = r"-?\d{1,2}"
COUNT = r"\d{1,4}|[12]\d{4}"

# Each column's subfield in 952, in the 995 of 2019 and in the current one, and what it can hold.
COLUMNS = {
    "barcode": ("pff", ".{1,20}"),
    "home": ("abb", ".{1,10}"),
    "holder": ("bcc", ".{1,10}"),
    "type": ("yrr", ".{1,10}"),
    "location": ("cee", ".{1,80}"),
    "collection": ("8hh", ".{1,80}"),
    "call number": ("okk", ".{1,255}"),
    "scheme": ("2 4", ".{1,10}"),
    "inventory": ("ijj", {"2019": ".{1,32}", "current": ".{1,80}"}),
    "copy": ("t66", ".{1,32}"),
    "date": ("d55", r"\d{4}-\d\d-\d\d"),
    "price": ("g p", PRICE),
    "replacement": ("v g", PRICE),
    "not for loan": ("7oo", FLAG),
    "lost": ("122", FLAG),
    "withdrawn": ("000", FLAG),
    "damaged": ("4 1", FLAG),
    "restricted": ("533", FLAG),
    "loans": ("l w", COUNT),
    "renewals": ("m x", COUNT),
    "holds": ("n t", COUNT),
    "item number": ("999", "(?!)"),
}


def layout(target, framework):
    return 0 if target == "koha-marc21" else 1 if framework == "2019" else 2


def items(record, tag):
    return [subfields for own, _, subfields in record.parsed if own == tag]


def as_koha_compares(barcode):
    decomposed = unicodedata.normalize("NFD", barcode.lower())
    return "".join(c for c in decomposed if not unicodedata.combining(c))


class Koha(Case):
    def convert(self, target, *fields, framework="current", options=(), stdin=None):
        settings = ["--set", f"koha-framework={framework}"] if framework else []
        return self.marcwalk(
            "convert",
            "--to",
            target,
            "--set",
            "library=50001",
            *settings,
            *options,
            "--report",
            "report.json",
            stdin=stdin or iso2709(*fields),
        ).stdout

    def record(self, *arguments, **more):
        (record,) = records(self.convert(*arguments, **more))
        return record

    def with_profile(self, rules, *fields, target="koha-marc21"):
        self.write("site.map", f"map 1\n{rules}\n")
        return self.record(target, *UNIMARC, *fields, options=["--profile", "site.map"])

    def codes(self):
        return {problem["code"]: problem["count"] for problem in self.report()["problems"]}


class Constraints(Koha):
    def assert_loads(self, data, target, framework, is_complete=True):
        which, tag = layout(target, framework), "952" if target == "koha-marc21" else "995"
        barcodes, count = [], 0
        for record in records(data):
            self.assertRegex("|".join(record.values("942", "c")), r"\A[^|]{1,10}\Z")
            if which:
                self.assertEqual([len(value) for value in record.values("100", "a")], [36])
                self.assertTrue(record.control("009"))
            else:
                self.assertTrue(record.values("245", "a"))
            if which == 2:
                self.assertEqual(record.values("099", "t"), record.values("942", "c"))
            for item in items(record, tag):
                count += 1
                for column, (codes, form) in COLUMNS.items():
                    values = [value for code, value in item if code == codes[which]]
                    self.assertLessEqual(len(values), 1, (column, item))
                    for value in values:
                        self.assertTrue(
                            re.fullmatch(form[framework] if column == "inventory" else form, value),
                            (column, item),
                        )
                        if column == "date":
                            date.fromisoformat(value)
                        if column == "barcode":
                            barcodes.append(as_koha_compares(value))
                if is_complete:
                    self.assertLessEqual(
                        set(("aby", "acr", "bcr")[which]), {code for code, _ in item}
                    )
        self.assertEqual(len(barcodes), len(set(barcodes)))
        return count

    def assert_all_load(self, data, least, *options, is_complete=True):
        for target, framework in product(TARGETS, FRAMEWORKS):
            with self.subTest(target=target, framework=framework):
                output = self.convert(
                    target, framework=framework, stdin=data, options=[*SUFFIX, *options]
                )
                self.assertGreaterEqual(
                    self.assert_loads(output, target, framework, is_complete), least
                )

    def test_the_example_catalogue(self):
        self.assert_all_load(
            (ROOT / "examples" / "catalogue.line").read_bytes(), 16, "--set", "currency=EUR"
        )

    @unittest.skipUnless(MANUAL.exists(), "the manuals' examples are not here")
    def test_the_manuals_holdings(self):
        self.assert_all_load(MANUAL.read_bytes(), 400)

    @unittest.skipUnless(MANUAL.exists(), "the real records are not here")
    def test_real_995s(self):
        for name in WITH_995:
            self.assert_all_load((SHARED / "records" / name).read_bytes(), 6)

    def test_values_that_are_too_long_go_whole_into_the_note(self):
        long = {
            "f": "1" * 81,
            "9": "2" * 21,
            "c": "3" * 33,
            "l": "L" * 81,
            "i": "I" * 81,
            "n": "4" * 256,
        }
        comarc = iso2709(
            *BOOK,
            "996 #1 $d l{l}\\i{i}\\n{n} $f {f} $9 {9} $c {c} $3 YUD 2.500.000,00".replace(
                "{9}", long["9"]
            ).format(**long),
        )
        unimarc = iso2709(
            *UNIMARC,
            f"995 ## $e {long['l']} $h {long['i']} $k {long['n']} $j {long['f']} "
            f"$f {long['9']} $6 {long['c']} $p 2500000.00 $0 yes $5 2020-02-30 $9 7",
        )
        self.write("site.map", 'map 1\ncodes library-code { else -> "CENTRAL-LIBRARY" }\n')
        for source in comarc, unimarc:
            self.assert_all_load(source, 1, "--profile", "site.map", is_complete=False)
            for target, framework in product(TARGETS, FRAMEWORKS):
                record = self.record(
                    target, framework=framework, stdin=source, options=["--profile", "site.map"]
                )
                note = " ".join(
                    record.values(
                        *[("952", "x"), ("995", "x"), ("995", "z")][layout(target, framework)]
                    )
                )
                for value in *long.values(), "Home library: CENTRAL-LIBRARY":
                    self.assertIn(value, note)
                self.assertIn("2500000.00", " ".join(record.fields("952", "995")))
                self.assertIn("bad-value", self.codes())

    def test_values_at_their_limits_stay(self):
        record = self.record(
            "koha-marc21", *BOOK, f"996 #1 $f {'č' * 80} $9 {'č' * 20} $3 EUR 999.999,99"
        )
        self.assertEqual(
            [record.values("952", code) for code in "ipg"], [["č" * 80], ["č" * 20], ["999999.99"]]
        )
        self.assertEqual(self.codes(), {})

    def test_an_item_type_that_is_too_long_is_not_clipped(self):
        self.write("site.map", 'map 1\namend codes item-type { book -> "MONOGRAPH-BOOK" }\n')
        record = self.record("koha-marc21", *BOOK, "996 #1 $f 1", options=["--profile", "site.map"])
        self.assertEqual(record.values("952", "y") + record.values("942", "c"), [])
        self.assertEqual(record.values("952", "x"), ["Item type: MONOGRAPH-BOOK"])

    def test_a_long_publisher_warns_for_2019(self):
        for target, (framework, codes) in product(
            TARGETS, [("2019", {"bad-value": 1}), ("current", {})]
        ):
            self.convert(target, *BOOK, f"210 ## $c {'P' * 256}", framework=framework)
            self.assertEqual(self.codes(), codes)


class Prices(Koha):
    def prices(self, *typed, options=()):
        data = b"".join(
            iso2709(f"000 ## $x {n}", *BOOK[1:], f"996 #1 $f {n} $3 {price}")
            for n, price in enumerate(typed)
        )
        return [
            record.values("952", "g")
            for record in records(self.convert("koha-marc21", stdin=data, options=options))
        ]

    def test_fixed_rates(self):
        self.assertEqual(
            self.prices(
                "SIT 6.450",
                "HRK 75,35",
                "BGN 19,56",
                "DEM 100",
                "BAM 1",
                "EUR 5",
                "USD 5",
                "5",
                options=["--set", "currency=EUR"],
            ),
            [["26.92"], ["10.00"], ["10.00"], ["51.13"], ["0.51"], ["5.00"], [], []],
        )
        self.assertEqual(self.codes(), {"no-rate": 2})

    def test_a_profile_adds_rates_and_a_currency_of_its_own(self):
        self.write(
            "site.map", 'map 1\namend codes euro-rate { RSD none -> "117.2";  USD -> "1,1" }\n'
        )
        self.assertEqual(
            self.prices(
                "EUR 10",
                "SIT 2.396,40",
                "RSD 7",
                "8",
                "USD 1",
                options=["--set", "currency=RSD", "--profile", "site.map"],
            ),
            [["1172.00"], ["1172.00"], ["7.00"], ["8.00"], []],
        )
        self.assertEqual(self.codes(), {"bad-value": 1, "no-rate": 1})

    def test_with_none_set_a_mixture_warns_once(self):
        self.assertEqual(self.prices("SIT 6.450", "SIT 1"), [["6450.00"], ["1.00"]])
        self.assertEqual(self.codes(), {})
        self.assertEqual(
            self.prices("SIT 6.450", "EUR 2", "USD 3", options=["--strict"]),
            [["6450.00"], ["2.00"], ["3.00"]],
        )
        self.assertEqual(self.codes(), {"mixed-currencies": 1})


class Barcodes(Koha):
    @staticmethod
    def books(*barcodes):
        return b"".join(
            iso2709(f"000 ## $x {n}", *BOOK[1:], f"996 #1 $f {n} $9 {barcode}")
            for n, barcode in enumerate(barcodes, 1)
        )

    def column(self, data, code, *options):
        output = self.convert("koha-marc21", stdin=data, options=options)
        return [dict(item).get(code) for record in records(output) for item in items(record, "952")]

    def test_case_and_accents_make_no_difference(self):
        data = self.books("C77", "c77", "Č77", "D77")
        self.assertEqual(self.column(data, "p"), ["C77", "c77", "Č77", "D77"])
        self.assertEqual(self.codes(), {"duplicate-barcode": 2})
        self.assertIn("in record 1", self.report()["problems"][0]["examples"][1]["message"])
        blank = ("--set", "barcode-clash=blank")
        self.assertEqual(self.column(data, "p", *blank), ["C77", None, None, "D77"])
        for cure in blank, SUFFIX:
            self.assertEqual(
                self.column(data, "x", *cure), [None, "Barcode: c77", "Barcode: Č77", None]
            )

    def test_only_20_characters_count(self):
        data = self.books("1" * 20, "1" * 20 + "2")
        self.assertEqual(self.column(data, "p"), ["1" * 20, None])
        self.assertEqual(self.codes(), {"duplicate-barcode": 1, "bad-value": 1})

    def test_a_barcode_that_we_make_up_is_short_enough(self):
        data = iso2709(*SERIAL, r"997 01 $f 300000001 $k 1999 $m no.\Supplement1+Supplement2")
        self.assertEqual([len(barcode) for barcode in set(self.column(data, "p"))], [20, 20])

    def test_a_suffix_is_the_copys_own(self):
        first, second, third = (
            iso2709(f"000 ## $x {n}", *BOOK[1:], f"996 #1 $f {n} $9 C77") for n in (1, 2, 3)
        )
        with_second = self.column(first + second + third, "p", *SUFFIX)
        self.assertRegex(" ".join(with_second), r"\AC77 C77-\w{6} C77-\w{6}\Z")
        self.assertEqual(self.column(first + third, "p", *SUFFIX), with_second[::2])
        rows = csv.DictReader(
            io.StringIO(
                self.convert("items", stdin=first + second + third, options=SUFFIX).decode()
            )
        )
        self.assertEqual([row["barcode"] for row in rows], with_second)

    def test_twins(self):
        barcodes = self.column(iso2709(*BOOK, *["996 #1 $f 7"] * 4), "p", *SUFFIX)
        self.assertEqual((len(set(barcodes)), barcodes[3]), (4, None))

    def test_items_from_995_are_compared_with_the_others(self):
        data = self.books("C77") + iso2709(*UNIMARC, "995 ## $f c77")
        for target in TARGETS:
            self.convert(target, stdin=data)
            self.assertEqual(self.codes(), {"duplicate-barcode": 1})

    def test_a_rejected_record_takes_no_barcode(self):
        data = iso2709(*BOOK, "996 #1 $f 1 $o 20200230") + iso2709(
            "000 ## $x 2", *BOOK[1:], "996 #1 $f 1"
        )
        done = self.marcwalk(
            "convert",
            "--to",
            "koha-marc21",
            "--set",
            "library=1",
            "--strict",
            *SUFFIX,
            stdin=data,
            status=2,
        )
        self.assertEqual([record.values("952", "p") for record in records(done.stdout)], [["1"]])

    def test_the_number_of_threads_changes_nothing(self):
        data = self.books(
            *(f"B{n % 2900} $3 {'SIT' if n < 2000 else 'EUR'} 5" for n in range(3000))
        )
        results = [
            (
                self.convert("koha-marc21", stdin=data, options=[*SUFFIX, "-j", jobs]),
                self.report()["problems"],
            )
            for jobs in (1, 4)
        ]
        self.assertTrue(results[0] == results[1])
        self.assertEqual(self.codes(), {"duplicate-barcode": 100, "mixed-currencies": 1})


class LongTitles(Koha):
    def test_only_iso_2709_is_cut_and_that_warns(self):
        data = iso2709(
            *SERIAL,
            *(
                rf"997 01 $d lA\n1 $f 30{year} $k {year} $m no.\1-300 $o 20050101"
                for year in range(2001, 2006)
            ),
        )
        for target, tag in zip(TARGETS, ("952", "995")):
            self.convert(f"{target}=all.xml", stdin=data)
            self.assertEqual((self.codes(), self.report()["targets"][target]["written"]), ({}, 1))
            self.convert(f"{target}=all.xml", stdin=data, options=["--to", f"{target}=cut.mrc"])
            self.assertEqual(self.codes(), {"record-cut": 1})
            (whole,) = ElementTree.fromstring(self.read("all.xml"))
            self.assertEqual(sum(field.get("tag") == tag for field in whole), 1500)
            parts = [len(items(record, tag)) for record in records(self.read("cut.mrc"))]
            self.assertEqual((len(parts) > 1, sum(parts)), (True, 1500))


class From995(Koha):
    def test_the_sites_code_lists_apply(self):
        rules = 'codes library-code { MAIN -> "M";  else -> same }\n'
        rules += 'amend codes not-for-loan-code { L1 -> "0" }'
        record = self.with_profile(rules, "995 ## $b MAIN $o L1", "995 ## $b MAIN $o L4")
        self.assertEqual(
            record.fields("952"),
            ["952 ## $7 0 $a M $b M $y BK", "952 ## $7 1 $a M $b M $y BK $x 995$o: L4"],
        )

    def test_rows(self):
        output = self.convert(
            "items", *UNIMARC, ITEM + " $2 4 $0 0 $5 2006-03-20 $p 4.30 $m 1968", "995 ## $f =B2"
        )
        first, second = csv.DictReader(io.StringIO(output.decode()))
        self.assertEqual(
            {column: value for column, value in first.items() if value},
            {
                "bib_id": "77",
                "library": "MAIN",
                "call_number": "R ESS",
                "barcode": "B1",
                "status": "missing",
                "acquired": "2006-03-20",
                "price": "4.30",
                "staff_note": "995$m: 1968",
                "units_in_volume": "1",
                "item_type": "BK",
            },
        )
        self.assertEqual(second["barcode"], "'=B2")

    def test_a_public_run_has_no_staff_data(self):
        fields = [
            "995 ## $a SECRET $b MAIN $f B1 $p 77.77 $g 77.77 $x SECRET $z SECRET",
            "995 ## $f SECRET $0 1",
        ]
        for target, framework in product(TARGETS + ("items", "unimarc", "marc21"), FRAMEWORKS):
            output = self.convert(
                target, *UNIMARC, *fields, framework=framework, options=["--set", "audience=public"]
            )
            self.assertEqual(re.findall(rb"B1|SECRET|77\.77", output), [b"B1"], target)

    def test_items_that_no_target_takes_warn_once(self):
        for fields, taker in (
            (UNIMARC + (ITEM,), "items"),
            (BOOK + ("996 #1 $f 1",), "marc21-holdings"),
        ):
            self.convert("marc21", *fields, options=["--strict"])
            self.assertEqual(self.codes(), {"items-left-out": 1})
            self.convert("marc21", *fields, options=["--to", f"{taker}=other"])
            self.assertEqual(self.codes(), {})


if __name__ == "__main__":
    main()
