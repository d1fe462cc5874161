/* The modified Boris method of Xiao and Qin, as Lubich and Shi analyse it in arXiv:2205.12895. It
 * keeps only the part of the starting v along B, and replaces the gyration by the mirror force. So
 * it traces a guiding centre:
 *
 *     mu = |v across B|^2/(2 |B|)      F = E - mu grad |B|
 *
 *     y = v + (h/2) (v x B + F)
 *     x += h y
 *     v = y + (h/2) (v x B + F)
 *
 * The last line is implicit in the new v, and has the fields at the new x. */
#include "pushers/pusher.h"

#include <larmor/adoption.h>

#define LARGEST_GYRORADIUS 0.1 /* over the length on which B changes; more gives a warning */
#define FASTEST_DRIFT 0.1      /* over the particle's speed; more gives a warning */

enum {
    STATE_MOMENT = LARMOR_CENTER_STATE,
    STATE_COUNT
};

/* The scratch memory: the field at the batch's x, at the time t. */
struct local {
    larmor_vectors E, B, slopes[3];
    bool known;
    double t;
};

static const char *const warnings[] = {
    "its gyroradius has passed 0.1 of the scale or the curvature of B, as the column "
    "gyroradius_ratio shows; trace the particle itself, as with method boris",
    "its E x B drift has passed 0.1 of its speed, which this method takes for gyration; use method "
    "guiding-center",
    NULL};

static struct local *read_field(const larmor_batch *batch, double t)
{
    struct local *at = batch->scratch;
    larmor_scalars U;
    batch->electric(batch, t, batch->x, U, &at->E);
    batch->magnetic_gradient(batch, t, batch->x, &at->B, at->slopes);
    at->known = true;
    at->t = t;
    return at;
}

LARMOR_INLINE larmor_vec3 force_of(const larmor_batch *batch, const struct local *at, size_t i)
{
    const larmor_vec3 B = larmor_get(&at->B, i);
    const larmor_vec3 gradient = {larmor_dot(B, larmor_get(&at->slopes[0], i)),
                                  larmor_dot(B, larmor_get(&at->slopes[1], i)),
                                  larmor_dot(B, larmor_get(&at->slopes[2], i))};
    return larmor_add_scaled(larmor_get(&at->E, i), -batch->state[STATE_MOMENT][i] / larmor_norm(B),
                             gradient);
}

/* The first two lines of the step. It leaves y in the batch's v. */
LARMOR_KERNEL(advance, (const larmor_batch *whole, const struct local *at, double step),
              (whole, at, step))
{
    const larmor_batch batch = *whole;
    LARMOR_FOR_EACH (i, batch.count) {
        const double h = step * batch.pace[i];
        const larmor_vec3 v = larmor_get(batch.v, i);
        const larmor_vec3 y = larmor_add_scaled(
            v, h / 2, larmor_add(larmor_cross(v, larmor_get(&at->B, i)), force_of(&batch, at, i)));
        larmor_set(batch.v, i, y);
        larmor_set(batch.x, i, larmor_add_scaled(larmor_get(batch.x, i), h, y));
    }
}

/* The last line of the step. It also updates the velocity's parts along and across B, and raises
 * the warnings. */
LARMOR_KERNEL(finish, (const larmor_batch *whole, const struct local *at, double step),
              (whole, at, step))
{
    const larmor_batch batch = *whole;
    larmor_scalars *state = batch.state;
    LARMOR_FOR_EACH (i, batch.count) {
        const double h = step * batch.pace[i];
        const larmor_vec3 B = larmor_get(&at->B, i);
        const larmor_vec3 v =
            pusher_solve(larmor_add_scaled(larmor_get(batch.v, i), h / 2, force_of(&batch, at, i)),
                         larmor_scale(h / 2, B));
        const double size = larmor_norm(B);
        const double along = state[LARMOR_CENTER_ALONG][i] = larmor_dot(v, B) / size;
        const double across = state[LARMOR_CENTER_ACROSS][i] =
            sqrt(2 * state[STATE_MOMENT][i] * size);
        const double ratio =
            larmor_gyroradius_ratio(B, larmor_get(&at->slopes[0], i), larmor_get(&at->slopes[1], i),
                                    larmor_get(&at->slopes[2], i), along, across);
        larmor_set(batch.v, i, v);
        const double drift = larmor_norm(larmor_cross(larmor_get(&at->E, i), B)) / (size * size);
        const double raised = ratio > LARGEST_GYRORADIUS                                      ? 1
                              : drift > FASTEST_DRIFT * sqrt(along * along + across * across) ? 2
                                                                                              : 0;
        const double before = state[LARMOR_CENTER_WARNING][i];
        state[LARMOR_CENTER_WARNING][i] = before > 0 ? before : raised;
        batch.marks[i] |= size == 0 ? LARMOR_MARK_FAULT : 0;
    }
}

