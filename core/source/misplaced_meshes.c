/* Checks the size, the place and the overlap of each mesh, mostly on a sample of its triangles. */
#include "source/misplaced_meshes.h"

#define MOST_TURNS 1.01 /* that the copies of a sector may span together */
#define TOO_LARGE 20    /* times the field's size */
/* Times smaller than the field: mm taken for m, and not just a small detector. */
#define TOO_SMALL 300

enum {
    SAMPLES = 16 * LARMOR_BATCH,
    OVERLAP_SAMPLES = 64
};

/* The index of the nth sampled triangle. Multiples of the golden ratio spread them evenly. */
static size_t sampled(const struct mesh *mesh, size_t n)
{
    return mesh->tree
        .order[(size_t)(fmod(0.6180339887498949 * (double)n, 1) * (double)mesh->tree.count)];
}

/* Samples points within the triangles, since a large triangle may cross the domain with all its
 * corners outside. */
static bool reaches_domain(const struct mesh *mesh, struct field_sum *sum, double t)
{
    for (size_t first = 0; first < SAMPLES; first += LARMOR_BATCH) {
        larmor_vectors x;
        _Alignas(larmor_scalars) larmor_marks outside[LARMOR_BATCH] = {0};
        for (size_t i = 0; i < LARMOR_BATCH; i++) {
            const larmor_vec3 *corner = mesh->triangle[sampled(mesh, first + i)].corner;
            const double out = sqrt(fmod(0.7548776662466927 * (double)(first + i), 1));
            const double round = fmod(0.5698402909980532 * (double)(first + i), 1);
            larmor_set(&x, i,
                       larmor_add_scaled(larmor_add_scaled(larmor_scale(1 - out, corner[0]),
                                                           out * round, corner[1]),
                                         out * (1 - round), corner[2]));
        }
        field_sum_evaluate(sum, PART_DOMAIN,
                           &(struct field_query){LARMOR_BATCH, t, &x, outside, NULL}, NULL, NULL);
        for (size_t i = 0; i < LARMOR_BATCH; i++)
            if (!outside[i])
                return true;
    }
    return false;
}

/* The longest side of the smallest bounded field, or infinity if no field has bounds. */
static double size_of_field(const struct field_sum *sum)
{
    double least = HUGE_VAL;
    for (size_t n = 0; n < sum->field_count; n++) {
        const larmor_box *box = sum->fields[n]->field.bounds;
        double size = 0;
        for (size_t k = 0; box && k < 3; k++)
            size = fmax(size, box->max[k] - box->min[k]);
        least = box ? fmin(least, size) : least;
    }
    return least;
}

static bool overlaps_itself(const struct mesh *mesh)
{
    size_t doubled = 0;
    for (size_t n = 0; n < OVERLAP_SAMPLES; n++)
        doubled += mesh_find(mesh, triangle_middle(&mesh->triangle[sampled(mesh, n)]),
                             sampled(mesh, n)) != SIZE_MAX;
    return 4 * doubled > OVERLAP_SAMPLES;
}

/* The turns round the z axis that a mesh's copies span together. 0 if one spans half a turn or
 * more. */
static double turns_of_sectors(const struct mesh *mesh)
{
    const larmor_vec3 first = triangle_middle(&mesh->triangle[0]);
    double low = 0;
    double high = 0;
    for (size_t n = 0; mesh->copies > 1 && n < 3 * (mesh->count / mesh->copies); n++) {
        const larmor_vec3 x = mesh->triangle[n / 3].corner[n % 3];
        const double angle = hypot(x.x, x.y) > 100 * mesh->rounding
                                 ? atan2(larmor_cross(first, x).z, first.x * x.x + first.y * x.y)
                                 : 0;
        low = fmin(low, angle);
        high = fmax(high, angle);
    }
    return high - low < M_PI ? (high - low) / (2 * M_PI) * (double)mesh->copies : 0;
}

static void tell_of_itself(const struct mesh *mesh, const struct notifier *notifier)
{
    const double turns = turns_of_sectors(mesh);
    if (turns > MOST_TURNS)
        notify_warning(notifier, WARNING_MESH_OVERLAP, mesh->node->place,
                       "this sector spans %.4g deg, so its %zu copies overlap, and any area that "
                       "they share counts twice in "
                       "the loads; check \"repeat\"",
                       360 * turns / (double)mesh->copies, mesh->copies);
    else if (overlaps_itself(mesh))
        notify_warning(notifier, WARNING_MESH_OVERLAP, mesh->node->place,
                       "many triangles of this mesh lie on others, so their area counts twice in "
                       "any loads; %s",
                       mesh->copies > 1 ? "\"repeat\" is for a file that has only one sector"
                                        : "export each surface once, and near the origin");
    if (mesh->welded > 2 * mesh->rounding)
        notify_note(
            notifier, mesh->node->place,
            "vertices of this mesh that were up to %.2g apart have been joined, as rounding may "
            "have parted "
            "them; to keep gaps so small, export it near the origin, and move it with \"offset\"",
            mesh->welded);
}

void misplaced_meshes_tell(const struct scenario *scenario, struct field_sum *sum,
                           const struct notifier *notifier)
{
    for (size_t k = 0; k < scenario->stops.count; k++) {
        const struct mesh *mesh = stops_mesh(&scenario->stops, k);
        if (!mesh)
            continue;
        const double field = size_of_field(sum);
        double size = 0;
        for (size_t axis = 0; axis < 3; axis++)
            size = fmax(size, (double)(mesh->tree.box[1].high[axis] - mesh->tree.box[1].low[axis]));
        if (field < HUGE_VAL && (size > TOO_LARGE * field || size < field / TOO_SMALL))
            notify_warning(notifier, WARNING_MESH_MISFIT, mesh->node->place,
                           "this mesh is %.3g across, and the field %.3g; check its \"unit\"", size,
                           field);
        else if (!reaches_domain(mesh, sum, scenario->time.start))
            notify_warning(notifier, WARNING_MESH_MISFIT, mesh->node->place,
                           "this mesh, which is %.3g across, lies outside the field's domain, so "
                           "nothing can reach it; "
                           "check its \"unit\" and its place, or use a field that goes on to the "
                           "wall, with no limiter of its own",
                           size);
        tell_of_itself(mesh, notifier);
    }
}
