/* Reads and checks the variables of a netCDF file. The library gets the file's bytes and not its
 * path, which it might take for an address. */
#include "dataset.h"

#include "cursor.h"

#include <larmor/files.h>

#ifdef WITHOUT_NETCDF

bool dataset_read(const larmor_setup *setup, const char *kind, LARMOR_UNUSED const char *telltale,
                  LARMOR_UNUSED bool (*read)(const struct dataset *dataset, void *data),
                  LARMOR_UNUSED void *data)
{
    return setup->refuse(setup, "file",
                         "this Larmor was built without netCDF, which %s needs; install "
                         "libnetcdf-dev, and build it again",
                         kind);
}

/* Without the library no file is ever opened, so these are never reached. */
static size_t find_shape(LARMOR_UNUSED const struct dataset *dataset,
                         LARMOR_UNUSED const char *name, size_t *shape)
{
    return *shape = SIZE_MAX;
}
#define GET(dataset, name, type, start, count, values) ((void)(start), (void)(count), false)

#else

#include <netcdf.h>
#include <netcdf_mem.h>
#include <pthread.h>

static int variable_of(const struct dataset *dataset, const char *name)
{
    int variable = -1;
    return nc_inq_varid(dataset->id, name, &variable) == NC_NOERR ? variable : -1;
}

/* Sets the variable's shape and returns its rank, or SIZE_MAX if there is no such variable. */
static size_t find_shape(const struct dataset *dataset, const char *name, size_t *shape)
{
    const int variable = variable_of(dataset, name);
    int dimensions[DATASET_MOST_RANK];
    int rank = 0;
    if (variable < 0 || nc_inq_varndims(dataset->id, variable, &rank) != NC_NOERR ||
        rank > DATASET_MOST_RANK || nc_inq_vardimid(dataset->id, variable, dimensions) != NC_NOERR)
        return SIZE_MAX;
    for (int k = 0; k < rank; k++)
        if (nc_inq_dimlen(dataset->id, dimensions[k], &shape[k]) != NC_NOERR)
            return SIZE_MAX;
    return (size_t)rank;
}
#define GET(dataset, name, type, start, count, values)                                             \
    (nc_get_vara_##type((dataset)->id, variable_of(dataset, name), start, count, values) ==        \
     NC_NOERR)

static bool refuse_other(const struct dataset *dataset, const char *kind, const char *telltale)
{
    static const char *const others[][3] = {
        {"rmnc", "a wout file of VMEC", "use the field vmec"},
        {"br_001", "an mgrid file of MAKEGRID", "use the field mgrid"},
        {"rmnc_b", "a boozmn file", "give the wout file that it was made from"},
        {"bmnc_b", "a boozmn file", "give the wout file that it was made from"},
        {"jdotb", "a jxbout file of VMEC", "give the wout file of the same run"}};
    for (size_t k = 0; k < sizeof others / sizeof *others; k++)
        if (dataset_has(dataset, others[k][0]))
            return DATASET_REFUSE(dataset, "this is %s, and not %s; %s", others[k][1], kind,
                                  others[k][2]);
    if (dataset_number_or(dataset, "ier_flag", 0) != 0)
        return DATASET_REFUSE(dataset,
                              "VMEC failed with ier_flag = %g, and wrote no equilibrium "
                              "here; run it again",
                              dataset_number_or(dataset, "ier_flag", 0));
    return DATASET_REFUSE(dataset,
                          "this file has no variable \"%s\", so it is not %s; give one, or read "
                          "its arrays with the field grid",
                          telltale, kind);
}

bool dataset_read(const larmor_setup *setup, const char *kind, const char *telltale,
                  bool (*read)(const struct dataset *dataset, void *data), void *data)
{
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER; /* the library is not thread-safe */
    const char *path = setup->value(setup, "file")->text;
    const larmor_bytes *bytes = larmor_files_of(setup)->read_bytes(setup, path);
    if (!bytes)
        return false;
    struct dataset dataset = {setup, {path, NULL, bytes->length}, -1};
    if (bytes->length < 4 ||
        (memcmp(bytes->data, "CDF", 3) != 0 && memcmp(bytes->data, "\x89HDF", 4) != 0))
        return DATASET_REFUSE(&dataset, "this is no netCDF file; give %s, whose name ends in .nc",
                              kind);
    union {
        const void *given;
        void *unchanged;
    } memory = {bytes->data};
    pthread_mutex_lock(&lock);
    const bool opened = nc_open_mem("dataset", NC_NOWRITE, bytes->length, memory.unchanged,
                                    &dataset.id) == NC_NOERR;
    const bool ok =
        !opened
            ? DATASET_REFUSE(&dataset, "this netCDF file is cut short or damaged; copy it again")
        : dataset_has(&dataset, telltale) ? read(&dataset, data)
                                          : refuse_other(&dataset, kind, telltale);
    if (opened)
        (void)nc_close(dataset.id);
    pthread_mutex_unlock(&lock);
    return ok;
}

