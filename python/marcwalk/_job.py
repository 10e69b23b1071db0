"""A job of the library's: its options from keywords, and its failures as exceptions."""

import os
from collections.abc import Mapping
from typing import Optional

from . import _library
from ._errors import Error, FileError, InputError, OptionError, Problem, TableError
from ._library import Handle, library

_EXCEPTIONS = {_library.IO_ERROR: FileError, _library.BAD_OPTION: OptionError,
               _library.BAD_TABLE: TableError, _library.BAD_INPUT: InputError}


def encoded(value: object) -> bytes:
    if isinstance(value, int) and not isinstance(value, bool):
        value = str(value)
    if not isinstance(value, (str, bytes, os.PathLike)):
        raise TypeError(f"expected a text, a path or a whole number, not {value!r}")
    data: bytes = os.fsencode(value)
    if b"\0" in data:
        raise OptionError(f"{value!r} has a NUL character")
    return data


def _values_of(value: object) -> list[Optional[bytes]]:
    if value is True:
        return [None]
    if isinstance(value, Mapping):
        return [encoded(name) + b"=" + encoded(each) for name, each in value.items()]
    return [encoded(each) for each in (value if isinstance(value, (list, tuple)) else [value])]


class Job(Handle):
    """For one thread at a time."""

    def __init__(self) -> None:
        self.library = library()
        super().__init__(self.library.mw_job_free)
        self.pointer.value = self.library.mw_job_new()
        if not self.pointer:
            raise MemoryError

    def error(self) -> str:
        return bytes(self.library.mw_job_error(self)).decode(errors="replace")

    def check(self, status: int) -> int:
        """Gives back OK, END or REJECTED, and raises anything else."""
        if status <= _library.REJECTED:
            return status
        if status == _library.NO_MEMORY:
            raise MemoryError
        failure = _EXCEPTIONS.get(status, Error)(self.error())
        failure.retryable = bool(self.number(b"retryable"))
        raise failure

    def number(self, name: bytes) -> int:
        return int(self.library.mw_job_number(self, name))

    def text(self, name: bytes) -> bytes:
        return self.library.mw_job_text(self, name) or b""

    def set(self, options: Mapping[str, object]) -> None:
        """A keyword that names no option of the library's names a parameter of the tables."""
        for keyword, value in options.items():
            if value is None or value is False:
                continue
            name = encoded(keyword.rstrip("_").replace("_", "-"))
            for each in _values_of(value):
                status = self.library.mw_job_set(self, name, each)
                if status and each is not None and self.error().startswith("unknown option"):
                    status = self.library.mw_job_set(self, b"set", name + b"=" + each)
                self.check(status)

    def collect_problems(self) -> list[Problem]:
        """Gives the list that they are added to from now on."""
        problems: list[Problem] = []
        text = self.library.mw_problem_text

        def add(_: object, problem: int) -> None:
            problems.append(Problem(*(text(problem, name.encode()).decode(errors="replace")
                                      for name in Problem._fields)))

        self._handler = _library.ProblemHandler(add)
        self.library.mw_job_on_problem(self, self._handler, None)
        return problems
