/* Monitors the energies, counts the evaluations and the fates, and raises each alarm once. */
#ifndef ENGINE_MONITOR_H
#define ENGINE_MONITOR_H

#include "engine/warnings.h"

/* What makes a particle a suspect, for the error estimate to trace again. Checkpoints store the
 * worst particle of each kind. */
enum suspicion {
    SUSPECT_ENERGY,   /* its error in energy, over its largest kinetic energy */
    SUSPECT_GYRATION, /* the square of its gyrofrequency */
    SUSPECTS
};

/* The particle with the worst value. */
struct suspect {
    double value;
    uint64_t id;
};

/* What has been seen of some particles. Each thread gathers its own, starting from zero. */
struct findings {
    double physical, modified; /* the worst energy errors */
    struct alarm alarm[ALARMS];
    struct suspect suspect[SUSPECTS];
    uint64_t evaluations;
    /* Under a tolerance: */
    uint64_t accepted, rejected;
    uint64_t most_steps; /* the most that any one particle has taken */
    double shortest, longest;
};

struct stop_counts {
    uint64_t lost;
    uint64_t at_name[LIMIT_STOPS];
};

struct monitor {
    /* The value above which each alarm is raised; infinite if it is off, or has been told. */
    double limits[ALARMS];
    bool watched[SUSPECTS];
    bool conservative; /* the exact motion conserves energy, so any change is an error */
    double step;
    struct findings findings; /* summed over all threads and ranks, as the counts below are */
    uint64_t remaining, ended[FATES];
    struct stop_counts stopped;
    uint64_t divergences_told;
};

static inline void findings_add_step(struct findings *findings, double length)
{
    if (length > 0 && (findings->shortest == 0 || length < findings->shortest))
        findings->shortest = length;
    findings->longest = larmor_max(findings->longest, length);
}

void findings_merge(struct findings *sum, const struct findings *part);

void monitor_raise(struct findings *findings, enum alarm_kind kind, const struct pack *pack,
                   size_t lane, double t, double value);
void monitor_arm(struct monitor *monitor, const struct engine_plan *plan, double step);
/* Checks a pack whose energies have been measured at the time t. If t is NaN, each lane is at its
 * own RECORD_T. */
void monitor_watch(const struct monitor *monitor, struct findings *findings, struct pack *pack,
                   double t);
/* Between segments: drops ended particles from the active list, merges every rank's new findings,
 * and gives the warnings that are due. It is collective. */
void monitor_collect(struct monitor *monitor, const struct engine_plan *plan,
                     struct particles *particles, const struct findings *news, bool any_ended);
/* Whether the worst suspect of this kind is past its limit. */
bool monitor_suspects(const struct monitor *monitor, enum suspicion kind);
/* The worst error in the physical energy, in units of its limit; 0 where that is not conserved. */
static inline double monitor_energy_excess(const struct monitor *monitor)
{
    return monitor->conservative ? monitor->findings.suspect[SUSPECT_ENERGY].value / ENERGY_ALARM
                                 : 0;
}
/* At the end of a run with no error estimate: warns if the step was too long for a gyration. */
void monitor_conclude(const struct monitor *monitor, const struct engine_plan *plan);
uint64_t monitor_diverged(const struct monitor *monitor);
/* Returns `worst`, an energy error from the findings, or NaN if every particle diverged before any
 * error showed. */
double monitor_energy_error(const struct monitor *monitor, uint64_t particles, double worst);

#endif
