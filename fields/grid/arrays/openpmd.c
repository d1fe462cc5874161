/* The meshes of openPMD 1 and 2. A value is at
 *
 *     (gridGlobalOffset + (i + position) gridSpacing) gridUnitSI
 *
 * where each component has its own position. In thetaMode, the first index runs through the mode 0
 * and the cosine and the sine of each further one. */
#include "hdf5.h"

struct mesh {
    const larmor_hdf5_object *object;
    enum quantity quantity;
    bool round, has_modes, reversed;
    double sine; /* the sign of the terms in sin(m phi) */
    size_t dimensions;
    size_t axis[3];
    double offset[3], spacing[3]; /* in metres */
};

struct gathering {
    struct array *array;
    size_t count;
    bool round;
};

/* In a file with a single step, /data may be that step itself, and then has its attributes. */
static bool is_step(const larmor_hdf5_object *steps)
{
    return larmor_hdf5_attribute_of(steps, "time");
}

struct reader {
    struct source source;
    const larmor_hdf5_object *steps;
    const larmor_hdf5_object *step, *meshes;
    const larmor_hdf5_object *mesh[QUANTITY_FLOW + 1]; /* NULL for a quantity that is not used */
};

static bool find_meshes(struct reader *reader, size_t index)
{
    static const char *const usual[] = {"B", "E", "phi", NULL};
    const struct source *source = &reader->source;
    const larmor_setup *setup = source->file.setup;
    const char *path = source_text(source->root, "meshesPath");
    reader->step = is_step(reader->steps)
                       ? reader->steps
                       : source_find(source, reader->steps, reader->steps->members[index]);
    reader->meshes =
        reader->step ? source_find(source, reader->step, *path ? path : "meshes") : NULL;
    for (enum quantity q = QUANTITY_B; reader->meshes && q <= QUANTITY_FLOW; q++) {
        const larmor_value *given = setup->value(setup, quantity_name(q));
        const char *name = quantity_may_be_guessed(setup, q) ? usual[q] : given->text;
        reader->mesh[q] = NULL;
        if (!name || !quantity_is_wanted(setup, q))
            continue;
        const larmor_hdf5_object *mesh = source_find(source, reader->meshes, name);
        if (!mesh)
            return false;
        const bool absent = mesh->kind == LARMOR_HDF5_ABSENT;
        if (given->count > 1 || (absent && reader->meshes->member_count &&
                                 (given->given || quantity_is_listed(setup, q))))
            return setup->refuse(
                setup, given->given ? quantity_name(q) : "quantity",
                "%s has no mesh \"%.60s\" in %.100s; give the name of one as \"%s\"",
                source->file.text->path, name, reader->meshes->path, quantity_name(q));
        reader->mesh[q] = absent ? NULL : mesh;
    }
    return reader->meshes;
}

static bool find_delay(const struct reader *reader, const larmor_hdf5_object *mesh, double *delay)
{
    double unit = 1;
    *delay = 0;
    const bool ok = source_numbers(&reader->source, reader->step, "timeUnitSI", false, 1, &unit) &&
                    source_numbers(&reader->source, mesh, "timeOffset", false, 1, delay);
    *delay *= unit;
    return ok;
}

static const larmor_hdf5_object *first_mesh(const struct reader *reader)
{
    static const enum quantity order[] = {QUANTITY_E, QUANTITY_B, QUANTITY_U, QUANTITY_FLOW};
    for (size_t k = 0; k < sizeof order / sizeof *order; k++)
        if (reader->mesh[order[k]])
            return reader->mesh[order[k]];
    return NULL;
}

static bool time_of(const struct opened *opened, size_t index, double *time)
{
    struct reader *reader = opened->own;
    double unit = 1;
    double delay = 0;
    *time = HUGE_VAL;
    if (!find_meshes(reader, index))
        return false;
    if (!first_mesh(reader))
        return true;
    *time = (double)NAN;
    const bool ok = source_numbers(&reader->source, reader->step, "time", false, 1, time) &&
                    source_numbers(&reader->source, reader->step, "timeUnitSI", false, 1, &unit) &&
                    find_delay(reader, first_mesh(reader), &delay);
    *time = *time * unit + delay;
    return ok;
}

