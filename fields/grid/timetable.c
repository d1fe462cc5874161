/* Counts the snapshots in each file, and takes their times from the files or from the
 * parameters. */
#include "timetable.h"

#include "files.h"
#include "units.h"

#include <larmor/files.h>
#include <stdlib.h>

#define NEAREST 1e-3 /* an interval below this share of its neighbour is dropped */
#define UNEVEN 0.3   /* of the spacing of numbers in names, which may be rounded times */

enum {
    MOST_SNAPSHOTS = 50000
};

struct listing {
    struct timetable *table;
    const char *path;
    bool timed;       /* the files' own times are wanted */
    double time_unit; /* the user's, or 0 */
    bool lacks_unit;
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
    const bool timed = listing->timed && opened.time_of;
    const double unit = listing->time_unit > 0 ? listing->time_unit : opened.time_unit;
    if (timed && unit != opened.time_unit && opened.time_unit > 0)
        setup->warn(
            setup,
            "%s has its times in units of %g s, but \"time_unit\" has them read in units of "
            "%g s; remove that unless the file is wrong [map-units]",
            listing->path, opened.time_unit, unit);
    listing->lacks_unit |= timed && unit == 0 && setup->si;
    for (size_t index = 0; index < opened.count; index++) {
        double time = (double)NAN;
        if (timed && !opened.time_of(&opened, index, &time))
            return false;
        if (!isinf(time))
            table->entry[table->count++] =
                (struct entry){listing->path, index, time * (unit > 0 ? unit : 1)};
    }
    return true;
}

/* The number at `start` in a file's name, or NaN. */
static double number_in(const larmor_setup *setup, const char *path, size_t start)
{
    double number = 0;
    return setup->scan_number(path + start, &number) ? number : (double)NAN;
}

/* With an interval, a missing file would make all later snapshots early. The files are numbered
 * where their names first differ. */
static void tell_of_gap(const larmor_setup *setup, const struct timetable *table)
{
    const struct entry *entry = table->entry;
    size_t start = strlen(entry->path);
    for (size_t k = 1; k < table->count; k++) {
        if (entry[k].index)
            return;
        while (strncmp(entry[k].path, entry->path, start) != 0)
            start--;
    }
    while (start && strchr("0123456789.", entry->path[start - 1]))
        start--;
    start += strspn(entry->path + start, ".");
    const double usual =
        number_in(setup, entry[1].path, start) - number_in(setup, entry->path, start);
    for (size_t k = 2; k < table->count; k++) {
        const double gap =
            number_in(setup, entry[k].path, start) - number_in(setup, entry[k - 1].path, start);
        if (fabs(gap - usual) > UNEVEN * fabs(usual)) {
            setup->warn(setup,
                        "%s, %s and %s are not evenly numbered, but are taken one \"interval\" "
                        "apart; add any missing file, or give the \"times\" [map-uneven-files]",
                        entry[k - 2].path, entry[k - 1].path, entry[k].path);
            return;
        }
    }
}

static bool take_given_times(const larmor_setup *setup, const struct timetable *table)
{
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
    for (size_t k = 0; (times->given || interval->given) && k < table->count; k++)
        table->entry[k].time = times->given ? times->reals[k] : (double)k * interval->real;
    if (interval->given)
        tell_of_gap(setup, table);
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
    if (table->count == 1) {
        table->entry->time = listing.lacks_unit ? (double)NAN : table->entry->time;
        return listing.timed ||
               setup->refuse(setup, NULL,
                             "times are for a series, and there is only one snapshot; "
                             "list them all under \"files\"");
    }
    if (listing.lacks_unit)
        return setup->refuse(setup, NULL,
                             "the files do not say in which unit they have their "
                             "times; give \"time_unit\", such as s or 2.5 ms");
    if (!take_given_times(setup, table) || !put_in_order(setup, table))
        return false;
    drop_repeats(setup, table);
    return true;
}
