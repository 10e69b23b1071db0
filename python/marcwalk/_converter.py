"""Converts records in memory."""

import functools
import json
import os
from typing import Any, Optional, TypedDict, Union

from ._errors import Problem
from ._record import Record, problems_in
from ._service import Service

_FATES = b"mapped", b"kept", b"dropped", b"unmapped"


class Values(TypedDict):
    """What became of the source's values. The next four add up to those read."""

    read: int
    mapped: int
    kept: int
    dropped: int
    unmapped: int
    changed: int


class Result:
    """What some source records became. `data` is the bytes that the command would write."""

    def __init__(self, data: bytes, answers: bytes, values: Values) -> None:
        self.data = data
        self.values = values
        self._lines = answers

    @functools.cached_property
    def _answers(self) -> list[dict[str, Any]]:
        return [json.loads(line) for line in self._lines.splitlines()]

    def _written(self) -> list[tuple[Any, Optional[str]]]:
        return [(each, answer.get("format")) for answer in self._answers
                for written in answer["targets"].values() for each in written]

    @functools.cached_property
    def records(self) -> list[Record]:
        """Empty for a target that writes CSV or text."""
        return [Record(each, marc_format) for each, marc_format in self._written() if marc_format]

    @functools.cached_property
    def rows(self) -> list[dict[str, str]]:
        """Of a target that writes CSV."""
        return [each for each, marc_format in self._written()
                if isinstance(each, dict) and not marc_format]

    @functools.cached_property
    def problems(self) -> list[Problem]:
        return [problem for answer in self._answers for problem in problems_in(answer)]

    @property
    def statuses(self) -> list[str]:
        """For each source record: "converted", "skipped" or "rejected"."""
        return [answer["status"] for answer in self._answers]

    def __repr__(self) -> str:
        return f"<marcwalk.Result of {len(self.records)} records, {len(self.problems)} problems>"


class Converter:
    """A target that is compiled once, for any number of calls and threads.

    The keywords are the command's long options, and the parameters of the tables. `problems` are
    the warnings about its profiles and look-ups.
    """

    def __init__(self, target: Union[str, "os.PathLike[str]", None] = None,
                 **options: object) -> None:
        self._service = Service(options if target is None else {"to": target, **options})
        self.problems = self._service.problems

    def convert(self, data: Union[bytes, bytearray, memoryview, str, Record]) -> Result:
        """Converts records in any carrier. One that is rejected leaves only its problems."""
        if isinstance(data, Record):
            data = data.as_json()
        if isinstance(data, str):
            data = data.encode()
        elif not isinstance(data, bytes):
            data = memoryview(data).tobytes()  # a copy, which no other thread can change
        output, job = self._service.convert(data)
        mapped, kept, dropped, unmapped = counts = [job.number(fate) for fate in _FATES]
        return Result(output, job.text(b"answers"), Values(
            read=sum(counts), mapped=mapped, kept=kept, dropped=dropped, unmapped=unmapped,
            changed=job.number(b"changed")))
