/* The mass filter and the cutoff of the examples, against Mathieu's diagram and
 * Størmer's theory. */
#include "support/reference.h"

static const char *example(const char *name)
{
    return read_file(example_path(text("%s.yaml", name)));
}

/* The characteristic values a0 and b1, by their series in q. */
static double stable_margin(double mass, bool light)
{
    const double scale = CHARGE / (mass * DALTON * pow(4e-3 * 2 * M_PI * 2e6, 2));
    const double a = 8 * 28 * scale, q = 4 * 185 * scale;
    return light
               ? 1 - q - q * q / 8 + pow(q, 3) / 64 - pow(q, 4) / 1536 - 11 * pow(q, 5) / 36864 - a
               : q * q / 2 - 7 * pow(q, 4) / 128 + 29 * pow(q, 6) / 2304 -
                     68687 * pow(q, 8) / 18874368 + 123707 * pow(q, 10) / 104857600 - a;
}

/* Slow ions feel a thousand cycles, so that the edges are sharp. They are stopped near the axis,
 * before the twelve-pole term can hold them. */
START_TEST(the_filter_passes_the_band_of_mathieus_diagram)
{
    const double low = _i ? 44.75 : 39.08;
    const struct outcome run = trace(
        example("mass-filter"), text("field.base.file=%s", example_path("data/quadrupole.csv")),
        text("particles.species.mass={from: %g u, to: %g u, count: 25}", low, low + 0.12),
        "particles.count=1", "particles.position=[1 um, 1 um, 0]",
        "stop.1.outside.cylinder.radius=0.5 mm",
        "particles.velocity={energy: 0.03 eV, direction: z}", "time.end=600 us", "method.order=6",
        "time.step=20 ns", "output=");
    size_t passed = 0;
    for (size_t id = 0; id < 25; id++) {
        const double mass = low + 0.005 * (double)id;
        const bool through = run.particles[id].position[2] > 0.1999;
        const bool stable = stable_margin(mass - 0.004, !_i) > 0;
        if (stable == (stable_margin(mass + 0.004, !_i) > 0))
            ck_assert_msg(through == stable, "at %g u", mass);
        passed += through;
    }
    ck_assert(passed > 8 && passed < 17);
}
END_TEST

/* On a dipole's equator, R = B0 a^3 c / (r^2 (1 + sqrt(1 - sin(zenith) sin(azimuth)))^2). */
START_TEST(the_cutoff_on_the_equator_is_stoermers)
{
    const double east = (const double[]){0, -0.5, 0.5}[_i];
    const double cutoff = 3e-5 * pow(6371.2e3, 3) * LIGHT / pow(6398137 * (1 + sqrt(1 - east)), 2);
    const struct outcome run =
        trace(example("cutoff"), "field={name: dipole, equatorial_field: 3e-5 T}",
              "particles.position.latitude=0",
              text("particles.velocity={rigidity: {values: [%.9g, %.9g]}, zenith: %g deg, azimuth: "
                   "%g deg}",
                   0.9999 * cutoff, 1.0001 * cutoff, _i ? 30.0 : 0, east < 0 ? 270.0 : 90),
              "time.tolerance=1e-9", "output=");
    ck_assert_double_lt(larmor_norm(vec(run.particles[0].position)), 6.4e6);
    assert_relative(larmor_norm(vec(run.particles[1].position)), 159280e3, 1e-12);
}
END_TEST

SUITE(experiments)
{
    tcase_add_loop_test(tests, the_filter_passes_the_band_of_mathieus_diagram, 0, 2);
    tcase_add_loop_test(tests, the_cutoff_on_the_equator_is_stoermers, 0, 3);
}
