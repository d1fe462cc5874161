/* A power that is good enough for choosing a step, and vectorises with no call to libm. */
#ifndef STEPPING_ROUGH_POWER_H
#define STEPPING_ROUGH_POWER_H

#include <larmor/kernel.h>

/* Adding this to a double rounds it to a whole number, which is then in the sum's low bits. */
#define WHOLE_NUMBERS 0x1.8p52

LARMOR_INLINE double double_of(uint64_t bits)
{
    double value = 0;
    memcpy(&value, &bits, sizeof value);
    return value;
}

/* x = 2^k m, with m within a factor sqrt 2 of 1, and ln m = 2 atanh((m - 1)/(m + 1)). */
LARMOR_INLINE double rough_log2(double x)
{
    const double series[] = {1, 1 / 3.0, 1 / 5.0, 1 / 7.0};
    const uint64_t biased = (larmor_bits(x) + (larmor_bits(1) - larmor_bits(M_SQRT1_2))) >> 52;
    const double k = double_of(larmor_bits(WHOLE_NUMBERS) + biased) - (WHOLE_NUMBERS + 1023);
    const double m = double_of(larmor_bits(x) - (biased << 52) + larmor_bits(1));
    const double s = (m - 1) / (m + 1);
    return k + 2 * M_LOG2E * s * larmor_polynomial(series, 4, s * s);
}

LARMOR_INLINE double rough_exp2(double y)
{
    const double series[] = {1, 1, 1 / 2.0, 1 / 6.0, 1 / 24.0, 1 / 120.0, 1 / 720.0, 1 / 5040.0};
    const double sum = y + WHOLE_NUMBERS;
    const double rest = M_LN2 * (y - (sum - WHOLE_NUMBERS));
    return larmor_polynomial(series, 8, rest) *
           double_of((larmor_bits(sum) << 52) + larmor_bits(1));
}

/* x^p to 1e-7, for x from 1e-300 up and p from -1 to 0. An x above 1e300 counts as that much, and
 * NaN gives NaN. */
LARMOR_INLINE double rough_power(double x, double p)
{
    const double bounded = x > 1e300 ? 1e300 : x;
    return rough_exp2(p * rough_log2(bounded)) + 0 * bounded;
}

#endif
