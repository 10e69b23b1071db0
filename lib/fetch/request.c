/* What a fetch asks for, and of whom. */
#include "fetch/request.h"

#include <inttypes.h>
#include <strings.h>
#include <yaz/oid_db.h>
#include <yaz/pquery.h>

#include "fetch/server.h"
#include "job/pipeline/input_files.h"

/* yaz has a name for neither. */
#define COMARC_SYNTAX "1.2.840.10003.5.33"
#define COMARC_SCHEMA "info:srw/schema/1/comarc"

static mw_status take_numbers(mw_request *request, const mw_fetch_options *options, mw_error *error)
{
    const struct {
        const char *name;
        const char *given;
        uint64_t *value;
        uint64_t least, usual, most;
    } numbers[] = {
        /* ZOOM counts records in an int. */
        {"limit", options->limit, &request->limit, 1, UINT64_MAX, INT32_MAX},
        {"page-size", options->page_size, &request->page_size, 1, 50, 10000},
        {"timeout", options->timeout, &request->timeout, 1, 60, 86400},
        {"retries", options->retries, &request->retries, 0, 2, 20},
    };
    for (size_t i = 0; i < MW_COUNT(numbers); i++) {
        uint64_t *value = numbers[i].value;
        *value = numbers[i].usual;
        if (numbers[i].given && (!mw_text_number(mw_text_of(numbers[i].given), value) ||
                                 *value < numbers[i].least || *value > numbers[i].most))
            return mw_fail(error, MW_BAD_OPTION,
                           "--%s takes a number from %" PRIu64 " to %" PRIu64 ", not \"%s\"",
                           numbers[i].name, numbers[i].least, numbers[i].most, numbers[i].given);
    }
    return MW_OK;
}

/* CQL is left for the server to judge, since servers have dialects. */
static mw_status check_pqf(const char *query, mw_error *error)
{
    YAZ_PQF_Parser parser = yaz_pqf_create();
    ODR memory = odr_createmem(ODR_ENCODE);
    mw_status status = MW_OK;
    if (!yaz_pqf_parse(parser, memory, query)) {
        const char *reason;
        size_t offset;
        (void)yaz_pqf_error(parser, &reason, &offset);
        status = mw_fail(error, MW_BAD_OPTION,
                         "the query is not PQF: %s at byte %zu; put a term of several words in "
                         "double quotes, or add --query-language cql",
                         reason, offset);
    }
    odr_destroy(memory);
    yaz_pqf_destroy(parser);
    return status;
}

static mw_status take_query(mw_request *request, const mw_fetch_options *options, mw_error *error)
{
    const char *language = options->query_language;
    if (!(request->query = options->query))
        return mw_fail(error, MW_BAD_OPTION, "fetch needs a query: --query QUERY");
    if (language && strcmp(language, "pqf") != 0 && strcmp(language, "cql") != 0)
        return mw_fail(error, MW_BAD_OPTION, "--query-language takes pqf or cql, not \"%s\"",
                       language);
    request->is_pqf =
        language ? strcmp(language, "pqf") == 0 : !request->is_sru || request->query[0] == '@';
    return request->is_pqf ? check_pqf(request->query, error) : MW_OK;
}

static mw_status take_syntax(mw_request *request, const char *syntax, mw_error *error)
{
    if (request->is_sru)
        return mw_fail(error, MW_BAD_OPTION, "--syntax is for Z39.50; with SRU, use --schema");
    request->syntax = strcasecmp(syntax, "comarc") == 0    ? COMARC_SYNTAX
                      : strcasecmp(syntax, "marcxml") == 0 ? "xml"
                                                           : syntax;
    /* ZOOM would ask for the server's default instead. */
    ODR memory = odr_createmem(ODR_ENCODE);
    bool is_known = yaz_string_to_oid_odr(yaz_oid_std(), CLASS_RECSYN, request->syntax, memory);
    odr_destroy(memory);
    return is_known ? MW_OK
                    : mw_fail(error, MW_BAD_OPTION,
                              "--syntax takes comarc, unimarc, marc21, xml or an OID, not \"%s\"",
                              syntax);
}

static void take_schema(mw_request *request, const char *schema)
{
    if (schema)
        request->schema = schema;
    if (!request->schema)
        request->schema = request->is_sru ? "marcxml" : "F"; /* the full record */
    if (request->is_sru && strcasecmp(request->schema, "comarc") == 0)
        request->schema = COMARC_SCHEMA;
}

typedef struct credentials_reading {
    mw_credentials *credentials;
    mw_error *error;
} credentials_reading;

static mw_status read_credentials(void *context, mw_input *input)
{
    const credentials_reading *reading = context;
    return mw_credentials_read(reading->credentials, input, reading->error);
}

static mw_status take_server(mw_request *request, mw_job *job)
{
    const mw_options *options = &job->options;
    mw_error *error = &job->error;
    if (options->inputs.count != 1)
        return mw_fail(error, MW_BAD_OPTION, "fetch needs one server, as HOST:PORT/BASE or a URL%s",
                       options->inputs.count ? "; put a query of several words in quotes" : "");
    mw_credentials *credentials = &request->credentials;
    mw_credentials_from_environment(credentials);
    const char *file = options->fetch.credentials;
    mw_status status = MW_OK;
    if (file)
        status = mw_input_file_use(job, strcmp(file, "-") == 0 ? NULL : file, read_credentials,
                                   &(credentials_reading){credentials, error});
    if (status == MW_OK)
        status = mw_server_parse(request, options->inputs.items[0], error);
    if (request->arena.failed)
        return mw_fail_memory(error);
    return status == MW_OK ? mw_credentials_finish(credentials, error) : status;
}

mw_status mw_request_make(mw_request *request, mw_job *job)
{
    const mw_fetch_options *fetch = &job->options.fetch;
    mw_error *error = &job->error;
    if (job->options.explain)
        return mw_fail(error, MW_BAD_OPTION, "--explain reads files; fetch the records into one");
    request->credentials.arena = &request->arena;
    mw_status status = take_server(request, job);
    if (status != MW_OK || (status = take_query(request, fetch, error)) != MW_OK ||
        (status = take_numbers(request, fetch, error)) != MW_OK ||
        (fetch->syntax && (status = take_syntax(request, fetch->syntax, error)) != MW_OK))
        return status;
    take_schema(request, fetch->schema);
    return request->arena.failed ? mw_fail_memory(error) : MW_OK;
}

void mw_request_free(mw_request *request)
{
    mw_arena_free(&request->arena);
}
