/* What all the parts of the HTML report are made with. */
#include "report/html.h"

#include <inttypes.h>
#include <stdio.h>

static const char *entity_of(char c)
{
    switch (c) {
    case '&':
        return "&amp;";
    case '<':
        return "&lt;";
    case '>':
        return "&gt;";
    case '"':
        return "&quot;";
    default:
        return NULL;
    }
}

mw_escaped mw_html_text(mw_text text)
{
    mw_escaped escaped;
    char printable[2 * sizeof escaped.text], *end = escaped.text;
    const char *limit = escaped.text + sizeof escaped.text - sizeof "&quot;…", *at = printable;
    mw_printable_lines(printable, sizeof printable, text);
    for (; *at && (end < limit || mw_is_continuation(*at)); at++) {
        const char *entity = entity_of(*at);
        if (entity)
            end = stpcpy(end, entity);
        else
            *end++ = *at;
    }
    (void)stpcpy(end, *at ? "…" : "");
    return escaped;
}

mw_escaped mw_html_count(uint64_t count, const char *noun)
{
    mw_escaped phrase;
    (void)snprintf(phrase.text, sizeof phrase.text, "%s %s%s", mw_figure_of(count).text, noun,
                   count == 1 ? "" : "s");
    return phrase;
}

bool mw_html_list_ends(size_t index, size_t count, mw_buffer *out)
{
    if (index == MW_HTML_LIST_LIMIT && index < count)
        mw_buffer_format(out, "<li>and %s more</li>\n", mw_figure_of(count - index).text);
    return index >= count || index >= MW_HTML_LIST_LIMIT;
}

enum {
    ELSEWHERE = 2,
    UNMAPPED = 4,
    SHARE_COUNT
};

static const char *const share_names[SHARE_COUNT] = {"mapped", "kept", "elsewhere", "dropped",
                                                     "unmapped"};

void mw_html_fates(const mw_ledger_row *row, bool sets_apart, mw_buffer *out)
{
    const uint64_t shares[SHARE_COUNT] = {
        row->counts[MW_FATE_MAPPED], row->counts[MW_FATE_KEPT], row->elsewhere,
        row->counts[MW_FATE_DROPPED] - row->elsewhere, row->counts[MW_FATE_UNMAPPED]};
    mw_buffer_add_string(out, "<span class=\"bar\">");
    for (size_t i = 0; i < SHARE_COUNT; i++)
        if (shares[i])
            mw_buffer_format(out, "<i class=\"%s\" style=\"flex:%" PRIu64 "\"></i>", share_names[i],
                             shares[i]);
    mw_buffer_format(out, "</span><span>%s</span>", mw_figure_of(mw_ledger_row_read(row)).text);
    for (size_t i = 0; i < SHARE_COUNT; i++)
        if (i != ELSEWHERE || sets_apart)
            mw_buffer_format(out, "<span%s>%s</span>",
                             !shares[i]      ? " class=\"nil\""
                             : i == UNMAPPED ? " class=\"lost\""
                                             : "",
                             mw_figure_of(shares[i]).text);
}

void mw_html_begin_ledger(const char *attributes, const char *subject, bool sets_apart,
                          mw_buffer *out)
{
    mw_buffer_format(out,
                     "<div %sclass=\"ledger%s\"><div class=\"row head\"><b>%s</b>"
                     "<span class=\"bar\"></span><span>values</span>",
                     attributes, sets_apart ? " apart" : "", subject);
    for (size_t i = 0; i < SHARE_COUNT; i++)
        if (i != ELSEWHERE || sets_apart)
            mw_buffer_format(out, "<span>%s</span>", share_names[i]);
    mw_buffer_add_string(out, "</div>\n");
}
