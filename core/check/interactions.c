/* Tests each interaction on the run's first particles. */
#include "check/check.h"

#include "base/random.h"

#define SHORT 1e-3 /* the duration of a test's kick, times the interaction's rate */

enum {
    MOST_REPEATS = 20000, /* of a batch of kicks */
    ENOUGH_CHANGES = 2000
};

struct subject {
    struct checker *checker;
    const struct instance *instance;
    size_t k;
    struct pack *pack;
    struct kicks *kicks;
    struct random random;
    bool of_force; /* its force is under test, not its kick */
};

/* Fills the encounter with `count` bodies. Body i is lane i + shift of the pack, wrapping round. */
static void load(struct subject *subject, size_t count, size_t shift, double duration)
{
    struct pack *pack = subject->pack;
    struct kicks *kicks = subject->kicks;
    struct encounter *encounter = &kicks->encounter;
    encounter->bodies.count = count;
    for (size_t i = 0; i < count; i++) {
        const size_t lane = encounter->lane[i] = (i + shift) % pack->live;
        larmor_set(&encounter->x, i, larmor_get(pack->batch.x, lane));
        larmor_set(&encounter->u, i, pack_momentum(pack, lane));
        encounter->t[i] = pack->start_time[lane];
        encounter->mass[i] = pack->mass[lane];
        encounter->charge[i] = pack->mass[lane] * pack->field.charge_to_mass[lane];
        encounter->duration[i] = duration;
        kicks->random[i] = random_stream(subject->random.state, i + shift, 0).state;
        kicks->rate[i] = kicks->frequency[i] = 0;
        kicks->remarks[i] = 0;
    }
    memset(kicks->counts, 0, sizeof kicks->counts);
    const struct lanes lanes = pack_lanes(pack);
    encounter_read(encounter, &lanes, subject->k);
}

/* Gives the force, or the new u. */
static larmor_vectors act(struct subject *subject, size_t count, size_t shift, double duration)
{
    const larmor_interaction *own = &subject->instance->interaction;
    struct encounter *encounter = &subject->kicks->encounter;
    larmor_vectors out = {0};
    load(subject, count, shift, duration);
    if (subject->of_force)
        own->force(own->self, &encounter->bodies, &out);
    else
        own->kick(own->self, &encounter->bodies);
    return subject->of_force ? out : encounter->u;
}

static bool test_values(struct subject *subject, double duration)
{
    const larmor_vectors few = act(subject, LARMOR_LANES, 3, duration);
    const larmor_vectors many = act(subject, LARMOR_BATCH, 0, duration);
    bool finite = true;
    bool alike = true;
    for (size_t i = 0; i < LARMOR_BATCH; i++)
        finite &= isfinite(larmor_norm(larmor_get(&many, i)) + subject->kicks->rate[i]) &&
                  subject->kicks->rate[i] >= 0;
    for (size_t i = 0; i < LARMOR_LANES; i++)
        alike &= have_same_bits(larmor_get(&few, i), larmor_get(&many, i + 3));
    if (!finite)
        checker_fail(subject->checker, subject->instance,
                     "what it gives is not finite where the particles start, or its rate is "
                     "negative. Likely cause: 0/0 for a particle at rest");
    else if (!alike)
        checker_fail(subject->checker, subject->instance,
                     "a particle's result depends on the others, or on earlier calls, so runs "
                     "cannot be repeated. Likely cause: a global variable, or random numbers that "
                     "are not the particle's own");
    else
        checker_pass(subject->checker, subject->instance,
                     "is finite, and depends on each particle alone");
    return finite && alike;
}

/* The statistics of the change of u in one kick of the first particle. */
struct effect {
    double mean, variance;
};

static struct effect measure_kicks(struct subject *subject, double duration)
{
    const larmor_vec3 before = pack_momentum(subject->pack, 0);
    const size_t live = subject->pack->live;
    larmor_vec3 sum = {0, 0, 0};
    double squares = 0;
    double count = 0;
    subject->pack->live = 1;
    for (size_t n = 0, changed = 0; n < MOST_REPEATS && changed < ENOUGH_CHANGES; n++) {
        (void)random_bits(&subject->random);
        count += LARMOR_BATCH;
        const larmor_vectors after = act(subject, LARMOR_BATCH, 0, duration);
        for (size_t i = 0; i < LARMOR_BATCH; i++) {
            const larmor_vec3 change = larmor_subtract(larmor_get(&after, i), before);
            sum = larmor_add(sum, change);
            squares += larmor_dot(change, change);
            changed += larmor_dot(change, change) > 0;
        }
    }
    subject->pack->live = live;
    const double mean = larmor_norm(sum) / count;
    return (struct effect){mean, fmax(0, squares / count - mean * mean)};
}

/* The core chooses the durations, so the sum of many kicks must not depend on them. */
static void test_scaling(struct subject *subject, double duration)
{
    const struct effect whole = measure_kicks(subject, duration);
    const struct effect quarter = measure_kicks(subject, duration / 4);
    const bool scatters = whole.variance > 1e-9 * whole.mean * whole.mean;
    const double ratio = scatters ? whole.variance / quarter.variance : whole.mean / quarter.mean;
    if (scatters && !subject->instance->interaction.random)
        checker_fail(subject->checker, subject->instance,
                     "its kicks are random, but it does not say so; set its .random");
    else if (subject->instance->interval == 0 && (ratio < 2.5 || ratio > 7))
        checker_fail(
            subject->checker, subject->instance,
            "a kick for four times as long has %.2g times the %s, not 4, so results will depend on "
            "the steps. Likely cause: %s",
            ratio, scatters ? "variance" : "change",
            scatters ? "the noise must grow as the root of the duration"
                     : "it does not go by the duration; if that is meant, give an \"interval\"");
    else if (subject->instance->interval == 0 && ratio > 0 && *subject->kicks->rate == 0)
        checker_fail(subject->checker, subject->instance,
                     "its kicks change u, but their rate is 0, so nothing keeps them small; set "
                     "the rate of each");
    else if (!isnan(ratio))
        checker_pass(subject->checker, subject->instance,
                     "its kicks grow with their duration as they should");
}

static void test(struct subject *subject)
{
    const double step = fabs(subject->checker->engine->timeline.h);
    const larmor_interaction *own = &subject->instance->interaction;
    subject->of_force = true;
    if (own->force)
        (void)test_values(subject, step);
    subject->of_force = false;
    if (!own->kick || !test_values(subject, step))
        return;
    (void)act(subject, LARMOR_LANES, 0, 0);
    test_scaling(subject, *subject->kicks->rate > 0 ? SHORT / *subject->kicks->rate : step);
}

bool check_interactions(struct checker *checker)
{
    const struct engine *engine = checker->engine;
    const struct model *model = engine->plan.model;
    struct particles particles = engine->particles;
    if (!model->interaction_count || !particles.active_count)
        return true;
    struct arena arena = {0};
    struct subject subject = {
        checker, .pack = pack_new(&engine->plan, &particles, true, &arena, checker->error),
        .kicks = kicks_new(&engine->plan, &particles, &arena, checker->error)};
    const bool ok = subject.pack && subject.kicks;
    if (ok)
        pack_load(subject.pack, 0, (size_t)min_count(particles.active_count, LARMOR_BATCH));
    for (; ok && subject.k < model->interaction_count; subject.k++) {
        subject.instance = model->interactions[subject.k];
        test(&subject);
    }
    arena_free(&arena);
    return ok;
}
