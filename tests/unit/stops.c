/* Stops and sections. */
#include "support/reference.h"

#define STRAIGHT                                                                                   \
    "field: uniform\nmethod: esav\ntime: {end: 10, step: 2.5}\n"                                   \
    "particles: {position: [0, 0, 0], velocity: [0.6, 0, 0.8]}\n"
/* x = sin t, y = cos t - 1. */
#define CIRCLE                                                                                     \
    "field: {name: uniform, B: [0, 0, 1]}\nmethod: {name: composition, base: sav, order: 8}\n"     \
    "time: {end: 20, step: 0.1}\nparticles: {position: [0, 0, 0], velocity: [1, 0, 0]}\n"

static const struct {
    const char *stop;
    double t; /* 10 for no hit */
} walls[] = {
    {"outside: {sphere: {radius: 3}}", 3},
    {"inside: {sphere: {center: [3.6, 0, 4.8], radius: 0.01}}", 5.99}, /* within one step */
    {"inside: {sphere: {center: [3.6, 0.03, 4.8], radius: 0.05}}", 5.96},
    {"inside: {sphere: {center: [3.6, 0.0501, 4.8], radius: 0.05}}", 10},
    {"outside: {box: {min: [-1, -1, -1], max: [3, 1, 2.4]}}", 3},
    {"outside: {box: {min: [0, 0, 0], max: [9, 0, 9]}}", 10}, /* along a face */
    {"inside: {box: {min: [-9, -9, 3.2], max: [9, 9, 3.201]}}", 4},
    {"outside: {cylinder: {radius: 1.2}}", 2},
    {"outside: {cylinder: {radius: 9, length: 4.8}}", 3},
    {"outside: {cylinder: {radius: 1.6, axis: x}}", 2},
    {"inside: {cylinder: {radius: 0.1, length: 2, center: [3, 0, 4], axis: [3, 0, 4]}}", 4},
    {"inside: {tube: {inner: 1.2, radius: 1.201}}", 2},
    {"inside: {tube: {inner: 2.3, radius: 9, length: 0, center: [0, 0, 3.2]}}", 4},
    {"inside: {tube: {inner: 2.401, radius: 9, length: 0, center: [0, 0, 3.2]}}", 10},
    {"inside: {tube: {inner: 1, radius: 2, center: [0, 0, 9], length: 2}}", 10},
    {"outside: {tube: {inner: 1, radius: 9, center: [2.8, 0, 0]}}", 3}, /* into its bore */
    {"outside: {polygon: {r: [0, 7, 0], z: [-1, 0, 7]}}", 5},
    {"outside: {polygon: {r: [0, 0, 7, 0], z: [-1, 7, 0, -1]}}", 5},
    {"outside: {polygon: {r: [0, 3, 3, 3, 3, 0], z: [-1, -1, 5, 3, 9, 9]}}", 5}, /* it steps back */
    /* A thin notch from above, which the line passes within a step. */
    {"outside: {polygon: {r: [0, 9, 9, 1.801, 1.801, 1.8, 1.8, 0], z: [-1, -1, 9, 9, 1, 1, 9, 9]}}",
     3},
    {"inside: {polygon: {r: [1, 3, 3, 4, 4, 1], z: [0, 0, 9, 9, -1, -1]}}", 5},
    {"inside: {sheet: {r: [0, 6, 6], z: [8, 0, -3]}}", 5},
    {"inside: {sheet: {r: [3.001, 6], z: [4, 4]}}", 10},
    {"inside: {sheet: {r: [7, 0], z: [0, 7], arcs: 90 deg}}", 7},
    {"inside: {sheet: {x: [3, 3], y: [-1, 1e-9]}}", 5},
    {"inside: {sheet: {x: [2, 2], y: [1, -1], arcs: -180 deg}}", 5},
    {"inside: {sheet: {x: [4, 4], y: [1, -1], arcs: 180 deg}}", 5},
    {"inside: {polygon: {r: [2, 4], z: [4, 4], arcs: [180 deg, 180 deg]}}", 4}, /* a torus */
    {"outside: {polygon: {r: [0, 0], z: [6, -6], arcs: [-180 deg, 0]}}", 6},
    {"outside: {polygon: {x: [-1, 4, 4, 4, 4, -1], y: [-2, -2, -1, 1, 2, 2],"
     " arcs: [0, 0, -180 deg, 0, 0, 0]}}",
     5},
    {"inside: {polygon: {x: [3, 5, 5], y: [0, 1, -1]}}", 5},
};

