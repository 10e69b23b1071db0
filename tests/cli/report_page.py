"""The HTML report: what it says, what it keeps back, and its size."""

import html
import json
import re

from catalogue import lines, unreadable
from harness import Case, main

TARGETS = ["--to=unimarc=bib.xml", "--to=marc21-holdings=holdings.xml", "--to=items=items.csv",
           "--set=library=50001"]


def text_of(page):
    body = page[page.index("<body>"):]
    return re.sub(r"\s+", " ", html.unescape(re.sub(r"<[^>]*>", " ", body)))


def as_json(number, *fields):
    """A record from (tag, {code: value}) pairs, in the carrier that holds any text."""
    fields = [("000", {"x": str(number)}), ("001", dict(a="n", b="a", c="m", d="0")), *fields]
    return json.dumps({"leader": "00000nam  2200000   450 ", "fields": [
        {tag: {"ind1": " ", "ind2": " ", "subfields": [{c: v} for c, v in subfields.items()]}}
        for tag, subfields in fields]}) + "\n"


class PageCase(Case):
    def page(self, source, *options, status=0):
        self.marcwalk("convert", "--report=r.html", "--report=report.json", *options,
                      stdin=source, status=status)
        return self.read("r.html").decode()


class Page(PageCase):
    def test_verdict_totals_and_run_come_first(self):
        self.write("site.map", 'map 1\ncodes location-code { P -> "Periodicals"; else -> same }\n')
        source = (lines(1, "996    $d lP $f 1", "996    $d lP $f 2 $q 8", "996    $f 3 $o 2020")
                  + lines(2, "997 01 $d lP $f 4 $k 1999 $m 1-3") + unreadable(3))
        text = text_of(self.page(source, *TARGETS, "--profile=site.map", status=2))
        places = [text.index(expected) for expected in [
            "2023-11-14", "1 of 3 records rejected", "records read 3 converted 2 rejected 1",
            "standard input", "items.csv", "site.map", 'library = "50001"', "Signature",
            "What became of each field", "bad-line Remedy: Correct the line", "3 record 3",
            "bad-date", "Items by location and status", "Sample records"]]
        self.assertEqual(places, sorted(places))
        rows = self.report()["targets"]["items"]["written"]
        self.assertIn(f"All {rows} ", text)
        self.assertIn(f"Periodicals {rows - 1} {rows - 2} no special status 1 lost", text)
        for target in self.report()["targets"].values():
            for place, counts in target["fields"].items():
                read, mapped, kept, dropped, unmapped, _ = counts.values()
                rows = {" ".join(map(str, [place, read, mapped, kept, *shares, unmapped]))
                        for shares in [[dropped], *([n, dropped - n] for n in range(dropped + 1))]}
                self.assertTrue(any(row in text for row in rows), place)

    def test_other_verdicts(self):
        self.write("t.map", "map 1\nfrom comarc\naccount 200\n001 <- id\n")
        self.assertIn("No rule took 1 value", self.page(lines(1), "--to=t.map"))
        self.assertIn("1 record converted, none rejected", self.page(lines(1)))
        self.assertIn("holds no records", self.page("", "--to=unimarc"))

    def test_one_is_singular(self):
        text = text_of(self.page(lines(1, "996    $f 3 $o 2020"), "--to=items", "--set=library=1"))
        self.assertIn("record read 1 converted 1 rejected 0 warning 1 ", text)

    def test_a_checks_verdict_and_the_names_of_its_inputs(self):
        for folder in "ab":
            (self.folder / folder).mkdir()
            self.write(f"{folder}/same.line", unreadable(1))
        self.write("a/other.line", unreadable(2))
        self.marcwalk("check", "a/same.line", "b/same.line", "a/other.line", "--report=r.html",
                      status=2)
        text = text_of(self.read("r.html").decode())
        for part in "3 records could not be checked", "of b/same.line", "of other.line":
            self.assertIn(part, text)
        self.marcwalk("check", "--report=r.html",
                      stdin=as_json(1, ("100", dict(c="2019", h="slv")), ("200", dict(a="Ptice"))))
        self.assertIn("No findings in 1 record", self.read("r.html").decode())

    def test_check_has_its_page(self):
        self.marcwalk("check", "--report=r.html", "--set=library=50001", status=2,
                      stdin=lines(1, "996    $f 3 $o 2020"))
        text = text_of(self.read("r.html").decode())
        self.assertRegex(text, r'Catalogue check.* findings? in 1 record.*"50001".*bad-date')
        self.assertNotIn("converted", text)

    def test_a_profile_tabulates(self):
        self.write("site.map", 'map 1\ntabulate "Languages" for each 101 -> $a, $c or "original"\n')
        source = lines(1, "101 1  $a slv $a hrv $c eng") + lines(2, "101 0  $a slv")
        text = text_of(self.page(source, *TARGETS, "--profile=site.map"))
        self.assertIn("Languages All 3 2 eng 1 original slv 2 1 eng 1 original hrv 1 1 eng", text)
        for rule, message in [('tabulate "A" for each 101 -> $a', "a row and a column"),
                              ('field 101 { tabulate "A" for each $a -> it, it }', "top level")]:
            self.write("site.map", f"map 1\n{rule}\n")
            self.assertIn(message, self.marcwalk("tables", "check", "site.map", status=1).stderr)

    def test_the_same_bytes_for_any_jobs(self):
        source = "".join(lines(n, f"996    $d lL{n % 150} $f {n} $q {n % 17}") for n in range(4000))
        pages = {self.page(source, *TARGETS, f"--jobs={jobs}") for jobs in (1, 2, 7)}
        self.assertEqual(len(pages), 1)
        self.assertEqual(pages.pop().count("<h3>Record "), 3)

    def test_the_public_sees_no_staff_value(self):
        source = (lines(1, "830    $a SECRET", "993    $a SECRET", "996    $f SECRET $q 9",
                        "996    $d lP $f 1 $r SECRET $3 SECRET $w аSECRET $n open<<SECRET>>")
                  + lines(2, "996    $f 2", "996 $3 SECRET", "SECRET") + lines(3, "996    SECRET"))
        page = self.page(source, *TARGETS, status=2)
        self.assertIn("SECRET", page)
        self.assertIn(b"SECRET", self.read("report.json"))
        for strict in [], ["--strict"]:
            page = self.page(source, *TARGETS, "--set=audience=public", *strict, status=2)
            self.assertNotIn("SECRET", page + self.read("report.json").decode())
            self.assertIn("bad-line", page)
            self.assertEqual("$n open" in text_of(page), not strict)

    def test_no_run_makes_it_large(self):
        signs = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"
        tags = [f"{a}{b}{c}" for a in "3456X" for b in signs for c in signs]
        source = "".join(
            as_json(f"{n}" + "<" * 500, (tag, {code: "&" * 200 for code in "abc"}),
                    ("996", {"d": f"l{n}" + '"' * 200, "f": str(n), "q": str(n)}))
            for n, tag in enumerate(tags))
        giant = as_json(1, *[("330", {"a": "<" * 20000})] * 100)
        for records in source, giant:
            page = self.page(records, *TARGETS, "--output-carrier=json")
            self.assertLess(len(page.encode()), 2_000_000)
            self.assertRegex(page, r"\d others|The rest is not shown")


if __name__ == "__main__":
    main()
