/* The B-splines of one cell, by the recurrence of Cox and de Boor. With knots t and i the cell,
 *
 *     B(j, p) = (s - t[j - p]) / (t[j] - t[j - p]) B(j - 1, p - 1)
 *             + (t[j + 1] - s) / (t[j + 1] - t[j + 1 - p]) B(j, p - 1)
 *
 * where t[0] = 0 and t[1] = 1 are the ends of the cell. */
#include "bspline.h"

#include <string.h>

static double width_of(const struct knots *knots, ptrdiff_t cell)
{
    const ptrdiff_t cells = (ptrdiff_t)knots->axis.count - 1;
    const ptrdiff_t within = knots->periodic ? (cell % cells + cells) % cells
                             : cell < 0      ? 0
                             : cell < cells  ? cell
                                             : cells - 1;
    return knots->axis.node ? knots->axis.node[within + 1] - knots->axis.node[within] : 1;
}

/* Sets the knots t[-degree] to t[degree + 1], in units of the cell's width and from its start. */
static void find_knots(const struct knots *knots, size_t cell, double *t)
{
    const double inverse = 1 / width_of(knots, (ptrdiff_t)cell);
    t[0] = 0;
    t[1] = 1;
    for (ptrdiff_t n = 1; n <= (ptrdiff_t)knots->degree; n++) {
        t[n + 1] = t[n] + inverse * width_of(knots, (ptrdiff_t)cell + n);
        t[-n] = t[1 - n] - inverse * width_of(knots, (ptrdiff_t)cell - n);
    }
}

void bspline_powers(const struct knots *knots, size_t cell, double (*power)[MOST_TAPS])
{
    double room[2 * MOST_TAPS];
    double *t = room + SPLINE_HIGHEST;
    find_knots(knots, cell, t);
    memset(power, 0, MOST_TAPS * sizeof *power);
    power[0][0] = 1;
    for (ptrdiff_t p = 1; p <= (ptrdiff_t)knots->degree; p++) {
        for (ptrdiff_t j = p; j-- > 0;) {
            const double inverse = 1 / (t[j + 1] - t[j + 1 - p]);
            for (ptrdiff_t n = p; n >= 0; n--) {
                const double lower = n ? power[j][n - 1] : 0;
                power[j + 1][n] += inverse * (lower - t[j + 1 - p] * power[j][n]);
                power[j][n] = inverse * (t[j + 1] * power[j][n] - lower);
            }
        }
    }
}

void bspline_weights(const struct knots *knots, size_t cell, double s, double *value, double *slope)
{
    double room[2 * MOST_TAPS];
    double *t = room + SPLINE_HIGHEST;
    find_knots(knots, cell, t);
    value[0] = 1;
    for (ptrdiff_t p = 1; p <= (ptrdiff_t)knots->degree; p++) {
        double before = 0;
        for (ptrdiff_t j = 0; j <= p; j++) {
            const double share = j < p ? value[j] / (t[j + 1] - t[j + 1 - p]) : 0;
            value[j] = (s - t[j - p]) * before + (t[j + 1] - s) * share;
            slope[j] = (double)p * (before - share);
            before = share;
        }
    }
}
