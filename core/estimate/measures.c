/* Defines each measure of the error. */
#include "estimate/measures.h"

#include <float.h>

/* An orbit smaller than this share of its distance from the origin is round-off. */
#define STILL 1e-10
/* A spread of arrivals below this share of the flight time, or of the orbit's size, counts as a
 * point, as at a perfect focus. */
#define POINT 1e-7
#define ROUND_OFF 1e-12 /* of a position */
#define NET_TURN 0.01   /* of the largest turn; a weak lens leaves about this much */
#define SIDEWAYS_LIMIT 0.03
#define NONE ((struct amount){(double)NAN, 0, 0})

static bool moves(const struct paired *paired)
{
    return paired->gaps.size > STILL * paired->remoteness;
}

static struct amount of_position(const struct paired *paired, LARMOR_UNUSED struct arrival arrival,
                                 LARMOR_UNUSED size_t k)
{
    return (struct amount){gaps_apart(&paired->gaps),
                           fmax(fmax(paired->gaps.size, STILL * paired->remoteness), DBL_MIN), 0};
}

/* For a nearly straight orbit, the error is judged against its deflection. A deflection that
 * shrinks with the step is not real: it is the error of an orbit that should be straight. But
 * that of a thin slab shrinks too, so with edges it is left to the reference to tell. */
static struct amount of_deflection(const struct paired *paired,
                                   LARMOR_UNUSED struct arrival arrival, LARMOR_UNUSED size_t k)
{
    const struct gaps *gaps = &paired->gaps;
    const struct engine_plan *plan = paired->plan;
    /* In an altered field a guiding centre sets off in another direction, which is no bend. */
    const double bend = fmin(gaps->bend[FINE], paired->is_altered ? gaps->bend[COARSE] : HUGE_VAL);
    const bool is_true =
        bend >
            fmax(1e-6, 100 * plan->time.tolerance) * gaps->size + ROUND_OFF * paired->remoteness &&
        (paired->is_referred || model_has_edges(plan->model) ||
         bend > (plan->method->method.order > 1 ? 0.36 : 0.75) * gaps->bend[COARSE]);
    return is_true && bend < gaps->size / 10 ? (struct amount){gaps_apart(gaps), bend, 0} : NONE;
}

/* An electrostatic lens delays a ray far more than it moves it aside, so the deflection does not
 * show the angle from which a focal length is read. A ray is judged against its turn, but at least
 * against its first slope to the nearest axis, and a share of its largest turn on the way.
 *
 * The turn of a ray that should be straight is only the field's noise. So a ray along a
 * coordinate axis is left out. And two forms of the field are compared only if they agree on a turn
 * that is then mostly undone, as in a weak lens; `measures_sideways` covers the rest. */
static struct amount of_direction(const struct paired *paired, LARMOR_UNUSED struct arrival arrival,
                                  LARMOR_UNUSED size_t k)
{
    const struct gaps *gaps = &paired->gaps;
    const larmor_vec3 ahead = larmor_scale(1 / larmor_norm(paired->start->v), paired->start->v);
    const double slope =
        fmin(hypot(ahead.x, ahead.y), fmin(hypot(ahead.y, ahead.z), hypot(ahead.z, ahead.x)));
    const bool off_axis = slope > STILL || larmor_norm(larmor_cross(paired->start->x, ahead)) >
                                               ROUND_OFF * paired->remoteness;
    const bool is_undone =
        gaps->apart_turn < gaps->most_turn / 10 && gaps->turn < gaps->most_turn / 2;
    return off_axis && (is_undone || !paired->is_altered) &&
                   paired->plan->scenario->traced->is_particle && !gaps_gyrates(gaps) &&
                   gaps->most_turn > STILL &&
                   gaps->sideways < fmin(gaps->size, gaps->bend[FINE]) / 10
               ? (struct amount){gaps->apart_turn,
                                 fmax(fmax(gaps->turn, slope), NET_TURN * gaps->most_turn), 0}
               : NONE;
}

