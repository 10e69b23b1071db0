"""Items in other systems' exports, as docs/item-layouts.md describes them."""

import csv
import io
import json
import unittest

from harness import ROOT, SHARED, Case, iso2709, main, records

LEADER = "00000nam a2200000   4500"
TITLE = ("001 1", "008 200101s2019    xx " + " " * 17 + "eng d", "245 00 $a Tides")

# For each layout: a record's fields, with the barcodes B1 and, on a withdrawn item, GONE.
SAMPLES = {
    "koha": ("942 ## $c BK", "952 ## $0 1 $p GONE",
             "952 ## $a MAIN $c STK $p B1 $y BK $e SECRET1 $g 987.65 $x SECRET2 $q SECRET3"),
    "symphony": ("999 ## $i GONE $k WITHDRAWN $l STK",
                 "999 ## $a GC301 $w LC $i B1 $l STK $m MAIN $t BOOK $o SECRET1 $p SECRET2"),
    "sierra": ("999 91 $i i1 $b GONE $s w", "999 91 $i i2 $b B1 $l STK $s - $n SECRET1",
               "999 92 $a SECRET2"),
    "millennium": ("945 ## $i GONE $s w   $y .i1", "945 ## $i B1 $l STK  $y .i2 $n SECRET1"),
    "aleph": ("940 ## $b MAIN $c STK $o 01 $p B1  $r BOOK $y SECRET1",),
    "alma": ("852 0# $b MAIN $c STK $h GC301 $8 22 $x SECRET1", "952 ## $8 22 $a SECRET2",
             "876 ## $0 22 $a 23 $p B1 $y MAIN $z STK $x SECRET3 $k SECRET4"),
    "sudoc": ("915 ## $5 111111111:1 $b B1 $f SECRET1", "991 ## $5 111111111:1 $a SECRET2",
              "930 ## $5 111111111:1 $b 111111111 $c STK $a M 1 $g SECRET3"),
}
ITEM_TARGETS = ("items", "koha-marc21", "koha-unimarc", "comarc", "marc21-holdings",
                "unimarc-holdings")

# file, layout, the field with the items if it is not the usual one, then that field and its barcode
EXPORTS = [
    ("marc21/exports/koha-952.mrc", "koha", "", "952", "p"),
    ("marc21/exports/virginia-symphony.mrc", "symphony", "", "999", "i"),
    ("marc21/exports/virginia-formats.mrc", "symphony", "", "999", "i"),
    ("marc21/exports/ncsu-symphony.mrc", "symphony", "", "999", "i"),
    ("marc21/exports/laurentian-music.mrc", "symphony", "949", "949", "i"),
    ("marc21/exports/laurentian-french.mrc", "symphony", "949", "949", "i"),
    ("marc21/exports/unc-sierra.mrc", "sierra", "", "999", "b"),
    ("marc21/exports/unc-varied.mrc", "millennium", "", "945", "i"),
    ("marc21/exports/duke-aleph.mrc", "aleph", "", "940", "p"),
    ("marc21/exports/princeton-alma.mrc", "alma", "", "876", "p"),
    ("unimarc/items/koha-sudoc-995.mrc", "koha", "", "995", "f"),
    ("unimarc/items/sciencespo-995.mrc", "koha", "", "995", "f"),
    ("unimarc/items/koha-sudoc-995.mrc", "sudoc", "", "930", "b"),
    ("unimarc/items/sudoc-930-955.mrc", "sudoc", "", "930", "b"),
]


def sample(layout):
    if layout == "sudoc":
        return iso2709("001 1", "100 ## $a 20200101d2019    u  y0frey50      ba",
                       "200 1# $a Marées", *SAMPLES[layout])
    return iso2709(*TITLE, *SAMPLES[layout], leader=LEADER)


def fields_of(data):
    """Each record's (tag, indicators, first value by code), read without regard to its lengths."""
    for raw in data.decode("latin-1").split("\x1d")[:-1]:
        directory, *bodies = raw.lstrip("\r\n")[24:].split("\x1e")
        tags = [directory[at:at + 3] for at in range(0, len(directory), 12)]
        yield [(tag, body[:2], {s[:1]: s[1:].strip() for s in reversed(body.split("\x1f")[1:])})
               for tag, body in zip(tags, bodies)]


