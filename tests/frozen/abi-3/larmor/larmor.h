/* liblarmor: load a scenario, run it and read the particles.
 *
 * Build with `pkg-config --cflags --libs larmor`. The library never prints and never exits,
 * though the OpenMP runtime does both if the system denies it a thread, and an output that the
 * scenario names "-" goes to file descriptor 1.
 * A context, with all that was made from it, belongs to one thread at a time; separate contexts
 * are independent. Free runs before their scenario, and scenarios before their context. Each
 * `free` accepts NULL. The library owns every structure that it returns, so that they can grow. */
#ifndef LARMOR_LARMOR_H
#define LARMOR_LARMOR_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Each addition to this header raises it. */
#define LARMOR_API_VERSION 3

#define LARMOR_API __attribute__((visibility("default")))

typedef struct larmor_context larmor_context;
typedef struct larmor_scenario larmor_scenario;
typedef struct larmor_run larmor_run;

/* The first four are also the exit statuses of the larmor command. */
typedef enum larmor_result {
    LARMOR_OK = 0,
    LARMOR_FAILED = 1,     /* while running: memory, a write */
    LARMOR_BAD_INPUT = 2,  /* nothing has run, and no output has been touched */
    LARMOR_DIVERGED = 3,   /* the run finished and is complete, but some particles diverged */
    LARMOR_INTERRUPTED = 4 /* the progress function or larmor_context_interrupt asked for it */
} larmor_result;

typedef enum larmor_level {
    LARMOR_NOTE,
    LARMOR_WARNING
} larmor_level;

typedef enum larmor_status {
    LARMOR_STATUS_RUNNING,
    LARMOR_STATUS_DONE,
    LARMOR_STATUS_STOPPED, /* at a stop surface */
    LARMOR_STATUS_OUTSIDE, /* where it left the field's domain */
    LARMOR_STATUS_DIVERGED /* at its last good step */
} larmor_status;

/* A row of the final file: in an SI run, in seconds, metres and joules. */
typedef struct larmor_particle {
    uint64_t id;
    double t;
    double position[3];
    double velocity[3];
    double energy;
    double modified_energy;
    larmor_status status;

    /* Since API 2. */
    const char *stop; /* its name, or NULL unless the particle is stopped */
} larmor_particle;

/* The estimated error in one measure, for the particle that comes nearest to its limit or is
 * furthest past it. `error`, `scale` and `limit` have the same unit. Since API 3. As an element of
 * an array, this structure never grows. */
typedef struct larmor_estimate {
    const char *name; /* such as "kinetic_energy" or "arrival_time" */
    const char *unit; /* in an SI run; else, and where there is none, NULL */
    const char *stop; /* for an arrival, its name; else NULL */
    bool requested;   /* it is a quantity that the scenario lists under `estimate` */
    uint64_t particle;
    double error;
    double scale; /* what the error is compared with, such as the largest kinetic energy */
    double limit; /* a larger error gives a warning; infinite if none does */
} larmor_estimate;

