/* A particle's record: an array of doubles, called entries, which are grouped in named slots.
 * Checkpoints store the names, so a new slot needs no new format. */
#ifndef STEPPING_RECORD_H
#define STEPPING_RECORD_H

#include "quantity/catalog.h"
#include "stepping/plan.h"

/* Every record begins with these entries. Energies are per unit mass. A step may change only the
 * entries from RECORD_ENERGY on, so only those are saved before it. */
enum record_entry {
    RECORD_H0,
    RECORD_LARGEST, /* the largest kinetic energy + |U| seen */
    RECORD_T,
    RECORD_ENERGY,
    RECORD_MODIFIED,
    RECORD_X,
    RECORD_V = RECORD_X + 3, /* gamma v for a particle in a relativistic run */
    RECORD_STATE = RECORD_V + 3,
    ROW_ENTRIES = RECORD_STATE + LARMOR_CENTER_STATE /* the most entries that a row is made from */
};

/* The slot of the step control, in a run with a tolerance. */
enum control_entry {
    CONTROL_STEP,       /* the length of the next step */
    CONTROL_MEMORY,     /* what the policy remembers of earlier steps; see control.c */
    CONTROL_STEP_COUNT, /* steps taken so far */
    CONTROL_CREEP,      /* consecutive steps that were too short ever to reach the end */
    CONTROL_FORCE,      /* the largest acceleration seen or foreseen, which sets its round-off */
    CONTROL_E,          /* E and B at the particle, times q/m */
    CONTROL_B = CONTROL_E + 3,
    CONTROL_ENTRIES = CONTROL_B + 3
};

/* The slot of one interaction that gives kicks. The interaction's own counts follow these entries.
 *
 * A kick's exposure is its rate times its duration, capped at 1: the share of the velocity that it
 * renews. The sums weighted by exposure are for kick_report.c. */
enum kick_entry {
    KICK_DUE,   /* the time of the next kick */
    KICK_UNTIL, /* the end of the interval that the next kick stands for */
    /* The length of that interval; 0 for the first kick, which only finds the rate. */
    KICK_DURATION,
    KICK_KEY, /* the seed of the particle's random numbers */
    KICK_NUMBER,
    KICK_REMARKS,  /* a bit for each of the interaction's remarks that has applied */
    KICK_EXPOSURE, /* the sum of the exposures */
    KICK_LUMPS,    /* the sum of exposure * rate * duration */
    KICK_RATES,    /* the sum of exposure * rate */
    KICK_CLUMPS,   /* the sum of exposure * the share of discrete events that shared a kick */
    KICK_BUSIEST,  /* the highest frequency at which events shared a kick */
    KICK_LAST_RATE,
    KICK_ROUGHNESS, /* the sum of (change of rate between two kicks * time between them)^2 */
    KICK_ENTRIES
};

/* The slot of a stretched orbit. The stretch is chosen anew after each lap, which is several
 * orbits. Times are counted from the particle's start. */
enum stretch_entry {
    STRETCH_EXTRA,   /* the stretch minus 1, so that a zeroed record is not stretched */
    STRETCH_LARGEST, /* the largest stretch so far */
    STRETCH_TURNS,   /* turning points in z, in this lap */
    STRETCH_ELAPSED, /* the time at which this lap began */
    STRETCH_UNTIL, /* the time at which it is to end; 0 if it ends by its count of turning points */
    STRETCH_EXPOSURE, /* the exposure to all kicks when this lap began */
    STRETCH_LOW, /* this and STRETCH_HIGH are the least and the greatest z of any turning point */
    STRETCH_HIGH,
    STRETCH_OPEN, /* 1 once the particle has left its closed orbit while stretched */
    STRETCH_ENTRIES
};

/* The slot for histograms over time. The steps are grouped in blocks, and one sample at a random
 * time stands for each block; see engine/dwell.h. */
