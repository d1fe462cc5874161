/* Keeps a random sample of bounded size from a stream of dots, so that their density stays true. */
#ifndef PLOT_SAMPLER_H
#define PLOT_SAMPLER_H

#include "base/random.h"
#include "plot/options.h"

struct sample {
    struct point point;
    uint64_t draw; /* its random number */
    uint32_t tag;  /* the caller's label, which picks the dots of each series */
};

struct sampler {
    struct sample *sample; /* in the order of the stream */
    size_t count, capacity;
    struct random random;
    int halvings;
    struct range limits[3];
};

/* Dots beyond the user's limits on the panel's axes are not kept. Free the sampler in any case. */
void sampler_create(struct sampler *sampler, const struct panel *panel,
                    const struct plot_options *options);
void sampler_free(struct sampler *sampler);
bool sampler_add(struct sampler *sampler, struct point point, uint32_t tag, struct error *error);
/* Adds the dots that have this tag as a series, if there are any. */
bool sampler_draw(const struct sampler *sampler, uint32_t tag, struct figure *figure,
                  struct panel *panel, struct series series);
/* Notes what fraction of the dots is shown, unless all are. `what` names them, or is NULL. */
bool sampler_note(const struct sampler *sampler, struct figure *figure, const char *what);

#endif
