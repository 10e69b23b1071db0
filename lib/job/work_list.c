/* The work list that --problems writes: a row of CSV for every problem. */
#include "job/work_list.h"

#include "carrier/plain/plain.h"
#include "core/printable.h"

void mw_work_list_begin(mw_work_list *list)
{
    /* Without the byte-order mark, Excel takes the file to be in the system's code page. */
    if (!list->has_header)
        mw_buffer_add_string(&list->rows, "\xEF\xBB\xBF"
                                          "file,record,id,title,field,severity,code,message\r\n");
    list->has_header = true;
}

/* A damaged record or a file's name may hold any bytes at all. */
static void add_cell(mw_work_list *list, const char *text, const char *end)
{
    mw_buffer_clear(&list->cell);
    mw_printable_add(&list->cell, mw_text_of(text ? text : ""));
    mw_csv_add_cell(mw_buffer_text(&list->cell), true, &list->rows);
    mw_buffer_add_string(&list->rows, end);
    list->rows.failed |= list->cell.failed;
}

mw_status mw_work_list_add(mw_work_list *list, const mw_located_problem *problem, mw_error *error)
{
    const mw_source_position *position = &problem->position;
    mw_work_list_begin(list);
    add_cell(list, position->file, ",");
    if (position->record)
        mw_buffer_add_number(&list->rows, position->record);
    mw_buffer_add_byte(&list->rows, ',');
    const char *const cells[] = {position->id, position->title, problem->field.text,
                                 mw_severity_name(problem->severity),
                                 mw_problem_kind_of(problem->code)->code};
    for (size_t i = 0; i < MW_COUNT(cells); i++)
        add_cell(list, cells[i], ",");
    add_cell(list, problem->message, "\r\n");
    if (list->rows.failed)
        return mw_fail_memory(error);
    return list->drain ? list->drain(list->output, &list->rows) : MW_OK;
}

void mw_work_list_free(mw_work_list *list)
{
    mw_buffer_free(&list->rows);
    mw_buffer_free(&list->cell);
    *list = (mw_work_list){0};
}

const char *mw_work_list_title(const mw_options *options, const mw_record *record, mw_arena *arena)
{
    enum {
        LONGEST = 200 /* characters */
    };
    if (!options->problems)
        return NULL;
    mw_text heading = mw_text_characters(mw_record_heading(record), LONGEST);
    char *title = mw_arena_array(arena, heading.size + 1, 1), *end = title;
    for (size_t i = 0; title && i < heading.size; i++) {
        bool is_non_sort_mark = heading.data[i] == '\xC2' && i + 1 < heading.size &&
                                heading.data[i + 1] &&
                                strchr("\x88\x89\x98\x9C", heading.data[i + 1]);
        if (is_non_sort_mark)
            i++;
        else
            *end++ = heading.data[i];
    }
    return title;
}
