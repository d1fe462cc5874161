/* Powers of ten in 128 bits, for converting between doubles and decimals. */
#ifndef BASE_POWERS_H
#define BASE_POWERS_H

#include <stdint.h>

enum {
    LEAST_POWER = -292,
    GREATEST_POWER = 324
};

struct wide {
    uint64_t high, low;
};

/* The leading 128 bits of 10^k, rounded up. */
struct wide power_of_ten(int k);

/* floor(log2(10^k)), in fixed point. */
static inline int power_exponent(int k)
{
    return (k * 1741647) >> 19;
}

static inline struct wide multiply(uint64_t a, uint64_t b)
{
#ifdef __SIZEOF_INT128__
    __extension__ const unsigned __int128 product = (unsigned __int128)a * b;
    return (struct wide){(uint64_t)(product >> 64), (uint64_t)product};
#else
    const uint64_t one = (a >> 32) * (uint32_t)b + ((uint64_t)(uint32_t)a * (uint32_t)b >> 32);
    const uint64_t two = (b >> 32) * (uint32_t)a + (uint32_t)one;
    return (struct wide){(a >> 32) * (b >> 32) + (one >> 32) + (two >> 32), a * b};
#endif
}

#endif
