"""marcwalk survey, and the profile that it drafts."""

import csv
import io
import json

from harness import Case, iso2709, main


def record(identifier, *fields, kind="$b a $c m"):
    return iso2709(f"000 ## $x {identifier}", f"001 ## $a n {kind} $d 0", "200 0# $a Kos", *fields)


EXPORT = (
    record(1, r"996 #1 $d lČ\ipr\n1 $f 1 $q 9 $2 mk $3 EUR 5,00",
           r"996 #1 $d lČ\n2 $f 2 $e EP\D20200101 $g oji $3 SIT 900")
    + record(2, r"997 01 $d lP $f 3 $k 1994 $m št.\1-2 $3 EUR 7", "998 #1 $b 50001 $2 dzs",
             kind="$b a $c s")
    + record(3)
)
AWKWARD = ['a"b', "{it}", "}", "x\\", "else", "same", "->", "//", "#", "a\tb", "a\nb", "\x01",
           "\x7f\x9b", "a\u00a0b", "\u202e", "\U0001f4da", "\\u0041", "if", "a;b"]


class Surveying(Case):
    def survey(self, data, *options):
        return json.loads(self.marcwalk("survey", "--json", *options, stdin=data).stdout)


class Counts(Surveying):
    def test_json(self):
        survey = self.survey(EXPORT)
        self.assertEqual(survey["inputs"],
                         [{"file": "standard input", "carrier": "marc", "charset": "utf-8"}])
        self.assertEqual(survey["records"], {"read": 3, "rejected": 0})
        comarc = survey["formats"]["comarc"]
        for place, count, records in ("200", 3, 3), ("996$d", 2, 1), (r"996$d\i", 1, 1):
            self.assertEqual(comarc["fields"][place], {"count": count, "records": records})
        self.assertEqual(comarc["values"]["locations"], {
            "places": [r"996$d\l", r"996$e\E", r"997$d\l"], "code_list": "location-code",
            "unlisted": 0, "counts": {"Č": 2, "P": 2}})
        for name, counts in {
            "kinds": {"monograph, text": 2, "serial, text": 1}, "libraries": {"50001": 1},
            "shelves": {"pr": 1}, "statuses": {"9": 1}, "currencies": {"EUR": 2, "SIT": 1},
            "suppliers": {"mk": 1, "dzs": 1}, "materials": {"book": 1, "sound": 1, "serial": 1},
        }.items():
            self.assertEqual(comarc["values"][name]["counts"], counts)

    def test_text_is_safe_for_a_terminal(self):
        data = EXPORT + record(4, "996 #1 $2 a\x9b2J")
        text = self.marcwalk("survey", stdin=data).stdout.decode()
        self.assertRegex(text, r"Currencies .*\n +2  EUR\n +1  SIT\n")
        self.assertRegex(text, r"\n +996\$d\\l +2 +1 +25%\n")
        self.assertIn(r"a\u009B2J", text)

    def test_formats_are_counted_apart(self):
        unimarc = iso2709("001 u1", "100 ## $a 20200101d2019    u  y0frey50      ba",
                          "200 1# $a Oiseaux", "995 ## $b BU $e MAG")
        marc21 = iso2709("001 m1", "008 200101s2019    xx " + " " * 17 + "eng d",
                         "245 10 $a Birds", "852 ## $b REF", leader="00000cas a2200000 a 4500")
        formats = self.survey(unimarc + marc21 + EXPORT)["formats"]
        self.assertEqual({name: part["records"] for name, part in formats.items()},
                         {"comarc": 3, "unimarc": 1, "marc21": 1})
        self.assertEqual(formats["unimarc"]["values"]["locations"]["counts"], {"MAG": 1})
        self.assertEqual(formats["marc21"]["values"]["kinds"]["counts"], {"serial, text": 1})
        self.assertEqual(formats["marc21"]["values"]["languages"]["counts"], {"eng": 1})

    def test_a_full_list_adds_up_and_is_the_same_for_any_jobs(self):
        data = b"".join(record(n, f"996 #1 $2 s{n}") for n in range(10500))
        survey = self.survey(data, "-j", 1)
        self.assertEqual(survey, self.survey(data, "-j", 4))
        suppliers = survey["formats"]["comarc"]["values"]["suppliers"]
        self.assertEqual((len(suppliers["counts"]), suppliers["unlisted"]), (10000, 500))

    def test_an_unreadable_record_gives_status_2(self):
        done = self.marcwalk("survey", "--json", stdin=EXPORT + record(4)[:40], status=2)
        self.assertEqual(json.loads(done.stdout)["records"], {"read": 4, "rejected": 1})


class Draft(Surveying):
    def draft(self, data):
        self.write("in.mrc", data)
        self.marcwalk("survey", "in.mrc", "--write-profile", "site.map")
        self.marcwalk("tables", "check", "site.map")
        return self.read("site.map").decode()

    def test_unedited_it_changes_nothing(self):
        self.draft(EXPORT + b"".join(
            record(n, f"996 #1 $f 9{n} $2 {code} $q {code}") for n, code in enumerate(AWKWARD)))
        listed = self.marcwalk("tables", "list").stdout.decode().splitlines()
        targets = [f"--to={line.split()[0]}={n}.out" for n, line in enumerate(listed)]
        self.assertGreater(len(targets), 5)
        runs = []
        for profile in [], ["--profile", "site.map"]:
            self.marcwalk("convert", "in.mrc", *targets, *profile, "--set", "library=50001",
                          "--report", "report.json")
            runs.append([self.report(), *(self.read(f"{n}.out") for n in range(len(targets)))])
        named = [[file["path"] for file in run[0]["run"].pop("profiles")] for run in runs]
        self.assertEqual(named, [[], ["site.map"]])
        self.assertEqual(runs[0], runs[1])

    def test_awkward_codes_survive(self):
        draft = self.draft(b"".join(
            record(n, f"996 #1 $f {n} $2 {code}") for n, code in enumerate(AWKWARD)))
        self.assertTrue(draft.replace("\n", "").isprintable())
        self.write("site.map", draft.replace("-> same ", '-> "FOUND" '))
        done = self.marcwalk("convert", "in.mrc", "--profile", "site.map", "--to", "items")
        rows = csv.DictReader(io.StringIO(done.stdout.decode("utf-8-sig"), newline=""))
        self.assertEqual([row["supplier"] for row in rows], ["FOUND"] * len(AWKWARD))

    def test_exports_without_codes_give_a_sound_draft(self):
        for data in b"", iso2709("001 m1", "245 10 $a Birds", leader="00000nam a2200000 a 4500"):
            self.assertIn("map 1\n", self.draft(data))

    def test_neither_work_nor_an_input_is_replaced(self):
        edited = self.draft(EXPORT).replace("-> same", '-> "X"', 1)
        self.write("site.map", edited)
        done = self.marcwalk("survey", "in.mrc", "--write-profile", "site.map", status=1)
        self.assertIn("no unedited draft", done.stderr)
        self.marcwalk("survey", "in.mrc", "--write-profile", "in.mrc", status=1)
        self.assertEqual((self.read("site.map").decode(), self.read("in.mrc")), (edited, EXPORT))

    def test_on_standard_output_it_stands_alone(self):
        done = self.marcwalk("survey", "--write-profile", "-", stdin=EXPORT)
        self.assertEqual(done.stdout.decode(), self.draft(EXPORT))


if __name__ == "__main__":
    main()
