/* What people call a rule, and the place that it writes. */
#include "table/syntax/naming.h"

mw_text mw_location_name(mw_location at, mw_arena *arena)
{
    return mw_arena_format(arena, "%s%s:%zu", at.file->is_stock ? "tables/" : "", at.file->path,
                           mw_location_line(at));
}

mw_text mw_span_name(mw_position_range span, mw_arena *arena)
{
    if (span.width > 1)
        return mw_arena_format(arena, "/%02zu-%02zu", span.start, span.start + span.width - 1);
    return span.width ? mw_arena_format(arena, "/%02zu", span.start) : MW_NO_TEXT;
}

mw_text mw_destination_name(const mw_rule *rule, mw_text tag, char code, mw_arena *arena)
{
    mw_text span = mw_span_name(rule->to.span, arena);
    switch (rule->to.kind) {
    case MW_TO_SUBFIELD:
        return mw_arena_format(arena, "%.*s$%c%.*s", MW_SHOW(tag), code, MW_SHOW(span));
    case MW_TO_INDICATOR:
        return mw_arena_format(arena, "%.*s ind%d", MW_SHOW(tag), rule->to.code + 1);
    case MW_TO_DATA:
        return mw_arena_format(arena, "%.*s%.*s", MW_SHOW(tag), MW_SHOW(span));
    case MW_TO_COLUMN:
        return mw_arena_format(arena, "column %.*s", MW_SHOW(rule->name));
    case MW_TO_LINE:
        return MW_TEXT("line");
    default:
        return mw_arena_format(arena, "%s%.*s", rule->to.tag, MW_SHOW(span));
    }
}
