/* The FieldMesh of openPMD's extension for beam physics, as Bmad and openPMD-beamphysics write it:
 *
 *     F = Re[stored unitSI fieldScale exp(-2 pi i (harmonic fundamentalFrequency t + RFphase))]
 */
#include "../../shared/constants.h"
#include "hdf5.h"

#include <stdio.h>

struct mesh {
    const larmor_hdf5_object *group;
    bool round;
    size_t axis[3]; /* the coordinate along which each index of the arrays runs */
    struct array shape;
    struct array array[2 * 3 * 2];
    size_t count;
};

static const larmor_hdf5_object *find_mesh(const struct source *source)
{
    const char *pattern = source_text(source->root, "externalFieldPath");
    const char *step = strstr(pattern, "%T");
    char path[200];
    (void)snprintf(path, sizeof path, "/%.*s", (int)(step ? step - pattern : 190), pattern);
    const larmor_hdf5_object *group = source_find(source, NULL, path);
    if (!group || !step)
        return group;
    if (group->member_count == 1)
        return source_find(source, group, *group->members);
    (void)CURSOR_REFUSE(&source->file,
                        "this file has %zu field meshes; write each to a file of its own, and "
                        "list those as fields",
                        group->member_count);
    return NULL;
}

static bool read_axes(const struct source *source, struct mesh *mesh)
{
    const char *geometry = source_text(mesh->group, "gridGeometry");
    const larmor_hdf5_attribute *labels = larmor_hdf5_attribute_of(mesh->group, "axisLabels");
    double curvature = 0;
    mesh->round = strcmp(geometry, "cylindrical") == 0;
    if (!mesh->round && strcmp(geometry, "rectangular") != 0)
        return CURSOR_REFUSE(
            &source->file,
            "%.200s has the gridGeometry \"%.40s\"; write it as rectangular or cylindrical",
            mesh->group->path, geometry);
    if (!source_numbers(source, mesh->group, "gridCurvatureRadius", false, 1, &curvature))
        return false;
    if (curvature != 0)
        return CURSOR_REFUSE(
            &source->file,
            "this mesh follows a bend, by its gridCurvatureRadius; write it on straight axes");
    const bool reversed =
        labels && labels->texts && labels->count == 3 && strcmp(*labels->texts, "z") == 0;
    for (size_t n = 0; n < 3; n++)
        mesh->axis[n] = reversed ? 2 - n : n;
    return true;
}

static bool read_grid(const struct source *source, struct mesh *mesh)
{
    const larmor_setup *setup = source->file.setup;
    double counts[3];
    double spacing[3];
    double origin[3] = {0};
    double lowest[3] = {0};
    if (!source_numbers(source, mesh->group, "gridSize", true, 3, counts) ||
        !source_numbers(source, mesh->group, "gridSpacing", true, 3, spacing) ||
        !source_numbers(source, mesh->group, "gridOriginOffset", false, 3, origin) ||
        !source_numbers(source, mesh->group, "gridLowerBound", false, 3, lowest) ||
        !array_accept_counts(&source->file, mesh->group->path, counts))
        return false;
    for (size_t k = 0; k < 3; k++) {
        mesh->shape.count[k] = (size_t)counts[k];
        if (mesh->round && k == 1 && counts[k] == 1)
            continue;
        if (lowest[k] != 0)
            setup->note(
                setup,
                "by its gridLowerBound, %s begins at %s = %g, and not at its gridOriginOffset",
                source->file.text->path, direction_name(mesh->round, k),
                origin[k] + lowest[k] * spacing[k]);
        mesh->shape.node[k] = array_even_nodes(setup, mesh->shape.count[k],
                                               origin[k] + lowest[k] * spacing[k], spacing[k]);
        if (!mesh->shape.node[k])
            return false;
    }
    const char *anchor = source_text(mesh->group, "eleAnchorPt");
    if (*anchor && strcmp(anchor, "beginning") != 0)
        setup->note(setup, "the origin of %s is at the %.20s of its element",
                    source->file.text->path, anchor);
    return true;
}