typedef struct larmor_summary {
    const char *method;          /* its name */
    const char *method_resolved; /* as YAML, with defaults filled in */
    const char *field_resolved;
    const char *instruction_set;
    int order;
    int threads; /* of each rank */
    int ranks;
    uint64_t particles;
    uint64_t steps; /* of the whole run; under a tolerance, the most that a particle has taken */
    uint64_t steps_taken;
    uint64_t resumed_at;     /* the step of the checkpoint, or 0 */
    double start, end, step; /* the step is 0 under a tolerance */
    double seconds;
    /* The worst seen, relative to |H0|. NaN if all particles diverged before any error showed. */
    double energy_error;
    double modified_energy_error;
    uint64_t done, stopped, outside, diverged;
    double lost_fraction;       /* outside, or at a stop that does not say `loss: false` */
    double lost_fraction_error; /* its standard error, as a sample */

    /* Since API 2. */
    double progress;      /* from 0 at the start to 1 at the end */
    uint64_t evaluations; /* of the field, for all the particles' steps; E and B count as one */
    /* These are 0 under a fixed step. The counts are of all the particles. */
    double tolerance, max_step;
    double shortest_step, longest_step;
    uint64_t accepted_steps, rejected_steps;
    /* At the end, from the particles that were traced twice: the worst error in position over the
     * size of that orbit, and the same as a length. Both are NaN if none was measured. */
    double orbit_error, orbit_error_length;
    uint64_t traced_twice, changed_fates;
    size_t stops; /* the number of the stops' names; each has a count of stopped particles */
    const char *const *stop_names;
    const uint64_t *stop_counts;

    /* Since API 3. At the end: each measure of the error that applies to this run. */
    size_t errors;
    const larmor_estimate *error_estimates;
    const char *interactions_resolved; /* as YAML; NULL for none */
    /* At the end of a run whose particles have weights, and else 0 or NULL. The lost fraction is
     * then by weight, and NaN until the end. */
    double weight;              /* in all; in a sweep, of one run, and the stops have means */
    const char *weight_unit;    /* "1/s" for rates */
    double effective_particles; /* this many particles of equal weight would give the same errors */
    const double *stop_weights, *stop_weight_errors;
    /* The number of runs in a sweep, or 0. Until the sweep ends, every member but `progress` and
     * `seconds` describes the present run. After that, the counts are sums over the runs, each
     * error is the worst, and the texts are those of the last run. */
    uint64_t sweep_runs;
} larmor_summary;

/* This type and the next are since API 3. As an element of an array, this one never grows. */
typedef struct larmor_axis {
    const char *name;
    const char *unit; /* in an SI run; else, and where there is none, NULL */
    size_t bins;
    const double *middles; /* of the bins, or the values of a sweep */
    const double *edges;   /* one more than the bins; NULL for a sweep */
    bool logarithmic;
} larmor_axis;

typedef struct larmor_histogram {
    const char *file; /* or NULL */
    bool over_time;
    const char *unit; /* of its values, as for an axis */
    size_t axis_count;
    const larmor_axis *axes; /* those of a sweep come first */
    size_t count;
    const double *values, *errors; /* the last axis changes fastest */
    /* For each axis, the sum that fell outside its range or had no value on it, but was within the
     * ranges of the earlier axes. `outside_share` is the total of these as a fraction of the
     * whole. */
    const double *outside;
    double outside_share;
} larmor_histogram;

/* Since API 2, as are the two types below. */
typedef enum larmor_output {
    LARMOR_OUTPUT_TRAJECTORY,
    LARMOR_OUTPUT_SECTION,
    LARMOR_OUTPUT_FINAL
} larmor_output;

/* Rows with the columns of an output's CSV file. */
typedef struct larmor_rows {
    larmor_output output;
    size_t count, columns;
    const char *const *names;
    const double *values; /* row by row */
} larmor_rows;

/* As an element of an array, this one structure never grows. */
typedef struct larmor_cell {
    const char *name;
    const char *text; /* NULL for a number */
    double number;
} larmor_cell;

/* Callbacks are called on the thread that called the library. What they get is valid during the
 * call. A warning's message ends with its identifier in brackets, as in "... [orbit-error]". */
typedef void larmor_listener(void *data, larmor_level level, const char *message);
/* Called several times a second, or every few seconds in a very large run. Return false to
 * interrupt the run, which then writes its checkpoint if the scenario has one. */
typedef bool larmor_progress(void *data, const larmor_summary *summary);
/* Return false to end the run, as LARMOR_FAILED. */
typedef bool larmor_receiver(void *data, const larmor_rows *rows);
/* One row of what `larmor compare` prints, or of a run's statistics. */
typedef void larmor_comparison_receiver(void *data, const larmor_cell *cells, size_t count);

