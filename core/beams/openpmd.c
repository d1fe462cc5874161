/* Reads the particles of one iteration of an openPMD file, with the extensions ED-PIC and
 * BeamPhysics. Here a record is openPMD's: one quantity of all the particles of a species. */
#include "base/names.h"
#include "base/statuses.h"
#include "beams/formats.h"
#include "beams/kinds.h"
#include "beams/records.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

enum {
    MOST_EXTRAS = LIMIT_OUTPUT_COLUMNS + 4
};

struct reading {
    struct beam_file *file;
    struct arena arena;
    const struct hdf5_file *hdf5;
    const larmor_hdf5_object *root, *iteration;
    bool ours;
    const char *extra[MOST_EXTRAS];
    size_t width; /* 0 until the first species has shown the extras */
    const char *weight_unit;
    double *values;
    size_t rows, capacity;
    size_t lost, massless, iterations;
    double ending[2]; /* the status and the stop of the first row that is kept */
    bool *matched;    /* for each name of `only` */
};

static const larmor_hdf5_object *find(const struct reading *reading,
                                      const larmor_hdf5_object *group, const char *path)
{
    return reading->hdf5->reader.find(&reading->hdf5->reader, group, path);
}

static bool find_iteration(struct reading *reading)
{
    struct beam_file *file = reading->file;
    const char *base = attribute_text(reading->root, "basePath");
    const char *step = strstr(base, "%T");
    const char *path =
        arena_format(&reading->arena, file->error, "/%.*s", step ? (int)(step - base) : 200, base);
    const larmor_hdf5_object *all = reading->iteration = path ? find(reading, NULL, path) : NULL;
    if (!all || !step || larmor_hdf5_attribute_of(all, "time"))
        return all && (file->iteration < 0 ||
                       BEAM_REFUSE(file, "this file has no iterations; remove \"iteration\""));
    size_t k = file->iteration < 0 && all->member_count ? all->member_count - 1 : 0;
    while (file->iteration >= 0 && k < all->member_count &&
           strtoll(all->members[k], NULL, 10) != file->iteration)
        k++;
    if (k == all->member_count)
        return k ? BEAM_REFUSE(file,
                               "there is no iteration %" PRId64
                               "; give one of those from %.20s to %.20s",
                               file->iteration, all->members[0], all->members[k - 1])
                 : BEAM_REFUSE(file, "this file has no iterations; give one with particles");
    reading->iterations = all->member_count;
    reading->iteration = find(reading, all, all->members[k]);
    return reading->iteration;
}

/* Finds the further records that become columns. From another program's file only the id is taken,
 * since a name such as "energy" may mean something else there. */
static bool find_extras(struct reading *reading, const larmor_hdf5_object *group)
{
    static const char *const own[] = {"x",      "y",         "z",      "px",   "py",
                                      "pz",     "t",         "time",   "mass", "charge",
                                      "weight", "weighting", "status", "stop", "particleStatus"};
    reading->width = BEAM_COLUMNS;
    for (size_t k = 0; k < group->member_count && reading->width < BEAM_COLUMNS + MOST_EXTRAS;
         k++) {
        const char *name = group->members[k];
        const larmor_hdf5_object *record = find(reading, group, name);
        if (!record)
            return false;
        if (record->kind == LARMOR_HDF5_REALS && name_is_word(name) &&
            (reading->ours ? name_find(name, own, COUNT_OF(own)) == COUNT_OF(own)
                           : strcmp(name, "id") == 0))
            reading->extra[reading->width++ - BEAM_COLUMNS] = name;
    }
    return true;
}

/* ED-PIC may store a record for the whole macroparticle. Dividing by the weight to the record's
 * weightingPower gives the value for one particle. */
static bool take_per_particle(const struct records *records, const char *name, size_t column,
                              size_t columns, double *rows, size_t width)
{
    const larmor_hdf5_object *record = records_find(records, name);
    const double power = record && attribute_number(record, "macroWeighted", 0) != 0
                             ? attribute_number(record, "weightingPower", 0)
                             : 0;
    for (size_t n = 0; power != 0 && n < records->count * columns; n++) {
        double *row = rows + n / columns * width;
        row[column + n % columns] /= pow(row[BEAM_WEIGHT], power);
    }
    return record;
}

