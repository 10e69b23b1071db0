"""marcwalk check on UNIMARC and MARC 21, and against what a conversion warns of."""

import unittest

from check import Checking, record
from harness import ROOT, SHARED, iso2709, main

LEADERS = {"marc21": "00000nam a2200000 i 4500", "marc21-holdings": "00000ny  a22000004n 4500",
           "unimarc": "00000nam0 2200000   450 ", "unimarc-holdings": "00000naaa 220000010 450 "}
SOUND = {
    "marc21": ["008 200131s2019    xv a          000 0 slv d", "245 10 $a Ptice"],
    "marc21-holdings": ["004 1", "008 2001314p    8   4001aaslv0200131", "852 8# $b READ"],
    "unimarc": ["100 ## $a 20200131d2019    m  y0slvy50      ba", "200 1# $a Ptice",
                "801 #0 $a SI $b 50001"],
    "unimarc-holdings": ["004 1", "100 ## $a 20200131slvy50      ba0", "170 ## $a aa        ",
                         "171 ## $a ab   x001", "252 21 $a 50001 $j 88", "801 #0 $a SI"],
}


def sound(kind, *fields, without="", leader=None):
    """The fields given take the place of the sound record's own with their tags."""
    taken = {field[:3] for field in fields} | {without}
    kept = [field for field in ["001 1", *SOUND[kind]] if field[:3] not in taken]
    return iso2709(*sorted([*kept, *fields], key=lambda field: field[:3]),
                   leader=leader or LEADERS[kind])


class Formats(Checking):
    def assert_each(self, kind, *cases):
        """A case is a code, a place and the faulty fields. All go through one run."""
        data = b"".join(sound(kind, f"001 {number}", *fields)
                        for number, (_, _, *fields) in enumerate(cases))
        listing = self.marcwalk("check", "--all", stdin=data, status=2).stdout.decode()
        self.assertEqual(len(listing.splitlines()), len(cases), listing)
        for line, (number, (code, place, *_)) in zip(listing.splitlines(), enumerate(cases)):
            self.assertIn(f"id {number}, field {place}: ", line)
            self.assertTrue(line.endswith(f"[{code}]"), line)

    def test_sound_records_and_local_data_have_no_findings(self):
        local = ["090 xy $Q x", "509 ## $a x $a y", "952 ab $= x", "CAT ## $a x"]
        for data in [
            *(sound(kind, *local) for kind in SOUND),
            sound("marc21", "020 ## $a 0306406152 (pbk.) :", "041 1# $a slveng $h scr",
                  "100 20 $a Kos-Orel, Ana $9 12", "245 10 $6 880-01 $a Ptice", "265 ## $a Kranj",
                  "650 #9 $a Ptice", "852 0# $b A", "880 10 $6 245-01/(N $a Птице",
                  "880 ## $6 500-00 $a Белешка"),
            sound("marc21-holdings", "853 20 $8 1 $a letnik", "863 40 $8 1.1 $a 1-9"),
            sound("unimarc", "200 1# $6 a01 $a Ptice $9 x", "200 1# $6 a01 $7 ca $a Птице",
                  "461 #1 $1 00112 $1 2001  $a Narava $v 3", "700 #| $a Kos"),
            iso2709("001 1", "008 " + SOUND["marc21"][0][4:], leader="00000dam a2200000 i 4500"),
        ]:
            with self.subTest(data=data):
                self.assertEqual(self.findings(data), [])

    def test_marc21(self):
        fixed = SOUND["marc21"][0]
        self.assert_each(
            "marc21",
            ("unknown-field", "248", "248 ## $a x"),
            ("unknown-field", "004", "004 7"),
            ("unknown-subfield", "245$z", "245 10 $a A $z x"),
            ("not-repeatable", "245", "245 10 $a A", "245 10 $a B"),
            ("not-repeatable", "245$b", "245 10 $a A $b x $b y"),
            ("not-repeatable", "110", "100 1# $a Kos", "110 2# $a Društvo"),
            ("bad-indicators", "245", "245 20 $a A"),
            ("bad-indicators", "490", "490 10 $a A"),
            ("mandatory", "245", "245 10 $b x"),
            ("mandatory", "650", "650 #7 $a Ptice"),
            ("bad-standard-number", "020$a", "020 ## $a 0306406153 (pbk.)"),
            ("bad-standard-number", "022$a", "022 ## $a 0317-8472"),
            ("unknown-code", "041$a", "041 0# $a slvqqq"),
            ("unknown-code", "008", fixed.replace("xv ", "qq ")),
            ("bad-value", "008", fixed[:-1]),
            ("bad-value", "008", fixed.replace("s2019", "x2019")),
            ("bad-value", "008", fixed.replace("000 0", "000 9")),
            ("bad-value", "005", "005 2020"),
            ("bad-value", "880", "880 10 $6 245-01 $a Птице"))

    def test_marc21_holdings(self):
        self.assert_each(
            "marc21-holdings",
            ("unknown-field", "650", "650 #0 $a Ptice"),
            ("not-repeatable", "852$h", "852 8# $h 1 $h 2"),
            ("bad-indicators", "866", "866 48 $a 1-9"),
            ("bad-value", "008", SOUND["marc21"][0]),
            ("bad-value", "863$8", "854 20 $8 1 $a letnik", "863 40 $8 1.1 $a 1-9"))

    def test_unimarc(self):
        self.assert_each(
            "unimarc",
            ("unknown-field", "474", "474 ## $a x"),
            ("unknown-subfield", "200$y", "200 1# $a A $y x"),
            ("not-repeatable", "200", "200 1# $a A", "200 1# $a B"),
            ("not-repeatable", "423$a", "423 #0 $1 700 1 $a Kos $a Vrabec"),
            ("bad-indicators", "200", "200 14 $a The birds"),
            ("bad-value", "110$a", "110 ## $a faz"),
            ("bad-value", "101$a", "101 0# $a SL"),
            ("bad-standard-number", "010$a", "010 ## $a 0-306-40615-3"))

    def test_unimarc_holdings(self):
        self.assert_each(
            "unimarc-holdings",
            ("not-repeatable", "252", "252 21 $a A", "252 21 $a B"),
            ("bad-value", "170$a", "170 ## $a qa        "),
            ("unknown-subfield", "530$q", "530 ## $a 1 $q x"))

    def test_mandatory_fields_and_the_leader(self):
        for kind, tag in [("marc21", "008"), ("marc21", "245"), ("marc21-holdings", "852"),
                          ("unimarc", "801"), ("unimarc-holdings", "170")]:
            [(code, _, message, _)] = self.findings(sound(kind, without=tag))
            self.assertEqual((code, tag in message), ("mandatory", True))
        for kind, leader in LEADERS.items():
            found = self.findings(sound(kind, leader=leader[:5] + "x" + leader[6:]))
            self.assertEqual([finding[0] for finding in found], ["unknown-code"], kind)

    def test_an_identifier_is_repeated_only_among_records_of_one_kind(self):
        self.write("a.mrc", b"".join(map(sound, SOUND)))
        self.write("b.mrc", record(1) + sound("marc21-holdings"))
        found = self.findings(b"", "a.mrc", "b.mrc")
        self.assertEqual([(f[0], f[2].split(" has ")[0]) for f in found], [
            ("repeated-id", "the description in a.mrc, record 3"),
            ("repeated-id", "the MARC 21 holdings record in a.mrc, record 2")])

    def test_a_profile_declares_a_field(self):
        self.write("site.map", 'map 1\nin check { known 248 590 NR "#" "1-3" { NR $a } }')
        data = sound("marc21", "248 #2 $a x", "590 #4 $a x")
        found = self.findings(data, "--profile", "site.map")
        self.assertEqual([f[1:3] for f in found],
                         [("590", 'the second indicator is "4", but in 590 it must be 1, 2 or 3')])

    def test_what_the_targets_write_has_no_findings(self):
        for target in SOUND:
            with self.subTest(target):
                written = self.marcwalk("convert", ROOT / "examples" / "catalogue.line", "--to",
                                        target, "--set", "library=50999").stdout
                self.assertEqual(self.findings(written), [])


