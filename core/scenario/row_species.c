/* Reads species from the columns PDGid (G4beamline), mass and charge, or m and q (GPT). */
#include "scenario/row_species.h"

#include <math.h>

bool row_species_read(const struct reader *reader, struct table_file *source,
                      const struct survivors *survivors, struct species **species)
{
    static const struct table_column columns[][2] = {{{"PDGid", "1", "1"}},
                                                     {{"mass", "kg", "u"}, {"charge", "C", "e"}},
                                                     {{"m", "kg", "u"}, {"q", "C", "e"}}};
    size_t k = !row_species_are_coded(source);
    while (k && k < COUNT_OF(columns) &&
           !(table_has(source, columns[k][0].name) && table_has(source, columns[k][1].name)))
        k++;
    *species = NULL;
    if (k == COUNT_OF(columns))
        return true;
    const size_t width = k ? 2 : 1;
    const char *unit = NULL;
    struct table table = {0};
    if (k ? !table_read(source, columns[k], width, width, reader->si, &source->arena, &table,
                        reader->error)
          : !table_read_any(source, &columns[0]->name, 1, &source->arena, &table, &unit,
                            reader->error))
        return false;
    survivors_gather(survivors, table.values, width);
    *species = arena_array(reader->arena, survivors->count, sizeof **species, reader->error);
    for (size_t i = 0; *species && i < survivors->count; i++) {
        const double *row = table.values + i * width;
        (*species)[i] = k ? (struct species){NULL, row[1], row[0]} : species_of_code(*row);
    }
    return *species;
}

bool row_species_drop_massless(const struct reader *reader, struct table_file *source,
                               struct survivors *survivors)
{
    if (!row_species_are_coded(source) || survivors->rows)
        return true;
    const size_t count = survivors->count;
    size_t *rows = arena_array(reader->arena, count, sizeof *rows, reader->error);
    const double *codes = rows ? survivors_column(survivors, source, "PDGid", reader->error) : NULL;
    if (!codes)
        return false;
    survivors->rows = rows;
    survivors->count = 0;
    for (size_t i = 0; i < count; i++) {
        const double code = fabs(codes[i]);
        if (code != 22 && code != 12 && code != 14 && code != 16)
            rows[survivors->count++] = i;
    }
    return survivors->count ||
           error_input(reader->error, ((struct place){source->text.path, 0, 0}),
                       "every row is a photon or a neutrino; give a file with charged particles");
}
