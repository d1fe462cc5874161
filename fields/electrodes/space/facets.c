/* Cuts revolved parts into facets. Circles and arcs become polygons of the same area, which leaves
 * an error of the order of the cube of their sides. */
#include "facets.h"

#include "triangles.h"

#define POLYGON_ERROR 5 /* the error of U for 1 V, times the cube of the number of sides */

int facets_in_circle(const struct geometry *geometry)
{
    return 8 * (int)ceil(cbrt(4 * POLYGON_ERROR / geometry->accuracy) / 8);
}

double facets_error(const struct geometry *geometry)
{
    for (size_t k = 0; k < geometry->parts; k++)
        if (geometry->part[k]->form == LARMOR_FORM_REVOLVED)
            return POLYGON_ERROR / pow(facets_in_circle(geometry), 3);
    return 0;
}

larmor_vec3 facets_revolve(const struct geometry *geometry, const larmor_part *part, larmor_vec3 x,
                           double angle)
{
    const larmor_vec3 axis = larmor_vec_of(part->axis);
    larmor_vec3 first = larmor_cross(axis, larmor_vec(0, fabs(axis.y) < 0.7, fabs(axis.y) >= 0.7));
    first = larmor_scale(1 / larmor_norm(first), first);
    const larmor_vec3 out =
        larmor_add_scaled(larmor_scale(cos(angle), first), sin(angle), larmor_cross(axis, first));
    return geometry_scale(
        geometry,
        larmor_add_scaled(larmor_add_scaled(larmor_vec_of(part->center), x.y, axis), x.x, out));
}

struct edge facets_edge(const larmor_edge *edge)
{
    return edge_between(larmor_vec(edge->from[0], edge->from[1], 0),
                        larmor_vec(edge->to[0], edge->to[1], 0), edge->angle);
}

static int chords_of(const larmor_edge *edge, int sides)
{
    return edge->angle == 0
               ? 1
               : (int)fmax(2, ceil(fabs(edge->angle) / (2 * LARMOR_PI) * sides - 1e-9));
}

/* Corner n of the polygon for an arc. The arc's ends stay fixed, so the other corners move further
 * out to keep the area. */
static larmor_vec3 corner_of(const struct edge *edge, int n, int chords)
{
    const larmor_vec3 x = edge_at(edge, (double)n / chords);
    if (n == 0 || n == chords)
        return x;
    return larmor_add_scaled(x, pow(edge->angle / chords, 2) / 12 * chords / (chords - 1),
                             larmor_subtract(x, edge->center));
}

/* Whether an end of an edge is a rim, a ridge or a tip. */
static bool is_sharp(const larmor_part *part, size_t index, int end)
{
    const struct edge own = facets_edge(&part->edges[index]);
    const struct edge other =
        facets_edge(&part->edges[(index + (end ? 1 : part->count - 1)) % part->count]);
    const larmor_vec3 tangent = edge_tangent(&own, end);
    if (edge_at(&own, end).x == 0)
        return fabs(tangent.x) < RIDGE_COSINE;
    return distance_between(edge_at(&own, end), edge_at(&other, !end)) > 0 ||
           larmor_dot(tangent, edge_tangent(&other, !end)) < RIDGE_COSINE;
}

static void add_band(const struct geometry *geometry, struct tile tile, const larmor_vec3 *ends,
                     struct facets *facets)
{
    const int sides = facets_in_circle(geometry);
    const double step = 2 * LARMOR_PI / sides;
    const double widening = sqrt(step / sin(step));
    for (int n = 0; n < sides; n++) {
        for (int k = 0; k < 4; k++)
            tile.corner[k] = facets_revolve(geometry, geometry->part[(size_t)tile.part],
                                            larmor_vec(widening * ends[k / 2].x, ends[k / 2].y, 0),
                                            step * (n + (k == 1 || k == 2)));
        facets->tile[facets->count++] = tile;
    }
}

static void add_revolved(const struct geometry *geometry, size_t k, struct facets *facets)
{
    const larmor_part *part = geometry->part[k];
    const int sides = facets_in_circle(geometry);
    const double sagitta = pow(2 * LARMOR_PI / sides, 2) / 8 / geometry->size;
    for (size_t index = 0; index < part->count; index++) {
        const struct edge edge = facets_edge(&part->edges[index]);
        const int chords = chords_of(&part->edges[index], sides);
        for (int n = 0; n < chords; n++) {
            const larmor_vec3 ends[] = {corner_of(&edge, n, chords),
                                        corner_of(&edge, n + 1, chords)};
            const double slope = fabs(ends[1].y - ends[0].y) / distance_between(ends[0], ends[1]);
            const struct tile tile = {(double)k,
                                      .sharp = {!n && is_sharp(part, index, 0), 0,
                                                n + 1 == chords && is_sharp(part, index, 1)},
                                      .slack = sagitta *
                                               (slope * fmax(ends[0].x, ends[1].x) + edge.radius)};
            add_band(geometry, tile, ends, facets);
        }
    }
}

/* Two triangles may become one tile, so half their number is the least that they need. */
bool facets_create(const struct geometry *geometry, struct facets *facets)
{
    const int sides = facets_in_circle(geometry);
    size_t bands = 0;
    size_t triangles = 0;
    for (size_t k = 0; k < geometry->parts; k++) {
        const larmor_part *part = geometry->part[k];
        if (part->form == LARMOR_FORM_PLANAR ||
            (part->form == LARMOR_FORM_REVOLVED && isinf(part->edges->to[0] + part->edges->to[1])))
            return geometry_refuse_endless(geometry, k);
        triangles += part->form == LARMOR_FORM_TRIANGLES ? part->count : 0;
        for (size_t n = 0; part->form == LARMOR_FORM_REVOLVED && n < part->count; n++)
            bands += (size_t)chords_of(&part->edges[n], sides);
    }
    const size_t revolved = bands * (size_t)sides;
    if (revolved + triangles / 2 > geometry->most_unknowns)
        return geometry_refuse_size(geometry, revolved + triangles / 2);
    *facets = (struct facets){
        geometry->setup->borrow(geometry->setup, (revolved + triangles) * sizeof(struct tile)), 0};
    for (size_t k = 0; facets->tile && k < geometry->parts; k++) {
        if (geometry->part[k]->form == LARMOR_FORM_REVOLVED)
            add_revolved(geometry, k, facets);
        else if (!triangles_add(geometry, k, facets->tile, &facets->count))
            return false;
    }
    return facets->tile;
}
