/* Traces a pair in two forms of the field. Both traces take the run's own steps, so they differ
 * only by their fields. */
#include "estimate/altered.h"

#include "estimate/wording.h"
#include "loader/build.h"

#include <float.h>

/* Creating the altered field may cost a second, or SHARE_OF_RUN of the run. It may cost any finite
 * amount if the field's relative error is above DOUBTFUL on average, or above DOUBTFUL_SOMEWHERE in
 * places. */
#define SHARE_OF_RUN 0.2
#define DOUBTFUL 1e-5
#define DOUBTFUL_SOMEWHERE 1e-4

void altered_tell(struct search *search, struct engine_plan plan, struct errors *room)
{
    if (!plan.model->uncertain ||
        (!plan.scenario->traced->has_particle && !plan.model->uncertainty.interpolates) ||
        !notifier_is_heard(plan.notifier) ||
        notifier_ignores(plan.notifier, warning_identifiers[WARNING_FIELD_ERROR]))
        return;
    const larmor_uncertainty *uncertainty = &plan.model->uncertainty;
    const bool doubtful = uncertainty->share > DOUBTFUL || uncertainty->worst > DOUBTFUL_SOMEWHERE;
    const double most_work = doubtful ? DBL_MAX : fmax(SECOND_OF_WORK, SHARE_OF_RUN * search->run);
    if (uncertainty->work > most_work) {
        if (doubtful)
            notify_note(plan.notifier, NOWHERE,
                        "between its nodes, the field %s is off by about %.1g of its size, and by "
                        "%.1g in places, and its gradient, and so drifts and frequencies, by far "
                        "more. The error of the "
                        "orbits leaves that out; compare with a finer grid",
                        plan.model->uncertain->plugin->name, uncertainty->share,
                        uncertainty->worst);
        return;
    }
    uint64_t ids[LARMOR_LANES];
    const size_t count = (size_t)min_count(plan.count, LARMOR_LANES);
    for (size_t k = 0; k < count; k++)
        ids[k] = plan.ids[k * plan.count / count];
    plan.ids = ids;
    plan.count = count;
    struct error ignored;
    struct model model;
    struct model_builder builder = *search->builder;
    struct engine_plan other = plan;
    builder.error = &ignored;
    other.model = &model;
    if (model_alter(&builder, most_work, &model) &&
        search_measure(search, (struct trial){&plan, &other, HUGE_VAL, UNTIL_END}, false, room))
        wording_of_field(search->estimate, room, count);
    model_free(&model);
}
