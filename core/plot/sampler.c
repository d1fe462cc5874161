/* Halves the share of the dots that are kept whenever they are too many. To keep every nth instead
 * would hide some of the islands of a chain, or some of the values of a scan. */
#include "plot/sampler.h"

#include <stdlib.h>

enum {
    MOST_DOTS = 200000
};

void sampler_create(struct sampler *sampler, const struct panel *panel,
                    const struct plot_options *options)
{
    *sampler = (struct sampler){.limits = {WHOLE_RANGE, WHOLE_RANGE, WHOLE_RANGE}};
    for (int k = 0; k < panel_dimensions(panel); k++)
        sampler->limits[k] = plot_options_wish(options, panel->axis[k].name).limits;
}

void sampler_free(struct sampler *sampler)
{
    free(sampler->sample);
}

static bool is_kept(const struct sampler *sampler, const struct sample *sample)
{
    return sample->draw <= UINT64_MAX >> sampler->halvings;
}

bool sampler_add(struct sampler *sampler, struct point point, uint32_t tag, struct error *error)
{
    const struct sample sample = {point, random_bits(&sampler->random), tag};
    for (int k = 0; k < 3; k++)
        if (!range_holds(sampler->limits[k], point.at[k]))
            return true;
    if (sampler->count == MOST_DOTS) {
        sampler->halvings++;
        sampler->count = 0;
        for (size_t i = 0; i < MOST_DOTS; i++)
            if (is_kept(sampler, &sampler->sample[i]))
                sampler->sample[sampler->count++] = sampler->sample[i];
    }
    if (!is_kept(sampler, &sample))
        return true;
    if (!array_reserve(&sampler->sample, &sampler->capacity, sampler->count + 1, sizeof sample,
                       error))
        return false;
    sampler->sample[sampler->count++] = sample;
    return true;
}

bool sampler_draw(const struct sampler *sampler, uint32_t tag, struct figure *figure,
                  struct panel *panel, struct series series)
{
    size_t count = 0;
    for (size_t i = 0; i < sampler->count; i++)
        count += sampler->sample[i].tag == tag;
    if (!count)
        return true;
    series.style = STYLE_DOTS;
    struct series *added = figure_add_series(figure, panel, series, count);
    for (size_t i = 0; added && i < sampler->count; i++)
        if (sampler->sample[i].tag == tag)
            series_add(added, sampler->sample[i].point);
    return added;
}

bool sampler_note(const struct sampler *sampler, struct figure *figure, const char *what)
{
    return !sampler->halvings ||
           figure_note(figure, "a random 1 in %.0f of the dots%s%s", ldexp(1, sampler->halvings),
                       what ? " of " : "", what ? what : "");
}
