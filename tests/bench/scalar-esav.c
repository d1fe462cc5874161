/* S2-ESAV on `radial` as a plain loop: one particle at a time, libm, the field inlined.
 * Like Larmor, it evaluates B and the rotation factors once a step.
 * Usage: scalar-esav PARTICLES STEPS. Prints the first particle's final x and v. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

struct turn {
    double b[3], first, second;
};

static inline struct turn turn_at(const double *x, double h)
{
    struct turn turn = {{0, 0, h * sqrt(x[0] * x[0] + x[1] * x[1])}, 1, 0.5};
    const double *b = turn.b;
    const double angle = sqrt(b[0] * b[0] + b[1] * b[1] + b[2] * b[2]);
    if (angle > 0) {
        const double sinc = sin(angle / 2) / (angle / 2);
        turn.first = sinc * cos(angle / 2);
        turn.second = sinc * sinc / 2;
    }
    return turn;
}

static inline void rotate(double *v, const struct turn *turn)
{
    const double *b = turn->b;
    const double c[] = {v[1] * b[2] - v[2] * b[1], v[2] * b[0] - v[0] * b[2],
                        v[0] * b[1] - v[1] * b[0]};
    const double d[] = {c[1] * b[2] - c[2] * b[1], c[2] * b[0] - c[0] * b[2],
                        c[0] * b[1] - c[1] * b[0]};
    for (int k = 0; k < 3; k++)
        v[k] += turn->first * c[k] + turn->second * d[k];
}

static void trace(double *x, double *v, long steps, double h)
{
    double q = 0.01 / sqrt(x[0] * x[0] + x[1] * x[1]);
    struct turn turn = turn_at(x, h / 2);
    for (long n = 0; n < steps; n++) {
        rotate(v, &turn);
        const double m[] = {x[0] + h / 2 * v[0], x[1] + h / 2 * v[1]};
        const double inverse = 1 / sqrt(m[0] * m[0] + m[1] * m[1]);
        const double U = 0.01 * inverse;
        const double E[] = {U * inverse * inverse * m[0], U * inverse * inverse * m[1], 0};
        const double g = exp(q - U) - h / 2 * (v[0] * E[0] + v[1] * E[1] + v[2] * E[2]);
        for (int k = 0; k < 3; k++) {
            const double dx = h * v[k] + h * h / 2 * g * E[k];
            x[k] += dx;
            v[k] += h * g * E[k];
            q -= dx * g * E[k];
        }
        turn = turn_at(x, h / 2);
        rotate(v, &turn);
    }
}

int main(int argc, char **argv)
{
    if (argc != 3)
        return 2;
    const long particles = strtol(argv[1], NULL, 10);
    double sum = 0;
    for (long i = 0; i < particles; i++) {
        double x[] = {0.1 * (double)i / (double)particles, 1, 0.1};
        double v[] = {0.09, 0.05, 0.2};
        trace(x, v, strtol(argv[2], NULL, 10), 0.01);
        if (i == 0)
            printf("%.17g %.17g %.17g %.17g %.17g %.17g ", x[0], x[1], x[2], v[0], v[1], v[2]);
        sum += x[0];
    }
    printf("%g\n", sum);
    return 0;
}
