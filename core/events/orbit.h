/* One particle's orbit within a step, between its pack's saved state and its present state. */
#ifndef EVENTS_ORBIT_H
#define EVENTS_ORBIT_H

#include "stepping/stepper.h"
#include "surface/curve.h"

struct orbit {
    const struct pack *pack;
    size_t lane;
    double t[2], h;
    larmor_vec3 x[2], u[2], v[2];
    struct curve path;
    struct curve velocity; /* the curve of gamma v; of degree 0 until it is needed */
    bool turns_far;        /* the step gyrates too far for a cubic; set together with `velocity` */
    struct stepper *stepper; /* this and `inner` take parts of the step; the owner sets them once */
    struct pack *inner;
};

/* The path is the cubic through the step's ends, with an error of order h^4. */
void orbit_open(struct orbit *orbit, const struct pack *pack, size_t lane, const double *t,
                double h);
/* Makes the path as accurate as the step itself, from parts of the step that the method takes. */
void orbit_refine(struct orbit *orbit);
/* Sets lane i of `parts` to the orbit's state at the place s[i]. For s[i] = 0 the result is not
 * meaningful. */
void orbit_take_parts(const struct orbit *orbit, struct stepper *stepper, struct pack *parts,
                      size_t count, const double *s);

static inline bool orbit_is_first_step(const struct orbit *orbit)
{
    return orbit->t[0] == orbit->pack->start_time[orbit->lane];
}

double orbit_time(const struct orbit *orbit, double s);
/* A particle's gamma v at the place s. */
larmor_vec3 orbit_momentum(struct orbit *orbit, double s);
/* Fills in the ROW_ENTRIES of a record from RECORD_T on, for the place s of the step. */
void orbit_record(struct orbit *orbit, double s, double *record);
/* The same for a particle whose gamma v at that place is known to be u. */
void orbit_record_with(const struct orbit *orbit, double s, larmor_vec3 u, double *record);

#endif
