/* Updates means and covariances by Welford's method, and finds principal axes by Jacobi's. */
#include "estimate/moments.h"

#include <math.h>

enum {
    ROTATIONS = 18 /* six sweeps, which diagonalise a 3 by 3 matrix to round-off */
};

void moments_add(struct moments *moments, const double *entries)
{
    const double share = 1 / ++moments->count;
    double off[ARRIVAL_ENTRIES];
    for (size_t j = 0; j < ARRIVAL_ENTRIES; j++) {
        off[j] = entries[j] - moments->mean[j];
        moments->mean[j] += share * off[j];
    }
    for (size_t j = 0; j < ARRIVAL_ENTRIES; j++)
        for (size_t k = 0; k < ARRIVAL_ENTRIES; k++)
            moments->products[j][k] += (1 - share) * off[j] * off[k];
}

static double product_of(const struct moments *moments, const double *a, const double *b)
{
    double sum = 0;
    for (size_t j = 0; j < ARRIVAL_ENTRIES; j++)
        for (size_t k = 0; k < ARRIVAL_ENTRIES; k++)
            sum += a[j] * moments->products[j][k] * b[k];
    return sum;
}

double moments_width(const struct moments *moments, const double *direction)
{
    return sqrt(fmax(product_of(moments, direction, direction), 0) / fmax(moments->count, 1));
}

void moments_find_axes(const struct moments *moments, double axes[3][ARRIVAL_ENTRIES])
{
    for (size_t j = 0; j < 3; j++)
        for (size_t k = 0; k < ARRIVAL_ENTRIES; k++)
            axes[j][k] = j == k;
    for (size_t n = 0; n < ROTATIONS; n++) {
        double *a = axes[n % 3];
        double *b = axes[(n + 1) % 3];
        const double mixed = product_of(moments, a, b);
        const double angle =
            mixed == 0
                ? 0
                : atan(2 * mixed / (product_of(moments, a, a) - product_of(moments, b, b))) / 2;
        for (size_t k = 0; angle != 0 && k < 3; k++) {
            const double turned = cos(angle) * a[k] + sin(angle) * b[k];
            b[k] = cos(angle) * b[k] - sin(angle) * a[k];
            a[k] = turned;
        }
    }
}
