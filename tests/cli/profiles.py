"""What docs/profiles.md says of profiles and their CSV files, and the worked example."""

import csv
import io
import itertools
import unicodedata

from harness import ROOT, Case, iso2709, main, records

EXPORT = iso2709(
    "000 ## $x 1", "001 ## $a n $b a $c m $d 0 $7 ba", "100 ## $c 2019 $h slv $l ba",
    "200 0# $a Ptice", "675 ## $a 598 $c 598", "992 ## $b lokalno", "993 ## $a staro",
    r"996 #1 $d lČ\ipr\n1 $f 1 $4 Občina", r"996 #1 $d lp\n2 $f 2", "998 #1 $b 50001",
) + iso2709("000 ## $x 2", "001 ## $a d $b a $c m $d 0", "200 0# $a Ribe")


class Profiling(Case):
    def convert(self, profile, target, *options, status=0):
        self.write("site.map", f"map 1\n{profile}\n")
        return self.marcwalk("convert", "--profile", "site.map", "--to", f"{target}=out", *options,
                             "--report", "report.json", stdin=EXPORT, status=status)

    def first(self, profile, target, *options):
        self.convert(profile, target, *options)
        return records(self.read("out"))[0]

    def column(self, profile, name, *options):
        self.convert(profile, "items", *options)
        return [row[name] for row in csv.DictReader(io.StringIO(self.read("out").decode()))]

    def assert_fault(self, profile, pattern):
        with self.subTest(profile=profile, pattern=pattern):
            self.assertRegex(self.convert(profile, "items", status=1).stderr, pattern)
            self.assertFalse((self.folder / "out").exists())


