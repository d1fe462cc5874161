/* A trajectory or a section. Which it is shows only at the file's end, so one reading keeps it in
 * both forms: a thinned line for each particle, and a random sample of all rows as dots. */
#ifndef PLOT_TRACK_FILE_H
#define PLOT_TRACK_FILE_H

#include "plot/sampler.h"
#include "plot/split.h"
#include "plot/thinner.h"

enum {
    MOST_TRACKS = 1024
};

/* The rows of one particle. */
struct track {
    double id;
    uint32_t part;   /* of its first row, as split_find_row numbers it */
    uint32_t order;  /* the rank of that part, after split_finish */
    double times[3]; /* of the first rows */
    uint64_t rows;
    double latest, least_step;
    struct point before; /* the point of the latest row */
    bool passed_over;    /* that point has not been added to the line */
    bool broken;         /* its times have a gap or its part changes, so no line is drawn */
    struct thinner line;
};

struct track_file {
    struct track *track; /* for the first MOST_TRACKS particles in the file */
    size_t tracks;
    bool crowded; /* there are further particles */
    struct range weights;
    struct range shown_times; /* the limits of t, if that is an axis */
    struct sampler dots;      /* whose tags are from track_tag */
};

/* A dot's tag holds its part and its id modulo 840. Every count of colours up to 8 divides 840, so
 * the tag still gives the id's colour. */
enum {
    TAGGED_IDS = 840
};

static inline uint32_t track_tag(uint32_t part, double id)
{
    return part * TAGGED_IDS + (uint32_t)fmod(fabs(id), TAGGED_IDS);
}

/* Free the file in any case. */
bool track_file_read(struct track_file *file, struct plot_inputs inputs, size_t run,
                     const struct panel *panel, struct split *split);
void track_file_free(struct track_file *file);
/* A trajectory is known by its evenly spaced times, or if it is very short, by one first time for
 * all particles. A section's crossings have neither. */
bool track_file_is_trajectory(const struct track_file *file);

#endif
