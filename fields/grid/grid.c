/* A field from a map of B, of the potential or of E. With a potential, E is the exact gradient of
 * its spline, so that energy-preserving methods stay so. */
#include "../shared/cylinder.h"
#include "extent.h"
#include "map.h"

struct grid {
    struct spline spline[QUANTITIES]; /* without data for a quantity that the map lacks */
    struct extent extent[QUANTITIES]; /* of those that it has */
    size_t extents;
    larmor_vec3 offset;
    bool zero_outside;
};

/* A batch in the map's own coordinates. */
struct local {
    larmor_vectors x;
    larmor_scalars r;
    larmor_marks beyond[LARMOR_BATCH];
    struct spline_query query;
};

LARMOR_KERNEL(shift, (const struct grid *grid, const larmor_points *points, struct local *local),
              (grid, points, local))
{
    const larmor_vectors *x = points->x;
    const larmor_vec3 offset = grid->offset;
    LARMOR_FOR_EACH (i, points->count) {
        larmor_set(&local->x, i, larmor_subtract(larmor_get(x, i), offset));
        local->beyond[i] = 0;
    }
}

static void enter(const struct grid *grid, const struct spline *spline, const larmor_points *points,
                  struct local *local)
{
    shift(points->isa, grid, points, local);
    local->query =
        (struct spline_query){points->count,
                              {local->x.x, local->x.y, local->x.z},
                              .marks = grid->zero_outside ? local->beyond : points->marks};
    if (spline->dimensions == 2) {
        cylinder_radii(points->isa, &local->x, points->count, local->r);
        local->query.at[0] = local->r;
        local->query.at[1] = local->x.z;
    }
}

static void clear_beyond(const struct local *local, double *U, larmor_vectors *vectors)
{
    for (size_t i = 0; i < local->query.count; i++) {
        if (local->beyond[i] && U)
            U[i] = 0;
        if (local->beyond[i] && vectors)
            larmor_set(vectors, i, larmor_vec(0, 0, 0));
    }
}

/* For a vector's map, or for a potential's, whose gradient `vectors` then gets if it is given. */
static void evaluate(const struct grid *grid, enum quantity quantity, const larmor_points *points,
                     double *U, larmor_vectors *vectors)
{
    const struct spline *spline = &grid->spline[quantity];
    const bool round = spline->dimensions == 2;
    struct local local;
    enter(grid, spline, points, &local);
    double **out = U ? local.query.gradient : local.query.value;
    local.query.value[0] = U;
    if (vectors) {
        out[0] = vectors->x;
        out[1] = U && round ? vectors->z : vectors->y;
        out[2] = vectors->z;
    }
    spline_evaluate(points->isa, spline, &local.query);
    if (vectors && U && round)
        memset(vectors->y, 0, points->count * sizeof(double));
    if (vectors && round)
        cylinder_turn(points->isa, &local.x, local.r, points->count, vectors);
    if (grid->zero_outside)
        clear_beyond(&local, U, vectors);
}

LARMOR_KERNEL(negate, (size_t count, larmor_vectors *vectors), (count, vectors))
{
    LARMOR_FOR_EACH (i, count)
        larmor_set(vectors, i, larmor_scale(-1, larmor_get(vectors, i)));
}

static void from_potential(const void *self, const larmor_points *points, double *U,
                           larmor_vectors *E)
{
    evaluate(self, QUANTITY_U, points, U, E);
    negate(points->isa, points->count, E);
}

static void potential(const void *self, const larmor_points *points, double *U)
{
    evaluate(self, QUANTITY_U, points, U, NULL);
}

static void no_potential(LARMOR_UNUSED const void *self, const larmor_points *points, double *U)
{
    memset(U, 0, points->count * sizeof *U);
}

static void electric(const void *self, const larmor_points *points, double *U, larmor_vectors *E)
{
    no_potential(self, points, U);
    evaluate(self, QUANTITY_E, points, NULL, E);
}

static void magnetic(const void *self, const larmor_points *points, larmor_vectors *B)
{
    evaluate(self, QUANTITY_B, points, NULL, B);
}

static void domain(const void *self, const larmor_points *points)
{
    const struct grid *grid = self;
    for (const struct spline *spline = grid->spline; spline < grid->spline + QUANTITIES; spline++) {
        if (spline->data) {
            struct local local;
            enter(grid, spline, points, &local);
            spline_evaluate(points->isa, spline, &local.query);
        }
    }
}

static double reach_of(const struct grid *grid, const struct extent *extent, larmor_vec3 x,
                       larmor_vec3 way)
{
    const bool round = extent->spline->dimensions == 2;
    x = larmor_subtract(x, grid->offset);
    return extent_reach(
        extent, (double[]){round ? sqrt(x.x * x.x + x.y * x.y) : x.x, round ? x.z : x.y, x.z},
        (double[]){round ? sqrt(way.x * way.x + way.y * way.y) : way.x, round ? way.z : way.y,
                   way.z},
        larmor_norm(way));
}

