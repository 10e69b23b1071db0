"""system=folio gives what FOLIO's import and its migration tools need."""

import csv
import io

from harness import Case, iso2709, main, records

BOOK = ("000 ## $x 1", "001 ## $a n $b a $c m $d 0", "200 1# $a Book")
SERIAL = ("000 ## $x 1", "001 ## $a n $b a $c s $d 0", "200 1# $a Review")
FOLIO = ("--set", "system=folio")


class Folio(Case):
    def convert(self, target, fields, *options):
        return self.marcwalk(
            "convert",
            "--to",
            target,
            "--set",
            "library=50001",
            "--strict",
            "--report",
            "report.json",
            *options,
            stdin=iso2709(*fields),
        ).stdout

    def holdings(self, fields, *options):
        (record,) = records(self.convert("marc21-holdings", fields, *options))
        return record

    def codes(self):
        return [problem["code"] for problem in self.report()["problems"]]

    def test_a_serial_is_stated_once(self):
        fields = SERIAL + (
            r"997 21 $d lA\n1 $f 1 $j Vol.\1 $k 2001 $m no.\1-4 $g c9",
            r"997 01 $d lA\n1 $f 3 $j Vol.\2 $k 2002 $m no.\1-2,4",
            r"997 01 $d lA\n1 $f 4 $g ts $h Annex $k 2002 $m no.\1",
            "998 #1 $b 50001 $k 2001-",
        )
        coded = ("853", "854", "863", "864")
        usual, folio = self.holdings(fields), self.holdings(fields, *FOLIO)
        self.assertEqual({field[:3] for field in usual.fields(*coded)}, set(coded))
        self.assertEqual(folio.fields(*coded), [])
        self.assertEqual(folio.fields("866", "867"), usual.fields("866", "867"))

    def test_a_statement_has_one_note_of_each_kind(self):
        record = self.holdings(
            SERIAL
            + (
                r"997 01 $d lA $f 1 $k 2001 $m no.\1<wet><<claim>>",
                r"997 01 $d lA $f 2 $k 2002 $m no.\1<torn><<mend>>",
            ),
            *FOLIO,
        )
        self.assertEqual(record.values("866", "z"), ["2001: wet; 2002: torn"])
        self.assertEqual(record.values("866", "x"), ["2001: claim; 2002: mend"])

    def test_the_call_number_is_where_folio_reads_it(self):
        record = self.holdings(BOOK + (r"996 #1 $d lA\ikids\n5 $f 17",), *FOLIO)
        self.assertEqual(record.fields("852"), ["852 8# $a 50001 $b A $c kids $k kids $h 5"])

    def test_a_record_with_no_location(self):
        fields = BOOK + ("996 #1 $d n5 $f 17",)
        for options, location, codes in (
            ((), [], []),
            (FOLIO, [], ["no-location"]),
            ((*FOLIO, "--set", "default-location=MAIN"), ["MAIN"], []),
        ):
            self.assertEqual(self.holdings(fields, *options).values("852", "b"), location)
            self.assertEqual(self.codes(), codes)

    def test_no_copy_with_a_status_becomes_available(self):
        def statuses(fields):
            output = self.convert("items", fields, *FOLIO).decode()
            return [row["status"] for row in csv.DictReader(io.StringIO(output))]

        codes = [*map(str, range(1, 15)), "+", "-"]
        found = statuses(BOOK + tuple(f"996 #1 $f {n} $q {code}" for n, code in enumerate(codes)))
        self.assertEqual(len(found), len(codes))
        self.assertNotIn("Available", found)
        self.assertEqual(
            [found[0], *found[6:9]], ["On order", "Missing", "Long missing", "Withdrawn"]
        )
        self.assertEqual(
            statuses(BOOK + ("996 #1 $f 1", "996 #1 $f 2 $p 7")), ["Available", "Restricted"]
        )
        self.assertEqual(
            statuses(("001 7", "200 1# $a T", "995 ## $f 1 $2 0", "995 ## $f 2 $2 3")),
            ["Available", "Long missing"],
        )


if __name__ == "__main__":
    main()
