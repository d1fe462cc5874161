/* Writes one species' records. */
#include "hdf5/species.h"

#include "base/names.h"
#include "beams/records.h"
#include "hdf5/layout.h"

/* The name of a column's openPMD record. In a run with weights, the column "weight" is the
 * standard's "weighting". */
static struct record_name record_of(const struct species_tools *tools, const struct column *column)
{
    return tools->scenario->particles.weighted && name_equal(column->name, "weight")
               ? (struct record_name){"weighting"}
               : record_of_trajectory_column(column->name);
}

/* Whether a series is written as a dataset. Columns named mass and charge are not, since every
 * species has those records already. */
static bool has_series(const struct species_writer *writer, const struct species_tools *tools,
                       size_t series)
{
    const struct columns *columns = tools->columns;
    if (series < SERIES_COLUMNS)
        return series < SERIES_MASS || writer->varies;
    if (series >= SERIES_COLUMNS + columns->count)
        return false;
    const struct column *column = &columns->column[series - SERIES_COLUMNS];
    return column_is_in(column, false) && !name_equal(column->name, "mass") &&
           !name_equal(column->name, "charge");
}

bool species_begin(struct species_writer *writer, hid_t particles,
                   const struct species_tools *tools)
{
    const uint64_t count = writer->count;
    const hid_t group = writer->group = h5_group(particles, writer->name);
    const hid_t real = H5T_NATIVE_DOUBLE;
    bool ok = add_zero_offset(group, count);
    for (size_t k = 0; k < 3; k++) {
        writer->low[k] = count ? HUGE_VAL : 0;
        writer->high[k] = count ? -HUGE_VAL : 0;
    }
    ok &= add_vector(group, "position", count, "m", &writer->series[SERIES_POSITION]);
    ok &= add_vector(group, "momentum", count, unit_of_motion(tools->scenario, "kg m/s"),
                     &writer->series[SERIES_MOMENTUM]);
    writer->ids = add_scalar(group, "id", H5T_NATIVE_UINT64, count, "1", &ok);
    writer->series[SERIES_ENERGY] = add_scalar(group, "energy", real, count, "J", &ok);
    writer->series[SERIES_MODIFIED] = add_scalar(group, "modified_energy", real, count, "J", &ok);
    for (size_t series = SERIES_COLUMNS; series < SERIES; series++) {
        if (!has_series(writer, tools, series))
            continue;
        const struct column *column = &tools->columns->column[series - SERIES_COLUMNS];
        writer->series[series] = add_scalar(group, record_of(tools, column).text, real, count,
                                            column->quantity->unit, &ok);
    }
    if (writer->varies) {
        writer->series[SERIES_MASS] = add_scalar(group, "mass", real, count, "kg", &ok);
        writer->series[SERIES_CHARGE] = add_scalar(group, "charge", real, count, "C", &ok);
    } else {
        ok = ok && add_constant(group, "mass", count, writer->species.mass, "kg") &&
             add_constant(group, "charge", count, writer->species.charge, "C");
    }
    writer->written = 0;
    return ok &&
           (tools->scenario->particles.weighted || add_constant(group, "weighting", count, 1, "1"));
}

static double value_of(const struct species_writer *writer, const struct species_tools *tools,
                       size_t series, size_t i)
{
    const struct row *row = &writer->rows[i];
    if (series >= SERIES_COLUMNS)
        return tools->derived[i * tools->columns->count + series - SERIES_COLUMNS];
    if (series == SERIES_ENERGY || series == SERIES_MODIFIED)
        return series == SERIES_ENERGY ? row->energy : row->modified_energy;
    if (series < SERIES_MOMENTUM)
        return row->x[series];
    const struct species species =
        writer->varies ? groups_species(&tools->scenario->particles, row->id) : writer->species;
    if (series >= SERIES_MASS)
        return series == SERIES_MASS ? species.mass : species.charge;
    return species.mass * row->gamma * row->v[series - SERIES_MOMENTUM];
}

bool species_flush(struct species_writer *writer, const struct species_tools *tools)
{
    const size_t count = writer->waiting;
    const size_t columns = tools->columns->count;
    if (!count)
        return true;
    if (columns)
        evaluation_of_columns(tools->evaluation, writer->rows, count, tools->derived);
    for (size_t i = 0; i < count; i++) {
        tools->ids[i] = scenario_first_id(tools->scenario) + writer->rows[i].id;
        for (size_t k = 0; k < 3; k++) {
            writer->low[k] = fmin(writer->low[k], writer->rows[i].x[k]);
            writer->high[k] = fmax(writer->high[k], writer->rows[i].x[k]);
        }
    }
    bool ok = h5_write(writer->ids, H5T_NATIVE_UINT64, writer->written, count, tools->ids);
    for (size_t series = 0; ok && series < SERIES; series++) {
        if (!has_series(writer, tools, series))
            continue;
        for (size_t i = 0; i < count; i++)
            tools->values[i] = value_of(writer, tools, series, i);
        ok = h5_write(writer->series[series], H5T_NATIVE_DOUBLE, writer->written, count,
                      tools->values);
    }
    writer->written += count;
    writer->waiting = 0;
    return ok;
}

bool species_end(struct species_writer *writer, const struct species_tools *tools)
{
    bool ok = species_flush(writer, tools) &&
              add_patch(writer->group, writer->count, writer->low, writer->high);
    for (size_t series = 0; series < SERIES; series++)
        ok &= !has_series(writer, tools, series) || h5_close(writer->series[series]);
    ok &= h5_close(writer->ids);
    writer->count = 0;
    return h5_close(writer->group) && ok;
}
