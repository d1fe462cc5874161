/* Finds particles that bounce in nearly every step. A bounce that is smaller than the tolerance
 * does not keep the steps short. They then grow until nearly each one reverses the motion, so the
 * count of bounces measures the steps and not the orbit. */
#include "engine/bounce_report.h"

#include <inttypes.h>

#define LEAST_STEPS 2.2 /* fewer steps than this between reversals are suspect */
/* With no more bounces than this, their steps may be few by chance. */
#define FEW_BOUNCES 8

void bounce_report_tell(const struct engine *engine)
{
    const struct engine_plan *plan = &engine->plan;
    const struct particles *particles = &engine->particles;
    const size_t k = catalog_find_kept(&engine->catalog, ORIGIN_REVERSALS);
    if (k == NOT_KEPT || !plan_is_adaptive(plan))
        return;
    uint64_t coarse = 0;
    for (size_t index = 0; index < particles->count; index++) {
        const double *record = particles_record(particles, index);
        const double bounces = fabs(record[particles->layout.kept + k]) - 1;
        coarse += bounces > FEW_BOUNCES &&
                  record[particles->layout.control + CONTROL_STEP_COUNT] < LEAST_STEPS * bounces;
    }
    coarse = cluster_sum(plan->cluster, coarse);
    if (coarse)
        notify_warning(plan->notifier, WARNING_COARSE_BOUNCE, plan->time.place,
                       "%" PRIu64 " of %" PRIu64 " particles bounce in nearly every step, as where "
                       "the bounce is smaller than the tolerance, so their counts and frequencies "
                       "may be wrong; give a max_step of a tenth of its period",
                       coarse, plan->scenario->particles.particles);
}
