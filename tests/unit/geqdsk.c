/* The field `geqdsk`, on a generated equilibrium with circular surfaces:
 * psi = A r^2, with r the distance from the axis, so q = F / (2 A sqrt(R0^2 - r^2)). */
#include "support/reference.h"
#include "support/slopes.h"
#include "support/tokamak.h"

#define R0 3.0
#define MINOR 0.8
#define A 0.5
#define CURRENT (4 * M_PI * A * MINOR * MINOR / sqrt(R0 * R0 - MINOR * MINOR) / MU0)
#define FIELD "units: si\nfield: {name: geqdsk, file: g"

enum {
    NW = 33,
    NH = 41,
    CORNERS = 40
};

struct style {
    const char *first_line, *number, *counts;
    double psi_factor;
    bool swapped, no_q;
};

static const struct style usual = {"  TEST    01/01/2000  # 1  10ms                    0  33  41",
                                   "%16.9E", "%5d%5d\n", 1};

static double F_at(double share)
{
    return -9 - (1 - share) * (1 - share);
}

static void put(FILE *file, const struct style *style, const double *values, int count)
{
    for (int i = 0; i < count; i++) {
        fprintf(file, style->number, values[i]);
        fputs(i % 5 == 4 || i == count - 1 ? "\n" : "", file);
    }
}

static void write_equilibrium(struct style style)
{
    FILE *file = fopen("g", "w");
    const double edge = style.psi_factor * A * MINOR * MINOR;
    const double head[20] = {
        2.4, 3, R0, 1.8, 0, R0, 0, style.swapped ? edge : 0, style.swapped ? 0 : edge, -3, CURRENT};
    static double values[NW * NH];
    fprintf(file, "%s\n", style.first_line);
    put(file, &style, head, 20);
    for (int array = 0; array < 4; array++) {
        for (int i = 0; i < NW; i++)
            values[i] = array ? 0 : F_at(i / (NW - 1.0));
        put(file, &style, values, NW);
    }
    for (int j = 0; j < NH; j++)
        for (int i = 0; i < NW; i++)
            values[j * NW + i] =
                style.psi_factor * A *
                (pow(1.8 + 2.4 * i / (NW - 1) - R0, 2) + pow(3.0 * j / (NH - 1) - 1.5, 2));
    put(file, &style, values, NW * NH);
    for (int i = 0; i < NW; i++)
        values[i] = style.no_q ? 0
                               : -F_at(i / (NW - 1.0)) /
                                     (2 * A * sqrt(R0 * R0 - MINOR * MINOR * i / (NW - 1)));
    put(file, &style, values, NW);
    fprintf(file, style.counts, CORNERS, 4);
    for (int k = 0; k < CORNERS; k++) {
        values[2 * k] = R0 + MINOR * cos(2 * M_PI * k / CORNERS);
        values[2 * k + 1] = MINOR * sin(2 * M_PI * k / CORNERS);
    }
    put(file, &style, values, 2 * CORNERS);
    put(file, &style, (double[]){1.85, 0, 3, -1.4, 4.15, 0, 3, 1.4}, 8); /* a diamond */
    fclose(file);
}

static void assert_exact_field(struct opened field, double sign)
{
    double error = 0;
    for (int k = 0; k < 200; k++) {
        const double r = 0.0044 * k, R = R0 + r * cos(k), z = r * sin(k), phi = 0.7 * k;
        const double radial = 2 * A * z / R, toroidal = F_at(fmin(1, r * r / (MINOR * MINOR))) / R;
        const larmor_vec3 exact = {radial * cos(phi) - toroidal * sin(phi),
                                   radial * sin(phi) + toroidal * cos(phi), -2 * A * (R - R0) / R};
        error = worse(error, apart(read_field(field, R * cos(phi), R * sin(phi), z, 0).B,
                                   larmor_scale(sign, exact)));
    }
    ck_assert_double_le(error, 1e-7);
}

static const struct {
    int cocos;
    double psi_factor;
} conventions[] = {{1, 1}, {3, -1}, {11, 2 * M_PI}, {13, -2 * M_PI}};

