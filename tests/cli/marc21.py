"""The marc21 target through the command: marclint's opinion, the chain from COMARC, bad input."""

import re
import shutil
import subprocess
import unittest

from harness import Case, iso2709, main, records

BOOK = (
    "001 4711",
    "010 ## $a 978-961-6000-01-7 $b broš. $d 12 EUR",
    "100 ## $a 20190307d2018    m  y0slvy50      ba",
    "101 1# $a slv $c eng",
    "102 ## $a SI",
    "105 ## $a ab  e   001yy",
    "181 #0 $a i  $b xxxe  ",
    "200 1# $a Solne poti $e zgodovina $f Ann Roe $g prevedel Ivo Horvat",
    "205 ## $a 2. izd.",
    "210 ## $a Koper $c Galeb $d 2018",
    "215 ## $a 210 str. $c ilustr. $d 24 cm",
    "225 1# $a Poti $v 3",
    "320 ## $a Kazalo",
    "500 10 $a \u0098The \u009csalt roads $m slovenski jezik",
    "601 02 $a Soline $c Sečovlje $x Zgodovina $2 NUK",
    "606 ## $a Sol $y Istra $z 19. st. $2 NUK",
    "660 ## $a e-xv",
    "675 ## $a 664.41(091)",
    "700 #1 $a Roe $b Ann $f 1950- $4 070",
    "702 #1 $a Horvat $b Ivo $4 730",
    "801 #0 $b Alfa",
    "856 4# $u https://example.org/sol",
)
SERIAL = (
    "001 4712",
    "011 ## $a 1234-5679",
    "100 ## $a 19991231b19521988m  y0slvy50      ba",
    "101 0# $a scr",
    "102 ## $a YU",
    "110 ## $a aha    0uu0",
    "200 1# $a Solinar",
    "207 #0 $a God. 1 (1952)-god. 37 (1988)",
    "210 ## $a Pag $c Solana $d 1952-1988",
    "326 ## $a Tromjesečno",
    "440 #1 $t Novi solinar $x 0000-0019",
    "710 12 $a Skup solinara $d 1 $f 1952 $e Pag",
)
COMARC = (
    "000 ## $x 5120",
    "001 ## $a n $b a $c m $d 0 $7 ba",
    "041 ## $a X12",
    "100 ## $c 2018 $h slv $l ba",
    "101 0# $a slv $d qzz",
    "102 ## $a svn",
    "200 0# $a ǂThe ǂsalt roads $f Ann Roe",
    "606 3# $a Sol $w Priročniki $2 NUK",
    "700 #1 $a Roe $b Ann $4 070 $7 12345",
    "900 #3 $a Rowe $b Anna",
    "996 #1 $d lČ\\n1 $f 0001",
)


def typed(kind):
    return f"00000{kind}  2200000   450 "


def marclint(path):
    """The complaints, but for those about the foreign subfields in 886, which may be any."""
    printed = subprocess.run(["marclint", "--quiet", "--nostats", path], capture_output=True,
                             check=True).stdout.decode(errors="replace")
    return [line for line in printed.splitlines()
            if re.match(r"\d[\dX]{2}: ", line) and not line.startswith("886: Subfield")]


