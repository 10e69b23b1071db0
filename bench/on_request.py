#!/usr/bin/env python3
"""Measures one way of converting records on request, in a process of its own for bench.py."""

import json
import re
import subprocess
import sys
import threading
import time
from pathlib import Path
from typing import Callable

sys.dont_write_bytecode = True
sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "python"))
import catalogue  # noqa: E402
import marcwalk  # noqa: E402

THREADS = 32


def milliseconds_each(ask: Callable[[bytes], object], records: list[bytes]) -> float:
    ask(records[0])
    start = time.perf_counter()
    for record in records:
        if not ask(record):
            sys.exit("a record was not converted")
    return (time.perf_counter() - start) * 1000 / len(records)


def from_python(command: str, records: list[bytes]) -> float:
    converter = marcwalk.Converter("marc21", library=catalogue.LIBRARY)
    return milliseconds_each(lambda record: converter.convert(record).data, records)


def through_stream(command: str, records: list[bytes]) -> float:
    with subprocess.Popen(
            [command, "convert", "--stream", "--to=marc21", f"--set=library={catalogue.LIBRARY}"],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as child:
        def ask(record: bytes) -> bool:
            assert child.stdin and child.stdout
            child.stdin.write(record)
            child.stdin.flush()
            return bool(json.loads(child.stdout.readline())["status"] == "converted")

        return milliseconds_each(ask, records)


def in_threads(command: str, records: list[bytes]) -> float:
    """The peak of the whole process in MiB, Python included."""
    converter = marcwalk.Converter("marc21", library=catalogue.LIBRARY)
    start = threading.Barrier(THREADS)

    def work(share: list[bytes]) -> None:
        start.wait()
        for record in share:
            converter.convert(record)

    threads = [threading.Thread(target=work, args=[records[i::THREADS]]) for i in range(THREADS)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    return int(re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[0]) / 1024


if __name__ == "__main__":
    way = {"python": from_python, "stream": through_stream, "threads": in_threads}[sys.argv[1]]
    given = [each + b"\x1d" for each in sys.stdin.buffer.read().split(b"\x1d")[:-1]]
    print(way(sys.argv[2], given))
