/* Takes the particles from start to end, one segment at a time; between segments the caller reads
 * the rows. The engine joins the other parts of this folder. Only the reports, which read an
 * engine, depend on it. */
#ifndef ENGINE_ENGINE_H
#define ENGINE_ENGINE_H

#include "engine/adaptive.h"
#include "engine/balance.h"
#include "engine/fixed.h"

/* Its members point to each other, so it must not be moved or copied. */
struct engine {
    struct engine_plan plan;
    struct arena arena;
    int threads;
    struct catalog catalog;
    struct timeline timeline;
    struct particles particles;
    /* A copy as of the last complete segment, for a checkpoint during an open one. It has no
     * records in a run that cannot need it. */
    struct particles settled;
    struct balance balance;
    struct workers workers;
    struct fixed_driver fixed; /* only one of the two drivers is in use */
    struct adaptive_driver adaptive;
    struct monitor monitor;
    struct samples samples;
    struct bins time_spent;     /* as of the last complete segment */
    struct crossings found;     /* this rank's crossings of the section, not yet gathered */
    struct crossings crossings; /* all ranks' crossings in the latest segment, sorted; on rank 0 */
    /* The same two lists for the hits that `last_rows` asks for. */
    struct crossings found_hits, hits;
    struct segment segment; /* the latest */
    bool open;              /* that segment has been begun but is not complete */
    double seconds;         /* the wall time that it has taken */
    uint64_t step;          /* this and `t` are where the last complete segment ended */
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

/* Creates the particles, at their starts. Call engine_free even if this fails. */
bool engine_create(struct engine *engine, const struct engine_plan *plan, struct error *error);
void engine_free(struct engine *engine);
bool engine_finished(const struct engine *engine);
/* Whether the engine is at the time t, or at the last fixed step before t. */
bool engine_has_reached(const struct engine *engine, double t);
/* Opens a segment that ends at the time `limit` or before, and returns the time of its end. */
double engine_open(struct engine *engine, double limit);
/* Works briefly on the open segment, or on a new one that ends at `limit` or before. */
bool engine_advance(struct engine *engine, double limit, struct error *error);
/* Adds the unfinished blocks to the histograms over time. Call it at the end of the run, after the
 * last checkpoint. */
void engine_close_sums(struct engine *engine);
void engine_summarise(const struct engine *engine, larmor_summary *summary);

/* These two are as of the last complete segment. */
struct engine_state engine_state_of(const struct engine *engine);
const struct particles *engine_settled(const struct engine *engine);
/* Gives one particle of a new engine its fate and record from a checkpoint. Returns false if they
 * are impossible for a run that has reached the time t. */
bool engine_adopt(struct engine *engine, size_t index, double fate,
                  const struct conversion *conversion, const double *stored, double t);
/* Completes a resume, after engine_adopt has been called for every particle. */
bool engine_restore(struct engine *engine, const struct engine_state *state, struct error *error);

struct row engine_row(const struct engine *engine, size_t index);
/* The length of a particle's next step. */
double engine_step_of(const struct engine *engine, size_t index);
/* For a plan with `ids` that has just reached the time t: gives each particle's row at t. A row's
 * status is RUNNING unless the particle has ended or has yet to start. */
void engine_look(const struct engine *engine, double t, struct row *seen);
/* The evaluations of the field so far, including those of an open segment. */
uint64_t engine_evaluations(const struct engine *engine);
/* The number of samples that the latest segment has made ready. */
size_t engine_sample_count(const struct engine *engine);
/* These two pass rows to the sink in the order of their ids, through rows_send. */
bool engine_send_sample(const struct engine *engine, size_t sample, row_sink *sink, void *data,
                        struct error *error);
bool engine_send_final(const struct engine *engine, row_sink *sink, void *data,
                       struct error *error);

#endif
