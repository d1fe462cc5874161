/* Tells GCC that glibc has vector forms of these functions (libmvec, which -lm links), so that a
 * loop which calls them still vectorises. They are good to 4 units of round-off. Elsewhere this
 * header does nothing, and such a loop takes one point at a time. */
#ifndef LARMOR_VECTORMATH_H
#define LARMOR_VECTORMATH_H

#include <math.h>

#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
#ifdef __cplusplus
extern "C" {
#endif
#define LARMOR_VECTOR_FORM __THROW __attribute__((const, simd("notinbranch")))

#if __GLIBC_PREREQ(2, 22)
double sin(double) LARMOR_VECTOR_FORM;
double cos(double) LARMOR_VECTOR_FORM;
double exp(double) LARMOR_VECTOR_FORM;
double log(double) LARMOR_VECTOR_FORM;
double pow(double, double) LARMOR_VECTOR_FORM;
#endif

#if __GLIBC_PREREQ(2, 35)
double tan(double) LARMOR_VECTOR_FORM;
double asin(double) LARMOR_VECTOR_FORM;
double acos(double) LARMOR_VECTOR_FORM;
double atan(double) LARMOR_VECTOR_FORM;
double atan2(double, double) LARMOR_VECTOR_FORM;
double sinh(double) LARMOR_VECTOR_FORM;
double cosh(double) LARMOR_VECTOR_FORM;
double tanh(double) LARMOR_VECTOR_FORM;
double asinh(double) LARMOR_VECTOR_FORM;
double acosh(double) LARMOR_VECTOR_FORM;
double atanh(double) LARMOR_VECTOR_FORM;
double expm1(double) LARMOR_VECTOR_FORM;
double log1p(double) LARMOR_VECTOR_FORM;
double log2(double) LARMOR_VECTOR_FORM;
double log10(double) LARMOR_VECTOR_FORM;
double cbrt(double) LARMOR_VECTOR_FORM;
double hypot(double, double) LARMOR_VECTOR_FORM;
double erf(double) LARMOR_VECTOR_FORM;
double erfc(double) LARMOR_VECTOR_FORM;
#endif

#ifdef __cplusplus
}
#endif
#endif

#endif
