/* Pictures of results. */
#ifndef PLOT_PLOT_H
#define PLOT_PLOT_H

#include "base/error.h"

struct plot_request {
    const char *const *paths;
    size_t path_count;
    const char *kind;  /* NULL to choose from the first file */
    const char *title; /* or NULL */
    const char *picture;
};

bool plot_draw(const struct plot_request *request, struct error *error);

#endif
