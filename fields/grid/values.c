/* Gives a map's fields at a batch of points. With a potential, E is the exact gradient of its
 * spline, so that energy-preserving methods stay so. */
#include "../shared/cylinder.h"
#include "grid.h"
#include "stencil.h"

#include <larmor/vectormath.h>

LARMOR_KERNEL(shift, (const struct grid *grid, const larmor_points *points, struct local *local),
              (grid, points, local))
{
    const larmor_vectors *x = points->x;
    const larmor_vec3 offset = grid->offset;
    LARMOR_FOR_EACH (i, points->count)
        larmor_set(&local->x, i, larmor_subtract(larmor_get(x, i), offset));
}

/* Moves the x component to y, y to z and z to x. Once converts from a map about x to the world, and
 * twice converts back. */
static void cycle(size_t count, larmor_vectors *vectors)
{
    for (size_t i = 0; i < count; i++)
        larmor_set(vectors, i, larmor_vec(vectors->z[i], vectors->x[i], vectors->y[i]));
}

/* Finds the arc length of each point. A point on the axis is moved just off it, so that phi and the
 * unit vectors are defined. */
LARMOR_KERNEL(find_arcs, (const struct frame *whole, size_t count, struct local *local),
              (whole, count, local))
{
    const struct frame frame = *whole;
    const double least = NEAREST_AXIS * frame.radius;
    const double towards = frame.first_angle + frame.period / 2;
    const double x = least * cos(towards);
    const double y = least * sin(towards);
    LARMOR_FOR_EACH (i, count) {
        const bool on_axis = local->r[i] < least;
        local->x.x[i] = on_axis ? x : local->x.x[i];
        local->x.y[i] = on_axis ? y : local->x.y[i];
        local->r[i] = on_axis ? least : local->r[i];
        local->arc[i] = frame_arc(&frame, local->x.x[i], local->x.y[i]);
    }
}

void grid_enter(const struct grid *grid, const larmor_points *points, struct local *local)
{
    const struct frame *frame = &grid->map.frame;
    shift(points->isa, grid, points, local);
    for (int turns = 0; frame->about_x && turns < 2; turns++)
        cycle(points->count, &local->x);
    if (frame->round)
        cylinder_radii(points->isa, &local->x, points->count, local->r);
    if (frame->angular)
        find_arcs(points->isa, frame, points->count, local);
    local->site = (struct site){
        points->isa,
        points->count,
        {frame->round ? local->r : local->x.x, frame->round ? local->arc : local->x.y, local->x.z},
        grid->zero_outside ? NULL : points->marks};
}

LARMOR_KERNEL(find_phases,
              (const struct map *map, const larmor_points *points, larmor_scalars *weights),
              (map, points, weights))
{
    const double omega = map->omega;
    const double phase = map->phase;
    const size_t own = points->times ? points->count : LARMOR_LANES;
    for (size_t i = 0; i < own; i++)
        weights[0][i] = points->times ? points->times[i] : points->t;
    LARMOR_FOR_EACH (i, own) {
        const double angle = omega * weights[0][i] + phase;
        weights[0][i] = cos(angle);
        weights[1][i] = -sin(angle);
    }
    for (size_t i = own; i < points->count; i++) {
        weights[0][i] = weights[0][0];
        weights[1][i] = weights[1][0];
    }
}

static void sum_terms(const struct grid *grid, enum quantity quantity, const larmor_points *points,
                      const struct site *site, const struct sum *sum)
{
    const struct map *map = &grid->map;
    struct stencils stencils;
    larmor_scalars weights[2];
    _Alignas(larmor_scalars) larmor_marks beyond[LARMOR_BATCH];
    /* A series has a field only where every snapshot of the stencil has one. */
    struct site shared = *site;
    if (map->degree && !site->marks)
        shared.marks = memset(beyond, 0, points->count * sizeof *beyond);
    sum_clear(sum, points->count);
    stencils_find(map, points, map->delay[quantity], &stencils);
    for (const struct snapshot *snapshot = NULL;
         (snapshot = stencils_next(map, points->count, &stencils, weights[0]));) {
        if (map->omega > 0)
            find_phases(points->isa, map, points, weights);
        terms_add(&map->frame, snapshot, quantity, &shared,
                  (struct weights){{weights[0], weights[1]}, map->degree > 0}, sum);
    }
    if (shared.marks != site->marks)
        sum_clear_beyond(sum, site, beyond);
}

/* Evaluates a quantity, in the map's own components. */
static void evaluate(const struct grid *grid, enum quantity quantity, const larmor_points *points,
                     const struct local *local, struct sum sum)
{
    if (grid->sole[quantity])
        term_put(&grid->map.frame, grid->sole[quantity], &local->site, &sum);
    else
        sum_terms(grid, quantity, points, &local->site, &sum);
}

/* Converts vectors from the map's components to the world's. */
static void leave(const struct grid *grid, const struct local *local, larmor_vectors *vectors)
{
    if (grid->map.frame.round)
        cylinder_turn(local->site.isa, &local->x, local->r, local->site.count, vectors);
    if (grid->map.frame.about_x)
        cycle(local->site.count, vectors);
}

