/* Where Larmor's own files are: in a build tree, or as installed. */
#ifndef BASE_INSTALLATION_H
#define BASE_INSTALLATION_H

#include "base/arena.h"

/* The build tree that this code runs from, or NULL if it is installed. */
const char *installation_build_tree(struct arena *arena, struct error *error);

enum installed_folder {
    INSTALLED_PLUGINS,
    INSTALLED_PKGCONFIG
};

/* The folder as it was configured, or in a relocatable build the one beside this code. NULL if
 * memory runs out. */
const char *installation_folder(enum installed_folder which, struct arena *arena,
                                struct error *error);

/* The path of a module such as "mpi" or "hdf5", which may not have been built. NULL if memory runs
 * out. */
const char *installation_backend(const char *name, struct arena *arena, struct error *error);

/* Loads the module at `path` for good, and returns its `symbol`: a structure whose first member is
 * the version of its build. On NULL, *reason says why. */
const void *installation_load(const char *path, const char *symbol, const char **reason);
/* Finds and loads a module that every build has. `job` is for the error, as in "unpacks gzip". */
const void *installation_module(const char *name, const char *symbol, const char *job,
                                struct error *error);

#endif
