"""Charsets: judged by the bytes, never garbled in silence, and written on request."""

import re
import subprocess
import unicodedata

from harness import Case, iso2709, main, records

SLOVENE = ["Šolski slovar za začetnike", "Življenje čebel in čmrljev", "Naša dežela pozimi",
           "Težave z računalništvom", "Božične pesmi, še posebej štajerske"]
CROATIAN = ["Među javom i snom", "Kuća na križanju", "Đaci i učitelji", "Šume, što šušte"]
POLISH = ["Książka o łąkach i pszczołach", "Święta w małym mieście", "Źródła są głębokie"]
SERBIAN = ["Приче из старог града", "Љубав и њене ћуди", "Историја српске књиге"]
RUSSIAN = ["Рассказы о русской природе", "История одного города", "Щедрое лето, ещё раз"]
FRENCH = ["Élèves à l'école", "Déjà là, près de la forêt", "Voyage à Besançon", "Où ça, à côté"]
MARC21 = {"leader": "00000nam  2200000   4500"}


def catalogue(titles, encoding="utf-8"):
    return b"".join(
        iso2709(f"001 {n}", f"200 1# $a {title}", encoding=encoding)
        for n, title in enumerate(titles)
    )


def declaring_iso5426(title):
    """A record whose title has the bytes that it has in Latin-1."""
    return iso2709("001 1", "100 ## $a 20200101d2019    k  y0frey0103    ba", f"200 1# $a {title}",
                   encoding="latin-1")


def lines(titles):
    return "".join(f"001 {n}\n200 1  $a {title}\n\n" for n, title in enumerate(titles))


def xml(titles, declaration=""):
    record = ('<record><controlfield tag="001">{}</controlfield><datafield tag="200" ind1="1" '
              'ind2=" "><subfield code="a">{}</subfield></datafield></record>\n')
    body = "".join(record.format(*pair) for pair in enumerate(titles))
    return f"{declaration}<collection>{body}</collection>"


class Charsets(Case):
    def convert(self, data, *options, status=0):
        """The titles that came out, and the codes of the problems."""
        done = self.marcwalk("convert", "--report", "report.json", *options, stdin=data,
                             status=status)
        found = records(done.stdout)
        titles = [t for r in found for t in r.values("200", "a") + r.values("245", "a")]
        return titles, {p["code"] for p in self.report()["problems"]}

    def assert_reads(self, titles, data, *options):
        self.assertEqual(self.convert(data, *options), (titles, set()))


