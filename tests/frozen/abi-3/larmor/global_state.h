/* An extension of a field's descriptor, for code that keeps data in global variables, as Fortran
 * does in COMMON blocks, modules and SAVE.
 *
 *     static const larmor_global_state state = {.one_thread = true, .one_instance = true};
 *     static const larmor_extension extensions[] = {{LARMOR_GLOBAL_STATE, &state}, {0}}; */
#ifndef LARMOR_GLOBAL_STATE_H
#define LARMOR_GLOBAL_STATE_H

#include <larmor/plugin.h>

#define LARMOR_GLOBAL_STATE "larmor.global-state"

typedef struct larmor_global_state {
    /* Set it if the operations write global data. The core then makes one call at a time, among all
     * plugins that set it, though not always from the same thread. MPI ranks still work side by
     * side. */
    bool one_thread;
    /* Set it if `create` writes global data. The core then refuses a second instance in the
     * process, until the first has been destroyed. */
    bool one_instance;
} larmor_global_state;

#endif
