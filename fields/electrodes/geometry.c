/* Finds the symmetry and the size of the parts, and keeps track of those that touch. */
#include "geometry.h"

#define OFF_AXIS 1e-12 /* of the size; less is round-off */

static bool is_along_z(const larmor_part *part)
{
    return hypot(part->axis[0], part->axis[1]) < OFF_AXIS;
}

static bool is_half_space(const larmor_part *part)
{
    return part->form == LARMOR_FORM_REVOLVED && isinf(part->edges->to[0]);
}

static bool is_planar(const larmor_part *part)
{
    if (is_half_space(part))
        return fabs(part->axis[2]) < OFF_AXIS;
    return part->form == LARMOR_FORM_PLANAR ||
           (part->form == LARMOR_FORM_REVOLVED && is_along_z(part) && isinf(part->edges->to[1]));
}

static bool is_round(const larmor_part *part)
{
    return part->form == LARMOR_FORM_REVOLVED && is_along_z(part) &&
           (is_half_space(part) || hypot(part->center[0], part->center[1]) <=
                                       OFF_AXIS * (part->edges->from[0] + part->edges->to[0]));
}

static void include(larmor_box *box, larmor_vec3 x, larmor_vec3 reach)
{
    const double at[] = {x.x, x.y, x.z};
    const double half[] = {reach.x, reach.y, reach.z};
    for (size_t k = 0; k < 3; k++) {
        box->min[k] = fmin(box->min[k], at[k] - half[k]);
        box->max[k] = fmax(box->max[k], at[k] + half[k]);
    }
}

/* Grows a box to hold a part, roughly. An infinite coordinate counts as that of the
 * part's centre. */
static void include_part(larmor_box *box, const larmor_part *part)
{
    const larmor_vec3 axis = larmor_vec_of(part->axis);
    const larmor_vec3 across = {hypot(axis.y, axis.z), hypot(axis.x, axis.z),
                                hypot(axis.x, axis.y)};
    for (size_t n = 0; part->form == LARMOR_FORM_TRIANGLES && n < 3 * part->count; n++)
        include(box, larmor_vec_of(part->corners + 3 * n), larmor_vec(0, 0, 0));
    for (size_t n = 0; part->form != LARMOR_FORM_TRIANGLES && n < 3 * part->count; n++) {
        const larmor_edge *edge = &part->edges[n / 3];
        const double *end = n % 3 ? edge->to : edge->from;
        double u = isfinite(end[0]) ? end[0] : 0;
        double v = isfinite(end[1]) ? end[1] : 0;
        if (n % 3 == 2 && edge->angle != 0) { /* the arc's middle */
            const double bulge = tan(edge->angle / 4) / 2;
            u = (edge->from[0] + end[0]) / 2 + bulge * (end[1] - edge->from[1]);
            v = (edge->from[1] + end[1]) / 2 - bulge * (end[0] - edge->from[0]);
        }
        if (part->form == LARMOR_FORM_PLANAR)
            include(box, larmor_vec(u, v, 0), larmor_vec(0, 0, 0));
        else
            include(box, larmor_add_scaled(larmor_vec_of(part->center), v, axis),
                    larmor_scale(u, across));
    }
}

static void measure(struct geometry *geometry)
{
    larmor_box box = {{HUGE_VAL, HUGE_VAL, HUGE_VAL}, {-HUGE_VAL, -HUGE_VAL, -HUGE_VAL}};
    double center[3] = {0};
    for (size_t k = 0; k < geometry->parts; k++)
        include_part(&box, geometry->part[k]);
    for (size_t k = 0; k < (geometry->symmetry == SYMMETRY_PLANAR ? 2U : 3U); k++) {
        center[k] =
            geometry->symmetry == SYMMETRY_ROUND && k < 2 ? 0 : (box.min[k] + box.max[k]) / 2;
        geometry->size = fmax(geometry->size, box.max[k] - center[k]);
    }
    geometry->center = larmor_vec_of(center);
    geometry->size = geometry->size > 0 ? geometry->size : 1;
}

