/* Warns of what stretching gets wrong. A stretched orbit goes round the z axis too slowly, is
 * kicked too far across the edge of a loss cone, and falls behind if it is not closed. */
#include "engine/stretch_report.h"

#include "loader/field_sum.h"
#include "mesh/mesh.h"
#include "quantity/kinetic.h"
#include "stepping/stretch.h"
#include "sums/exact_sum.h"

#include <float.h>

#define MANY_LOST 0.1 /* this and MANY_OPEN are the shares above which it warns */
#define MANY_OPEN 0.01
#define MOST_RIPPLE 1e-4 /* of a field's named scalar, which may be interpolated */

enum {
    TEST_POINTS = 140
};

/* Test point n, from a millimetre to a kilometre out: at phi = 0, and turned about the z axis. */
static void find_test_points(int n, larmor_vec3 *pair)
{
    const double r = 1e-3 * exp(0.1 * n);
    pair[0] = larmor_vec(r, 0, r * sin(n));
    pair[1] = larmor_vec(r * cos(n), r * sin(n), pair[0].z);
}

/* Whether a shape is symmetric about the z axis. */
static bool is_round(const struct barrier *barrier)
{
    const struct shape *shape = &barrier->shape;
    bool round = !mesh_of(barrier);
    for (int n = 0; round && n < TEST_POINTS; n++) {
        larmor_vec3 pair[2];
        find_test_points(n, pair);
        const double near = shape->kind->distance(shape, pair[0]);
        const double far = shape->kind->distance(shape, pair[1]);
        round = !(fabs(near - far) > 1e-9 * (pair[0].x + fabs(near)));
    }
    return round;
}

/* The same for a named scalar of the field, where it applies. */
static bool is_scalar_round(const struct engine *engine, const char *name)
{
    struct arena arena = {0};
    struct error ignored;
    struct field_sum *sum = field_sum_of_model(engine->plan.model, &arena, &ignored);
    bool round = true;
    for (int n = 0; sum && round && n < TEST_POINTS; n++) {
        larmor_vec3 pair[2];
        larmor_vectors x;
        larmor_scalars value;
        _Alignas(larmor_scalars) larmor_marks marks[LARMOR_BATCH] = {0};
        find_test_points(n, pair);
        for (size_t i = 0; i < LARMOR_LANES; i++)
            larmor_set(&x, i, pair[i % 2]);
        field_sum_scalar(
            sum, name,
            &(struct field_query){LARMOR_LANES, engine->plan.time.start, &x, marks, NULL}, value);
        round = marks[0] || marks[1] ||
                !(fabs(value[1] - value[0]) > MOST_RIPPLE * fabs(value[0]) + DBL_EPSILON);
    }
    arena_free(&arena);
    return round;
}

/* Whether quantity k decides something, or is summed. Columns such as x and y do not count, since
 * every row has them. */
static bool is_used(const struct engine *engine, size_t k)
{
    const struct catalog *catalog = &engine->catalog;
    bool used = catalog->for_steps.has[k] || catalog->for_time.has[k] || catalog->for_ends.has[k] ||
                (catalog->for_columns.has[k] && catalog->all.quantity[k].properties & WRAPS);
    for (size_t n = 0; catalog->readings && n < engine->plan.model->interaction_count; n++)
        used |= catalog->readings[n].subset.has[k];
    return used;
}

/* The first quantity in use that depends on the angle round the z axis, or NULL. */
static const char *find_angle(const struct engine *engine)
{
    for (size_t k = 0; k < engine->catalog.all.count; k++) {
        const struct quantity *quantity = &engine->catalog.all.quantity[k];
        if (!is_used(engine, k))
            continue;
        if (quantity->origin == ORIGIN_TABLE
                ? quantity->properties & OF_AZIMUTH
                : quantity->origin == ORIGIN_SCALAR && !is_scalar_round(engine, quantity->name))
            return quantity->name;
    }
    return NULL;
}

void stretch_report_start(const struct engine *engine)
{
    const struct engine_plan *plan = &engine->plan;
    const struct stops *stops = &plan->scenario->stops;
    if (!engine->particles.layout.stretch)
        return;
    const struct place place = plan->model->stretching->place;
    for (size_t k = 0; k < stops->count; k++) {
        if (!stops_barrier(stops, k) || is_round(stops_barrier(stops, k)))
            continue;
        notify_warning(
            plan->notifier, WARNING_STRETCHED_ANGLE, place,
            "the stop %s %s the same all round the z axis. Stretched orbits go round "
            "too slowly, so a part that stands out gets too few hits, and too late; give "
            "the wall as a polygon in r and z, or remove \"stretch\"",
            stops->names[stops->stop[k].name],
            stops_mesh(stops, k) ? "is a mesh, and may not be" : "is not");
        return;
    }
    const char *angle = plan->scenario->output.section.phi ? "phi" : find_angle(engine);
    if (angle)
        notify_warning(plan->notifier, WARNING_STRETCHED_ANGLE, place,
                       "stretched orbits go round the z axis too slowly, so their %s is not the "
                       "true one; use only r, z and what is the same all round, or remove "
                       "\"stretch\"",
                       angle);
}

