/* Colours the dots of final files by outcome, by part or by a column. */
#include "plot/scatter.h"

#include "plot/axis_bins.h"
#include "plot/sampler.h"

#include <stdlib.h>

enum {
    LEAST_NODES = 8, /* along each side of a grid that is drawn as an image */
    MOST_NODES = 4096
};

struct scatter {
    const struct endings *endings;
    struct figure *figure;
    struct panel *panel;
    struct plot_inputs inputs;
    const int *axes;
    size_t outcomes; /* the number that are shown */
};

/* Where the colours show a part or a column, the outcomes are told apart by their markers. */
static bool style_dots(const struct scatter *scatter, const struct outcome *outcome, int order,
                       size_t part, struct series *series)
{
    const struct split *split = &scatter->endings->split;
    if (scatter->panel->by_outcome) {
        series->label = outcome->label;
        series->colour = outcome->colour;
        series->pale = outcome->colour == COLOUR_GREY;
        return true;
    }
    series->colour = COLOUR_OF_POINT;
    series->shape = order * (int)scatter->inputs.count;
    if (!split_style(split, part, scatter->panel, series))
        return false;
    if (scatter->outcomes > 1 || scatter->inputs.options->only)
        series->label = figure_join(scatter->figure, outcome->label, series->label);
    return true;
}

static bool add_outcome(const struct scatter *scatter, size_t which, int order)
{
    const struct endings *endings = scatter->endings;
    const struct outcome *outcome = &endings->outcome[which];
    const uint32_t parts = (uint32_t)endings->split.parts;
    struct figure *figure = scatter->figure;
    struct sampler sampler;
    bool ok = true;
    sampler_create(&sampler, scatter->panel, scatter->inputs.options);
    for (size_t i = 0; ok && i < endings->count; i++) {
        const struct ending *ending = &endings->ending[i];
        struct point point = ending->point;
        for (int k = 0; k < 3; k++)
            point.at[k] =
                k < panel_dimensions(scatter->panel) ? ending->point.at[scatter->axes[k]] : 0;
        if (ending->outcome == which)
            ok = sampler_add(&sampler, point, ending->run * parts + ending->part, figure->error);
    }
    const struct series *before = scatter->panel->last_series;
    for (uint32_t tag = 0; ok && tag < scatter->inputs.count * parts; tag++) {
        struct series series = {.run = (int)(tag / parts)};
        before = tag % parts ? before : scatter->panel->last_series;
        ok = style_dots(scatter, outcome, order, tag % parts, &series);
        series.label = series_is_shaded(&series) && scatter->panel->last_series != before
                           ? NULL
                           : inputs_label(figure, scatter->inputs, tag / parts, series.label);
        ok = ok && sampler_draw(&sampler, tag, figure, scatter->panel, series);
    }
    ok = ok && sampler_note(&sampler, figure, outcome->label);
    sampler_free(&sampler);
    return ok;
}

/* The rarest outcome is drawn last, on top. */
bool scatter_add(const struct endings *endings, struct figure *figure, struct panel *panel,
                 struct plot_inputs inputs, const int *axes)
{
    struct scatter scatter = {endings, figure, panel, inputs, axes, 0};
    bool drawn[MOST_OUTCOMES] = {false};
    panel->by_outcome = !inputs.options->color && endings->split.parts == 1;
    if (inputs.options->color)
        panel->axis[SHADE].name = inputs.options->color;
    for (size_t k = 0; k < endings->outcomes; k++) {
        drawn[k] = !endings->outcome[k].shown;
        scatter.outcomes += !drawn[k];
    }
    for (int order = 0; order < (int)scatter.outcomes; order++) {
        size_t most = 0;
        for (size_t k = 0; k < endings->outcomes; k++)
            if (drawn[most] ||
                (!drawn[k] && endings->outcome[k].count > endings->outcome[most].count))
                most = k;
        drawn[most] = true;
        if (!add_outcome(&scatter, most, order))
            return false;
    }
    return true;
}

/* Collects the distinct values along axis k. It stops early if they are too many for a grid. */
static bool find_nodes(const struct endings *endings, int k, struct distinct *nodes,
                       struct error *error)
{
    struct range range = EMPTY_RANGE;
    for (size_t i = 0; i < endings->count; i++)
        range = range_with(range, endings->ending[i].point.at[k]);
    nodes->tolerance = SAME_VALUE * (range.high - range.low);
    for (size_t i = 0; i < endings->count && nodes->count <= MOST_NODES; i++)
        if (!distinct_add(nodes, endings->ending[i].point.at[k], error))
            return false;
    return true;
}

static double *cell_of(const struct image *image, const struct distinct *nodes,
                       const struct ending *ending)
{
    return &image->value[distinct_find(&nodes[1], ending->point.at[1]) * nodes[0].count +
                         distinct_find(&nodes[0], ending->point.at[0])];
}

/* Takes the image away again if two particles share a node. */
static bool paint(struct endings *endings, const struct distinct *nodes, struct panel *panel,
                  const struct plot_options *options)
{
    const struct ending *end = endings->ending + endings->count;
    for (const struct ending *ending = endings->ending; ending < end; ending++) {
        if (++*cell_of(panel->image, nodes, ending) > 1) {
            panel->image = NULL;
            return true;
        }
    }
    if (!options->only)
        endings_hide_done(endings, options->color);
    for (const struct ending *ending = endings->ending; ending < end; ending++)
        *cell_of(panel->image, nodes, ending) =
            ending_is_shown(endings, ending) ? ending->point.at[SHADE] : (double)NAN;
    return endings_note_outcomes(endings);
}

bool scatter_try_image(struct endings *endings, struct figure *figure, struct panel *panel,
                       struct plot_inputs inputs)
{
    if (!inputs.options->color || inputs.options->dot_size > 0 || panel_dimensions(panel) > 2)
        return true;
    struct distinct nodes[2] = {{0}};
    struct axis_bins bins[2];
    bool ok = find_nodes(endings, 0, &nodes[0], figure->error) &&
              find_nodes(endings, 1, &nodes[1], figure->error);
    bool grid = nodes[0].count * nodes[1].count == endings->count;
    for (int k = 0; k < 2; k++)
        grid &= nodes[k].count >= LEAST_NODES && nodes[k].count <= MOST_NODES;
    if (ok && grid) {
        ok = axis_bins_around(&bins[0], &nodes[0], figure) &&
             axis_bins_around(&bins[1], &nodes[1], figure) &&
             figure_add_image(figure, panel, bins) && paint(endings, nodes, panel, inputs.options);
        panel->axis[SHADE].name = inputs.options->color;
    }
    for (int k = 0; k < 2; k++) {
        if (panel->image)
            panel->axis[k].logarithmic =
                spacing_of(nodes[k].value, nodes[k].count) == SPACING_LOGARITHMIC;
        free(nodes[k].value);
    }
    return ok;
}
