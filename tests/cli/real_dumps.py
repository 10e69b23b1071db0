"""COBISS's text display and BISIS's dumps, in their real shapes and with invented text."""

from harness import Case, main, records

HEADING = "ID=7 LN=0000000001 M V1 07.11.1995 LIB::ANA{}Updated: 21.12.2001 LIB::ANA\n"
FIELDS = (
    "001   [a]n - nov zapis [b]e - karta [c]s - serijska publikacija\n"
    "1010  [a]slv - slovenski\n"
    "2001  [a]Reke - jezera\n"
    "700 1 [a]Kos [b]Ana [4]070 - autor\n"
    "997 01 [d]lP\\n1 [f]5 [g]c9 - potpuno [k]2001 [q]3 - na povezu\n"
)
BOOK = ["001 ## $a n $b a $c m $d 0 $e 1", "200 1# $a Reke", "215 ## $a 340 str."]


def raw(*fields):
    """A line of BISIS's raw form."""
    return "\x1e".join(
        field[:3] + field[4:6].replace("#", " ")
        + "".join(f"\x1f{part[0]}{part[2:]}" for part in field[6:].split(" $")[1:])
        for field in fields
    ) + "\r\n"


class Dumps(Case):
    def convert(self, source, *options, status=0):
        site = ["--set", "library=50001"] if options else []
        return self.marcwalk("convert", "-o", "marc", "--report", "report.json", *site, *options,
                             stdin=source, status=status).stdout

    def problems(self):
        return [p["code"] for p in self.report()["problems"] if p["code"] != "items-left-out"]

    def test_the_display_gives_its_codes_and_dates_wherever_its_heading_breaks(self):
        for separator in " ", "\n", "\n     ":
            with self.subTest(separator=separator):
                source = ((HEADING.format(separator) + FIELDS) * 2).replace("ID=7", "ID=8", 1)
                for record in records(self.convert(source, "--to", "marc21")):
                    self.assertEqual(record.leader[5:8], "nes")
                    self.assertEqual(record.control("005"), "20011221000000.0")
                    self.assertEqual(record.control("008")[:6], "951107")
                    self.assertEqual(record.control("008")[35:38], "slv")
                    self.assertEqual(record.values("245", "a"), ["Reke - jezera."])
                    self.assertEqual(record.values("100", "4"), ["aut"])
                self.assertEqual(self.report()["records"]["converted"], 2)
                self.assertEqual(self.problems(), [])

    def test_the_codes_of_its_holdings_are_read(self):
        (record,) = records(self.convert(HEADING.format(" ") + FIELDS, "--to", "marc21-holdings"))
        self.assertEqual(record.control("008")[16], "1")
        self.assertEqual(record.values("876", "j"), ["at the bindery"])
        self.assertEqual(self.problems(), [])

    def test_the_names_in_its_heading_are_for_staff(self):
        self.write("all.map", "map 1\nfield any -> same\n")
        source = HEADING.format("\n") + FIELDS
        for target in "unimarc", "marc21", "all.map":
            self.assertIn(b"LIB::ANA", self.convert(source, "--to", target))
            public = self.convert(source, "--to", target, "--set", "audience=public")
            self.assertNotIn(b"ANA", public)

    def test_the_rest_of_a_heading_never_joins_a_field(self):
        self.convert("ID=7\n2001  [a]Reke\nUpdated: 21.12.2001 LIB::ANA\n", status=2)
        self.assertEqual(self.problems(), ["bad-line"])

    def test_a_raw_record_is_a_line(self):
        other = ["001 ## $a n $e 2", "200 1# $a Горе $e "]
        read = records(self.convert(raw(*BOOK) + raw(*other)))
        self.assertEqual([record.fields() for record in read], [BOOK, other])
        self.assertEqual(self.problems(), [])

    def test_a_damaged_raw_record_costs_only_itself(self):
        line = raw(*BOOK)
        for damaged in line[:-8] + line, line.replace("215", "2"), line.replace("Reke", "\x1f\x1f"):
            with self.subTest(damaged=damaged):
                self.assertEqual(len(records(self.convert(line + damaged + line, status=2))), 2)

    def test_the_empty_fields_of_a_mask_invent_nothing(self):
        empty = ["116 ## $a  $b ", "135 ## $a ", "225 ## $a  $v ", "423 #0 $1 2001  $a ",
                 "464 #0 $1 ", "464 #0 $1 0", "700 #1 $a  $b  $4 "]
        for target in "unimarc", "marc21":
            self.assertEqual(self.convert(raw(*BOOK), "--to", target),
                             self.convert(raw(*BOOK, *empty), "--to", target))
            self.assertEqual(self.problems(), [])

    def test_two_blanks_may_end_a_line_of_brackets(self):
        source = "001 ## [a]n  [b]a  [e]77  \n100 ## [c]2015  [h]srp  \n423 #0 [a]x  [1]2001  \n"
        (record,) = records(self.convert(source))
        self.assertEqual(record.fields(), ["001 ## $a n $b a $e 77", "100 ## $c 2015 $h srp",
                                           "423 #0 $a x $1 2001 "])


if __name__ == "__main__":
    main()
