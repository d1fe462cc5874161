/* Integrates the potential of panels. Gauss's rule serves a piece of a panel that is far from the
 * point. A nearer piece is halved until its halves are far. */
#include "panels.h"

#include <larmor/vectormath.h>

#define FAR 4             /* the distance from which a piece is far, in its half lengths */
#define FAR_GRADED 8      /* the same for a piece that begins at a singularity */
#define NARROWEST 0x1p-34 /* the narrowest piece, in t */
#define GRAIN 1e-14       /* the radius of a ball that is lost in round-off, and is not halved */
#define SOFTENING 1e-34   /* added to the square of a distance */

enum {
    STACK = 40
};

struct panel_ball {
    larmor_vec3 center;
    double square; /* of its radius */
};

const double gauss_node[NODES] = {0.019855071751231884, 0.10166676129318664, 0.23723379504183550,
                                  0.40828267875217510,  0.59171732124782490, 0.76276620495816450,
                                  0.89833323870681336,  0.98014492824876812};
static const double gauss_weight[NODES] = {
    0.050614268145188130, 0.11119051722668724, 0.15685332293894364, 0.18134189168918099,
    0.18134189168918099,  0.15685332293894364, 0.11119051722668724, 0.050614268145188130};

LARMOR_INLINE double share_at(double power, double t)
{
    return t * (power > 1 ? t : 1) * (power > 2 ? t : 1);
}

larmor_vec3 panel_at(const struct panel *panel, double t)
{
    return edge_at(&panel->edge, share_at(panel->power, t));
}

LARMOR_INLINE struct panel_ball ball_of(const struct panel *panel, double from, double to)
{
    const double middle = share_at(panel->power, (from + to) / 2);
    const double radius = (from == 0 && panel->power > 1 ? FAR_GRADED : FAR) * panel->edge.length *
                          (share_at(panel->power, to) - middle);
    return (struct panel_ball){edge_at(&panel->edge, middle), radius * radius};
}

LARMOR_INLINE bool holds(struct panel_ball ball, larmor_vec3 x)
{
    const larmor_vec3 off = larmor_subtract(x, ball.center);
    return off.x * off.x + off.y * off.y < ball.square;
}

/* A ring's potential is 1/AGM(a, b), where a and b are the greatest and the least distance to the
 * ring. After `means` steps of the AGM, a/b is below 3/2, and a series gives the rest. */
LARMOR_INLINE void of_rings(larmor_vec3 x, const double *r, const double *z, int means,
                            double *potential)
{
    static const double series[] = {1,
                                    0.25,
                                    0.140625,
                                    0.09765625,
                                    0.07476806640625,
                                    0.0605621337890625,
                                    0.050889015197753906,
                                    0.043878793716430664};
    LARMOR_FOR_EACH (j, NODES) {
        const double square = (x.y - z[j]) * (x.y - z[j]) + SOFTENING;
        double a = sqrt((x.x + r[j]) * (x.x + r[j]) + square);
        double b = sqrt((x.x - r[j]) * (x.x - r[j]) + square);
#pragma GCC unroll 8
        for (int n = 0; n < means; n++) {
            const double mean = (a + b) / 2;
            b = sqrt(a * b);
            a = mean;
        }
        const double inverse = 1 / (a + b);
        const double e = (a - b) * inverse;
        potential[j] = 2 * inverse * larmor_polynomial(series, 8, e * e);
    }
}

/* The potential at x of a unit charge at each node of a piece. For rings, a/b at the piece's centre
 * decides how many steps of the AGM are needed. */
LARMOR_INLINE void of_nodes(bool round, larmor_vec3 x, larmor_vec3 center, const double *u,
                            const double *v, double *potential)
{
    const double least = (x.x - center.x) * (x.x - center.x) + (x.y - center.y) * (x.y - center.y);
    const double most = least + 4 * x.x * center.x;
    if (!round) {
        LARMOR_FOR_EACH (j, NODES)
            potential[j] =
                -log((x.x - u[j]) * (x.x - u[j]) + (x.y - v[j]) * (x.y - v[j]) + SOFTENING) / 2;
    } else if (most < 12 * least) {
        of_rings(x, u, v, 1, potential);
    } else if (most < 4e3 * least) {
        of_rings(x, u, v, 2, potential);
    } else {
        of_rings(x, u, v, 5, potential);
    }
}

