"""Real MARC 21 records to UNIMARC: validity, what is mapped, the way back, and linked headings."""

import re
import subprocess
import sys
import unicodedata
from collections import Counter

from harness import SHARED, Case, main, records

EXPORTS = sorted((SHARED / "records" / "marc21" / "exports").glob("*.mrc"))
LINKED = SHARED / "records" / "authorities"
MAPPED_TAGS = """001 005 015 017 020 022 024 028 030 035 037 041 043 045 050 080 082 084 086 100 110
    111 130 210 222 240 242 243 245 246 247 250 254 255 256 260 264 300 310 321 336 337 338 362 490
    500 502 504 505 510 511 520 521 524 533 534 538 561 580 600 610 611 630 650 651 653 655 700 710
    711 730 752 760 762 765 767 770 772 773 774 775 776 777 780 785 787 800 810 811 830 856
    880""".split()


def words(field, but=""):
    """The texts of a field's lettered subfields, without their closing marks."""
    field = re.sub("[\u200e\u200f\u202a-\u202e]", "", unicodedata.normalize("NFC", field))
    if field < "010":
        return (field[4:].strip(),)
    return tuple(part[2:].strip().rstrip(" .,:;/=+") for part in re.split(r" \$(?=\w )", field)[1:]
                 if part[0].isalpha() and part[0] not in but)


def texts(record):
    return Counter((field[:3], " ".join(words(field))) for field in record.fields(*MAPPED_TAGS))


class Real(Case):
    def convert(self, *arguments, stdin=b""):
        return self.marcwalk("convert", "-o", "marc", *arguments, stdin=stdin).stdout

    def test_all_convert_to_valid_records_with_most_values_mapped(self):
        self.convert(*EXPORTS, "--to", "unimarc=out.mrc", "--report", "report.json")
        ledger = self.report()["targets"]["unimarc"]
        self.assertEqual((ledger["written"], ledger["values"]["unmapped"]), (964, 0))
        general = [row for place, row in ledger["fields"].items()
                   if re.match("[0-8]{3}|490", place)]
        share = sum(row["mapped"] for row in general) / sum(row["read"] for row in general)
        print(f"mapped: {share:.1%}")
        self.assertGreaterEqual(share, 0.9)
        done = subprocess.run([sys.executable, "-B", SHARED / "tools" / "validate", "unimarc",
                               "/dev/stdin"], input=self.read("out.mrc"), capture_output=True)
        self.assertIn(b"964 of 964 records valid", done.stdout)

    def test_most_fields_come_back(self):
        self.write("p.map", 'map 1\ndrop 886 9XX because "the round trip is to do without"\n')
        there = self.convert(*EXPORTS, "--to", "unimarc")
        back = records(self.convert("--to", "marc21", "--profile", "p.map", stdin=there))
        source = records(self.convert(*EXPORTS, "-t", "utf-8"))
        self.assertEqual(len(back), len(source))
        same = sum(sum((texts(a) & texts(b)).values()) for a, b in zip(source, back))
        share = same / sum(sum(texts(record).values()) for record in source)
        print(f"back: {share:.1%}")
        self.assertGreaterEqual(share, 0.88)

    def test_linked_headings_agree_where_their_sources_do(self):
        def headings(block, *options):
            found = records(self.convert(LINKED / "marc21-koha-linked-authorities.mrc", *options))
            return {record.control("001"): field for record in found
                    for field in record.fields() if field[0] == block}

        def link(field):
            return "".join(re.findall(r"\$9 (\d+)", field)[:1])

        def exact(field, has_title):
            """A name with a title may be in embedded fields or in standard subfields."""
            parts = re.findall(r"\$[a-z] (.*?)(?= \$\w |$)", field)
            return re.findall(r"\w+", " ".join(parts)) if has_title else parts

        def agree(field, heading):
            """A person's indicator says whether the name has a surname."""
            return words(field, "e") == words(heading) and (
                field[1:3] != "00" or (field[4] == "0") == (heading[4] == "0"))

        before, after = headings("1"), headings("2", "--to", "unimarc-authority")
        books = LINKED / "marc21-koha-linked-bibliographic.mrc"
        compared = 0
        for source, made in zip(records(self.convert(books)),
                                records(self.convert(books, "--to", "unimarc"))):
            for field in source.fields():
                number = link(field)
                if number in before and agree(field, before[number]):
                    compared += 1
                    self.assertIn(exact(after[number], "$t" in field),
                                  [exact(f, "$t" in field) for f in made.fields()
                                   if link(f) == number])
        self.assertGreater(compared, 250)


if __name__ == "__main__":
    main(None if EXPORTS else "the reference records are not there")