START_TEST(a_straight_line_stops_where_geometry_says)
{
    const struct outcome run =
        trace(STRAIGHT, text("stop=[{outside: {sphere: {radius: 99}}}, {%s}]", walls[_i].stop));
    const double t = walls[_i].t;
    ck_assert_int_eq(run.particles->status, t < 10 ? LARMOR_STATUS_STOPPED : LARMOR_STATUS_DONE);
    assert_near(run.particles->t, t, 1e-12);
    ck_assert_double_le(orbit_error(run.particles, (double[]){0.6 * t, 0, 0.8 * t, 0.6, 0, 0.8}),
                        1e-12);
}
END_TEST

static const struct {
    const char *shape, *cause;
} bad_shapes[] = {
    {"polygon: {r: [1, 2, 1, 2], z: [0, 1, 1, 0]}", "crosses or touches itself"},
    {"polygon: {r: [1, 3, 3, 2, 1], z: [0, 0, 1, 0, 1]}", "crosses or touches itself"},
    {"polygon: {r: [-1, 2, 2], z: [0, 0, 1]}", "r of zero or more"},
    {"polygon: {r: [1, 2, 3], z: [0, 0]}", "as long as \"r\""},
    {"polygon: {r: [1, 2], z: [0, 1]}", "three"},
    {"tube: {inner: 3, radius: 2}", "at most \"radius\""},
};

START_TEST(a_bad_shape_is_refused_at_its_place)
{
    const struct outcome run = attempt(text(STRAIGHT "stop: {inside: {%s}}", bad_shapes[_i].shape));
    assert_refused(run, "case.yaml:5:");
    assert_refused(run, bad_shapes[_i].cause);
}
END_TEST

START_TEST(a_hit_is_as_accurate_as_a_cubic_allows)
{
    for (int k = 0; k < 6; k++) {
        const double h = 0.4 / (1 << k / 2);
        const double t = (k % 2 ? -2 : 2) * M_PI / 3;
        const struct outcome run =
            trace(CIRCLE, "stop={outside: {box: {min: [-9, -1.5, -9], max: [9, 9, 9]}}}",
                  text("time={end: %g, step: %g}", 9 * t, h));
        assert_near(run.particles->t, t, pow(h, 4) / 200);
        assert_near(run.particles->position[1], -1.5, 1e-14);
        ck_assert_double_le(distance(run.particles->velocity, (double[]){cos(t), -sin(t), 0}),
                            pow(h, 4) / 100);
        assert_near(run.particles->energy, 0.5, pow(h, 4) / 200);
        assert_near(run.particles->modified_energy, 0.5, 1e-14);
    }
}
END_TEST

START_TEST(a_graze_between_two_steps_is_a_hit)
{
    const struct outcome run = trace(
        CIRCLE, "time.step=0.3", "stop={outside: {box: {min: [-9, -1.999, -9], max: [9, 9, 9]}}}");
    assert_near(run.particles->t, acos(-0.999), 1e-3);
}
END_TEST

START_TEST(a_relativistic_hit_has_the_right_time_and_speed)
{
    /* From rest in E = 1, with c = 1: x = sqrt(1 + t^2) - 1. */
    const struct outcome run =
        trace(STRAIGHT, "relativistic=true", "method={name: composition, base: boris}",
              "field.E=[1, 0, 0]", "particles.velocity=[0, 0, 0]", "time.step=0.02",
              "stop={outside: {sphere: {radius: 1}}}");
    assert_near(run.particles->t, sqrt(3), 1e-8);
    assert_near(run.particles->velocity[0], sqrt(3) / 2, 1e-8);
}
END_TEST

