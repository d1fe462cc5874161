/* Multiplies out the B-splines of each cell. */
#include "patches.h"

#include "../shared/bspline.h"

/* Converts a cell's B-spline coefficients along one axis to those of powers, in place. The first
 * coefficient is subtracted from the rest, so that a large constant costs the higher powers no
 * digits. */
static void multiply_out(double (*power)[MOST_TAPS], size_t taps, size_t step, double *values)
{
    double sum[MOST_TAPS] = {values[0]};
    for (size_t j = 1; j < taps; j++)
        for (size_t p = 0; p < MOST_TAPS; p++)
            sum[p] += (values[j * step] - values[0]) * power[j][p];
    for (size_t p = 0; p < taps; p++)
        values[p * step] = sum[p];
}

bool patches_create(const larmor_setup *setup, const struct spline *spline, struct patches *patches)
{
    const size_t taps = spline->degree + 1;
    const size_t columns = spline->axis[0].count - 1;
    const size_t rows = spline->dimensions > 1 ? spline->axis[1].count - 1 : 1;
    const size_t lines = spline->dimensions > 1 ? taps : 1;
    double power[MOST_TAPS][MOST_TAPS];
    bspline_powers(&(struct knots){spline->axis[0], spline->degree, false}, 0, power);
    for (size_t k = 0; k < spline->dimensions; k++) {
        patches->low[k] = spline->axis[k].low;
        patches->cells[k] = (double)(spline->axis[k].count - 1);
        patches->per_cell[k] = patches->cells[k] / (spline->axis[k].high - spline->axis[k].low);
    }
    patches->terms = (lines * taps + 3) / 4 * 4;
    patches->factor = setup->allocate(setup, rows * columns * patches->terms * sizeof(double));
    for (size_t cell = 0; patches->factor && cell < rows * columns; cell++) {
        double *factor = patches->factor + cell * patches->terms;
        for (size_t j = 0; j < lines; j++) {
            memcpy(factor + j * taps,
                   spline->data + (cell / columns + j) * spline->step[1] + cell % columns,
                   taps * sizeof *factor);
            multiply_out(power, taps, 1, factor + j * taps);
        }
        for (size_t i = 0; lines > 1 && i < taps; i++)
            multiply_out(power, taps, taps, factor + i);
    }
    return patches->factor;
}
