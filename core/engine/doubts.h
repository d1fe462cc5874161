/* Warnings of likely mistakes in a scenario that can run as it stands. */
#ifndef ENGINE_DOUBTS_H
#define ENGINE_DOUBTS_H

#include "engine/plan.h"

#include <larmor/kernel.h>

enum start_doubt {
    DOUBT_PLACE,  /* a field finds it an unlikely one */
    DOUBT_GAMMA,  /* a velocity is too near c to hold it */
    DOUBT_CENTRE, /* a row seems to be that of a guiding centre */
    START_DOUBTS
};

/* For each kind: how many starts are in doubt, and the first of them. */
struct start_doubts {
    struct {
        uint64_t count, id;
        double x[3], gamma;
    } of[START_DOUBTS];
};

struct start {
    uint64_t id;
    larmor_vec3 x, u; /* u is gamma v */
    larmor_vec3 B;
    double U; /* with q/m */
};

void doubts_examine(const struct scenario *scenario, const struct model *model,
                    const struct start *start, struct start_doubts *doubts);
void doubts_merge(struct start_doubts *whole, const struct start_doubts *part);
/* Tells those, and what is doubtful in the scenario itself. */
void doubts_tell(const struct engine_plan *plan, const struct start_doubts *doubts);

#endif
