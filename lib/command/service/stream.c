/* convert --stream: answers for each record as soon as it is whole. */
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include "carrier/iso2709/iso2709.h"
#include "command/service/record_ends.h"
#include "command/service/reply.h"
#include "command/service/service.h"
#include "job/located_problem.h"
#include "job/pipeline/input_files.h"

enum {
    READ_SIZE = 64 * 1024
};

/* What the sender has written. Only whole records are passed on, until it ends. */
typedef struct sender {
    mw_job *job;
    int descriptor;
    const char *name;
    mw_buffer held;
    size_t whole; /* how many of those bytes may be passed on */
    mw_end_kind kind;
    bool is_past_limit; /* the bytes last let through end within a record */
    bool has_ended;
    mw_status status;
} sender;

typedef struct stream {
    mw_job *job;
    mw_service *service;
    mw_output_set outputs;
    mw_output *output;
    sender from;
    mw_input *input;
    uint64_t start; /* of the record that is being read */
} stream;

static bool has_more(const sender *from)
{
    return poll(&(struct pollfd){.fd = from->descriptor, .events = POLLIN}, 1, 0) > 0;
}

static mw_status receive(sender *from)
{
    mw_error *error = &from->job->error;
    mw_status status = mw_job_wait(from->job, from->descriptor, POLLIN);
    char *room = mw_buffer_room(&from->held, READ_SIZE);
    if (status != MW_OK || !room)
        return status == MW_OK ? mw_fail_memory(error) : status;
    ssize_t count = read(from->descriptor, room, READ_SIZE);
    if (count < 0)
        return errno == EINTR || errno == EAGAIN ? MW_OK
                                                 : mw_fail_system(error, "read", from->name);
    from->held.size += (size_t)count;
    from->has_ended = !count;
    mw_text held = mw_buffer_text(&from->held);
    if (from->kind == MW_ENDS_UNKNOWN)
        from->kind = mw_end_kind_of(held);
    from->whole = mw_whole_records_size(from->kind, held);
    from->is_past_limit = !from->whole && (from->is_past_limit || held.size > MW_RECORD_LIMIT);
    if (from->has_ended || from->is_past_limit || from->kind == MW_ENDS_UNSEEN)
        from->whole = held.size;
    return MW_OK;
}

static bool needs_more(const sender *from)
{
    return from->status == MW_OK && !from->whole && !from->has_ended;
}

static bool is_waiting(void *context)
{
    sender *from = context;
    while (needs_more(from) && has_more(from))
        from->status = receive(from);
    return needs_more(from) && !from->is_past_limit && from->kind != MW_ENDS_UNSEEN;
}

static mw_status pass_on(void *context, char *into, size_t size, size_t *got, mw_error *error)
{
    sender *from = context;
    while (needs_more(from))
        from->status = receive(from);
    if (from->status != MW_OK) {
        *error = from->job->error;
        return from->status;
    }
    if ((*got = size < from->whole ? size : from->whole)) {
        memcpy(into, from->held.data, *got);
        memmove(from->held.data, from->held.data + *got, from->held.size -= *got);
        from->whole -= *got;
    }
    return MW_OK;
}

static mw_status send_answers(stream *self)
{
    mw_status status = mw_output_write(self->output, &self->job->answers);
    mw_buffer_clear(&self->job->answers);
    return status == MW_OK ? mw_output_flush(self->output) : status;
}

static mw_status answer(stream *self, const mw_record_reader *reader, const mw_frame *frame)
{
    mw_responder *responder;
    mw_status status = mw_service_borrow(self->service, self->job, &responder);
    if (status != MW_OK)
        return status;
    status = mw_respond(responder, self->job, reader, frame, self->from.name);
    mw_service_give_back(self->service, responder, status);
    return status == MW_OK ? send_answers(self) : status;
}

/* A first record may have been so damaged that it looked like a text notation. */
static bool doubts_carrier(const stream *self, const mw_frame *frame)
{
    const mw_results *results = &self->job->results;
    return results->rejected == results->read && !frame->goes_on &&
           self->from.kind == MW_ENDS_BY_TERMINATOR && frame->line && frame->bytes.size &&
           memchr(frame->bytes.data, MW_RECORD_END, frame->bytes.size);
}

