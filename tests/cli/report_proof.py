"""What the report shows of changed, emptied and shared values, its key run, and --explain."""

import gzip
import hashlib
import re

from harness import ROOT, Case, iso2709, main

CATALOGUE = ROOT / "examples" / "catalogue.line"
SITE = ("--set", "library=50001")
BOOKS = b"".join(
    iso2709(f"000 ## $x {n}", "001 ## $a n $b a $c m", "100 ## $c 1999", "101 0# $a slv",
            f"200 1# $a {title}", f"210 ## $d {date}", f"996 ## $d lP\\u821\\aVRH $f {n} $r secret")
    for n, (title, date) in enumerate((("Sol <in> voda", "c1999"), ("Med", "1999"),
                                       ("Vojna in mir", "2004")), 1))


def sha256(content):
    return hashlib.sha256(content).hexdigest()


class Proof(Case):
    def convert(self, rules, *options, stdin=BOOKS):
        self.write("p.map", f"map 1\n{rules}\n")
        self.done = self.marcwalk("convert", *SITE, "--profile", "p.map", "--report", "report.json",
                                  "--report", "report.html", *options, stdin=stdin)
        return self.report()

    def emptied(self, report):
        return [example["message"] for problem in report["problems"]
                if problem["code"] == "tidy-emptied" for example in problem["examples"]]

    def test_changed_is_a_count_beside_the_fates(self):
        for name, options in ("marc21", ["--to", "marc21"]), ("mended", []):
            target = self.convert('tidy 200$a | (it | before " " or it)', *options)["targets"][name]
            self.assertEqual(target["fields"]["200$a"], {
                "read": 3, "mapped": 3, "kept": 0, "dropped": 0, "unmapped": 0, "changed": 2})
            self.assertEqual(target["values"]["changed"], 2)
            self.assertIn("<del>Sol &lt;in&gt; voda</del> → <ins>Sol</ins>",
                          self.read("report.html").decode())
            self.assertRegex(self.done.stderr, r"unmapped +changed")

    def test_an_element_is_counted_although_its_field_is_dropped_later(self):
        report = self.convert('tidy 996$d\\u | "SLO"', "--to", "koha-marc21")
        self.assertEqual(report["targets"]["koha-marc21"]["fields"]["996$d\\u"]["changed"], 3)

    def test_a_public_page_has_no_samples_of_changes(self):
        self.convert('tidy 200$a | (it | before " " or it)', "--to", "marc21", "--set",
                     "audience=public")
        self.assertNotIn(b"voda", self.read("report.html"))

    def test_samples_do_not_depend_on_threads(self):
        pages = set()
        for jobs in 1, 4:
            self.convert("tidy 200$a | upper", "-j", jobs, stdin=CATALOGUE.read_bytes() * 200)
            pages.add(self.read("report.html"))
        self.assertEqual(len(pages), 1)

    def test_a_tidy_that_empties_values_warns_once_and_rejects_nothing(self):
        rule = 'tidy 210$d | like "c[0-9]*" | after "c" | "cop. {it}"'
        for options in [], ["--to", "marc21=a.mrc", "--to", "unimarc=b.mrc"], ["--strict"]:
            report = self.convert("\n" + rule, *options)
            self.assertEqual(self.emptied(report), ["p.map:3: this tidy emptied 2 values"])
            self.assertEqual(report["records"]["converted"], 3)
            self.assertNotIn(b"is accounted for", self.read("report.html"))

    def test_a_tidy_with_a_reason_or_a_way_out_does_not(self):
        for rule in ('tidy 210$d | like "c*" because "only copyright dates"',
                     'tidy 210$d | (it | after "c" | "cop. {it}" or it)'):
            self.assertEqual(self.emptied(self.convert(rule, "--to", "marc21")), [])

    def test_what_another_target_took_is_set_apart(self):
        alone = self.convert("", "--to", "marc21")["targets"]["marc21"]
        self.assertEqual(alone["taken_elsewhere"], 0)
        self.assertNotIn("other targets", str(alone["drop_reasons"]))
        self.assertNotIn("elsewhere", self.done.stderr)
        both = self.convert('in marc21-holdings { drop 996$r because "x" }', "--to", "marc21",
                            "--to", "marc21-holdings=h.mrc")["targets"]["marc21"]
        self.assertEqual(both["values"], alone["values"])
        self.assertEqual(both["taken_elsewhere"], 3 * 4)
        heading, row = (re.search(rf"^  {start} .*", self.done.stderr, re.M)[0].split()
                        for start in ("target", "marc21"))
        figures = dict(zip(heading, row))
        self.assertEqual((int(figures["elsewhere"]), int(figures["dropped"])),
                         (12, both["values"]["dropped"] - 12))
        self.assertIn(b"and 12 that another target took", self.read("report.html"))

    def test_run_names_the_very_files(self):
        self.write("in.mrc.gz", gzip.compress(BOOKS))
        self.write("ids.txt", "1\n2\n")
        self.write("c.csv", "code,new\nP,STACKS\n")
        run = self.convert('codes location-code from "c.csv" with header { else -> same }',
                           "in.mrc.gz", "-", "--ids", "ids.txt", "--to", "marc21-holdings=h.xml.gz",
                           "--to", "items", "--rejects", "bad.mrc", "--problems", "p.csv")["run"]

        def files(*names):
            return [{"path": name, "sha256": sha256(self.read(name))} for name in names]

        self.assertIn(run["version"].encode(), self.marcwalk("--version").stdout)
        self.assertEqual((run["parameters"]["library"], run["parameters"]["audience"]),
                         ("50001", "staff"))
        self.assertEqual(run["inputs"], files("in.mrc.gz")
                         + [{"path": "standard input", "sha256": sha256(BOOKS)}])
        self.assertEqual(run["profiles"], files("p.map"))
        self.assertCountEqual(run["other_files"], files("c.csv", "ids.txt"))
        self.assertCountEqual(run["outputs"], files("h.xml.gz", "bad.mrc", "p.csv")
                              + [{"path": "standard output", "sha256": sha256(self.done.stdout)}])

    def test_a_digest_is_of_the_whole_file(self):
        self.write("in.mrc", BOOKS * 3000)
        self.write("b.map", "\ufeffmap 1\n")
        run = self.convert("", "in.mrc", "--limit", 1, "--profile", "b.map")["run"]
        self.assertEqual(run["inputs"][0]["sha256"], sha256(BOOKS * 3000))
        self.assertEqual(run["profiles"][1]["sha256"], sha256(self.read("b.map")))

    def test_from_warns_once_of_records_that_are_plainly_in_another_format(self):
        marc21 = iso2709("001 1", "245 00 $a Salt")
        report = self.convert("", "--from", "unimarc", "--to", "unimarc", stdin=marc21 * 2)
        self.assertIn(("other-format", 1), [(p["code"], p["count"]) for p in report["problems"]])
        self.assertIn("looks like MARC 21 but is taken for UNIMARC", self.done.stderr)
        self.convert("", "--from", "unimarc", "--to", "unimarc")
        self.assertNotIn("other-format", self.done.stderr)

    def test_explain_shows_tidied_elements_and_what_a_table_supplies(self):
        self.write("p.map", 'map 1\ntidy 996$d\\u | "SLO"\nwrite 590 { $a <- "Moved" }\n')
        text = self.marcwalk("convert", *SITE, "--profile", "p.map", "--to", "koha-marc21",
                             "--explain", 1, stdin=BOOKS).stdout.decode()
        self.assertRegex(text, r'996\$d\\u +mapped +"821", tidied to "SLO"  \(p.map:2\)')
        supplied = text[text.index("Supplied by the table"):text.index("Result, record 1")]
        self.assertIn('-> 590$a "Moved"  (p.map:3)', supplied)
        self.assertIn("-> 952$7 ", supplied)
        self.assertNotIn("Sol", supplied)


if __name__ == "__main__":
    main()