START_TEST(every_convention_gives_the_same_field)
{
    const int cocos = conventions[_i].cocos;
    struct style style = usual;
    style.psi_factor = conventions[_i].psi_factor;
    for (int variant = 0; variant < 3; variant++) {
        style.swapped = variant == 1;
        style.no_q = variant == 2;
        write_equilibrium(style);
        const struct opened field = open_field(FIELD "}");
        assert_exact_field(field, 1);
        assert_contains(field.messages, text("inferred COCOS %d:", cocos));
    }
    assert_exact_field(open_field(text(FIELD ", cocos: %d}", cocos + 4)), 1);
    assert_exact_field(open_field(text(FIELD ", cocos: %d}", cocos + 1)), -1);
    assert_warns(open_field(text(FIELD ", cocos: %d}", (cocos + 10) % 20)), "cocos");
}
END_TEST

static const struct style styles[] = {
    {"33  41", "%+.9e", "%d %d\n", 1},
    {" CHEASE 00/00/00 #000000,00000ms20050328   0  33  41  \r", " %.12E", "%5d %6d\r\n", 1},
};

START_TEST(reads_other_writers_layouts)
{
    write_equilibrium(styles[_i]);
    char *content = read_file("g");
    for (char *c = strchr(content, '\n'); *c; c++)
        *c = (char)(*c == 'E' ? 'D' : *c);
    write_file("g", text("%s &OUT1 more = 1\n0 0 0", content));
    assert_exact_field(open_field(FIELD "}"), 1);
}
END_TEST

START_TEST(reads_an_exponent_without_its_E_and_nan_where_unused)
{
    write_equilibrium(usual);
    char *content = read_file("g");
    char *zeros = strstr(strstr(content, "-9.000000000E+00"), " 0.000000000E+00 0.000000000E+00");
    const char odd[32] = " 0.123456789-105             NaN";
    memcpy(zeros, odd, sizeof odd);
    write_file("g", content);
    assert_exact_field(open_field(FIELD "}"), 1);
}
END_TEST

START_TEST(has_its_q_and_its_current)
{
    write_equilibrium(usual);
    const struct opened field = open_field(FIELD "}");
    const double half = radius_of_flux(field, R0, 0, A * MINOR * MINOR / 2);
    assert_relative(follow_surface(field, R0, 0, half).q,
                    -F_at(0.5) / (2 * A * sqrt(R0 * R0 - MINOR * MINOR / 2)), 1e-3);
    assert_relative(q_of_line(FIELD "}\n", 0, R0 + MINOR * M_SQRT1_2),
                    -F_at(0.5) / (2 * A * sqrt(R0 * R0 - MINOR * MINOR / 2)), 1e-6);
    assert_relative(follow_surface(field, R0, 0, R0 + MINOR).current, CURRENT, 1e-3);
}
END_TEST

START_TEST(the_limiter_bounds_the_domain)
{
    write_equilibrium(usual);
    const struct opened field = open_field(FIELD "}");
    size_t wrong = 0;
    for (int k = 0; k < 20000; k++) {
        const double R = 1.7 + 2.6 * fmod(k * 0.7548776662, 1),
                     z = -1.6 + 3.2 * fmod(k * 0.5698402910, 1);
        wrong += read_field(field, 0, R, z, 0).outside != (fabs(R - R0) / 1.15 + fabs(z) / 1.4 > 1);
    }
    ck_assert_uint_eq(wrong, 0);
    const struct opened open = open_field(FIELD ", limiter: false}");
    ck_assert(!read_field(open, 4.2, 0, 1.5, 0).outside && read_field(open, 4.21, 0, 0, 0).outside);
}
END_TEST