/* MW_END when the input has no more, and MW_OK when its carrier is to be found anew. */
static mw_status answer_all(stream *self)
{
    mw_job *job = self->job;
    mw_read_options options = mw_service_read_options(self->service);
    options.charset = options.charset ? options.charset : "utf-8";
    options.trusts_source = true;
    self->start = mw_input_offset(self->input);
    mw_record_reader *reader;
    mw_frame frame;
    mw_status status = mw_record_reader_open(&reader, self->input, &options, &job->error);
    bool is_doubtful = false;
    while (status == MW_OK && !is_doubtful) {
        self->start = mw_input_offset(self->input);
        if ((status = mw_record_reader_next(reader, &frame, &job->error)) == MW_OK)
            status = answer(self, reader, &frame);
        is_doubtful = status == MW_OK && doubts_carrier(self, &frame);
    }
    mw_record_reader_close(reader);
    return status;
}

/* What is no MARC at all is answered as one rejected record, and then the carrier is found anew. */
static mw_status reject_received(stream *self)
{
    mw_job *job = self->job;
    mw_error cause = job->error;
    mw_text received;
    mw_status status = mw_input_peek(self->input, 0, &received, &job->error);
    bool is_framed = mw_input_offset(self->input) > self->start;
    if (status != MW_OK || (!is_framed && !received.size) || self->from.kind == MW_ENDS_UNSEEN)
        return status == MW_OK ? MW_BAD_INPUT : status;
    mw_located_problem problem = {MW_PROBLEM_NOT_A_RECORD,
                                  MW_SEVERITY_ERROR,
                                  {self->from.name, job->results.read + 1, self->start, .id = ""},
                                  .message = cause.message};
    mw_input_consume(self->input, is_framed ? 0 : received.size);
    self->from.kind = MW_ENDS_UNKNOWN;
    mw_responder *responder;
    if ((status = mw_service_borrow(self->service, job, &responder)) != MW_OK)
        return status;
    mw_batch rejected = {
        .yield = responder->batch.yield, .rejected = 1, .problems = &problem, .problem_count = 1};
    mw_reply_add(&(mw_reply){MW_NO_TEXT, &rejected, .plan = &responder->job.results}, job);
    mw_service_give_back(self->service, responder, MW_OK);
    job->results.read++;
    job->results.rejected++;
    status = mw_job_announce(job, &problem);
    return status == MW_OK ? send_answers(self) : status;
}

static mw_status converse(stream *self)
{
    mw_status status = mw_input_open_source(&self->input, self->from.name, pass_on, &self->from,
                                            &self->job->error);
    if (status != MW_OK)
        return status;
    mw_input_pause_when(self->input, is_waiting);
    while (status == MW_OK)
        if ((status = answer_all(self)) == MW_BAD_INPUT)
            status = reject_received(self);
    mw_input_close(self->input);
    return status == MW_END ? mw_output_set_publish(&self->outputs) : status;
}

static mw_status plan(stream *self)
{
    mw_job *job = self->job;
    const mw_options *options = &job->options;
    const mw_carrier_writer *carrier = options->write.carrier;
    if ((carrier && strcmp(carrier->name, "json") != 0) || options->write.charset)
        return mw_fail(&job->error, MW_BAD_OPTION,
                       "--stream writes JSON in UTF-8; leave out -o and -t");
    if (options->inputs.count > 1)
        return mw_fail(&job->error, MW_BAD_OPTION, "--stream reads one input");
    mw_status status = mw_service_load(job, true, &self->service);
    if (status == MW_OK)
        status = mw_output_set_add(&self->outputs, options->output ? options->output : "-",
                                   &self->output);
    if (status == MW_OK)
        status = mw_input_files_check(job, &self->outputs);
    if (status == MW_OK)
        status = mw_service_protect(self->service, &self->outputs);
    if (status == MW_OK && options->inputs.count && strcmp(options->inputs.items[0], "-") != 0) {
        self->from.name = options->inputs.items[0];
        status = mw_job_open(job, self->from.name, O_RDONLY, &self->from.descriptor);
    }
    return status == MW_OK ? mw_output_set_open(&self->outputs) : status;
}

mw_status mw_convert_stream(mw_job *job)
{
    mw_job_begin_run(job);
    stream self = {job, .outputs.job = job, .from = {job, STDIN_FILENO, .name = "standard input"}};
    mw_status status = plan(&self);
    if (status == MW_OK)
        status = converse(&self);
    if (self.from.descriptor > STDIN_FILENO)
        (void)close(self.from.descriptor);
    mw_buffer_free(&self.from.held);
    mw_output_set_free(&self.outputs);
    mw_service_close(self.service);
    return status == MW_OK && job->results.rejected ? MW_REJECTED : status;
}
