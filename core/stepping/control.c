/* Chooses each lane's next step, from the length that its latest step was allowed. */
#include "stepping/control.h"

#include "stepping/near_rest.h"

#define LEAST_PER_STEP 1e-15 /* a relative error estimate below this is round-off */
/* POLICY_GUARD overrules the method seldom: it rejects only a step that is LENIENCE times the
 * allowed length, and lengthens only one that is shorter than that by the factor SLACK. */
#define LENIENCE 1.5
#define SLACK 3
#define MOST_SHRINKING 5
#define MOST_GROWTH 4
#define STEADY_GROWTH 1.04
#define ROUGH_MARGIN 100
#define REJECTED (-1) /* in CONTROL_MEMORY: the latest attempt was rejected */
/* A guiding centre or field line whose step is below this share of the run, and which moves by less
 * than this share of |x|, is stuck on a kink of the field. */
#define CAUGHT_SHARE 1e-7
/* A step below this share of the run is creeping: at that rate the end is never reached. */
#define CREEP_SHARE 1e-12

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
    const int order = method->attempt ? method->error_order : method->order + 1;
    return (struct control){
        .accuracy = {tolerance, max_step},
        .policy = rough             ? POLICY_STEADY
                  : method->propose ? POLICY_GUARD
                                    : POLICY_PREDICT,
        .lenience = !rough && method->propose ? LENIENCE : 1,
        .per_step = fmin(pow(tolerance, power_of(method)), tolerance / margin),
        .per_path = tolerance / margin,
        .round_off =
            LEAST_PER_STEP * (method->attempt ? fmax(sqrt((double)method->stages) / 2, 1) : 1),
        .exponent = 1.0 / order,
        .idle = pow(!rough && method->propose ? SLACK + 0.1 : SAFETY * STEADY_GROWTH, -order),
        .longest_creep = plan->scenario->stops.count || model_is_bounded(plan->model) ? 1e6 : 1e4,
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
    return larmor_max(control_least_step(control, t), length < longest ? length : longest);
}

/* Without a proposal from the method, the first step is a short guess. */
double control_first_step(const struct control *control, const struct pack *pack, size_t lane,
                          double proposed)
{
    larmor_scalars *clock = pack->rows + pack->particles->layout.clock;
    const larmor_vec3 u = larmor_get(pack->batch.v, lane);
    const double turning = larmor_norm(larmor_get(pack_vectors(clock, CLOCK_B), lane)) /
                           larmor_gamma(u, pack->inverse_c2);
    const double longest = control->accuracy.max_step;
    const double guess =
        fmin(0.00618 * (longest > 100 * control->span ? control->span : longest), 0.1 / turning);
    return clamped(control, pack->origin[lane], isnan(proposed) ? guess : proposed);
}

/* The length of a step is computed as the difference of its two end times, so that the lengths add
 * up to the elapsed time without round-off. */
LARMOR_KERNEL(set_clocks,
              (const struct control *control, struct pack *pack, double last, double *ends),
              (control, pack, last, ends))
{
    const struct control own = *control;
    const double *time = pack->rows[RECORD_T];
    const double *step = pack->rows[pack->particles->layout.clock + CLOCK_STEP];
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
    *slack = SLACK * h < allowed ? more : 0;
    return ((h > allowed) | (*slack >= 2)) ? smaller(allowed / SAFETY, 2 * h) : h;
}

/* POLICY_PREDICT expects an allowed length that is falling to fall again, after K. Gustafsson, ACM
 * Trans. Math. Softw. 20 (1994). That avoids most rejections on the way into a strong field. */
LARMOR_INLINE double predicted(double h, double allowed, double *before)
{
    const double trend = *before > allowed ? larmor_max(allowed / *before, 0.5) : 1;
    const double longest = *before == REJECTED ? h : MOST_GROWTH * h;
    *before = smaller(allowed, MOST_GROWTH * h);
    return smaller(trend * allowed / SAFETY, longest);
}

