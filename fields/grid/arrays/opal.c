/* OPAL's maps, and Superfish's RF T7 file, which is OPAL's 2DDynamic XZ without its title.
 *
 * Below the title, a line for each axis has its ends in cm and its count of intervals, and an RF
 * map has a line for its frequency in MHz. The values follow, in MV/m, T or A/m, with no
 * coordinates. The kinds named Astra have rows of z in metres and the value. */
#include "../../shared/constants.h"
#include "../../shared/spline.h"
#include "array.h"
#include "formats.h"
#include "numbers.h"

/* Each kind's header lines and columns, with a letter for each. A capital column is a component of
 * E, a small x, y, z or r is one of B, and - is not used. */
static const struct kind {
    const char *title, *orientation;
    const char *lines;   /* an axis, f for the frequency, or - for a range that is not used */
    const char *columns; /* h is H round the axis; u, v and w are H along x, y and z */
} kinds[] = {{"2ddynamic", "xz", "zfr", "ZR-h"},    {"2ddynamic", "zx", "rfz", "RZ-h"},
             {"2delectrostatic", "xz", "zr", "ZR"}, {"2delectrostatic", "zx", "rz", "RZ"},
             {"2dmagnetostatic", "xz", "zr", "zr"}, {"2dmagnetostatic", "zx", "rz", "rz"},
             {"3ddynamic", "", "fxyz", "XYZuvw"},   {"3dmagnetostatic", "", "xyz", "xyz"},
             {"3delectrostatic", "", "xyz", "XYZ"}, {"1ddynamic", "", "zf-", "Z"},
             {"1delectrostatic", "", "z-", "Z"},    {"1dmagnetostatic", "", "z-", "z"},
             {"astradynamic", "", "f", "-Z"},       {"astraelectrostatic", "", "", "-Z"},
             {"astramagnetostatic", "", "", "-z"}};

struct reader {
    struct cursor line;
    const struct kind *kind;
    bool normalized; /* OPAL would scale it to a peak of 1 */
    struct array shape;
    double ends[3][2];
};

static struct cursor next_statement(struct cursor line)
{
    line.at = skip_blank_lines(next_line(line.at), "#");
    return line;
}

static size_t count_on(struct cursor line)
{
    double values[4];
    return cursor_numbers(&line, values, 4);
}

static bool is_rf_t7(struct cursor line)
{
    return count_on(line) == 3 && count_on(next_statement(line)) == 1 &&
           count_on(next_statement(next_statement(line))) == 3;
}

bool is_opal(struct cursor line)
{
    static const char *const starts[] = {"dynamic", "magnetostatic", "electrostatic", "profile"};
    const char *rest = starts_with(line.at, "astra") ? line.at + strlen("astra")
                       : *line.at && strchr("123", *line.at) && to_lower(line.at[1]) == 'd'
                           ? line.at + 2
                           : "";
    bool found = is_rf_t7(line);
    for (size_t k = 0; k < sizeof starts / sizeof *starts; k++)
        found |= starts_with(rest, starts[k]);
    return found;
}

static bool read_title(struct reader *reader)
{
    const char *title = reader->line.at;
    const size_t length = strcspn(title, SEPARATORS "\n");
    const char *second = title + length + strspn(title + length, SEPARATORS);
    const char *as_it_is = find_in_line(title, "false");
    reader->kind = kinds;
    if (is_rf_t7(reader->line))
        return true;
    reader->normalized = !as_it_is || as_it_is > title + strcspn(title, "#");
    for (; reader->kind < kinds + sizeof kinds / sizeof *kinds; reader->kind++) {
        if (spells(title, length, reader->kind->title) &&
            starts_with(second, reader->kind->orientation)) {
            reader->line = next_statement(reader->line);
            return true;
        }
    }
    return CURSOR_REFUSE(
        &reader->line, "this kind of map for OPAL has no field on a grid, or lacks its orientation "
                       "XZ or ZX; export the field in a volume, or in (r, z)");
}

static bool read_header(struct reader *reader, struct content *content)
{
    const bool is_3d = *reader->kind->title == '3';
    double counts[] = {1, 1, 1};
    for (const char *what = reader->kind->lines; *what; what++) {
        struct cursor at = reader->line;
        double read[3] = {0};
        const size_t k = *what == 'z' ? 2 : *what == 'y';
        const bool sound =
            cursor_numbers(&at, read, 3) == (*what == 'f' ? 1 : 3) && cursor_at_line_end(&at);
        if (!sound || (*what == 'f' ? !(read[0] >= 0)
                                    : *what != '-' && !(read[1] > read[0] &&
                                                        is_whole(read[2], 1, SPLINE_MOST_NODES))))
            return CURSOR_REFUSE(&reader->line, "this line should have %s; correct it",
                                 *what == 'f'
                                     ? "the frequency in MHz"
                                     : "the two ends of an axis in cm, and its count of intervals");
        if (*what == 'f') {
            content->frequency = 1e6 * read[0];
        } else if (*what != '-') {
            memcpy(reader->ends[k], read, sizeof reader->ends[k]);
            counts[k] = read[2] + 1;
        }
        reader->line = next_statement(reader->line);
    }
    if (!array_accept_counts(&content->file, "this map", counts))
        return false;
    const bool z_fastest = is_3d || *reader->kind->lines == 'z';
    size_t stride = strlen(reader->kind->columns);
    for (size_t n = 0; n < 3; n++) {
        const size_t k = z_fastest ? 2 - n : n;
        reader->shape.count[k] = (size_t)counts[k];
        reader->shape.stride[k] = stride;
        stride *= reader->shape.count[k];
    }
    return true;
}

