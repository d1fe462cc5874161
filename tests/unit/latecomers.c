/* Particles with start times of their own. */
#include "support/support.h"

/* From rest at s: v = sin t - sin s, and x = cos s - cos t - (t - s) sin s. */
#define DRIVEN "field: {name: formula, U: -x*cos(t)}\n"
#define AT_REST "position: [0, 0, 0], velocity: [0, 0, 0]"

static double x_of(double s, double t)
{
    return cos(s) - cos(t) - (t - s) * sin(s);
}

static const struct {
    const char *method, *time, *cadence;
    double sign;
} runs[] = {
    {"{name: composition, base: boris, order: 8}", "step: 0.125", "every: 8", 1},
    {"{name: composition, base: {name: sav, shift: 100}, order: 8}", "step: 0.125", "interval: 0.3",
     1},
    {"{name: composition, base: boris, order: 8}", "step: 0.125", "interval: 0.3", -1},
    {"{name: composition, base: exact-boris, order: 8}", "step: 0.125", "every: 1", 1},
    {"extrapolation", "tolerance: 1e-12, max_step: 2", "interval: 0.25", 1},
    {"extrapolation", "tolerance: 1e-12", "interval: 0.3", -1},
};

static const char *scenario_of(int k, const char *start_time)
{
    return text(
        DRIVEN
        "method: %s\ntime: {end: %g, %s}\nparticles: {" AT_REST
        ", start_time: %s}\noutput: {trajectory: a.csv, %s, columns: [start_time, flight_time]}",
        runs[k].method, 10 * runs[k].sign, runs[k].time, start_time, runs[k].cadence);
}

static const char *spread_of(int k)
{
    return text("{from: 0, to: %g, count: 157}", 9.75 * runs[k].sign);
}

START_TEST(each_is_traced_from_its_own_time)
{
    const struct outcome run = trace(scenario_of(_i, spread_of(_i)));
    const struct sheet sheet = read_sheet("a.csv");
    double worst = 0;
    for (size_t id = 0; id < 157; id++)
        worst = worse(worst, fabs(run.particles[id].position[0] -
                                  x_of(runs[_i].sign * (double)id / 16, 10 * runs[_i].sign)));
    size_t expected = 0;
    for (size_t row = 0; row < sheet.rows; row++) {
        const double t = cell(&sheet, row, "t");
        const double s = runs[_i].sign * cell(&sheet, row, "id") / 16;
        worst = worse(worst, fabs(cell(&sheet, row, "x") - x_of(s, t)) +
                                 fabs(cell(&sheet, row, "start_time") - s) +
                                 fabs(cell(&sheet, row, "flight_time") - (fabs(t) - fabs(s))));
        if (s == 0)
            expected += (size_t)fmin(157, fmax(1, ceil(16 * fabs(t))));
    }
    ck_assert_double_le(worst, 1e-10);
    ck_assert_uint_gt(expected, 157);
    ck_assert_uint_eq(sheet.rows, expected);
}
END_TEST

START_TEST(bits_depend_on_no_neighbour)
{
    const struct outcome many = succeeded(attempt_with(2, scenario_of(_i, spread_of(_i)), NULL));
    for (int id = 0; id < 157; id += 31) {
        const struct outcome one =
            trace(scenario_of(_i, text("%g", runs[_i].sign * id / 16)), "output=");
        ck_assert(same_bits(&many.particles[id], one.particles));
    }
}
END_TEST

START_TEST(the_estimate_follows_them)
{
    const struct outcome run = trace(scenario_of(_i, spread_of(_i)), "estimate=true");
    ck_assert_str_eq(run.messages, "");
    ck_assert_double_le(run.summary.orbit_error, 1e-9);
}
END_TEST

