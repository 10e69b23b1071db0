"""Authority records through the command: their formats, mixed files, and the links to them."""

from harness import Case, iso2709, main, records

LABEL = "00000nx  a2200000   450 "
GENERAL = "100 ## $a 20200101aengy50      ba0"
UNIMARC = iso2709("001 9", GENERAL, "200 #1 $a Roe $b Ann", leader=LABEL)
KOHA = iso2709("001 9", "100 ## $a 20121025              frey50       ", "200 ## $a Roe $b Ann",
               "152 ## $b NP", leader="00000    a2200000   4500")
IDREF = iso2709("001 9", "008 Tg5", GENERAL, "215 ## $a Hull", leader=LABEL)
MARC21 = iso2709("001 9", "008 870212n| azannaabn          |a aaa     c", "040 ## $a Alfa",
                 "100 1# $a Roe, Ann", leader="00000nz  a2200000n  4500")


def conor(number, *fields, entity="a"):
    return iso2709(f"000 ## $x {number}", f"001 ## $a n $b x $c {entity}", *fields)


def book(*fields):
    return iso2709("000 ## $x 9", "001 ## $a n $b a $c m $d 0", "200 1# $a Sol", *fields)


def heading(field):
    """A field without its tag, its closing mark and its control subfields."""
    parts = [part for part in field[7:].split("$")[1:] if not part[0].isdigit()]
    return "$".join(parts).strip().removesuffix(".")


class Formats(Case):
    def test_each_format_is_recognised_surveyed_and_checked(self):
        for source, name in ((UNIMARC, "unimarc"), (KOHA, "unimarc"), (IDREF, "unimarc"),
                             (MARC21, "marc21"), (conor(9, "200 #1 $a Vrh"), "comarc")):
            with self.subTest(source):
                survey = self.marcwalk("survey", stdin=source).stdout.decode()
                self.assertIn(f"1 record in {name}-authority", survey)
                self.assertIn("authority record, ", survey)
                self.assertIn("1 checked", self.marcwalk("check", stdin=source, status=None).stderr)

    def test_check_finds_a_subfield_of_the_description(self):
        source = iso2709("001 9", GENERAL, "250 ## $a Rivers $w Maps", "801 #0 $b A", leader=LABEL)
        self.assertIn("250 has no subfield $w",
                      self.marcwalk("check", stdin=source, status=2).stdout.decode())

    def test_an_authority_never_converts_as_a_book(self):
        for source in UNIMARC, KOHA, IDREF, MARC21:
            for target in "marc21", "unimarc", "isbd", "koha-marc21":
                with self.subTest(source=source, target=target):
                    done = self.marcwalk("convert", "--to", target, stdin=source, status=2)
                    self.assertIn("wrong-format", done.stderr)

    def test_the_charset_is_declared_where_the_format_has_it(self):
        done = self.marcwalk("convert", "-t", "iso5426", stdin=UNIMARC)
        self.assertEqual(records(done.stdout)[0].values("100", "a"), ["20200101aengy0103    ba0"])

    def test_kohas_100_has_it_where_a_description_does(self):
        self.assertEqual(self.marcwalk("convert", stdin=KOHA).stdout, KOHA)
        done = self.marcwalk("convert", "-t", "iso5426", stdin=KOHA)
        self.assertEqual(records(done.stdout)[0].values("100", "a"),
                         ["20121025              frey0103     "])

    def test_kohas_are_no_books_even_when_called_unimarc(self):
        self.marcwalk("convert", "--from", "unimarc", "--to", "marc21", stdin=KOHA, status=2)

    def test_where_selects_them(self):
        done = self.marcwalk("convert", "--where", '215$a = "Hull"', stdin=UNIMARC + IDREF)
        self.assertEqual(done.stdout, IDREF)

    def test_a_feed_sends_a_deleted_authority(self):
        options = ["convert", "--to", "marc21-authority=out.mrc", "--state", "state"]
        rest = b"".join(conor(n, "200 #1 $a Dol") for n in range(20, 50))
        self.marcwalk(*options, stdin=conor(9, "200 #1 $a Vrh") + rest)
        (self.folder / "out.mrc").unlink()
        self.marcwalk(*options, stdin=rest)
        (gone,) = records(self.read("out.mrc"))
        self.assertEqual((gone.leader[5], gone.control("001")), ("d", "9"))