/* A part of a field. Set one of its two forms. Either may be called from any threads at once, at
 * any points, and gives three numbers for each point, or one for U. Since API 3. It never grows. */
typedef struct larmor_function {
    /* The points are rows of x, y and z. False ends what the library is doing, as LARMOR_FAILED,
     * and no later state is written. */
    bool (*batch)(void *data, size_t count, const double *points, double t, double *values);
    void *data;
    void (*point)(double x, double y, double z, double t, double *value);
    bool timed; /* it depends on t */
} larmor_function;

LARMOR_API const char *larmor_version(void);
LARMOR_API const char *larmor_status_name(larmor_status status);

/* NULL only if memory has run out. */
LARMOR_API larmor_context *larmor_context_new(void);
LARMOR_API void larmor_context_free(larmor_context *context);
/* Searched in the order added, before LARMOR_PLUGIN_PATH and the installed folder. */
LARMOR_API larmor_result larmor_context_add_plugin_dir(larmor_context *context, const char *path);
/* For runs made afterwards. The default, 0, follows OMP_NUM_THREADS or else the processor. */
LARMOR_API void larmor_context_set_threads(larmor_context *context, int threads);
/* Without a listener, warnings are dropped. */
LARMOR_API void larmor_context_set_listener(larmor_context *context, larmor_listener *listener,
                                            void *data);
/* Place, cause and remedy of the latest LARMOR_FAILED or LARMOR_BAD_INPUT. */
LARMOR_API const char *larmor_context_error(const larmor_context *context);

/* `settings` is NULL or a NULL-terminated list of "KEY=VALUE", as for --set. On failure these
 * functions, and larmor_run_new, set their last argument to NULL. */
LARMOR_API larmor_result larmor_scenario_load(larmor_context *context, const char *path,
                                              const char *const *settings,
                                              larmor_scenario **scenario);
/* From UTF-8 text. Its input paths are relative to the current folder. */
LARMOR_API larmor_result larmor_scenario_parse(larmor_context *context, const char *yaml,
                                               const char *const *settings,
                                               larmor_scenario **scenario);
LARMOR_API void larmor_scenario_free(larmor_scenario *scenario);

/* Creates the plugins and the particles. It writes nothing. */
LARMOR_API larmor_result larmor_run_new(const larmor_scenario *scenario, larmor_run **run);
LARMOR_API void larmor_run_free(larmor_run *run);
/* Runs to the end and writes the scenario's outputs, which are locked until it returns: another run
 * on them, in any process, gets LARMOR_BAD_INPUT. `progress` may be NULL. Call it once. */
LARMOR_API larmor_result larmor_run_execute(larmor_run *run, larmor_progress *progress, void *data);
/* The same, going on from the scenario's checkpoint if there is one yet. */
LARMOR_API larmor_result larmor_run_resume(larmor_run *run, larmor_progress *progress, void *data);
/* Lives as long as the run, and follows it. */
LARMOR_API const larmor_summary *larmor_run_summary(const larmor_run *run);
/* A particle's present state, valid until the next call on this run; NULL if there is none. */
LARMOR_API const larmor_particle *larmor_run_particle(larmor_run *run, uint64_t id);

/* Since API 2. */

/* Copies a table of numbers, row by row, which scenarios made afterwards can name in place of a
 * file of particles or of a map. The header is that file's, as in "x,y,z,vx,vy,vz". */
LARMOR_API larmor_result larmor_context_add_table(larmor_context *context, const char *name,
                                                  const char *header, size_t rows, size_t columns,
                                                  const double *values);
/* For scenarios made afterwards: their runs give the receiver the rows of the trajectory and of the
 * section, beside writing any file. The first call for each output has no rows. A section then
 * needs no file, nor does a trajectory if `with_trajectory` is true. A resumed run gives only the
 * rows after its checkpoint. */
