/* Sections, stops and edges together; starts on surfaces; and thin things. */
#include "base/random.h"
#include "support/reference.h"
#include "support/ways.h"

/* U rises by 1,000 V, or falls, from z = 0 to 10 mm. */
static void write_gun(const char *path, bool rising)
{
    FILE *file = fopen(path, "w");
    fputs("x [mm],y [mm],z [mm],U [V]\n", file);
    for (int n = 0; n < 80; n++)
        fprintf(file, "%d,%d,%g,%d\n", n / 20 * 6 - 9, n / 5 % 4 * 6 - 9, n % 5 * 2.5,
                250 * (rising ? n % 5 : 4 - n % 5));
    fclose(file);
}

#define GUN "units: si\nfield: {name: grid, file: gun.csv}\n"
#define PULL (1e5 * CHARGE / ELECTRON)

static const struct {
    const char *method, *control;
} clocks[] = {
    {"boris", "step: 0.03 ns"},
    {"esav", "step: 0.03 ns"},
    {"discrete-gradient", "step: 0.03 ns"},
    {"rk4", "step: 0.03 ns"},
    {"{name: triple-jump, base: boris}", "step: 0.03 ns"},
    {COMPOSED, "tolerance: 1e-8, max_step: 1"},
    {"extrapolation", "tolerance: 1e-8"},
};

START_TEST(a_section_on_or_near_an_edge_has_every_particle)
{
    static const double planes[] = {9.9e-3, 10e-3};
    write_gun("gun.csv", true);
    for (size_t k = 0; k < COUNT_OF(planes); k++) {
        const struct outcome run =
            trace(text(GUN "method: %s\ntime: {end: 2 ns, %s}\n"
                           "particles: {species: electron, count: 300, position: {uniform: {min: "
                           "[0, 0, 1 mm], max: [0, 0, 3 mm]}}, velocity: [0, 0, 1e6]}\n"
                           "output: {section: {file: screen.csv, normal: z, point: [0, 0, %g]}}",
                       clocks[_i].method, clocks[_i].control, planes[k]));
        ck_assert_uint_eq(read_sheet("screen.csv").rows, 300);
        ck_assert_uint_eq(run.summary.outside, 300);
        double worst = 0;
        for (size_t id = 0; id < 300; id++) {
            const larmor_particle *end = &run.particles[id];
            worst = worse(worst, fabs(end->position[2] / 0.01 - 1) +
                                     1e-3 * fabs(end->velocity[2] / (1e6 + PULL * end->t) - 1));
        }
        ck_assert_double_le(worst, 1e-9);
    }
}
END_TEST

START_TEST(a_section_on_a_stop_or_a_strict_edge_has_every_particle)
{
    static const char *const walls[] = {
        "stop={inside: {box: {min: [1, -99, -99], max: [2, 99, 99]}}}",
        "field=[{name: uniform, B: [1, 0, 0]}, {name: slab, beyond: outside}]"};
    for (int k = 0; k < 4; k++) {
        trace("field: {name: uniform, B: [1, 0, 0]}\nmethod: extrapolation\ntime: {end: 5, step: "
              "0.1}\n"
              "particles: {count: 500, position: {normal: {sigma: 0.1}}, velocity: [1, 0, 0.3]}\n"
              "output: {section: {file: screen.csv, normal: x, point: [1, 0, 0]}}",
              walls[k % 2], k < 2 ? NULL : "time.tolerance=1e-6");
        ck_assert_uint_eq(read_sheet("screen.csv").rows, 500);
    }
}
END_TEST

