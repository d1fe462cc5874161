/* The threads, and what each owns. */
#ifndef ENGINE_WORKERS_H
#define ENGINE_WORKERS_H

#include "engine/dwell.h"
#include "engine/monitor.h"
#include "engine/samples.h"
#include "events/events.h"
#include "stepping/kicks.h"

/* An ending or an alarm of one lane, which takes effect once its step is final. */
struct pending {
    size_t lane;
    struct step step;
    double t; /* the time at which the lane ends, or its step does */
    enum fate fate;
    bool passed_over;
    struct doubts doubts;
};

struct worker {
    struct events events;
    size_t number;
    struct pack *pack;
    struct pack *newborn;    /* NULL unless some particles start within a fixed step */
    struct stepper *stepper; /* NULL unless some lanes have clocks of their own */
    struct kicks *kicks;     /* NULL for none */
    struct dwell *dwell;     /* NULL unless there are histograms over time */
    struct sample_queue queue;
    struct findings findings; /* this and `any_ended` are since the last workers_take_news */
    bool any_ended;
    bool keeps_hits; /* hits are to be rows of the trajectory */
    struct crossings hits;
    size_t pending_count;
    struct pending pending[]; /* two for each lane, which may have an alarm and then an ending */
};

struct workers {
    struct worker **worker;
    size_t count;
    struct particles *particles;
};

typedef void worker_job(const void *data, struct worker *worker);

/* Call workers_free even if this fails. */
bool workers_create(struct workers *workers, const struct engine_plan *plan, int threads,
                    struct particles *particles, const struct samples *samples, struct bins *bins,
                    struct arena *arena, struct error *error);
void workers_free(struct workers *workers);

/* The number of lanes in a batch that spreads the active particles evenly over the threads. */
size_t workers_batch_size(const struct workers *workers);
/* Loads each batch of the active particles, and does the job on it, in parallel. */
void workers_for_each_batch(const struct workers *workers, worker_job *job, const void *data);
/* Does the job once on each worker for which there are particles, in parallel. */
void workers_for_each(const struct workers *workers, worker_job *job, const void *data);
/* Moves all workers' findings, crossings and hits to these, and returns whether any particle has
 * ended since the last call. */
bool workers_take_news(const struct workers *workers, struct findings *findings,
                       struct crossings *crossings, struct crossings *hits);

#endif
