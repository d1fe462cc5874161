/* Step control: what a tolerance asks of each step, and how long the next is to be. */
#ifndef STEPPING_CONTROL_H
#define STEPPING_CONTROL_H

#include "stepping/stepper.h"

#include <float.h>

#define SAFETY 1.15 /* the allowed length over the step that is tried, so that few are rejected */
/* The largest error of v that is excused where no shorter step could avoid it, as at a jump of the
 * field. It is relative to the speed that the particle has, or is about to gain. */
#define UNAVOIDABLE_ERROR 1e-6
/* The shortest step, relative to t. Its stages must still fall at different times. */
#define LEAST_STEP (8 * DBL_EPSILON)
/* For that purpose |t| is at least this share of max_step, so that t = 0 has a shortest step. */
#define LEAST_TIME 1e-9
/* A step up to this many times the shortest counts as that, since t + h is rounded. */
#define SHORTEST_MARGIN 1.2

/* How the length of the next step is chosen. */
enum policy {
    POLICY_GUARD,   /* by the method's own rule, unless the error estimate disagrees strongly */
    POLICY_PREDICT, /* from the error estimate and its trend */
    /* From the recent minima of the allowed length, where the estimate is noisy: in an interpolated
     * field, and in a time-dependent one if the method has a rule of its own. */
    POLICY_STEADY
};

struct control {
    larmor_accuracy accuracy;
    enum policy policy;
    double lenience;  /* a step is accepted up to this many times its allowed length */
    double per_step;  /* the relative error of v that one step may have */
    double per_path;  /* the error of x that one step may have, over the distance that it covers */
    double round_off; /* the relative error of v that round-off alone causes in one step */
    double exponent;  /* 1 over the power of the step with which the error estimate grows */
    double idle;      /* the ratio of error to allowed error at which the step grows slowly */
    double direction;
    double span, end; /* the length of the run, and the time at which it ends */
    /* The number of consecutive creeping steps after which a particle is given up. */
    double longest_creep;
};

struct control control_make(const struct engine_plan *plan, double max_step);
/* The tolerance below which round-off keeps the method from doing better. */
double control_best_tolerance(const larmor_method *method);

LARMOR_INLINE double smaller(double a, double b)
{
    return b < a ? b : a;
}

/* The shortest step that the time t can resolve. */
LARMOR_INLINE double control_least_step(const struct control *control, double t)
{
    return LEAST_STEP * larmor_max(fabs(t), LEAST_TIME * control->accuracy.max_step);
}

LARMOR_INLINE bool control_is_shortest(const struct control *control, const struct pack *pack,
                                       size_t lane)
{
    return pack->pace[lane] <= SHORTEST_MARGIN * control_least_step(control, pack->origin[lane]);
}

/* The length of a lane's first step. `proposed` is the method's, from stepper_begin, or NaN. */
double control_first_step(const struct control *control, const struct pack *pack, size_t lane,
                          double proposed);
/* Sets each lane's clock (`origin` and `pace`) for its next step, which ends no later than the time
 * `last`. `ends` gets the times at which the steps end. */
void control_set_clocks(const struct control *control, struct pack *pack, double last,
                        double *ends);

/* Chooses each lane's next step from the length that its latest was allowed, as if all had been
 * accepted. The caller must restore any lane whose step is rejected or dropped. */
void control_go_on(const struct control *control, struct pack *pack, const double *allowed);

/* After a rejection: restores the lane and chooses a shorter step. Returns false if the step was
 * already the shortest that t can resolve. */
bool control_retry(const struct control *control, struct pack *pack, size_t lane, double allowed);

#endif
