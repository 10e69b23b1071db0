"""The XML carriers through the command: namespaces, schemas, encodings and rejects."""

import shutil
import subprocess
import unittest
from xml.etree import ElementTree

from harness import SHARED, Case, iso2709, main, records

SLIM = "{http://www.loc.gov/MARC21/slim}"
XCHANGE = "{info:lc/xmlns/marcxchange-v2}"
SCHEMAS = {SLIM: "MARC21slim.xsd", XCHANGE: "marcxchange-2-0.xsd"}
MARC21_LEADER = "00000nam a2200000 a 4500"
MARC21 = iso2709("001 1", "008 " + "x" * 40, "245 10 $a  A <b> & \"c\"\r\n\t", leader=MARC21_LEADER)
UNIMARC = iso2709("001 1", "200 1| $a Življenje ob reki")
COMARC = iso2709("000 ## $x 1", "001 ## $a n $b a", "005 20200101", "200 1# $a Мост на реци")
SLOVENE = "Čebelarska šola: življenje čebel, žrebanje in še več za začetnike"
SERBIAN = "Пчеларска школа: живот пчела и још много тога за почетнике"


def record(number, title):
    return (
        f'<m:record><m:controlfield tag="001">{number}</m:controlfield>\n'
        f'<m:datafield tag="200" ind1="1" ind2=" "><m:subfield code="a">{title}</m:subfield>'
        "</m:datafield></m:record>\n"
    )


def document(*titles, declared="UTF-8"):
    body = "".join(record(number, title) for number, title in enumerate(titles, 1))
    return (
        f'<?xml version="1.0" encoding="{declared}"?>\n'
        f'<m:collection xmlns:m="{SLIM[1:-1]}">\n{body}</m:collection>\n'
    )


def namespace(xml):
    return ElementTree.fromstring(xml).tag.removesuffix("collection")


class Writing(Case):
    def test_a_namespace_is_claimed_only_where_the_format_fits_it(self):
        for marc, expected in [
            (MARC21, [SLIM, XCHANGE, SLIM]),
            (UNIMARC, ["", XCHANGE, XCHANGE]),
            (COMARC, ["", "", ""]),
        ]:
            written = [
                self.marcwalk("convert", "-o", carrier, stdin=marc).stdout
                for carrier in ("marcxml", "marcxchange")
            ]
            self.marcwalk("convert", "--output", "out.xml", stdin=marc)
            written.append(self.read("out.xml"))
            self.assertEqual([namespace(xml) for xml in written], expected)
            for xml in written:
                self.assertEqual(self.marcwalk("convert", "--strict", stdin=xml).stdout, marc)

    def test_the_leaders_numbers_change_only_where_the_schema_demands(self):
        xml = '<record><leader>     nam a31        4500</leader><datafield tag="245"/></record>'
        for carrier, leader in [
            ("marcxml", "     nam a22        4500"),
            ("marcxchange", "00000nam a3100000   4500"),
        ]:
            written = self.marcwalk("convert", "-o", carrier, stdin=xml).stdout
            self.assertEqual(ElementTree.fromstring(written).findtext(".//{*}leader"), leader)

    def test_no_records_make_an_empty_collection(self):
        xml = self.marcwalk("convert", "-o", "marcxml", stdin="<collection/>").stdout
        self.assertEqual(list(ElementTree.fromstring(xml)), [])

    def test_what_xml_cannot_hold_is_reported(self):
        marc = iso2709("001 1", "200 1# $a a\x07b\uffffc")
        done = self.marcwalk("convert", "-o", "marcxml", stdin=marc)
        self.assertEqual(ElementTree.fromstring(done.stdout).findtext(".//subfield"), "a�b�c")
        self.assertRegex(done.stderr, r"(?s)200\$a.*U\+0007.*U\+FFFF")

    def test_what_the_schema_forbids_is_kept_and_reported(self):
        marc = iso2709("001 1", "245 1| $a Title", "008 " + "x" * 40, leader=MARC21_LEADER)
        done = self.marcwalk("convert", "-o", "marcxml", stdin=marc)
        self.assertRegex(done.stderr, r"(?s)245.*an indicator.*008.*after a data field")
        self.assertEqual(self.marcwalk("convert", stdin=done.stdout).stdout, marc)

    def test_a_tag_that_would_read_back_as_another_is_refused(self):
        for tag in ("6  ", " 10", "   "):
            marc = iso2709("001 2", f"{tag} ## $a x") + UNIMARC
            xml = self.marcwalk("convert", "-o", "marcxml", stdin=marc, status=2).stdout
            self.assertEqual(self.marcwalk("convert", stdin=xml).stdout, UNIMARC)

    def test_another_charset_is_declared_and_holds_everything(self):
        for charset in ("windows-1250", "iso-8859-5", "utf-16"):
            xml = self.marcwalk("convert", "-o", "marcxml", "-t", charset, stdin=COMARC).stdout
            self.assertIn("Мост на реци", ElementTree.fromstring(xml).itertext())
            self.assertEqual(self.marcwalk("convert", stdin=xml).stdout, COMARC)
        self.marcwalk("convert", "-o", "marcxml", "-t", "marc8", stdin=MARC21, status=1)


