/* Relativistic runs and driven fields: the extended splittings, and every method's battery in them.
 * The schemes' values are from their implicit definitions, and the true ones by Taylor series, in
 * 25 digits or more. */
#include "support/checks.h"
#include "support/methods.h"
#include "support/reference.h"

#define WELL "U: (1 + sin(2*t)/2) * (x^2 + 2*y^2 + 3*z^2 + x^4) / 10"
#define START "particles: {file: start.csv}\n"
#define PULSED "field: {name: formula, " WELL ", B: [0, 0, 1]}\n" START
#define INDUCED                                                                                    \
    "field: {name: formula, " WELL                                                                 \
    ", A: [-y * (1 + 0.3*sin(t)) / 2, x * (1 + 0.3*sin(t)) / 2, 0]}\n" START
#define RELATIVISTIC "relativistic: true\n"

static const struct kind {
    const char *yaml;
    bool relativistic, driven;
    double exact[6];  /* x and u at t = 1 */
    double scheme[7]; /* the same after 16 steps with C = 1, and w or r */
} kinds[] = {
    {RELATIVISTIC "field: quartic\n" START,
     true,
     false,
     {0.0989117545852279, 0.8425523007559, 0.348581314017017, -0.0728062649364175,
      -0.729218218106624, 0.235716193524611},
     {0.0990449832696411, 0.842237875820364, 0.348510727322066, -0.0730201555132735,
      -0.729688350962053, 0.235767489664515, -0.0787154928120597}},
    {INDUCED,
     false,
     true,
     {0.302941453291072, 1.11064602043408, 0.324550897859106, 0.295655152303291, -0.435731709103152,
      0.108454284895267},
     {0.303273602401796, 1.11065820603955, 0.324477411282704, 0.295447996712938, -0.435737930183798,
      0.108436586084247, 6.52665501865281e-5}},
    {RELATIVISTIC INDUCED,
     true,
     true,
     {0.264559511725597, 1.11763150803145, 0.30447726369187, 0.312822060752316, -0.383701946950799,
      0.120323557490814},
     {0.264764517938937, 1.11763552633615, 0.304407856690792, 0.312654509744962, -0.383698196344963,
      0.120312160363664, 6.10684917727125e-5}},
    {PULSED,
     false,
     true,
     {0.233389046897009677, 1.15584036238748887, 0.324550897859105804, 0.213526252959245204,
      -0.311142471022309081, 0.108454284895266628},
     {0}},
};

static const char *scenario(const struct kind *kind, const char *method, const char *time)
{
    write_file("start.csv", "x y z px py pz\n0 1 0.1 0.09 0.55 0.3\n");
    return text("%smethod: %s\ntime: {%s}\n", kind->yaml, method, time);
}

static double gamma_of(const struct kind *kind, const double *u)
{
    return larmor_gamma(vec(u), kind->relativistic);
}

static double error_from(const struct kind *kind, const larmor_particle *particle,
                         const double *state)
{
    const double gamma = gamma_of(kind, state + 3);
    return orbit_error(particle, (double[]){state[0], state[1], state[2], state[3] / gamma,
                                            state[4] / gamma, state[5] / gamma});
}

static const int with_values[] = {0, 1, 2};

START_TEST(the_extended_scheme_has_its_values)
{
    const struct kind *kind = &kinds[with_values[_i]];
    const char *time = "end: 1, step: 0.0625";
    const larmor_particle *end =
        trace(scenario(kind, "{name: mesav, scale: 1, symmetric: true}", time)).particles;
    ck_assert_double_le(error_from(kind, end, kind->scheme), 1e-14);
    const double *u = kind->scheme + 3;
    const double H0 = 0.4006 / (1 + gamma_of(kind, (double[]){0.09, 0.55, 0.3})) + 0.203;
    if (kind->driven)
        assert_near(H0 - end->modified_energy, kind->scheme[6], 1e-15);
    else
        assert_near(end->modified_energy - larmor_dot(vec(u), vec(u)) / (1 + gamma_of(kind, u)),
                    kind->scheme[6], 1e-14);
    ck_assert(same_bits(end, trace(scenario(kind, "{name: mesav, scale: 1}", time)).particles));
    /* In a driven field the default is no scale at all. */
    const char *same = kind->driven ? "{name: mesav, scale: 1e300}" : "{name: mesav, scale: 1}";
    ck_assert(same_bits(trace(scenario(kind, same, time)).particles,
                        trace(scenario(kind, "esav", time)).particles));
}
END_TEST

static const struct {
    const char *method;
    int order;
    double step;
} composed[] = {{"esav", 2, 0x1p-6},
                {"{name: composition, base: esav}", 4, 0x1p-4},
                {"{name: composition, base: esav, stages: 13}", 6, 0x1p-3},
                {"{name: composition, base: esav, stages: 21}", 8, 0x1p-3}};

