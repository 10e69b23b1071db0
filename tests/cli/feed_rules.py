"""convert --state: what is sent, what is never deleted, and which state files are refused."""

import csv
import io
import shutil
import sqlite3
import subprocess
from contextlib import closing

import catalogue
import harness
from catalogue import lines
from harness import EPOCH, MARCWALK, ROOT, records

DAY = 24 * 60 * 60
HOLDINGS = "marc21-holdings"


def some(count):
    return "".join(lines(number) for number in range(1, count + 1))


class Feed(harness.Case):
    def setUp(self):
        super().setUp()
        self.day = 0

    def send(self, source, *options, to="marc21", status=0):
        """One night's run. The first is on 2023-11-14, and each next a week later."""
        epoch = str(int(EPOCH) + self.day * DAY)
        self.day += 7
        target = ["--set=library=1", "--to", to] if to else []
        self.done = self.marcwalk("convert", "--state=s", "--report=report.json", *target, *options,
                                  stdin=source, status=status, env={"SOURCE_DATE_EPOCH": epoch})
        return self.done.stdout

    def sent(self, *arguments, **options):
        return [r.leader[5] + r.control("001") for r in records(self.send(*arguments, **options))]

    def profile(self, rules):
        return "--profile=" + self.write("p.map", f"map 1\n{rules}\n").name


class WhatIsSent(Feed):
    def test_an_unchanged_export_sends_nothing_a_week_later(self):
        source = (ROOT / "examples/catalogue.line").read_bytes()
        dated = self.profile('in marc21 { write 990 ## { $a <- "sent {today}" } }')
        targets = """unimarc unimarc-holdings marc21 marc21-holdings koha-marc21 koha-unimarc
            items isbd"""
        for night in range(2):
            self.send(source, dated, "--set=library=50999", "--set=koha-framework=current",
                      *(f"--to={t}={night}.{t}" for t in targets.split()), to=None)
            for target in self.report()["targets"].values():
                self.assertEqual(target["changes"]["new"] > 0, night == 0)
                self.assertEqual(target["written"], sum(target["changes"].values()))
        self.assertEqual(sum(target["written"] for target in self.report()["targets"].values()), 0)

    def test_new_changed_and_gone(self):
        self.assertEqual(self.sent(some(3)), ["n1", "n2", "n3"])
        gone, changed, new = records(self.send(lines(1) + lines(2, "300    $a Note") + lines(4)))
        self.assertEqual([r.leader[5] + r.control("001") for r in (gone, changed, new)],
                         ["d3", "c2", "n4"])
        self.assertEqual([r.control("008")[:6] for r in (gone, changed, new)],
                         ["231114", "231114", "231121"])
        self.assertEqual([r.control("005") for r in (gone, changed, new)],
                         ["20231121221320.0", "20231121221320.0", None])
        self.assertEqual(gone.fields("245"), ["245 00 $a Naslov 3."])
        self.assertEqual(self.report()["targets"]["marc21"]["changes"],
                         {"new": 1, "changed": 1, "deleted": 1})
        self.assertIn("Sent as marc21: 1 new, 1 changed, 1 deleted.", self.done.stderr)
        self.assertEqual(self.sent(some(1) + lines(2, "300    $a Note") + lines(3) + lines(4)),
                         ["n3"])

    def test_unimarc_keeps_its_date_of_entry(self):
        self.send(lines(1), to="unimarc")
        changed, = records(self.send(lines(1, "300    $a Note"), to="unimarc"))
        self.assertEqual(changed.values("100", "a")[0][:8], "20231114")

    def test_a_change_of_profile_counts_and_the_sources_status_does_not(self):
        self.send(some(2))
        self.assertEqual(self.sent(some(2).replace("$a n", "$a c")), [])
        self.assertEqual(self.sent(some(2), self.profile('tidy 200$a | replace "2" "two"')), ["c2"])

    def test_a_skip_that_goes_by_the_date_is_followed(self):
        embargo = self.profile('skip when today = "20231114" because "not yet"')
        self.assertEqual(self.sent(some(1), embargo), [])
        self.assertEqual(self.sent(some(1), embargo), ["n1"])

    def test_holdings_follow_their_copies(self):
        first, = self.sent(lines(1, "996  1 $d lA $f 7"), to=HOLDINGS)
        gone, new = self.sent(lines(1, "996  1 $d lB $f 7"), to=HOLDINGS)
        self.assertEqual((gone, new[0]), ("d" + first[1:], "n"))
        self.assertEqual(self.sent(lines(1), "--partial", to=HOLDINGS), ["d" + new[1:]])

    def test_a_deleted_holdings_record_has_the_items_that_its_leader_promises(self):
        self.send(lines(1, "996  1 $d lA $f 7"), to=HOLDINGS)
        gone, = records(self.send(lines(1), to=HOLDINGS))
        self.assertEqual((gone.leader[18], gone.control("004"), len(gone.fields("852", "876"))),
                         ("i", "1", 2))

    def test_items_say_their_change_in_a_last_column(self):
        def rows(*copies):
            text = self.send(lines(1, *(f"996  1 {copy}" for copy in copies)), to="items")
            found = csv.DictReader(io.StringIO(text.decode("utf-8-sig")))
            self.assertEqual(found.fieldnames[-1], "change")
            return [(row["change"], row["barcode"], row["location"]) for row in found]

        rows("$d lA $f 7", "$d lA $f 8", "$d lX", "$d lY")
        self.assertEqual(rows("$d lZ", "$d lY", "$d lB $f 7", "$d lA $f 9"),
                         [("deleted", "8", "A"), ("deleted", "", "X"), ("new", "", "Z"),
                          ("changed", "7", "B"), ("new", "9", "A")])
        plain = self.marcwalk("convert", "--to=items", "--set=library=1", stdin=lines(1))
        self.assertNotIn(b"change", plain.stdout)

    def test_records_with_no_target_get_the_status_of_their_format(self):
        self.send(some(2), to=None)
        gone, changed = records(self.send(lines(1, "300    $a Note"), to=None))
        self.assertEqual([r.values("000", "x") + r.values("001", "a") for r in (gone, changed)],
                         [["2", "d"], ["1", "c"]])
        self.assertEqual(self.report()["changes"], {"new": 0, "changed": 1, "deleted": 1})

    def test_resend(self):
        self.send(some(2))
        self.assertEqual(self.sent(some(2), "--resend"), ["n1", "n2"])
        self.assertEqual(self.sent(some(2)), [])

    def test_the_threads_change_nothing(self):
        note = "300    $a " + "x" * 900
        nights = ["".join(lines(n % 900, note + "y" * (n % step == 0)) for n in range(start, 1000))
                  for start, step in ((1, 7), (150, 5))]
        outputs = []
        for jobs in "14":
            self.setUp()
            outputs.append([self.send(night, "-j", jobs, status=None) for night in nights])
        self.assertEqual(outputs[0], outputs[1])
        self.assertTrue(all(outputs[0]))


