/* Makes and recognises the names of parts. */
#include "job/output/parts.h"

#include <dirent.h>
#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <stdio.h>

#include "core/buffer.h"

/* The size of the %d or %0Nd that the text starts with, or 0. */
static size_t place_size(const char *text, int *width)
{
    if (text[0] != '%')
        return 0;
    bool is_padded = text[1] == '0' && text[2] >= '1' && text[2] <= '9';
    size_t size = is_padded ? 4 : 2;
    if (text[size - 1] != 'd')
        return 0;
    *width = is_padded ? text[2] - '0' : 1;
    return size;
}

bool mw_part_names_read(mw_part_names *names, const char *name)
{
    const char *slash = strrchr(name, '/'), *own = slash ? slash + 1 : name;
    names->folder = (mw_text){name, (size_t)(own - name)};
    size_t places = 0;
    for (const char *at = own; *at; at++) {
        size_t size = place_size(at, &names->width);
        if (!size)
            continue;
        names->before = (mw_text){own, (size_t)(at - own)};
        names->after = mw_text_of(at + size);
        places++;
    }
    return places == 1;
}

const char *mw_part_path(const mw_part_names *names, uint64_t number, mw_arena *arena)
{
    return mw_arena_format(arena, "%.*s%.*s%0*" PRIu64 "%.*s", MW_SHOW(names->folder),
                           MW_SHOW(names->before), names->width, number, MW_SHOW(names->after))
        .data;
}

uint64_t mw_part_number(const mw_part_names *names, const char *file_name)
{
    mw_text name = mw_text_of(file_name), rest = mw_text_after(name, names->before.size);
    if (!mw_text_starts(name, names->before) || !mw_text_ends(rest, names->after))
        return 0;
    mw_text digits = mw_text_head(rest, rest.size - names->after.size);
    uint64_t number;
    if (!mw_text_number(digits, &number))
        return 0;
    size_t width = (size_t)names->width;
    return digits.size == width || (digits.size > width && digits.data[0] != '0') ? number : 0;
}

mw_status mw_parts_find(const mw_part_names *names, uint64_t **numbers, size_t *count,
                        mw_error *error)
{
    char path[PATH_MAX];
    (void)snprintf(path, sizeof path, "%.*s.", MW_SHOW(names->folder));
    DIR *folder = opendir(path);
    if (!folder)
        return mw_fail_system(error, "list the folder", path);
    mw_status status = MW_OK;
    size_t capacity = 0;
    const struct dirent *entry;
    while (status == MW_OK && (errno = 0, entry = readdir(folder))) {
        uint64_t number = mw_part_number(names, entry->d_name);
        if (number && !MW_RESERVE(*numbers, capacity, *count + 1))
            status = mw_fail_memory(error);
        else if (number)
            (*numbers)[(*count)++] = number;
    }
    if (status == MW_OK && errno)
        status = mw_fail_system(error, "list the folder", path);
    (void)closedir(folder);
    return status;
}
