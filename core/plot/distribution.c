/* From the file of a histogram: a curve over one axis or an image over two. Each further column is
 * either summed over, or has a curve or a panel for each value. */
#include "plot/histogram_file.h"
#include "plot/split.h"

#include "base/names.h"

enum role {
    ROLE_SUMMED,
    ROLE_SPLIT,
    ROLE_SHOWN
};

/* The role of each key column. It is chosen from the first file, and holds for all. */
struct plan {
    enum role role[MOST_KEYS];
    size_t shown[2], dimensions;
    bool summed, of_errors;
    struct axis values;
    struct split split;
};

/* Whether a key is a known quantity, and so an axis of the histogram. Any other name may be a
 * sweep's column. */
static bool is_quantity(struct plot_inputs inputs, const char *name)
{
    const char *rest = strchr(name, '_');
    for (size_t k = 0; inputs.catalog && k < inputs.catalog->all.count; k++)
        if (name_equal(inputs.catalog->all.quantity[k].name, name))
            return true;
    return built_in_find(name) || (rest && built_in_find(rest + 1));
}

static bool is_split(struct plot_inputs inputs, const struct histogram_file *table, size_t k)
{
    const struct plot_options *options = inputs.options;
    const char *name = table->file->names[k];
    if (options->by_given)
        return name_find(name, options->by, options->by_count) < options->by_count ||
               (options->by_count && column_is_swept(inputs, name));
    return column_is_swept(inputs, name) ||
           (k + 1 < table->keys && table->values[k].count <= MOST_PANELS &&
            !is_quantity(inputs, name));
}

/* Chooses the keys on the picture's axes: those that --kind names, or else the last two that have
 * several bins. */
static bool choose_shown(struct plan *plan, struct figure *figure,
                         const struct histogram_file *table, const char *variant)
{
    const char *names[2] = {NULL};
    if (*variant) {
        if (!variant_columns(figure, variant, names))
            return false;
        plan->dimensions = name_equal(names[1], "value") ? 1 : 2;
        if (!histogram_file_key(table, names[0], &plan->shown[0]) ||
            (plan->dimensions == 2 && !histogram_file_key(table, names[1], &plan->shown[1])))
            return false;
        return plan->dimensions == 1 || plan->shown[0] != plan->shown[1] ||
               error_input(figure->error, NOWHERE,
                           "both axes are \"%.60s\"; name two, or one as in %.60s:value", names[0],
                           names[0]);
    }
    for (size_t k = table->keys; k-- > 0 && plan->dimensions < 2;) {
        if (plan->role[k] == ROLE_SPLIT || table->values[k].count < 2)
            continue;
        plan->shown[plan->dimensions++] = plan->shown[0];
        plan->shown[0] = k;
    }
    /* If every axis has a single bin, the curve runs over the sweep, if there is one. */
    for (size_t k = table->keys; k-- > 0 && !plan->dimensions;) {
        plan->shown[0] = table->values[k].count > 1 ? k : table->keys - 1;
        plan->dimensions = table->values[k].count > 1 || !k;
    }
    return true;
}

static bool make_plan(struct plan *plan, struct figure *figure, struct plot_inputs inputs,
                      const struct histogram_file *table, const char *variant)
{
    const struct plot_options *options = inputs.options;
    const char *summed = NULL;
    size_t key = 0;
    for (size_t k = 0; k < options->by_count; k++)
        if (!histogram_file_key(table, options->by[k], &key))
            return false;
    for (size_t k = 0; k < table->keys; k++)
        plan->role[k] = is_split(inputs, table, k) ? ROLE_SPLIT : ROLE_SUMMED;
    if (!choose_shown(plan, figure, table, variant) ||
        !split_create(&plan->split, figure, inputs.catalog))
        return false;
    for (size_t d = 0; d < plan->dimensions; d++)
        plan->role[plan->shown[d]] = ROLE_SHOWN;
    for (size_t k = 0; k < table->keys; k++) {
        if (plan->role[k] == ROLE_SPLIT && !split_add_column(&plan->split, table->file->names[k]))
            return false;
        if (plan->role[k] == ROLE_SUMMED && table->values[k].count > 1)
            summed = figure_join(figure, summed, table->file->names[k]);
    }
    plan->summed = summed;
    plan->of_errors = options->color && name_equal(options->color, "error");
    if (options->color && (plan->dimensions == 1 || (plan->of_errors && summed) ||
                           (!plan->of_errors && !name_equal(options->color, "value"))))
        return error_input(figure->error, NOWHERE,
                           "--color is \"%.60s\"; a histogram's image shows \"value\", or "
                           "\"error\" if no axis is summed over, and its curves take --by",
                           options->color);
    /* The errors of different bins are not independent, so that of their sum is unknown. */
    return !summed || figure_note(figure, "summed over %s%s", summed,
                                  plan->dimensions == 1 ? ", and so without error bars" : "");
}

