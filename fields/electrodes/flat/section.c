/* Cuts the edges where they meet, and keeps the pieces that no metal covers. */
#include "section.h"

#include <stdlib.h>

/* On an edge shorter than this, as at a needle's tip, the next three lengths shrink
 * in proportion. */
#define SMALL 1e-4
#define CONTACT 1e-9  /* nearer than this, two edges touch */
#define LOOK 1e-8     /* the distance from an edge at which free space is looked for */
#define SHORTEST 1e-7 /* the least length of a piece */

#define ENDLESS 1e3    /* the scaled distance at which an edge with no end is cut */
#define AT_CORNER 1e-6 /* of a piece's length: a point this near to a corner is on it */
#define STRAIGHT 1e-7  /* the sine of the largest bend that counts as straight */

struct list {
    struct piece *piece;
    size_t count;
};

/* One of those three lengths, reduced for a short edge. */
static double fine(double length, const struct edge *edge)
{
    return length * fmax(1e-5, fmin(1, edge->length / SMALL));
}

static double contact_of(const struct edge *a, const struct edge *b)
{
    return fmin(fine(CONTACT, a), fine(CONTACT, b));
}

static larmor_vec3 scaled(const struct geometry *geometry, double u, double v)
{
    const larmor_vec3 center = geometry->center;
    u = (u - center.x) / geometry->size;
    v = (v - (geometry->symmetry == SYMMETRY_ROUND ? center.z : center.y)) / geometry->size;
    return larmor_vec(isinf(u) ? copysign(ENDLESS, u) : u, isinf(v) ? copysign(ENDLESS, v) : v, 0);
}

static struct edge edge_of(const struct geometry *geometry, const larmor_part *part,
                           const larmor_edge *edge)
{
    const double *center = part->center;
    const double up = copysign(1, part->axis[2]);
    if (geometry->symmetry == SYMMETRY_ROUND)
        return edge_between(scaled(geometry, edge->from[0], center[2] + up * edge->from[1]),
                            scaled(geometry, edge->to[0], center[2] + up * edge->to[1]),
                            up * edge->angle);
    if (part->form == LARMOR_FORM_PLANAR)
        return edge_between(scaled(geometry, edge->from[0], edge->from[1]),
                            scaled(geometry, edge->to[0], edge->to[1]), edge->angle);
    const larmor_vec3 middle = scaled(geometry, center[0], center[1]);
    const larmor_vec3 along = left_of(larmor_vec_of(part->axis));
    return isfinite(edge->to[0]) ? edge_circle(middle, edge->to[0] / geometry->size)
                                 : edge_between(larmor_add_scaled(middle, -ENDLESS, along),
                                                larmor_add_scaled(middle, ENDLESS, along), 0);
}

static bool list_edges(const struct geometry *geometry, struct list *list)
{
    size_t count = 0;
    for (size_t k = 0; k < geometry->parts; k++)
        count += geometry->part[k]->count;
    if (count > geometry->most_unknowns)
        return geometry_refuse_size(geometry, 8 * count);
    list->piece = geometry->setup->borrow(geometry->setup, count * sizeof *list->piece);
    for (size_t k = 0; list->piece && k < geometry->parts; k++)
        for (size_t n = 0; n < geometry->part[k]->count; n++)
            list->piece[list->count++] = (struct piece){
                edge_of(geometry, geometry->part[k], &geometry->part[k]->edges[n]), .part = k};
    return list->piece;
}

static larmor_vec3 in_space(const struct geometry *geometry, larmor_vec3 x)
{
    return section_in_space(geometry->symmetry == SYMMETRY_ROUND, x);
}

