"""marcwalk fetch, against yaz's test server and against mocks that fail in every way."""

import base64
import html
import os
import re
import shutil
import signal
import subprocess
import tempfile
import unittest
from pathlib import Path
from urllib.parse import quote

from catalogue import damaged, good
from fetching import Fetch, at, together, upon
from harness import MARCWALK, ROOT, main, records
from servers import (
    DROP, HOST, STALL, bib1, comarc_xml, group, http_answer, sru_diagnostic, sru_record,
    sru_response, sru_server, start_ztest, value, z3950_oid, z3950_server, z_close, z_init,
    z_present, z_refusal, z_search, z_surrogate,
)

MANUAL = (ROOT / "docs" / "fetch.md").read_text()
SURROGATE = "info:srw/schema/1/diagnostics-v1.1"
SUDOC_ERROR = "<uri>info:srw/diagnostic/1/2</uri><details>IMPOSSIBLE_ADI</details>"


@unittest.skipUnless(shutil.which("yaz-ztest"), "yaz-ztest is missing")
class YazServer(Fetch):
    """yaz-ztest has as many hits as a numeric term says."""

    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory()
        process, host = start_ztest(folder.name)
        for cleanup in folder.cleanup, process.wait, process.kill:
            cls.addClassCleanup(cleanup)
        cls.z3950, cls.sru = f"{host}/Default", f"http://{host}/Default"

    def test_every_way_gives_what_yaz_client_gets(self):
        commands = f"open {self.z3950}\nformat usmarc\nfind 7\nshow 1+7\n"
        subprocess.run(["yaz-client", "-m", "theirs.mrc"], input=commands, text=True, check=True,
                       cwd=self.folder, stdout=subprocess.DEVNULL)
        expected = [record.fields() for record in records(self.read("theirs.mrc"))]
        self.assertEqual(len(expected), 7)
        for server, *options in (
            [self.z3950, "--query", "@attr 1=4 7", "--syntax", "marc21"],
            [self.z3950, "--query", "7", "--syntax", "xml", "--schema", "marcxml"],
            [self.z3950, "--query", "7", "--query-language", "cql"],
            [self.sru, "--query", "7"],
            [self.sru, "--query", "@attr 1=4 7"],
            [self.sru + "?version=2.0", "--query", "7"],
            [self.sru + "?version=1.1&recordPacking=string", "--query", "7"],
        ):
            with self.subTest(server=server, options=options):
                done = self.fetch(server, *options, "--page-size", 3)
                self.assertEqual([record.fields() for record in records(done.stdout)], expected)

    def test_no_hits(self):
        for server in self.z3950, self.sru:
            self.fetch(server, "--query", "0", "--output", "none.xml", "--report", "report.json")
            self.assertEqual(self.report()["records"]["read"], 0)
            self.assertIn(b"</collection>", self.read("none.xml"))

    def test_diagnostics(self):
        self.assertIn("Bib-1/109: Database unavailable: nope",
                      self.failure(self.z3950.replace("Default", "nope")))
        self.assertIn("HTTP 404", self.failure(self.sru.replace("Default", "nope")))
        self.assertIn("Record syntax not supported: 1.2.840.10003.5.33",
                      self.failure(self.z3950, "--query", "2", "--syntax", "comarc"))
        self.assertRegex(self.failure(self.sru, "--query", "2", "--schema", "nope"),
                         "record 1 of 2 .*info:srw/diagnostic/1/")

    def test_records_that_are_not_marc(self):
        for syntax in "sutrs", "opac":
            self.assertIn("not in MARC", self.failure(self.z3950, "--query", 2, "--syntax", syntax))


