/* Finds the name that a mistyped one was probably meant to be. */
#include "core/suggest.h"

#include <stdio.h>

enum {
    LONGEST = 64
};

static size_t least(size_t a, size_t b)
{
    return a < b ? a : b;
}

static bool same_letter(char a, char b)
{
    return a == b || (mw_is_letter(a) && (a ^ b) == 'a' - 'A');
}

/* The edits from one to the other, where swapping two neighbours is one edit. */
static size_t distance(mw_text a, mw_text b)
{
    size_t rows[3][LONGEST + 1] = {{0}};
    for (size_t i = 0; i <= a.size; i++) {
        size_t *row = rows[i % 3], *above = rows[(i + 2) % 3], *two_above = rows[(i + 1) % 3];
        for (size_t k = 0; k <= b.size; k++) {
            if (i == 0 || k == 0) {
                row[k] = i + k;
                continue;
            }
            row[k] = least(least(row[k - 1], above[k]) + 1,
                           above[k - 1] + !same_letter(a.data[i - 1], b.data[k - 1]));
            if (i > 1 && k > 1 && a.data[i - 1] == b.data[k - 2] && a.data[i - 2] == b.data[k - 1])
                row[k] = least(row[k], two_above[k - 2] + 1);
        }
    }
    return rows[a.size % 3][b.size];
}

void mw_suggest(mw_suggestion *suggestion, mw_text name)
{
    mw_text typed = suggestion->typed;
    if (typed.size > LONGEST || name.size > LONGEST)
        return;
    size_t edits = distance(typed, name);
    bool near = edits <= (typed.size + 2) / 3 || (typed.size >= 3 && mw_text_starts(name, typed));
    if (near && (!suggestion->best.size || edits < suggestion->distance)) {
        suggestion->best = name;
        suggestion->distance = edits;
    }
}

mw_hint mw_suggestion_hint(const mw_suggestion *suggestion)
{
    mw_hint hint = {""};
    if (suggestion->best.size)
        (void)snprintf(hint.text, sizeof hint.text, "; did you mean \"%.*s\"?",
                       MW_SHOW(suggestion->best));
    return hint;
}