static bool read_motion(const struct reading *reading, const struct records *records, double *rows)
{
    static const char *const vectors[] = {"position", "positionOffset", "momentum",
                                          "momentumOffset"};
    const size_t width = reading->width;
    bool any[COUNT_OF(vectors)] = {false};
    bool timed = false;
    for (size_t n = 0; n < 3 * COUNT_OF(vectors); n++) {
        char path[24];
        bool found = false;
        snprintf(path, sizeof path, "%s/%c", vectors[n / 3], "xyz"[n % 3]);
        if (!records_add(records, path, rows + n / 6 * 3 + n % 3, width, &found))
            return false;
        any[n / 3] |= found;
    }
    const larmor_hdf5_object *radius = records_find(records, "position/r");
    if (!radius || !records_add(records, "time", rows + BEAM_TIME, width, &timed) ||
        !records_add(records, "timeOffset", rows + BEAM_TIME, width, NULL))
        return false;
    if (!any[0] || !any[2] || radius->kind != LARMOR_HDF5_ABSENT)
        return BEAM_REFUSE(
            reading->file,
            "%.200s lacks a position or a momentum along x, y and z; write the file with both",
            records->group->path);
    const double time = attribute_number(reading->iteration, "time", 0) *
                        attribute_number(reading->iteration, "timeUnitSI", 1);
    for (size_t i = 0; !timed && i < records->count; i++)
        rows[i * width + BEAM_TIME] += time;
    return true;
}

/* Reads the mass, the charge and the weight. BeamPhysics gives the weight as a charge, in "weight";
 * the base standard gives it as a number, in "weighting". */
static bool read_kind(struct reading *reading, const struct records *records, double *rows)
{
    const size_t width = reading->width;
    const struct species typed = species_of_type(attribute_text(records->group, "speciesType"));
    const larmor_hdf5_object *weighting = records_find(records, "weighting");
    bool has[4] = {false};
    if (!weighting || !records_add(records, "mass", rows + BEAM_MASS, width, &has[0]) ||
        !records_add(records, "charge", rows + BEAM_CHARGE, width, &has[1]) ||
        !records_add(records, "weighting", rows + BEAM_WEIGHT, width, &has[2]) ||
        (!has[2] && !records_add(records, "weight", rows + BEAM_WEIGHT, width, &has[3])))
        return false;
    const larmor_hdf5_attribute *dimension = larmor_hdf5_attribute_of(weighting, "unitDimension");
    const bool is_rate =
        dimension && dimension->numbers && dimension->count > 2 && dimension->numbers[2] == -1;
    const char *unit = is_rate ? " [1/s]" : has[3] ? " [C]" : "";
    if (reading->weight_unit && strcmp(unit, reading->weight_unit) != 0)
        return BEAM_REFUSE(
            reading->file,
            "its species have weights of different kinds; give each a group, with \"only\"");
    reading->weight_unit = unit;
    for (double *row = rows; row < rows + records->count * width; row += width) {
        row[BEAM_MASS] = has[0] ? row[BEAM_MASS] : typed.mass;
        row[BEAM_CHARGE] = has[1] ? row[BEAM_CHARGE] : typed.charge;
        row[BEAM_WEIGHT] = has[3] ? fabs(row[BEAM_WEIGHT]) : has[2] ? row[BEAM_WEIGHT] : 1;
    }
    return !has[2] || (take_per_particle(records, "momentum", BEAM_MOMENTUM, 3, rows, width) &&
                       take_per_particle(records, "mass", BEAM_MASS, 1, rows, width) &&
                       take_per_particle(records, "charge", BEAM_CHARGE, 1, rows, width));
}

static bool is_named(const struct reading *reading, const char *name)
{
    bool named = false;
    for (size_t k = 0; k < reading->file->only_count; k++) {
        const bool same = strcmp(reading->file->only[k], name) == 0;
        reading->matched[k] |= same;
        named |= same;
    }
    return named;
}

/* Keeps the rows that `only` selects, without lost and massless particles. In BeamPhysics,
 * particleStatus is 0 for a particle that is yet to be born, 1 for a live one, and anything else
 * for a lost one. */
