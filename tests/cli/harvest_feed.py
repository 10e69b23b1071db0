"""marcwalk fetch --oai --state: a harvest goes on from the last, and deletes the right records."""

import os
import random
import re
import subprocess
from pathlib import Path

from fetching import Fetch
from harness import MARCWALK, ROOT, main, records
from servers import (
    comarc_xml, http_answer, oai_deleted, oai_error, oai_identity, oai_page, oai_record,
    oai_server, sru_server,
)


class Repository:
    """Items by number, listed two a page and by the day of their last change."""

    def __init__(self):
        self.today = "2024-03-01"
        self.items = {}
        self.keeps = "persistent"
        self.fault = None  # the answer to every request with a token

    def put(self, item, record, title="Naslov", day=None, oai_set="", data=None):
        data = comarc_xml(record).replace("Naslov", title) if data is None else data
        day = day or self.today
        self.items[item] = day, oai_set, oai_record(item, data, day)

    def delete(self, item):
        self.items[item] = self.today, "", oai_deleted(item, day=self.today)

    def __call__(self, request):
        if request["verb"] == "Identify":
            return oai_identity(self.keeps, "YYYY-MM-DD")
        asked = request.get("resumptionToken")
        if asked and self.fault:
            return self.fault
        if not asked:
            self.listed = [
                text for day, oai_set, text in self.items.values()
                if request.get("from", "") <= day <= request.get("until", "9")
                and request.get("set", oai_set) == oai_set]
        start = int(asked or 0)
        # Midnight passes during the harvest.
        date = "2030-01-01T00:00:01Z" if asked else f"{self.today}T23:59:59Z"
        if not self.listed:
            return oai_error("noRecordsMatch", date=date)
        token = str(start + 2) if start + 2 < len(self.listed) else ""
        return oai_page(self.listed[start:start + 2], token, date=date)


class Nightly(Fetch):
    def setUp(self):
        super().setUp()
        self.source = Repository()
        self.server = self.serve(oai_server, [], self.source)
        for number in 1, 2, 3:
            self.source.put(f"i{number}", number, day="2020-01-01")

    def night(self, day, *options, status=0):
        """What is sent, as each record's status and identifier."""
        self.source.today = day
        self.server.requests.clear()
        self.done = self.fetch(self.server, "--oai", "--state", "state", "--to", "marc21",
                               "--set", "library=50001", "--report", "report.json", *options,
                               status=status)
        return sorted(r.leader[5] + r.control("001") for r in records(self.done.stdout))

    def asked_from(self):
        return next(r for r in self.server.requests if r["verb"] == "ListRecords").get("from")

    def codes(self):
        return [group["code"] for group in self.report()["problems"]]


class GoingOn(Nightly):
    def test_from_the_day_before_the_first_pages_date(self):
        self.assertEqual((self.night("2024-03-01"), self.asked_from()), (["n1", "n2", "n3"], None))
        self.source.put("i2", 2, "Drugi", day="2024-02-29")  # by a clock that is hours behind
        self.assertEqual((self.night("2025-01-01"), self.asked_from()), (["c2"], "2024-02-29"))
        self.assertEqual((self.night("2025-01-02"), self.asked_from()), ([], "2024-12-31"))
        self.assertEqual((self.night("2025-01-03"), self.asked_from()), ([], "2025-01-01"))

    def test_the_overlap_is_not_sent_twice(self):
        self.source.put("i4", 4)
        self.night("2024-03-01")
        self.assertEqual((self.night("2024-03-02"), self.report()["records"]["read"]), ([], 1))

    def test_a_harvest_that_is_not_whole_keeps_the_old_day(self):
        self.night("2024-03-01")
        for number in 4, 5, 6:
            self.source.put(f"i{number}", number, day="2024-03-02")
        self.write("ids", "4\n")
        for self.source.fault in oai_error("badResumptionToken"), http_answer("No", 403):
            self.assertEqual(self.night("2024-03-10", status=1), [])
        self.source.fault = None
        self.assertEqual(self.night("2024-03-11", "--ids", "ids"), ["n4"])
        self.assertEqual(self.night("2024-03-12", "--limit", 2), ["n5"])
        self.assertEqual(self.night("2024-03-13", "--since", "2024-03-05"), [])
        self.assertEqual((self.night("2024-03-14"), self.asked_from()), (["n6"], "2024-02-29"))

    def test_a_full_harvest_that_is_left_in_doubt_is_made_again(self):
        self.night("2024-03-01")
        self.source.put("i4", 4, day="2001-01-01")
        self.night("2024-03-02", "--full", "--output", "/dev/full", status=1)
        self.assertEqual(self.night("2024-03-03"), ["n4"])
        self.night("2024-03-04", "--full", "--limit", 1)
        self.assertEqual((self.night("2024-03-05"), self.asked_from()), ([], "2024-03-02"))

    def test_after_until_it_overlaps(self):
        self.source.put("i4", 4, day="2024-02-11")
        self.assertEqual(self.night("2024-03-01", "--until", "2024-02-10"), ["n1", "n2", "n3"])
        self.assertEqual((self.night("2024-03-02"), self.asked_from()), (["n4"], "2024-02-09"))

    def test_a_new_target_and_resend_need_everything(self):
        self.night("2024-03-01")
        self.assertEqual(self.night("2024-03-02", "--to", "unimarc=new.mrc"), [])
        self.assertEqual(len(records(self.read("new.mrc"))), 3)
        self.assertEqual(len(self.night("2024-03-03", "--resend")), 3)


