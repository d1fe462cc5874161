/* The `position` of a group. */
#include "scenario/distribution.h"

#include "surface/earth.h"

enum {
    UNIFORM,
    NORMAL,
    DISC,
    DISK,
    RING,
    DENSITY,
    VOLUME,
    SURFACE,
    LATITUDE,
    LONGITUDE,
    ALTITUDE,
    R,
    PHI,
    Z,
    KEYS
};
static const char *const keys[KEYS] = {"uniform",  "normal", "disc",    "disk",     "ring",
                                       "density",  "volume", "surface", "latitude", "longitude",
                                       "altitude", "r",      "phi",     "z"};

/* A disc has the first three keys of a ring. */
static bool read_flat(const struct reader *reader, const struct node *node, enum spread spread,
                      struct particle_source *source)
{
    static const char *const own[] = {"radius", "center", "axis", "width"};
    const char *name = spread == SPREAD_RING ? "ring" : "disc";
    const struct node *found[COUNT_OF(own)] = {NULL};
    struct shape *region = &source->region;
    double *width = source->position.a;
    source->position.spread = spread;
    region->axis[2] = 1;
    return read_keys(reader, node, name, own, COUNT_OF(own) - (spread == SPREAD_DISC), found) &&
           read_require(reader, node, name, found[0], "radius: 1") &&
           read_not_negative(reader, found[0], "radius", "m", &region->size[0]) &&
           read_vector(reader, found[1], "center", "m", region->center) &&
           read_direction(reader, found[2], "axis", region->axis) &&
           read_not_negative(reader, found[3], "width", "m", width) &&
           (!found[3] || *width <= 2 * region->size[0] ||
            read_refuse(reader, found[3], "width", "at most twice the radius"));
}

static const char *why_unfillable(const struct shape *shape)
{
    if (!shape->kind->fill)
        return "it is not one for births; give another, such as a sphere or a box";
    return shape->kind->why_unfillable ? shape->kind->why_unfillable(shape) : NULL;
}

/* The loader checks later that the field has this scalar, and in this unit. */
static bool read_surface(const struct reader *reader, const struct node *node,
                         struct level_surface *surface)
{
    static const char wanted[] =
        "one of the field's named scalars with its value, as in {psi: 0.3}";
    struct named_nodes named;
    if (!read_named(reader, node, "surface", wanted, &named))
        return false;
    if (named.count != 1)
        return read_refuse(reader, node, "surface", wanted);
    *surface = (struct level_surface){named.names[0], named.keys[0]->place,
                                      .unit = unit_written(named.values[0])};
    return read_real(reader, named.values[0], surface->scalar, surface->unit ? "*" : NULL,
                     &surface->value);
}

static bool read_volume(const struct reader *reader, const struct node *const *found,
                        struct particle_source *source)
{
    const struct shape *region = &source->region;
    source->position.spread = found[VOLUME] ? SPREAD_VOLUME : SPREAD_FIELD;
    if (found[VOLUME] && !shape_read(reader, found[VOLUME], "volume", &source->region))
        return false;
    const char *why = found[VOLUME] ? why_unfillable(region) : NULL;
    if (why)
        return error_input(reader->error, found[VOLUME]->place,
                           "particles cannot be born in this shape: %s", why);
    if (found[SURFACE])
        return read_surface(reader, found[SURFACE], &source->surface);
    source->density = found[DENSITY] ? density_read(reader, found[DENSITY]) : NULL;
    return !found[DENSITY] || source->density;
}

static bool read_cylindrical(const struct reader *reader, const struct node *node,
                             const struct node *const *found, struct distribution *position)
{
    position->spread = SPREAD_CYLINDRICAL;
    return read_require(reader, node, "position", found[R], "r: 1") &&
           read_not_negative(reader, found[R], "r", "m", &position->a[0]) &&
           read_angle(reader, found[PHI], "phi", -360, 360, &position->a[1]) &&
           read_real(reader, found[Z], "z", "m", &position->a[2]);
}

/* Whether some key is given, and all given keys lie from `first` to `last`. */
static bool is_within(unsigned given, int first, int last)
{
    return given && !(given & ~((2U << last) - (1U << first)));
}

bool distribution_read_position(const struct reader *reader, const struct node *node,
                                struct particle_source *source)
{
    const struct node *found[KEYS];
    if (node->kind != NODE_MAP)
        return read_vector(reader, node, "position", "m", source->position.a);
    if (!read_keys(reader, node, "position", keys, KEYS, found))
        return false;
    const unsigned given = distribution_keys_given(found, KEYS);
    if (given == 1U << UNIFORM)
        return distribution_read_uniform(reader, found[UNIFORM], "m", &source->position);
    if (given == 1U << NORMAL)
        return distribution_read_normal(reader, found[NORMAL], "m", &source->position);
    if (given == 1U << DISC || given == 1U << DISK)
        return read_flat(reader, found[found[DISC] ? DISC : DISK], SPREAD_DISC, source);
    if (given == 1U << RING)
        return read_flat(reader, found[RING], SPREAD_RING, source);
    if (is_within(given, DENSITY, VOLUME) || is_within(given, VOLUME, SURFACE))
        return read_volume(reader, found, source);
    if (is_within(given, LATITUDE, ALTITUDE)) {
        source->position.spread = SPREAD_GEODETIC;
        return earth_read_station(reader, node, &found[LATITUDE], source->position.a);
    }
    if (is_within(given, R, Z))
        return read_cylindrical(reader, node, found, &source->position);
    return error_input(reader->error, node->place,
                       "these keys do not make a position; give exactly one of: uniform, normal, "
                       "disc, ring, volume, density or surface (which may have a volume), latitude "
                       "with longitude and altitude, or r "
                       "with phi and z");
}