def barcodes_in(data, layout, tag, code):
    found = []
    for fields in fields_of(data):
        for own, indicators, values in fields:
            if own != tag or layout == "sierra" and indicators != "91":
                continue
            if layout == "sudoc":
                values = next((v for t, _, v in fields if t == "915" and v["5"] == values["5"]), {})
            found.append(values.get(code, ""))
    return sorted(found)


class Layouts(Case):
    def convert(self, source, targets, *options):
        outputs = [part for target in targets for part in ("--to", f"{target}={target}.out")]
        self.marcwalk("convert", source, *outputs, "--set", "formula-guard=no", "--set",
                      "library=50001", "--report", "report.json", *options)

    def column(self, name):
        rows = csv.DictReader(io.StringIO(self.read("items.out").decode("utf-8-sig")))
        return [row[name] for row in rows]


class Samples(Layouts):
    def test_staff_lose_nothing_and_the_public_see_none_of_it(self):
        for layout, fields in SAMPLES.items():
            self.write("in.mrc", sample(layout))
            hidden = [word for field in fields for word in field.split()
                      if word.startswith(("SECRET", "GONE", "987.65"))]
            with self.subTest(layout=layout, audience="staff"):
                self.convert("in.mrc", ITEM_TARGETS, "--set", f"item-layout={layout}")
                for target in ("koha-marc21", "koha-unimarc", "comarc"):
                    text = self.read(f"{target}.out").decode()
                    self.assertEqual([word for word in hidden if word not in text], [], target)
            with self.subTest(layout=layout, audience="public"):
                targets = (*ITEM_TARGETS, "marc21", "unimarc")
                self.convert("in.mrc", targets, "--set", f"item-layout={layout}",
                             "--set", "audience=public")
                for target in targets:
                    text = self.read(f"{target}.out").decode()
                    self.assertEqual([word for word in hidden if word in text], [], target)
                    if target in ITEM_TARGETS:
                        self.assertIn("B1", text, target)

    def test_a_code_list_is_applied_once_on_every_route(self):
        self.write("site.map", 'map 1\ncodes location-code { STK -> "ONCE"; else -> "TWICE" }\n')
        for layout in ("symphony", "sudoc"):
            self.write("in.mrc", sample(layout))
            targets = [target for target in ITEM_TARGETS if target != "comarc"]
            self.convert("in.mrc", targets, "--set", f"item-layout={layout}",
                         "--profile", "site.map")
            for target in targets:
                self.assertIn(b"ONCE", self.read(f"{target}.out"), (layout, target))
                self.assertNotIn(b"TWICE", self.read(f"{target}.out"), (layout, target))

    def test_each_layout_works_as_a_profile(self):
        for layout in SAMPLES:
            with self.subTest(layout=layout):
                name = "innovative" if layout in ("sierra", "millennium") else layout
                table = self.marcwalk("tables", "show", f"layouts/{name}.map").stdout.decode()
                self.write("site.map", table.replace('part = "location"', 'part = "collection"'))
                self.write("in.mrc", sample(layout))
                self.convert("in.mrc", ["items"], "--set", f"item-layout={layout}",
                             "--profile", "site.map", "--strict")
                self.assertEqual((self.column("shelf")[-1], self.column("location")[-1]),
                                 ("STK", ""))

    def test_koha_gets_no_952_that_is_no_item(self):
        self.write("in.mrc", sample("alma"))
        self.convert("in.mrc", ["koha-marc21"])
        record, = records(self.read("koha-marc21.out"))
        self.assertEqual(record.fields("952"), [])
        self.assertEqual(record.values("886", "a"), ["952", "SECRET2"])
        self.assertIn("items-left-out", self.read("report.json").decode())

    def test_a_marc21_995_is_no_item(self):
        self.write("in.mrc", iso2709(*TITLE, "995 ## $f B1", leader=LEADER))
        self.convert("in.mrc", ["koha-unimarc", "comarc"])
        for target in ("koha-unimarc", "comarc"):
            self.assertEqual(records(self.read(f"{target}.out"))[0].fields("995", "996"), [])

    def test_the_profiles_in_the_manual(self):
        page = (ROOT / "docs" / "item-layouts.md").read_text()
        statuses, layout = page.split("```\n")[3::2]
        self.write("site.map", layout + statuses)
        self.write("in.mrc", iso2709(*TITLE, "959 ## $b B1 $c GC301 $d .T5 $p 4.50", leader=LEADER))
        self.convert("in.mrc", ["items"], "--profile", "site.map", "--strict")
        self.assertEqual([self.column(name) for name in ("barcode", "call_number", "price")],
                         [["B1"], ["GC301 .T5"], ["4.50"]])

    def test_an_item_tag_that_is_no_tag_warns(self):
        self.write("in.mrc", iso2709(*TITLE, "949 ## $i B1", leader=LEADER))
        self.convert("in.mrc", ["items"], "--set", "item-tag=949$i")
        self.assertIn("items-left-out", self.read("report.json").decode())

    def test_a_status_comes_through_comarc(self):
        codes = {"WITHDRAWN": "9", "LOST": "8", "MISSING": "7", "DAMAGED": "6", "BINDERY": "3",
                 "INPROCESS": "2", "ON-ORDER": "1"}
        items = [f"999 ## $i {code} $k {code}" for code in (*codes, "CHECKEDOUT")]
        self.write("in.mrc", iso2709(*TITLE, *items, leader=LEADER))
        self.convert("in.mrc", ["comarc"], "--set", "item-layout=symphony")
        record, = records(self.read("comarc.out"))
        self.assertEqual(record.values("996", "q"), list(codes.values()))
        self.assertEqual(record.values("996", "p"), [])

    def test_survey_drafts_the_code_lists(self):
        self.write("in.mrc", sample("symphony"))
        shown = self.marcwalk("survey", "in.mrc", "--write-profile", "site.map").stdout.decode()
        self.assertIn("--set item-layout=symphony\n", shown)
        draft = self.read("site.map").decode()
        draft = draft.replace('// set item-layout = ""', 'set item-layout = "symphony"')
        draft = draft.replace('"STK" -> same', '"STK" -> "GEN"')
        self.write("site.map", draft.replace('"BOOK" -> same', '"BOOK" -> "BK"'))
        self.convert("in.mrc", ["items"], "--profile", "site.map")
        self.assertEqual((self.column("location")[1], self.column("item_type")[1]), ("GEN", "BK"))


