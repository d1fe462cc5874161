/* A field, a method or an interaction that a plugin has created, and what can be asked of a list of
 * fields. */
#ifndef LOADER_INSTANCE_H
#define LOADER_INSTANCE_H

#include "loader/loader.h"

#include "scenario/definitions.h"

#include <larmor/adoption.h>
#include <larmor/cost.h>
#include <larmor/showing.h>

/* An expression whose values an interaction gets. */
struct wanted_reading {
    const struct node *text;
    const char *unit;           /* of its parameter, or NULL */
    struct constants constants; /* the interaction's own */
};

struct instance {
    struct instance *next; /* the one created before it */
    const larmor_plugin *plugin;
    bool shipped;              /* the plugin is one of Larmor's own */
    const atomic_bool *failed; /* as in its module */
    struct place place;
    const char *resolved; /* as YAML, with defaults filled in */
    const char *identity; /* the same without defaults and files, to match a checkpoint */
    larmor_field field;   /* the one that matches the plugin's kind is filled in */
    larmor_method method;
    larmor_interaction interaction;
    larmor_cost cost;       /* of a field */
    size_t program_scratch; /* the most scratch that a program which it compiled needs */
    double window;          /* the time that it gave to `keep_together`, or 0 */
    uint64_t warned;        /* the identifiers_bit of each warning that it has given */

    /* Of a field in a sweep, which may outlast a run. */
    struct arena arena; /* holds all its memory, this structure included */
    const struct node *spec;
    bool lasts; /* the sweep does not change it, so later runs reuse it */

    /* Of a method. */
    larmor_adoption adoption; /* its `adopt` is NULL if a change of v needs nothing more */
    bool shows;               /* it has <larmor/showing.h> */
    void (*step_unseen)(const void *self, const larmor_batch *batch, double t, double h);
    size_t work_entry; /* the array of its state that sums the work of the forces, if any */

    /* Of an interaction. Its `force` and `kick` are the forms for what the run traces. */
    double interval; /* 0 unless it is given */
    struct wanted_reading *readings;
    size_t reading_count;
};

/* One field, or a list of them. */
struct field_list {
    const struct instance **field;
    size_t count;
    const char *resolved, *identity; /* as in an instance */
};

/* The first warning that a field has of a start at this place, or NULL. */
static inline const char *fields_start_warning(const struct instance *const *fields, size_t count,
                                               const double *x)
{
    const char *warning = NULL;
    for (size_t k = 0; !warning && k < count; k++) {
        const larmor_field *field = &fields[k]->field;
        warning = field->start_warning ? field->start_warning(field->self, x) : NULL;
    }
    return warning;
}

static inline void fields_outline(const struct instance *const *fields, size_t count,
                                  const larmor_pen *pen)
{
    for (size_t k = 0; k < count; k++)
        if (fields[k]->field.outline)
            fields[k]->field.outline(fields[k]->field.self, pen);
}

static inline larmor_cost fields_cost(const struct instance *const *fields, size_t count)
{
    larmor_cost sum = {0, 1};
    for (size_t k = 0; k < count; k++)
        sum =
            (larmor_cost){sum.work + fields[k]->cost.work, sum.copies + fields[k]->cost.copies - 1};
    return sum;
}

/* The first field that has a B but no vector potential, or NULL. */
static inline const struct instance *fields_lacking_A(const struct instance *const *fields,
                                                      size_t count)
{
    for (size_t k = 0; k < count; k++)
        if (fields[k]->field.magnetic && !fields[k]->field.vector_potential)
            return fields[k];
    return NULL;
}

/* The first field that has a scalar of this name, and its row there; NULL if none has. */
const larmor_field *fields_find_scalar(const struct instance *const *fields, size_t count,
                                       const char *name, size_t *which);
/* The same, but only among the scalars that release 1.1.0 knew: all those of users' fields, and the
 * first of each shipped field. These keep their names against any newer scalar or quantity. */
const larmor_field *fields_find_older_scalar(const struct instance *const *fields, size_t count,
                                             const char *name, size_t *which);
/* The box round all the fields. False if one has no bounds. */
bool fields_find_bounds(const struct instance *const *fields, size_t count, larmor_box *box);

#endif
