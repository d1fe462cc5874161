/* G4beamline's BLFieldMap, in mm, T and MV/m:
 *
 *     param normB=1 normE=1 current=1 gradient=1
 *     grid X0=0 Y0=0 Z0=0 nX=2 nY=2 nZ=2 dX=10 dY=10 dZ=10
 *     extendZ flip=Bx,By
 *     data
 *
 * In place of the grid there may be a cylinder, with Z0, nR, nZ, dR and dZ, and in place of the
 * data, blocks named Bz, Br and so on.
 *
 * B is the value times normB/current, and E likewise. A node that has no row has no field. */
#include "header.h"

#define COMMENTS "#*"
#define ROUNDING 0.0501 /* G4beamline itself writes coordinates with one decimal */

enum {
    MOST_PARAMETER_LINES = 20
};

enum key {
    ORIGIN,
    COUNT = ORIGIN + 3,
    STEP = COUNT + 3,
    TOLERANCE = STEP + 3,
    NORM,
    DRIVE = NORM + 2,
    LONGEST_LINE = DRIVE + 2,
    KEYS
};

struct reader {
    struct header *header;
    double value[KEYS];
    const char *shape; /* the line "grid" or "cylinder" */
    bool round;
    const char *data, *data_end;
    const char *block[2][3]; /* the line that names each component of B and of E */
};

static bool is_command(const char *line, const char *command)
{
    return spells(line, strcspn(line, SEPARATORS "\n"), command);
}

static bool starts_with_letter(const char *line)
{
    return to_lower(*line) >= 'a' && to_lower(*line) <= 'z' && !is_command(line, "nan");
}

static struct cursor next_statement(struct cursor line)
{
    line.at = skip_blank_lines(next_line(line.at), COMMENTS);
    return line;
}

static bool is_shape(const char *line)
{
    static const char *const keys[] = {"z0=", "nx=", "nr=", "nz="};
    bool keyed = false;
    for (size_t k = 0; k < sizeof keys / sizeof *keys; k++)
        keyed |= find_in_line(line, keys[k]) != NULL;
    return keyed && (is_command(line, "grid") || is_command(line, "cylinder"));
}

bool is_g4beamline(struct cursor line)
{
    const bool began = is_command(line.at, "param");
    for (int n = 0; began && n < MOST_PARAMETER_LINES && !is_shape(line.at); n++)
        line = next_statement(line);
    return is_shape(line.at);
}

static bool read_keys(struct reader *reader, struct cursor line)
{
    static const char *const keys[KEYS] = {"x0",    "y0",    "z0",      "nx",       "ny",
                                           "nz",    "dx",    "dy",      "dz",       "tolerance",
                                           "normb", "norme", "current", "gradient", "maxline"};
    for (line.at += strcspn(line.at, SEPARATORS "\n"); !cursor_at_line_end(&line);) {
        line.at += strspn(line.at, SEPARATORS);
        const size_t length = strcspn(line.at, SEPARATORS "=\n");
        size_t k = 0;
        while (k < KEYS && !spells(line.at, length, keys[k]))
            k++;
        if (spells(line.at, length, "nr") || spells(line.at, length, "dr"))
            k = to_lower(*line.at) == 'n' ? COUNT : STEP;
        struct cursor rest = {line.setup, line.text, line.at + length + (line.at[length] == '=')};
        double value = 0;
        if (line.at[length] != '=' || !cursor_numbers(&rest, &value, 1))
            return CURSOR_REFUSE(&line, "this should be a key and a plain number, as in nZ=5, with "
                                        "no continued lines; correct it");
        if (k < KEYS)
            reader->value[k] = value;
        else if (!spells(line.at, length, "r0") || value != 0)
            line.setup->warn(line.setup,
                             "%s has the key \"%.*s\", which G4beamline passes over, and so does "
                             "Larmor [map-header]",
                             line.text->path, (int)fmin(40, (double)length), line.at);
        line.at = rest.at;
    }
    return true;
}

