/* Reads the file of --ids. */
#include "command/convert/id_list.h"

#include <stdlib.h>

#include "carrier/input/unpack.h"
#include "core/buffer.h"
#include "text/scan.h"

enum {
    LINE_LIMIT = 9999, /* bytes: the longest field of ISO 2709 */
    LIST_LIMIT_MIB = 64
};

size_t mw_id_list_find(const mw_id_list *list, mw_text id)
{
    const mw_hash_entry *entry = mw_hash_find(&list->numbers, mw_text_key(id));
    return entry ? entry->number : 0;
}

static bool add_id(mw_id_list *list, mw_text id)
{
    if (!id.size || mw_id_list_find(list, id))
        return true;
    id = mw_arena_copy(&list->arena, id);
    mw_hash_entry *entry = id.size ? mw_hash_add(&list->numbers, mw_text_key(id)) : NULL;
    if (!entry || !MW_RESERVE(list->items, list->capacity, list->count + 1))
        return false;
    list->items[list->count++] = (mw_listed_id){id, false};
    entry->number = list->count;
    return true;
}

/* MW_END after the last. */
static mw_status read_line(mw_id_list *list, mw_input *input, size_t line, mw_error *error)
{
    mw_text rest;
    mw_status status = mw_input_peek(input, LINE_LIMIT + 2, &rest, error);
    if (status != MW_OK || !rest.size)
        return status == MW_OK ? MW_END : status;
    if (mw_input_offset(input) >> 20 >= LIST_LIMIT_MIB)
        return mw_fail(error, MW_BAD_OPTION,
                       "%s:%zu: a list for --ids may have %d MiB; split it between runs",
                       mw_input_name(input), line, LIST_LIMIT_MIB);
    size_t size = 0;
    while (size < rest.size && (rest.data[size] == '\t' || (unsigned char)rest.data[size] >= ' '))
        size++;
    mw_text id = mw_text_head(rest, size), end = mw_text_after(rest, size);
    if (size > LINE_LIMIT || (end.size && !mw_is_space(end.data[0])) || mw_scan(id) & MW_NOT_UTF8)
        return mw_fail(error, MW_BAD_OPTION,
                       "%s:%zu: --ids takes one identifier a line, as text in UTF-8",
                       mw_input_name(input), line);
    if (!add_id(list, mw_text_trim(id)))
        return mw_fail_memory(error);
    mw_input_consume(input, size + (mw_text_starts(end, MW_TEXT("\r\n")) ? 2 : end.size > 0));
    return MW_OK;
}

mw_status mw_id_list_read(mw_id_list *list, mw_input *input, mw_error *error)
{
    const char *wide;
    bool has_mark;
    mw_status status = mw_input_gunzip(input, error);
    if (status == MW_OK)
        status = mw_input_narrow(input, &wide, &has_mark, error);
    for (size_t line = 1; status == MW_OK; line++)
        status = read_line(list, input, line, error);
    return status == MW_END ? MW_OK : status;
}

void mw_id_list_free(mw_id_list *list)
{
    mw_hash_free(&list->numbers);
    free(list->items);
    mw_arena_free(&list->arena);
}
