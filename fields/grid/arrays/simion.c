/* SIMION's potential arrays, as .pa and as .patxt. A cylinder's axis is x, and its y is the
 * radius. */
#include "../../shared/spline.h"
#include "array.h"
#include "formats.h"
#include "numbers.h"

#include <larmor/files.h>

#define MOST_KINK 0.05

enum {
    HEADER_BYTES = 32,
    SCALED_HEADER_BYTES = 56,
    MAGNETIC = 8
};

struct potential_array {
    bool cylindrical, magnetic;
    bool mirrored[3];
    double count[3];
    double cell[3]; /* in mm; 0 if the file does not say */
    double *potential, *metal;
};

static bool accept_header(const struct potential_array *pa, const struct cursor *file)
{
    static const char *const own[] = {"mirror_x", "mirror_y", "mirror_z", "periodic"};
    const larmor_setup *setup = file->setup;
    if (pa->magnetic)
        return CURSOR_REFUSE(
            file, "this array has SIMION's magnetic potential, which Larmor does not "
                  "read; write B on a grid from SIMION, as a table of x, y, z, Bx, By and Bz");
    for (size_t k = 0; pa->cylindrical && k < sizeof own / sizeof *own; k++)
        if (setup->value(setup, own[k])->given)
            return setup->refuse(setup, own[k],
                                 "a cylindrical array has the symmetry that SIMION "
                                 "gave it; remove this, and set it there");
    if (!is_whole(pa->count[0], 2, 1e9) || !is_whole(pa->count[1], 2, 1e9) ||
        !is_whole(pa->count[2], 1, pa->cylindrical ? 1 : 1e9))
        return CURSOR_REFUSE(file, "an array of %g x %g x %g points cannot be; save it again",
                             pa->count[0], pa->count[1], pa->count[2]);
    if (pa->cell[0] == 0 && setup->si && !setup->value(setup, "length_unit")->given)
        return CURSOR_REFUSE(file,
                             "this array does not say how large its cells are; give the size of "
                             "a grid unit as \"length_unit\", such as 0.1 mm");
    return array_accept_counts(file, "this array", pa->count);
}

static size_t nodes_of(const struct potential_array *pa)
{
    return (size_t)(pa->count[0] * pa->count[1] * pa->count[2]);
}

static bool make_room(const larmor_setup *setup, struct potential_array *pa)
{
    pa->potential = setup->borrow(setup, nodes_of(pa) * sizeof(double));
    pa->metal = setup->borrow(setup, nodes_of(pa) * sizeof(double));
    return pa->potential && pa->metal;
}

static bool is_solved(const struct potential_array *pa)
{
    bool charged[2] = {false, false};
    for (size_t node = 0; node < nodes_of(pa); node++)
        charged[pa->metal[node] > 0] |= pa->potential[node] != 0;
    return charged[0] || !charged[1];
}

/* The largest second difference of the potential across a sheet of metal that is one point thick,
 * relative to the largest difference between neighbouring points. */
static double find_kink(const struct potential_array *pa)
{
    const size_t count[] = {(size_t)pa->count[0], (size_t)pa->count[1], (size_t)pa->count[2]};
    const size_t stride[] = {1, count[0], count[0] * count[1]};
    const double *U = pa->potential;
    double kink = 0;
    double step = 0;
    for (size_t node = 0, nodes = nodes_of(pa); node < nodes; node++) {
        double own = 0;
        size_t along = 0;
        for (size_t k = 0; k < 3; k++) {
            const size_t i = node / stride[k] % count[k];
            const size_t s = stride[k];
            if (!i || i + 1 == count[k])
                continue;
            const double beside = pa->metal[node - s] + pa->metal[node + s];
            step = larmor_max(step, fabs(U[node + s] - U[node]));
            own =
                beside == 0 ? larmor_max(own, fabs(U[node + s] - 2 * U[node] + U[node - s])) : own;
            along += beside == 2;
        }
        kink = pa->metal[node] > 0 && along ? fmax(kink, own) : kink;
    }
    return step > 0 ? kink / step : 0;
}