LARMOR_API void larmor_context_set_receiver(larmor_context *context, larmor_receiver *receiver,
                                            void *data, bool with_trajectory);
/* While this is true, calls on the context end soon, as LARMOR_INTERRUPTED. Unlike all other
 * functions, it may be called from any thread, and from a signal handler. */
LARMOR_API void larmor_context_interrupt(larmor_context *context, bool interrupted);

/* These read no more than a probe or a comparison needs, so the result is for those alone. */
LARMOR_API larmor_result larmor_scenario_load_field(larmor_context *context, const char *path,
                                                    const char *const *settings,
                                                    larmor_scenario **scenario);
LARMOR_API larmor_result larmor_scenario_parse_field(larmor_context *context, const char *yaml,
                                                     const char *const *settings,
                                                     larmor_scenario **scenario);

/* The field at `count` points of three numbers each, at the time *t, or for NULL at the scenario's
 * start. Each point gets the values x, y, z, U, Ex, Ey, Ez, Bx, By, Bz, with NaN outside the
 * domain. */
#define LARMOR_PROBE_COLUMNS 10
LARMOR_API larmor_result larmor_scenario_probe(const larmor_scenario *scenario, const double *t,
                                               size_t count, const double *points, double *values);
/* As `larmor compare`. Bad input gives no rows. */
LARMOR_API larmor_result larmor_scenario_compare(const larmor_scenario *scenario,
                                                 larmor_comparison_receiver *receiver, void *data);

/* The names of the columns of the run's final file, ending with NULL. They live as long as
 * the run. */
LARMOR_API const char *const *larmor_run_columns(const larmor_run *run);
/* The present states of `count` particles from the id `first` on, row by row in those columns. The
 * status is a larmor_status, and a stop is an index among the summary's stop_names, or NaN. */
LARMOR_API larmor_result larmor_run_particles(larmor_run *run, uint64_t first, size_t count,
                                              double *values);
/* The summary as `larmor run --json` prints it, but without the warnings, which the listener has
 * had. Each call makes a text that lasts as long as the run, so follow a run by its summary, not
 * by this. NULL if memory has run out. */
LARMOR_API const char *larmor_run_json(larmor_run *run);

/* Since API 3. */

/* As larmor_scenario_probe, with a value for each of the names, which end with NULL. Each is a
 * quantity that depends on place and time alone, such as "x", "Bz", a scalar of the field, or one
 * that the scenario defines. */
LARMOR_API larmor_result larmor_scenario_probe_columns(const larmor_scenario *scenario,
                                                       const char *const *names, const double *t,
                                                       size_t count, const double *points,
                                                       double *values);
/* These two are for a run that has ended. In a scenario that the library reads, neither statistics
 * nor a histogram needs a file. The first gives each row of the statistics to the receiver, and is
 * false if the scenario asks for none. The second is NULL for an index past the last histogram, and
 * its result lives as long as the run. */
LARMOR_API bool larmor_run_statistics(const larmor_run *run, larmor_comparison_receiver *receiver,
                                      void *data);
LARMOR_API const larmor_histogram *larmor_run_histogram(larmor_run *run, size_t index);

/* As larmor_context_add_table, for the bytes of a plugin's file, such as NumPy's .npz for a map.
 * They may be in any format but HDF5 and gzip. */
LARMOR_API larmor_result larmor_context_add_file(larmor_context *context, const char *name,
                                                 const void *bytes, size_t length);

/* Since API 3. Gives scenarios of this context a field of this name, which has no parameters and
 * hides any plugin of the same name. Any of U, E and B may be NULL. E is the whole electric field:
 * with a U, it must be -grad U. For a U alone, the library takes differences. */
LARMOR_API larmor_result larmor_context_add_field(larmor_context *context, const char *name,
                                                  const larmor_function *U,
                                                  const larmor_function *E,
                                                  const larmor_function *B);

#ifdef __cplusplus
}
#endif

#endif
