/* Keeps a bounded, random share of a stream of dots, so that their density stays true. */
#ifndef PLOT_SAMPLER_H
#define PLOT_SAMPLER_H

#include "base/random.h"
#include "plot/options.h"

struct sample {
    struct point point;
    uint64_t draw; /* its random number */
    uint32_t tag;  /* the caller's, by which it picks the dots of a series */
};

struct sampler {
    struct sample *sample; /* in the order of the stream */
    size_t count, capacity;
    struct random random;
    int halvings;
    struct range limits[3];
};

/* It spends no room on what lies beyond the limits of the panel's axes. Free it in any case. */
void sampler_create(struct sampler *sampler, const struct panel *panel,
                    const struct plot_options *options);
void sampler_free(struct sampler *sampler);
bool sampler_add(struct sampler *sampler, struct point point, uint32_t tag, struct error *error);
/* Adds those of a tag as a series of dots, if there are any. */
bool sampler_draw(const struct sampler *sampler, uint32_t tag, struct figure *figure,
                  struct panel *panel, struct series series);
/* Says what share is shown, if that is not all. `what` may be NULL. */
bool sampler_note(const struct sampler *sampler, struct figure *figure, const char *what);

#endif
