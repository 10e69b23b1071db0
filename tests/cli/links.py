"""--authorities, --hosts and --lookup."""

import csv
import re
import shutil
import unicodedata
import unittest

import harness
from harness import ROOT, SHARED, records

PAGE = (ROOT / "docs/links.md").read_text()


def comarc(number, *fields, label="$a n $b a $c m $d 0"):
    return "\n".join([f"000    $x {number}", f"001    {label}", *fields, "", ""])


def unimarc(number, *fields, leader="nam"):
    head = [f"00000{leader}  2200000   450 ", f"001 {number}"]
    return "\n".join([*head, "100    $a 20200101d2019    m  y0engy50      ba", *fields, "", ""])


def person(number, name, status="n"):
    successors = f" $x {status[2:]}" if status[2:] else ""
    return comarc(number, f"200  1 {name}", label=f"$a {status[0]} $b x $c a{successors}")


AUTHORITIES = "".join([
    person(11, "$a Vrh $b Ana $f 1950- $r 04711"),
    person(12, "$a Old", "d 13"), person(13, "$a Older", "d 11"),
    person(14, "$a Ring", "d 15"), person(15, "$a Ring", "d 14"),
    person(16, "$a Both", "r 11, 17"), person(17, "$a Twin"), person(17, "$a Twin"),
    person(18, "$a Gone", "d -"), person(21, "$a Rečnik $b Ivo"),
    comarc(21, "250    $a Reke $j Priročniki", label="$a n $b x $c j"),
    comarc(22, "215    $a Slovenija", "035    $a (X)77 $z 78", label="$a n $b x $c c"),
    comarc(23, "210 01 $a Slovenija $b Vlada", label="$a n $b x $c b"),
])
HOSTS = "".join([
    comarc(1, "010    $a 0-306-40615-2", "200 0  $a Reke", "210    $a Koper $c Soline $d 2001",
           "700  1 $a Vrh $b Ana"),
    comarc(2, "011    $e 1234-5679 $c Y501-2345", "200 1  $a Glas", label="$a n $b a $c s $d 0"),
    comarc(3, "011    $a 1234-5679", "200 1  $a An article", label="$a n $b a $c a $d 2"),
    "00000nam a2200000 i 4500\n001 4\n100 1  $a Roe, Ann,\n245 10 $a Rivers / $c Ann Roe.\n"
    "260    $a Leeds : $b Tern, $c 1999\n\n",
])


class Linked(harness.Case):
    def setUp(self):
        super().setUp()
        self.write("a", AUTHORITIES)
        self.write("h", HOSTS)

    def convert(self, source, *options):
        """The first record, and the messages about links."""
        done = self.marcwalk("convert", "--report=report.json", *options, stdin=source)
        return records(done.stdout)[0], [
            example["message"] for problem in self.report()["problems"]
            for example in problem["examples"]
            if problem["code"] in ("broken-link", "heading-differs")]


