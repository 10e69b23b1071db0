/*
 * Fuzzes what a job reads besides records and tables: a server's address, credentials and answer,
 * a job file, a list of identifiers, the values of a state file, and the ends of records in a
 * stream. Each input goes to them all.
 */
#include <stdio.h>

#include "../../conv/job_file.h"
#include "command/convert/id_list.h"
#include "command/service/record_ends.h"
#include "feed/state_file.h"
#include "fetch/answer.h"
#include "fetch/quote.h"
#include "fetch/server.h"
#include "fuzz.h"
#include "store/packing.h"

static mw_text job_text;

/* The linker puts this in place of the system's. */
FILE *open_job_file(const char *path, const char *mode) __asm__("__wrap_fopen64");

FILE *open_job_file(const char *path, const char *mode)
{
    (void)path;
    return fmemopen((void *)job_text.data, job_text.size, mode);
}

static size_t read_job_file(mw_text bytes)
{
    static const command_option options[] = {
        {"to", 0, "TARGET", ""}, {"query", 0, "QUERY", ""}, {"strict", 0, NULL, ""}, {0}};
    job_file file = {0};
    job_text = bytes;
    job_file_read(&file, "job", &(command_syntax){.name = "convert", .options = options});
    size_t count = file.lines.count;
    for (size_t i = 0; i < count; i++) {
        const setting *line = &file.lines.items[i];
        REQUIRE(!line->value == (strcmp(line->name, "strict") == 0));
        REQUIRE(i == 0 || line->line > line[-1].line);
    }
    REQUIRE(job_file_line_in(&file, "--to takes no \"unimarc\"") <= bytes.size);
    job_file_free(&file);
    return count;
}

static void read_id_list(mw_text bytes)
{
    mw_id_list list = {0};
    mw_input *input;
    mw_error error;
    REQUIRE(mw_input_open_memory(&input, "ids", bytes, &error) == MW_OK);
    REQUIRE(mw_id_list_read(&list, input, &error) != MW_NO_MEMORY);
    for (size_t i = 0; i < list.count; i++)
        REQUIRE(mw_id_list_find(&list, list.items[i].text) == i + 1);
    mw_id_list_free(&list);
    mw_input_close(input);
}

static bool is_within(mw_text part, mw_text whole)
{
    return !part.size ||
           (part.data >= whole.data && part.data + part.size <= whole.data + whole.size);
}

static void read_answer(mw_text bytes)
{
    mw_buffer page = {0}, records = {0};
    mw_answer answer = {0};
    mw_error error;
    mw_buffer_add(&page, bytes);
    REQUIRE(mw_answer_read(&answer, &page, &error) != MW_NO_MEMORY);
    for (size_t i = 0; i < answer.item_count; i++) {
        REQUIRE(is_within(answer.items[i].element, mw_buffer_text(&page)));
        REQUIRE(is_within(answer.items[i].payload, answer.items[i].element));
        mw_answer_value_in(&answer, answer.items[i].element, "identifier");
    }
    mw_datestamp date;
    if (mw_datestamp_read(mw_answer_value(&answer, mw_answer_element(&answer, "responseDate")),
                          &date))
        REQUIRE(strcmp(mw_datestamp_day_before(date).text, date.text) <= 0);
    if (answer.is_whole) {
        mw_answer_pass_on(&answer, &records);
        REQUIRE(records.size == bytes.size);
    }
    mw_answer_free(&answer);
    mw_buffer_free(&page);
    mw_buffer_free(&records);
}

/* Nothing is asked of the server: its address is only taken apart. */
static void read_server(mw_text bytes)
{
    mw_request request = {.kind = MW_SRU_SERVER};
    mw_input *input;
    mw_error error;
    request.credentials.arena = &request.arena;
    REQUIRE(mw_input_open_memory(&input, "credentials", bytes, &error) == MW_OK);
    REQUIRE(mw_credentials_read(&request.credentials, input, &error) != MW_NO_MEMORY);
    REQUIRE(mw_server_parse(&request, mw_arena_copy(&request.arena, bytes).data, &error) !=
            MW_NO_MEMORY);
    mw_quote quote = mw_quote_page(&request.credentials, bytes);
    REQUIRE(!strchr(quote.text, '\n'));
    mw_input_close(input);
    mw_request_free(&request);
}

/* A record that unpacks is the same once it has been packed and unpacked again. */
static void read_stored_values(mw_text bytes)
{
    mw_arena arena = {0};
    mw_sent_list list;
    mw_error error;
    REQUIRE(mw_sent_list_unpack(&(mw_state_file){.path = "state"}, MW_TEXT("key"), bytes, &arena,
                                &list, &error) != MW_NO_MEMORY);
    mw_arena_free(&arena);

    mw_record record = {0};
    mw_buffer packed[2] = {{0}};
    mw_unpacker from = {bytes, false};
    REQUIRE(mw_unpack_record(&from, &record));
    if (!from.failed) {
        mw_pack_record(&packed[0], &record, NULL);
        from.rest = mw_buffer_text(&packed[0]);
        REQUIRE(mw_unpack_record(&from, &record) && !from.failed && !from.rest.size);
        mw_pack_record(&packed[1], &record, NULL);
        REQUIRE(mw_text_equal(mw_buffer_text(&packed[0]), mw_buffer_text(&packed[1])));
    }
    mw_record_free(&record);
    mw_buffer_free(&packed[0]);
    mw_buffer_free(&packed[1]);
}

int LLVMFuzzerInitialize(int *argc, char ***argv) /* NOLINT(readability-non-const-parameter) */
{
    (void)argc;
    (void)argv;
    /* This fails if a job file is opened by any other way than the one above. */
    REQUIRE(read_job_file(MW_TEXT("to = unimarc\nstrict\n")) == 2);
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    mw_text bytes = {(const char *)data, size};
    if (size) {
        read_job_file(bytes);
        read_id_list(bytes);
        read_answer(bytes);
        read_server(bytes);
        read_stored_values(bytes);
        REQUIRE(mw_whole_records_size(mw_end_kind_of(bytes), bytes) <= size);
    }
    return 0;
}
