/* Tells the core where a map ends, and where it has holes and narrow features. */
#include "grid.h"
#include "stencil.h"

/* of the map's radius: nearer to the axis, arcs are taken as at this radius. */
#define NARROWEST_ARC 0.25

static void place_of(const struct spline_query *query, size_t dimensions, size_t i, double *at)
{
    for (size_t k = 0; k < dimensions && k < 3; k++)
        at[k] = query->at[k][i];
}

static void mark_term(const struct grid *grid, const struct term *term, const struct site *site,
                      const double *weights, bool only_metal, larmor_marks *marks)
{
    _Alignas(larmor_scalars) larmor_marks beyond[LARMOR_BATCH];
    const bool selective = only_metal || grid->map.degree;
    const struct spline_query query =
        site_query(site, &grid->map.frame, selective ? beyond : marks);
    if (selective)
        memset(beyond, 0, site->count * sizeof *beyond);
    spline_evaluate(site->isa, &term->spline, &query);
    for (size_t i = 0; selective && i < site->count; i++) {
        double at[3];
        if (!beyond[i] || weights[i] == 0)
            continue;
        place_of(&query, term->spline.dimensions, i, at);
        marks[i] |= !only_metal || extent_is_metal(&term->extent, at) ? beyond[i] : 0;
    }
}

static void mark(const struct grid *grid, const larmor_points *points, bool only_metal,
                 larmor_marks *marks)
{
    struct local local;
    struct stencils stencils;
    larmor_scalars weights;
    grid_enter(grid, points, &local);
    stencils_find(&grid->map, points, 0, &stencils);
    for (const struct snapshot *at = NULL;
         (at = stencils_next(&grid->map, points->count, &stencils, weights));)
        for (const struct term *term = at->term; term < at->term + at->terms; term++)
            if (!only_metal || term->extent.metal)
                mark_term(grid, term, &local.site, weights, only_metal, marks);
}

static void domain(const void *self, const larmor_points *points)
{
    const struct grid *grid = self;
    mark(grid, points, grid->zero_outside, points->marks);
}

static double time_of(const larmor_points *points, size_t i)
{
    return points->times ? points->times[i] : points->t;
}

/* The number of the smooth piece that holds each point: 1 beyond the map, and otherwise twice the
 * index of the interval between snapshots. The engine then lets no step skip an interval. */
static void piece(const void *self, const larmor_points *points, double *number)
{
    const struct grid *grid = self;
    _Alignas(larmor_scalars) larmor_marks beyond[LARMOR_BATCH] = {0};
    if (grid->zero_outside)
        mark(grid, points, false, beyond);
    for (size_t i = 0; i < points->count; i++)
        number[i] = beyond[i] ? 1
                    : grid->map.degree
                        ? 2 * (double)stencil_interval(&grid->map, time_of(points, i))
                        : 0;
}

static const struct snapshot *snapshot_at(const struct map *map, const larmor_points *points,
                                          size_t i)
{
    if (!map->store)
        return map->snapshot;
    const size_t index = stencil_interval(map, time_of(points, i));
    store_touch(map->store, index);
    return &map->snapshot[index];
}

static larmor_vec3 own_vector(const struct frame *frame, larmor_vec3 a)
{
    return frame->about_x ? larmor_vec(a.y, a.z, a.x) : a;
}

static double reach_of(const struct frame *frame, const struct snapshot *snapshot, larmor_vec3 x,
                       larmor_vec3 way)
{
    double at[] = {x.x, x.y, x.z};
    double along[] = {way.x, way.y, way.z};
    double length = larmor_norm(way);
    if (frame->round) {
        at[0] = sqrt(x.x * x.x + x.y * x.y);
        along[0] = sqrt(way.x * way.x + way.y * way.y);
    }
    if (frame->round && frame->dimensions == 3) {
        at[1] = frame_arc(frame, x.x, x.y);
        along[1] = along[0] / fmin(1, fmax(NARROWEST_ARC, at[0] / frame->radius));
        length = hypot(along[1], along[2]);
    }
    const size_t *axis = frame->axis;
    double share = 1;
    for (size_t k = 0; k < snapshot->terms; k++)
        share = fmin(share, extent_reach(&snapshot->term[k].extent,
                                         (double[]){at[axis[0]], at[axis[1]], at[axis[2]]},
                                         (double[]){along[axis[0]], along[axis[1]], along[axis[2]]},
                                         length));
    return share;
}

