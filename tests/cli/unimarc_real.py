"""The unimarc target on the reference records: the manuals' examples, and real UNIMARC records."""

import subprocess
import sys

from harness import SHARED, Case, main, records

REAL = SHARED / "records" / "unimarc" / "utf8"
SERIALS = 400  # the made catalogue has each serial and then four books

# The stretches of coded fields that the made catalogue carries over into COMARC's subfields.
CARRIED = {
    "100": [(8, 9), (9, 13), (13, 17), (17, 18), (20, 21), (21, 22), (22, 25), (34, 36)],
    "105": [(0, 4), (8, 9), (9, 10), (10, 11), (12, 13)],
    "110": [(0, 1), (1, 2), (2, 3), (3, 4)],
}
HEADINGS = {"600": "abcdfjxyz", "601": "abcdefjxyz", "606": "ajxyz", "607": "ajxyz"}


def tool(name, *arguments):
    return subprocess.run([sys.executable, "-B", SHARED / "tools" / name, *map(str, arguments)],
                          capture_output=True)


def headings(record):
    found = [(tag, [(c, v) for c, v in subfields if c in HEADINGS[tag] and v.strip()])
             for tag, _, subfields in record.parsed if tag in HEADINGS]
    return [heading for heading in found if heading[1]]


class Real(Case):
    def convert(self, source, *options):
        self.marcwalk("convert", source, "--to", "unimarc=out.mrc", "--report", "report.json",
                      *options)
        self.assertEqual(self.report()["targets"]["unimarc"]["values"]["unmapped"], 0)
        return self.read("out.mrc")

    def assert_valid(self):
        check = tool("validate", "unimarc", self.folder / "out.mrc")
        self.assertEqual(check.returncode, 0, check.stdout)

    def test_the_manuals_examples_are_valid_and_alike_from_every_carrier(self):
        for name, count in ("bibliographic-examples", 13), ("holdings-examples", 158):
            results = {self.convert(SHARED / "records" / "comarc" / f"{name}.{extension}")
                       for extension in ("mrc", "xml", "line")}
            self.assertEqual([len(records(result)) for result in results], [count])
            self.assertLessEqual({p["code"] for p in self.report()["problems"]}, {"items-left-out"})
            self.assert_valid()

    def test_bisis_records_are_valid(self):
        result = self.convert(SHARED / "records" / "comarc" / "bisis-4-records.txt")
        self.assertEqual(len(records(result)), 4)
        self.assert_valid()

    def test_a_made_catalogue_comes_back_as_it_was(self):
        books = records((REAL / "bnf-utf8.mrc").read_bytes())
        serials = records((REAL / "sciencespo-periouni.mrc").read_bytes())[:SERIALS]
        originals = [each for n, serial in enumerate(serials)
                     for each in (serial, *(books[(4 * n + k) % len(books)] for k in range(4)))]
        made = self.write("made.mrc", tool("make-catalogue", len(originals)).stdout)
        converted = records(self.convert(made))
        self.assertEqual(len(converted), len(originals))
        self.assertLessEqual({p["code"] for p in self.report()["problems"]},
                             {"bad-indicators", "items-left-out"})
        self.assert_valid()

        for original, result in zip(originals, converted):
            self.assertEqual(headings(result), headings(original))
            self.assertEqual(result.values("011", "a"),
                             [issn for issn in original.values("011", "a")[:1] if issn.strip()])
            for tag, stretches in CARRIED.items():
                before, after = ("".join(r.values(tag, "a")[:1]) for r in (original, result))
                for start, end in stretches:
                    if before[start:end].strip(" |"):
                        self.assertEqual(after[start:end], before[start:end].replace("?", " "))

    def test_unimarc_is_copied_and_declares_its_charset(self):
        source = REAL / "bnf-utf8.mrc"
        originals = records(source.read_bytes())
        converted = records(self.convert(source, "--from", "unimarc"))
        self.assertEqual(len(converted), len(originals))
        for original, result in zip(originals, converted):
            self.assertEqual(result.leader[5:], original.leader[5:])
            [general] = original.values("100", "a")
            declared = general[:26] + "50      " + general[34:]
            self.assertEqual(result.fields(),
                             [f.replace(general, declared) for f in original.fields()])


if __name__ == "__main__":
    main(skip=None if REAL.is_dir() else "the reference material is not in ../shared")