static void reach(const void *self, const larmor_points *points, const larmor_vectors *way,
                  double *share)
{
    const struct grid *grid = self;
    for (size_t i = 0; i < points->count; i++) {
        share[i] = 1;
        for (size_t k = 0; k < grid->extents; k++)
            share[i] = fmin(share[i], reach_of(grid, &grid->extent[k], larmor_get(points->x, i),
                                               larmor_get(way, i)));
    }
}

static void face(const void *self, const larmor_points *points, double *side)
{
    const struct grid *grid = self;
    struct local local;
    enter(grid, grid->extent->spline, points, &local);
    extent_face(grid->extent, points->count, local.query.at, side);
}

/* 1 beyond the map, and 0 within. */
static void piece(const void *self, const larmor_points *points, double *number)
{
    const struct grid *grid = self;
    struct local local;
    enter(grid, grid->extent->spline, points, &local);
    spline_evaluate(points->isa, grid->extent->spline, &local.query);
    for (size_t i = 0; i < points->count; i++)
        number[i] = local.beyond[i] != 0;
}

static bool find_extents(const larmor_setup *setup, struct grid *grid, larmor_field *field)
{
    for (const struct spline *spline = grid->spline; spline < grid->spline + QUANTITIES; spline++) {
        if (spline->data && !extent_create(setup, spline, &grid->extent[grid->extents++]))
            return false;
    }
    field->least_reach = HUGE_VAL;
    for (size_t k = 0; k < grid->extents; k++)
        field->least_reach = fmin(field->least_reach, grid->extent[k].least);
    field->reach = reach;
    field->piece = grid->zero_outside ? piece : NULL;
    field->face = grid->zero_outside ? face : NULL;
    return true;
}

static bool create(const larmor_setup *setup, larmor_field *field)
{
    struct grid *grid = setup->allocate(setup, sizeof *grid);
    struct header *header = setup->borrow(setup, sizeof *header);
    struct cursor file;
    struct meaning meaning;
    if (!grid || !header || !cursor_open(&file, setup) || !header_read(file, header) ||
        !meaning_find(header, &meaning) || !lattice_build(header, &meaning, grid->spline))
        return false;
    grid->offset = larmor_vec_of(setup->value(setup, "offset")->reals);
    grid->zero_outside = strcmp(setup->value(setup, "outside")->text, "zero") == 0;
    field->self = grid;
    field->interpolated = true;
    field->self_marking = !grid->zero_outside;
    field->domain = grid->zero_outside ? NULL : domain;
    field->magnetic = grid->spline[QUANTITY_B].data ? magnetic : NULL;
    if (grid->spline[QUANTITY_U].data) {
        field->electric = from_potential;
        field->potential = potential;
    } else if (grid->spline[QUANTITY_E].data) {
        field->electric = electric;
        field->potential = no_potential;
        field->traits = LARMOR_TRAIT_NON_POTENTIAL;
    }
    return find_extents(setup, grid, field);
}

static const larmor_parameter parameters[] = {
    {"file", LARMOR_TYPE_FILE, .required = true,
     .help = "a table, or an export of COMSOL, Opera, Ansys, CST or Poisson"},
    {"quantity", LARMOR_TYPE_TEXT, .choices = "B, E, U",
     .help = "what the file holds, if it does not say; or which part of it to use"},
    {"length_unit", LARMOR_TYPE_TEXT,
     .help = "of the coordinates, if the file does not say: m, mm, ..."},
    {"field_unit", LARMOR_TYPE_TEXT,
     .help = "of the values, if the file does not say: T, G, V, V/m, ..."},
    {"columns", LARMOR_TYPE_TEXT,
     .help = "names for all the columns, in order, such as \"r z Br Bz -\"; a - passes one over"},
    {"scale", LARMOR_TYPE_REAL, .fallback = "1", .help = "multiplies the values"},
    {"offset", LARMOR_TYPE_VECTOR, .fallback = "[0, 0, 0]", .unit = "m",
     .help = "where the map's origin is"},
    {"outside", LARMOR_TYPE_TEXT, .fallback = "stop", .choices = "stop, zero",
     .help = "beyond the map, end the particle or give no field"},
    {0},
};

const larmor_plugin larmor_descriptor = {
    LARMOR_PLUGIN_HEADER,
    .kind = LARMOR_KIND_FIELD,
    .name = "grid",
    .description = "A map of B, E or the potential, in (x, y, z) or (r, z), as a cubic spline",
    .parameters = parameters,
    .create_field = create,
};
