/* One shared object that holds a plugin. */
#ifndef LOADER_MODULE_H
#define LOADER_MODULE_H

#include "base/error.h"

#include <stdatomic.h>

/* This keeps <larmor/vectormath.h> out of the core, which would otherwise have to load libmvec at
 * every start of the command. */
#define LARMOR_VECTORMATH_H
#include <larmor/interaction.h>

struct module {
    struct module *next;
    const char *path;
    bool shipped; /* it is one of Larmor's own */
    bool unused;  /* only its descriptor was read, so a folder added later may replace it */
    void *handle;
    const larmor_plugin *plugin;
    /* Whether a function from larmor_context_add_field has failed; NULL for a true plugin. */
    const atomic_bool *failed;
};

bool module_open(struct module *module, const char *name, struct place from, struct error *error);
void module_close(struct module *module);

static inline const larmor_extension *plugin_extensions(const larmor_plugin *plugin)
{
    return plugin->abi_version >= 3 ? plugin->extensions : NULL;
}

/* NULL if it has none. */
static inline const larmor_interaction_maker *plugin_maker(const larmor_plugin *plugin)
{
    return larmor_extension_find(plugin_extensions(plugin), LARMOR_INTERACTION);
}

static inline larmor_traces plugin_traces(const larmor_plugin *plugin)
{
    return plugin->abi_version >= 2 && plugin->kind == LARMOR_KIND_METHOD ? plugin->traces
                                                                          : LARMOR_TRACES_PARTICLES;
}

#endif
