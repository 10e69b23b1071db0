"""Converts COMARC, UNIMARC and MARC 21 records, through libmarcwalk. See docs/python.md."""

from ._converter import Converter, Result, Values
from ._errors import (Error, FileError, InputError, LibraryError, OptionError, Problem,
                      RecordError, TableError)
from ._files import convert, read
from ._record import Field, Record, Subfield

__version__ = "0.2.0"
__all__ = [
    "Converter", "Error", "Field", "FileError", "InputError", "LibraryError", "OptionError",
    "Problem", "Record", "RecordError", "Result", "Subfield", "TableError", "Values", "convert",
    "read",
]
