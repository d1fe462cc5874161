/* The interpolation of the field `grid`. tests/unit/maps.c has its formats. */
#include "base/isa.h"
#include "base/random.h"
#include "support/reference.h"

#define MAP "field: {name: grid, file: map.csv"

typedef larmor_vec3 shape(larmor_vec3 r);

static larmor_vec3 linear(larmor_vec3 r)
{
    return larmor_vec(1 + 2 * r.x - r.y, 3 * r.z + r.x, 4 - 2 * r.z + r.y);
}

static larmor_vec3 wavy(larmor_vec3 r)
{
    return larmor_vec(sin(2 * r.x + r.y) * cos(r.z), exp(r.x * r.z), cos(2 * r.y - r.z));
}

static larmor_vec3 holed(larmor_vec3 r)
{
    return larmor_norm(r) > 1.01 || r.z > 0.55 ? larmor_vec(NAN, 0, 0) : linear(r);
}

/* On [-1, 1]^3, with the rows shuffled. The potential is the first component. */
static void write_map(shape *values, int n, bool uneven)
{
    FILE *file = fopen("map.csv", "w");
    fputs("z,x,y,U,Bx,By,Bz\n", file);
    for (long row = 0, count = (long)n * n * n; row < count; row++) {
        double at[3];
        for (long k = 0, rest = row * 7919 % count; k < 3; k++, rest /= n) {
            at[k] = 2.0 * (double)(rest % n) / (n - 1) - 1;
            at[k] += uneven ? 0.1 * sin(M_PI * at[k]) * (double)(k - 1 + (k == 1)) : 0;
        }
        const larmor_vec3 B = values(vec(at));
        if (!isnan(B.x) || row % 2)
            fprintf(file, "%.17g,%.17g,%.17g,%.17g,%.17g,%.17g,%.17g\n", at[2], at[0], at[1], B.x,
                    B.x, B.y, B.z);
    }
    fclose(file);
}

/* One coordinate in three is on a face. */
static larmor_vec3 any_point(struct random *random)
{
    double at[3];
    for (int k = 0; k < 3; k++)
        at[k] = fmax(-1, fmin(1, 3 * random_uniform(random) - 1.5));
    return vec(at);
}

static double worst_error(struct opened field, shape *values)
{
    struct random random = {1};
    double error = 0;
    for (int i = 0; i < 2000; i++) {
        const larmor_vec3 r = any_point(&random);
        const struct reading at = read_field(field, r.x, r.y, r.z, 0);
        error = worse(error, apart(at.B, values(r)) + fabs(at.U - values(r).x));
    }
    return error;
}

static const int sizes[] = {2, 3, 4, 9};

START_TEST(a_linear_field_is_exact_up_to_the_edge)
{
    for (larmor_isa isa = LARMOR_ISA_BASELINE; isa <= isa_best(); isa++) {
        setenv("LARMOR_ISA", isa_name(isa), 1);
        for (int uneven = 0; uneven < 2; uneven++) {
            write_map(linear, sizes[_i], uneven);
            const struct opened field = open_field(MAP "}");
            ck_assert_double_le(worst_error(field, linear), 2e-14);
            ck_assert_double_le(apart(read_field(field, 1, -0.3, -1, 0).E, larmor_vec(-2, 1, 0)),
                                5e-14);
            ck_assert(read_field(field, 1.000001, 0, 0, 0).outside &&
                      read_field(field, 0, 0, -1.000001, 0).outside);
        }
    }
}
END_TEST

static const bool unevenness[] = {false, true};

START_TEST(the_error_falls_at_order_four)
{
    write_map(wavy, 21, unevenness[_i]);
    const double coarse = worst_error(open_field(MAP "}"), wavy);
    write_map(wavy, 41, unevenness[_i]);
    assert_near(log2(coarse / worst_error(open_field(MAP "}"), wavy)), 4, 0.3);
}
END_TEST

START_TEST(the_gradient_is_exact_and_continuous)
{
    write_map(wavy, 5, unevenness[_i]);
    const struct opened field = open_field(MAP "}");
    const double d = 1e-6;
    const larmor_vec3 slope = {
        read_field(field, 0.3 - d, 0.2, 0.7, 0).U - read_field(field, 0.3 + d, 0.2, 0.7, 0).U,
        read_field(field, 0.3, 0.2 - d, 0.7, 0).U - read_field(field, 0.3, 0.2 + d, 0.7, 0).U,
        read_field(field, 0.3, 0.2, 0.7 - d, 0).U - read_field(field, 0.3, 0.2, 0.7 + d, 0).U};
    ck_assert_double_le(apart(read_field(field, 0.3, 0.2, 0.7, 0).E, larmor_scale(0.5 / d, slope)),
                        1e-9);
    ck_assert_double_le(apart(read_field(field, -1e-12, 0.2, -1e-12, 0).E,
                              read_field(field, 1e-12, 0.2, 1e-12, 0).E),
                        1e-10);
    const struct outcome run =
        trace(MAP ", quantity: U}\nmethod: discrete-gradient\ntime: {end: 0.6, step: 0.01}\n"
                  "particles: {position: [0.3, 0.1, 0.1], velocity: [0.1, -0.4, -0.5]}");
    ck_assert_double_le(run.summary.energy_error, 1e-13);
    /* Five nodes are few for sin(2x), which is about 1% off between them. */
    ck_assert_int_eq(run.notice_count, 1);
    assert_contains(run.messages, "curved along x, which has only 5 nodes");
}
END_TEST