START_TEST(events_in_the_first_part_of_a_step_are_found)
{
    const struct outcome run =
        trace(text("field: uniform\nmethod: boris\ntime: {end: 10, %s}\n"
                   "particles: {position: [0, 0, 0], velocity: [1, 0, 0], start_time: {values: "
                   "[3.1, 3.9, 4]}}\n"
                   "stop: [{inside: {plane: {normal: [-1, 0, 0]}}}, {inside: {plane: {point: [0.5, "
                   "0, 0], normal: x}}}]\n"
                   "output: {section: {file: a.csv, point: [0.25, 0, 0], normal: x}}",
                   _i ? "tolerance: 1e-8" : "step: 1"));
    const struct sheet sheet = read_sheet("a.csv");
    ck_assert_uint_eq(sheet.rows, 3);
    for (size_t id = 0; id < 3; id++) {
        const double start = (const double[]){3.1, 3.9, 4}[id];
        assert_near(run.particles[id].t, start + 0.5, 1e-13);
        assert_near(cell(&sheet, id, "t"), start + 0.25, 1e-13);
    }
}
END_TEST

START_TEST(a_late_guiding_centre_is_as_accurate_as_an_early_one)
{
    const char *scenario =
        "field: {name: dipole, equatorial_field: 1e4, radius: 1}\nmethod: guiding-center\n"
        "particles: {position: [2, 0, 0], velocity: {energy: 0.5, pitch_angle: 0.7}}\n"
        "time: {end: 20, tolerance: 1e-9, max_step: 10}";
    const struct outcome early = trace(scenario);
    const struct outcome late = trace(scenario, "time.end=1020", "particles.start_time=1000");
    ck_assert_double_le(distance(early.particles->position, late.particles->position), 1e-7);
}
END_TEST

START_TEST(random_times_have_their_moments)
{
    enum {
        COUNT = 20000
    };
    const struct outcome run = trace(text(
        "field: uniform\nmethod: boris\ntime: {end: 20, step: 5}\nparticles: {count: %d, position: "
        "[0, 0, 0], velocity: [1, 0, 0], start_time: %s}",
        COUNT, _i ? "{normal: {mean: 10, sigma: 1}}" : "{uniform: {min: 7, max: 13}}"));
    double sums[2] = {0};
    for (size_t i = 0; i < COUNT; i++) {
        sums[0] += run.particles[i].position[0] - 10;
        sums[1] += pow(run.particles[i].position[0] - 10, 2);
    }
    assert_near(sums[0] / COUNT, 0, 4 * sqrt((_i ? 1.0 : 3.0) / COUNT));
    assert_near(sums[1] / COUNT, _i ? 1 : 3, 4 * sqrt((_i ? 2 : 7.2) / COUNT));
}
END_TEST

#define FROM_FILE                                                                                  \
    "units: si\nfield: uniform\nmethod: boris\ntime: {end: 1 s, step: 0.3 s}\n"                    \
    "particles: {species: proton, file: p.csv, start_time: file}"

START_TEST(a_file_gives_its_own)
{
    write_file("p.csv", "t [ms],x,y,z,vx,vy,vz\n250,0,0,0,1,0,0\n0,0,0,0,1,0,0\n");
    const struct outcome run = trace(FROM_FILE);
    ck_assert_str_eq(run.messages, "");
    assert_near(run.particles[0].position[0], 0.75, 1e-15);
    assert_near(run.particles[1].position[0], 1, 1e-15);
    assert_refused(attempt(FROM_FILE, "time.end=0.25"), "particle 0 is to start at t = 0.25");
    assert_refused(attempt(FROM_FILE, "time.start=0.1"), "particle 1 is to start at t = 0,");
    write_file("p.csv", "t,x,y,z,vx,vy,vz\n0,0,0,0,1,0,0\n,0,0,0,1,0,0\n");
    assert_refused(attempt(FROM_FILE), "p.csv:3");
    write_file("p.csv", "x,y,z,vx,vy,vz\n0,0,0,1,0,0\n");
    assert_refused(attempt(FROM_FILE), "no column \"t\"");
}
END_TEST

SUITE(latecomers)
{
    ADD_EACH(each_is_traced_from_its_own_time, runs);
    ADD_EACH(bits_depend_on_no_neighbour, runs);
    ADD_EACH(the_estimate_follows_them, runs);
    tcase_add_loop_test(tests, events_in_the_first_part_of_a_step_are_found, 0, 2);
    ADD(a_late_guiding_centre_is_as_accurate_as_an_early_one);
    tcase_add_loop_test(tests, random_times_have_their_moments, 0, 2);
    ADD(a_file_gives_its_own);
}
