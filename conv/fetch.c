/* marcwalk fetch. */
#include <stdbool.h>
#include <string.h>

#include "commands.h"
#include "run_job.h"

static const command_option own_options[] = {
    {.help = "The search"},
    {"query", 0, "QUERY", "what to search for"},
    {"query-language", 0, "pqf|cql",
     "default: pqf for Z39.50 and for a query that\nstarts with @, else cql"},
    {"syntax", 0, "SYNTAX",
     "Z39.50: comarc, unimarc, marc21, xml or an OID\n(default: the server's choice)"},
    {"schema", 0, "SCHEMA",
     "SRU: marcxml (default), comarc or any other;\nOAI-PMH: the prefix (default: "
     "marc21);\nZ39.50: the element set (default: F)"},
    {"limit", 0, "N", "take only the first N hits"},
    {"keep-source", 0, "FILE", "save what the server sends, for convert to read"},

    {.help = "A harvest"},
    {"oai", 0, NULL, "harvest by OAI-PMH, instead of searching"},
    {"oai-set", 0, "SET", "take only this set"},
    {"since", 0, "DATE", "only what changed from YYYY-MM-DD on, or from\nYYYY-MM-DDThh:mm:ssZ"},
    {"until", 0, "DATE", "only what changed up to then"},
    {"full", 0, NULL, "with --state: harvest all again, and delete\nwhat is no longer there"},

    {.help = "The connection"},
    {"credentials", 0, "FILE",
     "lines of user=, password=, group=, token= or\ntoken-name=; or set MARCWALK_USER and so on"},
    {"cacert", 0, "FILE", "HTTPS: trust the authorities in this PEM file"},
    {"insecure", 0, NULL, "HTTPS: do not verify the certificate"},
    {"page-size", 0, "N", "records to ask for at once (default: 50)"},
    {"timeout", 0, "SECONDS", "wait for each answer (default: 60)"},
    {"retries", 0, "N", "tries after a passing failure (default: 2)"},
};

/* Of convert's options, two need an input of their own, and --limit is described above. */
static bool is_shared(const command_option *option)
{
    static const char *const unshared[] = {"explain", "stream", "limit"};
    for (size_t i = 0; option->name && i < sizeof unshared / sizeof unshared[0]; i++)
        if (strcmp(option->name, unshared[i]) == 0)
            return false;
    return true;
}

int fetch_command(char **arguments)
{
    command_option options[OPTION_LIMIT + 1] = {{0}};
    size_t count = sizeof own_options / sizeof own_options[0];
    memcpy(options, own_options, sizeof own_options);
    for (const command_option *option = convert_options; option->help; option++)
        if (count < OPTION_LIMIT && is_shared(option))
            options[count++] = *option;
    const command_syntax syntax = {
        .name = "fetch",
        .introduction = "Usage: marcwalk fetch SERVER --query QUERY [OPTION...]\n"
                        "       marcwalk fetch URL --oai [OPTION...]\n\n"
                        "Searches a server and converts the hits as \"marcwalk convert\" would.\n"
                        "SERVER is HOST:PORT/BASE for Z39.50, or a URL for SRU or OAI-PMH.\n",
        .options = options,
        .conclusion =
            "Exit status: 0 every hit was converted, or there was none; 1 the run could not\n"
            "start or some hits did not come; 2 it finished, but rejected some records.\n\n"
            "Examples:\n"
            "  Read the first hits for a title:\n"
            "    marcwalk fetch z.example.org:210/books --query '@attr 1=4 ptice' --limit 5\n"
            "  Convert COMARC from an SRU service that wants a token:\n"
            "    marcwalk fetch https://sru.example.org/books --query 'dc.date = 2024' \\\n"
            "        --schema comarc --credentials sru.conf --to marc21=bib.mrc\n"
            "  Harvest what has changed in one set:\n"
            "    marcwalk fetch https://example.org/oai --oai --oai-set books \\\n"
            "        --since 2024-03-01 --output changes.mrc\n",
    };
    return run_job(&syntax, arguments, mw_job_fetch);
}
