/* The laws of Faraday and Ampere, at random places and times where a field changes:
 *
 *     curl E = -dB/dt,      curl B = (dE/dt)/c^2 in a vacuum. */
#include "check/check.h"

#include "check/region.h"

/* The rms of curl E + dB/dt may be this fraction of that of dB/dt. */
#define MOST_MISMATCH 0.02
/* In a map, a point breaks Faraday's law if the mismatch there is above this fraction of dB/dt. */
#define MOST_IN_A_MAP 0.25
/* A map breaks the law if such points have this fraction of the sum of |dB/dt|^2. */
#define MOST_PLACES 0.7
/* The interpolation error of curl E in a map of both fields, as a fraction of |grad E|. */
#define CURL_IN_A_MAP 0.05
#define SPACING 1e-5     /* of the differences, as a fraction of the region's width */
#define LEAST_FORCE 0.01 /* warn if a missing B would add this fraction of E's force */
#define ROUND_OFF 1e-13  /* a field that changes by less than this fraction is steady */

enum {
    POINTS = 200,
    SPARE_DRAWS = 20000 /* draws that each law's test may spend on finding places that change */
};

struct survey {
    const struct engine *engine;
    struct field_sum *sum;
    larmor_box box;
    struct random random;
    int spare_draws;
};

/* At one place and time. Index 0 is for E, and 1 for B. */
struct derivatives {
    larmor_vec3 value[2], rate[2], curl[2];
    double divergence, steepness; /* div E, and the norm of all nine derivatives of E */
};

static double draw_time(struct survey *survey)
{
    return region_draw_time(survey->engine, &survey->random);
}

static bool differ(larmor_vec3 a, larmor_vec3 b)
{
    return larmor_norm(larmor_subtract(a, b)) > ROUND_OFF * larmor_norm(a);
}

/* Draws a place where the field changes in time, as long as spare draws last. A cavity may fill
 * little of its field's bounds. */
static larmor_vec3 draw_place(struct survey *survey)
{
    for (;;) {
        const larmor_vec3 x = region_draw_place(&survey->box, &survey->random);
        if (survey->spare_draws <= 0)
            return x;
        const struct reading a = field_sum_at(survey->sum, x, draw_time(survey));
        const struct reading b = field_sum_at(survey->sum, x, draw_time(survey));
        if (differ(a.E, b.E) || differ(a.B, b.B))
            return x;
        survey->spare_draws--;
    }
}

static larmor_vec3 slope_of(const struct reading *sides, size_t of_B, double width)
{
    return larmor_scale(1 / width, of_B ? larmor_subtract(sides[1].B, sides[0].B)
                                        : larmor_subtract(sides[1].E, sides[0].E));
}

static struct derivatives differentiate(const struct survey *survey, larmor_vec3 x, double t)
{
    const double dt = 1e-4 * engine_step_of(survey->engine, 0);
    const struct reading times[] = {field_sum_at(survey->sum, x, t - dt),
                                    field_sum_at(survey->sum, x, t + dt)};
    struct derivatives found = {.value = {times[1].E, times[1].B}};
    for (size_t n = 0; n < 2; n++)
        found.rate[n] = slope_of(times, n, (t + dt) - (t - dt));
    for (size_t k = 0; k < 3; k++) {
        const larmor_vec3 unit = {k == 0, k == 1, k == 2};
        const double spacing = SPACING * (survey->box.max[k] - survey->box.min[k]);
        struct reading sides[] = {{.x = larmor_add_scaled(x, -spacing, unit)},
                                  {.x = larmor_add_scaled(x, spacing, unit)}};
        field_sum_read(survey->sum, t, sides, 2);
        for (size_t n = 0; n < 2; n++)
            found.curl[n] =
                larmor_add(found.curl[n], larmor_cross(unit, slope_of(sides, n, 2 * spacing)));
        found.divergence += larmor_dot(unit, slope_of(sides, 0, 2 * spacing));
        found.steepness = hypot(found.steepness, larmor_norm(slope_of(sides, 0, 2 * spacing)));
    }
    return found;
}

static double square_of(larmor_vec3 a)
{
    return larmor_dot(a, a);
}

/* Returns what is wrong, or NULL. The mismatch is the rms of curl E + dB/dt over that of dB/dt.
 * Each point's part is capped at what a wrong sign would give, so that a point on a jump cannot
 * dominate. A map's curl is far off beside any metal wall, so a map fails only if the points that
 * mismatch have most of dB/dt. */
static const char *test_faraday(struct survey *survey, const larmor_field *field)
{
    const bool is_static = !(field->traits & LARMOR_TRAIT_TIME_DEPENDENT);
    const double doubt = field->electric && field->magnetic ? CURL_IN_A_MAP : 0;
    const bool mapped = model_is_interpolated(survey->engine->plan.model);
    double rate_sum = 0; /* of |dB/dt|^2 */
    double mismatch_sum = 0;
    double curl_sum = 0;
    double votes[2] = {0, 0}; /* the points where E has no curl, and those where it has one */
    bool changes = false;
    for (int n = 0; n < POINTS; n++) {
        const larmor_vec3 x = draw_place(survey);
        const struct derivatives at = differentiate(survey, x, draw_time(survey));
        const larmor_vec3 first = field_sum_at(survey->sum, x, survey->engine->timeline.start).B;
        const double rest = square_of(larmor_add(at.curl[0], at.rate[1]));
        const double square = square_of(at.rate[1]);
        changes |= differ(at.value[1], first);
        if (!isfinite(rest))
            continue;
        rate_sum += square;
        mismatch_sum +=
            mapped ? square * (sqrt(rest) > MOST_IN_A_MAP * sqrt(square) + doubt * at.steepness)
                   : fmin(rest, 4 * square);
        curl_sum += fmin(square_of(at.curl[0]), 4 * square);
        votes[larmor_norm(at.curl[0]) > MOST_IN_A_MAP * at.steepness] += at.steepness > 0;
    }
    if (!changes)
        return is_static && votes[1] > votes[0]
                   ? "this E has a curl, as an oscillating mode's has, but nothing "
                     "changes in time; give the field its frequency"
                   : NULL;
    /* If B changes but no dB/dt was met, it changes by jumps, which no E can match. */
    if (rate_sum != 0 &&
        !(mismatch_sum / rate_sum > (mapped ? MOST_PLACES : MOST_MISMATCH * MOST_MISMATCH)))
        return NULL;
    return rate_sum == 0 || sqrt(curl_sum / rate_sum) < 0.01
               ? "B changes in time, and the electric field that this induces is left out; add "
                 "that E "
                 "to the list of fields"
               : "B changes in time, but curl E is far from -dB/dt; check the frequency, with its "
                 "2 pi, "
                 "and the sign and phase of B against E, or that snapshots are close enough";
}

