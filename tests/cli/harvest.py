"""marcwalk fetch --oai, against a mock that does what real repositories are known to do."""

import itertools

from fetching import Fetch, together
from harness import main, records
from servers import (
    DROP, comarc_xml, http_answer, oai_deleted, oai_error, oai_identity, oai_page, oai_record,
    oai_response, oai_server, z3950_server,
)


def on(token, *answers):
    """A script that gives these answers in turn to the requests with this token, or with none."""
    answers = iter(answers)
    return lambda request: (
        next(answers, None)
        if request["verb"] == "ListRecords" and request.get("resumptionToken") == token else None
    )


def identity(**keywords):
    return lambda request: oai_identity(**keywords) if request["verb"] == "Identify" else None


def titled(number, title, day):
    return oai_record(number, comarc_xml(number).replace("Naslov št.", title), day)


def listings(server):
    return [r["parameters"] for r in server.requests if r["verb"] == "ListRecords"]


class Harvest(Fetch):
    def harvested(self, pages, script=None, options=(), status=0):
        self.server = self.serve(oai_server, pages, script)
        return self.fetched(self.server, "--oai", "--report", "report.json", *options,
                            status=status)

    def refused(self, pages, script, retries=2):
        self.server = self.serve(oai_server, pages, script)
        return self.failure(self.server, "--oai", retries=retries)


class Requests(Harvest):
    def test_the_first_has_the_selection_and_the_rest_only_a_token(self):
        got = self.harvested([[1, 2], [3], [4]], options=[
            "--oai-set", "a:b c", "--since", "2024-01-01", "--until", "2024-02-29", "--schema",
            "comarc", "--strict"])
        self.assertEqual(got, [1, 2, 3, 4])
        self.assertEqual(listings(self.server), [
            {"verb": "ListRecords", "metadataPrefix": "comarc", "set": "a:b c",
             "from": "2024-01-01", "until": "2024-02-29"},
            {"verb": "ListRecords", "resumptionToken": "1"},
            {"verb": "ListRecords", "resumptionToken": "2"},
        ])
        self.assertEqual((self.report()["hits"], self.report()["problems"]), (4, []))

    def test_no_bound_is_sent_unasked(self):
        self.harvested([[1]])
        self.assertEqual([r["path"] for r in self.server.requests],
                         ["/oai?verb=ListRecords&metadataPrefix=marc21"])

    def test_a_url_from_a_browser(self):
        server = self.serve(oai_server, [[1], [2]])
        self.fetch(server.address + "?verb=Identify&metadataPrefix=m&set=s&db=1", "--oai")
        self.assertEqual([r["path"] for r in server.requests],
                         ["/oai?db=1&verb=ListRecords&metadataPrefix=m&set=s",
                          "/oai?db=1&verb=ListRecords&resumptionToken=1"])

    def test_dates_are_as_fine_as_the_server_takes(self):
        for granularity, expected in (
            ("YYYY-MM-DD", ("2024-01-01", "2024-01-05")),
            ("YYYY-MM-DDThh:mm:ssZ", ("2024-01-01T10:00:00Z", "2024-01-05T23:59:59Z")),
        ):
            self.harvested([[1]], identity(granularity=granularity),
                           ["--since", "2024-01-01T10:00:00Z", "--until", "2024-01-05"])
            [asked] = listings(self.server)
            self.assertEqual((asked["from"], asked["until"]), expected)

    def test_a_server_that_does_not_identify_itself_is_given_days(self):
        self.harvested([[1]], lambda r: oai_error("badVerb") if r["verb"] == "Identify" else None,
                       ["--since", "2024-01-01T10:00:00Z"])
        self.assertEqual(listings(self.server)[0]["from"], "2024-01-01")

    def test_a_server_that_may_not_announce_deletions(self):
        for kept in "no", "transient":
            self.harvested([[1]], identity(deleted=kept), ["--since", "2024-01-01", "--strict"])
            [group] = self.report()["problems"]
            self.assertEqual(group["code"], "unannounced-deletions")

    def test_a_limit_asks_for_no_more_pages(self):
        for limit, pages in (1, 1), (2, 1), (3, 2), (9, 3):
            got = self.harvested([[1, 2], [3, 4], [5]], options=["--limit", limit, "--strict"])
            self.assertEqual((got, len(self.server.requests)), ([1, 2, 3, 4, 5][:limit], pages))

    def test_wrong_options_reach_no_server(self):
        server, z3950 = self.serve(oai_server, [[1]]), self.serve(z3950_server, 1)
        for address, options, words in (
            (server, ["--query", "x"], "--query is for a search"),
            (server, ["--page-size", "5"], "the server chooses"),
            (server, ["--since", "2023-02-29"], "--since takes a date"),
            (server, ["--until", "20240101"], "--until takes a date"),
            (server, ["--since", "2024-01-01T24:00:00Z"], "--since takes a date"),
            (server, ["--since", "2024-01-02", "--until", "2024-01-01"], "is after"),
            (server.address + "?from=2024-01-01", [], "leave from out"),
            (z3950, [], "needs an http"),
        ):
            self.assertIn(words, self.failure(address, "--oai", *options))
        self.assertEqual(server.requests + z3950.requests, [])


