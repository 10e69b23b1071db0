/* The files that tables are read from, places in them, and how a build fails. */
#include "table/syntax/source.h"

#include <stdio.h>
#include <sys/stat.h>

#include "core/buffer.h"
#include "core/suggest.h"

const mw_stock_file *mw_stock_file_at(mw_text path)
{
    for (const mw_stock_file *stock = mw_stock_files; stock->path; stock++)
        if (mw_text_is(path, stock->path))
            return stock;
    return NULL;
}

size_t mw_location_line(mw_location at)
{
    size_t line = 1;
    for (size_t i = 0; i < at.start; i++)
        line += at.file->text.data[i] == '\n';
    return line;
}

mw_text mw_location_text(mw_location at)
{
    return mw_text_after(mw_text_head(at.file->text, at.end), at.start);
}

mw_status mw_fail_at(mw_error *error, mw_location at, const char *message)
{
    enum {
        SHOWN = 120 /* bytes of the line on either side of the fault */
    };
    mw_text text = at.file->text;
    size_t start = at.start;
    while (start && text.data[start - 1] != '\n')
        start--;
    size_t column = mw_text_length(mw_text_after(mw_text_head(text, at.start), start)) + 1;
    while (at.start - start > SHOWN || (start < at.start && mw_is_continuation(text.data[start])))
        start++;

    char line[2 * SHOWN + 4];
    size_t size = 0;
    for (size_t i = start; i < text.size && text.data[i] != '\n' && size < sizeof line; i++) {
        if (i > at.start + SHOWN && !mw_is_continuation(text.data[i]))
            break;
        line[size++] = (char)((unsigned char)text.data[i] < ' ' ? ' ' : text.data[i]);
    }
    int indent = (int)mw_text_length((mw_text){line, at.start - start});
    return mw_fail(error, MW_BAD_TABLE, "%s%s:%zu:%zu: %s\n    %.*s\n    %*s^",
                   at.file->is_stock ? "tables/" : "", at.file->path, mw_location_line(at), column,
                   message, (int)size, line, indent, "");
}

/* Kept apart from the build's own frame, whose variables a jump would make indeterminate. */
static void run_guarded(mw_build *build, mw_build_task *task, void *context)
{
    if (setjmp(build->escape) == 0)
        task(build, context);
}

mw_status mw_build_run(mw_arena *arena, mw_build_task *task, void *context, mw_error *error)
{
    mw_build build = {.arena = arena, .error = error, .status = MW_OK};
    run_guarded(&build, task, context);
    return build.status;
}

void mw_build_stop(mw_build *build, mw_status status)
{
    build->status = status;
    longjmp(build->escape, 1);
}

void mw_build_fail(mw_build *build, mw_location at, const char *format, ...)
{
    char message[1024];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    mw_build_stop(build, mw_fail_at(build->error, at, message));
}

void *mw_build_array(mw_build *build, size_t count, size_t size)
{
    build->bytes_allocated += count * size;
    if (build->bytes_allocated > MW_TABLE_MEMORY_LIMIT)
        mw_build_stop(build, mw_fail(build->error, MW_BAD_TABLE,
                                     "the table is too large: compiling it takes over %d MiB",
                                     MW_TABLE_MEMORY_LIMIT >> 20));
    void *memory = mw_arena_array(build->arena, count, size);
    if (!memory)
        mw_build_stop(build, mw_fail_memory(build->error));
    return memory;
}

mw_text mw_build_format(mw_build *build, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    mw_text text = mw_arena_vformat(build->arena, format, arguments);
    va_end(arguments);
    if (build->arena->failed)
        mw_build_stop(build, mw_fail_memory(build->error));
    return text;
}

mw_hash_entry *mw_build_entry(mw_build *build, mw_hash_table *table, mw_text key)
{
    table->arena = build->arena;
    mw_hash_entry *entry = mw_hash_add(table, mw_text_key(key));
    if (!entry)
        mw_build_stop(build, mw_fail_memory(build->error));
    return entry;
}

void mw_build_enter(mw_build *build, mw_location at)
{
    if (++build->nesting > MW_NESTING_LIMIT)
        mw_build_fail(build, at, "this nests more than %d deep; does a name use itself?",
                      MW_NESTING_LIMIT);
}

void mw_build_leave(mw_build *build)
{
    build->nesting--;
}

static mw_file *add_file(mw_build *build, const char *path, mw_text text, bool is_stock)
{
    mw_file *file = MW_BUILD_NEW(build, mw_file);
    *file = (mw_file){path, text, is_stock, build->files, .owner = is_stock ? NULL : file};
    build->files = file;
    return file;
}

