/* Collects the problems of one record, each once. */
#include "core/problem.h"

#include <stdlib.h>

#include "core/buffer.h"

static const mw_problem_kind kinds[] = {
#define MW_PROBLEM(name, code, cause, remedy) {code, cause, remedy, false},
#define MW_RUN_PROBLEM(name, code, cause, remedy) {code, cause, remedy, true},
#include "core/problem_codes.h"
#undef MW_PROBLEM
#undef MW_RUN_PROBLEM
};

const mw_problem_kind *mw_problem_kind_of(mw_problem_code code)
{
    return &kinds[code];
}

bool mw_problem_named(mw_text name, mw_problem_code *code)
{
    for (size_t i = 0; i < MW_COUNT(kinds); i++)
        if (mw_text_is(name, kinds[i].code)) {
            *code = (mw_problem_code)i;
            return true;
        }
    return false;
}

mw_place_name mw_place_show(mw_place place)
{
    mw_place_name name = {{place.tag[0], place.tag[1], place.tag[2]}};
    if (place.subfield) {
        name.text[3] = '$';
        name.text[4] = place.subfield;
    }
    if (place.element) {
        name.text[5] = '\\';
        name.text[6] = place.element;
    }
    return name;
}

mw_text mw_excerpt(mw_text value)
{
    return mw_text_characters(value, 80);
}

/* False if it is listed already, or cannot be. */
static bool list(mw_problems *problems, mw_record_problem problem)
{
    if (problems->messages.failed ||
        !MW_RESERVE(problems->items, problems->capacity, problems->count + 1)) {
        problems->failed = true;
        return false;
    }
    uint64_t numbers = (uint64_t)(problem.code * 2 + problem.rejects) << 32 | problem.place.field;
    mw_place_name place = mw_place_show(problem.place);
    uint64_t digest =
        mw_text_hash(MW_HASH_START * (numbers + 1), (mw_text){place.text, sizeof place.text});
    digest = mw_text_hash(digest, problem.message);
    mw_hash_entry *entry = mw_hash_add(&problems->index, mw_number_key(digest >> 1));
    problems->failed |= !entry;
    if (!entry || entry->number)
        return false;
    problems->items[problems->count++] = problem;
    entry->number = problems->count;
    return true;
}

/* Says so the first time. One error is let through, to say why the record is rejected. */
static bool is_past_limit(mw_problems *problems, bool rejects)
{
    if (problems->count == MW_PROBLEM_LIMIT)
        list(problems, (mw_record_problem){.code = MW_PROBLEM_PAST_LIMIT,
                                           .message = mw_arena_format(
                                               &problems->messages,
                                               "the record's problems after the first %d are "
                                               "neither listed nor counted",
                                               MW_PROBLEM_LIMIT)});
    return problems->count > (size_t)MW_PROBLEM_LIMIT + rejects;
}

/* The problem's message is all that has been allocated since the checkpoint. */
static void add(mw_problems *problems, mw_record_problem problem, mw_arena_checkpoint checkpoint)
{
    enum {
        LONGEST_MESSAGE = 2000 /* characters; a table's own message may quote a whole value */
    };
    mw_arena *messages = &problems->messages;
    if (problem.message.size > LONGEST_MESSAGE) {
        char start[4 * LONGEST_MESSAGE];
        mw_text kept =
            mw_text_head(mw_text_characters(problem.message, LONGEST_MESSAGE), sizeof start);
        memcpy(start, kept.data, kept.size);
        mw_arena_rewind(messages, checkpoint);
        problem.message = mw_arena_copy(messages, (mw_text){start, kept.size});
    }
    if (!list(problems, problem))
        mw_arena_rewind(messages, checkpoint);
}

MW_PRINTF(3, 0)
static void add_formatted(mw_problems *problems, mw_record_problem problem, const char *format,
                          va_list arguments)
{
    if (is_past_limit(problems, problem.rejects))
        return;
    mw_arena_checkpoint checkpoint = mw_arena_here(&problems->messages);
    problem.message = mw_arena_vformat(&problems->messages, format, arguments);
    add(problems, problem, checkpoint);
}

void mw_warn_plainly(mw_problems *problems, mw_problem_code code, mw_place place, mw_text message)
{
    if (is_past_limit(problems, false))
        return;
    mw_arena_checkpoint checkpoint = mw_arena_here(&problems->messages);
    message = mw_arena_copy(&problems->messages, message);
    add(problems, (mw_record_problem){.code = code, .place = place, .message = message},
        checkpoint);
}

void mw_warn(mw_problems *problems, mw_problem_code code, mw_place place, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add_formatted(problems, (mw_record_problem){.code = code, .place = place}, format, arguments);
    va_end(arguments);
}

mw_status mw_reject(mw_problems *problems, mw_problem_code code, mw_place place, const char *format,
                    ...)
{
    va_list arguments;
    va_start(arguments, format);
    add_formatted(problems, (mw_record_problem){.code = code, .rejects = true, .place = place},
                  format, arguments);
    va_end(arguments);
    return MW_REJECTED;
}

void mw_problems_clear(mw_problems *problems)
{
    problems->count = 0;
    mw_hash_free(&problems->index);
    mw_arena_reset(&problems->messages);
    problems->failed = false;
}

void mw_problems_free(mw_problems *problems)
{
    free(problems->items);
    mw_hash_free(&problems->index);
    mw_arena_free(&problems->messages);
    *problems = (mw_problems){0};
}
