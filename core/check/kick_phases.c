/* Kicks come between steps. If a field repeats itself every step or every two, they meet it at only
 * one or two phases, and their average is biased. */
#include "check/check.h"

#include "check/region.h"

/* The field repeats if its squared change over two steps is below this fraction of that over part
 * of a step. */
#define ALIKE 1e-4
#define PART 0.37 /* of a step */

enum {
    POINTS = 512, /* enough for a burst that lasts a hundredth of the run */
    LOCKED = 2    /* one point may repeat by chance */
};

static double squared_gap(larmor_vec3 a, larmor_vec3 b)
{
    return pow(larmor_norm(larmor_subtract(a, b)), 2);
}

/* Of the values at 0, PART, 2 and 2 + PART steps. */
static bool repeats(larmor_vec3 now, larmor_vec3 soon, larmor_vec3 later, larmor_vec3 last)
{
    return squared_gap(later, now) + squared_gap(last, soon) < 2 * ALIKE * squared_gap(soon, now);
}

/* Each point is judged by itself, so that neither a ramp nor a long quiet hides the rest. */
static bool is_locked(const struct engine *engine, struct field_sum *sum, const larmor_box *box)
{
    const double h = engine->timeline.h;
    struct random random = {5};
    int repeating = 0;
    for (int n = 0; n < POINTS && repeating < LOCKED; n++) {
        const larmor_vec3 x = region_draw_place(box, &random);
        const double t = region_draw_time(engine, &random);
        const struct reading at[] = {field_sum_at(sum, x, t), field_sum_at(sum, x, t + PART * h),
                                     field_sum_at(sum, x, t + 2 * h),
                                     field_sum_at(sum, x, t + (2 + PART) * h)};
        repeating += repeats(at[0].E, at[1].E, at[2].E, at[3].E) ||
                     repeats(at[0].B, at[1].B, at[2].B, at[3].B);
    }
    return repeating == LOCKED;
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