START_TEST(a_start_on_a_face_falls_inward)
{
    const double fall = PULL * 0.25e-18 / 2;
    const char *yaml = text(GUN "method: %s\ntime: {end: 0.5 ns, %s}\nparticles: {species: "
                                "electron, position: [0, 0, 0], velocity: [0, 0, 0]}",
                            clocks[_i].method, clocks[_i].control);
    write_gun("gun.csv", true);
    assert_relative(trace(yaml).particles->position[2], fall, 1e-6);
    const struct outcome outward = trace(yaml, "particles.species=positron");
    ck_assert_int_eq(outward.particles->status, LARMOR_STATUS_OUTSIDE);
    ck_assert_double_le(outward.particles->t, 1e-13);
    if (strstr(yaml, "triple-jump")) /* its stages reach back to where the field is truly zero */
        return;
    assert_relative(trace(yaml, "field.outside=zero").particles->position[2], fall, 1e-6);
    write_gun("gun.csv", false);
    assert_relative(
        0.01 -
            trace(yaml, "field.outside=zero", "particles.position.2=10 mm").particles->position[2],
        fall, 1e-6);
}
END_TEST

START_TEST(a_start_on_a_surface_goes_by_its_motion)
{
    struct random random = {5};
    FILE *file = fopen("starts.csv", "w");
    fputs("x,y,z,vx,vy,vz\n", file);
    for (int n = 0; n < 100; n++) {
        const larmor_vec3 any = {random_normal(&random), random_normal(&random),
                                 random_normal(&random)};
        const larmor_vec3 x = larmor_scale(6391.2 / larmor_norm(any), any);
        fprintf(file, "%.15g,%.15g,%.15g,%g,%g,%g\n", x.x, x.y, x.z, x.x, x.y, x.z);
    }
    fclose(file);
    const char *yaml = "field: {name: uniform, B: [0, 0, 1]}\nmethod: " COMPOSED
                       "\nparticles: {file: starts.csv}\ntime: {end: 1, step: 0.1}\nstop: {inside: "
                       "{sphere: {radius: 6391.2}}}";
    for (int k = 0; k < 2; k++) {
        const char *control = k ? "time.tolerance=1e-8" : NULL;
        ck_assert_uint_eq(trace(yaml, control).summary.done, 100);
        const struct outcome inward = trace(yaml, "time.end=-1", control);
        ck_assert_uint_eq(inward.summary.stopped, 100);
        ck_assert_double_le(fabs(inward.particles[99].t), 1e-12);
        ck_assert_str_eq(inward.messages, "");
    }
}
END_TEST

START_TEST(a_start_on_a_strict_edge_or_a_section_goes_by_its_motion)
{
    const struct outcome run =
        trace("field: {name: slab, beyond: outside}\nmethod: boris\ntime: {end: 1, step: 0.1}\n"
              "particles: [{position: [1, 0.3, 0], velocity: [-1, 1, 0]}, {position: [1, 0, 0], "
              "velocity: [1, 0, 0]}]\n"
              "output: {section: {file: cut.csv, normal: y, point: [0, 0.30000000000000004, 0]}}");
    ck_assert_int_eq(run.particles[0].status, LARMOR_STATUS_DONE);
    ck_assert_int_eq(run.particles[1].status, LARMOR_STATUS_OUTSIDE);
    ck_assert_uint_eq(read_sheet("cut.csv").rows, 0);
}
END_TEST

/* A triple jump's stages reach well beyond its orbit, whose radius is 0.999. */
START_TEST(inner_stages_end_no_particle_whose_orbit_stays_inside)
{
    const char *yaml =
        "field: [{name: uniform, B: [0, 0, 1]}, {name: formula, U: 0*x}]\nmethod: {name: "
        "triple-jump, base: boris, levels: 2}\n"
        "time: {end: 50, step: 0.2}\nparticles: {position: [0, 0.999, 0], velocity: [0.999, 0, 0]}";
    const struct outcome bounded = trace(yaml, "field.1={name: slab, beyond: outside}");
    ck_assert_int_eq(bounded.particles->status, LARMOR_STATUS_DONE);
    ck_assert_double_le(distance(bounded.particles->position, trace(yaml).particles->position),
                        1e-12);
}
END_TEST

