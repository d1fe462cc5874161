/* The headers of the formats, which are told apart by their content. */
#include "map.h"

enum {
    HEADER_LINES = 2000,
    MOST_NUMBERS = 8
};

static struct word word_of(const char *text)
{
    return (struct word){text, strlen(text)};
}

/* How many numbers a line has, if it has nothing else. */
static size_t numbers_on(struct cursor line, double *values)
{
    const size_t count = cursor_numbers(&line, values, MOST_NUMBERS);
    return count == MOST_NUMBERS || cursor_at_line_end(&line) ? count : 0;
}

static struct cursor line_after(struct cursor line)
{
    line.at = skip_blank_lines(next_line(line.at), "");
    return line;
}

/* A row starts with two numbers, perhaps in quotes or with decimal commas. */
static bool is_row(struct cursor line)
{
    double value = 0;
    for (int k = 0; k < 2 && line.at; k++) {
        const size_t gap = strspn(line.at, SEPARATORS "|\"");
        line.at = gap || !k ? line.setup->scan_number(line.at + gap, &value) : NULL;
    }
    return line.at && (!*line.at || strchr(SEPARATORS "|\"\n", *line.at));
}

static const char *line_start(struct cursor line)
{
    while (line.at > line.text->data && line.at[-1] != '\n')
        line.at--;
    return line.at;
}

/* Poisson and Superfish: "rmin rmax nr-1", "zmin zmax nz-1", then two components, r fastest. */
static bool read_poisson(struct cursor line, struct header *header)
{
    header->promise = line.at;
    header->promised_rows = 1;
    for (size_t k = 0; k < 2; k++, line = line_after(line)) {
        double range[MOST_NUMBERS];
        numbers_on(line, range);
        if (!is_whole(range[2], 1, SPLINE_MOST_NODES) || !(range[1] > range[0]))
            return CURSOR_REFUSE(&line,
                                 "this is no range of a Poisson map; it needs the least value, the "
                                 "greatest, and a count of intervals up to %.0e",
                                 SPLINE_MOST_NODES);
        header->axis[k] = (struct axis){(size_t)range[2] + 1, NULL, range[0], range[1]};
        header->promised_rows *= range[2] + 1;
    }
    header->rows = line_start(line);
    header->length_unit = word_of("cm");
    header->unit[QUANTITY_B] = word_of("G");
    header->unit[QUANTITY_E] = word_of("V/cm");
    columns_read(line.setup, "VectorR VectorZ", &header->columns);
    return true;
}

/* Opera: the counts, lines such as "4 BX [TESLA]", and one that starts with 0. Some writers leave
 * out all but the counts. */
static bool read_opera(struct cursor line, const double *counts, struct header *header)
{
    header->promise = line.at;
    header->promised_rows = counts[0] * counts[1] * counts[2];
    for (line = line_after(line); !is_row(line); line = line_after(line)) {
        struct cursor rest = line;
        double number = -1;
        cursor_numbers(&rest, &number, 1);
        if (number == 0) {
            const char *unit = find_in_line(rest.at, "[");
            header->length_unit = unit ? (struct word){unit, strcspn(unit, "]\n")} : word_of("");
            line = line_after(line);
            break;
        }
        struct columns named = {.count = 0};
        columns_read(line.setup, rest.at + strspn(rest.at, SEPARATORS), &named);
        if (number != (double)header->columns.count + 1 || number > MOST_COLUMNS || !named.count)
            return CURSOR_REFUSE(
                &line,
                "this should name column %zu of an Opera table, as in \"1 X [METRE]\"; "
                "export the file again",
                header->columns.count + 1);
        header->columns.column[header->columns.count++] = named.column[0];
    }
    header->rows = line_start(line);
    double values[MOST_NUMBERS];
    if (!header->columns.count) {
        columns_read(line.setup, "x y z VectorX VectorY VectorZ", &header->columns);
        for (size_t k = 6; k < numbers_on(line, values); k++)
            columns_read(line.setup, "-", &header->columns);
    }
    if (line.setup->scan_unit(header->length_unit.text, header->length_unit.length, "m") == 1)
        header->unit[QUANTITY_B] = word_of("T"); /* a table in metres is in SI */
    /* A table of X and Z alone is axisymmetric, with X the radius. */
    for (size_t k = 0; columns_count(&header->columns, COORDINATE) == 2 && counts[1] == 1 &&
                       k < header->columns.count;
         k++) {
        struct column *column = &header->columns.column[k];
        if (column->direction == ALONG_X)
            column->direction = ALONG_R;
        else if (column->direction == ALONG_Y && column->quantity != COORDINATE)
            column->direction = ALONG_PHI;
    }
    return true;
}

/* "[-0.8mm -2.1mm 0mm]" after a label, in metres. */
static bool read_bracket(struct cursor line, const char *label, larmor_vec3 *vector)
{
    double value[3];
    const char *at = find_in_line(line.at, label);
    for (size_t k = 0; k < 3; k++) {
        at = at ? line.setup->scan_number(at + strspn(at, " [,"), &value[k]) : NULL;
        const size_t length = at ? strcspn(at, " ],\n") : 0;
        const double unit = length ? line.setup->scan_unit(at, length, "m") : 1;
        if (!at || unit <= 0)
            return CURSOR_REFUSE(&line,
                                 "this Ansys header lacks three lengths after \"%s\"; export the "
                                 "field on a Cartesian grid",
                                 label);
        value[k] *= unit;
        at += length;
    }
    *vector = larmor_vec_of(value);
    return true;
}

