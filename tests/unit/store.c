/* The keyed store, what is packed for it, and claims. */
#include "scratch.h"
#include "store/claims.h"
#include "store/packing.h"

#define OK(call) assert_int_equal(call, MW_OK)

static mw_error error;
static const mw_store_kind kind = {"test file", 77, 2};

static mw_store_table *table_of(mw_store *store, mw_value_size size)
{
    mw_store_table *table;
    OK(mw_store_table_open(&table, store, "t", size, &error));
    return table;
}

static mw_status list_entry(void *out, mw_text key, mw_text value)
{
    mw_buffer_format(out, "%.*s=%.*s;", MW_SHOW(key), MW_SHOW(value));
    return MW_OK;
}

static void assert_holds(mw_store_table *table, const char *prefix, const char *entries)
{
    mw_buffer out = {0};
    OK(mw_store_walk(table, mw_text_of(prefix), list_entry, &out, &error));
    assert_text(mw_buffer_text(&out), entries);
    mw_buffer_free(&out);
}

TEST(keys_are_bytes_and_are_walked_in_order)
{
    for (mw_value_size size = MW_SHORT_VALUES; size <= MW_LONG_VALUES; size++) {
        mw_store *store;
        OK(mw_store_open_temporary(&store, &error));
        mw_store_table *table = table_of(store, size);
        OK(mw_store_put(table, MW_TEXT("7"), MW_TEXT("a"), &error));
        OK(mw_store_put(table, MW_TEXT("007"), MW_TEXT("b"), &error));
        OK(mw_store_put(table, MW_TEXT("7"), MW_TEXT("c"), &error));
        OK(mw_store_add(table, MW_TEXT("01"), MW_NO_TEXT, &error));
        assert_int_equal(mw_store_add(table, MW_TEXT("7"), MW_TEXT("d"), &error), MW_REJECTED);
        assert_holds(table, "", "007=b;01=;7=c;");
        assert_holds(table, "0", "007=b;01=;");
        OK(mw_store_remove(table, MW_TEXT("01"), &error));
        assert_int_equal(mw_store_get(table, MW_TEXT("01"), NULL, &error), MW_END);
        assert_int_equal(mw_store_get(table, MW_TEXT("7\0"), NULL, &error), MW_END);
        mw_store_close(store);
    }
}

TEST(a_file_keeps_only_what_was_committed)
{
    mw_store *store, *second;
    OK(mw_store_open_file(&store, ":memory:", kind, &error));
    OK(mw_store_put(table_of(store, MW_SHORT_VALUES), MW_TEXT("a"), MW_TEXT("1"), &error));
    mw_store_close(store);
    assert_int_equal(visit_files(false), 0);

    OK(mw_store_open_file(&store, ":memory:", kind, &error));
    mw_store_table *table = table_of(store, MW_SHORT_VALUES);
    OK(mw_store_put(table, MW_TEXT("b"), MW_TEXT("2"), &error));
    OK(mw_store_commit(store, &error));
    assert_int_equal(mw_store_open_file(&second, ":memory:", kind, &error), MW_IO_ERROR);
    assert_non_null(strstr(error.message, "in use by another run"));
    OK(mw_store_put(table, MW_TEXT("c"), MW_TEXT("3"), &error));
    mw_store_close(store);

    OK(mw_store_open_file(&store, ":memory:", kind, &error));
    assert_holds(table_of(store, MW_SHORT_VALUES), "", "b=2;");
    mw_store_close(store);
}

static void assert_refused(mw_store_kind as, const char *cause)
{
    mw_store *store;
    uint64_t before = digest_file("file");
    assert_int_equal(mw_store_open_file(&store, "file", as, &error), MW_BAD_INPUT);
    assert_non_null(strstr(error.message, cause));
    assert_int_equal(digest_file("file"), before);
    assert_int_equal(visit_files(false), 1);
}

