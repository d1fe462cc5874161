/* Gathers the lanes that are due, has an interaction kick them, and keeps the changes. */
#include "stepping/kicks.h"

#include "base/digest.h"
#include "base/random.h"
#include "loader/interactions.h"

#include <float.h>

#define NOW 1e-13 /* relative to t: a kick that is due this soon is given at once */

enum {
    FOR_KICKS = 16 /* the first stream of random numbers for kicks; lower ones are for births */
};

struct kicks *kicks_new(const struct engine_plan *plan, struct particles *particles,
                        struct arena *arena, struct error *error)
{
    struct kicks *kicks = arena_aligned(arena, 1, sizeof *kicks, error);
    if (!kicks || !encounter_init(&kicks->encounter, plan, particles->catalog, arena, error))
        return NULL;
    larmor_bodies *bodies = &kicks->encounter.bodies;
    const larmor_method *method = &plan->method->method;
    bodies->random = kicks->random;
    bodies->rate = kicks->rate;
    bodies->frequency = kicks->frequency;
    bodies->counts = kicks->counts;
    bodies->remarks = kicks->remarks;
    kicks->bunches = !plan_is_adaptive(plan) && method->stages == 1 && method->order <= 2;
    if (!plan->method->adoption.adopt)
        return kicks;
    kicks->stepper = stepper_new(plan, particles, arena, error);
    kicks->adopting = pack_new(plan, particles, false, arena, error);
    return kicks->stepper && kicks->adopting ? kicks : NULL;
}

/* The seed also depends on the particle's row in its file of starts, if it has one. So a run that
 * continues another gets new random numbers, even if its time starts from 0 again. */
void kicks_begin(struct pack *pack, double t)
{
    const struct layout *layout = &pack->particles->layout;
    for (size_t lane = 0; lane < pack->live; lane++) {
        const struct group *group = pack_group(pack, lane);
        const uint64_t id = pack_id(pack, lane);
        uint64_t start = digest_word(DIGEST_START, larmor_bits(t + 0));
        for (size_t n = 0; group->file.rows && n < 6; n++)
            start = digest_word(start, larmor_bits(group->file.rows[6 * group_row(group, id) + n]));
        for (size_t k = 0; k < layout->interactions; k++) {
            if (!layout->kick[k])
                continue;
            larmor_scalars *own = pack->entries + layout->kick[k];
            const struct random stream = random_stream(group->seed, id, FOR_KICKS + k);
            own[KICK_KEY][lane] = (double)(digest_word(stream.state, start) >> 11);
            own[KICK_DUE][lane] = own[KICK_UNTIL][lane] = t;
        }
    }
}

LARMOR_KERNEL(find_least, (size_t count, const double *values, double *least),
              (count, values, least))
{
    double most[LARMOR_LANES];
    for (size_t lane = 0; lane < LARMOR_LANES; lane++)
        most[lane] = -*least;
    LARMOR_FOR_EACH (i, count)
        most[i_lane] = larmor_max(most[i_lane], -values[i]);
    *least = -larmor_largest(most);
}

static double find_soonest(const struct pack *pack)
{
    const struct layout *layout = &pack->particles->layout;
    double soonest = HUGE_VAL;
    for (size_t k = 0; k < layout->interactions; k++)
        if (layout->kick[k])
            find_least(pack->batch.isa, pack->batch.count,
                       pack->entries[layout->kick[k] + KICK_DUE], &soonest);
    return soonest;
}

/* Lists the lanes whose next kick is due and is of this interaction, so that each lane gets its
 * kicks in the order of their times. Returns their number. */
static size_t list_due(const struct kick_round *round)
{
    const struct pack *pack = round->pack;
    const struct moment moment = *round->moment;
    const double *due = round->own[KICK_DUE];
    const double *t = pack->entries[RECORD_T];
    const size_t live = pack->live;
    size_t *lanes = round->kicks->encounter.lane;
    size_t count = 0;
    const size_t together = isnan(moment.t) ? 0 : live;
#pragma GCC unroll 8
    for (size_t lane = 0; lane < together; lane++) {
        lanes[count] = lane;
        count += due[lane] <= moment.horizon;
    }
    for (size_t lane = together; lane < live; lane++) {
        lanes[count] = lane;
        count += due[lane] <= t[lane] + NOW * fabs(t[lane]) && !pack->stored[lane];
    }
    if (pack->particles->layout.interactions == 1)
        return count;
    size_t kept = 0;
    for (size_t i = 0; i < count; i++)
        if (due[lanes[i]] <= kicks_due(pack, lanes[i]))
            lanes[kept++] = lanes[i];
    return kept;
}

