/* Takes the particles from start to end, one segment at a time; between segments the caller reads
 * the rows. It only joins the parts of this folder, none of which knows of it. */
#ifndef ENGINE_ENGINE_H
#define ENGINE_ENGINE_H

#include "engine/adaptive.h"
#include "engine/balance.h"
#include "engine/fixed.h"

/* Its parts point to each other, so it stays where it was created. */
struct engine {
    struct engine_plan plan;
    struct arena arena;
    int threads;
    struct catalog catalog;
    struct timeline timeline;
    struct particles particles;
    struct particles settled; /* their copy from the last whole segment, if one may be needed */
    struct balance balance;
    struct workers workers;
    struct fixed_clock fixed; /* one of these two is in use */
    struct adaptive_clock adaptive;
    struct monitor monitor;
    struct samples samples;
    struct bins time_spent;            /* as the last whole segment left it */
    struct crossings found;            /* this rank's */
    struct crossings crossings;        /* of the latest segment, in order; on rank 0 */
    struct crossings found_hits, hits; /* the same two, of the last rows */
    struct segment segment;            /* the latest */
    bool open;                         /* that segment is not complete */
    double seconds;                    /* that it has taken */
    uint64_t step;                     /* these two are where the last whole segment ended */
    double t;
    uint64_t resumed_steps;
};

/* What a checkpoint holds beside the particles. */
struct engine_state {
    uint64_t step;
    double t;
    double h;        /* the step or max_step, which is negative in a backward run */
    double interval; /* of the samples, or 0 */
    struct findings findings;
};

/* Makes the particles. The start is then the latest segment. Free the engine in any case. */
bool engine_create(struct engine *engine, const struct engine_plan *plan, struct error *error);
void engine_free(struct engine *engine);
bool engine_finished(const struct engine *engine);
/* Whether it is at time t, or at the last fixed step before. */
bool engine_has_reached(const struct engine *engine, double t);
/* Opens a segment that ends at the time `limit` or before, and returns when it does. */
double engine_open(struct engine *engine, double limit);
/* Works for a moment on the open segment, or else on a new one. */
bool engine_advance(struct engine *engine, double limit, struct error *error);
/* After the end and its last checkpoint: adds the time that has yet to be summed. */
void engine_close_sums(struct engine *engine);
void engine_summarise(const struct engine *engine, larmor_summary *summary);

/* These two are as the last whole segment left them. */
struct engine_state engine_state_of(const struct engine *engine);
const struct particles *engine_settled(const struct engine *engine);
/* Gives a particle of a new engine a stored fate and record. False if they could not be of a run
 * that has reached t. */
bool engine_adopt(struct engine *engine, size_t index, double fate,
                  const struct conversion *conversion, const double *stored, double t);
/* After that, for each of them. */
bool engine_restore(struct engine *engine, const struct engine_state *state, struct error *error);

struct row engine_row(const struct engine *engine, size_t index);
/* The length of a particle's next step. */
double engine_step_of(const struct engine *engine, size_t index);
/* For a plan with `ids`, at a time that has just been reached: each particle's row, whose status is
 * RUNNING unless it has ended or has yet to start. */
void engine_look(const struct engine *engine, double t, struct row *seen);
/* So far, those of an open segment included. */
uint64_t engine_evaluations(const struct engine *engine);
/* The samples that are ready. */
size_t engine_sample_count(const struct engine *engine);
/* These give rows in the order of their ids, as rows_send does. */
bool engine_send_sample(const struct engine *engine, size_t sample, row_sink *sink, void *data,
                        struct error *error);
bool engine_send_final(const struct engine *engine, row_sink *sink, void *data,
                       struct error *error);

#endif
