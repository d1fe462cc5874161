/* Fits U on the squares of the tree. U has a kink at the metal, but is smooth up to it. So a square
 * that one piece crosses has a polynomial for each side, in the coordinates along that piece and
 * across it. Only at corners do the squares become very small. */
#include "patches.h"

#include <stdlib.h>

/* These three are distances from a square's centre to a piece of the section, in half sides. */
#define CROSSED 1.5 /* a nearer piece may cross the square */
#define CLEAR 2.3   /* a further piece is beyond all the square's Chebyshev nodes */
#define NEAR 4      /* nearer than this, the joints between panels show in U */

/* Limits on a polynomial's tail, as fractions of the accuracy: far from the metal, and NEAR it. */
#define TAIL 0.01
#define NEAR_TAIL 0.25

#define SMALLEST 1e-7 /* the least half side of a square, over the length of the shortest piece */
#define SKIN 1e-9     /* the depth in a solid to which a point still counts as on its surface */

/* The coordinates s along a piece and n to its left. In a square that no piece crosses, they are r
 * and z, or x and y. If `squared`, the polynomial is in s^2, so that U is even about the axis. */
struct frame {
    larmor_vec3 origin, along; /* for an arc: its centre, and the direction in which s is 0 */
    double radius, turn; /* an arc's radius; and 1 if it turns left, -1 if right, or 0 for a line */
    bool squared;
};

struct side {
    /* For each variable: the middle of its range, and 1 over half its width. */
    double middle[2], inverse[2];
};

struct patch {
    struct cell cell;
    struct frame frame;
    double parting; /* the n below which side[1] applies */
    struct side side[2];
    _Alignas(64) double term[]; /* by side, and then by drive */
};

/* Returns s and n as x and y, and gives their gradients in `slope`. */
LARMOR_INLINE larmor_vec3 enter(const struct frame *frame, larmor_vec3 x, larmor_vec3 *slope)
{
    const larmor_vec3 off = {x.x - frame->origin.x, x.y - frame->origin.y, 0};
    const double a = off.x * frame->along.x + off.y * frame->along.y;
    const double b = off.y * frame->along.x - off.x * frame->along.y;
    slope[0] = frame->along;
    slope[1] = left_of(frame->along);
    if (frame->turn == 0)
        return larmor_vec(a, b, 0);
    const double radius = larmor_norm(off);
    slope[0] = larmor_scale(frame->radius / (radius * radius), left_of(off));
    slope[1] = larmor_scale(-frame->turn / radius, off);
    return larmor_vec(frame->radius * atan2(b, a), frame->turn * (frame->radius - radius), 0);
}

/* The point at s and n. */
static larmor_vec3 leave(const struct frame *frame, double s, double n)
{
    const double radius = frame->radius - frame->turn * n;
    const double a = frame->turn == 0 ? s : radius * cos(s / frame->radius);
    const double b = frame->turn == 0 ? n : radius * sin(s / frame->radius);
    return larmor_add_scaled(larmor_add_scaled(frame->origin, a, frame->along), b,
                             left_of(frame->along));
}

/* The pieces near a square. */
struct survey {
    const struct piece *nearest;
    double distance;
    /* The least distance to another piece, to an end of the nearest, or to the axis. */
    double other;
    int pole; /* which end of the nearest piece is a pole close to the square, or -1 */
};

static struct survey survey_of(const struct section *section, const struct cell_box *box)
{
    struct survey survey = {section->piece, HUGE_VAL, HUGE_VAL, -1};
    for (const struct piece *piece = section->piece; piece < section->piece + section->count;
         piece++) {
        const double distance = edge_distance(&piece->edge, box->center);
        survey.other = fmin(survey.other, fmax(distance, survey.distance));
        survey.nearest = distance < survey.distance ? piece : survey.nearest;
        survey.distance = fmin(distance, survey.distance);
    }
    const struct edge *edge = &survey.nearest->edge;
    for (int end = 0; end < 2 && fabs(edge->angle) < 2 * LARMOR_PI; end++) {
        const double distance = distance_between(edge_at(edge, end), box->center);
        if (survey.nearest->ending[end] != ENDING_POLE)
            survey.other = fmin(survey.other, distance);
        else if (distance < 2 * CLEAR * box->half)
            survey.pole = end;
    }
    if (section->round && survey.pole < 0)
        survey.other = fmin(survey.other, box->center.x);
    if (edge->angle != 0)
        survey.other = fmin(survey.other, edge->radius / 2);
    return survey;
}