static void gather(const struct kick_round *round, struct gathered *from)
{
    const struct pack *pack = round->pack;
    struct encounter *encounter = &round->kicks->encounter;
    const size_t count = encounter->bodies.count = padded_count(round->count);
    const double t = round->moment->t;
    const double h = round->moment->timeline->h;
    const larmor_vectors *x = pack->batch.x;
    const larmor_vectors *v = pack->batch.v;
    larmor_scalars *own = round->own;
    for (size_t i = round->count; i < count; i++)
        encounter->lane[i] = encounter->lane[0];
    for (size_t i = 0; i < count; i++) {
        const size_t lane = encounter->lane[i];
        larmor_set(&encounter->x, i, larmor_get(x, lane));
        larmor_set(&from->u, i, larmor_get(v, lane));
        encounter->mass[i] = pack->mass[lane];
        encounter->charge[i] = pack->field.charge_to_mass[lane];
        encounter->duration[i] = own[KICK_DURATION][lane];
        encounter->t[i] = t;
        from->longest[i] = h;
        from->born[i] = pack->start_time[lane];
        from->key[i] = own[KICK_KEY][lane];
        from->number[i] = own[KICK_NUMBER][lane];
        from->until[i] = own[KICK_UNTIL][lane];
    }
    for (size_t i = 0; isnan(t) && i < count; i++) {
        encounter->t[i] = pack->entries[RECORD_T][encounter->lane[i]];
        from->longest[i] = fmin(
            pack->entries[pack->particles->layout.control + CONTROL_STEP][encounter->lane[i]], h);
    }
    for (size_t i = 0; pack->traced->has_gyration && i < count; i++) {
        larmor_set(&from->x, i, larmor_get(&encounter->x, i));
        larmor_set(&from->u, i, pack_momentum(pack, encounter->lane[i]));
    }
}

/* Seeds each body's random numbers for this kick, and clears the interaction's outputs. The core
 * takes the first random number itself, for the time of the next kick. */
LARMOR_KERNEL(prepare, (struct kicks * kicks, struct gathered *from, size_t counts),
              (kicks, from, counts))
{
    struct encounter *encounter = &kicks->encounter;
    LARMOR_FOR_EACH (i, encounter->bodies.count) {
        /* NOLINTNEXTLINE(clang-analyzer-core.*): it loses track of a batch's count */
        struct random stream = {larmor_bits(from->key[i]) * UINT64_C(0xd1342543de82ef95) +
                                larmor_bits(from->number[i] + 0x1p52)};
        larmor_random random = random_bits(&stream);
        from->due[i] = larmor_uniform(&random);
        kicks->random[i] = random;
        kicks->rate[i] = kicks->frequency[i] = 0;
        kicks->remarks[i] = 0;
        encounter->charge[i] *= encounter->mass[i];
        larmor_set(&encounter->u, i, larmor_get(&from->u, i));
    }
    for (size_t k = 0; k < counts; k++)
        LARMOR_FOR_EACH (i, encounter->bodies.count)
            kicks->counts[k][i] = 0;
}

/* At a fixed step a kick is given at a step's end, but the medium is sampled at the time when it
 * was due, and where the particle is then. At the ends alone, a beam would miss a thin cell, and
 * meet each edge up to half a step early or late. The move is with the mean velocity of Cayley's
 * rotation, which keeps to the circle of gyration however long the step is. */
