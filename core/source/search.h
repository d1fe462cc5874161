/* Finds birthplaces in a volume, by one of the field's named scalars. */
#ifndef SOURCE_SEARCH_H
#define SOURCE_SEARCH_H

#include "loader/field_sum.h"

/* The range of the scalar over the places that were tried, for the message if the search fails. */
struct scalar_range {
    double least, most;
};

struct birth_search {
    struct field_sum *sum;
    const char *scalar;
    const struct shape *volume;
    double t;
    struct random *random;
    struct scalar_range *seen; /* widened by each place that is tried */
};

/* Both searches skip places that the field marks as outside, and return NaN if they find no
 * place. */
larmor_vec3 search_by_density(const struct birth_search *search, const struct density *density);
/* Births are even in the volume between this surface and a neighbouring one, so their density on
 * the surface is proportional to 1/|grad scalar|. */
larmor_vec3 search_on_surface(const struct birth_search *search, double value);

#endif
