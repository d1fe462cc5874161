/* The field as an interaction sees it. */
#ifndef LOADER_BODIES_H
#define LOADER_BODIES_H

#include "loader/field_sum.h"

/* Bodies that have their functions, and enough scratch for any of the model's interactions, but no
 * particles yet. The scratch is NULL if memory has run out. */
larmor_bodies bodies_make(const struct model *model, struct field_sum *sum, struct arena *arena,
                          struct error *error);

#endif