@unittest.skipUnless(SHARED.is_dir(), "needs the reference records")
class RealExports(Layouts):
    def test_every_item_arrives_with_its_barcode(self):
        for name, layout, own_tag, tag, code in EXPORTS:
            with self.subTest(file=name, layout=layout):
                source = SHARED / "records" / name
                wanted = barcodes_in(source.read_bytes(), layout, tag, code)
                self.assertTrue(wanted)
                self.convert(source, ITEM_TARGETS[:4], "--set", f"item-layout={layout}",
                             "--set", f"item-tag={own_tag}")
                self.assertEqual(sorted(self.column("barcode")), wanted)
                for target, *place in (("koha-marc21", "952", "p"), ("koha-unimarc", "995", "f")):
                    written = self.read(f"{target}.out")
                    self.assertEqual(barcodes_in(written, "koha", *place), wanted)
                self.assertNotIn('"unmapped"', json.dumps(self.report()["problems"]))

                # COMARC lends a copy that has no barcode by its inventory number.
                lent_by = [barcode or number for barcode, number
                           in zip(self.column("barcode"), self.column("inventory_number"))]
                self.convert("comarc.out", ["items"])
                self.assertEqual(sorted(self.column("barcode")), sorted(lent_by))

    def test_survey_suggests_the_layout(self):
        for name, layout, own_tag, tag, code in EXPORTS:
            with self.subTest(file=name, layout=layout):
                source = SHARED / "records" / name
                survey = json.loads(self.marcwalk("survey", source, "--json").stdout)
                counts = survey["formats"][name.split("/")[0]]["values"]["item_layouts"]["counts"]
                options = f"--set item-layout={layout}" + (own_tag and f" --set item-tag={own_tag}")
                self.assertEqual(counts[options],
                                 len(barcodes_in(source.read_bytes(), layout, tag, code)))
                self.assertEqual(len(counts), 2 if "koha-sudoc" in name else 1)


if __name__ == "__main__":
    main()
