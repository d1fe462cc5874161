/* Makes a field plugin from a program's own functions for U, E and B. If U comes with no E, it
 * takes differences. */
#include "loader/functions.h"

#include "loader/arguments.h"

#include <larmor/kernel.h>

#define BATCH_WORK 500 /* the cost of a function of a batch, which is likely to be interpreted */
#define FIRST_SPACING 0x1p-12 /* times the distance from the origin, or LEAST_DISTANCE if more */
#define LEAST_DISTANCE 0.0625
/* The spacing is fine enough when the differences of order 3 and 4 are this fraction of those of
 * order 1 and 2. The relative error of E is then about its square. */
#define MOST_ROUGHNESS 1e-5

enum {
    STENCIL = 12,
    MOST_NARROWINGS = 5 /* each divides the spacing by 16 */
};

struct functions {
    larmor_plugin plugin;
    struct module module;
    larmor_function U, E, B;
    atomic_bool *failed;
    larmor_cost cost;
    larmor_extension extensions[2];
};

static bool is_given(const larmor_function *function)
{
    return function->batch || function->point;
}

static bool is_like_first(const larmor_points *points, size_t i)
{
    const larmor_vectors *x = points->x;
    return i && x->x[i] == x->x[0] && x->y[i] == x->y[0] && x->z[i] == x->z[0] &&
           (!points->times || points->times[i] == points->times[0]);
}

/* Calls a function of one point for each point, but not for the copies of the first point that pad
 * a batch. */
static void call_singly(const larmor_function *function, const larmor_points *points, size_t width,
                        larmor_scalars *out)
{
    for (size_t i = 0; i < points->count; i++) {
        double value[] = {(double)NAN, (double)NAN, (double)NAN};
        const bool repeats = is_like_first(points, i);
        if (!repeats)
            function->point(points->x->x[i], points->x->y[i], points->x->z[i],
                            points->times ? points->times[i] : points->t, value);
        for (size_t k = 0; k < width; k++)
            out[k][i] = repeats ? out[k][0] : value[k];
    }
}

static void call_batch(const struct functions *self, const larmor_function *function, size_t count,
                       const double *x, double t, size_t width, double *values)
{
    if (!*self->failed && function->batch(function->data, count, x, t, values))
        return;
    *self->failed = true;
    for (size_t n = 0; n < width * count; n++)
        values[n] = (double)NAN;
}

/* `out` has an array for each of the `width` components. */
static void call(const struct functions *self, const larmor_function *function,
                 const larmor_points *points, size_t width, larmor_scalars *out)
{
    if (function->point) {
        call_singly(function, points, width, out);
        return;
    }
    larmor_vec3 x[LARMOR_BATCH] = {{0, 0, 0}};
    double values[3 * LARMOR_BATCH];
    for (size_t i = 0; i < points->count; i++)
        x[i] = larmor_get(points->x, i);
    call_batch(self, function, points->count, &x->x, points->t, width, values);
    for (size_t i = 0; i < points->count; i++)
        for (size_t k = 0; k < width; k++)
            out[k][i] = values[width * i + k];
}

static void potential(const void *data, const larmor_points *points, double *U)
{
    const struct functions *self = data;
    if (is_given(&self->U))
        call(self, &self->U, points, 1, (larmor_scalars *)U);
    else
        memset(U, 0, points->count * sizeof *U);
}

/* U at -2, -1, 1 and 2 spacings along each axis. A function of a batch gets all in one call. */
static void sample_round(const struct functions *self, const larmor_points *points,
                         const double *spacing, double (*U)[STENCIL])
{
    static const double offsets[] = {-2, -1, 1, 2};
    double x[LARMOR_BATCH][STENCIL][3];
    for (size_t i = 0; i < points->count; i++) {
        const larmor_vec3 middle = larmor_get(points->x, i);
        for (size_t n = 0; n < STENCIL; n++) {
            double *at = memcpy(x[i][n], &middle, sizeof middle);
            at[n / 4] += offsets[n % 4] * spacing[i];
            U[i][n] = is_like_first(points, i) && self->U.point ? U[0][n] : (double)NAN;
            if (self->U.point && !is_like_first(points, i))
                self->U.point(at[0], at[1], at[2], points->times ? points->times[i] : points->t,
                              &U[i][n]);
        }
    }
    if (!self->U.point)
        call_batch(self, &self->U, STENCIL * points->count, **x, points->t, 1, *U);
}

/* Gives E to order 4, and whether the spacing is fine enough for that. */
static bool difference(const double *around, double U, double spacing, larmor_vec3 *E)
{
    double slope[3];
    double lower = 1e-10 * fabs(U); /* round-off */
    double higher = 0;
    for (size_t k = 0; k < 3; k++) {
        const double *line = around + 4 * k;
        slope[k] = (8 * (line[1] - line[2]) + (line[3] - line[0])) / (12 * spacing);
        lower += fabs(line[2] - line[1]) + fabs(line[2] - 2 * U + line[1]);
        higher += fabs(line[3] - 2 * line[2] + 2 * line[1] - line[0]) +
                  fabs(line[3] - 4 * line[2] + 6 * U - 4 * line[1] + line[0]);
    }
    *E = larmor_vec_of(slope);
    return higher <= MOST_ROUGHNESS * lower || isnan(U);
}