/* POLICY_STEADY: the allowed length jumps about, as a step does or does not cross the face of a
 * cell. So the step follows the recent minimum, `low`, unless it is plainly far too short. */
LARMOR_INLINE double steadied(double h, double allowed, double *low)
{
    const double grown = *low > 0 ? STEADY_GROWTH * *low : SAFETY * h;
    *low = allowed > 8 * h ? 2 * SAFETY * h : smaller(allowed, grown);
    return *low / SAFETY;
}

LARMOR_KERNEL(choose_steps,
              (const struct control *control, struct pack *pack, const double *allowed),
              (control, pack, allowed))
{
    const struct control own = *control;
    const size_t count = pack->batch.count;
    const double *h = pack->pace;
    larmor_scalars *clock = pack->rows + pack->particles->layout.clock;
    double *memory = clock[CLOCK_MEMORY];
    LARMOR_FOR_EACH (i, own.policy == POLICY_GUARD ? count : 0)
        clock[CLOCK_STEP][i] =
            guarded(h[i], smaller(allowed[i], SAFETY * own.accuracy.max_step), &memory[i]);
    LARMOR_FOR_EACH (i, own.policy == POLICY_PREDICT ? count : 0)
        clock[CLOCK_STEP][i] = predicted(h[i], allowed[i], &memory[i]);
    LARMOR_FOR_EACH (i, own.policy == POLICY_STEADY ? count : 0)
        clock[CLOCK_STEP][i] = steadied(h[i], allowed[i], &memory[i]);
    LARMOR_FOR_EACH (i, count) {
        const double creep = clock[CLOCK_CREEP][i] + 1;
        clock[CLOCK_STEPS][i]++;
        clock[CLOCK_CREEP][i] = h[i] < CREEP_SHARE * own.span ? creep : 0;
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
    const size_t creep = pack->particles->layout.clock + CLOCK_CREEP;
    choose_steps(pack->batch.isa, control, pack, allowed);
    for (size_t lane = 0; !pack->traced->is_particle && lane < pack->live; lane++)
        if (is_caught(control, pack, lane))
            pack->rows[creep][lane] = pack->saved[creep][lane] + 1;
}

/* A rejected attempt also tells something about the field ahead, which the error test needs for a
 * particle near rest. A long attempt across a jump shows what speed the force beyond will give;
 * that is kept as `trial_impulse`. Near a singularity all attempts are short, and are not used. A
 * second rejection in a row may be due to the round-off of a force that has yet to rise, so the
 * later size of that force is looked up. */
bool control_retry(const struct control *control, struct pack *pack, size_t lane, double allowed)
{
    const struct layout *layout = &pack->particles->layout;
    larmor_scalars *clock = pack->rows + layout->clock;
    const double kick =
        fmax(pack_change_of(pack, RECORD_V, lane),
             pack->pace[lane] * pack_change_of(pack, layout->clock + CLOCK_E, lane));
    pack_restore_lane(pack, lane);
    if (clock[CLOCK_MEMORY][lane] == REJECTED && pack->field.sum->timed &&
        pack->traced->has_particle)
        clock[CLOCK_FORCE][lane] =
            fmax(clock[CLOCK_FORCE][lane],
                 near_rest_force_ahead(pack, lane, control->end - pack->origin[lane]));
    if (!isnan(allowed) &&
        HARMLESS * pack->pace[lane] > control_least_step(control, pack->origin[lane]))
        pack->rows[layout->trial_kick][lane] = fmax(pack->rows[layout->trial_kick][lane], kick);
    clock[CLOCK_STEP][lane] = larmor_max(pack->pace[lane] / MOST_SHRINKING, allowed / SAFETY);
    clock[CLOCK_MEMORY][lane] = REJECTED;
    return !control_is_shortest(control, pack, lane);
}
