/* Converts cylindrical positions, and checks the rows of markers. */
#include "scenario/markers.h"

#include <math.h>

#define LARGEST_ENERGY 1e-4 /* J; a larger number is surely in eV or keV */

static bool refuse_row(const struct reader *reader, const char *path,
                       const struct survivors *survivors, size_t row, const char *fault)
{
    return error_input(reader->error, ((struct place){path, 0, 0}), "in row %zu, %s",
                       survivors_row_number(survivors, row), fault);
}

bool markers_place(const struct reader *reader, const struct table *table, const char *path,
                   const struct survivors *survivors, double *largest_phi)
{
    *largest_phi = 0;
    for (size_t i = 0; i < table->rows; i++) {
        double *row = table->values + i * table->columns;
        const double r = row[0];
        const double phi = row[1];
        if (r < 0)
            return refuse_row(reader, path, survivors, i,
                              "r is negative; give the distance from the z axis, or give x and y");
        *largest_phi = fmax(*largest_phi, fabs(phi));
        row[0] = r * cos(phi);
        row[1] = r * sin(phi);
    }
    return true;
}

static const char *find_fault(const double *row, bool angle, bool si)
{
    if (row[3] < 0)
        return "the kinetic energy is negative; correct it";
    if (si && row[3] > LARGEST_ENERGY)
        return "the kinetic energy is far too large, since a bare one is in joules; give its unit "
               "in the header, as in kinetic_energy [keV]";
    if (angle)
        return row[4] >= 0 && row[4] <= M_PI ? NULL
                                             : "the pitch angle is not from 0 to 180 deg; give its "
                                               "unit in the header, as in pitch_angle [deg]";
    return fabs(row[4]) <= 1 + 1e-12
               ? NULL
               : "the pitch is not from -1 to 1; give v_parallel/v, or call an angle pitch_angle";
}

const double *markers_keep(const struct reader *reader, const struct table *table,
                           struct marker_columns columns, const char *path,
                           const struct survivors *survivors)
{
    double *kept = arena_array(reader->arena, table->rows, 6 * sizeof *kept, reader->error);
    for (size_t i = 0; kept && i < table->rows; i++) {
        const double *row = table->values + i * table->columns;
        const char *fault = find_fault(row, columns.angle, reader->si);
        if (fault) {
            (void)refuse_row(reader, path, survivors, i, fault);
            return NULL;
        }
        for (size_t k = 0; k < 4; k++)
            kept[6 * i + k] = row[k];
        kept[6 * i + 4] = columns.angle ? row[4] : acos(fmax(-1, fmin(row[4], 1)));
        kept[6 * i + 5] = columns.gyrophase ? row[5] : (double)NAN;
    }
    return kept;
}
