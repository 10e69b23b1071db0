/* Reads from tables/formats/ what the writers must know about each format. */
#include "map/target.h"
#include "table/compile/table.h"
#include "table/parse/parser.h"

static void read_charset(mw_build *build, const mw_rule *declaration, mw_format_rules *rules)
{
    size_t count = 1;
    for (const mw_code *code = declaration->codes->codes; code; code = code->next)
        count++;
    mw_charset_code *codes = mw_build_array(build, count, sizeof *codes);
    const mw_code *next = declaration->codes->codes;
    for (size_t i = 0; i < count; i++) {
        const mw_code *code = next ? next : declaration->codes->otherwise;
        if (code->value.size != declaration->to.span.width)
            mw_build_fail(build, code->at, "this code must fill its positions exactly");
        codes[i] = (mw_charset_code){code->key, code->value};
        next = code->next;
    }
    memcpy(rules->charset_tag, declaration->to.tag, sizeof rules->charset_tag);
    rules->charset_subfield = declaration->to.code;
    rules->charset_position = declaration->to.span.start;
    rules->charset_codes = codes;
    rules->charset_code_count = count;
}

static void read_formats(mw_build *build, void *context)
{
    for (mw_format format = 0; format < MW_FORMAT_COUNT; format++) {
        mw_format_rules *rules = (mw_format_rules *)context + format;
        *rules = (mw_format_rules){0};
        const mw_rule *declaration = mw_parse_table(build, mw_format_table(build, format));
        for (; declaration; declaration = declaration->next) {
            if (declaration->kind == MW_DECLARE_DIVISIBLE)
                mw_tag_set_merge(&rules->divisible, declaration->tags);
            if (declaration->kind == MW_DECLARE_CHARSET)
                read_charset(build, declaration, rules);
        }
    }
}

mw_status mw_format_rules_load(mw_format_rules rules[MW_FORMAT_COUNT], mw_arena *arena,
                               mw_error *error)
{
    return mw_build_run(arena, read_formats, rules, error);
}
