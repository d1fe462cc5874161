/* Writes a final file in openPMD. The file has one iteration, in which each particle has its own
 * time. Each pair of mass and charge is a species; with more than LIMIT_SPECIES pairs, all
 * particles form one. */
#include "hdf5/final.h"

#include "beams/records.h"
#include "hdf5/image.h"
#include "hdf5/layout.h"
#include "output/resolved.h"

enum {
    ID,
    TIME,
    POSITION,
    VELOCITY = POSITION + 3,
    ENERGIES = VELOCITY + 3,
    ALIVE = 1, /* as a particleStatus */
    LOST
};

struct final {
    const struct engine *engine;
    const struct headings *headings;
    const struct pile *pile;
    const char *resolved, *header;
    struct species kind[LIMIT_SPECIES];
    size_t kinds;
    bool mixed;
    size_t *rows; /* the indices of the rows of the species being written */
    double *values;
};

/* The rows of one species. */
struct species_rows {
    const struct final *final;
    hid_t group;
    size_t count;
};

static const double *row_of(const struct species_rows *subset, size_t i)
{
    return pile_row(subset->final->pile, subset->final->rows[i]);
}

/* A row's further numbers after its columns, indexed by ENTRY_MASS and so on. */
static const double *entries_of(const struct final *final, const double *row)
{
    return row + final->headings->count;
}

static bool is_of_kind(const double *entries, struct species kind)
{
    return entries[ENTRY_MASS] == kind.mass && entries[ENTRY_CHARGE] == kind.charge;
}

static void find_kinds(struct final *final)
{
    for (size_t row = 0; row < final->pile->count && !final->mixed; row++) {
        const double *entries = entries_of(final, pile_row(final->pile, row));
        size_t k = 0;
        while (k < final->kinds && !is_of_kind(entries, final->kind[k]))
            k++;
        final->mixed = k == LIMIT_SPECIES;
        if (k == final->kinds && !final->mixed)
            final->kind[final->kinds++] =
                (struct species){NULL, entries[ENTRY_CHARGE], entries[ENTRY_MASS]};
    }
    final->kinds = final->mixed ? 1 : final->kinds;
}

static void take_column(const struct species_rows *subset, size_t column)
{
    for (size_t i = 0; i < subset->count; i++)
        subset->final->values[i] = row_of(subset, i)[column];
}

static bool write_values(const struct species_rows *subset, hid_t dataset)
{
    const bool ok = h5_write(dataset, H5T_NATIVE_DOUBLE, 0, subset->count, subset->final->values);
    return h5_close(dataset) && ok;
}

static bool put_scalar(const struct species_rows *subset, const char *name, hid_t type,
                       const char *unit)
{
    bool ok = true;
    const hid_t dataset = add_scalar(subset->group, name, type, subset->count, unit, &ok);
    return write_values(subset, dataset) && ok;
}

static bool put_motion(const struct species_rows *subset)
{
    const struct scenario *scenario = subset->final->engine->plan.scenario;
    double *values = subset->final->values;
    double low[] = {HUGE_VAL, HUGE_VAL, HUGE_VAL};
    double high[] = {-HUGE_VAL, -HUGE_VAL, -HUGE_VAL};
    hid_t components[3][3];
    bool ok = add_vector(subset->group, "position", subset->count, "m", components[0]);
    ok &= add_vector(subset->group, "velocity", subset->count, unit_of_motion(scenario, "m/s"),
                     components[1]);
    ok &= add_vector(subset->group, "momentum", subset->count, unit_of_motion(scenario, "kg m/s"),
                     components[2]);
    for (size_t k = 0; k < 3; k++) {
        take_column(subset, POSITION + k);
        for (size_t i = 0; i < subset->count; i++) {
            low[k] = fmin(low[k], values[i]);
            high[k] = fmax(high[k], values[i]);
        }
        ok &= write_values(subset, components[0][k]);
        take_column(subset, VELOCITY + k);
        ok &= write_values(subset, components[1][k]);
        for (size_t i = 0; i < subset->count; i++) {
            const double *entries = entries_of(subset->final, row_of(subset, i));
            values[i] *= entries[ENTRY_MASS] * entries[ENTRY_GAMMA];
        }
        ok &= write_values(subset, components[2][k]);
    }
    take_column(subset, TIME);
    return ok && put_scalar(subset, "time", H5T_NATIVE_DOUBLE, scenario->traced->time_unit) &&
           add_zero_offset(subset->group, subset->count) &&
           add_patch(subset->group, subset->count, low, high);
}

/* Writes the mass, the charge, the weights and the status. BeamPhysics takes "weight" as a charge
 * without a sign. */
