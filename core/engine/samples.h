/* The rows of the trajectory: when they are due, and where they wait until their segment ends. */
#ifndef ENGINE_SAMPLES_H
#define ENGINE_SAMPLES_H

#include "events/history.h"
#include "events/rows.h"
#include "stepping/stepper.h"
#include "stepping/timeline.h"

/* A sample is the rows of all active particles at one time. Its number is the index of that time in
 * `times`, and is a multiple of `every`, or the last index. */
struct samples {
    struct timeline times;
    uint64_t every; /* 0 if the run has no samples */
    /* `times` are not the steps, so a sample needs a part of a step, taken on a copy. */
    bool between;
    double interval;     /* the time between samples; 0 if the scenario gives `every` instead */
    uint64_t least_room; /* the number of samples that the buffer must be able to hold */
    size_t row_bytes;    /* the size of a row without its unused kept quantities */
    char *rows; /* [sample][active particle]; the status is not RUNNING where there is no row */
    size_t capacity;

    /* The rest describes the latest segment. A sample at its very end (`at_end`) is read from the
     * records and not buffered, so that a large run needs no second copy of its particles. */
    uint64_t first, last; /* the number of its first sample, and the last number that it reaches */
    size_t buffered, active_count;
    bool at_end;
};

/* How an output labels a sample. */
struct sample_stamp {
    uint64_t index; /* its step; with an interval, the number of samples before it */
    double t, dt;
};

/* Sets the samples' times, for a run with these steps. `interval` is 0 to take the scenario's.
 * `kept` is the number of kept quantities in a row. */
bool samples_schedule(struct samples *samples, const struct engine_plan *plan, size_t kept,
                      const struct timeline *steps, double interval, struct error *error);
/* The size of the buffer for this many particles; samples_allocate allocates it. */
double samples_bytes(const struct samples *samples, size_t particles);
bool samples_allocate(struct samples *samples, size_t particles, struct arena *arena,
                      struct error *error);
/* For a resume: makes the latest segment end at this step and time, with no samples. */
void samples_skip_to(struct samples *samples, uint64_t step, double t);

/* The number of the first sample that would not fit in the buffer during the next segment, with
 * `remaining` active particles; at most the run's last. */
uint64_t samples_limit(const struct samples *samples, uint64_t remaining);
/* Clears the buffer for a segment that ends at this step and time. */
void samples_open(struct samples *samples, size_t active_count, uint64_t step, double t);
/* Buffers a pack's lanes as sample `number`, which falls on the step that they are at. */
void samples_keep(const struct samples *samples, const struct pack *pack, uint64_t number);

/* Copies row i of the buffer. Returns false if that row is absent. */
bool samples_row(const struct samples *samples, size_t i, struct row *row);
/* Whether a particle that ends at the time t has a sample's row at that very time. `rests` says
 * that t is the end of one of its steps. */
bool samples_have_row(const struct samples *samples, double t, bool rests);

static inline size_t samples_count(const struct samples *samples)
{
    return samples->buffered + samples->at_end;
}

/* The label of the latest segment's k-th sample. */
struct sample_stamp samples_stamp(const struct samples *samples, size_t k);
/* The greatest index that a sample so far can have. */
uint64_t samples_last_index(const struct samples *samples);
/* For the whole run: one more than the greatest index, and the number of samples. */
uint64_t samples_count_indices(const struct samples *samples);
double samples_total(const struct samples *samples);

/* One thread's requests for samples between steps. They wait until they fill a batch. */
struct sample_queue {
    const struct samples *samples;
    struct stepper *stepper;
    struct pack *pack;
    const struct watch *watch; /* or NULL */
    uint64_t number[LARMOR_BATCH];
};

/* Requests the segment's samples after t0 and up to t1, for a lane whose saved state is at t0. */
void samples_request(struct sample_queue *queue, const struct pack *pack, size_t lane, double t0,
                     double t1);
void samples_flush(struct sample_queue *queue);
/* Between segments: gives the rows of the active particles at the time t, which must be within each
 * one's next step. It sets `seen` at their indices, with the status RUNNING. Their histories are as
 * of the start of that step. */
void samples_look(struct sample_queue *queue, double t, struct row *seen);

#endif
