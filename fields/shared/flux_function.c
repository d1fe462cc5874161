/* Fits, evaluates and integrates a cubic spline of one variable. Its data are the value and then
 * the slope of each node. */
#include "flux_function.h"

bool flux_function_create(const larmor_setup *setup, struct axis axis, const double *values,
                          struct spline *function)
{
    size_t cells = 0;
    if (!spline_create(setup, function, &axis, 1, 1))
        return false;
    for (size_t i = 0; i < axis.count; i++)
        *spline_value(function, i, 0) = values[i];
    return spline_fit(setup, function, &cells);
}

double flux_function_at(const struct spline *function, double x, double *slope)
{
    const size_t cell = axis_cell(function->axis, x);
    const double *f = spline_value(function, cell, 0);
    const double width = axis_width(function->axis, cell);
    const double u = (x - axis_node(function->axis, cell)) / width;
    const double secant = (f[2] - f[0]) / width;
    const double second = 3 * secant - 2 * f[1] - f[3];
    const double third = f[1] + f[3] - 2 * secant;
    if (slope)
        *slope = f[1] + u * (2 * second + 3 * u * third);
    return f[0] + width * u * (f[1] + u * (second + u * third));
}

double flux_function_integrate(struct spline *function)
{
    double sum = 0;
    for (size_t i = 0; i < function->nodes; i++) {
        double *f = spline_value(function, i, 0);
        const double before = sum;
        if (i + 1 < function->nodes) {
            const double width = axis_width(function->axis, i);
            sum += width * ((f[0] + f[2]) / 2 + width * (f[1] - f[3]) / 12);
        }
        f[1] = f[0];
        f[0] = before;
    }
    return sum;
}
