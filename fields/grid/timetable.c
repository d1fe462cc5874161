/* Counts the snapshots in each file, and takes their times from the files or from the
 * parameters. */
#include "timetable.h"

#include "files.h"
#include "numbering.h"
#include "units.h"

#include <larmor/files.h>
#include <stdlib.h>

#define NEAREST 1e-3  /* an interval below this share of its neighbour is dropped */
#define MISTIMED 0.03 /* of the mean interval: less may be the rounding of the files' times */

enum {
    MOST_SNAPSHOTS = 50000
};

struct listing {
    struct timetable *table;
    const char *path;
    bool timed;       /* the files' own times are wanted */
    double time_unit; /* the user's, or 0 */
    bool lacks_unit;  /* some file has a time, but no unit for it */
};

static bool list_file(const larmor_setup *setup, void *data)
{
    struct listing *listing = data;
    struct timetable *table = listing->table;
    struct opened opened;
    if (!file_open(setup, listing->path, &opened))
        return false;
    if (opened.count > MOST_SNAPSHOTS - table->count)
        return CURSOR_REFUSE(&opened.file,
                             "with this file, there are more than the limit of %d "
                             "snapshots; export fewer",
                             MOST_SNAPSHOTS);
    const bool timed = opened.time_of;
    const double unit = listing->time_unit > 0 ? listing->time_unit : opened.time_unit;
    if (timed && unit != opened.time_unit && opened.time_unit > 0)
        setup->warn(
            setup,
            "%s has its times in units of %g s, but \"time_unit\" has them read in units of "
            "%g s; remove that unless the file is wrong [map-units]",
            listing->path, opened.time_unit, unit);
    listing->lacks_unit |= timed && unit == 0;
    for (size_t index = 0; index < opened.count; index++) {
        double time = (double)NAN;
        if (timed && !opened.time_of(&opened, index, &time))
            return false;
        if (!isinf(time) || !listing->timed)
            table->entry[table->count++] =
                (struct entry){listing->path, index, time * (unit > 0 ? unit : 1)};
    }
    return true;
}

/* The time that "times" or "interval" gives to snapshot k. */
static double given_time(const larmor_setup *setup, size_t k)
{
    const larmor_value *times = setup->value(setup, "times");
    return times->given ? times->reals[k] : (double)k * setup->value(setup, "interval")->real;
}

/* Times that are all the same are a writer's default, and say nothing. */
static bool has_own_times(const struct timetable *table)
{
    bool differ = false;
    for (size_t k = 0; k < table->count; k++) {
        if (!isfinite(table->entry[k].time))
            return false;
        differ |= table->entry[k].time != table->entry->time;
    }
    return differ;
}

/* Holds the given times against the files' own, which may have another origin, and any unit if
 * they state none. */
static void tell_of_other_times(const larmor_setup *setup, const struct listing *listing)
{
    const struct entry *entry = listing->table->entry;
    const size_t count = listing->table->count;
    size_t earliest = 0;
    size_t latest = 0;
    for (size_t k = 0; k < count; k++) {
        earliest = entry[k].time < entry[earliest].time ? k : earliest;
        latest = entry[k].time > entry[latest].time ? k : latest;
    }
    const double start = given_time(setup, earliest);
    const double span = fabs(given_time(setup, latest) - start);
    const double own_span = entry[latest].time - entry[earliest].time;
    const double unit = listing->lacks_unit ? span / own_span : 1;
    size_t worst = 0;
    double most = 0;
    for (size_t k = 0; k < count; k++) {
        const double gap =
            fabs((entry[k].time - entry[earliest].time) * unit - (given_time(setup, k) - start));
        worst = gap > most ? k : worst;
        most = fmax(most, gap);
    }
    const char *name = setup->value(setup, "times")->given ? "times" : "interval";
    if (most > MISTIMED * span / (double)(count - 1))
        setup->warn(setup,
                    "\"%s\" does not fit the files' own times: it puts a snapshot of %s at %.4g%s "
                    "from the earliest, which they put at %.4g%s; remove it unless the files are "
                    "wrong [map-uneven-files]",
                    name, entry[worst].path, given_time(setup, worst) - start,
                    setup->si ? " s" : "", (entry[worst].time - entry[earliest].time) * unit,
                    listing->lacks_unit ? " if their span is the same"
                    : setup->si         ? " s"
                                        : "");
}

