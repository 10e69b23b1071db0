"""The line, json, mrk and bracket carriers through the command, with yaz as a second opinion."""

import json
import shutil
import subprocess
import unittest

from harness import SHARED, Case, iso2709, main, records

CARRIERS = ["line", "json", "mrk", "bracket"]
LEADER = "00000nam  2200000   4500"
CATALOGUE = b"".join(
    iso2709(
        f"001 {number}",
        "005 20231114",
        '200 1# $a Plima in "oseka" $f Ана Орел',
        "215 ## $a XII, [4] str. $d 20 cm",
        "423 #0 $1 2000  $a Veter",
        "996 #7 $d lČ\\f2\\n129 $3 US$25",
        leader=LEADER,
    )
    for number in range(1, 4)
)
needs_yaz = unittest.skipUnless(shutil.which("yaz-marcdump"), "yaz-marcdump is not installed")


class TextCarriers(Case):
    def convert(self, data, carrier, *options, status=0):
        return self.marcwalk("convert", "-o", carrier, *options, stdin=data, status=status).stdout

    def yaz(self, data, *options):
        command = ["yaz-marcdump", *options, self.write("for-yaz", data)]
        return subprocess.run(command, capture_output=True, check=True).stdout

    def test_each_carrier_is_detected_and_gives_the_records_back(self):
        for carrier in CARRIERS:
            with self.subTest(carrier):
                self.assertEqual(self.convert(self.convert(CATALOGUE, carrier), "marc"), CATALOGUE)

    def test_untidy_files_give_the_same_records(self):
        for carrier in CARRIERS:
            text = self.convert(CATALOGUE, carrier).decode()
            untidy = {
                "BOM": text.encode("utf-8-sig"),
                "UTF-16": text.encode("utf-16"),
                "CR LF": text.replace("\n", "\r\n"),
                "CR": text.replace("\n", "\r"),
                "double spacing": "\n" + text.replace("\n", "\n\n"),
                "no blank lines": text.replace("\n\n", "\n").rstrip("\n"),
                "padding": text + "\x1a" + "\0" * 500,
            }
            for name, data in untidy.items():
                with self.subTest(carrier=carrier, untidiness=name):
                    self.assertEqual(self.convert(data, "marc"), CATALOGUE)

    def test_mnemonics_mix_with_a_code_page(self):
        text = "=200  1\\$aŠ{ccaron}it {dollar}5$fŽ{acute}c\n".encode("cp1250")
        [record] = records(self.convert(text, "marc", "-f", "cp1250"))
        self.assertEqual(record.fields("200"), ["200 1# $a Ščit $5 $f Žć"])

    @needs_yaz
    def test_line_is_what_yaz_writes(self):
        self.assertEqual(self.convert(CATALOGUE, "line"), self.yaz(CATALOGUE))

    @needs_yaz
    def test_json_is_what_yaz_writes_and_reads(self):
        one = CATALOGUE[:CATALOGUE.index(b"\x1d") + 1]
        ours = self.convert(one, "json")
        self.assertEqual(json.loads(ours), json.loads(self.yaz(one, "-o", "json")))
        self.assertEqual(self.yaz(ours, "-i", "json", "-o", "marc"), one)
        self.assertEqual(self.convert(self.yaz(CATALOGUE, "-o", "json"), "marc"), CATALOGUE)

    def test_a_json_array_that_ends_early_never_exits_0(self):
        listed = [json.loads(line) for line in self.convert(CATALOGUE, "json").splitlines()]
        text = json.dumps(listed, indent=1)
        self.assertEqual(self.convert(text, "marc"), CATALOGUE)
        after_first = text.index("\n },") + 3
        for size in (after_first, after_first + 1, len(text) // 2, len(text) - 1):
            with self.subTest(size):
                written = self.convert(text[:size], "marc", status=2)
                self.assertTrue(written and CATALOGUE.startswith(written))

    def test_rejects_convert_once_mended(self):
        for carrier in CARRIERS:
            with self.subTest(carrier):
                good = b'{"215"' if carrier == "json" else b"215 "
                bad = b'{"215!"' if carrier == "json" else b"2 ! 5 ! "
                text = self.convert(CATALOGUE, carrier).replace(good, bad, 2)
                done = self.marcwalk("convert", "--rejects", "rejects", stdin=text, status=2)
                line = text[:text.rindex(bad)].count(b"\n") + 1
                self.assertRegex(done.stderr, rf"line {line}\b")
                mended = self.convert(self.read("rejects").replace(bad, good), "marc")
                self.assertEqual(mended + done.stdout, CATALOGUE)

    def test_no_break_spaces_are_named_as_the_cause(self):
        text = "001 7\n200\u00a01#\u00a0$a Tide\n"
        self.assertIn("no-break spaces", self.marcwalk("convert", stdin=text, status=2).stderr)

    def test_a_file_cut_at_the_end_of_a_line_never_exits_0(self):
        for carrier in ("line", "mrk", "bracket"):
            lines = self.convert(CATALOGUE, carrier).splitlines(keepends=True)
            for count in range(len(lines) - 7, len(lines) - 1):
                with self.subTest(carrier=carrier, lines=count):
                    text = b"".join(lines[:count])
                    written = self.convert(text, "marc", "--rejects", "rejects", status=2)
                    self.assertEqual(len(records(written)), 2)
                    self.assertTrue(text.endswith(self.read("rejects")))
            self.assertEqual(len(records(self.convert(text + b"\n", "marc", "--strict"))), 3)

    def test_a_stray_byte_is_never_replaced_in_silence(self):
        for carrier in CARRIERS:
            one = self.convert(CATALOGUE[:CATALOGUE.index(b"\x1d") + 1], carrier)
            cases = [one[:at] + byte + one[at:] for at in range(len(one) - 2)
                     for byte in (b"\x80", b"\xc4", b"\xff")]
            for options in ([], ["-f", "utf-8"]):
                with self.subTest(carrier=carrier, options=options):
                    text = one * 9 + b"".join(cases)
                    written = self.convert(text, "json", "--strict", *options, status=2)
                    self.assertNotIn("\ufffd", written.decode())

    def test_deep_json_costs_only_its_record(self):
        text = b'{"fields":[],"x":' + b"[" * 100000 + b"\n" + self.convert(CATALOGUE, "json")
        done = self.marcwalk("convert", stdin=text, status=2)
        self.assertIn("limit of 64", done.stderr)
        self.assertEqual(done.stdout, CATALOGUE)

    @unittest.skipUnless((SHARED / "records").is_dir(), "the reference records are not here")
    def test_the_manuals_examples_read_as_their_iso_2709_twins(self):
        for name in ("bibliographic", "holdings"):
            path = SHARED / "records" / "comarc" / f"{name}-examples.line"
            twin = path.with_suffix(".mrc").read_bytes()
            self.assertEqual(self.convert(path.read_bytes(), "marc"), twin)
            self.assertEqual(self.convert(twin, "line"), path.read_bytes())


if __name__ == "__main__":
    main()
