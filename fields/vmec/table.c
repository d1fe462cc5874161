/* Tabulates the Fourier series. Each mode is a cubic spline in s, times rho if m is odd. The
 * B-splines pass through the sum of the modes at every node. */
#include "table.h"

#include "../shared/constants.h"

#include <larmor/files.h>

#define MOST_NODES 2e7

enum {
    CELLS_FOR_WAVE = 6,
    LEAST_CELLS = 48, /* in rho and in theta */
    MOST_RADIAL_CELLS = 128,
    BELOW = 2, /* nodes before the one at 0 */
    /* Nodes from an end of a line, beyond which that end affects the filter by under 1e-17. */
    MARGIN = 48
};

/* The factor by which a quintic B-spline damps a wave whose phase advances by this much from node
 * to node. */
static double damping(double phase)
{
    return (66 + 52 * cos(phase) + 2 * cos(2 * phase)) / 120;
}

/* From values to coefficients, by the recursive filter of M. Unser, "Splines: a perfect fit", 1999.
 * Those within MARGIN of an end are wrong. */
static void undo_damping(double *line, size_t count)
{
    static const double poles[] = {-0.43057534709997379, -0.043096288203264654};
    for (size_t k = 0; k < 2; k++) {
        for (size_t i = 1; i < count; i++)
            line[i] += poles[k] * line[i - 1];
        for (size_t i = count - 1; i-- > 0;)
            line[i] += poles[k] * line[i + 1];
        for (size_t i = 0; i < count; i++)
            line[i] *= (1 - poles[k]) * (1 - poles[k]);
    }
}

/* The radial profile of one mode, or of iota. */
struct column {
    const struct wout *wout;
    const double *amplitude; /* on each surface, a stride apart */
    size_t stride;
    bool half; /* it is on VMEC's half mesh */
    size_t m;
    size_t cells;
    double *coefficient; /* the result: a B-spline coefficient for each node in rho */
};

/* Fits a profile as a spline in s. On the axis a mode with m of 2 or more is 0. One with m = 1, or
 * with m = 0 on the half mesh, is extrapolated from the other surfaces. */
static bool fit_column(const larmor_setup *setup, const struct column *column,
                       struct spline *function)
{
    const size_t surfaces = column->wout->surfaces;
    const size_t first = column->m == 1 || (column->m == 0 && column->half);
    double *s = setup->borrow(setup, surfaces * sizeof *s);
    double *values = setup->borrow(setup, surfaces * sizeof *values);
    if (!s || !values)
        return false;
    for (size_t j = 1; j < surfaces; j++) {
        s[j] = ((double)j - 0.5 * column->half) / (double)(surfaces - 1);
        values[j] = column->amplitude[j * column->stride] / (column->m % 2 ? sqrt(s[j]) : 1);
    }
    values[0] = column->m ? 0 : *column->amplitude;
    return flux_function_create(
        setup, (struct axis){surfaces - first, s + first, s[first], s[surfaces - 1]},
        values + first, function);
}

/* Finds a profile's B-spline coefficients in rho. The profile is continued through the axis, as
 * even or odd with m. */
static bool resample(const larmor_setup *setup, void *data)
{
    const struct column *column = data;
    const size_t middle = column->cells + MARGIN;
    double line[2 * (MOST_RADIAL_CELLS + MARGIN) + 1] = {0};
    struct spline function;
    if (!fit_column(setup, column, &function))
        return false;
    for (size_t i = 0; i <= middle; i++) {
        const double rho = (double)i / (double)column->cells;
        line[middle + i] = flux_function_at(&function, rho * rho, NULL) * (column->m % 2 ? rho : 1);
        line[middle - i] = (column->m % 2 ? -1 : 1) * line[middle + i];
    }
    undo_damping(line, 2 * middle + 1);
    memcpy(column->coefficient, line + middle - BELOW, (column->cells + SPAN - 1) * sizeof *line);
    return true;
}

bool table_fit_iota(const larmor_setup *setup, const struct wout *wout, struct spline *iota)
{
    struct spline on_half;
    double *values = setup->borrow(setup, wout->surfaces * sizeof *values);
    if (!values ||
        !fit_column(setup, &(struct column){wout, wout->iota, 1, true, .m = 0}, &on_half))
        return false;
    for (size_t j = 0; j < wout->surfaces; j++)
        values[j] = flux_function_at(&on_half, (double)j / (double)(wout->surfaces - 1), NULL);
    return flux_function_create(setup, (struct axis){wout->surfaces, NULL, 0, 1}, values, iota);
}

struct wave {
    double cosine, sine;
};

/* The series are summed over n, and then over m. */
struct summing {
    const struct wout *wout;
    const struct table *table;
    double *coefficient; /* [mode][series][cosine or sine][rho] */
    double *iota;
    struct wave *poloidal, *toroidal; /* [node][m] and [node][mode], each over its damping */
};

static size_t nodes_along(const struct table *table, size_t axis)
{
    return table->cells[axis] + SPAN - 1;
}

static struct wave wave_at(double phase, size_t node)
{
    const double angle = phase * ((double)node - (double)BELOW);
    return (struct wave){cos(angle) / damping(phase), sin(angle) / damping(phase)};
}

