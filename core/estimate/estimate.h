/* A run's estimate of its own error: some of its particles are traced twice, in step with the run,
 * a segment at a time. Only rank 0 has an active estimate; on other ranks the functions do
 * nothing. */
#ifndef ESTIMATE_ESTIMATE_H
#define ESTIMATE_ESTIMATE_H

#include "estimate/arrivals.h"
#include "estimate/subset.h"
#include "estimate/time_slice.h"

#define SECOND_OF_WORK 3e8 /* about a second on an ordinary processor, in pair_work_of's units */

/* A zeroed estimate is not active. */
struct estimate {
    bool active;
    bool behind; /* the pair has yet to reach its target time */
    bool hinted;
    bool afterward; /* the run has kicks, so the estimate is made after it; see flights.h */
    struct arena arena;
    /* With kicks: the scenario of a flight, and in `starts` its first rows. */
    struct scenario of_flight;
    struct row *starts;
    const struct engine *engine;
    uint64_t ids[MOST_CHOSEN];
    struct engine_plan plan; /* of the pair */
    struct pair pair;
    struct time_slice slice;
    struct arrivals arrivals; /* filled in after the run */
    double *snapshot;
    struct stored_numbers kept; /* `snapshot`, as a checkpoint takes it */
};

/* For an engine at its start, or restored from a checkpoint that held the numbers `stored`. If
 * those do not fit this estimate, it begins at the run's start and catches up. Call estimate_free
 * even if this fails. */
bool estimate_create(struct estimate *estimate, const struct engine *engine,
                     struct stored_numbers stored, struct error *error);
void estimate_free(struct estimate *estimate);

/* Takes a snapshot for checkpoints. Call it between segments, when the estimate is not behind. */
void estimate_keep(struct estimate *estimate);
/* Sets the time that the pair is to reach. */
void estimate_aim(struct estimate *estimate, double t);
/* Together these work briefly toward that time. The caller may advance the engine between them. */
void estimate_start(struct estimate *estimate);
bool estimate_finish(struct estimate *estimate, struct error *error);

/* Call once the engine has finished. It is collective. */
bool estimate_count_arrivals(struct estimate *estimate, const struct engine *engine,
                             struct error *error);

#endif