/* A profile that was mirrored by hand may have its middle row twice. */
static bool take_listed_nodes(struct reader *reader, const double **values)
{
    const larmor_setup *setup = reader->line.setup;
    const size_t rows = reader->shape.count[2];
    double *z = setup->borrow(setup, rows * sizeof *z);
    double *kept = setup->borrow(setup, 2 * rows * sizeof *kept);
    size_t count = 0;
    for (const double *row = *values; z && kept && row < *values + 2 * rows; row += 2) {
        if (count && row[0] == row[-2] && row[1] == row[-1])
            continue;
        z[count] = row[0];
        kept[2 * count++ + 1] = row[1];
    }
    reader->shape.count[2] = count;
    reader->shape.node[2] = z;
    *values = kept;
    return z && kept;
}

static bool find_nodes(struct reader *reader)
{
    const larmor_setup *setup = reader->line.setup;
    struct array *shape = &reader->shape;
    for (size_t k = 0; k < 3; k++) {
        const double *ends = reader->ends[k];
        if (shape->count[k] == 1)
            continue;
        shape->node[k] = array_even_nodes(setup, shape->count[k], ends[0],
                                          (ends[1] - ends[0]) / (double)(shape->count[k] - 1));
        if (!shape->node[k])
            return false;
    }
    return true;
}

/* Superfish writes |E| in the third column and H in the fourth. Some other programs write H in the
 * third, and zeros in the fourth. */
static size_t column_of_H(const double *values, size_t rows)
{
    double off = 0;
    double size = 0;
    double last = 0;
    for (const double *row = values; row < values + 4 * rows; row += 4) {
        off = fmax(off, fabs(row[2] - hypot(row[0], row[1])));
        size = fmax(size, fabs(row[2]));
        last = fmax(last, fabs(row[3]));
    }
    return off > 0.01 * size && last == 0 ? 2 : 3;
}

static bool place(const struct reader *reader, const double *values, size_t rows,
                  struct content *content)
{
    const larmor_setup *setup = reader->line.setup;
    const char *columns = reader->kind->columns;
    struct array array[6];
    struct arrays arrays = {*reader->kind->title == '2', *columns == '-' ? 1 : 0.01, array, 0};
    for (size_t c = 0; columns[c]; c++) {
        const char letter = to_lower(columns[c]);
        const bool electric = letter != columns[c];
        const bool is_H = strchr("huvw", letter);
        struct array *own = &array[arrays.count];
        if (letter == '-' || !quantity_is_wanted(setup, electric ? QUANTITY_E : QUANTITY_B))
            continue;
        *own = reader->shape;
        own->name = electric ? "E" : is_H ? "H" : "B";
        own->quantity = electric ? QUANTITY_E : QUANTITY_B;
        own->component = strchr("zw", letter) ? 2 : strchr("yhv", letter) != NULL;
        own->values = values + (letter == 'h' ? column_of_H(values, rows) : c);
        own->unit = electric ? 1e6 : is_H ? MU0 : 1;
        content->is_cavity |= is_H && content->frequency > 0;
        /* A normalized map has no true unit, so the user's unit contradicts nothing. */
        if (reader->normalized && setup->value(setup, "field_unit")->given &&
            !strpbrk(columns, "hu"))
            own->unit = 0;
        arrays.count++;
    }
    return arrays_place(&arrays, content);
}

/* Counts the lines of a profile. Some files state the number of points in place of the number of
 * intervals. */
static bool count_profile(struct reader *reader)
{
    const larmor_setup *setup = reader->line.setup;
    size_t *count = &reader->shape.count[2];
    size_t lines = 0;
    for (struct cursor row = reader->line; *row.at; row = next_statement(row))
        lines++;
    const bool listed = *reader->kind->columns == '-';
    if (!listed && lines + 1 == *count)
        setup->warn(
            setup,
            "%s has %zu values, and so one fewer than its count of intervals needs; they are "
            "spread from its first end to its last, so check that none is missing [map-header]",
            reader->line.text->path, lines);
    *count = listed || lines + 1 == *count ? lines : *count;
    return array_accept_counts(&reader->line, "this map", (double[]){1, 1, (double)*count});
}

bool opal_read(struct cursor line, struct content *content)
{
    const larmor_setup *setup = line.setup;
    struct reader reader = {.line = line};
    content->file = line;
    if (!read_title(&reader) || !read_header(&reader, content))
        return false;
    if (reader.normalized && !setup->value(setup, "peak")->given &&
        !setup->value(setup, "field_unit")->given)
        return CURSOR_REFUSE(
            &line,
            "OPAL scales this map to its element's strength, so its values "
            "may be in any unit; give %s\"field_unit\" to take them as they are",
            *reader.kind->title == '3' ? "" : "\"peak\", such as 0.2 T or 20 MV/m, or ");
    const size_t width = strlen(reader.kind->columns);
    const size_t *count = reader.shape.count;
    if (*reader.kind->title != '2' && *reader.kind->title != '3' && !count_profile(&reader))
        return false;
    const size_t rows = count[0] * count[1] * count[2];
    const double *values = numbers_scan(&reader.line, rows * width);
    warn_unless_si(setup);
    return values && numbers_end(&reader.line, "") &&
           (*reader.kind->columns == '-' ? take_listed_nodes(&reader, &values)
                                         : find_nodes(&reader)) &&
           place(&reader, values, rows, content);
}