class Judging(Charsets):
    def test_code_pages_are_told_apart_in_every_kind_of_carrier(self):
        central = ("cp1250", "iso8859-2", "cp852")
        for titles, encodings in ((SLOVENE, central), (CROATIAN, central), (POLISH, central),
                                  (SERBIAN, ("cp1251", "iso8859-5")), (FRENCH, ("cp1252",)),
                                  (RUSSIAN, ("cp1251", "iso8859-5", "cp866", "koi8-r")),
                                  ([t.upper() for t in RUSSIAN * 2], ("cp1251", "cp866"))):
            for encoding in encodings:
                with self.subTest(title=titles[0], encoding=encoding):
                    for data in (catalogue(titles, encoding), lines(titles).encode(encoding),
                                 xml(titles).encode(encoding)):
                        self.assert_reads(titles, data)

    def test_the_summary_names_the_charset_that_was_found(self):
        done = self.marcwalk("convert", stdin=catalogue(["Plain"] + SLOVENE, "cp852"))
        self.assertIn("cp852", done.stderr)

    def test_an_open_case_stops_and_shows_the_choices(self):
        done = self.marcwalk("convert", stdin=catalogue(["Ključ"], "cp1250"), status=1)
        self.assertEqual(done.stdout, b"")
        self.assertRegex(done.stderr, "-f windows-1250 +Ključ\n")
        self.assertRegex(done.stderr, "-f windows-1252 +Kljuè\n")

    def test_no_two_choices_show_the_same_text(self):
        for titles, encoding, right in (
            (["Um livro agradável", "A canção do João", "As lições"], "cp1252", "ão do João|ções"),
            (["Založba", "$d lČ"] * 20, "cp1250", "lČ"),
        ):
            done = self.marcwalk("convert", stdin=lines(titles).encode(encoding), status=1)
            choices = dict(re.findall(r"^  -f (\S+) +(.*)", done.stderr, re.M))
            self.assertGreater(len(choices), 2)
            self.assertEqual(len(set(choices.values())), len(choices), done.stderr)
            self.assertRegex(choices[encoding.replace("cp", "windows-")], right)

    def test_a_map_in_iso5426_has_rings_for_degrees(self):
        scale = "1:25 000 (E 5{0}10' - E 5{0}20' / N 45{0}30' - N 45{0}20'), n{0}4"
        for company in (0, 3):
            data = declaring_iso5426("L'\xc2et\xc2e \xc1a la for\xc3et") * company
            self.assert_reads(["L'e\u0301te\u0301 a\u0300 la fore\u0302t"] * company
                              + [scale.format(" \u030a")],
                              data + declaring_iso5426(scale.format("\xca ")))

    def test_a_score_has_flats_and_sharps(self):
        data = iso2709("001 1", "245 10 $a In E\xa9 major, F\xc4 minor",
                       encoding="latin-1", **MARC21)
        self.assert_reads(["In E♭ major, F♯ minor"], data)

    def test_a_declaration_is_not_believed_against_a_better_reading(self):
        for title in ("Os três gatos", "Férias", "necessárias", "A música", "España", "études"):
            done = self.marcwalk("convert", stdin=declaring_iso5426(title), status=1)
            self.assertRegex(done.stderr, "-f iso5426 ")
            self.assertIn(title.split()[-1], done.stderr)
        for title, meant in (("Son \xfauvre", "Son œuvre"), ("K\xf9benhavn", "København")):
            self.assert_reads([meant], declaring_iso5426(title))

    def test_marc8_with_bad_bytes_is_still_marc8(self):
        for title, meant in (("\x1b$1!0!!Ci\xfd\xfd!0d\x1b(B", "一本\ufffd\ufffd人"),
                             ("\x1b(NmIR\x1b(B \xff", "Мир \ufffd"),
                             ("Qu\xe2ebec \xe1a l'\xe2ete \xfd",
                              "Que\u0301bec a\u0300 l'e\u0301te \ufffd")):
            data = iso2709("001 1", f"245 10 $a {title}", encoding="latin-1", **MARC21)
            self.assertEqual(self.convert(data), ([meant], {"bad-byte"}))

    def test_a_g1_set_holds_to_the_end_of_its_field(self):
        data = iso2709("001 1", "245 10 $a \x1b)Q\xc1 $b plain $a \xc1", "245 10 $a \xc1",
                       encoding="latin-1", **MARC21)
        self.assert_reads(["ђ", "ђ", "ℓ"], data)

    def test_non_sort_marks_in_7_bits(self):
        marked = "\x1bHLa \x1bIcasa"
        as_json = self.marcwalk("convert", "-o", "json", stdin=catalogue(["[La ]casa"])).stdout
        for data in (catalogue([marked]), lines([marked]).encode(),
                     as_json.replace(b"[La ]", rb"\u001bHLa \u001bI")):
            self.assert_reads(["\x98La \x9ccasa"], data)
        self.assert_reads(["\x98La \x9ccasa"], catalogue([marked]), "-f", "iso5426")
        done = self.marcwalk("convert", "--to", "marc21", stdin=declaring_iso5426(marked))
        self.assertEqual(records(done.stdout)[0].fields("245"), ["245 03 $a La casa."])

    def test_escape_sequences_that_are_not_obeyed_are_reported(self):
        title = "\x1b(NmIR\x1b(B"
        self.assertEqual(self.convert(catalogue([title]), "-f", "utf-8"),
                         ([title], {"other-charset"}))

    def test_a_charset_that_is_no_candidate_is_not_forced_on_one(self):
        for title, encoding in (("ספר השירים של משה ויהודית", "cp1255"),
                                ("図書館の歴史と未来", "shift_jis")):
            data = catalogue([title] * 9, encoding)
            self.marcwalk("convert", stdin=data, status=1)
            self.assert_reads([title] * 9, data, "-f", encoding)

    def test_the_evidence_may_come_late(self):
        titles = ["Plain " * 150] * 3000 + SLOVENE
        for jobs in (1, 3):
            self.assert_reads(titles, catalogue(titles, "cp1250"), "--jobs", jobs)

    def test_the_byte_that_parts_two_pages_may_come_later_still(self):
        titles = ["Među kućama, ključ, pođi, ďalej, řeka"] * 20 + ["Plain " * 150] * 3000 + SLOVENE
        for encoding in ("cp1250", "iso8859-2"):
            self.assert_reads(titles, catalogue(titles, encoding))

    def test_a_declaration_only_settles_a_tie(self):
        def marc21(title, encoding):
            return iso2709("001 1", f"245 10 $a {title}", encoding=encoding, **MARC21)

        self.assertEqual(self.convert(marc21("K\xe8oln", "latin-1"))[0], ["Ko\u0308ln"])
        self.assertEqual(self.convert(marc21("Köln", "utf-8"))[0], ["Köln"])
        self.assertEqual(self.convert(marc21(RUSSIAN[0], "cp1251"))[0], RUSSIAN[:1])
        self.assertEqual(self.convert(marc21("\x1b(NmIR\x1b(B", "ascii"))[0], ["Мир"])
        self.assertEqual(self.convert(marc21("&#x20B4;", "ascii"))[0], ["₴"])
        greek = marc21("\xe2&#x03B1; " * 9, "latin-1")
        self.assert_reads(["α\u0301 " * 9], greek)

    def test_xml_is_in_what_it_declares_unless_it_is_utf8(self):
        text = xml(["Ključ"], '<?xml version="1.0" encoding="ISO-8859-2"?>')
        self.assert_reads(["Ključ"], text.encode("iso8859-2"))
        self.assertEqual(self.convert(text.encode()), (["Ključ"], {"other-charset"}))
        self.assert_reads(["Ključ"], text.encode("utf-16"))

    def test_utf16_and_utf32_with_a_mark_or_without(self):
        titles = SERBIAN + ["𝄞"]
        for encoding in ("utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"):
            for mark in ("", "\ufeff"):
                self.assert_reads(titles, (mark + lines(titles)).encode(encoding))

    def test_offsets_in_utf16_are_the_files(self):
        first = "\ufeff" + lines(["Ж𝄞"])
        data = (first + "001 2\n200 1  $a x\ud800y\n").encode("utf-16-le", "surrogatepass")
        self.assertEqual(self.convert(data), (["Ж𝄞", "x\ufffdy"], {"bad-byte"}))
        example = self.report()["problems"][0]["examples"][0]
        self.assertEqual(example["offset"], len(first.encode("utf-16-le")))
        self.assertIn("cut short", self.marcwalk("convert", stdin=data[:-1], status=1).stderr)


