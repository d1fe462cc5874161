/* Estimates a spline's error from the differences of its values. With equal spacing, the rms
 * distance between a spline of degree d and one of degree d + 2 is about the difference of order d
 * + 1, divided by 580 for a cubic and by 23,000 for a quintic. */
#include "degree.h"

/* The cost of reading and fitting one value, in the units of <larmor/cost.h>. */
#define WORK_FOR_VALUE 100
#define STEEPEST 2.0 /* a larger ratio of neighbouring cells makes a higher degree ring */
#define EXACT 1e-3   /* a difference below this share of another is taken to vanish */

enum {
    SAMPLED = 4096, /* with this many nodes or more, only one line in SPARSE is examined */
    SPARSE = 17,
    TESTED_NODES = 5,
    MOST_HIDING = 7 /* nodes, of which a quintic has only one sixth difference */
};

/* Through five or six nodes the splines of degree 5 and 7 are the same polynomial, so comparing
 * them would show no error. A quintic is then compared with the cubic. */
size_t degree_chosen(const larmor_setup *setup, const struct axis *axes, size_t dimensions)
{
    const size_t degree = setup->value(setup, "degree")->integer == 5 ? 5 : 3;
    if (!larmor_is_altered(setup))
        return degree;
    for (size_t k = 0; degree == 5 && k < dimensions; k++)
        if (axes[k].count == 5 || axes[k].count == 6)
            return 3;
    return degree + 2;
}

/* The difference of this order of the values from node `first` on. For unequal spacing it is the
 * divided difference, scaled to the width of the middle cell. An evenly spaced periodic axis may be
 * followed past its last node. */
static double difference_at(const struct axis *axis, const struct spline_line *line, size_t first,
                            size_t order, size_t component)
{
    const size_t middle = first + order / 2;
    const double width = axis_width(axis, middle);
    double values[SPLINE_HIGHEST + 2] = {0};
    for (size_t i = 0, n = first; i <= order; i++) {
        values[i] = *spline_line_value(line, n, component);
        n = n + 1 < axis->count ? n + 1 : 1; /* a period's last node is its node 0 */
    }
    for (size_t n = 1; n <= order; n++)
        for (size_t i = 0; i + n <= order; i++)
            values[i] = (values[i + 1] - values[i]) * (double)n * width /
                        (axis_node(axis, first + i + n) - axis_node(axis, first + i));
    return values[0];
}

/* Data that are odd about the middle of an odd number n of nodes have no difference of order n - 1,
 * and nor have even data on an even number. The difference of order n is then guessed from those of
 * orders n - 2 and n - 4, by the ratio that a sine keeps, which is at most 4. The polynomial
 * through the nodes is off by that times the largest of |x (x - 1) ... (x - n + 1)|/n!. */
double degree_hidden_error(const double *nodes, const double *values, size_t count)
{
    static const double factors[MOST_HIDING + 1] = {[4] = 1.0 / 24, 0.0303, 0.0235, 0.019};
    const double width = (nodes[count / 2 + 1] - nodes[(count - 3) / 2]) / (count % 2 ? 2 : 3);
    double row[MOST_HIDING] = {0};
    double central[MOST_HIDING] = {0}; /* the differences of each order, at the middle */
    memcpy(row, values, count * sizeof *row);
    for (size_t order = 0; order < count; order++) {
        const size_t left = count - order;
        central[order] = (row[(left - 1) / 2] + row[left / 2]) / 2;
        for (size_t i = 0; i + 1 < left; i++)
            row[i] = (row[i + 1] - row[i]) * (double)(order + 1) * width /
                     (nodes[i + order + 1] - nodes[i]);
    }
    const double high = fabs(central[count - 2]);
    const double guess = high * fmin(4, high / fabs(central[count - 4]));
    /* The data show a polynomial if their other half, the even one beside the odd, is one too, or
     * if they are a pure power about the middle. */
    const double other = fabs(central[count - 3]);
    const bool is_polynomial =
        (other > EXACT * high && fabs(central[count - 1]) < EXACT * other) ||
        fabs(central[count - 4] - central[count - 2] * (double)(count - 1) / 24) < EXACT * high;
    return !is_polynomial && guess > fabs(central[count - 1]) ? factors[count] * guess : 0;
}

size_t degree_sampling(const struct spline *spline)
{
    return spline->nodes < SAMPLED ? 1 : SPARSE;
}

/* A cubic spline is off by at most about 5/384 of the fourth difference of its values. */
double degree_cubic_error(const struct spline *spline, size_t node)
{
    double square = 0;
    for (size_t k = 0; k < spline->dimensions; k++) {
        const struct axis *axis = &spline->axis[k];
        const size_t cells = axis->count - 1;
        const size_t i = node / spline->stride[k] % axis->count;
        const bool wraps = spline->periodic[k] && !axis->node;
        if (!wraps && (i < 2 || i + 2 > cells))
            continue;
        const struct spline_line line = spline_line_through(spline, k, node);
        for (size_t c = 0; c < spline->components; c++)
            square += pow(difference_at(axis, &line, (i + 2 * cells - 2) % cells, 4, c), 2);
    }
    return sqrt(square) * 5 / 384;
}

