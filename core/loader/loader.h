/* Finds plugins by name, opens them and checks their descriptors. */
#ifndef LOADER_LOADER_H
#define LOADER_LOADER_H

#include "base/arena.h"

struct module {
    struct module *next;
    const char *path;
    bool shipped; /* it is one of Larmor's own */
    bool unused;  /* it was only asked what it traces, so a folder added since may replace it */
    void *handle;
    const larmor_plugin *plugin;
};

/* A zeroed loader is ready. Modules stay open until it is freed. */
struct loader {
    struct arena arena;
    const char **chosen; /* folders from the user */
    size_t chosen_count, chosen_capacity;
    size_t first_shipped; /* among the folders that loader_folders last gave */
    struct module *modules;
};

struct name_list {
    const char **names;
    size_t count;
};

bool loader_add_folder(struct loader *loader, const char *path, struct error *error);
/* `kind` is 0 for either. `from` is the place that asks. */
const struct module *loader_open(struct loader *loader, const char *name, larmor_kind kind,
                                 struct place from, struct error *error);
/* What the method of this name traces; particles, if it cannot be opened. */
larmor_traces loader_traces(struct loader *loader, const char *name);
/* The names of the files in all folders, sorted and without repeats. None is opened. */
bool loader_list(struct loader *loader, struct name_list *list, struct error *error);
void loader_free(struct loader *loader);

static inline larmor_traces plugin_traces(const larmor_plugin *plugin)
{
    return plugin->abi_version >= 2 && plugin->kind == LARMOR_KIND_METHOD ? plugin->traces
                                                                          : LARMOR_TRACES_PARTICLES;
}

const char *loader_kind_name(larmor_kind kind);
bool loader_is_plugin_name(const char *name);
/* The build tree that this code runs from, or NULL if it is installed. */
const char *loader_build_tree(struct arena *arena, struct error *error);

enum installed_folder {
    INSTALLED_PLUGINS,
    INSTALLED_PKGCONFIG
};

/* As configured, or in a relocatable build where it is now. NULL if memory runs out. */
const char *loader_installed(enum installed_folder which, struct arena *arena, struct error *error);

/* Where the module "mpi" or "hdf5" is, if it has been built. NULL if memory runs out. */
const char *loader_backend(const char *name, struct arena *arena, struct error *error);

/* For search.c and module.c. */
bool loader_folders(struct loader *loader, struct name_list *folders, struct error *error);
bool module_open(struct module *module, const char *name, struct place from, struct error *error);
void module_close(struct module *module);

#endif