#define BEAM                                                                                       \
    "particles: {species: proton, count: 100, position: {uniform: {min: [0, 0, -0.11], max: [0, "  \
    "0, -0.1]}}, velocity: [0, 0, 1e6]}\n"

START_TEST(a_thin_map_is_resolved_or_reported)
{
    FILE *file = fopen("thin.csv", "w");
    fputs("x [mm],y [mm],z [mm],Bx [T],By [T],Bz [T]\n", file);
    for (int n = 0; n < 8; n++)
        fprintf(file, "%d,%d,%d,0,0.01,0\n", n & 1 ? 10 : -10, n & 2 ? 10 : -10, n & 4 ? 1 : -1);
    fclose(file);
    const char *yaml =
        text("units: si\nfield: {name: grid, file: thin.csv, outside: zero}\nmethod: %s\n" BEAM
             "time: {end: 200 ns, step: 10 ns}",
             ways[_i]);
    assert_warns(trace(yaml), "thin-feature");
    ck_assert_str_eq(trace(yaml, "particles.position=[0.02, 0, -0.1]").messages, "");
    const struct outcome run = trace(yaml, "time.tolerance=1e-8", "time.max_step=1");
    ck_assert_str_eq(run.messages, "");
    double worst = 0;
    for (size_t id = 0; id < 100; id++)
        worst = worse(worst, fabs(run.particles[id].velocity[0] + CHARGE * 0.01 * 0.002 / PROTON));
    ck_assert_double_le(worst, 1e6 * 1e-8);
}
END_TEST

/* The nodes at z = 0 are missing, so the map has a gap from -1 to 1 mm. */
START_TEST(a_thin_hole_ends_every_particle_on_its_edge)
{
    FILE *file = fopen("holed.csv", "w");
    fputs("x [mm],y [mm],z [mm],U [V]\n", file);
    for (int n = 0; n < 4 * 401; n++)
        fprintf(file, "%d,%d,%d,%s\n", n & 1 ? 10 : -10, n & 2 ? 10 : -10, n / 4 - 200,
                n / 4 == 200 ? "nan" : "0");
    fclose(file);
    const char *yaml = "units: si\nfield: {name: grid, file: holed.csv}\nmethod: boris\n" BEAM
                       "time: {end: 200 ns, step: 37 ns}";
    for (int k = 0; k < 2; k++) {
        const struct outcome run =
            trace(yaml, k ? "time={end: 200 ns, tolerance: 1e-3, max_step: 1}" : NULL);
        ck_assert_uint_eq(run.summary.outside, 100);
        for (size_t id = 0; id < 100; id++)
            assert_near(run.particles[id].position[2], -1e-3, 1e-11);
    }
}
END_TEST

/* Nodes far apart, but for three round a missing one. */
START_TEST(a_hole_among_wide_cells_is_found)
{
    static const double z[] = {0, 1, 2.5, 4, 5, 5.001, 5.002, 6, 8, 10};
    FILE *file = fopen("holed.csv", "w");
    fputs("x y z U\n", file);
    for (int n = 0; n < 40; n++)
        fprintf(file, "%d %d %g %s\n", n & 1 ? 1 : -1, n & 2 ? 1 : -1, z[n / 4],
                n / 4 == 5 ? "nan" : "0");
    fclose(file);
    const char *yaml = "field: {name: grid, file: holed.csv}\nmethod: boris\nparticles: {position: "
                       "[0, 0, 0.1], velocity: [0, 0, 1]}\ntime: {end: 1e4, step: 3.1}";
    assert_near(trace(yaml).particles->position[2], 5, 1e-8);
    assert_near(trace(yaml, "time.tolerance=1e-3").particles->position[2], 5, 1e-8);
}
END_TEST

