/* The method `guiding-center`. */
#include "support/checks.h"
#include "support/reference.h"

#define METHOD "method: guiding-center\n"
#define EIGHTH "method={name: guiding-center, order: 8}"
#define COLUMNS_WANTED                                                                             \
    "columns: [kinetic_energy, pitch_angle, magnetic_moment, gamma, gyroradius_ratio]"

static const char *const clocks[] = {"time.tolerance=1e-10", "time.step=0.01"};

static const char *scenario(const char *field, const char *position, const char *velocity,
                            double end)
{
    return text(METHOD "field: %s\nparticles: {position: %s, velocity: %s}\n"
                       "time: {end: %.17g, tolerance: 1e-10}\n",
                field, position, velocity, end);
}

/* The periods are from the quadratures of the bounce and of the mean drift. At this gyrophase the
 * centre is beside the particle, as far out as it. */
START_TEST(a_belt_particle_has_its_bounce_and_drift_periods)
{
    const double radius = 5 * 6371.2e3, B = 3.07e-5 / 125, pitch = M_PI / 18;
    const double gamma = 1 + 1e6 * CHARGE / (ELECTRON * LIGHT * LIGHT);
    const double momentum = ELECTRON * LIGHT * sqrt(gamma * gamma - 1);
    const struct outcome run =
        trace(text(METHOD "units: si\nrelativistic: true\nfield: dipole\nestimate: true\n"
                          "particles: {species: %s, position: [31856 km, 0, 0], velocity: {energy: "
                          "1 MeV, pitch_angle: 10 deg}}\ntime: {end: 5.5 s, %s}\n"
                          "output: {section: {file: s.csv, normal: z}, " COLUMNS_WANTED "}",
                   _i % 2 ? "positron" : "electron", _i / 2 ? "step: 0.5 ms" : "tolerance: 1e-10"));
    const struct sheet sheet = read_sheet("s.csv");
    ck_assert_str_eq(run.messages, "");
    ck_assert_uint_eq(sheet.rows, 10);
    const double t = cell(&sheet, 9, "t");
    const double turned = atan2(cell(&sheet, 9, "y"), cell(&sheet, 9, "x")) -
                          atan2(cell(&sheet, 0, "y"), cell(&sheet, 0, "x"));
    assert_relative(t / 10, 0.543284625, 1e-7);
    assert_relative(2 * M_PI * 0.9 * t / turned, _i % 2 ? -1037.30459 : 1037.30459, 1e-7);
    assert_relative(cell(&sheet, 9, "pitch_angle"), pitch, 1e-7);
    assert_relative(cell(&sheet, 9, "kinetic_energy"), 1e6 * CHARGE, 1e-8);
    assert_relative(cell(&sheet, 9, "energy"), 1e6 * CHARGE, 1e-8);
    assert_relative(cell(&sheet, 9, "gamma"), gamma, 1e-8);
    assert_relative(cell(&sheet, 9, "vz"), momentum / (gamma * ELECTRON) * cos(pitch), 1e-7);
    assert_relative(cell(&sheet, 9, "magnetic_moment"),
                    pow(momentum * sin(pitch), 2) / (2 * ELECTRON * B), 1e-7);
    assert_relative(cell(&sheet, 9, "gyroradius_ratio"), 3 * momentum / (CHARGE * B * radius),
                    1e-7);
}
END_TEST

/* The particle's orbit is a cycloid whose centre starts at (1 + 0.31/B, -0.2/B, 0) for q/m = 1. */
START_TEST(it_drifts_with_E_cross_B_and_falls_along_B)
{
    for (int charge = -1; charge <= 1; charge += 2) {
        const struct outcome run =
            trace(scenario("{name: uniform, B: [0, 0, 50], E: [0.5, 0, 0.03]}", "[1, 0, 0]",
                           "[0.2, 0.3, 0.1]", 4),
                  clocks[_i], text("particles.species={charge: %d, mass: 1}", charge));
        ck_assert_double_le(distance(run.particles->position,
                                     (double[]){1 + charge * 0.31 / 50, -charge * 0.2 / 50 - 0.04,
                                                0.4 + charge * 0.24}),
                            1e-13);
        ck_assert_double_le(
            distance(run.particles->velocity, (double[]){0, -0.01, 0.1 + charge * 0.12}), 1e-14);
        ck_assert_double_le(run.summary.energy_error, 1e-13);
        ck_assert_str_eq(run.messages, "");
    }
}
END_TEST

