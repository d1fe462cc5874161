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
    ADD(a_large_run_writes_the_same_bytes_on_any_threads);
}
