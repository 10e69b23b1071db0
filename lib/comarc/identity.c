/* Texts by which tables tell that two fields are for one volume, or are copies of one another. */
#include "comarc/identity.h"

#include "comarc/display.h"
#include "comarc/issues.h"
#include "comarc/spelling.h"
#include "comarc/tokens.h"

static void add_to_key(mw_wording *key, uint32_t from, uint32_t to, mw_text name)
{
    mw_wording_add(key, MW_TEXT(" "));
    if (!to) {
        mw_wording_add(key, mw_spelling_key(name, key->arena));
        return;
    }
    mw_wording_add_number(key, from, 1);
    mw_wording_add(key, MW_TEXT("-"));
    mw_wording_add_number(key, to, 1);
}

static void add_year(mw_wording *key, const mw_volume *volume)
{
    add_to_key(key, volume->years.first.from, volume->years.last.to, volume->year);
}

mw_text mw_volume_key(const mw_volume *volume, mw_arena *arena)
{
    mw_wording key = mw_wording_in(arena);
    mw_wording_add(&key, volume->series_key);
    for (const mw_level *level = volume->levels; level < volume->levels + 2; level++)
        add_to_key(&key, level->from, level->to, level->value);
    if (!volume->level_count)
        add_year(&key, volume);
    return key.text;
}

mw_text mw_piece_key(const mw_volume *volume, mw_arena *arena)
{
    mw_wording key = mw_wording_in(arena);
    mw_wording_add(&key, mw_volume_key(volume, arena));
    add_year(&key, volume);
    if (volume->is_refused)
        add_to_key(&key, 0, 0, mw_display_issues(volume, arena));
    const mw_span *spans = volume->spans;
    for (size_t i = 0; i < volume->span_count; i++) {
        const mw_issue *first = &spans[i].range.first;
        while (i + 1 < volume->span_count &&
               mw_issue_follows(&spans[i].range.last, &spans[i + 1].range.first))
            i++;
        add_to_key(&key, first->from, first->kind == MW_NUMBERED ? spans[i].range.last.to : 0,
                   first->label);
    }
    return key.text;
}
