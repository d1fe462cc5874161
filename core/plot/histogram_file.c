/* Reads a histogram's rows, and the values that each of its keys takes. */
#include "plot/histogram_file.h"

#include "base/names.h"
#include "results/histograms.h"

#include <stdlib.h>

bool histogram_file_read(struct histogram_file *table, struct result_file *file,
                         const struct result_file *first)
{
    const size_t width = file->width;
    bool alike = width == first->width;
    for (size_t k = 0; alike && k < width; k++)
        alike = name_equal(file->names[k], first->names[k]);
    if (!alike || width - 2 > MOST_KEYS)
        return error_input(file->error, ((struct place){file->path, 1, 0}), "%s",
                           alike ? "there are too many axes; give a file that `larmor run` wrote"
                                 : "these axes are not those of the first file; draw it apart");
    *table = (struct histogram_file){file, .keys = width - 2};
    while (result_file_next(file)) {
        if (!array_reserve(&table->cell, &table->capacity, (table->rows + 1) * width,
                           sizeof *table->cell, file->error))
            return false;
        double *row = table->cell + table->rows++ * width;
        for (size_t k = 0; k < width; k++) {
            row[k] = result_file_number(file, k);
            if (file->failed)
                return false;
            if (k <= table->keys && !(fabs(row[k]) < LARGEST))
                return error_input(file->error, result_file_place(file),
                                   "\"%.60s\" has no finite number here; give every bin one",
                                   file->names[k]);
            if (k < table->keys && !distinct_add(&table->values[k], row[k], file->error))
                return false;
        }
    }
    return !file->failed;
}

void histogram_file_free(struct histogram_file *table)
{
    for (size_t k = 0; k < MOST_KEYS; k++)
        free(table->values[k].value);
    free(table->cell);
}

static bool is_file_of(const struct histogram_file *table, const larmor_histogram *histogram)
{
    bool same = histogram->file && histogram->axis_count == table->keys &&
                strcmp(name_of_file(histogram->file), name_of_file(table->file->path)) == 0;
    for (size_t k = 0; same && k < table->keys; k++)
        same = name_equal(histogram->axes[k].name, table->file->names[k]);
    return same;
}

bool histogram_file_describe(struct histogram_file *table, const struct catalog *catalog)
{
    struct arena *arena = table->file->arena;
    struct error *error = table->file->error;
    for (size_t k = 0; catalog && k < catalog->scenario->output.histograms; k++) {
        struct histogram *histogram = arena_array(arena, 1, sizeof *histogram, error);
        if (!histogram || !histogram_create(histogram, catalog, k, arena, error))
            return false;
        if (!is_file_of(table, &histogram->shown))
            continue;
        const struct scenario *scenario = catalog->scenario;
        const struct quantity *factor = catalog->histogram[k].sum;
        const char *spent = scenario->traced->has_particle ? " \xc3\x97 time" : " \xc3\x97 length";
        table->described = &histogram->shown;
        table->meaning = arena_format(arena, error, "%s%s%s%s in each bin",
                                      scenario->particles.weighted ? "weight" : "particles",
                                      histogram->shown.over_time ? spent : "",
                                      factor ? " \xc3\x97 " : "", factor ? factor->name : "");
        return table->meaning;
    }
    return true;
}

/* The file has only the bins' middles, from which the edges are a guess. The scenario's exact edges
 * are used where it has them. */
bool histogram_file_bins(const struct histogram_file *table, size_t key, struct axis_bins *bins,
                         struct figure *figure)
{
    const struct distinct *middles = &table->values[key];
    const larmor_axis *axis = table->described ? &table->described->axes[key] : NULL;
    if (!axis_bins_around(bins, middles, figure))
        return false;
    for (size_t b = 0; axis && axis->edges && b + middles->count <= axis->bins; b++)
        if (axis->middles[b] == middles->value[0] &&
            axis->middles[b + middles->count - 1] == middles->value[middles->count - 1])
            memcpy(bins->edge, axis->edges + b, (middles->count + 1) * sizeof *bins->edge);
    return true;
}

bool histogram_file_is_logarithmic(const struct histogram_file *table, size_t key)
{
    const struct distinct *middles = &table->values[key];
    return (table->described && table->described->axes[key].logarithmic && middles->value[0] > 0) ||
           spacing_of(middles->value, middles->count) == SPACING_LOGARITHMIC;
}

bool histogram_file_key(const struct histogram_file *table, const char *name, size_t *key)
{
    *key = name_find(name, table->file->names, table->keys);
    if (*key < table->keys)
        return true;
    error_set(table->file->error, LARMOR_BAD_INPUT, (struct place){table->file->path, 1, 0},
              "this histogram has no axis \"%.60s\"", name);
    name_suggest(table->file->error, "", table->file->names, table->keys);
    return false;
}