class MixedFiles(Case):
    SOURCE = conor(9, "200 #1 $a Vrh") + book("996 #1 $f 1") + conor(10, "200 #1 $a Dol")
    TARGETS = ["--to", "marc21=b.mrc", "--to", "marc21-authority=a.mrc", "--to", "items=i.csv",
               "--set", "library=50001"]

    def test_each_record_goes_to_its_own_targets(self):
        done = self.marcwalk("convert", *self.TARGETS, "--report", "report.json",
                             "--report", "report.html", stdin=self.SOURCE)
        self.assertEqual([r.control("001") for r in records(self.read("a.mrc"))], ["9", "10"])
        self.assertEqual([r.values("245", "a") for r in records(self.read("b.mrc"))], [["Sol."]])
        targets = self.report()["targets"]
        self.assertEqual({name: target["skipped"] for name, target in targets.items()},
                         {"marc21": 2, "marc21-authority": 1, "items": 2})
        self.assertEqual({target["values"]["unmapped"] for target in targets.values()}, {0})
        self.assertIn("3 converted, 0 rejected", done.stderr)
        self.assertNotIn("repeated-id", done.stderr)

    def test_explain_says_why_a_target_skipped_one(self):
        done = self.marcwalk("convert", *self.TARGETS, "--explain", "10", stdin=self.SOURCE)
        self.assertIn("a kind of record that another target takes", done.stdout.decode())

    def test_a_record_with_no_target_for_its_kind_is_rejected(self):
        for targets, count in ((["marc21-authority=a", "unimarc-authority=b"], 1),
                               (["marc21=a", "unimarc=b"], 2)):
            with self.subTest(targets):
                done = self.marcwalk("convert", *(f"--to={target}" for target in targets),
                                     stdin=self.SOURCE, status=2)
                self.assertIn(f"{count} rejected", done.stderr)


class Links(Case):
    # The description's field, the authority's tag, the kind of entity, and what both hold.
    HEADINGS = [
        ("700 #1", "200 #1", "a", "$a Vrh, $c dr. $b A., $c ml. $f 1950-"),
        ("702 #0", "200 #0", "a", "$a ǂal-ǂFarabi $d II $f 872-950"),
        ("710 02", "210 02", "b", "$a ǂThe ǂMuzej $c Ptuj $b Knjižnica"),
        ("711 12", "210 12", "b", "$a Dnevi rek $e Ptuj $e Čakovec $d 5 $f 1999"),
        ("602 ##", "220 ##", "e", "$a Vrhovi $c rodbina $f 1700-1900"),
        ("604 ##", "240 ##", "h", "$a Prešeren, France (1800-1849) $t Krst pri Savici"),
        ("605 ##", "230 ##", "f", "$a Biblia $i N.T. $m slovenski jezik"),
        ("606 ##", "250 ##", "j", "$a Ptice $y Kras $z 20. st."),
        ("607 ##", "215 ##", "c", "$a Kras (Slovenija)"),
        ("609 ##", "280 ##", "l", "$a Slikanice"),
    ]

    def test_a_heading_and_its_number_are_the_same_in_both_records(self):
        for field, authority_field, entity, content in self.HEADINGS:
            system = " $2 SGC" if field[0] == "6" else ""
            for options in [], ["--set", "punctuation=none"], ["--set", "authority-file=N"]:
                with self.subTest(field=field, options=options):
                    self.marcwalk("convert", "--to", "marc21=b", "--to", "marc21-authority=a",
                                  "--set", "source-system=COBISS.SI", *options,
                                  stdin=book(f"{field} $3 77 {content}{system}")
                                  + conor(77, f"{authority_field} {content}", entity=entity))
                    (description,), (authority,) = records(self.read("b")), records(self.read("a"))
                    (used,) = [f for f in description.fields() if "$0 " in f and f < "9"]
                    (stated,) = [f for f in authority.fields() if f[0] == "1"]
                    self.assertEqual(heading(used), heading(stated))
                    self.assertEqual(used[1:3], stated[1:3])
                    number = f"({authority.control('003')}){authority.control('001')}"
                    self.assertEqual(description.values(used[:3], "0"), [number])
                    self.assertIn(number, authority.values("035", "a"))


if __name__ == "__main__":
    main()