/* With u = gamma v, the two drifts are u_across^2 |grad B|/(2 gamma B^2) and
 * u_along^2/(gamma B R). */
START_TEST(it_has_the_grad_B_and_curvature_drifts)
{
    for (int relativistic = 0; relativistic < 2; relativistic++) {
        const double gamma = relativistic ? 1 / sqrt(1 - 0.85) : 1;
        const char *setting = relativistic ? "relativistic=true" : "relativistic=false";
        const larmor_particle *end = trace(scenario("{name: formula, B: [0, 0, 100 + 20*x]}",
                                                    "[0, 0, 0]", "[0.6, 0, 0.7]", 3),
                                           clocks[_i], setting)
                                         .particles;
        const double drift = gamma * 0.36 * 20 / 2e4;
        ck_assert_double_le(distance(end->velocity, (double[]){0, drift, 0.7}), 1e-14);
        assert_near(end->position[1], 3 * drift - gamma * 0.006, 1e-14);

        end =
            trace(scenario("{name: formula, B: [-100*y/sqrt(x^2 + y^2), 100*x/sqrt(x^2 + y^2), 0]}",
                           "[2, 0, 0]", "[0.6, 0.7, 0]", 3),
                  clocks[_i], setting)
                .particles;
        ck_assert_double_le(distance(end->position, (double[]){2 * cos(1.05), 2 * sin(1.05),
                                                               gamma * (0.006 + 3 * 0.49 / 200)}),
                            1e-10);
    }
}
END_TEST

/* The flux within the drift's circle and the moment are both kept. */
START_TEST(a_rising_B_compresses_and_heats)
{
    const struct outcome run =
        trace(scenario("{name: formula, A: [-50*y*(1 + t), 50*x*(1 + t), 0]}", "[0.01, 0, 0]",
                       "[-0.005, -0.5, 0.2]", 3),
              clocks[_i]);
    ck_assert_double_le(distance(run.particles->position, (double[]){0.0025, 0, 0.6}), 1e-11);
    assert_relative(run.particles->energy, 4 * 0.125 + 0.02, 1e-10);
    ck_assert_str_eq(run.messages, "");
}
END_TEST

/* The centre turns with b, and the force for that gives the drift u omega/B. */
START_TEST(a_turning_B_gives_its_drift)
{
    const larmor_particle *end =
        trace(scenario("{name: formula, B: [1000*sin(t/2), 0, 1000*cos(t/2)], E: [0, 0, 0]}",
                       "[0, 0, 0]", "[0, 0, 3]", 2),
              clocks[_i])
            .particles;
    ck_assert_double_le(distance(end->position, (double[]){6 * (1 - cos(1)), 0.003, 6 * sin(1)}),
                        1e-9);
}
END_TEST

/* E stays as it is while B grows, as the equations assume. */
static const char *const fields[] = {
    "{name: formula, B: [S*(x*z/2 - 3*y)/(x^2 + y^2), S*(y*z/2 + 3*x)/(x^2 + y^2), "
    "S*(3/sqrt(x^2 + y^2) - 1)/2]",
    "{name: formula, U: 0.02*(x*y + z^2), A: [-S*y*(1 + z^2/4) - 5*y*sin(t), S*x + z*t, 0]",
};

/* Over one gyration about the time t, by the trapezoidal rule. */
static larmor_vec3 mean_of_the_orbit(const char *yaml, double t, double period)
{
    const char *method = "method={name: composition, base: boris, order: 6}";
    trace(yaml, method, text("time={end: %.17g, step: %.17g}", t - period / 2, period / 32),
          "output.final=f.csv");
    trace(yaml, method, "particles={file: f.csv}", "output.trajectory=t.csv",
          text("time={start: %.17g, end: %.17g, step: %.17g}", t - period / 2, t + period / 2,
               period / 32));
    const struct sheet sheet = read_sheet("t.csv");
    larmor_vec3 sum = {0, 0, 0};
    for (size_t k = 0; k <= 32; k++)
        sum = larmor_add_scaled(
            sum, k % 32 ? 1.0 / 32 : 1.0 / 64,
            larmor_vec(cell(&sheet, k, "x"), cell(&sheet, k, "y"), cell(&sheet, k, "z")));
    return sum;
}

