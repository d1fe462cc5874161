/* Makes a wrapper's base from a list of fields, in the form that larmor_value promises. */
#ifndef LOADER_BASE_FIELD_H
#define LOADER_BASE_FIELD_H

#include "loader/model.h"

const larmor_field *base_field_new(const struct field_list *list, struct arena *arena,
                                   struct error *error);

/* Whether `own` is at least as large an error as `other`. That of U counts first. */
bool uncertainty_outweighs(const larmor_uncertainty *own, const larmor_uncertainty *other);

#endif
