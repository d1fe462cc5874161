/* Places, directions and sizes of velocity, against closed forms and exact moments. */
#include "support/support.h"

#define STILL "field: uniform\nmethod: boris\ntime: {end: 0, step: 1}\n"
#define SI "units: si\nrelativistic: true\n" STILL
#define C 299792458.0
#define DEGREE (M_PI / 180)

enum {
    COUNT = 40000
};

/* A sample's mean of a^2, against the exact means of a^2 and a^4. */
static void assert_moment(const double *a, double second, double fourth)
{
    double sum = 0;
    for (size_t i = 0; i < COUNT; i++)
        sum += a[i] * a[i];
    assert_near(sum / COUNT, second, 4 * sqrt((fourth - second * second) / COUNT) + 1e-12);
}

static void assert_mean(const double *a, double mean, double square)
{
    double sum = 0;
    for (size_t i = 0; i < COUNT; i++)
        sum += a[i];
    assert_near(sum / COUNT, mean, 4 * sqrt((square - mean * mean) / COUNT) + 1e-12);
}

static const larmor_vec3 frame[] = {{0.6, 0, 0.8}, {0.8, 0, -0.6}, {0, 1, 0}};

/* The means of the second and fourth powers, along the axis and across it. */
static const struct {
    const char *position;
    double along[2], across[2];
} regions[] = {
#define TILTED "center: [1, 2, 3], axis: [3, 0, 4]"
    {"{disc: {radius: 2, " TILTED "}}", {0, 0}, {4.0 / 4, 16.0 / 8}},
    {"{ring: {radius: 2, " TILTED "}}", {0, 0}, {4.0 / 2, 3 * 16.0 / 8}},
    {"{ring: {radius: 2, width: 2, " TILTED "}}", {0, 0}, {(1 + 9) / 4.0, (1 + 9 + 81) / 8.0}},
    {"{volume: {cylinder: {radius: 2, length: 6, " TILTED "}}}", {3, 81.0 / 5}, {1, 2}},
    {"{volume: {tube: {inner: 1, radius: 3, length: 6, " TILTED "}}}",
     {3, 81.0 / 5},
     {(1 + 9) / 4.0, (1 + 9 + 81) / 8.0}},
    {"{volume: {sphere: {radius: 2, center: [1, 2, 3]}}}", {0.8, 48.0 / 35}, {0.8, 48.0 / 35}},
};

START_TEST(a_region_is_filled_evenly)
{
    const struct outcome run =
        trace(text(STILL "particles: {count: %d, position: %s, velocity: [0, 0, 0]}", COUNT,
                   regions[_i].position));
    double *a = keep(calloc(COUNT, sizeof *a));
    for (int k = 0; k < 3; k++) {
        const double *moments = k ? regions[_i].across : regions[_i].along;
        for (size_t i = 0; i < COUNT; i++)
            a[i] = larmor_dot(larmor_subtract(vec(run.particles[i].position), larmor_vec(1, 2, 3)),
                              frame[k]);
        assert_mean(a, 0, moments[0]);
        assert_moment(a, moments[0], moments[1]);
    }
}
END_TEST

/* In a cone of height 1 on its tip, z has the density 3 z^2, and r^2 is even from 0 to z^2. */
START_TEST(a_polygon_is_filled_evenly)
{
    const struct outcome run = trace(
        text(STILL "particles: {count: %d, position: {volume: {polygon: {r: [0, 1, 0], z: [0, "
                   "1, 1]}}}, velocity: [0, 0, 0]}",
             COUNT));
    double *a = keep(calloc(COUNT, sizeof *a));
    for (size_t i = 0; i < COUNT; i++)
        a[i] = run.particles[i].position[2];
    assert_mean(a, 0.75, 0.6);
    for (size_t i = 0; i < COUNT; i++)
        a[i] = pow(hypot(run.particles[i].position[0], run.particles[i].position[1]) / a[i], 2);
    assert_mean(a, 0.5, 1.0 / 3);
}
END_TEST

/* The cosine is even from 1/2 to 1. */
START_TEST(a_cone_is_even_in_solid_angle)
{
    const struct outcome run =
        trace(text(STILL "particles: {count: %d, position: [0, 0, 0], velocity: {energy: 0.5, "
                         "direction: [3, 0, 4], cone: 60 deg}}",
                   COUNT));
    double *a = keep(calloc(COUNT, sizeof *a));
    double least = 1;
    for (int k = 0; k < 3; k++) {
        for (size_t i = 0; i < COUNT; i++) {
            a[i] = larmor_dot(vec(run.particles[i].velocity), frame[k]);
            least = k ? least : fmin(least, a[i]);
        }
        assert_mean(a, k ? 0 : 0.75, k ? 5.0 / 24 : 7.0 / 12);
        assert_moment(a, k ? 5.0 / 24 : 7.0 / 12,
                      k ? 0.375 * (1 - 7.0 / 6 + 31.0 / 80) : 31.0 / 80);
    }
    assert_near(least, 0.5001, 1e-4);
}
END_TEST