static struct frame frame_along(const struct survey *survey, larmor_vec3 center)
{
    const struct edge *edge = &survey->nearest->edge;
    const bool polar = survey->pole >= 0;
    larmor_vec3 foot = edge_at(edge, polar ? survey->pole : edge_nearest(edge, center));
    larmor_vec3 origin = edge->angle == 0 ? foot : edge->center;
    larmor_vec3 along = edge->angle == 0 ? edge_tangent(edge, 0) : larmor_subtract(foot, origin);
    if (polar) { /* align the frame exactly with the axis, for paraxial rays */
        origin.x = 0;
        along = edge->angle == 0 ? larmor_vec(along.x, 0, 0) : larmor_vec(0, along.y, 0);
    }
    return (struct frame){origin, larmor_scale(1 / larmor_norm(along), along), edge->radius,
                          (edge->angle > 0) - (edge->angle < 0), polar};
}

/* The ranges of the variables over a square: on the left of the frame for a `sign` of 1, on its
 * right for -1, or on both sides for 0. */
static struct side side_of(const struct frame *frame, const struct cell_box *box, double sign)
{
    larmor_vec3 slope[2];
    const larmor_vec3 at = enter(frame, box->center, slope);
    const double across =
        box->half * (frame->turn == 0 ? fabs(frame->along.x) + fabs(frame->along.y) : sqrt(2));
    const double along =
        frame->turn == 0
            ? across
            : frame->radius * asin(fmin(1, across / (frame->radius - frame->turn * at.y)));
    double low[] = {at.x - along, at.y - across};
    double high[] = {at.x + along, at.y + across};
    if (frame->squared) {
        low[0] = pow(fmax(0, fabs(at.x) - along), 2);
        high[0] = pow(fabs(at.x) + along, 2);
    }
    if (sign != 0) {
        const double depth = sign * fmax(sign * at.y + across, across);
        low[1] = fmin(0, depth);
        high[1] = fmax(0, depth);
    }
    return (struct side){{(low[0] + high[0]) / 2, (low[1] + high[1]) / 2},
                         {2 / (high[0] - low[0]), 2 / (high[1] - low[1])}};
}

/* Fits one side's polynomial for each drive. Returns the largest of their tails, each over the
 * range of its drive's voltages. */
static double fit(const struct flat_patches *patches, const struct frame *frame,
                  const struct side *side, double *row, double *term)
{
    const struct sources *sources = patches->sources;
    const double *node = sources->chebyshev.node;
    double worst = 0;
    for (size_t n = 0; n < SQUARE_TERMS; n++) {
        const double s = side->middle[0] + node[n / TERMS] / side->inverse[0];
        panels_row(&patches->panels,
                   leave(frame, frame->squared ? sqrt(s) : s,
                         side->middle[1] + node[n % TERMS] / side->inverse[1]),
                   row);
        for (size_t d = 0; d < sources->drives; d++)
            term[d * SQUARE_TERMS + n] = solution_sum(
                sources->isa, row, sources->charge + d * (sources->charges + 1), sources->charges);
    }
    for (size_t d = 0; d < sources->drives; d++)
        worst = larmor_max(
            worst, chebyshev_fit(&sources->chebyshev, SQUARE_TERMS, term + d * SQUARE_TERMS) /
                       sources->range[d]);
    return worst;
}

/* Fills in a patch. Within a solid, U is the part's voltage. Returns the tail, or NaN if memory has
 * run out. */
static double fill(const struct flat_patches *patches, const struct survey *survey,
                   const struct cell_box *box, bool crossed, struct patch *patch)
{
    const struct sources *sources = patches->sources;
    double *second = patch->term + sources->drives * SQUARE_TERMS;
    double *row = malloc(sources->charges * sizeof *row);
    if (!row)
        return (double)NAN;
    patch->frame = crossed ? frame_along(survey, box->center)
                           : (struct frame){.along = {1, 0, 0}, .squared = patches->section.round};
    patch->parting = !crossed ? -HUGE_VAL : survey->nearest->sheet ? 0 : -SKIN;
    patch->side[0] = side_of(&patch->frame, box, crossed);
    double tail = fit(patches, &patch->frame, &patch->side[0], row, patch->term);
    if (crossed && survey->nearest->sheet) {
        patch->side[1] = side_of(&patch->frame, box, -1);
        tail = fmax(tail, fit(patches, &patch->frame, &patch->side[1], row, second));
    }
    for (size_t d = 0; crossed && !survey->nearest->sheet && d < sources->drives; d++)
        second[d * SQUARE_TERMS] = sources->voltage[d * sources->parts + survey->nearest->part];
    free(row);
    return tail;
}

/* Makes a leaf if a polynomial fits the square, and else a cell to be divided. Far away U falls
 * with the distance, so the allowed error halves with each larger root. */