bool geometry_create(const larmor_setup *setup, const uint32_t *voltage, struct geometry *geometry)
{
    const size_t parts = setup->value(setup, "parts")->count;
    *geometry = (struct geometry){
        setup,
        setup->borrow(setup, parts * sizeof(const larmor_part *)),
        parts,
        .conductor = setup->borrow(setup, parts * sizeof(size_t)),
        .voltage = voltage,
        .most_unknowns = (size_t)setup->value(setup, "max_unknowns")->integer,
    };
    if (!geometry->part || !geometry->conductor)
        return false;
    bool round = true;
    bool planar = true;
    for (size_t k = 0; k < parts; k++) {
        const larmor_part *part = geometry->part[k] = larmor_part_of(setup, "parts", k);
        geometry->conductor[k] = k;
        geometry->neutral |= part->endless;
        round &= is_round(part);
        planar &= is_planar(part);
    }
    geometry->symmetry = planar ? SYMMETRY_PLANAR : round ? SYMMETRY_ROUND : SYMMETRY_NONE;
    geometry->neutral |= planar;
    const larmor_value *accuracy = setup->value(setup, "accuracy");
    geometry->accuracy = accuracy->given ? accuracy->real : planar || round ? 1e-6 : 1e-3;
    measure(geometry);
    return (geometry->size > 1e-100 && geometry->size < 1e100) ||
           setup->refuse(setup, "parts", "these parts have a size of %g; check their units",
                         geometry->size);
}

double geometry_clearance(const struct geometry *geometry, size_t part, larmor_vec3 x, double limit)
{
    const larmor_part *own = geometry->part[part];
    const larmor_vec3 at = geometry_unscale(geometry, x);
    return own->clearance(own, (double[]){at.x, at.y, at.z}, limit * geometry->size) /
           geometry->size;
}

double geometry_room(const struct geometry *geometry, larmor_vec3 x, double limit)
{
    for (size_t k = 0; k < geometry->parts && limit > 0; k++)
        limit = fmin(limit, geometry_clearance(geometry, k, x, limit));
    return limit;
}

bool geometry_are_joined(const struct geometry *geometry, size_t a, size_t b)
{
    return geometry->conductor[a] == geometry->conductor[b];
}

bool geometry_join(struct geometry *geometry, size_t a, size_t b, larmor_vec3 place)
{
    const larmor_setup *setup = geometry->setup;
    const larmor_vec3 x = geometry_unscale(geometry, place);
    if (geometry->voltage[a] != geometry->voltage[b])
        return setup->refuse_at(
            setup, "parts", a > b ? a : b, 0,
            "the electrodes \"%s\" and \"%s\" touch or overlap at (%.6g, %.6g, %.6g), and their "
            "voltages differ; leave a gap between them, or give both the same voltage",
            geometry->part[a < b ? a : b]->name, geometry->part[a > b ? a : b]->name, x.x, x.y,
            x.z);
    const size_t first = geometry->conductor[a];
    const size_t second = geometry->conductor[b];
    for (size_t k = 0; k < geometry->parts; k++)
        if (geometry->conductor[k] == (first > second ? first : second))
            geometry->conductor[k] = first < second ? first : second;
    return true;
}

void geometry_number_conductors(struct geometry *geometry)
{
    size_t *conductor = geometry->conductor;
    for (size_t k = 0; k < geometry->parts; k++)
        conductor[k] = conductor[k] == k ? geometry->conductors++ : conductor[conductor[k]];
}

bool geometry_refuse_endless(const struct geometry *geometry, size_t part)
{
    return geometry->setup->refuse_at(
        geometry->setup, "parts", part, 0, "the electrode \"%s\" has no end, %s",
        geometry->part[part]->name,
        geometry->symmetry == SYMMETRY_NONE
            ? "and the parts together are neither round about z nor the same along it; give a "
              "cylinder or a tube a \"length\", and use a box or a mesh for a plane or a profile"
            : "and no other part closes the space along it; give a cylinder or a tube a "
              "\"length\", and use a short cylinder or a sheet for a plane");
}

bool geometry_refuse_size(const struct geometry *geometry, size_t unknowns)
{
    return geometry->setup->refuse(
        geometry->setup, "parts",
        "these parts need at least %zu unknowns, and %.2g GB of memory for them, past the limit of "
        "%zu; give fewer parts or corners, export a coarser mesh, or raise \"max_unknowns\"",
        unknowns, 8e-9 * (double)unknowns * (double)unknowns, geometry->most_unknowns);
}
