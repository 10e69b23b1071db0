#!/usr/bin/env python3
"""Runs a job through ctypes, and reads its report.

    ./03_from_python.py export.xml marc21=bib.mrc marc21-holdings=holdings.mrc
"""

import ctypes
import json
import os
import sys
from typing import Any

MW_OK, MW_REJECTED = 0, 2


def load() -> ctypes.CDLL:
    """Without these declarations ctypes would cut each pointer to an int."""
    library = ctypes.CDLL("libmarcwalk.so.0")
    job, text, status = ctypes.c_void_p, ctypes.c_char_p, ctypes.c_int
    signatures: dict[str, tuple[Any, list[Any]]] = {
        "mw_job_new": (job, []),
        "mw_job_set": (status, [job, text, text]),
        "mw_job_convert": (status, [job]),
        "mw_job_error": (text, [job]),
        "mw_job_text": (text, [job, text]),
        "mw_job_free": (None, [job]),
    }
    for name, (result, arguments) in signatures.items():
        function = getattr(library, name)
        function.restype, function.argtypes = result, arguments
    return library


def convert(options: list[tuple[str, str]]) -> Any:
    """The report of a run with these options, which have the command's long names."""
    library = load()
    job = library.mw_job_new()
    if not job:
        raise MemoryError

    def check(status: int) -> None:
        if status not in (MW_OK, MW_REJECTED):
            raise RuntimeError(library.mw_job_error(job).decode())

    try:
        for name, value in options:
            check(library.mw_job_set(job, name.encode(), os.fsencode(value)))
        check(library.mw_job_convert(job))
        return json.loads(library.mw_job_text(job, b"report"))
    finally:
        library.mw_job_free(job)


def main(arguments: list[str]) -> int:
    if len(arguments) < 2:
        sys.exit("usage: 03_from_python.py INPUT TARGET=FILE...")
    try:
        report = convert([("input", arguments[0]), *(("to", to) for to in arguments[1:])])
    except RuntimeError as error:
        sys.exit(str(error))
    for name, target in report["targets"].items():
        print(f"{name}: {target['written']} written")
    for problem in report["problems"]:
        print(f"{problem['severity']} {problem['code']}: {problem['count']}")
    return 2 if report["records"]["rejected"] else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