class Faults(Charsets):
    def test_a_bad_byte_costs_that_character(self):
        titles = SLOVENE + ["Ab~cd"]
        for data in (catalogue(titles), lines(titles).encode(), xml(titles).encode()):
            found = self.convert(data.replace(b"~", b"\xe9"))
            self.assertEqual(found, (SLOVENE + ["Ab\ufffdcd"], {"bad-byte"}))
            self.assertEqual(self.report()["problems"][0]["examples"][0]["field"], "200$a")

    def test_a_cut_within_the_only_accented_letter_is_called_a_cut(self):
        cut = catalogue(["Ključ"])[:-3]
        self.assertEqual(cut[-1], "č".encode()[0])
        before, after = catalogue(["One"]), catalogue(["Three"])
        self.assertEqual(self.convert(before + cut, status=2), (["One"], {"truncated"}))
        self.assertEqual(self.convert(before + cut + after, status=2),
                         (["One", "Three"], {"truncated"}))

    def test_records_of_two_charsets_in_one_file(self):
        utf8, page = catalogue(RUSSIAN * 3), catalogue(SLOVENE, "cp1250")
        self.assertEqual(self.convert(utf8 + page), (RUSSIAN * 3 + SLOVENE, {"other-charset"}))
        self.assertEqual(self.convert(page + utf8), (SLOVENE + RUSSIAN * 3, {"other-charset"}))

    def test_a_record_in_another_page_is_rejected(self):
        data = catalogue(SLOVENE * 900, "cp1250") + catalogue(RUSSIAN[:1], "cp1251")
        self.assertEqual(self.convert(data, status=2), (SLOVENE * 900, {"other-charset"}))

    def test_a_wrong_f_is_never_silent(self):
        found = self.convert(catalogue(SLOVENE), "-f", "cp1250")
        self.assertEqual(found, (SLOVENE, {"other-charset"}))
        for titles, actual, named in (
            (RUSSIAN, "cp1251", "cp1250"), (RUSSIAN, "cp866", "cp1251"),
            (SLOVENE, "iso8859-2", "cp1250"), (SLOVENE, "cp852", "cp1250"),
            (SLOVENE, "cp1250", "iso8859-2"), (SLOVENE, "cp1250", "cp1252"),
            (SLOVENE, "cp1250", "iso5426"),
        ):
            with self.subTest(actual=actual, named=named):
                _, problems = self.convert(catalogue(titles, actual), "-f", named)
                self.assertIn("other-charset", problems)
        done = self.marcwalk("convert", "-f", "utf-8", stdin=catalogue(SLOVENE, "cp1250"), status=1)
        self.assertRegex(done.stderr, "-f windows-1250 +Šolski slovar")
        self.marcwalk("convert", "-f", "utf-16", stdin=catalogue(SLOVENE), status=1)

    def test_double_encoding_is_repaired_only_on_request(self):
        doubled = [title.encode().decode("latin-1") for title in SLOVENE + RUSSIAN]
        self.assertEqual(self.convert(catalogue(doubled)), (doubled, {"double-encoding"}))
        self.assert_reads(SLOVENE + RUSSIAN, catalogue(doubled), "--repair-utf8")


