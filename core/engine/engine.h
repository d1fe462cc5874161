/* Takes the particles from start to end, one segment of steps at a time. Within a segment each
 * batch runs alone, so that it stays in cache; between segments the caller reads the rows. */
#ifndef ENGINE_ENGINE_H
#define ENGINE_ENGINE_H

#include "base/cluster.h"
#include "engine/tally.h"
#include "engine/timeline.h"

struct engine_plan {
    const struct scenario *scenario;
    const struct model *model;
    const struct instance *method;
    const struct notifier *notifier;
    double step;                   /* 0 for the scenario's */
    uint64_t every;                /* steps between samples; 0 for no samples */
    int threads;                   /* 0 for the default */
    const struct cluster *cluster; /* with one, making and advancing the engine are collective */
};

enum refusal {
    REFUSAL_NONE,
    REFUSAL_METHOD,
    REFUSAL_NO_FIELD, /* a pitch angle where B is zero */
    REFUSAL_SPEED
};

/* What making the particles finds. */
struct start_report {
    enum refusal refusal; /* of the first particle that cannot start */
    struct row row;
    double highest_frequency; /* of gyration */
};

struct crossing {
    uint64_t step;
    struct row row;
};

struct crossings {
    struct crossing *crossing;
    size_t count, capacity;
    bool overflowed; /* memory ran out */
};

struct worker {
    struct pack *pack;
    struct tally tally;
    size_t ended; /* particles, in this segment */
    struct start_report start;
    struct crossings crossings; /* in this segment */
};

/* The samples of the latest segment. One at its very end is read from the records instead, so a
 * large run needs no second copy of its particles. */
struct samples {
    struct row *rows; /* [sample][slot], with a status other than RUNNING where there is none */
    size_t capacity;
    size_t slots;
    size_t buffered;
    uint64_t first_step;
    bool at_end;
};

struct engine {
    struct engine_plan plan;
    struct arena arena;
    struct timeline timeline;
    larmor_isa isa;
    int threads;
    struct worker **workers;
    size_t worker_count;
    struct particles particles;
    uint64_t step;   /* that the active particles have reached */
    uint64_t stride; /* steps between looks at the energy */
    uint64_t span;   /* steps in the next segment */
    struct samples samples;
    struct tally tally;
    uint64_t total, remaining; /* particles */
    uint64_t ended[FATES];
    uint64_t divergences_told;
    uint64_t first_step; /* of this process: 0, or that of a checkpoint */
    double limits[ALARMS];
    struct crossings crossings; /* of the section, in the latest segment, in order; on rank 0 */
};

/* Makes the particles. The start is then the latest segment. Free the engine in any case. */
bool engine_create(struct engine *engine, const struct engine_plan *plan, struct error *error);
void engine_free(struct engine *engine);
/* After its records and fates have been replaced by those of a later step. */
void engine_restore(struct engine *engine, uint64_t step, struct tally tally);
bool engine_finished(const struct engine *engine);
/* Runs one segment, which ends at step `limit` or before. */
bool engine_advance(struct engine *engine, uint64_t limit, struct error *error);
void engine_summarise(const struct engine *engine, larmor_summary *summary);

#endif
