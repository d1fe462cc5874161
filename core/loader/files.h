/* The setup's services for files. */
#ifndef LOADER_FILES_H
#define LOADER_FILES_H

#include "loader/arguments.h"

#include <larmor/files.h>
#include <larmor/hdf5.h>

extern const larmor_files files_extension;
extern const larmor_hdf5 files_hdf5_extension;

/* Closes the files of a scope, and frees the memory that was borrowed in it. */
void files_close_scope(struct scope *scope);

#endif
