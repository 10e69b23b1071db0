/* marcwalk check. */
#include <stddef.h>

#include "commands.h"
#include "run_job.h"

static const command_option options[] = {
    {.help = "Findings"},
    {"all", 0, NULL, "list every finding on a line, instead of\nthe first few of each cause"},
    {"output", 0, "FILE", "list them here instead of on standard output"},
    {"problems", 0, "FILE", "list every finding in FILE.csv, to work from"},
    {"report", 0, "FILE", "write a report too, as convert does"},

    {.help = "Rules"},
    {"profile", 0, "FILE", "lay a site's .map over the checks"},
    {"set", 0, "NAME=VALUE", "set a table's parameter"},

    {.help = "Links"},
    {"authorities", 0, "FILE", "follow each heading's $3 into this file"},
    {"hosts", 0, "FILE",
     "follow the links between records into this\nfile, which may be the input itself"},
    {"lookup", 0, "NAME=FILE", "records for a profile to look up"},

    {.help = "Input"},
    {"from", 0, "FORMAT", "the records' format (default: detected)"},
    READING_OPTIONS,

    {.help = "The run"},
    {"jobs", 'j', "N", "threads (default: the cores)"},
    {"quiet", 'q', NULL, "no summary or progress"},
    {"help", 'h', NULL, "print this help"},
    {0},
};

static const command_syntax syntax = {
    .name = "check",
    .introduction =
        "Usage: marcwalk check [FILE...] [OPTION...]\n\n"
        "Tests COMARC, UNIMARC and MARC 21 records against their format's rules, and\n"
        "lists the findings by cause. Identifiers, and inventory and loan numbers, are\n"
        "compared across all the files.\n",
    .options = options,
    .conclusion = "Exit status: 0 there are no findings; 1 the run could not start or finish;\n"
                  "2 there are findings.\n\n"
                  "Examples:\n"
                  "  marcwalk check export.xml --report findings.json\n"
                  "  marcwalk check export.xml --all | grep duplicate-number\n",
};

/* The findings are the command's output, so the console is not to print them as well. */
static mw_status check(mw_job *job)
{
    mw_job_on_problem(job, NULL, NULL);
    return mw_job_check(job);
}

int check_command(char **arguments)
{
    return run_job(&syntax, arguments, check);
}
