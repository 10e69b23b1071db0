/* The marcwalk command: finds the subcommand and runs it. */
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "commands.h"
#include "console.h"
#include "marcwalk.h"

static const struct {
    const char *name;
    int (*run)(char **arguments);
    const char *purpose;
} commands[] = {
    {"survey", survey_command, "say what an export holds, and draft a profile for it"},
    {"check", check_command, "test records against their format's rules"},
    {"convert", convert_command, "convert records to other formats, carriers and charsets"},
    {"diff", diff_command, "compare two files of records, or two mappings"},
    {"fetch", fetch_command, "convert the records that a Z39.50, SRU or OAI-PMH server has"},
    {"tables", tables_command, "list, print, check, test and document the mapping tables"},
};

enum {
    COMMAND_COUNT = sizeof commands / sizeof commands[0]
};

static int show_help(void)
{
    (void)printf("marcwalk converts catalogues between COMARC, UNIMARC and MARC 21, with their\n"
                 "holdings and authorities, and accounts for every value on the way.\n\n"
                 "Usage: marcwalk COMMAND [ARGUMENT...]\n\nCommands:\n");
    for (size_t i = 0; i < COMMAND_COUNT; i++)
        (void)printf("  %-9s %s\n", commands[i].name, commands[i].purpose);
    (void)printf(
        "\nExamples:\n"
        "  marcwalk convert export.xml --set library=50001 --report report.json \\\n"
        "      --to marc21=bib.mrc --to marc21-holdings=holdings.mrc\n"
        "  marcwalk convert export.mrc --to unimarc -o line | less\n\n"
        "\"marcwalk COMMAND --help\" lists a command's options, and \"marcwalk --version\"\n"
        "prints the version.\n");
    return console_end_output();
}

static int run_command(const char *name, char **arguments)
{
    const char *names[COMMAND_COUNT + 3] = {"--help", "--version"};
    for (size_t i = 0; i < COMMAND_COUNT; i++) {
        if (strcmp(name, commands[i].name) == 0)
            return commands[i].run(arguments);
        names[i + 2] = commands[i].name;
    }
    const char *nearest = mw_nearest_name(name, names);
    if (nearest)
        return console_fail("unknown command \"%s\"; did you mean \"%s\"?", name, nearest);
    return console_fail("unknown command \"%s\"; \"marcwalk --help\" lists the commands", name);
}

/*
 * If a standard descriptor is closed, the next file opened takes its number, and messages could end
 * up among the records. It is filled with one that fails as the closed one would.
 */
static bool fill_closed_descriptors(void)
{
    for (int descriptor = STDIN_FILENO; descriptor <= STDERR_FILENO; descriptor++)
        if (fcntl(descriptor, F_GETFD) < 0 &&
            open("/dev/null", descriptor == STDIN_FILENO ? O_WRONLY : O_RDONLY) < 0)
            return false;
    return true;
}

int main(int argc, char **argv)
{
    if (!fill_closed_descriptors())
        return EXIT_FAILED;
    /* A closed pipe and a file past its size limit are to be errors, which are cleaned up after. */
    (void)signal(SIGPIPE, SIG_IGN);
    (void)signal(SIGXFSZ, SIG_IGN);

    if (argc < 2)
        return console_fail("a command is needed; \"marcwalk --help\" lists them");
    const char *name = argv[1];
    if (strcmp(name, "help") == 0 && argc > 2)
        return run_command(argv[2], (char *[]){"--help", NULL});
    if (strcmp(name, "--help") == 0 || strcmp(name, "-h") == 0 || strcmp(name, "help") == 0)
        return show_help();
    if (strcmp(name, "--version") == 0 || strcmp(name, "-V") == 0) {
        (void)printf("marcwalk %s\n", mw_version());
        return console_end_output();
    }
    return run_command(name, argv + 2);
}
