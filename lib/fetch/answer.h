/*
 * One page of an SRU or OAI-PMH answer, taken apart however damaged its records are.
 *
 * The page itself goes to the XML reader. What is not to reach the reader is blanked out in place,
 * so that messages name the lines and bytes that the server sent.
 */
#ifndef MW_FETCH_ANSWER_H
#define MW_FETCH_ANSWER_H

#include "fetch/http.h"

/* The server's own `record` element. */
typedef struct mw_answer_item {
    mw_text element;
    mw_text payload; /* its recordData or metadata, if any */
} mw_answer_item;

/* Starts zeroed. The texts are elements, and point into the page. */
typedef struct mw_answer {
    mw_buffer *page;
    mw_text root;
    bool is_whole;
    mw_answer_item *items;
    size_t item_count;
    size_t item_capacity;
    mw_text *diagnostics; /* those outside the items */
    size_t diagnostic_count;
    size_t diagnostic_capacity;
    mw_text
        *others; /* the rest of what is outside them, each from its start tag to the page's end */
    size_t other_count;
    size_t other_capacity;
    mw_buffer value;
    bool failed; /* out of memory, since it was made */
} mw_answer;

/* Asks the server, and takes its answer apart. As mw_http_get. */
MW_MUST_USE mw_status mw_answer_get(mw_answer *answer, mw_http *http, mw_session *session);
MW_MUST_USE mw_status mw_answer_read(mw_answer *answer, mw_buffer *page, mw_error *error);

/* Fails, as a protocol's `read`, unless it is a success, has this root, and is whole. */
MW_MUST_USE mw_status mw_answer_check(const mw_answer *answer, const mw_http *http,
                                      mw_session *session, const char *root, const char *protocol);

/* The first element of this name outside the items, or empty text. */
mw_text mw_answer_element(const mw_answer *answer, const char *local_name);

/* As mw_xml_value. It lasts until the next call. */
mw_text mw_answer_value(mw_answer *answer, mw_text xml);

/* The same for the first element of this name in `xml`. */
mw_text mw_answer_value_in(mw_answer *answer, mw_text xml, const char *local_name);

/* The bytes of a part of the page, to be changed in place. */
char *mw_answer_bytes(const mw_answer *answer, mw_text part);
void mw_answer_blank(const mw_answer *answer, mw_text part);

/* Appends the page, without its diagnostics and whatever is outside its root. */
void mw_answer_pass_on(const mw_answer *answer, mw_buffer *records);

void mw_answer_free(mw_answer *answer);

#endif