TEST(a_file_that_is_not_this_kind_is_left_alone)
{
    mw_store *store;
    OK(mw_store_open_file(&store, "file", kind, &error));
    (void)table_of(store, MW_SHORT_VALUES);
    OK(mw_store_commit(store, &error));
    mw_store_close(store);
    assert_refused((mw_store_kind){"test file", 78, 2}, "not marcwalk's");
    assert_refused((mw_store_kind){"test file", 77, 1}, "newer");
    assert_int_equal(truncate("file", 4096), 0);
    assert_refused(kind, "damaged");
    put_file("file", "junk", 100);
    assert_refused(kind, "not marcwalk's");
    put_file("file", "j", 1);
    assert_refused(kind, "not marcwalk's");
}

TEST(a_record_comes_back_and_a_cut_one_is_known)
{
    static const char packed[] = "\0\003001\0\0017\003200\2\0021 a\3Sol\0";
    mw_record record = {0};
    mw_unpacker from = {{packed, sizeof packed - 1}, false};
    assert_true(mw_unpack_record(&from, &record) && !from.failed && !from.rest.size);
    assert_text(record.fields[0].data, "7");
    assert_text(mw_record_value(&record, "200", 'a'), "Sol");
    mw_buffer out = {0};
    mw_pack_record(&out, &record, NULL);
    assert_int_equal(out.size, sizeof packed - 1);
    assert_memory_equal(out.data, packed, out.size);
    for (size_t size = 0; size < out.size; size++) {
        from = (mw_unpacker){{packed, size}, false};
        assert_true(mw_unpack_record(&from, &record) && from.failed);
    }
    mw_buffer_free(&out);
    mw_record_free(&record);
}

/* One record claims each letter. Gives how many of them had an owner. */
static size_t claim_letters(mw_claims *claims, const char *letters, bool is_in_turn,
                            bool is_accepted, mw_buffer *log)
{
    size_t taken = 0;
    mw_claims_begin(claims, is_in_turn);
    for (; *letters; letters++)
        taken += mw_claim(claims, MW_TEXT("k"), (mw_text){letters, 1}, MW_TEXT("me")).size > 0;
    OK(mw_claims_end(claims, is_accepted, log, &error));
    return taken;
}

static bool is_confirmed(mw_claims *claims, mw_buffer *log)
{
    bool holds;
    OK(mw_claims_confirm(claims->table, mw_buffer_text(log), &holds, &error));
    mw_buffer_free(log);
    return holds;
}

TEST(a_key_belongs_to_the_first_accepted_record)
{
    mw_store *store;
    OK(mw_store_open_temporary(&store, &error));
    mw_claims claims = {.table = table_of(store, MW_SHORT_VALUES)};
    mw_buffer log = {0};
    assert_int_equal(claim_letters(&claims, "ab", true, false, &log), 0);
    assert_int_equal(claim_letters(&claims, "aa", true, true, &log), 1);
    assert_int_equal(claim_letters(&claims, "ab", true, true, &log), 1);
    assert_int_equal(log.size, 0);

    mw_claims ahead = {.table = claims.table}; /* another thread's */
    assert_int_equal(claim_letters(&ahead, "cca", false, true, &log), 1);
    assert_false(is_confirmed(&ahead, &log));
    assert_int_equal(claim_letters(&ahead, "b", false, false, &log), 0);
    assert_false(is_confirmed(&ahead, &log));
    assert_int_equal(claim_letters(&ahead, "cd", false, false, &log), 0);
    assert_int_equal(claim_letters(&ahead, "c", false, true, &log), 0);
    assert_true(is_confirmed(&ahead, &log));
    assert_int_equal(claim_letters(&claims, "cd", true, true, &log), 1);
    mw_claims_free(&claims);
    mw_claims_free(&ahead);
    mw_store_close(store);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(keys_are_bytes_and_are_walked_in_order),
        SCRATCH_TEST(a_file_keeps_only_what_was_committed),
        SCRATCH_TEST(a_file_that_is_not_this_kind_is_left_alone),
        cmocka_unit_test(a_record_comes_back_and_a_cut_one_is_known),
        cmocka_unit_test(a_key_belongs_to_the_first_accepted_record),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