START_TEST(it_nears_the_mean_of_the_orbit_as_the_gyroradius_falls)
{
    double before = HUGE_VAL;
    for (int strength = 50; strength <= 200; strength *= 2) {
        const char *field = text("%s, constants: {S: %d}}", fields[_i % 2], strength);
        const struct opened opened = open_field(text("field: %s", field));
        double gap = 0;
        for (int t = 4; t <= 20; t += 4) {
            const char *yaml =
                text("%srelativistic: %s", scenario(field, "[3.6, 0, 0]", "[0.3, 0.25, 0.5]", t),
                     _i / 2 ? "true" : "false");
            const larmor_particle *centre = trace(yaml).particles;
            const larmor_vec3 x = vec(centre->position);
            const struct reading at = read_field(opened, x.x, x.y, x.z, t);
            const double gamma = _i / 2 ? 1 + centre->energy - at.U : 1;
            gap = worse(gap,
                        apart(mean_of_the_orbit(yaml, t, 2 * M_PI * gamma / larmor_norm(at.B)), x));
        }
        printf("field %d, strength %d: %.3g from the mean\n", _i, strength, gap);
        ck_assert_double_le(gap, fmin(before / 3, 100.0 / (strength * strength)));
        before = gap;
    }
}
END_TEST

/* On the axis of B = 1 + z^2, z = (u/omega) sin(omega t), with omega the speed across B at z = 0.
 * The particle starts where its line's curvature is its gyroradius r, so u = 1 + r^2. */
#define ALONG 1.0004
#define OMEGA sqrt(5 - ALONG * ALONG)
#define BOUNCE(t) (ALONG / OMEGA * sin(OMEGA * (t)))
#define BOTTLE "{name: formula, B: [-100*x*z, -100*y*z, 100*(1 + z^2)]}"
#define ON_AXIS "[0, 0.02, 0]", "[2, 0, 1]"

START_TEST(it_has_order_five)
{
    double errors[2];
    for (int k = 0; k < 2; k++)
        errors[k] = trace(scenario(BOTTLE, ON_AXIS, 3), text("time.step=%g", 0.02 / (1 + k)))
                        .particles->position[2] -
                    BOUNCE(3);
    assert_near(log2(errors[0] / errors[1]), 5, 0.3);
    assert_passes_checks(scenario(BOTTLE, ON_AXIS, 3));
}
END_TEST

START_TEST(it_has_order_eight_on_request)
{
    double errors[2];
    for (int k = 0; k < 2; k++)
        errors[k] = trace(scenario(BOTTLE, ON_AXIS, 3), EIGHTH, text("time.step=%g", 0.2 / (1 + k)))
                        .particles->position[2] -
                    BOUNCE(3);
    assert_near(log2(errors[0] / errors[1]), 8, 0.4);
    const struct outcome high = trace(scenario(BOTTLE, ON_AXIS, 30), EIGHTH, "time.max_step=1");
    assert_near(high.particles->position[2], BOUNCE(30), 1e-8);
    ck_assert_uint_lt(high.summary.evaluations,
                      trace(scenario(BOTTLE, ON_AXIS, 30), "time.max_step=1").summary.evaluations /
                          2);
}
END_TEST

/* The first of these steps is longer than a bounce, and its stages are far out in a weak field. */
START_TEST(a_wild_step_of_order_eight_is_rejected)
{
    const struct outcome run = trace(
        "units: si\nrelativistic: true\nfield: dipole\ntime: {end: 3 s, tolerance: 1e-8, max_step: "
        "100 s}\nparticles: {species: electron, at: center, position: [5 Re, 0, 0], velocity: "
        "{energy: 1 MeV, pitch_angle: {from: 15 deg, to: 85 deg, count: 200}}}\n"
        "stop: {outside: {sphere: {radius: 10 Re}}}",
        EIGHTH);
    ck_assert_uint_eq(run.summary.done, 200);
}
END_TEST

/* At a pitch angle of 90 degrees the bounce is far smaller than the tolerance, so only a short
 * max_step resolves it. */