class Trials(Checking):
    def test_what_convert_warns_of_is_found_once(self):
        data = record(1, "200 04 $a The birds", "105 ## $a 7", "996 #1 $f 1 $o 20190229")
        self.assertCountEqual([f[:2] for f in self.findings(data)], [
            ("bad-indicators", "200"), ("unknown-code", "105$a"), ("bad-date", "996$o")])
        self.assertEqual([f[0] for f in self.findings(data, "--set", "trial-targets=")],
                         ["bad-date"])

    def test_a_profile_for_comarc_alone_still_serves(self):
        self.write("site.map", """map 1
            tidy 996$d\\l | upper
            field 992 -> 590 { $a <- nosuch }""")
        done = self.marcwalk("check", "--profile", "site.map", stdin=record(1))
        self.assertIn("No record was tried on marc21,", done.stderr)

    @unittest.skipUnless(SHARED.is_dir(), "the reference material is not in ../shared")
    def test_real_records(self):
        for name in "comarc/holdings-examples.xml", "unimarc/iso5426/bnf-iso5426.mrc":
            path = SHARED / "records" / name
            self.marcwalk("convert", path, "--to", "marc21=a", "--to", "marc21-holdings=b",
                          "--set", "library=50001", "--report", "report.json", status=None)
            listing = self.marcwalk("check", path, "--all", status=2).stdout.decode()
            for group in self.report()["problems"]:
                if group["code"].startswith(("bad-", "unknown-")):
                    for example in group["examples"]:
                        field = example["field"] and f", field {example['field']}"
                        self.assertIn(f"id {example['id']}{field}", listing)


if __name__ == "__main__":
    main()
