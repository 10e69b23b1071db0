/* Writes routines as C. */
#include "map/native/listing.h"

#include <inttypes.h>
#include <stdlib.h>

int mw_compare_natives(const void *left, const void *right)
{
    uint64_t a = ((const mw_native *)left)->name, b = ((const mw_native *)right)->name;
    return (a > b) - (a < b);
}

static void spell(mw_buffer *out, const char *text, const uint64_t *numbers)
{
    for (; *text; text++)
        if (*text != '#')
            mw_buffer_add_byte(out, *text);
        else if (*numbers < MW_TAG_COUNT)
            mw_buffer_add_number(out, *numbers++);
        else
            mw_buffer_format(out, "%#" PRIx64, *numbers++);
}

void mw_listing_spell(mw_buffer *out, const char *text, const uint64_t *numbers)
{
    mw_buffer_add_string(out, "    ");
    spell(out, text, numbers);
    mw_buffer_add_byte(out, '\n');
}

/* Where the routine with this name is, or belongs. */
static size_t place_of(const mw_listing *listing, uint64_t name)
{
    size_t at = 0;
    while (at < listing->count && listing->routines[at].native.name < name)
        at++;
    return at;
}

static void add_function(mw_buffer *out, uint64_t name, const mw_routine *routine)
{
    static const char *const heads[] = {
        [MW_FOR_ROUTINES] = "static inline mw_list f#(mw_step *step, const mw_link *links)\n{\n",
        [MW_FOR_OP] = "static mw_list f#(mw_step *step, const mw_op *op)\n{\n"
                      "    const mw_link *links = op->links;\n",
        [MW_FOR_ACTION] = "static void f#(mw_step *step, const mw_action *action)\n{\n"
                          "    const mw_link *links = action->links;\n"};
    spell(out, heads[routine->kind], &name);
    mw_buffer_format(out, "    mw_list given;\n%.*s}\n\n", MW_SHOW(mw_buffer_text(&routine->text)));
}

const mw_native *mw_listing_add(mw_listing *listing, uint64_t name, const uint64_t *words,
                                size_t length, const mw_routine *routine)
{
    mw_text recipe = {(const char *)words, length * sizeof *words};
    size_t at = place_of(listing, name);
    if (at < listing->count && listing->routines[at].native.name == name) {
        const mw_native *known = &listing->routines[at].native;
        mw_text own = mw_text_after(mw_buffer_text(&listing->recipes), known->start * sizeof name);
        listing->failed |= known->length != length || !mw_text_starts(own, recipe);
        return known;
    }
    if (routine->text.failed ||
        !MW_RESERVE(listing->routines, listing->capacity, listing->count + 1)) {
        listing->failed = true;
        return NULL;
    }
    mw_listed *listed = &listing->routines[at];
    memmove(listed + 1, listed, (listing->count++ - at) * sizeof *listed);
    *listed = (mw_listed){.native = {.name = name,
                                     .start = (uint32_t)(listing->recipes.size / sizeof name),
                                     .length = (uint32_t)length},
                          .kind = routine->kind};
    mw_buffer_add(&listing->recipes, recipe);
    add_function(&listing->functions, name, routine);
    return &listed->native;
}

static void write_recipes(mw_text recipes, mw_buffer *out)
{
    mw_buffer_add_string(out, "static const uint64_t recipes[] = {\n");
    for (uint64_t word; recipes.size; recipes = mw_text_after(recipes, sizeof word))
        mw_listing_spell(out, "#,", memcpy(&word, recipes.data, sizeof word));
    mw_buffer_add_string(out, "};\n\n");
}

static void write_routines(const mw_listing *listing, mw_buffer *out)
{
    static const char *const rows[] = {[MW_FOR_ROUTINES] = "{#, #, #, NULL, NULL},",
                                       [MW_FOR_OP] = "{#, #, #, f#, NULL},",
                                       [MW_FOR_ACTION] = "{#, #, #, NULL, f#},"};
    mw_buffer_add_string(out, "static const mw_native routines[] = {\n");
    for (size_t i = 0; i < listing->count; i++) {
        mw_native native = listing->routines[i].native;
        mw_listing_spell(out, rows[listing->routines[i].kind],
                         (const uint64_t[]){native.name, native.start, native.length, native.name});
    }
    mw_buffer_add_string(out, "};\n\n");
}

bool mw_listing_write(const mw_listing *listing, mw_buffer *out)
{
    mw_buffer_add_string(out, "/* Made from the stock tables. See lib/map/native/native.h. */\n"
                              "#include \"map/call.h\"\n"
                              "#include \"map/evaluate.h\"\n"
                              "#include \"map/glossary.h\"\n"
                              "#include \"map/native/native.h\"\n"
                              "#include \"map/run.h\"\n"
                              "#include \"map/select.h\"\n"
                              "#include \"map/write.h\"\n\n"
                              "#pragma GCC diagnostic ignored \"-Wunused-parameter\"\n"
                              "#pragma GCC diagnostic ignored \"-Wunused-variable\"\n\n");
    mw_buffer_add(out, mw_buffer_text(&listing->functions));
    write_recipes(mw_buffer_text(&listing->recipes), out);
    write_routines(listing, out);
    mw_buffer_add_string(
        out, "const mw_native_set mw_natives = {routines, MW_COUNT(routines), recipes};\n");
    return !listing->failed && !listing->functions.failed && !listing->recipes.failed &&
           !out->failed;
}

void mw_listing_free(mw_listing *listing)
{
    mw_buffer_free(&listing->functions);
    mw_buffer_free(&listing->recipes);
    free(listing->routines);
}
