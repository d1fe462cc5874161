/* Every built-in quantity, once: its name, its unit, its properties, what it needs, its value for
 * particle i, and its meaning for users. */
#include "quantity/table.h"

#include "base/names.h"
#include "base/units.h"
#include "surface/barrier.h"
#include "surface/earth.h"

#include <larmor/method.h>

#define ALWAYS (ALWAYS_WRITTEN | RESERVED)
#define PARTICLE (OF_PARTICLE | RESERVED)
#define MOMENTUM (NEEDS_MOTION | NEEDS_SPECIES)
#define PARTS (NEEDS_MOTION | NEEDS_PARTS)
#define SWINGING (PARTS | MOMENTUM | NEEDS_ELECTRIC | NEEDS_B | NEEDS_SLOPES | NEEDS_START_TIME)

/* Adding 0 drops the sign of -0. A quantity with NEEDS_HISTORY counts turns: its value here is only
 * the fraction of a turn, to which the history adds the whole turns. */
/* clang-format off */
#define QUANTITIES(X) \
    X(id, NULL, ALWAYS | LASTING, NEEDS_ID, (double)states->id[i], \
      "the particle's number, from 0") \
    X(t, "s", ALWAYS, 0, states->t[i], "the time, or a field line's arc length") \
    X(x, "m", ALWAYS | OF_AZIMUTH, 0, x.x, "the position") \
    X(y, "m", ALWAYS | OF_AZIMUTH, 0, x.y, "the position") \
    X(z, "m", ALWAYS, 0, x.z, "the position") \
    X(vx, "m/s", ALWAYS | OF_AZIMUTH, NEEDS_MOTION, states->v.x[i], "the velocity") \
    X(vy, "m/s", ALWAYS | OF_AZIMUTH, NEEDS_MOTION, states->v.y[i], "the velocity") \
    X(vz, "m/s", ALWAYS, NEEDS_MOTION, states->v.z[i], "the velocity") \
    X(energy, "J", ALWAYS | OF_PARTICLE | OF_SPEED, MOMENTUM | NEEDS_ELECTRIC, \
      kinetic + charge * states->U[i], "the kinetic energy plus qU") \
    X(modified_energy, "J", ALWAYS | OF_PARTICLE, NEEDS_METHOD, states->modified_energy[i], \
      "the energy that the method conserves, if any; otherwise `energy`") \
    X(status, NULL, ALWAYS, NEEDS_ENDING, (double)NAN, \
      "how the particle ended; only in a final file") \
    X(kinetic_energy, "J", PARTICLE | OF_SPEED, MOMENTUM, kinetic, \
      "(gamma - 1) m c^2, or m v^2/2") \
    X(speed, "m/s", OF_PARTICLE | OF_SPEED, NEEDS_MOTION, sqrt(square) / gamma, \
      "the size of the velocity") \
    X(v_parallel, "m/s", OF_PARTICLE, PARTS, along / gamma, "the velocity along B") \
    X(pitch, NULL, OF_PARTICLE, PARTS, along / sqrt(square), "v_parallel over the speed") \
    X(pitch_angle, "rad", PARTICLE, PARTS, pitch_angle_of(along, across), \
      "the angle between v and B") \
    X(magnetic_moment, "J/T", PARTICLE, PARTS | MOMENTUM | NEEDS_B, \
      mass * across * across / (2 * larmor_norm(B)), "p_perp^2/(2 m B)") \
    X(gamma, NULL, PARTICLE | OF_SPEED, NEEDS_MOTION, gamma, "the Lorentz factor") \
    X(canonical_angular_momentum, "J s", PARTICLE, MOMENTUM | NEEDS_B | NEEDS_A, \
      canonical_of(states, i), "x (py + q Ay) - y (px + q Ax); every B needs a vector potential") \
    X(gyroradius_ratio, NULL, PARTICLE, PARTS | MOMENTUM | NEEDS_B | NEEDS_SLOPES, \
      ratio_of(states, i), "the gyroradius over the scale of B") \
    X(rigidity, "V", PARTICLE | ONLY_IN_SI | OF_SPEED, MOMENTUM, \
      mass * sqrt(square) * LIGHT_SPEED / fabs(charge), "pc over the size of the charge") \
    X(mass, "kg", PARTICLE | LASTING, NEEDS_SPECIES, mass, "the rest mass") \
    X(charge, "C", PARTICLE | LASTING, NEEDS_SPECIES, charge, "the charge") \
    X(start_time, "s", PARTICLE | LASTING, NEEDS_START_TIME, states->start_time[i], \
      "when the particle started") \
    X(flight_time, "s", PARTICLE, NEEDS_START_TIME, fabs(states->t[i] - states->start_time[i]), \
      "the time since its start") \
    X(px, "kg m/s", PARTICLE | OF_AZIMUTH, MOMENTUM, mass * states->u.x[i], \
      "the momentum, gamma m v") \
    X(py, "kg m/s", PARTICLE | OF_AZIMUTH, MOMENTUM, mass * states->u.y[i], \
      "the momentum, gamma m v") \
    X(pz, "kg m/s", PARTICLE, MOMENTUM, mass * states->u.z[i], "the momentum, gamma m v") \
    X(U, "V", RESERVED, NEEDS_ELECTRIC, states->U[i] + 0, "the potential") \
    X(Ex, "V/m", RESERVED | OF_AZIMUTH, NEEDS_ELECTRIC, states->E.x[i] + 0, "the electric field") \
    X(Ey, "V/m", RESERVED | OF_AZIMUTH, NEEDS_ELECTRIC, states->E.y[i] + 0, "the electric field") \
    X(Ez, "V/m", RESERVED, NEEDS_ELECTRIC, states->E.z[i] + 0, "the electric field") \
    X(Bx, "T", RESERVED | OF_AZIMUTH, NEEDS_B, B.x + 0, "the magnetic field") \
    X(By, "T", RESERVED | OF_AZIMUTH, NEEDS_B, B.y + 0, "the magnetic field") \
    X(Bz, "T", RESERVED, NEEDS_B, B.z + 0, "the magnetic field") \
    X(r, "m", RESERVED, 0, hypot(x.x, x.y), "the distance from the z axis") \
    X(phi, "rad", RESERVED | WRAPS | OF_AZIMUTH, 0, atan2(x.y, x.x), \
      "the angle round the z axis, from -pi to pi") \
    X(turns, NULL, 0, NEEDS_HISTORY, atan2(x.y, x.x) / (2 * M_PI), \
      "phi without its jumps, over 2 pi") \
    X(latitude, "rad", RESERVED | ONLY_IN_SI, 0, earth_latitude(x), "geodetic, on WGS 84") \
    X(longitude, "rad", RESERVED | ONLY_IN_SI | WRAPS | OF_AZIMUTH, 0, atan2(x.y, x.x), \
      "geodetic, on WGS 84") \
    X(altitude, "m", RESERVED | ONLY_IN_SI, 0, earth_altitude(x), "the height above WGS 84") \
    X(group, NULL, RESERVED | LASTING, NEEDS_ID, group_of(states, i), \
      "the index of the particle's group") \
    X(weight, NULL, LASTING, NEEDS_ID, groups_weight(states->groups, states->id[i]), \
      "the real particles that it stands for") \
    X(triangle, NULL, 0, NEEDS_ID, triangle_of(states, i), \
      "the triangle of a mesh that was hit, or NaN") \
    X(incidence_angle, "rad", 0, NEEDS_ID | NEEDS_MOTION, incidence_of(states, i), \
      "a hit's angle from the stop's normal, or NaN") \
    X(stop, NULL, RESERVED | LASTING, NEEDS_ENDING, states->stop[i], \
      "the name of the stop reached; only in a final file")