static size_t direction_of(const char *name, bool round)
{
    if (strcmp(name, "z") == 0)
        return 2;
    if (strcmp(name, round ? "r" : "x") == 0)
        return 0;
    return strcmp(name, round ? "t" : "y") == 0 || (round && strcmp(name, "theta") == 0) ? 1 : 3;
}

static bool accept_dimension(const struct source *source, const struct mesh *mesh)
{
    static const double wanted[][7] = {
        {0, 1, -2, -1}, {1, 1, -3, -1}, {2, 1, -3, -1}, {1, 0, -1, 0}};
    double given[7] = {0};
    bool same = true;
    bool none = true;
    if (!source_numbers(source, mesh->object, "unitDimension", false, 7, given))
        return false;
    for (size_t k = 0; k < 7; k++) {
        same &= given[k] == wanted[mesh->quantity][k];
        none &= given[k] == 0;
    }
    return same || none ||
           CURSOR_REFUSE(&source->file,
                         "by its unitDimension, %.200s is not in %s; name the right mesh as \"%s\"",
                         mesh->object->path, quantity_unit(mesh->quantity),
                         quantity_name(mesh->quantity));
}

/* With dataOrder F, the lists begin with the fastest index. */
static bool read_grid(const struct source *source, struct mesh *mesh)
{
    const larmor_hdf5_object *object = mesh->object;
    const char *geometry = source_text(object, "geometry");
    const larmor_hdf5_attribute *labels = larmor_hdf5_attribute_of(object, "axisLabels");
    const larmor_hdf5_attribute *units = larmor_hdf5_attribute_of(object, "gridUnitSI");
    mesh->has_modes = strcmp(geometry, "thetaMode") == 0;
    mesh->round = mesh->has_modes || strcmp(geometry, "cylindrical") == 0;
    mesh->reversed = strcmp(source_text(object, "dataOrder"), "F") == 0;
    mesh->sine = strstr(source_text(object, "geometryParameters"), "imag=-") ? -1 : 1;
    if (!mesh->round && strcmp(geometry, "cartesian") != 0)
        return CURSOR_REFUSE(&source->file,
                             "%.200s has the geometry \"%.40s\"; write it as cartesian, thetaMode "
                             "or cylindrical",
                             object->path, geometry);
    const size_t count = mesh->dimensions =
        labels && labels->texts && labels->count <= 3 ? labels->count : 0;
    unsigned seen = count ? 8 | 2U * mesh->has_modes : 0;
    for (size_t n = 0; seen && n < count; n++) {
        const size_t k = mesh->axis[n] =
            direction_of(labels->texts[mesh->reversed ? count - 1 - n : n], mesh->round);
        seen = seen >> k & 1 ? 0 : seen | 1U << k;
    }
    if (!seen)
        return CURSOR_REFUSE(&source->file,
                             "the axisLabels of %.200s are not of x, y and z, or of r, t and z; "
                             "write the file again by its standard",
                             object->path);
    double unit[] = {1, 1, 1};
    double lists[2][3];
    const size_t own_units = units && units->count > 1 ? count : 1;
    if (!source_numbers(source, object, "gridUnitSI", false, own_units, unit) ||
        !source_numbers(source, object, "gridGlobalOffset", true, count, lists[0]) ||
        !source_numbers(source, object, "gridSpacing", true, count, lists[1]))
        return false;
    for (size_t n = 0; n < count; n++) {
        const size_t listed = mesh->reversed ? count - 1 - n : n;
        const double size = own_units > 1                       ? unit[listed]
                            : mesh->round && mesh->axis[n] == 1 ? 1
                                                                : *unit;
        mesh->offset[n] = lists[0][listed] * size;
        mesh->spacing[n] = lists[1][listed] * size;
    }
    return accept_dimension(source, mesh);
}

