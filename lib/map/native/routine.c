/* Makes routines, and finds them among those that have been compiled. */
#include "map/native/routine.h"

#include <stdlib.h>

#include "map/native/listing.h"

static uint64_t mix(uint64_t hash, uint64_t word)
{
    hash = (hash ^ word) * UINT64_C(0x9E3779B97F4A7C15);
    return hash ^ hash >> 29;
}

static uint64_t word_for(mw_text text)
{
    uint64_t hash = text.size, word;
    for (; text.size >= sizeof word; text = mw_text_after(text, sizeof word)) {
        memcpy(&word, text.data, sizeof word);
        hash = mix(hash, word);
    }
    return mw_text_hash(hash, text);
}

/* An array with room for one more. It is the build's, which may end at any moment. */
static void *with_room(mw_build *build, void *items, size_t count, size_t *capacity, size_t size)
{
    if (count < *capacity)
        return items;
    void *larger = mw_build_array(build, *capacity = 2 * count + 256, size);
    return count ? memcpy(larger, items, count * size) : larger;
}

static void add_word(mw_translator *t, uint64_t word)
{
    t->words = with_room(t->build, t->words, t->word_count, &t->word_capacity, sizeof word);
    t->words[t->word_count++] = word;
}

mw_routine mw_routine_begin(mw_translator *translator, mw_routine_kind kind)
{
    mw_routine routine = {translator, kind, translator->word_count, translator->link_count, {0}};
    add_word(translator, kind);
    return routine;
}

void mw_routine_add(mw_routine *routine, const char *text, const uint64_t *numbers, size_t count)
{
    add_word(routine->translator, word_for(mw_text_of(text)));
    for (size_t i = 0; i < count; i++)
        add_word(routine->translator, numbers[i]);
    if (routine->translator->listing)
        mw_listing_spell(&routine->text, text, numbers);
}

uint64_t mw_routine_link(mw_routine *routine, mw_link link)
{
    mw_translator *t = routine->translator;
    t->links = with_room(t->build, t->links, t->link_count, &t->link_capacity, sizeof link);
    t->links[t->link_count] = link;
    return t->link_count++ - routine->first_link;
}

/* A name only leads to a routine. What makes it the right one is its recipe. */
static const mw_native *find(uint64_t name, const uint64_t *recipe, size_t length)
{
    if (!mw_natives.count)
        return NULL;
    const mw_native *found = bsearch(&(mw_native){.name = name}, mw_natives.routines,
                                     mw_natives.count, sizeof *found, mw_compare_natives);
    bool is_same = found && found->length == length &&
                   memcmp(&mw_natives.recipes[found->start], recipe, length * sizeof *recipe) == 0;
    return is_same ? found : NULL;
}

static const mw_native *end(mw_routine *routine)
{
    mw_translator *t = routine->translator;
    const uint64_t *recipe = t->words + routine->first_word;
    size_t length = t->word_count - routine->first_word;
    t->word_count = routine->first_word;
    uint64_t name = length;
    for (size_t i = 0; i < length; i++)
        name = mix(name, recipe[i]) | 1;
    if (!t->listing)
        return find(name, recipe, length);
    const mw_native *listed = mw_listing_add(t->listing, name, recipe, length, routine);
    mw_buffer_free(&routine->text);
    return listed;
}

uint64_t mw_routine_end(mw_routine *routine)
{
    const mw_native *native = end(routine);
    return native ? native->name : 0;
}

const mw_native *mw_routine_end_entry(mw_routine *routine, const mw_link **links)
{
    mw_translator *t = routine->translator;
    size_t count = t->link_count - routine->first_link;
    t->link_count = routine->first_link;
    const mw_native *native = end(routine);
    if (!native || t->listing)
        return NULL;
    mw_link *own = mw_build_array(t->build, count, sizeof *own);
    for (size_t i = 0; i < count; i++)
        own[i] = t->links[routine->first_link + i];
    *links = own;
    return native;
}
