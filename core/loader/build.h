/* Builds a scenario's model, and refuses one whose method, fields and outputs do not fit. */
#ifndef LOADER_BUILD_H
#define LOADER_BUILD_H

#include "loader/model.h"

/* Creates the fields, and the method if the scenario has one. The model is a zeroed one, or has
 * been renewed. Free it in any case. */
bool model_create(const struct model_builder *builder);
/* Creates another method for the same fields, and checks that it can honour the run. */
const struct instance *model_add_method(const struct model_builder *builder,
                                        const struct node *spec);
/* What to judge a method by: the first that a plugin offers for reference solutions and that suits
 * the run. But a method that adds a force is its own reference, since no other has that force. */
const struct instance *model_add_reference(const struct model_builder *builder,
                                           const struct instance *judged);
/* The same for the run's method and a tolerance, with no message. NULL if there is none. */
const struct instance *model_add_adaptive_reference(const struct model_builder *builder);
/* The builder's model, with each uncertain field created again as <larmor/uncertainty.h> says,
 * unless that is too much work. It shares all the rest. Free it in any case. */
bool model_alter(const struct model_builder *builder, double most_work, struct model *altered);

#endif
