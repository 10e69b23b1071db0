/* Fuzzes the COMARC decoders as they are used: a record in `line` goes through a stock target. */
#include "fuzz.h"

enum {
    MOST_TARGETS = 32
};

static mw_target *targets[MOST_TARGETS];
static size_t target_count;

static void load(mw_text stock, mw_text audience)
{
    mw_setting setting = {MW_TEXT("audience"), audience};
    mw_target_options options = {
        .settings = &setting, .setting_count = 1, .today = MW_TEXT("20200131")};
    mw_arena arena = {0};
    mw_error error;
    const char *name = mw_arena_copy(&arena, stock).data;
    REQUIRE(target_count < MOST_TARGETS);
    REQUIRE(mw_target_load(&targets[target_count++], name, &options, &error) == MW_OK);
    mw_arena_free(&arena);
}

int LLVMFuzzerInitialize(int *argc, char ***argv) /* NOLINT(readability-non-const-parameter) */
{
    (void)argc;
    (void)argv;
    for (size_t i = 0; mw_stock_target_at(i).size; i++) {
        load(mw_stock_target_at(i), MW_TEXT("staff"));
        load(mw_stock_target_at(i), MW_TEXT("public"));
    }
    return 0;
}

static void convert(const mw_record *record, void *size)
{
    for (size_t i = *(size_t *)size % 2; i < target_count; i += 2)
        require_sound_mapping(targets[i], record);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    mw_read_options options = {.carrier = "line", .charset = "utf-8"};
    read_records((mw_text){(const char *)data, size}, options, convert, &size);
    return 0;
}
