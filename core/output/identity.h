/* A run's identity: all that must not change between a checkpoint and the run that resumes it, as
 * YAML. */
#ifndef OUTPUT_IDENTITY_H
#define OUTPUT_IDENTITY_H

#include "quantity/columns.h"
#include "stepping/plan.h"

/* The identity leaves out what is at its default, so that a key which a later version adds changes
 * nothing. A file appears by its name and a digest of its content, without its folder. `columns`
 * may be NULL. */
const char *identity_describe(const struct engine_plan *plan, const struct columns *columns,
                              struct arena *arena, struct error *error);

/* A difference between two identities. All members are NULL if there is none. */
struct difference {
    const char *file;           /* a file whose content differs; otherwise the next three are set */
    const char *key, *was, *is; /* a dotted path, and its value in each */
};

/* Finds the first difference between two identities. `source` says where the `first` came from, for
 * messages. */
bool identity_find_difference(const char *first, const char *second, const char *source,
                              struct difference *difference, struct arena *arena,
                              struct error *error);
/* Refuses to resume if the identities differ, and names the difference. */
bool identity_compare(const char *stored, const char *present, const struct output_file *checkpoint,
                      struct arena *arena, struct error *error);

#endif