class Paging(Fetch):
    def test_pages_and_limit(self):
        for kind in sru_server, z3950_server:
            for limit, *pages in (99, (1, 4), (5, 4), (9, 2)), (6, (1, 4), (5, 2)), (1, (1, 1)):
                server = self.serve(kind, 10)
                got = self.fetched(server, "--page-size", 4, "--limit", limit)
                self.assertEqual(got, list(range(1, min(limit, 10) + 1)))
                asked = [(r["start"], r["count"]) for r in server.requests if r["start"]]
                self.assertEqual(asked, pages)

    def test_short_pages_are_followed_up(self):
        def two(request):
            return range(request["start"], min(request["start"] + 2, 10))

        for kind, script in (
            (sru_server, lambda r: sru_response(9, two(r))),
            (sru_server, lambda r: http_answer(sru_response(9, two(r)), Connection="close")),
            (z3950_server, lambda r: z_present(two(r)) if r["start"] else None),
        ):
            got = self.fetched(self.serve(kind, 9, script), "--page-size", 5, "--retries", 0)
            self.assertEqual(got, list(range(1, 10)))

    def test_more_than_was_asked_for(self):
        server = self.serve(sru_server, 9, lambda r: sru_response(9, range(r["start"], 10)))
        self.assertEqual(self.fetched(server, "--limit", 3, "--page-size", 2), [1, 2, 3])

    def test_records_packed_as_strings_and_numbered_from_1_on_each_page(self):
        def packed(request):
            declared = '<?xml version="1.0"?>' + comarc_xml(request["start"])
            text = html.escape(declared) if request["start"] < 3 else f"\n<![CDATA[{declared}]]>"
            return sru_response(3, [sru_record(text, 1)])

        got = records(self.fetch(self.serve(sru_server, 3, packed)).stdout)
        self.assertEqual([r.values("200", "a") for r in got], [[f"Naslov št. {n}"] for n in "123"])

    def test_no_hits_said_as_out_of_range(self):
        server = self.serve(sru_server, 0, at(1, sru_response(0, [], sru_diagnostic(61))))
        self.assertEqual(self.fetched(server), [])

    def test_comarc_and_the_query_reach_the_server(self):
        sru, z3950 = self.serve(sru_server, 1), self.serve(z3950_server, 1)
        query = 'ti = "ptič & miš+ <100%>"'
        self.fetch(sru.address + "?operation=searchRetrieve&dbs=A", "--schema", "comarc",
                   "--query", query)
        [request] = sru.requests
        self.assertEqual([request[name] for name in ("query", "recordSchema", "dbs")],
                         [query, "info:srw/schema/1/comarc", "A"])
        self.assertEqual(request["path"].count("operation="), 1)
        self.assertEqual(self.fetch(z3950, "--syntax", "comarc").stdout, good(1))
        self.assertEqual(z3950.requests[-1]["syntax"], z3950_oid(5, 33))

    def test_a_damaged_record_is_rejected_as_from_a_file(self):
        server = self.serve(z3950_server, 3, at(1, z_present([1, damaged(2), 3])))
        self.assertEqual(self.fetched(server, "--rejects", "bad.mrc", status=2), [1, 3])
        self.assertEqual(self.read("bad.mrc"), damaged(2))

    def peak(self, server):
        """Kibibytes. A sanitizer would otherwise hold freed memory back."""
        process = subprocess.Popen(
            [MARCWALK, "fetch", server.address, "--query=x", "-q", "-j1", "--output=/dev/null"],
            env={**os.environ, "ASAN_OPTIONS": "quarantine_size_mb=0"},
        )
        _, process.returncode, usage = os.wait4(process.pid, 0)
        self.assertEqual(process.returncode, 0)
        return usage.ru_maxrss

    def test_memory_is_flat(self):
        note = "x" * 8000
        field = f'<datafield tag="300"><subfield code="a">{note}</subfield></datafield>'
        z3950_page = z_present([good(1, note)] * 50)

        def sru_page(hits, start):
            numbers = range(start, start + 50)
            return sru_response(hits, [sru_record(comarc_xml(n, field), n) for n in numbers])

        for kind, script in (
            (sru_server, lambda hits: lambda request: sru_page(hits, request["start"])),
            (z3950_server, lambda hits: upon("present", z3950_page)),
        ):
            # 16 MB and 96 MB of records.
            small, large = (self.peak(self.serve(kind, n, script(n))) for n in (2000, 12000))
            self.assertLess(large - small, 16 * 1024)


