"""Formats that a user's table declares: detection, identifiers, charsets, XML, kinds and faults."""

import json
import re

from harness import ROOT, Case, iso2709, main, records

TABLE = re.search(r"```\n(map 1\n.*?)```", (ROOT / "docs/formats.md").read_text(), re.S)[1]
DECLARATIONS = TABLE[:TABLE.index("from shelf-list")]
SHELVED = ("035 ## $a S7", "090 ## $c DOS  $t book", "110 ## $t Sol")
UNIMARC = iso2709("001 u1", "200 1# $a Voda")
THESIS = iso2709("001 t1", "245 00 $a Sol", "502 ## $a Diss.")
BOOK = iso2709("001 b1", "245 00 $a Voda")
COPY = "001 <- record-id\nfield any except 001 -> same\nfinally { drop unused because \"rest\" }\n"


class OwnFormat(Case):
    def test_it_is_detected_and_converted_from(self):
        self.write("t.map", TABLE)
        done = self.marcwalk("convert", "--to", "t.map", stdin=iso2709(*SHELVED) + UNIMARC,
                             status=2)
        self.assertEqual([r.fields() for r in records(done.stdout)],
                         [["001 S7", "245 00 $a Sol"]])
        self.assertIn("id u1: the record is in unimarc", done.stderr)

    def test_other_runs_do_not_know_it(self):
        done = self.marcwalk("survey", "--json", stdin=iso2709(*SHELVED))
        self.assertEqual(list(json.loads(done.stdout)["formats"]), ["comarc"])
        done = self.marcwalk("convert", "--from", "shelf-list", status=1)
        self.assertIn('not "shelf-list"', done.stderr)

    def test_from_may_name_it_before_its_table(self):
        self.write("t.map", TABLE)
        done = self.marcwalk("convert", "--from", "shelf-list", "--to", "t.map",
                             stdin=iso2709("001 9", "110 ## $t Sol"))
        self.assertEqual(records(done.stdout)[0].fields(), ["001 9", "245 00 $a Sol"])

    def test_writers_follow_it(self):
        self.write("d.map", DECLARATIONS.replace("    id ", '    LDR/20-23 <- "4599"\n    id '))
        self.write("t.map", 'map 1\nfrom shelf-list\ninclude "d.map"\n' + COPY)
        done = self.marcwalk("convert", "--to", "t.map", stdin=iso2709(*SHELVED))
        record, = records(done.stdout)
        self.assertEqual((record.values("090", "c"), record.leader[23]), (["UTF8"], "9"))
        xml = self.marcwalk("convert", "--to", "t.map", "-o", "xml", stdin=done.stdout).stdout
        self.assertIn(b'xmlns="info:lc/xmlns/marcxchange-v2"', xml)
        self.assertIn(b'<record format="ShelfList">', xml)

    def test_reading_heeds_the_charset_that_it_states(self):
        self.write("t.map", TABLE.replace('cp852 -> "DOS "', 'marc8 -> "M8  "'))
        for code, title in ("M8  ", "\u20ac"), ("UTF8", "&#x20AC;"):
            source = iso2709(f"090 ## $c {code} $t book", "110 ## $t &#x20AC;")
            done = self.marcwalk("convert", "--to", "t.map", stdin=source)
            self.assertEqual(records(done.stdout)[0].values("245", "a"), [title])

    def test_check_and_survey_run_its_tables(self):
        head = "map 1\nfrom shelf-list\nto nothing\n"
        self.write("c.map", head + 'warn bad-value "no author" when not 100\n')
        self.write("s.map", head + 'tally types "Types" <- 090$t\n')
        self.write("d.map", DECLARATIONS)
        source = iso2709(*SHELVED)
        self.marcwalk("survey", "--profile", "d.map", stdin=source, status=2)
        self.write("d.map", DECLARATIONS.replace("    id ", 'check "c.map"; survey "s.map"; id '))
        done = self.marcwalk("check", "--profile", "d.map", stdin=source, status=2)
        self.assertIn(b"id S7: no author", done.stdout)
        done = self.marcwalk("survey", "--json", "--profile", "d.map", stdin=source)
        found = json.loads(done.stdout)["formats"]["shelf-list"]
        self.assertEqual(found["values"]["types"]["counts"], {"book": 1})


class Kinds(Case):
    HEAD = "map 1\nformat theses kind of marc21\nrecognise theses when 502\nto marc21\n"

    def test_a_table_for_the_parent_takes_the_kind(self):
        self.write("t.map", self.HEAD + "from marc21\n" + COPY)
        done = self.marcwalk("convert", "--to", "t.map", stdin=THESIS + BOOK)
        self.assertEqual([r.control("001") for r in records(done.stdout)], ["t1", "b1"])

    def test_the_kind_may_have_a_table_of_its_own(self):
        self.write("k.map", 'map 1\nfrom theses\nto marc21\nwrite 590 { $a <- "x" }\n' + COPY)
        self.write("t.map", self.HEAD + 'from marc21\nfrom theses by "k.map"\n' + COPY)
        done = self.marcwalk("convert", "--to", "t.map", stdin=THESIS + BOOK)
        self.assertEqual([r.values("590", "a") for r in records(done.stdout)], [["x"], []])

    def test_only_records_of_the_parent_can_be_of_the_kind(self):
        self.write("t.map", self.HEAD + "from theses\n" + COPY)
        other = iso2709("001 u2", "200 1# $a Voda", "502 ## $a Diss.")
        done = self.marcwalk("convert", "--to", "t.map", stdin=THESIS + BOOK + other, status=2)
        self.assertEqual([r.control("001") for r in records(done.stdout)], ["t1"])


class Stock(Case):
    def test_a_table_to_marc21_ends_the_leader_in_4500(self):
        self.write("t.map", "map 1\nfrom marc21\n" + COPY)
        done = self.marcwalk("convert", "--to", "t.map", stdin=BOOK)
        self.assertEqual(records(done.stdout)[0].leader[20:], "4500")


class Faults(Case):
    def test_each_has_its_place_and_cause(self):
        for line, message in (
            ("format unimarc { id 001 }", '2:1: there is a format "unimarc" already'),
            ("format a kind of marc12", 'not "marc12"; did you mean "marc21"?'),
            ("format csv", "2:8: expected a name"),
            ("recognise nosuch when 200", "2:11: the format must be comarc, "),
            ("recognise marc21 when 200$a | upper", "only one place"),
            ("recognise marc21 when 200 245$a", "only one place"),
            ("recognise marc21 when 200$a = 245$a", "only with a fixed text"),
            ("format a { id 008/00-05 }", "a whole subfield or field"),
            ('format a { LDR/00-04 <- "00000" }', "can fix LDR/05-09"),
            ('format a { LDR/20-23 <- "45" }', "fill its positions exactly"),
            ('format a { charset LDR/09 { else -> "ab" } }', "fill its positions exactly"),
            ('format a { xml marcxchange "a<b" }', "letters, digits"),
            ('format a { check "none.map" }', 'there is no file "none.map"'),
            ("format a { colour }", "expected title, id"),
        ):
            with self.subTest(line):
                self.write("t.map", f"map 1\n{line}\nfrom comarc\n")
                self.assertIn(message, self.marcwalk("tables", "check", "t.map", status=1).stderr)


if __name__ == "__main__":
    main()
