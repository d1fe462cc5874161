/* The rows of final files. Each has an outcome: the name of its stop if the file has that column,
 * and else its status. */
#ifndef PLOT_ENDINGS_H
#define PLOT_ENDINGS_H

#include "plot/split.h"

enum {
    MOST_NAMED_STOPS = 24,
    /* Those stops, the four statuses, the outcome of --only, and one for all other stops. */
    MOST_OUTCOMES = MOST_NAMED_STOPS + 6
};

struct outcome {
    const char *name, *label;
    bool is_stop, shown;
    int colour; /* the same in every picture */
    size_t count;
};

struct ending {
    struct point point;
    uint32_t outcome, group, run, part;
};

struct endings {
    struct outcome outcome[MOST_OUTCOMES];
    size_t outcomes, named_stops;
    struct ending *ending; /* in the order of the files and their rows */
    size_t count, capacity;
    struct split split;
    bool weighted; /* some file has weights */
};

/* Reads up to three named columns, the weight, and the column of --color. A row is skipped if a
 * named column is not finite. Free the endings in any case. */
bool endings_read(struct endings *endings, struct figure *figure, struct plot_inputs inputs,
                  const char *const *names, size_t count);
void endings_free(struct endings *endings);
/* By group, file, part and first value. Unless `by_group`, all rows are first put in group 0. */
void endings_sort(struct endings *endings, bool by_group);
/* In sorted endings, the end of the block of rows that share the group, file and part of row
 * `first`. */
size_t endings_block_end(const struct endings *endings, size_t first);

/* If the column is a time, hides the particles that are done: they all have the time at which the
 * run ended. */
void endings_hide_done(struct endings *endings, const char *column);
/* Names the outcomes that are shown, for a picture that does not tell them apart. */
bool endings_note_outcomes(const struct endings *endings);

static inline bool ending_is_shown(const struct endings *endings, const struct ending *ending)
{
    return endings->outcome[ending->outcome].shown;
}

static inline bool outcome_is_status(const struct outcome *outcome, const char *status)
{
    return !outcome->is_stop && strcmp(outcome->name, status) == 0;
}

/* Whether its particles reached a stop or left the field's domain. */
static inline bool outcome_is_hit(const struct outcome *outcome)
{
    return !outcome_is_status(outcome, "done") && !outcome_is_status(outcome, "diverged");
}

/* The panels of a picture with a curve for each outcome. All curves share one panel, unless the
 * rows are split into parts. The colours then tell the parts apart, so each outcome gets a
 * panel. */
struct outcome_panels {
    struct panel blank;
    struct panel *panel[MOST_OUTCOMES];
};

/* Returns the panel for the curve with the outcome, file and part of `which`, and styles that
 * curve. `series` must come with the outcome's label. */
struct panel *endings_panel(const struct endings *endings, struct plot_inputs inputs,
                            struct outcome_panels *panels, struct ending which,
                            struct series *series);

int endings_colour_of_stop(size_t index);
const char *endings_label_of_stop(struct figure *figure, const char *name);

#endif