/* Adds the integrals over a piece of the potential times each of Legendre's polynomials. */
LARMOR_INLINE void add_moments(const struct panel *panel, bool round, larmor_vec3 x,
                               larmor_vec3 center, double from, double width,
                               double (*moment)[NODES])
{
    const struct edge edge = panel->edge;
    const double power = panel->power;
    double u[NODES];
    double v[NODES];
    double potential[NODES];
    LARMOR_FOR_EACH (j, NODES) {
        const double s = share_at(power, from + width * gauss_node[j]);
        u[j] = edge.from.x + s * (edge.to.x - edge.from.x);
        v[j] = edge.from.y + s * (edge.to.y - edge.from.y);
    }
    LARMOR_FOR_EACH (j, edge.angle != 0 ? NODES : 0) {
        const double angle =
            edge.start + edge.angle * share_at(power, from + width * gauss_node[j]);
        u[j] = edge.center.x + edge.radius * cos(angle);
        v[j] = edge.center.y + edge.radius * sin(angle);
    }
    of_nodes(round, x, center, u, v, potential);
    LARMOR_FOR_EACH (j, NODES) {
        const double y = 2 * (from + width * gauss_node[j]) - 1;
        double before = 0;
        double term = width * gauss_weight[j] * potential[j];
#pragma GCC unroll 8
        for (int n = 0; n < NODES; n++) {
            const double next = (2 * n + 1.0) / (n + 1) * y * term - n / (n + 1.0) * before;
            moment[n][j] += term;
            before = term;
            term = next;
        }
    }
}

/* Integrates a near panel piece by piece, and converts its Legendre moments to the weights of its
 * nodes. */
LARMOR_INLINE void of_near_panel(const struct panels *panels, const struct panel *panel,
                                 larmor_vec3 x, double *row)
{
    double moment[NODES][NODES] = {{0}};
    double end[STACK] = {1, 0.5};
    double from = 0;
    for (size_t depth = 2; depth;) {
        const double to = end[depth - 1];
        const struct panel_ball ball = ball_of(panel, from, to);
        if (to - from > NARROWEST && ball.square > GRAIN * GRAIN && holds(ball, x)) {
            end[depth++] = (from + to) / 2;
            continue;
        }
        add_moments(panel, panels->round, x, ball.center, from, to - from, moment);
        from = end[--depth];
    }
    memset(row, 0, NODES * sizeof *row);
    for (size_t n = 0; n < NODES; n++) {
        double sum = 0;
        for (size_t j = 0; j < NODES; j++)
            sum += moment[n][j];
        LARMOR_FOR_EACH (j, NODES)
            row[j] += panels->to_nodes[n][j] * sum;
    }
}

LARMOR_KERNEL(fill_row, (const struct panels *panels, larmor_vec3 x, double *row), (panels, x, row))
{
    for (size_t k = 0; k < panels->count; k++) {
        if (holds(panels->ball[k], x))
            of_near_panel(panels, &panels->panel[k], x, row + NODES * k);
        else
            of_nodes(panels->round, x, panels->ball[k].center, panels->u + NODES * k,
                     panels->v + NODES * k, row + NODES * k);
    }
}

void panels_row(const struct panels *panels, larmor_vec3 x, double *row)
{
    fill_row(panels->isa, panels, larmor_vec(panels->round ? fabs(x.x) : x.x, x.y, 0), row);
}

bool panels_create(const larmor_setup *setup, void *(*take)(const larmor_setup *, size_t),
                   const struct panel *list, size_t count, bool round, struct panels *panels)
{
    *panels = (struct panels){list,
                              count,
                              round,
                              setup->isa,
                              take(setup, NODES * count * sizeof(double)),
                              take(setup, NODES * count * sizeof(double)),
                              .ball = take(setup, count * sizeof *panels->ball)};
    if (!panels->u || !panels->v || !panels->ball)
        return false;
    for (size_t k = 0; k < count; k++)
        panels->ball[k] = ball_of(&list[k], 0, 1);
    for (size_t n = 0; n < NODES * count; n++) {
        const larmor_vec3 x = panel_at(&list[n / NODES], gauss_node[n % NODES]);
        panels->u[n] = x.x;
        panels->v[n] = x.y;
    }
    for (size_t j = 0; j < NODES; j++) {
        double before = 0;
        double legendre = 1;
        for (int n = 0; n < NODES; n++) {
            const double next =
                ((2 * n + 1) * (2 * gauss_node[j] - 1) * legendre - n * before) / (n + 1);
            panels->to_nodes[n][j] = (2 * n + 1) * legendre;
            before = legendre;
            legendre = next;
        }
    }
    return true;
}