static struct amount of_kinetic(const struct paired *paired, LARMOR_UNUSED struct arrival arrival,
                                LARMOR_UNUSED size_t k)
{
    const struct gaps *gaps = &paired->gaps;
    return moves(paired) && gaps->motion > 0 ? (struct amount){gaps->kinetic, gaps->motion, 0}
                                             : NONE;
}

static struct amount of_across(const struct paired *paired, struct arrival arrival, size_t k)
{
    const struct gaps *gaps = &paired->gaps;
    return (gaps->across > 0 || gaps->radius > 0) && of_kinetic(paired, arrival, k).scale > 0
               ? (struct amount){gaps_gyrates(gaps) ? gaps->across_unturned : gaps->across,
                                 gaps->motion, 0}
               : NONE;
}

/* The true drift is taken as the smaller of two overestimates. The shift across B includes the
 * bending of the field lines, and the path includes any drift to and fro. With an added force only
 * the shift is used, since the path lacks that force's drifts. */
static struct amount of_drift(const struct paired *paired, LARMOR_UNUSED struct arrival arrival,
                              LARMOR_UNUSED size_t k)
{
    const struct gaps *gaps = &paired->gaps;
    const double drift =
        plan_adds_force(paired->plan) ? gaps->shift : fmin(gaps->shift, gaps->drifted);
    const double least = fmax(gaps->radius, POINT * gaps->size + STILL * paired->remoteness);
    return gaps_gyrates(gaps) && fmax(drift, gaps->center) > least
               ? (struct amount){gaps->center, fmax(drift, least), 0}
               : NONE;
}

static struct amount of_arrival_time(const struct paired *paired, struct arrival arrival,
                                     LARMOR_UNUSED size_t k)
{
    const double t = paired->end.t;
    const struct offset offset = arrivals_in_time(
        arrival, paired->late, POINT * fabs(t - paired->start->t) + 1e-12 * fabs(t));
    return (struct amount){offset.gap, offset.spread, 0};
}

static struct amount of_arrival_place(const struct paired *paired, struct arrival arrival,
                                      LARMOR_UNUSED size_t k)
{
    const struct offset offset = arrivals_in_place(
        arrival, paired->astray, POINT * paired->gaps.size + STILL * paired->remoteness);
    return (struct amount){offset.gap, offset.spread, 0};
}

/* Applies to a particle that arrives much slower than it has been, but not at a turning point. */
static struct amount of_arrival_energy(const struct paired *paired,
                                       LARMOR_UNUSED struct arrival arrival, LARMOR_UNUSED size_t k)
{
    const double *kinetic = paired->kinetic;
    const double share = kinetic[FINE] / paired->gaps.motion;
    return paired->end.status == LARMOR_STATUS_STOPPED && share < 0.1 && share > 1e-6 &&
                   kinetic[FINE] > kinetic[COARSE] / 10
               ? (struct amount){fabs(kinetic[COARSE] - kinetic[FINE]), kinetic[FINE], 0}
               : NONE;
}

static struct amount of_gyrophase(const struct paired *paired, LARMOR_UNUSED struct arrival arrival,
                                  LARMOR_UNUSED size_t k)
{
    const struct gaps *gaps = &paired->gaps;
    return gaps_gyrates(gaps) && gaps->gyrophase > 0 ? (struct amount){gaps->gyrophase, 1, 0}
                                                     : NONE;
}

static struct amount of_requested(const struct paired *paired, LARMOR_UNUSED struct arrival arrival,
                                  size_t k)
{
    return k < paired->catalog->scenario->estimated.count
               ? (struct amount){paired->gaps.requested[k].gap, paired->gaps.requested[k].size,
                                 paired->catalog->estimated[k].value}
               : NONE;
}

