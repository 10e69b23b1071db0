"""marcwalk check."""

import json

from harness import Case, iso2709, main

SOUND = {
    "001": "001 ## $a n $b a $c m $d 0 $7 ba",
    "100": "100 ## $c 2019 $h slv $l ba",
    "200": "200 0# $a Ptice",
}


def record(identifier, *fields, without=()):
    """A sound record, in which the fields given take the place of those with their tags."""
    taken = {field[:3] for field in fields} | set(without)
    kept = [field for tag, field in SOUND.items() if tag not in taken]
    return iso2709(f"000 ## $x {identifier}", *sorted([*kept, *fields], key=lambda f: f[:3]))


class Checking(Case):
    def findings(self, data, *options):
        done = self.marcwalk("check", "--report", "-", *options, stdin=data, status=None)
        found = [
            (group["code"], example["field"], example["message"], example["id"])
            for group in json.loads(done.stdout)["problems"]
            for example in group["examples"]
        ]
        self.assertEqual(done.returncode, 2 if found else 0, done.stderr)
        return found

    def assert_finds(self, code, place, *fields, without=()):
        with self.subTest(fields=fields, without=without):
            found = self.findings(record(1, *fields, without=without))
            self.assertEqual([finding[:2] for finding in found], [(code, place)])


class OneRecord(Checking):
    def test_sound_records_have_no_findings(self):
        data = b"".join(record(number, *fields) for number, fields in enumerate([
            ["010 ## $a 978-0-306-40615-7", "010 ## $a 0-8044-2957-X $z 1-2-3"],
            ["011 ## $e 0317-8471 $z 0317-8472", "410 #0 $x C500-1234", "421 #1 $x 2434-561X"],
            ["100 ## $b g $c 19?? $d 9999 $h scc $i b1 $l cb", "102 ## $a srb $b vj"],
            ["423 #0 $1 2000# $a A $1 700#1 $a B $1 2000# $a C $1 700#1 $a D"],
            ["481 #1 $1 2000# $a A $5 50001 $9 12", "993 ## $q anything $q again"],
            [r"996 #1 $d lXYZ\n1 $f 1 $2 anyone $3 ZZZ 1.215,50 $3 15% $u *5d,1m $9 1"],
            [r"997 01 $f 2 $j Let.\4 $k 1994 $m št.\1-2,4+pril $9 91#1 $9 92#pril"],
            ["998 #1 $b 50001 $g c9 $k 1990-1995 $g c2 $k 1997- $4 Fmk\\P40 $4 F50001\\P60"],
            ["001 ## $a c $b a $c s $d 0 $7 cb", "210 ## $a Kranj", "210 ## $a Celje"],
        ]))
        data += record(20, "001 ## $a d $b a $c m $d 0 $x -", without=["100"])
        self.assertEqual(self.findings(data), [])

    def test_structure(self):
        self.assert_finds("unknown-field", "474", "474 ## $a x")
        self.assert_finds("unknown-field", "CAT", "CAT ## $a x")
        self.assert_finds("unknown-subfield", "200$y", "200 0# $a Ptice $y x")
        self.assert_finds("unknown-subfield", r"996$d\z", r"996 #1 $d lP\z3")
        self.assert_finds("unknown-subfield", "423$y", "423 #0 $1 2000# $a A $y x")
        self.assert_finds("not-repeatable", "200", "200 0# $a A", "200 0# $a B")
        self.assert_finds("not-repeatable", "210", "210 ## $a A", "210 ## $a B")
        self.assert_finds("not-repeatable", "996$v", "996 #1 $v a $v c")
        self.assert_finds("not-repeatable", r"996$d\n", r"996 #1 $d n1\n2")
        self.assert_finds("bad-subfield-code", "300", "300 no subfields")

    def test_mandatory(self):
        self.assert_finds("mandatory", "", without=["200"])
        self.assert_finds("mandatory", "", without=["001"])
        self.assert_finds("mandatory", "", "100 ## $c 2019")
        self.assert_finds("mandatory", "001", "001 ## $a n $b a $d 0 $7 ba")
        self.assert_finds("mandatory", "001", "001 ## $a d $b a $c m $d 0 $7 ba")
        self.assert_finds("mandatory", "", "001 ## $a n $b a $c a $d 2 $7 ba")
        self.assert_finds("mandatory", "998", "998 #1 $c 1")
        self.assert_finds("mandatory", "998", "998 #1 $b 50001 $k 1990- $g c9")
        self.assert_finds("mandatory", "996", "996 #1 $9 12")

    def test_the_masks_demand_more_on_request(self):
        found = self.findings(record(1, "210 ## $a Kranj $c Potok"), "--set", "mandatory=masks")
        self.assertEqual([f[2].split()[3] for f in found], ["101$a", "210$d", "675$c"])

    def test_scripts_are_not_demanded_since_the_manuals_whole_records_lack_them(self):
        data = record(1, "001 ## $a n $b m $c m $d 0", "100 ## $c 2019 $h slv", "675 ## $c 59")
        self.assertEqual(self.findings(data), [])
        self.assertEqual([f[2] for f in self.findings(data, "--set", "mandatory=masks")], [
            "there is no 100$l (script of the title)", "001 has no $7 (script of cataloguing)"])

    def test_values(self):
        self.assert_finds("unknown-code", "001$b", "001 ## $a n $b q $c m $d 0 $7 ba")
        self.assert_finds("unknown-code", "996$q", "996 #1 $q 77")
        self.assert_finds("unknown-code", r"997$g\o", "997 01 $g ozz")
        self.assert_finds("bad-value", "100$c", "100 ## $c 19 $h slv $l ba")
        self.assert_finds("bad-value", "997", "997 51 $f 1")
        self.assert_finds("bad-date", "996$o", "996 #1 $o 20190229")
        self.assert_finds("bad-date", r"996$1\q", r"996 #1 $1 m7\q1999013")
        self.assert_finds("bad-price", "996$3", "996 #1 $3 much")
        self.assert_finds("bad-numbering", "997$m", r"997 01 $k 1994 $m št.\1-4+3")
        self.assert_finds("stray-loan-number", "997$9", r"997 01 $f 1 $m št.\1-2,4 $9 91#3")

    def test_standard_numbers(self):
        for number in "0-306-40615-3", "978-0-306-40615-8", "977-0-306-40615-8", "0-306-4061", "X":
            self.assert_finds("bad-standard-number", "010$a", f"010 ## $a {number}")
        self.assert_finds("bad-standard-number", "011$e", "011 ## $e 0317-8472")
        self.assert_finds("bad-standard-number", "225$x", "225 1# $a Zbirka $x 0317-847")

    def test_a_classification_record_is_not_passed_as_sound(self):
        data = iso2709("001 7", "008 x", "153 ## $a 598", leader="00000nw  a2200000n  4500")
        found = self.findings(data)
        self.assertEqual([finding[0] for finding in found], ["wrong-format"])


