/* Tests orbits for chaos. A long step can make a regular orbit look chaotic, so the tests use the
 * reference method, which is the most accurate.
 *
 * Even that loses some regular orbits. An orbit on a separatrix is lost at an exponential rate, but
 * its neighbours are not. A long ellipse is lost with its neighbours, but only as a power of the
 * time. So chaos needs both signs. */
#include "estimate/chaos.h"

/* The tolerances of the first test, of the test of the neighbours, and of the last test. */
#define LOOSE 1e-9
#define BETWEEN 1e-11
#define TIGHT 1e-13
/* The tight tolerance follows a chaotic orbit less than twice as long as the loose one. So it is
 * not tried if the run is this many times longer. */
#define OUT_OF_REACH 3
/* The relative change of velocity that makes a neighbouring orbit. */
#define NUDGE 1e-3
/* The limit on the time until two traces have parted, over the time until they began to. That ratio
 * is about 2 if their distance grows exponentially, and 300 if it grows as the square of the
 * time. */
#define EXPONENTIAL 10

/* Traces the plan within a share of the budget, and updates the losses. Returns whether any orbit
 * is lost. */
static bool try_reference(struct search *search, const struct engine_plan *plan, double share,
                          struct errors *room, struct losses *losses)
{
    struct pair pair;
    const bool finished = search_trace(
        search, &pair, (struct trial){plan, NULL, share * search->budget, UNTIL_ALL_PART});
    struct excess rest = {0};
    bool any = false;
    bool outlasts = false;
    if (finished)
        measures_find(&pair, &search->estimate->arrivals, true, room);
    for (size_t i = 0; i < plan->count; i++) {
        outlasts |=
            fabs(pair.target - plan->time.start) > 2 * fabs(losses->of[i].t - plan->time.start);
        losses->of[i].t = i < pair.count ? pair.gaps[i].parted : (double)NAN;
        any |= !isnan(losses->of[i].t);
        if (finished && isnan(losses->of[i].t))
            excess_add(&rest, &room[i]);
    }
    pair_free(&pair);
    losses->tolerance = plan->time.tolerance;
    /* The budget ran out, but only after an orbit had lasted far longer than at the looser
     * tolerance. */
    const bool promising = !finished && !any && outlasts;
    losses->referred =
        (struct remedy){finished ? REMEDY_TRIED : REMEDY_EXPECTED, plan->time,
                        promising || (finished && !excess_is_above(rest, 1)) ? plan->method : NULL};
    return any;
}

/* The offset that makes a neighbouring orbit, in no special direction. A field line has no speed,
 * so its start is moved instead, by a share of the length at which it was lost. */
static larmor_vec3 nudge_of(const struct engine_plan *plan, const struct errors *errors,
                            struct loss loss)
{
    const double scale =
        plan->scenario->traced->has_particle
            ? errors->speed
            : fmin(errors->of[MEASURE_POSITION].scale, fabs(loss.t - plan->time.start) / 30);
    return larmor_scale(NUDGE * scale, larmor_vec(0.48, 0.6, 0.64));
}

/* Traces neighbours of the lost orbits. Lanes that would be idle take further neighbours, since a
 * chaotic layer may be thin. None is followed much longer than the lost orbits lasted. */
static void try_neighbours(struct search *search, struct engine_plan plan,
                           const struct errors *errors, struct losses *losses)
{
    static const double shares[] = {1, -1, 0.2, -0.2};
    uint64_t ids[MOST_JUDGED];
    larmor_vec3 nudges[MOST_JUDGED];
    struct loss *lost[MOST_JUDGED];
    size_t count = 0;
    double longest = 0;
    for (size_t n = 0; n < COUNT_OF(shares); n++) {
        for (size_t i = 0; i < plan.count && (!n || count % LARMOR_LANES); i++) {
            if (isnan(losses->of[i].t))
                continue;
            ids[count] = plan.ids[i];
            nudges[count] = larmor_scale(shares[n], nudge_of(&plan, &errors[i], losses->of[i]));
            lost[count++] = &losses->of[i];
            longest = fmax(longest, fabs(losses->of[i].t - plan.time.start));
        }
    }
    plan.ids = ids;
    plan.nudges = nudges;
    plan.count = count;
    plan.time.end = plan.time.start + span_direction(&plan.time) * OUT_OF_REACH * longest;
    struct pair pair;
    (void)search_trace(search, &pair,
                       (struct trial){&plan, NULL, search->budget / 2, UNTIL_ONE_PARTS});
    for (size_t i = 0; i < pair.count && i < count; i++) {
        const double start = pair.start[i].t;
        lost[i]->chaotic |=
            fabs(pair.gaps[i].parted - start) < EXPONENTIAL * fabs(pair.gaps[i].parting - start);
    }
    pair_free(&pair);
}

static bool is_hopeless(const struct engine_plan *plan, const struct losses *losses)
{
    bool any = false;
    for (const struct loss *one = losses->of; one < losses->of + plan->count; one++)
        any |= one->chaotic &&
               OUT_OF_REACH * fabs(one->t - plan->time.start) < span_length(&plan->time);
    return any;
}

void chaos_find(struct search *search, const struct engine_plan *plan, const struct errors *errors,
                struct errors *room, struct losses *losses)
{
    const struct engine_plan loose = search_reference(search, *plan, LOOSE);
    const struct engine_plan tight = search_reference(search, *plan, TIGHT);
    if (!loose.method || !try_reference(search, &loose, 1 / 3.0, room, losses))
        return;
    try_neighbours(search, search_reference(search, *plan, BETWEEN), errors, losses);
    if (!is_hopeless(plan, losses))
        (void)try_reference(search, &tight, 7 / 8.0, room, losses);
}
