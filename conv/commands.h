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
int check_command(char **arguments);
int survey_command(char **arguments);
int fetch_command(char **arguments);
int tables_command(char **arguments);

/* fetch takes these too. */
extern const command_option convert_options[];

#endif
