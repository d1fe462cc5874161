/* The gradient of B and the vector potential: as methods get them, and in the
 * canonical momentum. */
#include "api/handles.h"
#include "support/checks.h"
#include "support/reference.h"

#define BOTTLE "{name: formula, B: [-x*z, -y*z, 1 + z^2]}"
#define PLAIN                                                                                      \
    "{name: uniform, B: [0, 0, 1e-9]}" /* it has no gradient, so a sum takes differences */

struct seen {
    larmor_vec3 B, slope[3], A;
    bool has_A, outside;
};

/* What the batch of a particle with q/m = -2 gives at a point. */
static struct seen look(const char *field, larmor_vec3 x)
{
    const char *yaml = text("field: %s\nmethod: boris\ntime: {end: 1, step: 1}\n"
                            "particles: {species: {charge: -4, mass: 2}, position: [0.1, 0.1, "
                            "0.1], velocity: [0, 0, 0]}",
                            field);
    const larmor_batch *batch = &first_pack(prepare_run(yaml))->batch;
    larmor_vectors at, B, slopes[3], A = {0};
    for (size_t i = 0; i < batch->count; i++)
        larmor_set(&at, i, x);
    batch->magnetic_gradient(batch, 0, &at, &B, slopes);
    if (batch->vector_potential)
        batch->vector_potential(batch, 0, &at, &A);
    return (struct seen){
        larmor_get(&B, 0),
        {larmor_get(&slopes[0], 0), larmor_get(&slopes[1], 0), larmor_get(&slopes[2], 0)},
        larmor_get(&A, 0),
        batch->vector_potential,
        batch->marks[0]};
}

static double off_the_bottle(struct seen seen, larmor_vec3 r, double factor)
{
    return apart(seen.slope[0], larmor_vec(-factor * r.z, 0, 0)) +
           apart(seen.slope[1], larmor_vec(0, -factor * r.z, 0)) +
           apart(seen.slope[2], larmor_scale(factor, larmor_vec(-r.x, -r.y, 2 * r.z)));
}

static const larmor_vec3 places[] = {{0.3, -0.2, 0.7}, {0, 0, 0}, {1e-9, 0, 1e-4}, {30, 0, -20}};

START_TEST(a_method_gets_grad_B_from_any_field)
{
    const larmor_vec3 r = places[_i];
    const double size = 1 + larmor_norm(r);
    ck_assert_double_le(off_the_bottle(look("bottle", r), r, -2), 1e-15 * size);
    ck_assert_double_le(off_the_bottle(look("[bottle, {name: formula, U: x}, bottle]", r), r, -4),
                        1e-15 * size);
    ck_assert_double_le(off_the_bottle(look(BOTTLE, r), r, -2), 1e-15 * size);
    ck_assert_double_le(off_the_bottle(look("[" PLAIN ", " BOTTLE "]", r), r, -2), 1e-9 * size);
    assert_relative(look(BOTTLE, r).B.z, -2 * (1 + r.z * r.z), 1e-15);
}
END_TEST

START_TEST(differences_suit_a_small_device_and_the_face_of_a_map)
{
    assert_relative(
        look("[" PLAIN ", {name: formula, B: [0, 0, 1 + sin(1e5 * x)]}]", larmor_vec(0, 0, 0))
            .slope[0]
            .z,
        -2e5, 1e-8);
    assert_relative(look("[" PLAIN ", {name: formula, B: [0, 0, 1 + 0.1 * sin(1000 * (x - 100))]}]",
                         larmor_vec(100, 0, 0))
                        .slope[0]
                        .z,
                    -200, 1e-7);
    write_file("map", "x y Bx By\n0 0 0 0\n0 1 1 0\n1 0 0 1\n1 1 1 1\n");
    const struct seen seen = look("[" PLAIN ", {name: grid, file: map}]", larmor_vec(1, 0, 0));
    ck_assert(!seen.outside && look("{name: grid, file: map}", larmor_vec(1.1, 0, 0)).outside);
    ck_assert_double_le(apart(seen.slope[0], larmor_vec(0, -2, 0)) +
                            apart(seen.slope[1], larmor_vec(-2, 0, 0)),
                        1e-9);
}
END_TEST

START_TEST(differences_stand_in_where_the_chain_rule_fails)
{
    const struct seen seen =
        look("{name: formula, B: [0, 0, z + cos(sqrt(x^2 + y^2))]}", larmor_vec(0, 0, 0.5));
    ck_assert_double_le(larmor_norm(seen.slope[0]) + apart(seen.slope[2], larmor_vec(0, 0, -2)),
                        1e-9);
}
END_TEST

START_TEST(a_method_gets_A_only_if_every_B_has_one)
{
    const struct seen seen =
        look("[bottle, {name: uniform, B: [0, 0, 3]}, {name: formula, U: x}]", larmor_vec(1, 0, 1));
    ck_assert_double_eq(apart(seen.A, larmor_vec(0, -5, 0)), 0);
    ck_assert(!look("[bottle, " BOTTLE "]", larmor_vec(1, 0, 1)).has_A);
}
END_TEST

static const struct {
    const char *field;
    double A; /* along phi at the start */
} round_fields[] = {
    {"radial", 1 / 3.0},
    {"{name: uniform, B: [0, 0, 2], E: [0, 0, 0.01]}", 1},
    {"penning", 0.5},
    {"{name: dipole, equatorial_field: -9}", 9},
    {"{name: formula, A: [-y*(2 + sin(t)), x*(2 + sin(t)), 0]}", 2},
    {"[bottle, radial]", 0.5 + 1 / 3.0},
};

START_TEST(the_canonical_angular_momentum_is_conserved)
{
    const char *yaml =
        text("field: %s\nmethod: extrapolation\ntime: {end: 10, step: 0.02}\n"
             "particles: {species: {charge: 3, mass: 2}, position: [1, 0, 0], velocity: [0.36, "
             "0.48, 0]}\n"
             "output: {trajectory: t.csv, every: 7, columns: canonical_angular_momentum}",
             round_fields[_i].field);
    assert_passes_checks(yaml);
    for (int relativistic = 0; relativistic < 2; relativistic++) {
        trace(yaml, relativistic ? "relativistic=true" : "relativistic=false");
        const struct sheet sheet = read_sheet("t.csv");
        double worst = 0;
        ck_assert_double_eq(cell(&sheet, sheet.rows - 1, "t"), 10);
        for (size_t row = 0; row < sheet.rows; row++)
            worst = worse(worst, fabs(cell(&sheet, row, "canonical_angular_momentum") -
                                      (relativistic ? 1.2 : 0.96) - 3 * round_fields[_i].A));
        ck_assert_double_le(worst, 1e-11);
    }
}
END_TEST

START_TEST(the_column_is_refused_for_a_field_without_A)
{
    assert_refused(attempt(PAPER, "field=[radial, " BOTTLE "]",
                           "output={final: f.csv, columns: canonical_angular_momentum}"),
                   "gives no vector potential");
}
END_TEST

SUITE(potentials)
{
    ADD_EACH(a_method_gets_grad_B_from_any_field, places);
    ADD(differences_suit_a_small_device_and_the_face_of_a_map);
    ADD(differences_stand_in_where_the_chain_rule_fails);
    ADD(a_method_gets_A_only_if_every_B_has_one);
    ADD_EACH(the_canonical_angular_momentum_is_conserved, round_fields);
    ADD(the_column_is_refused_for_a_field_without_A);
}
