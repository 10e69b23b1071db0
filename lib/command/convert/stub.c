/* Gives a format to the stub of a deleted record. */
#include "command/convert/stub.h"

enum {
    LAST_POSITION = MW_LEADER_SIZE - 1
};

/* A stub is a leader and an 001. A format that has its status in a field would take it for new. */
static bool can_be_stub(const mw_format *format)
{
    return !format->feed.status.tag[0];
}

/*
 * By --from, else by the leaders of the records near it. With neither, a target is likeliest to
 * take the first format, and without a target the stub is plain MARCXML.
 */
static bool suits(const mw_format *format, const mw_task *task, const mw_options *options)
{
    const mw_format *given = options->read.format;
    if (given)
        return format == given || !can_be_stub(given);
    char ending = format->read_leader[LAST_POSITION];
    if (task->oai.usual_leader)
        return (ending ? ending : ' ') == task->record.leader[LAST_POSITION];
    return options->targets.count || format->fits_marcxml;
}

void mw_stub_choose_format(mw_task *task, const mw_options *options)
{
    const mw_format *format = options->formats.first;
    while (format && !(can_be_stub(format) && suits(format, task, options)))
        format = format->next;
    if (!format)
        return;
    task->record.format = format;
    if (format->read_leader[LAST_POSITION])
        task->record.leader[LAST_POSITION] = format->read_leader[LAST_POSITION];
}