static bool find_part(struct plan *plan, const struct histogram_file *table, const double *row,
                      uint32_t *found)
{
    double numbers[MOST_KEYS];
    for (size_t k = 0, n = 0; k < table->keys; k++)
        if (plan->role[k] == ROLE_SPLIT)
            numbers[n++] = row[k];
    return split_find_numbers(&plan->split, numbers, found);
}

/* One file's values and errors, for each part and each cell of the picture. */
struct sums {
    struct axis_bins bins[2];
    size_t cells;
    double *value, *error;
    size_t *rows; /* the number of rows in each part; 0 if this file lacks the part */
};

static bool add_up(struct sums *sums, struct plan *plan, const struct histogram_file *table)
{
    struct figure *figure = plan->split.figure;
    const size_t parts = plan->split.parts;
    double whole = 1; /* the number of rows that a complete part has */
    sums->cells = 1;
    for (size_t k = 0; k < table->keys; k++)
        whole *= plan->role[k] == ROLE_SPLIT ? 1 : (double)table->values[k].count;
    for (size_t d = 0; d < plan->dimensions; d++) {
        if (!histogram_file_bins(table, plan->shown[d], &sums->bins[d], figure))
            return false;
        sums->cells *= sums->bins[d].count;
    }
    bool complete = whole <= (double)table->rows;
    const size_t count = complete ? parts * sums->cells : 1;
    sums->value = arena_array(&figure->arena, count, sizeof *sums->value, figure->error);
    sums->error = arena_array(&figure->arena, count, sizeof *sums->error, figure->error);
    sums->rows = arena_array(&figure->arena, parts, sizeof *sums->rows, figure->error);
    if (!sums->value || !sums->error || !sums->rows)
        return false;
    for (size_t i = 0; complete && i < table->rows; i++) {
        const double *row = histogram_file_row(table, i);
        uint32_t found = 0;
        if (!find_part(plan, table, row, &found))
            return false;
        size_t cell = plan->split.rank[found];
        sums->rows[cell]++;
        for (size_t d = plan->dimensions; d-- > 0;)
            cell = cell * sums->bins[d].count +
                   distinct_find(&table->values[plan->shown[d]], row[plan->shown[d]]);
        sums->value[cell] += row[table->keys];
        sums->error[cell] = row[table->keys + 1];
    }
    for (size_t p = 0; p < parts; p++)
        complete &= !sums->rows[p] || (double)sums->rows[p] == whole;
    return complete ||
           error_input(figure->error, ((struct place){table->file->path, 0, 0}),
                       "the bins do not each have one row; give the whole file, and in --where "
                       "name only its axes");
}

static struct panel blank_panel(const struct plan *plan, const struct histogram_file *table)
{
    struct panel panel = {.padded = true};
    for (size_t d = 0; d < plan->dimensions; d++)
        panel.axis[d] =
            (struct axis){table->file->names[plan->shown[d]],
                          .logarithmic = histogram_file_is_logarithmic(table, plan->shown[d])};
    panel.axis[plan->dimensions == 1 ? 1 : SHADE] = plan->values;
    return panel;
}

