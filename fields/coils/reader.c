/* Reads MAKEGRID's coils file.
 *
 * A row is "x y z I", and a filament ends at a row that also has a group's number and name. The
 * whole filament carries its first row's current. A filament of one row is a circle about the z
 * axis, and one of two rows is a single segment. Every coil of the torus is listed. */
#include "../shared/constants.h"
#include "../shared/cursor.h"
#include "wires.h"

#define MARKER "** coils_dot_starts_below **"
#define CLOSED 0.01 /* of the last segment's length: a smaller gap is only the file's rounding */

struct reader {
    struct cursor cursor;
    struct wires *wires;
    const larmor_value *currents;
    bool *used;     /* for each key of `currents`: whether a group has matched it */
    size_t first;   /* the first vertex of the filament that is being read */
    size_t count;   /* that filament's rows so far */
    double current; /* the current in its first row */
    size_t filaments;
    /* How many filaments do not end at their start, and the first, counted from 1. */
    size_t open, first_open;
    bool all_small_and_whole, uneven;
};

static void add_vertex(struct wires *wires, size_t i, larmor_vec3 x)
{
    wires->x[i] = x.x;
    wires->y[i] = x.y;
    wires->z[i] = x.z;
}

static bool names_group(const char *key, const char *name, size_t length)
{
    for (size_t i = 0; i < length; i++)
        if (to_lower(key[i]) != to_lower(name[i]))
            return false;
    return length && !key[length];
}

/* A key that is a whole number is the group's number, because names can be numbers too. */
static bool find_multiplier(struct reader *reader, double group, double *multiplier)
{
    const char *name = reader->cursor.at + strspn(reader->cursor.at, SEPARATORS "'\"");
    size_t length = strcspn(name, "!'\"\n");
    while (length && strchr(SEPARATORS, name[length - 1]))
        length--;
    size_t matches = 0;
    *multiplier = 1;
    for (size_t k = 0; k < reader->currents->count; k++) {
        const char *key = reader->currents->texts[k];
        double number = 0;
        const bool numeric =
            !key[strspn(key, "0123456789")] && reader->cursor.setup->scan_number(key, &number);
        if (numeric ? number != group : !names_group(key, name, length))
            continue;
        reader->used[k] = true;
        *multiplier = reader->currents->reals[k];
        if (matches++)
            return reader->cursor.setup->refuse_at(reader->cursor.setup, "currents", k, 0,
                                                   "group %.0f has a multiplier already; keep one",
                                                   group);
    }
    return true;
}

/* Makes a filament of three or more rows end at its first vertex. */
static void close_loop(struct reader *reader)
{
    struct wires *wires = reader->wires;
    const larmor_vec3 start = wires_vertex(wires, reader->first);
    const larmor_vec3 last = wires_vertex(wires, reader->first + reader->count - 1);
    const double gap = larmor_norm(larmor_subtract(last, start));
    const double segment =
        larmor_norm(larmor_subtract(last, wires_vertex(wires, reader->first + reader->count - 2)));
    if (gap > CLOSED * segment && !reader->open++)
        reader->first_open = reader->filaments + 1;
    if (reader->count == 3 && gap <= CLOSED * segment)
        reader->count = 2; /* out and back, which MAKEGRID takes as one segment */
    else if (gap > 0)
        add_vertex(wires, reader->first + reader->count++, start);
}

static bool close_filament(struct reader *reader, double group)
{
    struct wires *wires = reader->wires;
    double multiplier = 1;
    if (!find_multiplier(reader, group, &multiplier))
        return false;
    const double strength = MU0 / (4 * PI) * reader->current * multiplier;
    const larmor_vec3 start = wires_vertex(wires, reader->first);
    const larmor_vec3 along =
        larmor_subtract(wires_vertex(wires, reader->first + reader->count - 1), start);
    if (reader->count == 1 ? !(start.x > 0) : reader->count == 2 && !(larmor_norm(along) > 0))
        return CURSOR_REFUSE(
            &reader->cursor, "%s; correct it, or add the filament's other rows",
            reader->count == 1
                ? "a filament of one row is a circle of radius x, which must be positive"
                : "a filament of two rows is the segment between them, so they must differ");
    if (reader->count == 1 && strength != 0)
        wires->circles[wires->circle_count++] = (struct circle){start.x, start.z, strength};
    if (reader->count > 2 && strength != 0)
        close_loop(reader);
    if (reader->count > 1 && strength != 0) {
        for (size_t i = 0; i + 1 < reader->count; i++)
            wires->strength[reader->first + i] = strength;
        reader->first += reader->count;
        wires->segments = reader->first - 1;
    }
    reader->all_small_and_whole &= is_whole(fabs(reader->current), 0, 999);
    reader->filaments++;
    reader->count = 0;
    return true;
}

/* Whether a row has commas with no space round them, and also other separators. Such a comma may be
 * a decimal mark or a thousands separator. */
static bool has_unclear_comma(const char *from, const char *to)
{
    bool tight = false;
    bool other = false;
    for (const char *at = from + strcspn(from, SEPARATORS "\n"); at < to;
         at += strcspn(at, SEPARATORS "\n")) {
        const size_t gap = strspn(at, SEPARATORS);
        tight |= gap == 1 && *at == ',';
        other |= !memchr(at, ',', gap);
        at += gap;
    }
    return tight && other;
}