static bool take_given_times(const larmor_setup *setup, const struct listing *listing)
{
    const struct timetable *table = listing->table;
    const larmor_value *times = setup->value(setup, "times");
    const larmor_value *interval = setup->value(setup, "interval");
    const larmor_value *first = setup->value(setup, "first_time");
    if (times->given && (interval->given || first->given))
        return setup->refuse(setup, "times", "this says the same as \"%s\"; remove one of them",
                             interval->given ? "interval" : "first_time");
    if (times->given && times->count != table->count)
        return setup->refuse(setup, "times",
                             "these are %zu times for %zu snapshots; give one for each",
                             times->count, table->count);
    if (listing->timed)
        return true;
    const bool has_own = has_own_times(table);
    if (has_own)
        tell_of_other_times(setup, listing);
    for (size_t k = 0; k < table->count; k++)
        table->entry[k].time = given_time(setup, k);
    if (!has_own)
        numbering_check(setup, table);
    return true;
}

static int compare(const void *a, const void *b)
{
    const double times[] = {((const struct entry *)a)->time, ((const struct entry *)b)->time};
    return (times[0] > times[1]) - (times[0] < times[1]);
}

static bool put_in_order(const larmor_setup *setup, const struct timetable *table)
{
    const larmor_value *first = setup->value(setup, "first_time");
    for (size_t k = 0; k < table->count; k++)
        if (!isfinite(table->entry[k].time))
            return setup->refuse(setup, NULL,
                                 "%s does not say when it is; give the snapshots' \"times\", or "
                                 "their \"interval\"",
                                 table->entry[k].path);
    qsort(table->entry, table->count, sizeof *table->entry, compare);
    const double earliest = table->entry->time;
    for (size_t k = 0; first->given && k < table->count; k++)
        table->entry[k].time = table->entry[k].time - earliest + first->real;
    for (const struct entry *entry = table->entry + 1; entry < table->entry + table->count; entry++)
        if (!(entry->time > entry[-1].time))
            return setup->refuse(setup, NULL,
                                 "%s and %s both have a snapshot at t = %g; list each time once, "
                                 "and give files of different quantities a field each",
                                 entry[-1].path, entry->path, entry->time);
    return true;
}

/* Drops one of two snapshots that are almost simultaneous. A cubic through both would magnify the
 * rounding of their values. */
static void drop_repeats(const larmor_setup *setup, struct timetable *table)
{
    struct entry *entry = table->entry;
    for (size_t k = table->count - 1;
         setup->value(setup, "time_degree")->integer != 1 && table->count > 2 && k > 0; k--) {
        const double beside = fmax(k > 1 ? entry[k - 1].time - entry[k - 2].time : 0,
                                   k + 1 < table->count ? entry[k + 1].time - entry[k].time : 0);
        const size_t spare = k > 1 ? k - 1 : k;
        if (entry[k].time - entry[k - 1].time > NEAREST * beside)
            continue;
        setup->note(
            setup,
            "the snapshot of %s at t = %.9g is so near another that it is passed over; for a "
            "sudden change, give \"time_degree: 1\"",
            entry[spare].path, entry[spare].time);
        memmove(&entry[spare], &entry[spare + 1], (--table->count - spare) * sizeof *entry);
    }
}

bool timetable_make(const larmor_setup *setup, struct timetable *table)
{
    const larmor_value *one = setup->value(setup, "file");
    const larmor_value *many = setup->value(setup, "files");
    struct listing listing = {table, .timed = !setup->value(setup, "times")->given &&
                                              !setup->value(setup, "interval")->given};
    if (one->given == many->given)
        return setup->refuse(
            setup, one->given ? "files" : NULL,
            "grid needs either the parameter \"file\", or \"files\" for a series of "
            "snapshots; give one of them");
    *table = (struct timetable){setup->borrow(setup, MOST_SNAPSHOTS * sizeof *table->entry), 0};
    if (!table->entry || !unit_given(setup, "time_unit", "s", &listing.time_unit))
        return false;
    for (size_t k = 0; k < (one->given ? 1 : many->count); k++) {
        listing.path = one->given ? one->text : many->texts[k];
        if (!larmor_files_of(setup)->apart(setup, k > 0, list_file, &listing))
            return false;
    }
    if (!table->count)
        return setup->refuse(setup, NULL,
                             "%s has no step with a field; have its program write E or B",
                             listing.path);
    const bool needs_unit = listing.timed && listing.lacks_unit && setup->si;
    if (table->count == 1) {
        table->entry->time = needs_unit ? (double)NAN : table->entry->time;
        return listing.timed ||
               setup->refuse(setup, NULL,
                             "times are for a series, and there is only one snapshot; "
                             "list them all under \"files\"");
    }
    if (needs_unit)
        return setup->refuse(setup, NULL,
                             "the files do not say in which unit they have their "
                             "times; give \"time_unit\", such as s or 2.5 ms");
    if (!take_given_times(setup, &listing) || !put_in_order(setup, table))
        return false;
    drop_repeats(setup, table);
    return true;
}