static bool gather(const struct source *source, const larmor_hdf5_object *object,
                   enum quantity quantity, size_t direction, struct mesh *mesh)
{
    struct component component;
    struct array array = mesh->shape;
    if (!component_read(source, object, &component))
        return false;
    bool fits = component.rank == 3 || object->kind == LARMOR_HDF5_GROUP;
    for (size_t n = 0; fits && object->kind != LARMOR_HDF5_GROUP && n < 3; n++) {
        fits = component.shape[n] == array.count[mesh->axis[n]];
        array.stride[mesh->axis[n]] = component.stride[n];
    }
    if (!fits)
        return CURSOR_REFUSE(
            &source->file,
            "the shape of %.200s is not its gridSize; write the file again by its standard",
            object->path);
    array.name = object->path;
    array.quantity = quantity;
    array.component = direction;
    array.unit = component.unit;
    for (size_t part = 0; part <= component.complex; part++) {
        array.imaginary = part;
        array.values = component.values + part;
        mesh->array[mesh->count++] = array;
    }
    return true;
}

static bool read_factors(const struct source *source, const struct mesh *mesh,
                         struct content *content)
{
    const larmor_hdf5_attribute *complex_scale =
        larmor_hdf5_attribute_of(mesh->group, "fieldScale");
    double scale = 1;
    double harmonic = 0;
    double turns = 0;
    if (!source_numbers(source, mesh->group, "fieldScale", false, 1, &scale) ||
        !source_numbers(source, mesh->group, "harmonic", false, 1, &harmonic) ||
        !source_numbers(source, mesh->group, "RFphase", false, 1, &turns) ||
        !source_numbers(source, mesh->group, "fundamentalFrequency", harmonic != 0, 1,
                        &content->frequency))
        return false;
    content->frequency *= harmonic;
    if (content->frequency < 0 || (content->frequency == 0 && turns != 0) ||
        (complex_scale && complex_scale->imaginary && *complex_scale->imaginary != 0))
        return CURSOR_REFUSE(
            &source->file,
            "this mesh has a negative frequency, a phase with no frequency, or a complex "
            "fieldScale; write it with those in its values");
    content->phase = 2 * PI * turns;
    content->sign = -1;
    content->is_cavity = content->frequency > 0;
    for (size_t k = 0; scale != 1 && k < content->parts; k++)
        lattice_scale(&content->part[k], scale);
    return true;
}

static bool read_mesh(const struct opened *opened, LARMOR_UNUSED size_t index,
                      struct content *content)
{
    static const char *const names[][3] = {{"x", "y", "z"}, {"r", "theta", "z"}};
    const struct source *source = opened->own;
    const larmor_setup *setup = source->file.setup;
    struct mesh mesh = {.group = find_mesh(source)};
    if (!mesh.group || !read_axes(source, &mesh) || !read_grid(source, &mesh))
        return false;
    for (enum quantity q = QUANTITY_B; q <= QUANTITY_E; q++) {
        const larmor_hdf5_object *vector =
            source_find(source, mesh.group, q == QUANTITY_B ? "magneticField" : "electricField");
        if (!vector)
            return false;
        for (size_t k = 0; quantity_is_wanted(setup, q) && k < vector->member_count; k++) {
            const larmor_hdf5_object *object = source_find(source, vector, vector->members[k]);
            size_t direction = 0;
            while (direction < 3 && strcmp(vector->members[k], names[mesh.round][direction]) != 0)
                direction++;
            if (object && direction == 3)
                return CURSOR_REFUSE(
                    &source->file,
                    "%.200s is no component of a %s mesh; write the file again by its standard",
                    object->path, source_text(mesh.group, "gridGeometry"));
            if (!object || !gather(source, object, q, direction, &mesh))
                return false;
        }
    }
    warn_unless_si(setup);
    return arrays_place(&(struct arrays){mesh.round, 1, mesh.array, mesh.count}, content) &&
           read_factors(source, &mesh, content);
}

void fieldmesh_open(struct source *source, struct opened *opened)
{
    opened->own = source;
    opened->read = read_mesh;
}
