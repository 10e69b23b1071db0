/* The pipeline and its threads. */
#include "job/pipeline/pipeline.h"

#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#include "job/located_problem.h"
#include "job/pipeline/batch.h"

enum {
    LARGEST_BATCH = 128 * 1024, /* bytes of input */
    SMALLEST_BATCH = 4 * 1024,
    DEFAULT_THREAD_LIMIT = 16, /* more would only wait for the one that reads and writes */
    STACK_SIZE = 8 * 1024 * 1024
};

typedef enum slot_state {
    SLOT_FREE,
    SLOT_WAITING,
    SLOT_WORKING,
    SLOT_DONE
} slot_state;

/* A batch is a worker's while it is SLOT_WORKING, and otherwise the job's thread's. */
typedef struct slot {
    slot_state state;
    mw_batch batch;
} slot;

typedef struct member {
    mw_pipeline *pipeline;
    pthread_t thread;
    mw_worker worker;
} member;

struct mw_pipeline {
    mw_job *job;
    const mw_stage *stage;
    mw_read_options read;
    mw_paging paging;
    const char *last_paged; /* the last input that held a page of a server's answer */
    member *threads;        /* the job's thread, then the helpers, which start as they are needed */
    size_t thread_limit;
    size_t thread_count;
    size_t batch_size;
    size_t bytes_held; /* by the batches in use */

    pthread_mutex_t lock; /* over the slots' states and all that follows */
    pthread_cond_t work_came;
    pthread_cond_t work_done;
    slot *slots;
    size_t slot_count;
    size_t first; /* the slots in use are a run in the ring, oldest first */
    size_t used;
    bool stopping;
};

/* The input that is being read. */
typedef struct reading {
    mw_record_reader *reader;
    mw_source_position next;
    mw_status status; /* MW_OK while there may be more */
    mw_error error;
} reading;

static slot *slot_at(const mw_pipeline *pipeline, size_t place)
{
    return &pipeline->slots[(pipeline->first + place) % pipeline->slot_count];
}

/* With the lock held: works on the oldest waiting batch, if there is one. */
static bool take_work(mw_pipeline *pipeline, mw_worker *worker)
{
    for (size_t i = 0; i < pipeline->used; i++) {
        slot *taken = slot_at(pipeline, i);
        if (taken->state != SLOT_WAITING)
            continue;
        taken->state = SLOT_WORKING;
        pthread_mutex_unlock(&pipeline->lock);
        mw_batch_work(&taken->batch, worker);
        pthread_mutex_lock(&pipeline->lock);
        taken->state = SLOT_DONE;
        pthread_cond_signal(&pipeline->work_done);
        return true;
    }
    return false;
}

static void *help(void *argument)
{
    member *self = argument;
    mw_pipeline *pipeline = self->pipeline;
    pthread_mutex_lock(&pipeline->lock);
    while (!pipeline->stopping)
        if (!take_work(pipeline, &self->worker))
            pthread_cond_wait(&pipeline->work_came, &pipeline->lock);
    pthread_mutex_unlock(&pipeline->lock);
    return NULL;
}

/* Helpers block every signal, so that one meant for the program interrupts the job's thread. */
static bool start_thread(member *helper)
{
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0)
        return false;
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    bool started = pthread_attr_setstacksize(&attributes, STACK_SIZE) == 0 &&
                   pthread_create(&helper->thread, &attributes, help, helper) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    pthread_attr_destroy(&attributes);
    return started;
}

/* Where the system refuses a thread, the run goes on with those that it has. */
static mw_status add_helper(mw_pipeline *pipeline)
{
    member *helper = &pipeline->threads[pipeline->thread_count];
    helper->pipeline = pipeline;
    mw_status status = mw_worker_init(&helper->worker, pipeline->job, pipeline->stage);
    if (status == MW_OK && start_thread(helper)) {
        pipeline->thread_count++;
        return MW_OK;
    }
    mw_worker_free(&helper->worker);
    pipeline->thread_limit = pipeline->thread_count;
    return status;
}

static void stop_helpers(mw_pipeline *pipeline)
{
    if (pipeline->stopping)
        return;
    pthread_mutex_lock(&pipeline->lock);
    pipeline->stopping = true;
    pthread_cond_broadcast(&pipeline->work_came);
    pthread_mutex_unlock(&pipeline->lock);
    for (size_t i = 1; i < pipeline->thread_count; i++)
        pthread_join(pipeline->threads[i].thread, NULL);
}

static void offer(mw_pipeline *pipeline, slot *offered)
{
    pthread_mutex_lock(&pipeline->lock);
    pipeline->used += offered->state == SLOT_FREE;
    offered->state = SLOT_WAITING;
    pthread_cond_signal(&pipeline->work_came);
    pthread_mutex_unlock(&pipeline->lock);
}

