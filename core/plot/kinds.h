/* The kinds of picture. Each fills in a figure from the open input files. */
#ifndef PLOT_KINDS_H
#define PLOT_KINDS_H

#include "loader/build.h"
#include "plot/options.h"
#include "quantity/catalog.h"

/* Each file holds the results of one run, so `run` in this folder is an index into `file`. */
struct plot_inputs {
    struct result_file *file;
    size_t count;
    const struct scenario *scenario; /* these three are NULL without --scenario */
    const struct catalog *catalog;
    const struct model_builder *builder; /* see inputs_need_model */
    const struct plot_options *options;
};

/* The same inputs, with just one of the files. */
static inline struct plot_inputs inputs_one(struct plot_inputs inputs, size_t run)
{
    inputs.file += run;
    inputs.count = 1;
    return inputs;
}

/* Creates the scenario's model, unless that has been done. */
static inline bool inputs_need_model(struct plot_inputs inputs)
{
    return inputs.builder->model->fields || model_create(inputs.builder);
}

/* Puts the file's path before a label, if there are several files. The label and the result may be
 * NULL. */
static inline const char *inputs_label(struct figure *figure, struct plot_inputs inputs, size_t run,
                                       const char *label)
{
    return figure_join(figure, inputs.count == 1 ? NULL : inputs.file[run].path, label);
}

/* `variant` picks among the pictures that one function draws. */
typedef bool plot_kind(struct figure *figure, struct plot_inputs inputs, const char *variant);

/* The variant names the axes, as "xy", "rz" or "xyz"; or is "" for the orbit's own plane. */
plot_kind plot_orbits, plot_section;
/* The variant is two columns, as in "t:z". */
plot_kind plot_columns, plot_compared_columns, plot_density;
/* The variant is two columns, or "" for the usual ones. */
plot_kind plot_distribution, plot_statistics, plot_loads;
/* The variant is "" for all files together; any other gives each file its own panel. */
plot_kind plot_energy;
/* These take no variant. */
plot_kind plot_hits, plot_lost, plot_wall;
/* The variant is a column of a final file. */
plot_kind plot_fractions, plot_histogram;
/* The variant is the horizontal axis: "step", "seconds", or "" for the first varied key. */
plot_kind plot_comparison;

/* Splits a variant such as "t:z" into its two names. */
static inline bool variant_columns(struct figure *figure, const char *variant, const char **names)
{
    const size_t length = strcspn(variant, ":");
    names[0] = arena_copy(&figure->arena, variant, length, figure->error);
    names[1] = variant + length + 1;
    return names[0];
}

#endif
