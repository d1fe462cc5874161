/* The optional columns. */
#ifndef OUTPUT_DERIVED_H
#define OUTPUT_DERIVED_H

#include "engine/rows.h"

struct derived {
    double column[COLUMNS];
};

void derived_compute(const struct scenario *scenario, struct field_sum *sum, const struct row *rows,
                     size_t count, struct derived *derived);

#endif
