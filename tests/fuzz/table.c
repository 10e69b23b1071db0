/*
 * Fuzzes the table compiler, and the engine with what compiles. The linker puts the two functions
 * below in place of the system's, so the fuzzed table is the only file that it can name.
 */
#include <errno.h>
#include <stdio.h>
#include <sys/stat.h>

#include "fuzz.h"
#include "map/example.h"

#define PATH "fuzzed.map"

static const char sample[] =
    "000    $x 77\n"
    "001    $a n $b a $c s $d 0 $7 ba\n"
    "100    $b a $c 1990 $d 9999 $h slv $l ba\n"
    "200 1  $a Žabji svet $f Ana Orel $f Јана Кос\n"
    "423  0 $1 2001  $a Priloga $1 700 1 $a Orel\n"
    "606 1  $a Žabe $w Časopisi\n"
    "996  1 $d lP\\f2\\n123\\da $f 000000001 $o 19900405 $u *5d,1m $3 EUR 1.215,50<dar>\n"
    "997 11 $f 000000002 $j Let.\\1 $k 1990 $m št.\\1-3+5/6(maj)<<vlaga>> $9 0042#1-3\n"
    "998  1 $b 50001 $c 2,1 $k 1990-1995\n";

static mw_text table;

FILE *open_table(const char *path, const char *mode) __asm__("__wrap_fopen64");
int find_table(const char *path, struct stat *facts) __asm__("__wrap_stat64");

FILE *open_table(const char *path, const char *mode)
{
    errno = ENOENT;
    return strcmp(path, PATH) == 0 ? fmemopen((void *)table.data, table.size, mode) : NULL;
}

int find_table(const char *path, struct stat *facts)
{
    errno = ENOENT;
    *facts = (struct stat){.st_mode = S_IFREG};
    return strcmp(path, PATH) == 0 ? 0 : -1;
}

static void convert(const mw_record *record, void *target)
{
    require_sound_mapping(target, record);
}

static bool compile_and_run(mw_text text)
{
    mw_target_options options = {.today = MW_TEXT("20200131")};
    mw_target *target;
    mw_error error;
    table = text;
    mw_status status = mw_target_load(&target, PATH, &options, &error);
    REQUIRE(status == MW_OK || status == MW_BAD_TABLE || status == MW_BAD_OPTION);
    if (status != MW_OK)
        return false;
    REQUIRE(read_records(mw_text_of(sample), (mw_read_options){0}, convert, target) == 1);
    mw_target_free(target);
    mw_example_results results = {0};
    REQUIRE(mw_examples_run(PATH, &options, &results, &error) != MW_NO_MEMORY);
    mw_buffer_free(&results.failures);
    return true;
}

int LLVMFuzzerInitialize(int *argc, char ***argv) /* NOLINT(readability-non-const-parameter) */
{
    (void)argc;
    (void)argv;
    /* This fails if the compiler opens its files by any other way than those above. */
    REQUIRE(compile_and_run(MW_TEXT("map 1\nto unimarc\nfield any -> same\n")));
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size)
        compile_and_run((mw_text){(const char *)data, size});
    return 0;
}
