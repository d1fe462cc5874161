/* Matching what a user typed against the names that exist. Letter case is ignored, in ASCII, so
 * that the locale has no say. */
#ifndef BASE_NAMES_H
#define BASE_NAMES_H

#include "base/error.h"

static inline char name_lower(char c)
{
    return (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
}

/* Whether the `length` bytes at `text` spell `name`. */
bool name_matches(const char *text, size_t length, const char *name);
bool name_equal(const char *a, const char *b);
/* Whether the text can name a column in every format: a letter, and then letters, digits and
 * '_'. */
bool name_is_word(const char *text);
bool name_has_suffix(const char *text, const char *suffix);
/* What follows the prefix, or NULL if the text does not begin with it. */
const char *name_after_prefix(const char *text, const char *prefix);
/* The part of a path after its last slash. */
const char *name_of_file(const char *path);
/* The index of `text` among the names, preferring the same case; `count` if it is absent. */
size_t name_find(const char *text, const char *const *names, size_t count);
/* The same, where the letter case must be right. */
size_t name_find_exactly(const char *text, const char *const *names, size_t count);
/* The name that the text is a near miss of, or NULL. */
const char *name_nearest(const char *text, const char *const *names, size_t count);
/* Adds the remedy for an unknown name: a near miss if there is one, or else all the names. */
void name_suggest(struct error *error, const char *text, const char *const *names, size_t count);

#endif
