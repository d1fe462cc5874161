/* The two formats of IGRF's coefficients.
 *
 * igrfNNcoeffs.txt: a line "g/h n m" and the epochs, then rows "g|h n m" and values. Its last
 * column, headed like 2025-30, is a rate in nT a year that holds for five years.
 * .shc: "nmin nmax times order step ...", a line of epochs, then rows "n m" and values, where a
 * negative m is an h. */
#include "reader.h"

enum {
    MOST_EPOCHS = 2000,
    RATE_YEARS = 5
};

struct reader {
    struct cursor cursor;
    bool lettered, has_rate; /* the rows begin with g or h; the last column is a rate */
    int lowest, highest;     /* degrees; the highest is 0 unless the file states it */
    size_t count;            /* of epochs */
    double epoch[MOST_EPOCHS + 1];
    double row[MOST_EPOCHS + 4];
    bool seen[2][HIGHEST_DEGREE + 1][HIGHEST_DEGREE + 1];
};

static bool read_shc_header(struct reader *reader, double *promised)
{
    struct cursor *cursor = &reader->cursor;
    double head[4];
    if (cursor_numbers(cursor, head, 4) < 4 || !is_whole(head[0], 1, HIGHEST_DEGREE) ||
        !is_whole(head[1], head[0], HIGHEST_DEGREE) || !is_whole(head[2], 1, MOST_EPOCHS))
        return CURSOR_REFUSE(
            cursor,
            "this is neither the line \"g/h n m ...\" of an IGRF table, nor \"nmin nmax times "
            "order\" "
            "of an .shc file with degrees up to %d and up to %d times; check the file",
            HIGHEST_DEGREE, MOST_EPOCHS);
    if (head[2] > 1 && head[3] != 2)
        return CURSOR_REFUSE(
            cursor,
            "the model is a spline of order %g in time, and only order 2, as in IGRF, can be "
            "read; evaluate it at your date first",
            head[3]);
    reader->lowest = (int)head[0];
    reader->highest = (int)head[1];
    *promised = head[2];
    cursor->at = skip_blank_lines(next_line(cursor->at), "#");
    return true;
}

static bool read_epochs(struct reader *reader)
{
    struct cursor *cursor = &reader->cursor;
    double promised = 0;
    const char *line = skip_blank_lines(cursor->at, "#");
    while (*line && !starts_with(line, "g/h") && !strchr("0123456789", *line)) /* titles */
        line = skip_blank_lines(next_line(line), "#");
    cursor->at = line;
    reader->lettered = starts_with(line, "g/h");
    reader->lowest = 1;
    if (reader->lettered)
        cursor->at += strcspn(line, "0123456789\n");
    else if (!read_shc_header(reader, &promised))
        return false;
    reader->count = cursor_numbers(cursor, reader->epoch, MOST_EPOCHS);
    reader->has_rate = reader->lettered && !cursor_at_line_end(cursor);
    bool rising = reader->count && (reader->lettered || (double)reader->count == promised);
    for (size_t k = 1; k < reader->count; k++)
        rising &= reader->epoch[k] > reader->epoch[k - 1];
    return rising || CURSOR_REFUSE(cursor, "this line should list the epochs, rising, and as many "
                                           "as the header says; check the file");
}

static double at_year(const struct reader *reader, const double *values, double year)
{
    const size_t last = reader->count - 1;
    if (year >= reader->epoch[last] || !last)
        return values[last] +
               (reader->has_rate ? values[last + 1] * (year - reader->epoch[last]) : 0);
    size_t k = 0;
    while (reader->epoch[k + 1] <= year)
        k++;
    return values[k] + (values[k + 1] - values[k]) * (year - reader->epoch[k]) /
                           (reader->epoch[k + 1] - reader->epoch[k]);
}

static bool read_row(struct reader *reader, double year, struct coefficients *coefficients)
{
    const struct cursor start = reader->cursor;
    const char letter = to_lower(*start.at);
    const size_t wanted = 2 + reader->count + reader->has_rate;
    reader->cursor.at += reader->lettered;
    const size_t count = cursor_numbers(&reader->cursor, reader->row, wanted + 1);
    if (count != wanted || !cursor_at_line_end(&reader->cursor))
        return CURSOR_REFUSE(
            &start,
            "this row has %zu numbers, not %zu; correct it, or restore the file if it is cut short",
            count, wanted);
    const bool is_h = reader->lettered ? letter == 'h' : reader->row[1] < 0;
    const double order = reader->lettered ? reader->row[1] : fabs(reader->row[1]);
    if (!is_whole(reader->row[0], reader->lowest,
                  reader->highest ? reader->highest : HIGHEST_DEGREE) ||
        !is_whole(order, is_h, reader->row[0]) || (reader->lettered && letter != 'g' && !is_h))
        return CURSOR_REFUSE(
            &start, "there is no coefficient of this kind, degree and order; correct the row");
    const int n = (int)reader->row[0];
    const int m = (int)order;
    if (reader->seen[is_h][n][m])
        return CURSOR_REFUSE(&start, "this coefficient has a row above; keep one");
    reader->seen[is_h][n][m] = true;
    (is_h ? coefficients->h : coefficients->g)[n][m] = at_year(reader, reader->row + 2, year);
    coefficients->degree = n > coefficients->degree ? n : coefficients->degree;
    return true;
}

bool coefficients_read(const larmor_setup *setup, double year, struct coefficients *coefficients)
{
    struct reader *reader = setup->borrow(setup, sizeof *reader);
    if (!reader || !cursor_open(&reader->cursor, setup) || !read_epochs(reader))
        return false;
    struct cursor *cursor = &reader->cursor;
    const double latest = reader->epoch[reader->count - 1] + (reader->has_rate ? RATE_YEARS : 0);
    if (year < reader->epoch[0] || year > latest)
        return setup->refuse(
            setup, "date",
            "the date is %.3f, and %s covers %g to %g; change the date, or use a newer file", year,
            cursor->text->path, reader->epoch[0], latest);
    coefficients->degree = reader->highest ? reader->highest : 1;
    while (*(cursor->at = skip_blank_lines(next_line(cursor->at), "#")))
        if (!read_row(reader, year, coefficients))
            return false;
    for (int n = reader->lowest; n <= coefficients->degree; n++)
        for (int m = -n; m <= n; m++)
            if (!reader->seen[m < 0][n][m < 0 ? -m : m])
                return CURSOR_REFUSE(cursor,
                                     "the file ends without %c of degree %d and order %d; it is "
                                     "cut short, so restore it",
                                     m < 0 ? 'h' : 'g', n, m < 0 ? -m : m);
    if (!reader->highest && coefficients->degree < 10)
        setup->warn(setup,
                    "%s ends at degree %d, and IGRF has 10 or more; check that it is not cut short "
                    "[low-degree]",
                    cursor->text->path, coefficients->degree);
    return true;
}