mw_file *mw_build_stock(mw_build *build, mw_text path)
{
    const mw_stock_file *stock = mw_stock_file_at(path);
    if (!stock)
        mw_build_stop(build, mw_fail(build->error, MW_BAD_TABLE, "there is no stock table %.*s",
                                     MW_SHOW(path)));
    return add_file(build, stock->path, (mw_text){(const char *)stock->bytes, stock->size}, true);
}

static mw_status read_all(FILE *stream, const char *path, size_t limit, mw_buffer *bytes,
                          mw_error *error)
{
    enum {
        CHUNK = 64 * 1024
    };
    while (!feof(stream)) {
        char *room = mw_buffer_room(bytes, CHUNK);
        if (!room)
            return mw_fail_memory(error);
        bytes->size += fread(room, 1, CHUNK, stream);
        if (ferror(stream))
            return mw_fail_system(error, "read", path);
        if (bytes->size > limit)
            return mw_fail(error, MW_BAD_TABLE, "%s: a table and its files may not pass %d MiB",
                           path, MW_TABLE_SIZE_LIMIT >> 20);
    }
    return MW_OK;
}

/* Old Macintosh editors end their lines with a carriage return alone. */
static void mend_line_ends(mw_buffer *bytes)
{
    if (!bytes->size || memchr(bytes->data, '\n', bytes->size) ||
        memchr(bytes->data, '\0', bytes->size))
        return;
    for (size_t i = 0; i < bytes->size; i++)
        if (bytes->data[i] == '\r')
            bytes->data[i] = '\n';
}

static mw_text read_file(mw_build *build, const char *path)
{
    FILE *stream = fopen(path, "rb");
    if (!stream)
        mw_build_stop(build, mw_fail_system(build->error, "open", path));
    mw_buffer bytes = {0};
    mw_status status =
        read_all(stream, path, MW_TABLE_SIZE_LIMIT - build->bytes_read, &bytes, build->error);
    (void)fclose(stream);
    mend_line_ends(&bytes);
    mw_text text = status ? MW_NO_TEXT : mw_arena_copy(build->arena, mw_buffer_text(&bytes));
    mw_buffer_free(&bytes);
    if (status || build->arena->failed)
        mw_build_stop(build, status ? status : mw_fail_memory(build->error));
    return text;
}

static mw_text read_once(mw_build *build, const char *path)
{
    const mw_text *known = mw_pipe_texts_find(build->pipes, path);
    mw_text text = known ? mw_arena_copy(build->arena, *known) : read_file(build, path);
    struct stat facts;
    bool is_pipe = !known && build->pipes && stat(path, &facts) == 0 && !S_ISREG(facts.st_mode);
    if (build->arena->failed || (is_pipe && !mw_pipe_texts_keep(build->pipes, path, text)))
        mw_build_stop(build, mw_fail_memory(build->error));
    return text;
}

mw_file *mw_build_open(mw_build *build, const char *path)
{
    path = mw_build_format(build, "%s", path).data;
    mw_text text = read_once(build, path);
    build->bytes_read += text.size;
    mw_text bom = MW_TEXT("\xEF\xBB\xBF");
    mw_file *file =
        add_file(build, path, mw_text_after(text, mw_text_starts(text, bom) ? bom.size : 0), false);
    file->bytes = text;
    return file;
}

const char *mw_build_locate(mw_build *build, mw_text path, mw_location at, bool *is_stock)
{
    *is_stock = false;
    if (!at.file->is_stock) {
        const char *slash = strrchr(at.file->path, '/');
        bool is_absolute = mw_text_starts(path, MW_TEXT("/"));
        int folder = slash && !is_absolute ? (int)(slash - at.file->path) + 1 : 0;
        mw_text beside = mw_build_format(build, "%.*s%.*s", folder, at.file->path, MW_SHOW(path));
        struct stat facts;
        if (mw_pipe_texts_find(build->pipes, beside.data) ||
            (stat(beside.data, &facts) == 0 && S_ISREG(facts.st_mode)))
            return beside.data;
    }
    *is_stock = true;
    if (mw_stock_file_at(path))
        return mw_stock_file_at(path)->path;
    mw_suggestion suggestion = {.typed = path};
    for (const mw_stock_file *stock = mw_stock_files; stock->path; stock++)
        mw_suggest(&suggestion, mw_text_of(stock->path));
    mw_build_fail(build, at,
                  "there is no file \"%.*s\" beside this one or among the stock tables%s",
                  MW_SHOW(path), mw_suggestion_hint(&suggestion).text);
}

mw_file *mw_build_find(mw_build *build, mw_text path, mw_location at)
{
    bool is_stock;
    const char *found = mw_build_locate(build, path, at, &is_stock);
    if (is_stock)
        return mw_build_stock(build, path);
    mw_file *file = mw_build_open(build, found);
    file->owner = at.file->owner;
    return file;
}
