/* Finds what an output's name means. */
#include "job/output/destination.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

enum {
    LINK_LIMIT = 40
};

/* The descriptor that a path stands for, or -1. Opening it anew would lose its place in a file. */
static int descriptor_named(const char *path)
{
    static const char *const folders[] = {"/dev/fd/", "/proc/self/fd/"};
    if (strcmp(path, "/dev/stdout") == 0)
        return STDOUT_FILENO;
    if (strcmp(path, "/dev/stderr") == 0)
        return STDERR_FILENO;
    mw_text text = mw_text_of(path);
    for (size_t i = 0; i < MW_COUNT(folders); i++) {
        mw_text folder = mw_text_of(folders[i]);
        uint64_t number;
        if (mw_text_starts(text, folder) &&
            mw_text_number(mw_text_after(text, folder.size), &number) && number <= INT_MAX)
            return (int)number;
    }
    return -1;
}

/* Puts `text` in the path from byte `at` on. */
static bool set_path(mw_destination *destination, size_t at, mw_text text)
{
    if (text.size >= sizeof destination->path - at) {
        errno = ENAMETOOLONG;
        return false;
    }
    memcpy(destination->path + at, text.data, text.size);
    destination->path[at + text.size] = '\0';
    const char *slash = strrchr(destination->path, '/');
    destination->folder_size = slash ? (size_t)(slash + 1 - destination->path) : 0;
    return true;
}

/* A link is written through, as the shell's > does, even if its file does not exist yet. */
static bool follow_links(mw_destination *destination)
{
    for (int links = 0; links < LINK_LIMIT; links++) {
        if ((destination->descriptor = descriptor_named(destination->path)) >= 0)
            return true;
        char link[PATH_MAX];
        ssize_t size = readlink(destination->path, link, sizeof link);
        if (size <= 0)
            return true;
        size_t at = link[0] == '/' ? 0 : destination->folder_size;
        if (!set_path(destination, at, (mw_text){link, (size_t)size}))
            return false;
    }
    errno = ELOOP;
    return false;
}

static bool examine_folder(mw_destination *destination)
{
    char folder[PATH_MAX] = ".";
    if (destination->folder_size) {
        memcpy(folder, destination->path, destination->folder_size);
        folder[destination->folder_size] = '\0';
    }
    return stat(folder, &destination->about) == 0;
}

static bool examine(mw_destination *destination)
{
    if (destination->descriptor >= 0) {
        destination->kind = MW_DESTINATION_DESCRIPTOR;
        return fstat(destination->descriptor, &destination->about) == 0;
    }
    if (stat(destination->name, &destination->about) != 0) {
        destination->kind = MW_DESTINATION_NEW_FILE;
        return errno == ENOENT && examine_folder(destination);
    }
    mode_t mode = destination->about.st_mode;
    if (S_ISDIR(mode)) {
        errno = EISDIR;
        return false;
    }
    destination->kind = S_ISREG(mode) ? MW_DESTINATION_OLD_FILE : MW_DESTINATION_DEVICE;
    /* Renaming would replace a file that its owner has made read-only. */
    return faccessat(AT_FDCWD, destination->name, W_OK, AT_EACCESS) == 0;
}

mw_status mw_destination_find(mw_destination *destination, const char *name, mw_error *error)
{
    bool is_standard = strcmp(name, "-") == 0;
    destination->name = is_standard ? "standard output" : name;
    if (!set_path(destination, 0, mw_text_of(is_standard ? "/dev/stdout" : name)) ||
        !follow_links(destination) || !examine(destination))
        return mw_fail_system(error, "write", destination->name);
    return MW_OK;
}

bool mw_destination_overwrites(const mw_destination *destination, const struct stat *file)
{
    /* A terminal or a socket is read and written apart. */
    return destination->kind != MW_DESTINATION_NEW_FILE &&
           mw_is_same_file(&destination->about, file) && !S_ISCHR(file->st_mode) &&
           !S_ISSOCK(file->st_mode);
}

bool mw_destinations_clash(const mw_destination *a, const mw_destination *b)
{
    if (!mw_is_same_file(&a->about, &b->about))
        return false;
    if (a->kind == MW_DESTINATION_NEW_FILE)
        return strcmp(a->path + a->folder_size, b->path + b->folder_size) == 0;
    /* Any number of outputs may go to /dev/null. */
    return !S_ISCHR(a->about.st_mode) || (a->descriptor >= 0 && a->descriptor == b->descriptor);
}
