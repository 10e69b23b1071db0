/* The elements that are open around a record, and what a frame must remember of them. */
#ifndef MW_CARRIER_XML_XML_SCOPE_H
#define MW_CARRIER_XML_XML_SCOPE_H

#include "carrier/xml/xml_scan.h"
#include "core/arena.h"

enum {
    MW_XML_DEPTH_LIMIT = 64,  /* of elements around a record, and again of those within it */
    MW_XML_CONTEXT_LIMIT = 64 /* past it, frames go without their namespaces */
};

/* What the framer took a frame for. All but the first two are rejected. */
typedef enum mw_xml_frame_kind {
    MW_XML_FRAME_RECORD,
    MW_XML_FRAME_DELETION,       /* OAI-PMH's header of a deleted record */
    MW_XML_FRAME_NO_METADATA,    /* the header, if any, of an item with nothing in it */
    MW_XML_FRAME_UNCLOSED,       /* a record with no end tag */
    MW_XML_FRAME_CUT,            /* the last bytes, perhaps none, of a document that ends early */
    MW_XML_FRAME_STRAY,          /* fields, text or broken markup outside any record */
    MW_XML_FRAME_DIAGNOSTIC,     /* a server's complaint */
    MW_XML_FRAME_FOREIGN,        /* a record in some other vocabulary */
    MW_XML_FRAME_OTHER_DOCUMENT, /* such as an HTML page */
    MW_XML_FRAME_HOLE,           /* zero bytes in an answer's envelope */
    MW_XML_FRAME_KINDS
} mw_xml_frame_kind;

/* A frame's `context`. */
typedef struct mw_xml_context {
    mw_xml_frame_kind kind;
    mw_text namespaces; /* the declarations in force, as attributes, each after a blank */
    mw_text defaults;   /* the ATTLIST declarations that give the fields' attributes any */
} mw_xml_context;

typedef struct mw_xml_open_element {
    mw_xml_element element;
    uint64_t name_hash;
    size_t declarations_start;
    bool holds_records;
} mw_xml_open_element;

/* Starts zeroed. */
typedef struct mw_xml_scope {
    mw_xml_open_element open[MW_XML_DEPTH_LIMIT];
    size_t depth;
    mw_buffer declarations; /* of the open elements, outermost first */
    mw_buffer in_force;
    mw_buffer defaults;
    const mw_xml_context *current; /* one of each kind; NULL when the declarations have changed */
    const mw_xml_context *known[MW_XML_CONTEXT_LIMIT];
    size_t known_count;
    mw_arena arena;
} mw_xml_scope;

/* False if that would pass the depth limit. */
MW_MUST_USE bool mw_xml_scope_open(mw_xml_scope *scope, const mw_xml_scan *scan,
                                   const mw_xml_markup *tag);

/* The depth of the innermost open element with this name, from 1, or 0 if there is none. */
size_t mw_xml_scope_find(const mw_xml_scope *scope, mw_text name);

/* Closes elements until `depth` of them are open. */
void mw_xml_scope_close(mw_xml_scope *scope, size_t depth);

/* Keeps a declaration of the document type if it gives defaults. False if they pass a limit. */
MW_MUST_USE bool mw_xml_scope_take_defaults(mw_xml_scope *scope, mw_text declaration);
void mw_xml_scope_forget_defaults(mw_xml_scope *scope);

/* The innermost open element, or MW_XML_OTHER if there is none. */
static inline mw_xml_element mw_xml_scope_parent(const mw_xml_scope *scope)
{
    return scope->depth ? scope->open[scope->depth - 1].element : MW_XML_OTHER;
}

/* Constant until the scope is freed. NULL means out of memory. */
const mw_xml_context *mw_xml_scope_context(mw_xml_scope *scope, mw_xml_frame_kind kind);

void mw_xml_scope_free(mw_xml_scope *scope);

#endif