static bool keep_rows(struct reading *reading, const struct records *records, const double *rows)
{
    static const char *const names[] = {"particleStatus", "status", "stop"};
    const size_t width = reading->width;
    const bool whole = is_named(reading, strrchr(records->group->path, '/') + 1);
    double *ends =
        arena_array(&reading->arena, records->count, 3 * sizeof *ends, reading->file->error);
    const larmor_hdf5_object *record[3];
    for (size_t k = 0; k < 3; k++) {
        record[k] = ends ? records_find(records, names[k]) : NULL;
        if (!record[k] ||
            ((!k || reading->ours) && !records_add(records, names[k], ends + k, 3, NULL)))
            return false;
    }
    for (size_t i = 0; i < records->count; i++) {
        const double *row = rows + i * width;
        const bool by_status = is_named(reading, record_text(record[1], ends[3 * i + 1]));
        const bool by_ending =
            is_named(reading, record_text(record[2], ends[3 * i + 2])) || by_status;
        const bool lost = !by_ending && ends[3 * i] != 0 && ends[3 * i] != 1;
        if (reading->file->only && !whole && !by_ending)
            continue;
        reading->lost += lost;
        reading->massless += !lost && row[BEAM_MASS] == 0;
        if (lost || row[BEAM_MASS] == 0)
            continue;
        const double ending[] = {ends[3 * i + 1], isnan(ends[3 * i + 2]) ? -1 : ends[3 * i + 2]};
        if (!reading->rows)
            memcpy(reading->ending, ending, sizeof ending);
        if (!reading->file->only && !reading->file->other_ending &&
            (ending[0] != reading->ending[0] || ending[1] != reading->ending[1]))
            reading->file->other_ending = reading->rows + 1;
        memmove(reading->values + reading->rows++ * width, row, width * sizeof *row);
    }
    return true;
}

static bool read_species(struct reading *reading, const larmor_hdf5_object *group)
{
    struct records records = {reading->hdf5, group, 0};
    if (!records_open(&records) || (!reading->width && !find_extras(reading, group)))
        return false;
    const size_t width = reading->width;
    if (!records.count)
        return true;
    if (!array_reserve(&reading->values, &reading->capacity, reading->rows + records.count,
                       width * sizeof(double), reading->file->error))
        return false;
    double *rows =
        memset(reading->values + reading->rows * width, 0, records.count * width * sizeof(double));
    for (size_t k = BEAM_COLUMNS; k < width; k++)
        if (!records_add(&records, reading->extra[k - BEAM_COLUMNS], rows + k, width, NULL))
            return false;
    return read_motion(reading, &records, rows) && read_kind(reading, &records, rows) &&
           keep_rows(reading, &records, rows);
}

/* Older files of BeamPhysics have the records of their one species with no group round them. */
static bool read_all_species(struct reading *reading)
{
    const char *path = attribute_text(reading->root, "particlesPath");
    path += *path == '.' ? strspn(path, "./") : strspn(path, "/");
    const larmor_hdf5_object *all =
        *path ? find(reading, reading->iteration, path) : reading->iteration;
    const larmor_hdf5_object *position = all ? find(reading, all, "position") : NULL;
    if (!position)
        return false;
    if (position->kind != LARMOR_HDF5_ABSENT)
        return read_species(reading, all);
    if (!larmor_hdf5_attribute_of(reading->root, "particlesPath") || !all->member_count)
        return BEAM_REFUSE(reading->file, "this HDF5 file has no particles in openPMD's layout; "
                                          "write it with those, or as a table");
    for (size_t k = 0; k < all->member_count; k++) {
        const larmor_hdf5_object *group = find(reading, all, all->members[k]);
        if (!group || !read_species(reading, group))
            return false;
    }
    return true;
}

static bool accept_rows(const struct reading *reading)
{
    struct beam_file *file = reading->file;
    for (size_t k = 0; k < file->only_count; k++)
        if (!reading->matched[k] && status_find_ending(file->only[k]) == LARMOR_STATUS_RUNNING)
            return BEAM_REFUSE(
                file,
                "no species, status or stop of its particles is named \"%.60s\"; "
                "correct \"only\", and for a stop write the file with \"columns: [stop]\"",
                file->only[k]);
    return reading->rows ||
           BEAM_REFUSE(
               file,
               "no particle of %.200s is left, but for %zu that are lost and %zu with no mass; "
               "give another \"iteration\", or name their ending with \"only\"",
               reading->iteration->path, reading->lost, reading->massless);
}

struct keyed_row {
    double id;
    const double *row;
};

static int compare_ids(const void *a, const void *b)
{
    const double ids[] = {((const struct keyed_row *)a)->id, ((const struct keyed_row *)b)->id};
    return (ids[0] > ids[1]) - (ids[0] < ids[1]);
}

