/* Builds a scenario's model, and refuses one whose method, fields and outputs do not fit. */
#ifndef LOADER_BUILD_H
#define LOADER_BUILD_H

#include "loader/model.h"

/* Creates the fields, the interactions, and the method if the scenario has one. The model must be
 * zeroed or renewed. Free it even if this fails. */
bool model_create(const struct model_builder *builder);
/* Creates another method for the same fields, and checks that it can honour the run. */
const struct instance *model_add_method(const struct model_builder *builder,
                                        const struct node *spec);
/* The method by which to judge another: the first `reference` of a plugin that suits the run. A
 * method that adds a force is its own reference, since no other has that force. */
const struct instance *model_add_reference(const struct model_builder *builder,
                                           const struct instance *judged);
/* The reference for the run's method, created as for a run with a tolerance. It gives no messages,
 * and NULL if there is none. */
const struct instance *model_add_adaptive_reference(const struct model_builder *builder);
/* Copies the builder's model, and creates each uncertain field again in its altered form (see
 * <larmor/uncertainty.h>), unless that takes more than `most_work`. The copy shares everything
 * else. Free it even if this fails. */
bool model_alter(const struct model_builder *builder, double most_work, struct model *altered);

#endif