START_TEST(a_bounce_that_the_steps_do_not_follow_gives_a_warning)
{
    const struct outcome run = trace(
        "units: si\nrelativistic: true\nfield: dipole\ntime: {end: 200 s, tolerance: 1e-6}\n"
        "particles: {species: electron, at: center, position: [5 Re, 0, 0], velocity: {energy: 1 "
        "MeV, pitch_angle: 90 deg}}\noutput: {final: f.csv, columns: bounce_frequency}",
        EIGHTH, _i ? "time.max_step=20 ms" : NULL);
    const struct sheet sheet = read_sheet("f.csv");
    ck_assert_int_eq(has_warning(run.messages, "coarse-bounce", ""), !_i);
    /* A small bounce about a dipole's equator has the angular frequency 3 v/(sqrt(2) r). */
    const double gamma = 1 + 1e6 * CHARGE / (ELECTRON * LIGHT * LIGHT);
    const double omega = 3 * LIGHT * sqrt(1 - 1 / (gamma * gamma)) / (M_SQRT2 * 5 * 6371.2e3);
    if (_i)
        assert_relative(cell(&sheet, 0, "bounce_frequency"), omega / (2 * M_PI), 1e-4);
}
END_TEST

/* Without keep_energy, such steps take a tenth of the bounce's amplitude away. The second orbit
 * hardly bounces, and the third is held by a potential. */
START_TEST(keep_energy_keeps_the_amplitude_of_a_bounce)
{
    const char *const keep = "method={name: guiding-center, keep_energy: true}";
    const char *const output = "output={section: {file: s.csv, of: vz, value: 0}}";
    const char *yaml = scenario(BOTTLE, ON_AXIS, 10000);
    ck_assert_double_gt(trace(yaml, "time.step=0.25").summary.energy_error, 0.01);
    ck_assert_double_lt(trace(yaml, "time.step=0.25", keep, output).summary.energy_error, 1e-9);
    const struct sheet sheet = read_sheet("s.csv");
    assert_relative(cell(&sheet, sheet.rows - 1, "z"), -ALONG / OMEGA, 1e-7);

    yaml = scenario(BOTTLE, "[0.5, 0.02, 0]", "[2, 0, 1e-9]", 1000);
    assert_near(trace(yaml, "time.step=0.25", keep).particles->position[2], 0, 1e-8);
    yaml = scenario("{name: formula, B: [0, 0, 100], U: z^2/2}", "[0, 0, 1]", "[0, 0, 0]", 10000);
    ck_assert_double_lt(
        trace(yaml, "time.step=0.4", keep, "relativistic=true").summary.energy_error, 1e-9);
}
END_TEST

START_TEST(a_stop_and_a_sample_have_the_state_of_their_instant)
{
    const struct outcome run =
        trace(scenario(BOTTLE, ON_AXIS, 3), clocks[_i],
              "stop={outside: {box: {min: [-1, -1, -0.25], max: [1, 1, 1]}}}",
              "output={final: f.csv, trajectory: t.csv, interval: 0.3333, " COLUMNS_WANTED "}");
    ck_assert_int_eq(run.particles->status, LARMOR_STATUS_STOPPED);
    for (int k = 0; k < 2; k++) {
        const struct sheet sheet = read_sheet(k ? "t.csv" : "f.csv");
        const size_t row = k ? 4 : 0;
        const double t = k ? 1.3332 : (M_PI + asin(0.25 * OMEGA / ALONG)) / OMEGA;
        assert_near(cell(&sheet, row, "t"), t, 1e-10);
        assert_near(cell(&sheet, row, "z"), BOUNCE(t), 1e-10);
        assert_near(cell(&sheet, row, "vz"), ALONG * cos(OMEGA * t), 1e-10);
        assert_near(cell(&sheet, row, "pitch_angle"), acos(ALONG * cos(OMEGA * t) / sqrt(5)),
                    1e-10);
        assert_near(cell(&sheet, row, "magnetic_moment"), OMEGA * OMEGA / 200, 1e-12);
        assert_near(cell(&sheet, row, "energy"), 2.5, 1e-10);
    }
}
END_TEST

START_TEST(it_runs_back_to_its_start)
{
    const larmor_particle *end = trace(scenario(BOTTLE, ON_AXIS, -3), clocks[_i]).particles;
    assert_near(end->position[2], BOUNCE(-3), 1e-9);
}
END_TEST