/* The second is half of a normal distribution. */
START_TEST(a_size_may_be_random)
{
    const struct outcome run = trace(
        text(STILL
             "particles: {count: %d, position: [0, 0, 0], velocity: {momentum: %s, direction: -y}}",
             COUNT, _i ? "{normal: {mean: 0, sigma: 1}}" : "{uniform: {min: 1, max: 2}}"));
    double *a = keep(calloc(COUNT, sizeof *a));
    for (size_t i = 0; i < COUNT; i++)
        a[i] = -run.particles[i].velocity[1];
    assert_mean(a, _i ? sqrt(2 / M_PI) : 1.5, _i ? 1 : 7.0 / 3);
    assert_moment(a, _i ? 1 : 7.0 / 3, _i ? 3 : 31.0 / 5);
}
END_TEST

static const char *tokamak(const char *position)
{
    return text("units: si\nfield: {name: geqdsk, file: %s}\nmethod: boris\n"
                "time: {end: 0, step: 1}\nparticles: {species: proton, count: %d, velocity: [1, 0, "
                "0], position: %s}\noutput: {final: a.csv, columns: psi}",
                example_path("data/tokamak.geqdsk"), COUNT, position);
}

/* Here psi = (r/0.9)^2 round R = 3, and the volume is even in psi. So for a density 1 - psi, the
 * mean of psi^n is 2/((n + 1)(n + 2)), and that of R - 3 is <r^2>/6. */
START_TEST(births_follow_a_density_and_the_volume_of_the_torus)
{
    static const char *const positions[] = {
        "{density: {of: psi, at: [0, 0.25, 1], value: [8, 6, 0]}}",
        "{density: {of: psi, file: n.csv}, volume: {cylinder: {radius: 4, length: 2}}}"};
    write_file("n.csv", "psi,density [1/m^3]\n0,1e20\n1,0\n");
    const struct outcome run = trace(tokamak(positions[_i]));
    const struct sheet sheet = read_sheet("a.csv");
    double *psi = keep(calloc(3 * (size_t)COUNT, sizeof *psi));
    double *out = psi + COUNT;
    double *x = out + COUNT;
    double worst = 0;
    for (size_t i = 0; i < COUNT; i++) {
        const double *at = run.particles[i].position;
        x[i] = at[0];
        out[i] = hypot(at[0], at[1]) - 3;
        psi[i] = (out[i] * out[i] + at[2] * at[2]) / 0.81;
        worst = worse(worst, fabs(cell(&sheet, i, "psi") - psi[i]));
    }
    ck_assert_double_le(worst, 1e-8);
    assert_mean(psi, 1.0 / 3, 1.0 / 6);
    assert_moment(psi, 1.0 / 6, 1.0 / 15);
    assert_mean(out, 0.27 / 6, 0.27 / 2);
    assert_mean(x, 0, 4.7);
}
END_TEST

static const char *const barren[][2] = {
    {"{density: {of: psi, at: [0, 1], value: [0, 0]}}", "the density is zero everywhere, so"},
    {"{density: {of: psi, at: [2, 3], value: [1, 1]}}", "where psi runs from"},
    {"{density: {of: psi, at: [0, 1], value: [1, 1]}, volume: {sphere: {radius: 1}}}",
     "no psi there"},
    {"{density: {of: phi, at: [0, 1], value: [1, 1]}}", "did you mean \"psi\""},
    {"{density: {of: psi, at: [1, 0], value: [1, 1]}}", "do not rise"},
    {"{density: {of: psi, at: [0, 1], value: [1, -1]}}", "zero or more"},
    {"{density: {of: psi, at: [0, 1], value: [1]}}", "as long as"},
    {"{density: {of: psi, file: gap.csv}}", "gap.csv:3:1: point 2 of the density lacks a number"},
    {"{volume: {cylinder: {radius: 1}}}", "with a \"length\""},
};

START_TEST(a_density_that_gives_no_births_is_refused)
{
    write_file("gap.csv", "psi,density\n0,1\n,0.5\n1,0\n");
    assert_refused(attempt(tokamak(barren[_i][0])), barren[_i][1]);
}
END_TEST

