"""The examples of the COMARC/H manual give the answers that it prints. A number is a 000$x."""

import csv
import io
import subprocess
from itertools import product

from harness import SHARED, Case, main, records

EXAMPLES = SHARED / "records" / "comarc"


def numbers(first, last):
    return " ".join(map(str, range(first, last + 1)))


# What can be lent. Where the manual says only "two units" or "the whole", the count.
UNITS = {
    1603: "1 2 3", 1611: 2, 1617: 1, 1625: 1, 1633: "1 3 4 5 6 jun 7/8 9 10 11 12",
    1643: "1,3-6_jun 7/8_9-12", 1650: 1, 1654: "3 4 5", 1659: "1 2 3 4 6 7 8 9 10", 1662: 2,
    1668: 2, 1678: 1, 1685: "3 4", 1690: 2, 1696: 2, 1706: 1, 1715: "1/2 3/4 5/6", 1719: 1,
    1722: "1/3 4/6 7/9 10/12", 1725: "1 2 3 4/5", 1730: "5 6 7 8 9 10 13",
    1737: numbers(501, 866), 1741: numbers(1, 12), 1746: "1 2", 1751: numbers(1, 13),
    1756: "1 2 3 4", 1761: "1 2 3 4", 1782: "1 2 feb " + numbers(3, 12), 1790: "1 2 3",
    2560: "1-5_7 10-12_pril1", 2566: 1, 2576: 1,
}
BARCODES = {
    2549: ["00001612"],
    2553: ["0002344", "200000234,2", "0002354", "00024450", "00024480", "00024482", "200000234,7",
           "200000234,8", "00024514", "200000234,10", "00024912", "00024980"],
    2560: ["00013344", "00013354"], 2566: ["00008354"], 2576: ["0002344"],
}
# The manual prints duplicates as a range after one label: "а-б".
LABELS = {
    469: ["PON sp 821А-Ш ШЕКСПИР В. Хамлет"],
    476: ["PON sp II 23567/2-2ф" + copy for copy in ("", " а", " б")],
    485: ["ЦО п II 2771/2006" + copy for copy in ("", " а", " б")],
    2797: ["Ч дл II 129340" + copy for copy in ("", " а", " б", " ц")],
    2810: ["Č dl II 129340" + copy for copy in ("", " а", " б", " ц")],
    2824: ["Ч по 821-1А-Ж РАЦИН К. Поетски"],
    2833: ["Č dl 821.163.4.09 ПРЕЛЕВИЋ Р. Андрић"],
    2843: ["Č pr 372 ŽIC J. Igra brojeva"],
    2854: ["ЦО п II 2771/2006" + copy for copy in ("", " а", " б")],
}
PERL = """
use MARC::Batch;
my ($batch, $count) = (MARC::Batch->new("USMARC", $ARGV[0]), 0);
while (my $record = $batch->next) { $count++; print "$_\\n" for $record->warnings }
print $count;
"""


class Manual(Case):
    def convert(self, target, name="holdings-examples.xml"):
        return self.marcwalk("convert", EXAMPLES / name, "--set", "library=50001", "--to", target,
                             "--report", "report.json").stdout

    def column(self, name):
        found = {}
        for row in csv.DictReader(io.StringIO(self.convert("items").decode(), newline="")):
            found.setdefault(int(row["bib_id"]), []).append(row[name])
        return found

    def test_lendable_units(self):
        found = self.column("unit")
        for number, answer in UNITS.items():
            ours = len(found[number]) if isinstance(answer, int) else " ".join(found[number])
            self.assertEqual(ours, answer, number)

    def test_barcodes(self):
        found = self.column("barcode")
        self.assertEqual({number: found[number] for number in BARCODES}, BARCODES)

    def test_call_numbers(self):
        found = self.column("call_number")
        self.assertEqual({number: found[number] for number in LABELS}, LABELS)
        summaries = [
            (record.control("004"), *record.values("852", "j"))
            for record in records(self.convert("marc21-holdings"))
            if record.values("852", "a") == ["70000"]
        ]
        self.assertEqual(summaries, [("485", "ЦО п II 2771 а,б"), ("2854", "ЦО п II 2771 а,б")])

    def test_each_carrier_gives_the_same_valid_and_readable_records(self):
        cases = [("holdings", target) for target in ("marc21-holdings", "unimarc-holdings")]
        cases += product(("holdings", "bibliographic"), ("unimarc", "marc21"))
        for kind, target in cases:
            with self.subTest(kind=kind, target=target):
                outputs = {self.convert(target, f"{kind}-examples.{extension}")
                           for extension in ("mrc", "xml", "line")}
                self.assertEqual(len(outputs), 1)
                self.assertEqual(self.report()["targets"][target]["values"]["unmapped"], 0)
                path = self.write("out.mrc", outputs.pop())
                count = len(records(path.read_bytes()))
                self.assertEqual(self.tool(SHARED / "tools" / "validate", target, path),
                                 f"{count} of {count} records valid\n")
                self.assertEqual(self.tool("yaz-marcdump", "-n", path), "")
                self.assertEqual(self.tool("perl", "-e", PERL, path), str(count))

    def tool(self, *command):
        return subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                              text=True, env={"PYTHONDONTWRITEBYTECODE": "1",
                                              "PATH": "/usr/bin:/bin"}).stdout


if __name__ == "__main__":
    main(skip=None if EXAMPLES.is_dir() else "the reference material is not in ../shared")
