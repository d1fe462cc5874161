/* Chooses each lane's next step, from the length that its latest step was allowed. */
#include "stepping/control.h"

#include "stepping/near_rest.h"

/* The error test. */
#define LEAST_PER_STEP 1e-15 /* a relative error estimate below this is round-off */
/* In a rough field the tolerance is divided by this. Above order 2, an error estimate relies on
 * derivatives that such a field lacks. */
#define ROUGH_MARGIN 100

/* The first step is this share of max_step. It is no round number, since a step that is a multiple
 * of a period can have an error estimate of zero. */
#define FIRST_SHARE 0.00618
#define FIRST_ANGLE 0.1  /* it also turns by at most this many radians of gyration */
#define FAR_MAX_STEP 100 /* a max_step of more runs than this is no guide; the run's span is */

/* After a rejection. */
#define MOST_SHRINKING 5 /* the largest factor, since the estimate of a bad step is itself poor */
#define REJECTED (-1)    /* in CONTROL_MEMORY: the latest attempt was rejected */

/* POLICY_GUARD is to overrule the method's own rule as seldom as possible. */
#define GUARD_LENIENCE 1.5 /* it rejects only a step of this many times the allowed length */
#define GUARD_SLACK 3      /* it lengthens only a step that is too short by this factor */
#define GUARD_PATIENCE 2   /* and only after so many of those in a row */
#define GUARD_GROWTH 2     /* and then by at most this factor */
#define GUARD_IDLE (GUARD_SLACK + 0.1) /* at round-off, a step counts as just too short */

/* POLICY_PREDICT limits both trends, since one estimate may be far off by chance. */
#define PREDICT_GROWTH 4 /* the largest factor from one step to the next */
#define PREDICT_FALL 0.5 /* the lowest ratio of two allowed lengths that is extrapolated */

/* POLICY_STEADY. */
#define STEADY_GROWTH 1.04 /* of the recent minimum in each step, so that it lasts for many cells */
#define STEADY_SLACK 8     /* a step that is too short by this factor is not so by noise */
#define STEADY_LEAP 2      /* and grows by this factor at once */

/* A step below this share of the run is creeping: at that rate the end is never reached. */
#define CREEP_SHARE 1e-12
/* So is a step of a guiding centre or field line that is below this share of the run, and moves it
 * by less than this share of |x|; see is_caught. */
#define CAUGHT_SHARE 1e-7
/* A particle is given up after so many creeping steps in a row. It gets more in a run with a stop
 * or a bounded domain, where it may end long before the run does. */
#define LONGEST_CREEP 1e4
#define LONGEST_CREEP_TO_STOP 1e6

/* The power of the tolerance that one step's error may be. An embedded estimate is of a lower order
 * than the method, so the global error follows the tolerance as it is. Step doubling estimates the
 * true local error, which must be smaller, since it adds up over the steps. */
static double power_of(const larmor_method *method)
{
    return method->attempt ? 1 : (method->order + 1.0) / method->order;
}

/* An interpolated field is smooth only within each cell. Across a cell's face the true error is no
 * smaller than the estimate, and a method's own rule, which follows the field's derivatives, only
 * adds noise. In an oscillating field such a rule would tie the step to the phase, and so pump
 * energy. Both cases are `rough`. */
struct control control_make(const struct engine_plan *plan, double max_step)
{
    const larmor_method *method = &plan->method->method;
    const double tolerance = plan->time.tolerance;
    const bool rough = model_is_interpolated(plan->model) ||
                       (method->propose && plan->model->traits & LARMOR_TRAIT_TIME_DEPENDENT);
    const double margin = fmax(method->attempt ? method->error_margin : 1,
                               rough && method->order > 2 ? ROUGH_MARGIN : 1);
    const bool guards = !rough && method->propose;
    const bool may_stop = plan->scenario->stops.count || model_is_bounded(plan->model);
    const int order = method->attempt ? method->error_order : method->order + 1;
    return (struct control){
        .accuracy = {tolerance, max_step},
        .policy = rough    ? POLICY_STEADY
                  : guards ? POLICY_GUARD
                           : POLICY_PREDICT,
        .lenience = guards ? GUARD_LENIENCE : 1,
        .per_step = fmin(pow(tolerance, power_of(method)), tolerance / margin),
        .per_path = tolerance / margin,
        .round_off =
            LEAST_PER_STEP * (method->attempt ? fmax(sqrt((double)method->stages) / 2, 1) : 1),
        .exponent = 1.0 / order,
        .idle = pow(guards ? GUARD_IDLE : SAFETY * STEADY_GROWTH, -order),
        .longest_creep = may_stop ? LONGEST_CREEP_TO_STOP : LONGEST_CREEP,
        .direction = span_direction(&plan->time),
        .span = span_length(&plan->time),
        .end = plan->time.end,
    };
}

