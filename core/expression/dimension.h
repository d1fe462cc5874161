/* The dimension of an expression, as far as it can be told. A bare number may stand for a value
 * with a unit, as in x - 0.5, or for a change of unit, as in 1000*x. */
#ifndef EXPRESSION_DIMENSION_H
#define EXPRESSION_DIMENSION_H

#include "base/arena.h"
#include "base/units.h"
#include "expression/operations.h"

enum confidence {
    DIMENSION_UNKNOWN,
    DIMENSION_LIKELY, /* if its small bare factors, such as 1/2 and pi, are pure numbers */
    DIMENSION_CERTAIN
};

/* A zeroed dimension is unknown. */
struct dimension {
    enum confidence confidence;
    double power[DIMENSIONS];
};

/* A NULL unit gives the dimension of a pure number. */
struct dimension dimension_of_unit(const char *unit);
struct dimension dimension_of_number(double value);

/* An operand, with its value if that is a constant, and else NaN. */
struct measured {
    struct dimension dimension;
    double value;
};

/* False if the operation needs operands of one dimension, and theirs certainly differ. */
bool dimension_combine(enum operation operation, struct measured a, struct measured b,
                       struct dimension *result);

/* Whether an expression cannot be meant in the unit `wanted`, which may be NULL for any. Metres and
 * seconds are often left out of constants, as in U: V*x^2, and a bare number may bring a whole
 * unit. So only mass, current and temperature count, and only if the expression has some. The
 * exception is a constant that has a dimension, which counts whole. */
bool dimension_is_unlike(struct measured value, const char *wanted);

/* The dimension as an SI unit: "1" for a pure number, and "" if it is unknown or no unit expresses
 * it. */
struct unit_name {
    char text[8 * DIMENSIONS];
};
struct unit_name dimension_name(struct dimension dimension);

#endif
