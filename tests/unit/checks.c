/* `larmor check` raises no false alarm. tests/cli/check.sh has the faults that it must find. */
#include "support/checks.h"
#include "support/methods.h"
#include "support/reference.h"

START_TEST(passes_every_shipped_method)
{
    static const char *const problems[] = {
        "units: si\nfield: {name: penning, B: 1e-8, voltage: 1e-10}\nparticles: {species: proton, "
        "position: [1, 0, 1], velocity: [0.1, 0, 0]}\n",
        RADIAL,
        QUARTIC,
        "field: uniform\nparticles: {position: [0, 0, 0], velocity: [0, 0, 0]}\n",
        "field: {name: uniform, E: [0, 0.1, 0], B: [0, 0, 50]}\nparticles: {position: [0, 0, 0], "
        "velocity: [0, 0, 0]}\n",
        "field: radial\nparticles: {count: 99, position: {uniform: {min: [1, 1, 1], max: [9, 9, "
        "9]}}, velocity: {normal: {sigma: 1}}}\n",
    };
    for (size_t k = 0; k < 3 * COUNT_OF(problems); k++)
        if (k >= 3 || !(strstr(methods[_i].yaml, "scale") || strstr(methods[_i].yaml, "shift")))
            assert_passes_checks(text("%smethod: %s\ntime: {end: %d, step: %g}", problems[k / 3],
                                      methods[_i].yaml, k % 2 ? 100 : -10,
                                      pow(0.05, (double)(k % 3))));
}
END_TEST

static const char *const awkward[] = {
    "U: 1e9 + x^2",
    "U: 1 - cos(1e-4*x)",
    "U: abs(x) + abs(y - 1)",
    "U: 'max(0, x)^2'",
    "U: step(x - 0.01)",
    "U: exp(-1e6*(y - 1)^2)",
    "U: sin(3000*x)*1e-4",
    "U: x*sin(40*t)",
    "U: sqrt(y - 0.97)",
    "U: 1e-30/y",
    "A: [sin(500*y)*z, exp(x*z), tanh(x + y)]",
    "B: [-x*z, -y*z, 1e6 + z^2]",
    "U: 'pow(2 + x, y)*erf(z)'",
};

START_TEST(passes_right_fields_that_are_hard_to_difference)
{
    assert_passes_checks(
        text("field: {name: formula, %s}\nmethod: boris\ntime: {end: 10, step: 0.01}\n"
             "particles: {position: [0, 1, 0.1], velocity: [0.09, 0.05, 0.2]}",
             awkward[_i]));
}
END_TEST

SUITE(checks)
{
    ADD_EACH(passes_every_shipped_method, methods);
    ADD_EACH(passes_right_fields_that_are_hard_to_difference, awkward);
}
