/* The built-in functions that take a regular expression, on PCRE2. */
#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>
#include <time.h>

#include "core/accents.h"
#include "map/builtin/function.h"

/*
 * PCRE2's own limit starts again at each place in the text, so the work is counted here, for the
 * whole record. The count gives every run the same verdict. The clock only catches what it cannot
 * see, such as a long comparison that fails without moving.
 */
enum {
    WORK_LIMIT = 8 * 1000 * 1000, /* items of a pattern that are tried */
    BYTES_FOR_ONE_ITEM = 8,       /* passing over so many costs as much */
    CLOCK_EVERY = 256,            /* items */
    TIME_LIMIT = 700 * 1000,      /* microseconds of the thread's own time, for one value */
    HEAP_LIMIT = 32 * 1024        /* KiB */
};

static void *allocate(size_t size, void *arena)
{
    return mw_arena_alloc(arena, size);
}

static void leave_to_arena(void *memory, void *arena)
{
    (void)memory, (void)arena;
}

/* Compiling */

/* The place of a byte of the argument's text, if it is written out as it is. */
static mw_location place_in(const mw_expr *argument, mw_text text, size_t offset)
{
    mw_location at = argument->at;
    if (at.end - at.start == text.size + 2 &&
        mw_text_starts(mw_text_after(mw_location_text(at), 1), text))
        at.start += (uint32_t)(1 + offset);
    return at;
}

static const char *advice_for(int error)
{
    switch (error) {
    case PCRE2_ERROR_QUANTIFIER_INVALID:
        return "write .* for any text, and \\* \\+ \\? for those signs themselves";
    case PCRE2_ERROR_MISSING_SQUARE_BRACKET:
        return "close it, or write \\[ for the bracket itself";
    case PCRE2_ERROR_MISSING_CLOSING_PARENTHESIS:
    case PCRE2_ERROR_UNMATCHED_CLOSING_PARENTHESIS:
        return "pair it, or write \\( and \\) for parentheses themselves";
    default:
        return "a backslash makes any sign stand for itself";
    }
}

static const pcre2_code *compile_pattern(mw_build *build, const mw_expr *argument, mw_text written)
{
    mw_text text = mw_composed(written, build->arena);
    pcre2_general_context *memory =
        pcre2_general_context_create(allocate, leave_to_arena, build->arena);
    pcre2_compile_context *context = memory ? pcre2_compile_context_create(memory) : NULL;
    int error = 0;
    PCRE2_SIZE offset = 0;
    const pcre2_code *code =
        context
            ? pcre2_compile((PCRE2_SPTR)text.data, text.size,
                            PCRE2_UTF | PCRE2_UCP | PCRE2_NEVER_BACKSLASH_C | PCRE2_AUTO_CALLOUT,
                            &error, &offset, context)
            : NULL;
    if (build->arena->failed)
        mw_build_stop(build, mw_fail_memory(build->error));
    if (code) {
        size_t size = 0;
        (void)pcre2_pattern_info(code, PCRE2_INFO_SIZE, &size);
        build->bytes_allocated += size;
        return code;
    }
    PCRE2_UCHAR message[160] = {0};
    (void)pcre2_get_error_message(error, message, sizeof message);
    mw_build_fail(build, place_in(argument, text, offset), "in this pattern, %s; %s",
                  (const char *)message, advice_for(error));
}

/* Puts in the place of the first argument one whose values have their compiled patterns. */
static void prepare_patterns(mw_build *build, mw_expr *call)
{
    const mw_expr *written = call->items->expr;
    if (written->kind != MW_EXPR_CONSTANT)
        mw_build_fail(build, written->at,
                      "a pattern cannot depend on the record; if it has braces, put it in "
                      "backquotes: `[0-9]{100}`");
    mw_value *patterns = mw_build_array(build, written->constant.count + 1, sizeof *patterns);
    for (size_t i = 0; i < written->constant.count; i++) {
        patterns[i].text = written->constant.items[i].text;
        patterns[i].detail = compile_pattern(build, written, patterns[i].text);
    }
    mw_expr *prepared = mw_expr_new(build, MW_EXPR_CONSTANT, written->at);
    prepared->constant = (mw_list){patterns, written->constant.count};
    mw_operand *first = MW_BUILD_NEW(build, mw_operand);
    *first = (mw_operand){prepared, call->items->next};
    call->items = first;
}

