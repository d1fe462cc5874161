#include "plot/tracks.h"

#include "base/names.h"
#include "plot/thinner.h"

#include <math.h>

enum {
    LINES = 8,     /* particles that are drawn apart */
    POINTS = 40000 /* that a picture shows unthinned */
};

struct track {
    double id;
    double times[3]; /* of its first rows */
    struct thinner thinner;
};

struct tracks {
    struct figure *figure;
    struct panel *panel;
    size_t most; /* for each file */
    bool as_dots;
    int colour;
    struct track track[LINES];
    size_t count;
    struct thinner cloud;
};

/* A trajectory's particles start together and are sampled evenly. A section's are not. */
static bool is_sampled(const struct tracks *tracks)
{
    const double *t = tracks->track[0].times;
    if (tracks->count > 1 && tracks->track[1].times[0] != t[0])
        return false;
    return tracks->track[0].thinner.seen < 4 ||
           fabs(t[2] - 2 * t[1] + t[0]) <= 1e-14 * (fabs(t[0]) + fabs(t[2]));
}

static bool finish_file(struct tracks *tracks, const char *file)
{
    struct figure *figure = tracks->figure;
    const struct series others = {.label = tracks->count ? "others" : file,
                                  .style = STYLE_DOTS,
                                  .colour = tracks->count ? COLOUR_GREY : tracks->colour++};
    if (tracks->cloud.seen && !thinner_finish(&tracks->cloud, figure, tracks->panel, others))
        return false;
    for (size_t i = 0; i < tracks->count; i++) {
        const struct track *track = &tracks->track[i];
        /* Lines between thinned points would be chords that the particle never took. */
        const bool whole =
            track->thinner.run_length <= 2 || name_equal(tracks->panel->axis[0], "t");
        struct series series = {
            .label = file,
            .style = whole && !tracks->as_dots && is_sampled(tracks) ? STYLE_LINE : STYLE_DOTS,
            .colour = tracks->colour++};
        if (tracks->count > 1)
            series.label = arena_format(&figure->arena, figure->error, "%s%sid %.0f",
                                        file ? file : "", file ? ", " : "", track->id);
        if (!thinner_finish(&track->thinner, figure, tracks->panel, series))
            return false;
    }
    return true;
}

static struct thinner *thinner_for(struct tracks *tracks, double id, double t, size_t most)
{
    struct track *track = tracks->track;
    while (track < tracks->track + tracks->count && track->id != id)
        track++;
    if (track == tracks->track + most)
        return &tracks->cloud;
    if (track == tracks->track + tracks->count) {
        *track = (struct track){.id = id};
        if (!thinner_create(&track->thinner, tracks->count++ ? POINTS / 4 : POINTS / 2,
                            tracks->figure))
            return NULL;
    }
    if (track->thinner.seen < COUNT_OF(track->times))
        track->times[track->thinner.seen] = t;
    return &track->thinner;
}

static bool read_file(struct tracks *tracks, struct source *source, const char *label)
{
    enum {
        ID,
        T,
        X,
        Y,
        AXES
    };
    const char *const *axis = tracks->panel->axis;
    const size_t axes = axis[2] ? 3 : 2;
    const char *names[AXES + 3] = {"id", "t", "x", "y"};
    bool radial[3] = {false};
    for (size_t k = 0; k < axes; k++) {
        radial[k] = name_equal(axis[k], "r");
        names[AXES + k] = radial[k] ? "x" : axis[k];
    }
    size_t column[COUNT_OF(names)];
    const size_t most = source_has(source, "status") ? 0 : tracks->most;
    tracks->count = 0;
    if (!source_columns(source, names, AXES + axes, column,
                        "a file from `larmor run` that has it; see output.columns") ||
        !thinner_create(&tracks->cloud, POINTS / 4, tracks->figure))
        return false;
    while (source_next(source)) {
        struct point point = {{0}};
        for (size_t k = 0; k < axes; k++) {
            point.at[k] = source_number(source, column[AXES + k]);
            point.at[k] =
                radial[k] ? hypot(point.at[k], source_number(source, column[Y])) : point.at[k];
        }
        struct thinner *thinner = thinner_for(tracks, source_number(source, column[ID]),
                                              source_number(source, column[T]), most);
        if (!thinner)
            return false;
        thinner_add(thinner, point);
    }
    return !source->failed && finish_file(tracks, label);
}

bool tracks_add(struct figure *figure, struct panel *panel, struct sources sources, bool as_dots)
{
    struct tracks tracks = {figure, panel, sources.count > 1 ? 2 : LINES, .as_dots = as_dots};
    for (size_t i = 0; i < sources.count; i++)
        if (!read_file(&tracks, &sources.source[i],
                       sources.count > 1 ? sources.source[i].path : NULL))
            return false;
    return true;
}
