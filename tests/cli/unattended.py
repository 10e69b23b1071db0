"""What a scheduler and a monitor need: --config, --max-rejects, --accept and --log-format json."""

import json
import os
import re
import signal
import subprocess
import unittest

from catalogue import damaged, good, ids
from fetching import Fetch, at
from harness import MARCWALK, ROOT, Case, iso2709, main, records
from servers import STALL, http_answer, sru_server

MANUAL = (ROOT / "docs" / "unattended.md").read_text()
# The second record's 300 has no subfield mark, which is the warning bad-line.
WARNED = "001 1\n200 1  $a A\n\n001 2\n200 1  $a B\n300    Note\n"


def events(stderr):
    found = [json.loads(line) for line in stderr.splitlines()]
    assert [event["event"] for event in found].index("end") == len(found) - 1, stderr
    return found


class JobFile(Case):
    def setUp(self):
        super().setUp()
        self.write("a b.mrc", good(1) + good(2))
        self.write("other.mrc", good(3))

    def run_job(self, text, *options, status=0):
        self.write("job.conf", text)
        return self.marcwalk("convert", "--config", "job.conf", *options, status=status)

    def test_it_does_what_the_command_line_does(self):
        expected = self.marcwalk("convert", "a b.mrc", "--to", "marc21", "-o", "line").stdout
        for text in (
            "\ufeff# ours\r\n\r\n  input = a b.mrc \r\nto=marc21\r\noutput-carrier\tline\r\nquiet",
            '--input "a b.mrc"\n--to=marc21\n--output-carrier line\nquiet = yes\nstrict = no\n',
        ):
            done = self.run_job(text)
            self.assertEqual(done.stdout, expected)
            self.assertNotIn("Read 2", done.stderr)

    def test_the_command_line_beats_it(self):
        text = "input = a b.mrc\noutput = file.mrc\nto = marc21\nto = unimarc=u.mrc\n"
        self.run_job(text, "other.mrc", "--output", "line.mrc", "--to", "unimarc")
        self.assertEqual(sorted(path.name for path in self.folder.iterdir()),
                         ["a b.mrc", "job.conf", "line.mrc", "other.mrc"])
        self.assertEqual([r.control("001") for r in records(self.read("line.mrc"))], ["3"])

    def test_a_set_replaces_only_its_own_parameter(self):
        self.write("t.map", 'map 1\nto csv\nparameter a = ""\nparameter b = ""\n'
                            "column a <- a\ncolumn b <- b\n")
        done = self.run_job("input = other.mrc\nto = ./t.map\nset = a=1\nset = b=2", "--set", "b=3")
        self.assertEqual(done.stdout.split()[-1], b"1,3")

    def test_a_fault_names_its_line(self):
        for line, words in (
            ("reprot = r.json", 'did you mean "report"'),
            ("query = x", 'no option "query"'),
            ("output", "needs a value"),
            ("strict = maybe", "yes, no or nothing"),
            ("config = job.conf", "for the command line"),
            ("[main]", "expected an option"),
            ("to = mar\0c21", "zero byte"),
            ("jobs = many", "--jobs takes"),
            ("log-format = xml", "text or json"),
            ("max-rejects = some", "--max-rejects takes"),
            ("to = marc12=out.mrc", "marc12"),
            ("set = libary=1\nto = marc21", "libary"),
            ("profile = absent.map\nto = marc21", "absent.map"),
            ("output-charset = klingon", "klingon"),
            ("input = absent.mrc", "absent.mrc"),
        ):
            with self.subTest(line):
                said = self.run_job(f"# ours\ninput = other.mrc\n{line}\n", status=1).stderr
                self.assertRegex(said, f"^marcwalk: job.conf, line 3: .*{re.escape(words)}")

    def test_the_file_itself(self):
        self.assertIn("cannot read absent",
                      self.marcwalk("convert", "--config", "absent", status=1).stderr)
        self.assertIn("twice", self.run_job("", "--config", "job.conf", status=1).stderr)
        text = "input = other.mrc\nrejects = ./job.conf\n"
        self.assertIn("same file", self.run_job(text, status=1).stderr)
        self.assertEqual(self.read("job.conf"), text.encode())

    def test_the_manuals_example(self):
        self.write("nightly.conf", re.search(r"```\n(# nightly.conf.*?)```", MANUAL, re.S)[1])
        self.marcwalk("convert", "a b.mrc", "--output", "export.xml")
        done = self.marcwalk(*re.search(r"^marcwalk (.*) 2>>", MANUAL, re.M)[1].split())
        self.assertEqual(events(done.stderr)[-1]["records"]["converted"], 2)
        self.assertEqual(len(records(self.read("bib.mrc"))), 2)