/* A bump of B, a five-hundredth as wide as its map, turns a particle by its integral. */
START_TEST(a_narrow_feature_within_a_map_is_resolved_or_reported)
{
    FILE *file = fopen("bump.csv", "w");
    fputs("x y z Bx By Bz\n", file);
    for (int n = 0; n < 4 * 2001; n++) {
        const int k = n / 4;
        fprintf(file, "%d %d %g 0 %.17g 0\n", n & 1 ? 1 : -1, n & 2 ? 1 : -1, k * 0.005,
                exp(-pow((k * 0.005 - 5.2) / 0.02, 2)));
    }
    fclose(file);
    const char *yaml =
        text("field: {name: grid, file: bump.csv}\nmethod: %s\nparticles: {position: [0, 0, 0.1], "
             "velocity: [0, 0, 1]}\ntime: {end: 1e6, step: 0.37}",
             ways[_i]);
    assert_warns(trace(yaml), "thin-feature");
    assert_warns(trace(yaml, "time.step=0.51"), "thin-feature"); /* it lands on it */
    ck_assert_str_eq(trace(yaml, "time.step=0.02").messages, "");
    assert_near(trace(yaml, "time.tolerance=1e-8").particles->velocity[0], -0.02 * sqrt(M_PI),
                1e-7);
}
END_TEST

START_TEST(no_foil_is_too_thin_to_stop_a_particle)
{
    static const char *const foils[] = {"box: {min: [-9, -9, 1], max: [9, 9, 1.0000001]}",
                                        "box: {min: [-9, -9, 1], max: [9, 9, 1]}",
                                        "cylinder: {radius: 9, center: [0, 0, 1], length: 1e-12}"};
    for (size_t k = 0; k < 2 * COUNT_OF(foils); k++) {
        const struct outcome run =
            trace(text("field: {name: uniform, B: [0, 0, 1]}\nmethod: extrapolation\ntime: {end: "
                       "3000, step: 0.37}\nstop: {inside: {%s}}\n"
                       "particles: {count: 30, position: {normal: {sigma: 0.2}}, velocity: [1, 0, "
                       "1]}\noutput: {section: {file: cut.csv, normal: z, point: [0, 0, 1]}}",
                       foils[k / 2]),
                  k % 2 ? "time.tolerance=1e-8" : NULL);
        ck_assert_uint_eq(run.summary.stopped, 30);
        ck_assert(k >= 4 || read_sheet("cut.csv").rows == 30);
    }
}
END_TEST

/* The helix x = sin t, y = cos t, z = pitch t, searched point by point. */
struct helix {
    double pitch;
    larmor_vec3 point, normal, center;
    double radius;
    int shape;
};

static larmor_vec3 helix_at(const struct helix *helix, double t)
{
    return larmor_vec(sin(t), cos(t), helix->pitch * t);
}

static double helix_height(const struct helix *helix, double t)
{
    return larmor_dot(larmor_subtract(helix_at(helix, t), helix->point), helix->normal);
}

enum {
    SHAPES = 5,
    CORNERS = 6
};

/* The polygon is an L of two rectangles, round the centre's r and z, in units of the radius. */
static const double ell[CORNERS][2] = {{-1, -1},    {1, -1},  {1, -0.3},
                                       {0.2, -0.3}, {0.2, 1}, {-1, 1}};

static double ring_radius(const struct helix *helix)
{
    return fmax(hypot(helix->center.x, helix->center.y), helix->radius);
}

/* Negative inside the shape, and positive outside. It need not be a distance. */
static double helix_clearance(const struct helix *helix, double t)
{
    const larmor_vec3 r = larmor_subtract(helix_at(helix, t), helix->center);
    const double a = (1 - ring_radius(helix)) / helix->radius;
    const double b = r.z / helix->radius;
    const double bore = hypot(r.y, r.z) / helix->radius;
    if (helix->shape == 3)
        return fmax(fmax(bore - 1, 0.6 - bore), fabs(r.x) / helix->radius - 1);
    if (helix->shape == 4)
        return fmax(fmax(fabs(a), fabs(b)) - 1, fmin(a - 0.2, b + 0.3));
    const double distances[] = {larmor_norm(r), fmax(fmax(fabs(r.x), fabs(r.y)), fabs(r.z)),
                                hypot(r.y, r.z)};
    return distances[helix->shape] - helix->radius;
}