class Headings(Linked):
    def heading(self, field, make=comarc):
        record, messages = self.convert(make(5, "200 1  $a T", field), "--authorities=a")
        return record.fields(field[:3])[0], messages

    def test_a_number_alone_gets_its_heading(self):
        for make, field, filled in [
            (comarc, "700    $3 11 $4 070", "700 #1 $3 11 $a Vrh $b Ana $f 1950- $4 070"),
            (comarc, "710    $3 23", "710 01 $3 23 $a Slovenija $b Vlada"),
            (comarc, "702  1 $3 21", "702 #1 $3 21 $a Rečnik $b Ivo"),
            (comarc, "607    $3 77 $2 SGC", "607 ## $3 77 $a Slovenija $2 SGC"),
            (unimarc, "607    $3 (X)22", "607 ## $3 (X)22 $a Slovenija"),
            (comarc, "606    $3 21", "606 ## $3 21 $a Reke $w Priročniki"),
            (unimarc, "606    $3 21 $3 22 $2 x",
             "606 ## $3 21 $a Reke $j Priročniki $3 22 $y Slovenija $2 x"),
        ]:
            self.assertEqual(self.heading(field, make), (filled, []))

    def test_a_replaced_number_gives_way_to_its_successor(self):
        self.assertEqual(self.heading("700  1 $3 12"), ("700 #1 $3 11 $a Vrh $b Ana $f 1950-", []))
        self.assertEqual(self.heading("607    $3 78 $a Slovenija"),
                         ("607 ## $3 22 $a Slovenija", []))

    def test_a_link_that_fails_leaves_the_field(self):
        for number, cause in [(99, "99 leads to no record"), (17, "several records: 17; 17"),
                              (14, "in a circle"), (16, "split into 11; 17"),
                              (18, "18, which has no successor"), (23, "the 210 of 23")]:
            field, (message,) = self.heading(f"700  1 $3 {number} $4 070")
            self.assertEqual(field, f"700 #1 $3 {number} $4 070")
            self.assertIn(cause, message)

    def test_a_heading_is_compared_but_not_changed(self):
        for field, differs in [("700  1 $3 11 $a Vrh, $b Ana, $f 1950- $4 070", False),
                               ("600  1 $a Vrh $b Ana $f 1950- $x Pisma $3 11", False),
                               ("700  1 $3 11 $a Vrh $b Ana", True)]:
            written, messages = self.heading(field)
            self.assertEqual(written[6:], field[6:])
            self.assertEqual(messages,
                             ['the heading differs from that of 11, "Vrh Ana 1950-"'] * differs)

    def test_check_lists_the_links_that_lead_nowhere(self):
        source = comarc(5, "200 1  $a T", "464  1 $1 98", "700  1 $3 99 $a X")
        done = self.marcwalk("check", "--all", "--authorities=a", "--hosts=h", stdin=source,
                             status=2)
        self.assertEqual(sorted(re.findall(r"link to (\d+) leads to no", done.stdout.decode())),
                         ["98", "99"])

    @unittest.skipUnless(SHARED.exists(), "../shared is not there")
    def test_the_real_links_are_found(self):
        folder = SHARED / "records"
        with open(folder / "authorities/idref-links.tsv") as file:
            links = list(csv.DictReader(file, delimiter="\t"))
        self.assertEqual(len(links), 55)
        source = "".join(unimarc(n, "200 1  $a T", f"{link['tag']}    $3 {link['subfield_3']} $a ?")
                         for n, link in enumerate(links))
        done = self.marcwalk("check", "--all", "--set=trial-targets=", "--authorities",
                             folder / "authorities/unimarc-idref.mrc", stdin=source, status=2)
        self.assertEqual(re.findall(r"of (\w{9})\b.*\[(?:heading-differs|broken-link)\]",
                                    done.stdout.decode()),
                         [link["authority_001"] for link in links])

    @unittest.skipUnless(SHARED.exists(), "../shared is not there")
    def test_real_headings_that_agree_still_do_in_marc21(self):
        def by_id(path, *arguments):
            done = self.marcwalk("convert", "-q", SHARED / "records" / path, *arguments)
            return {record.control("001"): record for record in records(done.stdout)}

        def folded(text):
            return re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", text)).casefold()

        def headings(record, pattern):
            return [[(code, folded(text).rstrip(".,")) for code, text in parts if code.islower()]
                    for tag, _, parts in record.parsed if re.fullmatch(pattern, tag)]

        with open(SHARED / "records/authorities/idref-links.tsv") as file:
            links = list(csv.DictReader(file, delimiter="\t"))
        files = {path: (by_id(path), by_id(path, "--to=marc21"))
                 for path in {link["bibliographic_file"] for link in links}}
        idref = "authorities/unimarc-idref.mrc"
        authorities, converted = by_id(idref), by_id(idref, "--to=marc21-authority")
        agreeing = 0
        for link in links:
            before, after = (file[link["bibliographic_001"]]
                             for file in files[link["bibliographic_file"]])
            if any(heading in headings(before, link["tag"])
                   for heading in headings(authorities[link["authority_001"]], "2..")):
                agreeing += 1
                self.assertIn(headings(converted[link["authority_001"]], "1..")[0],
                              headings(after, "[167].."))
        self.assertGreaterEqual(agreeing, 10)


