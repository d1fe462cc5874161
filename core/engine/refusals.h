/* Why a particle cannot start. */
#ifndef ENGINE_REFUSALS_H
#define ENGINE_REFUSALS_H

#include "source/draw.h"
#include "stepping/plan.h"

enum refusal {
    REFUSAL_NONE,
    REFUSAL_METHOD,
    REFUSAL_NO_FIELD, /* a pitch or a guiding centre is given where B is zero */
    REFUSAL_SPEED,
    REFUSAL_ENERGY,    /* a guiding centre from a file has less energy than its motion along B */
    REFUSAL_DIRECTION, /* a scan passes through a direction of [0, 0, 0] */
    REFUSAL_NEUTRAL,
    REFUSAL_TIME,
    REFUSAL_PLACE /* no position could be drawn from a density or on a surface */
};

struct refused {
    enum refusal refusal;
    struct row row;
    struct scalar_range seen;
};

/* Tests a start that has been drawn, at the time t and with gamma v = u. */
enum refusal refusal_find(const struct draw *draw, double t, larmor_vec3 u, bool lacks_B);
/* Fills in the error, and returns false. */
bool refusal_explain(const struct engine_plan *plan, const struct refused *report,
                     struct error *error);

#endif