START_TEST(a_density_against_another_dimension_is_warned_of)
{
    static const char *const units[] = {"Wb", "%", "-", "1", "N"};
    write_file("n.csv", text("psi [%s],density\n0,1\n1,0\n", units[_i]));
    const struct outcome run =
        trace(tokamak("{density: {of: psi, file: n.csv}}"), "particles.count=9");
    if (_i < 2)
        assert_tells(run, "unit-in-prose", "the field's is a plain number");
    else
        ck_assert_ptr_null(strstr(run.messages, "warning"));
}
END_TEST

START_TEST(rigidity_and_momentum_give_their_speeds)
{
    const struct outcome run = trace(
        SI
        "particles:\n- {species: alpha, position: &o [0, 0, 0], velocity: {rigidity: 2 GV, "
        "direction: x}}\n"
        "- {species: muon, position: *o, velocity: {momentum: 105.6583755 MeV/c, direction: y}}\n"
        "- {species: electron, position: *o, velocity: {rigidity: 3 EV, direction: y}}\n"
        "- {species: antimuon, position: *o, velocity: {energy: 0.5 EeV, direction: y}}\n"
        "- {species: proton, position: *o, velocity: {energy: 7 EV, direction: y}}\n"
        "- {species: proton, position: *o, velocity: {energy: 7 ev, direction: y}}\n"
        "output: {final: a.csv, columns: [rigidity, charge, kinetic_energy]}");
    const struct sheet sheet = read_sheet("a.csv");
    assert_relative(run.particles[0].velocity[0], C * 4 / hypot(4, 3.7273794118), 1e-9);
    assert_relative(run.particles[1].velocity[1], C / sqrt(2), 1e-8);
    assert_relative(cell(&sheet, 0, "rigidity"), 2e9, 1e-15);
    assert_relative(cell(&sheet, 2, "rigidity"), 3e18, 1e-15);
    assert_relative(cell(&sheet, 3, "rigidity"), 5e17, 1e-9);
    ck_assert_double_eq(cell(&sheet, 1, "charge"), -cell(&sheet, 3, "charge"));
    ck_assert_double_lt(cell(&sheet, 1, "charge"), 0);
    for (size_t i = 4; i < 6; i++)
        assert_relative(cell(&sheet, i, "kinetic_energy"), 7 * 1.602176634e-19, 1e-15);
}
END_TEST

static const double places[][3] = {{41.86, 12.47, 2e4}, {-70, -170, 0}, {0, 90, -2.9e6},
                                   {89.999, 33, 3.6e7}, {90, 40, 1e5},  {45, 0, 1e12}};

/* By the radius of curvature in the prime vertical. */
static larmor_vec3 geodetic(double latitude, double longitude, double height)
{
    const double e2 = 6.6943799901413e-3;
    const double N = 6378137 / sqrt(1 - e2 * pow(sin(latitude), 2));
    return larmor_vec((N + height) * cos(latitude) * cos(longitude),
                      (N + height) * cos(latitude) * sin(longitude),
                      (N * (1 - e2) + height) * sin(latitude));
}

START_TEST(geographic_places_and_directions)
{
    const double *place = places[_i];
    const double latitude = place[0] * DEGREE, longitude = place[1] * DEGREE;
    const struct outcome run = trace(text(
        SI "particles: {species: proton, position: {latitude: %g deg, longitude: %g deg, altitude: "
           "%g}, velocity: {energy: 1 eV, zenith: 30 deg, azimuth: 60 deg}}\n"
           "output: {final: a.csv, columns: [latitude, longitude, altitude, r, phi]}",
        place[0], place[1], place[2]));
    const larmor_vec3 x = geodetic(latitude, longitude, place[2]);
    const double size = larmor_norm(x);
    ck_assert_double_le(apart(vec(run.particles->position), x), 1e-14 * size);
    const larmor_vec3 v = vec(run.particles->velocity);
    const larmor_vec3 up = {cos(latitude) * cos(longitude), cos(latitude) * sin(longitude),
                            sin(latitude)};
    const larmor_vec3 east = {-sin(longitude), cos(longitude), 0};
    const larmor_vec3 north = {-sin(latitude) * cos(longitude), -sin(latitude) * sin(longitude),
                               cos(latitude)};
    assert_near(larmor_dot(v, up) / larmor_norm(v), -sqrt(0.75), 1e-13);
    assert_near(larmor_dot(v, east) / larmor_norm(v), -sqrt(0.75) / 2, 1e-13);
    assert_near(larmor_dot(v, north) / larmor_norm(v), -0.25, 1e-13);
    const struct sheet sheet = read_sheet("a.csv");
    assert_near(cell(&sheet, 0, "latitude"), latitude, 1e-13);
    assert_near(cell(&sheet, 0, "longitude"), longitude, 1e-15);
    assert_near(cell(&sheet, 0, "phi"), longitude, 1e-15);
    assert_near(cell(&sheet, 0, "altitude"), place[2], 1e-15 * size + 4e-9);
    assert_near(cell(&sheet, 0, "r"), hypot(x.x, x.y), 1e-14 * size);
}
END_TEST

