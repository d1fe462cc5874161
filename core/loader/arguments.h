/* Checks a plugin's entry in a scenario against its parameter table. */
#ifndef LOADER_ARGUMENTS_H
#define LOADER_ARGUMENTS_H

#include "loader/model.h"

struct argument {
    const larmor_parameter *parameter;
    const struct node *node; /* NULL unless the scenario gives it */
    larmor_value value;
    const struct instance *method; /* the instance behind a value that is a method, or NULL */
};

struct arguments {
    struct argument *argument;
    size_t count;
    const char *resolved, *identity; /* as in an instance */
};

/* The resources of one call of `create`, or of one call of `apart` in <larmor/files.h>. */
struct scope {
    struct arena borrowed;
    struct mapping *mappings; /* of large files */
    struct hdf5_file *hdf5_files;
    bool apart; /* `allocate` gives borrowed memory too */
    bool again; /* notes and repeated warnings are dropped */
};

/* One call of a plugin's `create`. */
struct creation {
    larmor_setup setup; /* first, so that a plugin's pointer to it is a pointer to this */
    const struct model_builder *builder;
    struct instance *instance;
    struct arguments arguments;
    struct scope *scope;
    bool *refused;
};

static inline const struct creation *creation_of(const larmor_setup *setup)
{
    return (const struct creation *)setup;
}

/* NULL for a name that is not in the plugin's table, or is NULL. */
const struct argument *creation_argument(const struct creation *creation, const char *name);

/* How to create a method or a field that is the value of a parameter. */
struct nesting {
    int depth;
    const struct instance *(*create)(const struct model_builder *builder, const struct node *spec,
                                     larmor_kind kind, int depth);
    bool (*create_fields)(const struct model_builder *builder, const struct node *node, int depth,
                          struct field_list *list);
};

bool arguments_bind(const struct model_builder *builder, const larmor_plugin *plugin,
                    const struct node *spec, const struct nesting *nesting,
                    struct arguments *arguments);
/* Prints a parameter's type, range, unit and default, on one line. */
void arguments_describe(FILE *out, const larmor_parameter *parameter);

#endif