/* Whether the altered spline differs from this one only by the axis's one highest difference. */
static bool may_hide_error(const struct spline *spline, size_t k)
{
    const size_t count = spline->axis[k].count;
    return !spline->periodic[k] &&
           (count == TESTED_NODES || (count == MOST_HIDING && spline->degree == 5));
}

static double hidden_in_line(const struct axis *axis, const struct spline_line *line,
                             size_t component)
{
    double nodes[MOST_HIDING] = {0};
    double values[MOST_HIDING] = {0};
    for (size_t i = 0; i < axis->count; i++) {
        nodes[i] = axis_node(axis, i);
        values[i] = *spline_line_value(line, i, component);
    }
    return degree_hidden_error(nodes, values, axis->count);
}

static void add_line(struct roughness *roughness, const struct spline *spline,
                     const struct spline_line *line)
{
    const struct axis *axis = &spline->axis[line->axis];
    const size_t order = spline->degree + 1;
    const double scale = spline->degree == 3 ? 580 : 23000;
    for (size_t i = 0; axis->node && i + 2 < axis->count; i++)
        roughness->graded |= fabs(log((axis->node[i + 2] - axis->node[i + 1]) /
                                      (axis->node[i + 1] - axis->node[i]))) > 1.01 * log(STEEPEST);
    for (size_t low = 2; axis->count < TESTED_NODES && low < axis->count; low++) {
        double *bend = &roughness->bends[line->axis][low - 2];
        for (size_t i = 0; i + low < axis->count; i++)
            for (size_t c = 0; c < spline->components; c++)
                *bend = fmax(*bend, fabs(difference_at(axis, line, i, low, c)));
    }
    double *hidden = &roughness->hidden[line->axis];
    for (size_t c = 0; may_hide_error(spline, line->axis) && c < spline->components; c++)
        *hidden = fmax(*hidden, hidden_in_line(axis, line, c));
    for (size_t i = 0; i + order < axis->count; i++) {
        double square = 0;
        for (size_t c = 0; c < spline->components; c++)
            square += pow(difference_at(axis, line, i, order, c) / scale, 2);
        roughness->errors += isfinite(square) ? square : 0;
        roughness->worst = fmax(roughness->worst, isfinite(square) ? square : 0);
        roughness->count += isfinite(square) ? 1 / (double)spline->dimensions : 0;
    }
}

struct roughness roughness_of(const struct spline *spline)
{
    struct roughness roughness = {0};
    for (size_t k = 0; k < spline->dimensions; k++) {
        for (size_t n = 0; n * spline->axis[k].count < spline->nodes; n++) {
            const struct spline_line line =
                spline_line_through(spline, k, spline_line_start(spline, k, n));
            const size_t *index = line.index;
            if ((index[0] + 3 * index[1] + 7 * index[2]) % degree_sampling(spline) == 0)
                add_line(&roughness, spline, &line);
        }
    }
    return roughness;
}

/* The differences are taken to fall by one ratio from each order to the next, as a sine's do. The
 * polynomial through n nodes is then off by the n-th difference times the largest of |x (x - 1) ...
 * (x - n + 1)|/n!, which is 0.064 for three nodes and 1/24 for four. */
double degree_untested_error(const struct spline *spline, const struct roughness *roughness,
                             size_t k, double size)
{
    const size_t count = spline->axis[k].count;
    if (roughness->hidden[k] > 0)
        return roughness->hidden[k] / size;
    const double ratio =
        fmax(sqrt(roughness->bends[k][0] / size), cbrt(roughness->bends[k][1] / size));
    return ratio > 0 ? (count == 3 ? 0.064 : 1.0 / 24) * pow(ratio, (double)count) : 0;
}

/* Beside holes, or with graded spacing, a higher degree is no more accurate. The work is then
 * infinite, which tells the core to trace no particles in the altered field. */
void degree_add_uncertainty(const struct spline *spline, const struct roughness *roughness,
                            double size, larmor_uncertainty *uncertainty)
{
    uncertainty->interpolates = true;
    uncertainty->share =
        larmor_max(uncertainty->share, sqrt(roughness->errors / roughness->count) / size);
    uncertainty->worst = larmor_max(uncertainty->worst, sqrt(roughness->worst) / size);
    uncertainty->work += spline->usable || roughness->graded
                             ? HUGE_VAL
                             : WORK_FOR_VALUE * (double)(spline->nodes * spline->components);
    uncertainty->remedy = spline->degree == 3
                              ? "give it \"degree: 5\" if its data are smooth, or else a finer grid"
                              : "give it a finer grid";
}

bool degree_fit(const larmor_setup *setup, struct spline *spline, larmor_uncertainty *uncertainty)
{
    const struct roughness roughness = roughness_of(spline);
    size_t cells = 0;
    if (!spline_fit(setup, spline, &cells))
        return false;
    degree_add_uncertainty(spline, &roughness, spline->range, uncertainty);
    return true;
}
