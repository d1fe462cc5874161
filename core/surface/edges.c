/* Distances from edges, computed in the cross-section. Its coordinates are called r and z, though
 * for a planar shape they are x and y. */
#include "surface/edges.h"

/* A straight edge. An edge on the z axis sweeps no surface, and is left out. */
struct edge {
    double r, z, end_z;
    double along_r, along_z; /* a unit vector, with the inside on its left */
    double length;
};

/* A piece of an arc within one quadrant of its circle, so that z is monotonic along it. */
struct arc {
    double r, z, radius;       /* of that circle */
    double end_r[2], end_z[2]; /* anticlockwise */
    double turn;               /* 1 if the inside is toward the centre, and else -1 */
    double half;               /* 1 on the half of the circle at greater r, and else -1 */
};

/* Adds edge k as arcs, cut at the boundaries of the quadrants. */
static void add_arcs(struct edges *edges, size_t k)
{
    static const double cosines[] = {1, 0, -1, 0};
    const struct corners *corners = &edges->corners;
    const larmor_vec3 center = corners_center(corners, k);
    const bool left = corners->arc[k] > 0;
    const larmor_vec3 last = corners->corner[k + left];
    larmor_vec3 from = corners->corner[k + !left];
    const double radius = larmor_norm(larmor_subtract(from, center));
    const double start = 4 + atan2(from.z - center.z, from.x - center.x) / M_PI_2;
    const double end = start + fabs(corners->arc[k]) / M_PI_2;
    for (int n = (int)(start + 1e-9) + 1, more = 1; more; n++) {
        more = n < end - 1e-9;
        const larmor_vec3 to =
            more ? larmor_add_scaled(center, radius,
                                     larmor_vec(cosines[n % 4], 0, cosines[(n + 3) % 4]))
                 : last;
        edges->arc[edges->arcs++] =
            (struct arc){center.x,      center.z,          radius, {from.x, to.x}, {from.z, to.z},
                         left ? 1 : -1, n % 4 < 2 ? 1 : -1};
        from = to;
    }
}

bool edges_create(struct edges *edges, struct arena *arena, struct error *error)
{
    const struct corners *corners = &edges->corners;
    edges->edge = arena_array(arena, corners->edges, sizeof *edges->edge, error);
    edges->arc =
        arena_array(arena, corners->arc ? 5 * corners->edges : 1, sizeof *edges->arc, error);
    for (size_t k = 0; edges->edge && edges->arc && k < corners->edges; k++) {
        const larmor_vec3 a = corners->corner[k];
        const larmor_vec3 b = corners->corner[k + 1];
        const double length = hypot(b.x - a.x, b.z - a.z);
        if (corners->arc && corners->arc[k] != 0)
            add_arcs(edges, k);
        else if (a.x > 0 || b.x > 0 || corners->planar)
            edges->edge[edges->count++] =
                (struct edge){a.x, a.z, b.z, (b.x - a.x) / length, (b.z - a.z) / length, length};
    }
    return edges->edge && edges->arc;
}

LARMOR_INLINE double radius_of(larmor_vec3 x)
{
    return sqrt(x.x * x.x + x.y * x.y);
}

/* These two are a point's coordinates along an edge from its start, and outward from its line. */
LARMOR_INLINE double along_edge(const struct edge *edge, double r, double z)
{
    return (r - edge->r) * edge->along_r + (z - edge->z) * edge->along_z;
}

LARMOR_INLINE double off_edge(const struct edge *edge, double r, double z)
{
    return (r - edge->r) * edge->along_z - (z - edge->z) * edge->along_r;
}

/* Lowers *least to the squared distance from the edge, and flips *sign if a ray along r crosses the
 * edge. After all edges, the sign is negative inside the polygon. */
LARMOR_INLINE void visit_edge(const struct edge *edge, double r, double z, double *least,
                              double *sign)
{
    const double along = along_edge(edge, r, z);
    const double off = off_edge(edge, r, z);
    const double beyond = larmor_max(larmor_max(-along, along - edge->length), 0);
    const double square = off * off + beyond * beyond;
    const double side = (edge->z > z ? 1.0 : 0.0) - (edge->end_z > z ? 1.0 : 0.0);
    *least = square < *least ? square : *least;
    *sign = side * off > 0 ? -*sign : *sign;
}

