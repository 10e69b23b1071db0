"""convert --explain: where each value of one record goes."""

import re

from catalogue import lines, too_long, unreadable
from harness import Case, main

FIRST = """map 1
from comarc
to unimarc
001 <- id
field 100 -> 100 ## { $a/00 <- $b;  $a/01-04 <- $c }
field 200 -> 200 1# { $a | upper -> $a;  $e -> $e;  $f -> $f }
keep field 300 -> 999
drop 001, 996$d\\i because "of no use"
field 996 -> 852 ## { $b <- $d\\l }
"""

SECOND = """map 1
from unimarc
from comarc via "first.map"
to marc21
008/06 <- 100$a/00
008/07-10 <- 100$a/01-04
field 200 -> 245 10 { $a -> $a }
drop 200$f because "nobody asked"
"""

RECORD = lines(7, "100    $b d $c 1999", "200 1  $e roman $f Ana Vrh", "300    $a Opomba",
               "675    $a 821", "996    $d lP\\iX")
CATALOGUE = lines(6) + RECORD + unreadable(8) + lines(70)


class Explain(Case):
    def setUp(self):
        super().setUp()
        self.write("first.map", FIRST)
        self.write("second.map", SECOND)

    def explain(self, *options, source=CATALOGUE, id="7", status=0):
        """The text, with its columns closed up."""
        done = self.marcwalk("convert", "--explain", id, *options, stdin=source, status=status)
        self.assertEqual(done.stderr, "")
        return re.sub(r"\s+", " ", done.stdout.decode())

    def test_each_fate_with_its_rule(self):
        text = self.explain("--to", "first.map")
        for expected in [
            '200$a mapped "Naslov 7" -> 200$a "NASLOV 7" (first.map:6)',
            '100$c mapped "1999" -> 100$a/01-04 "1999" (first.map:5)',
            '300$a kept "Opomba" -> 999$a "Opomba", as a fallback (first.map:7)',
            '996$d\\l mapped "P" -> 852$b "P" (first.map:9)',
            '996$d\\i dropped "X" dropped: of no use (first.map:8)',
            '675$a unmapped "821" no rule takes it',
            "warning: field 675$a:",
            "852 ## $b P",
        ]:
            self.assertIn(expected, text)
        self.assertNotRegex(text, "Naslov (6|8|70)")

    def test_a_chain_is_followed(self):
        text = self.explain("--to", "second.map")
        for expected in [
            '(first.map:6) -> 245$a "NASLOV 7" (second.map:7)',
            '200$f dropped "Ana Vrh" -> unimarc 200$f "Ana Vrh" (first.map:6)'
            " dropped: nobody asked (second.map:8)",
            '200$e unmapped "roman" -> unimarc 200$e "roman" (first.map:6) no rule takes it',
            '(first.map:5) -> 008/06 "d" (second.map:5) 100$c',
            '"1999" (first.map:5) -> 008/07-10 "1999" (second.map:6)',
        ]:
            self.assertIn(expected, text)

    def test_every_stock_target_at_once(self):
        listing = self.marcwalk("tables", "list").stdout.decode()
        names = [line.split()[0] for line in listing.splitlines()]
        text = self.explain("--set=library=50001", *(f"--to={name}" for name in names))
        for name in names:
            outcome = "skipped" if name.endswith("-authority") else "1"
            self.assertIn(f"==== {name}: {outcome} ", text)
        self.assertIn('-> column location "P"', text)
        self.assertRegex(text, r'-> 245\$a "Naslov 7[^"]*" \(tables/marc21/')
        self.assertNotIn('""', text)

    def test_no_file_is_written(self):
        self.write("out.mrc", "precious")
        before = sorted(self.folder.iterdir())
        self.explain("--to", "first.map=out.mrc", "--report", "r.html", "--rejects", "bad")
        self.assertEqual((sorted(self.folder.iterdir()), self.read("out.mrc")),
                         (before, b"precious"))

    def test_the_public_is_told_what_was_dropped(self):
        source = lines(7, "996    $f 12 $3 EUR 9,90 $n lepo<<tajno>>", "996    $f 13 $q 9")
        text = self.explain("--to=marc21-holdings", "--set=audience=public", source=source)
        self.assertIn('996$3 dropped "EUR 9,90" dropped: staff data (tables/formats/staff', text)
        self.assertIn('996$f dropped "13" dropped: withdrawn copy', text)
        self.assertIn('"lepo<<tajno>>", tidied to "lepo"', text)

    def test_rejected_skipped_and_repeated_records(self):
        text = self.explain("--to=unimarc", source=too_long(7), status=2)
        self.assertRegex(text, r"is rejected.*\[too-long\]")
        self.explain("--to=unimarc=x.xml", source=too_long(7))
        self.explain("--to=first.map", "--strict", status=2)
        self.assertRegex(self.explain("--to=unimarc", id="8", status=2), "cannot be read.*bad-line")
        self.write("site.map", 'map 1\nskip when 675 because "unwanted"\n')
        text = self.explain("--to=unimarc", "--profile=site.map", source=RECORD * 2)
        self.assertEqual(text.count('"821" dropped: unwanted (site.map:2)'), 2)

    def test_control_characters_are_escaped(self):
        text = self.explain("--to=first.map=x.json", source=lines(7, "300    $a a\x1b[2Jb"))
        self.assertIn('"a\\x1B[2Jb"', text)
        self.assertNotIn("\x1b", text)

    def test_mistakes(self):
        for options, message in [(["--explain=9", "--to=unimarc"], 'identifier "9", of the 4 read'),
                                 (["--explain=7"], "add --to")]:
            done = self.marcwalk("convert", *options, stdin=CATALOGUE, status=1)
            self.assertIn(message, done.stderr)
            self.assertEqual(done.stdout, b"")


if __name__ == "__main__":
    main()