/* Each point narrows its own spacing, which is a power of two so that x + spacing is exact. */
static void take_differences(const struct functions *self, const larmor_points *points,
                             const double *U, larmor_vectors *E)
{
    larmor_scalars spacing;
    double around[LARMOR_BATCH][STENCIL];
    bool settled[LARMOR_BATCH] = {false};
    for (size_t i = 0; i < points->count; i++) {
        int exponent = 0;
        (void)frexp(larmor_max(LEAST_DISTANCE, larmor_norm(larmor_get(points->x, i))), &exponent);
        spacing[i] = ldexp(FIRST_SPACING, exponent);
    }
    for (size_t round = 0, open = 1; open && round <= MOST_NARROWINGS; round++) {
        sample_round(self, points, spacing, around);
        open = 0;
        for (size_t i = 0; i < points->count; i++) {
            larmor_vec3 value;
            if (settled[i])
                continue;
            settled[i] = difference(around[i], U[i], spacing[i], &value);
            larmor_set(E, i, value);
            spacing[i] /= 16;
            open += !settled[i];
        }
    }
}

static void electric(const void *data, const larmor_points *points, double *U, larmor_vectors *E)
{
    const struct functions *self = data;
    potential(self, points, U);
    if (is_given(&self->E))
        call(self, &self->E, points, 3, (larmor_scalars *)E);
    else
        take_differences(self, points, U, E);
}

static void magnetic(const void *data, const larmor_points *points, larmor_vectors *B)
{
    const struct functions *self = data;
    call(self, &self->B, points, 3, (larmor_scalars *)B);
}

static void electromagnetic(const void *data, const larmor_points *points, larmor_vectors *E,
                            larmor_vectors *B)
{
    const struct functions *self = data;
    call(self, &self->E, points, 3, (larmor_scalars *)E);
    if (is_given(&self->B))
        magnetic(self, points, B);
}

static bool create(const larmor_setup *setup, larmor_field *field)
{
    const struct functions *self = (const struct functions *)creation_of(setup)->instance->plugin;
    const bool has_U = is_given(&self->U);
    const bool has_E = is_given(&self->E);
    const bool timed = self->U.timed || self->E.timed || self->B.timed;
    *field = (larmor_field){
        .self = self,
        .traits = (timed ? LARMOR_TRAIT_TIME_DEPENDENT : 0) |
                  (has_E && !has_U ? LARMOR_TRAIT_NON_POTENTIAL : 0),
        .electric = has_U || has_E ? electric : NULL,
        .potential = has_U || has_E ? potential : NULL,
        .magnetic = is_given(&self->B) ? magnetic : NULL,
        .reads_times = !((self->U.batch && self->U.timed) || (self->E.batch && self->E.timed) ||
                         (self->B.batch && self->B.timed)),
        .lacks_induction = self->B.timed,
        .electromagnetic = has_E ? electromagnetic : NULL,
        .extensions = self->extensions,
    };
    return true;
}

bool functions_add_field(struct loader *loader, const char *name, const larmor_function *U,
                         const larmor_function *E, const larmor_function *B, struct error *error)
{
    if (!loader_is_plugin_name(name))
        return error_input(error, NOWHERE,
                           "\"%.80s\" cannot name a field; use up to 64 letters, digits, - and _",
                           name);
    struct functions *self = arena_array(&loader->arena, 1, sizeof *self, error);
    atomic_bool *failed = arena_array(&loader->arena, 1, sizeof *failed, error);
    const char *copy = arena_text(&loader->arena, name, error);
    if (!self || !failed || !copy)
        return false;
    const larmor_function *const given[] = {U, E, B};
    larmor_function *const kept[] = {&self->U, &self->E, &self->B};
    for (size_t k = 0; k < COUNT_OF(given); k++) {
        if (!given[k])
            continue;
        if (!given[k]->batch == !given[k]->point)
            return error_input(error, NOWHERE,
                               "%c of the field %s must have one of .batch and .point; set one",
                               "UEB"[k], name);
        *kept[k] = *given[k];
        self->cost.work += given[k]->batch ? BATCH_WORK : 4;
    }
    self->plugin =
        (larmor_plugin){LARMOR_PLUGIN_HEADER, LARMOR_KIND_FIELD, copy,
                        "A field from the program's own functions", .create_field = create};
    self->module =
        (struct module){loader->modules, copy, .plugin = &self->plugin, .failed = failed};
    self->failed = failed;
    self->extensions[0] = (larmor_extension){LARMOR_COST, &self->cost};
    loader->modules = &self->module;
    return true;
}