static int compare_numbers(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* Lists the fractions of an edge's length at which other edges meet it, in order and with 0 and 1.
 * It joins their parts. */
static bool find_cuts(struct geometry *geometry, const struct list *all, const struct piece *own,
                      double *cut, size_t *count)
{
    const struct edge *edge = &own->edge;
    *count = 0;
    for (const struct piece *other = all->piece; other < all->piece + all->count; other++) {
        larmor_vec3 points[4] = {other->edge.from, other->edge.to};
        if (other == own ||
            distance_between(edge->from, *points) > edge->length + other->edge.length + CONTACT)
            continue;
        for (size_t n = 2 + edge_crossings(edge, &other->edge, points + 2); n-- > 0;) {
            const double s = edge_nearest(edge, points[n]);
            if (!(edge_distance(&other->edge, edge_at(edge, s)) <= contact_of(edge, &other->edge)))
                continue;
            if (!geometry_join(geometry, own->part, other->part,
                               in_space(geometry, edge_at(edge, s))))
                return false;
            if (fmin(s, 1 - s) * edge->length > fine(SHORTEST, edge))
                cut[(*count)++] = s;
        }
    }
    cut[(*count)++] = 0;
    cut[(*count)++] = 1;
    qsort(cut, *count, sizeof *cut, compare_numbers);
    return true;
}

/* Gives the sides of an edge that face free space at s: 1 for the left, plus 2 for the right. Of
 * two edges that coincide, only the first has free sides. */
static bool find_sides(struct geometry *geometry, const struct list *all, const struct piece *own,
                       double s, unsigned *sides)
{
    const larmor_vec3 x = edge_at(&own->edge, s);
    const larmor_vec3 left = left_of(edge_tangent(&own->edge, s));
    const double look = fine(LOOK, &own->edge);
    *sides = 0;
    for (size_t k = 0; k < geometry->parts; k++)
        if (geometry_clearance(geometry, k, in_space(geometry, x), 1) < 0 &&
            !geometry_join(geometry, own->part, k, in_space(geometry, x)))
            return false;
    for (const struct piece *other = all->piece; other < own; other++)
        if (edge_distance(&other->edge, x) <= contact_of(&own->edge, &other->edge))
            return true;
    for (unsigned side = 1; side <= 2; side++) {
        const larmor_vec3 beside = larmor_add_scaled(x, side == 1 ? look : -look, left);
        *sides |= geometry_room(geometry, in_space(geometry, beside), 1) > look / 20 ? side : 0;
    }
    return true;
}

static bool keep_pieces(struct geometry *geometry, const struct list *all, const struct piece *own,
                        double *cut, struct list *kept)
{
    size_t cuts = 0;
    if (!find_cuts(geometry, all, own, cut, &cuts))
        return false;
    for (size_t first = 0, next = 1; next < cuts; next++) {
        unsigned sides = 0;
        if (next + 1 < cuts &&
            (cut[next] - cut[first]) * own->edge.length <= fine(SHORTEST, &own->edge))
            continue;
        const double ends[] = {cut[first], cut[next]};
        first = next;
        if (!find_sides(geometry, all, own, (ends[0] + ends[1]) / 2, &sides))
            return false;
        if (!sides)
            continue;
        const struct edge edge = edge_part(&own->edge, ends[sides == 2], ends[sides != 2]);
        if (fmax(larmor_norm(edge.from), larmor_norm(edge.to)) > ENDLESS / 2)
            return geometry_refuse_endless(geometry, own->part);
        if (kept->piece)
            kept->piece[kept->count] = (struct piece){edge, own->part, .sheet = sides == 3};
        kept->count++;
    }
    return true;
}

static enum ending ending_of(const struct list *list, const struct piece *own, int end, bool round)
{
    const larmor_vec3 x = edge_at(&own->edge, end);
    const larmor_vec3 tangent = edge_tangent(&own->edge, end);
    size_t meeting = 0;
    bool bent = false;
    for (size_t n = 0; n < 2 * list->count; n++) {
        const struct piece *other = &list->piece[n / 2];
        const int its_end = n % 2 != 0;
        if ((other == own && its_end == end) ||
            distance_between(edge_at(&other->edge, its_end), x) >
                200 * contact_of(&own->edge, &other->edge))
            continue;
        const larmor_vec3 its = edge_tangent(&other->edge, its_end);
        meeting++;
        bent |= fabs(larmor_dot(left_of(tangent), its)) > STRAIGHT ||
                (larmor_dot(tangent, its) > 0) == (its_end == end);
    }
    if (round && x.x <= fine(CONTACT, &own->edge))
        return !meeting && fabs(tangent.y) <= STRAIGHT ? ENDING_POLE : ENDING_CORNER;
    return !meeting ? ENDING_FREE : meeting == 1 && !bent ? ENDING_SMOOTH : ENDING_CORNER;
}

/* The first pass counts the pieces, and the second stores them. */
bool section_create(struct geometry *geometry, struct section *section)
{
    const larmor_setup *setup = geometry->setup;
    struct list all = {NULL, 0};
    struct list kept = {NULL, 0};
    double *cut =
        list_edges(geometry, &all) ? setup->borrow(setup, (4 * all.count + 2) * sizeof *cut) : NULL;
    for (int pass = 0; cut && pass < 2; pass++) {
        if (pass)
            kept = (struct list){setup->allocate(setup, (kept.count + 1) * sizeof *kept.piece), 0};
        for (size_t n = 0; n < all.count; n++)
            if (!keep_pieces(geometry, &all, &all.piece[n], cut, &kept))
                return false;
    }
    *section = (struct section){kept.piece, kept.count, geometry->symmetry == SYMMETRY_ROUND};
    for (size_t n = 0; kept.piece && n < 2 * kept.count; n++)
        kept.piece[n / 2].ending[n % 2] =
            ending_of(&kept, &kept.piece[n / 2], n % 2 != 0, section->round);
    return kept.piece;
}

bool section_is_corner(const struct section *section, larmor_vec3 x)
{
    x = section->round ? larmor_vec(sqrt(x.x * x.x + x.y * x.y), x.z, 0) : larmor_vec(x.x, x.y, 0);
    for (size_t n = 0; n < 2 * section->count; n++) {
        const struct piece *piece = &section->piece[n / 2];
        const larmor_vec3 end = n % 2 ? piece->edge.to : piece->edge.from;
        if (piece->ending[n % 2] >= ENDING_FREE &&
            distance_between(x, end) < AT_CORNER * piece->edge.length)
            return true;
    }
    return false;
}
