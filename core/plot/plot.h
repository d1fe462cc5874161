/* Pictures of results. */
#ifndef PLOT_PLOT_H
#define PLOT_PLOT_H

#include "loader/model.h"
#include "plot/options.h"

struct plot_request {
    const char *const *paths;
    size_t path_count;
    const char *kind;  /* NULL to choose from the first file */
    const char *title; /* or NULL */
    const char *picture;
    struct plot_words words;
    /* NULL, or has the run's scenario. Its model is created only if the picture needs it. */
    const struct model_builder *builder;
};

bool plot_draw(const struct plot_request *request, struct error *error);

#endif
