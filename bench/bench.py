#!/usr/bin/env python3
"""Times marcwalk beside yaz-marcdump. docs/performance.md has the method."""

import argparse
import functools
import itertools
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Callable

sys.dont_write_bytecode = True
import catalogue  # noqa: E402

DIFFERENT_RECORDS = 10_000  # that are invented; a larger input repeats them
MIB = 1024 * 1024
TERMINATOR = b"\x1d"
NUMBER_MARK = b"@@@@@@@"  # in identifiers and barcodes: each copy of a record puts its number there
LIBRARY = "--set library=" + catalogue.LIBRARY
HOLDINGS_JOB = LIBRARY + " --to unimarc=out.1 --to marc21-holdings=out.2 -o marc"
MARC21_JOB = "--to marc21=out.1 -o marc"
COPY = "-o marc --output out.1"


@dataclass(frozen=True)
class Row:
    name: str
    job: str
    threads: int
    goal: float | None
    source: str  # a key of Inputs.samples
    ours: str
    theirs: str = "-o marc"  # the options of yaz-marcdump
    command: str = "convert"
    plain: str = ""  # if given, the row is measured against this conversion, and not against yaz


ROWS = [
    Row("copy", "ISO 2709 to ISO 2709", 1, 7, "marc", COPY),
    Row("to-xml", "ISO 2709 to MARCXML", 1, 9, "marc", "-o marcxml --output out.1", "-o marcxml"),
    Row("iso5426", "ISO 5426 to UTF-8", 1, 9, "iso5426", "-f iso5426 " + COPY,
        "-f iso5426 -t utf-8 -o marc"),
    Row("from-xml", "MARCXML to ISO 2709", 1, 1.5, "xml", COPY, "-i marcxml -o marc"),
    Row("comarc", "COMARC to UNIMARC and MARC 21 holdings", 1, 1, "comarc", HOLDINGS_JOB),
    Row("comarc-2", "COMARC to UNIMARC and MARC 21 holdings", 2, 1.8, "comarc", HOLDINGS_JOB),
    Row("comarc-xml", "The same from XML", 1, 1, "comarc-xml", HOLDINGS_JOB, "-i marcxml -o marc"),
    Row("koha", "COMARC to Koha's MARC 21", 1, 0.5, "comarc",
        LIBRARY + " --to koha-marc21=out.1 -o marc"),
    Row("marc21", "UNIMARC to MARC 21", 1, 1, "unimarc", MARC21_JOB),
    Row("unimarc", "MARC 21 to UNIMARC", 1, 0.7, "marc21", "--to unimarc=out.1 -o marc"),
    Row("authority", "UNIMARC/A to MARC 21", 1, 1, "authorities",
        "--to marc21-authority=out.1 -o marc"),
    Row("check", "Checking COMARC", 1, None, "comarc", LIBRARY + " --report out.json",
        command="check"),
    Row("diff", "Comparing two files of UNIMARC", 1, 0.7, "unimarc", "in --json", "-o marc in",
        "diff"),
    Row("state", "UNIMARC to MARC 21 with --state, against without", 1, 0.5, "unimarc",
        MARC21_JOB + " --state out.state", plain=MARC21_JOB),
    Row("lookups", "UNIMARC to MARC 21 with --authorities, against without", 1, 0.5, "linked",
        MARC21_JOB + " --authorities authorities", plain=MARC21_JOB),
]

# COMARC to MARC 21, a record at a time. The keys are those of on_request.py.
REQUEST_ROWS = {
    "python": ("From Python, ms a record", 0.2),
    "stream": ("Through --stream, ms a record", 1),
    "threads": ("32 threads of Python, peak MiB", 64),
}


class Failure(Exception):
    """Something that ends the benchmark, with a message for its user."""


@dataclass(frozen=True)
class Sample:
    """Records, and what must stand before and after them in a file."""

    records: list[bytes]
    head: bytes = b""
    tail: bytes = b""
    authorities: "Sample | None" = None  # that the records link to, for a file of that name

    def write(self, path: Path, count: int) -> None:
        with path.open("wb") as file:
            file.write(self.head)
            file.writelines(record.replace(NUMBER_MARK, b"%07d" % number)
                            for number, record in zip(range(count), itertools.cycle(self.records)))
            file.write(self.tail)
        if self.authorities:
            self.authorities.write(path.with_name("authorities"), count)


