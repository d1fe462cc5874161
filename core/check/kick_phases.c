/* Kicks come between steps. If a field repeats itself every step or every two, they meet it at only
 * one or two phases, and their average is biased. */
#include "check/check.h"

#include "check/region.h"

/* the field repeats if its squared change over two steps is below this fraction of that over part
 * of a step */
#define ALIKE 1e-4
#define LOCKED 0.25 /* of the points at which it changes; a few repeat by chance */

enum {
    POINTS = 32
};

static double squared_gap(larmor_vec3 a, larmor_vec3 b)
{
    return fmax(0, pow(larmor_norm(larmor_subtract(a, b)), 2));
}

/* Each point is judged by itself, so that a ramp at the start does not hide the rest of the run. */
static bool is_locked(const struct engine *engine, struct field_sum *sum, const larmor_box *box)
{
    const double h = engine->timeline.h;
    struct random random = {5};
    int changing = 0;
    int repeating = 0;
    for (int n = 0; n < POINTS; n++) {
        const larmor_vec3 x = region_draw_place(box, &random);
        const double t = region_draw_time(engine, &random);
        const struct reading now = field_sum_at(sum, x, t);
        const struct reading soon = field_sum_at(sum, x, t + 0.37 * h);
        const struct reading later = field_sum_at(sum, x, t + 2 * h);
        changing += squared_gap(soon.E, now.E) + squared_gap(soon.B, now.B) > 0;
        repeating += squared_gap(later.E, now.E) < ALIKE * squared_gap(soon.E, now.E) ||
                     squared_gap(later.B, now.B) < ALIKE * squared_gap(soon.B, now.B);
    }
    return repeating > LOCKED * changing;
}

bool check_kick_phases(const struct engine *engine, const struct notifier *notifier,
                       struct error *error)
{
    const struct model *model = engine->plan.model;
    struct arena arena = {0};
    bool ok = true;
    if (!model->has_kicks || plan_is_adaptive(&engine->plan) || !engine->particles.count)
        return true;
    for (size_t k = 0; ok && k < model->field_count; k++) {
        const larmor_field *field = &model->fields[k]->field;
        if (!(field->traits & LARMOR_TRAIT_TIME_DEPENDENT))
            continue;
        struct field_sum *sum = field_sum_of_model(model, &arena, error);
        const larmor_box box = region_of_field(engine, field);
        ok = sum;
        if (!sum || !is_locked(engine, sum, &box))
            continue;
        notify_warning(notifier, WARNING_COARSE_KICKS, model->fields[k]->place,
                       "kicks come between steps, and so meet this field at only one or two phases "
                       "of its period; take a step below a quarter of that, or a tolerance");
        break;
    }
    arena_free(&arena);
    return ok;
}
