"""No stock rule takes part of a value and drops the rest.

The ledger follows whole values, so it calls one mapped if any part of it was written. Here a mark
is put before, after and inside each value of many records. Either the mark is in the output, or the
ledger says that the value was not written.
"""

import re
from itertools import islice

from harness import Case, is_tried, main
from stock_examples import TABLES, altered, encoded, examples, probes, values

HOLDINGS = ("996", "997", "998")

# COBISS's display follows a code with its name, which says no more and is rightly cut.
LABELLED = re.compile(r"[\w.]{1,4} - ")

# {0} is the value, and {1} the mark.
PLAIN = ["{0} {1}"]
EVERY_WAY = PLAIN + ["{1} {0}", "{0}:{1}", "{0}({1})", "{0}<{1}>", "{0}<<{1}>>"]
WITH_NOTES = EVERY_WAY + ["{0}#{1}", "{0}={1}", "{0} {1}<note>", "{0} {1}<<note>>"]


def tags_with_rules():
    rules = "".join(table.read_text() for table in TABLES.rglob("*.map"))
    rules = re.sub(r"^\s*(given|expect) .*|//.*", "", rules, flags=re.M)
    return sorted(tag for tag in set(re.findall(r"\b\d{3}\b", rules)) if tag >= "010")


def marked_records():
    """(the marked value's place, the record), numbered as their marks are."""
    found = []

    def add(sample, value, patterns):
        place, *where = value
        if LABELLED.match(sample.fields[where[0]], where[1]):
            return
        for pattern in WITH_NOTES if place[:3] in HOLDINGS else patterns:
            if is_tried((sample, value, pattern), 3 if place[:3] in (*HOLDINGS, "995") else 8):
                found.append((place, altered(sample, *where, pattern, f"x7{len(found):06}7")))

    for sample in dict.fromkeys(examples()):
        for value in values(sample):
            add(sample, value, EVERY_WAY)
    for sample in probes(tags_with_rules()):
        add(sample, list(values(sample))[-1], PLAIN)
    return found


class CutValues(Case):
    @classmethod
    def setUpClass(cls):
        cls.marked = marked_records()
        cls.encoded = [encoded(sample) for _, sample in cls.marked]

    def convert(self, options, numbers):
        """The marks that were written or rejected, and the ledger."""
        done = self.marcwalk(
            "convert",
            "-q",
            "-f",
            "utf-8",
            *options,
            "--rejects",
            "rejects",
            "--report",
            "report.json",
            stdin=b"".join(self.encoded[n] for n in numbers),
            status=None,
        )
        self.assertIn(done.returncode, (0, 2), done.stderr)
        written = done.stdout + (self.read("rejects") if done.returncode else b"")
        (target,) = self.report()["targets"].values()
        return {int(mark) for mark in re.findall(rb"7(\d{6})7", written)}, target["fields"]

    def is_called_written(self, options, number):
        sample = self.marked[number][1]
        named = sample._replace(fields=("000 ## $x it", *sample.fields))
        text = self.marcwalk(
            "convert", "-f", "utf-8", *options, "--explain", "it", stdin=encoded(named), status=None
        ).stdout.decode()
        return re.search(rf"^  \S+ +(mapped|kept) .*7{number:06}7", text, re.M)

    def cut_values(self, target, source, tags=None, more=()):
        options = ["--from", source, "--to", target, "--set", "library=50001", *more]
        numbers = [n for n, (place, _) in enumerate(self.marked) if not tags or place[:3] in tags]
        seen, _ = self.convert(options, numbers)
        self.assertGreater(len(seen), 100)
        lost = [n for n in numbers if n not in seen]
        ledger = self.convert(options, lost)[1] if lost else {}

        # The ledger counts by place. Where that leaves doubt, one record of each sort is explained.
        doubtful = {}
        for n in lost:
            place, sample = self.marked[n]
            if place in ledger and ledger[place]["mapped"] + ledger[place]["kept"]:
                doubtful.setdefault(place, []).append(n)
        cut = []
        for place, group in doubtful.items():
            row = self.convert(options, group)[1][place]
            sorts = {re.sub(r"\W{0,2}x7\d{7}\W{0,2}", "", str(self.marked[n][1])): n for n in group}
            if row["mapped"] + row["kept"]:
                written = (n for n in sorts.values() if self.is_called_written(options, n))
                cut += [(place, self.marked[n][1].fields) for n in islice(written, 1)]
        return cut

    def test_descriptions(self):
        for target in "unimarc", "marc21", "isbd":
            for source in "comarc", "unimarc":
                with self.subTest(target=target, source=source):
                    cut = self.cut_values(target, source)
                    if target == source:  # the writer quotes what the charset's code replaces
                        cut = [(place, fields) for place, fields in cut if place != "100$a"]
                    self.assertEqual(cut, [])

    def test_holdings(self):
        for target in "marc21-holdings", "unimarc-holdings", "items", "koha-marc21", "koha-unimarc":
            with self.subTest(target=target):
                self.assertEqual(self.cut_values(target, "comarc", HOLDINGS), [])

    def test_holdings_for_another_system(self):
        for target, setting in (
            ("koha-unimarc", "koha-framework=current"),
            ("koha-marc21", "currency=EUR"),
            ("marc21-holdings", "system=folio"),
            ("items", "system=folio"),
        ):
            with self.subTest(target=target):
                self.assertEqual(
                    self.cut_values(target, "comarc", HOLDINGS, ["--set", setting]), []
                )

    def test_items_from_995(self):
        for target in "koha-marc21", "koha-unimarc", "items":
            for framework in "current", "2019":
                with self.subTest(target=target, framework=framework):
                    more = ["--set", f"koha-framework={framework}"]
                    self.assertEqual(self.cut_values(target, "unimarc", ["995"], more), [])

    def test_a_rule_that_cuts_is_found(self):
        self.write(
            "cut.map", 'map 1\nin items { define inventory-number = $f | first | before " " }\n'
        )
        cut = self.cut_values("items", "comarc", HOLDINGS, ["--profile", "cut.map"])
        self.assertEqual({place for place, _ in cut}, {"996$f", "997$f"})


if __name__ == "__main__":
    main()
