/* Strang's splitting of the forces F round a step S of an innermost method: F(h/2) S(h) F(h/2).
 *
 * The splitting is symmetric if S is, so compositions and extrapolations of it have their usual
 * order. It would lower an S of a higher order to 2, so for such a method Richardson's
 * extrapolation from two half steps raises it to 4. */
#include "loader/forced.h"

enum {
    MOTION = 7 /* the arrays that are extrapolated: three of x, three of u, and the work */
};

struct forced {
    larmor_method inner;
    larmor_adoption adoption;
    size_t offset; /* in the scratch, of the arrays for Richardson's extrapolation */
    bool centers;
};

static void restart(const void *self, const larmor_batch *batch, double t)
{
    const larmor_method *method = self;
    memset(batch->state, 0, method->state_count * sizeof *batch->state);
    if (method->start)
        method->start(method->self, batch, t);
}

static void adopt(const struct forced *forced, const larmor_batch *batch, double t)
{
    if (forced->adoption.adopt)
        forced->adoption.adopt(forced->adoption.self, batch, t);
    memset(batch->scratch, 0, forced->inner.scratch_size);
}

static void push(const struct forced *forced, const larmor_batch *batch, double t, double h)
{
    const struct force_flow *flow = larmor_extension_find(batch->extensions, FORCES_EXTENSION);
    if (!flow)
        return;
    flow->push(flow->data, batch, t, h, batch->state[forced->inner.state_count]);
    adopt(forced, batch, t);
}

static void split_step(const void *self, const larmor_batch *batch, double t, double h)
{
    const struct forced *forced = self;
    push(forced, batch, t, h / 2);
    forced->inner.step(forced->inner.self, batch, t, h);
    push(forced, batch, t + h, h / 2);
}

/* Array k of x, v and the state, in that order. */
static double *array_of(const larmor_batch *batch, size_t k)
{
    return k < 6 ? ((larmor_scalars *)(k < 3 ? batch->x : batch->v))[k % 3] : batch->state[k - 6];
}

/* Array k of those that are extrapolated. A guiding centre's u has two parts, so its third is
 * NULL. */
static double *motion_array(const struct forced *forced, const larmor_batch *batch, size_t k)
{
    if (k == MOTION - 1)
        return batch->state[forced->inner.state_count];
    if (k < 3 || !forced->centers)
        return array_of(batch, k);
    return k < 5 ? batch->state[k == 3 ? LARMOR_CENTER_ALONG : LARMOR_CENTER_ACROSS] : NULL;
}

/* Takes an extrapolated step. Returns the correction that it added to each array of the motion,
 * which estimates the error of the two half steps. */
static larmor_scalars *extrapolate(const struct forced *forced, const larmor_batch *batch, double t,
                                   double h)
{
    larmor_scalars *added = (larmor_scalars *)((char *)batch->scratch + forced->offset);
    larmor_scalars *start = added + MOTION;
    const size_t arrays = 7 + forced->inner.state_count;
    const size_t size = batch->count * sizeof(double);
    for (size_t k = 0; k < arrays; k++)
        memcpy(start[k], array_of(batch, k), size);
    split_step(forced, batch, t, h);
    for (size_t k = 0; k < MOTION; k++)
        if (motion_array(forced, batch, k))
            memcpy(added[k], motion_array(forced, batch, k), size);
    for (size_t k = 0; k < arrays; k++)
        memcpy(array_of(batch, k), start[k], size);
    memset(batch->scratch, 0, forced->inner.scratch_size);
    split_step(forced, batch, t, h / 2);
    split_step(forced, batch, t + h / 2, h / 2);
    for (size_t k = 0; k < MOTION; k++) {
        double *values = motion_array(forced, batch, k);
        for (size_t i = 0; values && i < batch->count; i++) {
            added[k][i] = (values[i] - added[k][i]) / 3;
            values[i] += added[k][i];
        }
    }
    adopt(forced, batch, t + h);
    return added;
}

static void extrapolated_step(const void *self, const larmor_batch *batch, double t, double h)
{
    (void)extrapolate(self, batch, t, h);
}

/* For a guiding centre the correction is that of the particle's u, but the core compares the error
 * of v with the centre's speed. So the error is scaled by the ratio of the two. */