class Rules(Profiling):
    def test_in_reaches_the_table_that_a_target_has_for_another_format(self):
        unimarc = iso2709("001 7", "200 1# $a Ribe")
        command = "convert", "--profile", "site.map", "--to", "unimarc"
        self.write("site.map", 'map 1\nin unimarc { write 399 { $a <- "naše" } }\n')
        self.assertIn("399 ## $a naše",
                      records(self.marcwalk(*command, stdin=unimarc).stdout)[0].fields())

        self.write("site.map", "map 1\nin unimarc { write 399 { $a <- entry-date } }\n")
        self.marcwalk(*command, stdin=EXPORT)
        self.assertRegex(self.marcwalk(*command, stdin=unimarc, status=2).stderr,
                         'with this profile: site.map:2:.*"entry-date" is unknown')

    def test_the_command_line_beats_the_later_profile_which_beats_the_earlier(self):
        self.write("later.map", 'map 1\nset library = "2"')
        for options, library in ([], "1"), (["--profile", "later.map"], "2"), (
                ["--set", "library=3", "--profile", "later.map"], "3"):
            self.assertEqual(self.column('set library = "1"', "library", *options), [library] * 2)

    def test_names_are_replaced_or_amended(self):
        profile = 'codes location-code { Č -> "READ";  else -> warn same }'
        self.assertEqual(self.column(profile, "location"), ["READ", "p"])
        self.assertIn("unknown-code", [group["code"] for group in self.report()["problems"]])
        profile = 'amend codes item-type { book -> "B" }'
        self.assertEqual(self.column(profile, "item_type"), ["B", "B"])
        self.assertEqual(self.column('define copy-item-type = "X{$f}"', "item_type"), ["X1", "X2"])

    def test_skip_drop_and_tidy(self):
        profile = 'skip when 001$a = "d" because "deleted"\ndrop 993, 675$c because "old"'
        self.assertEqual(self.first(profile, "unimarc").fields("993"), [])
        self.assertEqual(self.report()["records"]["skipped"], 1)
        self.assertEqual(self.report()["targets"]["unimarc"]["drop_reasons"]["old"], 2)
        self.assertEqual(self.column(r"tidy 996$d\l | upper", "location"), ["Č", "P"])

    def test_warn_and_reject_speak_of_the_source(self):
        self.convert('reject bad-value "no" when 001$a = "d"', "marc21", status=2)
        self.assertEqual(self.report()["records"]["rejected"], 1)

    def test_a_condition_may_start_the_next_line(self):
        self.convert('reject bad-value "no"\n  when 001$a = "d"', "unimarc", status=2)
        self.assertEqual(self.report()["records"]["rejected"], 1)
        self.convert('skip // the deleted\n  when 001$a = "d"\n  because "gone"', "unimarc")
        self.assertEqual(self.report()["records"]["skipped"], 1)
        for profile, count in [
            ('warn bad-price "{id}"\n  when 993 or "{996$z}"', 1),
            ('when 200 { warn bad-price "x"\n  when 993 }', 1),
            ('warn bad-price "x"\nwhen 993\n  and 992 { drop 993 because "old" }', 2),
        ]:
            self.convert(profile, "unimarc")
            counts = {group["code"]: group["count"] for group in self.report()["problems"]}
            self.assertEqual(counts["bad-price"], count, profile)

    def test_a_field_that_is_only_copied_is_changed_by_replacing_its_rule(self):
        self.write("site.map", 'map 1\nreplace field 987 -> same { rest;  $z <- "x" }')
        source = iso2709("001 7", "200 1# $a Ptice", "987 ## $a y")
        done = self.marcwalk("convert", "--profile=site.map", "--from=unimarc", "--to=unimarc",
                             stdin=source)
        self.assertEqual(records(done.stdout)[0].fields("987"), ["987 ## $a y $z x"])

    def test_fields_are_added_and_replaced(self):
        profile = """write 090 ## { $a <- "x{id}" }
            field 992 -> 590 ## { $a <- $b }
            replace field 675 -> 084 ## { $a <- $a }"""
        self.assertEqual(self.first(profile, "marc21").fields("080", "084", "090", "590"),
                         ["084 ## $a 598", "090 ## $a x1", "590 ## $a lokalno"])

    def test_one_rule_is_changed(self):
        holding = self.first(r"""in marc21-holdings {
            amend 852 { replace $c <- $d\i | distinct | upper;  $z <- "Ask" }
            amend record { write 590 ## { $a <- "Moved" } }
            replace LDR/17 <- "3"
        }""", "marc21-holdings")
        self.assertEqual(holding.values("852", "c") + holding.values("852", "z"), ["PR", "Ask"])
        self.assertEqual([holding.values("590", "a"), holding.leader[17]], [["Moved"], "3"])

    def test_columns(self):
        profile = 'replace column barcode <- "B{$f}"\namend record { column fund <- $4 }'
        self.assertEqual(self.column(profile, "barcode"), ["B1", "B2"])
        self.assertEqual(self.column(profile, "fund"), ["Občina", ""])
        self.marcwalk("tables", "check", "site.map")

    def test_in_limits_rules_and_reaches_a_first_step(self):
        profile = 'in unimarc { write 300 ## { $a <- "A" } }\nin isbd { drop 200 because "x" }'
        converted = self.first(profile, "marc21")
        self.assertRegex(converted.values("500", "a")[0], r"^A\.?$")
        self.assertEqual(len(converted.fields("245")), 1)

    def test_faults(self):
        for profile, pattern in [
            ('set libary = "1"', r'site.map:2:1: .*did you mean "library"'),
            ("set library = 50001", r"site.map:2:15: .*double quotes"),
            ("set library = '1'", r"site.map:2:15: .*double quotes"),
            ("set library = \u201c1\u201d", r"site.map:2:15: .*double quotes"),
            ('set audience = "everyone"', "site.map:2:1: .*staff or public"),
            ("codes location-codes { else -> same }", r'site.map:2:1: .*"location-code"'),
            ('codes location-code { P -> "X" }', "site.map:2:32: .*else -> "),
            ("codes location-code { P -> PER; else -> same }", "site.map:2:28: .*double quotes"),
            ('codes location-code { P = "X"; else -> same }', 'site.map:2:25: .*"->"'),
            ('codes location-code { P -> "X"; P -> "Y"; else -> same }', ":2:33: .*already"),
            ("drop 993", "site.map:2:9: .*because"),
            ('skip when 001$a = d because "x"', "site.map:2:19: .*double quotes"),
            ("in marc12 { }", 'site.map:2:4: .*"marc21"'),
            ("# locations", "site.map:2:1: .*//"),
            ("feild 992 -> 590", 'site.map:2:1: .*"field"'),
            ("replace column barcod <- $f", "site.map:2:1: .*nothing to replace"),
            ('amend 987 { $z <- "x" }', "site.map:2:13: no rule writes a field 987"),
            ("in items {", r'site.map:\d:\d+: .*("}"|brace)'),
        ]:
            self.assert_fault(profile, pattern)


