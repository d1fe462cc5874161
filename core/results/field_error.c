/* Counts the particles whose final kinetic energy is not far above q times the error of U. If the
 * run has an estimate, that covers the error in free space, and only endings on parts are counted
 * here. */
#include "results/field_error.h"

#include "quantity/kinetic.h"

#include <inttypes.h>

#define ENERGY_LIMIT 0.01 /* of the kinetic energy; the estimate has the same limit */
#define FEW 0.1           /* of the particles; some may end near a turning point by chance */

struct tally {
    const struct scenario *scenario;
    larmor_uncertainty field;
    double worst;
    uint64_t moving, doubtful;
};

static bool count_doubtful(void *data, const struct row *rows, size_t count,
                           LARMOR_UNUSED struct error *error)
{
    struct tally *tally = data;
    const struct scenario *scenario = tally->scenario;
    for (const struct row *row = rows; row < rows + count; row++) {
        const struct species species = groups_species(&scenario->particles, row->id);
        const double kinetic = row_kinetic_energy(scenario, row);
        const bool on_part =
            row->status == LARMOR_STATUS_STOPPED && scenario->stops.stop[row->stop].part;
        const double off = fmax(scenario->estimate ? 0 : tally->field.potential,
                                on_part ? tally->field.on_parts : 0);
        tally->moving += kinetic > 0;
        if (kinetic > 0 && row->t != scenario->time.start &&
            fabs(species.charge) * off > ENERGY_LIMIT * kinetic) {
            tally->doubtful++;
            tally->worst = fmax(tally->worst, off);
        }
    }
    return true;
}

bool field_error_tell(const struct engine *engine, struct error *error)
{
    const struct engine_plan *plan = &engine->plan;
    const struct instance *worst = plan->model->uncertain;
    struct tally tally = {plan->scenario, plan->model->uncertainty, .worst = 0};
    if (!(tally.field.potential > 0) || !plan->scenario->traced->has_particle)
        return true;
    if (!engine_send_final(engine, count_doubtful, &tally, error))
        return false;
    if ((double)tally.doubtful > FEW * (double)tally.moving)
        notify_warning(plan->notifier, WARNING_FIELD_ERROR, worst->place,
                       "the potential of %s may be off by %.2g%s, which for %" PRIu64
                       " of the %s is over %g%% of the kinetic energy at the end; %s",
                       worst->plugin->name, tally.worst, plan->scenario->si ? " V" : "",
                       tally.doubtful, plan->scenario->traced->name, 100 * ENERGY_LIMIT,
                       tally.field.remedy);
    return true;
}
