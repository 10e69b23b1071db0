#!/usr/bin/env python3
"""Prints docs/problems.md from lib/core/problem_codes.h. `./dev lint` checks that they agree."""

import json
import re
from pathlib import Path

CODES = Path(__file__).resolve().parents[1] / "lib" / "core" / "problem_codes.h"
STRING = r'"(?:[^"\\]|\\.)*"'
ARGUMENT = rf",\s*((?:{STRING}\s*)+)"
ENTRY = re.compile(
    rf"^/\* (\w[^*\n]*) \*/$|^MW_(?:RUN_)?PROBLEM\(\s*\w+{ARGUMENT * 3}\)", re.MULTILINE)

INTRODUCTION = """\
<!-- Made by tools/list-problems.py from lib/core/problem_codes.h. -->
# Problems

Every warning and error has one of these codes, in [messages and reports](command.md#messages).
An error means that the record was rejected. A code is never renamed, so scripts may rely on it."""


def cell(literals: str) -> str:
    """The text of adjacent C string literals, safe in a table of Markdown."""
    text = "".join(json.loads(literal) for literal in re.findall(STRING, literals))
    return re.sub(r"[\\|<*_$]", r"\\\g<0>", text)


def main() -> None:
    print(INTRODUCTION)
    for section, code, cause, remedy in ENTRY.findall(CODES.read_text(encoding="utf-8")):
        if section:
            print(f"\n## {section}\n\n| Code | Cause | Remedy |\n|---|---|---|")
        else:
            print(f"| `{cell(code)}` | {cell(cause)} | {cell(remedy)} |")


if __name__ == "__main__":
    main()
