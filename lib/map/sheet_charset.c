/* Finds the charset of a spreadsheet's file, and decodes it. */
#include "map/sheet_charset.h"

#include "text/decode.h"
#include "text/guess.h"

/* Each message says where the `charset` clause goes. */
static const char *clause_place(mw_build *build, const mw_code_file *source)
{
    return mw_build_format(build, "after the file's name, at %s:%zu", source->at.file->path,
                           mw_location_line(source->at))
        .data;
}

/* A place in a file that is readable only up to there. */
static mw_location end_of(mw_build *build, const mw_file *file, mw_text readable)
{
    mw_file *start = MW_BUILD_NEW(build, mw_file);
    *start = (mw_file){.path = file->path, .text = readable};
    return (mw_location){start, (uint32_t)readable.size, (uint32_t)readable.size};
}

/* By the byte-order mark, or else by the zeros in the first line's end. NULL for any other. */
static const char *wide_charset(mw_text bytes)
{
    if (mw_text_starts(bytes, MW_TEXT("\xFF\xFE")))
        return mw_text_starts(bytes, MW_TEXT("\xFF\xFE\0\0")) ? "utf-32le" : "utf-16le";
    if (mw_text_starts(bytes, MW_TEXT("\xFE\xFF")))
        return "utf-16be";
    if (mw_text_starts(bytes, MW_TEXT("\0\0\xFE\xFF")))
        return "utf-32be";
    size_t zero = mw_text_find(bytes, MW_TEXT("\0"));
    if (zero == bytes.size || bytes.size % 2)
        return NULL;
    return zero % 2 ? "utf-16le" : "utf-16be";
}

static const char *guess_page(mw_build *build, const mw_code_file *source, const mw_file *file)
{
    char names[MW_COUNT(((mw_guess *)0)->likely)][sizeof mw_utf8.name] = {"windows-1250"};
    size_t count = 0;
    mw_guesser *guesser = mw_guesser_new();
    if (!guesser)
        mw_build_stop(build, mw_fail_memory(build->error));
    mw_evidence evidence = {.total = 0};
    mw_evidence_add(&evidence, guesser, file->text);
    mw_guess guess = mw_guess_charset(guesser, &evidence, NULL);
    bool is_clear = guess.charset && guess.charset->kind == MW_CHARSET_PAGE;
    if (is_clear)
        guess.likely[0] = guess.charset;
    for (size_t i = 0; i < MW_COUNT(guess.likely) && guess.likely[i]; i++)
        if (guess.likely[i]->kind == MW_CHARSET_PAGE)
            memcpy(names[count++], guess.likely[i]->name, sizeof names[0]);
    mw_guesser_free(guesser);
    if (is_clear)
        return mw_build_format(build, "%s", names[0]).data;

    mw_text others = MW_NO_TEXT;
    for (size_t i = 1; i < count; i++)
        others = mw_build_format(build, "%.*s%s%s%s", MW_SHOW(others), i == 1 ? " (or " : ", ",
                                 names[i], i + 1 == count ? ")" : "");
    mw_build_fail(build, end_of(build, file, mw_text_head(file->text, mw_plain_prefix(file->text))),
                  "this is not UTF-8, and is too little text to show its code page; save the file "
                  "as UTF-8, or write charset \"%s\"%.*s %s",
                  names[0], MW_SHOW(others), clause_place(build, source));
}

static const char *charset_of(mw_build *build, const mw_code_file *source, const mw_file *file)
{
    const char *wide = wide_charset(file->text);
    if (wide)
        return wide;
    /* A file that has been saved again as UTF-8 is read so, whatever its clause still says. */
    mw_utf8_tally tally = mw_tally_utf8(file->text);
    if (tally.convinces || (!tally.bad && !source->charset.size))
        return mw_utf8.name;
    return source->charset.size ? mw_build_format(build, "%.*s", MW_SHOW(source->charset)).data
                                : guess_page(build, source, file);
}

static void find_charset(mw_build *build, const mw_code_file *source, const char *name,
                         mw_charset *charset)
{
    mw_error error;
    if (mw_charset_find(charset, name, &error) != MW_OK)
        mw_build_fail(build, source->charset.size ? source->charset_at : source->at, "%s",
                      error.message);
}

/* Gives how much of the result is sound. */
static size_t decode(const mw_charset *charset, mw_text bytes, mw_buffer *out)
{
    if (charset->kind == MW_CHARSET_WIDE) {
        iconv_t converter;
        if (!mw_iconv_open(&converter, "utf-8", charset->name))
            return 0;
        int failure = mw_iconv_add(converter, &bytes, out);
        (void)iconv_close(converter);
        return failure ? out->size : SIZE_MAX;
    }
    mw_decoder decoder = {.keeps_references = true};
    mw_bad_bytes bad = {0};
    mw_decode(&decoder, charset, bytes, out, &bad);
    mw_decoder_free(&decoder);
    return bad.count ? bad.first_at : SIZE_MAX;
}

/* Lines end with LF from here on, where an old Macintosh wrote CR alone. */
static void mend_line_ends(mw_buffer *text)
{
    for (size_t i = 0; i < text->size; i++)
        if (text->data[i] == '\r' && (i + 1 == text->size || text->data[i + 1] != '\n'))
            text->data[i] = '\n';
}

void mw_decode_code_file(mw_build *build, const mw_code_file *source, mw_file *file)
{
    if (mw_text_starts(file->text, MW_TEXT("PK\3\4")) ||
        mw_text_starts(file->text, MW_TEXT("\xD0\xCF\x11\xE0")))
        mw_build_fail(build, source->at, "this file is a workbook; save its sheet as CSV");
    mw_charset charset;
    if (source->charset.size) /* a slip in the name is a fault even where the file overrules it */
        find_charset(build, source, mw_build_format(build, "%.*s", MW_SHOW(source->charset)).data,
                     &charset);
    find_charset(build, source, charset_of(build, source, file), &charset);

    mw_buffer decoded = {0};
    size_t sound = decode(&charset, file->text, &decoded);
    mend_line_ends(&decoded);
    mw_text text = mw_arena_copy(build->arena, mw_text_head(mw_buffer_text(&decoded), sound));
    bool failed = decoded.failed || build->arena->failed;
    mw_buffer_free(&decoded);
    if (failed)
        mw_build_stop(build, mw_fail_memory(build->error));
    mw_text mark = MW_TEXT("\uFEFF");
    file->text = mw_text_after(text, mw_text_starts(text, mark) ? mark.size : 0);
    if (sound != SIZE_MAX)
        mw_build_fail(build, end_of(build, file, file->text),
                      "the next byte is no character in %s; type it again and save the file as "
                      "UTF-8, or write the right charset \"NAME\" %s",
                      charset.name, clause_place(build, source));
}
