/* The error of a run's end against a reference, part by part. */
#ifndef STUDY_PARTS_H
#define STUDY_PARTS_H

#include "engine/engine.h"
#include "estimate/observation.h"

enum error_part {
    PART_X,
    PART_ALONG,
    PART_ACROSS,
    PART_CENTER,
    PART_GYROPHASE,
    PART_MOMENT,
    ERROR_PARTS
};

/* Each is NaN where it does not apply. */
struct error_parts {
    double whole;
    double of[ERROR_PARTS];
    double of_quantity[LIMIT_ESTIMATED];
};

/* A particle at the start or the end of a run. */
struct particle_state {
    struct observation seen;
    larmor_status status;
    bool is_center;
};

/* Gives the present state of each of the engine's particles. */
bool parts_observe(const struct engine *engine, struct particle_state *endings,
                   struct error *error);

struct error_parts parts_none(void);
/* Raises each error in `worst` to that of this particle, unless its exact orbit has diverged or
 * left the domain. A guiding centre is compared with the centre of the exact particle. */
void parts_add(struct error_parts *worst, const struct particle_state *ending,
               const struct particle_state *exact, const struct observation *start, double duration,
               const struct catalog *catalog);

#endif