static void step(const void *self, const larmor_batch *batch, double t, double h)
{
    const bool *time_dependent = self;
    const struct local *at = batch->scratch;
    if (!at->known || (*time_dependent && at->t != t))
        at = read_field(batch, t);
    advance(batch->isa, batch, at, h);
    finish(batch->isa, batch, read_field(batch, t + h), h);
}

/* Sets mu and the centre's v along B from the particle's speeds across and along B. The centre's v
 * across B is kept if `keeps_drift`, and else is zero. */
static void set_center(const larmor_batch *batch, const struct local *at, bool keeps_drift)
{
    for (size_t i = 0; i < batch->count; i++) {
        const larmor_vec3 B = larmor_get(&at->B, i);
        const larmor_vec3 v = keeps_drift ? larmor_get(batch->v, i) : larmor_vec(0, 0, 0);
        const double size = larmor_norm(B);
        const double across = batch->state[LARMOR_CENTER_ACROSS][i];
        const double more = batch->state[LARMOR_CENTER_ALONG][i] - larmor_dot(v, B) / size;
        if (size == 0)
            batch->marks[i] |= LARMOR_MARK_FAULT;
        batch->state[STATE_MOMENT][i] = size > 0 ? across * across / (2 * size) : 0;
        larmor_set(batch->v, i, size > 0 ? larmor_add_scaled(v, more / size, B) : v);
    }
}

static void start_centers(LARMOR_UNUSED const void *self, const larmor_batch *batch, double t)
{
    set_center(batch, read_field(batch, t), false);
}

static void adopt(LARMOR_UNUSED const void *self, const larmor_batch *batch, double t)
{
    set_center(batch, read_field(batch, t), true);
}

/* As in the papers, the centre starts at the particle's own place. */
static void start(LARMOR_UNUSED const void *self, const larmor_batch *batch, double t)
{
    const struct local *at = read_field(batch, t);
    for (size_t i = 0; i < batch->count; i++) {
        const larmor_vec3 B = larmor_get(&at->B, i);
        const larmor_vec3 b =
            larmor_norm(B) > 0 ? larmor_scale(1 / larmor_norm(B), B) : larmor_vec(0, 0, 1);
        batch->state[LARMOR_CENTER_ALONG][i] = larmor_dot(larmor_get(batch->v, i), b);
        batch->state[LARMOR_CENTER_ACROSS][i] =
            larmor_norm(larmor_cross(larmor_get(batch->v, i), b));
    }
    set_center(batch, at, false);
}

static bool create(const larmor_setup *setup, larmor_method *method)
{
    static const bool time_dependent[] = {false, true};
    static const larmor_adoption adoption = {NULL, adopt, start_centers};
    static const larmor_extension extensions[] = {{LARMOR_ADOPTION, &adoption}, {0}};
    *method = (larmor_method){
        .self = &time_dependent[(setup->traits & LARMOR_TRAIT_TIME_DEPENDENT) != 0],
        .order = 2,
        .symmetric = true,
        .supports = LARMOR_TRAIT_TIME_DEPENDENT | LARMOR_TRAIT_NON_POTENTIAL,
        .state_count = STATE_COUNT,
        .scratch_size = sizeof(struct local),
        .step_fault = "B is zero there, so there is no guiding centre; trace the particle itself, "
                      "as with method boris",
        .start = start,
        .step = step,
        .paced = true,
        .warnings = warnings,
        .extensions = extensions,
    };
    return true;
}

const larmor_plugin larmor_descriptor = {
    LARMOR_PLUGIN_HEADER,
    .kind = LARMOR_KIND_METHOD,
    .name = "modified-boris",
    .description = "Xiao and Qin's Boris step for a guiding centre; a baseline for very long steps",
    .create_method = create,
    .traces = LARMOR_TRACES_GUIDING_CENTERS,
};
