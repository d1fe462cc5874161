/* Builds a scenario's model, and refuses one whose method, fields and outputs do not fit. */
#ifndef LOADER_BUILD_H
#define LOADER_BUILD_H

#include "loader/model.h"

/* Creates the fields, and the method if the scenario has one. Free the model in any case. */
bool model_create(const struct model_builder *builder);
/* Creates another method for the same fields, and checks that it can honour the run. */
const struct instance *model_add_method(const struct model_builder *builder,
                                        const struct node *spec);
/* Creates the first method that a plugin offers for reference solutions and that suits the run. */
const struct instance *model_add_reference(const struct model_builder *builder);
/* The same for a tolerance, with no message. NULL if there is none. */
const struct instance *model_add_adaptive_reference(const struct model_builder *builder);

#endif
