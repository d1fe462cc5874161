/* Steps a pack whose lanes each have their own time and step, with any method. */
#ifndef STEPPING_STEPPER_H
#define STEPPING_STEPPER_H

#include "stepping/pack.h"

/* What an operation finds for each lane. */
struct step_results {
    larmor_scalars error_x, error_v; /* the estimated errors of an attempt */
    larmor_scalars crossed;          /* in a field with pieces: 1 if the attempt left its piece */
    larmor_scalars next; /* the step that the method proposes; NaN where it proposes none */
    uint64_t evaluations[LARMOR_BATCH];
};

struct stepper {
    struct step_results results;
    /* For a method that cannot follow own clocks (is not `paced`): a pack for those lanes that
     * share a time and a step. Otherwise NULL. */
    struct pack *shared;
    larmor_adoption adoption;
    size_t work_entry; /* the entry of a record that holds the forces' work; 0 if there is none */
    double direction;  /* 1 forward, -1 backward */
    bool halves;       /* each step is taken as two halves, as step doubling does */
};

struct stepper *stepper_new(const struct engine_plan *plan, struct particles *particles,
                            struct arena *arena, struct error *error);

/* Before each of the following, set the pack's `origin` and `pace` to each live lane's time and
 * length of step. Each pads the pack. All but stepper_propose also save it first, and call
 * pack_is_healthy afterwards. */

/* Takes the step, and measures the energies. */
void stepper_advance(struct stepper *stepper, struct pack *pack);
/* The same under a tolerance. It also estimates the errors, and for particles stores the field at
 * the step's end in CONTROL_E and CONTROL_B. */
void stepper_attempt(struct stepper *stepper, struct pack *pack);
/* Takes no step. Measures the energies and the field at the start, and asks the method for a first
 * step if it has a rule. */
void stepper_begin(struct stepper *stepper, struct pack *pack, const larmor_accuracy *accuracy);
/* Takes no step, but has the method adopt what kicks have changed, and measures the energies. */
void stepper_adopt(struct stepper *stepper, struct pack *pack);
/* Asks the method for the step that is to follow the one that has just ended at `origin`. */
void stepper_propose(struct stepper *stepper, struct pack *pack, const larmor_accuracy *accuracy);

#endif
