/* Operations that a wrapper passes on to its base method unchanged. The first member of the
 * wrapper's instance must be the pointer to that base. */
#ifndef PLUGINS_BASE_H
#define PLUGINS_BASE_H

#include <larmor/kernel.h>

LARMOR_INLINE const larmor_method *base_of(const void *self)
{
    return *(const larmor_method *const *)self;
}

LARMOR_INLINE void base_start(const void *self, const larmor_batch *batch, double t)
{
    base_of(self)->start(base_of(self)->self, batch, t);
}

LARMOR_INLINE void base_energy(const void *self, const larmor_batch *batch, double t, double *out)
{
    base_of(self)->energy(base_of(self)->self, batch, t, out);
}

LARMOR_INLINE void base_energy_scale(const void *self, const larmor_batch *batch, double *C)
{
    base_of(self)->energy_scale(base_of(self)->self, batch, C);
}

#endif