START_TEST(a_wall_just_inside_the_domain_comes_first)
{
    const struct outcome run =
        trace(STRAIGHT, "field={name: slab, beyond: outside}", "time.step=0.85",
              "stop={outside: {box: {min: [-9, -9, -9], max: [0.9, 9, 9]}}}");
    ck_assert_int_eq(run.particles->status, LARMOR_STATUS_STOPPED);
    assert_near(run.particles->energy, 0.5, 1e-14);
}
END_TEST

START_TEST(a_start_beyond_a_stop_is_stopped_with_a_warning)
{
    const struct outcome run = trace(STRAIGHT, "stop={inside: {sphere: {radius: 1}}}");
    ck_assert_double_eq(run.particles->t, 0);
    ck_assert_double_eq(run.summary.lost_fraction, 1);
    assert_tells(run, "start-beyond-stop", "1 of the particles start beyond a stop");
}
END_TEST

static const int crowds[] = {50, 1000, 12000};

/* Each particle's vz tells which it is, and when it must stop. */
START_TEST(rows_keep_their_ids_when_particles_stop)
{
    const size_t count = (size_t)crowds[_i];
    const char *group = text("particles={count: %zu, position: [0, 0, 0], velocity: {uniform: "
                             "{min: [1, 0, 0], max: [1, 0, 1]}}}",
                             count);
    const char *const settings[] = {group,
                                    "method=esav",
                                    "time.end=6",
                                    "stop={outside: {cylinder: {radius: 9, length: 2}}}",
                                    "output={trajectory: orbit.csv, every: 10, section: {file: "
                                    "cut.csv, normal: y, point: [0, -1, 0]}}",
                                    NULL};
    const struct outcome run = succeeded(attempt_with(2, CIRCLE, settings));
    const struct outcome free = trace(CIRCLE, group, "method=esav", "time.end=6");
    const struct sheet sheet = read_sheet("orbit.csv");
    size_t wrong = 0;
    size_t row = 0;
    for (int t = 0; t <= 6; t++) {
        for (size_t id = 0; id < count; id++) {
            const double vz = free.particles[id].velocity[2];
            if (vz * t < 1) {
                wrong += cell(&sheet, row, "id") != (double)id || cell(&sheet, row, "vz") != vz;
                row++;
            }
            wrong += vz * 6 < 1 ? !same_bits(&run.particles[id], &free.particles[id])
                                : !(fabs(run.particles[id].t * vz - 1) <= 1e-12);
        }
    }
    ck_assert_uint_eq(wrong, 0);
    ck_assert_uint_eq(row, sheet.rows);
    const char *cut = read_file("cut.csv");
    succeeded(attempt_with(1, CIRCLE, settings));
    ck_assert(strcmp(cut, read_file("cut.csv")) == 0 && strlen(cut) > 500);
}
END_TEST

static const struct {
    const char *plane, *end;
    size_t rows;
    double first; /* the others follow at whole turns */
} planes[] = {
    {"point: [0.5, 0, 0], normal: [1, 0, 0]", "20", 4, M_PI / 6},
    {"point: [0.5, 0, 0], normal: [-7, 0, 0]", "20", 3, 5 * M_PI / 6},
    {"point: [0.5, 0, 0], normal: x", "-20", 3, M_PI / 6 - 2 * M_PI},
    {"normal: [1, 0, 0]", "20", 3, 2 * M_PI}, /* a start on the plane is no crossing */
    {"point: [0, -1, 0], normal: [1, 1, 0]", "20", 3, 7 * M_PI / 4},
    {"point: [0, -1.9999, 0], normal: y", "4", 1, M_PI + 0.01414225}, /* out and back in a step */
    {"normal: z", "20", 0, 0},
};

START_TEST(a_section_has_the_crossings_along_its_normal)
{
    trace(CIRCLE, text("output.section={file: cut.csv, %s}", planes[_i].plane),
          text("time.end=%s", planes[_i].end));
    const struct sheet sheet = read_sheet("cut.csv");
    ck_assert_str_eq(sheet.header, "id,t,x,y,z,vx,vy,vz,energy,modified_energy");
    ck_assert_uint_eq(sheet.rows, planes[_i].rows);
    for (size_t i = 0; i < sheet.rows; i++) {
        const double t = cell(&sheet, i, "t");
        assert_near(t, planes[_i].first + copysign(2 * M_PI * (double)i, t),
                    sheet.rows > 1 ? 3e-7 : 3e-5);
        assert_near(cell(&sheet, i, "x"), sin(t), 3e-7);
        assert_near(cell(&sheet, i, "vy"), -sin(t), 3e-7);
    }
}
END_TEST

