/* Turns an openPMD file's iterations into rows of text. */
#include "hdf5/reader.h"

#include "base/decimal.h"
#include "base/names.h"
#include "beams/records.h"
#include "hdf5/guard.h"
#include "hdf5/objects.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum {
    PIECE_ROWS = 1024,
    MOMENTUM = 3, /* the index of momentum/x among the records */
    FIXED = 8,
    RECORDS = FIXED + LIMIT_OUTPUT_COLUMNS + 2
};

struct stream {
    hid_t file, particles;
    double inverse_c2, t;
    struct h5_names iterations, species, found;
    size_t next_iteration, next_species;
    uint64_t next_row;
    const char *record[RECORDS];
    size_t records;
    uint64_t ids[PIECE_ROWS];
    double masses[PIECE_ROWS];
    double values[RECORDS][PIECE_ROWS];
    char text[PIECE_ROWS * (RECORDS + 2) * DECIMAL_SIZE];
    size_t length, position;
};

static bool next_iteration(struct stream *stream)
{
    char path[64];
    snprintf(path, sizeof path, "data/%.30s", stream->iterations.name[stream->next_iteration++]);
    H5Gclose(stream->particles);
    h5_names_free(&stream->species);
    stream->next_species = 0;
    const bool timed = h5_get_real(stream->file, path, "time", &stream->t);
    snprintf(path + strlen(path), sizeof path - strlen(path), "/particles");
    stream->particles = H5Gopen2(stream->file, path, H5P_DEFAULT);
    return timed && h5_list(stream->particles, ".", &stream->species);
}

static void format_rows(struct stream *stream, size_t count)
{
    char *out = stream->text;
    for (size_t i = 0; i < count; i++) {
        double(*values)[PIECE_ROWS] = stream->values;
        const larmor_vec3 p = {values[MOMENTUM][i], values[MOMENTUM + 1][i],
                               values[MOMENTUM + 2][i]};
        const double mass = stream->masses[i];
        const double inertia = mass * larmor_gamma(larmor_scale(1 / mass, p), stream->inverse_c2);
        out = decimal_write(stpcpy(decimal_write_integer(out, stream->ids[i]), ","), stream->t);
        for (size_t k = 0; k < stream->records; k++)
            out = decimal_write(stpcpy(out, ","),
                                values[k][i] / (k >= MOMENTUM && k < MOMENTUM + 3 ? inertia : 1));
        *out++ = '\n';
    }
    stream->length = (size_t)(out - stream->text);
}

/* Reads an openPMD record, which may be one constant for all the particles. */
static bool read_record(const struct stream *stream, hid_t species, const char *name, size_t count,
                        double *values)
{
    if (H5Aexists_by_name(species, name, "value", H5P_DEFAULT) <= 0)
        return h5_read(species, name, H5T_NATIVE_DOUBLE, stream->next_row, count, values);
    const bool ok = h5_get_real(species, name, "value", values);
    for (size_t i = 1; i < count; i++)
        values[i] = values[0];
    return ok;
}

static bool next_piece(struct stream *stream)
{
    const hid_t species =
        H5Gopen2(stream->particles, stream->species.name[stream->next_species], H5P_DEFAULT);
    double total = 0;
    bool ok = h5_get_real(species, "positionOffset/x", "shape", &total) &&
              total >= (double)stream->next_row;
    const size_t count = ok ? (size_t)fmin(total - (double)stream->next_row, PIECE_ROWS) : 0;
    ok = ok && (!count ||
                (h5_read(species, "id", H5T_NATIVE_UINT64, stream->next_row, count, stream->ids) &&
                 read_record(stream, species, "mass", count, stream->masses)));
    for (size_t k = 0; ok && count && k < stream->records; k++)
        ok = read_record(stream, species, stream->record[k], count, stream->values[k]);
    H5Gclose(species);
    if (ok)
        format_rows(stream, count);
    stream->next_species += count < PIECE_ROWS;
    stream->next_row = count < PIECE_ROWS ? 0 : stream->next_row + count;
    return ok;
}

