/* Shows a user the charsets that some bytes may be in. */
#include "text/choices.h"

#include "text/decode.h"

enum {
    MOST_CHOICES = MW_COUNT((mw_guess){0}.likely),
    NO_BYTE = 128
};

/* Each but the first parts one more choice from the others, so there is room for all. */
typedef struct samples {
    const char *words[MOST_CHOICES];
    size_t count;
} samples;

static bool are_parted(const samples *shown, const mw_charset *a, const mw_charset *b)
{
    for (size_t i = 0; i < shown->count; i++)
        for (const char *at = shown->words[i]; *at; at++)
            if (a->page[(unsigned char)*at] != b->page[(unsigned char)*at])
                return true;
    return false;
}

/* Adds the words of the commonest byte that the two read differently. */
static void part(samples *shown, const mw_evidence *evidence, const mw_charset *a,
                 const mw_charset *b)
{
    size_t best = NO_BYTE;
    for (size_t byte = 0; byte < 128; byte++)
        if (a->page[128 + byte] != b->page[128 + byte] &&
            evidence->counts[byte] > (best == NO_BYTE ? 0 : evidence->counts[best]))
            best = byte;
    if (best != NO_BYTE && shown->count < MOST_CHOICES)
        shown->words[shown->count++] = evidence->words[best];
}

void mw_list_choices(const mw_guess *guess, const mw_evidence *evidence, mw_buffer *out)
{
    const mw_charset *const *likely = guess->likely;
    samples shown = {{evidence->words[evidence->first]}, 1};
    size_t count = 0;
    for (; count < MOST_CHOICES && likely[count]; count++)
        for (size_t i = 0; i < count; i++)
            if (!are_parted(&shown, likely[i], likely[count]))
                part(&shown, evidence, likely[i], likely[count]);
    mw_decoder decoder = {0};
    for (size_t i = 0; i < count; i++) {
        mw_buffer_format(out, "\n  -f %-14s", likely[i]->name);
        for (size_t k = 0; k < shown.count; k++) {
            mw_buffer_add(out, k ? MW_TEXT(" | ") : MW_NO_TEXT);
            mw_decode(&decoder, likely[i], mw_text_of(shown.words[k]), out, &(mw_bad_bytes){0});
        }
    }
    mw_decoder_free(&decoder);
}
