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

/* It is 0 if the unit is unknown, as Opera's placeholder LENGU is, and negative if it does not have
 * the dimension of `si`. */
double unit_size(const larmor_setup *setup, struct word unit, const char *si);

/* From a parameter that has units or amounts, such as mm, 2.5 Re or [nT, km/s]. *size is 0 if it is
 * not given, or has none of this dimension. */
bool unit_given(const larmor_setup *setup, const char *parameter, const char *si, double *size);

#endif
