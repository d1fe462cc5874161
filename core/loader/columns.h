/* The extension <larmor/columns.h> of the setup. */
#ifndef LOADER_COLUMNS_H
#define LOADER_COLUMNS_H

#include <larmor/columns.h>

extern const larmor_columns columns_extension;

#endif
