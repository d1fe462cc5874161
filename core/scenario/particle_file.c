/* Reads a file of particles, and notes columns that disagree. */
#include "scenario/particle_file.h"

#include "base/units.h"
#include "beams/beam_file.h"
#include "scenario/markers.h"
#include "scenario/particle_table.h"
#include "scenario/row_species.h"

#include <larmor/kernel.h>

#include <string.h>
#include <strings.h>

/* The relative difference within which two columns, such as v and p, describe the same motion. */
#define AGREEMENT 1e-6
#define MOST_GAMMA 1e13 /* far beyond any cosmic ray */

enum {
    POSITION = 0,
    VELOCITY = 3,
    MOMENTUM = 6,
    TIME = 9,
    GAMMA,
    MASS,
    CHARGE,
    ENERGY,
    CYLINDRICAL,
    KINETIC = CYLINDRICAL + 3,
    PITCH,
    PITCH_ANGLE,
    GYROPHASE,
    GAMMA_BETA, /* these three are GPT's */
    BETA = GAMMA_BETA + 3,
    G = BETA + 3,
    KNOWN_COLUMNS,
    STATE = 6
};

static const struct table_column known[KNOWN_COLUMNS] = {{"x", "m", "mm"},
                                                         {"y", "m", "mm"},
                                                         {"z", "m", "mm"},
                                                         {"vx", "m/s", "km/s"},
                                                         {"vy", "m/s", "km/s"},
                                                         {"vz", "m/s", "km/s"},
                                                         {"px", "kg m/s", "MeV/c"},
                                                         {"py", "kg m/s", "MeV/c"},
                                                         {"pz", "kg m/s", "MeV/c"},
                                                         {"t", "s", "ns"},
                                                         {"gamma", "1", "1"},
                                                         {"mass", "kg", "u"},
                                                         {"charge", "C", "e"},
                                                         {"energy", "J", "eV"},
                                                         {"r", "m", "mm"},
                                                         {"phi", "rad", "deg"},
                                                         {"z", "m", "mm"},
                                                         {"kinetic_energy", "J", "keV"},
                                                         {"pitch", "1", "1"},
                                                         {"pitch_angle", "rad", "deg"},
                                                         {"gyrophase", "rad", "deg"},
                                                         {"GBx", "1", "1"},
                                                         {"GBy", "1", "1"},
                                                         {"GBz", "1", "1"},
                                                         {"Bx", "1", "1"},
                                                         {"By", "1", "1"},
                                                         {"Bz", "1", "1"},
                                                         {"G", "1", "1"}};

/* The columns that are read. The first `required` give the state, and must have a number in each
 * row. */
struct choice {
    struct table_column column[KNOWN_COLUMNS];
    size_t count, required;
    bool cylindrical, markers;
    bool ours;                  /* Larmor wrote the file */
    bool sure[2];               /* the unit of the mass, and of the charge, is known */
    size_t slot[KNOWN_COLUMNS]; /* where each known column is in `column`; 0 if it is not read */
};

static size_t count_present(const struct table_file *table, size_t first, size_t count)
{
    size_t present = 0;
    for (size_t k = first; k < first + count; k++)
        present += table_has(table, known[k].name);
    return present;
}

static void take(struct choice *choice, size_t first, size_t count)
{
    for (size_t k = first; k < first + count; k++) {
        choice->slot[k] = choice->count;
        choice->column[choice->count++] = known[k];
    }
}

/* Decides which columns give the state. The velocity of a guiding centre lacks the gyration, so
 * with `at_center` an energy and a pitch take precedence over it. */
