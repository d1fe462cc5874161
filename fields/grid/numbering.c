/* Reads the numbers in the names of a series, to find a missing file or a reversed order. */
#include "numbering.h"

#define DIGITS "0123456789"
#define UNEVEN 0.3 /* of the spacing of numbers in names, which may be rounded times */

enum {
    MOST_PAIRS = 9 /* of digits, as in 2015-03-17T04:58:00-250 */
};

/* One way to read each name, from the same offset on. */
struct reading {
    enum {
        AS_NUMBER,
        AS_CLOCK,
        AS_DATE
    } kind;
    size_t start;
};

/* Splits digits into pairs, across single separators. Returns the number of pairs. */
static size_t read_pairs(const char *at, int *pairs)
{
    size_t digits = 0;
    for (; digits / 2 < MOST_PAIRS && strspn(at, DIGITS); digits++) {
        pairs[digits / 2] += (*at++ - '0') * (digits % 2 ? 1 : 10);
        at += *at && strchr("-_:T", *at);
    }
    return (digits + 1) / 2;
}

/* In hours, from 0955 or 04-58-00. NaN if it is no such time. */
static double clock_of(const int *pairs, size_t count)
{
    double hours = 0;
    for (size_t k = count; k-- > 0;) {
        const int base = k < 3 ? 60 : 100;
        if (k && pairs[k] >= base)
            return (double)NAN;
        hours = (hours + pairs[k]) / (k ? base : 1);
    }
    return hours;
}

/* In days, from a year and a month, and any day and time. The count starts the year in March, so
 * that a leap day ends it. NaN if it is no date. */
static double date_of(const int *pairs, size_t count)
{
    if (count < 3 || pairs[0] < 19 || pairs[0] > 21 || pairs[2] < 1 || pairs[2] > 12)
        return (double)NAN;
    const int year = 100 * pairs[0] + pairs[1] - (pairs[2] < 3);
    const int days = 365 * year + year / 4 - year / 100 + year / 400 +
                     (153 * ((pairs[2] + 9) % 12) + 2) / 5 + pairs[3];
    return days + (count > 4 ? clock_of(pairs + 4, count - 4) / 24 : 0);
}

static double read_name(const larmor_setup *setup, const struct entry *entry,
                        struct reading reading)
{
    const char *at = entry->path + reading.start;
    double number = 0;
    int pairs[MOST_PAIRS] = {0};
    if (reading.kind == AS_NUMBER)
        return setup->scan_number(at, &number) ? number : (double)NAN;
    const size_t count = read_pairs(at, pairs);
    if (reading.kind == AS_DATE)
        return date_of(pairs, count);
    /* Hours may have four digits, as in SWMF's t00010500. */
    return count == 4 && strspn(at, DIGITS) == 8 ? 100 * pairs[0] + clock_of(pairs + 1, 3)
                                                 : clock_of(pairs, count);
}

/* How many names are evenly spaced, from the first on. Names with no number show no gap, but a
 * clock or a date must be one throughout. */
static size_t count_even(const larmor_setup *setup, const struct timetable *table,
                         struct reading reading)
{
    const struct entry *entry = table->entry;
    const double usual = read_name(setup, entry + 1, reading) - read_name(setup, entry, reading);
    for (size_t k = 2; k < table->count; k++) {
        const double gap =
            read_name(setup, entry + k, reading) - read_name(setup, entry + k - 1, reading);
        if (fabs(gap - usual) > UNEVEN * fabs(usual) ||
            (reading.kind != AS_NUMBER && !(gap > 0 && usual > 0)))
            return k;
    }
    return table->count;
}

/* With an interval, a missing file would make all later snapshots early. A clock or a date may
 * begin before the number that differs. */
static void tell_of_gap(const larmor_setup *setup, const struct timetable *table, size_t start)
{
    const struct entry *entry = table->entry;
    size_t even = count_even(setup, table, (struct reading){AS_NUMBER, start});
    for (size_t from = 0; from <= start && even < table->count; from++) {
        if (from && strspn(entry->path + from - 1, DIGITS))
            continue;
        const size_t as_clock = count_even(setup, table, (struct reading){AS_CLOCK, from});
        const size_t as_date = count_even(setup, table, (struct reading){AS_DATE, from});
        even = as_clock > even ? as_clock : even;
        even = as_date > even ? as_date : even;
    }
    if (even < table->count)
        setup->warn(setup,
                    "%s, %s and %s are not evenly numbered, but are taken one \"interval\" "
                    "apart; add any missing file, or give the \"times\" [map-uneven-files]",
                    entry[even - 2].path, entry[even - 1].path, entry[even].path);
}

/* A dash that every name has is taken for a separator, which puts t-1 before t-5. It was surely a
 * minus sign if the times are those numbers, negated and in the other order. It may be one if the
 * numbers are not padded with zeros, as a counter's are. */
static void tell_of_dash(const larmor_setup *setup, const struct timetable *table, size_t start)
{
    const struct entry *first = table->entry;
    const struct entry *last = first + table->count - 1;
    const double low = read_name(setup, first, (struct reading){AS_NUMBER, start});
    const double high = read_name(setup, last, (struct reading){AS_NUMBER, start});
    if (start < 2 || first->path[start - 1] != '-' || strspn(first->path + start - 2, DIGITS) ||
        !(high > low && last->time > first->time))
        return;
    const larmor_value *shift = setup->value(setup, "first_time");
    const double begin = first->time + (shift->given ? shift->real : 0);
    const double end = begin + last->time - first->time;
    const bool is_sure = begin < 0 && fabs(end / begin - low / high) < 1e-3;
    const bool is_counter = first->path[start] == '0' && first->path[start + 1] != '.';
    if (is_sure || !is_counter)
        (is_sure ? setup->warn : setup->note)(
            setup,
            "the snapshots are taken to run from %s to %s; if the dash is a minus sign, list the "
            "files in their order%s",
            first->path, last->path, is_sure ? " [map-uneven-files]" : "");
}

void numbering_check(const larmor_setup *setup, const struct timetable *table)
{
    /* The files are numbered where their names first differ. */
    const struct entry *entry = table->entry;
    size_t start = strlen(entry->path);
    for (size_t k = 1; k < table->count; k++) {
        if (entry[k].index)
            return;
        while (strncmp(entry[k].path, entry->path, start) != 0)
            start--;
    }
    while (start && strchr(DIGITS ".", entry->path[start - 1]))
        start--;
    start += strspn(entry->path + start, ".");
    if (setup->value(setup, "interval")->given)
        tell_of_gap(setup, table, start);
    tell_of_dash(setup, table, start);
}
