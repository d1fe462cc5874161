/* Boris on `radial` alone, as the practical limit: it knows that B is along z and E across it, it
 * checks nothing, and a block of particles stays in the first cache for all its steps.
 * Usage: vector-boris PARTICLES STEPS. Prints the first particle's final x and v. */
#include "radial.h"

#include <stdlib.h>

enum {
    BLOCK = 64
};

static void drift(double (*y)[BLOCK], double h)
{
    for (int k = 0; k < 3; k++)
        for (int i = 0; i < BLOCK; i++)
            y[k][i] += h * y[3 + k][i];
}

static void kick_and_drift(double (*y)[BLOCK], double h)
{
    for (int i = 0; i < BLOCK; i++) {
        const double rho = sqrt(y[0][i] * y[0][i] + y[1][i] * y[1][i]);
        const double cube = rho * rho * rho;
        const double b = h / 2 * rho;
        const double inverse = 1 / (cube * (1 + b * b)); /* one division serves E and the turn */
        const double push = h / 2 * 0.01 * inverse * (1 + b * b);
        const double s = 2 * b * inverse * cube;
        const double ux = y[3][i] + push * y[0][i];
        const double uy = y[4][i] + push * y[1][i];
        y[3][i] = ux + s * (uy - b * ux) + push * y[0][i];
        y[4][i] = uy - s * (ux + b * uy) + push * y[1][i];
        y[0][i] += h * y[3][i];
        y[1][i] += h * y[4][i];
        y[2][i] += h * y[5][i];
    }
}

int main(int argc, char **argv)
{
    if (argc != 3)
        return 2;
    const long particles = strtol(argv[1], NULL, 10);
    const long steps = strtol(argv[2], NULL, 10);
    const double h = 0.01;
    double sum = 0;
    for (long first = 0; first < particles; first += BLOCK) {
        _Alignas(64) double y[6][BLOCK];
        double one[6];
        for (int i = 0; i < BLOCK; i++) {
            radial_start(first + i, particles, one);
            for (int k = 0; k < 6; k++)
                y[k][i] = one[k];
        }
        drift(y, h / 2);
        for (long n = 0; n < steps; n++)
            kick_and_drift(y, h);
        drift(y, -h / 2);
        for (int k = 0; k < 6; k++)
            one[k] = y[k][0];
        if (first == 0)
            radial_print(one);
        for (int i = 0; i < BLOCK; i++)
            sum += y[0][i];
    }
    printf("%g\n", sum);
    return 0;
}