static bool next_frame(reading *input, mw_frame *frame)
{
    input->status = mw_record_reader_next(input->reader, frame, &input->error);
    return input->status == MW_OK;
}

static mw_status fill_batch(mw_pipeline *pipeline, reading *input)
{
    slot *filled = slot_at(pipeline, pipeline->used);
    mw_batch *batch = &filled->batch;
    mw_batch_start(batch, input->reader, input->next);
    mw_frame frame;
    while (batch->bytes.size + batch->frame_count * sizeof frame < pipeline->batch_size &&
           next_frame(input, &frame)) {
        if (!mw_batch_add(batch, &frame))
            return mw_fail_memory(&pipeline->job->error);
        input->next.record += !frame.is_continuation;
    }
    pipeline->bytes_held += batch->bytes.size;
    offer(pipeline, filled);
    bool wants_helper =
        pipeline->thread_count < pipeline->used && pipeline->thread_count < pipeline->thread_limit;
    return wants_helper ? add_helper(pipeline) : MW_OK;
}

static mw_status deliver_oldest(mw_pipeline *pipeline)
{
    slot *oldest = slot_at(pipeline, 0);
    mw_batch *batch = &oldest->batch;
    mw_status status = mw_batch_deliver(batch, pipeline->job, &pipeline->threads[0].worker);
    if (status != MW_OK)
        return status;
    if (batch->frames_done < batch->frame_count) {
        /* Its output outgrew it, which holds up those behind, so later batches are made smaller. */
        if (pipeline->batch_size > SMALLEST_BATCH && batch->bytes.size < 2 * pipeline->batch_size)
            pipeline->batch_size /= 2;
        offer(pipeline, oldest);
        return MW_OK;
    }
    if (pipeline->batch_size < LARGEST_BATCH)
        pipeline->batch_size += pipeline->batch_size / 256;
    pipeline->bytes_held -= batch->bytes.size;
    mw_batch_start(batch, NULL, batch->next);
    pthread_mutex_lock(&pipeline->lock);
    oldest->state = SLOT_FREE;
    pipeline->first = (pipeline->first + 1) % pipeline->slot_count;
    pipeline->used--;
    pthread_mutex_unlock(&pipeline->lock);
    return MW_OK;
}

/* Whether the oldest batch is done. With `wait`, works on batches or sleeps until it is. */
static bool oldest_is_done(mw_pipeline *pipeline, bool wait)
{
    pthread_mutex_lock(&pipeline->lock);
    const slot *oldest = slot_at(pipeline, 0);
    while (wait && oldest->state != SLOT_DONE)
        if (!take_work(pipeline, &pipeline->threads[0].worker))
            pthread_cond_wait(&pipeline->work_done, &pipeline->lock);
    bool is_done = oldest->state == SLOT_DONE;
    pthread_mutex_unlock(&pipeline->lock);
    return is_done;
}

static mw_status read_in_batches(mw_pipeline *pipeline, reading *input)
{
    mw_status status = MW_OK;
    while (status == MW_OK && (input->status == MW_OK || pipeline->used)) {
        bool can_fill = input->status == MW_OK && pipeline->used < pipeline->slot_count &&
                        pipeline->bytes_held < 2 * pipeline->slot_count * LARGEST_BATCH;
        status = oldest_is_done(pipeline, !can_fill) ? deliver_oldest(pipeline)
                                                     : fill_batch(pipeline, input);
    }
    return status;
}

/* Each record is worked on where the reader left it, without a copy. */
static mw_status read_alone(mw_pipeline *pipeline, reading *input)
{
    mw_batch *batch = &pipeline->slots[0].batch;
    mw_batch_start(batch, input->reader, input->next);
    mw_status status = MW_OK;
    while (status == MW_OK && input->status == MW_OK) {
        mw_frame frame;
        if (!next_frame(input, &frame) ||
            !mw_batch_work_on(batch, &pipeline->threads[0].worker, &frame))
            status = mw_batch_deliver(batch, pipeline->job, &pipeline->threads[0].worker);
    }
    return status;
}

static mw_status read_records(mw_pipeline *pipeline, mw_record_reader *reader, const char *name)
{
    mw_job *job = pipeline->job;
    const mw_carrier_reader *carrier = mw_record_reader_carrier(reader);
    const char *charset = mw_record_reader_charset(reader);
    const mw_input_result *result =
        mw_results_add_input(&job->results, (mw_input_result){name, carrier ? carrier->name : "",
                                                              .charset = charset ? charset : ""});
    if (!result)
        return mw_fail_memory(&job->error);
    reading input = {.reader = reader, .next = {.file = result->name, .record = 1}};
    uint64_t pages_before = pipeline->paging.page_count;
    mw_status status = pipeline->slot_count == 1 ? read_alone(pipeline, &input)
                                                 : read_in_batches(pipeline, &input);
    if (pipeline->paging.page_count != pages_before)
        pipeline->last_paged = input.next.file;
    /* The charset shows only when the records stop being ASCII. */
    mw_text found =
        mw_arena_copy(&job->results.arena, mw_text_of(mw_record_reader_charset(reader)));
    job->results.inputs[job->results.input_count - 1].charset = found.data;
    mw_problem_code code;
    if (status == MW_OK && input.status == MW_END &&
        mw_record_reader_doubt(reader, &code, &input.error))
        return mw_job_warn_of_input(job, code, input.next.file, input.error.message);
    if (status != MW_OK || input.status == MW_END)
        return status;
    job->error = input.error;
    return input.status;
}

