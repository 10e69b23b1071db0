/* marcwalk convert. */
#include "commands.h"
#include "run_job.h"

const command_option convert_options[] = {
    {.help = "Mapping"},
    {"to", 0, "TARGET[=FILE]",
     "convert with a stock target or a .map file;\nrepeat it to feed several in one pass"},
    {"set", 0, "NAME=VALUE", "set a table's parameter, such as library"},
    {"profile", 0, "FILE",
     "lay a site's .map over the tables; with no\n--to, mend records in their own format"},
    {"from", 0, "FORMAT", "the records' format (default: detected)"},
    {"explain", 0, "ID",
     "write no files, but show where each value of\nthis record goes, and by which rule"},

    {.help = "Selecting"},
    {"where", 0, "EXPR", "take only records for which this holds,\nas in '100$c > 2000'"},
    {"ids", 0, "FILE", "take only these identifiers, one a line"},
    {"limit", 0, "N", "stop after N records are chosen"},

    {.help = "Links"},
    {"authorities", 0, "FILE", "fill in and compare headings by their $3"},
    {"hosts", 0, "FILE",
     "describe the records that links name by a\nnumber; it may be the input itself"},
    {"lookup", 0, "NAME=FILE", "records for a profile to look up"},

    {.help = "Input"},
    READING_OPTIONS,

    {.help = "Output"},
    {"output", 0, "FILE", "write here instead of to standard output"},
    {"output-carrier", 'o', "CARRIER",
     "default: by the file's extension, else line\non a terminal and marc elsewhere"},
    {"output-charset", 't', "CHARSET", "default: utf-8"},
    {"normalize", 0, "nfc|nfd", "compose or decompose accented letters"},
    {"bare", 0, NULL,
     "in XML, write each <record> by itself, with no\ndeclaration or <collection>"},
    {"stream", 0, NULL, "answer for each record as soon as it is whole,\nwith one line of JSON"},
    {"split", 0, "N",
     "start a new file every N records, numbered at\nthe %d or %03d in the output's name"},

    {.help = "A nightly feed"},
    {"state", 0, "FILE",
     "remember here what was sent, and send only\nwhat is new, changed or gone"},
    {"partial", 0, NULL, "the input has only some records: those that\nit lacks are not gone"},
    {"allow-deletions", 0, NULL, "go on though more than a tenth would go"},
    {"resend", 0, NULL, "send the unchanged records too"},

    {.help = "The run"},
    {"report", 0, "FILE",
     "account for every value in FILE.json, or in\nFILE.html, a page to print and sign"},
    {"problems", 0, "FILE", "list every problem in FILE.csv, to work from"},
    {"rejects", 0, "FILE", "keep rejected records, to mend and feed back"},
    {"strict", 0, NULL, "reject a record for a warning too"},
    {"accept", 0, "CODE", "only count this warning, even with --strict"},
    {"max-rejects", 0, "N[%]", "fail, and replace no file, if there are more"},
    {"config", 0, "FILE", "read options from this file, one a line"},
    {"log-format", 0, "text|json", "json: an event a line on standard error"},
    {"jobs", 'j', "N", "threads (default: the cores)"},
    {"quiet", 'q', NULL, "print no summary or progress"},
    {"help", 'h', NULL, "print this help"},
    {0},
};

static const command_syntax syntax = {
    .name = "convert",
    .introduction = "Usage: marcwalk convert [FILE...] [OPTION...]\n\n"
                    "Converts the records of each FILE, or of standard input if there is none or\n"
                    "it is \"-\". Without --to, they stay in their own format.\n",
    .options = convert_options,
    .conclusion =
        "Targets:   unimarc, unimarc-holdings, unimarc-authority, koha-unimarc, marc21,\n"
        "           marc21-holdings, marc21-authority, koha-marc21, comarc,\n"
        "           items (CSV), isbd (text)\n"
        "Formats:   comarc, unimarc, marc21, each also with -authority; unimarc-holdings\n"
        "Carriers:  marc, marcxml, marcxchange, json, json-array, line, mrk, bracket;\n"
        "           marc is ISO 2709; -o xml is whichever XML suits the format;\n"
        "           -i bisis reads BISIS's raw form;\n"
        "           a file whose name ends in .gz is compressed\n\n"
        "Exit status: 0 every record was converted; 1 the run could not start or finish;\n"
        "2 it finished, but rejected some records.\n\n"
        "Examples:\n"
        "  Descriptions, holdings and a list of items in one pass, with a report:\n"
        "    marcwalk convert export.xml --set library=50001 --report report.json \\\n"
        "        --to unimarc=bib.mrc --to marc21-holdings=holdings.mrc \\\n"
        "        --to items=items.csv\n"
        "  Read what a target makes of an export:\n"
        "    marcwalk convert export.mrc --to marc21-holdings -o line | less\n"
        "  Change only the carrier and the charset:\n"
        "    marcwalk convert old.mrc -f windows-1250 -o marcxchange > new.xml\n",
};

/* --explain may be added to any command line, and must not then replace its --output. */
static mw_status convert(mw_job *job)
{
    mw_status status = mw_job_set(job, "explain-output", "-");
    return status == MW_OK ? mw_job_convert(job) : status;
}

int convert_command(char **arguments)
{
    return run_job(&syntax, arguments, convert);
}