/* Finds the quantity and component of a name such as Bz. False for any other word. */
static bool find_component(const struct reader *reader, const char *name, size_t *quantity,
                           size_t *component)
{
    const char *axes = reader->round ? "r z" : "xyz";
    if (strcspn(name, SEPARATORS "\"\n") != 2 || !strchr("be", to_lower(*name)) ||
        !strchr(axes, to_lower(name[1])))
        return false;
    *quantity = to_lower(*name) == 'b' ? QUANTITY_B : QUANTITY_E;
    *component = (size_t)(strchr(axes, to_lower(name[1])) - axes);
    return true;
}

/* A grid is mirrored in its own first plane, and a cylinder in z = 0. */
static bool read_extension(struct reader *reader, struct cursor line, size_t k)
{
    struct mirror *mirror = &reader->header->mirror[k];
    *mirror = (struct mirror){true, line.at, .in_first_plane = !reader->round};
    line.at += strlen("extendX");
    line.at += strspn(line.at, SEPARATORS);
    line.at += starts_with(line.at, "flip=") ? strlen("flip=") : 0;
    for (line.at += strspn(line.at, SEPARATORS "\""); !cursor_at_line_end(&line);
         line.at += 2 + strspn(line.at + 2, SEPARATORS "\"")) {
        size_t quantity = 0;
        size_t component = 0;
        if (!find_component(reader, line.at, &quantity, &component))
            return CURSOR_REFUSE(
                &line,
                "this should list the components that change sign, as in flip=%s; correct it",
                reader->round ? "Br,Er" : "Bx,By");
        mirror->flips[quantity][component] = true;
    }
    return true;
}

static bool read_statement(struct reader *reader, struct cursor line)
{
    static const char *const extensions[] = {"extendx", "extendy", "extendz"};
    size_t quantity = 0;
    size_t component = 0;
    if (is_command(line.at, "param"))
        return read_keys(reader, line);
    if (!reader->shape && is_shape(line.at)) {
        reader->shape = line.at;
        reader->round = is_command(line.at, "cylinder");
        return read_keys(reader, line);
    }
    for (size_t k = reader->round ? 2 : 0; k < 3; k++)
        if (is_command(line.at, extensions[k]))
            return read_extension(reader, line, k);
    if (is_command(line.at, "time"))
        return CURSOR_REFUSE(&line, "this section makes the field change with time; remove it, and "
                                    "give its factors to \"modulated\"");
    const char **section = is_command(line.at, "data") ? &reader->data
                           : find_component(reader, line.at, &quantity, &component)
                               ? &reader->block[quantity][component]
                               : NULL;
    if (!section || *section)
        return CURSOR_REFUSE(&line,
                             "this is no statement of a G4beamline %s, or it comes twice; correct "
                             "it, or put # before it",
                             reader->round ? "cylinder" : "grid");
    *section = line.at;
    return true;
}

static bool declare_axes(const struct reader *reader, struct cursor line, double *nodes)
{
    struct header *header = reader->header;
    const double *value = reader->value;
    line.at = header->promise = reader->shape;
    header->declared = DECLARED_NODES;
    header->slack = fmax(value[TOLERANCE], ROUNDING);
    *nodes = 1;
    for (size_t k = 0; k < 3; k += reader->round ? 2 : 1) {
        const double low = reader->round && !k ? 0 : value[ORIGIN + k];
        *nodes *= value[COUNT + k];
        if (!is_whole(value[COUNT + k], 2, SPLINE_MOST_NODES) || !(value[STEP + k] > 0) ||
            *nodes > SPLINE_MOST_NODES)
            return CURSOR_REFUSE(&line,
                                 "each axis needs two nodes or more and a positive step, with at "
                                 "most %.0e nodes in all; correct this line",
                                 SPLINE_MOST_NODES);
        header->axis[k] = (struct axis){(size_t)value[COUNT + k], NULL, low,
                                        low + (value[COUNT + k] - 1) * value[STEP + k]};
    }
    return true;
}

