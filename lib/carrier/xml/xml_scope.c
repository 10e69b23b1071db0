/* The elements that are open around a record. */
#include "carrier/xml/xml_scope.h"

#include "carrier/xml/xml_text.h"

enum {
    DECLARATIONS_LIMIT = 2048 /* bytes; the parser gets by without those that do not fit */
};

static bool is_made_of(mw_text text, const char *punctuation)
{
    for (size_t i = 0; i < text.size; i++) {
        char byte = text.data[i];
        if (!mw_is_letter(byte) && !mw_is_digit(byte) && !(byte && strchr(punctuation, byte)))
            return false;
    }
    return true;
}

/* Declarations are repeated round every record, so a faulty one must not get through. */
static bool is_valid_declaration(mw_xml_attribute attribute)
{
    mw_text prefix = mw_text_after(attribute.name, strlen("xmlns:"));
    bool has_prefix = mw_text_starts(attribute.name, MW_TEXT("xmlns:")) && prefix.size &&
                      mw_is_letter(prefix.data[0]) && is_made_of(prefix, "-._");
    return (has_prefix || mw_text_is(attribute.name, "xmlns")) &&
           is_made_of(attribute.value, "-._~:/?#@!$()*+,;=%");
}

bool mw_xml_scope_open(mw_xml_scope *scope, const mw_xml_scan *scan, const mw_xml_markup *tag)
{
    if (scope->depth == MW_XML_DEPTH_LIMIT)
        return false;
    scope->open[scope->depth++] = (mw_xml_open_element){
        .element = tag->element,
        .name_hash = mw_text_hash(MW_HASH_START, mw_xml_scan_name(scan, tag)),
        .declarations_start = scope->declarations.size,
    };
    mw_text rest = mw_xml_scan_text(scan, tag->start, tag->end);
    mw_xml_attribute attribute;
    while (mw_xml_next_attribute(&rest, &attribute)) {
        size_t size = scope->declarations.size + attribute.name.size + attribute.value.size;
        if (size > DECLARATIONS_LIMIT || !is_valid_declaration(attribute))
            continue;
        mw_buffer_format(&scope->declarations, " %.*s=\"%.*s\"", MW_SHOW(attribute.name),
                         MW_SHOW(attribute.value));
        scope->current = NULL;
    }
    return true;
}

size_t mw_xml_scope_find(const mw_xml_scope *scope, mw_text name)
{
    uint64_t hash = mw_text_hash(MW_HASH_START, name);
    size_t depth = scope->depth;
    while (depth && scope->open[depth - 1].name_hash != hash)
        depth--;
    return depth;
}

void mw_xml_scope_close(mw_xml_scope *scope, size_t depth)
{
    if (depth >= scope->depth)
        return;
    if (scope->declarations.size != scope->open[depth].declarations_start)
        scope->current = NULL;
    scope->declarations.size = scope->open[depth].declarations_start;
    scope->depth = depth;
}

static bool has_any(mw_text text, const char *bytes)
{
    for (; *bytes; bytes++)
        if (memchr(text.data, *bytes, text.size))
            return true;
    return false;
}

bool mw_xml_scope_take_defaults(mw_xml_scope *scope, mw_text declaration)
{
    if (!mw_text_starts(declaration, MW_TEXT("<!ATTLIST")) || !has_any(declaration, "\"'") ||
        has_any(mw_text_after(declaration, 1), "<%"))
        return true;
    mw_text element = mw_text_trim(mw_text_after(declaration, strlen("<!ATTLIST")));
    size_t size = 0;
    while (size < element.size && !mw_is_space(element.data[size]))
        size++;
    if (!mw_xml_is_record_part(
            mw_xml_element_named(mw_xml_local_name(mw_text_head(element, size)))))
        return true;
    if (scope->defaults.size + declaration.size > DECLARATIONS_LIMIT)
        return false;
    /* On one line, so that libxml2 still counts lines from the frame's first. */
    for (size_t i = 0; i < declaration.size; i++)
        mw_buffer_add_byte(&scope->defaults,
                           (char)(mw_is_space(declaration.data[i]) ? ' ' : declaration.data[i]));
    scope->current = NULL;
    return true;
}

void mw_xml_scope_forget_defaults(mw_xml_scope *scope)
{
    if (scope->defaults.size)
        scope->current = NULL;
    scope->defaults.size = 0;
}

/* Leaves out each declaration that a later one overrides. */
static mw_text declarations_in_force(mw_xml_scope *scope)
{
    mw_buffer_clear(&scope->in_force);
    mw_text rest = mw_buffer_text(&scope->declarations);
    mw_xml_attribute attribute;
    while (mw_xml_next_attribute(&rest, &attribute)) {
        mw_text blank_name_equals = {attribute.name.data - 1, attribute.name.size + 2};
        if (mw_text_find(rest, blank_name_equals) < rest.size)
            continue;
        mw_buffer_add(&scope->in_force, blank_name_equals);
        mw_buffer_format(&scope->in_force, "\"%.*s\"", MW_SHOW(attribute.value));
    }
    return mw_buffer_text(&scope->in_force);
}

static const mw_xml_context *contexts_for(mw_xml_scope *scope, mw_text namespaces)
{
    mw_text defaults = mw_buffer_text(&scope->defaults);
    for (size_t i = 0; i < scope->known_count; i++)
        if (mw_text_equal(scope->known[i]->namespaces, namespaces) &&
            mw_text_equal(scope->known[i]->defaults, defaults))
            return scope->known[i];
    if (scope->known_count == MW_XML_CONTEXT_LIMIT)
        return scope->known[MW_XML_CONTEXT_LIMIT - 1];
    /* The last place is for all the rest. */
    if (scope->known_count == MW_XML_CONTEXT_LIMIT - 1)
        namespaces = MW_NO_TEXT;
    mw_xml_context *contexts = MW_NEW(&scope->arena, mw_xml_context, MW_XML_FRAME_KINDS);
    namespaces = mw_arena_copy(&scope->arena, namespaces);
    defaults = mw_arena_copy(&scope->arena, defaults);
    if (!contexts)
        return NULL;
    for (size_t i = 0; i < MW_XML_FRAME_KINDS; i++)
        contexts[i] = (mw_xml_context){(mw_xml_frame_kind)i, namespaces, defaults};
    return scope->known[scope->known_count++] = contexts;
}

const mw_xml_context *mw_xml_scope_context(mw_xml_scope *scope, mw_xml_frame_kind kind)
{
    if (!scope->current)
        scope->current = contexts_for(scope, declarations_in_force(scope));
    bool failed = scope->arena.failed || scope->declarations.failed || scope->in_force.failed ||
                  scope->defaults.failed;
    return failed || !scope->current ? NULL : &scope->current[kind];
}

void mw_xml_scope_free(mw_xml_scope *scope)
{
    mw_buffer_free(&scope->declarations);
    mw_buffer_free(&scope->in_force);
    mw_buffer_free(&scope->defaults);
    mw_arena_free(&scope->arena);
}
