/* A comparison as one page of HTML, which stays under 2 MB. */
#include "command/diff/differences.h"
#include "report/html.h"

enum {
    FIELD_LIMIT = 500,          /* rows in the table */
    EXAMPLES_END = 1200 * 1000, /* the size of the page after which no example is begun */
    CONTENT_LIMIT = 8,          /* fields of one side in an example */
    CONTEXT_SIZE = 160          /* bytes shown before what changed */
};

static void add_verdict(const mw_differences *all, mw_buffer *out)
{
    uint64_t differing = mw_differences_total(all), total = differing + all->counts[MW_SAME];
    mw_buffer_format(out, "<section id=\"verdict\" class=\"%s\"><h2>",
                     differing || !total ? "warning" : "sound");
    if (differing)
        mw_buffer_format(out, "%s of %s differ%s", mw_figure_of(differing).text,
                         mw_html_count(total, "record").text, differing == 1 ? "s" : "");
    else
        mw_buffer_format(out, "No difference in %s", mw_html_count(total, "record").text);
    mw_buffer_format(out, "</h2><p>From <b><bdi>%s</bdi></b> to <b><bdi>%s</bdi></b>.",
                     mw_html(all->sides[MW_SIDE_OLD]).text, mw_html(all->sides[MW_SIDE_NEW]).text);
}

static void add_ignored(const mw_strings *lists, mw_buffer *out)
{
    for (size_t i = 0; i < lists->count && i < MW_HTML_LIST_LIMIT; i++)
        mw_buffer_format(out, "%s<code>%s</code>",
                         i ? ", " : " Not compared: ", mw_html(lists->items[i]).text);
    mw_buffer_format(out, "%s</p></section>\n", lists->count ? "." : "");
}

static void add_totals(const mw_differences *all, mw_buffer *out)
{
    mw_buffer_add_string(out, "<dl id=\"totals\">\n");
    for (mw_difference kind = 0; kind < MW_DIFFERENCE_COUNT; kind++)
        mw_buffer_format(out, "<div><dt>%s</dt><dd>%s</dd></div>\n", mw_difference_name(kind),
                         mw_figure_of(all->counts[kind]).text);
    mw_buffer_add_string(out, "</dl>\n");
}

static void add_field_table(const mw_differences *all, mw_buffer *out)
{
    mw_buffer_add_string(
        out, "<section id=\"changes\"><h2>Changes by field</h2>\n<table><tr class=\"head\">"
             "<th>field</th><td></td><td>records</td><td>fields changed</td><td>added</td>"
             "<td>removed</td></tr>\n");
    for (size_t i = 0; i < all->field_count && i < FIELD_LIMIT; i++) {
        const mw_field_differences *field = &all->fields[i];
        mw_buffer_format(out,
                         "<tr><th><a href=\"#field-%zu\"><code>%s</code></a></th>"
                         "<td><i class=\"share\" style=\"width:%u%%\"></i></td><td>%s</td>",
                         i, mw_html_text(field->name).text,
                         (unsigned)(100 * field->records / all->counts[MW_CHANGED]),
                         mw_figure_of(field->records).text);
        for (mw_difference kind = MW_CHANGED; kind < MW_DIFFERENCE_COUNT; kind++)
            mw_buffer_format(out, "<td%s>%s</td>", field->counts[kind] ? "" : " class=\"nil\"",
                             mw_figure_of(field->counts[kind]).text);
        mw_buffer_add_string(out, "</tr>\n");
    }
    mw_buffer_add_string(out, "</table>\n");
    if (all->field_count > FIELD_LIMIT)
        mw_buffer_format(out, "<p class=\"hint\">And %s.</p>\n",
                         mw_html_count(all->field_count - FIELD_LIMIT, "more field").text);
    mw_buffer_add_string(out, "</section>\n");
}

static size_t start_of_character(mw_text text, size_t at)
{
    while (at && at < text.size && mw_is_continuation(text.data[at]))
        at--;
    return at;
}

