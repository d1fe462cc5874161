/* A particle's record: an array of doubles, in named slots. Checkpoints store the names, so a new
 * slot needs no new format. */
#ifndef STEPPING_RECORD_H
#define STEPPING_RECORD_H

#include "quantity/catalog.h"
#include "stepping/plan.h"

/* Every record begins with these. Energies are per unit mass. A step may change the entries from
 * RECORD_ENERGY on, so those are what is saved before it. */
enum record_entry {
    RECORD_H0,
    RECORD_LARGEST, /* the largest kinetic energy + |U| seen */
    RECORD_T,
    RECORD_ENERGY,
    RECORD_MODIFIED,
    RECORD_X,
    RECORD_V = RECORD_X + 3, /* gamma v for a particle in a relativistic run */
    RECORD_STATE = RECORD_V + 3,
    ROW_ENTRIES = RECORD_STATE + LARMOR_CENTER_STATE /* that a row is made from, at most */
};

/* The slot of the step control, under a tolerance. */
enum clock_entry {
    CLOCK_STEP,   /* the length of the next */
    CLOCK_MEMORY, /* what the step control keeps of the steps before */
    CLOCK_STEPS,  /* taken so far */
    CLOCK_CREEP,  /* steps in a row that were too short to get anywhere */
    CLOCK_FORCE,  /* the strongest E that has been seen to come, where steps failed */
    CLOCK_E,      /* the field at the particle, with q/m */
    CLOCK_B = CLOCK_E + 3,
    CLOCK_ENTRIES = CLOCK_B + 3
};

/* The slot of a kick. Its interaction's counts follow these. */
enum kick_entry {
    KICK_DUE,      /* the time of the next */
    KICK_UNTIL,    /* the end of the interval that it stands for */
    KICK_DURATION, /* of that; 0 for the first, which only finds the rate */
    KICK_KEY,      /* of the particle's random numbers */
    KICK_NUMBER,
    KICK_REMARKS,  /* their bits */
    KICK_EXPOSURE, /* the sum of rate times duration, with each term at most 1 */
    KICK_LUMPS,    /* the same, with each term times rate and duration */
    KICK_RATES,    /* the same, times the rate */
    KICK_CLUMPS,   /* the same, times the share of separate events that came with another */
    KICK_BUSIEST,  /* the highest frequency at which any did */
    KICK_LAST_RATE,
    KICK_ROUGHNESS, /* the sum of the squares of each change of the rate times the time between */
    KICK_ENTRIES
};

/* The slot of a stretched orbit. Its stretch is chosen anew after each lap of some orbits. */
enum stretch_entry {
    STRETCH_EXTRA,    /* the orbits that one stands for, beside itself */
    STRETCH_LARGEST,  /* so far */
    STRETCH_TURNS,    /* turning points in z, in this lap */
    STRETCH_ELAPSED,  /* since the particle's start, when the lap began */
    STRETCH_UNTIL,    /* the same, when it is to end; 0 for the first */
    STRETCH_EXPOSURE, /* of all its kicks, when it began */
    STRETCH_LOW,      /* these two bound z at its turning points, and are equal before the second */
    STRETCH_HIGH,
    STRETCH_OPEN, /* 1 once a stretched lap has had few orbits, and ended far beyond them */
    STRETCH_ENTRIES
};

/* The slot of the histograms over time. The steps go in blocks, each with one sample. */
enum dwell_entry {
    DWELL_KEY,      /* of the random numbers that place the samples */
    DWELL_STEPS,    /* taken so far */
    DWELL_LEFT,     /* in the block */
    DWELL_DURATION, /* of the block so far */
    DWELL_HOLDS,    /* the duration up to which it keeps its present sample */
    DWELL_ORIGIN,   /* the start of the step that has the sample so far */
    DWELL_OFFSET,   /* the time from there to the sample */
    DWELL_STATE     /* the packed entries at that start, from RECORD_ENERGY on */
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
    size_t packed; /* the entries that a pack carries. The slot of `dwell_entry` follows them */
    /* Where those begin that come after the method's state. One that the run lacks has no width. */
    size_t remainders; /* of x and v, for a compensated method */
    size_t clock;
    size_t trial_kick;   /* the largest change of v in a long step that was rejected */
    size_t trough, peak; /* the least and the largest kinetic energy seen */
    size_t stop;         /* the index of the one at which the particle has ended */
    size_t pushed;  /* under a tolerance, the size of the forces' latest du/dt; 0 without them */
    size_t work[2]; /* of the forces, in the method's state, and of the kicks; 0 for none */
    size_t kick[LIMIT_INTERACTIONS]; /* 0 for an interaction that gives none */
    size_t interactions;
    size_t stretch; /* 0 unless orbits are stretched */
    size_t kept;    /* the catalog's, a slot for each */
    struct slot slot[MOST_SLOTS];
    size_t count;
};

bool layout_make(struct layout *layout, const struct engine_plan *plan,
                 const struct catalog *catalog, struct arena *arena, struct error *error);
/* Appends a slot, and returns where it begins. There must be room for it. */
size_t layout_add(struct layout *layout, const char *name, size_t width);

/* What the interactions have added to the energy. A pack's entries have a stride of a batch. */
static inline double layout_work(const struct layout *layout, const double *entries, size_t stride)
{
    return (layout->work[0] ? entries[layout->work[0] * stride] : 0) +
           (layout->work[1] ? entries[layout->work[1] * stride] : 0);
}

/* The same for the sum of each kick's KICK_EXPOSURE: how often the particle has forgotten its
 * velocity. */
static inline double layout_exposure(const struct layout *layout, const double *entries,
                                     size_t stride)
{
    double sum = 0;
    for (size_t k = 0; k < layout->interactions; k++)
        sum += layout->kick[k] ? entries[(layout->kick[k] + KICK_EXPOSURE) * stride] : 0;
    return sum;
}

/* The same for the time that passes, over that for which the orbit moves. */
LARMOR_INLINE double layout_stretch(const struct layout *layout, const double *entries,
                                    size_t stride)
{
    return layout->stretch ? 1 + entries[(layout->stretch + STRETCH_EXTRA) * stride] : 1;
}

/* Numbers for a checkpoint, among which are records of this layout. */
struct stored_numbers {
    const double *numbers;
    size_t count;
    const struct layout *layout;
};

/* How to make records from stored ones, whose slots may be others. */
struct conversion {
    const struct layout *layout;
    size_t from[MOST_SLOTS]; /* where each slot is in a stored record; SIZE_MAX if nowhere */
    size_t stored_width;
};

/* Returns a slot that the stored records cannot fill, or NULL. */
const struct slot *conversion_make(struct conversion *conversion, const struct layout *layout,
                                   const struct layout *stored);
/* A stop that was not stored is NaN. */
void conversion_apply(const struct conversion *conversion, const double *stored, double *record);

#endif