/* Programs rely on the names, so none may change. */
/* clang-format off */
const struct yardstick measures[] = {
    [MEASURE_POSITION] = {"position", "but for the gyrophase", "the orbit", "its size",
        "m", 0.01, true, of_position},
    [MEASURE_DEFLECTION] = {"deflection", "deflection", "the orbit", "its deflection",
        "m", 0.1, true, of_deflection},
    [MEASURE_KINETIC] = {"kinetic_energy", "kinetic energy", "the kinetic energy",
        "its largest value", "J", 0.01, true, of_kinetic},
    [MEASURE_ACROSS] = {"energy_across", "its part across B", "the energy across B",
        "the largest kinetic energy", "J", 0.01, true, of_across},
    [MEASURE_DRIFT] = {"drift", "drift across B", "the drift", "that drift",
        "m", 0.1, true, of_drift},
    [MEASURE_ARRIVAL_TIME] = {"arrival_time", "time of arrival", "the time of arrival",
        "the spread there", NULL, 0.1, false, of_arrival_time},
    [MEASURE_ARRIVAL_PLACE] = {"arrival_place", "place of arrival", "the place of arrival",
        "the spread there", "m", 0.1, false, of_arrival_place},
    [MEASURE_ARRIVAL_ENERGY] = {"arrival_energy", "energy of arrival", "the kinetic energy",
        "its value there", "J", 0.1, true, of_arrival_energy},
    [MEASURE_GYROPHASE] = {"gyrophase", "gyrophase", NULL, NULL,
        "rad", (double)INFINITY, false, of_gyrophase},
    [MEASURE_DIRECTION] = {"direction", "last direction", "the last direction", "its turn",
        "rad", 0.05, true, of_direction},
    [MEASURE_REQUESTED] = {NULL, NULL, NULL, "its largest value",
        NULL, 0.01, false, of_requested},
};
/* clang-format on */

const struct yardstick *measure_of(const larmor_estimate *estimate)
{
    size_t k = 0;
    while (k < MEASURE_REQUESTED && (estimate->requested || estimate->name != measures[k].name))
        k++;
    return &measures[k];
}

const char *measure_scale_of(const larmor_estimate *estimate)
{
    return estimate->requested && estimate->stop ? "its value there"
                                                 : measure_of(estimate)->against;
}

/* Radians of gyration in a step, above which neither trace feels a resonance. */
#define FAR_DETUNED 2

static bool has_grown(const struct extent *extent, double noise)
{
    return extent[FINE].most - extent[FINE].least >
               2 * (extent[COARSE].most - extent[COARSE].least) + noise &&
           extent[COARSE].most >= extent[COARSE].least;
}

/* Whether a resonance may be hidden. A step that detunes a resonance hides most of it from both
 * traces, but less from the finer, whose energy then varies more. In a static field only the
 * gyration can resonate, with a ripple along its path, and only once its phase is lost. A method
 * that corrects the phase only for its output (`shows`) would conceal that loss, so it is always
 * tested. */
static bool is_unsettled(const struct paired *paired)
{
    const struct gaps *gaps = &paired->gaps;
    if (!moves(paired) || paired->is_referred)
        return false;
    if (paired->plan->model->traits & LARMOR_TRAIT_TIME_DEPENDENT)
        return has_grown(gaps->kinetic_of, 1e-9 * gaps->motion) ||
               has_grown(gaps->across_of, 1e-9 * gaps->motion);
    return (gaps->gyrophase > LOST_PHASE || paired->plan->method->shows) &&
           has_grown(gaps->across_of, 1e-5 * gaps->motion);
}

static const char *name_of_ending(const struct stops *stops, const struct row *end)
{
    if (end->status == LARMOR_STATUS_STOPPED)
        return stops->names[stops->stop[end->stop].name];
    return end->status == LARMOR_STATUS_OUTSIDE ? "outside" : NULL;
}

/* In a beam, some particle lands near 0 by chance. So a requested quantity's limit follows at least
 * its typical size at that stop. That is the geometric mean, which a pole hardly moves. */
