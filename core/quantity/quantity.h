/* A quantity that a scenario has named, bound to its *origin*, which says how it is computed. */
#ifndef QUANTITY_QUANTITY_H
#define QUANTITY_QUANTITY_H

#include "expression/dimension.h"
#include "quantity/table.h"

#include <larmor/expressions.h>

#define NOT_KEPT SIZE_MAX

enum origin {
    /* A built-in quantity of table.c. */
    ORIGIN_TABLE,
    ORIGIN_FORMULA, /* under `define` */
    ORIGIN_SCALAR,  /* of a field */
    ORIGIN_SCAN,
    ORIGIN_SWEEP,
    ORIGIN_FILE,  /* a column of a file of particles */
    ORIGIN_START, /* its operand, for the particle as it was drawn */
    ORIGIN_FIRST, /* its operand, where the traced point began */
    /* A part of the method's own state. */
    ORIGIN_METHOD,
    ORIGIN_TALLY,   /* what the interactions have summed: their work, or a count */
    ORIGIN_MEDIUM,  /* a named scalar of an interaction */
    ORIGIN_EXTREME, /* of its operand, over the orbit so far */
    ORIGIN_TURNS,   /* a built-in angle over 2 pi, unwrapped */
    ORIGIN_WINDING, /* its operand, an angle, likewise over 2 pi and unwrapped */
    /* Counts the sign changes of its operand. The value is the operand's latest sign times (count +
     * 1), or 0 while the operand has always been 0. */
    ORIGIN_REVERSALS,
    /* Its second operand, at the first or latest odd-numbered reversal of its first. */
    ORIGIN_AT_REVERSAL,
    ORIGIN_BEHIND, /* the length of a field line, traced backward from its start */
    ORIGIN_DERIVED /* a built-in function of its operands */
};

struct quantity {
    const char *name;
    const char *unit; /* NULL for none, or where the dimension is unknown */
    struct dimension dimension;
    enum origin origin;
    unsigned properties;
    unsigned needs;        /* its own */
    unsigned all_needs;    /* with those of its operands */
    const size_t *operand; /* the indices of earlier quantities */
    size_t operands;
    size_t kept; /* its index among the values that each particle keeps, or NOT_KEPT */
    union {
        const struct built_in *built_in;
        const larmor_program *program;   /* whose variable k is quantity k */
        const struct scan *const *scans; /* for each group, its scan or NULL */
        /* For each group, the column of its file or NULL. */
        const double *const *carried;
        /* An index into the method's list; for a tally, 0 is the work and 1 a count. */
        size_t which;
        struct {
            const larmor_interaction *interaction;
            size_t which;
        } medium;
        double (*derive)(const double *operands);
        bool latest;
        double value; /* of a sweep, in this run */
        double sign;  /* of an extreme: 1 for max_, and -1 for min_ */
    };
};

/* Whether the method or the interactions supply it. Its kept value is then of the same instant as x
 * and v, while that of a history may be older. */
static inline bool quantity_is_shown(const struct quantity *quantity)
{
    return quantity->origin == ORIGIN_METHOD || quantity->origin == ORIGIN_TALLY;
}

/* Whether it is a history that changes only at an event, such as a reversal. */
static inline bool quantity_changes_at_events(const struct quantity *quantity)
{
    return quantity->origin == ORIGIN_REVERSALS || quantity->origin == ORIGIN_AT_REVERSAL ||
           quantity->origin == ORIGIN_BEHIND;
}

/* Each quantity comes after its operands. */
struct quantities {
    struct quantity *quantity;
    size_t count;
};

#endif