class CodeFiles(Profiling):
    def profile(self, content, clauses=""):
        self.write("codes.csv", content)
        return f'codes location-code from "codes.csv" {clauses} {{ else -> warn same }}'

    def test_as_spreadsheets_save_them(self):
        plain = "Č,READ\np,PER\n"
        for content, clauses in [
            (plain, ""),
            ("\ufeffČ;READ\r\n;\r\n\r\np;PER", ""),
            ("Č\tREAD\t\rp\tPER\t\r", ""),
            ('sep=|\n"Č"|"READ"\n ="p" | PER\u00a0\n', ""),
            (plain.encode("utf-16"), ""),
            (plain.encode("utf-16-be"), ""),
            (plain.encode("cp1250"), 'charset "windows-1250"'),
            (plain.encode("cp852"), 'without header charset "cp852"'),
            ("Locations\nOld code;Koha;Remark\nČ;READ;a, b\np;PER;\np;PER;again\n", ""),
            ("X,Y\n" + plain, "with header"),
        ]:
            with self.subTest(content=content):
                self.assertEqual(self.column(self.profile(content, clauses), "location"),
                                 ["READ", "PER"])

    def test_codes_match_in_either_normal_form(self):
        codes = ["Č", "ЙЌ", "ệ", "Ж"]
        for listed, recorded in itertools.product(["NFC", "NFD"], repeat=2):
            source = iso2709("000 ## $x 1", "001 ## $a n $b a $c m $d 0", *(
                f"996 #1 $d l{unicodedata.normalize(recorded, code)} $f {n}"
                for n, code in enumerate(codes)))
            rows = [(unicodedata.normalize(listed, code), f"L{n}") for n, code in enumerate(codes)]
            for profile in [
                self.profile("".join(f"{code},{value}\n" for code, value in rows)),
                "amend codes location-code {" + ";".join(f'{c} -> "{v}"' for c, v in rows) + "}",
            ]:
                self.write("site.map", f"map 1\n{profile}")
                done = self.marcwalk("convert", "--profile=site.map", "--to=items", stdin=source)
                items = csv.DictReader(io.StringIO(done.stdout.decode()))
                found = [item["location"] for item in items]
                self.assertEqual(found, [value for _, value in rows], (listed, recorded, profile))

    def test_a_code_as_spelled_beats_its_other_form(self):
        self.assertEqual(self.column(self.profile("C\u030c,A\nČ,B\n"), "location"), ["B", "p"])
        profile = 'amend codes location-code from "codes.csv" { "C\\u030c" -> "X" }'
        self.assertEqual(self.column(profile, "location"), ["X", "p"])

    def test_quotes_and_braces_are_text(self):
        profile = self.profile('Č,"a ""b"", {it}"\np,c;d\n')
        self.assertEqual(self.column(profile, "location"), ['a "b", {it}', "c;d"])

    def test_amending_and_overruling(self):
        self.write("codes.csv", "Č,READ\np,PER\n")
        profile = 'amend codes location-code from "codes.csv"'
        self.assertEqual(self.column(profile, "location"), ["READ", "PER"])
        self.assertEqual(self.column(profile + ' { p -> "X" }', "location"), ["READ", "X"])

    def test_faults(self):
        for content, clauses, pattern in [
            ("P,X\nČ,READ\n".encode("cp1250"), "", r'codes.csv:2:1: .*charset ".* site.map:2'),
            (b"P,X\n\x81,Y\n", 'charset "windows-1250"', "codes.csv:2:1: .*no character"),
            ("P,X\n", 'charset "windos-1250"', "site.map:2:46: .*windows-1250"),
            ("Zbirka,Koha\nP,X\n", "", 'codes.csv:1:1: .*"with header" or "without header"'),
            ("P,X\nS\n", "", "codes.csv:2:2: .*one column"),
            ("P,X\nS,\n", "", "codes.csv:2:3: .*fill in the second column"),
            ("P,X\n,Y\n", "", "codes.csv:2:1: .*no code"),
            ("P,X\nS,a,b\n", "", "codes.csv:2:5: .*third column"),
            ("P,X\nP,Y\n", "", "codes.csv:2:1: .*on line 1"),
            ('P,X\nS,"Y\n', "", "codes.csv:2:3: .*never closed"),
            ('P,"X\nY"\n', "", "codes.csv:1:3: .*line break"),
            ("P;X,Y\n", "", "codes.csv:1:1: .*sep="),
            ("", "", "site.map:2:26: .*no codes"),
            (b"PK\3\4\0\0", "", "site.map:2:26: .*workbook"),
            ("P,X\n", "header", 'site.map:2:38: .*"with header"'),
        ]:
            self.assert_fault(self.profile(content, clauses), pattern)
        self.assert_fault('codes location-code from "codes.csv"', "site.map:2:37: .*else")
        self.assert_fault('amend codes location-code from "no.csv"', "site.map:2:32: .*no file")

    def test_the_file_is_no_output(self):
        self.convert(self.profile("P,X\n"), "items", "--to", "items=codes.csv", status=1)
        self.assertEqual(self.read("codes.csv"), b"P,X\n")


class WorkedExample(Case):
    def test_it_does_what_it_says(self):
        folder = ROOT / "examples" / "profile"
        site = [folder / "export.line", "--profile", folder / "site.map"]
        self.assertRegex(self.marcwalk("tables", "test", site[2]).stdout, b"[3-9] passed, 0 failed")
        self.marcwalk("check", *site)
        done = self.marcwalk("convert", *site, "--to", "koha-marc21=koha.mrc", "--strict")
        self.assertIn("1 skipped", done.stderr)
        book, disc = records(self.read("koha.mrc"))
        self.assertEqual(book.values("590", "a"), ["Local collection: domoznanstvo"])
        self.assertEqual(book.values("952", "c"), ["READING", "ADULT"])
        self.assertEqual([disc.values("952", "a"), disc.values("952", "y")], [["MAIN"], ["AUDIO"]])


if __name__ == "__main__":
    main()
