/* A test's own folder, which is the current one while it runs, and files in it. */
#ifndef MW_TESTS_SCRATCH_H
#define MW_TESTS_SCRATCH_H

#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "harness.h"

/* Counts the files in the current folder, hidden ones too, and removes them if asked. */
static inline size_t visit_files(bool removes)
{
    size_t count = 0;
    DIR *folder = opendir(".");
    for (const struct dirent *entry; folder && (entry = readdir(folder));) {
        if (strcmp(entry->d_name, ".") == 0 || strcmp(entry->d_name, "..") == 0)
            continue;
        count++;
        if (removes)
            assert_int_equal(unlink(entry->d_name), 0);
    }
    assert_true(folder && closedir(folder) == 0);
    return count;
}

static inline int enter_scratch(void **state)
{
    char *path = *state = strdup("/tmp/marcwalk-test-XXXXXX");
    return path && mkdtemp(path) ? chdir(path) : -1;
}

static inline int leave_scratch(void **state)
{
    visit_files(true);
    int result = chdir("/") || rmdir(*state);
    free(*state);
    return result;
}

#define SCRATCH_TEST(name) cmocka_unit_test_setup_teardown(name, enter_scratch, leave_scratch)

static inline void put_file(const char *name, const char *content, size_t copies)
{
    FILE *file = fopen(name, "w");
    assert_non_null(file);
    while (copies--)
        assert_true(fputs(content, file) >= 0);
    assert_int_equal(fclose(file), 0);
}

/* A digest of a file's bytes. */
static inline uint64_t digest_file(const char *name)
{
    FILE *file = fopen(name, "r");
    assert_non_null(file);
    uint64_t digest = MW_HASH_START;
    char block[4096];
    for (size_t size; (size = fread(block, 1, sizeof block, file)) > 0;)
        digest = mw_text_hash(digest, (mw_text){block, size});
    assert_int_equal(fclose(file), 0);
    return digest;
}

#endif
