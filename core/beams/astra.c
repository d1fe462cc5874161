/* Reads ASTRA's distributions. A row has x, y and z in m, px, py and pz in eV/c, a time in ns
 * (ASTRA's "clock"), a charge in nC, the index of the species, and a status. The first row is the
 * reference particle, and the other rows give z, pz and the time relative to it. A row's own time
 * counts for a particle that is still on the cathode, and for all particles if they have the same
 * z, as on a screen. Any other particle starts at the reference particle's time. */
#include "base/number.h"
#include "base/table.h"
#include "base/units.h"
#include "beams/formats.h"
#include "beams/kinds.h"

#include <math.h>

enum {
    TIME = 6,
    CHARGE,
    INDEX,
    STATUS,
    WIDTH,
    LAST_ON_CATHODE = -6 /* a lower status means that the particle is lost */
};

bool astra_is(const struct text *text)
{
    double row[WIDTH];
    const char *at = text->data + strspn(text->data, " \t\n");
    for (size_t k = 0; at && k < WIDTH; k++)
        at = number_scan(at + strspn(at, " \t"), '.', &row[k]);
    return at && strchr("\n", at[strspn(at, " \t")]) && row[INDEX] >= 1 && row[INDEX] <= 14 &&
           row[INDEX] == floor(row[INDEX]) && row[STATUS] == floor(row[STATUS]) &&
           fabs(row[STATUS]) < 100;
}

/* Indices 1 to 3 are the electron, the positron and the proton. Higher ones are ions whose mass is
 * only in ASTRA's input, so their species is unknown here. */
static struct species species_of_index(double index)
{
    return species_of_code(index == 1 ? 11 : index == 2 ? -11 : index == 3 ? 2212 : 0);
}

static void convert(const double *row, const double *reference, bool on_screen, double *out)
{
    const bool relative = row != reference;
    const struct species species = species_of_index(row[INDEX]);
    for (size_t k = 0; k < 6; k++)
        out[k] = (row[k] + (relative && k % 3 == 2 ? reference[k] : 0)) *
                 (k < 3 ? 1 : ELEMENTARY_CHARGE / LIGHT_SPEED);
    out[BEAM_TIME] =
        1e-9 * (reference[TIME] + (relative && (on_screen || row[STATUS] < 0) ? row[TIME] : 0));
    out[BEAM_MASS] = species.mass;
    out[BEAM_CHARGE] = species.charge;
    out[BEAM_WEIGHT] = 1e-9 * fabs(row[CHARGE]);
}

static bool take_rows(const struct table *table, struct arena *arena, struct beam_file *file)
{
    double *values = arena_array(arena, table->rows, BEAM_COLUMNS * sizeof *values, file->error);
    size_t kept = 0;
    bool on_screen = true;
    for (size_t i = 1; i < table->rows; i++)
        on_screen &= table->values[i * WIDTH + STATUS] < (double)LAST_ON_CATHODE ||
                     fabs(table->values[i * WIDTH + 2]) < 1e-12;
    for (const double *row = table->values; values && row < table->values + table->rows * WIDTH;
         row += WIDTH)
        if (row[STATUS] >= (double)LAST_ON_CATHODE)
            convert(row, table->values, on_screen, values + BEAM_COLUMNS * kept++);
    if (values && !kept)
        return BEAM_REFUSE(
            file, "by their status, ASTRA has lost all of these particles; give an earlier file");
    if (kept < table->rows)
        file->note = arena_format(file->arena, file->error,
                                  "ASTRA has lost %zu of the %zu particles, which are left out",
                                  table->rows - kept, table->rows);
    return values && beam_table_make(file, "weight [C]", kept, BEAM_COLUMNS, values);
}

bool astra_read(const struct text *text, struct beam_file *file)
{
    static const size_t columns[WIDTH] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9};
    const larmor_text view = text_view(text);
    const struct table_layout layout = {text->data, WIDTH, columns, .count = WIDTH};
    struct arena arena = {0};
    struct table table;
    const bool ok =
        beam_needs_si(file, "ASTRA") &&
        table_read_rows(&view, &layout, &arena, &table, file->error) &&
        (!table.remarks.rest.source ||
         error_input(file->error, table.remarks.rest,
                     "this is no row of ASTRA's ten numbers; correct it, or remove it")) &&
        take_rows(&table, &arena, file);
    arena_free(&arena);
    return ok;
}
