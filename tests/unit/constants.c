/* Constants that would not do what their user means. */
#include "support/reference.h"

#define PUSHED                                                                                     \
    "particles: {position: [0, 0, 0], velocity: [0, 0, 0]}\nmethod: boris\n"                       \
    "time: {end: 1, step: 0.1}\n"
#define SHARED PUSHED "constants: {a: 1, spare: 2}\nfield: {name: formula, E: [a, 0, 0]}\n"
#define OWN                                                                                        \
    PUSHED "field: {name: modulated, factor: 1, base: {name: formula, E: [a, 0, 0], constants: "   \
           "{a: 1}}}\n"

START_TEST(a_setting_changes_the_run_or_is_told)
{
    const struct outcome shared = trace(SHARED, "constants.a=3");
    const struct outcome own = trace(OWN, "field.base.constants.a=3");
    ck_assert_str_eq(shared.messages, "");
    ck_assert_str_eq(own.messages, "");
    assert_near(shared.particles->velocity[0], 3, 1e-14);
    assert_near(own.particles->velocity[0], 3, 1e-14);
    assert_tells(trace(SHARED, "constants.b=3"), "idle-constant", "no expression uses");
    assert_tells(trace(OWN, "field.base.constants.b=3"), "idle-constant", "no expression uses");
    assert_tells(trace(OWN, "field.constants.a=3"), "idle-constant", "no expression uses");
    assert_tells(trace(OWN, "constants.a=3"), "idle-constant", "hides this one");
    assert_tells(trace(OWN "constants: {a: 3}"), "idle-constant", "hides this one");
}
END_TEST

/* U = V R/r outside a sphere, so a proton from 2 mm gains V/4 by 4 mm. */
START_TEST(a_part_uses_the_constants_of_its_field)
{
    const struct outcome run =
        trace("units: si\nmethod: extrapolation\ntime: {end: 1 us, tolerance: 1e-9}\n"
              "field: {name: electrodes, constants: {U0: 1 V}, parts: "
              "[{name: ball, voltage: U0, inside: {sphere: {radius: 1 mm}}}]}\n"
              "particles: {species: proton, position: [0, 0, 2 mm], velocity: [0, 0, 0]}\n"
              "stop: {above: {z: 4 mm}}\nsweep: {field.constants.U0: [100 V, 400 V]}\n"
              "output: {final: f.csv, columns: kinetic_energy}");
    const struct sheet sheet = read_sheet("f.csv");
    ck_assert_ptr_null(strstr(run.messages, "warning"));
    assert_relative(cell(&sheet, 1, "kinetic_energy"), 100 * CHARGE, 1e-5);
}
END_TEST

#define PROTON_AT_REST                                                                             \
    "units: si\nmethod: boris\ntime: {end: 1 ns, step: 1 ns}\n"                                    \
    "particles: {species: proton, position: [0, 0, 0], velocity: [0, 0, 0]}\n"                     \
    "constants: {V: 100 V, W: 100 eV, E0: 1 V/m, B0: 1 T, d: 1 mm, n: 3 m^-3, k: 2, p: 1 Pa}\n"
#define GAS                                                                                        \
    "field: uniform\ninteractions: {name: gas, model: hard-sphere, mass: 4 u, cross_section: 1 "   \
    "nm^2, "

static const struct {
    const char *yaml;
    bool unlike;
} expressions[] = {
    {"field: {name: formula, U: W*z/d}", true},
    {"field: {name: formula, E: [B0, 0, 0]}", true},
    {"field: {name: formula, E: [V, 0, 0]}", true},
    {"field: {name: formula, B: [0, 0, 2*W*x]}", true},
    {"field: uniform\ninteractions: {name: force, acceleration: [0, 0, charge*E0]}", true},
    {GAS "pressure: n, temperature: 300 K}", true},
    {GAS "pressure: p, temperature: W}", true},
    {"field: {name: formula, U: V*z/d, B: [0, 0, 2 T]}", false},
    {"field: {name: formula, U: V*z^2 + 3*x + t, A: [0, B0*x/2, 0]}", false},
    {"field: {name: formula, U: 5*(z/d)^2 + x*y}", false},
    {"field: {name: formula, U: W*z/1.602e-19, B: [0, 0, k*E0]}", false},
    {"field: {name: formula, E: [3e8*B0, V/d, 5*d/d]}", false},
    {"field: uniform\ninteractions: {name: force, acceleration: [-k*vx, -9.81, charge*E0/mass]}",
     false},
    {GAS "pressure: p*exp(-z/d), temperature: 300 + z}", false},
};

START_TEST(an_expression_in_the_unit_of_another_quantity_is_told)
{
    const struct outcome run = trace(text(PROTON_AT_REST "%s", expressions[_i].yaml));
    ck_assert_int_eq(strstr(run.messages, "[unlike-unit]") != NULL, expressions[_i].unlike);
}
END_TEST

START_TEST(a_number_that_has_lost_its_unit_is_told)
{
    const char *yaml = PROTON_AT_REST "field: {name: formula, U: V*z/d}";
    assert_tells(trace(yaml, "constants.d=5"), "missing-unit", "is in mm");
    assert_tells(trace(yaml, "constants.d=5 ms"), "unlike-unit", "replaces in mm");
    assert_tells(trace(yaml, "particles.position=[1, 2, 3 mm]"), "missing-unit", "only the last");
    ck_assert_str_eq(trace(yaml, "constants.d=0.005", "constants.V=50", "time.step=5e-10",
                           "particles.position=[6.2, 0, 10 cm]")
                         .messages,
                     "");
}
END_TEST

START_TEST(a_setting_tells_constants_apart_by_their_case)
{
    const char *yaml = PUSHED "constants: {r0: 1}\n"
                              "field: {name: formula, E: [r0, R0, k], constants: {R0: 10, k: 0}}";
    const struct outcome run = trace(yaml, "constants.R0=3", "field.constants.K=2");
    assert_tells(run, "idle-constant", "hides this one");
    ck_assert_double_le(distance(run.particles->velocity, (double[]){1, 10, 2}), 1e-13);
    assert_refused(attempt(yaml, "sweep={constants.R0: [3, 4]}"), "hides the scenario's");
}
END_TEST

START_TEST(a_formula_may_be_a_number_with_its_unit)
{
    const struct outcome run = trace(PROTON_AT_REST "field: {name: formula, E: [2 kV/cm, 0, 0]}");
    assert_relative(run.particles->velocity[0], 2e5 * 1e-9 * CHARGE / PROTON, 1e-14);
    assert_refused(attempt(PROTON_AT_REST "field: {name: formula, B: [0, 0, 2 t]}"),
                   "an operator is missing");
}
END_TEST

SUITE(constants)
{
    ADD(a_setting_changes_the_run_or_is_told);
    ADD(a_part_uses_the_constants_of_its_field);
    ADD_EACH(an_expression_in_the_unit_of_another_quantity_is_told, expressions);
    ADD(a_number_that_has_lost_its_unit_is_told);
    ADD(a_setting_tells_constants_apart_by_their_case);
    ADD(a_formula_may_be_a_number_with_its_unit);
}
