/* Expands patterns, and puts their matches in the order of the numbers in their names. */
#include "loader/file_lists.h"

#include "base/bounds.h"
#include "base/number.h"

#include <glob.h>
#include <stdlib.h>
#include <unistd.h>

#define DIGITS "0123456789"

struct paths {
    const char **path;
    size_t count, capacity;
};

/* The length of a number such as 007, 0.25 or 2.5e-07, which begins with a digit. */
static size_t number_length(const char *text)
{
    const char *end = text + strspn(text, DIGITS);
    if (*end == '.' && strspn(end + 1, DIGITS))
        end += 1 + strspn(end + 1, DIGITS);
    if ((*end == 'e' || *end == 'E') && (end[1] == '-' || end[1] == '+') && strspn(end + 2, DIGITS))
        end += 2 + strspn(end + 2, DIGITS);
    return (size_t)(end - text);
}

static double take_number(const char **text)
{
    char digits[64];
    double value = 0;
    const size_t length = number_length(*text);
    snprintf(digits, sizeof digits, "%.*s", (int)length, *text);
    (void)number_scan(digits, '.', &value);
    *text += length;
    return value;
}

static int compare_by_numbers(const void *first, const void *second)
{
    const char *a = *(const char *const *)first;
    const char *b = *(const char *const *)second;
    while (*a && *b) {
        const bool numbers = strspn(a, DIGITS) && strspn(b, DIGITS);
        const double own = numbers ? take_number(&a) : (unsigned char)*a++;
        const double other = numbers ? take_number(&b) : (unsigned char)*b++;
        if (own != other)
            return own < other ? -1 : 1;
    }
    return *a || *b ? (*a != 0) - (*b != 0)
                    : strcmp(*(const char *const *)first, *(const char *const *)second);
}

static bool add(const struct reader *reader, struct paths *paths, const char *path)
{
    const char *copy = arena_text(reader->arena, path, reader->error);
    if (!copy || !array_reserve(&paths->path, &paths->capacity, paths->count + 1, sizeof copy,
                                reader->error))
        return false;
    paths->path[paths->count++] = copy;
    return true;
}

/* Escapes the scenario's folder, with which the path begins, so that only what the user wrote is a
 * pattern. */
static const char *pattern_of(const struct reader *reader, const char *path, const char *written)
{
    const size_t folder = strlen(path) - strlen(written);
    char *pattern = arena_array(reader->arena, folder + strlen(path) + 1, 1, reader->error);
    for (size_t i = 0, n = 0; pattern && path[i]; i++) {
        if (i < folder && strchr("*?[\\", path[i]))
            pattern[n++] = '\\';
        pattern[n++] = path[i];
    }
    return pattern;
}

static bool add_matches(const struct reader *reader, const struct node *node, const char *name,
                        struct paths *paths)
{
    const char *path = NULL;
    if (!read_input_path(reader, node, name, &path))
        return false;
    if (!strpbrk(node->text, "*?[") || access(path, F_OK) == 0)
        return add(reader, paths, path);
    const char *pattern = pattern_of(reader, path, node->text);
    glob_t found = {0};
    bool ok = pattern && (glob(pattern, GLOB_NOSORT, NULL, &found) == 0 ||
                          error_input(reader->error, node->place,
                                      "no file matches \"%s\"; check the pattern, which is "
                                      "relative to the scenario's folder",
                                      path));
    const size_t first = paths->count;
    for (size_t i = 0; ok && i < found.gl_pathc; i++)
        ok = add(reader, paths, found.gl_pathv[i]);
    if (ok && paths->path)
        qsort(paths->path + first, paths->count - first, sizeof *paths->path, compare_by_numbers);
    globfree(&found);
    return ok;
}

bool file_list_read(const struct reader *reader, const struct node *node, const char *name,
                    larmor_value *value)
{
    struct paths paths = {0};
    bool ok = items_count(node) || read_refuse(reader, node, name, "a file, a pattern or a list");
    for (size_t i = 0; ok && i < items_count(node); i++)
        ok = add_matches(reader, items_at(node, i), name, &paths) &&
             (paths.count <= LIMIT_FILES ||
              error_input(reader->error, node->place,
                          "these are more than the limit of %d files; name fewer", LIMIT_FILES));
    value->texts = paths.path;
    value->count = paths.count;
    if (!ok)
        free(paths.path);
    return ok && arena_adopt(reader->arena, paths.path, reader->error);
}