START_TEST(it_keeps_the_canonical_momentum)
{
    trace(scenario("{name: dipole, equatorial_field: 300}", "[1, 0, 0.1]", "[0.3, 0.4, 0.5]", 30),
          "relativistic=true",
          "output={trajectory: t.csv, interval: 1, columns: canonical_angular_momentum}");
    const struct sheet sheet = read_sheet("t.csv");
    ck_assert_uint_eq(sheet.rows, 31);
    for (size_t row = 1; row < sheet.rows; row++)
        assert_relative(cell(&sheet, row, "canonical_angular_momentum"),
                        cell(&sheet, 0, "canonical_angular_momentum"), 1e-10);
}
END_TEST

/* The drift of a runaway adds to a speed along B that is all but c. */
START_TEST(the_centre_may_pass_c)
{
    const larmor_particle *end =
        trace(scenario("{name: formula, B: [-1e5*y/sqrt(x^2 + y^2), 1e5*x/sqrt(x^2 + y^2), 0]}",
                       "[1, 0, 0]", "{energy: 999, direction: y}", 1),
              "relativistic=true")
            .particles;
    assert_relative(end->position[2], (1e6 - 1) / 1e8, 1e-9);
    ck_assert_double_gt(larmor_norm(vec(end->velocity)), 1);
}
END_TEST

START_TEST(the_bits_depend_on_the_particle_alone)
{
    const char *yaml = text("%sstop: {outside: {sphere: {radius: 3.7}}}",
                            scenario(text("%s, constants: {S: 50}}", fields[1]), "[3.6, 0, 0]",
                                     "{energy: 0.2, direction: isotropic}", 3));
    const struct outcome few = trace(yaml, clocks[_i], "particles.count=5");
    const struct outcome many = succeeded(
        attempt_with(2, yaml,
                     (const char *[]){clocks[_i], "particles.count=150", "output.trajectory=t.csv",
                                      "output.interval=0.7", NULL}));
    ck_assert(many.summary.stopped && many.summary.done);
    for (size_t id = 0; id < 5; id++)
        ck_assert(same_bits(&few.particles[id], &many.particles[id]));
}
END_TEST

START_TEST(a_long_step_gets_its_warning_and_a_remedy)
{
    const struct outcome run =
        trace(scenario(BOTTLE, ON_AXIS, 30), "time.step=0.5", "estimate=true");
    assert_warns(run, "orbit-error");
    assert_tells(run, "orbit-error", "would do");
    const double estimate = trace(scenario(BOTTLE, ON_AXIS, 30), "time.step=0.1", "estimate=true",
                                  "output.trajectory=t.csv")
                                .summary.orbit_error_length;
    const struct sheet sheet = read_sheet("t.csv");
    double error = 0;
    for (size_t row = 0; row < sheet.rows; row++)
        error = worse(error, fabs(cell(&sheet, row, "z") - BOUNCE(cell(&sheet, row, "t"))));
    assert_near(log(estimate / error), 0, log(3));
}
END_TEST

