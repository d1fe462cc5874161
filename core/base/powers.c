/* Computes the table of powers of ten when it is first needed. */
#include "base/powers.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>

enum {
    LIMBS = 36, /* of 32 bits: enough for 128 bits of 5^-292 and for all of 5^324 */
    COMMON = 48 /* powers beyond 10^48 and 10^-48 are computed only if one is needed */
};

static struct wide powers[GREATEST_POWER - LEAST_POWER + 1];
static pthread_once_t powers_once[2] = {PTHREAD_ONCE_INIT, PTHREAD_ONCE_INIT}; /* common, rare */
static atomic_bool powers_made[2]; /* spares a call for each number */

static struct wide leading_bits(const uint32_t *limbs, bool inexact)
{
    int top = LIMBS - 1;
    while (!limbs[top])
        top--;
    const int shift = __builtin_clz(limbs[top]);
    uint64_t words[4];
    for (int k = 0; k < 4; k++)
        words[k] = (((uint64_t)limbs[top - k] << 32 | limbs[top - k - 1]) << shift) >> 32;
    inexact |= (uint32_t)(limbs[top - 4] << shift) != 0;
    for (int k = 0; k < top - 4; k++)
        inexact |= limbs[k] != 0;
    return (struct wide){words[0] << 32 | words[1], (words[2] << 32 | words[3]) + inexact};
}

static bool is_rare(int k)
{
    return k > COMMON || k < -COMMON;
}

static void make_powers(bool rare)
{
    uint32_t up[LIMBS] = {[4] = 1};
    for (int k = 0; k <= (rare ? GREATEST_POWER : COMMON); k++) {
        if (is_rare(k) == rare)
            powers[k - LEAST_POWER] = leading_bits(up, false);
        uint64_t carry = 0;
        for (int i = 0; i < LIMBS; i++, carry >>= 32) {
            carry += 5 * (uint64_t)up[i];
            up[i] = (uint32_t)carry;
        }
    }
    uint32_t down[LIMBS] = {[LIMBS - 1] = 1};
    for (int k = -1; k >= (rare ? LEAST_POWER : -COMMON); k--) {
        uint64_t rest = 0;
        for (int i = LIMBS - 1; i >= 0; i--, rest %= 5) {
            rest = rest << 32 | down[i];
            down[i] = (uint32_t)(rest / 5);
        }
        if (is_rare(k) == rare)
            powers[k - LEAST_POWER] = leading_bits(down, true);
    }
    powers_made[rare] = true;
}

static void make_common(void)
{
    make_powers(false);
}

static void make_rare(void)
{
    make_powers(true);
}

struct wide power_of_ten(int k)
{
    const bool rare = is_rare(k);
    if (!powers_made[rare])
        (void)pthread_once(&powers_once[rare], rare ? make_rare : make_common);
    return powers[k - LEAST_POWER];
}