static bool apply_norms(const struct reader *reader, struct cursor line)
{
    for (size_t q = QUANTITY_B; q <= QUANTITY_E; q++) {
        const double drive = reader->value[DRIVE + q];
        const char *name = q == QUANTITY_B ? "current" : "gradient";
        reader->header->factor[q] = reader->value[NORM + q] / drive;
        if (drive == 0)
            return CURSOR_REFUSE(
                &line, "the field is divided by this map's %s, which is 0; correct it", name);
        reader->header->drive[q] = drive;
    }
    return true;
}

/* Reads one component's block, which has a line of text for each line of nodes along the first
 * axis. */
static bool read_block(struct cursor line, size_t length, const larmor_table *table, double *values,
                       const char **lines)
{
    for (size_t node = 0; node < table->rows; node++) {
        if (node % length == 0)
            line = next_statement(line);
        lines[node] = line.at;
        if (!cursor_numbers(&line, &values[node * table->columns], 1) ||
            ((node + 1) % length == 0 && !cursor_at_line_end(&line)))
            return CURSOR_REFUSE(&line,
                                 "a block has %zu lines of %zu numbers; correct this line, or "
                                 "restore the file if it is cut short",
                                 table->rows / length, length);
    }
    line = next_statement(line);
    return !*line.at || starts_with_letter(line.at) ||
           CURSOR_REFUSE(&line, "a block has %zu lines, and this is one more; correct the counts",
                         table->rows / length);
}

/* Makes the table that the same field would have as rows. */
static bool read_blocks(const struct reader *reader, struct cursor line, size_t nodes)
{
    enum {
        WIDTH = 9
    };
    const larmor_setup *setup = line.setup;
    struct header *header = reader->header;
    larmor_table *table = setup->borrow(setup, sizeof *table);
    double *values = setup->borrow(setup, nodes * WIDTH * sizeof *values);
    const char **lines = setup->borrow(setup, nodes * sizeof *lines);
    if (!table || !values || !lines)
        return false;
    *table = (larmor_table){nodes, WIDTH, values, lines};
    header->table = table;
    for (size_t node = 0; node < nodes; node++)
        for (size_t k = 0, rest = node; k < 3;
             rest /= header->axis[k].count, k += reader->round ? 2 : 1)
            values[node * WIDTH + k] = axis_node(&header->axis[k], rest % header->axis[k].count);
    for (size_t n = 0; n < 6; n++) {
        line.at = reader->block[n / 3][n % 3];
        if (reader->round && n % 3 == 0 && !line.at != !reader->block[n / 3][2])
            setup->warn(setup,
                        "%s lacks the block %c%c, which is then zero, as in G4beamline; check that "
                        "the file is whole [map-part-missing]",
                        line.text->path, "BE"[n / 3], line.at ? 'z' : 'r');
        if (line.at && !read_block(line, header->axis[0].count, table, values + 3 + n, lines))
            return false;
    }
    return columns_read(setup,
                        reader->round ? "r - z Br Bphi Bz Er Ephi Ez" : "x y z Bx By Bz Ex Ey Ez",
                        &header->columns);
}

static bool find_rows(const struct reader *reader, struct cursor line)
{
    const larmor_setup *setup = line.setup;
    struct header *header = reader->header;
    line.at = reader->data;
    header->names = line;
    line = next_statement(line);
    header->rows = line_start(line);
    header->end = reader->data_end;
    const size_t width = count_numbers(line);
    const size_t least = reader->round ? 4 : 6;
    const bool electric = width == least + least / 2;
    if (width != least && !electric)
        return CURSOR_REFUSE(&line, "a row is \"%s\"; correct this one",
                             reader->round ? "R Z Br Bz\" or \"R Z Br Bz Er Ez"
                                           : "X Y Z Bx By Bz\", perhaps with \"Ex Ey Ez");
    if (!columns_read(setup, reader->round ? "r z Br Bz Er Ez" : "x y z Bx By Bz Ex Ey Ez",
                      &header->columns))
        return false;
    header->columns.count = width;
    return true;
}