static bool read_row(struct reader *reader)
{
    struct cursor *cursor = &reader->cursor;
    double row[5];
    const struct cursor line = *cursor;
    struct cursor ahead = line;
    double more[10];
    cursor_numbers(&ahead, more, 10);
    if (has_unclear_comma(line.at, ahead.at))
        return CURSOR_REFUSE(&line, "a comma in this row could be a decimal mark or a thousands "
                                    "separator; use decimal points, and spaces between numbers");
    const size_t count = cursor_numbers(cursor, row, 5);
    const bool last = count == 5;
    if (last ? !is_whole(row[4], -1e9, 1e9) : count < 4 || !cursor_at_line_end(cursor))
        return CURSOR_REFUSE(
            cursor, "a row is \"x y z current\", and a filament's last adds its group's number and "
                    "name; correct this one, or restore the file if it is cut short");
    if (!reader->count)
        reader->current = row[3];
    reader->uneven |= !last && row[3] != reader->current;
    add_vertex(reader->wires, reader->first + reader->count++, larmor_vec_of(row));
    return !last || close_filament(reader, row[4]);
}

/* Reads up to the first row. Any text before the marker or "periods" is a title or a namelist, and
 * is skipped. */
static bool read_header(struct reader *reader)
{
    struct cursor *cursor = &reader->cursor;
    const char *start = NULL;
    for (const char *line = cursor->at; *line; line = next_line(line)) {
        line += strspn(line, " \t");
        if (starts_with(line, MARKER) || (!start && starts_with(line, "periods")))
            start = *line == '*' ? next_line(line) : line;
    }
    if (!start)
        return CURSOR_REFUSE(
            cursor, "there is no line \"periods N\"; check that this is a MAKEGRID coils file");
    for (cursor->at = skip_blank_lines(start, "!#");
         to_lower(*cursor->at) >= 'a' && !starts_with(cursor->at, "end");
         cursor->at = skip_blank_lines(next_line(cursor->at), "!#")) {
        struct cursor rest = {cursor->setup, cursor->text,
                              cursor->at + strcspn(cursor->at, SEPARATORS "\n")};
        rest.at += strspn(rest.at, SEPARATORS);
        double periods = 0;
        if (starts_with(cursor->at, "periods") && cursor_numbers(&rest, &periods, 1) &&
            is_whole(periods, 1, 1000))
            reader->wires->periods = (int)periods;
        else if (!starts_with(cursor->at, "begin") &&
                 !(starts_with(cursor->at, "mirror") &&
                   (starts_with(rest.at, "nil") || starts_with(rest.at, "nul"))))
            return CURSOR_REFUSE(
                cursor, "the header has only \"periods N\", \"begin filament\" and \"mirror NIL\"; "
                        "correct this line, and list every coil");
    }
    return true;
}

static bool make_room(const larmor_setup *setup, struct reader *reader)
{
    size_t lines = 1;
    for (const char *line = reader->cursor.at; *line; line = next_line(skip_blank_lines(line, "")))
        lines++;
    struct wires *wires = reader->wires;
    /* A filament of three rows or more may need one vertex to close it. */
    const size_t vertices = lines + lines / 3 + 2 * LARMOR_BATCH;
    double *arrays = setup->allocate(setup, 4 * vertices * sizeof *arrays);
    *wires = (struct wires){.circles = setup->allocate(setup, lines * sizeof *wires->circles),
                            .periods = 1};
    reader->used = setup->borrow(setup, reader->currents->count);
    if (!arrays || !wires->circles || !reader->used)
        return false;
    wires->x = arrays;
    wires->y = arrays + vertices;
    wires->z = arrays + 2 * vertices;
    wires->strength = arrays + 3 * vertices;
    return true;
}

static bool find_more_rows(struct cursor line)
{
    double row[4];
    for (; *line.at; line.at = next_line(line.at))
        if (cursor_numbers(&line, row, 4) == 4)
            return true;
    return false;
}

bool wires_read(const larmor_setup *setup, struct wires *wires)
{
    struct reader reader = {
        .wires = wires, .currents = setup->value(setup, "currents"), .all_small_and_whole = true};
    struct cursor *cursor = &reader.cursor;
    if (!cursor_open(cursor, setup) || !make_room(setup, &reader) || !read_header(&reader))
        return false;
    for (; *cursor->at && !starts_with(cursor->at, "end");
         cursor->at = skip_blank_lines(next_line(cursor->at), "!#"))
        if (!read_row(&reader))
            return false;
    if (!*cursor->at || reader.count || !reader.filaments)
        return CURSOR_REFUSE(cursor, "the file ends %s; it is cut short, so restore it",
                             reader.count  ? "inside a filament"
                             : *cursor->at ? "with no filament"
                                           : "without the line \"end\"");
    for (size_t k = 0; k < reader.currents->count; k++)
        if (!reader.used[k])
            return setup->refuse_at(setup, "currents", k, 0,
                                    "%s has no such group; use a number or a name from the last "
                                    "row of a filament",
                                    cursor->text->path);
    if (find_more_rows(*cursor))
        setup->warn(setup,
                    "%s has more rows after its line \"end\", which are passed over; put them "
                    "before it, or in a file of their own [skipped-line]",
                    cursor->text->path);
    if (reader.open)
        setup->warn(setup,
                    "filament %zu of %s%s does not end where it starts. Larmor closes it through "
                    "all its rows, but MAKEGRID "
                    "drops the last one, so their fields differ; end it with its first point again "
                    "[open-filament]",
                    reader.first_open, cursor->text->path, reader.open > 1 ? ", like others," : "");
    if (reader.uneven)
        setup->warn(setup, "the current changes along a filament; each carries that of its first "
                           "row [changing-current]");
    if (reader.all_small_and_whole && !reader.currents->given)
        setup->note(setup,
                    "the currents in %s are small whole numbers; if they count turns, give each "
                    "group's amperes as \"currents\"",
                    cursor->text->path);
    return true;
}
