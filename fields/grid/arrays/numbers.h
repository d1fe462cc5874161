/* Takes runs of numbers to doubles, from text or from bytes. */
#ifndef GRID_NUMBERS_H
#define GRID_NUMBERS_H

#include "../../shared/cursor.h"

#define USE_POINTS "if the file has decimal commas, write it with points"

/* Reads `count` numbers into borrowed memory, across lines and past comments that begin with #. NaN
 * is accepted. */
const double *numbers_scan(struct cursor *at, size_t count);
/* Refuses anything but the end of the text, or a line that begins with one of the marks. */
bool numbers_end(struct cursor *at, const char *marks);

struct encoding {
    char kind;   /* 'f', 'i' or 'u' */
    size_t size; /* 1, 2, 4 or 8 bytes, and for 'f' 4 or 8 */
    bool big_endian;
};

double number_decode(struct encoding encoding, const unsigned char *bytes);
uint64_t number_decode_whole(size_t size, bool big_endian, const unsigned char *bytes);
/* Decodes `count` contiguous numbers. The result is borrowed, or points into `bytes`. */
const double *numbers_decode(const larmor_setup *setup, struct encoding encoding,
                             const unsigned char *bytes, size_t count);

#endif