static struct choice choose(const struct table_file *table, bool at_center)
{
    const size_t momenta = count_present(table, MOMENTUM, 3);
    const size_t velocities = count_present(table, VELOCITY, 3);
    const bool ours = table_has(table, "modified_energy");
    const bool kinetic = count_present(table, KINETIC, 1);
    const bool pitched = count_present(table, PITCH, 2);
    struct choice choice = {.cylindrical = !count_present(table, POSITION, 2) &&
                                           count_present(table, CYLINDRICAL, 1),
                            .ours = ours,
                            .sure = {ours || *particle_table_unit(table, "mass"),
                                     ours || *particle_table_unit(table, "charge")}};
    choice.markers =
        momenta + velocities ? pitched && at_center && kinetic : pitched || choice.cylindrical;
    take(&choice, choice.cylindrical ? CYLINDRICAL : POSITION, 3);
    if (choice.markers) {
        take(&choice, kinetic || ours || !count_present(table, ENERGY, 1) ? KINETIC : ENERGY, 1);
        take(&choice,
             count_present(table, PITCH_ANGLE, 1) && !count_present(table, PITCH, 1) ? PITCH_ANGLE
                                                                                     : PITCH,
             1);
        take(&choice, GYROPHASE, count_present(table, GYROPHASE, 1));
    } else if (!momenta && !velocities && count_present(table, GAMMA_BETA, 3)) {
        take(&choice, GAMMA_BETA, 3);
    } else if (!momenta && !velocities && count_present(table, BETA, 4) == 4) {
        take(&choice, BETA, 4);
    } else {
        take(&choice, VELOCITY, velocities >= momenta ? 3 : 0);
        take(&choice, MOMENTUM, momenta == 3 || choice.count < STATE ? 3 : 0);
    }
    choice.required = choice.markers || choice.slot[G] ? choice.count : STATE;
    for (size_t k = TIME; k < ENERGY; k++)
        take(&choice, k, count_present(table, k, 1));
    if (ours || (at_center && !choice.markers))
        take(&choice, ENERGY, count_present(table, ENERGY, 1));
    return choice;
}

static larmor_vec3 u_of(const struct choice *choice, const double *row, double mass, double c)
{
    if (choice->slot[GAMMA_BETA] || choice->slot[BETA])
        return larmor_scale(choice->slot[G] ? c * row[choice->slot[G]] : c, larmor_vec_of(row + 3));
    const double *p = row + choice->slot[MOMENTUM];
    return larmor_vec(p[0] / mass, p[1] / mass, p[2] / mass);
}

static const struct species *species_of(const struct particle_file *file,
                                        const struct species *group, size_t i)
{
    return file->species ? &file->species[i] : group;
}

/* Notes columns that disagree with each other or with the group, and sets `holds_u`. Where momenta
 * and velocities disagree the velocities win, because the user has probably edited them. */
static void compare_columns(const struct choice *choice, const struct table *table,
                            const struct species *species, double inverse_c2,
                            struct particle_file *file)
{
    for (size_t i = table->rows; i-- > 0;) {
        const double *row = table->values + i * table->columns;
        if (choice->slot[VELOCITY] && choice->slot[MOMENTUM]) {
            const larmor_vec3 v = larmor_vec_of(row + choice->slot[VELOCITY]);
            const larmor_vec3 u = u_of(choice, row, species_of(file, species, i)->mass, 1);
            const larmor_vec3 off = larmor_add_scaled(v, -1 / larmor_gamma(u, inverse_c2), u);
            if (!(larmor_norm(off) <= AGREEMENT * larmor_norm(v)))
                file->other_momentum = survivors_row_number(&file->survivors, i);
        }
        if (choice->slot[TIME]) {
            file->earliest = fmin(file->earliest, row[choice->slot[TIME]]);
            file->latest = fmax(file->latest, row[choice->slot[TIME]]);
        }
    }
    for (size_t k = MASS; !file->species && k <= CHARGE; k++) {
        const double *values = table->values + choice->slot[k];
        const double own = k == MASS ? species->mass : species->charge;
        for (size_t i = table->rows; choice->slot[k] && i-- > 0;)
            if (fabs(values[i * table->columns] - (choice->sure[k - MASS] ? own : *values)) >
                (choice->ours ? 1e-3 : 0.01) * fabs(values[i * table->columns]))
                file->other_species = survivors_row_number(&file->survivors, i);
    }
    file->holds_u = !choice->slot[VELOCITY] ||
                    (choice->slot[MOMENTUM] && inverse_c2 > 0 && !file->other_momentum);
}