class OneBadRecord(Fetch):
    def rejected(self, server):
        """The message about record 5 of 6, the only one that is missing."""
        got = self.fetched(server, "--page-size", 3, "--report", "report.json", status=2)
        self.assertEqual(got, [1, 2, 3, 4, 6])
        counts = self.report()["records"]
        self.assertEqual((counts["read"], counts["rejected"]), (6, 1))
        [group] = self.report()["problems"]
        self.assertEqual(group["examples"][0]["record"], 5)
        return group["examples"][0]["message"]

    def test_sru(self):
        gone = sru_diagnostic(65, "Zapis je izbrisan", "77")
        for data, schema, words in (
            (gone, SURROGATE, "Zapis je izbrisan"),
            (gone, "marcxml", "Zapis je izbrisan"),
            (html.escape(gone), SURROGATE, "Zapis je izbrisan"),
            (sru_diagnostic("urn:x:gone"), SURROGATE, "urn:x:gone"),
            (comarc_xml(5).replace("Naslov", "\x1b"), "marcxml", "ill-formed"),
            (comarc_xml(5).replace("Naslov", "&#27;"), "marcxml", "ill-formed"),
            (comarc_xml(5).replace("Naslov", "a < b & c"), "marcxml", "ill-formed"),
            (comarc_xml(5).replace("Naslov", "<!--"), "marcxml", "ill-formed"),
            (comarc_xml(5)[:-30], "marcxml", "no end tag"),
            ("", "marcxml", "empty"),
            ("<collection/>", "marcxml", "empty"),
        ):
            with self.subTest(data):
                answer = sru_response(6, [4, sru_record(data, 5, schema), 6])
                self.assertIn(words, self.rejected(self.serve(sru_server, 6, at(4, answer))))

    def test_z3950(self):
        for record, pattern in (z_surrogate(14, "locked"), "Bib-1/14: .*: locked"), (b"", "empty"):
            server = self.serve(z3950_server, 6, at(4, z_present([4, record, 6])))
            self.assertRegex(self.rejected(server), "hit 5: .*" + pattern)

    def test_the_first_of_all(self):
        for kind, answer in (
            (sru_server, sru_response(3, [sru_record(sru_diagnostic(67), 1)])),
            (z3950_server, z_present([z_surrogate(14, "")])),
        ):
            self.assertEqual(self.fetched(self.serve(kind, 3, at(1, answer)), status=2), [2, 3])


class Warnings(Fetch):
    def warned(self, server, code, expected):
        got = self.fetched(server, "--page-size", 2, "--report", "report.json")
        self.assertEqual(got, expected)
        [group] = self.report()["problems"]
        self.assertEqual((group["code"], group["count"]), (code, 1))
        self.assertIn(code, self.failure(server, "--page-size", 2, "--strict"))
        return group["examples"][0]["message"]

    def test_a_diagnostic_beside_the_records(self):
        def beside(diagnostic):
            return self.serve(sru_server, 4, lambda r: sru_response(
                4, range(r["start"], r["start"] + 2), diagnostic))

        self.assertIn("1/80: Sort not supported",
                      self.warned(beside(sru_diagnostic(80)), "server-warning", [1, 2, 3, 4]))
        for idle in "<diagnostic/>", "<uri>info:srw/diagnostic/1/0</uri>":
            self.assertEqual(self.fetched(beside(idle), "--strict"), [1, 2, 3, 4])

    def test_one_record_in_place_of_another(self):
        answer = sru_response(4, [sru_record(comarc_xml(2), 3), 4])
        server = self.serve(sru_server, 4, at(3, answer))
        self.assertIn("1 of the 4 hits", self.warned(server, "partial-answer", [1, 2, 2, 4]))


class Audit(Fetch):
    def test_the_hits_are_reported(self):
        for kind in sru_server, z3950_server:
            done = self.fetch(self.serve(kind, 1000), "--limit", 10, "--report", "report.json",
                              "--strict")
            self.assertIn("The server found 1,000 hits.", done.stderr)
            self.assertEqual((self.report()["hits"], self.report()["records"]["read"]), (1000, 10))

    def test_the_kept_source_converts_to_the_same(self):
        bad = sru_record(comarc_xml(3).replace("Naslov", "&"), 3)
        pages = [sru_response(4, [1, 2]), sru_response(4, [bad, 4])]
        for server, sent in (
            (self.serve(sru_server, 4, at(3, pages[1])), "".join(pages).encode()),
            (self.serve(z3950_server, 4, at(3, z_present([damaged(3), 4]))),
             good(1) + good(2) + damaged(3) + good(4)),
        ):
            options = ["--to", "marc21", "--report", "report.json"]
            first = self.fetch(server, "--page-size", 2, "--keep-source", "sent", *options,
                               status=2)
            self.assertEqual(self.read("sent"), sent)
            places = [(e["record"], e["offset"]) for e in self.report()["problems"][0]["examples"]]
            again = self.marcwalk("convert", "sent", *options, status=2)
            self.assertEqual(again.stdout, first.stdout)
            self.assertEqual([(e["record"], e["offset"])
                              for e in self.report()["problems"][0]["examples"]], places)

    def test_a_failed_run_keeps_the_last_source(self):
        self.write("sent", "old")
        server = self.serve(sru_server, 4, at(3, sru_response(4)))
        self.failure(server, "--page-size", 2, "--keep-source", "sent")
        self.assertEqual(self.read("sent"), b"old")
        self.assertIn("out.mrc", self.failure(server, "--keep-source", "out.mrc"))

    def test_the_source_is_not_kept_in_a_file_that_the_run_reads(self):
        self.write("mine", "1\n")
        server = self.serve(sru_server, 4)
        done = self.fetch(server, "--ids", "mine", "--keep-source", "mine", status=1)
        self.assertIn("both an input and an output", done.stderr)
        self.assertEqual(self.read("mine"), b"1\n")


