/* Measures a tokamak's field from its values alone. */
#ifndef TESTS_TOKAMAK_H
#define TESTS_TOKAMAK_H

#include "support/reference.h"

struct surface {
    double q;
    double current; /* through it, along phi anticlockwise from above */
};

/* The flux per radian between two points on a line of constant z, up to its sign. */
static inline double flux_between(struct opened field, double from, double to, double z)
{
    double sum = 0;
    for (int k = 0; k < 60; k++) { /* Gauss's rule of two points, on 30 pieces */
        const int piece = k / 2;
        const double R = from + (to - from) * (piece + 0.5 + (k % 2 - 0.5) / sqrt(3)) / 30;
        sum += R * read_field(field, R, 0, z, 0).B.z * (to - from) / 60;
    }
    return sum;
}

/* Follows the poloidal field once round the axis, from R on the axis's level. */
static inline struct surface follow_surface(struct opened field, double axis_R, double axis_z,
                                            double R)
{
    const double ds = (R - axis_R) / 400;
    struct surface surface = {0, 0};
    double z = axis_z;
    double turned = 0;
    for (int n = 0; n < 100000 && fabs(turned) < 2 * M_PI; n++) {
        larmor_vec3 B = read_field(field, R, 0, z, 0).B;
        const double middle = R + ds / 2 * B.x / hypot(B.x, B.z);
        B = read_field(field, middle, 0, z + ds / 2 * B.z / hypot(B.x, B.z), 0).B;
        const double before = atan2(z - axis_z, R - axis_R);
        R += ds * B.x / hypot(B.x, B.z);
        z += ds * B.z / hypot(B.x, B.z);
        turned += remainder(atan2(z - axis_z, R - axis_R) - before, 2 * M_PI);
        surface.q += fabs(B.y) * ds / (hypot(B.x, B.z) * middle * 2 * M_PI);
        surface.current += hypot(B.x, B.z) * ds / MU0;
    }
    /* phi points into the (R, z) page, so a positive current has a clockwise field. */
    surface.current = copysign(surface.current, -turned);
    return surface;
}

/* The turns round the torus that a field line from there takes for one round the axis. */
static inline double q_of_line(const char *field, double axis_z, double R)
{
    trace(text("%smethod: field-line\nparticles: {position: [%.17g, 0, %.17g]}\n"
               "time: {end: %.17g, tolerance: 1e-8}\noutput: {trajectory: line.csv}",
               field, R, axis_z, 20 * R));
    const struct sheet sheet = read_sheet("line.csv");
    const double way = cell(&sheet, 0, "vz");
    double turned = 0;
    for (size_t row = 1; row < sheet.rows; row++) {
        const double step =
            remainder(atan2(cell(&sheet, row, "y"), cell(&sheet, row, "x")) -
                          atan2(cell(&sheet, row - 1, "y"), cell(&sheet, row - 1, "x")),
                      2 * M_PI);
        const double before = cell(&sheet, row - 1, "z") - axis_z,
                     z = cell(&sheet, row, "z") - axis_z;
        if (before * way < 0 && z * way >= 0)
            return fabs(turned + step * before / (before - z)) / (2 * M_PI);
        turned += step;
    }
    return (double)NAN;
}

/* R v_along b_phi, for a guiding centre's row with B, kinetic_energy and pitch_angle. */
static inline double toroidal_momentum_along_B(const struct sheet *sheet, size_t row, double mass)
{
    const larmor_vec3 B = {cell(sheet, row, "Bx"), cell(sheet, row, "By"), cell(sheet, row, "Bz")};
    return sqrt(2 * cell(sheet, row, "kinetic_energy") / mass) *
           cos(cell(sheet, row, "pitch_angle")) *
           (cell(sheet, row, "x") * B.y - cell(sheet, row, "y") * B.x) / larmor_norm(B);
}

/* Where the flux from the axis reaches a value, on the outer side. */
static inline double radius_of_flux(struct opened field, double axis_R, double axis_z, double flux)
{
    double R = axis_R;
    for (double step = axis_R / 16; step > 1e-6 * axis_R;) {
        if (fabs(flux_between(field, axis_R, R + step, axis_z)) < flux)
            R += step;
        else
            step /= 2;
    }
    return R;
}

#endif
