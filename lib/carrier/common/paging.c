/* Adds up the saved pages of servers' answers. */
#include "carrier/common/paging.h"

#include <inttypes.h>

#define PARTIAL "this is only a part of the server's answer: "

static void check_hits(mw_paging *paging)
{
    if (!*paging->shortfall.message && paging->last.has_hits && paging->items < paging->last.hits)
        (void)mw_fail(&paging->shortfall, MW_OK, PARTIAL "%" PRIu64 " of %" PRIu64 " hits",
                      paging->items, paging->last.hits);
}

void mw_paging_add(mw_paging *paging, const mw_page *page)
{
    if (page->has_hits != paging->last.has_hits || page->hits != paging->last.hits) {
        check_hits(paging);
        paging->items = 0;
    }
    paging->page_count++;
    paging->last = *page;
    paging->items += page->items;
    paging->names_tokens |= page->answered_token != 0;
    paging->token_balance += page->token - page->answered_token;
}

const char *mw_paging_shortfall(mw_paging *paging)
{
    const mw_page *last = &paging->last;
    check_hits(paging);
    if (*paging->shortfall.message)
        return paging->shortfall.message;
    if (last->has_next_position && !last->has_hits)
        return PARTIAL "it ends with a nextRecordPosition";
    if (paging->names_tokens && !paging->token_balance)
        return NULL;
    if (last->token)
        return PARTIAL "it ends with a resumptionToken";
    return paging->names_tokens ? PARTIAL "its resumptionTokens show that a page is missing" : NULL;
}
