/* Sorts the rows of a trajectory or a section by particle. */
#include "plot/track_file.h"

#include "base/names.h"
#include "plot/point_reader.h"

enum {
    SLOTS = 4 * MOST_TRACKS, /* of the hash table that finds a track by its id */
    /* The thinners share ALL_BUCKETS between them, each within these two bounds. */
    ALL_BUCKETS = 100000,
    LEAST_BUCKETS = 256,
    MOST_BUCKETS = 20000
};

/* Finds or adds a particle's track. NULL if there is no room for another. */
static struct track *find_track(struct track_file *file, struct track **slots, double id)
{
    size_t slot = (size_t)(larmor_bits(id) * 0x9E3779B97F4A7C15U >> 32) % SLOTS;
    while (slots[slot] && slots[slot]->id != id)
        slot = (slot + 1) % SLOTS;
    file->crowded |= !slots[slot] && file->tracks == MOST_TRACKS;
    if (!slots[slot] && !file->crowded) {
        slots[slot] = &file->track[file->tracks++];
        *slots[slot] = (struct track){id, .least_step = HUGE_VAL};
    }
    return slots[slot];
}

static bool add_row(const struct track_file *file, struct track *track, struct point point,
                    double t, uint32_t part, struct error *error)
{
    const uint64_t seen = track->rows++;
    const struct range times = range_with((struct range){t, t}, seen ? track->latest : t);
    const double step = seen ? fabs(t - track->latest) : HUGE_VAL;
    track->part = seen ? track->part : part;
    /* The first step may be short, from a start between two samples. */
    track->broken |= part != track->part || (seen > 2 && step > 1.5 * track->least_step);
    track->least_step = seen > 1 ? fmin(track->least_step, step) : HUGE_VAL;
    track->latest = t;
    if (seen < COUNT_OF(track->times))
        track->times[seen] = t;
    /* Rows outside the times that are shown stay out of the line, except the nearest on each
     * side. */
    const size_t buckets =
        (size_t)fmin(fmax((double)ALL_BUCKETS / (double)file->tracks, LEAST_BUCKETS), MOST_BUCKETS);
    const bool wanted = times.high >= file->shown_times.low && times.low <= file->shown_times.high;
    const bool ok =
        !wanted ||
        ((!track->passed_over || thinner_add(&track->line, track->before, buckets, error)) &&
         thinner_add(&track->line, point, buckets, error));
    track->before = point;
    track->passed_over = !wanted;
    return ok;
}

bool track_file_read(struct track_file *file, struct plot_inputs inputs, size_t run,
                     const struct panel *panel, struct split *split)
{
    struct result_file *input = &inputs.file[run];
    const char *const names[] = {panel->axis[0].name, panel->axis[1].name, panel->axis[2].name};
    struct track **slots = arena_array(input->arena, SLOTS, sizeof *slots, input->error);
    struct point_reader reader;
    size_t column[2];
    *file = (struct track_file){
        arena_array(input->arena, MOST_TRACKS, sizeof *file->track, input->error),
        .weights = EMPTY_RANGE, .shown_times = plot_options_wish(inputs.options, "t").limits};
    if (name_find("t", names, 2) == 2)
        file->shown_times = WHOLE_RANGE;
    sampler_create(&file->dots, panel, inputs.options);
    if (!slots || !file->track ||
        !result_file_columns(input, (const char *const[]){"id", "t"}, 2, column,
                             "a file from `larmor run`") ||
        !point_reader_open(&reader, input, names, (size_t)panel_dimensions(panel),
                           inputs.options->color) ||
        !split_bind(split, input))
        return false;
    while (result_file_next(input)) {
        const struct point point = point_reader_read(&reader);
        const double number = result_file_number(input, column[0]);
        const double id = isfinite(number) ? number : 0;
        uint32_t part = 0;
        if (!isfinite(point.at[0] + point.at[1] + point.at[2] + point.at[SHADE]))
            continue;
        struct track *track = find_track(file, slots, id);
        file->weights = range_with(file->weights, point.weight);
        if (!split_find_row(split, input, &part) ||
            !sampler_add(&file->dots, point, track_tag(part, id), input->error) ||
            (track && !add_row(file, track, point, result_file_number(input, column[1]), part,
                               input->error)))
            return false;
    }
    return !input->failed && point_reader_note(&reader, split->figure);
}

void track_file_free(struct track_file *file)
{
    for (size_t k = 0; k < file->tracks; k++)
        thinner_free(&file->track[k].line);
    sampler_free(&file->dots);
}

bool track_file_is_trajectory(const struct track_file *file)
{
    const struct track *longest = file->track;
    for (size_t k = 0; k < file->tracks; k++)
        longest = file->track[k].rows > longest->rows ? &file->track[k] : longest;
    const double *t = longest->times;
    if (longest->rows >= 4)
        return fabs(t[2] - 2 * t[1] + t[0]) <= 1e-14 * (fabs(t[0]) + fabs(t[2]));
    bool together = true;
    for (size_t k = 0; k < file->tracks; k++)
        together &= file->track[k].times[0] == t[0];
    return together;
}