static ssize_t give_text(void *cookie, char *out, size_t size)
{
    struct stream *stream = cookie;
    while (stream->position == stream->length) {
        const bool more_here = stream->next_species < stream->species.count;
        if (!more_here && stream->next_iteration == stream->iterations.count)
            return 0;
        stream->position = stream->length = 0;
        guard_enter();
        if (!guard_leave(more_here ? next_piece(stream) : next_iteration(stream))) {
            errno = EIO;
            return -1;
        }
    }
    size = (size_t)min_count(size, stream->length - stream->position);
    memcpy(out, stream->text + stream->position, size);
    stream->position += size;
    return (ssize_t)size;
}

static int close_stream(void *cookie)
{
    struct stream *stream = cookie;
    guard_enter();
    H5Gclose(stream->particles);
    (void)guard_leave(H5Fclose(stream->file) >= 0);
    h5_names_free(&stream->iterations);
    h5_names_free(&stream->species);
    h5_names_free(&stream->found);
    free(stream);
    return 0;
}

#ifdef HAVE_FOPENCOOKIE
static FILE *open_as_file(struct stream *stream)
{
    return fopencookie(stream, "r",
                       (cookie_io_functions_t){.read = give_text, .close = close_stream});
}
#else /* macOS and the BSDs have funopen in its place */
static int give_some_text(void *cookie, char *out, int size)
{
    return (int)give_text(cookie, out, (size_t)size);
}

static FILE *open_as_file(struct stream *stream)
{
    return funopen(stream, give_some_text, NULL, NULL, close_stream);
}
#endif

static bool write_header(struct stream *stream)
{
    static const char *const fixed[FIXED] = {"position/x", "position/y",     "position/z",
                                             "momentum/x", "momentum/y",     "momentum/z",
                                             "energy",     "modified_energy"};
    static const char *const others[] = {"id",        "position",       "positionOffset",
                                         "momentum",  "energy",         "modified_energy",
                                         "weighting", "particlePatches"};
    memcpy(stream->record, fixed, sizeof fixed);
    stream->records = FIXED;
    char *out = stpcpy(stream->text, ROW_HEADER);
    const bool ok = h5_list(stream->particles, stream->species.name[0], &stream->found);
    for (size_t k = 0; ok && k < stream->found.count && stream->records < RECORDS; k++) {
        const char *name = stream->found.name[k];
        if (name_is_word(name) && name_find(name, others, COUNT_OF(others)) == COUNT_OF(others))
            out = stpcpy(stpcpy(out, ","),
                         record_trajectory_column(stream->record[stream->records++] = name));
    }
    const hid_t species = H5Gopen2(stream->particles, stream->species.name[0], H5P_DEFAULT);
    if (stream->records < RECORDS &&
        H5Aexists_by_name(species, "weighting", "value", H5P_DEFAULT) == 0) {
        stream->record[stream->records++] = "weighting";
        out = stpcpy(out, ",weight");
    }
    H5Gclose(species);
    stream->length = (size_t)(stpcpy(out, "\n") - stream->text);
    return ok;
}

FILE *openpmd_read_as_csv(const char *path, struct error *error)
{
    struct stream *stream = calloc(1, sizeof *stream);
    if (!stream) {
        (void)error_memory(error);
        return NULL;
    }
    guard_enter();
    stream->file = H5Fopen(path, H5F_ACC_RDONLY, H5P_DEFAULT);
    stream->particles = H5I_INVALID_HID;
    FILE *text = NULL;
    if (h5_get_real(stream->file, ".", "inverseLightSpeedSquared", &stream->inverse_c2) &&
        h5_list(stream->file, "data", &stream->iterations) && stream->iterations.count &&
        next_iteration(stream) && stream->species.count && write_header(stream)) {
        text = open_as_file(stream);
    }
    if (!guard_leave(text)) {
        close_stream(stream);
        error_set(error, LARMOR_BAD_INPUT, (struct place){path, 0, 0},
                  "this is not an openPMD file with particles from Larmor; check the path, or if "
                  "its run was killed, resume that");
    }
    return text;
}