def output_of(command: list[str], data: bytes) -> bytes:
    done = subprocess.run(command, input=data, capture_output=True)
    if not done.stdout:
        raise Failure(f"{' '.join(command)} wrote nothing: {done.stderr.decode(errors='replace')}")
    return done.stdout


def split(data: bytes, end: bytes = TERMINATOR) -> list[bytes]:
    return [record + end for record in data.split(end)[:-1]]


class Inputs:
    """Makes each kind of input from the user's records, or else from invented ones."""

    def __init__(self, marcwalk: str, file: Path | None, count: int) -> None:
        self.marcwalk = marcwalk
        self.different = min(count, DIFFERENT_RECORDS)
        self.given = [] if file is None else self.converted(file.read_bytes())[:count]
        self.samples: dict[str, Callable[[], Sample]] = {
            "marc": self.marc, "iso5426": self.iso5426, "xml": lambda: self.as_xml(self.marc()),
            "comarc": self.comarc, "comarc-xml": lambda: self.as_xml(self.comarc()),
            "unimarc": self.unimarc, "marc21": self.marc21,
            "authorities": self.authorities, "linked": self.linked,
        }

    def converted(self, data: bytes, *options: str) -> list[bytes]:
        return split(output_of([self.marcwalk, "convert", "-q", "-o", "marc", *options], data))

    def is_given_comarc(self) -> bool:
        """Its first field, 000 or 001, has subfields."""
        return any(record[int(record[12:17]) + 2] == 0x1F for record in self.given[:1])

    def marked(self, records: list[bytes], place: bytes) -> Sample:
        """Puts the mark after each match of `place` in the .mrk form, so that no number recurs."""
        lines = output_of([self.marcwalk, "convert", "-q", "-o", "mrk"], b"".join(records))
        return Sample(self.converted(re.sub(b"(?m)" + place, rb"\g<0>" + NUMBER_MARK, lines)))

    @functools.cache
    def marc(self) -> Sample:
        return Sample(self.given or catalogue.unimarc(self.different))

    @functools.cache
    def comarc(self) -> Sample:
        records = self.given if self.is_given_comarc() else catalogue.comarc(self.different)
        return self.marked(records, rb"^=000  .*?\$x|^=99[67]  .*?\$f")

    @functools.cache
    def unimarc(self) -> Sample:
        if self.is_given_comarc():
            return self.marked(self.converted(b"".join(self.given), "--to", "unimarc"), b"^=001  ")
        return self.marked(self.marc().records, b"^=001  ")

    def marc21(self) -> Sample:
        return Sample(self.converted(b"".join(self.unimarc().records), "--to", "marc21"))

    def authorities(self) -> Sample:
        return Sample(catalogue.authorities(self.different, NUMBER_MARK.decode()))

    def linked(self) -> Sample:
        return Sample(catalogue.linked(self.different, NUMBER_MARK.decode()),
                      authorities=self.authorities())

    def iso5426(self) -> Sample:
        """Records that the charset cannot hold are left out."""
        return Sample(self.converted(b"".join(self.marc().records), "--strict", "-t", "iso5426"))

    def as_xml(self, sample: Sample) -> Sample:
        document = output_of([self.marcwalk, "convert", "-q", "-o", "marcxml"],
                             b"".join(sample.records))
        start, end = document.index(b"<record"), document.rindex(b"</collection>")
        return Sample(split(document[start:end], b"</record>\n"), document[:start], document[end:])


@dataclass(frozen=True)
class Measure:
    seconds: float
    peak_bytes: int


def measure(command: list[str], folder: Path) -> Measure:
    """Runs a command that writes out.* in the folder, or to its standard output."""
    # A child of this process would count our own memory in its peak; a child of `time` does not.
    timed = ["time", "--quiet", "--format=%M", "--output=peak", *command]
    with (folder / "out.0").open("wb") as output:
        start = time.perf_counter()
        done = subprocess.run(timed, cwd=folder, stdout=output, stderr=subprocess.PIPE)
        seconds = time.perf_counter() - start
    written = sum(path.stat().st_size for path in folder.glob("out.*"))
    for path in folder.glob("out.*"):
        path.unlink()
    has_findings = command[1] == "check" and done.returncode == 2
    if (done.returncode and not has_findings) or not written:
        raise Failure(f"{' '.join(command)} gave status {done.returncode} and {written} bytes:\n"
                      + done.stderr.decode(errors="replace"))
    return Measure(seconds, int((folder / "peak").read_text()) * 1024)


