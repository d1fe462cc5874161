/* The order that weights really give, and the advice when it falls short. */
#include "support/reference.h"

#define JUMP "1.3512071919596578, -1.7024143839193153, 1.3512071919596578"
/* Solution A of H. Yoshida, Phys. Lett. A 150 (1990), with its 15 digits. */
#define YOSHIDA                                                                                    \
    "0.784513610477560, 0.235573213359357, -1.17767998417887, 1.315186320683906, "                 \
    "-1.17767998417887, 0.235573213359357, 0.784513610477560"

static const struct {
    const char *base, *weights;
    int order;
    double step;
    const char *warning;
} own[] = {
    {"boris", JUMP, 4, 0x1p-5, ""},
    {"boris", YOSHIDA, 6, 0x1p-4, ""},
    {"esav", JUMP, 3, 0x1p-8, "order 3, not 4; use a symmetric base"},
    {"boris", "0.5, 0.5", 2, 0x1p-6, "leave the order at 2"},
    /* Their cubes cancel, but they are no palindrome. */
    {"boris", "1.3512071919596578, 1.3512071919596578, -1.7024143839193153", 3, 0x1p-8, ""},
    /* The same weights as Yoshida's, in an order that meets fewer conditions. */
    {"boris",
     "0.235573213359357, 0.784513610477560, -1.17767998417887, 1.315186320683906, "
     "-1.17767998417887, 0.784513610477560, 0.235573213359357",
     4, 0x1p-6, ""},
};

START_TEST(own_weights_have_the_order_that_is_reported)
{
    const char *method =
        text("{name: composition, base: %s, weights: [%s]}", own[_i].base, own[_i].weights);
    ck_assert_double_le(
        order_mismatch(QUARTIC, method, EXACT_QUARTIC_1, own[_i].step, own[_i].order), 0.3);
    const struct outcome run = trace(PAPER, text("method=%s", method));
    ck_assert_int_eq(run.notice_count, *own[_i].warning != 0);
    assert_contains(run.messages, own[_i].warning);
    ck_assert(!has_warning(run.messages, "composition", ""));
}
END_TEST

static const struct {
    const char *parameters, *message;
} refusals[] = {
    {"base: sav, weights: [0.5, 0.4]", "the weights sum to 0.9, not 1; list every stage"},
    {"base: sav, weights: [1], order: 4", "remove \"order\" or \"weights\""},
    {"base: sav, weights: []", "a list of numbers"},
    {"base: sav, order: 8, stages: 13", "13 stages have order 6, not 8"},
    {"base: sav, weights: [1], stages: 13", "remove \"stages\" or \"weights\""},
    {"base: sav, order: 5", "one of: 4, 6, 8"},
    {"base: {name: esav, order: 1}, order: 4", "the base has order 1"},
    {"base: {name: esav, order: 1, symmetric: true}", "use \"order: 2\""},
    {"order: 8, base: {name: triple-jump, levels: 6, base: {name: triple-jump, levels: 6, base: "
     "sav}}",
     "stages in a step, past the limit"},
};

START_TEST(says_how_to_mend_what_it_refuses)
{
    assert_refused(attempt(PAPER, text("method={name: composition, %s}", refusals[_i].parameters)),
                   refusals[_i].message);
}
END_TEST

START_TEST(an_unsymmetric_base_is_told_what_it_loses)
{
    const struct outcome run = trace(PAPER, "method={name: composition, base: esav, order: 8}");
    ck_assert_int_eq(run.summary.order, 3);
    assert_tells(run, "unsymmetric-base", "order 3, not 8");
    assert_tells(run, "unsymmetric-base", "\"symmetric: true\"");
}
END_TEST

/* Kahan and Li's 17 stages of Li and Wang's implicit equation (3), solved by iteration in 80-bit
 * arithmetic. This state is 4.2e-9 from the true one. */
static const double SCHEME_RADIAL_1000[] = {0.165135348149259793,  -0.803890356029523566, 200.1,
                                            0.0640204850621204454, 0.0461652398120164372, 0.2};

START_TEST(order_8_reaches_t_1000_in_2000_steps)
{
    const struct outcome run = trace(PAPER, "method={name: composition, base: sav, order: 8}",
                                     "time={end: 1000, step: 0.5}");
    ck_assert_double_le(orbit_error(run.particles, SCHEME_RADIAL_1000), 1e-11);
    ck_assert_double_le(orbit_error(run.particles, EXACT_RADIAL_1000), 5e-9);
}
END_TEST

