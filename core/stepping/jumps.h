/* Detects a jump or a kink of the field within a step. A method's own error estimate assumes a
 * smooth field. It underrates a hard edge, and misses an edge near either end of the step, where
 * most methods do not sample the field. A field that numbers its smooth pieces reveals every edge.
 * In any other field only a large jump stands out. */
#ifndef STEPPING_JUMPS_H
#define STEPPING_JUMPS_H

#include <larmor/kernel.h>

/* Multiplies by q/m, but gives 0 for a neutral particle even where the field is infinite or NaN. */
LARMOR_INLINE double with_charge(double charge_to_mass, double value)
{
    const double product = charge_to_mass * value;
    return charge_to_mass == 0 ? 0 : product;
}

LARMOR_INLINE larmor_vec3 vector_with_charge(double charge_to_mass, larmor_vec3 a)
{
    return larmor_vec(with_charge(charge_to_mass, a.x), with_charge(charge_to_mass, a.y),
                      with_charge(charge_to_mass, a.z));
}

/* The values of E, or of B, that a method has asked for during one step. */
struct jump_part {
    larmor_vectors value[2]; /* those nearest to the step's start and end, but not at the ends */
    larmor_scalars spread;   /* the square of the largest change from the start, if `pieced` */
    double gap[2]; /* the time from each of those two values to its end of the step, in steps */
    const larmor_vectors *start;
};

struct jumps {
    struct jump_part part[2];
    larmor_scalars piece;   /* the number of the piece at the step's start */
    larmor_scalars crossed; /* 1 if any value came from another piece */
    /* 1 if the latest value did; in the end, that is the value at the step's end. */
    larmor_scalars beyond;
    /* If `forced`: the step's first force, and the square of the largest change from that. */
    larmor_vectors force;
    larmor_scalars force_spread;
    const double *charge_to_mass;
    double t, inverse_h;
    bool pieced, forced;
};

/* Call before a step h from t. `start` holds E and B there, including q/m; the values given to
 * jumps_note lack q/m. If the field is `pieced`, the caller must also fill in `piece`. */
void jumps_begin(struct jumps *jumps, double t, double h, const larmor_vectors *start,
                 const double *charge_to_mass, bool pieced);
/* Call after each evaluation, including that at the step's end. `piece` is NULL unless the field is
 * pieced. */
void jumps_note(struct jumps *jumps, const larmor_batch *batch, bool magnetic, double t,
                const larmor_vectors *value, const double *piece);
/* Call after each evaluation of forces that have edges. */
void jumps_note_force(struct jumps *jumps, size_t count, const larmor_vectors *a,
                      const double *piece);
/* Adds to `missed` what an edge may have done to the force, averaged over the step. */
void jumps_add_force(const struct jumps *jumps, size_t count, double *missed);
/* Gives in `missed` the error of E or B, averaged over the step, that a jump may have caused. It is
 * zero where the field is smooth. */
void jumps_find(const struct jumps *jumps, const larmor_batch *batch, bool magnetic,
                const larmor_vectors *end, double *missed);

#endif
