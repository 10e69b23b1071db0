/*
 * Reads a subcommand's arguments. getopt_long is not used because it takes abbreviations, which
 * scripts would come to rely on and a new option would break.
 */
#include "arguments.h"

#include <stdio.h>
#include <string.h>

#include "commands.h"
#include "console.h"

enum {
    HELP_COLUMN = 32,
    NAME_LIMIT = 64
};

static void print_option(const command_option *option)
{
    int width = option->letter ? printf("  -%c, ", option->letter) : printf("      ");
    width += printf("--%s %s", option->name, option->value ? option->value : "");
    for (const char *line = option->help; *line; width = 0) {
        int size = (int)strcspn(line, "\n");
        (void)printf("%*s%.*s\n", width < HELP_COLUMN ? HELP_COLUMN - width : 1, "", size, line);
        line += size + (line[size] != '\0');
    }
}

static int print_help(const command_syntax *syntax)
{
    (void)fputs(syntax->introduction, stdout);
    for (const command_option *option = syntax->options; option->help; option++)
        if (option->name)
            print_option(option);
        else
            (void)printf("\n%s:\n", option->help);
    (void)printf("\n%s", syntax->conclusion);
    return console_end_output();
}

/* The option that an argument names. `*value` is what is attached to it, or NULL. */
static const command_option *find(const command_syntax *syntax, const char *argument,
                                  const char **value)
{
    bool is_long = argument[1] == '-';
    const char *rest = argument + 2;
    size_t size = strcspn(rest, "=");
    *value = !is_long ? (*rest ? rest : NULL) : rest[size] ? rest + size + 1 : NULL;
    for (const command_option *option = syntax->options; option->help; option++) {
        if (!option->name)
            continue;
        if (is_long ? strlen(option->name) == size && strncmp(option->name, rest, size) == 0
                    : option->letter == argument[1] && (option->value || !*rest))
            return option;
    }
    return NULL;
}

const command_option *option_named(const command_syntax *syntax, const char *name)
{
    for (const command_option *option = syntax->options; option->help; option++)
        if (option->name && strcmp(option->name, name) == 0)
            return option;
    return NULL;
}

const char *nearest_option(const command_syntax *syntax, const char *typed)
{
    const char *names[OPTION_LIMIT + 1] = {"help"};
    size_t count = 1;
    for (const command_option *option = syntax->options; option->help; option++)
        if (option->name && count < OPTION_LIMIT)
            names[count++] = option->name;
    return strlen(typed) > 1 ? mw_nearest_name(typed, names) : NULL;
}

static int refuse(const command_syntax *syntax, const char *argument)
{
    char typed[NAME_LIMIT];
    (void)snprintf(typed, sizeof typed, "%.*s", (int)strcspn(argument, "="), argument);
    const char *nearest = nearest_option(syntax, typed + strspn(typed, "-"));
    if (nearest)
        return console_fail("unknown option \"%s\"; did you mean \"--%s\"?", typed, nearest);
    return console_fail("unknown option \"%s\"; \"marcwalk %s --help\" lists the options", typed,
                        syntax->name);
}

/* Whether "-from" stands for "--from", rather than for "-f rom". */
static bool lacks_a_dash(const command_syntax *syntax, const char *argument)
{
    char doubled[NAME_LIMIT];
    const char *value;
    (void)snprintf(doubled, sizeof doubled, "-%s", argument);
    return argument[1] != '-' && find(syntax, doubled, &value);
}

/* Takes the option at `*at`, and moves on to its value if that stands apart. */
static int read_option(const command_syntax *syntax, char ***at, argument_taker *take,
                       void *context)
{
    const char *argument = **at, *value;
    const command_option *option = find(syntax, argument, &value);
    if (!option || lacks_a_dash(syntax, argument))
        return refuse(syntax, argument);
    if (value && !option->value)
        return console_fail("--%s takes no value", option->name);
    if (!value && option->value) {
        value = (*at)[1];
        if (!value || strncmp(value, "--", 2) == 0)
            return console_fail("%s needs a value: %s %s", argument, argument, option->value);
        ++*at;
    }
    return take(context, option->name, value);
}

int read_arguments(const command_syntax *syntax, char **arguments, argument_taker *take,
                   void *context)
{
    for (char **at = arguments; *at && strcmp(*at, "--") != 0; at++)
        if (strcmp(*at, "--help") == 0 || strcmp(*at, "-h") == 0)
            return print_help(syntax);
    bool takes_options = true;
    for (char **at = arguments; *at; at++) {
        int status = EXIT_DONE;
        if (!takes_options || (*at)[0] != '-' || (*at)[1] == '\0')
            status = take(context, NULL, *at);
        else if (strcmp(*at, "--") == 0)
            takes_options = false;
        else
            status = read_option(syntax, &at, take, context);
        if (status != EXIT_DONE)
            return status;
    }
    return ARGUMENTS_READ;
}