START_TEST(missing_and_nan_nodes_are_outside_and_spoil_no_others)
{
    write_map(holed, 11, false);
    const struct opened field = open_field(MAP "}");
    struct random random = {2};
    double error = 0;
    size_t wrong = 0;
    for (int i = 0; i < 5000; i++) {
        const larmor_vec3 r = {2 * random_uniform(&random) - 1, 2 * random_uniform(&random) - 1,
                               2 * random_uniform(&random) - 1};
        const larmor_vec3 far_corner = {ceil(5 * fabs(r.x)) / 5, ceil(5 * fabs(r.y)) / 5,
                                        copysign(ceil(5 * fabs(r.z)) / 5, r.z)};
        const struct reading at = read_field(field, r.x, r.y, r.z, 0);
        wrong += at.outside != (isnan(holed(far_corner).x) != 0);
        error = at.outside ? error : worse(error, apart(at.B, linear(r)));
    }
    ck_assert_uint_eq(wrong, 0);
    ck_assert_double_le(error, 1e-13);
    assert_near(read_field(field, 0.1, 0.1, 0.4, 0).B.y, 1.3, 1e-13); /* on the last usable face */
}
END_TEST

static const char *const leavers[] = {"method=esav", "method=boris", "method=rk4",
                                      "method=discrete-gradient"};

START_TEST(a_particle_that_leaves_ends_outside_with_a_finite_state)
{
    write_map(holed, 11, false);
    const char *yaml = MAP "}\ntime: {end: 50, step: 0.01}\noutput: {final: final.csv}\n"
                           "particles: {count: 200, position: [0, 0, 0], velocity: {energy: 200, "
                           "direction: isotropic}}";
    const struct outcome run = trace(yaml, leavers[_i]);
    ck_assert_uint_eq(run.summary.outside, 200);
    ck_assert_ptr_null(strstr(read_file("final.csv"), "nan"));
    ck_assert(same_bits(run.particles, trace(yaml, leavers[_i], "particles.count=1").particles));
    const double *x = run.particles[199].position;
    ck_assert(!read_field(open_field(MAP "}"), x[0], x[1], x[2], 0).outside &&
              larmor_norm(vec(x)) > 0.19);
}
END_TEST

START_TEST(maps_can_be_scaled_moved_and_set_side_by_side)
{
    write_map(linear, 4, false);
    const struct opened field =
        open_field("field: [{name: grid, file: map.csv, outside: zero},"
                   "{name: grid, file: map.csv, outside: zero, scale: -2, offset: [2, 0, 0]}]");
    assert_near(read_field(field, 0.5, 0, 0, 0).B.x, 2, 1e-14);
    assert_near(read_field(field, 2.5, 0, 0, 0).B.x, -4, 1e-14);
    assert_near(read_field(field, 1, 0, 0, 0).B.x, 2, 1e-14);
    const struct reading beyond = read_field(field, 9, 0, 0, 0);
    ck_assert(!beyond.outside && beyond.U == 0 &&
              larmor_norm(beyond.E) + larmor_norm(beyond.B) == 0);
}
END_TEST

static const double first_radii[] = {0, 0.05, -0.2};

START_TEST(an_axisymmetric_map_is_smooth_through_its_axis)
{
    FILE *file = fopen("map.csv", "w");
    fputs("r z Br Bphi Bz V\n", file);
    for (int j = 0; j < 6; j++)
        for (int i = 0; i < 9; i++) {
            const double r = first_radii[_i] + 0.1 * i, z = 0.3 * j;
            fprintf(file, "%.17g %.17g %.17g %.17g %.17g %.17g\n", r, z, -r * z, 2 * r, 1 + z * z,
                    z * z - r * r / 2);
        }
    fclose(file);
    const struct opened field = open_field(MAP "}");
    for (int k = 0; k < 9; k++) {
        const double x = 0.0061 * k * k, y = -0.04 * k, z = 0.17 * k;
        const struct reading at = read_field(field, x, y, z, 0);
        ck_assert_double_le(apart(at.B, larmor_vec(-x * z - 2 * y, -y * z + 2 * x, 1 + z * z)),
                            1e-13);
        ck_assert_double_le(apart(at.E, larmor_vec(x, y, -2 * z)), 1e-13);
    }
}
END_TEST

SUITE(grid)
{
    ADD_EACH(a_linear_field_is_exact_up_to_the_edge, sizes);
    ADD_EACH(the_error_falls_at_order_four, unevenness);
    ADD_EACH(the_gradient_is_exact_and_continuous, unevenness);
    ADD(missing_and_nan_nodes_are_outside_and_spoil_no_others);
    ADD_EACH(a_particle_that_leaves_ends_outside_with_a_finite_state, leavers);
    ADD(maps_can_be_scaled_moved_and_set_side_by_side);
    ADD_EACH(an_axisymmetric_map_is_smooth_through_its_axis, first_radii);
}
