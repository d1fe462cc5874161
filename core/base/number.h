/* Reading numbers, the same way under every locale. */
#ifndef BASE_NUMBER_H
#define BASE_NUMBER_H

#include <stdbool.h>
#include <stddef.h>

/* Reads the decimal number that starts at `text`, with `point` for its decimal mark, and returns
 * its end; NULL if none starts there. It takes Fortran's D exponent and the Unicode minus, but no
 * leading space, hexadecimal, nan or inf. A number too large for a double gives infinity.
 * The text must end in a character that cannot continue a number, such as NUL. */
const char *number_scan(const char *text, char point, double *value);

/* Whether the `length` bytes at `text` spell NaN or infinity, as C, YAML or Python would. */
bool number_is_nan(const char *text, size_t length);
bool number_is_infinity(const char *text, size_t length);

#endif