/* What the losses are counted by. A few fast particles may have most of the power. */
enum {
    BY_WEIGHT,
    BY_ENERGY,
    WAYS
};

struct tally {
    double largest;
    struct exact_sum all[WAYS], lost[WAYS], lost_stretched[WAYS];
    struct exact_sum open; /* of weights */
};

static void merge_tallies(void *whole, const void *other)
{
    struct tally *sum = whole;
    const struct tally *part = other;
    sum->largest = fmax(sum->largest, part->largest);
    for (size_t k = 0; k < WAYS; k++) {
        exact_sum_add(&sum->all[k], &part->all[k]);
        exact_sum_add(&sum->lost[k], &part->lost[k]);
        exact_sum_add(&sum->lost_stretched[k], &part->lost_stretched[k]);
    }
    exact_sum_add(&sum->open, &part->open);
}

/* A particle that has diverged may have no finite energy. */
static void add_term(struct exact_sum *sum, double value)
{
    struct exact_sum one = {0};
    exact_sum_of(isfinite(value) ? value : 0, &one);
    exact_sum_add(sum, &one);
}

/* Whether a stop cuts off orbits as a wall does. A shape does, even if it is not counted as a
 * loss. */
static bool takes_orbits(const struct stops *stops, size_t k)
{
    return stops->stop[k].loss || stops_barrier(stops, k);
}

/* A particle brings its largest kinetic energy to the run, and takes its last one to the wall. */
static void add_particle(const struct engine *engine, size_t index, struct tally *tally)
{
    const struct scenario *scenario = engine->plan.scenario;
    const struct layout *layout = &engine->particles.layout;
    const double *record = particles_record(&engine->particles, index);
    const struct row row = rows_of_particle(&engine->particles, index, true);
    const bool lost =
        row.status == LARMOR_STATUS_OUTSIDE ||
        (row.status == LARMOR_STATUS_STOPPED && takes_orbits(&scenario->stops, row.stop));
    const double weight = groups_weight(&scenario->particles, row.id);
    const double last = row_kinetic_energy(scenario, &row);
    const double peak = groups_species(&scenario->particles, row.id).mass * record[layout->peak];
    tally->largest = fmax(tally->largest, record[layout->stretch + STRETCH_LARGEST]);
    for (size_t k = 0; k < WAYS; k++) {
        add_term(&tally->all[k], k == BY_ENERGY ? weight * fmax(peak, last) : weight);
        const double taken = k == BY_ENERGY ? weight * last : weight;
        if (lost)
            add_term(&tally->lost[k], taken);
        if (lost && layout_stretch(layout, record, 1) > STRETCH_THAT_COUNTS)
            add_term(&tally->lost_stretched[k], taken);
    }
    if (record[layout->stretch + STRETCH_OPEN] > 0)
        add_term(&tally->open, weight);
}

void stretch_report_end(const struct engine *engine)
{
    const struct engine_plan *plan = &engine->plan;
    struct tally tally = {.largest = 1};
    if (!engine->particles.layout.stretch)
        return;
    for (size_t index = 0; index < engine->particles.count; index++)
        add_particle(engine, index, &tally);
    cluster_merge(plan->cluster, &tally, sizeof tally, merge_tallies);
    const double all = exact_sum_value(&tally.all[BY_WEIGHT]);
    const double open = exact_sum_value(&tally.open);
    /* Loads show only the lost particles, however few those are. */
    const struct exact_sum *shown = plan->scenario->output.loads ? tally.lost : tally.all;
    bool many = false;
    for (size_t k = 0; k < WAYS; k++)
        many |= exact_sum_value(&tally.lost_stretched[k]) > MANY_LOST * exact_sum_value(&shown[k]);
    notify_note(plan->notifier, NOWHERE, "one orbit has stood for up to %.3g", tally.largest);
    if (many)
        notify_warning(
            plan->notifier, WARNING_STRETCHED_LOSSES, plan->model->stretching->place,
            "%.2g%% of the particles, with %.0f%% of the lost power, were lost in stretched "
            "orbits, which blur the edge "
            "of a loss cone by up to about %.1g in pitch. Such losses may be late by "
            "several times that share, and land over a wider patch, with a lower peak; a "
            "quarter of \"orbit_change\" halves the blur. If a stop on a quantity is no "
            "loss, say \"loss: false\"",
            100 * exact_sum_value(&tally.lost_stretched[BY_WEIGHT]) / all,
            100 * exact_sum_value(&tally.lost_stretched[BY_ENERGY]) /
                exact_sum_value(&tally.lost[BY_ENERGY]),
            sqrt(plan->model->stretch.change));
    if (open > MANY_OPEN * all)
        notify_warning(plan->notifier, WARNING_STRETCHED_OPEN, plan->model->stretching->place,
                       "%.2g%% of the particles left their closed orbits while these were "
                       "stretched, as from one mirror into the next, and so went on too slowly; "
                       "end them with a stop where they leave, or remove \"stretch\"",
                       100 * open / all);
}