class AcrossRecords(Checking):
    def test_a_clash_names_both_records(self):
        data = record("A", "996 #1 $f 500") + record("B", "996 #1 $f 501 $9 600", "996 #1 $f 501")
        data += record("C", r"997 01 $f 600 $m št.\1-2 $9 500#2")
        self.assertEqual(self.findings(data), [
            ("duplicate-number", "996$f",
             "the inventory number 501 is already the inventory number in 996$f of this record",
             "B"),
            ("duplicate-number", "997$f",
             "the inventory number 600 is already the loan number in 996$9 of record 2, id B", "C"),
            ("duplicate-number", "997$9",
             "the loan number 500 is already the inventory number in 996$f of record 1, id A", "C"),
        ])

    def test_a_clash_between_files_names_the_other_file(self):
        self.write("a.mrc", record("A", "996 #1 $f 500"))
        self.write("b.mrc", record("B", "996 #1 $f 500"))
        listing = self.marcwalk("check", "a.mrc", "b.mrc", status=2).stdout.decode()
        self.assertRegex(listing, "b.mrc, record 1 .* id B.* of a.mrc, record 1, id A")

    def test_sets(self):
        def units(leader, *parts):
            return [f"996 #1 $c #{leader}#1#{part}##" for part in parts]

        data = record("whole", *units(10, "1/3", "3/3")) + record("rest", *units(10, "2/3"))
        data += record("gaps", *units(20, "1/7", "3/7", "4/7"))
        data += record("twice", *units(30, "1/2", "2/2", "2/2"))
        data += record("totals", *units(40, "1/2", "2/3"))
        self.assertEqual([(f[3], f[2].split(" but ")[1]) for f in self.findings(data)], [
            ("gaps", "lacks unit 2, 5-7"),
            ("twice", "has unit 2 twice"),
            ("totals", "has a unit that says there are 3"),
        ])

    def test_jobs_change_nothing_and_all_lists_everything(self):
        self.write("in.mrc", b"".join(
            record(n, f"996 #1 $f {n % 4000} $o 2019{n % 997:04}") for n in range(6000)))
        runs = [
            (self.marcwalk("check", "in.mrc", "--all", "-j", jobs, "--report", "report.json",
                           status=2).stdout, self.report())
            for jobs in (1, 4)
        ]
        self.assertEqual(runs[0], runs[1])
        self.assertEqual(runs[0][0].count(b"[duplicate-number]\n"), 2000)
        listing = self.marcwalk("check", "in.mrc", status=2).stdout.decode()
        self.assertIn("duplicate-number: 2,000 findings", listing)
        self.assertIn("and 1,990 more", listing)


class Running(Checking):
    def test_a_profile_changes_the_checks_and_still_converts(self):
        self.write("site.map", """map 1
            skip when 001$a = "d" because "deleted"
            amend codes copy-status { 15 -> "on display" }
            amend record { column funder <- $4 }
            in check {
                known 995 R { NR $a;  R $b }
                rule check-standard-numbers { }
                warn mandatory "no location" about 996 997 where not $d\\l
            }""")
        data = record(1, "010 ## $a 1", "995 ## $a x $b y $b z", "996 #1 $f 1 $q 15")
        data += record(2, "001 ## $a d", "996 #1 $f 1")
        self.assertEqual(self.findings(data, "--profile", "site.map"),
                         [("mandatory", "996", "no location", "1")])
        self.marcwalk("convert", "--profile", "site.map", "--to", "items", stdin=data)

    def test_what_cannot_run_exits_with_1_and_writes_nothing(self):
        self.write("in.json", record(1))
        self.marcwalk("check", "absent.mrc", "--report", "report.json", status=1)
        self.marcwalk("check", "in.json", "--report", "in.json", status=1)
        self.marcwalk("check", "in.json", "--set", "mandatory=some", status=1)
        self.assertEqual([path.name for path in self.folder.iterdir()], ["in.json"])
        self.assertEqual(self.read("in.json"), record(1))

    def test_a_record_that_cannot_be_read_is_a_finding(self):
        found = self.findings(record(1) + record(2)[:40])
        self.assertEqual([finding[0] for finding in found], ["truncated"])


if __name__ == "__main__":
    main()
