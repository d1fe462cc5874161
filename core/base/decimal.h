/* Writing numbers, the same way under every locale. */
#ifndef BASE_DECIMAL_H
#define BASE_DECIMAL_H

#include <stdint.h>
#include <stdio.h>

enum {
    DECIMAL_SIZE = 48 /* room that either writer may use; the text is at most 24 bytes */
};

/* Writes the fewest digits that read back as `value`, or nan, inf or -inf. This function and the
 * next return the end of the text, and add no NUL. */
char *decimal_write(char *out, double value);
char *decimal_write_integer(char *out, uint64_t value);

struct decimal {
    char text[DECIMAL_SIZE];
};

/* For arguments of printf: decimal_of(x).text */
struct decimal decimal_of(double value);

/* These print `before`, and then a number, or a vector of three as a YAML list. */
void print_real(FILE *out, const char *before, double value);
void print_vector(FILE *out, const char *before, const double *vector);

#endif
