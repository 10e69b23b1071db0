/* Reads the file of --config: a subcommand's long options, one a line. */
#ifndef CONV_JOB_FILE_H
#define CONV_JOB_FILE_H

#include <stdbool.h>
#include <stddef.h>

#include "arguments.h"

/* An option by its long name, from either place. An operand is an "input". */
typedef struct setting {
    const char *name;
    const char *value; /* NULL for a flag */
    size_t line;       /* in the file, from 1; 0 on the command line */
} setting;

/* Starts zeroed. */
typedef struct settings {
    setting *items;
    size_t count;
} settings;

/* False means out of memory. */
bool settings_add(settings *list, setting added);

/* The last of this name, or NULL. */
const setting *settings_find(const settings *list, const char *name);

/* Starts zeroed. */
typedef struct job_file {
    const char *path;
    char *text; /* the settings point into it */
    settings lines;
    char fault[512]; /* the first, if any. The sound lines are read all the same. */
} job_file;

void job_file_read(job_file *file, const char *path, const command_syntax *syntax);

/* Takes out the lines that the command line overrules. */
void job_file_give_way(job_file *file, const settings *command_line);

/* The line that a complaint about the options speaks of, or 0. */
size_t job_file_line_in(const job_file *file, const char *message);

void job_file_free(job_file *file);

#endif