/* Operands of the quantities in circuits.c, which users do not name. */
#define HIDDEN(X) \
    X(toroidal_winding, "toroidal winding", 0, NEEDS_HISTORY, atan2(x.y, x.x) / (2 * M_PI)) \
    X(center_pitch, "clear pitch of a centre", 0, PARTS, along) \
    X(time_along, "time along B", 0, SWINGING, \
      mean_along(states, i) > 0 ? fabs(states->t[i] - states->start_time[i]) : (double)NAN) \
    X(time_against, "time against B", 0, SWINGING, \
      mean_along(states, i) < 0 ? fabs(states->t[i] - states->start_time[i]) : (double)NAN) \
    X(gyration_time, "time of a gyration", 0, MOMENTUM | NEEDS_B, \
      2 * M_PI * gamma * mass / fabs(charge * larmor_norm(B))) \
    X(center_offset, "turns to the centre", 0, MOMENTUM | NEEDS_ELECTRIC | NEEDS_B, \
      turns_to_center(states, i)) \
    X(whole_length, "whole length", 0, NEEDS_START_TIME, \
      states->ended[i] && states->t[i] != states->start_time[i] \
          ? fabs(states->t[i] - states->start_time[i]) : (double)NAN)
/* clang-format on */

LARMOR_INLINE double pitch_angle_of(double along, double across)
{
    return along == 0 && across == 0 ? (double)NAN : atan2(across, along);
}

