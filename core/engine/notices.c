#include "engine/notices.h"

#include <inttypes.h>

static void tell_energy(const struct engine *engine, const struct alarm *alarm, double t)
{
    const larmor_method *method = &engine->plan.method->method;
    notify(engine->plan.notifier, LARMOR_WARNING, NOWHERE,
           "the physical energy of particle %" PRIu64 " is off by more than %g%% at t = %g, so its "
           "orbit is wrong%s; %s",
           alarm->id, 100 * ENERGY_ALARM, t,
           method->energy ? ", however flat the modified energy" : "",
           method->advice ? method->advice : "take a smaller step");
}

static void tell_gyration(const struct engine *engine, const struct alarm *alarm, double t)
{
    const double period = 2 * M_PI / sqrt(alarm->value);
    notify(engine->plan.notifier, LARMOR_WARNING, NOWHERE,
           "the step does not resolve the gyration: at t = %g, particle %" PRIu64 " has only %.2g "
           "steps in a turn, so its radius and drifts are off; take a step below %.2g, or raise "
           "\"steps_per_gyration\"",
           t, alarm->id, period / fabs(engine->timeline.h), period / 20);
}

static void tell_speed(const struct engine *engine, const struct alarm *alarm, double t)
{
    notify(engine->plan.notifier, LARMOR_WARNING, NOWHERE,
           "at t = %g, particle %" PRIu64 " moves at %.3g c, and this run is not relativistic; add "
           "\"relativistic: true\"",
           t, alarm->id, sqrt(2 * alarm->value) / engine->plan.scenario->light_speed);
}

void notices_arm(struct engine *engine)
{
    const struct scenario *scenario = engine->plan.scenario;
    const struct model *model = engine->plan.model;
    bool magnetic = false;
    for (size_t k = 0; k < model->field_count; k++)
        magnetic |= model->fields[k]->field.magnetic != NULL;
    const double frequency = 2 * M_PI / (GYRATION_ALARM * engine->timeline.h);
    const double speed = SPEED_ALARM * scenario->light_speed;
    const double margin = 1 + 1e-9; /* a limit that is asked for exactly is not passed */
    engine->limits[ALARM_ENERGY] = model_is_conservative(model) ? ENERGY_ALARM : HUGE_VAL;
    engine->limits[ALARM_GYRATION] = magnetic ? margin * frequency * frequency : HUGE_VAL;
    engine->limits[ALARM_SPEED] =
        scenario->si && !scenario->relativistic ? margin * speed * speed / 2 : HUGE_VAL;
}

void notices_alarms(struct engine *engine)
{
    static void (*const tell[])(const struct engine *, const struct alarm *, double) = {
        [ALARM_ENERGY] = tell_energy, [ALARM_GYRATION] = tell_gyration, [ALARM_SPEED] = tell_speed};
    for (size_t k = 0; k < ALARMS; k++) {
        const struct alarm *alarm = &engine->tally.alarm[k];
        if (alarm->raised && engine->limits[k] < HUGE_VAL) {
            tell[k](engine, alarm, timeline_time(&engine->timeline, alarm->step));
            engine->limits[k] = HUGE_VAL;
        }
    }
}

/* A number without a unit is in SI, and these are seldom meant so. */
static void doubt_units(const struct engine *engine)
{
    const struct scenario *scenario = engine->plan.scenario;
    const struct notifier *notifier = engine->plan.notifier;
    const struct time_span *time = &scenario->time;
    size_t temperatures = 0;
    size_t charges = 0;
    for (size_t g = 0; scenario->si && g < scenario->particles.count; g++) {
        const struct group *group = &scenario->particles.group[g];
        if (group->velocity.bare_kelvin && !temperatures++)
            notify(notifier, LARMOR_WARNING, group->place,
                   "a temperature with no unit is taken in kelvin; add K or eV");
        if (fabs(group->species.charge) >= 1 && !charges++)
            notify(notifier, LARMOR_WARNING, group->place,
                   "this species has %g coulombs and %g kg; for an ion, write {charge: 1 e, mass: "
                   "2 u}",
                   group->species.charge, group->species.mass);
    }
    if (time->end != time->start && time->step > 2 * fabs(time->end - time->start))
        notify(notifier, LARMOR_WARNING, time->place,
               "the step, %g, is longer than the whole run; check its value and unit", time->step);
}

void notices_start(const struct engine *engine)
{
    const struct groups *groups = &engine->plan.scenario->particles;
    const struct notifier *notifier = engine->plan.notifier;
    size_t unseeded = 0;
    doubt_units(engine);
    for (size_t g = 0; g < groups->count; g++)
        if (group_is_random(&groups->group[g]) && !groups->group[g].seeded && ++unseeded == 2)
            notify(notifier, LARMOR_WARNING, groups->group[g].place,
                   "this group draws the same random numbers as an earlier one; give each its own "
                   "\"seed\"");
    if (engine->ended[FATE_STOPPED])
        notify(notifier, LARMOR_WARNING, NOWHERE,
               "%" PRIu64
               " of the particles start beyond a stop, and count as lost; `inside` stops "
               "a particle that is inside the shape, and `outside` one that is outside it",
               engine->ended[FATE_STOPPED]);
    if (engine->ended[FATE_OUTSIDE])
        notify(notifier, LARMOR_WARNING, NOWHERE,
               "%" PRIu64 " of the particles start outside the field's domain, and count as lost; "
               "check their positions and units",
               engine->ended[FATE_OUTSIDE]);
}

void notices_divergence(struct engine *engine, const struct divergence *divergence)
{
    if (engine->divergences_told++ > DIVERGENCES_TOLD)
        return;
    if (engine->divergences_told > DIVERGENCES_TOLD) {
        notify(engine->plan.notifier, LARMOR_WARNING, NOWHERE,
               "more particles have diverged; a final file (output.final) lists them all");
        return;
    }
    const char *reason = engine->plan.method->method.step_fault;
    if (!divergence->fault || !reason)
        reason = divergence->fault ? "the method cannot take the next step; try a smaller one"
                                   : "the field there or its next state is not finite; look for a "
                                     "singular point of the field, or take a smaller step";
    const struct row row = divergence->row;
    notify(engine->plan.notifier, LARMOR_WARNING, NOWHERE,
           "particle %" PRIu64
           " diverged at t = %.9g, at (%.9g, %.9g, %.9g), and is frozen there: %s",
           row.id, row.t, row.x[0], row.x[1], row.x[2], reason);
}