double control_best_tolerance(const larmor_method *method)
{
    return pow(LEAST_PER_STEP, 1 / power_of(method));
}

/* Limits a step to at most max_step, and to at least what the time t can resolve. */
LARMOR_INLINE double clamped(const struct control *control, double t, double length)
{
    const double longest = control->accuracy.max_step;
    return larmor_max(control_least_step(control, t), smaller(longest, length));
}

/* Without a proposal from the method, the first step is a short guess. */
double control_first_step(const struct control *control, const struct pack *pack, size_t lane,
                          double proposed)
{
    larmor_scalars *slot = pack->entries + pack->particles->layout.control;
    const larmor_vec3 u = larmor_get(pack->batch.v, lane);
    const double turning = larmor_norm(larmor_get(pack_vectors(slot, CONTROL_B), lane)) /
                           larmor_gamma(u, pack->inverse_c2);
    const double longest = control->accuracy.max_step;
    const double scale = longest > FAR_MAX_STEP * control->span ? control->span : longest;
    const double guess = fmin(FIRST_SHARE * scale, FIRST_ANGLE / turning);
    return clamped(control, pack->origin[lane], isnan(proposed) ? guess : proposed);
}

/* The length of a step is computed as the difference of its two end times, so that the lengths add
 * up to the elapsed time without round-off. */
LARMOR_KERNEL(set_clocks,
              (const struct control *control, struct pack *pack, double last, double *ends),
              (control, pack, last, ends))
{
    const struct control own = *control;
    const double *time = pack->entries[RECORD_T];
    const double *step = pack->entries[pack->particles->layout.control + CONTROL_STEP];
    LARMOR_FOR_EACH (i, pack->live) {
        const double t = pack->origin[i] = time[i];
        const double next = t + own.direction * clamped(&own, t, step[i]);
        ends[i] = own.direction * next < own.direction * last ? next : last;
        pack->pace[i] = fabs(ends[i] - t);
    }
}

void control_set_clocks(const struct control *control, struct pack *pack, double last, double *ends)
{
    set_clocks(pack->batch.isa, control, pack, last, ends);
}

/* POLICY_GUARD keeps the step h unless it was too long, or far too short twice in a row; `slack`
 * counts such short steps. On a bound orbit the guard soon stops acting, so the method's own rule
 * stays reversible. */
LARMOR_INLINE double guarded(double h, double allowed, double *slack)
{
    const double more = larmor_max(*slack, 0) + 1;
    *slack = GUARD_SLACK * h < allowed ? more : 0;
    return ((h > allowed) | (*slack >= GUARD_PATIENCE))
               ? smaller(allowed / SAFETY, GUARD_GROWTH * h)
               : h;
}

/* POLICY_PREDICT expects an allowed length that is falling to fall again, after K. Gustafsson, ACM
 * Trans. Math. Softw. 20 (1994). That avoids most rejections on the way into a strong field. */
LARMOR_INLINE double predicted(double h, double allowed, double *before)
{
    const double trend = *before > allowed ? larmor_max(allowed / *before, PREDICT_FALL) : 1;
    const double longest = *before == REJECTED ? h : PREDICT_GROWTH * h;
    *before = smaller(allowed, PREDICT_GROWTH * h);
    return smaller(trend * allowed / SAFETY, longest);
}

/* POLICY_STEADY: the allowed length jumps about, as a step does or does not cross the face of a
 * cell. So the step follows the recent minimum, `low`, unless it is plainly far too short. */