bool g4beamline_read(struct cursor line, struct header *header)
{
    struct reader reader = {header, .value = {[COUNT] = 2,
                                              2,
                                              2,
                                              [STEP] = 10,
                                              10,
                                              10,
                                              [TOLERANCE] = 0.01,
                                              [NORM] = 1,
                                              1,
                                              [DRIVE] = 1,
                                              1}};
    const struct cursor first = line;
    for (; *line.at; line = next_statement(line)) {
        if (!starts_with_letter(line.at) ||
            count_numbers((struct cursor){line.setup, line.text,
                                          line.at + strcspn(line.at, SEPARATORS "\n")}) > 2)
            continue;
        if (reader.data && !reader.data_end)
            reader.data_end = line.at;
        if (!read_statement(&reader, line))
            return false;
    }
    header->length_unit = word_of("mm");
    header->unit[QUANTITY_B] = word_of("T");
    header->unit[QUANTITY_E] = word_of("MV/m");
    double nodes = 0;
    if (!declare_axes(&reader, first, &nodes) || !apply_norms(&reader, first))
        return false;
    bool blocks = false;
    for (size_t n = 0; n < 6; n++)
        blocks |= reader.block[n / 3][n % 3] != NULL;
    if (blocks == (reader.data != NULL) || (blocks && nodes > (double)first.text->length))
        return CURSOR_REFUSE(&line, "a G4beamline map needs either rows after \"data\", or whole "
                                    "blocks such as \"Bz\"; restore the file if it is cut short");
    return blocks ? read_blocks(&reader, first, (size_t)nodes) : find_rows(&reader, first);
}

/* Multiplies B by the user's "current", and E by "gradient". If only "scale" is given, and the file
 * has a current or a gradient other than 1 but not both, then "scale" applies to that field
 * alone. */
void g4beamline_drive(const struct header *header, const struct content *content)
{
    static const char *const names[] = {"current", "gradient"};
    const larmor_setup *setup = header->names.setup;
    const char *path = header->names.text->path;
    const larmor_value *scale = setup->value(setup, "scale");
    const larmor_value *given[] = {setup->value(setup, names[0]), setup->value(setup, names[1])};
    const struct lattice *part[2];
    for (enum quantity q = QUANTITY_B; q <= QUANTITY_E; q++) {
        part[q] = content_find(content, q);
        part[q] = part[q] && !lattice_is_zero(part[q]) ? part[q] : NULL;
    }
    const bool bare = scale->given && !given[0]->given && !given[1]->given;
    for (enum quantity q = QUANTITY_B; q <= QUANTITY_E; q++) {
        if (part[q] && given[q]->given)
            lattice_scale(part[q], given[q]->real);
        else if (part[q] && !bare && header->drive[q] != 1)
            setup->warn(setup,
                        "%s is for %s=%g, and its %s is divided by that, as in G4beamline; give "
                        "the \"%s\" that you want [map-scaled]",
                        path, names[q], header->drive[q], quantity_name(q), names[q]);
    }
    if (!bare || !part[0] || !part[1] || header->drive[0] == header->drive[1])
        return;
    const size_t plain = header->drive[QUANTITY_E] == 1;
    if (header->drive[plain] == 1)
        lattice_scale(part[plain], 1 / scale->real);
    setup->warn(setup,
                "%s has its B for current=%g and its E for gradient=%g, and \"scale\" is taken for "
                "%s; give \"current\" and \"gradient\" in its place [map-scaled]",
                path, header->drive[0], header->drive[1],
                header->drive[plain] != 1 ? "both"
                : plain                   ? "the current alone"
                                          : "the gradient alone");
}