enum dwell_entry {
    DWELL_KEY,      /* the seed of the random numbers that place the samples */
    DWELL_STEPS,    /* steps taken so far */
    DWELL_LEFT,     /* steps left in the block */
    DWELL_DURATION, /* the duration of the block so far */
    DWELL_HOLDS,    /* the duration at which a new sample is to replace the present one */
    DWELL_ORIGIN,   /* the start time of the step that holds the present sample */
    DWELL_OFFSET,   /* the time from there to the sample */
    DWELL_STATE     /* a copy of the packed entries at that start, from RECORD_ENERGY on */
};

enum {
    MOST_SLOTS = 64
};

struct slot {
    const char *name;
    size_t at, width;
};

/* The slots of a run's records. */
struct layout {
    size_t width;
    size_t packed; /* the number of entries that a pack loads; only the dwell slot follows them */
    /* The first entries of the slots after the method's state. A slot that the run lacks has width
     * 0. */
    size_t remainders; /* the rounding errors of x and v, for a compensated method */
    size_t control;
    size_t trial_impulse; /* the largest change of v in any long attempt that was rejected */
    size_t trough, peak;  /* the least and the largest kinetic energy seen */
    size_t stop;          /* the index of the stop at which the particle has ended */
    /* Under a tolerance, the latest |du/dt| of the interactions' forces; 0 if absent. */
    size_t pushed;
    /* The work done by forces, which is within the method's state, and by kicks; 0 if absent. */
    size_t work[2];
    size_t kick[LIMIT_INTERACTIONS]; /* 0 for an interaction that gives no kicks */
    size_t interactions;
    size_t stretch; /* 0 unless orbits are stretched */
    size_t kept;    /* the catalog's kept quantities, one entry each */
    struct slot slot[MOST_SLOTS];
    size_t count;
};

bool layout_make(struct layout *layout, const struct engine_plan *plan,
                 const struct catalog *catalog, struct arena *arena, struct error *error);
/* Appends a slot, and returns where it begins. There must be room for it. */
size_t layout_add(struct layout *layout, const char *name, size_t width);

/* The energy per unit mass that the interactions have added. In this and the next two functions,
 * `stride` is 1 for a record, and LARMOR_BATCH for a lane of a pack. */
static inline double layout_work(const struct layout *layout, const double *entries, size_t stride)
{
    return (layout->work[0] ? entries[layout->work[0] * stride] : 0) +
           (layout->work[1] ? entries[layout->work[1] * stride] : 0);
}

/* The exposure to all kicks: about how many times they have renewed the particle's velocity. */
static inline double layout_exposure(const struct layout *layout, const double *entries,
                                     size_t stride)
{
    double sum = 0;
    for (size_t k = 0; k < layout->interactions; k++)
        sum += layout->kick[k] ? entries[(layout->kick[k] + KICK_EXPOSURE) * stride] : 0;
    return sum;
}

/* The stretch: the time that passes, over the time for which the orbit moves. */
LARMOR_INLINE double layout_stretch(const struct layout *layout, const double *entries,
                                    size_t stride)
{
    return layout->stretch ? 1 + entries[(layout->stretch + STRETCH_EXTRA) * stride] : 1;
}

/* An array of numbers for a checkpoint, which contains records of this layout. */
struct stored_numbers {
    const double *numbers;
    size_t count;
    const struct layout *layout;
};

/* How to fill records from a checkpoint's, whose slots may differ. */
struct conversion {
    const struct layout *layout;
    size_t from[MOST_SLOTS]; /* where each slot is in a stored record; SIZE_MAX if nowhere */
    size_t stored_width;
};

/* Returns NULL, or a slot in which the two layouts are incompatible. */
const struct slot *conversion_make(struct conversion *conversion, const struct layout *layout,
                                   const struct layout *stored);
/* Slots that were not stored get their defaults. The default of the stop is NaN. */
void conversion_apply(const struct conversion *conversion, const double *stored, double *record);

#endif
