/* From a file of loads. Segments give a curve along their wall. Triangles give a dot each, against
 * the two angles of a torus, or against two columns. */
#include "plot/kinds.h"

#include "base/names.h"

#include <stdlib.h>

enum {
    DISTANCE,
    X,
    Y,
    Z,
    AREA,
    ELEMENT,
    VALUE,
    ACROSS, /* these two are the user's axes */
    UP,
    COLUMNS
};

struct load {
    double of[COLUMNS];
    double error;
};

struct loads {
    const char *name[COLUMNS];
    const char *title;
    struct load *load;
    size_t count, capacity;
};

/* Elements are numbered upward along a wall, so a number that does not rise begins the next
 * wall. */
static bool read_loads(struct loads *loads, struct result_file *file)
{
    struct result_value value[COLUMNS];
    const size_t errors = result_file_error_column(file, loads->name[VALUE]);
    bool ok = true;
    for (size_t k = 0; ok && k < COLUMNS; k++)
        ok = result_file_find_value(file, loads->name[k], &value[k]);
    while (ok && result_file_next(file)) {
        struct load load = {.error = errors < file->width ? result_file_number(file, errors) : 0};
        for (size_t k = 0; k < COLUMNS; k++)
            load.of[k] = result_file_value(file, &value[k]);
        ok = array_reserve(&loads->load, &loads->capacity, loads->count + 1, sizeof load,
                           file->error);
        if (ok)
            loads->load[loads->count++] = load;
    }
    return ok && !file->failed;
}

static size_t end_of_wall(const struct loads *loads, size_t first)
{
    size_t end = first + 1;
    while (end < loads->count && loads->load[end].of[ELEMENT] > loads->load[end - 1].of[ELEMENT])
        end++;
    return end;
}

static bool add_curves(struct figure *figure, const struct loads *loads, struct axis value)
{
    struct panel *panel = figure_add_panel(
        figure,
        (struct panel){.title = loads->title,
                       .axis = {{"distance", "distance along the wall", .quantity = "x"}, value}});
    int colour = 0;
    for (size_t first = 0, end = 0; panel && first < loads->count; first = end, colour++) {
        end = end_of_wall(loads, first);
        struct series *steps = figure_add_series(
            figure, panel, (struct series){.style = STYLE_STEPS, .colour = colour},
            2 * (end - first));
        struct series *bars = figure_add_bars(figure, panel, steps, end - first);
        if (!bars)
            return false;
        for (const struct load *load = loads->load + first; load < loads->load + end; load++) {
            const double *of = load->of;
            /* A segment's area is 2 pi r times its length, and its x is r. */
            const double half = of[X] > 0 ? of[AREA] / (4 * M_PI * of[X]) : 0;
            series_add(steps, (struct point){.at = {of[DISTANCE] - half, of[VALUE]}});
            series_add(steps, (struct point){.at = {of[DISTANCE] + half, of[VALUE]}});
            if (load->error > 0 && !isnan(of[DISTANCE]))
                series_add_bar(bars, of[DISTANCE], of[VALUE] - load->error,
                               of[VALUE] + load->error);
        }
    }
    return panel;
}

/* Gives each triangle its toroidal and poloidal angle. The second is measured about the middle of
 * the wall's range in r and z. */
static void unroll(struct loads *loads)
{
    struct range ranges[2] = {EMPTY_RANGE, EMPTY_RANGE};
    for (const struct load *load = loads->load; load < loads->load + loads->count; load++) {
        ranges[0] = range_with(ranges[0], hypot(load->of[X], load->of[Y]));
        ranges[1] = range_with(ranges[1], load->of[Z]);
    }
    for (struct load *load = loads->load; load < loads->load + loads->count; load++) {
        double *of = load->of;
        of[ACROSS] = isnan(of[DISTANCE]) ? atan2(of[Y], of[X]) : (double)NAN;
        of[UP] = atan2(of[Z] - (ranges[1].low + ranges[1].high) / 2,
                       hypot(of[X], of[Y]) - (ranges[0].low + ranges[0].high) / 2);
    }
}