static bool place(const struct potential_array *pa, struct content *content)
{
    const larmor_setup *setup = content->file.setup;
    const char *path = content->file.text->path;
    if (path[strlen(path) - 1] == '#' || !is_solved(pa))
        return CURSOR_REFUSE(&content->file,
                             "this array has electrodes, but has not been refined; "
                             "refine it in SIMION, and give its .pa0 with the voltages set");
    struct array array[2] = {
        {"the potential", QUANTITY_U, .count = {1, 1, 1}, .values = pa->potential, .unit = 1}};
    for (size_t n = 0, stride = 1; n < 3; stride *= (size_t)pa->count[n++]) {
        const size_t k = pa->cylindrical ? (n + 2) % 3 : n;
        if (pa->count[n] == 1)
            continue;
        array->count[k] = (size_t)pa->count[n];
        array->stride[k] = stride;
        array->node[k] =
            array_even_nodes(setup, array->count[k], 0, pa->cell[0] > 0 ? pa->cell[n] : 1);
        content->mirror[k].stated = pa->mirrored[n] && !(pa->cylindrical && n);
        if (!array->node[k])
            return false;
    }
    array[1] = array[0];
    array[1].quantity = QUANTITY_METAL;
    array[1].values = pa->metal;
    if (find_kink(pa) > MOST_KINK)
        setup->warn(
            setup,
            "%s has an electrode that is one point thick, at which the spline rounds the "
            "potential's kink; flight times may be off by some percent for particles that start "
            "within three cells of it, so use a finer array [map-ideal-grid]",
            path);
    content->about_x = pa->cylindrical;
    content->planar = !pa->cylindrical;
    warn_unless_si(setup);
    const size_t wanted = quantity_is_wanted(setup, QUANTITY_U) ? 2 : 0;
    return arrays_place(
        &(struct arrays){pa->cylindrical, pa->cell[0] > 0 ? 1e-3 : 0, array, wanted}, content);
}

static double integer_at(const void *bytes, size_t offset)
{
    return number_decode((struct encoding){'i', 4, false}, (const unsigned char *)bytes + offset);
}

static double real_at(const unsigned char *bytes, size_t offset)
{
    return number_decode((struct encoding){'f', 8, false}, bytes + offset);
}

bool is_simion(const struct head *head)
{
    return head->length >= HEADER_BYTES && is_whole(integer_at(head->bytes, 0), -2, -1) &&
           is_whole(integer_at(head->bytes, 4), 0, 1);
}

/* At an electrode, SIMION stores the potential plus twice the header's maximum voltage. */
static bool read_binary(const struct opened *opened, LARMOR_UNUSED size_t index,
                        struct content *content)
{
    const larmor_setup *setup = content->file.setup;
    const larmor_bytes *bytes = larmor_files_of(setup)->read_bytes(setup, opened->file.text->path);
    if (!bytes)
        return false;
    const unsigned char *data = bytes->data;
    if (bytes->length < SCALED_HEADER_BYTES)
        return CURSOR_REFUSE(&content->file, "this potential array is cut short; copy it again");
    const bool scaled = integer_at(data, 0) == -2;
    const size_t start = scaled ? SCALED_HEADER_BYTES : HEADER_BYTES;
    const double most = real_at(data, 8);
    struct potential_array pa = {integer_at(data, 4) == 0, .magnetic = data[28] & MAGNETIC};
    bool sound = most > 0;
    for (size_t k = 0; k < 3; k++) {
        pa.count[k] = integer_at(data, 16 + 4 * k);
        pa.cell[k] = scaled ? real_at(data, HEADER_BYTES + 8 * k) : 0;
        pa.mirrored[k] = data[28] >> k & 1;
        sound &= !scaled || pa.cell[k] > 0 || (k && pa.count[k] == 1);
    }
    if (!sound)
        return CURSOR_REFUSE(&content->file, "this potential array has a cell or a largest voltage "
                                             "that is not positive; save it again");
    if (!accept_header(&pa, &content->file))
        return false;
    if (nodes_of(&pa) > (bytes->length - start) / sizeof(double))
        return CURSOR_REFUSE(&content->file,
                             "this potential array has %zu of its %zu points, so it is "
                             "cut short; copy it again",
                             (bytes->length - start) / sizeof(double), nodes_of(&pa));
    if (!make_room(setup, &pa))
        return false;
    for (size_t node = 0; node < nodes_of(&pa); node++) {
        const double value = real_at(data, start + node * sizeof(double));
        pa.metal[node] = value > most;
        pa.potential[node] = value > most ? value - 2 * most : value;
    }
    return place(&pa, content);
}

