/* The fields that a link embeds. */
#include "map/state/list.h"

static char indicator_at(mw_text text, size_t at)
{
    char c = (char)(at < text.size ? text.data[at] : ' ');
    return (char)(c == '#' || c == '_' || (unsigned char)c > '~' || c < ' ' ? ' ' : c);
}

static mw_value embedded_field(const mw_value *opener)
{
    mw_text text = opener->text;
    mw_value field = {.children = opener + 1,
                      .presence = UINT64_MAX,
                      .origin = opener->origin,
                      .number = (uint16_t)mw_tag_number(text.data),
                      .indicators = {indicator_at(text, 3), indicator_at(text, 4)},
                      .is_field = true,
                      .is_embedded = true};
    memcpy(field.tag, text.data, sizeof field.tag);
    if (field.number < 10)
        field.text = mw_text_after(text, 3);
    return field;
}

mw_list mw_embedded_fields(mw_exec *exec, mw_list links)
{
    mw_collector found = {0};
    for (const mw_value *link = links.items; link && link < links.items + links.count; link++) {
        const mw_rule *declaration =
            link->number < MW_TAG_COUNT ? exec->table->plans[link->number].embedded : NULL;
        for (size_t i = 0; declaration && !link->is_embedded && i < link->count; i++) {
            const mw_value *opener = &link->children[i];
            if (opener->code != declaration->to.code || !opener->is_embedded ||
                opener->text.size < 3)
                continue;
            mw_value field = embedded_field(opener);
            while (i + 1 + field.count < link->count &&
                   field.children[field.count].code != opener->code)
                field.count++;
            mw_collect_copy(exec, &found, mw_one(&field));
        }
    }
    return found.list;
}
