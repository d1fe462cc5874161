/* Each kind of picture fills in a figure from open sources. */
#ifndef PLOT_KINDS_H
#define PLOT_KINDS_H

#include "loader/build.h"
#include "plot/options.h"
#include "quantity/catalog.h"

struct sources {
    struct result_file *source;
    size_t count;
    const struct scenario *scenario; /* these three are NULL unless that is given */
    const struct catalog *catalog;
    const struct model_builder *builder; /* whose model may not have been created yet */
    const struct plot_options *options;
};

/* The same, with just one of the files. */
static inline struct sources sources_one(struct sources sources, size_t run)
{
    sources.source += run;
    sources.count = 1;
    return sources;
}

/* Creates the scenario's model, unless that has been done. */
static inline bool sources_need_model(struct sources sources)
{
    return sources.builder->model->fields || model_create(sources.builder);
}

/* A series' label, which names its file where there are several. Either may be NULL. */
static inline const char *sources_label(struct figure *figure, struct sources sources, size_t run,
                                        const char *label)
{
    return figure_join(figure, sources.count == 1 ? NULL : sources.source[run].path, label);
}

/* `variant` picks among the pictures that one function draws. */
typedef bool plot_kind(struct figure *figure, struct sources sources, const char *variant);

/* The axes, such as "xy", "rz" or "xyz", or "" for the orbit's own plane. */
plot_kind plot_orbits, plot_section;
/* Two columns, as in "t:z". */
plot_kind plot_columns, plot_compared_columns, plot_density;
/* The same, or "" to choose them. */
plot_kind plot_distribution, plot_statistics, plot_loads;
plot_kind plot_energy, plot_hits, plot_lost, plot_wall;
/* A column of a final file. */
plot_kind plot_fractions, plot_histogram;
/* The column along the bottom: "step" or "seconds", or "" for the first varied key. */
plot_kind plot_comparison;

/* Of a variant such as "t:z". */
static inline bool two_columns(struct figure *figure, const char *variant, const char **names)
{
    const size_t length = strcspn(variant, ":");
    names[0] = arena_copy(&figure->arena, variant, length, figure->error);
    names[1] = variant + length + 1;
    return names[0];
}

#endif
