/* Observes the particles of a run, and sets each against its reference. */
#include "study/parts.h"

#include <float.h>

bool parts_observe(const struct engine *engine, struct particle_state *endings, struct error *error)
{
    struct arena arena = {0};
    struct evaluation *evaluation =
        evaluation_new(&engine->catalog, engine->plan.model, &arena, error);
    for (size_t first = 0; evaluation && first < engine->particles.count; first += LARMOR_LANES) {
        const size_t count = (size_t)min_count(engine->particles.count - first, LARMOR_LANES);
        struct row rows[LARMOR_LANES];
        struct observation seen[LARMOR_LANES];
        for (size_t i = 0; i < count; i++)
            rows[i] = engine_row(engine, first + i);
        observation_take(evaluation, rows, count, seen);
        for (size_t i = 0; i < count; i++)
            endings[first + i] = (struct particle_state){
                seen[i], rows[i].status, engine->plan.scenario->traced->has_gyration};
    }
    arena_free(&arena);
    return evaluation;
}

struct error_parts parts_none(void)
{
    struct error_parts parts = {.whole = (double)NAN};
    for (size_t k = 0; k < ERROR_PARTS; k++)
        parts.of[k] = (double)NAN;
    for (size_t k = 0; k < LIMIT_ESTIMATED; k++)
        parts.of_quantity[k] = (double)NAN;
    return parts;
}

static double length(larmor_vec3 a)
{
    return hypot(hypot(a.x, a.y), a.z);
}

static double separation(larmor_vec3 a, larmor_vec3 b)
{
    return length(larmor_subtract(a, b));
}

/* The size to which an error is relative. An orbit may end at the origin or at rest, and then the
 * scale of the whole orbit is used. */
static double size_or(double size, double scale)
{
    return fmax(size > 1e-9 * scale ? size : scale, DBL_MIN);
}

/* What the errors are relative to. */
struct sizes {
    double x, v;
};

static void find_of_particle(const struct observation *seen, const struct observation *exact,
                             struct sizes size, double *of)
{
    const larmor_vec3 r[] = {larmor_subtract(seen->x, seen->center),
                             larmor_subtract(exact->x, exact->center)};
    of[PART_X] = separation(seen->x, exact->x) / size.x;
    of[PART_ALONG] = separation(seen->parallel, exact->parallel) / size.v;
    of[PART_ACROSS] = separation(larmor_subtract(seen->v, seen->parallel),
                                 larmor_subtract(exact->v, exact->parallel)) /
                      size.v;
    if (exact->radius * exact->frequency > 1e-9 * size.v)
        of[PART_GYROPHASE] = atan2(length(larmor_cross(r[0], r[1])), larmor_dot(r[0], r[1]));
    if (separation(exact->v, exact->parallel) > 1e-9 * size.v)
        of[PART_MOMENT] = fabs(seen->moment / exact->moment - 1);
}

/* The error of the speed along B is relative to the particle's whole speed, which does not vanish
 * at a bounce. */
static void find_of_center(const struct observation *seen, const struct observation *exact,
                           double *of)
{
    const double gyration = exact->radius * exact->frequency;
    of[PART_ALONG] = fabs(seen->mean_along - exact->mean_along) /
                     fmax(hypot(exact->mean_along, gyration), DBL_MIN);
    if (gyration > 1e-9 * fabs(exact->mean_along))
        of[PART_MOMENT] = fabs(seen->mean_moment / exact->mean_moment - 1);
}

void parts_add(struct error_parts *worst, const struct particle_state *ending,
               const struct particle_state *exact, const struct observation *start, double duration,
               const struct catalog *catalog)
{
    if (exact->status == LARMOR_STATUS_DIVERGED || exact->status == LARMOR_STATUS_OUTSIDE)
        return;
    const struct observation *seen = &ending->seen;
    const struct observation *end = &exact->seen;
    const double speed = fmax(length(start->v), separation(start->x, end->x) / duration);
    const struct sizes size = {size_or(length(end->x), fmax(length(start->x), speed * duration)),
                               size_or(length(end->v), speed)};
    struct error_parts own = parts_none();
    own.of[PART_CENTER] = separation(seen->center, end->center) / size.x;
    if (ending->is_center)
        find_of_center(seen, end, own.of);
    else
        find_of_particle(seen, end, size, own.of);
    worst->whole = fmax(worst->whole, ending->is_center != exact->is_center
                                          ? own.of[PART_CENTER]
                                          : separation(seen->x, end->x) / size.x +
                                                separation(seen->v, end->v) / size.v);
    for (size_t k = 0; k < ERROR_PARTS; k++)
        worst->of[k] = fmax(worst->of[k], own.of[k]);
    for (size_t k = 0; k < catalog->scenario->estimated.count; k++) {
        const double gap = seen->requested[k] - end->requested[k];
        const bool wraps = catalog->estimated[k].quantity->properties & WRAPS;
        worst->of_quantity[k] =
            fmax(worst->of_quantity[k], fabs(wraps ? remainder(gap, 2 * M_PI) : gap));
    }
}