class MaxRejects(Case):
    def test_more_than_the_limit_changes_no_file(self):
        source = b"".join(good(n) if n % 100 else damaged(n) for n in range(1, 401))
        names = "out.mrc", "bad.mrc", "report.json"
        for limit, status in (("4", 2), ("3", 1), ("0", 1), ("1%", 2), ("0.99%", 1), ("1.5%", 2),
                              ("0%", 1), ("100%", 2)):
            with self.subTest(limit):
                for name in names:
                    self.write(name, "old")
                done = self.marcwalk("convert", "--max-rejects", limit, "--output", names[0],
                                     "--rejects", names[1], "--report", names[2], stdin=source,
                                     status=status)
                self.assertEqual({self.read(name) == b"old" for name in names}, {status == 1})
                self.assertEqual("4 of 400 records were rejected" in done.stderr, status == 1)

    def test_no_rejects_pass_any_limit(self):
        for limit in "0", "0%":
            self.marcwalk("convert", "--max-rejects", limit, stdin=good(1))

    def test_wrong_limits(self):
        for limit in "-1", "1.5", "101%", "100.1%", "%", "1.%", "1e3", "0.1234567%":
            done = self.marcwalk("convert", f"--max-rejects={limit}", stdin=good(1), status=1)
            self.assertIn("--max-rejects takes", done.stderr)


class Accept(Case):
    def test_it_is_counted_but_not_told_and_not_strict(self):
        self.marcwalk("convert", "--strict", stdin=WARNED, status=2)
        for codes in ["bad-line"], ["bad-date,bad-line"], ["bad-line", "--accept", "bad-date"]:
            done = self.marcwalk("convert", "--strict", "-q", "--report", "report.json",
                                 "--accept", *codes, stdin=WARNED)
            self.assertEqual((len(records(done.stdout)), done.stderr), (2, ""))
            [group] = self.report()["problems"]
            self.assertEqual((group["code"], group["severity"], group["count"]),
                             ("bad-line", "warning", 1))

    def test_other_warnings_and_all_errors_stay(self):
        self.marcwalk("convert", "--strict", "--accept", "bad-date", stdin=WARNED, status=2)
        self.marcwalk("convert", "--report", "report.json", stdin=good(1) + damaged(2), status=2)
        code = self.report()["problems"][0]["code"]
        done = self.marcwalk("convert", "--accept", code, stdin=good(1) + damaged(2), status=2)
        self.assertRegex(done.stderr, f"error: .*{code}")

    def test_a_warning_about_an_input(self):
        page = "<OAI-PMH><resumptionToken>a</resumptionToken></OAI-PMH>"
        self.marcwalk("convert", "--strict", stdin=page, status=1)
        done = self.marcwalk("convert", "--strict", "-q", "--accept", "partial-answer,empty-input",
                             stdin=page)
        self.assertEqual(done.stderr, "")

    def test_an_unknown_code(self):
        done = self.marcwalk("convert", "--accept", "bad-lien", status=1)
        self.assertRegex(done.stderr, '"bad-lien".*"bad-line"')