/* The same for an arc. */
LARMOR_INLINE void visit_arc(const struct arc *arc, double r, double z, double *least, double *sign)
{
    const double dr = r - arc->r;
    const double dz = z - arc->z;
    const double off = sqrt(dr * dr + dz * dz) - arc->radius;
    const bool beside = ((arc->end_r[0] - arc->r) * dz > (arc->end_z[0] - arc->z) * dr) &
                        ((arc->end_r[1] - arc->r) * dz < (arc->end_z[1] - arc->z) * dr);
    const double to_r[] = {r - arc->end_r[0], r - arc->end_r[1]};
    const double to_z[] = {z - arc->end_z[0], z - arc->end_z[1]};
    const double square = beside ? off * off
                                 : -larmor_max(-to_r[0] * to_r[0] - to_z[0] * to_z[0],
                                               -to_r[1] * to_r[1] - to_z[1] * to_z[1]);
    const bool level = (arc->end_z[0] > z) != (arc->end_z[1] > z);
    const bool past = (arc->half * dr > 0) & (off > 0); /* away from the centre */
    *least = square < *least ? square : *least;
    *sign = (level & (past != (arc->half > 0))) ? -*sign : *sign;
}

double edges_distance(const struct shape *shape, larmor_vec3 x)
{
    const struct edges *edges = shape->data;
    const double r = edges->corners.planar ? x.x : radius_of(x);
    const double z = edges->corners.planar ? x.y : x.z;
    double least = HUGE_VAL;
    double sign = 1;
    for (size_t k = 0; k < edges->count; k++)
        visit_edge(&edges->edge[k], r, z, &least, &sign);
    for (size_t k = 0; k < edges->arcs; k++)
        visit_arc(&edges->arc[k], r, z, &least, &sign);
    return (edges->corners.sheet ? 1 : sign) * sqrt(least);
}

LARMOR_KERNEL(narrow_gaps,
              (const struct edges *edges, double side, size_t count, const larmor_vectors *x,
               double *gap),
              (edges, side, count, x, gap))
{
    const bool planar = edges->corners.planar;
    const bool sheet = edges->corners.sheet;
    const double *z = planar ? x->y : x->z;
    larmor_scalars r = {0};
    larmor_scalars least = {0};
    larmor_scalars sign = {0};
    LARMOR_FOR_EACH (i, count) {
        r[i] = planar ? x->x[i] : radius_of(larmor_get(x, i));
        least[i] = HUGE_VAL;
        sign[i] = side;
    }
    for (size_t k = 0; k < edges->count; k++) {
        const struct edge edge = edges->edge[k];
        LARMOR_FOR_EACH (i, count)
            visit_edge(&edge, r[i], z[i], &least[i], &sign[i]);
    }
    for (size_t k = 0; k < edges->arcs; k++) {
        const struct arc arc = edges->arc[k];
        LARMOR_FOR_EACH (i, count)
            visit_arc(&arc, r[i], z[i], &least[i], &sign[i]);
    }
    LARMOR_FOR_EACH (i, count)
        gap[i] = -larmor_max(-gap[i], -(sheet ? side : sign[i]) * sqrt(least[i]));
}

void edges_narrow_gaps(larmor_isa isa, const struct shape *shape, double side, size_t count,
                       const larmor_vectors *x, double *gap)
{
    narrow_gaps(isa, shape->data, side, count, x, gap);
}

/* The *shadow* of a curve: points whose convex hull contains the curve's (r, z). */
struct shadow {
    double r[2 * (CURVE_MOST_DEGREE + 1)], z[2 * (CURVE_MOST_DEGREE + 1)];
    int count;
    double radius; /* of a circle round the first point that contains them all */
};

/* Each Bezier point gives two points of the shadow. Its own r gives an upper bound, because r is
 * convex. Its component along one fixed horizontal direction gives a lower bound. */