/* A guiding centre conserves the canonical angular momentum of its motion along B alone. */
LARMOR_INLINE double canonical_of(const struct states *states, size_t i)
{
    const larmor_vec3 B = larmor_get(&states->B, i);
    const larmor_vec3 u =
        larmor_pick(states->has_gyration, larmor_scale(states->along[i] / larmor_norm(B), B),
                    larmor_get(&states->u, i));
    return larmor_cross(larmor_get(&states->x, i),
                        larmor_add_scaled(larmor_scale(states->mass[i], u), states->charge[i],
                                          larmor_get(&states->A, i)))
        .z;
}

LARMOR_INLINE double ratio_of(const struct states *states, size_t i)
{
    const larmor_vectors *slopes = states->slopes;
    return larmor_gyroradius_ratio(larmor_get(&states->B, i), larmor_get(&slopes[0], i),
                                   larmor_get(&slopes[1], i), larmor_get(&slopes[2], i),
                                   states->along[i], states->across[i]) *
           fabs(states->mass[i] / states->charge[i]);
}

/* w is a particle's gamma v less the E x B drift's, and r its offset from its guiding centre. */
struct gyration {
    larmor_vec3 w, r;
};

LARMOR_INLINE struct gyration gyration_of(const struct states *states, size_t i)
{
    const larmor_vec3 B = larmor_get(&states->B, i);
    const double inverse = 1 / larmor_dot(B, B);
    const larmor_vec3 w = larmor_add_scaled(larmor_get(&states->u, i), -states->gamma[i] * inverse,
                                            larmor_cross(larmor_get(&states->E, i), B));
    return (struct gyration){
        w, larmor_scale(states->mass[i] / states->charge[i] * inverse, larmor_cross(B, w))};
}

/* A particle's gamma v along B, less most of its swing with the gyration. */
LARMOR_INLINE double mean_along(const struct states *states, size_t i)
{
    const larmor_vec3 by[] = {larmor_get(&states->slopes[0], i), larmor_get(&states->slopes[1], i),
                              larmor_get(&states->slopes[2], i), larmor_vec(0, 0, 0)};
    const struct gyration own = gyration_of(states, i);
    return states->along[i] + larmor_swing_along(larmor_get(&states->B, i), by, own.w, own.r);
}

LARMOR_INLINE double turns_to_center(const struct states *states, size_t i)
{
    const larmor_vec3 x = larmor_get(&states->x, i);
    const larmor_vec3 center = larmor_subtract(x, gyration_of(states, i).r);
    return atan2(larmor_cross(x, center).z, x.x * center.x + x.y * center.y) / (2 * M_PI);
}

