/* A particle's bits depend on nothing but the particle. */
#include "base/isa.h"
#include "support/methods.h"
#include "support/reference.h"

#define HERO "{position: [0, 1, 0.1], velocity: [0.09, 0.05, 0.2]}"
/* Far out, where angles are large, and near the axis, where exponents are. */
#define OTHERS                                                                                     \
    "{count: %d, seed: 3, position: {uniform: {min: [0.001, 0, 0], max: [%s, 0.01, 1]}}, "         \
    "velocity: {normal: {sigma: 0.3}}}"

static const int crowds[] = {1, 7, 8, 9, 257};

static const char *scenario(int method, const char *particles)
{
    return text("field: radial\nmethod: %s\ntime: {end: 4.05, step: 0.1}\nparticles: %s",
                methods[method].yaml, particles);
}

START_TEST(alone_or_among_others_on_any_threads_at_any_cadence)
{
    static const char *const cadences[] = {"output.every=1", "output.every=7", "output="};
    for (larmor_isa isa = LARMOR_ISA_BASELINE; isa <= isa_best(); isa++) {
        setenv("LARMOR_ISA", isa_name(isa), 1);
        const struct outcome alone = trace(scenario(_i, HERO));
        for (size_t k = 0; k < 6 * COUNT_OF(crowds); k++) {
            const int others = crowds[k / 6];
            const bool last = k % 4 < 2;
            const char *group = text(OTHERS, others, k % 5 < 3 ? "200" : "0.05");
            const struct outcome crowd = attempt_with(
                1 + (int)k % 2,
                scenario(_i, text("[%s, %s]", last ? group : HERO, last ? HERO : group)),
                (const char *const[]){"output.trajectory=/dev/null", cadences[k % 3], NULL});
            ck_assert_ptr_nonnull(crowd.particles);
            ck_assert_msg(same_bits(alone.particles, &crowd.particles[last ? others : 0]),
                          "%s, %d others, case %zu", isa_name(isa), others, k);
        }
    }
}
END_TEST

#define PROTON_IN_TOKAMAK "{species: proton, position: [3.9, 0, 0], velocity: [1e6, -9e6, 2.5e7]}"
#define ION "{species: {charge: -3, mass: 7}, position: [0, 1, 0.1], velocity: [0.09, 0.05, 0.2]}"

static const struct {
    const char *particle, *field, *rest;
    larmor_status status;
} lone_cases[] = {
    {HERO, "radial", "time: {end: 9, step: 0.7}", LARMOR_STATUS_DONE},
    {ION, "radial", "time: {end: -9, step: 0.7}\nrelativistic: true", LARMOR_STATUS_DONE},
    {ION, "{name: radial, strength: 0}", "time: {end: 9, tolerance: 1e-7, max_step: 9}",
     LARMOR_STATUS_DONE},
    {HERO, "{name: formula, U: -1/sqrt(x^2 + y^2 + z^2)}", "time: {end: -3, tolerance: 1e-7}",
     LARMOR_STATUS_DONE},
    {HERO, "[radial, penning]",
     "time: {end: 9, step: 0.3}\nstop: {outside: {sphere: {radius: 1.01}}}", LARMOR_STATUS_STOPPED},
    {PROTON_IN_TOKAMAK, NULL, "units: si\ntime: {end: 1 us, step: 3 ns}", LARMOR_STATUS_OUTSIDE},
    {PROTON_IN_TOKAMAK, NULL, "units: si\ntime: {end: 1 us, tolerance: 1e-6}",
     LARMOR_STATUS_OUTSIDE},
};

/* For a lone particle, extrapolation puts its sequences of substeps in the lanes of one pack. */
START_TEST(extrapolation_gives_a_lone_particle_the_same_bits_and_counts)
{
    static const char *const forms[] = {"order: 16", "order: 12, compensated: false",
                                        "order: 8, base: {name: boris, rotation: exact}",
                                        "order: 10, base: vay", "order: 14, base: higuera-cary"};
    const char *particle = lone_cases[_i].particle;
    const char *field = lone_cases[_i].field
                            ? lone_cases[_i].field
                            : text("{name: geqdsk, file: %s}", example_path("data/tokamak.geqdsk"));
    for (larmor_isa isa = LARMOR_ISA_BASELINE; isa <= isa_best(); isa++) {
        setenv("LARMOR_ISA", isa_name(isa), 1);
        for (size_t k = 0; k < COUNT_OF(forms); k++) {
            const char *yaml =
                text("field: %s\nmethod: {name: extrapolation, %s}\n%s\nparticles: ", field,
                     forms[k], lone_cases[_i].rest);
            const struct outcome alone = trace(text("%s%s", yaml, particle));
            const struct outcome pair = trace(text("%s[%s, %s]", yaml, particle, particle));
            ck_assert_int_eq(alone.particles->status, lone_cases[_i].status);
            ck_assert_msg(same_bits(alone.particles, &pair.particles[1]), "%s, %s", isa_name(isa),
                          forms[k]);
            ck_assert_uint_eq(2 * alone.summary.evaluations, pair.summary.evaluations);
        }
    }
}
END_TEST

/* A neutral goes straight through the singular axis, which its second stage hits exactly. */
START_TEST(other_species_change_no_bits)
{
    const char *ghost =
        "{species: {charge: 0, mass: 1}, position: [-0.1875, 0, 0], velocity: [1, 0, 0]}";
    const char *time = "time={end: 1, step: 0.125}";
    const struct outcome alone = trace(scenario(_i, HERO), time);
    const struct outcome mixed = trace(scenario(_i, text("[" HERO ", " ION ", %s]", ghost)), time);
    ck_assert(same_bits(alone.particles, mixed.particles));
    assert_near(mixed.particles[2].position[0], 0.8125, 1e-14);
}
END_TEST

/* Enough work for unchecked stretches of steps, and too many particles for buffered samples. */
START_TEST(a_large_run_writes_the_same_bytes_on_any_threads)
{
    const char *yaml = scenario(4, text(OTHERS, 9000, "100"));
    for (int threads = 1; threads <= 3; threads++)
        succeeded(
            attempt_with(threads, yaml,
                         (const char *const[]){"time.end=20", "output.every=90",
                                               text("output.trajectory=%d.csv", threads), NULL}));
    ck_assert(strcmp(read_file("1.csv"), read_file("2.csv")) == 0);
    ck_assert(strcmp(read_file("1.csv"), read_file("3.csv")) == 0);
    const struct sheet sheet = read_sheet("1.csv");
    ck_assert_uint_eq(sheet.rows, 4 * 9000);
    const struct outcome few = trace(yaml, "time.end=20", "particles.count=5");
    for (size_t id = 0; id < 5; id++)
        ck_assert_double_eq(cell(&sheet, 3 * 9000 + id, "vx"), few.particles[id].velocity[0]);
}
END_TEST

SUITE(bits)
{
    ADD_EACH(alone_or_among_others_on_any_threads_at_any_cadence, methods);
    ADD_EACH(extrapolation_gives_a_lone_particle_the_same_bits_and_counts, lone_cases);
    ADD_EACH(other_species_change_no_bits, methods);
    ADD(a_large_run_writes_the_same_bytes_on_any_threads);
}
