/* An extension of every setup, for a field that a sweep creates again and again. It keeps a result
 * that took long to compute, so that a later instance with the same inputs can use it. */
#ifndef LARMOR_MEMO_H
#define LARMOR_MEMO_H

#include <larmor/plugin.h>

#define LARMOR_MEMO "larmor.memo"

/* The key is the plugin's own hash of all that the result depends on. Plugins do not share keys. */
typedef struct larmor_memo {
    /* NULL if nothing has been kept under this key. */
    const void *(*recall)(const larmor_setup *setup, uint64_t key);
    /* Keeps a copy of the bytes, and returns it. The copy is 64-byte aligned, and outlasts every
     * instance of the sweep. It must hold no pointer into an instance. If this gives NULL, return
     * false from `create`. */
    const void *(*keep)(const larmor_setup *setup, uint64_t key, const void *data, size_t size);
} larmor_memo;

static inline __attribute__((unused)) const larmor_memo *larmor_memo_of(const larmor_setup *setup)
{
    return (const larmor_memo *)larmor_extension_find(setup->extensions, LARMOR_MEMO);
}

#endif
