/* Finds the header of a particle file by the usual names of its columns. */
#include "scenario/particle_table.h"

#include "base/number.h"
#include "scenario/row_species.h"

#include <math.h>

/* G4beamline may leave out the line that has its units. */
static bool assume_units(const struct reader *reader, struct table_file *source)
{
    static const char *const units[][2] = {{"x", "mm"},     {"y", "mm"},     {"z", "mm"},
                                           {"Px", "MeV/c"}, {"Py", "MeV/c"}, {"Pz", "MeV/c"},
                                           {"t", "ns"}};
    larmor_header *header = &source->header;
    bool bare =
        row_species_are_coded(source) && table_has(source, "EventID") && table_has(source, "Px");
    for (size_t k = 0; k < header->count; k++)
        bare &= !*header->columns[k].unit;
    larmor_column *columns =
        bare ? arena_array(&source->arena, header->count, sizeof *columns, reader->error) : NULL;
    if (!columns)
        return !bare;
    header->columns = memcpy(columns, header->columns, header->count * sizeof *columns);
    for (size_t k = 0; k < COUNT_OF(units); k++)
        if (table_has(source, units[k][0]))
            columns[header_column(header, units[k][0], 0)].unit = units[k][1];
    return true;
}

bool particle_table_open(const struct reader *reader, const struct memory_table *translated,
                         const char *path, struct place from, struct table_file *source)
{
    static const char *const names[] = {
        "x",     "y",   "z",   "vx",    "vy", "vz",  "px",
        "py",    "pz",  "t",   "gamma", "r",  "phi", "kinetic_energy",
        "pitch", "GBx", "GBy", "GBz"};
    return table_open(source, translated ? translated : reader->host.tables, path, from, names,
                      COUNT_OF(names), reader->error) &&
           assume_units(reader, source);
}

double particle_table_time(const struct table_file *source)
{
    double time = (double)NAN;
    for (const char *line = source->text.data;
         !table_has(source, "t") && line < source->header.rows; line = line_next(line)) {
        const char *word = line + strspn(line, " \t");
        if (strncmp(word, "time", 4) == 0 &&
            !number_scan(word + 4 + strspn(word + 4, " \t"), '.', &time))
            time = (double)NAN;
    }
    return time;
}

const char *particle_table_unit(const struct table_file *source, const char *name)
{
    return table_has(source, name)
               ? source->header.columns[header_column(&source->header, name, 0)].unit
               : "";
}