START_TEST(cylindrical_places)
{
    const struct outcome run =
        trace(STILL "particles: {position: {r: 2, phi: 120 deg, z: -1}, velocity: [0, 0, 0]}");
    ck_assert_double_le(apart(vec(run.particles->position), larmor_vec(-1, sqrt(3), -1)), 1e-15);
}
END_TEST

#define PROTON(position, velocity)                                                                 \
    "particles: {species: proton, position: " position ", velocity: " velocity "}"

static const char *const refused[][2] = {
    {STILL "particles: {position: {latitude: 0, longitude: 0, altitude: 1}, velocity: [0, 0, 0]}",
     "\"altitude\" has no meaning in normalized units"},
    {STILL "particles: {position: [0, 0, 0], velocity: {rigidity: 1, direction: x}}",
     "\"rigidity\" has no meaning in normalized units"},
    {SI
     "particles: {species: neutron, position: [0, 0, 0], velocity: {rigidity: 1 GV, direction: x}}",
     "this species is neutral"},
    {SI PROTON("{latitude: 41.86, longitude: 0, altitude: 0}", "[0, 0, 0]"), "in radians"},
    {SI PROTON("{latitude: 0, longitude: 6, altitude: 0}", "[0, 0, 0]"), "with deg or rad"},
    {SI PROTON("{latitude: 0, longitude: 0}", "[0, 0, 0]"), "lacks \"altitude\""},
    {SI PROTON("{latitude: 0, r: 1}", "[0, 0, 0]"), "do not make a position"},
    {SI PROTON("{ring: {radius: 1, width: 3}}", "[0, 0, 0]"), "twice the radius"},
    {SI PROTON("[0, 0, 0]", "{rigidity: 1 GeV, direction: x}"), "has another"},
    {SI PROTON("[0, 0, 0]", "{rigidity: 1 GV, energy: 1 GeV, direction: x}"),
     "do not make a velocity"},
    {SI PROTON("[0, 0, 0]", "{energy: 1 GeV, azimuth: 1}"), "do not make a velocity"},
    {SI PROTON("[0, 0, 0]", "{energy: 1 GeV, direction: isotropic, cone: 1}"), "for a cone"},
    {SI PROTON("{density: {of: psi, at: [0, 1], value: [1, 1]}}", "[0, 0, 0]"), "no named scalars"},
};

START_TEST(bad_sources_are_refused)
{
    assert_refused(attempt(refused[_i][0]), refused[_i][1]);
}
END_TEST

START_TEST(a_bare_rigidity_is_doubted)
{
    assert_warns(trace(SI PROTON("[0, 0, 0]", "{rigidity: 6.3, direction: x}")), "missing-unit");
}
END_TEST

START_TEST(a_range_of_start_times_with_one_unit_is_doubted)
{
    const char *yaml = SI PROTON("[0, 0, 0]", "[1, 0, 0]");
    const char *time = "time={end: 1 us, step: 10 ns}";
    assert_tells(trace(yaml, time, "particles.start_time={uniform: {min: 1e-9, max: 5 ns}}"),
                 "missing-unit", "start_time");
    ck_assert(!has_warning(
        trace(yaml, time, "particles.start_time={uniform: {min: 0, max: 5 ns}}").messages,
        "missing-unit", ""));
}
END_TEST

SUITE(sources)
{
    ADD(a_range_of_start_times_with_one_unit_is_doubted);
    ADD_EACH(a_region_is_filled_evenly, regions);
    ADD(a_polygon_is_filled_evenly);
    ADD(a_cone_is_even_in_solid_angle);
    tcase_add_loop_test(tests, births_follow_a_density_and_the_volume_of_the_torus, 0, 2);
    ADD_EACH(a_density_that_gives_no_births_is_refused, barren);
    tcase_add_loop_test(tests, a_size_may_be_random, 0, 2);
    tcase_add_loop_test(tests, a_density_against_another_dimension_is_warned_of, 0, 5);
    ADD(rigidity_and_momentum_give_their_speeds);
    ADD_EACH(geographic_places_and_directions, places);
    ADD(cylindrical_places);
    ADD_EACH(bad_sources_are_refused, refused);
    ADD(a_bare_rigidity_is_doubted);
}
