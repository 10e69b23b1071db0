/* The declarations of marcwalk.h as release 0.1.0 had them. Never change this file. */
#ifndef MARCWALK_H
#define MARCWALK_H
#include <stddef.h>
#include <stdint.h>
#ifdef __cplusplus
extern "C" {
#endif
typedef enum mw_status {
    MW_OK = 0,
    MW_END = 1,
    MW_REJECTED = 2,
    MW_NO_MEMORY = 3,
    MW_IO_ERROR = 4,
    MW_BAD_OPTION = 5,
    MW_BAD_TABLE = 6,
    MW_BAD_INPUT = 7,
    MW_CANCELLED = 8
} mw_status;
const char *mw_version(void);
const char *mw_nearest_name(const char *typed, const char *const *names);
typedef struct mw_job mw_job;
mw_job *mw_job_new(void);
void mw_job_free(mw_job *job);
mw_status mw_job_set(mw_job *job, const char *name, const char *value);
mw_status mw_job_convert(mw_job *job);
mw_status mw_job_check(mw_job *job);
mw_status mw_job_survey(mw_job *job);
mw_status mw_job_fetch(mw_job *job);
mw_status mw_job_tables(mw_job *job, const char *action, const char *name, const char **text);
void mw_job_cancel(mw_job *job);
const char *mw_job_error(mw_job *job);
const char *mw_job_text(mw_job *job, const char *name);
typedef void mw_progress_handler(void *context, uint64_t records, uint64_t done, uint64_t size);
void mw_job_on_progress(mw_job *job, mw_progress_handler *handler, void *context);
typedef struct mw_problem mw_problem;
typedef void mw_problem_handler(void *context, const mw_problem *problem);
void mw_job_on_problem(mw_job *job, mw_problem_handler *handler, void *context);
const char *mw_problem_text(const mw_problem *problem, const char *name);
uint64_t mw_problem_number(const mw_problem *problem, const char *name);
typedef struct mw_record mw_record;
const char *mw_record_leader(const mw_record *record);
size_t mw_record_field_count(const mw_record *record);
const char *mw_field_tag(const mw_record *record, size_t field);
char mw_field_indicator(const mw_record *record, size_t field, int which);
const char *mw_field_data(const mw_record *record, size_t field, size_t *size);
size_t mw_field_subfield_count(const mw_record *record, size_t field);
char mw_subfield_code(const mw_record *record, size_t field, size_t subfield);
const char *mw_subfield_value(const mw_record *record, size_t field, size_t subfield, size_t *size);
typedef struct mw_reader mw_reader;
mw_status mw_reader_open_file(mw_job *job, const char *path, mw_reader **reader);
mw_status mw_reader_open_memory(mw_job *job, const void *bytes, size_t size, mw_reader **reader);
mw_status mw_reader_next(mw_reader *reader, const mw_record **record);
void mw_reader_close(mw_reader *reader);
typedef struct mw_converter mw_converter;
mw_status mw_converter_open(mw_job *job, const char *target, mw_converter **converter);
mw_status mw_converter_run(mw_converter *converter, const mw_record *source, size_t *count);
const mw_record *mw_converter_record(const mw_converter *converter, size_t index);
void mw_converter_close(mw_converter *converter);
typedef struct mw_writer mw_writer;
mw_status mw_writer_open_file(mw_job *job, const mw_converter *converter, const char *path,
                              mw_writer **writer);
mw_status mw_writer_open_memory(mw_job *job, const mw_converter *converter, mw_writer **writer);
mw_status mw_writer_add(mw_writer *writer, const mw_record *record);
mw_status mw_writer_finish(mw_writer *writer);
const char *mw_writer_bytes(const mw_writer *writer, size_t *size);
void mw_writer_close(mw_writer *writer);
#ifdef __cplusplus
}
#endif
#endif
