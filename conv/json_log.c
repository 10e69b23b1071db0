/* The log for a monitor. Programs read its keys, so none is ever renamed or removed. */
#include "json_log.h"

#include <inttypes.h>
#include <stdio.h>
#include <time.h>

void json_log_begin(void)
{
    static char line[64 * 1024];
    (void)setvbuf(stderr, line, _IOLBF, sizeof line);
}

/* The bytes of the character of UTF-8 that the string starts with, or 0 if it starts with none. */
static int character_size(const unsigned char *at)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    int size = *at < 0x80   ? 1
               : *at < 0xC0 ? 0
               : *at < 0xE0 ? 2
               : *at < 0xF0 ? 3
               : *at < 0xF8 ? 4
                            : 0;
    uint32_t code = *at & (0x7FU >> size);
    for (int i = 1; i < size; i++) {
        if ((at[i] & 0xC0) != 0x80)
            return 0;
        code = code << 6 | (at[i] & 0x3FU);
    }
    return code < least[size] || code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF) ? 0 : size;
}

static void add_text(const char *key, const char *text)
{
    (void)fprintf(stderr, ", \"%s\": \"", key);
    for (const unsigned char *at = (const unsigned char *)text; *at;) {
        int size = character_size(at);
        /* Some readers of lines also break them at U+0085, U+2028 and U+2029. */
        bool is_c1 = size == 2 && at[0] == 0xC2 && at[1] < 0xA0;
        bool is_separator = size == 3 && at[0] == 0xE2 && at[1] == 0x80 && (at[2] & 0xFE) == 0xA8;
        if (!size || is_separator)
            (void)fprintf(stderr, "\\u%04X", size ? 0x2000U + (at[2] & 0x3FU) : 0xFFFDU);
        else if (*at < ' ' || *at == 0x7F || is_c1)
            (void)fprintf(stderr, "\\u%04X", at[size - 1]);
        else
            (void)fprintf(stderr, "%s%.*s", *at == '"' || *at == '\\' ? "\\" : "", size,
                          (const char *)at);
        at += size ? size : 1;
    }
    (void)fputc('"', stderr);
}

static void add_number(const char *key, uint64_t number, bool is_known)
{
    if (is_known)
        (void)fprintf(stderr, ", \"%s\": %" PRIu64, key, number);
    else
        (void)fprintf(stderr, ", \"%s\": null", key);
}

static void begin_event(const char *name)
{
    struct tm moment;
    char stamp[32] = "";
    if (gmtime_r(&(time_t){time(NULL)}, &moment))
        (void)strftime(stamp, sizeof stamp, "%Y-%m-%dT%H:%M:%SZ", &moment);
    (void)fprintf(stderr, "{\"event\": \"%s\", \"time\": \"%s\"", name, stamp);
}

static void end_event(void)
{
    (void)fputs("}\n", stderr);
}

void json_log_problem(const mw_problem *problem)
{
    static const char *const texts[] = {"severity", "code", "file", "id", "field", "message"};
    uint64_t record = mw_problem_number(problem, "record"),
             line = mw_problem_number(problem, "line");
    begin_event("problem");
    for (size_t i = 0; i < sizeof texts / sizeof texts[0]; i++)
        add_text(texts[i], mw_problem_text(problem, texts[i]));
    add_number("record", record, record);
    add_number("offset", mw_problem_number(problem, "offset"), record);
    add_number("line", line, line);
    end_event();
}

void json_log_progress(uint64_t records, uint64_t done, uint64_t size)
{
    begin_event("progress");
    add_number("records", records, true);
    add_number("done", done, true);
    add_number("size", size, size);
    end_event();
}

void json_log_retry(const char *cause, uint64_t tries, uint64_t seconds)
{
    begin_event("retry");
    add_text("cause", cause);
    add_number("tries", tries, true);
    add_number("wait", seconds, true);
    end_event();
}

void json_log_end(int status, const char *cause, mw_job *job)
{
    static const char *const counts[] = {"read", "converted", "rejected", "skipped"};
    begin_event("end");
    add_number("status", (uint64_t)status, true);
    if (cause)
        add_text("cause", cause);
    else
        add_number("cause", 0, false);
    (void)fprintf(stderr, ", \"retryable\": %s",
                  cause && job && mw_job_number(job, "retryable") ? "true" : "false");
    for (size_t i = 0; job && i < sizeof counts / sizeof counts[0]; i++)
        (void)fprintf(stderr, "%s\"%s\": %" PRIu64, i ? ", " : ", \"records\": {", counts[i],
                      mw_job_number(job, counts[i]));
    if (job)
        (void)fputc('}', stderr);
    if (job && mw_job_number(job, "hits"))
        add_number("hits", mw_job_number(job, "hits"), true);
    end_event();
}