START_TEST(a_section_is_in_order_of_time_and_ends_at_a_stop)
{
    trace(STRAIGHT,
          "particles=[{position: [0, 0, 0], velocity: [0, 0, 0.5]}, {position: [0, 0, 0], "
          "velocity: [0, 0, 1]},"
          "{position: [0, 0, 0], velocity: [1, 0, 0.45]}]",
          "stop={outside: {cylinder: {radius: 2}}}",
          "output.section={file: cut.csv, point: [0, 0, 1], normal: z}");
    const struct sheet sheet = read_sheet("cut.csv");
    ck_assert_uint_eq(sheet.rows, 2);
    ck_assert_double_eq(cell(&sheet, 0, "id"), 1);
    assert_near(cell(&sheet, 1, "t"), 2, 1e-14);
}
END_TEST

/* In the whole run a level proton rises by less than round-off. One that heads a degree down
 * stops. */
START_TEST(a_tangent_does_not_enter_a_convex_surface)
{
    static const char *const stops[] = {"inside: {altitude: 20 km}", "below: {altitude: 20 km}"};
    static const char *const clocks[] = {"step: 10 ns", "tolerance: 1e-9, max_step: 10 ns"};
    for (int k = 0; k < 4; k++) {
        const struct outcome run = trace(text(
            "units: si\nfield: uniform\nmethod: extrapolation\nparticles: {species: proton, "
            "position: {latitude: {from: -80 deg, "
            "to: 80 deg, count: 5}, longitude: 12 deg, altitude: 20 km}, velocity: {energy: 1 keV, "
            "zenith: %d deg, "
            "azimuth: {from: 0 deg, to: 270 deg, count: 4}}}\ntime: {end: -1 us, %s}\nstop: {%s}",
            90 + _i, clocks[k / 2], stops[k % 2]));
        ck_assert_uint_eq(run.summary.stopped, _i ? 20 : 0);
    }
}
END_TEST

/* A cubic through a step of two radians loses a tenth of the energy. */
START_TEST(a_hit_within_a_long_step_keeps_the_speed)
{
    const struct outcome run =
        trace(text("field: {name: uniform, B: [0, 0, 1]}\nmethod: %s\ntime: {end: 1000, step: %d}\n"
                   "particles: {position: [0, 0, 0], velocity: [1, 0, 1]}\nstop: {inside: {plane: "
                   "{point: [0, 0, 101], normal: z}}}",
                   _i ? "boris" : "esav", _i ? 30 : 2));
    assert_near(run.particles->t, 101, 1e-12);
    assert_near(hypot(run.particles->velocity[0], run.particles->velocity[1]), 1, 1e-13);
}
END_TEST

SUITE(stops)
{
    tcase_add_loop_test(tests, a_hit_within_a_long_step_keeps_the_speed, 0, 2);
    tcase_add_loop_test(tests, a_tangent_does_not_enter_a_convex_surface, 0, 2);
    ADD_EACH(a_straight_line_stops_where_geometry_says, walls);
    ADD_EACH(a_bad_shape_is_refused_at_its_place, bad_shapes);
    ADD(a_hit_is_as_accurate_as_a_cubic_allows);
    ADD(a_graze_between_two_steps_is_a_hit);
    ADD(a_relativistic_hit_has_the_right_time_and_speed);
    ADD(a_wall_just_inside_the_domain_comes_first);
    ADD(a_start_beyond_a_stop_is_stopped_with_a_warning);
    ADD_EACH(rows_keep_their_ids_when_particles_stop, crowds);
    ADD_EACH(a_section_has_the_crossings_along_its_normal, planes);
    ADD(a_section_is_in_order_of_time_and_ends_at_a_stop);
}
