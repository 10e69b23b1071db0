"""COMARC as a target, as docs/to-comarc.md describes it."""

import csv
import io
import random
import unittest

from harness import SHARED, Case, iso2709, main, records

RECORDS = SHARED / "records"
needs_shared = unittest.skipUnless(RECORDS.is_dir(), "needs the reference records")
CURRENT = "--set=koha-framework=current"


def unimarc(*fields, level="m"):
    return iso2709("001 A17", "100 ## $a 20200131d1999    k  y0slvy50      ba", "200 1# $a Reke",
                   *fields, leader=f"00000na{level}0 2200000   450 ")


class ToComarc(Case):
    def convert(self, source, target, *options):
        inputs, stdin = ([], source) if isinstance(source, bytes) else (source, b"")
        return self.marcwalk("convert", *inputs, "--to", target, *options, stdin=stdin).stdout

    def rows(self, source, *options):
        text = self.convert(source, "items", *options).decode("utf-8-sig")
        return list(csv.DictReader(io.StringIO(text)))

    def test_the_holdings_grammars_read_what_they_write(self):
        chance = random.Random(1)
        marks = ["II 12345", "IV 7/2a", "12345", "007/1", "D 12", "C 5/", "II", "823.914 AMI",
                 "II  9", "XI 4", "QA76.73 .C15 2001", "Č 8°12/3", "12/ 3", "I 1/2/3"]
        cents = [0, 5, 50, 99999, 100000, *(chance.randrange(10 ** n) for n in range(3, 9))]
        items = [(mark, f"{c // 100}.{c % 100:02}") for mark in marks for c in cents]
        source = unimarc(*(f"995 ## $f {n} $k {mark} $p {price}"
                           for n, (mark, price) in enumerate(items)))
        rows = self.rows(self.convert(source, "comarc", CURRENT, "--set=price-currency=EUR"))
        self.assertEqual(sorted((row["call_number"], row["price"]) for row in rows), sorted(items))
        self.assertEqual({row["currency"] for row in rows}, {"EUR"})

    def test_a_volume_is_one_unit_with_its_numbering(self):
        source = unimarc("995 ## $f 1 $v v. 3, no. 1-6 (1992)", "995 ## $f 2 $v no.9-2",
                         "995 ## $f 3", level="s")
        comarc = self.convert(source, "comarc")
        self.assertEqual(len(records(comarc)[0].fields("997")), 3)
        self.assertEqual(
            [(row["barcode"], row["enumeration"], row["chronology"], row["public_note"])
             for row in self.rows(comarc)],
            [("1", "v. 3, no. 1-6", "1992", ""), ("2", "", "", "no.9-2"), ("3", "", "", "")])

    def test_items_reach_the_holdings_targets_under_their_own_names(self):
        source = unimarc("995 ## $e P $f 0451 $k II 12 $5 1999-13-01", "996 ## $f 99")
        (holding,) = records(self.convert(source, "marc21-holdings", "--set=library=50001",
                                          "--report=report.json"))
        self.assertEqual(holding.control("004"), "A17")
        self.assertEqual(holding.values("876", "p"), ["0451"])
        places = self.report()["targets"]["marc21-holdings"]["fields"]
        self.assertEqual(set(places), {"995$e", "995$f", "995$k", "995$5"})
        (bad,) = [p for p in self.report()["problems"] if p["code"] == "bad-date"]
        self.assertEqual(bad["examples"][0]["field"], "995$5")

    def test_the_public_gets_nothing_local(self):
        source = unimarc("830 ## $a secret", "942 ## $z secret",
                         "995 ## $f 1 $z secret $p 9.99 $y secret")
        self.assertIn(b"secret", self.convert(source, "comarc", CURRENT))
        public = self.convert(source, "comarc", CURRENT, "--set=audience=public")
        self.assertNotRegex(public, b"secret|9,99")
        self.assertEqual(records(public)[0].fields("996"), ["996 ## $f 1"])

    @needs_shared
    def test_comarc_stays_as_it_is(self):
        source = (RECORDS / "comarc/bibliographic-examples.mrc").read_bytes()
        self.assertEqual([record.fields() for record in records(self.convert(source, "comarc"))],
                         [record.fields() for record in records(source)])

    @needs_shared
    def test_the_manuals_examples_come_back_from_unimarc(self):
        for name in ("bibliographic", "holdings"):
            source = (RECORDS / f"comarc/{name}-examples.mrc").read_bytes()
            back = records(self.convert(self.convert(source, "unimarc"), "comarc"))
            returned = [field in after.fields() for before, after in zip(records(source), back)
                        for field in before.fields() if field[:3] not in ("996", "997", "998")]
            self.assertGreaterEqual(sum(returned) / len(returned), 0.95, name)

    @needs_shared
    def test_the_items_of_bisis_are_the_same_afterwards(self):
        source = [RECORDS / "comarc/bisis5-records.json"]
        before, after = self.rows(source), self.rows(self.convert(source, "comarc"))
        self.assertGreater(len(before), 10)
        for column in ("barcode", "call_number", "holdings_id"):
            self.assertEqual([row[column] for row in after], [row[column] for row in before])

    @needs_shared
    def test_check_finds_only_the_sources_faults(self):
        of_source = {"bad-standard-number", "double-encoding", "duplicate-number", "repeated-id"}
        for pattern in ("unimarc/items/*.mrc", "unimarc/utf8/[beir]*.mrc", "comarc/bisis*",
                        "marc21/exports/[klnpz]*.mrc"):
            self.write("out.mrc", self.convert(sorted(RECORDS.glob(pattern)), "comarc",
                                               "--set=library=50001", "--report=report.json"))
            places = self.report()["targets"]["comarc"]["fields"]
            self.assertFalse([place for place, fates in places.items() if fates["unmapped"]])
            self.marcwalk("check", "out.mrc", "--problems=found.csv", status=None)
            found = csv.DictReader(io.StringIO(self.read("found.csv").decode("utf-8-sig")))
            self.assertEqual([row["message"] for row in found if row["code"] not in of_source
                              and "(the host)" not in row["message"]], [], pattern)


if __name__ == "__main__":
    main()
