/* The field `formula`, and sums of fields. */
#include "base/isa.h"
#include "base/random.h"
#include "support/reference.h"

static struct opened with_U(const char *expression)
{
    return open_field(
        text("field: {name: formula, U: \"%s\", constants: {k: 3, K: 5}}", expression));
}

START_TEST(has_the_usual_precedence_and_functions)
{
    const double x = -2, y = 0.5, z = 3, t = 0.25;
    const struct {
        const char *expression;
        double value;
    } cases[] = {
        {"-x^2", -4},
        {"x**2", 4},
        {"x^3", -8},
        {"x^-2", 0.25},
        {"x^(1+2)", -8},
        {"x^z", -8},
        {"2^3^2", 512},
        {"-2^-x", -4},
        {"x-y-z", -5.5},
        {"z/x/y", -3},
        {"z/x*y", -0.75},
        {"1+2*z^2", 19},
        {"--x + +y", -1.5},
        {"x*-z", 6},
        {"k*K*t", 3.75},
        {"z^0", 1},
        {"1.5D1 \xe2\x88\x92 .5e+1", 10},
        {"z^2.5", pow(3, 2.5)},
        {"z^-0.5", 1 / sqrt(3)},
        {"z^y + pow(y, 0.3)", sqrt(3) + pow(y, 0.3)},
        {"x^33", -0x1p33},
        {"SIN(Pi*t)", sqrt(0.5)},
        {"e^z", exp(z)},
        {"ln(z) + 2*log(y)", log(0.75)},
        {"log2(y) + log10(z)", log10(z) - 1},
        {"cos(x)*tan(y)", cos(x) * tan(y)},
        {"asin(y) - 3*acos(y)", M_PI / 6 - M_PI},
        {"atan(z) + atan2(y, x)", atan(z) + atan2(y, x)},
        {"cbrt(x)*hypot(x, z)", cbrt(x) * sqrt(13)},
        {"sinh(x)/cosh(y) + tanh(z)", sinh(x) / cosh(y) + tanh(z)},
        {"asinh(x) + acosh(z)*atanh(y)", asinh(x) + acosh(z) * atanh(y)},
        {"erf(y) + 2*erfc(y)", 2 - erf(y)},
        {"expm1(y)*log1p(z)", expm1(y) * log(4)},
        {"abs(x) + 10*sign(x) + 100*floor(-y)", -108},
        {"step(x) + 2*step(z) + step(x + 2)", 2.5},
        {"min(x, y) + 10*max(y, z)", 28},
        {"1 + 2*step(x)*z*exp(-1000*x)", 1},
        {"1 + sqrt(x)*(1 - step(z))", 1},
        {"step(y)*log(z) + step(x)*sqrt(x)*(step(z)*exp(z))", log(3)},
    };
    for (larmor_isa isa = LARMOR_ISA_BASELINE; isa <= isa_best(); isa++) {
        setenv("LARMOR_ISA", isa_name(isa), 1);
        for (size_t k = 0; k < COUNT_OF(cases); k++) {
            const double value = read_field(with_U(cases[k].expression), x, y, z, t).U;
            ck_assert_msg(fabs(value / cases[k].value - 1) < 1e-14, "%s is %.17g",
                          cases[k].expression, value);
        }
    }
}
END_TEST

/* Each keeps its arguments, A and B, inside its domain. */
static const char *const forms[] = {
    "(A+B)",
    "(A-B)",
    "(A*B)",
    "(A/(2+B^2))",
    "(-A)",
    "(1/(2+A^2))",
    "A^3",
    "(2+A^2)^-1.5",
    "(2+A^2)^0.3",
    "(2+sin(A))^B",
    "2^A",
    "sqrt(1+A^2)",
    "sqrt(1+A^2)^3",
    "cbrt(1+A^2)",
    "hypot(A,1+B^2)",
    "exp(A)",
    "expm1(A)",
    "log(1+A^2)",
    "log1p(A^2)",
    "log2(1+A^2)",
    "log10(1+A^2)",
    "sin(A)",
    "cos(A)",
    "tan(sin(A))",
    "asin(sin(A)/2)",
    "acos(sin(A)/2)",
    "atan(A)",
    "atan2(A,1+B^2)",
    "sinh(A)",
    "cosh(A)",
    "tanh(A)",
    "asinh(A)",
    "acosh(2+A^2)",
    "atanh(sin(A)/2)",
    "erf(A)",
    "erfc(A)",
    "abs(A)",
    "(B*sign(A))",
    "(B*step(A))",
    "(B*floor(A))",
    "min(A,B)",
    "max(A,B)",
};