static const char *ansys_columns(const char *line)
{
    const bool complex = find_in_line(line, "complex");
    const char *name = find_in_line(line, "\"");
    name = name ? name + strspn(name, "<") : "";
    if (!find_in_line(line, "vector data"))
        return complex ? "x y z scalar scalarIm"
               : starts_with(name, "voltage\"") || starts_with(name, "phi\"") ? "x y z U"
                                                                              : "x y z scalar";
    static const char *const vectors[][3] = {
        {"bx", "x y z Bx By Bz", "x y z Bx BxIm By ByIm Bz BzIm"},
        {"ex", "x y z Ex Ey Ez", "x y z Ex ExIm Ey EyIm Ez EzIm"},
        {"hx", "x y z Hx Hy Hz", "x y z Hx HxIm Hy HyIm Hz HzIm"},
        {"", "x y z VectorX VectorY VectorZ", "x y z VectorX xIm VectorY yIm VectorZ zIm"},
    };
    size_t k = 0;
    while (!starts_with(name, vectors[k][0]))
        k++;
    return vectors[k][1 + complex];
}

/* Ansys: "Grid Output Min: [...] Max: [...] Grid Size: [...]", where the size is the step, and
 * then a line such as X, Y, Z, Scalar data "VOLTAGE". */
static bool read_ansys(struct cursor line, struct header *header)
{
    larmor_vec3 step;
    if (!read_bracket(line, "min:", &header->corners[0]) ||
        !read_bracket(line, "max:", &header->corners[1]) || !read_bracket(line, "size:", &step))
        return false;
    const larmor_vec3 span = larmor_subtract(header->corners[1], header->corners[0]);
    header->promise = line.at;
    header->promised_rows = (step.x > 0 ? floor(span.x / step.x + 1.001) : 1) *
                            (step.y > 0 ? floor(span.y / step.y + 1.001) : 1) *
                            (step.z > 0 ? floor(span.z / step.z + 1.001) : 1);
    header->names = line_after(line);
    if (!starts_with(header->names.at, "x") || !find_in_line(header->names.at, " data"))
        return CURSOR_REFUSE(&header->names,
                             "this should read X, Y, Z, Scalar data \"...\", or Vector data; "
                             "export the field on a Cartesian grid, with its points");
    columns_read(line.setup, ansys_columns(header->names.at), &header->columns);
    header->rows = next_line(header->names.at);
    return true;
}

/* COMSOL, CST and plain tables: the last line before the rows that names coordinates. */
static bool read_plain(struct cursor line, struct header *header)
{
    for (int n = 0; *line.at && !is_row(line) && n < HEADER_LINES; n++, line = line_after(line)) {
        struct columns named = {.count = 0};
        columns_read(line.setup, line_start(line), &named);
        if (columns_count(&named, COORDINATE) >= 2) {
            header->columns = named;
            header->names = line;
        }
        const char *unit = *line.at == '%' ? find_in_line(line.at, "length unit") : NULL;
        if (unit) {
            unit += strspn(unit, SEPARATORS ":");
            header->length_unit = (struct word){unit, strcspn(unit, SEPARATORS "\n")};
        }
        struct cursor nodes = {line.setup, line.text,
                               *line.at == '%' ? line.at + strspn(line.at, "% ") : ""};
        if (starts_with(nodes.at, "nodes") && strchr(":,", nodes.at[5]) && nodes.at[5]) {
            header->promise = line.at;
            nodes.at += strlen("nodes:");
            cursor_numbers(&nodes, &header->promised_rows, 1);
        }
    }
    header->rows = line_start(line);
    return is_row(line) ||
           CURSOR_REFUSE(&line,
                         "there are no rows of numbers up to here; check that this is a field map");
}

static bool read_format(struct cursor first, struct header *header)
{
    double counts[MOST_NUMBERS];
    double ignored[MOST_NUMBERS];
    const size_t on_first = numbers_on(first, counts);
    const size_t on_second = numbers_on(line_after(first), ignored);
    if (starts_with(first.at, "grid output"))
        return read_ansys(first, header);
    if (on_first == 3 && on_second == 3 && numbers_on(line_after(line_after(first)), ignored) == 2)
        return read_poisson(first, header);
    if ((on_first == 3 || on_first == 4) && is_whole(counts[0], 1, 1e18) &&
        is_whole(counts[1], 1, 1e18) && is_whole(counts[2], 1, 1e18) &&
        (on_second >= 6 || !is_row(line_after(first))))
        return read_opera(first, counts, header);
    return read_plain(first, header);
}

bool header_read(struct cursor file, struct header *header)
{
    const larmor_setup *setup = file.setup;
    file.at = skip_blank_lines(file.at, "");
    /* A format that starts with numbers or with its own mark may stand below comments. */
    struct cursor uncommented = {setup, file.text, skip_blank_lines(file.at, "#!")};
    double values[MOST_NUMBERS];
    const size_t count = numbers_on(uncommented, values);
    if (starts_with(uncommented.at, "grid output") ||
        (count && count <= 4 && count != numbers_on(line_after(line_after(uncommented)), values) &&
         *line_after(line_after(uncommented)).at))
        file = uncommented;
    const struct word none = word_of("");
    *header = (struct header){.names = file, .length_unit = none, .unit = {none, none, none}};
    if (!read_format(file, header))
        return false;
    const larmor_value *named = setup->value(setup, "columns");
    if (named->given) {
        header->columns.count = 0;
        columns_read(setup, named->text, &header->columns);
    }
    file.at = header->promise;
    return header->promised_rows <= (double)file.text->length / 4 ||
           CURSOR_REFUSE(
               &file,
               "this promises %.6g rows, more than a file of %zu bytes can hold; the file is "
               "cut short or the count is wrong, so export it again",
               header->promised_rows, file.text->length);
}
