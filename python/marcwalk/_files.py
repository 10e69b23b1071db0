"""Reads files record by record, and runs whole jobs."""

import json
import os
import threading
from ctypes import c_size_t, c_void_p, string_at
from typing import Any, Callable, Iterator, Optional, Union

from . import _library
from ._errors import Error, RecordError
from ._job import Job, encoded
from ._library import Handle
from ._record import Record

Path = Union[str, bytes, "os.PathLike[str]"]


class _Reader:
    """Not a generator, since one of those cannot go on after an exception."""

    def __init__(self, path: Path, on_reject: Optional[Callable[[RecordError], object]],
                 options: dict[str, object]) -> None:
        self._lock = threading.Lock()
        self._on_reject = on_reject
        self._job = job = Job()
        job.set({**options, "output_carrier": "json"})
        named = options.get("from_", options.get("from"))
        self._format = named if isinstance(named, str) else None
        self._problems = job.collect_problems()
        reader = Handle(job.library.mw_reader_close, needs=job)
        job.check(job.library.mw_reader_open_file(job, encoded(path), reader.pointer))
        self._reader: Optional[Handle] = reader

    def __iter__(self) -> "_Reader":
        return self

    def __next__(self) -> Record:
        while True:
            try:
                with self._lock:
                    return self._next()
            except RecordError as rejection:
                if self._on_reject is None:
                    raise
                self._on_reject(rejection)

    def _check(self, status: int) -> None:
        if self._job.check(status) == _library.REJECTED:
            errors = [str(each) for each in self._problems if each.severity == "error"]
            raise RecordError("; ".join(errors), self._problems)

    def _next(self) -> Record:
        job, library, record, size = self._job, self._job.library, c_void_p(), c_size_t()
        if not job.pointer:
            raise Error("the reader has been finalised")
        self._problems.clear()
        status = library.mw_reader_next(self._reader, record) if self._reader else _library.END
        if status == _library.END:
            self._reader = None  # which closes the file
            raise StopIteration
        self._check(status)
        writer = Handle(library.mw_writer_close, needs=job)
        job.check(library.mw_writer_open_memory(job, None, writer.pointer))
        self._check(library.mw_writer_add(writer, record))
        line = string_at(library.mw_writer_bytes(writer, size), size.value)
        return Record(json.loads(line), self._format, self._problems)


def read(path: Path, *, on_reject: Optional[Callable[[RecordError], object]] = None,
         **options: object) -> Iterator[Record]:
    """Iterates over a file's records, in flat memory.

    One that cannot be read raises RecordError, after which the iterator goes on with the next. With
    `on_reject`, that gets the exception instead.
    """
    return _Reader(path, on_reject, options)


def convert(*inputs: Path, **options: object) -> dict[str, Any]:
    """Does what `marcwalk convert` does, and gives its report, which counts any rejects."""
    job = Job()
    job.set({"input": inputs, **options})
    statuses: list[int] = []
    done = threading.Event()

    def run() -> None:
        try:
            statuses.append(job.library.mw_job_convert(job))
        finally:
            done.set()

    # This thread only waits, so that Ctrl-C reaches it.
    threading.Thread(target=run, name="marcwalk").start()
    try:
        done.wait()
    except BaseException:
        job.library.mw_job_cancel(job)
        done.wait()
        raise
    job.check(statuses[0])
    report: dict[str, Any] = json.loads(job.text(b"report") or b"{}")
    return report