class Failures(Fetch):
    def refused(self, kind, cases):
        """Each script spoils a fetch of 6 records in pages of 3 for good: it is not tried again."""
        for script, pattern in cases:
            with self.subTest(pattern):
                said = self.failure(self.serve(kind, 6, script), "--page-size", 3, retries=2)
                self.assertRegex(said, pattern)
                self.assertNotIn("tried", said)

    def test_sru_diagnostics(self):
        self.refused(sru_server, [
            (at(1, sru_response(0, [], sru_diagnostic(16, "Napačen indeks", "xx"))),
             r"cannot search http://127.0.0.1:\d+/books: .*/1/16: Napačen indeks: xx"),
            (at(1, sru_response(0, [], sru_diagnostic(10))), "/1/10: Query syntax error"),
            (at(1, sru_response(0, [], sru_diagnostic("urn:x:quota", "Spent"))), "quota: Spent"),
            (at(1, http_answer(sru_response(0, [], sru_diagnostic(3, "Kdo si?")), 401)), "Kdo si"),
            (at(4, sru_response(6, [], sru_diagnostic(61, "Too deep"))), "4 of 6 .*Too deep"),
            (at(1, sru_response(6, [1, 2, 3], sru_diagnostic(80) + sru_diagnostic(59))), "partial"),
        ])

    def test_sru_answers_that_would_make_a_short_file(self):
        page = "<html><style>p {}</style><h1>Prijava</h1>\n<p>Log in<br>first</html>"
        self.refused(sru_server, [
            (at(4, sru_response(6)), "record 4 of 6 .*fewer records than it announced"),
            (lambda r: sru_response(6, [n for n in (1, 2, 3, 4, 6) if n >= r["start"]]),
             "record 5 of 6 .*fewer records"),
            (at(4, sru_response(3)), "hits changed from 6 to 3"),
            (at(4, sru_response(7, [4, 5, 6])), "hits changed from 6 to 7"),
            (at(4, sru_response(6, [1, 2, 3])), "ignores startRecord"),
            (at(4, sru_response(6, [4, 4, 6])), "record 5 of 6 .*sent record 4 again"),
            (at(1, sru_response(0, [1])), "counts no hits, but sends records"),
            (at(1, sru_response(None)), "no count"),
            (at(1, sru_response("many")), "no count"),
            (at(1, page), "not SRU: Prijava Log in first$"),
            (at(1, http_answer(page, Content_Type="text/html")), "not SRU: Prijava"),
            (at(4, http_answer("Disk \x1b[2Jfull", 500)), r"HTTP 500: Disk \[2Jfull"),
        ])

    def test_z3950(self):
        self.refused(z3950_server, [
            (upon("init", z_init(False)), "refused the session"),
            (upon("search", z_search(0, group(130, bib1(114, "9999")), succeeded=False)),
             "Bib-1/114: Unsupported Use attribute: 9999"),
            (upon("search", z_search(0, value(26, 3), succeeded=False)), "the search failed"),
            (upon("search", z_search(6, value(26, 1), succeeded=False)), "only a part"),
            (at(4, z_refusal(13, "only 3 for guests")), "4 of 6 .*out of range: only 3 for guests"),
            (upon("present", z_present([z_surrogate(14, "locked")] * 3)), "1 of 6 .*/14: .*locked"),
            (at(4, z_present([])), "record 4 of 6 .*fewer records than it announced"),
        ])

    def passing_failures(self):
        whole = sru_response(6, [4, 5, 6])
        return [
            (sru_server, DROP, "connection was lost"),
            (sru_server, STALL, "timed out"),
            (sru_server, http_answer(whole, Connection="close")[:-200], "cut short|was lost"),
            (sru_server, whole[:-200], "cut short"),
            (sru_server, http_answer("Busy", 503, Retry_After=1), "HTTP 503: Busy"),
            (sru_server, sru_response(0, [], sru_diagnostic(2, "Backup")), "Backup"),
            (sru_server, sru_response("", [], SUDOC_ERROR), "1/2: .*: IMPOSSIBLE_ADI"),
            (z3950_server, z_refusal(30, "default"), "does not exist"),
            (z3950_server, DROP, "connection was lost"),
            (z3950_server, STALL, "timed out"),
            (z3950_server, z_close("Back at six"), "connection was lost: Back at six"),
            (z3950_server, z_refusal(27, "default"), "Result set no longer exists"),
        ]

    def test_without_retries_a_passing_failure_is_an_error(self):
        for kind, answer, pattern in self.passing_failures():
            with self.subTest(pattern):
                patience = ["--timeout", 2] if answer is STALL else []
                said = self.failure(self.serve(kind, 6, at(4, answer)), "--page-size", 3, *patience)
                self.assertRegex(said, f"record 4 of 6 .*({pattern})")

    def test_a_retry_goes_on_where_the_failure_was(self):
        def recover(kind, answer, pattern):
            # libcurl itself asks once more when a connection that it kept open is gone.
            times = 2 if (kind, answer) == (sru_server, DROP) else 1
            server = self.serve(kind, 6, at(4, answer, times))
            got = self.fetched(server, "--page-size", 3, "--timeout", 2)
            self.assertEqual(got, [1, 2, 3, 4, 5, 6], pattern)

        together(recover, self.passing_failures())

    def test_retries_are_bounded(self):
        server = self.serve(z3950_server, 6, at(1, DROP))
        self.assertIn("(tried 3 times)", self.failure(server, retries=2))
        self.assertEqual([r["kind"] for r in server.requests], ["init", "search", "present"] * 3)

    def test_hits_that_change_behind_a_lost_connection(self):
        counts = iter([6, 5])

        def script(request):
            if request["kind"] == "search":
                return z_search(next(counts))
            return DROP if request["start"] == 4 else None

        server = self.serve(z3950_server, 6, script)
        self.assertIn("changed from 6 to 5", self.failure(server, "--page-size", 3, retries=1))

    def test_nobody_listens(self):
        host = self.closed_port()
        for server in f"{host}/books", f"http://{host}":
            self.assertIn(f"cannot search {server}: cannot connect", self.failure(server))

    def test_interrupting_a_wait(self):
        busy = http_answer("", 503, Retry_After=60)
        for kind, answer in (z3950_server, STALL), (sru_server, busy):
            server = self.serve(kind, 6, lambda request: answer)
            with subprocess.Popen(
                [MARCWALK, "fetch", server.address, "--query=x", "--timeout=86400", "--retries=20",
                 "--output=out.mrc"], cwd=self.folder, stderr=subprocess.DEVNULL,
            ) as process:
                self.assertTrue(server.asked.wait(120))
                process.terminate()
            self.assertEqual(process.returncode, -signal.SIGTERM)
            self.assertEqual(list(self.folder.iterdir()), [])

    def test_wrong_options_reach_no_server(self):
        sru, z3950 = self.serve(sru_server, 1), self.serve(z3950_server, 1)
        self.assertIn("needs one server", self.marcwalk("fetch", "--query=x", status=1).stderr)
        self.assertIn("needs a query", self.marcwalk("fetch", sru.address, status=1).stderr)
        for server, options, words in (
            (z3950, ["--query", "@and one"], "not PQF"),
            (z3950, ["--query", "two words"], "not PQF"),
            (z3950, ["--query-language", "ccl"], "pqf or cql"),
            (z3950, ["--syntax", "comark"], "--syntax takes"),
            (z3950, ["--limit", "-1"], "--limit takes a number"),
            (z3950, ["--page-size", "0"], "--page-size takes a number"),
            (z3950, ["--credentials", "absent"], "cannot open absent"),
            (z3950, ["--to", "nowhere"], "nowhere"),
            (sru, ["--syntax", "unimarc"], "use --schema"),
            (sru, ["--cacert", "absent"], "cannot open absent"),
            (sru, ["--cacert", "out.mrc", "--insecure"], "one of the two"),
            (sru, ["--since", "2024-01-01"], "add --oai"),
            (z3950, ["--cacert", "out.mrc"], "never verified"),
            (sru.address + "?query=x", [], "leave query out"),
            (sru.address + " 2", [], "%20"),
            (f"ftp://{sru.host}/", [], "neither"),
            (f"apdufile=log,tcp:{z3950.address}", [], "neither"),
        ):
            self.assertIn(words, self.failure(server, *options))
        self.assertEqual(sru.requests + z3950.requests, [])


