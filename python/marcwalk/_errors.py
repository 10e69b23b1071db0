"""Problems, which concern a record, and the exceptions."""

from typing import Iterable, NamedTuple


class Problem(NamedTuple):
    """A warning, or the error that rejected a record. A text that is unknown is empty."""

    severity: str
    code: str
    field: str
    message: str
    id: str

    def __str__(self) -> str:
        place = ", ".join(f"{name} {text}" for name, text in
                          (("id", self.id), ("field", self.field)) if text)
        return f"{place}{': ' if place else ''}{self.message} [{self.code}]"


class Error(Exception):
    """What all this package's exceptions are."""

    retryable = False  # the failure may pass by itself, as a full disk may


class LibraryError(Error, ImportError):
    """libmarcwalk is missing or too old."""


class OptionError(Error, ValueError):
    """An option, a target or a parameter is unknown or has a wrong value."""


class TableError(Error):
    """A table, a profile or a code list has a fault."""


class InputError(Error, ValueError):
    """The input as a whole cannot be read: it is not MARC, or its charset is unclear."""


class FileError(Error, OSError):
    """A file cannot be opened, read or written."""


class RecordError(Error):
    """One record cannot be read or written, and the next may be tried."""

    def __init__(self, message: str, problems: Iterable[Problem] = ()) -> None:
        super().__init__(message)
        self.problems = list(problems)
