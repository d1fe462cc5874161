/* Traces particles again after the run, within a budget of work. The budget counts evaluations and
 * not wall time, so a scenario gets the same verdict on any machine.
 *
 * The budget is counted in evaluations of the field. It is the cost of the run, but at most 32
 * times that of the estimate; a small run gets about a second's work. */
#ifndef ESTIMATE_SEARCH_H
#define ESTIMATE_SEARCH_H

#include "estimate/estimate.h"
#include "estimate/measures.h"

enum {
    MOST_JUDGED = MOST_CHOSEN + LARMOR_LANES
};

struct search {
    const struct estimate *estimate;
    const struct model_builder *builder;
    bool (*goes_on)(void *data);
    void *data;
    double budget;    /* what is left, in the units of pair_work_of */
    double for_edges; /* the most that one search for narrow features may cost */
    double run;       /* the cost of the run itself */
    double last_work; /* the cost of the latest pair that used the run's own method */
    const struct instance *reference; /* the reference method; NULL until it is needed */
};

/* Sets the budget. The estimate must be finished. */
void search_open(struct search *search);
/* Returns the plan with the reference method at this tolerance. Its method is NULL if the run has
 * no reference. */
struct engine_plan search_reference(struct search *search, struct engine_plan plan,
                                    double tolerance);

/* When a trial may stop. */
enum until {
    UNTIL_END,
    UNTIL_ALL_PART, /* every particle's two traces have parted */
    UNTIL_ONE_PARTS
};

/* One tracing of a pair. */
struct trial {
    const struct engine_plan *plan, *reference; /* as for pair_create */
    /* The most work that it may take; charged to the budget unless it is infinite. */
    double allowance;
    enum until until;
};

/* Creates and traces a pair, and returns whether it reached its end. Its gaps are as of the last
 * look within the allowance. Call pair_free in any case. */
bool search_trace(struct search *search, struct pair *pair, struct trial trial);
/* The same, but gives only the particles' errors. If it returns false, they are unchanged. */
bool search_measure(struct search *search, struct trial trial, bool retraced,
                    struct errors *errors);
/* Two traces by one method can both miss a resonance, or a narrow piece of the field. And steps
 * that end on the field's edges are better than finer ones that do not. Where any of that is
 * possible, this measures the errors again, against the reference method. */
void search_confirm(struct search *search, const struct engine_plan *plan, bool retraced,
                    struct errors *errors);

/* How far the errors of some particles exceed their limits. */
struct excess {
    double worst;  /* the largest error by any measure, in units of its limit */
    double energy; /* the error of the physical energy, in units of its limit */
    size_t changed_fates;
    bool unsettled;
    bool saturated; /* some error is so large that its true size is unknown */
    bool astray;    /* the error in position is saturated or a fate has changed, as in chaos */
};

void excess_add(struct excess *excess, const struct errors *errors);

static inline bool excess_is_above(struct excess excess, double level)
{
    return excess.changed_fates || excess.unsettled || fmax(excess.worst, excess.energy) > level;
}

/* Whether the errors are too large for the method's order to predict a sufficient step. */
static inline bool excess_is_beyond_order(struct excess excess)
{
    return excess.changed_fates || excess.unsettled || excess.saturated || excess.energy > 30;
}

/* Rounds down to two significant digits, so that the printed value is the one that was tried. */
double search_rounded(double value);

#endif
