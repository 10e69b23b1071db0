"""Released holdings 001s do not move, and holdings-ids=nfc frees them from the export's charset."""

import csv
import io
import unicodedata

from harness import Case, iso2709, main, records

HEAD = ("000 ## $x 1", "001 ## $a n $b a $c m $d 0", "200 1# $a T")
COMPOSED = r"996 #1 $d lČ\n412 $f 1"
DECOMPOSED = unicodedata.normalize("NFD", COMPOSED).replace("$f 1", "$f 2")
RELEASED = {COMPOSED: "1-ecd378648d72", DECOMPOSED: "1-e7175bfbca2c"}
NFC = ("--set", "holdings-ids=nfc")


class HoldingsIds(Case):
    def ids(self, target, data, *options):
        output = self.marcwalk(
            "convert",
            "--set",
            "library=1",
            "--to",
            target,
            "--strict",
            "--report",
            "report.json",
            *options,
            stdin=data,
        ).stdout
        warnings = [(problem["code"], problem["count"]) for problem in self.report()["problems"]]
        if target == "items":
            return sorted(
                {row["holdings_id"] for row in csv.DictReader(io.StringIO(output.decode()))}
            ), warnings
        return [record.control("001") for record in records(output)], warnings

    def test_each_form_keeps_its_001_and_one_of_them_warns(self):
        for target in "marc21-holdings", "unimarc-holdings", "items":
            with self.subTest(target):
                self.assertEqual(
                    self.ids(target, iso2709(*HEAD, COMPOSED)), ([RELEASED[COMPOSED]], [])
                )
                self.assertEqual(
                    self.ids(target, iso2709(*HEAD, DECOMPOSED)),
                    ([RELEASED[DECOMPOSED]], [("unstable-id", 1)]),
                )
                self.assertEqual(
                    self.ids(target, iso2709(*HEAD, COMPOSED, DECOMPOSED), *NFC),
                    ([RELEASED[COMPOSED]], []),
                )

    def test_the_warning_comes_once(self):
        data = iso2709(*HEAD, DECOMPOSED) + iso2709(
            "000 ## $x 2", *HEAD[1:], DECOMPOSED.replace("$f 2", "$f 3")
        )
        self.assertEqual(self.ids("marc21-holdings", data)[1], [("unstable-id", 1)])

    def test_a_change_of_charset(self):
        data = self.marcwalk("convert", "-t", "iso5426", stdin=iso2709(*HEAD, COMPOSED)).stdout
        self.assertEqual(
            self.ids("marc21-holdings", data, "-f", "iso5426", *NFC), ([RELEASED[COMPOSED]], [])
        )


if __name__ == "__main__":
    main()