static void reach(const void *self, const larmor_points *points, const larmor_vectors *way,
                  double *share)
{
    const struct grid *grid = self;
    const struct frame *frame = &grid->map.frame;
    for (size_t i = 0; i < points->count; i++)
        share[i] =
            reach_of(frame, snapshot_at(&grid->map, points, i),
                     own_vector(frame, larmor_subtract(larmor_get(points->x, i), grid->offset)),
                     own_vector(frame, larmor_get(way, i)));
}

static void face(const void *self, const larmor_points *points, double *side)
{
    const struct grid *grid = self;
    struct local local;
    grid_enter(grid, points, &local);
    const struct spline_query query = site_query(&local.site, &grid->map.frame, NULL);
    for (size_t i = 0; i < points->count; i++) {
        double at[3];
        place_of(&query, grid->map.frame.dimensions, i, at);
        side[i] = extent_face(&snapshot_at(&grid->map, points, i)->term->extent, at);
    }
}

/* Widens a box, in the map's own coordinates, to hold the spline's domain. */
static void widen(const struct frame *frame, const struct spline *spline, larmor_box *box)
{
    for (size_t k = 0; k < frame->dimensions; k++) {
        const size_t axis = frame->axis[k];
        box->min[axis] =
            fmin(box->min[axis], spline->periodic[k] ? -HUGE_VAL : spline_end(spline, k, 0));
        box->max[axis] =
            fmax(box->max[axis], spline->periodic[k] ? HUGE_VAL : spline_end(spline, k, 1));
    }
}

static void place_bounds(struct grid *grid, const larmor_box *own)
{
    const struct frame *frame = &grid->map.frame;
    const double offset[] = {grid->offset.x, grid->offset.y, grid->offset.z};
    for (size_t k = 0; k < 3; k++) {
        const size_t world = (k + frame->about_x) % 3;
        const bool across = frame->round && k < 2;
        const bool lacking = own->min[k] > own->max[k];
        grid->bounds.min[world] = offset[world] + (across    ? -own->max[0]
                                                   : lacking ? -HUGE_VAL
                                                             : own->min[k]);
        grid->bounds.max[world] = offset[world] + (across    ? own->max[0]
                                                   : lacking ? HUGE_VAL
                                                             : own->max[k]);
    }
}

void grid_offer_geometry(struct grid *grid, larmor_field *field)
{
    const struct map *map = &grid->map;
    larmor_box box = {{HUGE_VAL, HUGE_VAL, HUGE_VAL}, {-HUGE_VAL, -HUGE_VAL, -HUGE_VAL}};
    bool has_metal = false;
    field->least_reach = HUGE_VAL;
    for (const struct snapshot *at = map->snapshot; at < map->snapshot + map->snapshots; at++) {
        for (const struct term *term = at->term; term < at->term + at->terms; term++) {
            widen(&map->frame, &term->spline, &box);
            field->least_reach = fmin(field->least_reach, term->extent.least);
            has_metal |= term->extent.metal != NULL;
        }
    }
    place_bounds(grid, &box);
    field->bounds = &grid->bounds;
    field->least_reach *= map->frame.round && map->frame.dimensions == 3 ? NARROWEST_ARC : 1;
    field->reach = reach;
    field->self_marking = !grid->zero_outside;
    field->domain = !grid->zero_outside || has_metal ? domain : NULL;
    field->piece = grid->zero_outside || map->degree ? piece : NULL;
    field->face = grid->zero_outside ? face : NULL;
}
