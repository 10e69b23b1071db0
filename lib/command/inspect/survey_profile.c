/* Drafts a site's profile from a survey. Until it is edited, it says what the tables say anyway. */
#include <inttypes.h>
#include <stdio.h>
#include <utf8proc.h>

#include "command/inspect/survey_job.h"
#include "core/printable.h"

enum {
    WIDEST_COLUMN = 32, /* characters of a code that the arrows still line up after */
    CODES_MENTIONED = 40
};

#define SEAL_START "// While this file is unedited, another survey may replace it: "
#define SEAL SEAL_START "%016" PRIx64 "\n"
#define SEAL_SIZE (sizeof SEAL_START + 16)

static bool is_invisible(utf8proc_int32_t point)
{
    utf8proc_category_t kind = utf8proc_category(point);
    return point != ' ' && point <= 0xFFFD && kind >= UTF8PROC_CATEGORY_ZS;
}

/* A string of the table language. Gives its width. */
static int add_string(mw_buffer *out, mw_text text)
{
    size_t start = out->size;
    mw_buffer_add_byte(out, '"');
    while (text.size) {
        utf8proc_int32_t point = 0xFFFD;
        utf8proc_ssize_t size = utf8proc_iterate((const utf8proc_uint8_t *)text.data,
                                                 (utf8proc_ssize_t)text.size, &point);
        mw_text character = mw_text_head(text, size > 0 ? (size_t)size : 1);
        if (size < 0 || is_invisible(point)) {
            mw_buffer_format(out, "\\u%04X", size < 0 ? 0xFFFDU : (unsigned)point);
        } else {
            mw_buffer_add_string(out, point < 0x80 && strchr("\"\\{}", point) ? "\\" : "");
            mw_buffer_add(out, character);
        }
        text = mw_text_after(text, character.size);
    }
    mw_buffer_add_byte(out, '"');
    return (int)mw_text_length(mw_text_after(mw_buffer_text(out), start));
}

static void add_heading(const mw_tally *tally, mw_buffer *out)
{
    mw_buffer_format(out, "\n// %.*s%s", MW_SHOW(tally->subject.words),
                     tally->places.row_count ? ", from " : "");
    mw_tally_add_places(tally, out);
    mw_buffer_add_byte(out, '\n');
}

static void add_code_list(const mw_tally *tally, mw_buffer *out)
{
    const mw_value_counts *values = &tally->values;
    int column = 0;
    for (size_t i = 0; i < values->count; i++) {
        int width = (int)mw_text_length(values->items[i].text) + 2;
        column = width > column && width <= WIDEST_COLUMN ? width : column;
    }
    add_heading(tally, out);
    mw_buffer_format(out, "amend codes %.*s {\n", MW_SHOW(tally->subject.code_list));
    for (size_t i = 0; i < values->count; i++) {
        mw_text outcome = mw_subject_outcome(tally->rule, values->items[i].text);
        mw_buffer_add_string(out, "    ");
        int width = add_string(out, values->items[i].text);
        mw_buffer_format(out, "%*s -> ", width < column ? column - width : 0, "");
        if (outcome.size)
            add_string(out, outcome);
        else
            mw_buffer_add_string(out, "same");
        mw_buffer_format(out, "   // %s\n", mw_figure_of(values->items[i].count).text);
    }
    if (values->unlisted)
        mw_buffer_format(out, "    // Codes too many or too long to list occur %s more time%s.\n",
                         mw_figure_of(values->unlisted).text, mw_plural(values->unlisted));
    mw_buffer_add_string(out, "    // else -> warn same\n}\n");
}

static void add_mention(const mw_tally *tally, mw_buffer *out)
{
    const mw_value_counts *values = &tally->values;
    add_heading(tally, out);
    for (size_t i = 0; i < values->count && i < CODES_MENTIONED; i++) {
        mw_buffer_add_string(out, "//     ");
        add_string(out, values->items[i].text);
        mw_buffer_format(out, "  %s\n", mw_figure_of(values->items[i].count).text);
    }
    if (values->count > CODES_MENTIONED || values->unlisted)
        mw_buffer_add_string(out, "//     and others\n");
}

