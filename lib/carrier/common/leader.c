/* Finishes a leader that a parser could not take as it stood. */
#include "carrier/common/leader.h"

#include "carrier/common/ascii.h"
#include "carrier/common/quote_bytes.h"
#include "core/format.h"
#include "text/scan.h"

enum {
    ENTRY_MAP = 20,
    LAST = MW_LEADER_SIZE - 1 /* the format's own: a blank in UNIMARC, and 0 in MARC 21 */
};

/* Editors strip a last blank, and blanks in the entry map, as in "45  ", are a national habit. */
static bool is_harmless(mw_text given, const char leader[MW_LEADER_SIZE])
{
    if (given.size == LAST)
        return memcmp(given.data, leader, LAST) == 0 && leader[LAST] == ' ';
    if (given.size != MW_LEADER_SIZE)
        return false;
    for (size_t i = 0; i < MW_LEADER_SIZE; i++)
        if (given.data[i] != leader[i] && (i < LAST - 1 || given.data[i] != ' '))
            return false;
    return true;
}

void mw_leader_finish(mw_record *record, mw_problems *problems)
{
    mw_text given = record->odd_leader;
    char *leader = record->leader;
    bool has_own_end = given.size >= MW_LEADER_SIZE && mw_is_printable(given.data[LAST]) &&
                       (given.data[LAST] == '0' ||
                        mw_text_starts(mw_text_after(given, ENTRY_MAP), MW_TEXT("450")));
    if (!has_own_end && record->format && record->format->read_leader[LAST])
        leader[LAST] = record->format->read_leader[LAST];
    if (is_harmless(given, leader))
        return;
    mw_quoted_bytes quoted = mw_quote_bytes(given);
    bool is_text = mw_scan(given) == MW_NOT_ASCII;
    mw_warn(problems, MW_PROBLEM_BAD_LEADER, MW_WHOLE_RECORD,
            "the leader \"%.*s\" %swas read as \"%.24s\"",
            MW_SHOW(is_text ? mw_excerpt(given) : mw_text_of(quoted.text)),
            given.size == MW_LEADER_SIZE ? "" : "is not 24 ASCII characters, and ", leader);
}
