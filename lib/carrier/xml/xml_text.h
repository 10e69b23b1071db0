/* Gets text out of an envelope's XML, which libxml2 never sees. */
#ifndef MW_CARRIER_XML_XML_TEXT_H
#define MW_CARRIER_XML_XML_TEXT_H

#include "core/buffer.h"

enum {
    MW_XML_WORDS_LIMIT = 300 /* characters of an element's words that a message quotes */
};

typedef struct mw_xml_attribute {
    mw_text name;
    mw_text value; /* as written */
} mw_xml_attribute;

/*
 * Given what follows a tag's "<", the place of its ">". An attribute may hold ">" but never "<", so
 * a tag that lacks its end stops at the next "<", or with the text.
 */
size_t mw_xml_tag_size(mw_text xml);

/* Takes the next attribute off `rest`, which starts as a whole tag or XML declaration. */
MW_MUST_USE bool mw_xml_next_attribute(mw_text *rest, mw_xml_attribute *attribute);

/* Here an element is any text that starts with its start tag. What it lacks is empty text. */
mw_text mw_xml_element_name(mw_text element);
mw_text mw_xml_attribute_value(mw_text element, const char *name); /* as written */
mw_text mw_xml_find_element(mw_text xml, const char *local_name);

mw_text mw_xml_local_name(mw_text name);

/* Fills the buffer with an element's first text, or an attribute's value: unescaped and trimmed. */
mw_text mw_xml_value(mw_text xml, mw_buffer *into);

/*
 * Appends `xml` with one level of escaping undone. A reference to a character outside ASCII stays:
 * it means the same one level down, in any charset.
 */
void mw_xml_unescape(mw_text xml, mw_buffer *out);

/* Appends on one line what an element says: its `code` attribute and its pieces of text. */
void mw_xml_words(mw_text element, mw_buffer *out);

/* Whether a diagnostic with these words reports no fault. */
bool mw_xml_is_idle_diagnostic(mw_text words);

/* The number of bytes at the start that are blanks, byte order marks, or padding after a file. */
size_t mw_xml_count_filler(mw_text text);

/* "an HTML page" for "html", and so on for the roots that are often taken for MARC; else NULL. */
const char *mw_xml_describe_root(mw_text name);
bool mw_xml_is_html(mw_text name);

#endif