static const char *random_expression(struct random *random, const char *form, int depth)
{
    static const char *const leaves[] = {"(x+0.1*y)", "y", "z", "(x*z)", "(y-t)", "0.7"};
    const char *result = "";
    for (const char *c = form; *c; c++) {
        if (*c != 'A' && *c != 'B')
            result = text("%s%c", result, *c);
        else if (depth == 0)
            result = text("%s%s", result, leaves[random_bits(random) % COUNT_OF(leaves)]);
        else
            result = text(
                "%s(%s)", result,
                random_expression(random, forms[random_bits(random) % COUNT_OF(forms)], depth - 1));
    }
    return result;
}

START_TEST(derivatives_match_differences_on_random_expressions)
{
    struct random random = {(uint64_t)_i};
    for (int round = 0; round < 12; round++) {
        const char *expression = random_expression(&random, forms[_i], round % 3);
        const struct opened field = with_U(expression);
        double at[3];
        for (int k = 0; k < 3; k++)
            at[k] = 2 * random_uniform(&random) - 1;
        const struct reading exact = read_field(field, at[0], at[1], at[2], 0.3);
        double E[3];
        const double d = 1e-6;
        for (int k = 0; k < 3; k++) {
            const larmor_vec3 s = {k == 0 ? d : 0, k == 1 ? d : 0, k == 2 ? d : 0};
            E[k] = (read_field(field, at[0] - s.x, at[1] - s.y, at[2] - s.z, 0.3).U -
                    read_field(field, at[0] + s.x, at[1] + s.y, at[2] + s.z, 0.3).U) /
                   (2 * d);
        }
        ck_assert_msg(apart(exact.E, vec(E)) <= 1e-7 * (1 + fabs(exact.U) + larmor_norm(exact.E)),
                      "%.900s", expression);
    }
}
END_TEST

/* Each product is rounded, though it shares a pass with its sum or with another product. */
START_TEST(products_are_as_exact_as_in_passes_of_their_own)
{
    const volatile double x = 0.1, y = 0.7, z = 1.3, t = 0.3;
    const volatile double xy = x * y, zt = z * t, zz = z * z, tt = t * t;
    const volatile double nested = xy * z, sum = xy + zz, scaled = sum * tt;
    const struct {
        const char *expression;
        double value;
    } cases[] = {
        {"x*y - z*t", xy - zt},       {"z - x*y", z - xy},
        {"x*y*z + t*t", nested + tt}, {"(x*y + z*z)*(t*t) - x", scaled - x},
        {"-x*(y*z) + x*(y*z)", 0},    {"(-x)*y + -z", -xy - z},
    };
    for (size_t k = 0; k < COUNT_OF(cases); k++)
        ck_assert_double_eq(read_field(with_U(cases[k].expression), x, y, z, t).U, cases[k].value);
    ck_assert_double_eq(read_field(with_U("sqrt(x*x - y*y)"), x, x, 0, 0).U, 0);
}
END_TEST

START_TEST(smooth_powers_of_the_radius_have_a_gradient_on_the_axis)
{
    const struct reading at = read_field(
        with_U("sqrt(x^2+y^2)^2 + sqrt(x^2+y^2)^3 + (x^2)^1.5 + hypot(x,y)^2 + z"), 0, 0, 0, 0);
    ck_assert_double_eq(apart(at.E, larmor_vec(0, 0, -1)), 0);
}
END_TEST

static const char *const fringes[] = {"1/(1 + exp(z/0.001))", "1/cosh(z/0.001)^2",
                                      "x/(1 + (1 + y^2)*10^(999*z))", "max(1 - z^2, 0)^0.5"};

