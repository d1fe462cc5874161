/* The reference solution of a comparison, and how far another run ends from it. */
#ifndef STUDY_REFERENCE_H
#define STUDY_REFERENCE_H

#include "study/parts.h"

/* Creates an engine and runs it to its end. The summary's seconds are processor time, not wall
 * time. Free the engine in any case. */
bool run_without_output(struct engine *engine, const struct engine_plan *plan,
                        larmor_summary *summary, struct error *error);

/* The solution that others are judged by. */
struct reference {
    struct arena arena;
    struct particle_state *start, *end;
    struct particle_state *spare; /* room for the ends of another run */
    size_t count;
    double duration;
    larmor_summary summary; /* of the run that gave it */
    double error;           /* the change from the run before, which bounds its own error */
};

/* The worst errors of a run, over the particles that neither diverge nor leave the domain in the
 * reference. */
bool reference_distance(const struct engine *run, const struct reference *reference,
                        struct error_parts *parts, struct error *error);

/* Halves the plan's step until the end stops changing, or until that would cost far more than a
 * run at the step `finest`. Under a tolerance, it goes well below the tolerance `finest`. Free the
 * reference in any case. */
bool reference_solve(struct reference *reference, struct engine_plan plan, double finest,
                     struct error *error);
void reference_free(struct reference *reference);

#endif
