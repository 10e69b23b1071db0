/* A job's input files. */
#include "job/pipeline/input_files.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

typedef struct input_file {
    mw_job *job;
    const char *name;
    int descriptor;
    mw_digester digester;
    bool has_ended;
} input_file;

static size_t input_count(const mw_job *job)
{
    return job->options.inputs.count ? job->options.inputs.count : 1;
}

/* NULL stands for standard input. */
static const char *input_path(const mw_job *job, size_t index)
{
    const mw_strings *inputs = &job->options.inputs;
    return inputs->count && strcmp(inputs->items[index], "-") != 0 ? inputs->items[index] : NULL;
}

static const char *name_of(const char *path)
{
    return path ? path : "standard input";
}

/* Nothing is opened yet: a named pipe can be opened only once. */
static bool is_readable(const char *path, struct stat *about)
{
    if (path ? stat(path, about) != 0 || faccessat(AT_FDCWD, path, R_OK, AT_EACCESS) != 0
             : fstat(STDIN_FILENO, about) != 0)
        return false;
    errno = EISDIR;
    return !S_ISDIR(about->st_mode);
}

mw_status mw_input_files_check(mw_job *job, const mw_output_set *outputs)
{
    uint64_t size = 0;
    bool is_size_known = true;
    for (size_t i = 0; i < input_count(job); i++) {
        const char *path = input_path(job, i);
        struct stat about;
        if (!is_readable(path, &about))
            return mw_fail_system(&job->error, "read", name_of(path));
        mw_status status = mw_output_set_protect(outputs, &about, name_of(path));
        if (status != MW_OK)
            return status;
        is_size_known = is_size_known && S_ISREG(about.st_mode);
        size += (uint64_t)about.st_size;
    }
    job->input_size = is_size_known ? size : 0;
    return MW_OK;
}

/* Unlike a plain file's source, this one can be cancelled, and counts bytes for the progress. */
static mw_status read_file(void *context, char *into, size_t size, size_t *got, mw_error *error)
{
    input_file *file = context;
    for (;;) {
        mw_status status = mw_job_wait(file->job, file->descriptor, POLLIN);
        if (status != MW_OK) {
            *error = file->job->error;
            return status;
        }
        ssize_t count = read(file->descriptor, into, size);
        if (count >= 0) {
            *got = (size_t)count;
            file->has_ended = !count;
            mw_digester_add(&file->digester, (mw_text){into, *got});
            file->job->input_done += *got;
            return MW_OK;
        }
        if (errno != EINTR && errno != EAGAIN)
            return mw_fail_system(error, "read", file->name);
    }
}

/* A digest is of the whole file, which a run with a limit has not read. A pipe may never end. */
static mw_status finish_digest(input_file *file, mw_digest *digest)
{
    char block[16 * 1024];
    size_t got;
    struct stat about;
    bool is_file =
        file->digester.is_started && fstat(file->descriptor, &about) == 0 && S_ISREG(about.st_mode);
    mw_status status = MW_OK;
    while (status == MW_OK && is_file && !file->has_ended)
        status = read_file(file, block, sizeof block, &got, &file->job->error);
    if (is_file || file->has_ended)
        *digest = mw_digest_of(file->digester);
    return status;
}

mw_status mw_input_file_use(mw_job *job, const char *path, mw_input_user *use, void *context)
{
    return mw_input_file_digest(job, path, use, context, NULL);
}

mw_status mw_input_file_digest(mw_job *job, const char *path, mw_input_user *use, void *context,
                               mw_digest *digest)
{
    input_file file = {job, name_of(path), .descriptor = STDIN_FILENO};
    if (digest)
        file.digester = mw_results_digester(&job->results);
    mw_status status = path ? mw_job_open(job, path, O_RDONLY, &file.descriptor) : MW_OK;
    if (status != MW_OK)
        return status;
    mw_input *input;
    status = mw_input_open_source(&input, file.name, read_file, &file, &job->error);
    if (status == MW_OK) {
        status = use(context, input);
        mw_input_close(input);
    }
    if (digest && (status == MW_OK || status == MW_END)) {
        mw_status ending = finish_digest(&file, digest);
        status = ending == MW_OK ? status : ending;
    }
    if (path)
        (void)close(file.descriptor);
    return status;
}

static mw_status read_input(void *pipeline, mw_input *input)
{
    return mw_pipeline_read(pipeline, input);
}

static mw_status supply_files(void *context, mw_pipeline *pipeline)
{
    mw_job *job = context;
    mw_status status = MW_OK;
    for (size_t i = 0; status == MW_OK && i < input_count(job); i++) {
        mw_digest digest = {""};
        status = mw_input_file_digest(job, input_path(job, i), read_input, pipeline, &digest);
        if (*digest.text)
            job->results.inputs[job->results.input_count - 1].digest = digest;
    }
    return status;
}

mw_supplier mw_input_files(mw_job *job)
{
    return (mw_supplier){supply_files, .context = job};
}
