/* Creates a plugin's instance from its entry in a scenario, and checks what the plugin made. */
#ifndef LOADER_CREATION_H
#define LOADER_CREATION_H

#include "loader/model.h"

/* `spec` is a bare name or a map. `depth` counts the plugins around it. */
const struct instance *instance_create(const struct model_builder *builder, const struct node *spec,
                                       larmor_kind kind, int depth);
/* Creates one field, or each of a list. */
bool field_list_create(const struct model_builder *builder, const struct node *node, int depth,
                       struct field_list *list);
/* The `resolved` or the `identity` of one instance, or a YAML list of those of several. NULL if
 * memory has run out. */
const char *instances_describe(const struct model_builder *builder,
                               const struct instance *const *list, size_t count, bool identity);

#endif
