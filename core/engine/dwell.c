/* Chooses samples of the steps, and adds them to the histograms. */
#include "engine/dwell.h"

#include "base/digest.h"
#include "base/random.h"
#include "events/rows.h"

/* By default, step n of each of N particles gets SAMPLE_BUDGET / (N^1.5 (n + EARLY_STEPS)) samples.
 * So a few particles are sampled finely, at a bounded cost. With many, the scatter between
 * particles is the larger error, and one sample in a block of steps is enough. A block has at most
 * LONGEST_BLOCK steps, and 1/BLOCKS_SO_FAR of the particle's steps so far, so that a short flight
 * is sampled in every step. */
#define SAMPLE_BUDGET 0x1p18
#define EARLY_STEPS 64
#define BLOCKS_SO_FAR 32
#define LONGEST_BLOCK 128
#define FOR_SAMPLES 1000 /* the stream of random numbers, apart from those of births and kicks */

struct dwell {
    struct bins *bins;
    struct stepper *stepper;
    struct evaluation *evaluation;
    struct pack *copies;
    double durations[LARMOR_BATCH]; /* the weight of each queued copy */
    double budget;
    double given; /* the scenario's samples per step; 0 for the default */
    struct row rows[LARMOR_BATCH];
};

struct dwell *dwell_new(const struct engine_plan *plan, struct particles *particles,
                        struct bins *bins, struct arena *arena, struct error *error)
{
    const double count = (double)plan->scenario->particles.particles;
    struct dwell *dwell = arena_aligned(arena, 1, sizeof *dwell, error);
    if (!dwell)
        return NULL;
    dwell->bins = bins;
    dwell->stepper = stepper_new(plan, particles, arena, error);
    dwell->evaluation = evaluation_new(particles->catalog, plan->model, arena, error);
    dwell->copies = pack_new(plan, particles, false, arena, error);
    dwell->budget = SAMPLE_BUDGET / (count * sqrt(count));
    dwell->given = plan->scenario->output.samples_per_step;
    return dwell->stepper && dwell->evaluation && dwell->copies ? dwell : NULL;
}

/* A part of a step can fail where the whole did not. The state at the step's start is then used. */
void dwell_flush(struct dwell *dwell)
{
    struct pack *copies = dwell ? dwell->copies : NULL;
    if (!copies || !copies->live)
        return;
    stepper_advance(dwell->stepper, copies);
    for (size_t lane = 0; lane < copies->live; lane++) {
        const bool whole = pack_step_is_whole(copies, lane);
        if (!whole)
            pack_restore_lane(copies, lane);
        dwell->rows[lane] = rows_of_lane(
            copies, lane,
            copies->origin[lane] + (whole ? dwell->stepper->direction * copies->pace[lane] : 0));
    }
    bins_add(dwell->bins, dwell->evaluation, dwell->rows, dwell->durations, copies->live);
    copies->live = 0;
}

static double *slot_of(const struct pack *pack, size_t lane)
{
    return particles_record(pack->particles, pack_index(pack, lane)) +
           pack->particles->layout.packed;
}

/* Makes the time origin + offset, within the lane's latest step, the sample of its block. */
static void choose(const struct pack *pack, size_t lane, double origin, double offset, double *slot)
{
    slot[DWELL_ORIGIN] = origin;
    slot[DWELL_OFFSET] = offset;
    for (size_t k = RECORD_ENERGY, packed = pack->particles->layout.packed; k < packed; k++)
        slot[DWELL_STATE + k - RECORD_ENERGY] = pack->saved[k][lane];
}

static void queue(struct dwell *dwell, const struct pack *pack, size_t lane, const double *slot,
                  double duration)
{
    struct pack *copies = dwell->copies;
    const size_t i = copies->live;
    pack_borrow(copies, pack, pack->entries, lane);
    for (size_t k = RECORD_ENERGY, packed = pack->particles->layout.packed; k < packed; k++)
        copies->entries[k][i] = slot[DWELL_STATE + k - RECORD_ENERGY];
    copies->origin[i] = slot[DWELL_ORIGIN];
    copies->pace[i] = slot[DWELL_OFFSET];
    dwell->durations[i] = duration;
    if (copies->live == LARMOR_BATCH)
        dwell_flush(dwell);
}

void dwell_close(struct dwell *dwell, const struct pack *pack, size_t lane)
{
    double *slot = slot_of(pack, lane);
    if (slot[DWELL_DURATION] > 0)
        queue(dwell, pack, lane, slot, slot[DWELL_DURATION]);
    slot[DWELL_DURATION] = slot[DWELL_HOLDS] = slot[DWELL_LEFT] = 0;
}

static double samples_in_step(const struct dwell *dwell, double step)
{
    const double usual = dwell->budget / (step + EARLY_STEPS);
    const double longest = fmin(fmax(step / BLOCKS_SO_FAR, 1), LONGEST_BLOCK);
    return dwell->given > 0 ? dwell->given : fmin(fmax(usual, 1 / longest), LIMIT_SAMPLES_PER_STEP);
}

/* A uniform random number in (0, 1]. */
static double draw(struct random *random)
{
    return 1 - random_uniform(random);
}

/* For a step that begins a block, ends one, or is to hold its sample. This is reservoir sampling:
 * the sample of a block of duration D survives to the duration D' with the probability D/D'. So it
 * is uniform over the block, wherever the block ends. */
static void sample_step(struct dwell *dwell, const struct pack *pack, size_t lane, double from,
                        double length, double *slot)
{
    const double step = slot[DWELL_STEPS] - 1;
    if (step == 0)
        slot[DWELL_KEY] =
            (double)(random_stream(pack_group(pack, lane)->seed, pack_id(pack, lane), FOR_SAMPLES)
                         .state >>
                     11);
    struct random random = {
        digest_word(larmor_bits(slot[DWELL_KEY]), digest_word(larmor_bits(step), 0))};
    if (slot[DWELL_LEFT] < 0) {
        const double samples = samples_in_step(dwell, step);
        const int parts = (int)ceil(samples);
        for (int k = 0; parts > 1 && k < parts; k++) {
            choose(pack, lane, from, (k + draw(&random)) * length / parts, slot);
            queue(dwell, pack, lane, slot, length / parts);
        }
        slot[DWELL_LEFT] = parts > 1 ? 0 : round(1 / samples) - 1;
        slot[DWELL_DURATION] = parts > 1 ? 0 : length;
    }
    if (slot[DWELL_DURATION] > slot[DWELL_HOLDS]) {
        choose(pack, lane, from, draw(&random) * length, slot);
        slot[DWELL_HOLDS] = slot[DWELL_DURATION] / draw(&random);
    }
    if (slot[DWELL_LEFT] == 0)
        dwell_close(dwell, pack, lane);
}

void dwell_take_steps(struct dwell *dwell, const struct pack *pack, const double *from,
                      const double *length)
{
    uint16_t due[LARMOR_BATCH] = {0};
    size_t count = 0;
    for (size_t lane = 0, live = pack->live; lane < live; lane++) {
        double *slot = slot_of(pack, lane);
        const double steps = length[lane] > 0;
        slot[DWELL_STEPS] += steps;
        slot[DWELL_LEFT] -= steps;
        slot[DWELL_DURATION] += length[lane];
        due[count] = (uint16_t)lane;
        count += (length[lane] > 0) &
                 ((slot[DWELL_LEFT] <= 0) | (slot[DWELL_DURATION] > slot[DWELL_HOLDS]));
    }
    for (size_t k = 0; k < count; k++)
        sample_step(dwell, pack, due[k], from[due[k]], length[due[k]], slot_of(pack, due[k]));
}
