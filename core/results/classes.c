/* Finds a class by its keys, and puts the classes in order. */
#include "results/classes.h"

#include "base/digest.h"

#include <stdlib.h>

static int compare_keys(const double *a, const double *b, size_t count)
{
    for (size_t k = 0; k < count; k++) {
        const int order = isnan(a[k]) || isnan(b[k]) ? !isnan(b[k]) - !isnan(a[k])
                                                     : (a[k] > b[k]) - (a[k] < b[k]);
        if (order)
            return order;
    }
    return 0;
}

bool classes_same_keys(const double *a, const double *b, size_t count)
{
    return compare_keys(a, b, count) == 0;
}

/* The slot of these keys, or the empty slot where they belong. */
static size_t *find_slot(const struct classes *classes, const double *keys)
{
    uint64_t digest = DIGEST_START;
    for (size_t k = 0; k < classes->keys; k++)
        digest = digest_word(digest_word(digest, isnan(keys[k]) ? 1 : larmor_bits(keys[k] + 0)), 0);
    for (;; digest++) {
        size_t *slot = &classes->slots[digest % classes->slot_count];
        if (!*slot || classes_same_keys(pile_row(&classes->rows, *slot - 1), keys, classes->keys))
            return slot;
    }
}

static bool enlarge(struct classes *classes, struct error *error)
{
    free(classes->slots);
    classes->slot_count = 4 * classes->rows.count + 61;
    classes->slots = calloc(classes->slot_count, sizeof *classes->slots);
    for (size_t row = 0; classes->slots && row < classes->rows.count; row++)
        *find_slot(classes, pile_row(&classes->rows, row)) = row + 1;
    return classes->slots || error_memory(error);
}

double *classes_find(struct classes *classes, const double *keys, struct error *error)
{
    if (2 * classes->rows.count >= classes->slot_count && !enlarge(classes, error))
        return NULL;
    size_t *slot = find_slot(classes, keys);
    if (!*slot) {
        double *row = pile_grow(&classes->rows, 1, error);
        if (!row)
            return NULL;
        memcpy(row, keys, classes->keys * sizeof *keys);
        *slot = classes->rows.count;
    }
    return pile_row(&classes->rows, *slot - 1) + classes->keys;
}

struct entry {
    const double *row;
    size_t keys;
};

static int compare_entries(const void *first, const void *second)
{
    const struct entry *a = first;
    return compare_keys(a->row, ((const struct entry *)second)->row, a->keys);
}

const double **classes_sorted(const struct classes *classes, struct error *error)
{
    const size_t count = classes->rows.count;
    struct entry *entries = calloc(count + 1, sizeof *entries);
    const double **rows = entries ? calloc(count + 1, sizeof *rows) : NULL;
    for (size_t i = 0; rows && i < count; i++)
        entries[i] = (struct entry){pile_row(&classes->rows, i), classes->keys};
    if (rows)
        qsort(entries, count, sizeof *entries, compare_entries);
    else
        (void)error_memory(error);
    for (size_t i = 0; rows && i < count; i++)
        rows[i] = entries[i].row;
    free(entries);
    return rows;
}

void classes_free(struct classes *classes)
{
    free(classes->rows.values);
    free(classes->slots);
}