class Deletions(Feed):
    def test_a_rejected_record_stays_while_an_absent_one_goes(self):
        self.send(some(3))
        refusal = self.profile('reject bad-value "no" when 000$x = "2"')
        self.assertEqual(self.sent(some(2), refusal, status=2), ["d3"])
        self.assertEqual(self.sent(some(2)), [])

    def test_input_that_cannot_be_identified_suspends_them(self):
        self.send(some(3))
        for unknown in catalogue.unreadable(2), "001    $a n $b a $c m\n200 1  $a Nameless\n\n":
            self.assertEqual(self.sent(lines(1) + unknown, status=2), [])
            self.assertIn("[deletions-suspended]", self.done.stderr)
        self.assertEqual(self.sent(lines(1)), ["d2", "d3"])

    def test_too_many_are_refused(self):
        self.send(some(110))
        before = self.read("s")
        self.assertEqual(self.send(some(98), status=1), b"")
        self.assertIn("12 of the 110", self.done.stderr)
        self.assertEqual(self.read("s"), before)
        self.assertEqual(len(self.sent(some(99))), 11)
        self.assertEqual(len(self.sent(some(89))), 10)
        self.assertEqual(len(self.sent("", "--allow-deletions")), 89)

    def test_a_partial_input_deletes_only_what_it_says_is_gone(self):
        self.send(some(6))
        marked = lines(2).replace("$a n", "$a d") + lines(9).replace("$a n", "$a d")
        self.assertEqual(self.sent(marked, "--partial"), ["d2"])
        self.assertEqual(self.sent(lines(3), "--partial", "--where", '000$x != "3"'), ["d3"])
        skip = self.profile('skip when 000$x = "4" because "private"')
        self.assertEqual(self.sent(lines(4), "--partial", skip), ["d4"])
        self.write("ids", "1\n")
        self.assertEqual(self.sent(lines(1) + lines(5, "300    $a Note"), "--ids=ids"), [])
        self.assertEqual(self.sent(lines(1) + lines(5), "--limit=1"), [])

    def test_a_repeated_identifier_overwrites_nothing(self):
        self.assertEqual(self.sent(lines(1) + lines(1, "300    $a Other"), status=2), ["n1"])
        self.assertIn("[repeated-id]", self.done.stderr)
        self.assertEqual(self.sent(lines(1)), [])


