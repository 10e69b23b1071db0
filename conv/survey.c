/* marcwalk survey. */
#include <stddef.h>

#include "commands.h"
#include "run_job.h"

static const command_option options[] = {
    {.help = "Output"},
    {"json", 0, NULL, "write JSON, with every value, instead of text"},
    {"output", 0, "FILE", "write here instead of to standard output"},
    {"write-profile", 0, "FILE", "draft a profile that lists the codes found"},

    {.help = "Input"},
    {"from", 0, "FORMAT", "the records' format (default: detected)"},
    {"profile", 0, "FILE", "a file that declares a format of your own"},
    READING_OPTIONS,

    {.help = "The run"},
    {"jobs", 'j', "N", "threads (default: the cores)"},
    {"quiet", 'q', NULL, "no summary, progress or warnings"},
    {"help", 'h', NULL, "print this help"},
    {0},
};

static const command_syntax syntax = {
    .name = "survey",
    .introduction = "Usage: marcwalk survey [FILE...] [OPTION...]\n\n"
                    "Says what an export holds: its carrier and charset, the kinds of record, the\n"
                    "local codes, and how often each field, subfield and element occurs.\n",
    .options = options,
    .conclusion = "Exit status: 0 every record was read; 1 the run could not start or finish;\n"
                  "2 it finished, but some records could not be read.\n\n"
                  "Examples:\n"
                  "  marcwalk survey export.xml | less\n"
                  "  marcwalk survey export.xml --write-profile site.map\n",
};

int survey_command(char **arguments)
{
    return run_job(&syntax, arguments, mw_job_survey);
}
