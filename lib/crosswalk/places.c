/* The names of places, and of sets of them, as a table would write them. */
#include "crosswalk/flow.h"

size_t mw_tag_count(const mw_tag_set *tags)
{
    size_t count = 0;
    for (size_t i = 0; i < MW_COUNT(tags->bits); i++)
        count += (size_t)__builtin_popcountll(tags->bits[i]);
    return count;
}

unsigned mw_first_tag(const mw_tag_set *tags)
{
    for (unsigned i = 0; i < MW_COUNT(tags->bits); i++)
        if (tags->bits[i])
            return 64 * i + (unsigned)__builtin_ctzll(tags->bits[i]);
    return MW_TAG_COUNT;
}

size_t mw_code_count(mw_code_set codes)
{
    return (size_t)__builtin_popcountll(codes.bits[0]) +
           (size_t)__builtin_popcountll(codes.bits[1]);
}

static mw_text range_name(unsigned first, unsigned last, mw_arena *arena)
{
    if (first % 100 == 0 && last == first + 99)
        return mw_arena_format(arena, "%uXX", first / 100);
    return first == last ? mw_arena_format(arena, "%03u", first)
                         : mw_arena_format(arena, "%03u-%03u", first, last);
}

mw_text mw_tags_name(const mw_tag_set *tags, mw_arena *arena)
{
    bool is_any = mw_tag_set_has(tags, MW_OTHER_TAG);
    mw_text name = MW_NO_TEXT;
    for (unsigned tag = 0; tag < MW_OTHER_TAG; tag++) {
        unsigned first = tag;
        while (tag < MW_OTHER_TAG && mw_tag_set_has(tags, tag) != is_any)
            tag++;
        if (tag > first)
            name = mw_arena_format(arena, "%s%s%s", name.data, name.size ? " " : "",
                                   range_name(first, tag - 1, arena).data);
    }
    return is_any ? mw_arena_format(arena, "any%s%s", name.size ? " except " : "", name.data)
                  : name;
}

mw_text mw_codes_name(mw_code_set codes, const char *prefix, mw_arena *arena)
{
    bool is_all = mw_code_count(codes) > 64;
    mw_text name = MW_NO_TEXT;
    for (int code = ' '; code <= '~'; code++)
        if (mw_code_set_has(&codes, (char)code) != is_all)
            name = mw_arena_format(arena, "%s%s%s%c", name.data, name.size ? " " : "", prefix,
                                   code == ' ' ? '#' : code);
    return is_all
               ? mw_arena_format(arena, "%s*%s%s", prefix, name.size ? " except " : "", name.data)
               : name;
}

mw_text mw_flow_name(const mw_flow *flow, mw_arena *arena)
{
    if (flow->kind >= MW_FLOW_LITERAL)
        return MW_NO_TEXT;
    mw_text name = mw_tag_count(&flow->tags) ? mw_tags_name(&flow->tags, arena) : MW_TEXT("LDR");
    if (flow->embedded)
        name = mw_arena_format(arena, "%s embedded %s", name.data,
                               mw_first_tag(flow->embedded) == MW_OTHER_TAG
                                   ? "field"
                                   : mw_tags_name(flow->embedded, arena).data);
    if (flow->kind == MW_FLOW_SUBFIELD)
        name = mw_arena_format(arena, "%s%s%s", name.data,
                               mw_tag_count(flow->embedded ? flow->embedded : &flow->tags) > 1 ? " "
                                                                                               : "",
                               mw_codes_name(flow->codes, "$", arena).data);
    if (flow->element)
        name = mw_arena_format(arena, "%s\\%c", name.data, flow->element);
    return mw_arena_format(arena, "%s%.*s", name.data, MW_SHOW(flow->text));
}
