/* Sorts particles into *classes* by a few numbers, their *keys*, and keeps some sums for each
 * class. */
#ifndef RESULTS_CLASSES_H
#define RESULTS_CLASSES_H

#include "results/pile.h"

struct classes {
    size_t keys;
    struct pile rows; /* the keys, and then the sums */
    size_t *slots;    /* a hash table of 1 + each row's number */
    size_t slot_count;
};

static inline struct classes classes_make(size_t keys, size_t sums)
{
    return (struct classes){keys, {keys + sums, NULL, 0, 0}, NULL, 0};
}

/* The sums of the class with these keys, which is added if it is new. Adding a class invalidates
 * earlier pointers. NaN is a key like any other. */
double *classes_find(struct classes *classes, const double *keys, struct error *error);
/* Pointers to the rows in the order of their keys, with NaN last. Free the array. */
const double **classes_sorted(const struct classes *classes, struct error *error);
bool classes_same_keys(const double *a, const double *b, size_t count);
void classes_free(struct classes *classes);

#endif