class Reading(Case):
    def titles(self, xml, *options, status=0):
        done = self.marcwalk("convert", *options, stdin=xml, status=status)
        return [title for each in records(done.stdout) for title in each.values("200", "a")]

    def test_a_stray_terminator_does_not_make_it_iso_2709(self):
        self.assertEqual(self.titles(document("A", "no. 12345\x1e", "C"), status=2), ["A", "C"])

    def test_a_record_of_which_only_the_end_is_left_is_counted(self):
        xml = document("A", "B", "C").replace(record(2, "B"), "</m:record>")
        self.assertEqual(self.titles(xml, status=2), ["A", "C"])

    def test_the_declared_encoding_is_followed(self):
        for title, charset in [
            (SLOVENE, "windows-1250"),
            (SLOVENE, "ISO-8859-2"),
            (SERBIAN, "windows-1251"),
            (SERBIAN, "UTF-16"),
        ]:
            xml = document(title + " &#x3A9;", declared=charset).encode(charset)
            self.assertEqual(self.titles(xml), [title + " Ω"])

    def test_each_document_has_its_own_encoding(self):
        parts = [("š", "windows-1250"), ("š", "ISO-8859-2"), ("š", "UTF-8"), ("ш", "cp866")]
        xml = b"".join(document(title, declared=name).encode(name) for title, name in parts)
        self.assertEqual(self.titles(xml, "--strict"), ["š", "š", "š", "ш"])

    def test_a_false_declaration_garbles_nothing_in_silence(self):
        for declared in ("ISO-8859-1", "UTF-16", "no-such-charset"):
            self.assertEqual(self.titles(document(SLOVENE, declared=declared)), [SLOVENE])
        xml = document(SERBIAN, declared="UTF-8").encode("cp1251")
        self.assertEqual(self.titles(xml), [SERBIAN])

    def test_a_declaration_that_the_bytes_belie_stops_the_run(self):
        for titles, actual, declared in [
            ([SERBIAN], "windows-1251", "ISO-8859-1"),
            (["Мир"], "windows-1251", "ISO-8859-1"),
            (["Я", SERBIAN], "windows-1251", "windows-1250"),
            ([SERBIAN], "iso-8859-5", "windows-1251"),
            (["Ključ", SLOVENE], "windows-1250", "ISO-8859-1"),
            ([SLOVENE], "windows-1250", "ISO-8859-2"),
            ([SLOVENE], "iso-8859-2", "windows-1250"),
        ]:
            with self.subTest(title=titles[0], actual=actual, declared=declared):
                xml = document(*titles, declared=declared).encode(actual)
                done = self.marcwalk("convert", stdin=xml, status=1)
                self.assertEqual(done.stdout, b"")
                self.assertRegex(done.stderr, f"-f {actual} +{titles[0][:9]}")
                self.assertEqual(self.titles(xml, "-f", actual), titles)

    def test_a_true_declaration_is_followed_through_odd_text(self):
        for title, declared in (("Revista nº 5, 2ª época", "ISO-8859-1"),
                                ("Šuštar žaga", "windows-1252")):
            xml = document(title, declared=declared).encode(declared)
            self.assertEqual(self.titles(xml), [title])

    def test_a_document_that_starts_over_within_a_value_costs_one_record(self):
        cut = document("One", "Two").partition("Two")[0] + "<collection>"
        self.assertEqual(self.titles(cut + record(3, "Three") + "</m:collection>", status=2),
                         ["One", "Three"])

    def test_a_bad_byte_costs_one_character(self):
        xml = document(SLOVENE, "a~b").encode().replace(b"~", b"\xff")
        self.assertEqual(self.titles(xml), [SLOVENE, "a�b"])
        self.assertEqual(self.titles(xml, "--strict", status=2), [SLOVENE])

    def test_rejects_read_back_once_mended(self):
        broken = ["A & B", SLOVENE + " & C"]
        xml = document("One", *broken, "Four", declared="ISO-8859-2").encode("iso-8859-2")
        self.assertEqual(self.titles(xml, "--rejects", "bad.xml", status=2), ["One", "Four"])
        self.assertIn(record(3, broken[1]).encode("iso-8859-2"), self.read("bad.xml"))
        mended = self.read("bad.xml").replace(b" & ", b" &amp; ")
        subfields = ElementTree.fromstring(mended).iter(SLIM + "subfield")
        self.assertEqual([subfield.text for subfield in subfields], broken)
        self.assertEqual(self.titles(mended), broken)

    def test_a_file_that_ends_between_records_does_not_pass(self):
        xml = document("One", "Two").removesuffix("</m:collection>\n")
        self.assertEqual(self.titles(xml, status=2), ["One", "Two"])

    def test_libxml2_prints_nothing_and_threads_change_nothing(self):
        xml = document(*(f"T{n}" if n % 700 else "&" for n in range(3000)))
        one, many = (self.marcwalk("convert", "-j", jobs, stdin=xml, status=2) for jobs in (1, 4))
        self.assertEqual(len(records(one.stdout)), 2995)
        self.assertEqual((one.stdout, one.stderr), (many.stdout, many.stderr))
        self.assertNotIn("parser error", one.stderr)


