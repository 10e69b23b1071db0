"""BISIS 5's JSON is read as COMARC, with its copies, volumes and issues."""

import csv
import io
import json
import unittest

from harness import SHARED, Case, main, records

REAL = sorted((SHARED / "records" / "comarc").glob("bisis5-record*.json"))


def field(tag, indicators, *subfields):
    return {"name": tag, "ind1": indicators[0], "ind2": indicators[1], "subfields": [
        {"name": s[0], "content": s[1:], "subsubfields": [], "secField": None}
        if isinstance(s, str) else s for s in subfields]}


def book(*fields, level="m", **keys):
    return {"_id": {"$oid": "59dc"}, "recordID": 7.0, "pubType": 1, "rn": 7, **keys, "fields": [
        field("001", "  ", "an", "ba", f"c{level}", "e7"), field("200", "0 ", "aSeobe"), *fields]}


class Bisis(Case):
    def read_fields(self, record, *options, warns=(), **layout):
        done = self.marcwalk("convert", "--report", "report.json", *options,
                             stdin=json.dumps([record], **layout))
        self.assertEqual([p["code"] for p in self.report()["problems"]], list(warns))
        return [f for f in records(done.stdout)[0].fields() if f[:3] not in ("001", "200")]

    def items(self, text):
        done = self.marcwalk("convert", "--to", "items", "--set", "library=1", stdin=text)
        return list(csv.DictReader(io.StringIO(done.stdout.decode())))

    def test_a_copy_is_a_996_whatever_the_order_of_its_keys(self):
        record = book(creationDate="2005-12-31T23:00:00.000Z", primerci=[{
            "primerakID": 1, "invBroj": "01000045885", "odeljenje": "01", "sigPodlokacija": "M",
            "sigUDK": "159.9", "sigFormat": "II", "sigDublet": None, "status": "9", "stanje": 1,
            "datumStatusa": {"$date": 1343167200000}, "datumRacuna": "2012-02-28T22:00:00.000+0000",
            "brojRacuna": "12/3", "cena": 1215.5, "napomene": "torn", "inventator": "ana",
        }, {"invBroj": "2", "status": "A", "stanje": 0.0, "datumInventarisanja": "2001-02-03"}])
        for layout in {}, {"indent": 2, "sort_keys": True}:
            self.assertEqual(self.read_fields(record, **layout), [
                "000 ## $C 20060101",
                "996 ## $d l01 M\\fII\\u159.9 $f 01000045885 $q 9 $t 20120725 $1 m12/3\\q20120229"
                " $3 1215,50 $r torn; stanje: 1; inventator: ana",
                "996 ## $f 2 $o 20010203"])

    def test_a_volume_and_each_of_its_issues_is_one_item(self):
        serial = book(level="s", godine=[{
            "invBroj": "10", "sigUDK": "32", "godiste": "5", "godina": "1999", "broj": "1-12",
            "cena": 200, "sveske": [{"invBroj": "11", "brojSveske": "3", "status": "8"}]}])
        self.assertEqual(self.read_fields(serial), [
            "997 2# $d u32 $f 10 $j 5 $k 1999 $m 1-12 $3 200",
            "997 2# $d u32 $f 11 $j 5 $k 1999 $m 3 $q 8"])
        self.assertEqual([(r["barcode"], r["status"]) for r in self.items(json.dumps(serial))],
                         [("10", ""), ("11", "lost")])

    def test_shared_keys_cannot_swell_a_record_without_bound(self):
        serial = book(godine=[{"sigUDK": "3" * 100000, "sveske": [{}] * 100000}])
        self.assertIn("past-limit", self.marcwalk("convert", stdin=json.dumps(serial),
                                                  status=2).stderr)

    def test_elements_and_embedded_fields(self):
        elements = [{"name": "l", "content": "P"}, {"name": "n", "content": "12"}]
        name = field("700", " 1", "aVrh")
        record = book(
            field("423", " 0", {"name": "1", "content": "", "secField": name}),
            field("996", "  ", {"name": "d", "content": "", "subsubfields": elements}))
        self.assertEqual(self.read_fields(record),
                         ["423 #0 $1 700 1 $a Vrh", "996 ## $d lP\\n12"])

    def test_what_has_no_place_is_reported(self):
        for record in (book(creator={"username": "ana"}), book({**field("300", "  "), "x": 1}),
                       book(primerci=[{"invBroj": "1", "parts": [1]}])):
            self.read_fields(record, warns=["unknown-key"])
        self.assertEqual(self.read_fields(book(creator=None, recordModifications=[])), [])

    def test_a_bad_record_costs_only_itself(self):
        good = json.dumps(book())
        for bad in (good.replace('"200"', '"20"'), good.replace('"Seobe"', "[1]"), good[:-30],
                    json.dumps(book(primerci=5))):
            done = self.marcwalk("convert", stdin="\n".join([good, bad, good]), status=2)
            self.assertEqual(len(records(done.stdout)), 2)

    def test_a_table_of_ones_own_moves_a_key(self):
        self.write("own.map", "map 1\nformat ours kind of comarc {\n"
                   "keys { primerci -> 996 #1; invBroj -> $9; else -> nothing }\n}\n"
                   "from ours\nto csv\ncolumn number <- 996$9\n"
                   'finally { drop unused because "not wanted" }\n')
        done = self.marcwalk("convert", "--from", "ours", "--to", "./own.map",
                             stdin=json.dumps(book(primerci=[{"invBroj": "5", "status": "9"}])))
        self.assertEqual(done.stdout.split()[1:], [b"5"])

    @unittest.skipUnless(REAL, "there are no reference records")
    def test_the_items_of_real_files(self):
        for path in REAL:
            listed = json.loads(path.read_bytes())
            listed = listed if isinstance(listed, list) else [listed]
            numbers = [copy["invBroj"] for record in listed for copy in record["primerci"]]
            self.assertEqual([row["barcode"] for row in self.items(path.read_bytes())], numbers)


if __name__ == "__main__":
    main()
