"""marcwalk diff, of two files and of two mappings."""

import json
import random
from html.parser import HTMLParser

from harness import ROOT, Case, iso2709, main

CATALOGUE = ROOT / "examples" / "catalogue.line"
MARC21 = "00000nam a2200000 a 4500"
COUNTS = "same", "changed", "added", "removed"


def book(identifier, *fields, **options):
    return iso2709(f"001 {identifier}", *(fields or ["200 1# $a Ptice"]), **options)


class Comparing(Case):
    def diff(self, old, new, *options, status=2):
        self.write("old", old)
        self.write("new", new)
        return self.marcwalk("diff", "old", "new", *options, status=status)

    def lines(self, old, new, *options):
        return self.diff(old, new, *options).stdout.decode().splitlines()

    def assert_same(self, old, new, *options):
        self.assertEqual(self.diff(old, new, *options, status=0).stdout, b"")


class TwoFiles(Comparing):
    def test_the_listing(self):
        old = book(1) + book(2, "200 1# $a Ribe", "300 ## $a A", "300 ## $a B") + book(3)
        new = book(4) + book(2, "200 0# $a Ribe", "300 ## $a B", "606 ## $a Reke") + book(1)
        done = self.diff(old, new)
        self.assertEqual(done.stdout.decode().splitlines(), [
            "added 4",
            "changed 2",
            "- 200 1# $a Ribe",
            "+ 200 0# $a Ribe",
            "- 300 ## $a A",
            "+ 606 ## $a Reke",
            "removed 3",
        ])
        self.assertIn("1 same, 1 changed, 1 added, 1 removed", done.stderr)

    def test_carriers_and_charsets_do_not_count(self):
        unimarc = book(1, "100 ## $a 20200131d2019    m  y0slvy50      ba",
                       "200 1# $a \u0098Les \u009célèves $f Đurđa Čeh")
        marc21 = book(2, "245 10 $a Élèves $c Čeh, Ђурђа", leader=MARC21)
        for source, options in [
            (unimarc, ["-t", "iso5426"]), (marc21, ["-t", "marc8"]),
            (unimarc + marc21, ["--normalize", "nfd"]), (unimarc, ["-o", "line", "-t", "utf-16"]),
            *[(unimarc + marc21, ["-o", carrier])
              for carrier in ("marcxchange", "json", "mrk", "bracket")],
        ]:
            with self.subTest(options=options):
                converted = self.marcwalk("convert", *options, stdin=source).stdout
                self.assertNotEqual(converted, source)
                self.assert_same(source, converted)

    def test_nor_does_the_pair_of_non_sort_marks(self):
        self.assert_same(book(1, "200 1# $a \u0088Les \u0089amis"),
                         book(1, "200 1# $a \u0098Les \u009camis"))

    def test_the_leader_counts_where_both_have_one(self):
        deleted = book(1, leader="00000dam  2200000   450 ")
        self.assertEqual(self.lines(book(1), deleted), [
            "changed 1", "- LDR *****nam  *******   ****", "+ LDR *****dam  *******   ****"])
        self.assert_same(deleted, "001 1\n200 1  $a Ptice\n\n")
        self.assert_same(book(1), deleted, "--ignore", "LDR/05")

    def test_what_looks_alike_still_differs(self):
        self.diff(book(1, "200 1# $a A $b B"), json.dumps({"fields": [{"001": "1"}, {
            "200": {"ind1": "1", "ind2": " ", "subfields": [{"a": "A $b B"}]}}]}))
        self.diff(book(1, "200 1# $a A"), book(1, "200 1# $a A "))
        self.assertEqual(self.lines(book(1), book(1).replace(b"1 \x1f", b"1#\x1f"))[1:],
                         ["- 200 1# $a Ptice", "+ 200 1\\# $a Ptice"])

    def test_a_field_that_moved_is_a_change(self):
        authors = [f"701 #1 $a {name}" for name in ("Kos", "Orel", "Sova")]
        self.assertEqual(self.lines(book(1, *authors), book(1, *authors[1:], authors[0]),
                                    "--from", "unimarc"),
                         ["changed 1", "- 701 #1 $a Kos", "+ 701 #1 $a Kos"])

    def test_ignore(self):
        def entry(day, agency="SI", year="2019"):
            return book(1, f"005 {day}", f"008 {day[2:]}s{year}", f"100 ## $a Č{day}d",
                        "200 1# $a Ptice", f"801 #0 $a {agency} $c {day}", f"95{day[-1]} ## $a x")

        places = ["--ignore", "005,008/00-05", "--ignore", "100$a/01-08 801$c,9XX"]
        self.assert_same(entry("20200131"), entry("20210202"), *places)
        self.assertEqual(self.lines(entry("20200131"), entry("20210202", "HR", "2020"), *places), [
            "changed 1", "- 008 ******s2019", "+ 008 ******s2020",
            "- 801 #0 $a SI", "+ 801 #0 $a HR"])
        for place in "5", "0080", "008/9-3", "008/x", "100/00-07", "LDR$a", "200$":
            self.assertIn("--ignore takes", self.diff(b"", b"", "--ignore", place, status=1).stderr)

    def test_repeated_and_missing_identifiers_are_reported_and_never_hide_a_change(self):
        nameless = [iso2709(f"200 1# $a {title}", "801 #0 $a SI") for title in "AB"]
        data = book(1, "200 1# $a A") + book(1, "200 1# $a B") + nameless[0]
        result = json.loads(self.diff(data, data, "--json", status=0).stdout)
        self.assertEqual({p["code"]: p["count"] for p in result["problems"]},
                         {"repeated-id": 2, "no-identifier": 2})
        other = book(1, "200 1# $a A") + book(1, "200 1# $a C") + book(1) + nameless[1]
        result = json.loads(self.diff(data, other, "--json").stdout)
        self.assertEqual([result[key] for key in COUNTS], [1, 1, 2, 1])

    def test_an_unreadable_record_is_a_failure_that_leaves_no_file(self):
        done = self.diff(book(1) + book(2), book(1) + book(2)[:30], "--json",
                         "--report", "page.html", status=1)
        self.assertIn("1 record could not be read", done.stderr)
        self.assertEqual(json.loads(done.stdout)["unreadable"], 1)
        self.assertFalse((self.folder / "page.html").exists())

    def test_arguments(self):
        self.write("a", book(1))
        self.marcwalk("diff", "-", "a", stdin=book(1))
        for arguments in (["a"], ["a", "a", "a"], ["-", "-"], ["a", "absent"],
                          ["a", "a", "--output", "a"], ["a", "a", "--against", "a"],
                          ["a", "--to", "marc21"], ["a", "a", "--report", "x.txt"]):
            self.marcwalk("diff", *arguments, status=1)
        self.assertEqual(self.read("a"), book(1))

    def test_random_edits_against_a_model(self):
        chance = random.Random(17)

        def notes():
            return [f"30{chance.randrange(3)} ## $a {chance.randrange(6)}"
                    for _ in range(chance.randrange(9))]

        old = {str(n): notes() for n in range(3000)}
        new = {str(n): old.get(str(n), []) if chance.random() < .7 else notes()
               for n in chance.sample(range(3300), 3000)}
        files = [b"".join(book(n, "200 1# $a T", *side[n]) for n in side) for side in (old, new)]
        outputs = {self.diff(*files, "--json", "-j", jobs).stdout for jobs in (1, 3)}
        self.assertEqual(len(outputs), 1)
        result = json.loads(outputs.pop())
        expected = {n: "added" for n in new} | {n: "removed" for n in old} | {
            n: "same" if old[n] == new[n] else "changed" for n in old.keys() & new.keys()}
        self.assertEqual({d["id"]: d["change"] for d in result["differences"]},
                         {n: change for n, change in expected.items() if change != "same"})
        self.assertEqual([result[key] for key in COUNTS],
                         [list(expected.values()).count(key) for key in COUNTS])
        for found in result["differences"]:
            if found["change"] == "changed":
                gone, come = ([f"{tag} {text}" for tag, change in found["fields"].items()
                               for text in change[side]] for side in ("old", "new"))
                self.assertCountEqual(old[found["id"]] + come, new[found["id"]] + gone)
        for tag, field in result["fields"].items():
            self.assertEqual(field["records"],
                             sum(tag in found["fields"] for found in result["differences"]))


