/* The subcommands. Each takes the arguments after its name, and gives the exit status. */
#ifndef CONV_COMMANDS_H
#define CONV_COMMANDS_H

#include "arguments.h"

enum {
    EXIT_DONE = 0,
    EXIT_FAILED = 1,  /* the run could not start or finish */
    EXIT_REJECTED = 2 /* it finished, but not every record passed */
};

int convert_command(char **arguments);
int diff_command(char **arguments);
int check_command(char **arguments);
int survey_command(char **arguments);
int fetch_command(char **arguments);
int tables_command(char **arguments);

/* The entries of a table of options that say how to read the input. */
/* clang-format off */
#define READING_OPTIONS \
    {"input-carrier", 'i', "CARRIER", "default: detected"}, \
    {"input-charset", 'f', "CHARSET", "default: detected"}, \
    {"repair-utf8", 0, NULL, "mend text that was encoded as UTF-8 twice"}
/* clang-format on */

/* fetch takes these too. */
extern const command_option convert_options[];

#endif