LARMOR_INLINE double steadied(double h, double allowed, double *low)
{
    const double grown = *low > 0 ? STEADY_GROWTH * *low : SAFETY * h;
    *low = allowed > STEADY_SLACK * h ? STEADY_LEAP * SAFETY * h : smaller(allowed, grown);
    return *low / SAFETY;
}

LARMOR_KERNEL(choose_steps,
              (const struct control *control, struct pack *pack, const double *allowed),
              (control, pack, allowed))
{
    const struct control own = *control;
    const size_t count = pack->batch.count;
    const double *h = pack->pace;
    larmor_scalars *slot = pack->entries + pack->particles->layout.control;
    double *memory = slot[CONTROL_MEMORY];
    LARMOR_FOR_EACH (i, own.policy == POLICY_GUARD ? count : 0)
        slot[CONTROL_STEP][i] =
            guarded(h[i], smaller(allowed[i], SAFETY * own.accuracy.max_step), &memory[i]);
    LARMOR_FOR_EACH (i, own.policy == POLICY_PREDICT ? count : 0)
        slot[CONTROL_STEP][i] = predicted(h[i], allowed[i], &memory[i]);
    LARMOR_FOR_EACH (i, own.policy == POLICY_STEADY ? count : 0)
        slot[CONTROL_STEP][i] = steadied(h[i], allowed[i], &memory[i]);
    LARMOR_FOR_EACH (i, count) {
        const double creep = slot[CONTROL_CREEP][i] + 1;
        slot[CONTROL_STEP_COUNT][i]++;
        slot[CONTROL_CREEP][i] = h[i] < CREEP_SHARE * own.span ? creep : 0;
    }
}

/* Unlike a particle, a point whose velocity depends on its position alone can be trapped on a kink
 * of the field, and then crosses the kink in every step. */
static bool is_caught(const struct control *control, const struct pack *pack, size_t lane)
{
    return pack->pace[lane] < CAUGHT_SHARE * control->span &&
           pack_change_of(pack, RECORD_X, lane) <
               CAUGHT_SHARE * larmor_norm(larmor_get(pack->batch.x, lane));
}

void control_go_on(const struct control *control, struct pack *pack, const double *allowed)
{
    const size_t creep = pack->particles->layout.control + CONTROL_CREEP;
    choose_steps(pack->batch.isa, control, pack, allowed);
    for (size_t lane = 0; !pack->traced->is_particle && lane < pack->live; lane++)
        if (is_caught(control, pack, lane))
            pack->entries[creep][lane] = pack->saved[creep][lane] + 1;
}

/* A rejected attempt also tells something about the field ahead, which the error test needs for a
 * particle near rest. A long attempt across a jump shows what speed the force beyond will give;
 * that is kept as `trial_impulse`. Near a singularity all attempts are short, and are not used. A
 * second rejection in a row may be due to the round-off of a force that has yet to rise, so the
 * later size of that force is looked up. */
bool control_retry(const struct control *control, struct pack *pack, size_t lane, double allowed)
{
    const struct layout *layout = &pack->particles->layout;
    larmor_scalars *slot = pack->entries + layout->control;
    const double impulse =
        fmax(pack_change_of(pack, RECORD_V, lane),
             pack->pace[lane] * pack_change_of(pack, layout->control + CONTROL_E, lane));
    pack_restore_lane(pack, lane);
    if (slot[CONTROL_MEMORY][lane] == REJECTED && pack->field.sum->timed &&
        pack->traced->has_particle)
        slot[CONTROL_FORCE][lane] =
            fmax(slot[CONTROL_FORCE][lane],
                 near_rest_force_ahead(pack, lane, control->end - pack->origin[lane]));
    if (!isnan(allowed) &&
        UNAVOIDABLE_ERROR * pack->pace[lane] > control_least_step(control, pack->origin[lane]))
        pack->entries[layout->trial_impulse][lane] =
            fmax(pack->entries[layout->trial_impulse][lane], impulse);
    slot[CONTROL_STEP][lane] = larmor_max(pack->pace[lane] / MOST_SHRINKING, allowed / SAFETY);
    slot[CONTROL_MEMORY][lane] = REJECTED;
    return !control_is_shortest(control, pack, lane);
}
