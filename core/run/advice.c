/* Tells the user when a method does not suit the tolerance, or a setting would be quicker. */
#include "run/advice.h"

#include "loader/build.h"
#include "stepping/control.h"

#include <larmor/hint.h>

/* The limit on tolerance^(-1/order), which is about 5 times the steps in a radian. */
#define COSTLY 90

void advise_on_tolerance(const struct model_builder *builder)
{
    const struct time_span *time = &builder->scenario->time;
    const larmor_method *method = &builder->model->method->method;
    const double best = control_best_tolerance(method);
    const bool out_of_reach = time->tolerance < best / 2;
    if (time->tolerance == 0 ||
        !(out_of_reach || pow(time->tolerance, -1.0 / method->order) > COSTLY))
        return;
    const struct instance *other =
        method->adds_force ? NULL : model_add_adaptive_reference(builder);
    const char *name = other ? other->resolved : "a method of a higher order";
    const char *kind = other ? "method " : "";
    const char *proviso = method->adds_force ? " that keeps this one's force" : "";
    if (out_of_reach)
        notify_warning(
            builder->notifier, WARNING_TOLERANCE_OUT_OF_REACH, time->place,
            "round-off keeps this method, of order %d, from a tolerance below about %.0e, so "
            "that is what you get; use %s%s%s",
            method->order, best, kind, name, proviso);
    else if (!other || other->method.order > method->order)
        notify_note(builder->notifier, NOWHERE,
                    "a method of order %d needs many steps for a tolerance of %g; %s%s%s would be "
                    "far cheaper",
                    method->order, time->tolerance, kind, name, proviso);
}

static void tell_hint(const larmor_extension *extensions, const struct notifier *notifier)
{
    const char *hint = larmor_extension_find(extensions, LARMOR_HINT);
    if (hint)
        notify_note(notifier, NOWHERE, "this is a long run; %s", hint);
}

void advise_on_speed(const struct model *model, const struct notifier *notifier)
{
    for (const struct instance *one = model->instances; one; one = one->next)
        tell_hint(one->field.extensions, notifier);
    tell_hint(model->method->method.extensions, notifier);
    for (size_t k = 0; k < model->interaction_count; k++)
        tell_hint(model->interactions[k]->interaction.extensions, notifier);
}
