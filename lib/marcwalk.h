/*
 * marcwalk: converts COMARC and UNIMARC catalogues. This header is the whole public interface.
 *
 * The library never prints, exits or touches a signal's handler, and has no global state.
 *
 * Ownership. Strings that you pass are copied. Strings and records that you get are the library's,
 * and each function says how long they last. Whatever frees or closes a handle takes NULL too.
 *
 * Threads. A job, with the readers, converters and writers opened from it, is for one thread at a
 * time, and its handlers are called on that thread. Different jobs share nothing. A service is
 * for any number of threads at once, each with a job of its own.
 */
#ifndef MARCWALK_H
#define MARCWALK_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* What a call came to. The numbers never change. From 3 on, mw_job_error says more. */
typedef enum mw_status {
    MW_OK = 0,         /* It worked. */
    MW_END = 1,        /* The input has no more records. */
    MW_REJECTED = 2,   /* A record failed, and a problem says why. The next one can be tried. */
    MW_NO_MEMORY = 3,  /* An allocation failed. */
    MW_IO_ERROR = 4,   /* A file or connection could not be opened, read or written. */
    MW_BAD_OPTION = 5, /* An option, target or parameter is unknown or has a wrong value. */
    MW_BAD_TABLE = 6,  /* A table, profile or code list has a fault. */
    MW_BAD_INPUT = 7,  /* The input as a whole cannot be read: not MARC, or an unclear charset. */
    MW_CANCELLED = 8   /* mw_job_cancel was called. */
} mw_status;

/* The header's version. The first release has no such macro. */
#define MW_VERSION_MAJOR 0
#define MW_VERSION_MINOR 2
#define MW_VERSION_PATCH 0

/* The library's, such as "0.1.0". */
const char *mw_version(void);

/* The one of `names`, which ends with NULL, that `typed` is probably a slip for; else NULL. */
const char *mw_nearest_name(const char *typed, const char *const *names);

/* Jobs */

/* Options, handlers and the last error. Run it whole, or open readers and writers from it. */
typedef struct mw_job mw_job;

/* NULL means out of memory. */
mw_job *mw_job_new(void);

/* Close whatever was opened from the job first. */
void mw_job_free(mw_job *job);

/*
 * Sets an option by the long name that the command gives it, without the dashes: ("to",
 * "marc21=out.mrc"), ("strict", NULL). The option "input" adds an input file, and "protect" names
 * a file that no output may replace. "config", "log-format" and "quiet" are the command's alone. An
 * option stays set for the job's later runs, and a call passes over those that it has no use for.
 * What is open already keeps the "set" and "profile" that it was opened with.
 */
mw_status mw_job_set(mw_job *job, const char *name, const char *value);

/*
 * Does what `marcwalk convert` does. MW_OK and MW_REJECTED both mean that the run finished and its
 * files are in place; MW_REJECTED adds that some records are not in them. An "explain" is written
 * to "explain-output", else to "output", else to standard output.
 */
mw_status mw_job_convert(mw_job *job);

/*
 * Each does what the command of its name does, and writes what that lists to the job's "output", or
 * else to standard output. MW_REJECTED means that a check has findings, each of which the problem
 * handler gets, or that a survey could not read every record.
 */
mw_status mw_job_check(mw_job *job);
mw_status mw_job_survey(mw_job *job);

/* Likewise for `marcwalk diff`. MW_OK means that the two sides are the same; MW_REJECTED, not. */
mw_status mw_job_diff(mw_job *job);

/*
 * Does what `marcwalk fetch` does, and returns likewise. The job's one "input" is the server, and
 * its progress counts records rather than bytes. This turns off yaz's log for the whole process.
 */
mw_status mw_job_fetch(mw_job *job);

/*
 * Does what `marcwalk tables ACTION NAME` does, with the job's "set" and "profile". `name` may be
 * NULL. `*text` gets what the command prints, and lasts until the next call. MW_REJECTED means that
 * an example failed.
 */
mw_status mw_job_tables(mw_job *job, const char *action, const char *name, const char **text);

/*
 * Makes the job's run, now or later, remove its unfinished files and return MW_CANCELLED. That
 * cannot be undone. It alone may be called from any thread, and from a signal handler.
 */
void mw_job_cancel(mw_job *job);

/*
 * Why the last call failed, or why it rejected a single record; safe to print on a terminal. It
 * lasts until the next call.
 */
const char *mw_job_error(mw_job *job);

/*
 * The last finished run's "summary", which is for people, or its "report", which is JSON. NULL if
 * there is no such text, or no memory for it. It lasts until the next call. After
 * mw_service_convert, "answers" has a line of JSON for each source record, as "stream" writes them.
 */
const char *mw_job_text(mw_job *job, const char *name);

/*
 * How many records the last run has "read", "converted", "rejected" or "skipped", even if it
 * failed; how many values it has "mapped", "kept", "dropped" or left "unmapped", and how many of
 * those written it "changed"; a fetch's "hits"; or "retryable", which is 1 if the last failure may
 * pass by itself, as a server's or a full disk's may. 0 for any other name.
 */
uint64_t mw_job_number(const mw_job *job, const char *name);

/* A fetch has failed so many `tries`, and will wait so many `seconds` before the next. */
typedef void mw_retry_handler(void *context, const char *cause, uint64_t tries, uint64_t seconds);
void mw_job_on_retry(mw_job *job, mw_retry_handler *handler, void *context);

/* `size` is that of all the inputs in bytes, or 0 if unknown, and `done` is how many are read. */
typedef void mw_progress_handler(void *context, uint64_t records, uint64_t done, uint64_t size);
void mw_job_on_progress(mw_job *job, mw_progress_handler *handler, void *context);