START_TEST(the_extended_scheme_composes_to_orders_4_6_and_8)
{
    for (const struct kind *kind = kinds; kind < kinds + COUNT_OF(kinds); kind++) {
        const double h = composed[_i].step * (kind->driven ? 2 : 1);
        const double *x[3];
        for (int k = 0; k < 3; k++)
            x[k] = trace(scenario(kind, composed[_i].method,
                                  text("end: 4, step: %.17g", h / (1 << k))))
                       .particles->position;
        assert_near(log2(distance(x[0], x[1]) / distance(x[1], x[2])), composed[_i].order, 0.3);
    }
}
END_TEST

static bool accepts(const struct kind *kind, const char *method)
{
    const bool is_sav = strstr(method, "name: sav");
    if (strstr(method, "variational") || strstr(method, "filtered") || strstr(method, "cayley"))
        return false;
    return kind->relativistic
               ? !is_sav && !strstr(method, "rk4") && !(kind->driven && strstr(method, "discrete"))
               : !strstr(method, "discrete");
}

START_TEST(every_method_has_its_order_in_every_kind_of_run_that_it_accepts)
{
    static const double steps[] = {0, 0x1p-7, 0x1p-6, 0, 0x1p-4, 0x1p-4, 0x1p-3, 0, 0x1p-1};
    for (const struct kind *kind = kinds; kind < kinds + COUNT_OF(kinds); kind++) {
        const char *yaml = scenario(kind, methods[_i].yaml, "end: 1, step: 1");
        if (!accepts(kind, methods[_i].yaml)) {
            assert_refused(attempt(yaml), " esav or ");
            continue;
        }
        const int order = trace(yaml, "time.end=0").summary.order;
        ck_assert_int_ge(order, methods[_i].order);
        double errors[2];
        for (int k = 0; k < 2; k++)
            errors[k] = error_from(
                kind, trace(yaml, text("time.step=%.17g", steps[order] / (1 + k))).particles,
                kind->exact);
        /* Order 8 is near round-off before its leading term rules, and until then falls faster. */
        ck_assert_double_ge(log2(errors[0] / errors[1]), order - 0.5);
        ck_assert(order == 8 || log2(errors[0] / errors[1]) <= order + 0.5);
    }
}
END_TEST

/* `check` tests the symmetry, the conserved energy, the pace and the independence of neighbours. */
START_TEST(every_method_keeps_its_claims_in_every_kind_of_run_that_it_accepts)
{
    for (const struct kind *kind = kinds; kind < kinds + COUNT_OF(kinds); kind++) {
        if (!accepts(kind, methods[_i].yaml))
            continue;
        const char *yaml = scenario(kind, methods[_i].yaml, "end: 1, step: 0.05");
        assert_passes_checks(yaml);
        const larmor_particle *alone = trace(yaml).particles;
        const char *crowd = "particles=[{count: 9, position: {normal: {sigma: 0.5}}, velocity: "
                            "[0.9, 0, 0]}, {file: start.csv}]";
        ck_assert(same_bits(
            alone, &attempt(yaml, crowd, "output={trajectory: /dev/null, every: 3}").particles[9]));
        if (methods[_i].order > 1)
            ck_assert_double_le(
                error_from(kind,
                           trace(yaml, "time={end: 1, tolerance: 1e-8, max_step: 1}").particles,
                           kind->exact),
                1e-5);
    }
}
END_TEST

START_TEST(the_relativistic_energy_is_conserved_to_round_off)
{
    write_file("start.csv", "x y z px py pz\n0 1 0.1 0.9 0.5 2\n");
    const struct outcome run =
        trace(RELATIVISTIC "field: radial\n" START "method: esav\ntime: {end: 1000, step: 0.01}");
    ck_assert_double_le(run.summary.modified_energy_error, 1e-13);
    /* The worst of all steps in a separate program, which iterates the implicit gain. */
    assert_relative(run.summary.energy_error, 3.20857e-8, 1e-4);
    ck_assert_str_eq(run.messages, "");
    assert_warns(attempt(scenario(kinds, "esav", "end: 1000, step: 0.01")), "energy-scale");
    ck_assert_double_le(trace(scenario(kinds, "{name: mesav, scale: 15}", "end: 1000, step: 0.01"))
                            .summary.modified_energy_error,
                        1e-11);
}
END_TEST

/* The worst |r| up to t = 10, at a step of 0.025, from a prototype of the scheme. */
START_TEST(the_work_balance_is_the_modified_energy)
{
    const double H0 = 0.2003 + 0.203;
    assert_near(H0 * trace(scenario(&kinds[3], "esav", "end: 10, step: 0.025"))
                         .summary.modified_energy_error,
                2.9e-5, 0.05e-5);
    assert_near(H0 * trace(scenario(&kinds[3], "{name: mesav, scale: 1}", "end: 10, step: 0.025"))
                         .summary.modified_energy_error,
                2.2e-5, 0.05e-5);
    assert_near(H0 * trace(scenario(&kinds[1], "esav", "end: 10, step: 0.025"))
                         .summary.modified_energy_error,
                3.2e-5, 0.05e-5);
}
END_TEST

static const char *const with_gains[] = {"method={name: mesav, scale: 0.5}",
                                         "method={name: sav, shift: 0.5}"};

