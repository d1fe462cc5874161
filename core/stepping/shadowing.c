/* Finds the points that lie behind a part, and extrapolates to them by a parabola. */
#include "stepping/shadowing.h"

#include "surface/barrier.h"

/* The first node's distance before the surface, in spacings of the nodes. */
#define FIRST_NODE 0.125
#define LEAST_SPACING 1e-3 /* as a share of the line, so that no node lies on a thin sheet */

enum {
    NODES = 3,
    MOST_HIDDEN = LARMOR_BATCH / NODES
};

double shadowing_first_hit(const struct stops *stops, larmor_vec3 from, larmor_vec3 to)
{
    struct curve way;
    way.degree = 1;
    way.point[0] = from;
    way.point[1] = to;
    double first = NEVER;
    for (size_t k = stops->own; k < stops->count; k++)
        if (stops->stop[k].part)
            first = fmin(first, barrier_rough_hit(&stops->stop[k].barrier, &way));
    return first;
}

/* Makes `room` negative in each lane whose line from the anchor is not wholly within its ball. */
LARMOR_KERNEL(screen,
              (const struct shadowing *shadowing, const struct field_query *at,
               const larmor_vectors *anchor, double *room, bool *any),
              (shadowing, at, anchor, room, any))
{
    double worst[LARMOR_LANES] = {0};
    LARMOR_FOR_EACH (i, at->count) {
        const larmor_vec3 center = larmor_get(&shadowing->center, i);
        const larmor_vec3 from = larmor_subtract(larmor_get(anchor, i), center);
        const larmor_vec3 to = larmor_subtract(larmor_get(at->x, i), center);
        room[i] = shadowing->square[i] - larmor_max(larmor_dot(from, from), larmor_dot(to, to));
        worst[i_lane] = larmor_max(worst[i_lane], -room[i]);
    }
    *any = larmor_largest(worst) > 0;
}

/* Centres those lanes' balls on their anchors, and makes them as large as the parts allow. */
static void move_balls(struct shadowing *shadowing, larmor_isa isa, size_t count,
                       const larmor_vectors *anchor, const double *room)
{
    const struct stops *stops = shadowing->stops;
    size_t lane[LARMOR_BATCH] = {0};
    size_t moved = 0;
    larmor_vectors x;
    larmor_scalars gap;
    for (size_t i = 0; i < count; i++) {
        lane[moved] = i;
        moved += room[i] < 0;
    }
    for (size_t n = 0; n < padded_count(moved); n++) {
        larmor_set(&x, n, larmor_get(anchor, lane[n < moved ? n : 0]));
        gap[n] = HUGE_VAL;
    }
    for (size_t k = stops->own; k < stops->count; k++) {
        const struct barrier *barrier = &stops->stop[k].barrier;
        if (stops->stop[k].part)
            barrier->shape.kind->narrow_gaps(isa, &barrier->shape, barrier->inside ? 1 : -1,
                                             padded_count(moved), &x, gap);
    }
    for (size_t n = 0; n < moved; n++) {
        larmor_set(&shadowing->center, lane[n], larmor_get(&x, n));
        shadowing->square[lane[n]] = gap[n] > 0 ? 0.99 * gap[n] * gap[n] : 0;
    }
}

/* Hidden points whose nodes are evaluated in one call. */
struct hidden {
    larmor_vectors nodes;
    larmor_scalars times;
    double beyond[MOST_HIDDEN]; /* the point's distance beyond the first node, in spacings */
    size_t lane[MOST_HIDDEN];
    size_t count;
};

/* Places the parabola's nodes on the line before the hit, behind the anchor if necessary. Where
 * another part leaves too little room, the point gets the first node's value instead. */
static void place_nodes(const struct stops *stops, larmor_vec3 from, larmor_vec3 to, double hit,
                        double t, struct hidden *hidden)
{
    const larmor_vec3 way = larmor_subtract(to, from);
    const double span = FIRST_NODE + (double)NODES;
    double spacing = fmax(1 - hit, LEAST_SPACING);
    double room = hit;
    if (span * spacing > hit) {
        const double back = span * spacing - hit;
        room +=
            back * fmin(1, shadowing_first_hit(stops, from, larmor_add_scaled(from, -back, way)));
    }
    const bool cramped = room / span < spacing / 4;
    spacing = fmin(spacing, room / span);
    hidden->beyond[hidden->count] = cramped ? 0 : (1 - hit) / spacing + FIRST_NODE;
    for (size_t k = 0; k < NODES; k++) {
        larmor_set(&hidden->nodes, NODES * hidden->count + k,
                   larmor_add_scaled(from, hit - (FIRST_NODE + (double)k) * spacing, way));
        hidden->times[NODES * hidden->count + k] = t;
    }
}

static void extrapolate(struct field_sum *sum, const struct field_query *at, struct hidden *hidden,
                        double *U, larmor_vectors *E)
{
    larmor_scalars nodes_U;
    larmor_vectors nodes_E;
    _Alignas(larmor_scalars) larmor_marks outside[LARMOR_BATCH] = {0};
    const size_t count = padded_count(NODES * hidden->count);
    for (size_t n = NODES * hidden->count; n < count; n++) {
        larmor_set(&hidden->nodes, n, larmor_get(&hidden->nodes, 0));
        hidden->times[n] = hidden->times[0];
    }
    field_sum_evaluate(sum, PART_ELECTRIC,
                       &(struct field_query){count, at->t, &hidden->nodes, outside,
                                             at->times ? hidden->times : NULL},
                       nodes_U, &nodes_E);
    for (size_t n = 0; n < hidden->count; n++) {
        const double s = hidden->beyond[n];
        const double weights[NODES] = {(s + 1) * (s + 2) / 2, -s * (s + 2), s * (s + 1) / 2};
        double scalar = 0;
        larmor_vec3 vector = {0, 0, 0};
        if (outside[NODES * n] | outside[NODES * n + 1] | outside[NODES * n + 2])
            continue;
        for (size_t k = 0; k < NODES; k++) {
            scalar += weights[k] * nodes_U[NODES * n + k];
            vector = larmor_add_scaled(vector, weights[k], larmor_get(&nodes_E, NODES * n + k));
        }
        if (U)
            U[hidden->lane[n]] = scalar;
        if (E)
            larmor_set(E, hidden->lane[n], vector);
    }
    hidden->count = 0;
}

void shadowing_fill(struct shadowing *shadowing, struct field_sum *sum,
                    const struct field_query *at, const larmor_vectors *anchor, double *U,
                    larmor_vectors *E)
{
    larmor_scalars room;
    struct hidden hidden;
    bool any = false;
    screen(sum->isa, shadowing, at, anchor, room, &any);
    if (!any)
        return;
    move_balls(shadowing, sum->isa, at->count, anchor, room);
    screen(sum->isa, shadowing, at, anchor, room, &any);
    hidden.count = 0;
    for (size_t i = 0; any && i < at->count; i++) {
        const larmor_vec3 from = larmor_get(anchor, i);
        const larmor_vec3 to = larmor_get(at->x, i);
        const double hit = room[i] < 0 && isfinite(room[i])
                               ? shadowing_first_hit(shadowing->stops, from, to)
                               : NEVER;
        if (hit > 1)
            continue;
        place_nodes(shadowing->stops, from, to, hit, at->times ? at->times[i] : at->t, &hidden);
        hidden.lane[hidden.count++] = i;
        if (hidden.count == MOST_HIDDEN)
            extrapolate(sum, at, &hidden, U, E);
    }
    if (hidden.count)
        extrapolate(sum, at, &hidden, U, E);
}
