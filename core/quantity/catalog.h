/* The *catalog*: all the quantities that a run uses, and what each is for. Constant once it is
 * made. */
#ifndef QUANTITY_CATALOG_H
#define QUANTITY_CATALOG_H

#include "quantity/results.h"

/* A set of quantities that includes all their operands, with the union of their needs. */
struct subset {
    bool has[LIMIT_QUANTITIES];
    unsigned needs;
};

/* A value of a quantity at which something happens. */
struct threshold {
    const struct quantity *quantity;
    double value;
};

/* The quantities that an interaction has asked the core to evaluate. */
struct readings {
    size_t index[LARMOR_MOST_READINGS];
    struct subset subset;
};

struct catalog {
    const struct scenario *scenario;
    const larmor_quantities *method;
    struct quantities all;
    struct columns columns;
    /* For each stop; the quantity is NULL unless it is a level. */
    const struct threshold *stop;
    struct threshold section; /* likewise */
    /* For each quantity of the estimate: the limit of its error, or 0 for none. */
    const struct threshold *estimated;
    const struct bound_statistics *statistics; /* or NULL */
    const struct bound_histogram *histogram;   /* one for each of the scenario's */
    /* The quantities that each particle's record *keeps*, because they cannot be computed from a
     * row, or not cheaply. */
    const struct quantity *kept[LIMIT_KEPT];
    size_t kept_count;
    struct subset for_columns;
    struct subset for_ends;          /* for the statistics, and the histograms over the ends */
    struct subset for_time;          /* for the histograms over time */
    struct subset for_steps;         /* for the stops, the section and the kept quantities */
    struct subset for_starts;        /* the operands of start_NAME */
    const struct readings *readings; /* for each of the model's interactions */
};

/* The model and the method may be NULL, and their quantities are then unknown. */
bool catalog_make(struct catalog *catalog, const struct scenario *scenario,
                  const struct model *model, const struct instance *method, struct arena *arena,
                  struct error *error);
/* A catalog whose columns are just these names. Each must depend on position and time alone. */
bool catalog_make_of_place(struct catalog *catalog, const struct scenario *scenario,
                           const struct model *model, const char *const *names, struct arena *arena,
                           struct error *error);

static inline size_t catalog_index(const struct catalog *catalog, const struct quantity *quantity)
{
    return (size_t)(quantity - catalog->all.quantity);
}

/* The index among the kept quantities of the first that has this origin, or NOT_KEPT. */
static inline size_t catalog_find_kept(const struct catalog *catalog, enum origin origin)
{
    for (size_t k = 0; k < catalog->kept_count; k++)
        if (catalog->kept[k]->origin == origin)
            return k;
    return NOT_KEPT;
}

/* Adds a quantity and its operands, except the operand of a start_NAME, which is in
 * `for_starts`. */
void catalog_select(const struct catalog *catalog, const struct quantity *quantity,
                    struct subset *subset);

#endif
