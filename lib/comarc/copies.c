/* A copy's place in a set, and a library's count of copies. */
#include "comarc/copies.h"

#include "comarc/tokens.h"

static mw_text take_element(mw_text *rest)
{
    return mw_text_trim(mw_take_until(rest, '#'));
}

static bool read_set_member(mw_text rest, mw_set_member *member)
{
    uint32_t set, part, parts;
    member->leader = take_element(&rest);
    if (!member->leader.size || !mw_take(&rest, '#'))
        return false;
    member->set = mw_take_number(&rest, &set);
    if (!set || !mw_take(&rest, '#'))
        return false;
    member->part = mw_take_number(&rest, &part);
    if (!part || !mw_take(&rest, '/'))
        return false;
    member->parts = mw_take_number(&rest, &parts);
    if (parts < part || !mw_take(&rest, '#'))
        return false;
    member->copy = take_element(&rest);
    return rest.size <= 1;
}

const char *mw_parse_set_member(mw_text text, mw_set_member *member)
{
    *member = (mw_set_member){0};
    text = mw_text_trim(text);
    if (!mw_take(&text, '#')) {
        member->copy = text;
        return NULL;
    }
    if (read_set_member(text, member))
        return NULL;
    *member = (mw_set_member){0};
    return "a place in a set as #inventory number#set#part/parts#copy#";
}

/* Whether the text has this form, in which each 0 is a number to be stored. */
static bool read_form(mw_text rest, const char *form, uint32_t *numbers)
{
    for (; *form; form++)
        if (*form == '0' ? !mw_take_number(&rest, numbers++).size : !mw_take(&rest, *form))
            return false;
    return !rest.size;
}

const char *mw_parse_copy_count(mw_text text, mw_copy_count *count)
{
    text = mw_text_trim(text);
    uint32_t numbers[MW_COPY_KINDS];
    *count = (mw_copy_count){0};
    if (read_form(text, "0", numbers)) {
        count->in_stock = numbers[0];
        return NULL;
    }
    if (read_form(text, "0,0", numbers) || read_form(text, "0/0", numbers)) {
        count->of_kind[MW_COPIES_REPORTED_HOME] = numbers[0];
        count->of_kind[MW_COPIES_REPORTED_READING_ROOM] = numbers[1];
    } else if (read_form(text, "0/0,0/0,0,0,0,+0-0,0/0,0,0", numbers)) {
        memcpy(count->of_kind, numbers, sizeof numbers);
        count->itemised = true;
    } else {
        return "a number of copies, two with a comma between, or 0/0,0/0,0,0,0,+0-0,0/0,0,0";
    }
    for (size_t kind = 0; kind < MW_COPY_KINDS; kind++)
        if (kind != MW_COPIES_ORDERED && kind != MW_COPIES_WANTED)
            count->in_stock += count->of_kind[kind];
    return NULL;
}