class Deleting(Nightly):
    def setUp(self):
        super().setUp()
        self.night("2024-03-01")

    def test_a_deleted_header_becomes_the_deletion_of_its_own_record(self):
        self.source.put("1", 77)
        self.night("2024-03-02")
        self.source.delete("1")
        self.source.delete("2")
        self.assertEqual((self.night("2024-03-03"), self.report()["unknown_deletions"]),
                         (["d77"], 1))
        del self.source.items["2"]
        self.assertEqual(self.night("2024-03-03"), [])
        self.assertNotIn("unknown_deletions", self.report())
        self.source.put("1", 77)
        self.assertEqual(self.night("2024-03-04"), ["n77"])

    def test_its_holdings_go_too(self):
        copy = '<datafield tag="996" ind2="1"><subfield code="f">019904906</subfield></datafield>'
        self.source.put("i4", 4, data=comarc_xml(4, copy))
        self.night("2024-03-02", "--to", "marc21-holdings=first.mrc")
        self.source.delete("i4")
        self.assertEqual(self.night("2024-03-03", "--to", "marc21-holdings=next.mrc"), ["d4"])
        [sent], [gone] = records(self.read("first.mrc")), records(self.read("next.mrc"))
        self.assertEqual((gone.leader[5], gone.control("001")), ("d", sent.control("001")))

    def test_an_identifier_that_gets_another_record(self):
        self.source.put("i1", 9)
        self.assertEqual(self.night("2024-03-02"), ["d1", "n9"])
        self.source.put("i2", 3)
        self.source.put("i3", 2)
        self.assertEqual(self.night("2024-03-03"), [])

    def test_a_record_that_gets_another_identifier(self):
        self.source.delete("i1")
        self.source.put("a", 1)
        self.source.put("b", 2)
        self.assertEqual(self.night("2024-03-10"), [])
        self.source.delete("i2")
        self.assertEqual(self.night("2024-03-20"), [])
        self.source.delete("b")
        self.assertEqual(self.night("2024-03-30"), ["d2"])

    def test_only_a_full_harvest_notices_what_is_not_announced(self):
        self.source.keeps = "no"
        del self.source.items["i1"]
        self.source.put("i4", 4, day="2001-01-01")
        self.assertEqual((self.night("2024-03-02"), self.codes()), ([], ["unannounced-deletions"]))
        self.assertEqual(self.night("2024-03-02", "--full", "--limit", 1), [])
        self.assertEqual(self.night("2024-03-03", "--full"), ["d1", "n4"])
        self.assertEqual(self.asked_from(), None)
        self.assertNotIn("unannounced-deletions", self.codes())

    def test_a_live_header_with_no_marc_deletes_nothing(self):
        for data in "", "<dc><title>T</title></dc>":
            self.source.put("i1", 1, data=data)
            for options in [], ["--full"]:
                self.assertEqual(self.night("2024-03-02", *options, status=2), [])
                self.assertIn("oai:x:i1", self.done.stderr)

    def test_a_record_marked_deleted_goes_if_it_was_sent_and_may_return(self):
        for number in 1, 8:
            self.source.put(f"i{number}", number, data=comarc_xml(number).replace(">n<", ">d<"))
        self.assertEqual(self.night("2024-03-02"), ["d1"])
        self.source.put("i1", 1)
        self.assertEqual(self.night("2024-03-03"), ["n1"])

    def test_one_set_does_not_delete_another(self):
        for item, number, oai_set in ("a", 4, "A"), ("b", 5, "A"), ("c", 6, "B"):
            self.source.put(item, number, day="2020-01-01", oai_set=oai_set)
        self.assertEqual(self.night("2024-03-02", "--oai-set", "A"), ["n4", "n5"])
        self.assertEqual(self.night("2024-03-02", "--oai-set", "B"), ["n6"])
        del self.source.items["a"]
        self.assertEqual(self.night("2024-03-03", "--oai-set", "A", "--full"), ["d4"])

    def test_a_search_deletes_nothing(self):
        done = self.fetch(self.serve(sru_server, 1), "--state", "state", "--to", "marc21",
                          "--set", "library=50001")
        self.assertEqual(done.stdout, b"")

    def test_saved_pages(self):
        def convert(*items, status=0):
            done = self.marcwalk("convert", "--state", "state", "--partial", "--to", "marc21",
                                 "--set", "library=50001", stdin=oai_page(items), status=status)
            return [r.leader[5] + r.control("001") for r in records(done.stdout)]

        self.assertEqual(convert(oai_deleted("i2")), ["d2"])
        self.assertEqual(convert(oai_record(7), oai_deleted(7), status=2), ["n7"])
        self.assertEqual(convert(oai_deleted(7)), ["d7"])


