/* marcwalk tables. */
#include <stdio.h>

#include "arguments.h"
#include "commands.h"
#include "console.h"

static const command_option options[] = {
    {.help = "Options"},
    {"set", 0, "NAME=VALUE", "set a table's parameter"},
    {"profile", 0, "FILE", "lay a site's .map over the tables"},
    {"help", 'h', NULL, "print this help"},
    {0},
};

static const command_syntax syntax = {
    .name = "tables",
    .introduction =
        "Usage: marcwalk tables ACTION [NAME] [OPTION...]\n\n"
        "  list [TARGET]     list the stock targets, or the parameters of one\n"
        "  show TARGET       print a target's tables, or one stock file by its path\n"
        "  check [FILE]      compile a table or a profile, or else the stock tables\n"
        "  test [FILE]       run its examples too; the exit status is 2 if one fails\n"
        "  crosswalk TARGET  write, in Markdown, where each source place goes and how\n",
    .options = options,
    .conclusion = "Examples:\n"
                  "  marcwalk tables list marc21-holdings\n"
                  "  marcwalk tables show unimarc | less\n"
                  "  marcwalk tables crosswalk marc21 --profile site.map > crosswalk.md\n"
                  "  marcwalk tables test site.map\n",
};

typedef struct invocation {
    mw_job *job;
    const char *operands[2];
    size_t operand_count;
} invocation;

static int take(void *context, const char *name, const char *value)
{
    invocation *call = context;
    if (name)
        return mw_job_set(call->job, name, value) == MW_OK ? EXIT_DONE
                                                           : console_fail_job(call->job);
    if (call->operand_count == 2)
        return console_fail("tables takes an action and one name, but \"%s\" follows them", value);
    call->operands[call->operand_count++] = value;
    return EXIT_DONE;
}

static int run(const invocation *call)
{
    if (!call->operand_count)
        return console_fail("an action is needed; \"marcwalk tables --help\" lists them");
    const char *text;
    mw_status status = mw_job_tables(call->job, call->operands[0], call->operands[1], &text);
    if (status != MW_OK && status != MW_REJECTED)
        return console_fail_job(call->job);
    (void)fputs(text, stdout);
    int written = console_end_output();
    return written == EXIT_DONE && status == MW_REJECTED ? EXIT_REJECTED : written;
}

int tables_command(char **arguments)
{
    invocation call = {.job = mw_job_new()};
    if (!call.job)
        return console_fail("out of memory");
    int status = read_arguments(&syntax, arguments, take, &call);
    if (status == ARGUMENTS_READ)
        status = run(&call);
    mw_job_free(call.job);
    return status;
}