static int compare_shades(const void *first, const void *second)
{
    const double a = ((const struct point *)first)->at[SHADE];
    const double b = ((const struct point *)second)->at[SHADE];
    return (a > b) - (a < b);
}

/* The dots with the highest loads are drawn last, on top. */
static bool add_dots(struct figure *figure, const struct loads *loads, struct panel blank)
{
    struct panel *panel = figure_add_panel(figure, blank);
    struct series *dots =
        panel ? figure_add_series(figure, panel,
                                  (struct series){.style = STYLE_DOTS, .colour = COLOUR_OF_POINT},
                                  loads->count)
              : NULL;
    for (const struct load *load = loads->load; dots && load < loads->load + loads->count; load++)
        if (load->of[VALUE] > 0)
            series_add(dots,
                       (struct point){{load->of[ACROSS], load->of[UP], 0, load->of[VALUE]}, 1});
    if (dots)
        qsort(dots->points, dots->count, sizeof *dots->points, compare_shades);
    return dots;
}

/* Only the scenario knows whether the weights are rates. */
static struct axis axis_of_value(struct plot_inputs inputs, const char *name)
{
    const struct scenario *scenario = inputs.scenario;
    const char *unit = scenario && scenario->si && name_equal(name, "power_flux")
                           ? (scenario->particles.steady ? " (W/m\xc2\xb2)" : " (J/m\xc2\xb2)")
                           : NULL;
    return (struct axis){name, .quantity = "", .remark = unit};
}

static bool has_triangle_hit(const struct loads *loads)
{
    for (size_t i = 0; i < loads->count; i++)
        if (isnan(loads->load[i].of[DISTANCE]) && loads->load[i].of[VALUE] > 0)
            return true;
    return false;
}

static bool add_panel(struct figure *figure, struct plot_inputs inputs, struct loads *loads,
                      bool own_axes)
{
    struct panel blank = {.title = loads->title,
                          .axis = {{.name = loads->name[ACROSS]},
                                   {.name = loads->name[UP]},
                                   [SHADE] = axis_of_value(inputs, loads->name[VALUE])}};
    if (own_axes)
        return add_dots(figure, loads, blank);
    if (!has_triangle_hit(loads))
        return add_curves(figure, loads, blank.axis[SHADE]);
    unroll(loads);
    blank.axis[0] = (struct axis){"phi", .unit = "rad"};
    blank.axis[1] = (struct axis){"theta", "poloidal angle", .unit = "rad", .span = {-M_PI, M_PI}};
    return add_dots(figure, loads, blank);
}

/* Any columns before `wall` are a sweep's. */
static bool accept_sweep(const struct result_file *file, const struct plot_options *options)
{
    for (size_t k = 0; k < result_file_column(file, "wall"); k++)
        if (!plot_options_fixes_column(options, file->names[k]))
            return error_input(
                file->error, NOWHERE,
                "these loads are of a sweep; choose one run, as with --where %s=VALUE",
                file->names[k]);
    return true;
}

bool plot_loads(struct figure *figure, struct plot_inputs inputs, const char *variant)
{
    const char *value = inputs.options->color ? inputs.options->color : "power_flux";
    struct loads loads = {.name = {"distance", "x", "y", "z", "area", "element", value, "x", "y"}};
    bool ok = !*variant || variant_columns(figure, variant, loads.name + ACROSS);
    if (inputs.count > MOST_PANELS)
        return error_input(figure->error, NOWHERE,
                           "the picture would have more than %d panels; draw fewer files",
                           MOST_PANELS);
    for (size_t run = 0; ok && run < inputs.count; run++) {
        loads.count = 0;
        loads.title = inputs_label(figure, inputs, run, NULL);
        ok = accept_sweep(&inputs.file[run], inputs.options) &&
             read_loads(&loads, &inputs.file[run]) &&
             (!loads.count || add_panel(figure, inputs, &loads, *variant));
    }
    free(loads.load);
    return ok;
}
