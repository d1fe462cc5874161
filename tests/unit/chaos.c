/* What the estimate says of orbits that are lost, and that no clock changes its words. */
#include "support/advice.h"
#include "support/ways.h"

/* The potential of Henon and Heiles is chaotic near an energy of 1/6, and regular far below. */
#define HENON                                                                                      \
    "field: {name: formula, U: (x^2 + y^2)/2 + x^2*y - y^3/3}\nmethod: boris\ntime: {end: 600, "   \
    "step: 0.05}\n"
#define CHAOTIC "{position: [0, -0.1, 0], velocity: [0.565, 0, 0]}"
#define REGULAR "{position: [0, 0.1, 0], velocity: [0.1, 0, 0]}"

START_TEST(chaos_is_told_from_a_long_step)
{
    const struct outcome chaotic = trace(ON HENON "particles: " CHAOTIC);
    ck_assert_int_eq(chaotic.notice_count, 1);
    assert_tells(chaotic, "chaotic-orbit", "particle 0 is chaotic");
    ck_assert(!has_warning(chaotic.messages, "orbit-error", ""));
    const struct outcome regular = trace(ON HENON "particles: " REGULAR, "time.step=0.5");
    assert_warns(regular, "orbit-error");
    ck_assert(!has_warning(regular.messages, "chaotic-orbit", ""));
    const struct outcome both =
        trace(ON HENON "particles: [" REGULAR ", " CHAOTIC "]", "time.step=0.1");
    ck_assert_int_eq(both.notice_count, 2);
    assert_tells(both, "orbit-error", "too long: the orbit of particle 0");
    assert_tells(both, "chaotic-orbit", "particle 1 is chaotic");
}
END_TEST

START_TEST(chaos_does_not_excuse_an_error_in_the_energy)
{
    const struct outcome run = trace(ON HENON "particles: " CHAOTIC, "time.step=0.4");
    assert_warns(run, "chaotic-orbit");
    assert_tells(run, "energy-error", "even statistics may be wrong");
}
END_TEST

/* A pendulum that almost goes over the top amplifies an error a billion times, but is regular. */
START_TEST(a_sensitive_orbit_is_not_called_chaotic)
{
    const struct outcome run = trace(ON "field: {name: formula, U: -cos(x)}\nmethod: " COMPOSED
                                        "\nparticles: {position: [0, 0, 0], velocity: "
                                        "[1.999999999, 0, 0]}\ntime: {end: 300, step: 0.5}");
    assert_warns(run, "orbit-error");
    ck_assert(!has_warning(run.messages, "chaotic-orbit", ""));
}
END_TEST

/* A pendulum near its separatrix, on it, and from rest near its top; a saddle's stable manifold;
 * a long and narrow ellipse; and Mathieu's equation, beyond its edge. */
static const char *const regular[] = {
    "U: -cos(x)}\nparticles: {position: [0, 0, 0], velocity: [1.99999, 0, 0]}\ntime: {end: 1000, "
    "step: 0.05}",
    "U: -cos(x)}\nparticles: {position: [0, 0, 0], velocity: [2, 0, 0]}\ntime: {end: 200, step: "
    "0.05}",
    "U: -cos(x)}\nparticles: {position: [3.1415926, 0, 0], velocity: [0, 0, 0]}\ntime: {end: 400, "
    "step: 0.05}",
    "U: -x^2/2}\nparticles: {position: [1, 0, 0], velocity: [-1, 0, 0]}\ntime: {end: 60, step: "
    "0.05}",
    "U: -1/sqrt(x^2 + y^2 + z^2)}\nparticles: {position: [2, 0, 0], velocity: [0, 0.0003, "
    "0]}\ntime: {end: 600, step: 0.01}",
    "U: -0.92*cos(2*t)*x^2}\nparticles: {position: [1, 0, 0], velocity: [0, 0, 0]}\ntime: {end: "
    "1000, step: 0.3}",
};

START_TEST(a_regular_orbit_is_never_called_chaotic)
{
    const struct outcome run =
        trace(text(ON "method: boris\nfield: {name: formula, %s", regular[_i]));
    assert_warns(run, "orbit-error");
    ck_assert_msg(!strstr(run.messages, "chaotic"), "%s", run.messages);
}
END_TEST

/* Its energy, 2 - 2e-5, keeps it from going over the top. */
START_TEST(the_advice_for_a_pendulum_clears_its_warning)
{
    const char *yaml = text(ON "method: boris\nfield: {name: formula, %s", regular[0]);
    const struct outcome mended = follow_advice(yaml, trace(yaml));
    ck_assert_str_eq(mended.messages, "");
    ck_assert_double_lt(fabs(mended.particles->position[0]), M_PI);
}
END_TEST

/* In the second, the search for advice runs out of its budget. In the last, 30 particles diverge,
 * the later ids first. */
static const char *const timed[] = {
    HENON "particles: [" REGULAR ", " CHAOTIC "]",
    "field: {name: formula, U: -cos(x)}\nmethod: boris\nparticles: {position: [0, 0, 0], velocity: "
    "[1.99999, 0, 0]}\ntime: {end: 3000, step: 0.05}",
    "field: {name: formula, U: -1/abs(x)}\nmethod: extrapolation\nparticles: {position: [{from: 9, "
    "to: 1, count: 30}, 0, 0], velocity: [0, 0, 0]}\ntime: {end: 40, tolerance: 1e-8}",
};

START_TEST(the_words_do_not_depend_on_wall_time_or_the_threads)
{
    /* Work is cut after some hundred steps, after every step, and never. */
    static const double ticks[] = {3e-4, 10, 0};
    const char *const settings[] = {"estimate=true", NULL};
    const struct outcome first = attempt_with(1, timed[_i], settings);
    ck_assert_int_gt(first.notice_count, 0);
    for (size_t k = 0; k < (getenv("LARMOR_SANITIZED") ? 1 : COUNT_OF(ticks)); k++) {
        fake_wall_time(ticks[k]);
        const struct outcome run = attempt_with(2 - (int)(k % 2), timed[_i], settings);
        fake_wall_time(NAN);
        ck_assert_str_eq(run.messages, first.messages);
        ck_assert(ticks[k] > 0 ? run.summary.seconds >= ticks[k] : run.summary.seconds == 0);
    }
}
END_TEST

SUITE(chaos)
{
    ADD(chaos_is_told_from_a_long_step);
    ADD(chaos_does_not_excuse_an_error_in_the_energy);
    ADD(a_sensitive_orbit_is_not_called_chaotic);
    ADD_EACH(a_regular_orbit_is_never_called_chaotic, regular);
    ADD(the_advice_for_a_pendulum_clears_its_warning);
    ADD_EACH(the_words_do_not_depend_on_wall_time_or_the_threads, timed);
}
