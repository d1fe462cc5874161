/* The coefficients of a geomagnetic model at one date. */
#ifndef IGRF_READER_H
#define IGRF_READER_H

#include "../shared/cursor.h"

enum {
    HIGHEST_DEGREE = 60
};

/* Schmidt semi-normalised, in nT, by degree and order. */
struct coefficients {
    int degree;
    double g[HIGHEST_DEGREE + 1][HIGHEST_DEGREE + 1], h[HIGHEST_DEGREE + 1][HIGHEST_DEGREE + 1];
};

/* From the parameter "file", at a decimal year. */
bool coefficients_read(const larmor_setup *setup, double year, struct coefficients *coefficients);

#endif