/* Each has a field in which the centre holds, and one in which it does not. */
static const struct {
    const char *field, *good, *bad, *velocity, *doubt;
} limits[] = {
    {"B: [0, 0, 10*exp(k*x)]", "0.95", "1.05", "[1, 0, 0]", "gyroradius has passed 0.1"},
    {"B: [-10*y/sqrt((x - k)^2 + y^2), 10*(x - k)/sqrt((x - k)^2 + y^2), 0]", "1.05", "0.95",
     "[0, 1, 0]", "gyroradius has passed 0.1"},
    {"B: [0, 10*sin(k*x), 10*cos(k*x)]", "0.95", "1.05", "[1, 0, 0]", "gyroradius has passed 0.1"},
    {"B: [k*step(z - 1), 0, 10]", "0.001", "0.6", "[0.1, 0, 1]", "has a jump"},
    {"B: [0, 0, 10], E: [1e-3*cos(k*t), 0, 0]", "0.7", "10", "[1, 0, 0]",
     "0.1 of the gyrofrequency"},
    {"B: [0, 0, 10], E: [1e-3*sin(k*t)^2, 0, 0]", "0.2", "5", "[1, 0, 0]",
     "0.1 of the gyrofrequency"},
    {"B: [0, 0, 10*exp(k*t)], E: [0, 0, 0]", "0.9", "1.1", "[1, 0, 0]", "0.1 of the gyrofrequency"},
    {"B: [0, 0, 10], U: 0.01*sin(k*x)", "1", "5", "[1, 0, 0]", "E changes too much within"},
    {"B: [0, 0, 10], U: k*(2*z^2 - (x - 1)^2 - y^2)", "1", "10", "[0, 0, 0]",
     "E changes too much within"},
    {"B: [50*(x + 1)/((x + 1)^2 + y^2), 50*y/((x + 1)^2 + y^2), 0], E: [0, 0, k]", "0.1", "1",
     "[0.2, 0, 0]", "its inertia"},
    {"B: [0, 0, 10 + 0.1*sin(k*x)]", "2", "50", "[1, 0, 0]", "a ripple or a bend within"},
    {"B: [0, 0, 10 + 10*step(x - k)]", "0.11", "0.06", "[1, 0, 0]", "within one gyration"},
    {"B: [0, 0, 10 + k*x^2]", "5", "100", "[1, 0, 0]", "within one gyration"},
    {"B: [0.1*cos(k*z), -0.1*sin(k*z), 10]", "2", "10", "[0.1, 0, 1]", "a ripple or a bend within"},
    {"B: [0.1*cos(k*z), -0.1*sin(k*z), 10]", "2", "10", "[1, 0, 1]", "a ripple or a bend within"},
    {"B: [0, 0, 10], E: [0.25*tanh((z - 1)/k), 0, 0]", "1", "0.02", "[0.01, 0, 1]",
     "E changes too much within"},
    {"A: [0, 10*x*cos(t/100) - 10*(z + k)*sin(t/100), 0]", "0", "10", "[1, 0, 0]", "its inertia"},
};

/* An ion that co-rotates near the equator. Beside the mirror force, the centrifugal one is
 * 2/3 (drift/gyration)^2. */
START_TEST(the_inertia_of_the_drift_counts_against_a_weak_mirror_force)
{
    const struct outcome run =
        trace("units: si\nfield: [dipole, {name: formula, U: "
              "-92400*6371200*(x^2+y^2)/(x^2+y^2+z^2)^1.5}]\n"
              "method: guiding-center\ntime: {end: 12 h, tolerance: 1e-7}\n"
              "particles: {species: {charge: 1 e, mass: 16 u}, position: [38000 km, 0, 0]}",
              text("particles.velocity=[%d, 0, 500]", _i ? 0 : 20000));
    if (_i)
        assert_tells(run, "doubtful-center", "its inertia");
    else
        ck_assert_str_eq(run.messages, "");
}
END_TEST

START_TEST(it_says_when_it_does_not_apply)
{
    for (int bad = 0; bad < 2; bad++) {
        const char *field = text("{name: formula, %s, constants: {k: %s}}", limits[_i].field,
                                 bad ? limits[_i].bad : limits[_i].good);
        for (size_t k = 0; k < 2 * COUNT_OF(clocks); k++) {
            const struct outcome run = trace(scenario(field, "[0, 0, 0]", limits[_i].velocity, 20),
                                             clocks[k / 2], k % 2 ? EIGHTH : NULL);
            if (bad)
                assert_tells(run, "doubtful-center", limits[_i].doubt);
            else
                ck_assert_str_eq(run.messages, "");
        }
    }
}
END_TEST

START_TEST(a_drift_near_c_and_a_particle_that_ends_at_once_are_doubted)
{
    assert_tells(trace(scenario("{name: uniform, B: [0, 0, 1], E: [0.11, 0, 0]}", "[0, 0, 0]",
                                "[0, 0, 0]", 1),
                       "relativistic=true"),
                 "doubtful-center", "has passed 0.1 c");
    assert_tells(
        trace(scenario("{name: formula, B: [0, 0, exp(x)]}", "[0, 0, 0]", "[1, 0, 1]", 1e4),
              "time.step=0.01", "stop={outside: {cylinder: {radius: 9, length: 0.01}}}"),
        "doubtful-center", "gyroradius has passed 0.1");
}
END_TEST

/* The first runs along the axis of a cusp, and the second starts at its null. The last meets a
 * twist at which B*.b = 0.05 |B|. */
