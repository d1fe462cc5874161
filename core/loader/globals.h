/* Fields whose plugins keep data in global variables, whether they say so or not. */
#ifndef LOADER_GLOBALS_H
#define LOADER_GLOBALS_H

#include "loader/arguments.h"

#include <larmor/global_state.h>

static inline larmor_global_state globals_of(const larmor_plugin *plugin)
{
    const larmor_global_state *own =
        larmor_extension_find(plugin_extensions(plugin), LARMOR_GLOBAL_STATE);
    return own ? *own : (larmor_global_state){false, false};
}

/* A digest of a field's values at points on many scales, and at one within its bounds. It is 0 if
 * all those values are 0. */
uint64_t globals_digest(const struct instance *instance, larmor_isa isa, struct arena *arena);
/* Calls a field's `create`, with the guards that <larmor/global_state.h> promises, and returns its
 * result. If the call has changed an earlier instance, it also refuses the new one through the
 * setup. */
bool globals_create_field(const struct creation *creation);
/* Warns if an earlier instance with other parameters has the same values as the new one. This
 * evaluates the new field, which must already have been checked and have its full scratch size. */
void globals_doubt_likeness(const struct creation *creation);

#endif