static void sum_row(const struct summing *summing, size_t rho, size_t phi, size_t m)
{
    const struct wout *wout = summing->wout;
    const struct table *table = summing->table;
    const size_t radial = nodes_along(table, RHO);
    struct wave sum[SERIES] = {{0, 0}};
    for (size_t mode = 0; mode < wout->modes; mode++) {
        const struct wave n = summing->toroidal[phi * wout->modes + mode];
        for (size_t c = 0; wout->m[mode] == (double)m && c < SERIES; c++) {
            const double *own = summing->coefficient + (mode * SERIES + c) * 2 * radial + rho;
            sum[c].cosine += own[0] * n.cosine - own[radial] * n.sine;
            sum[c].sine += own[0] * n.sine + own[radial] * n.cosine;
        }
    }
    double *node = table->node + rho * table->stride[RHO] + phi * table->stride[PHI];
    for (size_t theta = 0; theta < nodes_along(table, THETA); theta++, node += COMPONENTS) {
        const struct wave wave = summing->poloidal[theta * (wout->most_m + 1) + m];
        for (size_t c = 0; c < SERIES; c++)
            node[c] += sum[c].cosine * wave.cosine + sum[c].sine * wave.sine;
        node[IOTA] = summing->iota[rho];
    }
}

static void sum_surface(void *data, size_t rho)
{
    const struct summing *summing = data;
    for (size_t phi = 0; phi < nodes_along(summing->table, PHI); phi++)
        for (size_t m = 0; m <= summing->wout->most_m; m++)
            sum_row(summing, rho, phi, m);
}

static bool resample_all(const larmor_setup *setup, const struct summing *summing)
{
    const struct wout *wout = summing->wout;
    const larmor_files *files = larmor_files_of(setup);
    const size_t cells = summing->table->cells[RHO];
    for (size_t k = 0; k < wout->modes * SERIES * 2; k++) {
        const size_t mode = k / 2 / SERIES;
        const double *amplitude = wout->amplitude[k / 2 % SERIES][k % 2];
        if (amplitude &&
            !files->apart(setup, true, resample,
                          &(struct column){wout, amplitude + mode, wout->modes,
                                           k / 2 % SERIES == LAMBDA, (size_t)wout->m[mode], cells,
                                           summing->coefficient + k * (cells + SPAN - 1)}))
            return false;
    }
    return resample(setup, &(struct column){wout, wout->iota, 1, true, 0, cells, summing->iota});
}

static void lay_out(const struct wout *wout, struct table *table)
{
    table->cells[RHO] = (size_t)fmin(fmax((double)wout->surfaces, LEAST_CELLS), MOST_RADIAL_CELLS);
    table->cells[THETA] =
        (size_t)fmax((double)CELLS_FOR_WAVE * (double)(wout->most_m + 1), LEAST_CELLS);
    table->cells[PHI] =
        wout->most_n ? CELLS_FOR_WAVE * (size_t)fmax((double)wout->most_n + 1, 6) : 1;
    table->period = 2 * PI / (double)wout->periods;
    table->per_unit[RHO] = (double)table->cells[RHO];
    table->per_unit[THETA] = (double)table->cells[THETA] / (2 * PI);
    table->per_unit[PHI] = (double)table->cells[PHI] / table->period;
    table->stride[THETA] = COMPONENTS;
    table->stride[PHI] = COMPONENTS * nodes_along(table, THETA);
    table->stride[RHO] = table->stride[PHI] * nodes_along(table, PHI);
}

bool table_create(const larmor_setup *setup, const struct wout *wout, struct table *table)
{
    lay_out(wout, table);
    const size_t radial = nodes_along(table, RHO);
    const size_t poloidal = nodes_along(table, THETA) * (wout->most_m + 1);
    const size_t toroidal = nodes_along(table, PHI) * wout->modes;
    if ((double)(radial * table->stride[RHO]) > (double)COMPONENTS * MOST_NODES)
        return setup->refuse(setup, "file",
                             "its modes need a table of more than %.0e nodes; lower mpol or ntor",
                             MOST_NODES);
    table->node = setup->allocate(setup, radial * table->stride[RHO] * sizeof(double));
    struct summing summing = {
        wout,
        table,
        setup->borrow(setup, wout->modes * SERIES * 2 * radial * sizeof(double)),
        setup->borrow(setup, radial * sizeof(double)),
        setup->borrow(setup, poloidal * sizeof(struct wave)),
        setup->borrow(setup, toroidal * sizeof(struct wave))};
    if (!table->node || !summing.coefficient || !summing.iota || !summing.poloidal ||
        !summing.toroidal || !resample_all(setup, &summing))
        return false;
    for (size_t k = 0; k < poloidal; k++) {
        const size_t m = k % (wout->most_m + 1);
        summing.poloidal[k] = wave_at((double)m / table->per_unit[THETA], k / (wout->most_m + 1));
    }
    for (size_t k = 0; k < toroidal; k++)
        summing.toroidal[k] =
            wave_at(wout->n[k % wout->modes] / table->per_unit[PHI], k / wout->modes);
    return setup->in_parallel(setup, "tabulating the equilibrium", radial, sum_surface, &summing);
}