/* Sorts the rows of Larmor's own files by id, as a CSV file has them. The file has them species by
 * species. */
static const double *ordered_rows(struct reading *reading)
{
    const size_t width = reading->width;
    const size_t column = BEAM_COLUMNS + name_find("id", reading->extra, width - BEAM_COLUMNS);
    if (!reading->ours || column == width)
        return reading->values;
    struct error *error = reading->file->error;
    struct keyed_row *keyed = arena_array(&reading->arena, reading->rows, sizeof *keyed, error);
    double *rows =
        keyed ? arena_array(&reading->arena, reading->rows, width * sizeof *rows, error) : NULL;
    if (!rows)
        return NULL;
    for (size_t i = 0; i < reading->rows; i++)
        keyed[i] =
            (struct keyed_row){reading->values[i * width + column], reading->values + i * width};
    qsort(keyed, reading->rows, sizeof *keyed, compare_ids);
    for (size_t i = 0; i < reading->rows; i++)
        memcpy(rows + i * width, keyed[i].row, width * sizeof *rows);
    return rows;
}

/* Prints the column's name for a record. A sweep's column has dots in its name, where its record
 * has underscores. */
static void print_column(const struct reading *reading, const char *record, FILE *out)
{
    const char *at = attribute_text(reading->root, FINAL_COLUMNS_ATTRIBUTE);
    for (; *at; at += strcspn(at, ","), at += *at == ',') {
        char column[LIMIT_NAME * 2 + 1];
        snprintf(column, sizeof column, "%.*s", (int)strcspn(at, ","), at);
        if (strchr(column, '.') && strcmp(record_of_column(column).text, record) == 0) {
            fprintf(out, ",%s", column);
            return;
        }
    }
    fprintf(out, ",%s", record);
}

static bool make_table(struct reading *reading)
{
    struct beam_file *file = reading->file;
    struct draft draft;
    if (!draft_open(&draft, file->error))
        return false;
    fprintf(draft.stream, "weight%s", reading->weight_unit);
    for (size_t k = BEAM_COLUMNS; k < reading->width; k++)
        print_column(reading, reading->extra[k - BEAM_COLUMNS], draft.stream);
    const char *last = draft_close(&draft, &reading->arena, file->error);
    if (!last || !draft_open(&draft, file->error))
        return false;
    fprintf(draft.stream, "%zu particles are taken from %s", reading->rows,
            reading->iteration->path);
    if (reading->iterations > 1 && file->iteration < 0)
        fprintf(draft.stream, ", the last of %zu iterations; \"iteration\" chooses another",
                reading->iterations);
    if (reading->lost + reading->massless)
        fprintf(draft.stream, ". %zu that are lost and %zu with no mass are left out",
                reading->lost, reading->massless);
    const char *note = draft_close(&draft, file->arena, file->error);
    file->note =
        reading->lost + reading->massless || (reading->iterations > 1 && file->iteration < 0)
            ? note
            : NULL;
    const double *rows = note ? ordered_rows(reading) : NULL;
    return rows && beam_table_make(file, last, reading->rows, reading->width, rows);
}

static bool gather(struct reading *reading)
{
    struct beam_file *file = reading->file;
    reading->root = find(reading, NULL, "/");
    reading->matched =
        arena_array(&reading->arena, file->only_count + 1, sizeof(bool), file->error);
    if (!reading->root || !reading->matched)
        return false;
    reading->ours = strcmp(attribute_text(reading->root, "software"), PACKAGE_NAME) == 0;
    if (strcmp(attribute_text(reading->root, "units"), "normalized") != 0) {
        if (!beam_needs_si(file, "openPMD"))
            return false;
    } else if (file->si) {
        return BEAM_REFUSE(file,
                           "this is from a normalized run, and has no units; remove \"units: si\"");
    }
    return find_iteration(reading) && read_all_species(reading) && accept_rows(reading) &&
           make_table(reading);
}

bool openpmd_read_beam(struct beam_file *file)
{
    struct reading reading = {.file = file};
    struct hdf5_file *hdf5 = hdf5_open(file->path, file->from, &reading.arena, file->error);
    reading.hdf5 = hdf5;
    const bool ok = hdf5 && gather(&reading);
    hdf5_close(hdf5);
    free(reading.values);
    arena_free(&reading.arena);
    return ok;
}