/* Two steps on the quartic, computed in 30 digits. */
static const struct {
    const char *method;
    int order;
    double state[6];
} schemes[] = {
    {"{name: composition, base: boris, order: 6, stages: 13}",
     6,
     {0.100293338093269, 0.788724115501071, 0.378582280092744, -0.120934997344788,
      -0.707703929687541, 0.221622217962183}},
    {"{name: composition, base: boris, stages: 21}",
     8,
     {0.100359150670784, 0.788773326588274, 0.378582042805319, -0.120924652088327,
      -0.707991011833851, 0.22162186903715}},
    {"{name: composition, base: boris, order: 10}",
     10,
     {0.100359071705349, 0.788776591854777, 0.37858204910814, -0.120921706197586,
      -0.707976958989475, 0.221621865176956}},
    {"extrapolation",
     12,
     {0.100359197688744, 0.788776691031717, 0.378582049071089, -0.120921689879008,
      -0.707977684339519, 0.221621865223205}},
};

START_TEST(the_high_orders_match_their_reference_values)
{
    const struct outcome run =
        trace(text(QUARTIC "method: %s\ntime: {end: 1, step: 0.5}", schemes[_i].method));
    ck_assert_int_eq(run.summary.order, schemes[_i].order);
    ck_assert_double_le(distance(run.particles->position, schemes[_i].state), 1e-14);
    ck_assert_double_le(distance(run.particles->velocity, schemes[_i].state + 3), 1e-14);
}
END_TEST

START_TEST(extrapolation_needs_a_symmetric_base_of_order_2)
{
    assert_refused(attempt(PAPER, "method={name: extrapolation, base: esav}"),
                   "\"symmetric: true\"");
    assert_refused(
        attempt(PAPER, "method={name: extrapolation, base: {name: triple-jump, base: sav}}"),
        "of order 2");
}
END_TEST

static const char *const long_runs[] = {
    "{name: composition, base: boris, stages: 21}",
    "{name: composition, base: {name: esav, symmetric: true}, stages: 21}",
    "{name: composition, base: sav, order: 8}",
};

/* Plain sums leave several 1e-12, since z gets to 200. */
START_TEST(compensated_sums_take_the_papers_orbit_to_1e_12)
{
    const char *yaml = text(RADIAL "method: %s\ntime: {end: 1000, step: 0.0625}", long_runs[_i]);
    const struct outcome run = trace(yaml);
    ck_assert_double_le(orbit_error(run.particles, EXACT_RADIAL_1000), 1e-12);
    assert_near(run.particles->position[2], 200.1, 2e-13);
}
END_TEST

/* Its weights, whose sizes add up to 26, amplify the 8e-14 that a compensated
 * composition leaves. */
START_TEST(extrapolation_is_compensated_too)
{
    const char *yaml = RADIAL "method: extrapolation\ntime: {end: 1000, step: 0.0625}";
    ck_assert_double_le(orbit_error(trace(yaml).particles, EXACT_RADIAL_1000), 26 * 8e-14);
    ck_assert_double_ge(
        orbit_error(trace(yaml, "method={name: extrapolation, compensated: false}").particles,
                    EXACT_RADIAL_1000),
        1e-11);
}
END_TEST

START_TEST(sums_are_compensated_from_order_6_or_when_asked)
{
    const char *yaml =
        RADIAL "method: {name: composition, base: boris}\ntime: {end: 1000, step: 0.0625}";
    ck_assert_double_gt(fabs(trace(yaml).particles->position[2] - 200.1), 1e-12);
    assert_near(trace(yaml, "method.compensated=true").particles->position[2], 200.1, 2e-13);
    assert_near(trace(yaml, "method.order=6").particles->position[2], 200.1, 2e-13);
    ck_assert_double_gt(
        fabs(trace(yaml, "method.order=6", "method.compensated=false").particles->position[2] -
             200.1),
        1e-12);
    assert_refused(attempt(yaml, "method.base=rk4", "method.compensated=true"),
                   "does not compensate");
}
END_TEST

SUITE(composition)
{
    ADD_EACH(compensated_sums_take_the_papers_orbit_to_1e_12, long_runs);
    ADD(extrapolation_is_compensated_too);
    ADD(sums_are_compensated_from_order_6_or_when_asked);
    ADD_EACH(own_weights_have_the_order_that_is_reported, own);
    ADD_EACH(says_how_to_mend_what_it_refuses, refusals);
    ADD_EACH(the_high_orders_match_their_reference_values, schemes);
    ADD(extrapolation_needs_a_symmetric_base_of_order_2);
    ADD(an_unsymmetric_base_is_told_what_it_loses);
    ADD(order_8_reaches_t_1000_in_2000_steps);
}
