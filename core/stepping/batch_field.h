/* The field as a method sees it through its larmor_batch: multiplied by each particle's q/m, and
 * evaluated at each lane's own time. */
#ifndef STEPPING_BATCH_FIELD_H
#define STEPPING_BATCH_FIELD_H

#include "loader/field_sum.h"
#include "stepping/jumps.h"
#include "stepping/shadowing.h"

struct batch_field {
    larmor_scalars charge_to_mass;
    struct field_sum *sum;
    bool scaled;      /* some q/m is not 1 */
    bool any_neutral; /* some q/m has been 0 */
    bool in_one_pass; /* the run has one field, whose `electromagnetic` gives E and B together */
    double start;     /* the time at which the run starts */
    /* NULL, or for each lane a point inside the domain, from which the field is extrapolated to
     * points outside the domain or behind the surface of a part. */
    const larmor_vectors *anchor;
    struct shadowing *shadowing; /* NULL unless some field has solid parts, such as electrodes */
    struct jumps *jumps; /* NULL, or the detector of jumps, which is shown every value of E and B */
    uint64_t electric_calls, magnetic_calls;
    /* The time at which the step starts, until B has been asked for there; then NaN. */
    double step_start;
    uint64_t leading_calls; /* calls for B at the start of a step */
    /* The first field; with `points`, for calls that bypass the sum. */
    const larmor_field *only_field;
    larmor_points points;
};

/* Fills in the batch's field functions. `plain` promises that the batch never has own clocks or
 * `jumps`, which allows quicker functions. */
void batch_field_attach(struct batch_field *field, larmor_batch *batch, bool plain);
/* Marks the points that are outside the domain. */
void batch_field_mark(const larmor_batch *batch, double t, const larmor_vectors *x);
/* Gives the number of the field's smooth piece that each point is in. */
void batch_field_pieces(const larmor_batch *batch, double t, const larmor_vectors *x,
                        double *piece);
/* Shows a force at the batch's x to the detector of jumps, if there is one. */
void batch_field_note_force(const larmor_batch *batch, double t, const larmor_vectors *a);

/* Returns the number of evaluations since the last call, and resets it. An E and a B count as one.
 * Where there is an E, a call for B at a step's start is not counted: a splitting method repeats
 * that call whenever its cache has been cleared, and the count must not depend on when that
 * happens. */
static inline uint64_t batch_field_take_count(struct batch_field *field)
{
    const uint64_t of_E = field->electric_calls;
    const uint64_t of_B = field->magnetic_calls - (of_E ? field->leading_calls : 0);
    field->electric_calls = field->magnetic_calls = field->leading_calls = 0;
    return of_E > of_B ? of_E : of_B;
}

#endif
