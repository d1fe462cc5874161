/* Takes a snapshot from its file to its splines. */
#include "map.h"

#include "../shared/constants.h"
#include "completion.h"
#include "divergence.h"
#include "files.h"
#include "fitting.h"
#include "oscillation.h"
#include "selection.h"

/* The first snapshot gives the radius at which arcs are measured. */
static bool share_frame(const struct content *content, const struct frame *own, struct frame *frame)
{
    if (!frame->dimensions)
        *frame = *own;
    frame->radius = frame->radius > 0 ? frame->radius : own->radius;
    frame->angular |= own->angular;
    return (own->round == frame->round && own->about_x == frame->about_x &&
            own->dimensions == frame->dimensions &&
            memcmp(own->axis, frame->axis, sizeof own->axis) == 0 &&
            own->first_angle == frame->first_angle && own->period == frame->period) ||
           CURSOR_REFUSE(&content->file, "this snapshot has other axes than the later ones; list "
                                         "only the files of one series");
}

/* Chooses the quantities of one snapshot of a series. A quantity with no term counts as zero, which
 * is right only if the file has it, as zeros. */
static bool select_in_series(struct content *content, struct map *map)
{
    bool lacks[QUANTITIES];
    for (enum quantity q = 0; q < QUANTITIES; q++)
        lacks[q] = !content_find(content, q);
    if (!content_select(content, true))
        return false;
    for (enum quantity q = 0; q < QUANTITIES; q++) {
        map->lacked[q] |= lacks[q];
        map->used[q] |= content_find(content, q) != NULL;
        if (map->lacked[q] && map->used[q])
            return CURSOR_REFUSE(&content->file,
                                 "this snapshot has %s%s, which %s; write it in every snapshot, or "
                                 "name those that all have with \"quantity\"",
                                 lacks[q] ? "no " : "", quantity_name(q),
                                 lacks[q] ? "later ones have" : "a later one lacks");
    }
    return true;
}

bool map_load(const larmor_setup *setup, const struct opened *opened, size_t index, bool changing,
              struct map *map, struct snapshot *snapshot)
{
    struct content *content = file_read(setup, opened, index);
    const bool is_first = !map->frame.dimensions;
    struct frame frame;
    if (!content || !file_add_magnetic(content, changing) || !oscillation_settle(content))
        return false;
    if (changing && content->frequency > 0)
        return CURSOR_REFUSE(&content->file,
                             "a map that oscillates cannot be one of a series; give "
                             "each mode a field of its own, with \"file\"");
    if (changing && setup->value(setup, "peak")->given)
        return setup->refuse(setup, "peak",
                             "this would scale every snapshot to the same strength; give \"scale\" "
                             "in its place");
    if (!(changing ? select_in_series(content, map) : content_select(content, false)) ||
        !content_complete(content, map->box_period, &frame) ||
        !share_frame(content, &frame, &map->frame) ||
        !snapshot_fit(content, &map->frame, snapshot, &map->uncertainty) ||
        !oscillation_order_phases(content, &map->frame, snapshot))
        return false;
    if (!larmor_is_altered(setup)) /* the plain form has had the test */
        divergence_check(content, &map->frame, snapshot);
    for (enum quantity q = 0; changing && q < QUANTITIES; q++) {
        if (is_first)
            map->delay[q] = content->delay[q];
        else if (fabs(content->delay[q] - map->delay[q]) > 0.25 * fabs(map->delay[q]) &&
                 content_find(content, q))
            setup->warn(setup,
                        "in %s, %s is %g after the snapshot's time, but %g is used, as in the last "
                        "one; write all fields at one time [map-header]",
                        content->file.text->path, quantity_name(q), content->delay[q],
                        map->delay[q]);
    }
    map->omega = 2 * PI * content->frequency;
    map->phase = content->phase;
    map->is_amplitude = content->is_cavity && content->frequency == 0 && !changing;
    return true;
}
