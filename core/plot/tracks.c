/* Chooses lines or dots for the particles of trajectories and sections, and their colours. */
#include "plot/tracks.h"

#include "base/names.h"
#include "plot/frame.h"
#include "plot/scatter.h"
#include "plot/track_file.h"

#include <stdlib.h>

enum {
    /* with more lines than this, all are faint and of one colour, so that their density shows */
    MOST_SOLID = 64
};

/* a line is smooth if it turns by less than this many radians per point, on average */
#define SMOOTH_TURN 0.2

struct tracks {
    struct figure *figure;
    struct panel *panel;
    struct plot_inputs inputs;
    struct split split;
    size_t colours;   /* the number of colours that each file gets */
    int first_colour; /* of this file */
    size_t run;
    struct track_file *file;
    const struct series *before; /* the panel's last series before this file's */
};

/* Whether thinned points may be joined. The segments between them could be chords that the particle
 * never took. They are safe if the line turns gently. They are also safe if it moves one way along
 * the horizontal axis, since they then fill its envelope; but --limits on that axis would magnify
 * them, unless the axis is t, whose limits were applied before thinning. */
static bool may_be_joined(const struct series *series, const struct panel *panel,
                          const struct plot_options *options)
{
    const struct range limits = plot_options_wish(options, panel->axis[0].name).limits;
    const bool whole =
        name_equal(panel->axis[0].name, "t") || (isinf(limits.low) && isinf(limits.high));
    const struct point *point = series->points;
    double size[3];
    double turned = 0;
    size_t rises = 0;
    size_t falls = 0;
    larmor_vec3 before = {0, 0, 0};
    for (int k = 0; k < 3; k++) {
        const struct range range = series_range(series, k);
        size[k] = range.high > range.low && !panel->equal_axes ? range.high - range.low : 1;
    }
    for (size_t i = 1; i < series->count; i++) {
        const double *a = point[i - 1].at;
        const double *b = point[i].at;
        const larmor_vec3 step = {(b[0] - a[0]) / size[0], (b[1] - a[1]) / size[1],
                                  (b[2] - a[2]) / size[2]};
        turned += atan2(larmor_norm(larmor_cross(before, step)), larmor_dot(before, step));
        rises += step.x > 0;
        falls += step.x < 0;
        before = step;
    }
    return (whole && panel_dimensions(panel) == 2 && (!rises || !falls)) ||
           turned < SMOOTH_TURN * (double)series->count;
}

/* No line goes across the picture where an angle jumps by a whole turn. */
static bool break_at_jumps(struct figure *figure, struct series *series, const struct panel *panel)
{
    for (int k = 0; k < panel_dimensions(panel); k++) {
        const struct built_in *quantity = built_in_find(panel->axis[k].name);
        if (!quantity || !(quantity->properties & WRAPS))
            continue;
        const struct series whole = *series;
        series->count = 0;
        series->points =
            arena_array(&figure->arena, 2 * whole.count, sizeof *series->points, figure->error);
        if (!series->points)
            return false;
        for (size_t i = 0; i < whole.count; i++) {
            if (i && fabs(whole.points[i].at[k] - whole.points[i - 1].at[k]) > M_PI)
                series_break(series);
            series->points[series->count++] = whole.points[i];
        }
    }
    return true;
}

static bool goes_by_id(const struct tracks *tracks)
{
    return !tracks->inputs.options->color && tracks->split.parts == 1;
}

/* Whether each particle can have a colour of its own, and a line in the key. */
static bool has_few(const struct tracks *tracks)
{
    return tracks->file->tracks <= tracks->colours;
}

/* A particle's colour follows its id, so that it is the same in every picture. A few particles that
 * would then share a colour are coloured by their order. With many particles and several files,
 * each file has one colour. */
static uint32_t colour_of(const struct tracks *tracks, uint32_t tag)
{
    const struct track_file *file = tracks->file;
    const uint32_t colours = (uint32_t)tracks->colours;
    unsigned taken = 0;
    uint32_t rank = 0;
    bool shared = false;
    if (!has_few(tracks))
        return colours == COLOURS ? tag % colours : 0;
    for (uint32_t k = 0; k < file->tracks; k++) {
        const uint32_t own = track_tag(0, file->track[k].id);
        shared |= taken >> own % colours & 1;
        taken |= 1U << own % colours;
        rank = own == tag % TAGGED_IDS ? k : rank;
    }
    return shared ? rank : tag % colours;
}

/* The series that a tag belongs to: a colour's index if colours go by id, and else the rank of its
 * part. */
static uint32_t category_of(const struct tracks *tracks, uint32_t tag)
{
    return goes_by_id(tracks) ? colour_of(tracks, tag) : tracks->split.rank[tag / TAGGED_IDS];
}

/* Only the first series of a file, or of a category that the key lists, has a label. */
static bool style_of(const struct tracks *tracks, uint32_t category, const struct track *own,
                     bool first_of_category, struct series *series)
{
    struct figure *figure = tracks->figure;
    *series = (struct series){.run = (int)tracks->run,
                              .colour = goes_by_id(tracks) ? tracks->first_colour + (int)category
                                                           : COLOUR_OF_POINT};
    if (!split_style(&tracks->split, category, tracks->panel, series))
        return false;
    if (goes_by_id(tracks) && has_few(tracks) && tracks->file->tracks > 1)
        series->label = arena_format(&figure->arena, figure->error, "id %.0f", own->id);
    const bool listed =
        series->label ? first_of_category : tracks->panel->last_series == tracks->before;
    series->label =
        listed ? inputs_label(figure, tracks->inputs, tracks->run, series->label) : NULL;
    return true;
}