START_TEST(an_alpha_keeps_its_toroidal_momentum_at_the_methods_order)
{
    write_equilibrium(usual);
    double errors[2];
    for (int k = 0; k < 2; k++) {
        const struct outcome run = trace(FIELD "}\nmethod: esav\nparticles: {species: alpha, "
                                               "position: [3.3, 0, 0], velocity: [6e6, 9e6, 7e6]}",
                                         text("time={end: 2 us, steps_per_gyration: %d}", 40 << k));
        const double *x = run.particles->position, *v = run.particles->velocity;
        const double ratio = 2 * CHARGE / ALPHA;
        /* With B_Z = -(1/R) dpsi/dR, R A_phi is -psi. */
        errors[k] = x[0] * v[1] - x[1] * v[0] -
                    ratio * A * (pow(hypot(x[0], x[1]) - R0, 2) + x[2] * x[2]) -
                    (3.3 * 9e6 - ratio * A * 0.09);
        ck_assert_double_le(run.summary.energy_error, 1e-12);
    }
    assert_near(log2(errors[0] / errors[1]), 2, 0.3);
}
END_TEST

START_TEST(has_the_gradient_of_its_B)
{
    write_equilibrium(usual);
    const struct opened field = open_field(FIELD "}");
    ck_assert_double_le(error_of_slopes(field, larmor_vec(2.5, -2.2, 0.31), 1e-4), 1e-9);
    ck_assert_double_le(error_of_slopes(field, larmor_vec(-0.4, 2.9, -1.01), 1e-4), 1e-9);
}
END_TEST

/* The circle of radius 1 meets the diamond where (R - R0)/1.15 + |z|/1.4 = 1. */
START_TEST(a_field_line_ends_on_the_limiter)
{
    write_equilibrium(usual);
    const larmor_particle *end =
        trace(FIELD "}\nmethod: field-line\nparticles: {position: [4, 0, 0]}\n"
                    "time: {end: 1 km, tolerance: 1e-9}")
            .particles;
    const double across = hypot(end->position[0], end->position[1]) - R0,
                 z = fabs(end->position[2]);
    ck_assert_int_eq(end->status, LARMOR_STATUS_OUTSIDE);
    assert_near(across / 1.15 + z / 1.4, 1, 1e-9);
    assert_relative(end->t, atan2(z, across) * hypot(9, 2 * A), 1e-7);
}
END_TEST

START_TEST(a_guiding_centre_keeps_its_energy_and_toroidal_momentum)
{
    write_equilibrium(usual);
    const struct outcome run = trace(
        FIELD
        "}\nmethod: guiding-center\nparticles: {species: alpha, position: [3.4, 0, 0], "
        "velocity: {energy: 1 MeV, pitch_angle: 105 deg}}\ntime: {end: 0.3 ms, tolerance: 1e-8}\n"
        "output: {section: {file: s.csv, normal: z}, columns: [B, kinetic_energy, pitch_angle]}");
    const struct sheet sheet = read_sheet("s.csv");
    const double mass = ALPHA;
    double first = 0;
    ck_assert_uint_ge(sheet.rows, 10);
    for (size_t row = 0; row < sheet.rows; row++) {
        const double x = cell(&sheet, row, "x"), y = cell(&sheet, row, "y");
        const double momentum = toroidal_momentum_along_B(&sheet, row, mass) -
                                2 * CHARGE / mass * A * pow(hypot(x, y) - R0, 2);
        first = row ? first : momentum;
        assert_near(momentum, first, 1e-8 * 3.4 * sqrt(2e6 * CHARGE / mass));
    }
    ck_assert_double_le(run.summary.energy_error, 1e-8);
}
END_TEST

/* psi = R^2 (1 + z^2) / 2, which is 0.02 on the boundary. */
static void write_mirror(const char *lines)
{
    FILE *file = fopen("g", "w");
    double values[44] = {0.5, 2, [8] = 0.02};
    fputs("6 6\n", file);
    put(file, &usual, values, 20);
    put(file, &usual, values + 20, 24);
    for (int j = 0; j < 6; j++)
        for (int i = 0; i < 6; i++)
            values[6 * j + i] = pow(0.1 * i, 2) * (1 + pow(0.4 * j - 1, 2)) / 2;
    put(file, &usual, values, 36);
    fprintf(file, "0 0 0 0 0 0\n%s\n", lines);
    fclose(file);
}

