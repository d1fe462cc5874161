/* Ansys .fld files: "Grid Output Min: [...] Max: [...] Grid Size: [...]", where the size is the
 * step, and then a line such as X, Y, Z, Scalar data "VOLTAGE". */
#include "header.h"

static bool names_data(const char *line)
{
    return find_in_line(line, "vector data \"") || find_in_line(line, "scalar data \"");
}

bool is_ansys(struct cursor line)
{
    return starts_with(line.at, "grid output") || names_data(line.at);
}

/* Reads a vector such as "[-0.8mm -2.1mm 0mm]" after a label, and converts it to metres. */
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

/* The calculator's expression, without the wrappers that leave its meaning as it is. */
static const char *bare_expression(const char *line)
{
    static const char *const wrappers[] = {"smooth(", "real(", "<", "vector_", " "};
    const char *name = find_in_line(line, "\"");
    for (size_t k = 0; name && k < sizeof wrappers / sizeof *wrappers;) {
        const bool wrapped = starts_with(name, wrappers[k]);
        name += wrapped ? strlen(wrappers[k]) : 0;
        k = wrapped ? 0 : k + 1;
    }
    return name ? name : "";
}

static bool is_word(const char *name, const char *word)
{
    return spells(name, strcspn(name, "\")\n"), word);
}

static const char *name_columns(const char *line)
{
    static const char *const vectors[][2] = {
        {"x y z Bx By Bz", "x y z Bx BxIm By ByIm Bz BzIm"},
        {"x y z Ex Ey Ez", "x y z Ex ExIm Ey EyIm Ez EzIm"},
        {"x y z Hx Hy Hz", "x y z Hx HxIm Hy HyIm Hz HzIm"},
        {"x y z VectorX VectorY VectorZ",
         "x y z VectorX VectorXIm VectorY VectorYIm VectorZ VectorZIm"},
    };
    static const char letters[] = "beh";
    const bool complex = find_in_line(line, "complex");
    const char *name = bare_expression(line);
    if (!find_in_line(line, "vector data"))
        return complex                                            ? "x y z scalar scalarIm"
               : is_word(name, "voltage") || is_word(name, "phi") ? "x y z U"
                                                                  : "x y z scalar";
    const char *letter = *name && name[1] && strchr("xr_\")", to_lower(name[1]))
                             ? strchr(letters, to_lower(*name))
                             : NULL;
    return vectors[letter ? letter - letters : 3][complex];
}

static bool read_grid_line(struct cursor line, struct header *header)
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
    return (starts_with(header->names.at, "x") && find_in_line(header->names.at, " data")) ||
           CURSOR_REFUSE(&header->names,
                         "this should read X, Y, Z, Scalar data \"...\", or Vector data; "
                         "export the field on a Cartesian grid, with its points");
}

/* An export at listed points has no line for its grid. */
bool ansys_read(struct cursor line, struct header *header)
{
    if (!names_data(line.at) && !read_grid_line(line, header))
        return false;
    line = header->names;
    const char *name = bare_expression(line.at);
    if (starts_with(name, "mag") || starts_with(name, "complexmag") ||
        starts_with(name, "cmplxmag"))
        return CURSOR_REFUSE(&line, "this is the magnitude of a field, without its direction; "
                                    "export the vector, or the voltage");
    header->sign = 1;
    header->rows = next_line(line.at);
    if (starts_with(header->rows, "numelems"))
        return CURSOR_REFUSE(&line, "these are the nodes of a mesh; export the field on a "
                                    "Cartesian grid, with its points");
    return columns_read(line.setup, name_columns(line.at), &header->columns);
}