static void add_tallies(const mw_survey *survey, bool with_lists, const char *heading,
                        mw_buffer *out)
{
    for (size_t i = 0; i < survey->part_count; i++)
        for (size_t k = 0; k < survey->parts[i].tally_count; k++) {
            const mw_tally *tally = &survey->parts[i].tallies[k];
            if ((tally->subject.code_list.size > 0) != with_lists)
                continue;
            mw_buffer_add_string(out, heading);
            heading = "";
            (with_lists ? add_code_list : add_mention)(tally, out);
        }
}

static void add_parameters(const mw_target *table, mw_buffer *out)
{
    mw_parameter_note note;
    for (size_t i = 0; mw_inspection_parameter(table, i, &note); i++) {
        if (i == 0)
            mw_buffer_add_string(out, "\n// ---- Parameters ----\n"
                                      "// To set one, delete the // before its \"set\".\n");
        mw_buffer_format(out, "\n// %.*s: %.*s\n// set %.*s = ", MW_SHOW(note.name),
                         MW_SHOW(note.about), MW_SHOW(note.name));
        add_string(out, note.value);
        mw_buffer_add_byte(out, '\n');
    }
}

void mw_write_profile_draft(const mw_survey *survey, mw_buffer *out)
{
    uint64_t records = survey->results->converted;
    mw_buffer_format(out,
                     "// A site's profile, drafted from a survey of %s record%s. As it stands, it "
                     "changes nothing.\n"
                     "// Try it with \"marcwalk tables check FILE\", and use it with "
                     "\"--profile FILE\".\nmap 1\n",
                     mw_figure_of(records).text, mw_plural(records));
    if (survey->part_count)
        add_parameters(survey->parts[0].table, out);
    add_tallies(survey, true,
                "\n// ---- Codes to fill in ----\n"
                "// After each arrow, write the new code in double quotes; \"same\" keeps the old "
                "one.\n// The figure says how often the code occurs. To be warned of codes that "
                "are not\n// listed, delete the // before \"else\".\n",
                out);
    add_tallies(survey, false, "\n// ---- What else was found, for rules of your own ----\n", out);
    mw_buffer_add_byte(out, '\n');
    mw_buffer_format(out, SEAL, mw_text_hash(MW_HASH_START, mw_buffer_text(out)));
}

static bool is_sealed(mw_text text)
{
    char seal[SEAL_SIZE + 1];
    mw_text body = mw_text_head(text, text.size > SEAL_SIZE ? text.size - SEAL_SIZE : 0);
    (void)snprintf(seal, sizeof seal, SEAL, mw_text_hash(MW_HASH_START, body));
    return mw_text_is(mw_text_after(text, body.size), seal);
}

mw_status mw_profile_draft_may_replace(const char *path, mw_error *error)
{
    enum {
        STEP = 64 * 1024,
        LARGEST_DRAFT = 64 * 1024 * 1024
    };
    FILE *stream = fopen(path, "rb");
    if (!stream)
        return mw_fail_system(error, "read", path);
    mw_buffer bytes = {0};
    for (char *room; !feof(stream) && !ferror(stream) && bytes.size < LARGEST_DRAFT &&
                     (room = mw_buffer_room(&bytes, STEP));)
        bytes.size += fread(room, 1, STEP, stream);
    mw_status status = ferror(stream) ? mw_fail_system(error, "read", path)
                       : bytes.failed ? mw_fail_memory(error)
                                      : MW_OK;
    (void)fclose(stream);
    if (status == MW_OK && bytes.data && bytes.size && !is_sealed(mw_buffer_text(&bytes)))
        status = mw_fail(error, MW_BAD_OPTION,
                         "%s exists and is no unedited draft, so --write-profile will not replace "
                         "it; name another file, or delete this one",
                         path);
    mw_buffer_free(&bytes);
    return status;
}
