/* Tests of a run's starts against exact means and whole distributions. */
#ifndef TESTS_DRAWS_H
#define TESTS_DRAWS_H

#include "support/support.h"

struct draws {
    double *value;
    size_t count;
};

static inline struct draws draws_new(size_t count)
{
    return (struct draws){keep(calloc(count, sizeof(double))), count};
}

static inline struct draws draws_of(const struct sheet *sheet, const char *column)
{
    const struct draws draws = draws_new(sheet->rows);
    for (size_t i = 0; i < draws.count; i++)
        draws.value[i] = cell(sheet, i, column);
    return draws;
}

/* Within four standard errors, which must be small enough to tell: a fiftieth of `scale`. */
static inline void assert_average(struct draws draws, double expected, double scale)
{
    const double count = (double)draws.count;
    double sum = 0, squares = 0;
    for (size_t i = 0; i < draws.count; i++) {
        sum += draws.value[i] - expected;
        squares += pow(draws.value[i] - expected, 2);
    }
    const double error = sqrt((squares - sum * sum / count) / (count * (count - 1)));
    ck_assert_msg(fabs(sum / count) <= 4 * error && error <= scale / 50,
                  "%.7g +/- %.2g, against %.7g", expected + sum / count, error, expected);
}

/* For values of the exact cumulative distribution, which this sorts. Kolmogorov's distance passes
 * its limit once in 10,000 samples. It is blind to the tails, so those are counted. */
static inline void assert_even(struct draws draws)
{
    const double count = (double)draws.count;
    const double tail = 0.002;
    double worst = 0, lowest = 0, highest = 0;
    qsort(draws.value, draws.count, sizeof(double), compare_doubles);
    for (size_t i = 0; i < draws.count; i++) {
        worst = worse(worst, fabs(draws.value[i] - ((double)i + 0.5) / count));
        lowest += draws.value[i] < tail;
        highest += draws.value[i] > 1 - tail;
    }
    ck_assert_double_le(worst * sqrt(count), 2.23);
    assert_near(lowest, tail * count, 4 * sqrt(tail * count));
    assert_near(highest, tail * count, 4 * sqrt(tail * count));
}

static inline double normal_share(double x)
{
    return erfc(-x / sqrt(2)) / 2;
}

#endif
