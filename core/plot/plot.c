/* Takes a picture from its files to its drawing: fill, view, backdrop, frame, contours, units. */
#include "plot/plot.h"

#include "base/names.h"
#include "loader/build.h"
#include "output/file.h"
#include "plot/axis_units.h"
#include "plot/backdrop.h"
#include "plot/contours.h"
#include "plot/frame.h"
#include "plot/gnuplot.h"
#include "plot/kind_table.h"
#include "plot/split.h"
#include "plot/view.h"

#include <unistd.h>

static bool check_picture(const struct plot_request *request, enum picture_format *format,
                          struct error *error)
{
    static const char *const suffixes[] = {[PICTURE_PNG] = ".png",
                                           [PICTURE_SVG] = ".svg",
                                           [PICTURE_PDF] = ".pdf",
                                           [PICTURE_SCRIPT] = ".gp"};
    struct stat picture;
    for (size_t i = 0; i < request->path_count && file_identify(request->picture, &picture); i++)
        if (file_is_read_as(request->paths[i], &picture))
            return error_input(error, NOWHERE,
                               "the picture \"%s\" is also an input; choose another name",
                               request->picture);
    *format = PICTURE_PNG;
    if (file_is_standard_output(request->picture))
        return !isatty(STDOUT_FILENO) ||
               error_input(error, NOWHERE,
                           "\"-\" sends a PNG to the standard output, which is a terminal; pipe it "
                           "to a viewer, or name a file");
    for (; *format <= PICTURE_SCRIPT; ++*format)
        if (name_has_suffix(request->picture, suffixes[*format]))
            return true;
    return error_input(error, NOWHERE,
                       "the format of \"%s\" is unknown; end the name in .png, .svg or .pdf, or in "
                       ".gp for gnuplot's script",
                       request->picture);
}

/* A model may take long to create, so the catalog is first tried without one. */
static bool make_catalog(struct catalog *catalog, const struct model_builder *builder,
                         struct arena *arena)
{
    struct error ignored;
    return catalog_make(catalog, builder->scenario, NULL, NULL, arena, &ignored) ||
           (model_create(builder) && catalog_make(catalog, builder->scenario, builder->model,
                                                  builder->model->method, arena, builder->error));
}

/* Gives a sweep's column its dotted path back. An openPMD file has _ in place of each dot. */
static void restore_path(struct result_file *file, const char *path)
{
    for (size_t k = 0; k < file->width && !result_file_has(file, path); k++) {
        const char *label = file->columns[k].label;
        size_t n = 0;
        while (path[n] && (label[n] == path[n] || (label[n] == '_' && path[n] == '.')))
            n++;
        if (!path[n] && !label[n]) {
            file->names[k] = path;
            file->plain[k] = true;
        }
    }
}

/* A column "weight" that the scenario defines or scans is not the particles' weight. */
static bool open_input(struct result_file *file, const char *path, struct plot_inputs inputs,
                       struct figure *figure)
{
    const struct column *weight =
        inputs.catalog ? columns_find(&inputs.catalog->columns, "weight") : NULL;
    if (!result_file_open(file, path, &figure->arena, figure->error))
        return false;
    for (size_t k = 0; inputs.scenario && k < inputs.scenario->sweep.count; k++)
        restore_path(file, inputs.scenario->sweep.swept[k].name);
    if (weight &&
        (weight->quantity->origin == ORIGIN_FORMULA || weight->quantity->origin == ORIGIN_SCAN))
        file->weight_column = file->width;
    return result_file_restrict(file, inputs.options->condition, inputs.options->conditions);
}

static bool add_backdrops(struct figure *figure, struct plot_inputs inputs)
{
    for (struct panel *panel = figure->panels; panel; panel = panel->next) {
        struct sketch sketch;
        if (!sketch_open(&sketch, figure, panel))
            continue;
        if (!inputs_need_model(inputs))
            return false;
        backdrop_draw(&sketch, inputs.scenario, inputs.builder->model);
        if (!sketch_close(&sketch))
            return false;
    }
    return true;
}

static bool has_sweep(struct plot_inputs inputs)
{
    for (size_t run = 0; run < inputs.count; run++)
        for (size_t k = 0; k < inputs.file[run].width; k++)
            if (column_is_swept(inputs, inputs.file[run].names[k]))
                return true;
    return false;
}

/* A sweep may change the potential from run to run, so its orbits get contours of U only on
 * request. */
static bool add_contours(struct figure *figure, struct plot_inputs inputs)
{
    const char *asked = inputs.options->contours;
    bool possible = false;
    for (struct panel *panel = figure->panels; inputs.builder && panel; panel = panel->next) {
        const struct model *model = inputs.builder->model;
        struct sketch sketch;
        const char *name = NULL;
        if (panel_dimensions(panel) > 2 || !sketch_open(&sketch, figure, panel))
            continue;
        possible = true;
        if (!contours_choose(&name, asked, model, panel->of_orbits && !has_sweep(inputs),
                             figure->error))
            return false;
        if (name)
            contours_draw(&sketch, model, inputs.catalog, name);
        if (!sketch_close(&sketch))
            return false;
    }
    return possible || !asked || name_equal(asked, "none") ||
           error_input(figure->error, NOWHERE,
                       "--contours needs --scenario, and a flat view of space with linear axes, "
                       "such as rz or z:x; give those, or remove it");
}

static bool note_swept_backdrop(struct figure *figure, const struct scenario *scenario)
{
    for (const struct panel *panel = figure->panels; scenario && panel; panel = panel->next)
        for (const struct series *series = panel->series; series; series = series->next)
            if (series->backdrop && series->count && scenario->sweep.combinations > 1)
                return figure_note(figure, "the backdrop is that of the sweep's first run");
    return true;
}

static bool compose(struct figure *figure, const char *kind, struct plot_inputs inputs)
{
    if (!kind_table_fill(figure, kind, inputs) || !view_apply(figure, inputs.options) ||
        (inputs.builder && !add_backdrops(figure, inputs)))
        return false;
    frame_choose(figure);
    bool ok = add_contours(figure, inputs) && note_swept_backdrop(figure, inputs.scenario);
    for (struct panel *panel = figure->panels; ok && panel; panel = panel->next)
        ok = axis_units_apply(figure, panel, inputs.catalog);
    return ok;
}

bool plot_draw(const struct plot_request *request, struct error *error)
{
    const struct model_builder *builder = request->builder;
    struct figure figure = {
        .error = error, .title = request->title, .runs = (int)request->path_count};
    struct catalog catalog;
    struct plot_options options;
    struct plot_inputs inputs = {
        arena_array(&figure.arena, request->path_count, sizeof(struct result_file), error),
        0,
        builder ? builder->scenario : NULL,
        builder ? &catalog : NULL,
        builder,
        &options};
    enum picture_format format = PICTURE_PNG;
    bool ok = inputs.file && check_picture(request, &format, error) &&
              plot_options_read(&options, &request->words, &figure) &&
              (!builder || make_catalog(&catalog, builder, &figure.arena));
    for (; ok && inputs.count < request->path_count; inputs.count++)
        ok = open_input(&inputs.file[inputs.count], request->paths[inputs.count], inputs, &figure);
    ok = ok && compose(&figure, request->kind, inputs) &&
         gnuplot_draw(&figure, format, request->picture);
    for (size_t i = 0; i < inputs.count; i++)
        result_file_close(&inputs.file[i]);
    arena_free(&figure.arena);
    return ok;
}
