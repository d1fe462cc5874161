/* Finds a named scalar, or the bounds, of a list of fields. */
#include "loader/instance.h"

#include "base/names.h"

#include <math.h>

const larmor_field *fields_find_scalar(const struct instance *const *fields, size_t count,
                                       const char *name, size_t *which)
{
    for (size_t k = 0; k < count; k++) {
        const larmor_named_scalar *rows = fields[k]->field.named_scalars;
        for (*which = 0; rows && rows[*which].name; ++*which)
            if (name_equal(rows[*which].name, name))
                return &fields[k]->field;
    }
    return NULL;
}

bool fields_find_bounds(const struct instance *const *fields, size_t count, larmor_box *box)
{
    for (size_t k = 0; k < count; k++) {
        const larmor_box *own = fields[k]->field.bounds;
        if (!own)
            return false;
        for (size_t axis = 0; axis < 3; axis++) {
            box->min[axis] = k ? fmin(box->min[axis], own->min[axis]) : own->min[axis];
            box->max[axis] = k ? fmax(box->max[axis], own->max[axis]) : own->max[axis];
        }
    }
    return true;
}
