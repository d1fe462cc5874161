/* Converts decimal text to the nearest double. */
#include "base/number.h"

#include "base/decimal.h"
#include "base/names.h"
#include "base/powers.h"

#include <stdlib.h>
#include <string.h>

enum {
    KEPT_DIGITS = 780, /* the exact half-way point between two doubles has at most 767 */
    EXACT_DIGITS = 15,
    EXACT_POWER = 22,
    WORD_DIGITS = 19,
    HUGE_EXPONENT = 100000000
};

struct digits {
    char text[KEPT_DIGITS + DECIMAL_SIZE];
    size_t count;
    uint64_t leading; /* the digits as an integer, while count <= WORD_DIGITS */
    int64_t exponent;
    bool seen;
};

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static const char *scan_sign(const char *text, bool *negative)
{
    const bool unicode = text[0] == '\xe2' && text[1] == '\x88' && text[2] == '\x92';
    *negative = unicode || *text == '-';
    return unicode ? text + 3 : text + (*text == '-' || *text == '+');
}

static const char *scan_digits(const char *text, bool fraction, struct digits *digits)
{
    const char *const start = text;
    size_t count = digits->count;
    uint64_t leading = digits->leading;
    while (!count && *text == '0')
        text++;
    for (; is_digit(*text) && count < KEPT_DIGITS; text++) {
        digits->text[count++] = *text;
        leading = 10 * leading + (uint64_t)(*text - '0');
    }
    for (; is_digit(*text); text++) {
        digits->exponent++;
        if (*text != '0') /* keeps the value off a half-way point */
            digits->text[KEPT_DIGITS - 1] = '1';
    }
    digits->count = count;
    digits->leading = leading;
    digits->seen |= text > start;
    digits->exponent -= fraction ? text - start : 0;
    return text;
}

static const char *scan_exponent(const char *text, int64_t *exponent)
{
    if (name_lower(*text) != 'e' && name_lower(*text) != 'd')
        return text;
    bool negative = false;
    const char *at = scan_sign(text + 1, &negative);
    if (!is_digit(*at))
        return text;
    int64_t size = 0;
    for (; is_digit(*at); at++)
        size = size < HUGE_EXPONENT ? 10 * size + (*at - '0') : size;
    *exponent += negative ? -size : size;
    return at;
}

/* n 10^k from the leading bits of a product, as in D. Lemire, "Number parsing at a gigabyte per
 * second". False where those bits do not settle the rounding, or near the ends of the range. */
static bool multiply_out(uint64_t n, int64_t k, double *value)
{
    if (k < LEAST_POWER || k > 280)
        return false;
    const int shift = __builtin_clzll(n);
    /* Within 2 of the true product's leading word. */
    const uint64_t word = multiply(n << shift, power_of_ten((int)k).high).high;
    const int dropped = 10 + (int)(word >> 63);
    const uint64_t half = UINT64_C(1) << (dropped - 1);
    const uint64_t rest = word & (2 * half - 1);
    if (rest + 2 >= half && rest <= half + 2)
        return false;
    const int exponent = power_exponent((int)k) + 1 + dropped - shift;
    /* The leading bit, and any carry from rounding, add to the exponent's field. */
    const uint64_t bits = ((uint64_t)(exponent + 1074) << 52) + (word >> dropped) + (rest > half);
    memcpy(value, &bits, sizeof bits);
    return true;
}

static double convert(struct digits *digits)
{
    static const double powers[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                    1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                    1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    if (digits->count == 0)
        return 0;
    const int64_t size = llabs(digits->exponent);
    if (digits->count <= EXACT_DIGITS && size <= EXACT_POWER) /* one exact operation */
        return digits->exponent < 0 ? (double)digits->leading / powers[size]
                                    : (double)digits->leading * powers[size];
    double value = 0;
    if (digits->count <= WORD_DIGITS && multiply_out(digits->leading, digits->exponent, &value))
        return value;
    /* With no decimal mark left in it, strtod reads this alike in every locale. */
    char *end = digits->text + digits->count;
    *end++ = 'e';
    *end++ = digits->exponent < 0 ? '-' : '+';
    *decimal_write_integer(end, (uint64_t)size) = '\0';
    return strtod(digits->text, NULL);
}

const char *number_scan(const char *text, char point, double *value)
{
    struct digits digits;
    digits.count = 0;
    digits.leading = 0;
    digits.exponent = 0;
    digits.seen = false;
    bool negative = false;
    text = scan_digits(scan_sign(text, &negative), false, &digits);
    if (*text == point)
        text = scan_digits(text + 1, true, &digits);
    if (!digits.seen)
        return NULL;
    text = scan_exponent(text, &digits.exponent);
    *value = negative ? -convert(&digits) : convert(&digits);
    return text;
}

static bool spells(const char *text, size_t length, const char *name)
{
    const size_t sign = length && (*text == '-' || *text == '+');
    const size_t skip = sign + (length > sign && text[sign] == '.');
    return name_matches(text + skip, length - skip, name);
}

bool number_is_nan(const char *text, size_t length)
{
    return spells(text, length, "nan");
}

bool number_is_infinity(const char *text, size_t length)
{
    return spells(text, length, "inf") || spells(text, length, "infinity");
}