bool simion_open(struct opened *opened)
{
    opened->read = read_binary;
    return true;
}

bool is_simion_text(struct cursor line)
{
    return starts_with(line.at, "begin_potential_array");
}

/* What follows a key in the header; an empty text if it is not there. */
static struct cursor value_of(struct cursor line, const char *key)
{
    while (*line.at && !starts_with(line.at, "begin_points") &&
           !spells(line.at, strcspn(line.at, SEPARATORS "\n"), key))
        line.at = skip_blank_lines(next_line(line.at), "#");
    line.at += strcspn(line.at, SEPARATORS "\n");
    line.at += strspn(line.at, SEPARATORS);
    return line;
}

/* *value is unchanged if the key is not there. */
static bool read_number(struct cursor line, const char *key, double *value)
{
    line = value_of(line, key);
    (void)cursor_numbers(&line, value, 1);
    return cursor_at_line_end(&line) ||
           CURSOR_REFUSE(
               &line, "%s must be one number, with a decimal point and no unit; correct it", key);
}

/* Gives the width of a row, and where x, y, z, is_electrode and the potential are in it. */
static size_t find_columns(struct cursor names, size_t *column)
{
    static const char *const wanted[] = {"x", "y", "z", "is_electrode", "potential"};
    size_t width = 0;
    for (size_t k = 0; k < 5; k++)
        column[k] = SIZE_MAX;
    for (; !cursor_at_line_end(&names); width++) {
        const size_t length = strcspn(names.at, SEPARATORS "\n");
        for (size_t k = 0; k < 5; k++)
            column[k] = spells(names.at, length, wanted[k]) ? width : column[k];
        names.at += length + strspn(names.at + length, SEPARATORS);
    }
    return width;
}

static bool read_points(struct cursor line, struct potential_array *pa)
{
    size_t column[5];
    const struct cursor names = value_of(line, "data_format");
    const size_t width = find_columns(names, column);
    if (column[3] == SIZE_MAX || column[4] == SIZE_MAX)
        return CURSOR_REFUSE(&names,
                             "the points need the columns is_electrode and potential; write "
                             "the file with both");
    struct cursor at = value_of(line, "begin_points");
    const double *values = numbers_scan(&at, width * nodes_of(pa));
    if (!values || !numbers_end(&at, "eE") || !make_room(line.setup, pa))
        return false;
    for (size_t node = 0; node < nodes_of(pa); node++) {
        const double *row = values + node * width;
        for (size_t k = 0, rest = node; k < 3; rest /= (size_t)pa->count[k++])
            if (column[k] != SIZE_MAX && row[column[k]] != (double)(rest % (size_t)pa->count[k]))
                return CURSOR_REFUSE(&names,
                                     "point %zu is out of its order, in which x runs fastest; "
                                     "write the file again",
                                     node + 1);
        pa->metal[node] = row[column[3]] != 0;
        pa->potential[node] = row[column[4]];
    }
    return true;
}

bool simion_read_text(struct cursor line, struct content *content)
{
    static const char *const keys[][3] = {
        {"nx", "ny", "nz"}, {"dx_mm", "dy_mm", "dz_mm"}, {"mirror_x", "mirror_y", "mirror_z"}};
    const struct cursor symmetry = value_of(line, "symmetry");
    struct potential_array pa = {starts_with(symmetry.at, "cylindrical"),
                                 .magnetic =
                                     starts_with(value_of(line, "field_type").at, "magnetic")};
    if (!pa.cylindrical && !starts_with(symmetry.at, "planar") && !cursor_at_line_end(&symmetry))
        return CURSOR_REFUSE(&symmetry, "the symmetry must be planar or cylindrical; correct it");
    for (size_t k = 0; k < 3; k++) {
        double mirror = 0;
        if (!read_number(line, keys[0][k], &pa.count[k]) ||
            !read_number(line, keys[1][k], &pa.cell[k]) || !read_number(line, keys[2][k], &mirror))
            return false;
        pa.cell[k] = fmax(0, pa.cell[k]);
        pa.mirrored[k] = mirror != 0;
    }
    content->file = line;
    return accept_header(&pa, &line) && read_points(line, &pa) && place(&pa, content);
}