static void sample_when_due(const struct kick_round *round)
{
    const struct pack *pack = round->pack;
    struct encounter *encounter = &round->kicks->encounter;
    const size_t count = encounter->bodies.count;
    const double t = round->moment->t;
    larmor_vectors B;
    _Alignas(larmor_scalars) larmor_marks outside[LARMOR_BATCH] = {0};
    field_sum_evaluate(pack->field.sum, PART_MAGNETIC,
                       &(struct field_query){count, t, &encounter->x, outside, NULL}, NULL, &B);
    for (size_t i = 0; i < count; i++) {
        const size_t lane = encounter->lane[i];
        const larmor_vec3 u = larmor_get(&encounter->u, i);
        encounter->t[i] = round->own[KICK_DUE][lane];
        const double delay = (encounter->t[i] - t) / larmor_gamma(u, pack->inverse_c2);
        const larmor_vec3 tau =
            vector_with_charge(delay / 2 * pack->field.charge_to_mass[lane], larmor_get(&B, i));
        const larmor_vec3 turned =
            larmor_add_scaled(larmor_add(u, larmor_cross(u, tau)), larmor_dot(u, tau), tau);
        larmor_set(&encounter->x, i,
                   larmor_add_scaled(larmor_get(&encounter->x, i),
                                     delay / (1 + larmor_dot(tau, tau)), turned));
    }
}

/* A sample ahead of a particle may be beyond a stop, where the medium need not be defined. */
static void drop_remarks_ahead(const struct kick_round *round)
{
    for (size_t i = 0; i < round->count; i++)
        if (round->kicks->encounter.t[i] > round->moment->t)
            round->kicks->remarks[i] = 0;
}

/* Cuts a guiding centre's displacement short at the first stop that is a sheet, such as a mesh. The
 * next step ends a centre that is on a sheet or inside a solid, but would not notice one that had
 * jumped through a sheet. */
static larmor_vec3 up_to_sheets(const struct stops *stops, larmor_vec3 from, larmor_vec3 to)
{
    for (size_t k = 0; k < stops->count; k++) {
        const struct barrier *barrier = stops_barrier(stops, k);
        if (!barrier || !barrier->shape.kind->first_hit)
            continue;
        const struct curve way = {1, {from, to}};
        const double place = barrier->shape.kind->first_hit(&barrier->shape, &way, false);
        to = place <= 1 ? curve_at(&way, place) : to;
    }
    return to;
}

/* Applies the displacement that a kick gives a guiding centre, unless that would leave the domain,
 * and adds the change of potential energy to the kick's work. */
static void move_centers(const struct kick_round *round, struct gathered *from)
{
    const struct pack *pack = round->pack;
    struct encounter *encounter = &round->kicks->encounter;
    struct field_sum *sum = pack->field.sum;
    larmor_scalars U[2];
    _Alignas(larmor_scalars) larmor_marks outside[LARMOR_BATCH] = {0};
    for (size_t i = 0; pack->scenario->stops.count && i < round->count; i++)
        larmor_set(&encounter->x, i,
                   up_to_sheets(&pack->scenario->stops,
                                larmor_get(pack->batch.x, encounter->lane[i]),
                                larmor_get(&encounter->x, i)));
    for (size_t k = 0; sum->electric && k < 2; k++)
        field_sum_evaluate(sum, PART_POTENTIAL,
                           &(struct field_query){encounter->bodies.count, pack->field.start,
                                                 k ? &encounter->x : &from->x, outside,
                                                 sum->timed ? encounter->t : NULL},
                           U[k], NULL);
    if (sum->bounded)
        field_sum_evaluate(sum, PART_DOMAIN,
                           &(struct field_query){encounter->bodies.count, pack->field.start,
                                                 &encounter->x, outside,
                                                 sum->timed ? encounter->t : NULL},
                           NULL, NULL);
    for (size_t i = 0; i < round->count; i++) {
        const size_t lane = encounter->lane[i];
        if (outside[i] || encounter->duration[i] == 0)
            continue;
        /* NOLINTNEXTLINE(clang-analyzer-core.*): it loses track of a batch's count */
        from->work[i] += sum->electric ? pack->field.charge_to_mass[lane] * (U[1][i] - U[0][i]) : 0;
        larmor_set(pack->batch.x, lane, larmor_get(&encounter->x, i));
    }
}