static mw_status tell_complaint(mw_pipeline *pipeline, const char *name)
{
    mw_error complaint = pipeline->paging.complaint;
    pipeline->paging.complaint.message[0] = '\0';
    return *complaint.message ? mw_job_warn_of_input(pipeline->job, MW_PROBLEM_SERVER_WARNING, name,
                                                     complaint.message)
                              : MW_OK;
}

/* Only after the last input, since each page of an answer may be a file of its own. */
static mw_status tell_shortfall(mw_pipeline *pipeline)
{
    const char *shortfall = mw_paging_shortfall(&pipeline->paging);
    return shortfall ? mw_job_warn_of_input(pipeline->job, MW_PROBLEM_PARTIAL_ANSWER,
                                            pipeline->last_paged, shortfall)
                     : MW_OK;
}

mw_status mw_pipeline_read(mw_pipeline *pipeline, mw_input *input)
{
    mw_job *job = pipeline->job;
    mw_record_reader *reader;
    mw_status status = mw_record_reader_open(&reader, input, &pipeline->read, &job->error);
    if (status != MW_OK)
        return status;
    status = read_records(pipeline, reader, mw_input_name(input));
    if (status != MW_OK)
        stop_helpers(pipeline); /* they may still be parsing the reader's frames */
    mw_record_reader_close(reader);
    return status == MW_OK ? tell_complaint(pipeline, mw_input_name(input)) : status;
}

static size_t threads_wanted(const mw_options *options)
{
    if (options->jobs)
        return options->jobs;
    long cores = sysconf(_SC_NPROCESSORS_ONLN);
    return cores < 1 ? 1 : cores > DEFAULT_THREAD_LIMIT ? DEFAULT_THREAD_LIMIT : (size_t)cores;
}

static mw_status prepare(mw_pipeline *pipeline)
{
    mw_error *error = &pipeline->job->error;
    size_t threads = pipeline->thread_limit;
    size_t slot_count = threads == 1 ? 1 : 2 * threads + 4;
    pipeline->threads = calloc(threads, sizeof *pipeline->threads);
    pipeline->slots = calloc(slot_count, sizeof *pipeline->slots);
    if (!pipeline->threads || !pipeline->slots)
        return mw_fail_memory(error);
    pipeline->slot_count = slot_count;
    for (size_t i = 0; i < slot_count; i++)
        if (!mw_batch_init(&pipeline->slots[i].batch, pipeline->stage))
            return mw_fail_memory(error);
    pipeline->thread_count = 1;
    return mw_worker_init(&pipeline->threads[0].worker, pipeline->job, pipeline->stage);
}

mw_status mw_pipeline_run(mw_job *job, mw_supplier supplier, const mw_stage *stage)
{
    mw_pipeline pipeline = {.job = job,
                            .stage = stage,
                            .read = job->options.read,
                            .thread_limit = threads_wanted(&job->options),
                            .batch_size = LARGEST_BATCH,
                            .lock = PTHREAD_MUTEX_INITIALIZER,
                            .work_came = PTHREAD_COND_INITIALIZER,
                            .work_done = PTHREAD_COND_INITIALIZER};
    pipeline.read.trusts_source = supplier.trusts_source;
    pipeline.read.paging = supplier.checks_pages ? NULL : &pipeline.paging;
    mw_status status = prepare(&pipeline);
    if (status == MW_OK)
        status = supplier.supply(supplier.context, &pipeline);
    if (status == MW_OK)
        status = tell_shortfall(&pipeline);
    if (status == MW_END)
        status = MW_OK;
    stop_helpers(&pipeline);
    for (size_t i = 0; i < pipeline.thread_count; i++)
        mw_worker_free(&pipeline.threads[i].worker);
    for (size_t i = 0; i < pipeline.slot_count; i++)
        mw_batch_free(&pipeline.slots[i].batch);
    free(pipeline.slots);
    free(pipeline.threads);
    pthread_cond_destroy(&pipeline.work_done);
    pthread_cond_destroy(&pipeline.work_came);
    pthread_mutex_destroy(&pipeline.lock);
    return status;
}
