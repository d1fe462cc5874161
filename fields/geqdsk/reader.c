/* Reads a G-EQDSK file.
 *
 * Neither fixed columns nor splitting at spaces reads every writer's files: numbers touch, and
 * widths vary. So after the first line, this is one stream of numbers. */
#include "equilibrium.h"

#define DIGITS "0123456789"

enum {
    MOST_CORNERS = 20000
};

static size_t digits_before(const char *line, const char *end)
{
    size_t count = 0;
    while (end - count > line && strchr(DIGITS, end[-1 - (ptrdiff_t)count]))
        count++;
    return count;
}

static double value_of(const char *digits, size_t count)
{
    double value = 0;
    for (size_t i = 0; i < count; i++)
        value = 10 * value + (digits[i] - '0');
    return value;
}

/* Reads the grid's sizes, which are the last two integers of the first line. In 4-wide columns,
 * sizes of 1000 or more touch each other. */
static bool read_sizes(struct cursor *cursor, double *sizes)
{
    const char *line = cursor->at;
    const char *end = line + strcspn(line, "\n");
    bool touching = false;
    for (size_t k = 2; k-- > 0;) {
        while (end > line && strchr(" \t", end[-1]))
            end--;
        size_t count = digits_before(line, end);
        touching |= count > 4 && (k == 1 ? count == 9 || (count > 5 && end - line >= 58)
                                         : count == 5 && end - line >= 54);
        count = touching && count > 4 ? 4 : count;
        end -= count;
        sizes[k] = value_of(end, count);
    }
    if (sizes[0] < 4 || sizes[1] < 4)
        return CURSOR_REFUSE(cursor, "this line does not end in the grid's two sizes, of 4 or "
                                     "more; check that this is a G-EQDSK file");
    if (sizes[0] * sizes[1] > (double)cursor->text->length / 2)
        return CURSOR_REFUSE(
            cursor,
            "this promises a grid of %.0f x %.0f, more than a file of %zu bytes can hold; the "
            "file is cut short or the sizes are wrong",
            sizes[0], sizes[1], cursor->text->length);
    cursor->at = next_line(line);
    return true;
}

/* Fortran drops the E from an exponent of three digits. */
static const char *scan_bare_exponent(const char *start, const char *end, double *value)
{
    const bool bare = (*end == '-' || *end == '+') && strspn(end + 1, DIGITS) == 3 &&
                      end[4] != '.' && strspn(start, DIGITS "+-.") > (size_t)(end - start);
    if (bare)
        *value *= pow(10, (*end == '-' ? -1 : 1) * value_of(end + 1, 3));
    return bare ? end + 4 : end;
}

/* Returns NULL on failure. Values that are not `needed` may be NaN. */
static double *read_numbers(struct cursor *cursor, size_t count, const char *name, bool needed)
{
    double *values = cursor->setup->borrow(cursor->setup, count * sizeof *values);
    for (size_t i = 0; values && i < count; i++) {
        cursor->at += strspn(cursor->at, " \t\n");
        const char *end = cursor->setup->scan_number(cursor->at, &values[i]);
        if (!end && !needed && starts_with(cursor->at + strspn(cursor->at, "+-"), "nan")) {
            values[i] = (double)NAN;
            cursor->at += strspn(cursor->at, "+-") + 3;
            continue;
        }
        end = end ? scan_bare_exponent(cursor->at, end, &values[i]) : NULL;
        if (!end || !isfinite(values[i]) || *end == '.') {
            (void)CURSOR_REFUSE(cursor,
                                "%s at value %zu of the %zu of %s; the file is cut short or "
                                "damaged, or its sizes are wrong",
                                *cursor->at ? "this is no finite number," : "the file ends", i + 1,
                                count, name);
            return NULL;
        }
        cursor->at = end;
    }
    return values;
}

static bool read_polygons(struct cursor *cursor, struct equilibrium *equilibrium)
{
    double counts[2];
    for (size_t k = 0; k < 2; k++) {
        cursor->at += strspn(cursor->at, " \t\n");
        const size_t digits = strspn(cursor->at, DIGITS);
        counts[k] = value_of(cursor->at, digits);
        if (!digits || (cursor->at[digits] && !strchr(" \t\n", cursor->at[digits])) ||
            counts[k] > (double)MOST_CORNERS)
            return CURSOR_REFUSE(
                cursor,
                "the counts of boundary and limiter points, each up to %d, should be here; the "
                "file is cut short, or the sizes on its first line are wrong",
                MOST_CORNERS);
        cursor->at += digits;
    }
    struct polygon *polygons[] = {&equilibrium->boundary, &equilibrium->limiter};
    for (size_t k = 0; k < 2; k++) {
        polygons[k]->count = (size_t)counts[k];
        polygons[k]->corner = (double(*)[2])read_numbers(cursor, 2 * polygons[k]->count,
                                                         k ? "the limiter" : "the boundary", true);
        if (!polygons[k]->corner)
            return false;
    }
    /* If the file ends in a number with no whole exponent, that number has been cut short. */
    const char *end = cursor->at;
    const size_t digits = digits_before(cursor->text->data, end);
    const bool whole = digits >= 2 && strchr("+-", end[-1 - (ptrdiff_t)digits]);
    return (*end && !strchr("eEdD", *end)) || (!*end && (whole || counts[0] + counts[1] == 0)) ||
           CURSOR_REFUSE(
               cursor,
               "the file ends inside a number; it is cut short, or lacks its last line end");
}

bool equilibrium_read(const larmor_setup *setup, struct equilibrium *equilibrium)
{
    struct cursor cursor;
    double sizes[2];
    if (!cursor_open(&cursor, setup))
        return false;
    while (cursor.at[strspn(cursor.at, " \t")] == '\n')
        cursor.at = next_line(cursor.at);
    if (!read_sizes(&cursor, sizes))
        return false;
    const size_t nw = (size_t)sizes[0];
    const size_t nh = (size_t)sizes[1];
    const struct cursor second_line = cursor;
    const double *head = read_numbers(&cursor, 11, "the header", true);
    if (!head || !read_numbers(&cursor, 9, "the header's repeats", false))
        return false;
    if (!(head[0] > 0 && head[1] > 0 && head[3] >= 0))
        return CURSOR_REFUSE(
            &second_line,
            "the grid's width and height must be positive, and its left edge at R >= 0; "
            "check that this is a G-EQDSK file");
    *equilibrium = (struct equilibrium){
        .text = cursor.text,
        .r = {nw, NULL, head[3], head[3] + head[0]},
        .z = {nh, NULL, head[4] - head[1] / 2, head[4] + head[1] / 2},
        .axis_r = head[5],
        .axis_z = head[6],
        .stated_psi = {head[7], head[8]},
        .stated_B = head[9],
        .current = head[10],
        .F = read_numbers(&cursor, nw, "fpol", true),
    };
    if (!equilibrium->F || !read_numbers(&cursor, 3 * nw, "pres, ffprim and pprime", false))
        return false;
    equilibrium->psi = read_numbers(&cursor, nw * nh, "psi", true);
    equilibrium->q = equilibrium->psi ? read_numbers(&cursor, nw, "q", false) : NULL;
    return equilibrium->q && read_polygons(&cursor, equilibrium);
}
