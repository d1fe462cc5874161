/* The species of each row of a particle file. */
#ifndef SCENARIO_ROW_SPECIES_H
#define SCENARIO_ROW_SPECIES_H

#include "scenario/species.h"
#include "scenario/survivors.h"

/* Reads the Particle Data Group's code, or else a mass and a charge. *species gets an entry for
 * each picked row, with a mass of NaN for an unknown code. It is NULL if the file has no such
 * columns. */
bool row_species_read(const struct reader *reader, struct table_file *source,
                      const struct survivors *survivors, struct species **species);

/* Leaves out the rows of photons and neutrinos, unless `only` has picked rows already. */
bool row_species_drop_massless(const struct reader *reader, struct table_file *source,
                               struct survivors *survivors);

static inline bool row_species_are_coded(const struct table_file *source)
{
    return table_has(source, "PDGid");
}

#endif
