/* What every method must pass. */
#include "api/handles.h"
#include "support/methods.h"
#include "support/reference.h"

static struct outcome trace_uniform(int method, const char *field, const char *velocity,
                                    const char *time)
{
    return trace(text("field: {name: uniform, %s}\nmethod: %s\ntime: %s\n"
                      "particles: {position: [0, 0, 0], velocity: %s}",
                      field, methods[method].yaml, time, velocity));
}

START_TEST(has_the_order_that_it_states)
{
    const struct method_case *m = &methods[_i];
    ck_assert_double_le(
        order_mismatch(QUARTIC, m->yaml, EXACT_QUARTIC_1, m->quartic_step, m->order), 0.3);
    if (m->radial_step > 0)
        ck_assert_double_le(
            order_mismatch(RADIAL, m->yaml, EXACT_RADIAL_1, m->radial_step, m->order), 0.3);
}
END_TEST

START_TEST(keeps_the_energy_that_it_claims)
{
    const struct outcome run =
        trace(text(QUARTIC "method: %s\ntime: {end: 2, step: 0.02}", methods[_i].yaml));
    const double H0 = (0.09 * 0.09 + 0.55 * 0.55 + 0.3 * 0.3) / 2 + 1e-4;
    if (methods[_i].keeps == KEEPS_NOTHING)
        ck_assert_double_eq(run.particles->modified_energy, run.particles->energy);
    else
        assert_relative(run.particles->modified_energy, H0, 1e-13);
    if (methods[_i].keeps == KEEPS_PHYSICAL)
        ck_assert_double_le(run.summary.energy_error, 1e-13);
}
END_TEST

/* Through the ABI, because a new run would reset the method's state. */
START_TEST(undoes_a_step_exactly_if_it_is_symmetric)
{
    struct pack *pack = first_pack(
        prepare_run(text(QUARTIC "method: %s\ntime: {end: 1, step: 1}", methods[_i].yaml)));
    pack->method->step(pack->method->self, &pack->batch, 0, 0.125);
    ck_assert_double_gt(pack->batch.x->z[0], 0.13);
    pack->method->step(pack->method->self, &pack->batch, 0.125, -0.125);
    double gap = 0;
    /* A method that shows a view keeps the latest fields for it. */
    const size_t end = pack->instance->shows ? RECORD_STATE + 1 : pack->particles->layout.packed;
    for (size_t k = RECORD_X; k < end; k++)
        gap = worse(gap, fabs(pack->entries[k][0] - pack->particles->records[k]));
    ck_assert_int_eq(pack->method->symmetric, methods[_i].symmetric);
    if (methods[_i].symmetric)
        ck_assert_double_le(gap, 4e-15);
    else
        ck_assert_double_gt(gap, 1e-10);
}
END_TEST

START_TEST(flies_straight_without_fields)
{
    const struct outcome run =
        trace_uniform(_i, "B: [0, 0, 0]", "[1, -2, 0.5]", "{end: 2, step: 0.25}");
    ck_assert_double_le(distance(run.particles->position, (double[]){2, -4, 1}), 1e-13);
    ck_assert_double_eq(distance(run.particles->velocity, (double[]){1, -2, 0.5}), 0);
}
END_TEST

START_TEST(stays_at_rest_in_a_magnetic_field)
{
    const struct outcome run =
        trace_uniform(_i, "B: [0, 0, 1]", "[0, 0, 0]", "{end: 1, step: 0.1}");
    ck_assert_double_eq(larmor_norm(vec(run.particles->position)), 0);
    ck_assert_double_eq(run.summary.energy_error, 0);
}
END_TEST

START_TEST(falls_from_rest_where_H0_is_zero)
{
    const struct outcome run =
        trace_uniform(_i, "E: [0.1, 0, 0]", "[0, 0, 0]", "{end: 2, step: 0.001}");
    ck_assert_double_le(orbit_error(run.particles, (double[]){0.2, 0, 0, 0.2, 0, 0}), 1e-6);
    ck_assert_double_le(run.summary.energy_error, 1e-6);
}
END_TEST

/* x = 0.1 t + 0.9 sin t and y = 0.9 (cos t - 1), so ten turns leave only the drift. */
START_TEST(drifts_with_E_cross_B_forward_and_backward)
{
    for (int sign = -1; sign <= 1; sign += 2) {
        const double end = sign * 20 * M_PI;
        const struct outcome run = trace_uniform(_i, "E: [0, 0.1, 0], B: [0, 0, 1]", "[1, 0, 0]",
                                                 text("{end: %.17g, step: 0.005}", end));
        assert_near(run.particles->position[0] / end, 0.1, 1e-5);
        assert_near(run.particles->position[1], 0, 1e-3);
    }
}
END_TEST

/* By a whole word, so that "esav" does not stand for "sav". */
static bool names_method(const char *yaml, const char *name)
{
    for (char *word = strtok(text("%s", yaml), "{}:, "); word; word = strtok(NULL, "{}:, "))
        if (strcmp(word, name) == 0)
            return true;
    return false;
}

START_TEST(covers_every_shipped_method)
{
    larmor_context *context = larmor_context_new();
    larmor_context_add_plugin_dir(context, text("%s/plugins/.libs", getenv("LARMOR_BUILD")));
    struct name_list list;
    ck_assert(loader_list(&context->loader, &list, &context->error));
    size_t count = 0;
    for (size_t i = 0; i < list.count; i++) {
        const struct module *module = loader_open(&context->loader, list.names[i],
                                                  LARMOR_KIND_METHOD, NOWHERE, &context->error);
        /* One that traces no particles has a suite of its own. */
        if (!module || !strstr(module->path, "/plugins/.libs/") || plugin_traces(module->plugin))
            continue;
        bool covered = false;
        for (size_t k = 0; k < COUNT_OF(methods); k++)
            covered |= names_method(methods[k].yaml, list.names[i]);
        count++;
        ck_assert_msg(covered, "add %s to tests/support/methods.h", list.names[i]);
    }
    ck_assert_uint_ge(count, 4);
    larmor_context_free(context);
}
END_TEST

SUITE(battery)
{
    ADD_EACH(has_the_order_that_it_states, methods);
    ADD_EACH(keeps_the_energy_that_it_claims, methods);
    ADD_EACH(undoes_a_step_exactly_if_it_is_symmetric, methods);
    ADD_EACH(flies_straight_without_fields, methods);
    ADD_EACH(stays_at_rest_in_a_magnetic_field, methods);
    ADD_EACH(falls_from_rest_where_H0_is_zero, methods);
    ADD_EACH(drifts_with_E_cross_B_forward_and_backward, methods);
    ADD(covers_every_shipped_method);
}
