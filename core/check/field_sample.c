/* Evaluates a field near the particles, and differentiates it numerically. */
#include "check/field_sample.h"

#include "base/random.h"

#include <float.h>

enum {
    STENCIL = 4 /* at -2, -1, 1 and 2 spacings */
};

/* The larger of the distance covered in ten steps and a tenth of the distance from the origin, but
 * no more than the particle can cover in the whole run. */
static double reach_of(const struct engine *engine, const struct row *row, double step)
{
    const double speed = larmor_norm(larmor_vec_of(row->v));
    const double radius = larmor_norm(larmor_vec_of(row->x));
    const double duration = fabs(engine->timeline.end - engine->timeline.start);
    const double near = speed * fmin(10 * step, duration);
    const double reach = speed > 0 ? fmax(near, fmin(radius / 10, speed * duration)) : radius / 10;
    return reach > 0 ? reach : 1e-3;
}

static void choose_points(struct field_sample *sample, const struct engine *engine)
{
    struct random random = {1};
    for (size_t i = 0; i < sample->count; i++) {
        const size_t index = i * engine->particles.count / sample->count;
        const struct row row = engine_row(engine, index);
        const double reach = sample->site[i].reach =
            reach_of(engine, &row, engine_step_of(engine, index));
        const double radius = reach / (i % 4 == 3 ? 30 : 2);
        const larmor_vec3 away = {random_normal(&random), random_normal(&random),
                                  random_normal(&random)};
        sample->start[i].x = larmor_vec_of(row.x);
        sample->reading[i].x = larmor_add_scaled(sample->start[i].x, radius, away);
    }
    field_sum_read(sample->sum, sample->t, sample->start, sample->count);
    field_sum_read(sample->sum, sample->t, sample->reading, sample->count);
}

/* A value that is a small difference of large terms is quantized, and looks constant over short
 * distances. Returns the size of its smallest jump, or 0 if the values never look constant. */
static double grain_of(const double *values)
{
    const double *flat = NULL;
    for (const double *f = values; f < values + STENCIL * SAMPLE_SCALES; f += STENCIL)
        flat = f[1] == f[2] ? &f[1] : flat;
    double grain = HUGE_VAL;
    for (size_t n = 0; flat && n < STENCIL * SAMPLE_SCALES; n++)
        grain = values[n] != *flat ? fmin(grain, fabs(values[n] - *flat)) : grain;
    return grain < HUGE_VAL ? grain : 0;
}

/* Fourth-order central differences at each spacing. The best estimate is the one that agrees most
 * closely with that of the next larger spacing, allowing for round-off. */
static struct slope slope_from(const double *values, const double *spacings, double offset)
{
    struct slope slope = {.best = (double)NAN, .uncertainty = HUGE_VAL};
    const double grain = grain_of(values);
    for (size_t k = 0; k < SAMPLE_SCALES; k++) {
        const double *f = values + STENCIL * k;
        slope.at_scale[k] = (8 * (f[2] - f[1]) - (f[3] - f[0])) / (12 * spacings[k]);
        const double round_off =
            (grain + 4 * DBL_EPSILON * (fabs(f[1]) + offset * fabs(slope.at_scale[k]))) /
            spacings[k];
        const double uncertainty =
            k ? fabs(slope.at_scale[k] - slope.at_scale[k - 1]) + round_off : HUGE_VAL;
        if (uncertainty < slope.uncertainty) {
            slope.uncertainty = uncertainty;
            slope.best = slope.at_scale[k];
        }
    }
    return slope;
}

static void differentiate(struct field_sample *sample, size_t i, size_t axis)
{
    static const double offsets[STENCIL] = {-2, -1, 1, 2};
    const larmor_vec3 x = sample->reading[i].x;
    const larmor_vec3 unit = {axis == 0, axis == 1, axis == 2};
    struct site *site = &sample->site[i];
    struct reading around[STENCIL * SAMPLE_SCALES];
    double spacings[SAMPLE_SCALES];
    for (size_t n = 0; n < COUNT_OF(around); n++) {
        const size_t scale = n / STENCIL;
        spacings[scale] = ldexp(site->reach, -2 * (int)scale - 2);
        around[n].x = larmor_add_scaled(x, offsets[n % STENCIL] * spacings[scale], unit);
    }
    field_sum_read(sample->sum, sample->t, around, COUNT_OF(around));
    double values[COUNT_OF(around)];
    const double offset = fabs(component(x, axis));
    for (size_t n = 0; n < COUNT_OF(around); n++)
        values[n] = around[n].U;
    site->of_U[axis] = slope_from(values, spacings, offset);
    for (size_t k = 0; k < (sample->sum->reads_A ? 6U : 3U); k++) {
        for (size_t n = 0; n < COUNT_OF(around); n++)
            values[n] = component(k < 3 ? around[n].B : around[n].A, k % 3);
        (k < 3 ? site->of_B : site->of_A)[k % 3][axis] = slope_from(values, spacings, offset);
    }
}

struct field_sample *field_sample_take(const struct engine *engine, size_t index, size_t count,
                                       bool with_A, struct arena *arena, struct error *error)
{
    const struct instance *const *field = &engine->plan.model->fields[index];
    struct field_sample *sample =
        arena_array(arena, 1, sizeof *sample + count * sizeof *sample->site, error);
    if (!sample)
        return NULL;
    sample->instance = *field;
    sample->sum = field_sum_new(field, 1, engine->plan.model->isa, arena, error);
    sample->count = count;
    /* Not the start itself, where a drive such as sin(t) is zero. */
    sample->t =
        engine->timeline.start +
        ((*field)->field.traits & LARMOR_TRAIT_TIME_DEPENDENT ? 3.7 * engine->timeline.h : 0);
    if (!sample->sum)
        return NULL;
    sample->sum->reads_A = with_A && (*field)->field.vector_potential;
    choose_points(sample, engine);
    for (size_t n = 0; n < 3 * count; n++)
        differentiate(sample, n / 3, n % 3);
    return sample;
}