LARMOR_KERNEL(negate, (size_t count, larmor_vectors *vectors), (count, vectors))
{
    LARMOR_FOR_EACH (i, count)
        larmor_set(vectors, i, larmor_scale(-1, larmor_get(vectors, i)));
}

/* Replaces the flow u by E = -u x B. */
LARMOR_KERNEL(induce, (size_t count, const larmor_vectors *B, larmor_vectors *flow),
              (count, B, flow))
{
    LARMOR_FOR_EACH (i, count)
        larmor_set(flow, i, larmor_cross(larmor_get(B, i), larmor_get(flow, i)));
}

static void potential(const void *self, const larmor_points *points, double *U)
{
    const struct grid *grid = self;
    struct local local;
    if (!grid->has[QUANTITY_U]) {
        memset(U, 0, points->count * sizeof *U);
        return;
    }
    grid_enter(grid, points, &local);
    evaluate(grid, QUANTITY_U, points, &local, (struct sum){.value = {U}});
}

static void from_potential(const void *self, const larmor_points *points, double *U,
                           larmor_vectors *E)
{
    const struct grid *grid = self;
    struct local local;
    grid_enter(grid, points, &local);
    evaluate(grid, QUANTITY_U, points, &local, (struct sum){{U}, {{E->x, E->y, E->z}}});
    for (size_t i = 0; grid->map.frame.angular && i < points->count; i++)
        E->y[i] *= grid->map.frame.radius / local.r[i];
    leave(grid, &local, E);
    negate(points->isa, points->count, E);
}

/* The flow and B are interpolated before they are multiplied, so that E stays perpendicular to
 * B. */
static void electromagnetic(const void *self, const larmor_points *points, larmor_vectors *E,
                            larmor_vectors *B)
{
    const struct grid *grid = self;
    const enum quantity source = grid->has[QUANTITY_E] ? QUANTITY_E : QUANTITY_FLOW;
    struct local local;
    grid_enter(grid, points, &local);
    evaluate(grid, source, points, &local, sum_of_vector(E, NULL));
    leave(grid, &local, E);
    if (!B || !grid->has[QUANTITY_B])
        return;
    evaluate(grid, QUANTITY_B, points, &local, sum_of_vector(B, NULL));
    leave(grid, &local, B);
    if (source == QUANTITY_FLOW)
        induce(points->isa, points->count, B, E);
}

static void electric(const void *self, const larmor_points *points, double *U, larmor_vectors *E)
{
    const struct grid *grid = self;
    larmor_vectors B;
    potential(self, points, U);
    electromagnetic(self, points, E, grid->has[QUANTITY_E] ? NULL : &B);
}

static void magnetic(const void *self, const larmor_points *points, larmor_vectors *B)
{
    struct local local;
    grid_enter(self, points, &local);
    evaluate(self, QUANTITY_B, points, &local, sum_of_vector(B, NULL));
    leave(self, &local, B);
}

static void magnetic_gradient(const void *self, const larmor_points *points, larmor_vectors *B,
                              larmor_vectors *slopes)
{
    const struct grid *grid = self;
    const struct frame *frame = &grid->map.frame;
    struct local local;
    grid_enter(grid, points, &local);
    evaluate(grid, QUANTITY_B, points, &local, sum_of_vector(B, slopes));
    if (frame->round)
        cylinder_turn_slopes(
            points->isa, &local.x, local.r, points->count, frame->radius,
            frame->angular ? 0 : NEAREST_AXIS * grid->map.snapshot->term->spline.axis[0].high, B,
            slopes);
    leave(grid, &local, B);
}

static bool is_whole_term(const struct term *term)
{
    return !term->mode && (term->spline.components == 3 || term->quantity == QUANTITY_U);
}

void grid_offer_values(struct grid *grid, larmor_field *field)
{
    const struct map *map = &grid->map;
    const bool changes = map->snapshots > 1 || map->omega > 0;
    for (const struct snapshot *at = map->snapshot; at < map->snapshot + map->snapshots; at++) {
        for (const struct term *term = at->term; term < at->term + at->terms; term++) {
            const bool alone = !changes && !grid->has[term->quantity] && is_whole_term(term);
            grid->sole[term->quantity] = alone ? term : NULL;
            grid->has[term->quantity] = true;
        }
    }
    const bool has_own_E =
        grid->has[QUANTITY_E] || (grid->has[QUANTITY_FLOW] && grid->has[QUANTITY_B]);
    field->magnetic = grid->has[QUANTITY_B] ? magnetic : NULL;
    field->magnetic_gradient = field->magnetic && !map->frame.about_x ? magnetic_gradient : NULL;
    field->electric = has_own_E ? electric : grid->has[QUANTITY_U] ? from_potential : NULL;
    field->potential = field->electric ? potential : NULL;
    field->electromagnetic = has_own_E && field->magnetic ? electromagnetic : NULL;
    field->traits =
        (has_own_E ? LARMOR_TRAIT_NON_POTENTIAL : 0) | (changes ? LARMOR_TRAIT_TIME_DEPENDENT : 0);
    field->reads_times = changes;
    field->lacks_induction =
        map->B_changes || (map->omega > 0 && field->magnetic) || map->is_amplitude;
}
