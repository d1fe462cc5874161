/* Cuts terms into levels, and adds them level by level. */
#include "sums/exact_sum.h"

#include <larmor/kernel.h>

enum {
    LEVEL_BITS = 24,
    FRACTION_BITS = 52,
    BIAS = 1075 /* level 0 begins at 2^-BIAS */
};

void exact_sum_of(double term, struct exact_sum *sum)
{
    const uint64_t bits = larmor_bits(fabs(term));
    const uint64_t leading = UINT64_C(1) << FRACTION_BITS;
    const int exponent = (int)(bits >> FRACTION_BITS);
    const uint64_t digits = exponent ? leading | (bits & (leading - 1)) : bits << 1;
    const int top = (exponent + FRACTION_BITS) / LEVEL_BITS;
    sum->top = bits ? top : 0;
    for (int k = 0; k < EXACT_LEVELS; k++) {
        const int shift = (top - k) * LEVEL_BITS - exponent;
        const int64_t piece =
            (int64_t)((shift >= 0 ? digits >> shift : digits << -shift) & ((1U << LEVEL_BITS) - 1));
        sum->level[k] = term < 0 ? -piece : piece;
    }
}

bool exact_sum_add(struct exact_sum *sum, const struct exact_sum *part)
{
    if (!part->top)
        return false;
    while (atomic_exchange_explicit(&sum->busy, 1, memory_order_acquire))
        ;
    const bool was_empty = !sum->top;
    const int32_t top = sum->top > part->top ? sum->top : part->top;
    for (int32_t k = EXACT_LEVELS; k-- > 0;) {
        const int32_t own = k - (top - sum->top);
        const int32_t other = k - (top - part->top);
        sum->level[k] = (int64_t)((uint64_t)(own >= 0 ? sum->level[own] : 0) +
                                  (uint64_t)(other >= 0 ? part->level[other] : 0));
    }
    sum->top = top;
    atomic_store_explicit(&sum->busy, 0, memory_order_release);
    return was_empty;
}

double exact_sum_value(const struct exact_sum *sum)
{
    double value = 0;
    if (!sum->top)
        return 0;
    for (int k = EXACT_LEVELS; k-- > 0;)
        value = value / (1 << LEVEL_BITS) + (double)sum->level[k];
    return ldexp(value, sum->top * LEVEL_BITS - BIAS);
}
