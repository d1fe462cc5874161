/* Follows dimensions through the operations of an expression. */
#include "expression/dimension.h"

#define LARGE_FACTOR 20 /* a bare factor beyond this or its inverse may be a conversion of units */

enum {
    METRES = 0,
    SECONDS = 2
};

static const struct dimension unknown = {DIMENSION_UNKNOWN, {0}};
static const struct dimension pure = {DIMENSION_CERTAIN, {0}};

struct dimension dimension_of_unit(const char *unit)
{
    struct unit parsed = {0};
    struct dimension dimension = pure;
    if (unit && unit_parse(unit, strlen(unit), &parsed) != UNIT_KNOWN)
        return unknown;
    for (size_t k = 0; k < DIMENSIONS; k++)
        dimension.power[k] = parsed.power[k];
    return dimension;
}

struct dimension dimension_of_number(double value)
{
    const bool small = fabs(value) < LARGE_FACTOR && fabs(value) * LARGE_FACTOR > 1;
    return small ? (struct dimension){DIMENSION_LIKELY, {0}} : unknown;
}

static bool are_equal(struct dimension a, struct dimension b)
{
    bool equal = true;
    for (size_t k = 0; k < DIMENSIONS; k++)
        equal &= fabs(a.power[k] - b.power[k]) < 1e-9;
    return equal;
}

/* a b^exponent */
static struct dimension product(struct dimension a, struct dimension b, double exponent)
{
    a.confidence = b.confidence < a.confidence ? b.confidence : a.confidence;
    for (size_t k = 0; k < DIMENSIONS; k++)
        a.power[k] += exponent * b.power[k];
    return a.confidence ? a : unknown;
}

/* Whether an operand, such as a bare number, adopts the dimension of whatever it is added to. */
static bool yields(struct measured a)
{
    return !a.dimension.confidence ||
           (a.dimension.confidence == DIMENSION_LIKELY && !isnan(a.value));
}

static bool match(struct measured a, struct measured b, struct dimension *result)
{
    if (yields(a) || yields(b)) {
        *result = yields(a) && yields(b) ? product(a.dimension, b.dimension, 0)
                                         : (yields(a) ? b : a).dimension;
        return true;
    }
    const bool equal = are_equal(a.dimension, b.dimension);
    const struct dimension weaker = product(a.dimension, b.dimension, 0);
    const struct dimension surer = a.dimension.confidence == b.dimension.confidence  ? unknown
                                   : a.dimension.confidence > b.dimension.confidence ? a.dimension
                                                                                     : b.dimension;
    *result = equal ? weaker : surer;
    return equal || weaker.confidence != DIMENSION_CERTAIN;
}

bool dimension_combine(enum operation operation, struct measured a, struct measured b,
                       struct dimension *result)
{
    switch (operation) {
    case OP_ADD:
    case OP_SUBTRACT:
    case OP_HYPOT:
    case OP_MIN:
    case OP_MAX:
        return match(a, b, result);
    case OP_MULTIPLY:
    case OP_DIVIDE:
        *result = product(a.dimension, b.dimension, operation == OP_DIVIDE ? -1 : 1);
        break;
    case OP_POW:
        *result = !isnan(b.value)                ? product(pure, a.dimension, b.value)
                  : are_equal(a.dimension, pure) ? a.dimension
                                                 : unknown;
        break;
    case OP_SQRT:
    case OP_CBRT:
        *result = product(pure, a.dimension, operation == OP_SQRT ? 0.5 : 1.0 / 3);
        break;
    case OP_ABS:
    case OP_FLOOR:
        *result = a.dimension;
        break;
    default:
        *result = pure;
    }
    return true;
}

bool dimension_is_unlike(struct measured value, const char *wanted)
{
    struct dimension own = value.dimension;
    struct dimension other = dimension_of_unit(wanted);
    if (!wanted || !own.confidence || !other.confidence)
        return false;
    if (isnan(value.value) || own.confidence != DIMENSION_CERTAIN)
        own.power[METRES] = own.power[SECONDS] = other.power[METRES] = other.power[SECONDS] = 0;
    return !are_equal(own, pure) && !are_equal(own, other);
}

struct unit_name dimension_name(struct dimension dimension)
{
    static const char *const usual[] = {"1", "m/s", "J",   "V",   "T", "V/m",
                                        "C", "Wb",  "J s", "J/T", "W"};
    static const char *const bases[DIMENSIONS] = {"m", "kg", "s", "A", "K"};
    struct unit_name name = {""};
    for (size_t k = 0; dimension.confidence && k < COUNT_OF(usual); k++) {
        if (are_equal(dimension, dimension_of_unit(usual[k]))) {
            snprintf(name.text, sizeof name.text, "%s", usual[k]);
            return name;
        }
    }
    for (size_t k = 0; dimension.confidence && k < DIMENSIONS; k++) {
        const double power = round(dimension.power[k]);
        const size_t length = strlen(name.text);
        if (!(fabs(dimension.power[k] - power) < 1e-9 && fabs(power) <= 9))
            return (struct unit_name){""};
        if (power != 0)
            snprintf(name.text + length, sizeof name.text - length, power == 1 ? "%s%s" : "%s%s^%d",
                     length ? " " : "", bases[k], (int)power);
    }
    return name;
}
