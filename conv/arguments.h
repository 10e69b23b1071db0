/* Reads a subcommand's arguments by its table of options, and prints its help from the same. */
#ifndef CONV_ARGUMENTS_H
#define CONV_ARGUMENTS_H

/* An entry with help and no name is a heading. One with neither ends the table. */
typedef struct command_option {
    const char *name;
    char letter;       /* or 0 */
    const char *value; /* what help calls its value; NULL if it takes none */
    const char *help;  /* its lines separated by '\n' */
} command_option;

typedef struct command_syntax {
    const char *name;
    const char *introduction;
    const command_option *options;
    const char *conclusion;
} command_syntax;

/* Takes an option by its long name, or an operand with a NULL name. Gives an exit status. */
typedef int argument_taker(void *context, const char *name, const char *value);

enum {
    ARGUMENTS_READ = -1,
    OPTION_LIMIT = 96 /* entries in one table */
};

/* Each gives NULL if there is none. The second is the long name that `typed` is a slip for. */
const command_option *option_named(const command_syntax *syntax, const char *name);
const char *nearest_option(const command_syntax *syntax, const char *typed);

/* ARGUMENTS_READ, or the exit status after help or a failure has been printed. */
int read_arguments(const command_syntax *syntax, char **arguments, argument_taker *take,
                   void *context);

#endif
