/* A batch of particles, each at one instant: what quantities are computed from. */
#ifndef QUANTITY_STATES_H
#define QUANTITY_STATES_H

#include "loader/field_sum.h"
#include "quantity/row.h"

/* What a quantity needs, beside x and t. */
enum need {
    NEEDS_ELECTRIC = 1 << 0, /* U and E */
    NEEDS_B = 1 << 1,
    NEEDS_A = 1 << 2,
    NEEDS_SLOPES = 1 << 3,
    NEEDS_FIELD = (1 << 4) - 1, /* any of the four above */
    NEEDS_MOTION = 1 << 4,      /* v, gamma, u and |u|^2 */
    NEEDS_PARTS = 1 << 5,       /* u along B and across it */
    NEEDS_SPECIES = 1 << 6,
    NEEDS_START_TIME = 1 << 7,
    NEEDS_ID = 1 << 8,
    NEEDS_HISTORY = 1 << 9, /* the orbit so far, through a kept value */
    /* The method's state or a tally, through a kept value or the modified energy. */
    NEEDS_METHOD = 1 << 10,
    NEEDS_ENDING = 1 << 11 /* it exists only in a final row, and is a name and not a number */
};

struct states {
    /* The caller fills in those of these that are needed, and pads each array with its first
     * value. */
    larmor_vectors x, v;
    larmor_scalars t, gamma, modified_energy;
    /* Of u; given if `has_gyration`, and else computed from u and B. */
    larmor_scalars along, across;
    larmor_scalars mass, charge, start_time;
    larmor_scalars stop; /* the index of its name, or NaN */
    larmor_scalars kept[LIMIT_KEPT];
    uint64_t id[LARMOR_BATCH];
    bool ended[LARMOR_BATCH];                /* at a stop, or at the edge of the domain */
    const struct barrier *hit[LARMOR_BATCH]; /* or NULL */
    const struct groups *groups;
    size_t live, count; /* without the padding, and with it */
    bool has_gyration;
    bool own_times; /* the field is evaluated at each state's t, and not all at t[0] */

    /* states_complete computes these. The field is without q/m, and is NaN outside its domain. */
    larmor_vectors u;      /* gamma v */
    larmor_scalars square; /* |gamma v|^2 of the particle, with any gyration */
    larmor_scalars U;
    larmor_vectors E, B, A, slopes[3];
};

/* Fills in the states from at most a batch of rows. It clears `own_times`. */
void states_take_rows(struct states *states, const struct scenario *scenario,
                      const struct row *rows, size_t count, unsigned needs, size_t kept);
/* Computes those of u, the field and the parts of u that are needed. */
void states_complete(struct states *states, struct field_sum *sum, unsigned needs);

static inline struct field_query states_query(const struct states *states,
                                              const struct field_sum *sum, larmor_marks *marks)
{
    return (struct field_query){states->count, states->t[0], &states->x, marks,
                                states->own_times && sum->timed ? states->t : NULL};
}

#endif
