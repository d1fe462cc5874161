/* The table of operations. Each has its code, its name as a function, its number of operands, and
 * its value in terms of a and b. derive.c has the derivatives. */
#ifndef EXPRESSION_OPERATIONS_H
#define EXPRESSION_OPERATIONS_H

#include <larmor/kernel.h>

/* Each of these gives NaN for NaN, so that no fault is hidden. */
LARMOR_INLINE double sign_of(double a)
{
    return a > 0 ? 1 : a < 0 ? -1 : a;
}

LARMOR_INLINE double greater(double a, double b)
{
    return a > b ? a : a <= b ? b : a + b;
}

/* A product that is 0 if either factor is, even if the other is not finite. */
LARMOR_INLINE double gated(double a, double b)
{
    const double product = a * b;
    return ((a == 0) | (b == 0)) ? 0 : product;
}

/* clang-format off */
#define OPERATIONS(X)                            \
    X(COPY,     "",      1, a)                   \
    X(NEGATE,   "",      1, -a)                  \
    X(INVERSE,  "",      1, 1 / a)               \
    X(ADD,      "",      2, a + b)               \
    X(SUBTRACT, "",      2, a - b)               \
    X(MULTIPLY, "",      2, a * b)               \
    X(GATE,     "",      2, gated(a, b))         \
    X(DIVIDE,   "",      2, a / b)               \
    X(POW,      "pow",   2, pow(a, b))           \
    X(SQRT,     "sqrt",  1, sqrt(a))             \
    X(CBRT,     "cbrt",  1, cbrt(a))             \
    X(HYPOT,    "hypot", 2, hypot(a, b))         \
    X(EXP,      "exp",   1, exp(a))              \
    X(EXPM1,    "expm1", 1, expm1(a))            \
    X(LOG,      "log",   1, log(a))              \
    X(LOG1P,    "log1p", 1, log1p(a))            \
    X(LOG2,     "log2",  1, log2(a))             \
    X(LOG10,    "log10", 1, log10(a))            \
    X(SIN,      "sin",   1, sin(a))              \
    X(COS,      "cos",   1, cos(a))              \
    X(TAN,      "tan",   1, tan(a))              \
    X(ASIN,     "asin",  1, asin(a))             \
    X(ACOS,     "acos",  1, acos(a))             \
    X(ATAN,     "atan",  1, atan(a))             \
    X(ATAN2,    "atan2", 2, atan2(a, b))         \
    X(SINH,     "sinh",  1, sinh(a))             \
    X(COSH,     "cosh",  1, cosh(a))             \
    X(TANH,     "tanh",  1, tanh(a))             \
    X(ASINH,    "asinh", 1, asinh(a))            \
    X(ACOSH,    "acosh", 1, acosh(a))            \
    X(ATANH,    "atanh", 1, atanh(a))            \
    X(ERF,      "erf",   1, erf(a))              \
    X(ERFC,     "erfc",  1, erfc(a))             \
    X(ABS,      "abs",   1, fabs(a))             \
    X(SIGN,     "sign",  1, sign_of(a))          \
    X(STEP,     "step",  1, (1 + sign_of(a)) / 2) \
    X(FLOOR,    "floor", 1, floor(a))            \
    X(MIN,      "min",   2, -greater(-a, -b))    \
    X(MAX,      "max",   2, greater(a, b))
/* clang-format on */

#define AS_CODE(code, name, operands, value) OP_##code,
enum operation {
    OPERATIONS(AS_CODE) OP_CONSTANT,
    OP_VARIABLE
};

#endif