class Tokens(Harvest):
    def test_signs_in_one_are_encoded_once(self):
        token = "a+b/č=%2B&<c> d"

        def script(request):
            if "resumptionToken" in request:
                return oai_page([2], "")
            return oai_page([1], token).replace("č=", "&#269;=")

        self.assertEqual(self.harvested([], script), [1, 2])
        self.assertEqual(listings(self.server)[1],
                         {"verb": "ListRecords", "resumptionToken": token})

    def test_empty_pages(self):
        self.assertEqual(self.harvested([[1], *[[]] * 30, [2], []]), [1, 2])

    def test_one_that_loops(self):
        for back in "1", "2":
            said = self.refused([[1], [2], [3]], on("2", *[oai_page([3], back)] * 9))
            self.assertIn(f'resumptionToken "{back}" is repeated', said)
            self.assertEqual(len(self.server.requests), 3)

    def test_fresh_ones_that_loop(self):
        numbers = itertools.count(1)
        said = self.refused([], lambda request: oai_page([1], str(next(numbers))))
        self.assertIn("seem to loop", said)

    def test_one_is_sent_again_after_a_fault(self):
        def recover(*answers):
            server = self.serve(oai_server, [[1], [2], [3]], on("1", *answers))
            self.assertEqual(self.fetched(server, "--oai"), [1, 2, 3])
            self.assertEqual([r.get("resumptionToken") for r in server.requests],
                             [None, *["1"] * (len(answers) + 1), "2"])

        together(recover, [[DROP, DROP], [oai_page([2], "2")[:-12]],
                           [oai_page([2], "2").replace("<resumptionToken", "")],
                           [http_answer("Wait", 503, Retry_After=1)]])

    def test_one_that_expires_starts_the_list_again(self):
        expired = http_answer(oai_error("badResumptionToken", "Too old"), 422)
        self.assertEqual(self.harvested([[1], [2], [3]], on("2", expired)), [1, 2, 3])
        said = self.refused([[1], [2], [3]], on("2", *[expired] * 9))
        self.assertIn("badResumptionToken: Too old", said)
        self.assertEqual(len(self.server.requests), 9)


class Errors(Harvest):
    def test_no_records_match(self):
        for status in 200, 422, 404:
            script = on(None, http_answer(oai_error("noRecordsMatch"), status))
            self.assertEqual(self.harvested([], script, ["--strict"]), [])
            self.assertEqual((self.report()["hits"], self.report()["problems"]), (0, []))

    def test_no_records_match_ends_a_list_but_does_not_cut_one(self):
        nothing = oai_error("noRecordsMatch")
        self.assertEqual(self.harvested([[1, 2], [3]], on("1", nothing)), [1, 2])
        self.assertIn("noRecordsMatch", self.refused([[1], [2]], on("1", nothing)))

    def test_what_is_never_an_empty_list(self):
        for answer, pattern in (
            (http_answer(oai_error("badArgument", "No set"), 422), "error badArgument: No set"),
            (oai_error("cannotDisseminateFormat"), "cannotDisseminateFormat; .*--schema"),
            ("<html><body>Please wait</body></html>", "not OAI-PMH: Please wait"),
            (oai_response(""), "neither ListRecords nor an error"),
            (http_answer("Go away", 403, Retry_After=1), "HTTP 403: Go away"),
        ):
            for token in None, "1":
                said = self.refused([[1], [2]], on(token, answer))
                self.assertRegex(said, f"cannot harvest {self.server.address}: .*{pattern}")


class Records(Harvest):
    def test_a_bad_one_costs_only_itself(self):
        sound = comarc_xml(2)
        for bad in (
            oai_record(2, ""),
            oai_record(2, "<dc><title>T</title></dc>"),
            oai_record(2, sound.replace("Naslov", "\x0b & <")),
            oai_record(2, sound.replace("Naslov", "<![CDATA[")),
            oai_record(2, sound[:-40]),
        ):
            for first in [1, bad], [bad, 1]:
                with self.subTest(first):
                    self.assertEqual(self.harvested([first, [3]], status=2), [1, 3])
                    [group] = self.report()["problems"]
                    self.assertIn(group["examples"][0]["id"], ["2", "oai:x:2"])

    def test_a_byte_that_is_not_utf8(self):
        page = oai_page([1, 2], "1").encode().replace(b"t. 2", b"\xff. 2")
        self.assertEqual(self.harvested([[], [3]], on(None, http_answer(page))), [1, 2, 3])

    def test_a_deleted_header_is_a_stub(self):
        server = self.serve(oai_server, [[oai_deleted(7), 1], [oai_deleted(8)]])
        for options in [], ["--to", "marc21"], ["--to", "unimarc"]:
            done = self.fetch(server, "--oai", *options)
            got = records(done.stdout)
            self.assertEqual([(r.leader[5], r.control("001")) for r in got[::2]],
                             [("d", "oai:x:7"), ("d", "oai:x:8")])
            self.assertNotIn("oai:x", done.stderr)

    def test_of_one_identifier_twice_the_newer_wins(self):
        server = self.serve(oai_server, [
            [titled(1, "old", "2024-01-01"), titled(2, "new", "2024-01-03"),
             titled(3, "old", "2024-01-01"), oai_deleted(4), titled(5, "old", "2024-01-01")],
            [titled(2, "old", "2024-01-02"), titled(1, "new", "2024-01-02"),
             titled(3, "new", "2024-01-01"), titled(4, "new", "2024-01-02"),
             oai_deleted(5, day="2024-01-02")],
        ])
        *live, gone = records(self.fetch(server, "--oai", "--keep-source", "sent.xml").stdout)
        self.assertEqual([r.values("200", "a") for r in live], [[f"new {n}"] for n in "2134"])
        self.assertEqual(gone.control("001"), "oai:x:5")
        self.assertEqual(self.read("sent.xml").count(b"<header"), 10)


if __name__ == "__main__":
    main()
