/* A *weighing*: the count and the weight of a set of particles, from which its fraction of a larger
 * set follows. */
#ifndef RESULTS_WEIGHING_H
#define RESULTS_WEIGHING_H

#include <math.h>

enum weighing {
    WEIGHED_COUNT,
    WEIGHED_SUM,
    WEIGHED_SQUARES, /* of the weights */
    WEIGHED_CARRY,   /* what round-off has dropped from the sum */
    WEIGHED
};

/* Neumaier's compensated sum, so that the shares of a total add up to that total. */
static inline void weighing_add(double *weighed, double weight)
{
    const double before = weighed[WEIGHED_SUM];
    weighed[WEIGHED_COUNT]++;
    weighed[WEIGHED_SUM] += weight;
    weighed[WEIGHED_SQUARES] += weight * weight;
    weighed[WEIGHED_CARRY] += fmax(before, weight) - weighed[WEIGHED_SUM] + fmin(before, weight);
}

static inline double weighing_weight(const double *weighed)
{
    return weighed[WEIGHED_SUM] + weighed[WEIGHED_CARRY];
}

static inline double weighing_fraction(const double *part, const double *whole)
{
    return weighing_weight(part) / weighing_weight(whole);
}

/* The standard error of the fraction f: sqrt(sum of w^2 (I - f)^2) / (sum of w), where I is 1
 * within the part and else 0. For equal weights it is the binomial error. */
static inline double weighing_error(const double *part, const double *whole)
{
    const double f = weighing_fraction(part, whole);
    const double others = fmax(whole[WEIGHED_SQUARES] - part[WEIGHED_SQUARES], 0);
    return sqrt(part[WEIGHED_SQUARES] * (1 - f) * (1 - f) + others * f * f) /
           weighing_weight(whole);
}

#endif