static void keep_changes(const struct kick_round *round, const struct gathered *from, size_t counts)
{
    const struct kicks *kicks = round->kicks;
    const struct encounter *encounter = &kicks->encounter;
    struct pack *pack = round->pack;
    larmor_scalars *entries = pack->entries;
    double *booked = entries[pack->particles->layout.work[1]];
    const bool centers = pack->traced->has_gyration;
    for (size_t i = 0, count = round->count; i < count; i++) {
        const size_t lane = encounter->lane[i];
        const double work = from->work[i];
        if (encounter->duration[i] == 0)
            continue;
        for (size_t k = 0; k < counts; k++)
            round->own[KICK_ENTRIES + k][lane] += kicks->counts[k][i];
        if (centers) {
            entries[RECORD_STATE + LARMOR_CENTER_ALONG][lane] =
                copysign(1, pack->field.charge_to_mass[lane]) * encounter->u.x[i];
            entries[RECORD_STATE + LARMOR_CENTER_ACROSS][lane] = fabs(encounter->u.y[i]);
        } else {
            larmor_set(pack_vectors(entries, RECORD_V), lane, larmor_get(&encounter->u, i));
        }
        booked[lane] += work;
        entries[RECORD_ENERGY][lane] += work;
        entries[RECORD_MODIFIED][lane] += work;
        pack->kinetic[lane] += work;
    }
    for (size_t i = 0; pack->particles->catalog->kept_count && i < round->count; i++)
        pack_show_tallies(pack, encounter->lane[i]);
}

static void adopt_changes(const struct kick_round *round)
{
    const struct encounter *encounter = &round->kicks->encounter;
    struct pack *pack = round->pack;
    struct pack *adopting = round->kicks->adopting;
    size_t lanes[LARMOR_BATCH] = {0};
    adopting->live = 0;
    for (size_t i = 0; i < round->count; i++) {
        if (encounter->duration[i] == 0)
            continue;
        lanes[adopting->live] = encounter->lane[i];
        adopting->origin[adopting->live] =
            isnan(round->moment->t) ? encounter->t[i] : round->moment->t;
        adopting->pace[adopting->live] = 1;
        pack_borrow(adopting, pack, pack->entries, encounter->lane[i]);
    }
    if (adopting->live)
        stepper_adopt(round->kicks->stepper, adopting);
    for (size_t i = 0; i < adopting->live; i++) {
        for (size_t k = RECORD_ENERGY; k < pack->particles->layout.control; k++)
            pack->entries[k][lanes[i]] = adopting->entries[k][i];
        for (size_t k = pack->particles->layout.kept; k < pack->particles->layout.packed; k++)
            pack->entries[k][lanes[i]] = adopting->entries[k][i];
        pack->kinetic[lanes[i]] = adopting->kinetic[i];
        pack->U[lanes[i]] = adopting->U[i];
    }
}

static bool give_round(struct kicks *kicks, struct pack *pack, const struct moment *moment,
                       size_t k)
{
    const struct instance *instance = pack->model->interactions[k];
    struct kick_round round = {
        kicks, pack, moment, instance, pack->entries + pack->particles->layout.kick[k], 0};
    round.count = list_due(&round);
    if (!round.count)
        return false;
    const size_t counts = texts_count(instance->interaction.counts);
    const struct lanes lanes = pack_lanes(pack);
    struct gathered from;
    gather(&round, &from);
    prepare(pack->batch.isa, kicks, &from, counts);
    const bool between = instance->interaction.random && !instance->interaction.uniform &&
                         !isnan(moment->t) && pack->traced->is_particle;
    if (between)
        sample_when_due(&round);
    encounter_read(&kicks->encounter, &lanes, k);
    instance->interaction.kick(instance->interaction.self, &kicks->encounter.bodies);
    if (between)
        drop_remarks_ahead(&round);
    kick_round_plan(&round, &from);
    if (pack->traced->has_gyration)
        move_centers(&round, &from);
    keep_changes(&round, &from, counts);
    if (kicks->adopting)
        adopt_changes(&round);
    if (kicks->encounter.lane[0] == 0)
        pack_repeat_first(pack);
    return true;
}

double kicks_give(struct kicks *kicks, struct pack *pack, struct moment moment)
{
    const struct layout *layout = &pack->particles->layout;
    double soonest = isnan(moment.t) ? -HUGE_VAL : find_soonest(pack);
    bool any = false;
    for (bool given = true; given && soonest <= moment.horizon; any |= given) {
        given = false;
        for (size_t k = 0; k < layout->interactions; k++)
            given |= layout->kick[k] && give_round(kicks, pack, &moment, k);
        soonest = isnan(moment.t) ? soonest : find_soonest(pack);
    }
    if (any && pack->method->scratch_size)
        memset(pack->batch.scratch, 0, pack->method->scratch_size);
    return soonest;
}