class Hosts(Linked):
    def link(self, source, target, tag):
        record, messages = self.convert(source, "--hosts=h", f"--to={target}", "--set=library=1")
        self.assertEqual(messages, [])
        return record.fields(tag)

    def test_a_chapter_names_its_book(self):
        chapter = comarc(5, "200 1  $a T", "215    $a Str. 3-9", "464  1 $1 1",
                         label="$a n $b a $c a $d 2")
        self.assertEqual(self.link(chapter, "unimarc", "463"), [
            "463 #1 $0 1 $a Vrh, Ana $t Reke $c Koper $n Soline $d 2001 $y 0-306-40615-2 "
            "$v Str. 3-9"])
        self.assertRegex(self.link(chapter, "marc21", "773")[0],
                         r"\$a Vrh, Ana. \$t Reke \$d Koper : Soline, 2001 .*\$z 0-306-40615-2")
        card = self.marcwalk("convert", "--hosts=h", "--to=isbd", stdin=chapter).stdout.decode()
        self.assertIn("Vrh, Ana. Reke. - Koper : Soline, 2001", card)

    def test_an_article_names_its_journal_and_not_another_article(self):
        for number in "1234-5679", "Y501-2345":
            article = comarc(5, f"011    $a {number}", "200 1  $a T", label="$a n $b a $c a $d 2")
            self.assertIn("$t Glas ", self.link(article, "marc21", "773")[0])

    def test_other_links_that_have_only_a_number(self):
        for make, field, filled in [
            (comarc, "430  1 $x 1234-5679", "430 #1 $t Glas $x 1234-5679"),
            (unimarc, "410  1 $x 12345679 $v 3", "410 #1 $x 12345679 $t Glas $v 3"),
            (unimarc, "461  1 $1 0012", "461 #1 $1 0012 $1 011   $a 1234-5679 $1 2001  $a Glas"),
            (unimarc, "488  1 $0 4", "488 #1 $0 4 $a Roe, Ann $t Rivers $c Leeds $n Tern $d 1999"),
            (unimarc, "488  1 $0 99 $t Own", "488 #1 $0 99 $t Own"),
        ]:
            self.assertEqual(self.link(make(5, "200 1  $a T", field), "unimarc", field[:3]),
                             [filled])

    def test_a_marc21_link(self):
        part = "00000naa a2200000 i 4500\n001 5\n245 00 $a T\n773 0  $w (X)4\n"
        self.assertEqual(self.convert(part, "--hosts=h")[0].fields("773"),
                         ["773 0# $w (X)4 $a Roe, Ann $t Rivers $d Leeds : Tern, 1999"])

    def test_the_threads_change_nothing(self):
        self.write("all", "".join(
            comarc(n, f"200 1  $a Title {n}", "300    $a " + "x" * 900, f"464  1 $1 {n * 7 % 500}")
            for n in range(1, 450)))
        one, four = (self.marcwalk("convert", "all", "--hosts=all", "--to=marc21", "-j", jobs)
                     for jobs in "14")
        self.assertEqual((one.stdout, one.stderr), (four.stdout, four.stderr))
        self.assertEqual(records(one.stdout)[99].values("773", "t"), ["Title 200"])


class Files(Linked):
    def test_a_profile_looks_up_by_any_key(self):
        self.write("p.map", re.search(r"^map 1\n.*?^}", PAGE, re.M | re.S)[0])
        self.write("r", unimarc(1, "010    $a 0306406152", "200 1  $a R", "330    $a Good."))
        source = comarc(5, "010    $a 0-306-40615-2", "200 1  $a T")
        record, _ = self.convert(source, "--to=marc21", "--profile=p.map", "--lookup=reviews=r")
        self.assertEqual(record.fields("520"), ["520 ## $a Good."])
        done = self.marcwalk("convert", "--to=marc21", "--profile=p.map", status=1)
        self.assertRegex(done.stderr, r"p.map:6:.*--lookup")

    def test_the_identifier_is_the_key_unless_one_is_declared(self):
        self.write("p.map", 'map 1\nwrite 990 ## { $a <- 001 | data | lookup "old" | (200$a) }\n')
        record, _ = self.convert(unimarc(2, "200 1  $a T"), "--profile=p.map", "--lookup=old=h")
        self.assertEqual(record.values("990", "a"), ["Glas"])

    def test_a_file_that_will_not_do_stops_the_run_first(self):
        self.write("page", "<html><body>Wait</body></html>")
        for option, cause in [("--hosts=none", "cannot read none"), ("--hosts=page", "page"),
                              ("--authorities=h", "no record of h"), ("--lookup=h", "NAME=FILE")]:
            done = self.marcwalk("convert", "h", option, "--output=out", status=1)
            self.assertIn(cause, done.stderr)
            self.assertFalse((self.folder / "out").exists())
        self.marcwalk("convert", "h", "--authorities=a", "--output=a", status=1)
        self.assertEqual(self.read("a").decode(), AUTHORITIES)

    def test_the_manual(self):
        shutil.copy(ROOT / "examples/linked.line", self.folder)
        self.assertEqual(self.follow(PAGE), 1)


if __name__ == "__main__":
    harness.main()
