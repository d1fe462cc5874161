/* Traces particles again after the run, within a budget of work. Nothing here reads a clock, so the
 * same scenario gets the same verdict on any machine. */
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
    double budget;                    /* what is left, in the units of pair_work_of */
    double for_edges;                 /* of that, what one look for narrow features may take */
    double run;                       /* what the run itself has cost */
    double last_work;                 /* of the latest pair at a setting of the run's own method */
    const struct instance *reference; /* NULL until it is needed */
};

/* Sets the budget, for a finished estimate. */
void search_open(struct search *search);
/* The plan with the reference method at this tolerance. Its method is NULL if there is none. */
struct engine_plan search_reference(struct search *search, struct engine_plan plan,
                                    double tolerance);

/* When there is no need to go on. */
enum until {
    UNTIL_END,
    UNTIL_ALL_PART, /* every particle's two traces have parted */
    UNTIL_ONE_PARTS
};

/* One attempt. */
struct trial {
    const struct engine_plan *plan, *reference; /* as for pair_create */
    double allowance; /* it is charged to the budget, unless it is infinite */
    enum until until;
};

/* Creates a pair, and returns whether it got to its end. Its gaps are as of the last look that the
 * allowance paid for. Free it in any case. */
bool search_trace(struct search *search, struct pair *pair, struct trial trial);
/* The same, for the errors of its particles. If it returns false, they are left as they were. */
bool search_measure(struct search *search, struct trial trial, bool retraced,
                    struct errors *errors);
/* Two traces of one method can both miss a resonance, or a narrow piece of the field. Where that
 * may be, this measures the errors again, against the reference. */
void search_confirm(struct search *search, const struct engine_plan *plan, bool retraced,
                    struct errors *errors);

/* How far some particles are off. */
struct excess {
    double worst;  /* of any measure, in units of its limit */
    double energy; /* the same for the physical energy */
    size_t changed_fates;
    bool unsettled;
    bool saturated; /* an error is so large that it could as well be any larger one */
    bool astray;    /* the position is one such, or a fate has changed, as in chaos */
};

void excess_add(struct excess *excess, const struct errors *errors);

static inline bool excess_is_above(struct excess excess, double level)
{
    return excess.changed_fates || excess.unsettled || fmax(excess.worst, excess.energy) > level;
}

/* Whether the method's order says nothing of the step that would do. */
static inline bool excess_is_beyond_order(struct excess excess)
{
    return excess.changed_fates || excess.unsettled || excess.saturated || excess.energy > 30;
}

/* Down to two digits, as it will be printed. */
double search_rounded(double value);

#endif
