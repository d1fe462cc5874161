/* The size in SI of a map's units, from its columns, its format and the parameters. */
#ifndef GRID_SCALES_H
#define GRID_SCALES_H

#include "header.h"

/* These set *factor to the size in SI, or to 0 if nothing gives the unit. `own` is the column's
 * unit. */
bool scale_of_length(const struct header *header, struct word own, double *factor);
bool scale_of_angle(const struct header *header, struct word own, double *factor);
/* If `in_vacuum`, a column of H is converted to B. */
bool scale_of_value(const struct header *header, enum quantity quantity,
                    const struct column *column, bool in_vacuum, double *factor);

/* In a header of capitals, MT is more likely mT than megatesla, so such a unit is not taken. */
bool scale_may_have_lost_case(struct word unit, const char *si);

/* Ansys writes its rows in metres or in the unit of its header, so this compares the first and the
 * last with the header's corners. It gives 0 if they fit no usual unit. */
double scale_from_corners(const struct header *header, larmor_vec3 first, larmor_vec3 last);

/* Warns where a parameter goes against what the format says, or else what a title says. */
void scale_compare(const struct header *header, const char *parameter, double stated, double used,
                   const char *si);

#endif