/* The size of what follows a `$`: another, or a group that the pattern has. Else 0. */
static size_t reference_size(mw_build *build, const pcre2_code *code, mw_text rest)
{
    if (mw_text_starts(rest, MW_TEXT("$")))
        return 1;
    size_t start = mw_text_starts(rest, MW_TEXT("{")), end = start;
    bool is_number = start < rest.size && mw_is_digit(rest.data[start]);
    while (end < rest.size &&
           (mw_is_digit(rest.data[end]) ||
            (!is_number && (mw_is_letter(rest.data[end]) || rest.data[end] == '_'))))
        end++;
    if (start && !mw_text_starts(mw_text_after(rest, end), MW_TEXT("}")))
        return 0;
    mw_text name =
        mw_build_format(build, "%.*s", MW_SHOW(mw_text_after(mw_text_head(rest, end), start)));
    uint32_t groups = 0;
    uint64_t number;
    (void)pcre2_pattern_info(code, PCRE2_INFO_CAPTURECOUNT, &groups);
    bool exists = is_number ? mw_text_number(name, &number) && number <= groups
                            : pcre2_substring_number_from_name(code, (PCRE2_SPTR)name.data) !=
                                  PCRE2_ERROR_NOSUBSTRING;
    return exists ? end + start : 0;
}

static void check_references(mw_build *build, const pcre2_code *code, const mw_expr *replacement)
{
    mw_text text = mw_first_text(replacement->constant);
    for (size_t i = 0, size; i < text.size; i++) {
        mw_text rest = mw_text_after(text, i + 1);
        if (text.data[i] == '\\' && rest.size && mw_is_digit(rest.data[0]))
            mw_build_fail(build, place_in(replacement, text, i),
                          "write $%c for what the group matched", rest.data[0]);
        if (text.data[i] != '$')
            continue;
        if (!(size = reference_size(build, code, rest)))
            mw_build_fail(build, place_in(replacement, text, i),
                          "the pattern has no such group; put a part of it in parentheses, or "
                          "write $$ for a dollar sign");
        i += size;
    }
}

/* Only the table's own text can name groups. A third argument says that this is such a text. */
static void prepare_substitution(mw_build *build, mw_expr *call)
{
    prepare_patterns(build, call);
    mw_list patterns = call->items->expr->constant;
    const mw_expr *replacement = call->items->next->expr;
    for (const mw_operand *piece = replacement->kind == MW_EXPR_TEMPLATE ? replacement->items
                                                                         : NULL;
         piece; piece = piece->next) {
        mw_text text = mw_first_text(piece->expr->constant);
        for (size_t i = 0; i + 1 < text.size; i++)
            if (text.data[i] == '$' && mw_is_digit(text.data[i + 1]))
                mw_build_fail(build, replacement->at,
                              "a replacement has either groups or placeholders; substitute twice");
    }
    if (replacement->kind != MW_EXPR_CONSTANT)
        return;
    for (size_t i = 0; i < patterns.count; i++)
        check_references(build, patterns.items[i].detail, replacement);
    mw_operand *operands = mw_build_array(build, 3, sizeof *operands);
    operands[0] = (mw_operand){call->items->expr, &operands[1]};
    operands[1] = (mw_operand){replacement, &operands[2]};
    operands[2].expr = mw_expr_constant(build, MW_TEXT("yes"), replacement->at);
    call->items = operands;
}

/* Matching */

typedef struct attempt {
    mw_exec *exec;
    mw_arena_checkpoint start;
    pcre2_match_context *context;
    pcre2_match_data *data;
    size_t position;
    size_t items;
    int64_t deadline; /* 0 until the clock is first read */
} attempt;

static bool is_late(attempt *a)
{
    struct timespec now;
    if (clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now) != 0)
        return false;
    int64_t microseconds = (int64_t)now.tv_sec * 1000000 + now.tv_nsec / 1000;
    if (!a->deadline)
        a->deadline = microseconds + TIME_LIMIT;
    return microseconds > a->deadline;
}

static int count_work(pcre2_callout_block *block, void *context)
{
    attempt *a = context;
    size_t now = block->current_position;
    bool has_advanced = now > a->position && !(block->callout_flags & PCRE2_CALLOUT_STARTMATCH);
    a->exec->pattern_work += 1 + (has_advanced ? (now - a->position) / BYTES_FOR_ONE_ITEM : 0);
    a->position = now;
    bool is_over =
        a->exec->pattern_work > WORK_LIMIT || (++a->items % CLOCK_EVERY == 0 && is_late(a));
    return is_over ? PCRE2_ERROR_CALLOUT : 0;
}

/* All that PCRE2 allocates is scratch, which `finish` gives back. */
static bool start(attempt *a, mw_exec *exec, const pcre2_code *code)
{
    *a = (attempt){exec, .start = mw_arena_here(&exec->scratch)};
    pcre2_general_context *memory =
        pcre2_general_context_create(allocate, leave_to_arena, &exec->scratch);
    if (exec->is_stopped || !memory || !(a->context = pcre2_match_context_create(memory)) ||
        !(a->data = pcre2_match_data_create_from_pattern(code, memory)))
        return false;
    pcre2_set_callout(a->context, count_work, a);
    pcre2_set_heap_limit(a->context, HEAP_LIMIT);
    return true;
}