static struct cell *make_cell(const void *data, LARMOR_UNUSED const struct cell *parent,
                              const struct cell_box *box)
{
    const struct flat_patches *patches = data;
    const struct survey survey = survey_of(&patches->section, box);
    const bool last = box->last || box->half < patches->least_half;
    const bool crossed = survey.distance < CROSSED * box->half;
    if (crossed && !last && survey.other < CLEAR * box->half)
        return tree_allocate(sizeof(struct cell), false);
    const size_t terms = (crossed ? 2 : 1) * patches->sources->drives * SQUARE_TERMS;
    struct patch *patch = tree_allocate(sizeof *patch + terms * sizeof(double), true);
    const double tail = patch ? fill(patches, &survey, box, crossed, patch) : (double)NAN;
    const double allowed =
        patches->sources->accuracy * (survey.distance < NEAR * box->half ? NEAR_TAIL : TAIL);
    if (tail <= fmax(ldexp(allowed, -box->root), 1e-13) || (last && tail >= 0))
        return &patch->cell;
    free(patch);
    return isnan(tail) ? NULL : tree_allocate(sizeof(struct cell), false);
}

bool flat_patches_create(const larmor_setup *setup, const struct sources *sources,
                         const struct section *section, const struct solution *solution,
                         struct tree *tree, struct flat_patches *patches)
{
    struct panel *list = setup->allocate(setup, solution->elements * sizeof *list);
    *patches = (struct flat_patches){sources, *section, .least_half = HUGE_VAL, .tree = tree};
    for (size_t k = 0; k < section->count; k++)
        patches->least_half = fmin(patches->least_half, SMALLEST * section->piece[k].edge.length);
    tree_prepare(tree, false, section->round, make_cell, patches);
    return list && panels_create(setup, setup->allocate,
                                 memcpy(list, solution->element, solution->elements * sizeof *list),
                                 solution->elements, section->round, &patches->panels);
}

/* Returns the derivatives of U along the two scaled coordinates as x and y, and U as z. */
LARMOR_INLINE larmor_vec3 evaluate_patch(const struct patch *patch, size_t drives, larmor_vec3 x,
                                         const larmor_scalars *drive, size_t i)
{
    larmor_vec3 slope[2];
    const larmor_vec3 at = enter(&patch->frame, x, slope);
    const size_t which = at.y < patch->parting;
    const struct side *side = &patch->side[which];
    const double stretch = patch->frame.squared ? at.x : 1;
    const double a = (stretch * at.x - side->middle[0]) * side->inverse[0];
    const double b = (at.y - side->middle[1]) * side->inverse[1];
    larmor_vec3 sum = {0, 0, 0};
    for (size_t d = 0; d < drives; d++)
        sum = larmor_add_scaled(
            sum, drive[d][i],
            chebyshev_square(patch->term + (which * drives + d) * SQUARE_TERMS, a, b));
    const larmor_vec3 gradient = larmor_add_scaled(
        larmor_scale(sum.y * side->inverse[0] * (patch->frame.squared ? 2 * at.x : 1), slope[0]),
        sum.z * side->inverse[1], slope[1]);
    return larmor_vec(gradient.x, gradient.y, sum.x);
}

LARMOR_INLINE const struct cell *find_cell(struct tree *tree, larmor_vec3 x)
{
    return tree_in_root(x, TREE_SIDE) ? tree_find_square(tree, tree_address(tree, x, TREE_SIDE))
                                      : tree_find(tree, x);
}

LARMOR_KERNEL(evaluate,
              (const struct flat_patches *patches, const larmor_points *points,
               const larmor_scalars *drive, double *U, larmor_vectors *E),
              (patches, points, drive, U, E))
{
    const bool round = patches->section.round;
    const larmor_vec3 center = patches->sources->center;
    const double inverse = 1 / patches->sources->size;
    const struct cell *cell[LARMOR_BATCH];
    larmor_scalars u;
    larmor_scalars v;
    LARMOR_FOR_EACH (i, points->count) {
        const larmor_vec3 x =
            larmor_scale(inverse, larmor_subtract(larmor_get(points->x, i), center));
        u[i] = round ? sqrt(x.x * x.x + x.y * x.y) : x.x;
        v[i] = round ? x.z : x.y;
    }
    for (size_t i = 0; i < points->count; i++)
        cell[i] = find_cell(patches->tree, larmor_vec(u[i], v[i], 0));
    for (size_t i = 0; i < points->count; i++)
        larmor_set(E, i,
                   cell[i] ? evaluate_patch((const struct patch *)cell[i], patches->sources->drives,
                                            larmor_vec(u[i], v[i], 0), drive, i)
                           : larmor_vec((double)NAN, (double)NAN, (double)NAN));
    LARMOR_FOR_EACH (i, points->count) {
        const larmor_vec3 x = larmor_get(points->x, i);
        const larmor_vec3 flat = {-inverse * E->x[i], -inverse * E->y[i], 0};
        const double outward = flat.x * inverse / larmor_max(u[i], 1e-150);
        U[i] = E->z[i];
        larmor_set(E, i,
                   larmor_pick(round, larmor_vec(outward * x.x, outward * x.y, flat.y), flat));
    }
}

void flat_patches_evaluate(const struct flat_patches *patches, const larmor_points *points,
                           const larmor_scalars *drive, double *U, larmor_vectors *E)
{
    evaluate(points->isa, patches, points, drive, U, E);
}
