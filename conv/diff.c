/* marcwalk diff. */
#include <stddef.h>

#include "commands.h"
#include "run_job.h"

static const command_option options[] = {
    {.help = "What is compared"},
    {"ignore", 0, "PLACES", "leave out places such as 005,008/00-05,801$c"},

    {.help = "Two mappings"},
    {"to", 0, "TARGET", "compare what this target makes of the files"},
    {"profile", 0, "FILE", "the old mapping's profile (default: none)"},
    {"against", 0, "FILE", "the new mapping's, which takes its place"},
    {"set", 0, "NAME=VALUE", "set a parameter in both"},

    {.help = "Output"},
    {"json", 0, NULL, "write JSON instead of text"},
    {"output", 0, "FILE", "write here instead of to standard output"},
    {"report", 0, "FILE", "sum up by field in a .html or .json file"},

    {.help = "Input"},
    {"from", 0, "FORMAT", "the records' format (default: detected)"},
    READING_OPTIONS,

    {.help = "The run"},
    {"jobs", 'j', "N", "threads (default: the cores)"},
    {"quiet", 'q', NULL, "no summary, progress or warnings"},
    {"help", 'h', NULL, "print this help"},
    {0},
};

static const command_syntax syntax = {
    .name = "diff",
    .introduction = "Usage: marcwalk diff OLD NEW [OPTION...]\n"
                    "       marcwalk diff [FILE...] --to TARGET --against FILE [OPTION...]\n\n"
                    "Compares two files by record identifier, in any order, carrier and charset,\n"
                    "and lists the fields that differ. The second form shows what a change of\n"
                    "profile would do.\n",
    .options = options,
    .conclusion = "Exit status: 0 they are the same; 1 the run failed, or a record could not be\n"
                  "read; 2 they differ.\n\n"
                  "Examples:\n"
                  "  marcwalk diff monday.mrc friday.xml --ignore 005 --report changes.html\n"
                  "  marcwalk diff export.xml --to marc21 --profile site.map --against new.map\n",
};

int diff_command(char **arguments)
{
    return run_job(&syntax, arguments, mw_job_diff);
}
