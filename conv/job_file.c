/* Reads the file of --config. */
#include "job_file.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define BLANKS " \t\r"
#define BYTE_ORDER_MARK "\xEF\xBB\xBF"
#define NAME_LETTERS "abcdefghijklmnopqrstuvwxyz0123456789-_"

enum {
    FILE_LIMIT = 1024 * 1024
};

bool settings_add(settings *list, setting added)
{
    bool is_full = (list->count & (list->count - 1)) == 0; /* the room doubles */
    setting *items =
        is_full ? realloc(list->items, (2 * list->count + 1) * sizeof *items) : list->items;
    if (!items)
        return false;
    list->items = items;
    items[list->count++] = added;
    return true;
}

const setting *settings_find(const settings *list, const char *name)
{
    for (size_t i = list->count; i; i--)
        if (strcmp(list->items[i - 1].name, name) == 0)
            return &list->items[i - 1];
    return NULL;
}

__attribute__((format(printf, 3, 4))) static void fail(job_file *file, size_t line,
                                                       const char *format, ...)
{
    if (*file->fault)
        return;
    char words[sizeof file->fault / 2];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(words, sizeof words, format, arguments);
    va_end(arguments);
    if (line)
        (void)snprintf(file->fault, sizeof file->fault, "%.200s, line %zu: %s", file->path, line,
                       words);
    else
        (void)snprintf(file->fault, sizeof file->fault, "cannot read %.200s: %s", file->path,
                       words);
}

static char *trim(char *text)
{
    text += strspn(text, BLANKS);
    size_t size = strlen(text);
    while (size && strchr(BLANKS, text[size - 1]))
        text[--size] = '\0';
    return text;
}

/* In a query, quotation marks are the server's business. */
static char *unquoted(const char *name, char *value)
{
    char *end = *value == '"' ? strchr(value + 1, '"') : NULL;
    if (!end || end[1] || strcmp(name, "query") == 0)
        return value;
    *end = '\0';
    return value + 1;
}

static void take_option(job_file *file, const command_syntax *syntax, setting line)
{
    static const command_option input = {"input", .value = "FILE"};
    const command_option *option =
        strcmp(line.name, input.name) == 0 ? &input : option_named(syntax, line.name);
    bool is_on = !line.value || strcmp(line.value, "yes") == 0 || strcmp(line.value, "true") == 0;
    if (!option) {
        const char *nearest = nearest_option(syntax, line.name);
        if (nearest)
            fail(file, line.line, "unknown option \"%.60s\"; did you mean \"%s\"?", line.name,
                 nearest);
        else
            fail(file, line.line, "marcwalk %s has no option \"%.60s\"", syntax->name, line.name);
    } else if (strcmp(line.name, "config") == 0 || strcmp(line.name, "help") == 0) {
        fail(file, line.line, "--%s is for the command line", line.name);
    } else if (option->value && (!line.value || !*line.value)) {
        fail(file, line.line, "%s needs a value: %s = %s", line.name, line.name, option->value);
    } else if (option->value || is_on) {
        line.value = option->value ? line.value : NULL;
        if (!settings_add(&file->lines, line))
            fail(file, 0, "out of memory");
    } else if (strcmp(line.value, "no") != 0 && strcmp(line.value, "false") != 0) {
        fail(file, line.line, "%s takes yes, no or nothing", line.name);
    }
}

/* A line that is no option is not quoted, since it may be a password. */
static void take_line(job_file *file, const command_syntax *syntax, char *text, size_t number)
{
    char *name = trim(text);
    if (!*name || *name == '#')
        return;
    name += strncmp(name, "--", 2) == 0 ? 2 : 0;
    char *end = name + strspn(name, NAME_LETTERS), *value = end + strspn(end, BLANKS);
    if (end == name || (*end && value == end && *value != '=')) {
        fail(file, number, "expected an option's long name, then \"=\" and its value");
        return;
    }
    value = *value ? trim(value + (*value == '=')) : NULL;
    *end = '\0';
    take_option(file, syntax, (setting){name, value ? unquoted(name, value) : NULL, number});
}

static size_t load(job_file *file)
{
    FILE *stream = fopen(file->path, "r");
    file->text = stream ? malloc(FILE_LIMIT + 1) : NULL;
    size_t size = file->text ? fread(file->text, 1, FILE_LIMIT + 1, stream) : 0;
    if (!file->text || ferror(stream))
        fail(file, 0, "%s", strerror(errno));
    else if (size > FILE_LIMIT)
        fail(file, 0, "it is too long for a file of options");
    if (stream)
        (void)fclose(stream);
    return *file->fault ? 0 : size;
}

void job_file_read(job_file *file, const char *path, const command_syntax *syntax)
{
    file->path = path;
    size_t size = load(file), mark = strlen(BYTE_ORDER_MARK);
    size_t at = size >= mark && memcmp(file->text, BYTE_ORDER_MARK, mark) == 0 ? mark : 0;
    for (size_t number = 1; at < size; number++) {
        char *line = file->text + at, *end = memchr(line, '\n', size - at);
        size_t length = end ? (size_t)(end - line) : size - at;
        line[length] = '\0';
        if (strlen(line) < length)
            fail(file, number, "there is a zero byte; save the file as UTF-8");
        else
            take_line(file, syntax, line, number);
        at += length + 1;
    }
}

/* A later --set of one parameter wins as it is, and one more --accept takes none back. */
void job_file_give_way(job_file *file, const settings *command_line)
{
    size_t kept = 0;
    for (size_t i = 0; i < file->lines.count; i++) {
        setting line = file->lines.items[i];
        if (strcmp(line.name, "set") == 0 || strcmp(line.name, "accept") == 0 ||
            !settings_find(command_line, line.name))
            file->lines.items[kept++] = line;
    }
    file->lines.count = kept;
}

/* Whether the message has so many bytes of the text as a word of their own. */
static bool mentions(const char *message, const char *text, size_t size)
{
    for (const char *at = message; size && *at; at++)
        if ((at == message || strchr(" \"", at[-1])) && strncmp(at, text, size) == 0 &&
            strchr(" \":;,", at[size]))
            return true;
    return false;
}

/* Targets, parameters and files are checked only as the run starts, so the words must show it. */
size_t job_file_line_in(const job_file *file, const char *message)
{
    size_t by_name = 0;
    for (size_t i = 0; i < file->lines.count; i++) {
        const setting *line = &file->lines.items[i];
        const char *value = line->value ? line->value : "";
        size_t head = strcspn(value, "="), name_size = strlen(line->name);
        const char *tail = value[head] ? value + head + 1 : "";
        bool is_named = strncmp(message, "--", 2) == 0 &&
                        strncmp(message + 2, line->name, name_size) == 0 &&
                        message[2 + name_size] == ' ';
        bool is_quoted = mentions(message, value, head) || mentions(message, tail, strlen(tail));
        if (is_quoted && (is_named || strncmp(message, "--", 2) != 0))
            return line->line;
        if (is_named && !by_name)
            by_name = line->line;
    }
    return by_name;
}

void job_file_free(job_file *file)
{
    free(file->text);
    free(file->lines.items);
}
