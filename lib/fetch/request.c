/* What a fetch asks for, and of whom. */
#include "fetch/request.h"

#include <inttypes.h>
#include <strings.h>
#include <unistd.h>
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
    request->is_pqf = language ? strcmp(language, "pqf") == 0
                               : request->kind == MW_Z3950_SERVER || request->query[0] == '@';
    return request->is_pqf ? check_pqf(request->query, error) : MW_OK;
}

static mw_status take_syntax(mw_request *request, const char *syntax, mw_error *error)
{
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
    static const char *const usual[] = {[MW_Z3950_SERVER] = "F", /* the full record */
                                        [MW_SRU_SERVER] = "marcxml",
                                        [MW_OAI_SERVER] = "marc21"};
    if (schema)
        request->schema = schema;
    if (!request->schema)
        request->schema = usual[request->kind];
    if (request->kind == MW_SRU_SERVER && strcasecmp(request->schema, "comarc") == 0)
        request->schema = COMARC_SCHEMA;
}

/* An option that would be passed over is refused, since it says what the user expects. */
static mw_status check_fit(const mw_request *request, const mw_fetch_options *options,
                           mw_error *error)
{
    enum {
        Z3950 = 1 << MW_Z3950_SERVER,
        SRU = 1 << MW_SRU_SERVER,
        OAI = 1 << MW_OAI_SERVER
    };
    static const char search[] = "is for a search; OAI-PMH takes --oai-set, --since and --until";
    static const char harvest[] = "is for OAI-PMH; add --oai";
    const struct {
        const char *name;
        bool is_given;
        int kinds;
        const char *otherwise;
    } uses[] = {
        {"query", options->query, Z3950 | SRU, search},
        {"query-language", options->query_language, Z3950 | SRU, search},
        {"page-size", options->page_size, Z3950 | SRU,
         "is for a search; in OAI-PMH the server chooses"},
        {"syntax", options->syntax, Z3950, "is for Z39.50; with SRU or OAI-PMH, use --schema"},
        {"cacert", options->cacert, SRU | OAI, "is for https://; Z39.50's ssl: is never verified"},
        {"oai-set", options->oai_set, OAI, harvest},
        {"full", options->is_full, OAI, harvest},
        {"since", options->since, OAI, harvest},
        {"until", options->until, OAI, harvest},
    };
    for (size_t i = 0; i < MW_COUNT(uses); i++)
        if (uses[i].is_given && !(uses[i].kinds & 1 << request->kind))
            return mw_fail(error, MW_BAD_OPTION, "--%s %s", uses[i].name, uses[i].otherwise);
    return MW_OK;
}

static mw_status take_date(const char *name, const char *given, mw_datestamp *date, mw_error *error)
{
    if (!given || mw_datestamp_read(mw_text_of(given), date))
        return MW_OK;
    return mw_fail(error, MW_BAD_OPTION,
                   "--%s takes a date as YYYY-MM-DD or YYYY-MM-DDThh:mm:ssZ, not \"%s\"", name,
                   given);
}

static mw_status take_selection(mw_request *request, const mw_fetch_options *options,
                                mw_error *error)
{
    if (options->is_full && (options->since || options->until))
        return mw_fail(error, MW_BAD_OPTION, "--full harvests everything, so it takes no --%s",
                       options->since ? "since" : "until");
    request->relies_on_deletions = options->since;
    if (options->oai_set)
        request->oai_set = options->oai_set;
    mw_status status = take_date("since", options->since, &request->since, error);
    if (status != MW_OK ||
        (status = take_date("until", options->until, &request->until, error)) != MW_OK)
        return status;
    if (options->until &&
        strcmp(request->since.text, mw_datestamp_at(request->until, "T23:59:59Z").text) > 0)
        return mw_fail(error, MW_BAD_OPTION, "--since %s is after --until %s", request->since.text,
                       request->until.text);
    return MW_OK;
}

static mw_status take_trust(mw_request *request, const mw_fetch_options *options, mw_error *error)
{
    request->cacert = options->cacert;
    request->is_insecure = options->is_insecure;
    if (options->cacert && options->is_insecure)
        return mw_fail(error, MW_BAD_OPTION,
                       "--cacert has no effect with --insecure; give one of the two");
    return options->cacert && access(options->cacert, R_OK) != 0
               ? mw_fail_system(error, "open", options->cacert)
               : MW_OK;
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
    if (job->options.is_stream)
        return mw_fail(error, MW_BAD_OPTION, "--stream is for convert, and not for fetch");
    request->credentials.arena = &request->arena;
    request->kind = fetch->is_oai ? MW_OAI_SERVER : MW_SRU_SERVER;
    mw_status status = take_server(request, job);
    if (status != MW_OK || (status = check_fit(request, fetch, error)) != MW_OK ||
        (status = (fetch->is_oai ? take_selection : take_query)(request, fetch, error)) != MW_OK ||
        (status = take_trust(request, fetch, error)) != MW_OK ||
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
