/* What a map's file says above its rows, in each of the formats. */
#ifndef GRID_HEADER_H
#define GRID_HEADER_H

#include "../../shared/spline.h"
#include "../content.h"
#include "columns.h"

/* What the axes that a header declares mean for its rows. */
enum declared {
    DECLARED_NOTHING,
    DECLARED_ORDER, /* the rows have no coordinates, and run through the first axis first */
    DECLARED_NODES, /* every row is on a declared node; a node with no row has zero field */
    DECLARED_RANGE, /* the rows give the nodes, which must match the declared range */
    DECLARED_EVEN   /* no axes, but the spacing is equal, however the coordinates are rounded */
};

/* Arrays of three are for (x, y, z), or for (r, phi, z). */
struct header {
    struct cursor names;        /* at the line that names the columns, for messages */
    const char *rows;           /* the first row's line */
    const char *passed;         /* a line of prose between the names and the rows, or NULL */
    const char *end;            /* of the rows, where statements follow them; else NULL */
    const larmor_header *found; /* of an ordinary table; else NULL */
    struct columns columns;
    size_t width; /* the cells in a row, if that may differ from the count of names; or 0 */
    const larmor_table *table; /* with all the columns, for a format that has no rows */

    /* What the format implies, for columns that do not say. */
    struct word length_unit, unit[QUANTITIES];
    double factor[QUANTITIES];
    double drive[2];      /* G4beamline's current and gradient; else 0 */
    int sign;             /* of i w t, as in a content */
    double promised_rows; /* or 0 */
    const char *promise;  /* the line that states the count of rows, or the axes */
    enum declared declared;
    struct axis axis[3];
    double slack;           /* how far a row may be from a declared node */
    larmor_vec3 corners[2]; /* Ansys's Min and Max in metres, which reveal the rows' unit */
    struct mirror mirror[3];
    bool planar;         /* the field is the same all along the axes that the map lacks */
    bool guessed_radius; /* a column X is taken as r */
};

/* Each format's test and reader. The cursor is at the first line that is no comment. */
bool is_ansys(struct cursor line);
bool ansys_read(struct cursor line, struct header *header);
bool is_bdsim(struct cursor line);
bool bdsim_read(struct cursor line, struct header *header);
bool is_g4beamline(struct cursor line);
bool g4beamline_read(struct cursor line, struct header *header);
/* Applies "current" and "gradient". Call it after the rows are placed. */
void g4beamline_drive(const struct header *header, const struct content *content);
bool is_comsol_grid(struct cursor file);
bool comsol_read_grid(struct cursor file, struct header *header);
/* Reads one of COMSOL's lines that begin with %, in any layout. */
bool comsol_read_line(struct cursor line, struct header *header);
bool is_opera(struct cursor line);
bool opera_read(struct cursor line, struct header *header);
bool is_superfish(struct cursor line);
bool superfish_read(struct cursor line, struct header *header);

/* Helpers for those readers. */

enum {
    MOST_NUMBERS = 10
};

/* How many numbers a line has, if it has nothing else. */
static inline size_t numbers_on(struct cursor line, double *values)
{
    const size_t count = cursor_numbers(&line, values, MOST_NUMBERS);
    return count == MOST_NUMBERS || cursor_at_line_end(&line) ? count : 0;
}

static inline size_t count_numbers(struct cursor line)
{
    double ignored[MOST_NUMBERS];
    return numbers_on(line, ignored);
}

/* The next line that is not blank. */
static inline struct cursor line_after(struct cursor line)
{
    line.at = skip_blank_lines(next_line(line.at), "");
    return line;
}

static inline const char *line_start(struct cursor line)
{
    while (line.at > line.text->data && line.at[-1] != '\n')
        line.at--;
    return line.at;
}

/* Takes the columns and the first row from the header of an ordinary table. */
static inline bool header_read_table(struct cursor from, struct header *header)
{
    from.at = line_start(from);
    const larmor_header *found = columns_find(from, &header->columns);
    if (!found)
        return false;
    header->names.at = found->line ? found->line : found->rows;
    header->found = found;
    header->rows = found->rows;
    header->width = found->width;
    header->passed = found->passed;
    from.at = found->rows;
    return *found->rows ||
           CURSOR_REFUSE(&from, "there are no rows of numbers up to here; check that this is a "
                                "field map, and that its program did not fail");
}

#endif