/* Gives whether it matched. Only NOMATCH says that it did not; any other error costs the record. */
static bool finish(attempt *a, int result, const mw_value *pattern, const mw_value *value)
{
    mw_exec *exec = a->exec;
    mw_arena_rewind(&exec->scratch, a->start);
    if (result >= 0 || result == PCRE2_ERROR_NOMATCH)
        return result >= 0;
    bool is_bad_text = result <= PCRE2_ERROR_UTF8_ERR1 && result >= PCRE2_ERROR_UTF8_ERR21;
    mw_reject(exec->problems, is_bad_text ? MW_PROBLEM_BAD_VALUE : MW_PROBLEM_PAST_LIMIT,
              mw_source_place(exec, value->origin), "the pattern `%.*s` %s \"%.*s\"%s",
              MW_SHOW(mw_excerpt(pattern->text)), is_bad_text ? "cannot read" : "takes too long on",
              MW_SHOW(mw_excerpt(value->text)),
              is_bad_text ? "" : "; look for a repeat inside a repeat, as in (a+)+");
    exec->is_rejected = exec->is_stopped = true;
    return false;
}

static bool matches(mw_exec *exec, mw_value *value, const mw_list *arguments)
{
    mw_text text = mw_composed(value->text, &exec->scratch);
    attempt a;
    for (size_t i = 0; i < arguments[0].count && text.size; i++) {
        const mw_value *pattern = &arguments[0].items[i];
        if (start(&a, exec, pattern->detail) &&
            finish(&a,
                   pcre2_match(pattern->detail, (PCRE2_SPTR)text.data, text.size, 0, 0, a.data,
                               a.context),
                   pattern, value))
            return true;
    }
    return false;
}

/* Gives PCRE2's result. If that is a number of matches, `*text` is the new text. */
static int replace_matches(attempt *a, const pcre2_code *code, mw_text *text, mw_text replacement,
                           bool has_groups)
{
    uint32_t options = PCRE2_SUBSTITUTE_GLOBAL | PCRE2_SUBSTITUTE_UNSET_EMPTY |
                       PCRE2_SUBSTITUTE_OVERFLOW_LENGTH |
                       (has_groups ? 0 : PCRE2_SUBSTITUTE_LITERAL);
    PCRE2_SIZE size = 2 * text->size + replacement.size + 1;
    int result = PCRE2_ERROR_NOMEMORY;
    for (int tries = 0; tries < 2 && result == PCRE2_ERROR_NOMEMORY && size != PCRE2_UNSET;
         tries++) {
        PCRE2_UCHAR *made = mw_arena_alloc(&a->exec->scratch, size);
        if (!made)
            return PCRE2_ERROR_NOMATCH; /* the record fails for its memory */
        result = pcre2_substitute(code, (PCRE2_SPTR)text->data, text->size, 0, options, a->data,
                                  a->context, (PCRE2_SPTR)replacement.data, replacement.size, made,
                                  &size);
        if (result > 0)
            *text = mw_arena_copy(&a->exec->text, (mw_text){(const char *)made, size});
    }
    return result ? result : PCRE2_ERROR_NOMATCH;
}

/* A pattern sees composed accents. A text that had them decomposed gets them back so. */
static bool substitute(mw_exec *exec, mw_value *value, const mw_list *arguments)
{
    mw_text composed = mw_composed(value->text, &exec->scratch), text = composed;
    bool has_matched = false;
    attempt a;
    for (size_t i = 0; i < arguments[0].count && text.size; i++) {
        const mw_value *pattern = &arguments[0].items[i];
        has_matched |= start(&a, exec, pattern->detail) &&
                       finish(&a,
                              replace_matches(&a, pattern->detail, &text,
                                              mw_first_text(arguments[1]), arguments[2].count > 0),
                              pattern, value);
    }
    if (has_matched && !mw_text_equal(text, composed)) {
        bool was_decomposed =
            !mw_text_equal(composed, value->text) &&
            mw_text_equal(mw_decomposed(value->text, &exec->scratch), value->text);
        value->text = was_decomposed ? mw_decomposed(text, &exec->text) : text;
    }
    return true;
}

const mw_function mw_pattern_functions[] = {
    {{"matches", 1, 1, .prepare = prepare_patterns, .words = "if it is matched by %"},
     .of_value = matches},
    {{"substitute", 2, 2, .prepare = prepare_substitution, .words = "with % replaced by %"},
     .of_value = substitute},
    {{NULL}, NULL, NULL},
};