START_TEST(it_diverges_at_a_null_and_where_B_star_fails)
{
    struct outcome run =
        attempt(scenario("{name: formula, B: [50*x, 50*y, -100*z]}", "[0, 0, 0]", "[0, 0, 0]", 3),
                clocks[_i],
                "particles=[{position: [0, 0, 1.005], velocity: [0, 0, -1]}, {position: [0, 0, 0], "
                "velocity: [1, 0, 0]}, {position: [0, 0, 1], velocity: [0, 0, 1]}]");
    ck_assert_int_eq(run.result, LARMOR_DIVERGED);
    for (size_t id = 0; id < 2; id++) {
        ck_assert_int_eq(run.particles[id].status, LARMOR_STATUS_DIVERGED);
        assert_near(run.particles[id].position[2], 0, _i ? 0.01 : 1e-10);
        assert_near(run.particles[id].energy, 0.5, 1e-12);
    }
    ck_assert_int_eq(run.particles[2].status, LARMOR_STATUS_DONE);
    assert_tells(run, "diverged",
                 "particle 1 diverged at t = 0, at (0, 0, 0), and is frozen there: B has a null");
    run = attempt(scenario("{name: formula, B: [y*z, -x*z, 2]}", "[0, 0, 0]", "[0, 0, 1]", 3),
                  clocks[_i]);
    assert_tells(run, "diverged", "B*.b fails");
    assert_near(run.particles->position[2], 1.9, _i ? 0.011 : 1e-9);
}
END_TEST

/* In a sheared B, two particles with one centre go opposite ways along it, by a quarter of the
 * shear over a gyroradius. */
START_TEST(the_speed_along_B_is_the_particles_mean)
{
    double ends[2];
    for (int k = 0; k < 2; k++) {
        const char *yaml =
            scenario("{name: formula, B: [sin(y/100), 0, cos(y/100)]}",
                     _i ? "[-1, 0, 0]" : "[0, 1, 0]", _i ? "[0, 1, 0]" : "[1, 0, 0]", 2000);
        ends[k] = trace(yaml, k ? "method=extrapolation" : NULL).particles->position[2];
    }
    assert_near(fabs(ends[1]), 5, 0.02);
    assert_near(ends[0], ends[1], 0.02);
}
END_TEST

START_TEST(a_cold_particle_in_a_trap_gets_no_warning)
{
    const struct outcome run = trace(
        METHOD "units: si\nestimate: true\nfield: {name: penning, B: 5 T, voltage: 10 V, size: "
               "5 mm}\nparticles: {species: positron, position: [1 mm, 0, 0], velocity: [0, 0, "
               "0]}\ntime: {end: 10 ms, tolerance: 1e-8}");
    ck_assert_str_eq(run.messages, "");
    assert_near(run.particles->position[0], 1e-3 * cos(400), 1e-8);
}
END_TEST

/* The ion drifts through a thin layer, and then along one. Only the second takes its centre more
 * than a gyroradius from the full orbit. In the third field E vanishes on a curved surface, as that
 * of a potential (1 - psi)^2 does. */
START_TEST(a_fine_structure_across_B_counts_when_it_adds_up)
{
    static const char *const fields[] = {
        "{name: formula, B: [0, 0, 10 + 0.02*exp(-(x/0.08)^2)], E: [0, 0.5, 0]}",
        "{name: formula, B: [0, 0, 10 + 0.02*exp(-((x + 0.95)/0.08)^2)]}",
        "{name: formula, B: [0, 0, 10], U: 0.02*(1 - x^2 - (y + 0.1)^2)^2}"};
    const char *yaml = scenario(fields[_i], "[-1, 0, 0]", "[1, 0, 0]", _i == 1 ? 1000 : 40);
    const struct outcome centre = trace(yaml);
    const struct outcome orbit = trace(yaml, "method=extrapolation");
    const double gyroradii = distance(centre.particles->position, orbit.particles->position) / 0.1;
    ck_assert_msg(_i == 1 ? gyroradii > 2 : gyroradii < 1.1, "%g gyroradii", gyroradii);
    ck_assert_int_eq(has_warning(centre.messages, "doubtful-center", ""), _i == 1);
}
END_TEST