static bool add_dots(const struct tracks *tracks, bool pale)
{
    const struct track_file *file = tracks->file;
    const bool each = goes_by_id(tracks) && has_few(tracks);
    const size_t categories = each                 ? file->tracks
                              : goes_by_id(tracks) ? tracks->colours
                                                   : tracks->split.parts;
    for (struct sample *dot = file->dots.sample; dot < file->dots.sample + file->dots.count; dot++)
        dot->tag = pale ? 0 : category_of(tracks, dot->tag);
    for (uint32_t k = 0; k < categories; k++) {
        const struct track *own = &file->track[each ? k : 0];
        const uint32_t category = each ? category_of(tracks, track_tag(0, own->id)) : k;
        struct series series;
        if (!style_of(tracks, category, own, true, &series))
            return false;
        series.pale = pale;
        if (!sampler_draw(&file->dots, category, tracks->figure, tracks->panel, series))
            return false;
    }
    return sampler_note(&file->dots, tracks->figure, NULL);
}

static bool add_lines(const struct tracks *tracks, size_t count)
{
    const struct track *track = tracks->file->track;
    const bool faint = count > MOST_SOLID;
    for (size_t k = 0; k < count; k++) {
        const uint32_t category = faint && goes_by_id(tracks)
                                      ? 0
                                      : category_of(tracks, track_tag(track[k].part, track[k].id));
        const bool first = !k || goes_by_id(tracks) || track[k].part != track[k - 1].part;
        struct series series;
        if (!style_of(tracks, category, &track[k], first, &series))
            return false;
        series.transparency = faint ? 1 - fmax((double)MOST_SOLID / 2.0 / (double)count, 0.05) : 0;
        struct series *line = thinner_finish(&track[k].line, tracks->figure, tracks->panel, series);
        if (line && track[k].line.mergers > 1 &&
            !may_be_joined(line, tracks->panel, tracks->inputs.options))
            line->style = STYLE_DOTS;
        else if (!line || !break_at_jumps(tracks->figure, line, tracks->panel))
            return false;
    }
    return tracks->file->weights.high <= tracks->file->weights.low ||
           figure_note(tracks->figure, "each line is one particle, whatever its weight");
}

static int compare_tracks(const void *first, const void *second)
{
    const struct track *a = first;
    const struct track *b = second;
    return a->order != b->order ? (a->order < b->order ? -1 : 1)
                                : (a->id > b->id) - (a->id < b->id);
}

/* Draws one file. More than MOST_TRACKS particles are drawn as dots; if colours go by id, a few
 * also get lines on top. */
static bool add_file(struct tracks *tracks, bool as_dots)
{
    struct track_file *file = tracks->file;
    bool joined = !as_dots && track_file_is_trajectory(file);
    tracks->panel->of_orbits |= joined;
    tracks->before = tracks->panel->last_series;
    for (struct track *track = file->track; track < file->track + file->tracks; track++) {
        joined &= !track->broken;
        track->order = tracks->split.rank[track->part];
    }
    qsort(file->track, file->tracks, sizeof *file->track, compare_tracks);
    const bool beneath = joined && file->crowded && goes_by_id(tracks);
    const bool ok = joined && !file->crowded ? add_lines(tracks, file->tracks)
                                             : add_dots(tracks, beneath) &&
                                                   (!beneath || add_lines(tracks, tracks->colours));
    int last = 0;
    for (size_t k = 0; k < file->tracks; k++)
        last = (int)fmax(last, colour_of(tracks, track_tag(0, file->track[k].id)));
    tracks->first_colour += last + 1;
    return ok;
}

/* Draws a final file's rows by outcome. `alone` says that the picture has no trajectory or section,
 * so that it may be an image. */
static bool add_endings(struct figure *figure, struct panel *panel, struct plot_inputs inputs,
                        bool alone)
{
    const char *const names[] = {panel->axis[0].name, panel->axis[1].name, panel->axis[2].name};
    struct endings endings;
    const bool ok =
        endings_read(&endings, figure, inputs, names, (size_t)panel_dimensions(panel)) &&
        (!alone || scatter_try_image(&endings, figure, panel, inputs)) &&
        (panel->image || scatter_add(&endings, figure, panel, inputs, (const int[]){0, 1, 2}));
    endings_free(&endings);
    return ok;
}

bool tracks_add(struct figure *figure, struct panel *panel, struct plot_inputs inputs, bool as_dots)
{
    size_t others = 0;
    for (size_t run = 0; run < inputs.count; run++)
        others += inputs.file[run].type == RESULT_ROWS;
    if (!others)
        return add_endings(figure, panel, inputs, true);
    const char *const names[] = {panel->axis[0].name, panel->axis[1].name, panel->axis[2].name};
    struct tracks tracks = {figure, panel, inputs, .colours = others > 2 ? 2 : COLOURS / others};
    struct track_file *files =
        arena_array(&figure->arena, inputs.count, sizeof *files, figure->error);
    figure->runs = others > 1 ? figure->runs : 1;
    panel->axis[SHADE].name = inputs.options->color;
    bool ok =
        files && split_open(&tracks.split, figure, inputs, names, (size_t)panel_dimensions(panel));
    for (size_t run = 0; ok && run < inputs.count; run++)
        if (inputs.file[run].type == RESULT_ROWS)
            ok = track_file_read(&files[run], inputs, run, panel, &tracks.split);
    if (ok)
        split_finish(&tracks.split);
    for (tracks.run = 0; files && tracks.run < inputs.count; tracks.run++) {
        tracks.file = &files[tracks.run];
        ok = ok && (inputs.file[tracks.run].type == RESULT_ROWS
                        ? add_file(&tracks, as_dots)
                        : add_endings(figure, panel, inputs_one(inputs, tracks.run), false));
        track_file_free(tracks.file);
    }
    return ok;
}