static double typical_at(const char *stop, const struct errors *errors, size_t count, size_t k)
{
    double sum = 0;
    double known = 0;
    for (const struct errors *one = errors; stop && one < errors + count; one++) {
        if (one->stop == stop && isnormal(one->of[k].scale)) {
            sum += log(one->of[k].scale);
            known++;
        }
    }
    return known > 1 ? exp(sum / known) : 0;
}

static void set_default_limits(struct errors *errors, size_t count)
{
    for (struct errors *one = errors; one < errors + count; one++) {
        for (size_t k = 0; k < MOST_MEASURES; k++) {
            struct amount *amount = &one->of[k];
            if (amount->limit > 0)
                continue;
            const bool requested = k >= MEASURE_REQUESTED && !isnan(amount->error);
            amount->limit =
                measure_at(k)->limit *
                fmax(amount->scale, requested ? typical_at(one->stop, errors, count, k) : 0);
        }
    }
}

void measures_find(const struct pair *pair, const struct arrivals *arrivals, bool retraced,
                   struct errors *errors)
{
    for (size_t i = 0; i < pair->count; i++) {
        struct paired paired;
        pair_conclude(pair, i, &paired);
        const struct arrival arrival = {arrivals, &paired.end,
                                        retraced ? &pair->trace[COARSE].engine : NULL};
        errors[i] = (struct errors){paired.end.id,
                                    paired.end.t != paired.start->t,
                                    paired.changed_fate,
                                    is_unsettled(&paired),
                                    name_of_ending(&pair->scenario.stops, &paired.end),
                                    paired.gain * paired.gaps.apart,
                                    .speed = paired.gaps.speed};
        errors[i].detuned = paired.plan->method->shows && !paired.is_referred &&
                            paired.gaps.frequency * paired.plan->time.step > FAR_DETUNED;
        const bool is_ray =
            paired.gaps.sideways < paired.gaps.size / 10 &&
            paired.gaps.sideways > ROUND_OFF * (paired.gaps.size + paired.remoteness);
        errors[i].sideways = is_ray ? paired.gaps.sideways : 0;
        errors[i].sideways_error = is_ray ? paired.gain * paired.gaps.apart_sideways : 0;
        for (size_t k = 0; k < MOST_MEASURES; k++) {
            const struct amount found =
                measure_at(k)->find(&paired, arrival, k - MEASURE_REQUESTED);
            errors[i].of[k] = (struct amount){paired.gain * found.error, found.scale, found.limit};
        }
    }
    set_default_limits(errors, pair->count);
}

/* The sideways motion can be far below a ray's lag along the axis. The rays are judged together, so
 * that one on the axis does not count. */
struct amount measures_sideways(const struct errors *errors, size_t count)
{
    struct amount most = {0};
    for (const struct errors *one = errors; one < errors + count; one++) {
        most.scale = fmax(most.scale, one->sideways);
        most.error = fmax(most.error, one->sideways_error);
    }
    most.limit = SIDEWAYS_LIMIT * most.scale;
    return most;
}

larmor_estimate measures_describe(const struct catalog *catalog, const struct errors *errors,
                                  size_t k)
{
    const struct scenario *scenario = catalog->scenario;
    const struct yardstick *measure = measure_at(k);
    const bool arrival =
        (k >= MEASURE_ARRIVAL_TIME && k <= MEASURE_ARRIVAL_ENERGY) || k >= MEASURE_REQUESTED;
    larmor_estimate estimate = {measure->name,
                                measure->unit ? measure->unit : scenario->traced->time_unit,
                                arrival ? errors->stop : NULL,
                                k >= MEASURE_REQUESTED,
                                errors->id,
                                errors->of[k].error,
                                errors->of[k].scale,
                                errors->of[k].limit};
    if (estimate.requested) {
        estimate.name = scenario->estimated.level[k - MEASURE_REQUESTED].name->text;
        estimate.unit = catalog->estimated[k - MEASURE_REQUESTED].quantity->unit;
    }
    estimate.unit =
        scenario->si || k == MEASURE_GYROPHASE || k == MEASURE_DIRECTION ? estimate.unit : NULL;
    return estimate;
}
