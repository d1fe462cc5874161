/* Reads SIMION's .ion files. A row has the time of birth in us, the mass in u, the charge in e, x,
 * y and z in mm, the azimuth and the elevation in degrees, the kinetic energy in eV, and perhaps a
 * weight and a colour. With both angles 0 an ion flies along x. The elevation turns it towards y,
 * and then the azimuth towards -z. */
#include "base/cells.h"
#include "base/number.h"
#include "base/units.h"
#include "beams/formats.h"

#include <math.h>
#include <stdlib.h>

enum {
    BIRTH,
    MASS,
    CHARGE,
    PLACE,
    AZIMUTH = PLACE + 3,
    ELEVATION,
    ENERGY,
    WEIGHT,
    COLOUR,
    WIDTH,
    COLOURS = 16
};

/* What the rows show of their decimal mark. Where commas separate the numbers, nine with decimal
 * commas look like ten or eleven whole ones. */
struct marks {
    bool has_point;
    const char *doubtful; /* the first row that can be read in both ways */
    bool unusual;         /* some row does not end as SIMION's own do */
};

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

/* By default SIMION writes the weight 1, and it has 16 colours. */
static bool ends_as_usual(const double *row, size_t count)
{
    return count == WIDTH && row[WEIGHT] == 1 && row[COLOUR] >= 0 && row[COLOUR] < (double)COLOURS;
}

/* Returns NULL for a sound row, and otherwise the place of the fault. Either commas or blanks
 * separate all of its numbers. In a row that has both, the commas may be decimal marks. */
static const char *scan_row(const char *start, double *row, struct marks *marks)
{
    const char *at = start;
    size_t count = 0;
    size_t tight = 0; /* the commas between two digits */
    bool by_commas = false;
    bool padded = false; /* a number starts as the 05 of 1,05 does */
    row[WEIGHT] = 1;
    for (; count < WIDTH && !strchr(";\n", *at); count++) {
        const char *end = number_scan(at, '.', &row[count]);
        if (!end || !isfinite(row[count]))
            return at;
        marks->has_point |= memchr(at, '.', (size_t)(end - at)) != NULL;
        padded |= *at == '0' && is_digit(at[1]);
        tight += *end == ',' && is_digit(end[1]);
        at = end + strspn(end, " \t");
        const bool comma = *at == ',';
        if (!strchr(";\n", *at) && ((at == end && !comma) || (count && comma != by_commas)))
            return end;
        by_commas = comma;
        at += comma;
        at += strspn(at, " \t");
    }
    if (count > WEIGHT && tight && !marks->doubtful)
        marks->doubtful = start;
    marks->unusual |= !ends_as_usual(row, count) || padded || (tight && tight + 1 < count);
    return count >= WEIGHT && strchr(";\n", *at) && row[MASS] > 0 && row[ENERGY] >= 0 ? NULL : at;
}

static bool accept_marks(const struct marks *marks, const larmor_text *text, struct beam_file *file)
{
    if (marks->has_point || !marks->doubtful)
        return true;
    file->note = "no number has a decimal point, so all commas are taken as separators, and each "
                 "row's last two numbers as a weight and a colour";
    return !marks->unusual ||
           error_input(file->error, text_place(text, marks->doubtful),
                       "this row has over nine numbers, and none in the file has a point, so some "
                       "commas may be decimal marks; save it with decimal points, or if all are "
                       "whole numbers, write one of them as in 100.0");
}

static void convert(const double *row, double inverse_c2, double *out)
{
    const double mass = row[MASS] * ATOMIC_MASS;
    const double energy = row[ENERGY] * ELEMENTARY_CHARGE;
    const double momentum = sqrt(energy * (2 * mass + energy * inverse_c2));
    const double azimuth = row[AZIMUTH] * M_PI / 180;
    const double elevation = row[ELEVATION] * M_PI / 180;
    const double direction[] = {cos(elevation) * cos(azimuth), sin(elevation),
                                -cos(elevation) * sin(azimuth)};
    for (size_t k = 0; k < 3; k++) {
        out[BEAM_POSITION + k] = 1e-3 * row[PLACE + k];
        out[BEAM_MOMENTUM + k] = momentum * direction[k];
    }
    out[BEAM_TIME] = 1e-6 * row[BIRTH];
    out[BEAM_MASS] = mass;
    out[BEAM_CHARGE] = row[CHARGE] * ELEMENTARY_CHARGE;
    out[BEAM_WEIGHT] = row[WEIGHT];
}

bool simion_read_ions(const struct text *text, struct beam_file *file)
{
    const larmor_text view = text_view(text);
    double *values = NULL;
    size_t capacity = 0;
    size_t rows = 0;
    struct marks marks = {0};
    bool ok = beam_needs_si(file, "SIMION");
    for (const char *line = text->data; ok && *line; line = line_next(line)) {
        const char *start = line + strspn(line, " \t");
        double row[WIDTH] = {0};
        if (*start == ';' || line_is_blank(start))
            continue;
        const char *fault = scan_row(start, row, &marks);
        ok =
            (!fault ||
             error_input(
                 file->error, text_place(&view, fault),
                 "a row of SIMION is TOB, mass, charge, x, y, z, azimuth, elevation and "
                 "energy, perhaps with a weight and a colour, and has a mass above 0; "
                 "correct this one, with decimal points, and commas between all its numbers")) &&
            array_reserve(&values, &capacity, rows + 1, BEAM_COLUMNS * sizeof *values, file->error);
        if (ok)
            convert(row, file->inverse_c2, values + BEAM_COLUMNS * rows++);
    }
    ok = ok && (rows || BEAM_REFUSE(file, "this file has no ions; add a row for each")) &&
         accept_marks(&marks, &view, file) &&
         beam_table_make(file, "weight", rows, BEAM_COLUMNS, values);
    free(values);
    return ok;
}