/* The values of a sweep have no widths, so they are points and not steps. */
static bool add_curve(struct plot_inputs inputs, const struct plan *plan,
                      const struct histogram_file *table, const struct sums *sums, size_t part)
{
    struct figure *figure = plan->split.figure;
    struct panel *panel = figure->panels;
    const size_t run = (size_t)(table->file - inputs.file);
    const double *middle = table->values[plan->shown[0]].value;
    const double *value = sums->value + part * sums->cells;
    const double *error = sums->error + part * sums->cells;
    const bool steps = sums->cells > 2 && !column_is_swept(inputs, panel->axis[0].name) &&
                       spacing_of(middle, sums->cells) != SPACING_UNEVEN;
    struct series blank = {.style = steps ? STYLE_STEPS : STYLE_MARKS,
                           .colour = (int)run,
                           .shape = plan->split.parts > 1 ? (int)run : 0};
    if (!split_style_curve(&plan->split, part, inputs, run, panel, &blank))
        return false;
    struct series *curve = figure_add_series(figure, panel, blank, 2 * sums->cells + 2);
    struct series *bars = figure_add_bars(figure, panel, curve, sums->cells);
    if (!bars)
        return false;
    if (steps)
        series_add_steps(curve, sums->bins[0], value);
    for (size_t b = 0; b < sums->cells; b++) {
        if (!steps)
            series_add(curve, (struct point){.at = {middle[b], value[b]}});
        if (!plan->summed && error[b] > 0)
            series_add_bar(bars, middle[b], value[b] - error[b], value[b] + error[b]);
    }
    return true;
}

static bool add_file(struct plot_inputs inputs, struct plan *plan,
                     const struct histogram_file *table)
{
    struct figure *figure = plan->split.figure;
    struct panel blank = blank_panel(plan, table);
    struct sums sums;
    if (!add_up(&sums, plan, table) ||
        (plan->dimensions == 1 && !figure->panels && !figure_add_panel(figure, blank)))
        return false;
    for (size_t part = 0; part < plan->split.parts; part++) {
        if (!sums.rows[part])
            continue;
        if (plan->dimensions == 1) {
            if (!add_curve(inputs, plan, table, &sums, part))
                return false;
            continue;
        }
        blank.title = inputs_label(figure, inputs, (size_t)(table->file - inputs.file),
                                   split_label(&plan->split, part));
        struct panel *panel = figure_add_panel(figure, blank);
        if (!panel || !figure_add_image(figure, panel, sums.bins))
            return false;
        memcpy(panel->image->value, (plan->of_errors ? sums.error : sums.value) + part * sums.cells,
               sums.cells * sizeof *sums.value);
    }
    return true;
}

/* The axis of the sums. Its label names what is summed, if the scenario tells that and every file
 * agrees. */
static struct axis axis_of_values(const struct plan *plan, const struct histogram_file *tables,
                                  size_t count)
{
    bool known = true;
    for (size_t k = 0; k < count; k++)
        known = known && tables[k].meaning && strcmp(tables[k].meaning, tables->meaning) == 0;
    const char *label = known ? tables->meaning : "sum in each bin";
    return (struct axis){plan->of_errors ? "error" : "value", label,
                         .unit = known ? tables->described->unit : NULL,
                         .remark = plan->of_errors ? ": its standard error" : NULL};
}

static bool draw_tables(struct figure *figure, struct plot_inputs inputs,
                        const struct histogram_file *tables, const char *variant)
{
    struct plan plan = {.dimensions = 0};
    if (!make_plan(&plan, figure, inputs, tables, variant))
        return false;
    for (const struct histogram_file *table = tables; table < tables + inputs.count; table++) {
        uint32_t found = 0;
        for (size_t i = 0; i < table->rows; i++)
            if (!find_part(&plan, table, histogram_file_row(table, i), &found))
                return false;
    }
    split_finish(&plan.split);
    plan.values = axis_of_values(&plan, tables, inputs.count);
    bool ok = plan.dimensions == 1 || split_fits_panels(&plan.split, inputs.count);
    for (const struct histogram_file *table = tables; ok && table < tables + inputs.count; table++)
        ok = !table->rows || add_file(inputs, &plan, table);
    return ok;
}

bool plot_distribution(struct figure *figure, struct plot_inputs inputs, const char *variant)
{
    struct histogram_file *tables =
        arena_array(&figure->arena, inputs.count, sizeof *tables, figure->error);
    bool ok = tables;
    figure->runs = 1; /* colours or dashes tell the files apart */
    for (size_t run = 0; ok && run < inputs.count; run++)
        ok = histogram_file_read(&tables[run], &inputs.file[run], inputs.file) &&
             histogram_file_describe(&tables[run], inputs.catalog);
    ok = ok && (!tables->rows || draw_tables(figure, inputs, tables, variant));
    for (size_t run = 0; tables && run < inputs.count; run++)
        histogram_file_free(&tables[run]);
    return ok;
}
