/* Compares names, and suggests the nearest for a misspelt one. */
#include "base/names.h"

#include "base/bounds.h"

#include <string.h>

enum {
    LONGEST = 40
};

bool name_matches(const char *text, size_t length, const char *name)
{
    for (size_t i = 0; i < length; i++)
        if (!name[i] || name_lower(text[i]) != name_lower(name[i]))
            return false;
    return !name[length];
}

bool name_equal(const char *a, const char *b)
{
    return name_matches(a, strlen(a), b);
}

bool name_is_word(const char *text)
{
    size_t length = 0;
    for (char c = name_lower(*text);
         (c >= 'a' && c <= 'z') || (length && ((c >= '0' && c <= '9') || c == '_'));)
        c = name_lower(text[++length]);
    return length && length <= LIMIT_NAME && !text[length];
}

bool name_has_suffix(const char *text, const char *suffix)
{
    const size_t length = strlen(text);
    return length >= strlen(suffix) && name_equal(text + length - strlen(suffix), suffix);
}

const char *name_after_prefix(const char *text, const char *prefix)
{
    return name_matches(text, strnlen(text, strlen(prefix)), prefix) ? text + strlen(prefix) : NULL;
}

const char *name_of_file(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

size_t name_find(const char *text, const char *const *names, size_t count)
{
    size_t found = count;
    for (size_t i = 0; i < count; i++) {
        if (strcmp(text, names[i]) == 0)
            return i;
        if (found == count && name_equal(names[i], text))
            found = i;
    }
    return found;
}

size_t name_find_exactly(const char *text, const char *const *names, size_t count)
{
    const size_t k = name_find(text, names, count);
    return k < count && strcmp(text, names[k]) == 0 ? k : count;
}

static size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* The edit distance from a to b, in which a swap of two neighbours counts as one edit. */
static size_t distance(const char *a, const char *b)
{
    const size_t a_length = strlen(a);
    const size_t b_length = strlen(b);
    if (a_length > LONGEST || b_length > LONGEST)
        return LONGEST;
    size_t d[LONGEST + 1][LONGEST + 1];
    for (size_t i = 0; i <= a_length; i++) {
        for (size_t j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                d[i][j] = i + j;
                continue;
            }
            const bool differ = name_lower(a[i - 1]) != name_lower(b[j - 1]);
            d[i][j] = smaller(smaller(d[i - 1][j], d[i][j - 1]) + 1, d[i - 1][j - 1] + differ);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                d[i][j] = smaller(d[i][j], d[i - 2][j - 2] + 1);
        }
    }
    return d[a_length][b_length];
}

const char *name_nearest(const char *text, const char *const *names, size_t count)
{
    const char *nearest = NULL;
    size_t least = (strlen(text) + 1) / 3 + 1;
    for (size_t i = 0; i < count; i++) {
        const size_t edits = distance(text, names[i]);
        if (edits < smaller(least, LONGEST)) {
            least = edits;
            nearest = names[i];
        }
    }
    return nearest;
}

void name_suggest(struct error *error, const char *text, const char *const *names, size_t count)
{
    const char *nearest = name_nearest(text, names, count);
    if (nearest) {
        error_append(error, "; did you mean \"%s\"?", nearest);
        return;
    }
    for (size_t i = 0; i < count; i++)
        error_append(error, "%s%s", i ? ", " : "; use one of: ", names[i]);
}