/* Problems */

/* A warning or an error about one record. It lasts, with its texts, until the handler returns. */
typedef struct mw_problem mw_problem;

/*
 * The handler gets every problem but the warnings of "accept", in the order of the input. One from
 * a converter or a writer has the record's "id", but no "file" and no place in it.
 */
typedef void mw_problem_handler(void *context, const mw_problem *problem);
void mw_job_on_problem(mw_job *job, mw_problem_handler *handler, void *context);

/*
 * "code", "severity" ("warning" or "error"), "file", "id", "field", "message", "cause", "remedy",
 * or "display", which is the whole as one line that is safe to print on a terminal. The text is
 * empty where it is unknown, and NULL for any other name.
 */
const char *mw_problem_text(const mw_problem *problem, const char *name);

/*
 * "record" and "line", which count from 1 in each file; "offset" in bytes; or "count", which is how
 * many problems of this code and severity there have been. 0 where it is unknown.
 */
uint64_t mw_problem_number(const mw_problem *problem, const char *name);

/* Services: records on request */

/* A job's target, compiled once, with its selection and its look-ups. */
typedef struct mw_service mw_service;

/*
 * Takes the job's options as they are now, and needs the job no longer. They may have one "to",
 * without a file. Those that concern a whole run, such as "state" and "report", are refused.
 */
mw_status mw_service_open(mw_job *job, mw_service **service);

/*
 * Converts the records in `bytes`, each as if it stood alone, with the date of the call. MW_OK or
 * MW_REJECTED, as for mw_job_convert. `job` is the calling thread's own, and its options play no
 * part: it gets the problems, the numbers and the error, and holds `*output`, which has no
 * terminator, until its next run. Its handlers must not call the service.
 */
mw_status mw_service_convert(mw_service *service, mw_job *job, const void *bytes, size_t size,
                             const char **output, size_t *output_size);

/* No call on it may be under way. */
void mw_service_close(mw_service *service);

/* Records */

/*
 * Fields and subfields count from 0; past the last, the functions give NULL or 0. Values are UTF-8
 * with NO terminator: their length in bytes is put in `*size`.
 */
typedef struct mw_record mw_record;

/* 24 bytes with no terminator, or NULL if the record came without a leader. */
const char *mw_record_leader(const mw_record *record);
size_t mw_record_field_count(const mw_record *record);

/* Three characters and a terminator. */
const char *mw_field_tag(const mw_record *record, size_t field);

/* Indicator 1 or 2 of a data field, with ' ' for a blank; 0 in a control field. */
char mw_field_indicator(const mw_record *record, size_t field, int which);

/* The content of a control field; NULL in a data field. */
const char *mw_field_data(const mw_record *record, size_t field, size_t *size);
size_t mw_field_subfield_count(const mw_record *record, size_t field);
char mw_subfield_code(const mw_record *record, size_t field, size_t subfield);
const char *mw_subfield_value(const mw_record *record, size_t field, size_t subfield, size_t *size);

/* Reading, converting and writing, record by record. Each heeds "strict". */

/* Takes the job's "from", "input-carrier", "input-charset" and "repair-utf8" when it is opened. */
typedef struct mw_reader mw_reader;

/* The path "-" is standard input. `bytes` are not copied, and must outlive the reader. */
mw_status mw_reader_open_file(mw_job *job, const char *path, mw_reader **reader);
mw_status mw_reader_open_memory(mw_job *job, const void *bytes, size_t size, mw_reader **reader);

/*
 * MW_OK with a record, which lasts until the next is asked for; MW_REJECTED; or MW_END. Any other
 * result ends the input too, and later calls give MW_END.
 */
mw_status mw_reader_next(mw_reader *reader, const mw_record **record);
void mw_reader_close(mw_reader *reader);

/*
 * One target, with the job's "set" and "profile", and the date of each call. For "where", "ids"
 * and look-ups, or to share tables among threads, use a service.
 */
typedef struct mw_converter mw_converter;

/* `target` is a stock target or the path of a .map file. */
mw_status mw_converter_open(mw_job *job, const char *target, mw_converter **converter);

/* MW_OK with the number of records that the source became, which may be 0; or MW_REJECTED. */
mw_status mw_converter_run(mw_converter *converter, const mw_record *source, size_t *count);

/*
 * One of those records. It lasts until the next run, and no longer than the source. A row of CSV
 * has a control field for each column, and plain text one for each line; their tags mean nothing.
 */
const mw_record *mw_converter_record(const mw_converter *converter, size_t index);
void mw_converter_close(mw_converter *converter);

/* Takes the job's "output-carrier", "output-charset", "normalize" and "bare" when it is opened. */
typedef struct mw_writer mw_writer;

/*
 * `converter` is the one whose records will be written, and must outlive the writer; for records
 * straight from a reader it is NULL. The path "-" is standard output.
 */
mw_status mw_writer_open_file(mw_job *job, const mw_converter *converter, const char *path,
                              mw_writer **writer);
mw_status mw_writer_open_memory(mw_job *job, const mw_converter *converter, mw_writer **writer);

/* MW_REJECTED if the carrier or the charset cannot hold the record, of which nothing is written. */
mw_status mw_writer_add(mw_writer *writer, const mw_record *record);

/* Ends the output. Only now does a file appear under its name. */
mw_status mw_writer_finish(mw_writer *writer);

/* What a writer to memory holds, with no terminator. It lasts until the next call on the writer. */
const char *mw_writer_bytes(const mw_writer *writer, size_t *size);

/* A file that was not finished is removed. */
void mw_writer_close(mw_writer *writer);

#ifdef __cplusplus
}
#endif

#endif