def run_row(row: Row, sample: Sample, options: argparse.Namespace, folder: Path) -> list[str]:
    start = [options.marcwalk, row.command, "in", "--quiet", f"--jobs={row.threads}"]
    ours = start + row.ours.split()
    theirs = start + row.plain.split() if row.plain else ["yaz-marcdump", *row.theirs.split(), "in"]
    sample.write(folder / "in", options.records)
    pairs = [(measure(ours, folder), measure(theirs, folder)) for _ in range(options.runs)]
    tenfold = "-"
    if options.tenfold:
        sample.write(folder / "in", 10 * options.records)
        tenfold = f"{measure(ours, folder).peak_bytes / MIB:.1f}"
    return [
        row.job,
        str(row.threads),
        f"{statistics.median(a.seconds for a, _ in pairs):.3f}",
        f"{statistics.median(b.seconds for _, b in pairs):.3f}",
        f"{statistics.median(b.seconds / a.seconds for a, b in pairs):.2f}",
        f"{row.goal:g}" if row.goal else "-",
        f"{max(a.peak_bytes for a, _ in pairs) / MIB:.1f}",
        tenfold,
    ]


def print_table(rows: list[Row], inputs: Inputs, options: argparse.Namespace) -> None:
    headings = ["Job".ljust(max(len(row.job) for row in rows)), "Threads", "marcwalk s", "Other s",
                "Times as fast", "Goal", "Peak MiB", "At 10 times the size"]
    print(f"{options.records:,} records, median of {options.runs} runs\n")
    print(f"| {' | '.join(headings)} |")
    print("|" + "|".join("-" * (len(h) + 1) + (":" if i else "-") for i, h in enumerate(headings))
          + "|", flush=True)
    with tempfile.TemporaryDirectory(prefix="marcwalk-bench-") as folder:
        for row in rows:
            job, *figures = run_row(row, inputs.samples[row.source](), options, Path(folder))
            cells = [figure.rjust(len(h)) for figure, h in zip(figures, headings[1:])]
            print(f"| {job.ljust(len(headings[0]))} | {' | '.join(cells)} |", flush=True)


def print_requests(names: list[str], inputs: Inputs, options: argparse.Namespace) -> None:
    library = Path(options.marcwalk).parent / ".libs" / "libmarcwalk.so.0"
    os.environ.setdefault("MARCWALK_LIBRARY", str(library))
    records = b"".join(inputs.comarc().records[:2000])
    print(f"\n| {'On request':30} | marcwalk | Goal |\n|{'-' * 32}|---------:|-----:|")
    for name in names:
        command = [sys.executable, str(Path(__file__).with_name("on_request.py")), name,
                   options.marcwalk]
        figure = statistics.median(float(output_of(command, records)) for _ in range(options.runs))
        job, goal = REQUEST_ROWS[name]
        print(f"| {job:30} | {figure:8.2f} | {goal:4g} |", flush=True)


def positive(text: str) -> int:
    if not text.isdecimal() or not int(text):
        raise argparse.ArgumentTypeError(f"expected a number from 1 up, not {text!r}")
    return int(text)


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="./dev bench", description="Times marcwalk beside yaz-marcdump, in $TMPDIR.")
    parser.add_argument("marcwalk", type=lambda path: str(Path(path).resolve()),
                        help=argparse.SUPPRESS)
    parser.add_argument("file", metavar="FILE", nargs="?", type=Path,
                        help="COMARC or UNIMARC records, repeated or cut to size; without it, "
                        "and for COMARC rows with a UNIMARC file, records are invented")
    parser.add_argument("--records", metavar="N", type=positive, default=100_000,
                        help="the size of each input (default: %(default)s)")
    parser.add_argument("--runs", metavar="N", type=positive, default=3,
                        help="of each pair (default: %(default)s)")
    parser.add_argument("--only", metavar="ROW", action="append",
                        choices=[*(row.name for row in ROWS), *REQUEST_ROWS],
                        help="run this row; repeatable: %(choices)s")
    parser.add_argument("--no-tenfold", dest="tenfold", action="store_false",
                        help="do not measure memory at ten times the size")
    options = parser.parse_intermixed_args()
    try:
        inputs = Inputs(options.marcwalk, options.file, options.records)
        if rows := [row for row in ROWS if not options.only or row.name in options.only]:
            print_table(rows, inputs, options)
        if names := [name for name in REQUEST_ROWS if not options.only or name in options.only]:
            print_requests(names, inputs, options)
    except (Failure, OSError) as failure:
        sys.exit(f"bench: {failure}")


if __name__ == "__main__":
    main()