/* In thetaMode, some writers list a third position, of the mode or of the angle, which is 0. */
static bool read_position(const struct source *source, const struct mesh *mesh,
                          const larmor_hdf5_object *object, double *position)
{
    const larmor_hdf5_attribute *given = larmor_hdf5_attribute_of(object, "position");
    const size_t count = mesh->dimensions;
    const bool spare = given && mesh->has_modes && count == 2 && given->count == 3;
    double listed[3] = {0};
    if (given && given->numbers && given->count == 1 && *given->numbers == 0)
        return true;
    if (!source_numbers(source, object, "position", false, count + spare, listed))
        return false;
    if (spare) {
        listed[0] += listed[1];
        listed[1] = listed[2];
    }
    for (size_t n = 0; n < count; n++)
        position[n] = listed[mesh->reversed ? count - 1 - n : n];
    return true;
}

static bool place_nodes(const struct source *source, const struct mesh *mesh,
                        const struct component *component, struct array *array)
{
    const size_t *shape = component->shape + mesh->has_modes;
    double counts[] = {1, 1, 1};
    double position[3] = {0};
    if (component->rank != mesh->dimensions + mesh->has_modes ||
        (mesh->has_modes && component->shape[0] % 2 == 0))
        return CURSOR_REFUSE(&source->file,
                             "the shape of %.200s does not fit its axisLabels and its geometry; "
                             "write the file again by its standard",
                             array->name);
    for (size_t n = 0; n < mesh->dimensions; n++)
        counts[mesh->axis[n]] = (double)shape[n];
    if (!array_accept_counts(&source->file, array->name, counts) ||
        !read_position(source, mesh, component->object, position))
        return false;
    for (size_t n = 0; n < mesh->dimensions; n++) {
        const size_t k = mesh->axis[n];
        array->count[k] = shape[n];
        array->stride[k] = component->stride[n + mesh->has_modes];
        array->node[k] =
            array_even_nodes(source->file.setup, shape[n],
                             mesh->offset[n] + position[n] * mesh->spacing[n], mesh->spacing[n]);
        if (!array->node[k])
            return false;
    }
    return true;
}

static bool gather_component(const struct source *source, const struct mesh *mesh,
                             const larmor_hdf5_object *object, size_t direction,
                             struct gathering *gathering)
{
    struct component component;
    struct array array = {object->path, mesh->quantity, direction, .count = {1, 1, 1}};
    if (!component_read(source, object, &component))
        return false;
    if (component.is_zero)
        return true;
    if (!place_nodes(source, mesh, &component, &array))
        return false;
    const size_t parts = 1 + component.complex;
    const size_t modes = mesh->has_modes ? component.shape[0] : 1;
    if (modes > (MOST_PARTS - gathering->count) / parts)
        return CURSOR_REFUSE(
            &source->file,
            "the field has more than the limit of %d components and modes; export fewer",
            MOST_PARTS);
    for (size_t n = 0; n < modes * parts; n++) {
        const int m = (int)(n / parts + 1) / 2;
        const bool is_sine = m && n / parts % 2 == 0;
        array.mode = is_sine ? -m : m;
        array.imaginary = n % parts;
        array.values = component.values + n / parts * component.stride[0] + n % parts;
        array.unit = component.unit;
        array.negated = is_sine && mesh->sine < 0;
        gathering->array[gathering->count++] = array;
    }
    return true;
}