class Credentials(Fetch):
    USER, PASSWORD, TOKEN = "knjiznica", "g3s lo&/<č>", "t0k+en/99=="
    BASIC = base64.b64encode(f"{USER}:{PASSWORD}".encode()).decode()

    def ways(self, server):
        """The address, options and environment of each way to give them."""
        self.write("login", f"# ours\r\nuser = {self.USER}\r\npassword={self.PASSWORD}\n\n"
                            f"token={self.TOKEN}")
        given = {"USER": self.USER, "PASSWORD": self.PASSWORD, "TOKEN": self.TOKEN}
        inside = server.address.replace(HOST, f"{self.USER}:{quote(self.PASSWORD, '')}@{HOST}")
        if server.address.startswith("http"):
            inside += "?x-info-2-auth1.0-authenticationToken=" + quote(self.TOKEN, "")
        return [
            (server.address, [], {f"MARCWALK_{name}": text for name, text in given.items()}),
            (server.address, ["--credentials", "login"], {"MARCWALK_USER": "overridden"}),
            (inside, [], {}),
        ]

    def assert_hidden(self, text):
        self.assertNotRegex(text, f"{self.USER}|g3s|t0k|{self.BASIC[:12]}")

    def test_they_reach_the_server_and_no_report(self):
        for kind, faulty in (
            (sru_server, sru_response(1, [sru_record(comarc_xml(1, "stray"))])),
            (z3950_server, z_present([damaged(1)])),
        ):
            server = self.serve(kind, 1, at(1, faulty))
            for address, options, env in self.ways(server):
                server.requests.clear()
                done = self.fetch(address, *options, "--report", "report.json",
                                  env={**env, "YAZ_LOG": "all,zoom,zoomdetails"}, status=None)
                [example] = self.report()["problems"][0]["examples"]
                self.assertEqual(example["file"], server.address)
                self.assert_hidden(done.stderr + self.read("report.json").decode())
                request = server.requests[0]
                if kind is sru_server:
                    self.assertEqual(request["authorization"], f"Basic {self.BASIC}")
                    self.assertEqual(request["x-info-2-auth1.0-authenticationToken"], self.TOKEN)
                else:
                    self.assertIn(value(1, self.USER.encode()) + value(2, self.PASSWORD.encode()),
                                  request["bytes"])

    def test_a_server_that_repeats_them(self):
        said = f"no {self.USER} with {self.PASSWORD} here"
        for kind, script, shown in (
            (sru_server, lambda r: http_answer(f"{r['path']} {r['authorization']}", 403), "Basic"),
            (sru_server, at(1, http_answer(html.escape(said), 401)), "no *** with *** here"),
            (sru_server, at(1, http_answer("x" * 388 + self.PASSWORD, 401)), "xxx"),
            (sru_server, at(1, sru_response(0, [], sru_diagnostic(3, "N", self.TOKEN))), "N: ***"),
            (sru_server, at(1, DROP), "lost"),
            (z3950_server, at(1, z_refusal(1011, said)), "no *** with *** here"),
            (z3950_server, at(1, z_close(said)), "no *** with *** here"),
        ):
            for address, options, env in self.ways(self.serve(kind, 1, script)):
                message = self.failure(address, *options, env=env)
                self.assertIn(shown, message)
                self.assert_hidden(message)

    def test_a_diagnostic_in_place_of_a_record_that_repeats_them(self):
        said = sru_diagnostic(68, html.escape(f"not for {self.USER} with {self.PASSWORD}!"))
        for data in said, html.escape(said), f"<![CDATA[{said}]]>":
            server = self.serve(sru_server, 2, at(1, sru_response(2, [1, sru_record(data, 2)])))
            address, options, env = self.ways(server)[0]
            done = self.fetch(address, *options, "--rejects", "bad.xml", env=env, status=2)
            self.assertRegex(done.stderr, r"not for \*\*\* +with \*\*\* *!")
            self.assert_hidden(done.stderr + self.read("bad.xml").decode())

    def test_slips_do_not_show_them(self):
        server = self.serve(sru_server, 1)
        self.write("login", "user=x\ng3slo\n")
        for address, options, words in (
            (server.address, ["--credentials", "login"], "login, line 2"),
            (f"http://knjiznica:g3s/lo@{server.host}/", [], "neither"),
            (f"http://{server.host}/g3s@{server.host}/", [], "neither"),
            (server.address, [f"http://knjiznica:g3s@{server.host}/"], "one server"),
            (server.address, ["--password=g3s"], "unknown option"),
        ):
            message = self.failure(address, *options)
            self.assertIn(words, message)
            self.assert_hidden(message)
        self.assertIn("no user", self.failure(server, env={"MARCWALK_PASSWORD": "g3s"}))
        self.assertEqual(server.requests, [])

    def test_their_file_is_not_overwritten(self):
        self.write("login", "user=x\n")
        self.failure(self.serve(sru_server, 1), "--credentials", "login", "--rejects", "login")
        self.assertEqual(self.read("login"), b"user=x\n")

    def test_a_token_under_another_name(self):
        server = self.serve(sru_server, 1)
        self.fetch(server, "--credentials", "-", stdin="token-name=key\ntoken=a&b")
        self.assertEqual(server.requests[0]["key"], "a&b")

    def test_a_redirect_takes_no_token_elsewhere(self):
        def short(request):
            return sru_response(3, [request["start"]])

        new = self.serve(sru_server, 3, short)
        old = self.serve(
            sru_server, 3, lambda r: http_answer("", 302, Location=f"http://{new.host}{r['path']}")
        )
        for address, options, env in self.ways(old):
            message = self.failure(address, *options, env=env)
            self.assertIn(f"points to {new.address};", message)
            self.assert_hidden(message)
        self.assertEqual(new.requests, [])
        self.assertEqual(self.fetched(old), [1, 2, 3])


