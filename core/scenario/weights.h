/* How many real particles a traced one stands for: a group's `weight` or `total`. */
#ifndef SCENARIO_WEIGHTS_H
#define SCENARIO_WEIGHTS_H

#include "scenario/particle_file.h"

enum weight_kind {
    WEIGHT_UNSTATED, /* none is given, or a file's column has no unit */
    WEIGHT_NUMBER,
    WEIGHT_RATE /* of a steady source, per second */
};

struct weighting {
    const struct node *given; /* `total`, or else `weight`; NULL for neither */
    bool shared;              /* `given` is a total, which the particles share */
    enum weight_kind kind;
    double factor;
    /* A weight for each row of the file, to be multiplied by `factor`; or NULL. */
    const double *of_row;
    /* The amount is a charge or a current, so it is divided by each particle's |q|. */
    bool by_charge;
};

/* For a group of `count` particles in all. Either node may be NULL. */
bool weighting_read(const struct reader *reader, const struct node *weight,
                    const struct node *total, const struct particle_file *file, uint64_t count,
                    struct weighting *weighting);
/* Refuses a charge or a current for a neutral particle. Returns false. */
bool weighting_refuse_neutral(const struct reader *reader, const struct weighting *weighting);

#endif
