/* The built-in functions that compare a key with those of the run's other records. */
#include "core/format.h"
#include "map/builtin/function.h"
#include "text/unicode.h"

static bool folded(mw_exec *exec, mw_value *value, const mw_list *arguments)
{
    (void)arguments;
    mw_buffer text = {0};
    mw_fold(value->text, &text);
    exec->failed |= text.failed;
    value->text = mw_arena_copy(&exec->text, mw_buffer_text(&text));
    mw_buffer_free(&text);
    return true;
}

static bool claimed_by(mw_exec *exec, mw_value *value, const mw_list *arguments)
{
    const mw_exec *first = exec;
    while (first->previous)
        first = first->previous;
    mw_text id = mw_record_id(first->source, &exec->text);
    if (!id.size)
        return false;
    mw_text owner = mw_claim(exec->claims, mw_first_text(arguments[0]), value->text, id);
    exec->failed |= exec->claims->status == MW_NO_MEMORY;
    value->text = mw_arena_copy(&exec->text, owner);
    value->origin = 0;
    return true;
}

const mw_function mw_key_functions[] = {
    {{"folded", .words = "without case and accents"}, .of_value = folded},
    {{"claimed-by", 1, 1, .words = "the earlier record that has it"}, .of_value = claimed_by},
    {{NULL}, NULL, NULL},
};