/* The first particle's speed, plus what this E could add within one radian of its oscillation. */
static double likely_speed(const struct engine *engine, double E, double rate)
{
    const struct scenario *scenario = engine->plan.scenario;
    const struct row row = engine_row(engine, 0);
    const struct species species = groups_species(&scenario->particles, row.id);
    const double time = fmin(E / rate, fabs(engine->timeline.end - engine->timeline.start));
    return fmin(scenario->light_speed,
                larmor_norm(larmor_vec_of(row.v)) + fabs(species.charge / species.mass) * E * time);
}

/* Estimates the force of the B that Ampere's law requires, relative to that of E. Returns 0 if at
 * least half of that B is present. The law is applied to the change between two times, so that
 * steady currents drop out. Points with a charge or with a far larger current are not a vacuum, and
 * are skipped. So is a uniform E, which has no axis for its B to circle. */
static double test_ampere(struct survey *survey)
{
    const double c2 = pow(survey->engine->plan.scenario->light_speed, 2);
    const larmor_box *box = &survey->box;
    double wanted = 0;
    double found = 0;
    double count = 0;
    double E_sum = 0; /* these three are sums of squares */
    double rate_sum = 0;
    double steepness_sum = 0;
    for (int n = 0; n < POINTS; n++) {
        const larmor_vec3 x = draw_place(survey);
        const struct derivatives a = differentiate(survey, x, draw_time(survey));
        const struct derivatives b = differentiate(survey, x, draw_time(survey));
        const larmor_vec3 current = larmor_scale(1 / c2, larmor_subtract(a.rate[0], b.rate[0]));
        const larmor_vec3 curl = larmor_subtract(a.curl[1], b.curl[1]);
        if (!(fabs(a.divergence) < 0.1 * a.steepness && square_of(curl) <= 9 * square_of(current)))
            continue;
        count++;
        wanted += square_of(current);
        found += larmor_dot(curl, current);
        E_sum += square_of(a.value[0]);
        rate_sum += square_of(a.rate[0]);
        steepness_sum += a.steepness * a.steepness;
    }
    if (!(found < wanted / 2) || !(E_sum > 0))
        return 0;
    const double width =
        fmax(fmax(box->max[0] - box->min[0], box->max[1] - box->min[1]), box->max[2] - box->min[2]);
    const double length = fmin(sqrt(E_sum / steepness_sum), width / 2);
    return likely_speed(survey->engine, sqrt(E_sum / count), sqrt(rate_sum / count)) * length *
           sqrt(rate_sum / E_sum) / c2;
}

/* Tests one field against both laws, and returns whether it has warned. */
static bool examine(struct survey *survey, const struct instance *instance,
                    const struct notifier *notifier)
{
    const larmor_field *field = &instance->field;
    const struct scenario *scenario = survey->engine->plan.scenario;
    const bool is_static = !(field->traits & LARMOR_TRAIT_TIME_DEPENDENT);
    const int spare = field->bounds && !is_static ? SPARE_DRAWS : 0;
    survey->spare_draws = spare;
    const char *fault = field->lacks_induction ? test_faraday(survey, field) : NULL;
    survey->spare_draws = spare;
    if (fault) {
        notify_warning(notifier, WARNING_MISSING_INDUCTION, instance->place, "%s", fault);
        return true;
    }
    const bool has_c = (scenario->si || scenario->relativistic) && scenario->traced->has_particle;
    const double share = has_c && !is_static && field->electric ? test_ampere(survey) : 0;
    if (share > LEAST_FORCE)
        notify_warning(
            notifier, WARNING_MISSING_DISPLACEMENT, instance->place,
            "E changes so quickly that the B of Ampere's law would add about %.0f%% to its "
            "force, and that B is missing or reversed. Unless a plasma carries the current, "
            "add it; a profile on the axis gets it from a \"frequency\" of its own",
            100 * fmin(share, 1));
    return share > LEAST_FORCE;
}

bool check_induction(const struct engine *engine, const struct notifier *notifier,
                     struct error *error)
{
    const struct model *model = engine->plan.model;
    struct arena arena = {0};
    struct field_sum *sum = NULL;
    bool ok = true;
    for (size_t k = 0; ok && engine->particles.count && k < model->field_count; k++) {
        const larmor_field *field = &model->fields[k]->field;
        if (!field->lacks_induction &&
            !(field->electric && field->traits & LARMOR_TRAIT_TIME_DEPENDENT))
            continue;
        sum = sum ? sum : field_sum_of_model(model, &arena, error);
        ok = sum;
        struct survey survey = {engine, sum, region_of_field(engine, field), {3}, 0};
        if (sum && examine(&survey, model->fields[k], notifier))
            break;
    }
    arena_free(&arena);
    return ok;
}