class Marc21(Case):
    def convert(self, source, *options, status=0):
        self.marcwalk("convert", "--to", "marc21=out.mrc", "--report", "report.json",
                      "--set", "agency=Alfa", *options,
                      stdin=source, status=status)
        return records(self.read("out.mrc"))

    def problems(self):
        return {(problem["code"], example.get("field"))
                for problem in self.report()["problems"] for example in problem["examples"]}

    def fates(self, place):
        counts = self.report()["targets"]["marc21"]["fields"][place]
        return {fate for fate, count in counts.items() if count and fate != "read"}

    def test_the_tables_examples_pass(self):
        self.marcwalk("tables", "test", "marc21")

    @unittest.skipUnless(shutil.which("marclint"), "marclint is not installed")
    def test_marclint_finds_only_what_is_wrong_in_the_source(self):
        self.convert(iso2709(*BOOK) + iso2709(*SERIAL, leader=typed("nas")) + iso2709(*COMARC)
                     + iso2709("001 4713", "010 ## $a 961-6000-01-1", "200 1# $a Sol"))
        self.assertEqual([line[:22] for line in marclint(self.folder / "out.mrc")],
                         ["041: Subfield _b, qzz ", "020: Subfield a has ba"])

    def test_every_value_of_a_plain_book_is_mapped(self):
        self.convert(iso2709(*BOOK))
        values = self.report()["targets"]["marc21"]["values"]
        self.assertEqual(values["mapped"], values["read"])
        self.assertEqual(self.problems(), set())

    def test_comarc_is_converted_in_one_run(self):
        [record] = self.convert(iso2709(*COMARC))
        self.assertEqual(record.control("001"), "5120")
        self.assertEqual(record.control("008")[6:18], "s2018    xv ")
        self.assertEqual(record.fields("100", "245", "650", "900"), [
            "100 1# $a Roe, Ann. $4 aut",
            "245 14 $a The salt roads / $c Ann Roe.",
            "650 #7 $a Sol $v Priročniki. $2 NUK",
            "900 #3 $a Rowe $b Anna"])
        self.assertEqual(record.values("886", "2"), ["comarc"])

    def test_the_report_speaks_of_comarcs_fields(self):
        self.convert(iso2709(*COMARC))
        for place, fate in (("100$c", "mapped"), ("606$w", "mapped"), ("041$a", "kept"),
                            ("700$7", "kept"), ("900$a", "kept"), ("996$f", "dropped")):
            self.assertEqual(self.fates(place), {fate}, place)
        self.assertFalse({"100$a", "606$j", "801$c"}
                         & set(self.report()["targets"]["marc21"]["fields"]))
        self.assertEqual(self.problems(), {("unknown-code", "101$d"), ("items-left-out", "")})

    def test_no_length_of_a_coded_field_shifts_008(self):
        whole = {"100": "20190307d2018    m  y0slvy50      ba", "105": "ab  e   001yy"}
        right = "190307s2018    xx ab  g d    001 0 slv |"
        for tag, codes in whole.items():
            damaged = [codes[:at] + codes[at + 1:] for at in range(len(codes))]
            damaged += [codes[:at] for at in range(1, len(codes))] + [" " + codes]
            converted = self.convert(b"".join(
                iso2709(f"001 {number}", "101 0# $a slv", "200 1# $a Sol",
                        *(f"{t} ## $a {text if t == tag else whole[t]}" for t in whole))
                for number, text in enumerate(damaged, 1)))
            self.assertEqual([(p["code"], p["count"]) for p in self.report()["problems"]],
                             [("bad-value", len(damaged))])
            for text, record in zip(damaged, converted, strict=True):
                self.assertIn(text, record.values("886", "a"))
                for found, wanted in zip(record.control("008")[6:], right[6:], strict=True):
                    self.assertIn(found, wanted + "|", text)

    def test_a_record_with_no_title_is_written_with_a_warning(self):
        [record] = self.convert(iso2709(*BOOK[:3]))
        self.assertEqual(len(record.fields("245")), 1)
        self.assertIn("missing-value", {code for code, _ in self.problems()})

    def test_authorities_and_holdings_are_rejected(self):
        for record in (
            iso2709("001 1", "100 ## $a 20190307aslvy50      ba0", "200 #1 $a Roe $b Ann",
                    leader=typed("nx ")),
            iso2709("001 1", "004 4711", "171 ## $a aa0uu001a", "252 ## $a Alfa",
                    leader=typed("nx ")),
            iso2709("001 ## $a n $b x $c a", "200 #1 $a Roe $b Ann"),
            iso2709("001 1", "008 " + "|" * 40, "100 1# $a Roe, Ann", leader=typed("nz ")),
        ):
            self.assertEqual(self.convert(record, status=2), [])
            self.assertEqual({code for code, _ in self.problems()}, {"wrong-format"})


if __name__ == "__main__":
    main()
