"""Staff data is in no output or report of a public run, and in no public subfield of any."""

import csv
import io
import re

from harness import Case, iso2709, main, records
from stock_examples import altered, encoded, examples, probes, values

HOLDINGS = ("996", "997", "998")
DESCRIPTION_TARGETS = ("unimarc", "marc21", "koha-marc21", "koha-unimarc", "isbd")
HOLDINGS_TARGETS = ("marc21-holdings", "unimarc-holdings", "items")
HEADS = {"comarc": ("000 ## $x 7", "001 ## $a n $b a $c m $d 0"), "unimarc": ("001 7",)}

STAFF_FIELDS = (
    "318 ## $a Bound $p SECRET",
    "830 ## $a SECRET",
    "852 ## $a Here $x SECRET",
    "856 4# $u http://e.example $k SECRET $x SECRET",
    "992 ## $a SECRET",
    "993 ## $a SECRET",
    r"996 #1 $d lP\n1<<SECRET>> $f 1 $r SECRET $2 SECRET $3 SECRET $x bSECRET\eSECRET",
    "996 #1 $f 4 $o <<SECRET>>",
    "995 ## $b MAIN $z SECRET",
    r"996 #1 $d lP\n1\QSECRET $f 2 $n worn<<SECRET>> $5 SECRET",
    "996 #1 $f SECRET $q 9<<2019>>",
    "996 #1 $f SECRET $q 9<in 2019>",
    r"997 01 $f 3 $j Let.\1 $m no.\1-2<<SECRET>> $9 31#1<<SECRET>> $4 SECRET",
    "998 #1 $b 50001 $k 1990-<<SECRET>> $2 SECRET",
)


def embedded(link, field):
    return f"{link} #0 $1 2001# $a Other $1 {field[:3]}{field[4:]}"


def kept_in_886(field):
    return f"886 2# $2 comarc $a {field[:3]} $b {field[4:]}"


class PublicRun(Case):
    def assert_no_secret(self, source, fields):
        """Each field is in a record of its own, and then the first six stand together."""
        data = b"".join(
            iso2709(*HEADS[source], "200 1# $a Title", *some)
            for some in [fields[:6], *([field] for field in fields)]
        )
        for target in DESCRIPTION_TARGETS + (HOLDINGS_TARGETS if source == "comarc" else ()):
            with self.subTest(source=source, target=target):
                options = ["convert", "--to", target, "--set", "library=50001"]
                if target == "unimarc":
                    self.assertIn(b"SECRET", self.marcwalk(*options, stdin=data).stdout)
                done = self.marcwalk(
                    *options,
                    "--set",
                    "audience=public",
                    "--report",
                    "report.json",
                    "--report",
                    "report.html",
                    "--problems",
                    "problems.csv",
                    stdin=data,
                )
                for name, text in (
                    ("output", done.stdout),
                    ("JSON", self.read("report.json")),
                    ("HTML", self.read("report.html")),
                    ("CSV", self.read("problems.csv")),
                    ("messages", done.stderr.encode()),
                ):
                    self.assertEqual(re.findall(rb".{0,40}SECRET", text), [], name)

    def test_fields_of_a_record_in_either_format(self):
        for source in HEADS:
            self.assert_no_secret(source, STAFF_FIELDS)

    def test_embedded_fields(self):
        for source in HEADS:
            self.assert_no_secret(
                source, [embedded(link, field) for link in ("452", "481") for field in STAFF_FIELDS]
            )

    def test_fields_that_an_earlier_conversion_kept(self):
        for source in HEADS:
            fields = STAFF_FIELDS + tuple(embedded("452", field) for field in STAFF_FIELDS)
            self.assert_no_secret(source, [kept_in_886(field) for field in fields])

    def test_what_is_public_stays(self):
        data = iso2709(
            "001 7",
            "200 1# $a T",
            r"996 #1 $d lP\n1 $f 1 $r staff note $3 EUR 77,77",
            "452 #0 $1 2001  $a Online $1 8564  $u http://e.example $k password $x staff note",
        )
        done = self.marcwalk(
            "convert",
            "--to",
            "unimarc",
            "--set",
            "audience=public",
            "--report",
            "report.json",
            stdin=data,
        )
        self.assertEqual(
            records(done.stdout)[0].fields("452", "996"),
            [r"996 #1 $d lP\n1 $f 1", "452 #0 $1 2001  $a Online $1 8564  $u http://e.example"],
        )
        self.assertEqual(self.report()["targets"]["unimarc"]["drop_reasons"], {"staff data": 4})

    def test_a_note_that_a_backslash_cuts_short_warns(self):
        data = iso2709(*HEADS["comarc"], r"996 #1 $d lP\n1<<see C:\list>> $f 1")
        options = ["--set", "library=1", "--set", "audience=public", "--strict"]
        done = self.marcwalk("convert", "--to", "items", *options, stdin=data, status=2)
        self.assertIn("a backslash in a staff note", done.stderr)


class StaffNotes(Case):
    """A staff note is put into each holdings value in turn."""

    @classmethod
    def setUpClass(cls):
        samples = [*dict.fromkeys(examples()), *probes(HOLDINGS)]
        cls.data = b"".join(
            encoded(altered(sample, *where, pattern, "SECRET"))
            for sample in samples
            for place, *where in values(sample)
            if place[:3] in HOLDINGS
            for pattern in ("{0}<<{1}>>", "<<{1}>>{0}")
        )

    def convert(self, target, *options):
        return self.marcwalk(
            "convert",
            "-q",
            "-f",
            "utf-8",
            "--from",
            "comarc",
            "--set",
            "library=50001",
            "--to",
            target,
            *options,
            stdin=self.data,
        ).stdout

    def test_a_public_run_has_none(self):
        for target in HOLDINGS_TARGETS + ("koha-marc21", "koha-unimarc"):
            with self.subTest(target=target):
                output = self.convert(target, "--set", "audience=public", "--report", "report.html")
                self.assertEqual(
                    re.findall(rb".{0,40}SECRET", output + self.read("report.html")), []
                )

    def test_a_staff_run_has_them_only_in_staff_places(self):
        for target in "marc21-holdings", "unimarc-holdings", "koha-marc21", "koha-unimarc":
            with self.subTest(target=target):
                codes = {
                    code
                    for record in records(self.convert(target))
                    for _, _, subfields in record.parsed
                    for code, value in subfields
                    if "SECRET" in value
                }
                self.assertEqual(codes - {"e"}, {"x"})  # $e is the supplier
        rows = csv.DictReader(io.StringIO(self.convert("items").decode()))
        columns = {column for row in rows for column, value in row.items() if "SECRET" in value}
        self.assertEqual(columns, {"staff_note", "supplier"})


if __name__ == "__main__":
    main()
