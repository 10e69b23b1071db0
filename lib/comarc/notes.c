/* Notes inside a value: <public> and <<staff>>. */
#include "comarc/notes.h"

#include "comarc/tokens.h"

#define STAFF_OPEN MW_TEXT("<<")
#define STAFF_CLOSE MW_TEXT(">>")
#define BETWEEN_NOTES MW_TEXT("; ")

static bool is_plain(char c)
{
    return c != '<' && c != '>';
}

static bool is_closing(char c)
{
    return c == '>';
}

/* A note's text may hold its own closing mark, which shows when another follows unopened. */
static bool closes_again(mw_text rest, mw_text mark)
{
    mw_take_while(&rest, is_plain);
    return mw_text_starts(rest, mark);
}

/* Takes a staff note and gives its text. In a public note, the last of >>> closes that one. */
static mw_text take_staff_note(mw_text *rest, bool in_public_note, bool *closed)
{
    mw_take_bytes(rest, STAFF_OPEN.size);
    mw_text start = *rest;
    size_t depth = 1;
    while (rest->size) {
        mw_text after = *rest;
        size_t marks = mw_take_while(&after, is_closing).size;
        if (mw_text_starts(*rest, STAFF_OPEN)) {
            depth++;
            mw_take_bytes(rest, STAFF_OPEN.size);
            continue;
        }
        mw_take_bytes(rest, marks > 2 && in_public_note ? marks - 1 : marks ? marks : 1);
        depth -= marks / 2 < depth ? marks / 2 : depth;
        if (marks >= 2 && !depth && !closes_again(*rest, STAFF_CLOSE)) {
            *closed = true;
            return mw_text_head(start, start.size - rest->size - STAFF_CLOSE.size);
        }
    }
    *closed = false;
    return start;
}

size_t mw_note_size(mw_text text, bool *closed)
{
    mw_text rest = text;
    if (mw_text_starts(text, STAFF_OPEN)) {
        take_staff_note(&rest, false, closed);
        return text.size - rest.size;
    }
    while (rest.size) {
        if (mw_text_starts(rest, STAFF_OPEN)) {
            take_staff_note(&rest, true, closed);
        } else if (mw_take_bytes(&rest, 1).data[0] == '>' && !closes_again(rest, MW_TEXT(">"))) {
            *closed = true;
            return text.size - rest.size;
        }
    }
    *closed = false;
    return text.size;
}

/* Takes a note of either kind, adds what is for staff to `staff`, and gives the remainder. */
static mw_text take_note(mw_text *rest, mw_wording *staff)
{
    bool closed;
    mw_text note = mw_take_bytes(rest, mw_note_size(*rest, &closed));
    bool is_public = !mw_text_starts(note, STAFF_OPEN);
    mw_wording shown = mw_wording_in(staff->arena);
    while (note.size) {
        mw_wording_add(&shown, mw_take_bytes(&note, mw_text_find(note, STAFF_OPEN)));
        if (note.size)
            mw_wording_join(staff, BETWEEN_NOTES,
                            mw_text_trim(take_staff_note(&note, is_public, &closed)));
    }
    return shown.text;
}

static mw_text without_brackets(mw_text note)
{
    note = mw_text_after(note, 1);
    return mw_text_trim(mw_text_ends(note, MW_TEXT(">")) ? mw_text_head(note, note.size - 1)
                                                         : note);
}

static mw_text gather_notes(mw_text text, mw_wording *public_notes, mw_wording *staff_notes)
{
    mw_wording bare = mw_wording_in(staff_notes->arena);
    while (text.size) {
        mw_wording_add(&bare, mw_take_until(&text, '<'));
        if (text.size)
            mw_wording_join(public_notes, BETWEEN_NOTES,
                            without_brackets(take_note(&text, staff_notes)));
    }
    return mw_text_trim(bare.text);
}

mw_text mw_split_notes(mw_text text, mw_notes *notes, mw_arena *arena)
{
    *notes = (mw_notes){MW_NO_TEXT, MW_NO_TEXT};
    if (!mw_contains(text, '<'))
        return mw_text_trim(text);
    mw_wording public_notes = mw_wording_in(arena), staff_notes = mw_wording_in(arena);
    mw_text bare = gather_notes(text, &public_notes, &staff_notes);
    *notes = (mw_notes){public_notes.text, staff_notes.text};
    return bare;
}

mw_notes mw_notes_of(const mw_text *texts, size_t count, mw_arena *arena)
{
    mw_wording public_notes = mw_wording_in(arena), staff_notes = mw_wording_in(arena);
    for (size_t i = 0; i < count; i++)
        if (mw_contains(texts[i], '<'))
            gather_notes(texts[i], &public_notes, &staff_notes);
    return (mw_notes){public_notes.text, staff_notes.text};
}

mw_text mw_strip_staff_notes(mw_text text, mw_arena *arena)
{
    mw_wording shown = mw_wording_in(arena), staff_notes = mw_wording_in(arena);
    while (text.size) {
        mw_wording_add(&shown, mw_take_until(&text, '<'));
        if (text.size)
            mw_wording_add(&shown, take_note(&text, &staff_notes));
    }
    return shown.text;
}