START_TEST(a_fringe_has_no_field_far_from_it)
{
    const struct reading at = read_field(with_U(fringes[_i]), 1, 1, 2, 0);
    ck_assert_double_eq(larmor_norm(at.E), 0);
    const struct opened field =
        open_field(text("field: {name: formula, A: [0, '%s', 0]}", fringes[_i]));
    ck_assert_double_eq(larmor_norm(read_field(field, 1, 1, 2, 0).B), 0);
}
END_TEST

START_TEST(a_vector_potential_gives_its_curl_and_its_induced_field)
{
    const struct opened field =
        open_field("field: {name: formula, U: x, A: [y*z^2, x^3*t, x*y^2]}");
    const struct reading at = read_field(field, 2, 3, 5, 7);
    ck_assert_double_eq(apart(at.B, larmor_vec(12, 30 - 9, 84 - 25)), 0);
    ck_assert_double_eq(apart(at.E, larmor_vec(-1, -8, 0)), 0);
    ck_assert_uint_eq(field.traits, LARMOR_TRAIT_TIME_DEPENDENT | LARMOR_TRAIT_NON_POTENTIAL);
}
END_TEST

START_TEST(traits_follow_from_the_expressions)
{
    ck_assert_uint_eq(with_U("tan(x)").traits, 0);
    ck_assert_uint_eq(with_U("x*cos(t)").traits, LARMOR_TRAIT_TIME_DEPENDENT);
    ck_assert_uint_eq(open_field("field: {name: formula, E: [y, 0, 0]}").traits,
                      LARMOR_TRAIT_NON_POTENTIAL);
    ck_assert_uint_eq(open_field("field: {name: formula, E: [0, 0, 0], A: [y, 0, 0]}").traits, 0);
    assert_warns(open_field("field: {name: formula, B: [0, 0, t]}"), "missing-induction");
}
END_TEST

START_TEST(outputs_may_share_a_term_or_be_a_variable)
{
    const struct reading at = read_field(
        open_field("field: {name: formula, E: [x*y, x*y, z], B: [t, 2, x*y + t]}"), 2, 3, 5, 7);
    ck_assert_double_eq(apart(at.E, larmor_vec(6, 6, 5)), 0);
    ck_assert_double_eq(apart(at.B, larmor_vec(7, 2, 13)), 0);
    ck_assert_double_eq(at.U, 0);
}
END_TEST

static const char *const papers_field[] = {
    "field={name: formula, U: 0.01/sqrt(x^2+y^2), B: [0, 0, sqrt(x**2 + y**2)]}",
    "field={name: formula, U: 'k/hypot(x, y)', constants: {k: 0.01}, "
    "A: [-y*sqrt(x^2+y^2)/3, x*sqrt(x^2+y^2)/3, 0]}",
    "field=[{name: radial, strength: 0, epsilon: 2}, {name: formula, U: 0.004*(x^2+y^2)^-0.5 + z},"
    "{name: radial, strength: 0.006, epsilon: 2}, {name: uniform, E: [0, 0, 1]}]",
};

START_TEST(the_papers_field_typed_or_summed_agrees_with_its_plugin)
{
    const struct outcome plugin = trace(PAPER, "time.step=0.01");
    const struct outcome typed = trace(PAPER, "time.step=0.01", papers_field[_i]);
    ck_assert_double_le(distance(typed.particles->position, plugin.particles->position), 1e-12);
    ck_assert_double_le(distance(typed.particles->velocity, plugin.particles->velocity), 1e-12);
    ck_assert_int_eq(typed.notice_count, 0);
}
END_TEST

static const char *const any_method[] = {"method=esav", "method=boris"};

START_TEST(a_singular_formula_names_the_particle_and_the_place)
{
    const struct outcome run =
        attempt(PAPER, any_method[_i], "field={name: formula, B: [0, 0, 1/sqrt(x^2+y^2)]}",
                "particles.position=[0, 0, 2]", "output.final=final.csv");
    ck_assert_int_eq(run.result, LARMOR_DIVERGED);
    assert_tells(run, "diverged", "particle 0 diverged at t = 0, at (0, 0, 2)");
    ck_assert_ptr_null(strstr(read_file("final.csv"), "nan"));
}
END_TEST

