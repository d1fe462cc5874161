/* Distinguishes an orbit that no step can follow, such as a chaotic one, from an orbit whose step
 * is merely too long. */
#ifndef ESTIMATE_CHAOS_H
#define ESTIMATE_CHAOS_H

#include "estimate/remedy.h"

/* Whether even the reference method loses an orbit: its two traces part (see PARTED). */
struct loss {
    double t;     /* the time by which they have parted; NaN if they have not been seen to */
    bool chaotic; /* the traces of a neighbouring orbit part too, at an exponential rate */
};

struct losses {
    struct loss of[MOST_JUDGED];
    double tolerance; /* the tolerance at which the losses were found */
    /* The reference method as a remedy for the orbits that are not lost. Its `method` is NULL
     * unless it has been seen, or is expected, to keep them within the limits. */
    struct remedy referred;
};

/* `errors` are those of the plan's particles at the plan's own setting. `room` is workspace for as
 * many. */
void chaos_find(struct search *search, const struct engine_plan *plan, const struct errors *errors,
                struct errors *room, struct losses *losses);

#endif