/* Packs the states at the front of the table's own values. */
static bool keep_states(const struct reader *reader, const struct choice *choice,
                        const struct table *table, const struct species *species,
                        struct particle_file *file)
{
    double *states = table->values;
    const double inverse_c2 = reader->inverse_c2;
    const bool bounded = reader->si && inverse_c2 > 0;
    for (size_t i = 0; i < table->rows; i++) {
        const double *row = table->values + i * table->columns;
        const larmor_vec3 u = file->holds_u ? u_of(choice, row, species_of(file, species, i)->mass,
                                                   reader->si ? LIGHT_SPEED : 1)
                                            : larmor_vec_of(row + 3);
        if (file->holds_u && !(larmor_norm(u) < (bounded ? MOST_GAMMA * LIGHT_SPEED : 1e150)))
            return error_input(reader->error, ((struct place){file->path, 0, 0}),
                               "the momentum in row %zu is %.3g m c; a bare one is in kg m/s, so "
                               "give its unit in the header, as in px [MeV/c]",
                               survivors_row_number(&file->survivors, i),
                               larmor_norm(u) / (reader->si ? LIGHT_SPEED : 1));
        const double gamma = file->holds_u ? larmor_gamma(u, inverse_c2)
                                           : 1 / sqrt(1 - larmor_dot(u, u) * inverse_c2);
        if (choice->slot[GAMMA] && inverse_c2 > 0 && !file->other_gamma &&
            fabs(row[choice->slot[GAMMA]] / gamma - 1) > AGREEMENT)
            file->other_gamma = survivors_row_number(&file->survivors, i);
        memmove(states + STATE * i, row, 3 * sizeof *row);
        memcpy(states + STATE * i + 3, (double[]){u.x, u.y, u.z}, 3 * sizeof *row);
    }
    file->rows = states;
    return true;
}

static bool keep_energies(const struct reader *reader, const struct choice *choice,
                          const struct table *table, struct particle_file *file)
{
    if (!choice->slot[ENERGY])
        return true;
    double *energies = arena_array(reader->arena, table->rows, sizeof *energies, reader->error);
    for (size_t i = 0; energies && i < table->rows; i++)
        energies[i] = table->values[i * table->columns + choice->slot[ENERGY]];
    file->energies = energies;
    return energies;
}

static bool pick_rows(const struct reader *reader, const struct node *only,
                      struct table_file *source, struct table *table, struct particle_file *file)
{
    const size_t other_ending = file->survivors.other_ending; /* set by an openPMD file */
    if (!survivors_find(reader, only, source, table->rows, &file->survivors) ||
        !row_species_drop_massless(reader, source, &file->survivors))
        return false;
    file->survivors.other_ending += other_ending;
    if (!only && file->survivors.count < table->rows)
        file->note =
            arena_format(reader->arena, reader->error, "%zu photons and neutrinos are left out",
                         table->rows - file->survivors.count);
    survivors_gather(&file->survivors, table->values, table->columns);
    file->remarks = table->remarks;
    file->in_file = table->rows;
    file->count = table->rows = file->survivors.count;
    return true;
}

/* For field lines, only the positions are read; the velocities are zero. */
static bool read_positions(const struct reader *reader, const struct node *only,
                           struct table_file *source, struct particle_file *file)
{
    struct table table = {0};
    if (!table_read(source, known, 3, 0, reader->si, reader->arena, &table, reader->error) ||
        !pick_rows(reader, only, source, &table, file))
        return false;
    double *states = arena_array(reader->arena, table.rows, STATE * sizeof *states, reader->error);
    for (size_t i = 0; states && i < table.rows; i++)
        memcpy(states + STATE * i, table.values + 3 * i, 3 * sizeof *states);
    file->rows = states;
    return states;
}

static bool is_close(double stated, double own)
{
    return !(fabs(stated - own) > 0.01 * fabs(stated));
}

/* Takes each row's species from the file, or compares it with the group's. Plain columns `mass` and
 * `charge` are compared by compare_columns instead. */