/* The gyroradius is 1. The particle feels J0(k) of the E at its centre: 0.77, or 0.9999. */
START_TEST(an_E_along_B_that_varies_across_the_gyration_is_doubted)
{
    const char *yaml = "method: guiding-center\nparticles: {position: [0, 1, 0], velocity: [1, 0, "
                       "0.5]}\ntime: {end: 100, tolerance: 1e-8}";
    assert_tells(trace(yaml, "field={name: formula, B: [0, 0, 1], E: [0, 0, 0.01*cos(x)]}"),
                 "doubtful-center", "E changes too much");
    ck_assert_str_eq(
        trace(yaml, "field={name: formula, B: [0, 0, 1], E: [0, 0, 0.01*cos(x/50)]}").messages, "");
}
END_TEST

START_TEST(a_centre_that_is_held_on_a_kink_ends)
{
    const struct outcome run = attempt(
        scenario("{name: formula, B: [0, 0, 1 + abs(z)/100]}", "[0, 0, 1e-20]", "[1, 0, 0]", 3000));
    ck_assert_uint_eq(run.summary.diverged, 1);
    assert_tells(run, "diverged", "holds it from both sides");
}
END_TEST

static const struct {
    const char *setting, *message;
} refusals[] = {
    {"field={name: formula, U: x}", "guiding centres need a magnetic field"},
    {"particles.species={charge: 0, mass: 1}", "a neutral particle has no guiding centre"},
    {"method={name: composition, base: guiding-center}", "use it by itself"},
    {"particles.velocity=null", "lacks \"velocity\""},
};

START_TEST(what_has_no_centre_is_refused)
{
    assert_refused(attempt(scenario(BOTTLE, ON_AXIS, 1), refusals[_i].setting),
                   refusals[_i].message);
}
END_TEST

START_TEST(centres_do_not_pass_for_particles_in_a_file)
{
    const char *yaml = scenario(BOTTLE, ON_AXIS, 1);
    trace(yaml, "output.final=centres.csv");
    assert_warns(trace(yaml, "particles={file: centres.csv}"), "centers-in-file");
    trace(yaml, "output.final=particles.csv", "method=extrapolation");
    ck_assert_str_eq(trace(yaml, "particles={file: particles.csv}").messages, "");
}
END_TEST

SUITE(centers)
{
    tcase_add_loop_test(tests, a_belt_particle_has_its_bounce_and_drift_periods, 0, 4);
    ADD_EACH(it_drifts_with_E_cross_B_and_falls_along_B, clocks);
    ADD_EACH(it_has_the_grad_B_and_curvature_drifts, clocks);
    ADD_EACH(a_rising_B_compresses_and_heats, clocks);
    ADD_EACH(a_turning_B_gives_its_drift, clocks);
    tcase_add_loop_test(tests, it_nears_the_mean_of_the_orbit_as_the_gyroradius_falls, 0, 4);
    ADD(it_has_order_five);
    ADD(it_has_order_eight_on_request);
    ADD(a_wild_step_of_order_eight_is_rejected);
    tcase_add_loop_test(tests, a_bounce_that_the_steps_do_not_follow_gives_a_warning, 0, 2);
    ADD(keep_energy_keeps_the_amplitude_of_a_bounce);
    ADD_EACH(a_stop_and_a_sample_have_the_state_of_their_instant, clocks);
    ADD_EACH(it_runs_back_to_its_start, clocks);
    ADD(it_keeps_the_canonical_momentum);
    ADD(the_centre_may_pass_c);
    ADD_EACH(the_bits_depend_on_the_particle_alone, clocks);
    ADD(a_long_step_gets_its_warning_and_a_remedy);
    tcase_add_loop_test(tests, the_inertia_of_the_drift_counts_against_a_weak_mirror_force, 0, 2);
    ADD_EACH(it_says_when_it_does_not_apply, limits);
    ADD(a_drift_near_c_and_a_particle_that_ends_at_once_are_doubted);
    ADD_EACH(it_diverges_at_a_null_and_where_B_star_fails, clocks);
    tcase_add_loop_test(tests, the_speed_along_B_is_the_particles_mean, 0, 2);
    ADD(a_cold_particle_in_a_trap_gets_no_warning);
    tcase_add_loop_test(tests, a_fine_structure_across_B_counts_when_it_adds_up, 0, 3);
    ADD(an_E_along_B_that_varies_across_the_gyration_is_doubted);
    ADD(a_centre_that_is_held_on_a_kink_ends);
    ADD_EACH(what_has_no_centre_is_refused, refusals);
    ADD(centres_do_not_pass_for_particles_in_a_file);
}
