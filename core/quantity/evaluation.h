/* Computes a catalog's quantities for a batch of states. Each thread has its own evaluation. */
#ifndef QUANTITY_EVALUATION_H
#define QUANTITY_EVALUATION_H

#include "quantity/catalog.h"

struct evaluation {
    struct states states;
    const struct catalog *catalog;
    struct field_sum *sum;
    larmor_scalars *values; /* of each quantity */
    void *scratch;
    larmor_bodies bodies; /* for the scalars of interactions */
    /* A second evaluation, for start_NAME; NULL if unused, and within itself. */
    struct evaluation *of_starts;
};

struct evaluation *evaluation_new(const struct catalog *catalog, const struct model *model,
                                  struct arena *arena, struct error *error);
/* Computes a subset for `states`, which the caller has filled in. `fresh` states are at the start
 * of their orbits: of their kept values, only those with quantity_is_shown are valid. */
void evaluation_run(struct evaluation *evaluation, const struct subset *subset, bool fresh);

static inline const double *evaluation_of(const struct evaluation *evaluation,
                                          const struct quantity *quantity)
{
    return evaluation->values[catalog_index(evaluation->catalog, quantity)];
}

/* Fills in the states from at most a batch of rows, each at its own time, and computes the
 * subset. */
void evaluation_of_rows(struct evaluation *evaluation, const struct subset *subset,
                        const struct row *rows, size_t count);
/* Gives the catalog's columns for any number of rows, row by row. A stop is the index of its name,
 * or NaN. */
void evaluation_of_columns(struct evaluation *evaluation, const struct row *rows, size_t count,
                           double *values);

#endif