static bool take_species(const struct reader *reader, struct file_keys keys,
                         struct table_file *source, const struct species *group,
                         struct particle_file *file)
{
    struct species *stated = NULL;
    const bool coded = row_species_are_coded(source);
    if (!keys.own_species && !coded && (table_has(source, "mass") || !file->is_beam))
        return true;
    if (!row_species_read(reader, source, &file->survivors, &stated))
        return false;
    if (keys.own_species && !stated)
        return error_input(
            reader->error, keys.file->place,
            "this file has no columns mass and charge, or PDGid, so the group needs its "
            "species; add one, as in \"species: proton\"");
    for (size_t i = file->count; stated && i-- > 0;) {
        const struct species *own = &stated[i];
        const bool sound =
            own->mass > 0 && isfinite(own->charge / own->mass) && (!reader->si || own->mass < 1e-3);
        if (keys.own_species && !sound)
            return error_input(
                reader->error, ((struct place){file->path, 0, 0}),
                "row %zu is of a species that is not known, or has no mass in kg; remove "
                "such rows, or give the group a \"species\"%s",
                survivors_row_number(&file->survivors, i),
                coded || file->table ? "" : ", or the columns their units, as in mass [u]");
        if (!keys.own_species && ((coded && !sound) || !is_close(own->mass, group->mass) ||
                                  !is_close(own->charge, group->charge)))
            file->other_species = survivors_row_number(&file->survivors, i);
    }
    file->species = keys.own_species ? stated : NULL;
    return true;
}

/* Whether this looks like a file of ASTRA's to which someone has added a header. */
static bool is_like_astra(const struct table_file *source, const struct particle_file *file)
{
    bool like = source->header.count == 10 && !source->memory && file->holds_u && file->count > 1;
    for (size_t i = 1; like && i < file->count; i++)
        like = fabs(file->rows[STATE * i + 5]) < fabs(file->rows[5]) / 2;
    return like;
}

static bool read_states(const struct reader *reader, struct file_keys keys,
                        struct table_file *source, const struct particle_source *group,
                        struct particle_file *file)
{
    const struct choice choice = choose(source, group->at_center);
    struct table table = {0};
    const char *unit = particle_table_unit(source, "pitch");
    if (choice.slot[PITCH] &&
        (strncasecmp(unit, "rad", 3) == 0 || strncasecmp(unit, "deg", 3) == 0))
        return error_input(reader->error, ((struct place){file->path, 0, 0}),
                           "the pitch is v_parallel/v, and not in %s; call an angle pitch_angle",
                           unit);
    if (!table_read(source, choice.column, choice.count, choice.count - choice.required, reader->si,
                    reader->arena, &table, reader->error) ||
        !pick_rows(reader, keys.only, source, &table, file))
        return false;
    file->is_beam |= choice.slot[GAMMA_BETA] || choice.slot[BETA] || row_species_are_coded(source);
    if (file->is_beam)
        file->earliest = file->latest = particle_table_time(source);
    if (!take_species(reader, keys, source, &group->species, file))
        return false;
    file->unsure_energy = choice.slot[ENERGY] && !table_has(source, "modified_energy");
    compare_columns(&choice, &table, &group->species, reader->inverse_c2, file);
    double largest_phi = 0;
    if (choice.cylindrical &&
        !markers_place(reader, &table, file->path, &file->survivors, &largest_phi))
        return false;
    file->bare_degrees = largest_phi > 2 * M_PI + 1e-3 && !*particle_table_unit(source, "phi");
    if (!choice.markers)
        return keep_energies(reader, &choice, &table, file) &&
               keep_states(reader, &choice, &table, &group->species, file);
    file->markers = true;
    file->holds_u = false;
    file->rows = markers_keep(
        reader, &table, (struct marker_columns){choice.slot[PITCH_ANGLE], choice.slot[GYROPHASE]},
        file->path, &file->survivors);
    return file->rows;
}

/* For `start_time: file`, every row needs its time, so the column t is read again as a required
 * one. */
static bool read_times(const struct reader *reader, struct table_file *source,
                       struct particle_file *file)
{
    struct table table = {0};
    if (!table_has(source, "t")) {
        double *times = arena_array(reader->arena, file->count, sizeof *times, reader->error);
        for (size_t i = 0; times && i < file->count; i++)
            times[i] = file->latest;
        file->times = times;
        return times &&
               (isfinite(file->latest) ||
                error_input(reader->error, ((struct place){file->path, 0, 0}),
                            "there is no column \"t\"; add one, or give \"start_time\" a time"));
    }
    const bool ok =
        table_read(source, &known[TIME], 1, 0, reader->si, reader->arena, &table, reader->error);
    survivors_gather(&file->survivors, ok ? table.values : NULL, 1);
    file->times = table.values;
    return ok;
}

