/* Makes routines, and finds them among those that have been compiled. */
#include "map/native/routine.h"

#include <stdlib.h>

#include "map/native/listing.h"

static uint64_t hash_of(mw_text bytes)
{
    uint64_t hash = bytes.size;
    for (; bytes.size; bytes = mw_text_after(bytes, sizeof hash)) {
        uint64_t word = 0;
        mw_put_text((char *)&word, mw_text_head(bytes, sizeof word));
        hash = (hash ^ word) * UINT64_C(0x9E3779B97F4A7C15);
        hash ^= hash >> 29;
    }
    return hash;
}

static void add_words(mw_translator *translator, const uint64_t *words, size_t count)
{
    mw_buffer_add(&translator->recipes, (mw_text){(const char *)words, count * sizeof *words});
}

mw_routine mw_routine_begin(mw_translator *translator, mw_routine_kind kind)
{
    mw_routine routine = {translator, kind, translator->recipes.size, {0}};
    add_words(translator, &(uint64_t){kind}, 1);
    return routine;
}

void mw_routine_add(mw_routine *routine, const char *text, const uint64_t *numbers, size_t count)
{
    add_words(routine->translator, &(uint64_t){hash_of(mw_text_of(text))}, 1);
    add_words(routine->translator, numbers, count);
    if (routine->translator->listing)
        mw_listing_spell(&routine->text, text, numbers);
}

static const mw_native *find(uint64_t name)
{
    mw_native key = {.name = name};
    return mw_natives.count ? bsearch(&key, mw_natives.routines, mw_natives.count, sizeof key,
                                      mw_compare_natives)
                            : NULL;
}

/* A name only leads to a routine. What makes it the right one is its recipe. */
static bool is_compiled(uint64_t name, mw_text recipe)
{
    const mw_native *found = find(name);
    return found && mw_text_equal(recipe, (mw_text){(const char *)&mw_natives.recipes[found->start],
                                                    found->length * sizeof(uint64_t)});
}

uint64_t mw_routine_end(mw_routine *routine)
{
    mw_translator *translator = routine->translator;
    mw_text recipe = mw_text_after(mw_buffer_text(&translator->recipes), routine->start);
    uint64_t name = hash_of(recipe) | 1;
    routine->text.failed |= translator->recipes.failed;
    if (translator->listing)
        mw_listing_add(translator->listing, name, recipe, routine);
    else if (routine->text.failed || !is_compiled(name, recipe))
        name = 0;
    translator->recipes.size = routine->start;
    mw_buffer_free(&routine->text);
    return name;
}

const mw_native *mw_routine_entry(mw_translator *translator, uint64_t name)
{
    if (!translator->listing)
        return find(name);
    mw_listing_mark_entry(translator->listing, name);
    return NULL;
}
