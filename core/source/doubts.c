/* Finds an index with the wrong sign, a tail without a mean, and an emittance in another unit. */
#include "source/doubts.h"

#include "source/beam.h"

/* The rms x' at which slope and angle differ by about a tenth at two sigma. An emittance that was
 * meant in mm mrad but has no unit nearly always exceeds it. */
#define WIDEST_SLOPE 0.25
#define HEAVY_KAPPA 3.0 /* with relativity, the mean energy is finite only above it */

static uint64_t index_of_extreme(const struct scan *scan, bool last)
{
    if (!scan->values)
        return last ? scan->count - 1 : 0;
    uint64_t found = 0;
    for (uint64_t i = 0; i < scan->count; i++)
        if (last ? scan->values[i] > scan->values[found] : scan->values[i] < scan->values[found])
            found = i;
    return found;
}

/* Bit k of the corner says at which end scan k is. */
static const struct particle_source *source_at(const struct group *group, unsigned corner,
                                               struct particle_source *room)
{
    const struct scans *scans = group->scans;
    if (!scans)
        return &group->source;
    uint64_t combination = 0;
    for (size_t k = 0; k < scans->count; k++)
        combination += scans->scan[k].stride * index_of_extreme(&scans->scan[k], corner >> k & 1);
    scans_apply(scans, combination, room);
    return room;
}

static double rms_slope(const struct particle_source *source, const struct scenario *scenario)
{
    const struct beam *beam = &source->beam;
    double square = 0;
    for (size_t k = 0; beam->given && k < 2; k++)
        square = fmax(square, beam_emittance(source, scenario, k) *
                                  (1 + beam->alpha[k] * beam->alpha[k]) / beam->beta[k]);
    return sqrt(square);
}

void doubts_tell(const struct scenario *scenario, const struct group *group,
                 const struct notifier *notifier)
{
    const struct particle_source *first = &group->source;
    const bool endless =
        scenario->relativistic && first->thermal.kappa > 0 && first->thermal.cutoff == 0;
    if (!endless && !first->beam.given && first->size_spread != SPREAD_POWER_LAW)
        return;
    double index = 0;
    double kappa = HUGE_VAL;
    double slope = 0;
    for (unsigned corner = 0; corner < 1U << (group->scans ? group->scans->count : 0); corner++) {
        struct particle_source room;
        const struct particle_source *source = source_at(group, corner, &room);
        index = fmax(index, source->size_index);
        kappa = fmin(kappa, source->thermal.kappa);
        slope = fmax(slope, rms_slope(source, scenario));
    }
    if (index > 0)
        notify_warning(notifier, WARNING_RISING_SPECTRUM, group->place,
                       "the index %g makes this spectrum rise, so most particles are near its "
                       "\"max\"; for one that falls, write \"index: -%g\"",
                       index, index);
    if (endless && kappa <= HEAVY_KAPPA)
        notify_warning(notifier, WARNING_HEAVY_TAIL, group->place,
                       "with relativity, a kappa of %g has no finite mean energy, so a few "
                       "particles may carry most of it; end the tail with a \"cutoff\"",
                       kappa);
    if (slope > WIDEST_SLOPE)
        notify_warning(notifier, WARNING_WIDE_BEAM, group->place,
                       "this beam's rms slope is %.3g, which is far from paraxial; check the "
                       "emittance and beta, and their units, as in \"emittance: 1 mm mrad\"",
                       slope);
}
