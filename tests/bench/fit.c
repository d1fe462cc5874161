/* Prints the seconds that a vector's spline takes to fit in Hermite's form, on N^3 nodes. Usage:
 * fit N */
#include "../../fields/shared/spline.h"

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static void *take(LARMOR_UNUSED const larmor_setup *setup, size_t size)
{
    return calloc(1, size);
}

static double now(void)
{
    struct timespec time;
    timespec_get(&time, TIME_UTC);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

int main(int count, char **words)
{
    const larmor_setup setup = {.allocate = take, .borrow = take};
    const struct axis axis = {count > 1 ? strtoul(words[1], NULL, 10) : 2, NULL, 0, 1};
    static struct spline spline;
    size_t cells = 0;
    if (!spline_create(&setup, &spline, (struct axis[]){axis, axis, axis}, 3, 3))
        return 1;
    for (size_t n = 0; n < 3 * spline.nodes; n++)
        *spline_value(&spline, n / 3, n % 3) = (double)(n % 1000);
    const double began = now();
    const bool ok = spline_fit(&setup, &spline, &cells);
    printf("%g\n", now() - began);
    return !ok;
}
