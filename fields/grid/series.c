/* Chooses the snapshots for the run's span, and loads one at a time. */
#include "series.h"

#include "files.h"
#include "frozen.h"
#include "sparseness.h"
#include "timetable.h"

#include <larmor/files.h>
#include <larmor/span.h>

#define ROUNDING 1e-6 /* of the series' span, since times may be in single precision */

/* Snapshots are loaded from the last to the first, since the first is often too featureless to show
 * the period of a box. */
struct loading {
    const larmor_setup *lasting; /* its memory lives as long as the field */
    struct map *map;
    const struct entry *entry; /* one for each of the map's snapshots */
    size_t left;               /* how many are still to be loaded */
    const struct opened *opened;
};

static bool load_next(const larmor_setup *setup, void *data)
{
    struct loading *loading = data;
    struct map *map = loading->map;
    const size_t k = --loading->left;
    const struct entry *entry = &loading->entry[k];
    struct snapshot *snapshot = &map->snapshot[k];
    snapshot->time = entry->time;
    if (entry->index >= loading->opened->count)
        return CURSOR_REFUSE(&loading->opened->file,
                             "the file has changed while it was read; start again");
    return map_load(setup, loading->opened, entry->index, map->store, map, snapshot) &&
           (!map->store || store_keep(map->store, loading->lasting, k, snapshot));
}

/* Runs `work` with memory that is freed afterwards. Only the first snapshot loaded gives notes. */
static bool load_apart(const larmor_setup *setup, struct loading *loading,
                       bool (*work)(const larmor_setup *setup, void *data))
{
    return larmor_files_of(setup)->apart(setup, loading->left < loading->map->snapshots, work,
                                         loading);
}

/* Opens the next snapshot's file and loads that snapshot. If the file can stay open, it also loads
 * the snapshots that follow from the same file. */
static bool load_from_file(const larmor_setup *setup, void *data)
{
    struct loading *loading = data;
    const char *path = loading->entry[loading->left - 1].path;
    struct opened opened;
    bool ok = file_open(setup, path, &opened);
    loading->opened = &opened;
    if (!loading->map->store || !opened.stays_open)
        ok = ok && load_next(setup, loading);
    else
        while (ok && loading->left && loading->entry[loading->left - 1].path == path)
            ok = load_apart(setup, loading, load_next);
    loading->opened = NULL;
    return ok;
}

static bool load_static(const larmor_setup *setup, const struct timetable *table, struct map *map)
{
    const larmor_value *frozen = setup->value(setup, "frozen_at");
    const struct entry *nearest = table->entry;
    for (const struct entry *entry = nearest; entry < table->entry + table->count; entry++)
        if (fabs(entry->time - frozen->real) < fabs(nearest->time - frozen->real))
            nearest = entry;
    const double first = table->entry->time;
    const double last = table->entry[table->count - 1].time;
    const double slack = (last - first) / (double)table->count / 2;
    if (table->count > 1 && !(frozen->real >= first - slack && frozen->real <= last + slack))
        return setup->refuse(setup, "frozen_at",
                             "the snapshots go from t = %g to %g; give a time "
                             "within that",
                             first, last);
    map->snapshots = 1;
    map->snapshot = setup->allocate(setup, sizeof *map->snapshot);
    if (!map->snapshot || !load_from_file(setup, &(struct loading){setup, map, nearest, 1, NULL}))
        return false;
    if (!isnan(nearest->time) && (nearest->time != 0 || table->count > 1))
        frozen_tell(setup, map, nearest->path);
    return true;
}

/* The range of snapshots that the run needs: those of its span, the neighbours that a cubic needs,
 * and one more for a trial step. */
static bool find_needed(const larmor_setup *setup, const struct timetable *table, size_t *from,
                        size_t *to)
{
    const struct entry *entry = table->entry;
    const size_t last = table->count - 1;
    double start = entry->time;
    double end = entry[last].time;
    if (!larmor_span_of(setup)->times(setup, &start, &end)) {
        start = entry->time;
        end = entry[last].time;
    }
    const double slack = ROUNDING * (entry[last].time - entry->time);
    if (start < entry->time - slack || end > entry[last].time + slack)
        return setup->refuse(setup, NULL,
                             "the field is wanted from t = %.9g to %.9g, but its snapshots go only "
                             "from %.9g to %.9g; keep the run within them, move them with "
                             "\"first_time\", or take one as static with \"frozen_at\"",
                             start, end, entry->time, entry[last].time);
    *from = 0;
    while (*from + 4 < last && entry[*from + 3].time <= start)
        ++*from;
    *to = last;
    while (*to > *from + 4 && entry[*to - 3].time > end)
        --*to;
    return true;
}

/* Equal coefficients on other nodes are the same field only if it is uniform. */
static bool is_same_term(const struct term *a, const struct term *b)
{
    const struct spline *spline = &a->spline;
    bool same = a->component == b->component && a->mode == b->mode &&
                spline->size == b->spline.size &&
                memcmp(spline->data, b->spline.data, spline->size) == 0;
    for (size_t k = 0; spline->range > 0 && k < spline->dimensions; k++) {
        same = same && spline->axis[k].count == b->spline.axis[k].count;
        for (size_t i = 0; same && i < spline->axis[k].count; i++)
            same = axis_node(&spline->axis[k], i) == axis_node(&b->spline.axis[k], i);
    }
    return same;
}

static bool has_same_B(const struct snapshot *a, const struct snapshot *b)
{
    for (size_t i = 0, j = 0;; i++, j++) {
        while (i < a->terms && a->term[i].quantity != QUANTITY_B)
            i++;
        while (j < b->terms && b->term[j].quantity != QUANTITY_B)
            j++;
        if (i == a->terms || j == b->terms)
            return i == a->terms && j == b->terms;
        if (!is_same_term(&a->term[i], &b->term[j]))
            return false;
    }
}

/* The weights in time sum to 1 only to round-off, so a steady B would seem to change if it were
 * judged by its interpolated values. */
static bool B_changes(const struct map *map)
{
    for (size_t k = 1; k < map->snapshots; k++) {
        store_touch(map->store, k - 1);
        store_touch(map->store, k);
        if (!has_same_B(&map->snapshot[k - 1], &map->snapshot[k]))
            return true;
    }
    return false;
}

bool series_load(const larmor_setup *setup, struct map *map)
{
    struct timetable table;
    size_t from = 0;
    size_t to = 0;
    if (!timetable_make(setup, &table))
        return false;
    if (table.count == 1 || setup->value(setup, "frozen_at")->given)
        return load_static(setup, &table, map);
    if (!find_needed(setup, &table, &from, &to))
        return false;
    const size_t count = map->snapshots = to + 1 - from;
    const size_t degree = setup->value(setup, "time_degree")->integer == 1 ? 1 : 3;
    map->degree = degree < count ? degree : count - 1;
    map->snapshot = setup->allocate(setup, count * sizeof *map->snapshot);
    map->store = map->snapshot ? store_create(setup, count) : NULL;
    if (!map->store)
        return false;
    for (struct loading loading = {setup, map, &table.entry[from], count, NULL}; loading.left;)
        if (!load_apart(setup, &loading, load_from_file))
            return false;
    map->B_changes = B_changes(map);
    sparseness_check(setup, map);
    larmor_span_of(setup)->keep_together(
        setup, 2 * (map->snapshot[count - 1].time - map->snapshot->time) / (double)(count - 1));
    return true;
}