static void extrapolated_attempt(const void *self, const larmor_batch *batch, double t, double h,
                                 double *error_x, double *error_v)
{
    const struct forced *forced = self;
    const larmor_vectors *added = (const larmor_vectors *)extrapolate(forced, batch, t, h);
    for (size_t i = 0; i < batch->count; i++) {
        error_x[i] = larmor_norm(larmor_get(&added[0], i));
        error_v[i] = larmor_norm(larmor_get(&added[1], i));
        if (forced->centers)
            error_v[i] *= fmin(1, larmor_norm(larmor_get(batch->v, i)) /
                                      hypot(batch->state[LARMOR_CENTER_ALONG][i],
                                            batch->state[LARMOR_CENTER_ACROSS][i]));
    }
}

static void start(const void *self, const larmor_batch *batch, double t)
{
    const larmor_method *inner = self;
    inner->start(inner->self, batch, t);
}

static void energy(const void *self, const larmor_batch *batch, double t, double *out)
{
    const larmor_method *inner = self;
    inner->energy(inner->self, batch, t, out);
}

static void energy_scale(const void *self, const larmor_batch *batch, double *C)
{
    const larmor_method *inner = self;
    inner->energy_scale(inner->self, batch, C);
}

static void destroy(const void *self)
{
    const larmor_method *inner = self;
    inner->destroy(inner->self);
}

static void wrap(struct forced *forced, larmor_method *method)
{
    const larmor_method *inner = &forced->inner;
    const size_t alignment = _Alignof(larmor_scalars);
    method->self = forced;
    method->state_count++;
    method->start = inner->start ? start : NULL;
    method->step = split_step;
    method->energy = inner->energy ? energy : NULL;
    method->energy_scale = inner->energy_scale ? energy_scale : NULL;
    method->destroy = inner->destroy ? destroy : NULL;
    method->sequence = NULL;
    method->attempt = NULL;
    method->propose = NULL;
    method->watched_sequence = NULL;
    method->subdivide = NULL;
    method->takes_remainders &= !forced->adoption.adopt;
    if (inner->order <= 2)
        return;
    forced->offset = (inner->scratch_size + alignment - 1) / alignment * alignment;
    method->scratch_size =
        forced->offset + (MOTION + 6 + method->state_count) * sizeof(larmor_scalars);
    method->order = inner->order < 4 ? inner->order : 4;
    method->symmetric = method->takes_remainders = method->compensated = false;
    method->conserves = LARMOR_CONSERVES_NOTHING;
    method->step = extrapolated_step;
    method->attempt = extrapolated_attempt;
    method->error_order = 3;
    method->error_margin = 1;
}

/* A method's own adoption, or that of its base if it adds no state, or else the default in
 * <larmor/adoption.h>. */
static larmor_adoption adoption_of(const larmor_method *method, const struct instance *base)
{
    const larmor_adoption *own = larmor_extension_find(method->extensions, LARMOR_ADOPTION);
    if (own)
        return *own;
    if (base && base->method.state_count == method->state_count)
        return base->adoption;
    return (larmor_adoption){method, method->state_count && !method->energy ? restart : NULL, NULL};
}

void forced_settle(const struct creation *creation)
{
    const larmor_setup *setup = &creation->setup;
    struct instance *instance = creation->instance;
    const bool centers = creation->builder->scenario->traced->has_gyration;
    const bool has_forces = creation->builder->model->has_forces;
    const struct instance *base = NULL;
    for (size_t k = 0; k < creation->arguments.count; k++) {
        const struct instance *other = creation->arguments.argument[k].method;
        if (has_forces && base && other && other->work_entry != base->work_entry)
            setup->refuse(setup, NULL,
                          "the bases of method %s keep unlike states, so the work of the forces "
                          "has no place; use one base",
                          instance->plugin->name);
        base = base ? base : other;
    }
    struct forced *forced = setup->allocate(setup, sizeof *forced);
    if (!forced)
        return;
    *forced = (struct forced){instance->method, .centers = centers};
    instance->adoption = forced->adoption = adoption_of(&forced->inner, base);
    instance->work_entry = base ? base->work_entry : instance->method.state_count;
    if (centers && (!instance->adoption.adopt || instance->adoption.adopt == restart))
        setup->refuse(setup, NULL,
                      "method %s cannot go on from a centre that an interaction has changed; use "
                      "another, or give it the extension in <larmor/adoption.h>",
                      instance->plugin->name);
    if (has_forces && !base)
        wrap(forced, &instance->method);
    else if (has_forces && instance->method.state_count <= instance->work_entry)
        setup->refuse(setup, NULL,
                      "method %s does not keep its base's state, which holds the work of the "
                      "forces; add the base's .state_count to its own",
                      instance->plugin->name);
}
