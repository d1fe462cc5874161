/* What is known once a run has ended. A sweep adds to the results after each of its runs, and its
 * checkpoints hold the piles. Only rank 0 has rows in them. */
#ifndef RESULTS_RESULTS_H
#define RESULTS_RESULTS_H

#include "results/headings.h"
#include "results/histograms.h"
#include "results/loads.h"
#include "results/repeats.h"
#include "results/totals.h"

enum {
    MOST_PILES = 8 + 3 * LIMIT_HISTOGRAMS
};

/* The entries that follow the columns in a row of `final`, if the final file is openPMD. */
enum beam_entry {
    ENTRY_MASS,
    ENTRY_CHARGE,
    ENTRY_GAMMA,
    ENTRY_WEIGHT,
    ENTRY_LOST,
    BEAM_ENTRIES
};

struct results {
    struct arena arena;
    uint64_t finished;        /* runs of a sweep */
    uint64_t first_iteration; /* of the sweep's next run, in an openPMD trajectory */
    /* For a sweep, whose engines are freed, and for a final file in openPMD. */
    bool keeps_final;
    struct headings final_headings, statistics_headings;
    struct pile final; /* each row ends with its particle's outcome, which has no heading */
    struct pile statistics;
    struct pile outcomes; /* a weighing for each outcome, then for the lost, and then for all */
    struct histogram *histogram;
    size_t histograms;
    struct loads loads; /* it has no walls unless the scenario asks for loads */
    struct totals totals;
    struct repeats repeats; /* set by the caller, before the first engine exists */
};

/* `results` must be zeroed, and `engine` is the first one. Free the results even after a
 * failure. */
bool results_create(struct results *results, const struct engine *engine, struct error *error);
void results_free(struct results *results);

/* Adds the results of a finished engine, after its last checkpoint. It is collective. */
bool results_take(struct results *results, struct engine *engine, struct error *error);
/* Call it after results_take, once the estimate has filled in the summary. */
bool results_take_summary(struct results *results, const struct engine *engine,
                          const larmor_summary *summary, struct error *error);
/* Extends the summary to all runs of a sweep, and weights its fractions by the particles'
 * weights. */
bool results_summarise(struct results *results, const struct scenario *scenario,
                       larmor_summary *summary, struct error *error);

/* For a sweep that ends early: fills the histograms with NaN for the missing runs. */
bool results_fill_up(struct results *results, const struct scenario *scenario, struct error *error);

/* Lists the piles for a checkpoint, in an order that depends only on the scenario. Returns their
 * number. */
size_t results_list_piles(struct results *results, struct pile **piles);
/* Whether the piles, as read from a checkpoint, have the lengths that `finished` implies. */
bool results_are_whole(const struct results *results, const struct scenario *scenario);

#endif
