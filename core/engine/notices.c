#include "engine/notices.h"

#include "engine/rows.h"

#include <inttypes.h>

enum {
    DIVERGENCES_TOLD = 20
};

void notices_energy(struct engine *engine)
{
    const struct tally *tally = &engine->tally;
    const bool conservative =
        !(engine->plan.model->traits & (LARMOR_TIME_DEPENDENT | LARMOR_NON_POTENTIAL));
    if (!tally->alarm_step || engine->alarm_told || !conservative)
        return;
    engine->alarm_told = true;
    const larmor_method *method = &engine->plan.method->method;
    notify(engine->plan.notifier, LARMOR_WARNING, NOWHERE,
           "the physical energy of particle %" PRIu64 " is off by more than %g%% at t = %g, so its "
           "orbit is wrong%s; %s",
           tally->alarm_id, 100 * TALLY_WARNING,
           timeline_time(&engine->timeline, tally->alarm_step),
           method->energy ? ", however flat the modified energy" : "",
           method->advice ? method->advice : "take a smaller step");
}

void notices_ended(struct engine *engine, size_t index)
{
    const uint8_t fate = engine->particles.fates[index];
    if ((fate != FATE_NOT_FINITE && fate != FATE_FAULT) ||
        engine->divergences_told++ > DIVERGENCES_TOLD)
        return;
    if (engine->divergences_told > DIVERGENCES_TOLD) {
        notify(engine->plan.notifier, LARMOR_WARNING, NOWHERE,
               "more particles have diverged; a final file (output.final) lists them all");
        return;
    }
    const char *reason = engine->plan.method->method.step_fault;
    if (fate == FATE_NOT_FINITE || !reason)
        reason = fate == FATE_FAULT ? "the method cannot take the next step; try a smaller one"
                                    : "the field there or its next state is not finite; look for a "
                                      "singular point of the field, or take a smaller step";
    const struct row row = rows_particle(engine, index);
    notify(engine->plan.notifier, LARMOR_WARNING, NOWHERE,
           "particle %" PRIu64
           " diverged at t = %.9g, at (%.9g, %.9g, %.9g), and is frozen there: %s",
           row.id, row.t, row.x[0], row.x[1], row.x[2], reason);
}
