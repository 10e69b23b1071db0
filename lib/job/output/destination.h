/* A destination: what an output's name turns out to mean, found without touching anything. */
#ifndef MW_JOB_OUTPUT_DESTINATION_H
#define MW_JOB_OUTPUT_DESTINATION_H

#include <limits.h>
#include <sys/stat.h>

#include "core/error.h"

typedef enum mw_destination_kind {
    MW_DESTINATION_NEW_FILE,
    MW_DESTINATION_OLD_FILE,
    MW_DESTINATION_DEVICE,    /* or a named pipe: written directly */
    MW_DESTINATION_DESCRIPTOR /* already open, as standard output is: written directly */
} mw_destination_kind;

typedef struct mw_destination {
    mw_destination_kind kind;
    const char *name;    /* for messages */
    char path[PATH_MAX]; /* past any symbolic links */
    size_t folder_size;  /* how much of the path is the folder, with its slash */
    int descriptor;
    struct stat about; /* of a new file, its folder's */
} mw_destination;

/* The name "-" is standard output. It must outlive the destination. */
MW_MUST_USE mw_status mw_destination_find(mw_destination *destination, const char *name,
                                          mw_error *error);

static inline bool mw_destination_is_file(const mw_destination *destination)
{
    return destination->kind == MW_DESTINATION_NEW_FILE ||
           destination->kind == MW_DESTINATION_OLD_FILE;
}

static inline bool mw_is_same_file(const struct stat *a, const struct stat *b)
{
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

/* Whether writing there would change what is read from a file. */
bool mw_destination_overwrites(const mw_destination *destination, const struct stat *file);

/* Whether writing to both would mix or lose bytes. */
bool mw_destinations_clash(const mw_destination *a, const mw_destination *b);

#endif
