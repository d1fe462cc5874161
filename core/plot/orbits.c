#include "plot/kinds.h"
#include "plot/thinner.h"

#include <math.h>

enum {
    LINES = 8,     /* particles that are drawn apart; the others make one cloud of dots */
    POINTS = 40000 /* that a picture shows unthinned */
};

struct track {
    double id;
    struct thinner thinner;
};

struct orbits {
    struct figure *figure;
    const char *axes; /* up to three of x, y, z and r */
    size_t lines;     /* for each file */
    int colour;
};

static struct point project(const char *axes, const double *x)
{
    struct point point = {{0}};
    for (size_t k = 0; axes[k]; k++)
        point.at[k] = axes[k] == 'r' ? hypot(x[0], x[1]) : x[axes[k] - 'x'];
    return point;
}

static bool add_tracks(struct orbits *orbits, struct panel *panel, const struct track *tracks,
                       size_t count, const struct thinner *cloud, const char *file)
{
    struct figure *figure = orbits->figure;
    const struct series others = {.label = count ? "others" : file,
                                  .style = STYLE_DOTS,
                                  .colour = count ? COLOUR_GREY : orbits->colour++};
    if (cloud->seen && !thinner_finish(cloud, figure, panel, others))
        return false;
    for (size_t i = 0; i < count; i++) {
        /* Lines between thinned points would be chords that the particle never took. */
        const bool whole = tracks[i].thinner.run_length <= 2 && tracks[i].thinner.seen > 1;
        struct series series = {
            .label = file, .style = whole ? STYLE_LINE : STYLE_DOTS, .colour = orbits->colour++};
        if (count > 1)
            series.label = arena_format(&figure->arena, figure->error, "%s%sid %.0f",
                                        file ? file : "", file ? ", " : "", tracks[i].id);
        if (!thinner_finish(&tracks[i].thinner, figure, panel, series))
            return false;
    }
    return true;
}

static bool read_file(struct orbits *orbits, struct panel *panel, struct source *source,
                      const char *label)
{
    static const char *const names[] = {"x", "y", "z", "id"};
    size_t column[COUNT_OF(names)];
    struct track tracks[LINES];
    size_t count = 0;
    struct thinner cloud;
    const size_t lines = source_has(source, "status") ? 0 : orbits->lines;
    if (!source_columns(source, names, COUNT_OF(names), column, "a trajectory") ||
        !thinner_create(&cloud, POINTS / 4, orbits->figure))
        return false;
    while (source_next(source)) {
        double value[COUNT_OF(names)];
        for (size_t k = 0; k < COUNT_OF(names); k++)
            value[k] = source_number(source, column[k]);
        size_t i = 0;
        while (i < count && tracks[i].id != value[3])
            i++;
        if (i == count && count < lines) {
            tracks[count++].id = value[3];
            if (!thinner_create(&tracks[i].thinner, i ? POINTS / 4 : POINTS / 2, orbits->figure))
                return false;
        }
        thinner_add(i < count ? &tracks[i].thinner : &cloud, project(orbits->axes, value));
    }
    return !source->failed && add_tracks(orbits, panel, tracks, count, &cloud, label);
}

/* Drops the coordinate that does not change, or else z. */
static void flatten(struct panel *panel)
{
    double low[3] = {HUGE_VAL, HUGE_VAL, HUGE_VAL};
    double high[3] = {-HUGE_VAL, -HUGE_VAL, -HUGE_VAL};
    for (const struct series *series = panel->series; series; series = series->next)
        for (size_t i = 0; i < 3 * series->count; i++) {
            low[i % 3] = fmin(low[i % 3], series->points[i / 3].at[i % 3]);
            high[i % 3] = fmax(high[i % 3], series->points[i / 3].at[i % 3]);
        }
    const double flat = 1e-9 * fmax(high[0] - low[0], fmax(high[1] - low[1], high[2] - low[2]));
    int dropped = 2;
    for (int k = 0; k < 3; k++)
        dropped = high[k] - low[k] <= flat ? k : dropped;
    for (int k = dropped; k < 2; k++) {
        panel->axis[k] = panel->axis[k + 1];
        for (struct series *series = panel->series; series; series = series->next)
            for (size_t i = 0; i < series->count; i++)
                series->points[i].at[k] = series->points[i].at[k + 1];
    }
    panel->axis[2] = NULL;
}

bool plot_orbits(struct figure *figure, struct sources sources, const char *variant)
{
    static const char *const labels[] = {"x", "y", "z"};
    struct orbits orbits = {figure, *variant ? variant : "xyz", sources.count > 1 ? 2 : LINES, 0};
    struct panel *panel = figure_add_panel(figure, (struct panel){.equal_axes = true});
    if (!panel)
        return false;
    for (size_t k = 0; orbits.axes[k]; k++)
        panel->axis[k] = orbits.axes[k] == 'r' ? "r" : labels[orbits.axes[k] - 'x'];
    for (size_t i = 0; i < sources.count; i++)
        if (!read_file(&orbits, panel, &sources.source[i],
                       sources.count > 1 ? sources.source[i].path : NULL))
            return false;
    if (!*variant)
        flatten(panel);
    return true;
}