static const char *triple(larmor_vec3 a, double shift)
{
    return text("[%.17g, %.17g, %.17g]", a.x + shift, a.y + shift, a.z + shift);
}

static const char *shape_of(const struct helix *helix)
{
    if (helix->shape == 3)
        return text("tube: {axis: x, center: %s, radius: %.17g, inner: %.17g, length: %.17g}",
                    triple(helix->center, 0), helix->radius, 0.6 * helix->radius,
                    2 * helix->radius);
    if (helix->shape == 4) {
        FILE *file = fopen("ell.csv", "w");
        fputs("r,z\n", file);
        for (int k = 0; k < CORNERS; k++)
            fprintf(file, "%.17g,%.17g\n", ring_radius(helix) + ell[k][0] * helix->radius,
                    helix->center.z + ell[k][1] * helix->radius);
        fclose(file);
        return "polygon: {file: ell.csv}";
    }
    if (helix->shape == 1)
        return text("box: {min: %s, max: %s}", triple(helix->center, -helix->radius),
                    triple(helix->center, helix->radius));
    return text("%s center: %s, radius: %.17g}", helix->shape ? "cylinder: {axis: x," : "sphere: {",
                triple(helix->center, 0), helix->radius);
}

START_TEST(no_crossing_is_lost_among_random_planes_shapes_and_steps)
{
    struct random random = {(uint64_t)_i + 1};
    size_t crossings = 0;
    size_t hits[SHAPES] = {0};
    for (int n = 0; n < 100; n++) {
        struct helix helix = {0.3 * random_uniform(&random),
                              .radius = 0.02 + 0.3 * random_uniform(&random), .shape = n % SHAPES};
        const double end = n % 2 ? 30 : -30;
        const larmor_vec3 any = {random_normal(&random), random_normal(&random),
                                 random_normal(&random)};
        helix.normal = larmor_scale(1 / larmor_norm(any), any);
        helix.point = helix_at(&helix, end * random_uniform(&random));
        helix.center = larmor_add_scaled(
            helix_at(&helix, end * (0.3 + 0.7 * random_uniform(&random))), 0.15, any);
        if (helix_clearance(&helix, 0) < 0)
            continue;
        const char *control = _i < 3 ? "tolerance: 1e-9, max_step: 9"
                                     : text("step: %.17g", 0.02 + 0.1 * random_uniform(&random));
        const struct outcome run =
            trace(text("field: {name: uniform, B: [0, 0, 1]}\nmethod: %s\nparticles: {position: "
                       "[0, 1, 0], velocity: [1, 0, %.17g]}\n"
                       "time: {end: %g, %s}\nstop: {inside: {%s}}\noutput: {section: {file: "
                       "cut.csv, point: %s, normal: %s}}",
                       ways[_i % 3], helix.pitch, end, control, shape_of(&helix),
                       triple(helix.point, 0), triple(helix.normal, 0)));
        const struct sheet sheet = read_sheet("cut.csv");
        const double dt = end / 300000;
        size_t found = 0;
        int k = 0;
        for (; k < 300000 && helix_clearance(&helix, (k + 1) * dt) >= 0; k++)
            if (dt * helix_height(&helix, k * dt) < 0 &&
                dt * helix_height(&helix, (k + 1) * dt) >= 0)
                assert_near(cell(&sheet, found++, "t"), (k + 0.5) * dt, fabs(dt));
        ck_assert_uint_eq(sheet.rows, found);
        assert_near(run.particles->t, k * dt, 2 * fabs(dt));
        crossings += found;
        hits[helix.shape] += run.summary.stopped;
    }
    ck_assert_uint_gt(crossings, 100);
    for (int shape = 0; shape < SHAPES; shape++)
        ck_assert_uint_gt(hits[shape], 3);
}
END_TEST

