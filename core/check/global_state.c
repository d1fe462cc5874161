/* Whether a user's field keeps data in global variables without saying so. */
#include "check/check.h"

#include "base/decimal.h"
#include "base/number.h"
#include "check/region.h"
#include "document/parse.h"
#include "loader/creation.h"
#include "loader/globals.h"

#include <pthread.h>
#include <stdatomic.h>

#define RACE_WORK 8000 /* the number of rounds times the cost of one evaluation */

/* One thread's part of a race. */
struct runner {
    struct field_sum *sum;
    struct reading expected[LARMOR_BATCH];
    double t;
    int rounds; /* that it has yet to take */
    bool differs;
    atomic_int *unfinished; /* how many of the two have rounds left */
};

static bool are_alike(const struct reading *a, const struct reading *b)
{
    return larmor_bits(a->U) == larmor_bits(b->U) && have_same_bits(a->E, b->E) &&
           have_same_bits(a->B, b->B);
}

/* Each goes on until both have had their rounds, so they overlap however late one starts. */
static void *run_rounds(void *data)
{
    struct runner *runner = data;
    while (*runner->unfinished) {
        struct reading seen[LARMOR_BATCH];
        memcpy(seen, runner->expected, sizeof seen);
        field_sum_read(runner->sum, runner->t, seen, LARMOR_BATCH);
        for (size_t i = 0; i < LARMOR_BATCH; i++)
            runner->differs |= !are_alike(&seen[i], &runner->expected[i]);
        if (runner->rounds && !--runner->rounds)
            --*runner->unfinished;
    }
    return NULL;
}

static bool race(struct checker *checker, const struct instance *instance, struct arena *arena)
{
    const struct engine *engine = checker->engine;
    const larmor_box box = region_of_field(engine, &instance->field);
    struct random random = {7};
    atomic_int unfinished = 2;
    struct runner *runner = arena_array(arena, 2, sizeof *runner, checker->error);
    for (size_t n = 0; runner && n < 2; n++) {
        runner[n].sum = field_sum_new(&instance, 1, engine->plan.model->isa, arena, checker->error);
        if (!runner[n].sum)
            return false;
        runner[n].t = engine->timeline.start + (double)n * engine->timeline.h;
        runner[n].unfinished = &unfinished;
        runner[n].rounds = 1 + (int)(RACE_WORK / instance->cost.work);
        for (size_t i = 0; i < LARMOR_BATCH; i++)
            runner[n].expected[i].x = region_draw_place(&box, &random);
        field_sum_read(runner[n].sum, runner[n].t, runner[n].expected, LARMOR_BATCH);
    }
    pthread_t other;
    if (!runner || pthread_create(&other, NULL, run_rounds, &runner[1]) != 0)
        return runner;
    (void)run_rounds(&runner[0]);
    pthread_join(other, NULL);
    if (runner[0].differs || runner[1].differs)
        checker_fail(checker, instance,
                     "its values change when two threads call it at once. Likely cause: it writes "
                     "a global or static variable; make that local, or declare one thread as in "
                     "<larmor/global_state.h>");
    else
        checker_pass(checker, instance, "the same bits from two threads at once");
    return runner;
}

/* The field's description with one parameter raised by 1/16, keeping its unit. NULL if that
 * parameter is no number. */
static const struct node *altered(const struct node *spec, const char *key, struct arena *arena,
                                  struct error *error)
{
    const struct node *value = node_get(spec, key);
    double number = 0;
    const char *unit = value ? number_scan(value->text, '.', &number) : NULL;
    const char *text =
        unit ? arena_format(arena, error, "%s%s",
                            decimal_of(number == 0 ? 0.0625 : 1.0625 * number).text, unit)
             : NULL;
    const struct node *other = text ? node_parse_string(text, key, arena, error) : NULL;
    return other ? node_set(spec, key, other, arena, error) : NULL;
}

/* For each real parameter, creates a second instance in which it differs. The loader sets `clashed`
 * if that changes the first instance's values. */
static void try_twins(struct checker *checker, const struct model_builder *builder,
                      const struct instance *instance)
{
    struct error ignored;
    struct model_builder quiet = *builder;
    struct model *model = builder->model;
    quiet.notifier = NULL;
    quiet.error = &ignored;
    const struct node *spec =
        node_parse_string(instance->resolved, instance->plugin->name, &model->arena, &ignored);
    const uint64_t own = globals_digest(instance, model->isa, &model->arena);
    bool tried = false;
    bool heeded = !own;
    for (const larmor_parameter *row = instance->plugin->parameters;
         spec && row && row->name && !model->clashed; row++) {
        const struct node *twin = row->type == LARMOR_TYPE_REAL
                                      ? altered(spec, row->name, &model->arena, &ignored)
                                      : NULL;
        const struct instance *other =
            twin ? instance_create(&quiet, twin, LARMOR_KIND_FIELD, 0) : NULL;
        tried |= other != NULL;
        heeded |= other && globals_digest(other, model->isa, &model->arena) != own;
    }
    if (model->clashed)
        checker_fail(
            checker, instance,
            "a second instance changes its values. Likely cause: it keeps a parameter in a "
            "global variable; keep that in what .self points to, or declare one instance as "
            "in <larmor/global_state.h>");
    else if (tried && !heeded)
        notify_warning(
            builder->notifier, WARNING_PLUGIN_FAULT, instance->place,
            "no number among the parameters of field %s changes a second instance, wherever "
            "that was tried; if it keeps those of its first call, as with SAVE, declare one "
            "instance as in <larmor/global_state.h>",
            instance->plugin->name);
    else if (tried)
        checker_pass(checker, instance, "a second instance leaves it as it is");
    model->clashed = false;
}

bool check_global_state(struct checker *checker, const struct model_builder *builder)
{
    struct arena arena = {0};
    const bool sound = !checker->faults;
    bool ok = true;
    for (const struct instance *one = builder->model->instances; ok && sound && one;
         one = one->next) {
        if (one->shipped || one->plugin->kind != LARMOR_KIND_FIELD)
            continue;
        ok = globals_of(one->plugin).one_thread || race(checker, one, &arena);
        if (ok && !globals_of(one->plugin).one_instance)
            try_twins(checker, builder, one);
    }
    arena_free(&arena);
    return ok;
}