class Manual(Fetch):
    def test_it_has_every_option(self):
        manuals = MANUAL + "".join((ROOT / "docs" / name).read_text()
                                   for name in ("command.md", "feeds.md"))
        text = self.marcwalk("fetch", "--help").stdout.decode()
        self.assertLessEqual(max(map(len, text.splitlines())), 80)
        for option in re.findall(r"^ +(?:-\w, )?(--[\w-]+)", text, re.M):
            self.assertRegex(manuals, f"`{option}[ `]")

    def test_stream_is_refused(self):
        done = self.fetch(self.serve(sru_server, 1), "--stream", status=1)
        self.assertIn("--stream", done.stderr)

    def night(self, server, day):
        script = self.write("exchange.sh", re.search(r"```sh\n(#!.*?)```", MANUAL, re.S)[1])
        self.write("exchange.conf", "token=abcd\n")
        path = f"{Path(MARCWALK).parent}{os.pathsep}{os.environ['PATH']}"
        return subprocess.run(["sh", script, server.address, day], cwd=self.folder, text=True,
                              env={**os.environ, "PATH": path}, capture_output=True)

    def test_the_nightly_exchange(self):
        copy = '<datafield tag="996" ind2="1"><subfield code="f">019904906</subfield></datafield>'
        answer = sru_response(1, [sru_record(comarc_xml(7, copy))])
        server = self.serve(sru_server, 1, at(1, answer))
        done = self.night(server, "2024-03-01")
        self.assertEqual((done.returncode, done.stdout, done.stderr), (0, "", ""))
        self.assertEqual(server.requests[0]["query"], "rec.lastModificationDate = 2024-03-01")
        [description] = records(self.read("outgoing/2024-03-01-bib.mrc"))
        [holdings] = records(self.read("outgoing/2024-03-01-holdings.mrc"))
        self.assertEqual(holdings.control("004"), description.control("001"))
        self.assertEqual(holdings.values("876", "a"), ["019904906"])

        done = self.night(self.serve(sru_server, 9, at(1, sru_response(9))), "2024-03-02")
        self.assertEqual(done.returncode, 1)
        self.assertEqual(list(self.folder.glob("*/2024-03-02*")), [])


if __name__ == "__main__":
    main()
