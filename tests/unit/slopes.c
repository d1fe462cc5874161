/* The exact gradients of B that formulas, maps and coils give. */
#include "support/slopes.h"

#define COILS "periods 1\nbegin filament\nmirror NIL\n"
#define SQUARE "1 1 0 5e3\n-1 1 0.2 5e3\n-1 -1 0 5e3\n1 -1 0 5e3\n1 1 0 0 1 square\n"
#define LOOP "2 0 0.5 3e3 2 loop\n"

static const larmor_vec3 places[] = {{0.31, -0.22, 0.13}, {-0.43, 0.36, -0.27}, {0.05, 0.62, 0.4}};

static void assert_slopes(const char *field, double tolerance)
{
    const struct opened opened = open_field(text("units: si\nfield: %s", field));
    for (size_t k = 0; k < COUNT_OF(places); k++)
        ck_assert_double_le(error_of_slopes(opened, places[k], 1e-4), tolerance);
}

START_TEST(of_formulas)
{
    assert_slopes("{name: formula, B: [sin(y*z) + t*x, x^3/(2 + z), exp(x - y)]}", 1e-10);
    assert_slopes("{name: formula, A: [y*z^2, cos(x*z*t), (x^2 + y^2)^1.5]}", 1e-10);
}
END_TEST

enum {
    ROUND = 5 /* the map in r and z */
};

static const struct {
    const char *header, *options;
    int counts[3];
    double low[3], high[3];
} maps[] = {
    {"x y z Bx By Bz", "", {6, 7, 5}, {-1, -1, -1}, {1, 1, 1}},
    {"x y z Bx By Bz",
     ", offset: [0.1, 0, 0.2], outside: zero",
     {6, 7, 5},
     {-1, -1, -1},
     {1, 1, 1}},
    {"x - z Bx By Bz", ", planar: true", {6, 1, 5}, {-1, 0, -1}, {1, 0, 1}},
    {"x - z Bx By Bz", ", planar: true, degree: 5", {6, 1, 5}, {-1, 0, -1}, {1, 0, 1}},
    {"r phi[rad] z Br Bphi Bz", ", degree: 5", {6, 13, 5}, {0.2, 0, -1}, {1, 2 * M_PI, 1}},
    [ROUND] = {"r - z Br Bphi Bz", "", {6, 1, 5}, {0, 0, -1}, {1, 0, 1}},
    {"r phi[rad] z Br Bphi Bz", "", {6, 13, 5}, {0.2, 0, -1}, {1, 2 * M_PI, 1}},
};

static const char *write_map(int kind)
{
    FILE *file = fopen("map", "w");
    const int *counts = maps[kind].counts;
    for (int n = 0; n < counts[0] * counts[1] * counts[2]; n++) {
        const int index[] = {n % counts[0], n / counts[0] % counts[1], n / counts[0] / counts[1]};
        double a[3];
        for (int k = 0; k < 3; k++)
            a[k] = maps[kind].low[k] +
                   (maps[kind].high[k] - maps[kind].low[k]) * index[k] / fmax(1, counts[k] - 1);
        fprintf(file, "%.17g %.17g %.17g %.17g %.17g %.17g\n", a[0], a[1], a[2],
                a[0] * (a[2] + cos(a[1])), sin(a[0]) * (2 - a[2] * sin(a[1])),
                1 + a[0] * a[0] * exp(a[2] + sin(a[1]) / 3));
    }
    fclose(file);
    return text("{name: grid, file: map, length_unit: m, field_unit: SI, columns: \"%s\"%s}",
                maps[kind].header, maps[kind].options);
}

START_TEST(of_maps)
{
    assert_slopes(write_map(_i), 1e-9);
}
END_TEST

START_TEST(of_a_round_map_on_its_axis)
{
    const struct opened field = open_field(text("units: si\nfield: %s", write_map(ROUND)));
    for (int k = 0; k < 4; k++)
        ck_assert_double_le(error_of_slopes(field, larmor_vec(0, k ? pow(1e-5, k) : 0, 0.3), 1e-6),
                            1e-6);
}
END_TEST

static const char *const tables[] = {
    "",
    ", tabulate: [9, 9, 9], min: [-0.65, -0.65, -0.5], max: [0.65, 0.65, 0.5]",
    ", tabulate: [9, 40, 9], r: [0.2, 0.6], z: [-0.5, 0.5]",
};

START_TEST(of_coils)
{
    write_file("coils", COILS SQUARE LOOP "end");
    assert_slopes(text("{name: coils, file: coils%s}", tables[_i]), 1e-9);
}
END_TEST

START_TEST(of_coils_on_the_axis_and_beside_a_wire)
{
    write_file("coils", COILS SQUARE LOOP "end");
    const struct opened field = open_field("units: si\nfield: {name: coils, file: coils}");
    ck_assert_double_le(error_of_slopes(field, larmor_vec(0, 0, 0.3), 1e-4), 1e-9);
    ck_assert_double_le(error_of_slopes(field, larmor_vec(1e-9, 0, 0.3), 1e-4), 1e-9);
    ck_assert_double_le(error_of_slopes(field, larmor_vec(3, -1, 0), 1e-4), 1e-9);
    ck_assert_double_le(error_of_slopes(field, larmor_vec(1.0001, 0.3, 0), 1e-7), 1e-7);
    ck_assert_double_le(error_of_slopes(field, larmor_vec(0, 2.0001, 0.5001), 1e-7), 1e-7);
}
END_TEST

SUITE(slopes)
{
    ADD(of_formulas);
    ADD_EACH(of_maps, maps);
    ADD(of_a_round_map_on_its_axis);
    ADD_EACH(of_coils, tables);
    ADD(of_coils_on_the_axis_and_beside_a_wire);
}