static const struct {
    const char *parameters, *message;
} faults[] = {
    {"U: x + q", "scenario:1:31: unknown name \"q\""},
    {"U: \"x + * y\"", "1:32: this cannot stand here; the expression needs a number, a name or an "
                       "opening bracket\n    x + * y\n        ^"},
    {"B: [0, 0, 2 x]", "1:36: an operator is missing"},
    {"U: x*(z > 0)", "write step(a - b)"},
    {"U: (x + 1", "ends where it needs a closing bracket"},
    {"U: x + 1)", "1:32: this cannot stand here"},
    {"U: sine(x)", "\"sine\" is not a function"},
    {"U: 'atan2(x)'", "a second argument"},
    {"U: 'sin(x, y)'", "a closing bracket"},
    {"U: atan2(y, x)", "put the text before it in quotes"},
    {"B: [0, 0, atan2(y, x)]", "each in quotes if it has a comma"},
    {"B: [0,5, 1]", "could be one number with a decimal comma"},
    {"U: '0,5*x'", "write a decimal point"},
    {"U: x*T", "unknown name \"T\""},
    {"U: x/k, constants: {k: 0}", "divides by zero"},
    {"U: x*sqrt(-1)", "1:29: this is never a finite number"},
    {"U: 1e999*x", "too large"},
    {"U: x, constants: {t: 1}", "\"t\" is a variable"},
    {"U: x, constants: {a-b: 1}", "cannot be in a name"},
    {"U: x, constants: {a: 1, a: 2}", "repeated"},
    {"U: x, E: [0, 0, 1]", "both \"U\" and \"E\""},
    {"A: [0, 0, x], B: [0, 0, 1]", "both \"B\" and \"A\""},
    {"constants: {}", "the formula is empty"},
};

START_TEST(an_error_points_at_the_character)
{
    assert_field_refused(text("field: {name: formula, %s}", faults[_i].parameters),
                         faults[_i].message);
}
END_TEST

static const char *repeated(const char *piece, size_t times)
{
    char *whole = keep(calloc(times * strlen(piece) + 1, 1));
    for (char *end = whole; times--;)
        end = stpcpy(end, piece);
    return whole;
}

START_TEST(length_and_depth_have_limits)
{
    ck_assert_double_eq(read_field(with_U(text("%sx", repeated("x+", 9999))), 1, 0, 0, 0).E.x,
                        -10000);
    assert_contains(with_U(text("%sx", repeated("x+", 10000))).error, "limit of 20000 bytes");
    ck_assert_double_eq(
        read_field(with_U(text("%sx%s", repeated("(", 199), repeated(")", 199))), 4, 0, 0, 0).U, 4);
    assert_contains(with_U(repeated("(", 9000)).error, "deeper than the limit of 200");
    assert_contains(with_U(repeated("-", 9000)).error, "deeper than the limit of 200");
    assert_contains(with_U(repeated("x^", 9000)).error, "deeper than the limit of 200");
}
END_TEST

SUITE(formula)
{
    ADD(has_the_usual_precedence_and_functions);
    ADD_EACH(derivatives_match_differences_on_random_expressions, forms);
    ADD(products_are_as_exact_as_in_passes_of_their_own);
    ADD(smooth_powers_of_the_radius_have_a_gradient_on_the_axis);
    ADD_EACH(a_fringe_has_no_field_far_from_it, fringes);
    ADD(a_vector_potential_gives_its_curl_and_its_induced_field);
    ADD(traits_follow_from_the_expressions);
    ADD(outputs_may_share_a_term_or_be_a_variable);
    ADD_EACH(the_papers_field_typed_or_summed_agrees_with_its_plugin, papers_field);
    ADD_EACH(a_singular_formula_names_the_particle_and_the_place, any_method);
    ADD_EACH(an_error_points_at_the_character, faults);
    ADD(length_and_depth_have_limits);
}
