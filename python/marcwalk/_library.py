"""Finds libmarcwalk, declares its functions, and owns its handles."""

import ctypes
import functools
import os
import sys
from ctypes import POINTER, c_char_p, c_int, c_size_t, c_uint64, c_void_p
from typing import Any, Callable, NoReturn

from ._errors import LibraryError

SONAME = "libmarcwalk.0.dylib" if sys.platform == "darwin" else "libmarcwalk.so.0"
OK, END, REJECTED, NO_MEMORY, IO_ERROR, BAD_OPTION, BAD_TABLE, BAD_INPUT = range(8)
ProblemHandler = ctypes.CFUNCTYPE(None, c_void_p, c_void_p)

_NEW = POINTER(c_void_p)
_SIGNATURES: dict[str, tuple[Any, ...]] = {  # the result, then the arguments
    "mw_job_new": (c_void_p,),
    "mw_job_free": (None, c_void_p),
    "mw_job_set": (c_int, c_void_p, c_char_p, c_char_p),
    "mw_job_convert": (c_int, c_void_p),
    "mw_job_cancel": (None, c_void_p),
    "mw_job_error": (c_char_p, c_void_p),
    "mw_job_text": (c_char_p, c_void_p, c_char_p),
    "mw_job_number": (c_uint64, c_void_p, c_char_p),
    "mw_job_on_problem": (None, c_void_p, ProblemHandler, c_void_p),
    "mw_problem_text": (c_char_p, c_void_p, c_char_p),
    "mw_service_open": (c_int, c_void_p, _NEW),
    "mw_service_convert": (c_int, c_void_p, c_void_p, c_char_p, c_size_t, _NEW, POINTER(c_size_t)),
    "mw_service_close": (None, c_void_p),
    "mw_reader_open_file": (c_int, c_void_p, c_char_p, _NEW),
    "mw_reader_next": (c_int, c_void_p, _NEW),
    "mw_reader_close": (None, c_void_p),
    "mw_writer_open_memory": (c_int, c_void_p, c_void_p, _NEW),
    "mw_writer_add": (c_int, c_void_p, c_void_p),
    "mw_writer_bytes": (c_void_p, c_void_p, POINTER(c_size_t)),
    "mw_writer_close": (None, c_void_p),
}


def _open() -> ctypes.CDLL:
    named = os.environ.get("MARCWALK_LIBRARY")
    # The last two find what "make install" has put in place before anyone has run ldconfig.
    places = [named] if named else [SONAME, f"{sys.prefix}/lib/{SONAME}",
                                    f"/usr/local/lib/{SONAME}"]
    failures = []
    for place in places:
        try:
            return ctypes.CDLL(place)
        except OSError as failure:
            failures.append(failure)
    raise LibraryError(
        f"cannot load libmarcwalk ({failures[0]}). Install the package libmarcwalk0, or run "
        '"make install" in marcwalk\'s source, or set MARCWALK_LIBRARY to the library\'s path')


@functools.lru_cache(maxsize=None)
def library() -> ctypes.CDLL:
    """The library, whose calls let other threads run."""
    loaded = _open()
    for name, (result, *arguments) in _SIGNATURES.items():
        function = getattr(loaded, name, None)
        if function is None:
            raise LibraryError(f"{loaded._name} lacks {name}; install a newer libmarcwalk0")
        function.restype, function.argtypes = result, arguments
    return loaded


class Handle:
    """A pointer that is freed only when nothing refers to it, so no call can outlive it."""

    def __init__(self, free: Callable[[c_void_p], None], needs: object = None) -> None:
        self._as_parameter_ = self.pointer = c_void_p()
        self._free = free
        self._needs = needs

    def __del__(self) -> None:
        if getattr(self, "pointer", None):
            self._free(self.pointer)
            self.pointer.value = None
            del self._as_parameter_  # a finaliser in the same cycle may yet try to use it

    def __reduce__(self) -> NoReturn:
        raise TypeError("what holds a part of libmarcwalk cannot be copied or pickled")
