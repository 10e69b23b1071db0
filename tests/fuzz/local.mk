# The fuzz targets. Without LDFLAGS=-fsanitize=fuzzer, they only read the files that they are given.
FUZZ_TARGETS = tests/fuzz/reader tests/fuzz/comarc tests/fuzz/table tests/fuzz/job
FUZZ_SHARED = tests/fuzz/fuzz.c tests/fuzz/fuzz.h tests/fuzz/replay.c
EXTRA_PROGRAMS = $(FUZZ_TARGETS)
CLEANFILES += $(FUZZ_TARGETS)
EXTRA_DIST += tests/fuzz/run.sh tests/fuzz/seeds tests/fuzz/dictionaries

tests_fuzz_reader_SOURCES = tests/fuzz/reader.c $(FUZZ_SHARED)
tests_fuzz_comarc_SOURCES = tests/fuzz/comarc.c $(FUZZ_SHARED)
tests_fuzz_table_SOURCES = tests/fuzz/table.c $(FUZZ_SHARED)
tests_fuzz_table_LDFLAGS = -Wl,--wrap=fopen64,--wrap=stat64
tests_fuzz_job_SOURCES = tests/fuzz/job.c $(FUZZ_SHARED) \
	conv/arguments.c conv/console.c conv/job_file.c conv/json_log.c
tests_fuzz_job_LDFLAGS = -Wl,--wrap=fopen64

.PHONY: fuzz-targets
fuzz-targets: $(FUZZ_TARGETS)
