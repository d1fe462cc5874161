/* The warnings that the engine gives during a run. */
#ifndef ENGINE_WARNINGS_H
#define ENGINE_WARNINGS_H

#include "events/rows.h"

/* The error in energy, over the largest kinetic energy, above which an orbit is wrong. */
#define ENERGY_ALARM 1e-2

enum alarm_kind {
    ALARM_ENERGY,
    ALARM_SPEED,
    ALARM_THIN,
    ALARM_SCALE,
    ALARM_CENTER,    /* its value is the number, from 1, of one of the method's `warnings` */
    ALARM_UNDEFINED, /* its value is the index of a stop; for the section, the number of stops */
    ALARM_JUMP,
    ALARMS
};

/* The names under which checkpoints store the alarms. */
extern const char *const alarm_names[ALARMS];

/* The first time that some particle's value passed its limit. */
struct alarm {
    bool raised;
    double t, elapsed;
    uint64_t id;
    double value;
};

struct divergence {
    struct row row;
    enum fate fate;
    double elapsed;
};

enum {
    DIVERGENCES_TOLD = 20
};

void warn_of_alarm(const struct engine_plan *plan, enum alarm_kind kind, const struct alarm *alarm);
/* For the particle with the fewest steps in a gyration. `square` is its gyrofrequency squared. */
void warn_of_gyration(const struct engine_plan *plan, uint64_t id, double square, double step);
/* Warns of particles that end where they start. `ended` counts them by fate, and `at_name` by the
 * name of the stop. */
void warn_of_start(const struct engine_plan *plan, const uint64_t *ended, const uint64_t *at_name);
/* `told` is the number of earlier divergences. */
void warn_of_divergence(const struct engine_plan *plan, const struct divergence *divergence,
                        uint64_t told);

#endif
