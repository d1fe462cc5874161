/* Finds plugins by name, opens them and checks their descriptors. */
#ifndef LOADER_LOADER_H
#define LOADER_LOADER_H

#include "base/arena.h"
#include "document/node.h"
#include "document/reader.h"
#include "loader/module.h"

/* A zeroed loader is ready. Modules stay open until it is freed. */
struct loader {
    struct arena arena;
    const char **chosen; /* folders from the user */
    size_t chosen_count, chosen_capacity;
    size_t first_shipped; /* the index of Larmor's own first folder in the latest search */
    struct module *modules;
};

struct name_list {
    const char **names;
    size_t count;
};

bool loader_add_folder(struct loader *loader, const char *path, struct error *error);
/* `kind` is 0 for any kind. `from` is the place in the scenario that names the plugin. */
const struct module *loader_open(struct loader *loader, const char *name, larmor_kind kind,
                                 struct place from, struct error *error);
/* What the method of this name traces; particles, if it cannot be opened. */
larmor_traces loader_traces(struct loader *loader, const char *name);
struct plugin_tables loader_field_tables(struct loader *loader, const char *name);
/* The names of the files in all folders, sorted and without repeats. None is opened. */
bool loader_list(struct loader *loader, struct name_list *list, struct error *error);
void loader_free(struct loader *loader);

const char *loader_kind_name(larmor_kind kind);
bool loader_is_plugin_name(const char *name);
#endif
