"""What the tests of fetch share: starting a mock, and running the command against it."""

import socket
from concurrent.futures import ThreadPoolExecutor

from catalogue import ids
from harness import Case, records
from servers import HOST


def together(function, cases):
    """Calls it with each case at once, so that their pauses overlap."""
    with ThreadPoolExecutor(len(cases)) as pool:
        return list(pool.map(lambda case: function(*case), cases))


def at(start, answer, times=100):
    """A script that answers so, at most so many times, when asked for records from `start`."""
    answers = iter([answer] * times)
    return lambda request: next(answers, None) if request["start"] == start else None


def upon(kind, answer):
    return lambda request: answer if request["kind"] == kind else None


class Fetch(Case):
    def serve(self, kind, hits, script=None, **keywords):
        server = kind(hits, script, **keywords)
        self.addCleanup(server.stop)
        return server

    def fetch(self, server, *options, **keywords):
        query = [] if {"--query", "--oai"} & set(options) else ["--query", "ptice"]
        address = getattr(server, "address", server)
        return self.marcwalk("fetch", address, *query, *options, **keywords)

    def fetched(self, server, *options, **keywords):
        return ids(records(self.fetch(server, *options, **keywords).stdout))

    def failure(self, server, *options, retries=0, **keywords):
        """The one line that a failed run prints, having left last night's file alone."""
        self.write("out.mrc", b"old")
        done = self.fetch(server, "--output", "out.mrc", "--retries", retries, *options, status=1,
                          **keywords)
        self.assertRegex(done.stderr, r"\Amarcwalk: [^\n]+\n\Z")
        self.assertEqual((done.stdout, self.read("out.mrc")), (b"", b"old"))
        self.assertEqual(list(self.folder.glob(".*")), [])
        return done.stderr

    def closed_port(self):
        held = socket.socket()
        self.addCleanup(held.close)
        held.bind((HOST, 0))
        return f"{HOST}:{held.getsockname()[1]}"