static bool put_kind(const struct species_rows *subset)
{
    const struct final *final = subset->final;
    const size_t first = final->headings->count;
    const char *rate = groups_weight_unit(&final->engine->plan.scenario->particles);
    double total = 0;
    take_column(subset, first + ENTRY_MASS);
    bool ok = put_scalar(subset, "mass", H5T_NATIVE_DOUBLE, "kg");
    take_column(subset, first + ENTRY_CHARGE);
    ok &= put_scalar(subset, "charge", H5T_NATIVE_DOUBLE, "C");
    take_column(subset, first + ENTRY_WEIGHT);
    ok &= put_scalar(subset, "weighting", H5T_NATIVE_DOUBLE, rate);
    for (size_t i = 0; i < subset->count; i++)
        total += final->values[i] *= fabs(row_of(subset, i)[first + ENTRY_CHARGE]);
    ok &= put_scalar(subset, "weight", H5T_NATIVE_DOUBLE, "C");
    for (size_t i = 0; i < subset->count; i++)
        final->values[i] = row_of(subset, i)[first + ENTRY_LOST] != 0 ? LOST : ALIVE;
    return ok && put_scalar(subset, "particleStatus", H5T_NATIVE_INT32, "1") &&
           h5_set(subset->group, "numParticles", H5T_NATIVE_UINT64, 0,
                  &(uint64_t){subset->count}) &&
           h5_set_real(subset->group, "totalCharge", total) &&
           h5_set_real(subset->group, "chargeUnitSI", 1);
}

static const char *unit_of_column(const struct final *final, size_t k)
{
    const struct columns *columns = &final->engine->catalog.columns;
    for (size_t n = 0; n < columns->count; n++)
        if (strcmp(columns->column[n].name, final->headings->heading[k].name) == 0)
            return columns->column[n].quantity->unit;
    return k == ENERGIES || k == ENERGIES + 1 ? "J" : "1";
}

static bool put_column(const struct species_rows *subset, size_t k)
{
    const struct heading *heading = &subset->final->headings->heading[k];
    const struct record_name name = record_of_column(heading->name);
    if (H5Lexists(subset->group, name.text, H5P_DEFAULT) > 0)
        return true;
    bool ok = true;
    const hid_t dataset =
        add_scalar(subset->group, name.text, k == ID ? H5T_NATIVE_UINT64 : H5T_NATIVE_DOUBLE,
                   subset->count, unit_of_column(subset->final, k), &ok);
    for (size_t n = 0; heading->texts && n < (heading->text_count ? heading->text_count : 1); n++) {
        char key[32];
        snprintf(key, sizeof key, "name_%zu", n);
        ok &= h5_set_text(dataset, key, n < heading->text_count ? heading->texts[n] : " ");
    }
    take_column(subset, k);
    return write_values(subset, dataset) && ok;
}

static bool put_species(const struct final *final, hid_t particles, size_t k)
{
    const char *type =
        final->mixed || !final->engine->plan.scenario->si ? NULL : species_type(final->kind[k]);
    char name[32];
    if (type && H5Lexists(particles, type, H5P_DEFAULT) == 0)
        snprintf(name, sizeof name, "%s", type);
    else
        snprintf(name, sizeof name, "species_%zu", k);
    struct species_rows subset = {final, h5_group(particles, name), 0};
    for (size_t row = 0; row < final->pile->count; row++)
        if (final->mixed ||
            is_of_kind(entries_of(final, pile_row(final->pile, row)), final->kind[k]))
            final->rows[subset.count++] = row;
    bool ok = h5_set_text(subset.group, "speciesType", type ? type : "other") &&
              put_motion(&subset) && put_kind(&subset);
    for (size_t column = 0; ok && column < final->headings->count; column++)
        ok = (column >= TIME && column < ENERGIES) || put_column(&subset, column);
    return h5_close(subset.group) && ok;
}

static bool fill(hid_t file, const void *data)
{
    const struct final *final = data;
    const struct scenario *scenario = final->engine->plan.scenario;
    const hid_t all = h5_group(file, "data");
    const hid_t iteration = h5_group(all, "0");
    const hid_t particles = h5_group(iteration, "particles");
    bool ok = layout_begin(file, scenario) && layout_describe(file, scenario, final->resolved) &&
              h5_set_text(file, FINAL_COLUMNS_ATTRIBUTE, final->header) &&
              h5_set_real(iteration, "time", final->engine->t) && h5_set_real(iteration, "dt", 0) &&
              layout_set_time_unit(iteration, scenario);
    for (size_t k = 0; ok && k < final->kinds; k++)
        ok = put_species(final, particles, k);
    ok &= h5_close(particles);
    ok &= h5_close(iteration);
    return h5_close(all) && ok;
}

static bool prepare(struct final *final, struct arena *arena, struct error *error)
{
    const struct engine *engine = final->engine;
    final->resolved = resolved_text(engine->plan.scenario, engine->plan.model,
                                    &engine->catalog.columns, arena, error);
    struct draft draft;
    if (!final->resolved || !draft_open(&draft, error))
        return false;
    for (size_t k = 0; k < final->headings->count; k++)
        fprintf(draft.stream, "%s%s", k ? "," : "", final->headings->heading[k].name);
    final->header = draft_close(&draft, arena, error);
    final->rows = arena_array(arena, final->pile->count + 1, sizeof *final->rows, error);
    final->values = arena_array(arena, final->pile->count + 1, sizeof *final->values, error);
    find_kinds(final);
    return final->header && final->rows && final->values;
}

bool final_write_hdf5(struct file *file, const struct engine *engine, const struct results *results,
                      struct error *error)
{
    struct arena arena = {0};
    struct final final = {engine, &results->final_headings, .pile = &results->final};
    const bool ok = prepare(&final, &arena, error) && image_write(file, fill, &final, error);
    if (!ok)
        error_explain_memory(error, file->place, "a final file in openPMD", "write it as CSV");
    arena_free(&arena);
    return ok;
}