static double triangle_of(const struct states *states, size_t i)
{
    const struct mesh *mesh = mesh_of(states->hit[i]);
    const size_t index = mesh ? mesh_find(mesh, larmor_get(&states->x, i), SIZE_MAX) : SIZE_MAX;
    return index == SIZE_MAX ? (double)NAN : (double)index;
}

/* The angle between the velocity and the normal of the surface that was hit. */
static double incidence_of(const struct states *states, size_t i)
{
    const struct mesh *mesh = mesh_of(states->hit[i]);
    const double triangle = triangle_of(states, i);
    if (!states->hit[i] || (mesh && isnan(triangle)))
        return (double)NAN;
    const larmor_vec3 v = larmor_get(&states->v, i);
    const larmor_vec3 normal = mesh ? triangle_across(&mesh->triangle[(size_t)triangle])
                                    : barrier_normal(states->hit[i], larmor_get(&states->x, i), v);
    return pitch_angle_of(fabs(larmor_dot(v, normal)), larmor_norm(larmor_cross(v, normal)));
}

LARMOR_INLINE double group_of(const struct states *states, size_t i)
{
    return (double)(groups_find(states->groups, states->id[i]) - states->groups->group);
}

#define AS_KERNEL(name, unit, properties, needs, value, meaning)                                   \
    LARMOR_KERNEL(compute_##name, (const struct states *states, double *out), (states, out))       \
    {                                                                                              \
        LARMOR_FOR_EACH (i, states->count) {                                                       \
            LARMOR_UNUSED const larmor_vec3 x = larmor_get(&states->x, i);                         \
            LARMOR_UNUSED const larmor_vec3 B = larmor_get(&states->B, i);                         \
            LARMOR_UNUSED const double mass = states->mass[i];                                     \
            LARMOR_UNUSED const double charge = states->charge[i];                                 \
            LARMOR_UNUSED const double gamma = states->gamma[i];                                   \
            LARMOR_UNUSED const double square = states->square[i];                                 \
            LARMOR_UNUSED const double along = states->along[i];                                   \
            LARMOR_UNUSED const double across = states->across[i];                                 \
            LARMOR_UNUSED const double kinetic = mass * square / (1 + gamma);                      \
            out[i] = value;                                                                        \
        }                                                                                          \
    }
QUANTITIES(AS_KERNEL)
#define AS_HIDDEN_KERNEL(name, text, properties, needs, value) AS_KERNEL(name, , , , value, )
HIDDEN(AS_HIDDEN_KERNEL)

#define AS_ROW(name, unit, properties, needs, value, meaning)                                      \
    {#name, unit, properties, needs, compute_##name, meaning},
const struct built_in built_ins[] = {QUANTITIES(AS_ROW){0}};

#define AS_HIDDEN_ROW(name, text, properties, needs, value)                                        \
    {text, NULL, properties, needs, compute_##name, NULL},
static const struct built_in hidden[] = {HIDDEN(AS_HIDDEN_ROW)};

const struct built_in *built_in_find(const char *name)
{
    for (size_t k = 0; k < COUNT_OF(hidden); k++)
        if (strcmp(name, hidden[k].name) == 0)
            return &hidden[k];
    for (const struct built_in *row = built_ins; row->name; row++)
        if (name_equal(name, row->name))
            return row;
    return NULL;
}

const char *built_in_unit(const struct built_in *built_in, const struct scenario *scenario)
{
    if (!scenario->traced->has_particle && built_in->unit && strcmp(built_in->unit, "m/s") == 0)
        return NULL;
    return built_in->compute == compute_t        ? scenario->traced->time_unit
           : built_in->compute == compute_weight ? groups_weight_unit(&scenario->particles)
                                                 : built_in->unit;
}
