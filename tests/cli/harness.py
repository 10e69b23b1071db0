"""What the command-line tests share: running marcwalk, and building and reading records."""

import json
import os
import re
import subprocess
import sys
import tempfile
import unittest
import zlib
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
MARCWALK = os.environ.get("MARCWALK", str(ROOT / "build" / "marcwalk"))
SHARED = ROOT.parent / "shared"  # reference records, which are no part of the project
EPOCH = "1700000000"  # 2023-11-14
THOROUGH = bool(os.environ.get("MARCWALK_THOROUGH"))


def is_tried(variant, one_in):
    """Of very many like variants, a quick run tries a fixed share, and a thorough one all."""
    return THOROUGH or zlib.crc32(repr(variant).encode()) % one_in == 0


def iso2709(*fields, leader="00000nam  2200000   450 ", encoding="utf-8"):
    """A record from fields written as "200 1# $a Title $f Author" or "005 data"."""
    directory = body = b""
    for field in fields:
        tag, content = field[:3], field[4:]
        if content[2:4] == " $":
            subfields = content[4:].split(" $")
            content = content[:2].replace("#", " ")
            content += "".join(f"\x1f{s[0]}{s[2:]}" for s in subfields)
        raw = content.encode(encoding) + b"\x1e"
        directory += b"%s%04d%05d" % (tag.encode(), len(raw), len(body))
        body += raw
    base = 25 + len(directory)
    head = f"{base + len(body) + 1:05}{leader[5:12]}{base:05}{leader[17:]}"
    return head.encode() + directory + b"\x1e" + body + b"\x1d"


class Record:
    """A record read strictly from ISO 2709, with its fields written as iso2709() takes them."""

    def __init__(self, raw, encoding):
        self.leader = raw[:24].decode("ascii")
        base = int(raw[12:17])
        assert int(raw[:5]) == len(raw), "wrong record length"
        assert raw[base - 1] == 0x1E and base % 12 == 1, "wrong base address"
        self.parsed = []  # (tag, indicators or control data, [(code, value)])
        for at in range(24, base - 1, 12):
            start = base + int(raw[at + 7:at + 12])
            body = raw[start:start + int(raw[at + 3:at + 7])]
            assert body.find(b"\x1e") == len(body) - 1, "wrong field length"
            head, *subfields = body[:-1].decode(encoding).split("\x1f")
            self.parsed.append((raw[at:at + 3].decode(), head, [(s[0], s[1:]) for s in subfields]))

    def fields(self, *tags):
        return [
            f"{tag} {head.replace(' ', '#') if subfields else head}"
            + "".join(f" ${code} {value}" for code, value in subfields)
            for tag, head, subfields in self.parsed
            if not tags or tag in tags
        ]

    def values(self, tag, code):
        return [v for t, _, subfields in self.parsed if t == tag for c, v in subfields if c == code]

    def control(self, tag):
        return next((head for t, head, _ in self.parsed if t == tag), None)


def records(data, encoding="utf-8"):
    *raws, rest = data.split(b"\x1d")
    assert not rest, "bytes after the last record"
    return [Record(raw + b"\x1d", encoding) for raw in raws]


class Case(unittest.TestCase):
    """Each test runs the command in an empty folder of its own."""

    maxDiff = None

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def write(self, name, content):
        path = self.folder / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def read(self, name):
        return (self.folder / name).read_bytes()

    def report(self, name="report.json"):
        return json.loads(self.read(name))

    def marcwalk(self, *arguments, stdin=b"", status=0, env=None):
        """Runs the command and checks its exit status, unless that is None."""
        done = subprocess.run(
            [MARCWALK, *map(str, arguments)],
            input=stdin.encode() if isinstance(stdin, str) else stdin,
            capture_output=True,
            cwd=self.folder,
            env={**os.environ, "SOURCE_DATE_EPOCH": EPOCH, **(env or {})},
            timeout=300,
        )
        done.stderr = done.stderr.decode(errors="replace")
        self.assertNotRegex(done.stderr, "Sanitizer|runtime error:")
        if status is not None:
            self.assertEqual(done.returncode, status, done.stderr)
        return done

    def shell(self, *command):
        """Runs a command that finds marcwalk on its PATH, and gives all that it printed."""
        path = f"{Path(MARCWALK).parent}{os.pathsep}{os.environ['PATH']}"
        done = subprocess.run(
            command, cwd=self.folder, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True,
            env={**os.environ, "PATH": path, "SOURCE_DATE_EPOCH": EPOCH},
        )
        self.assertEqual(done.returncode, 0, done.stdout)
        return done.stdout

    def follow(self, page):
        """Runs a page's sh blocks, and finds each text block in what the one before it printed.
        Gives the number of text blocks."""
        output, shown = "", 0
        for kind, text in re.findall(r"^```(sh|text)\n(.*?)^```", page, re.M | re.S):
            if kind == "sh":
                output = self.shell("sh", "-e", "-c", text)
                continue
            shown += 1
            for line in text.splitlines():
                self.assertIn(line, output)
        return shown


def main(skip=None):
    """Runs the file's tests, or reports the whole file as skipped for the reason given."""
    name = Path(sys.argv[0]).name
    if skip:
        print(f"skipped: {name}, all of it: {skip}")
        sys.exit(77)
    result = unittest.main(verbosity=2, exit=False).result
    for test, reason in result.skipped:
        print(f"skipped: {name}, {test.id().removeprefix('__main__.')}: {reason}")
    sys.exit(not result.wasSuccessful())