class Manual(Nightly):
    def test_its_script(self):
        page = (ROOT / "docs" / "feeds.md").read_text().partition("## A feed from OAI-PMH")[2]
        self.write("harvest.sh", re.search(r"```sh\n(#!.*?)```", page, re.S)[1])
        self.write("harvest.conf", re.search(r"```\n(# harvest.conf.*?)```", page, re.S)[1]
                   .replace("https://example.org/oai", self.server.address))
        path = f"{Path(MARCWALK).parent}{os.pathsep}{os.environ['PATH']}"

        def night(*options):
            subprocess.run(["sh", "harvest.sh", *options], cwd=self.folder, check=True,
                           env={**os.environ, "PATH": path})
            [sent] = self.folder.glob("outgoing/*-bib.mrc")
            found = [r.leader[5] + r.control("001") for r in records(sent.read_bytes())]
            for file in self.folder.glob("outgoing/*"):
                file.unlink()
            return found

        self.assertEqual(night(), ["n1", "n2", "n3"])
        self.source.delete("i1")
        del self.source.items["i2"]
        self.assertEqual(night(), ["d1"])
        self.assertEqual(night("--full"), ["d2"])
        self.assertEqual(self.read("log.jsonl").count(b'"status": 0'), 3)


class Receiver(Nightly):
    def test_it_ends_with_what_the_repository_has(self):
        chance, live, held = random.Random(17), {f"i{n}": n for n in (1, 2, 3)}, set()
        for day in range(1, 21):
            self.source.today = f"2024-03-{day:02}"
            for item in (f"i{n}" for n in chance.sample(range(10), 3)):
                live.pop(item, None)
                if chance.random() < 0.3:
                    self.source.delete(item)
                    continue
                live[item] = chance.choice([n for n in range(1, 13) if n not in live.values()])
                self.source.put(item, live[item], f"Dan {day}")
            if day % 4 == 2:  # the state is committed, and then the records go nowhere
                self.night(self.source.today, "--output", "/dev/full", status=1)
                continue
            for sent in self.night(self.source.today, "-j", 1 + day % 3):
                (held.discard if sent[0] == "d" else held.add)(int(sent[1:]))
            self.assertEqual(held, set(live.values()), day)


if __name__ == "__main__":
    main()
