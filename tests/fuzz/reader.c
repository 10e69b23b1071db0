/* Fuzzes the reader that the program is named after, and every writer with what it reads. */
#include <iconv.h>

#include "fuzz.h"

static const char *carrier;

/* The input's size picks one, so that every seed is a plain file. */
static const char *const charsets[] = {"marc8", "iso5426", "windows-1250", "utf-8", "cp866"};

int LLVMFuzzerInitialize(int *argc, char ***argv) /* NOLINT(readability-non-const-parameter) */
{
    static const char *const kept_loaded[] = {"CP1250", "CP1251", "CP1252",  "CP1253",
                                              "CP1254", "CP1257", "CP852",   "CP866",
                                              "KOI8-R", "LATIN2", "CYRILLIC"};
    static iconv_t handles[MW_COUNT(kept_loaded)];
    for (size_t i = 0; i < MW_COUNT(kept_loaded); i++)
        REQUIRE((intptr_t)(handles[i] = iconv_open("UTF-8", kept_loaded[i])) != -1);
    const char *slash = *argc ? strrchr(**argv, '/') : NULL;
    mw_error error;
    REQUIRE(slash);
    carrier = slash + 1;
    REQUIRE(mw_read_options_check(&(mw_read_options){.carrier = carrier}, &error) == MW_OK);
    return 0;
}

static void write_every_way(const mw_record *record, void *size)
{
    static const char *const carriers[] = {"marc",       "marcxml", "marcxchange", "json",
                                           "json-array", "line",    "mrk",         "bracket"};
    for (size_t i = 0; i < MW_COUNT(carriers); i++)
        require_round_trip(record, carriers[i], NULL);
    size_t choice = *(size_t *)size % (2 * MW_COUNT(charsets));
    if (choice < MW_COUNT(charsets))
        require_round_trip(record, "marc", charsets[choice]);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    /* Now and then the carrier is detected or the charset named; mostly it is the reverse. */
    mw_read_options options = {.carrier = size % 7 ? carrier : NULL,
                               .charset = size % 3 ? NULL : charsets[size % MW_COUNT(charsets)],
                               .repair_double_encoding = size % 2};
    read_records((mw_text){(const char *)data, size}, options, write_every_way, &size);
    return 0;
}
