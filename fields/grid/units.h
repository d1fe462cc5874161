/* The size in SI of a unit that a map's file or the user gives. */
#ifndef GRID_UNITS_H
#define GRID_UNITS_H

#include "../shared/cursor.h"

struct word {
    const char *text;
    size_t length;
};

static inline struct word word_of(const char *text)
{
    return (struct word){text, strlen(text)};
}

/* Whether the word is one of those in a list with spaces between. */
static inline bool word_is_among(struct word word, const char *list)
{
    while (*(list += strspn(list, " "))) {
        const size_t length = strcspn(list, " ");
        if (length == word.length && memcmp(list, word.text, length) == 0)
            return true;
        list += length;
    }
    return false;
}

/* The size in SI. It is 0 if the unit is unknown, as Opera's placeholder LENGU is, and negative if
 * the unit does not have the dimension of `si`. */
double unit_size(const larmor_setup *setup, struct word unit, const char *si);

/* Reads a parameter such as mm, 2.5 Re or [nT, km/s], and sets *size from the entry that has the
 * dimension of `si`. *size is 0 if the parameter is not given, or is a list with no such entry. */
bool unit_given(const larmor_setup *setup, const char *parameter, const char *si, double *size);

#endif