/* Shows `text` with a mark on what lies between the start and the end that `other` shares. */
static void add_marked(mw_text text, mw_text other, mw_buffer *out)
{
    size_t shorter = text.size < other.size ? text.size : other.size, start = 0, tail = 0;
    while (start < shorter && text.data[start] == other.data[start])
        start++;
    while (tail < shorter - start &&
           text.data[text.size - 1 - tail] == other.data[other.size - 1 - tail])
        tail++;
    size_t end = text.size - tail;
    while (end < text.size && mw_is_continuation(text.data[end]))
        end++;
    start = start_of_character(text, start);
    size_t shown = start > CONTEXT_SIZE ? start_of_character(text, start - CONTEXT_SIZE) : 0;
    mw_buffer_format(out, "%s%s<mark>%s</mark>%s", shown ? "…" : "",
                     mw_html_text(mw_text_after(mw_text_head(text, start), shown)).text,
                     mw_html_text(mw_text_after(mw_text_head(text, end), start)).text,
                     mw_html_text(mw_text_after(text, end)).text);
}

static void add_side(const mw_field_change *change, mw_side side, mw_buffer *out)
{
    const char *element = side == MW_SIDE_OLD ? "del" : "ins";
    mw_side other = side == MW_SIDE_OLD ? MW_SIDE_NEW : MW_SIDE_OLD;
    size_t count = change->counts[side];
    for (size_t i = 0; i < count && i < CONTENT_LIMIT; i++) {
        mw_buffer_format(out, "<%s><bdi>", element);
        if (count == change->counts[other])
            add_marked(change->contents[side][i], change->contents[other][i], out);
        else
            mw_buffer_add_string(out, mw_html_text(change->contents[side][i]).text);
        mw_buffer_format(out, "</bdi></%s>", element);
    }
    if (count > CONTENT_LIMIT)
        mw_buffer_format(out, "<small>and %s more</small>",
                         mw_figure_of(count - CONTENT_LIMIT).text);
}

static void add_examples(const mw_field_differences *field, size_t number, mw_buffer *out)
{
    mw_buffer_format(out, "<h3 id=\"field-%zu\">%s <small>%s</small></h3>\n<table>\n", number,
                     mw_html_text(field->name).text, mw_html_count(field->records, "record").text);
    size_t shown = 0;
    for (; shown < field->example_count && out->size < EXAMPLES_END; shown++) {
        const mw_change_example *example = &field->examples[shown];
        mw_buffer_format(out, "<tr><th><bdi>%s</bdi></th><td>", mw_html_text(example->id).text);
        for (mw_side side = 0; side < MW_SIDE_COUNT; side++)
            add_side(&example->change, side, out);
        mw_buffer_add_string(out, "</td></tr>\n");
    }
    mw_buffer_add_string(out, "</table>\n");
    if (field->records > shown)
        mw_buffer_format(out, "<p class=\"hint\">And %s.</p>\n",
                         mw_html_count(field->records - shown, "more record").text);
}

static void add_ids(const mw_differences *all, mw_difference kind, const char *heading,
                    mw_buffer *out)
{
    uint64_t count = all->counts[kind];
    if (!count)
        return;
    mw_buffer_format(out, "<section id=\"%s\"><h2>%s</h2>\n<ul class=\"inline\">\n",
                     mw_difference_name(kind), heading);
    for (size_t i = 0; i < count && i < MW_LISTED_ID_LIMIT; i++)
        mw_buffer_format(out, "<li><bdi>%s</bdi></li>\n",
                         mw_html_text(all->first_ids[kind][i]).text);
    if (count > MW_LISTED_ID_LIMIT)
        mw_buffer_format(out, "<li class=\"faint\">and %s more</li>\n",
                         mw_figure_of(count - MW_LISTED_ID_LIMIT).text);
    mw_buffer_add_string(out, "</ul></section>\n");
}

void mw_write_diff_page(const mw_differences *all, const mw_results *results, mw_buffer *out)
{
    mw_html_begin("Comparison", results, out);
    add_verdict(all, out);
    add_ignored(&results->options->ignored, out);
    add_totals(all, out);
    if (all->field_count)
        add_field_table(all, out);
    add_ids(all, MW_ADDED, "Added records", out);
    add_ids(all, MW_REMOVED, "Removed records", out);
    if (all->field_count) {
        mw_buffer_add_string(out,
                             "<section id=\"examples\"><h2>The first changes in each field</h2>\n"
                             "<p class=\"hint\">The command's own output lists them all.</p>\n");
        for (size_t i = 0; i < all->field_count && i < FIELD_LIMIT; i++)
            add_examples(&all->fields[i], i, out);
        mw_buffer_add_string(out, "</section>\n");
    }
    mw_html_problems(results, out);
    mw_html_end(out);
}
