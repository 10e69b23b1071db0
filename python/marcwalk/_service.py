"""A service of the library's, which any number of threads may call."""

from collections.abc import Mapping
from ctypes import c_size_t, c_void_p, string_at

from ._job import Job
from ._library import Handle


class Service(Handle):
    def __init__(self, options: Mapping[str, object]) -> None:
        job = Job()
        super().__init__(job.library.mw_service_close)
        job.set(options)
        self.problems = job.collect_problems()
        job.check(job.library.mw_service_open(job, self.pointer))

    def convert(self, data: bytes) -> tuple[bytes, Job]:
        """The output, and the job that has the rest of the answer."""
        job, output, size = Job(), c_void_p(), c_size_t()
        job.check(job.library.mw_service_convert(self, job, data, len(data), output, size))
        return string_at(output, size.value), job
