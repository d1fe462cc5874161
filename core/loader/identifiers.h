/* The identifiers of the plugins' warnings. */
#ifndef LOADER_IDENTIFIERS_H
#define LOADER_IDENTIFIERS_H

#include "loader/model.h"

#include <larmor/warnings.h>

/* Never NULL. */
const larmor_warning *plugin_warnings(const larmor_plugin *plugin);
/* Sends a plugin's warning, under the identifier that it ends with or else the plugin's name. */
void identifiers_notify(const struct notifier *notifier, const larmor_plugin *plugin,
                        char *message);
/* A bit that stands for the identifier at the end of a message: bit k + 1 for the plugin's warning
 * k, and bit 0 for any other. */
uint64_t identifiers_bit(const larmor_plugin *plugin, const char *message);
/* The first of its LARMOR_FAULTS that the instance has warned of, or NULL. */
const larmor_warning *identifiers_fault(const struct instance *instance);
/* Lists the identifiers of the core and of every plugin that can be opened, without repeats. The
 * plugins' names follow if `with_names`. */
bool identifiers_list(struct loader *loader, bool with_names, struct name_list *list,
                      struct error *error);
/* Refuses a scenario that ignores a warning which nothing gives. */
bool identifiers_accept_ignored(const struct model_builder *builder);

#endif