class Writing(Charsets):
    def test_pages_are_written_as_python_writes_them(self):
        decomposed = [unicodedata.normalize("NFD", title) for title in SLOVENE]
        for encoding in ("cp1250", "iso8859-2", "cp852"):
            done = self.marcwalk("convert", "-t", encoding, stdin=catalogue(decomposed))
            self.assertEqual(done.stdout, catalogue(SLOVENE, encoding))

    def test_yaz_reads_our_marc8_and_iso5426(self):
        for charset, titles in (("iso5426", CROATIAN + POLISH + FRENCH),
                                ("marc8", POLISH + SERBIAN + RUSSIAN + ["H₂O m² 中文 Ελλαδα"])):
            done = self.marcwalk("convert", "-t", charset, stdin=catalogue(titles))
            command = ["yaz-marcdump", "-f", charset, "-t", "utf-8", self.write("out", done.stdout)]
            shown = unicodedata.normalize("NFC", subprocess.check_output(command).decode())
            found = [line[10:] for line in shown.splitlines() if line.startswith("200")]
            self.assertEqual(found, titles)
            self.assert_reads(titles, self.read("out"), "-f", charset, "--normalize", "nfc")

    def test_marc8_lists_its_sets_in_066_and_unicode_loses_the_list(self):
        def book(title, *more):
            return iso2709("001 1", "020 ## $a 1", *more, f"245 10 $a {title}",
                           leader="00000nam a2200000   4500")

        for title, listed in (("Ђорђе 中", ["066 ## $c $1 $c (N $c )Q"]), ("H₂O, café", [])):
            for carrier in "marc", "mrk":
                for old in [], ["066 ## $c (S"]:
                    done = self.marcwalk("convert", "-t", "marc8", "-o", carrier,
                                         stdin=book(title, *old))
                    back = self.marcwalk("convert", "--normalize", "nfc", stdin=done.stdout).stdout
                    self.assertEqual(back, book(title))
                    if carrier == "marc":
                        self.assertEqual(records(done.stdout, "latin-1")[0].fields()[2:-1], listed)
                    else:
                        self.assertEqual(b"=066" in done.stdout, bool(listed))
        unicode = book("Ђорђе", "066 ## $c Cyrl")
        self.assertEqual(self.marcwalk("convert", stdin=unicode).stdout, unicode)

    def test_text_and_xml_read_back(self):
        for carrier, charset, titles in (("line", "cp1251", RUSSIAN), ("mrk", "utf-16", RUSSIAN),
                                         ("marcxchange", "utf-16", RUSSIAN),
                                         ("marcxchange", "cp1250", SLOVENE + RUSSIAN)):
            done = self.marcwalk("convert", "-o", carrier, "-t", charset, stdin=catalogue(titles))
            self.assertIn(titles[0], done.stdout.decode(charset))
            self.assert_reads(titles, done.stdout)

    def test_a_lacking_character_is_reported_and_a_garbled_record_rejected(self):
        data = catalogue(["a₴b", RUSSIAN[0]])
        done = self.marcwalk("convert", "-t", "cp1250", stdin=data, status=2)
        self.assertEqual(done.stdout, catalogue(["a?b"]))
        self.assertIn("U+20B4", done.stderr)

    def test_what_cannot_be_done_is_refused(self):
        for options in ("-o json -t cp1250", "-o marcxml -t marc8", "-o marc -t utf-16",
                        "-o mrk -t shift_jis", "-o mrk -t utf-7", "-o bracket -t iso646-yu",
                        "-t cp1250 --normalize nfd", "-t klingon", "--normalize nfkc"):
            done = self.marcwalk("convert", *options.split(), stdin=catalogue(SLOVENE), status=1)
            self.assertEqual(done.stdout, b"")

    def test_normal_forms(self):
        decomposed = [unicodedata.normalize("NFD", title) for title in RUSSIAN + FRENCH]
        self.assert_reads(decomposed, catalogue(RUSSIAN + FRENCH), "--normalize", "nfd")
        self.assert_reads(RUSSIAN + FRENCH, catalogue(decomposed), "--normalize", "nfc")
        self.assertEqual(self.convert(catalogue(decomposed))[0], decomposed)


if __name__ == "__main__":
    main()
