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

/* A match of a pattern. */
struct match {
    const char *path;
    const char *sign; /* where its first number is known to be signed, or NULL */
};

/* A dash is mostly a separator, as in s-001. After another separator it is a sign. */
static bool starts_number(const struct match *match, const char *at)
{
    const bool may_be_sign = at == match->sign || at == match->path || strchr("_=/", at[-1]);
    return strspn(at + (may_be_sign && strchr("+-", *at)), DIGITS);
}

static double take_number(const char **text)
{
    char digits[64];
    double value = 0;
    const size_t sign = !strspn(*text, DIGITS);
    const size_t length = sign + number_length(*text + sign);
    snprintf(digits, sizeof digits, "%.*s", (int)length, *text);
    (void)number_scan(digits, '.', &value);
    *text += length;
    return value;
}

static int compare_by_numbers(const void *first, const void *second)
{
    const struct match *pair[] = {first, second};
    const char *a = pair[0]->path;
    const char *b = pair[1]->path;
    while (*a && *b) {
        const bool is_number[] = {starts_number(pair[0], a), starts_number(pair[1], b)};
        const bool numbers = is_number[0] && is_number[1];
        /* Against other characters, every number sorts as a digit. */
        const double own = numbers ? take_number(&a) : is_number[0] ? '0' : (unsigned char)*a++;
        const double other = numbers ? take_number(&b) : is_number[1] ? '0' : (unsigned char)*b++;
        if (own != other)
            return own < other ? -1 : 1;
    }
    return *a || *b ? (*a != 0) - (*b != 0) : strcmp(pair[0]->path, pair[1]->path);
}

/* Where the paths first differ, a dash is a sign if some have a number without one, as t-1 and t0
 * have. */
static bool sort_matches(const struct reader *reader, const char **paths, size_t count)
{
    struct match *matches = arena_array(reader->arena, count, sizeof *matches, reader->error);
    if (!matches)
        return false;
    size_t shared = strlen(paths[0]);
    for (size_t i = 1; i < count; i++)
        while (strncmp(paths[i], paths[0], shared) != 0)
            shared--;
    bool is_signed = false;
    const bool in_number = shared && strspn(paths[0] + shared - 1, DIGITS);
    for (size_t i = 0; i < count && !in_number; i++)
        is_signed |= strspn(paths[i] + shared, "+" DIGITS) > 0;
    for (size_t i = 0; i < count; i++)
        matches[i] = (struct match){paths[i], is_signed ? paths[i] + shared : NULL};
    qsort(matches, count, sizeof *matches, compare_by_numbers);
    for (size_t i = 0; i < count; i++)
        paths[i] = matches[i].path;
    return true;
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
    ok = ok && (!paths->path || sort_matches(reader, paths->path + first, paths->count - first));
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
