"""Every reference file converts or is refused with its true cause, and the outputs read back."""

import json
import re
import subprocess
from concurrent.futures import ThreadPoolExecutor

from harness import SHARED, Case, is_tried, main, records

FOLDER = SHARED / "records"
CARRIERS = ("json", "marc", "marcxml", "marcxchange", "line", "mrk", "bracket")

# Where a file has more or fewer records than terminators or leaders, which SOURCES.md counts.
COUNTS = {
    "zdb-holdings.mrc": 293,
    "truncated.mrc": 8,
    "no-record-terminator.mrc": 1,
    "shifted-leader.mrc": 2,  # the five digits before its leader are the start of another record
    "sru-bnf-marcxchange.xml": 50,  # one is a diagnostic
    "mfhd-evergreen-serials.xml": 7,
    "mfhd-folio-statements.xml": 1,
    "ifla-example-1.mrc": 1,
}

# The records that cannot be recovered for certain, by number. All others must convert.
REJECTED = {
    "zdb-holdings.mrc": {293: "truncated"},
    "truncated.mrc": {8: "truncated"},
    "shifted-leader.mrc": {1: "truncated"},
    "badldr.usmarc": {7: "truncated"},  # a lone digit ends the file
    "bad_records.mrc": {4: "bad-directory", 5: "bad-directory", 7: "not-a-record"},
    # These have more field terminators than directory entries.
    "bu_bibs.mrc": dict.fromkeys((15, 31, 34, 45, 51, 62, 72, 77), "bad-directory"),
    "three-records-second-bad.xml": {2: "bad-xml"},
    "sru-bnf-marcxchange.xml": {46: "server-error"},
}

# The faults that must be told. A file that is in neither list must convert without a word.
WARNINGS = {
    "danmarc-3.mrc": "bad-indicators",
    "shifted-leader.mrc": "bad-indicators",
    "missing-last-field-terminator.mrc": "missing-terminator",
    "no-record-terminator.mrc": "missing-terminator",
    "baddir.usmarc": "missing-terminator",
    "badldr.usmarc": "stray-bytes",
    "bad_marc8_escape.dat": "bad-byte",
    "chinese_mangled_multibyte.mrc": "bad-byte",
    "greekmissingcharsetchange.mrc": "bad-byte other-charset",
    "incomplete_esc_seq.mrc": "bad-byte",
    "utf8_with_bad_bytes.marc": "bad-byte",
    "hebrew-marc8.mrc": "bad-byte",
    "laurentian-music.mrc": "other-charset",  # a grave accent stands for an apostrophe
    "virginia-formats.mrc": "other-charset",  # one record is in UTF-8
    "scripts-utf8.mrc": "bad-indicators",
    "unc-varied.mrc": "bad-leader",
    "ncsu-symphony.mrc": "double-encoding",
    "sciencespo-995.mrc": "double-encoding",
    **dict.fromkeys(("sru-bnf-marcxchange.xml", "sru-loc.xml", "sru-zdb-with-holdings.xml"),
                    "partial-answer"),
    "bad-characters-in-various-fields.mrc": "bad-leader bad-indicators bad-subfield-code",
    "bad_indicator.dat": "bad-indicators",
    "multibyte_indicators.mrc": "bad-indicators",
    "bad_leaders_10_11.mrc": "bad-leader",
    "bad_oversize_field_bad_directory.mrc": "bad-directory",
    "bad_too_long_plus_2.mrc": "bad-length bad-directory",
    "longrecord.mrc": "bad-length bad-directory",
    "bad_records.mrc": "bad-length",
    "cp866.mrc": "bad-length bad-leader",
    "bad_subfield_code.dat": "bad-subfield-code",
    "chabon-missing-subfield-code.xml": "bad-subfield-code",
    "oai-bibsys-marcxchange.xml": "bad-subfield-code",  # whole words for codes
    "bu_bibs.mrc": "bad-length double-encoding",
    "romania-books.mrc": "double-encoding",
    "sudoc-995-MEL.mrc": "double-encoding",
}

