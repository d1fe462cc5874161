/* Writes a double in the fewest digits that read back.
 *
 * The digits come from the method of R. Giulietti, "The Schubfach way to render doubles": scale
 * the interval of reals that round to the double by a power of ten that leaves it between 1 and 10
 * wide, and pick from the few integers in it. The C library has no shortest form. */
#include "base/decimal.h"

#include "base/byte_order.h"
#include "base/powers.h"

#include <larmor/kernel.h>

#include <math.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

enum {
    DIGITS = 17
};

/* power * n / 2^128, made odd if it is not whole, so that comparisons with even numbers hold. */
static uint64_t scale(struct wide power, uint64_t n)
{
    const struct wide upper = multiply(power.high, n);
    const uint64_t fraction = upper.low + multiply(power.low, n).high;
    return (upper.high + (fraction < upper.low)) | (fraction > 1);
}

/* A positive finite value as digits * 10^exponent. The digits may end in zeros. */
static uint64_t shortest(double value, int *exponent)
{
    const uint64_t bits = larmor_bits(value);
    const int biased = (int)(bits >> 52);
    const uint64_t fraction = bits & ((UINT64_C(1) << 52) - 1);
    const uint64_t c = biased ? fraction | UINT64_C(1) << 52 : fraction;
    const int q = (biased ? biased : 1) - 1075; /* value = c 2^q */
    const bool narrow_below = fraction == 0 && biased > 1;

    /* Fixed-point forms of log10(2) and log10(4/3). */
    const int k = (q * 1262611 - (narrow_below ? 524031 : 0)) >> 22;
    const int shift = q + power_exponent(-k) + 1;
    const struct wide power = power_of_ten(-k);
    /* In quarters. The ends belong to the interval only if c is even. */
    const uint64_t low = scale(power, (4 * c - 2 + narrow_below) << shift) + c % 2;
    const uint64_t middle = scale(power, 4 * c << shift);
    const uint64_t high = scale(power, (4 * c + 2) << shift) - c % 2;

    *exponent = k;
    const uint64_t below = middle / 4;
    const uint64_t ten_below = below - below % 10;
    const bool ten_below_fits = low <= 4 * ten_below;
    if (below >= 10 && ten_below_fits != (4 * (ten_below + 10) <= high))
        return ten_below_fits ? ten_below : ten_below + 10;
    const bool below_fits = low <= 4 * below;
    if (below_fits != (4 * (below + 1) <= high))
        return below + !below_fits;
    return below + (middle % 4 + below % 2 > 2); /* the nearer, or the even one at a tie */
}

/* Eight digits at once, by splitting the halves, quarters and eighths of one word in parallel. */
static void write_eight(char *out, uint64_t value)
{
    const uint64_t halves = value / 10000 | (value % 10000) << 32;
    const uint64_t hundreds = (halves * 10486 >> 20) & UINT64_C(0x7f0000007f);
    const uint64_t quarters = hundreds | (halves - 100 * hundreds) << 16;
    const uint64_t tens = (quarters * 103 >> 10) & UINT64_C(0x000f000f000f000f);
    const uint64_t text =
        little_endian((tens | (quarters - 10 * tens) << 8) | UINT64_C(0x3030303030303030));
    memcpy(out, &text, sizeof text);
}

char *decimal_write_integer(char *out, uint64_t value)
{
    int count = 1;
    for (uint64_t rest = value; rest >= 10; rest /= 10)
        count++;
    for (int i = count - 1; i >= 0; i--, value /= 10)
        out[i] = (char)('0' + value % 10);
    return out + count;
}

static char *write_positive(char *out, double value)
{
    int exponent = 0;
    uint64_t digits = shortest(value, &exponent);
    for (; digits < UINT64_C(10000000000000000); digits *= 10)
        exponent--;
    exponent += DIGITS - 1; /* of the first digit */

    char text[2 * DIGITS] = {(char)('0' + digits / UINT64_C(10000000000000000))};
    write_eight(text + 1, digits / 100000000 % 100000000);
    write_eight(text + 9, digits % 100000000);
    int count = DIGITS;
    while (text[count - 1] == '0')
        count--;

    /* Copies are of a fixed size, for speed; the returned end cuts them short. */
    if (exponent < 0 && exponent >= -4) {
        memset(out, '0', 8);
        out[1] = '.';
        memcpy(out + 1 - exponent, text, DIGITS);
        return out + 1 - exponent + count;
    }
    const bool plain = exponent >= 0 && exponent < DIGITS - 1;
    const int whole = plain ? exponent + 1 : 1;
    memcpy(out, text, DIGITS);
    out[whole] = '.';
    memcpy(out + whole + 1, text + whole, DIGITS);
    out += count > whole ? count + 1 : whole;
    if (plain)
        return out;
    *out++ = 'e';
    *out++ = exponent < 0 ? '-' : '+';
    if (abs(exponent) < 10)
        *out++ = '0';
    return decimal_write_integer(out, (uint64_t)abs(exponent));
}

char *decimal_write(char *out, double value)
{
    *out = '-';
    out += signbit(value) && !isnan(value);
    if (!isfinite(value))
        return stpcpy(out, isnan(value) ? "nan" : "inf");
    return value == 0 ? stpcpy(out, "0") : write_positive(out, fabs(value));
}

struct decimal decimal_of(double value)
{
    struct decimal decimal;
    *decimal_write(decimal.text, value) = '\0';
    return decimal;
}

void print_vector(FILE *out, const char *before, const double *vector)
{
    fprintf(out, "%s[%s, %s, %s]", before, decimal_of(vector[0]).text, decimal_of(vector[1]).text,
            decimal_of(vector[2]).text);
}

void print_real(FILE *out, const char *before, double value)
{
    fprintf(out, "%s%s", before, decimal_of(value).text);
}
