/* Warnings of likely mistakes in a scenario that can run as it stands. */
#ifndef SOURCE_LIKELY_MISTAKES_H
#define SOURCE_LIKELY_MISTAKES_H

#include "loader/field_sum.h"

#include <larmor/kernel.h>

enum start_mistake {
    MISTAKE_PLACE,  /* some field warns of the position */
    MISTAKE_GAMMA,  /* a velocity is so near c that it gives gamma imprecisely */
    MISTAKE_CENTER, /* a row seems to be that of a guiding centre */
    MISTAKE_ENERGY, /* a row's energy may or may not include a U that is not zero */
    MISTAKE_PHASE,  /* the default gyrophase matters, and differs from place to place */
    MISTAKE_SIDE,   /* a start on a sheet has no definite side */
    START_MISTAKES
};

/* For each kind: how many starts are in doubt, and the first of them. */
struct start_mistakes {
    struct doubtful_starts {
        uint64_t count, id;
        double x[3], gamma;
    } of[START_MISTAKES];
};

struct start {
    uint64_t id;
    larmor_vec3 x, u; /* u is gamma v */
    larmor_vec3 B;
    double U; /* with q/m */
    double t;
};

void mistakes_examine(const struct scenario *scenario, struct field_sum *sum,
                      const struct start *start, struct start_mistakes *mistakes);
void mistakes_merge(struct start_mistakes *whole, const struct start_mistakes *part);
/* Warns of the doubtful starts, and of what is doubtful in the scenario itself. */
void mistakes_tell(const struct scenario *scenario, const struct model *model,
                   const struct notifier *notifier, const struct start_mistakes *mistakes);

#endif
