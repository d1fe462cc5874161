/* Geodetic coordinates, and the shape `altitude`, whose inside is everything below an altitude. */
#include "surface/earth.h"

#include "base/decimal.h"

#define EQUATOR 6378137.0
#define POLE (EQUATOR * (1 - 1 / 298.257223563))
#define LEAST_ALTITUDE (-3e6)

enum {
    ALTITUDE
};

/* How far the ellipsoid reaches along a unit vector. */
LARMOR_INLINE double extent(larmor_vec3 up)
{
    return sqrt(EQUATOR * EQUATOR * (up.x * up.x + up.y * up.y) + POLE * POLE * up.z * up.z);
}

/* The point at an altitude above the place whose vertical is `up`. */
static larmor_vec3 place_above(larmor_vec3 up, double altitude)
{
    const double across = EQUATOR * EQUATOR / extent(up) + altitude;
    const double along = POLE * POLE / extent(up) + altitude;
    return larmor_vec(across * up.x, across * up.y, along * up.z);
}

/* The geodetic vertical through a point, by two rounds of Bowring's iteration (Survey Review 23,
 * 1976). That is exact to round-off from 3,000 km below the ground upward. */
LARMOR_INLINE larmor_vec3 vertical(larmor_vec3 x)
{
    const double focal = EQUATOR * EQUATOR - POLE * POLE;
    const double p = sqrt(x.x * x.x + x.y * x.y) + 1e-100;
    double out = p * (POLE * POLE / (EQUATOR * EQUATOR));
    double up = x.z;
#pragma GCC unroll 2
    for (int turn = 0; turn < 2; turn++) {
        const double inverse = 1 / extent(larmor_vec(out, 0, up));
        const double cosine = EQUATOR * out * inverse;
        const double sine = POLE * up * inverse;
        out = fabs(p - focal / EQUATOR * cosine * cosine * cosine);
        up = x.z + focal / POLE * sine * sine * sine;
    }
    const double inverse = 1 / sqrt(out * out + up * up);
    return larmor_vec(out * inverse * (x.x / p), out * inverse * (x.y / p), up * inverse);
}

LARMOR_INLINE double altitude_of(larmor_vec3 x)
{
    const larmor_vec3 up = vertical(larmor_vec(fabs(x.x) + 1e-9, x.y, x.z));
    return larmor_dot(larmor_vec(fabs(x.x), x.y, x.z), up) - extent(up);
}

double earth_altitude(larmor_vec3 x)
{
    return altitude_of(x);
}

double earth_latitude(larmor_vec3 x)
{
    const larmor_vec3 up = vertical(x);
    return atan2(up.z, hypot(up.x, up.y));
}

larmor_vec3 earth_place(const double *station)
{
    const double latitude = station[0];
    const double longitude = station[1];
    return place_above(
        larmor_vec(cos(latitude) * cos(longitude), cos(latitude) * sin(longitude), sin(latitude)),
        station[2]);
}

/* At a pole, north is defined by the meridian of x, which is that of the longitude that was
 * given. */
larmor_vec3 earth_heading(larmor_vec3 x, const double *arrival)
{
    const double zenith = arrival[0];
    const double azimuth = arrival[1];
    const larmor_vec3 up = vertical(x);
    const double longitude = atan2(x.y, x.x);
    const larmor_vec3 east = {-sin(longitude), cos(longitude), 0};
    const larmor_vec3 level =
        larmor_add_scaled(larmor_scale(cos(azimuth), larmor_cross(up, east)), sin(azimuth), east);
    return larmor_add_scaled(larmor_scale(-cos(zenith), up), -sin(zenith), level);
}

static bool read_altitude(const struct reader *reader, const struct node *node, double *altitude)
{
    return read_only_in_si(reader, node, "altitude") &&
           read_real(reader, node, "altitude", "m", altitude) &&
           (*altitude >= LEAST_ALTITUDE ||
            read_refuse(reader, node, "altitude", "-3000 km or more"));
}

bool earth_read_station(const struct reader *reader, const struct node *map,
                        const struct node *const *found, double *station)
{
    return read_require(reader, map, "position", found[0], "latitude: 45 deg") &&
           read_require(reader, map, "position", found[1], "longitude: 10 deg") &&
           read_require(reader, map, "position", found[2], "altitude: 20 km") &&
           read_altitude(reader, found[2], &station[2]) &&
           read_angle(reader, found[0], "latitude", -90, 90, &station[0]) &&
           read_angle(reader, found[1], "longitude", -360, 360, &station[1]);
}

bool earth_read_arrival(const struct reader *reader, const struct node *const *found,
                        double *arrival)
{
    return read_only_in_si(reader, found[0], "zenith") &&
           read_angle(reader, found[0], "zenith", 0, 180, &arrival[0]) &&
           read_angle(reader, found[1], "azimuth", -360, 360, &arrival[1]);
}

static bool read(const struct reader *reader, const struct node *node, struct shape *shape)
{
    return read_altitude(reader, node, &shape->size[ALTITUDE]);
}

static void print(FILE *out, const struct shape *shape)
{
    print_real(out, "", shape->size[ALTITUDE]);
}

LARMOR_INLINE double distance(const struct shape *shape, larmor_vec3 x)
{
    return altitude_of(x) - shape->size[ALTITUDE];
}

SHAPE_GAPS_KERNEL

/* Tests the curve against the horizontal plane that touches the surface beneath it. */
static bool stays_outside(const struct shape *shape, const struct curve *piece, double level)
{
    const larmor_vec3 up = vertical(shape_toward(shape, piece));
    return shape_least_along(shape, piece, up) - extent(up) - shape->size[ALTITUDE] >= level;
}

static larmor_vec3 place_facing(const void *shape, larmor_vec3 up)
{
    return place_above(up, ((const struct shape *)shape)->size[ALTITUDE]);
}

static void draw(struct canvas *canvas, const struct shape *shape)
{
    canvas_globe(canvas, larmor_vec(0, 0, 0), place_facing, shape);
}

const struct shape_kind shape_altitude = {
    .name = "altitude",
    .schema = "{<<: *size, description: Above the ellipsoid of WGS 84. Its inside is below}",
    .read = read,
    .print = print,
    .distance = distance,
    .narrow_gaps = narrow_gaps,
    .stays_outside = stays_outside,
    .stays_inside = shape_holds_points,
    .draw = draw,
};