static double wave_at(const double *k, double t)
{
    return sin(t) * (k[0] + k[1] * cos(t)) + k[2] * cos(t) * 0.2 * t - k[3] * sin(t) * sin(t);
}

/* The helix has a pitch of 0.2. The quantity mixes its place and its velocity. */
START_TEST(no_crossing_of_a_random_quantity_is_lost)
{
    struct random random = {(uint64_t)_i + 11};
    size_t crossings = 0;
    size_t hits = 0;
    for (int n = 0; n < 40; n++) {
        const double k[] = {random_normal(&random), random_normal(&random), random_normal(&random),
                            random_normal(&random)};
        const double end = n % 2 ? 30 : -30;
        const double value = wave_at(k, end * random_uniform(&random));
        const double most = 0.01 + fabs(wave_at(k, end * (0.8 + 0.2 * random_uniform(&random))));
        const char *control = _i < 3 ? "tolerance: 1e-10, max_step: 9"
                                     : text("step: %.17g", 0.02 + 0.05 * random_uniform(&random));
        const struct outcome run = trace(text(
            "field: {name: uniform, B: [0, 0, 1]}\nmethod: %s\nparticles: {position: [0, 1, 0], "
            "velocity: [1, 0, 0.2]}\ntime: {end: %g, %s}\nconstants: {a: %.17g, b: %.17g, c: "
            "%.17g, "
            "d: %.17g}\ndefine: {q: x*(a + b*vx) + c*y*z - d*vy^2}\nstop: {above: {q: %.17g}}\n"
            "output: {section: {file: cut.csv, of: q, value: %.17g}}",
            ways[_i % 3], end, control, k[0], k[1], k[2], k[3], most, value));
        const struct sheet sheet = read_sheet("cut.csv");
        const double dt = end / 100000;
        size_t found = 0;
        int i = 0;
        for (; i < 100000 && wave_at(k, (i + 1) * dt) <= most; i++)
            if (dt * (wave_at(k, i * dt) - value) < 0 &&
                dt * (wave_at(k, (i + 1) * dt) - value) >= 0)
                assert_near(cell(&sheet, found++, "t"), (i + 0.5) * dt, fabs(dt));
        ck_assert_uint_eq(sheet.rows, found);
        assert_near(run.particles->t, i * dt, 2 * fabs(dt));
        crossings += found;
        hits += run.summary.stopped;
    }
    ck_assert(crossings > 30 && hits > 20);
}
END_TEST

SUITE(events)
{
    ADD_EACH(a_section_on_or_near_an_edge_has_every_particle, clocks);
    ADD(a_section_on_a_stop_or_a_strict_edge_has_every_particle);
    ADD_EACH(a_start_on_a_face_falls_inward, clocks);
    ADD(a_start_on_a_surface_goes_by_its_motion);
    ADD(a_start_on_a_strict_edge_or_a_section_goes_by_its_motion);
    ADD(inner_stages_end_no_particle_whose_orbit_stays_inside);
    ADD_EACH(a_thin_map_is_resolved_or_reported, ways);
    ADD(a_hole_among_wide_cells_is_found);
    ADD_EACH(a_narrow_feature_within_a_map_is_resolved_or_reported, ways);
    ADD(no_foil_is_too_thin_to_stop_a_particle);
    ADD(a_thin_hole_ends_every_particle_on_its_edge);
    tcase_add_loop_test(tests, no_crossing_is_lost_among_random_planes_shapes_and_steps, 0, 6);
    tcase_add_loop_test(tests, no_crossing_of_a_random_quantity_is_lost, 0, 6);
}