# The records that a carrier cannot hold: over 99,999 bytes, or with a blank in a tag.
REFUSED = {
    ("bad_too_long_plus_2.mrc", "marc"): {"too-long"},
    ("longrecord.mrc", "marc"): {"too-long"},
    **{("bad_indicator.dat", carrier): {"cannot-hold"} for carrier in ("line", "mrk", "bracket")},
}

# Fields that MARC::Record does not take, and that are written as they came rather than lost.
ODD_FIELDS = {
    "cp866.mrc": "data fields with no indicators or subfields",
    "danmarc-3.mrc": "control fields with letters for tags",
    "shifted-leader.mrc": "control fields with letters for tags",
    "bad_indicator.dat": "a blank in a tag",
    "broken.xml": "a data field with no subfields",
}

# What is in the data, and so is warned of again when the output is read.
STILL_DOUBTFUL = {
    "cp866.mrc": ("bad-line", "bad-subfield-code"),
    "sciencespo-periouni.mrc": ("bad-line",),  # one title has "$x" in its text
    "hebrew-marc8.mrc": ("bad-line",),  # one place has "[y]" in its text
}

PERL = """use MARC::File::USMARC;
for my $name (@ARGV) {
    my $file = MARC::File::USMARC->in($name);
    while (my $record = $file->next) { print "$name\\n"; warn "$name: $_\\n" for $record->warnings }
}"""


def sources():
    return sorted(path for path in FOLDER.rglob("*")
                  if path.is_file() and path.suffix not in (".md", ".tsv"))


def stated_count(path):
    if path.name in COUNTS:
        return COUNTS[path.name]
    name = re.escape(path.name) + "|" + re.escape(path.stem) + r"\.\{.*?\}"
    row = re.search(rf"^\| (?:{name}) (\|.*)", (FOLDER / "SOURCES.md").read_text(), re.MULTILINE)
    return int(re.search(r"\| (\d+) \|", row[1])[1])


def carriers_for(path):
    """Always JSON, ISO 2709, and those in which the file is known to have trouble."""
    return [carrier for carrier in CARRIERS
            if carrier in ("json", "marc") or (path.name, carrier) in REFUSED
            or path.name in STILL_DOUBTFUL or is_tried((path.name, carrier), 5)]


def codes(report, severity):
    return {each["code"] for each in report["problems"] if each["severity"] == severity}


