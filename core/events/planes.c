/* Finds the crossings of a section's plane, or of its half-plane at some angle phi. */
#include "events/planes.h"

/* Reverses the normal if h is negative, so that a backward run finds the same crossings as a
 * forward one. */
static struct plane facing(struct plane plane, double h)
{
    return (struct plane){plane.point, larmor_scale(copysign(1, h), plane.normal)};
}

/* For a plane through the z axis: the half that belongs to the section is above the returned
 * plane. */
static struct plane divider_of(struct plane plane)
{
    return (struct plane){{0, 0, 0}, {plane.normal.y, -plane.normal.x, 0}};
}

bool planes_may_be_crossed(const struct section *section, const struct orbit *orbit)
{
    const struct curve *cubic = &orbit->path;
    for (size_t k = 0; k < section->planes; k++) {
        const struct plane *plane = &section->plane[k];
        if (section->phi ? plane_may_be_below(divider_of(*plane), cubic) &&
                               (plane_may_be_crossed(*plane, cubic) ||
                                plane_may_be_crossed(facing(*plane, -1), cubic))
                         : plane_may_be_crossed(facing(*plane, orbit->h), cubic))
            return true;
    }
    return false;
}

/* The crossings up to the place `end`. A particle that ends on the plane, to within round-off,
 * counts as crossing it. */
static size_t find_crossings(const struct curve *path, struct plane plane, double end,
                             double *where)
{
    const size_t all = plane_crossings(plane, path, where);
    size_t count = 0;
    while (count < all && where[count] <= end)
        count++;
    if (end > 1)
        return count;
    const larmor_vec3 last = curve_at(path, end);
    const double grain = 4 * (curve_grain(path) + grain_at(plane.point));
    const double before = end - fmin(end, 0x1p-10);
    if (fabs(plane_height(plane, last)) <= grain &&
        plane_height(plane, curve_at(path, before)) < 0 && (!count || where[count - 1] < before))
        where[count++] = end;
    return count;
}

/* Whether the path lies on the plane, to within round-off, from its start up to this crossing. It
 * then only leaves the plane. */
static bool only_leaves(const struct curve *path, struct plane plane, double crossing)
{
    const double grain = curve_grain(path) + grain_at(plane.point);
    return fabs(plane_height(plane, path->point[0])) <= grain &&
           fabs(plane_height(plane, curve_at(path, crossing / 2))) <= grain;
}

/* Whether the whole path lies in the plane, as a field line with no toroidal B does. Its crossings
 * are then only round-off. */
static bool runs_within(const struct curve *path, struct plane plane)
{
    const larmor_vec3 chord = larmor_subtract(path->point[path->degree], path->point[0]);
    const larmor_vec3 half = larmor_subtract(curve_at(path, 0.5), path->point[0]);
    return fabs(larmor_dot(chord, plane.normal)) + fabs(larmor_dot(half, plane.normal)) <=
           1e-10 * larmor_norm(chord) +
               (larmor_norm(chord) > 1e3 * curve_grain(path) ? curve_grain(path) : 0);
}

static size_t add_crossings(const struct orbit *orbit, struct plane plane,
                            const struct plane *divider, double end, double *where)
{
    const struct curve *path = &orbit->path;
    double all[MOST_CROSSINGS + 1];
    const size_t found = find_crossings(path, plane, end, all);
    size_t count = 0;
    for (size_t k = found && orbit_is_first_step(orbit) && only_leaves(path, plane, all[0]);
         k < found; k++)
        if (!divider || !(plane_height(*divider, curve_at(path, all[k])) < 0))
            where[count++] = all[k];
    return count;
}

size_t planes_crossings(const struct section *section, size_t k, const struct orbit *orbit,
                        double end, double *where)
{
    const struct plane plane = section->plane[k];
    const struct plane divider = divider_of(plane);
    if (!section->phi)
        return add_crossings(orbit, facing(plane, orbit->h), NULL, end, where);
    if (runs_within(&orbit->path, plane))
        return 0;
    const size_t count = add_crossings(orbit, plane, &divider, end, where);
    return count + add_crossings(orbit, facing(plane, -1), &divider, end, where + count);
}
