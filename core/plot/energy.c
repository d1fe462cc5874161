/* Both energy errors against time: at each time, the worst over the particles. */
#include "plot/split.h"
#include "plot/thinner.h"

#include <math.h>
#include <stdlib.h>

enum {
    POINTS = 2000
};

#define NO_ERROR 1e-17 /* where a logarithmic axis shows an error of zero */

struct start {
    double id, H0;
};

/* The two error curves of one part of a file: physical energy, then modified energy. */
struct errors {
    double first, now; /* the first time, and the one being read */
    double worst[2];   /* at the present time */
    bool begun;
    struct thinner thinner[2];
};

struct curves {
    struct start *starts; /* from each particle's first row */
    size_t count, capacity;
    /* the first so many starts are sorted by id; the rest were found at the present time */
    size_t sorted;
    bool absolute; /* some H0 is zero */
    struct split split;
    struct errors *errors; /* for each part of each file */
};

static int compare_ids(const void *a, const void *b)
{
    const double difference = ((const struct start *)a)->id - ((const struct start *)b)->id;
    return (difference > 0) - (difference < 0);
}

static bool add_start(struct curves *curves, struct start row, struct error *error)
{
    if (!array_reserve(&curves->starts, &curves->capacity, curves->count + 1, sizeof row, error))
        return false;
    curves->absolute |= row.H0 == 0;
    curves->starts[curves->count++] = row;
    return true;
}

static const struct start *find_start(struct curves *curves, struct start row, bool new_time)
{
    if (new_time && curves->sorted < curves->count) {
        qsort(curves->starts, curves->count, sizeof row, compare_ids);
        curves->sorted = curves->count;
    }
    return curves->sorted ? bsearch(&row, curves->starts, curves->sorted, sizeof row, compare_ids)
                          : NULL;
}

static bool end_time(struct errors *errors, struct error *error)
{
    bool ok = true;
    for (int k = 0; k < 2; k++) {
        const struct point point = {.at = {errors->now, fmax(errors->worst[k], NO_ERROR)}};
        ok = ok && thinner_add(&errors->thinner[k], point, POINTS, error);
        errors->worst[k] = 0;
    }
    return ok;
}

static bool add_row(struct errors *errors, struct result_file *file, double t, const double *energy,
                    double H0)
{
    if (!errors->begun)
        *errors = (struct errors){t, t, .begun = true};
    if (t == errors->first && t != errors->now)
        return error_input(file->error, result_file_place(file),
                           "the time starts again here, as it does for each value of a sweep; "
                           "name the sweep's column with --by");
    /* At the start there is no error to show. */
    if (t != errors->now && errors->now != errors->first && !end_time(errors, file->error))
        return false;
    errors->now = t;
    for (int k = 0; k < 2; k++)
        errors->worst[k] = fmax(errors->worst[k], fabs(energy[k] - H0) / (H0 == 0 ? 1 : fabs(H0)));
    return true;
}

/* A particle's start counts even if --where leaves out that row. */
static bool read_file(struct curves *curves, struct result_file *file, struct errors *errors)
{
    static const char *const names[] = {"energy", "modified_energy", "id", "t"};
    size_t column[COUNT_OF(names)];
    if (!result_file_columns(file, names, COUNT_OF(names), column, "a trajectory") ||
        !split_bind(&curves->split, file))
        return false;
    double now = (double)NAN;
    curves->count = curves->sorted = 0;
    while (result_file_next_of_all(file)) {
        const double t = result_file_number(file, column[3]);
        const double energy[] = {result_file_number(file, column[0]),
                                 result_file_number(file, column[1])};
        const struct start row = {result_file_number(file, column[2]), energy[0]};
        const struct start *start = find_start(curves, row, t != now);
        const double H0 = start ? start->H0 : row.H0;
        uint32_t part = 0;
        now = t;
        if ((!start && !add_start(curves, row, file->error)) ||
            (result_file_meets_conditions(file) && (!split_find_row(&curves->split, file, &part) ||
                                                    !add_row(&errors[part], file, t, energy, H0))))
            return false;
    }
    for (size_t part = 0; part < MOST_PARTS && !file->failed; part++)
        if (errors[part].begun && !end_time(&errors[part], file->error))
            return false;
    return !file->failed;
}

/* With one file and one part, both energies share a panel. Otherwise each energy has its own. */
static bool add_curves(struct figure *figure, struct plot_inputs inputs,
                       const struct curves *curves, const char *title)
{
    static const char *const names[] = {"physical energy", "modified energy"};
    const struct split *split = &curves->split;
    const bool apart = inputs.count > 1 || split->parts > 1;
    const struct axis side = {
        "error", curves->absolute ? "|H - H0| / |H0|, or |H| where H0 = 0" : "|H - H0| / |H0|",
        .logarithmic = true};
    struct panel *panel = NULL;
    for (int k = 0; k < 2; k++) {
        if (!k || apart)
            panel = figure_add_panel(
                figure,
                (struct panel){.title = apart ? figure_join(figure, title, names[k]) : title,
                               .axis = {{.name = "t"}, side}});
        for (size_t n = 0; n < inputs.count * split->parts; n++) {
            const size_t run = n / split->parts;
            size_t found = 0;
            while (split->rank[found] != n % split->parts)
                found++;
            struct series series = {
                .label = apart ? NULL : names[k], .colour = apart ? (int)run : k, .run = (int)run};
            if (!panel ||
                !split_style_curve(split, n % split->parts, inputs, run, panel, &series) ||
                !thinner_finish(&curves->errors[run * MOST_PARTS + found].thinner[k], figure, panel,
                                series))
                return false;
        }
    }
    return true;
}

static bool add_panels(struct figure *figure, struct plot_inputs inputs, const char *title)
{
    struct curves curves = {.errors = arena_array(&figure->arena, inputs.count * MOST_PARTS,
                                                  sizeof *curves.errors, figure->error)};
    bool ok = curves.errors && split_open(&curves.split, figure, inputs, NULL, 0);
    for (size_t run = 0; ok && run < inputs.count; run++)
        ok = read_file(&curves, &inputs.file[run], curves.errors + run * MOST_PARTS);
    if (ok)
        split_finish(&curves.split);
    ok = ok && add_curves(figure, inputs, &curves, title);
    for (size_t n = 0; curves.errors && n < 2 * inputs.count * MOST_PARTS; n++)
        thinner_free(&curves.errors[n / 2].thinner[n % 2]);
    free(curves.starts);
    return ok;
}

bool plot_energy(struct figure *figure, struct plot_inputs inputs, const char *variant)
{
    /* with a panel for each file, their lines need no different widths */
    figure->runs = *variant ? 1 : figure->runs;
    bool ok = *variant || add_panels(figure, inputs, NULL);
    for (size_t run = 0; *variant && ok && run < inputs.count; run++)
        ok = add_panels(figure, inputs_one(inputs, run), inputs.file[run].path);
    return ok;
}