class RealFiles(Case):
    def convert(self, path, carrier):
        """Writes NAME.CARRIER, and gives the report."""
        done = self.marcwalk("convert", path, "-o", carrier, "--output", f"{path.name}.{carrier}",
                             "--report", "-", "--jobs", 1, status=None)
        self.assertNotEqual(done.returncode, 1, done.stderr)
        report = json.loads(done.stdout)
        totals = report["records"]
        self.assertEqual(totals["read"], totals["converted"] + totals["rejected"])
        self.assertEqual(done.returncode, 2 if totals["rejected"] else 0)
        return report

    def fields(self, name):
        return [json.loads(line)["fields"] for line in self.read(name).split(b"\n") if line]

    def check_reading(self, path, report):
        self.assertEqual(report["records"]["read"], stated_count(path))
        rejected = {example["record"]: each["code"] for each in report["problems"]
                    for example in each["examples"] if each["severity"] == "error"}
        self.assertEqual(rejected, REJECTED.get(path.name, {}))
        self.assertEqual(report["records"]["rejected"], len(rejected))
        due = set(WARNINGS.get(path.name, "").split())
        self.assertEqual(codes(report, "warning") & due if due else codes(report, "warning"), due)

    def check_reads_back(self, path, carrier, report, reading):
        """Whatever the writer did not warn of, reads back as it was, and with no new fault."""
        new_errors = codes(report, "error") - codes(reading, "error")
        self.assertEqual(new_errors, REFUSED.get((path.name, carrier), set()))
        again = self.convert(self.folder / f"{path.name}.{carrier}", "json")
        self.assertEqual(again["records"]["converted"], report["records"]["converted"])
        self.assertEqual(again["records"]["rejected"], 0)
        inherent = {"double-encoding", *STILL_DOUBTFUL.get(path.name, ())}
        inherent |= set() if report["records"]["converted"] else {"empty-input"}
        self.assertEqual(codes(again, "warning") - inherent, set())
        if not new_errors and not codes(report, "warning") & {"cannot-hold", "too-long"}:
            self.assertTrue(self.fields(f"{path.name}.{carrier}.json")
                            == self.fields(f"{path.name}.json"))

    def check_other_readers(self, path, count):
        name = f"{path.name}.marc"
        self.assertEqual(len(records(self.read(name))), count)
        for carrier in {"marc", "marcxml", "marcxchange"} & set(carriers_for(path)):
            if carrier != "marc" and b"<leader>" not in self.read(f"{path.name}.{carrier}"):
                continue  # a record without a leader gets none in XML, and yaz demands one
            command = ["yaz-marcdump", "-i", carrier, "-n", f"{path.name}.{carrier}"]
            done = subprocess.run(command, cwd=self.folder, capture_output=True)
            # In XML, ISO 2709's own numbers in a leader stay as they came, and may be blank.
            remarks = done.stdout if carrier == "marc" else b""
            self.assertEqual((done.returncode, remarks, done.stderr), (0, b"", b""))
        if path.name in ODD_FIELDS:
            return
        done = subprocess.run(["perl", "-e", PERL, name], cwd=self.folder, capture_output=True)
        self.assertEqual(done.stdout.count(b"\n"), count)
        # It wants a letter, a digit or a blank for an indicator; UNIMARC also has "|".
        complaints = [line for line in done.stderr.splitlines()
                      if not re.search(rb'Invalid indicator "[!-~]" forced', line)]
        self.assertEqual(complaints[:3], [])

    def check(self, path):
        reports = {carrier: self.convert(path, carrier) for carrier in carriers_for(path)}
        self.check_reading(path, reports["json"])
        for carrier, report in reports.items():
            try:
                self.check_reads_back(path, carrier, report, reports["json"])
            except AssertionError as failure:
                self.fail(f"{carrier}: {failure}")
        self.check_other_readers(path, reports["marc"]["records"]["converted"])

    def test_every_file(self):
        with ThreadPoolExecutor(4) as pool:
            for path, checked in [(path, pool.submit(self.check, path)) for path in sources()]:
                with self.subTest(path.name):
                    checked.result()

    def test_text_is_what_a_twin_in_another_charset_or_carrier_says(self):
        for first, second in (
            ("marc21/marc8/brkrtest.mrc", "marc21/marc8/brkrtest.expected-utf8.mrc"),
            ("derived/bom.mrc", "unimarc/utf8/bnf-995-items.mrc"),
            ("derived/crlf.mrc", "unimarc/utf8/bnf-995-items.mrc"),
            ("derived/missing-last-field-terminator.mrc", "unimarc/utf8/bnf-995-items.mrc"),
            ("derived/bom.xml", "xml/plain/unimarc-marcjs.xml"),
        ):
            with self.subTest(first):
                found = [[each.fields() for each in records(
                    self.marcwalk("convert", FOLDER / name, "--normalize", "nfc").stdout)]
                    for name in (first, second)]
                self.assertEqual(*found)

    def test_the_charset_that_is_found_is_the_true_one(self):
        for name, charset in (("cyrillic-8bit/nlr-cp1251.mrc", "windows-1251"),
                              ("cyrillic-8bit/cp866.mrc", "cp866"),
                              ("iso5426/bnf-iso5426.mrc", "iso5426"),
                              ("utf8/bnf-utf8.mrc", "utf-8")):
            path = FOLDER / "unimarc" / name
            self.assertEqual(self.marcwalk("convert", path).stdout,
                             self.marcwalk("convert", path, "-f", charset).stdout)


if __name__ == "__main__":
    main(skip=None if FOLDER.is_dir() else "the reference material is not in ../shared")