class Files(Feed):
    def test_changes_that_were_not_collected_are_not_replaced(self):
        for options in ["--output=out.mrc"], ["--output=part-%d.mrc", "--split=1"]:
            self.setUp()
            self.send(some(3), *options)
            (self.folder / "part-1.mrc").unlink(missing_ok=True)
            self.send(some(4), *options, status=1)
            self.assertIn("has not been collected", self.done.stderr)
            self.assertEqual(self.sent(some(4)), ["n4"])

    def test_a_failed_first_run_leaves_no_state(self):
        self.send(some(1), "--output=no/folder", status=1)
        self.send(some(1), "--output=s", status=1)
        self.assertEqual(list(self.folder.iterdir()), [])

    def test_two_runs_cannot_share_it(self):
        self.send(some(1))
        command = [MARCWALK, "convert", "-q", "--state=s", "--partial"]
        with subprocess.Popen(command, cwd=self.folder, stdin=subprocess.PIPE,
                              stderr=subprocess.DEVNULL, bufsize=0) as first:
            first.stdin.write(b"\n" * 70000)  # more than a pipe holds, so it is reading
            self.send(some(1), status=1)
        self.assertIn("in use by another run", self.done.stderr)

    def test_one_that_cannot_be_trusted_is_left_untouched(self):
        def change(statement):
            with closing(sqlite3.connect(self.folder / "s")) as database:
                database.execute(statement)

        self.send(some(200))
        sound = self.read("s")
        altered = sound.replace(b"Naslov 77", b"Naslov 78")
        for spoil, cause in [(lambda: change("PRAGMA user_version = 2"), "newer"),
                             (lambda: change("PRAGMA application_id = 0"), "not marcwalk's"),
                             (lambda: self.write("s", sound[:len(sound) // 2]), "damaged"),
                             (lambda: self.write("s", altered), "damaged"),
                             (lambda: self.write("s", some(3)), "not marcwalk's")]:
            self.write("s", sound)
            spoil()
            before = self.read("s")
            self.assertEqual(self.send(some(200), status=1), b"")
            self.assertIn(cause, self.done.stderr)
            self.assertEqual(self.read("s"), before)

    def test_version_1_is_read(self):
        """It was made from three UNIMARC records, copied with no target, on 2023-11-14."""
        def source(*titles):
            return "".join(f"001 {n}\n200 1  $a {title}\n\n" for n, title in enumerate(titles, 1))

        with closing(sqlite3.connect(self.folder / "s")) as database:
            database.executescript((ROOT / "tests/cli/state-version-1.sql").read_text())
        self.assertEqual(self.sent(source("One", "Second"), to=None), ["d3", "c2"])

    def test_its_options_need_it(self):
        for option in "--partial", "--resend", "--allow-deletions":
            self.assertIn("add --state", self.marcwalk("convert", option, status=1).stderr)


class Manual(harness.Case):
    def test_the_feed_from_a_file(self):
        shutil.copy(ROOT / "examples/catalogue.line", self.folder / "export.line")
        page = (ROOT / "docs/feeds.md").read_text()
        self.assertEqual(self.follow(page.split("\n## ")[1]), 1)
        self.assertEqual(len(records(self.read("outgoing/bib.mrc"))), 1)


if __name__ == "__main__":
    harness.main()
