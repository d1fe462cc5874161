/* Chooses the stretch of each orbit. A stretch holds for one lap of several orbits. The lap ends at
 * the first kick after a time that was chosen at its start, and so at no special phase of the
 * orbit. Every phase then has the weight of the true time spent in it. */
#include "stepping/stretch.h"

#include "base/random.h"

#define TURNS_IN_ORBIT 2
#define ORBITS_IN_LAP 8
/* A lap ends early once its exposure is this many times what was planned, as when the particle has
 * reached denser plasma. */
#define LONGEST_LAP 4
/* The largest factor by which the stretch grows from one lap to the next. */
#define MOST_GROWTH 2
/* One stretched orbit lasts at most this share of the particle's time so far. So the first orbits,
 * in which it may be lost, are not stretched, and its times are never much coarser than this share.
 * The square root of `orbit_change` is a limit too, so that lowering that always refines the
 * result. */
#define MOST_SHARE (1 / 32.0)
/* The relative width of a random factor on each stretch and lap. Collisions spread the phases of
 * similar orbits long before they change the orbits themselves, and this factor imitates that. */
#define SCATTER 0.4

static void note_turn(larmor_scalars *own, size_t lane, double z)
{
    const bool first = own[STRETCH_TURNS][lane] == 0 && own[STRETCH_ELAPSED][lane] == 0;
    own[STRETCH_LOW][lane] = first ? z : fmin(own[STRETCH_LOW][lane], z);
    own[STRETCH_HIGH][lane] = first ? z : fmax(own[STRETCH_HIGH][lane], z);
    own[STRETCH_TURNS][lane]++;
}

void stretch_count_turns(struct pack *pack, const double *taken)
{
    larmor_scalars *own = pack->entries + pack->particles->layout.stretch;
    const double *before = pack_vectors(pack->saved, RECORD_V)->z;
    for (size_t lane = 0; lane < pack->live; lane++)
        if (taken[lane] > 0 && before[lane] * pack->batch.v->z[lane] < 0)
            note_turn(own, lane, pack->batch.x->z[lane]);
}

/* Whether z is outside the range of the turning points by more than the width of that range. */
static bool has_escaped(larmor_scalars *own, size_t lane, double z)
{
    const double low = own[STRETCH_LOW][lane];
    const double high = own[STRETCH_HIGH][lane];
    return z > 2 * high - low || z < 2 * low - high;
}

static struct random random_of(const struct pack *pack, size_t lane)
{
    const struct layout *layout = &pack->particles->layout;
    size_t k = 0;
    while (!layout->kick[k])
        k++;
    return (struct random){larmor_bits(pack->entries[layout->kick[k] + KICK_KEY][lane]) ^
                           larmor_bits(pack->entries[RECORD_T][lane])};
}

static double draw_scatter(struct random *random)
{
    return 1 + SCATTER * (random_uniform(random) - 0.5);
}

static void end_lap(struct pack *pack, size_t lane, double exposure)
{
    const struct layout *layout = &pack->particles->layout;
    larmor_scalars *own = pack->entries + layout->stretch;
    const double orbits = own[STRETCH_TURNS][lane] / TURNS_IN_ORBIT;
    const double elapsed = pack->entries[RECORD_T][lane] - pack->start_time[lane];
    const double by_change =
        pack->model->stretch.change * orbits / (exposure - own[STRETCH_EXPOSURE][lane]);
    const double by_time = fmin(MOST_SHARE, sqrt(pack->model->stretch.change)) * elapsed * orbits /
                           (elapsed - own[STRETCH_ELAPSED][lane]);
    struct random random = random_of(pack, lane);
    const double before = pack_stretch(pack, lane);
    const double after =
        fmax(1, before * fmin(fmin(by_change, by_time), MOST_GROWTH) * draw_scatter(&random));
    const double orbit = (elapsed - own[STRETCH_ELAPSED][lane]) / orbits * after / before;
    if (orbits < ORBITS_IN_LAP / 2.0 && before > STRETCH_THAT_COUNTS &&
        has_escaped(own, lane, pack->batch.x->z[lane]))
        own[STRETCH_OPEN][lane] = 1;
    own[STRETCH_UNTIL][lane] =
        orbits > 1 ? elapsed + ORBITS_IN_LAP * orbit * draw_scatter(&random) : 0;
    own[STRETCH_EXTRA][lane] = after - 1;
    own[STRETCH_LARGEST][lane] = fmax(own[STRETCH_LARGEST][lane], after);
    own[STRETCH_TURNS][lane] = 0;
    own[STRETCH_ELAPSED][lane] = elapsed;
    own[STRETCH_EXPOSURE][lane] = exposure;
    pack->entries[layout->control + CONTROL_STEP][lane] *= after / before;
    pack->entries[layout->control + CONTROL_MEMORY][lane] = 0;
}

void stretch_choose(struct pack *pack, size_t lane)
{
    const struct layout *layout = &pack->particles->layout;
    larmor_scalars *own = pack->entries + layout->stretch;
    const double exposure =
        layout_exposure(layout, (const double *)pack->entries + lane, LARMOR_BATCH);
    const bool full =
        own[STRETCH_UNTIL][lane] > 0
            ? pack->entries[RECORD_T][lane] - pack->start_time[lane] > own[STRETCH_UNTIL][lane]
            : own[STRETCH_TURNS][lane] >= TURNS_IN_ORBIT * ORBITS_IN_LAP;
    if (full || exposure - own[STRETCH_EXPOSURE][lane] >
                    LONGEST_LAP * ORBITS_IN_LAP * pack->model->stretch.change)
        end_lap(pack, lane, exposure);
}