class Elements(HTMLParser):
    def __init__(self, page):
        super().__init__()
        self.tags, self.text = set(), ""
        self.feed(page)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)

    def handle_data(self, data):
        self.text += data


class Page(Comparing):
    def test_record_text_stays_text(self):
        script = "<script>alert(1)</script>"
        self.diff(book(script, "200 1# $a Žaba"), book(script, f"200 1# $a Šaba{script}")
                  + book("<img>"), "--report", "page.html", "--report", "report.json")
        page = self.read("page.html").decode()
        self.assertFalse(Elements(page).tags & {"script", "img"})
        self.assertIn(f"1# $a Šaba{script}", Elements(page).text)
        self.assertIn("1# $a <mark>Žaba</mark>", page)
        self.assertEqual([self.report()[key] for key in COUNTS], [0, 1, 1, 0])

    def test_it_stays_small(self):
        old, new = (b"".join(book(n, *[f"{tag} ## $a {sign * 200}" for tag in range(200, 600)])
                             for n in range(12)) for sign in "<&")
        self.diff(old, new, "--report", "page.html", "--output", "/dev/null")
        self.assertLess(len(self.read("page.html")), 2_000_000)


class TwoMappings(Case):
    def diff(self, target, old, new, *options, status=2):
        self.write("a.map", f"map 1\n{old}\n")
        self.write("b.map", f"map 1\n{new}\n")
        return self.marcwalk("diff", CATALOGUE, "--to", target, "--set", "library=50999",
                             "--profile", "a.map", "--against", "b.map", *options, status=status)

    def test_it_agrees_with_converting_twice(self):
        old, new = 'skip when 001$c = "s" because "serial"', "tidy 200 996 $a $d | lower"
        for target in "marc21", "marc21-holdings":
            found = json.loads(self.diff(target, old, new, "--json").stdout)
            for name in "ab":
                self.marcwalk("convert", CATALOGUE, "--set", "library=50999",
                              "--profile", f"{name}.map", "--to", f"{target}={name}.mrc")
            due = json.loads(self.marcwalk("diff", "a.mrc", "b.mrc", "--json", status=2).stdout)
            self.assertTrue(found["added"] and found["changed"] + found["removed"])
            self.assertCountEqual(found["differences"], due["differences"])
            self.assertEqual(found["same"], due["same"])

    def test_rows_are_compared_by_column(self):
        new = 'amend record { column fund <- "F" }'
        result = json.loads(self.diff("items", "", new, "--json").stdout)
        self.assertEqual((result["same"], list(result["fields"])), (0, ["fund"]))
        self.assertEqual(result["fields"]["fund"]["added"], result["changed"])
        self.diff("items", "", new, "--ignore", "fund", status=0)
        self.diff("items", "", new, "--ignore", "005", status=1)

    def test_a_record_that_the_new_mapping_rejects_is_removed(self):
        done = self.diff("unimarc", "", 'reject bad-value "no serials" when 001$c = "s"', "--json")
        result = json.loads(done.stdout)
        self.assertEqual(result["removed"], result["problems"][0]["count"])
        self.assertIn("the new mapping rejects it: no serials", done.stderr)

    def test_nothing_to_compare_is_not_sameness(self):
        self.diff("unimarc", "", "", status=0)
        self.diff("unimarc", 'reject bad-value "no"', 'reject bad-value "no"', status=1)


if __name__ == "__main__":
    main()
