/* Fits Chebyshev polynomials, by a transform along one variable after another. */
#include "chebyshev.h"

void chebyshev_prepare(struct chebyshev *chebyshev)
{
    double(*power)[TERMS] = chebyshev->to_powers;
    memset(chebyshev, 0, sizeof *chebyshev);
    for (size_t i = 0; i < TERMS; i++) {
        const double angle = LARMOR_PI * ((double)i + 0.5) / (double)TERMS;
        chebyshev->node[i] = cos(angle);
        for (size_t n = 0; n < TERMS; n++)
            chebyshev->to_series[n][i] = (n ? 2 : 1) * cos((double)n * angle) / (double)TERMS;
    }
    power[0][0] = power[1][1] = 1;
    for (size_t n = 2; n < TERMS; n++)
        for (size_t k = 0; k < TERMS; k++)
            power[k][n] = (k ? 2 * power[k - 1][n - 1] : 0) - power[k][n - 2];
}

static void transform(const double (*matrix)[TERMS], size_t count, double *values)
{
    for (size_t stride = 1; stride < count; stride *= TERMS) {
        for (size_t n = 0; n < count / TERMS; n++) {
            double *line = values + n / stride * stride * TERMS + n % stride;
            double result[TERMS] = {0};
            for (size_t i = 0; i < TERMS; i++)
                for (size_t k = 0; k < TERMS; k++)
                    result[k] += matrix[k][i] * line[i * stride];
            for (size_t k = 0; k < TERMS; k++)
                line[k * stride] = result[k];
        }
    }
}

/* A constant is taken out first, so that its round-off does not spread to the other terms. */
double chebyshev_fit(const struct chebyshev *chebyshev, size_t count, double *values)
{
    const double constant = values[0];
    double tail = 0;
    for (size_t n = 0; n < count; n++)
        values[n] -= constant;
    transform(chebyshev->to_series, count, values);
    for (size_t n = 0; n < count; n++)
        if (n % TERMS == TERMS - 1 || n / TERMS % TERMS == TERMS - 1 ||
            n / SQUARE_TERMS == TERMS - 1)
            tail += fabs(values[n]);
    transform(chebyshev->to_powers, count, values);
    values[0] += constant;
    return tail;
}