static bool gather_mesh(const struct source *source, struct mesh *mesh, struct gathering *gathering)
{
    const larmor_hdf5_object *object = mesh->object;
    const larmor_setup *setup = source->file.setup;
    if (!read_grid(source, mesh))
        return false;
    if (gathering->count && gathering->round != mesh->round)
        return CURSOR_REFUSE(&source->file,
                             "%.200s has another geometry than the other meshes; list the file "
                             "once for each \"quantity\"",
                             object->path);
    gathering->round = mesh->round;
    if (mesh->quantity == QUANTITY_U)
        return gather_component(source, mesh, object, 0, gathering);
    unsigned seen = 0;
    for (size_t k = 0; k < object->member_count; k++) {
        const size_t direction = direction_of(object->members[k], mesh->round);
        const larmor_hdf5_object *component = source_find(source, object, object->members[k]);
        if (!component)
            return false;
        if (direction == 3 || seen >> direction & 1)
            return CURSOR_REFUSE(
                &source->file,
                "%.200s is no component along %s; write the file again by its standard",
                component->path, mesh->round ? "r, t or z" : "x, y or z");
        seen |= 1U << direction;
        if (!gather_component(source, mesh, component, direction, gathering))
            return false;
    }
    if (!seen)
        return CURSOR_REFUSE(
            &source->file,
            "%.200s has no components, so it is no vector; name the right mesh as \"%s\"",
            object->path, quantity_name(mesh->quantity));
    if (seen != 7)
        setup->warn(setup,
                    "in %s, %.200s lacks a component, which is taken as zero; have all three "
                    "written [map-part-missing]",
                    source->file.text->path, object->path);
    return true;
}

/* Components that are constant at zero are skipped. If all are, as before a pulse arrives, one is
 * added so that the snapshot has a grid. */
static bool gather_zero(const struct source *source, struct mesh *mesh, struct gathering *gathering)
{
    const larmor_hdf5_object *object = mesh->object;
    struct component component;
    struct array *array = &gathering->array[gathering->count++];
    if (mesh->quantity != QUANTITY_U)
        object = source_find(source, object, object->members[0]);
    if (!object || !component_read(source, object, &component))
        return false;
    *array = (struct array){object->path, mesh->quantity, .count = {1, 1, 1},
                            .values = component.values, .unit = 1};
    return place_nodes(source, mesh, &component, array);
}

static bool read_step(const struct opened *opened, size_t index, struct content *content)
{
    struct reader *reader = opened->own;
    const struct source *source = &reader->source;
    const larmor_setup *setup = source->file.setup;
    struct gathering gathering = {.array = setup->borrow(setup, MOST_PARTS * sizeof(struct array))};
    struct mesh mesh = {0};
    double first_delay = 0;
    if (!gathering.array || !find_meshes(reader, index))
        return false;
    if (!first_mesh(reader))
        return CURSOR_REFUSE(&source->file,
                             "%.200s has no mesh E, B or phi; give the name of one as \"E\", "
                             "\"B\" or \"U\"",
                             reader->meshes->path);
    if (!find_delay(reader, first_mesh(reader), &first_delay))
        return false;
    for (enum quantity q = QUANTITY_B; q <= QUANTITY_FLOW; q++) {
        if (!reader->mesh[q])
            continue;
        mesh = (struct mesh){reader->mesh[q], .quantity = q};
        if (!gather_mesh(source, &mesh, &gathering) ||
            !find_delay(reader, mesh.object, &content->delay[q]))
            return false;
        content->delay[q] -= first_delay;
    }
    if (!gathering.count && !gather_zero(source, &mesh, &gathering))
        return false;
    content->planar = !mesh.round && mesh.dimensions < 3;
    content->parameters = "B E U flow";
    warn_unless_si(setup);
    return arrays_place(&(struct arrays){gathering.round, 1, gathering.array, gathering.count},
                        content);
}

bool openpmd_open(const struct source *source, struct opened *opened)
{
    struct reader *reader = source->file.setup->borrow(source->file.setup, sizeof *reader);
    const larmor_hdf5_object *steps = reader ? source_find(source, NULL, "/data") : NULL;
    if (!steps)
        return false;
    if (!steps->member_count)
        return CURSOR_REFUSE(&source->file,
                             "this openPMD file has no steps under /data; give one with meshes");
    *reader = (struct reader){*source, .steps = steps};
    opened->count = is_step(steps) ? 1 : steps->member_count;
    opened->time_of = time_of;
    opened->time_unit = 1;
    opened->own = reader;
    opened->read = read_step;
    return true;
}