static void find_shadow(const struct shape *shape, const struct curve *piece, struct shadow *shadow)
{
    const bool planar = ((const struct edges *)shape->data)->corners.planar;
    const larmor_vec3 out = shape_toward(shape, piece);
    const double inverse = 1 / (radius_of(out) + DBL_MIN);
    double square = 0;
    shadow->count = 2 * (piece->degree + 1);
    shadow->r[0] = planar ? piece->point[0].x : radius_of(piece->point[0]);
    shadow->z[0] = planar ? piece->point[0].y : piece->point[0].z;
    for (int n = 1; n < shadow->count; n++) {
        const larmor_vec3 x = piece->point[n / 2];
        shadow->r[n] = planar ? x.x : n % 2 ? (x.x * out.x + x.y * out.y) * inverse : radius_of(x);
        shadow->z[n] = planar ? x.y : x.z;
        const double dr = shadow->r[n] - shadow->r[0];
        const double dz = shadow->z[n] - shadow->z[0];
        square = larmor_max(square, dr * dr + dz * dz);
    }
    shadow->radius = sqrt(square);
}

/* Whether some line separates the shadow from the edge. On the `side` that is open to particles
 * they must be `level` apart, which may be negative, and in other directions `gap` apart. */
static bool passes_by(const struct edge *edge, const struct shadow *shadow, double side,
                      double level, double gap)
{
    double square = HUGE_VAL;
    double ignored = 1;
    visit_edge(edge, shadow->r[0], shadow->z[0], &square, &ignored);
    if (square > (shadow->radius + gap) * (shadow->radius + gap))
        return true;
    bool before = true;
    bool after = true;
    bool in_front = true;
    bool behind = true;
    for (int n = 0; n < shadow->count; n++) {
        const double along = along_edge(edge, shadow->r[n], shadow->z[n]);
        const double height = side * off_edge(edge, shadow->r[n], shadow->z[n]);
        before &= -along > gap;
        after &= along - edge->length > gap;
        in_front &= height >= level;
        behind &= -height > gap;
    }
    return before || after || in_front || behind;
}

/* The same for an arc: the shadow must be inside the arc's circle, or beyond a tangent to it. */
static bool passes_arc(const struct arc *arc, const struct shadow *shadow, double side,
                       double level, double gap)
{
    double square = HUGE_VAL;
    double ignored = 1;
    visit_arc(arc, shadow->r[0], shadow->z[0], &square, &ignored);
    if (square > (shadow->radius + gap) * (shadow->radius + gap))
        return true;
    const larmor_vec3 out = {shadow->r[0] - arc->r, 0, shadow->z[0] - arc->z};
    const double inverse = 1 / (larmor_norm(out) + DBL_MIN);
    const bool open_beyond = side * arc->turn > 0;
    bool within = true;
    bool beyond = true;
    for (int n = 0; n < shadow->count; n++) {
        const larmor_vec3 x = {shadow->r[n] - arc->r, 0, shadow->z[n] - arc->z};
        within &= arc->radius - larmor_norm(x) >= (open_beyond ? gap : level);
        beyond &= larmor_dot(x, out) * inverse - arc->radius >= (open_beyond ? level : gap);
    }
    return within || beyond;
}

/* A curve that starts on one side stays there if it passes by every edge. */
static bool stays_on(double side, const struct shape *shape, const struct curve *piece,
                     double level)
{
    const struct edges *edges = shape->data;
    const double gap = fmax(level, grain_at(piece->point[0]) / 8);
    struct shadow shadow;
    find_shadow(shape, piece, &shadow);
    for (size_t k = 0; k < edges->count; k++)
        if (!passes_by(&edges->edge[k], &shadow, side, level, gap))
            return false;
    for (size_t k = 0; k < edges->arcs; k++)
        if (!passes_arc(&edges->arc[k], &shadow, side, level, gap))
            return false;
    return side * edges_distance(shape, piece->point[0]) >= level;
}

bool edges_stay_outside(const struct shape *shape, const struct curve *piece, double level)
{
    return stays_on(1, shape, piece, level);
}

bool edges_stay_inside(const struct shape *shape, const struct curve *piece, double level)
{
    return stays_on(-1, shape, piece, level);
}