/* The area within psi is pi 0.04 psi/(1 + z^2), so psi is even, and half are within tan(pi/8). */
START_TEST(births_fill_a_mirror_whose_boundary_is_an_open_line)
{
    write_mirror("3 0\n0.15 1 0.21 0 0.15 -1");
    trace(FIELD ", cocos: 3}\nmethod: boris\ntime: {end: 1e-12, step: 1e-12}\n"
                "particles: {species: proton, count: 4000, velocity: [0, 0, 1],\n"
                "  position: {density: {of: psi, at: [0, 0.8], value: [1, 1]}}}\n"
                "output: {final: a.csv, columns: psi}");
    const struct sheet sheet = read_sheet("a.csv");
    double psi = 0, central = 0;
    for (size_t row = 0; row < sheet.rows; row++) {
        psi += cell(&sheet, row, "psi") / 4000;
        central += (fabs(cell(&sheet, row, "z")) < tan(M_PI / 8)) / 4000.0;
    }
    assert_near(psi, 0.4, 4 * 0.8 / sqrt(12 * 4000));
    assert_near(central, 0.5, 4 * 0.5 / sqrt(4000));
}
END_TEST

/* Its wall, at R = 0.35, is an open line. */
START_TEST(a_mirror_needs_its_sign_and_is_regular_on_the_axis)
{
    write_mirror("0 3\n0.4 1 0.35 0 0.4 -1");
    assert_field_refused(FIELD "}", "no plasma current or no magnetic axis; give \"cocos\"");
    const struct opened field = open_field(FIELD ", cocos: 3}");
    ck_assert_double_le(apart(read_field(field, 0, 0, 0.5, 0).B, larmor_vec(0, 0, 1.25)), 1e-8);
    ck_assert_double_le(apart(read_field(field, 0, 0.2, 0.5, 0).B, larmor_vec(0, -0.1, 1.25)),
                        1e-8);
    ck_assert_double_le(error_of_slopes(field, larmor_vec(0, 0, 0.5), 1e-3), 1e-5);
    ck_assert(read_field(field, 0.37, 0, 0, 0).outside);
}
END_TEST

START_TEST(a_file_cut_anywhere_is_refused_with_its_line)
{
    write_equilibrium(usual);
    const char *whole = read_file("g");
    const size_t length = strlen(whole);
    for (size_t cut = length - 2; cut > 100; cut -= cut > length - 40 ? 1 : 97) {
        write_bytes("g", whole, cut);
        const struct opened field = open_field(FIELD "}");
        ck_assert_msg(strncmp(field.error, "g:", 2) == 0 && strstr(field.error, "cut short"),
                      "%zu: %s", cut, field.error);
    }
}
END_TEST

static const struct {
    const char *first_line, *message;
} bad_sizes[] = {
    {"33 40", "should be here; the file is cut short, or the sizes on its first line are wrong"},
    {"34 41", "sizes"},
    {"0 999999999999 41", "g:1:1: this promises a grid of 999999999999 x 41"},
    {"  TEST    01/01/2000  # 1  10ms                    310251025", "a grid of 1025 x 1025"},
    {"no sizes", "check that this is a G-EQDSK file"},
};

START_TEST(wrong_sizes_are_refused)
{
    struct style style = usual;
    style.first_line = bad_sizes[_i].first_line;
    write_equilibrium(style);
    assert_field_refused(FIELD "}", bad_sizes[_i].message);
}
END_TEST

SUITE(geqdsk)
{
    ADD_EACH(every_convention_gives_the_same_field, conventions);
    ADD_EACH(reads_other_writers_layouts, styles);
    ADD(reads_an_exponent_without_its_E_and_nan_where_unused);
    ADD(has_its_q_and_its_current);
    ADD(the_limiter_bounds_the_domain);
    ADD(an_alpha_keeps_its_toroidal_momentum_at_the_methods_order);
    ADD(has_the_gradient_of_its_B);
    ADD(a_field_line_ends_on_the_limiter);
    ADD(a_guiding_centre_keeps_its_energy_and_toroidal_momentum);
    ADD(births_fill_a_mirror_whose_boundary_is_an_open_line);
    ADD(a_mirror_needs_its_sign_and_is_regular_on_the_axis);
    ADD(a_file_cut_anywhere_is_refused_with_its_line);
    ADD_EACH(wrong_sizes_are_refused, bad_sizes);
}