class Log(Fetch):
    def logged(self, *arguments, status, **keywords):
        done = self.marcwalk(*arguments, "--log-format", "json", status=status, **keywords)
        *others, end = events(done.stderr)
        self.assertEqual(end["status"], status)
        self.assertRegex(end["time"], r"^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ$")
        return others, end

    def test_every_problem_progress_and_the_totals(self):
        source = b"".join(good(n) + damaged(n) for n in range(1, 21))
        others, end = self.logged("convert", "--report", "report.json", stdin=source, status=2)
        problems = [event for event in others if event["event"] == "problem"]
        self.assertEqual([event["record"] for event in problems], list(range(2, 41, 2)))
        example = self.report()["problems"][0]["examples"][0]
        self.assertEqual({key: problems[0][key] for key in example}, example)
        self.assertIn("progress", [event["event"] for event in others])
        self.assertEqual((end["cause"], end["retryable"], end["records"]),
                         (None, False, self.report()["records"]))
        self.assertEqual(self.logged("convert", "-q", stdin=good(1), status=0)[0], [])

    def test_any_text_stays_on_its_line(self):
        name = os.fsdecode(b'a"\\\n\xff\xc4\x8d\xed\xa0\x80.mrc')
        self.write(name, iso2709("001 x\u2028\x85\x7f", "200 1# $a \x07"))
        [problem], _ = self.logged("convert", name, "-o", "marcxml", "-q", status=0)
        self.assertEqual((problem["file"], problem["id"]),
                         ('a"\\\n\ufffdč\ufffd\ufffd\ufffd.mrc', "x\u2028\x85\x7f"))

    def test_what_is_worth_retrying(self):
        self.write("in.mrc", good(1) + damaged(2))
        self.write("job.conf", "colour = red\n")
        forbidden = self.serve(sru_server, 1, at(1, http_answer("No", 403)))
        search = ["--query", "x", "--retries", 0]
        for arguments, words, retryable in (
            (["fetch", f"http://{self.closed_port()}/", *search], "cannot connect", True),
            (["fetch", f"{self.closed_port()}/books", *search], "cannot connect", True),
            (["fetch", forbidden.address, *search], "HTTP 403", False),
            (["convert", "in.mrc", "--to", "marc12"], "marc12", False),
            (["convert", "absent.mrc"], "absent.mrc", False),
            (["convert", "in.mrc", "--max-rejects", 0], "were rejected", False),
            (["convert", "--colour"], "unknown option", False),
            (["convert", "--config", "job.conf"], "job.conf, line 1", False),
        ):
            with self.subTest(words):
                _, end = self.logged(*arguments, status=1)
                self.assertIn(words, end["cause"])
                self.assertIs(end["retryable"], retryable)

    @unittest.skipUnless(os.path.exists("/dev/full"), "there is no /dev/full")
    def test_a_full_disk(self):
        _, end = self.logged("convert", "--output", "/dev/full", stdin=good(1), status=1)
        self.assertIs(end["retryable"], True)

    def test_a_job_file_with_a_fault_still_chooses_it(self):
        self.write("job.conf", "colour = red\nlog-format = json\n")
        done = self.marcwalk("convert", "--config", "job.conf", status=1)
        self.assertEqual(events(done.stderr)[-1]["status"], 1)
        done = self.marcwalk("convert", "--config", "job.conf", "--log-format=text", status=1)
        self.assertRegex(done.stderr, "^marcwalk: ")

    def test_retries_and_hits(self):
        server = self.serve(sru_server, 9, at(1, http_answer("Busy, t0ken", 503), 1))
        self.write("job.conf",
                   f'input = {server.address}\nquery = "a b"\nlimit = 2\noutput = o.mrc')
        [retry], end = self.logged("fetch", "--config", "job.conf", "-q", status=0,
                                   env={"MARCWALK_TOKEN": "t0ken"})
        self.assertEqual([retry[key] for key in ("event", "cause", "tries", "wait")],
                         ["retry", "HTTP 503: Busy, ***", 1, 1])
        self.assertEqual((end["hits"], ids(records(self.read("o.mrc")))), (9, [1, 2]))
        self.assertEqual(server.requests[0]["query"], '"a b"')

    def test_a_signal(self):
        server = self.serve(sru_server, 1, at(1, STALL))
        with subprocess.Popen([MARCWALK, "fetch", server.address, "--query=x", "--log-format=json"],
                              stderr=subprocess.PIPE, text=True) as process:
            self.assertTrue(server.asked.wait(120))
            process.terminate()
            [end] = events(process.stderr.read())
        self.assertEqual((end["status"], end["retryable"]), (128 + signal.SIGTERM, True))


if __name__ == "__main__":
    main()