/* The kinetic energy falls from 50 to 0, and the true x is back at 0 in the end. */
START_TEST(a_gain_that_runs_away_in_a_driven_field_ends_the_particle)
{
    const char *yaml =
        "field: {name: formula, E: [-1, 0, 0]}\nmethod: esav\ntime: {end: 20, step: 0.01}\n"
        "particles: {position: [0, 0, 0], velocity: [10, 0, 0]}";
    const struct outcome run = attempt(yaml, with_gains[_i]);
    ck_assert_int_eq(run.result, LARMOR_DIVERGED);
    assert_tells(run, "diverged", "has run away");
    assert_near(trace(yaml).particles->position[0], 0, 1e-10);
}
END_TEST

static const char *const pushers[] = {"vay", "higuera-cary"};

START_TEST(a_force_free_particle_keeps_its_gamma)
{
    const char *yaml =
        RELATIVISTIC "field: {name: uniform, B: [0, 0, 1], E: [0, 0.99994999874993751, 0]}\n"
                     "particles: {position: [0, 0, 0], velocity: [0.99994999874993751, 0, 0]}\n"
                     "time: {end: 62832, steps_per_gyration: 50}\noutput: {trajectory: orbit.csv, "
                     "columns: [gamma]}";
    trace(yaml, text("method=%s", pushers[_i]));
    const struct sheet sheet = read_sheet("orbit.csv");
    double worst = 0;
    ck_assert_double_eq(cell(&sheet, sheet.rows - 1, "t"), 62832);
    for (size_t row = 0; row < sheet.rows; row++)
        worst = worse(worst, fabs(cell(&sheet, row, "gamma") / 100 - 1));
    ck_assert_double_le(worst, 1e-9);
}
END_TEST

/* One long step, against the implicit equation by which its paper defines each. */
START_TEST(a_pusher_solves_its_own_equation)
{
    write_file("start.csv", "x y z px py pz\n0 0 0 0.9 -2 0.4\n");
    const larmor_vec3 u = {0.9, -2, 0.4}, E = {0.3, 0.1, -0.7}, B = {1, 2, -3};
    for (int k = 0; k < 2; k++) {
        const double h = k ? 30 : 0.3;
        trace(text(
            RELATIVISTIC
            "field: {name: uniform, E: [0.3, 0.1, -0.7], B: [1, 2, -3]}\n" START
            "method: %s\ntime: {end: %g, step: %g}\noutput: {final: f.csv, columns: [momentum]}",
            pushers[_i], h, h));
        const struct sheet sheet = read_sheet("f.csv");
        const larmor_vec3 u1 = {cell(&sheet, 0, "px"), cell(&sheet, 0, "py"),
                                cell(&sheet, 0, "pz")};
        const larmor_vec3 mean = larmor_scale(0.5, larmor_add(u, u1));
        const larmor_vec3 v = _i ? larmor_scale(1 / larmor_gamma(mean, 1), mean)
                                 : larmor_add_scaled(larmor_scale(0.5 / larmor_gamma(u, 1), u),
                                                     0.5 / larmor_gamma(u1, 1), u1);
        ck_assert_double_le(apart(u1, larmor_add_scaled(u, h, larmor_add(E, larmor_cross(v, B)))),
                            1e-14 * h * larmor_norm(B));
    }
}
END_TEST

START_TEST(the_exact_rotation_of_boris_has_its_values)
{
    const char *yaml =
        QUARTIC "method: {name: boris, rotation: exact}\ntime: {end: 1, step: 0.0625}";
    ck_assert_double_le(
        orbit_error(trace(yaml).particles,
                    (double[]){0.0994363534423044, 0.787817459615093, 0.378536150770775,
                               -0.121657496266238, -0.708362057915408, 0.221651839227556}),
        1e-14);
    ck_assert_double_le(
        orbit_error(
            trace(yaml,
                  "method={name: composition, stages: 21, base: {name: boris, rotation: exact}}",
                  "time.step=1")
                .particles,
            (double[]){0.0997256206123713, 0.787532715311531, 0.378581001194762, -0.121517964555815,
                       -0.706622644058181, 0.221624418530822}),
        1e-14);
}
END_TEST

SUITE(extensions)
{
    ADD_EACH(the_extended_scheme_has_its_values, with_values);
    ADD_EACH(the_extended_scheme_composes_to_orders_4_6_and_8, composed);
    ADD_EACH(every_method_has_its_order_in_every_kind_of_run_that_it_accepts, methods);
    ADD_EACH(every_method_keeps_its_claims_in_every_kind_of_run_that_it_accepts, methods);
    ADD(the_relativistic_energy_is_conserved_to_round_off);
    ADD(the_work_balance_is_the_modified_energy);
    ADD_EACH(a_gain_that_runs_away_in_a_driven_field_ends_the_particle, with_gains);
    ADD_EACH(a_force_free_particle_keeps_its_gamma, pushers);
    ADD_EACH(a_pusher_solves_its_own_equation, pushers);
    ADD(the_exact_rotation_of_boris_has_its_values);
}