/* Turns a file of another program's format into a table in memory. The reader of openPMD applies
 * `only` itself, so that key is then cleared. */
static bool translate(const struct reader *reader, struct file_keys *keys,
                      struct particle_file *file)
{
    const size_t count = keys->only ? items_count(keys->only) : 0;
    const char **names = arena_array(reader->arena, count + 1, sizeof *names, reader->error);
    struct beam_file beam = {file->path,
                             keys->file->place,
                             reader->si,
                             reader->inverse_c2,
                             keys->only ? names : NULL,
                             count,
                             -1,
                             reader->arena,
                             .error = reader->error};
    bool ok =
        names && read_integer(reader, keys->iteration, "iteration", 0, INT64_MAX, &beam.iteration);
    for (size_t k = 0; ok && k < count; k++)
        ok = read_text(reader, items_at(keys->only, k), "only", &names[k]);
    if (!ok || (!memory_table_find(reader->host.tables, file->path) && !beam_file_read(&beam)))
        return false;
    file->table = beam.table;
    file->is_beam = beam.table;
    file->note = beam.note;
    file->survivors.other_ending = beam.other_ending;
    keys->only = beam.is_openpmd ? NULL : keys->only;
    return beam.is_openpmd || !keys->iteration ||
           error_input(reader->error, keys->iteration->place,
                       "\"iteration\" is for an openPMD file; remove it");
}

static const char *find_weight_column(const struct table_file *source)
{
    static const char *const names[] = {"weight", "weights", "weighting", "nmacro"};
    for (size_t k = 0; k < COUNT_OF(names); k++)
        if (table_has(source, names[k]))
            return names[k];
    return NULL;
}

/* Whether the rows come from several runs of a sweep. Only a sweep's column has a dot in its
 * name. */
static bool is_of_sweep(struct table_file *source, const struct particle_file *file)
{
    bool found = false;
    for (size_t k = 0; !found && k < source->header.count; k++) {
        const char *name = source->header.columns[k].name;
        struct error ignored;
        const double *values =
            strchr(name, '.') ? survivors_column(&file->survivors, source, name, &ignored) : NULL;
        for (size_t i = 1; values && i < file->count; i++)
            found |= values[i] != values[0];
    }
    return found;
}

static bool weights_differ(struct table_file *source, const struct particle_file *file)
{
    struct error ignored;
    const double *weights =
        survivors_column(&file->survivors, source, file->weight_column, &ignored);
    bool differ = false;
    /* Row 0 may be a reference particle, so it is skipped. */
    for (size_t i = file->count > 2; weights && i < file->count; i++)
        differ |= !is_close(weights[i], weights[file->count - 1]);
    return differ;
}

bool particle_file_read(const struct reader *reader, struct file_keys keys,
                        const struct particle_source *group, struct particle_file *file)
{
    *file = (struct particle_file){keys.file->text, .earliest = (double)NAN, .latest = (double)NAN};
    if (!read_input_path(reader, keys.file, "file", &file->path) || !translate(reader, &keys, file))
        return false;
    struct table_file source;
    const bool ok =
        particle_table_open(reader, file->table, file->path, keys.file->place, &source) &&
        (!reader->traced->has_particle ? read_positions(reader, keys.only, &source, file)
                                       : read_states(reader, keys, &source, group, file)) &&
        (group->start_time.spread != SPREAD_FILE || read_times(reader, &source, file));
    file->ours = ok && table_has(&source, "modified_energy");
    file->of_sweep = file->ours && is_of_sweep(&source, file);
    file->weight_column = ok ? find_weight_column(&source) : NULL;
    file->weights_differ = file->is_beam && file->weight_column && weights_differ(&source, file);
    file->like_astra = ok && is_like_astra(&source, file);
    table_close(&source);
    return ok;
}
