/* Recognises UTF-16 and UTF-32, and turns them into UTF-8 before any carrier sees them. */
#include "carrier/input/unpack.h"

#include <errno.h>
#include <stdlib.h>

#include "text/charset.h"

enum {
    SAMPLE_SIZE = 512,
    LONGEST_CHARACTER = 4
};

typedef struct wide_form {
    const char *name;
    unsigned unit;
    const char *mark;
} wide_form;

/* UTF-32LE's mark starts with UTF-16LE's, so it comes first. */
static const wide_form forms[] = {
    {"utf-32le", 4, "\xFF\xFE\0\0"},
    {"utf-32be", 4, "\0\0\xFE\xFF"},
    {"utf-16le", 2, "\xFF\xFE"},
    {"utf-16be", 2, "\xFE\xFF"},
};

/* Every carrier is largely ASCII, which in these forms is one byte among zeros. */
static bool is_largely_ascii(mw_text head, const wide_form *form)
{
    size_t low = form->mark[0] == '\xFF' ? 0 : form->unit - 1, ascii = 0, units = 0;
    for (size_t at = 0; at + form->unit <= head.size; at += form->unit) {
        size_t zeros = 0;
        for (size_t i = 0; i < form->unit; i++)
            zeros += head.data[at + i] == '\0';
        ascii += zeros + 1 == form->unit && head.data[at + low] != '\0';
        units += zeros < form->unit;
    }
    return ascii >= 4 && 4 * ascii >= units;
}

static const wide_form *form_of(mw_text head)
{
    for (size_t i = 0; i < MW_COUNT(forms); i++)
        if (mw_text_starts(head, (mw_text){forms[i].mark, forms[i].unit}))
            return &forms[i];
    for (size_t i = 0; i < MW_COUNT(forms); i++)
        if (is_largely_ascii(head, &forms[i]))
            return &forms[i];
    return NULL;
}

typedef struct narrower {
    mw_input_filter filter;
    iconv_t converter;
    const char *name;
} narrower;

static mw_status read_narrowed(void *context, char *into, size_t size, size_t *got, mw_error *error)
{
    narrower *state = context;
    mw_input *below = state->filter.below;
    mw_text wide;
    mw_status status = mw_input_peek(below, LONGEST_CHARACTER, &wide, error);
    if (status != MW_OK || !wide.size)
        return status;
    char *from = (char *)wide.data, *next = into;
    size_t left = wide.size;
    int fault = iconv(state->converter, &from, &left, &next, &size) == SIZE_MAX ? errno : 0;
    if (next == into && fault == EILSEQ) {
        /* No UTF-8 has this byte, so the record that it falls in gets the warning. */
        *next++ = '\xFF';
        left -= state->filter.unit;
    } else if (next == into && wide.size == 1 && *from == '\x1a') {
        left = 0; /* the Ctrl-Z of a program that took the file for bytes */
    } else if (next == into) {
        return mw_fail(error, MW_BAD_INPUT, "%s is cut short: it ends within a character of %s",
                       mw_input_name(below), state->name);
    }
    mw_input_consume(below, wide.size - left);
    *got = (size_t)(next - into);
    return MW_OK;
}

static void free_narrower(mw_input_filter *filter)
{
    (void)iconv_close(((narrower *)filter)->converter);
    free(filter);
}

static mw_status add_narrower(mw_input *input, const wide_form *form, mw_error *error)
{
    narrower *state = malloc(sizeof *state);
    if (!state || !mw_iconv_open(&state->converter, "UTF-8", form->name)) {
        free(state);
        return mw_fail_memory(error);
    }
    state->filter =
        (mw_input_filter){.read = read_narrowed, .free = free_narrower, .unit = form->unit};
    state->name = form->name;
    return mw_input_add_filter(input, &state->filter, error);
}

mw_status mw_input_narrow(mw_input *input, const char **wide, bool *has_mark, mw_error *error)
{
    const mw_text mark = MW_TEXT("\xEF\xBB\xBF");
    mw_text head;
    mw_status status = mw_input_peek(input, SAMPLE_SIZE, &head, error);
    const wide_form *form = status == MW_OK ? form_of(mw_text_head(head, SAMPLE_SIZE)) : NULL;
    *wide = form ? form->name : NULL;
    if (form && (status = add_narrower(input, form, error)) == MW_OK)
        status = mw_input_peek(input, mark.size, &head, error);
    *has_mark = status == MW_OK && mw_text_starts(head, mark);
    if (*has_mark)
        mw_input_consume(input, mark.size);
    return status;
}
