/* By Faraday's law, an E with a curl changes B at the relative rate |curl E|/|B|. If B is held
 * still, that E changes the energy of a gyrating particle at the same rate, without end. */
#include "frozen.h"

#include "sample.h"

#include <larmor/span.h>
#include <stdlib.h>

#define MOST_CHANGE 0.1 /* of B, and so of the energies, during the run */
#define LEAST_CURL 0.1  /* of |grad E|: a smaller curl may be the spline's error */
#define MOSTLY_CURL 0.5 /* the rms of curl E over that of grad E, which is 1 in a plane wave */

enum {
    FEW = 10 /* the fastest cell in this many is passed over, since B may vanish there */
};

static larmor_vec3 slope_along(const struct sample *sample, const struct sampled *of, size_t i,
                               size_t k)
{
    return larmor_vec(sample_slope(sample, of, i, 0, k), sample_slope(sample, of, i, 1, k),
                      sample_slope(sample, of, i, 2, k));
}

struct slopes {
    double curl, steepness; /* the norms of curl E and of all nine derivatives */
};

/* `source` is E, or the flow u of E = B x u. */
static struct slopes slopes_at(const struct sample *sample, const struct sampled *B,
                               const struct sampled *source, bool is_flow, size_t i)
{
    const larmor_vec3 field = larmor_get(&B->value, i);
    larmor_vec3 curl = {0, 0, 0};
    double steepness = 0;
    for (size_t k = 0; k < 3; k++) {
        larmor_vec3 slope = slope_along(sample, source, i, k);
        if (is_flow)
            slope =
                larmor_add(larmor_cross(field, slope), larmor_cross(slope_along(sample, B, i, k),
                                                                    larmor_get(&source->value, i)));
        curl = larmor_add(curl, larmor_cross(larmor_vec(k == 0, k == 1, k == 2), slope));
        steepness = hypot(steepness, larmor_norm(slope));
    }
    return (struct slopes){larmor_norm(curl), steepness};
}

static int by_falling_size(const void *a, const void *b)
{
    return (*(const double *)a < *(const double *)b) - (*(const double *)a > *(const double *)b);
}

/* The rate that one sampled cell in FEW reaches. If the file has no B, that of a wave in a vacuum,
 * but only where most of E's variation is a curl. */
static double find_rate(const larmor_setup *setup, const struct map *map, const struct term *term)
{
    struct sample sample = {setup->isa, &map->frame, map->snapshot, .taken = 0};
    double rates[SAMPLES];
    size_t count = 0;
    double curl = 0; /* these three are sums of squares */
    double steepness = 0;
    double size = 0;
    while (sample_next(&sample, term)) {
        struct sampled B;
        struct sampled source;
        sample_read(&sample, QUANTITY_B, 0, &B);
        sample_read(&sample, term->quantity, 0, &source);
        for (size_t i = 0; i < LARMOR_BATCH; i++) {
            if (B.marks[i] || source.marks[i])
                continue;
            const struct slopes at =
                slopes_at(&sample, &B, &source, term->quantity == QUANTITY_FLOW, i);
            const double rate = at.curl / larmor_norm(larmor_get(&B.value, i));
            rates[count++] = at.curl > LEAST_CURL * at.steepness && isfinite(rate) ? rate : 0;
            curl += at.curl * at.curl;
            steepness += at.steepness * at.steepness;
            size += pow(larmor_norm(larmor_get(&source.value, i)), 2);
        }
    }
    if (!snapshot_find(map->snapshot, QUANTITY_B))
        return sqrt(curl) > MOSTLY_CURL * sqrt(steepness) ? setup->light_speed * sqrt(curl / size)
                                                          : 0;
    qsort(rates, count, sizeof *rates, by_falling_size);
    return count ? rates[count / FEW] : 0;
}

void frozen_tell(const larmor_setup *setup, const struct map *map, const char *path)
{
    const struct snapshot *snapshot = map->snapshot;
    const struct term *E = snapshot_find(snapshot, QUANTITY_E);
    const struct term *source = E ? E : snapshot_find(snapshot, QUANTITY_FLOW);
    const bool has_both = source && snapshot_find(snapshot, QUANTITY_B);
    const char *seconds = setup->si ? " s" : "";
    setup->note(setup, "the snapshot of %s at t = %g%s is taken as a static field%s", path,
                snapshot->time, seconds,
                has_both ? ". Its E stays on too, and any part of that which is induced or a wave "
                           "then does work without end; \"quantity: B\" leaves E out"
                         : "");
    double start = 0;
    double end = 0;
    if (!source || map->omega > 0 || !larmor_span_of(setup)->times(setup, &start, &end))
        return;
    const double rate = find_rate(setup, map, source);
    if (!(rate * (end - start) > MOST_CHANGE))
        return;
    if (!has_both)
        setup->warn(
            setup,
            "the E of this snapshot has a curl, so it is a wave or is induced, and held still it "
            "does work without end; use the whole series, with its B [map-frozen]");
    else
        setup->warn(
            setup,
            "the E of this snapshot is induced: in 1 of %d cells it would change the file's B "
            "by %g%% within %.2g%s, but B is held still for %.3g%s. It changes the energies "
            "of particles there as quickly; shorten the run, use the whole series, or leave E "
            "out with \"quantity: B\" [map-frozen]",
            FEW, 100 * MOST_CHANGE, MOST_CHANGE / rate, seconds, end - start, seconds);
}