@unittest.skipUnless(SHARED.is_dir(), "the reference material is not in ../shared")
@unittest.skipUnless(shutil.which("xmllint"), "xmllint is not installed")
class Schemas(Case):
    def is_valid(self, xml):
        schema = SHARED / "schemas" / SCHEMAS[namespace(xml)]
        command = ["xmllint", "--noout", "--nonet", "--schema", schema, "-"]
        return subprocess.run(command, input=xml, capture_output=True).returncode == 0

    def test_real_records_pass_the_schema_that_they_claim(self):
        for name, carrier in [
            ("marc21/utf8/loc-books.mrc", "marcxml"),
            ("marc21/utf8/loc-books.mrc", "marcxchange"),
            ("unimarc/utf8/bnf-utf8.mrc", "marcxchange"),
            ("xml/plain/rusmarc-unislim.xml", "marcxchange"),
            ("xml/wrapped/sru-sudoc-unimarc.xml", "marcxchange"),
        ]:
            done = self.marcwalk("convert", SHARED / "records" / name, "-o", carrier)
            self.assertTrue(self.is_valid(done.stdout), name)

    def test_the_warning_comes_exactly_when_the_schema_fails(self):
        fields = ["000 x", "00A x", "010 x", "002 ## $a x", "Cat ## $a x", "cat ## $a x"]
        fields += ["9-9 ## $a x", "500 A# $a x", "500 z# $A x", "500 ## $@ x", "500 ## $- x"]
        cases = [(MARC21_LEADER, field) for field in fields]
        for leader in ("00000n m a2200000 a 4500", "00000nam a2200000|a 4500"):
            cases.append((leader, "005 x"))
        for leader, field in cases:
            marc = iso2709("008 " + "x" * 40, field, leader=leader)
            for carrier in ("marcxml", "marcxchange"):
                with self.subTest(leader=leader, field=field, carrier=carrier):
                    done = self.marcwalk("convert", "-o", carrier, stdin=marc)
                    self.assertEqual("not-in-schema" not in done.stderr, self.is_valid(done.stdout))


if __name__ == "__main__":
    main()
