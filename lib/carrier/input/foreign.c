/* Names the files that get taken for catalogues but are not MARC. */
#include "carrier/input/foreign.h"

#include "text/scan.h"

#define SIGNATURE(at, bytes, description)                                                          \
    {                                                                                              \
        at, bytes, sizeof(bytes) - 1, description                                                  \
    }

static const struct {
    size_t at;
    const char *bytes;
    size_t size;
    const char *description;
} signatures[] = {
    SIGNATURE(0, "%PDF-", "a PDF document"),
    SIGNATURE(0, "\xD0\xCF\x11\xE0", "an Excel spreadsheet or Word document of the old (OLE) kind"),
    SIGNATURE(0, "{\\rtf", "an RTF document"),
    SIGNATURE(0, "%!PS", "a PostScript document"),
    SIGNATURE(0, "\x89PNG", "a PNG image"),
    SIGNATURE(0, "\xFF\xD8\xFF", "a JPEG image"),
    SIGNATURE(0, "GIF8", "a GIF image"),
    SIGNATURE(0, "II*\0", "a TIFF image"),
    SIGNATURE(0, "MM\0*", "a TIFF image"),
    SIGNATURE(0, "SQLite format 3", "an SQLite database"),
    SIGNATURE(4, "Standard Jet DB", "an Access database"),
    SIGNATURE(4, "Standard ACE DB", "an Access database"),
    SIGNATURE(0, "\177ELF", "a program"),
    SIGNATURE(0, "\x1f\x8b", "compressed with gzip twice; unpack it once first"),
    SIGNATURE(0, "BZh", "compressed with bzip2; unpack it first"),
    SIGNATURE(0, "\3757zXZ", "compressed with xz; unpack it first"),
    SIGNATURE(0, "\x28\xB5\x2F\xFD", "compressed with zstd; unpack it first"),
    SIGNATURE(0, "7z\xBC\xAF", "a 7-Zip archive; unpack it first"),
    SIGNATURE(0, "Rar!\x1a", "a RAR archive; unpack it first"),
    SIGNATURE(257, "ustar\0", "a tar archive; unpack it first"),
    SIGNATURE(257, "ustar  \0", "a tar archive; unpack it first"),
};

static bool has(mw_text head, const char *part)
{
    return mw_text_find(head, mw_text_of(part)) < head.size;
}

static const char *describe_zip(mw_text head)
{
    if (has(head, "xl/workbook") || has(head, "xl/worksheets") ||
        has(head, "opendocument.spreadsheet"))
        return "a spreadsheet (a zip archive of XML)";
    if (has(head, "word/document") || has(head, "opendocument.text"))
        return "a word processor's document (a zip archive of XML)";
    return "a zip archive, or a spreadsheet or document packed as one; unpack an archive first";
}

const char *mw_foreign_by_signature(mw_text head)
{
    for (size_t i = 0; i < MW_COUNT(signatures); i++)
        if (mw_text_starts(mw_text_after(head, signatures[i].at),
                           (mw_text){signatures[i].bytes, signatures[i].size}))
            return signatures[i].description;
    return mw_text_starts(head, MW_TEXT("PK\3\4")) ? describe_zip(head) : NULL;
}

/* Whether the first two lines both have the delimiter. */
static bool has_columns(mw_text head, unsigned char delimiter)
{
    mw_text first = mw_text_head(head, mw_text_find(head, MW_TEXT("\n")));
    mw_text rest = mw_text_after(head, first.size + 1);
    mw_text second = mw_text_head(rest, mw_text_find(rest, MW_TEXT("\n")));
    size_t count = mw_count_bytes(first, delimiter, delimiter);
    return count && mw_count_bytes(second, delimiter, delimiter) >= count;
}

const char *mw_foreign_by_looks(mw_text head)
{
    if (mw_count_bytes(head, 0, '\b') > head.size / 100)
        return "binary data of some other kind";
    if (has(head, "TY  - "))
        return "a list of references in RIS";
    if (has_columns(head, ',') || has_columns(head, ';') || has_columns(head, '\t'))
        return "a spreadsheet saved as text (CSV)";
    return "text, but in no notation for MARC records";
}