#endif

#define MOST_PACKING 100 /* the most numbers that one byte of the file is believed to hold */
#define UNWRITTEN 1e30   /* a value above this was never written: netCDF fills with 1e37 */

static const size_t origin[DATASET_MOST_RANK];

bool dataset_has(const struct dataset *dataset, const char *name)
{
    size_t shape[DATASET_MOST_RANK];
    return find_shape(dataset, name, shape) != SIZE_MAX;
}

/* Refuses a variable whose shape is not `shape`, ignoring dimensions of length 1. Sets `own` to its
 * true shape, and `count` to the number of its values. */
static bool accept_shape(const struct dataset *dataset, const char *name, size_t rank,
                         const size_t *shape, size_t *own, size_t *count)
{
    const size_t own_rank = find_shape(dataset, name, own);
    if (own_rank == SIZE_MAX)
        return DATASET_REFUSE(dataset, "the variable \"%s\" is missing; write the file again",
                              name);
    double product = 1;
    size_t n = 0;
    bool fits = true;
    for (size_t k = 0; k <= own_rank; k++) {
        if (k < own_rank && own[k] == 1)
            continue;
        while (n < rank && shape[n] == 1)
            n++;
        fits &= k < own_rank ? n < rank && shape[n++] == own[k] : n == rank;
        product *= k < own_rank ? (double)own[k] : 1;
    }
    if (!fits || product > MOST_PACKING * (double)dataset->file.length)
        return DATASET_REFUSE(dataset,
                              "the shape of \"%s\" does not fit the %s; the file is damaged, so "
                              "write it again",
                              name, fits ? "file's size" : "counts that the file states");
    *count = (size_t)product;
    return true;
}

bool dataset_fill(const struct dataset *dataset, const char *name, size_t rank, const size_t *shape,
                  double *values)
{
    size_t own[DATASET_MOST_RANK];
    size_t count = 0;
    if (!accept_shape(dataset, name, rank, shape, own, &count))
        return false;
    if (!GET(dataset, name, double, origin, own, values))
        return DATASET_REFUSE(
            dataset, "\"%s\" cannot be read; the file is cut short or damaged, so copy it again",
            name);
    for (size_t i = 0; i < count; i++)
        if (!(fabs(values[i]) < UNWRITTEN))
            return DATASET_REFUSE(dataset,
                                  "value %zu of \"%s\" is %g; the program that wrote this file "
                                  "failed, so run it again",
                                  i + 1, name, values[i]);
    return true;
}

double *dataset_array(const struct dataset *dataset, const char *name, size_t rank,
                      const size_t *shape)
{
    size_t own[DATASET_MOST_RANK];
    size_t count = 0;
    double *values = accept_shape(dataset, name, rank, shape, own, &count)
                         ? dataset->setup->borrow(dataset->setup, count * sizeof *values)
                         : NULL;
    return values && dataset_fill(dataset, name, rank, shape, values) ? values : NULL;
}

bool dataset_count(const struct dataset *dataset, const char *name, size_t least, size_t most,
                   size_t *count)
{
    double value = 0;
    if (!dataset_fill(dataset, name, 0, NULL, &value))
        return false;
    if (!is_whole(value, (double)least, (double)most))
        return DATASET_REFUSE(dataset, "\"%s\" is %g; give a file in which it is from %zu to %zu",
                              name, value, least, most);
    *count = (size_t)value;
    return true;
}

double dataset_number_or(const struct dataset *dataset, const char *name, double otherwise)
{
    static const size_t one[DATASET_MOST_RANK] = {1, 1, 1, 1};
    double value = 0;
    return dataset_has(dataset, name) && GET(dataset, name, double, origin, one, &value)
               ? value
               : otherwise;
}

void dataset_text(const struct dataset *dataset, const char *name, size_t index, char *text,
                  size_t size)
{
    size_t shape[DATASET_MOST_RANK];
    const size_t rank = find_shape(dataset, name, shape);
    memset(text, 0, size);
    if (rank != 1 && rank != 2)
        return;
    size_t length = shape[rank - 1] < size ? shape[rank - 1] : size - 1;
    const size_t start[] = {index, 0};
    const size_t count[] = {1, length};
    if (!GET(dataset, name, text, start + 2 - rank, count + 2 - rank, text))
        *text = '\0';
    for (length = strlen(text); length && strchr(" _", text[length - 1]);)
        text[--length] = '\0';
    const size_t before = strspn(text, " _");
    memmove(text, text + before, length + 1 - before);
}
