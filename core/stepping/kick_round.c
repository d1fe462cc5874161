/* Chooses when each lane's next kick is due, and sums what kick_report.c judges. */
#include "stepping/kick_round.h"

#define SHORTEST 1e-11    /* relative to t: a shorter interval would be lost in round-off */
#define MOST_IN_STEP 1024 /* the most intervals within one fixed step */
/* For discrete events, the mean spacing of trials may grow only slowly after a high frequency: a
 * wait can be several times the mean, and in a strong field the frequency rises during the wait.
 * The spacing grows by the share LEAST_GROWTH from kick to kick. At first it grows faster, as the
 * cube of the number of kicks, as long as that adds at most EARLY_GAIN to the probability of an
 * event. */
#define LEAST_GROWTH 0.004
#define EARLY_GAIN 0.003
/* In a uniform medium with a low rate, kicks are moved to the nearest multiple of BUNCH fixed
 * steps, so that several lanes share a call. BUNCH is prime, so that kicks meet every phase of a
 * periodic drive. The delay leaves a sawtooth in time of relative height rate times wait, which
 * must be below MOST_SAWTOOTH. It also adds or drops up to half a wait of a flight that ends at a
 * stop, so the first LEAST_WAITS are not bunched. */
#define BUNCH 7
#define LEAST_WAITS 100
#define MOST_SAWTOOTH 0.03
/* In a medium that is not uniform, an interval is one step, or up to this share of the time that
 * the particle has spent in the medium so far. The medium's edges then blur its effect by under
 * 1%. */
#define MOST_SHARE (1 / 32.0)

/* Turns `longest` from each lane's step into its longest allowed interval. The time spent in a
 * medium is taken as the exposure over the mean rate. */
static void limit_intervals(const struct kick_round *round, struct gathered *from)
{
    const larmor_interaction *medium = &round->instance->interaction;
    const size_t count = round->kicks->encounter.bodies.count;
    const double most_steps = medium->most_steps;
    for (size_t i = 0; medium->uniform && i < count; i++)
        from->longest[i] *= most_steps;
    for (size_t i = 0; !medium->uniform && i < count; i++) {
        const size_t lane = round->kicks->encounter.lane[i];
        const double exposure = round->own[KICK_EXPOSURE][lane];
        const double rate =
            larmor_max(round->own[KICK_RATES][lane] / exposure, round->kicks->rate[i]);
        const double share = exposure > 0 ? MOST_SHARE * exposure / rate : 0;
        from->longest[i] = larmor_max(from->longest[i], fmin(share, most_steps * from->longest[i]));
    }
}

/* -log(u) to 1e-9, in a form that vectorises with no library: u = 2^e m, with m near 1. */
LARMOR_INLINE double exponential_of(double u)
{
    const uint64_t biased = (larmor_bits(u * M_SQRT2) >> 52);
    const uint64_t words[] = {(2046 - biased) << 52, larmor_bits(0x1p52) | biased};
    double parts[2];
    memcpy(&parts[0], &words[0], sizeof *parts);
    memcpy(&parts[1], &words[1], sizeof *parts);
    const double m = u * parts[0];
    const double s = (m - 1) / (m + 1);
    const double w = s * s;
    return (0x1p52 + 1023 - parts[1]) * M_LN2 -
           2 * s * (1 + w * (1 / 3.0 + w * (1 / 5.0 + w * (1 / 7.0 + w * (1 / 9.0)))));
}

/* For discrete events: lowers `longest` to the mean spacing that the frequency asks for, and turns
 * `due` into an exponentially distributed wait, in units of that spacing. */
LARMOR_KERNEL(space_events, (const struct kick_round *round, struct gathered *from), (round, from))
{
    const struct kicks *kicks = round->kicks;
    const double aim = round->instance->interaction.aim;
    const double first = aim < 1 ? 1.0 / round->instance->interaction.most_steps : 1;
    LARMOR_FOR_EACH (i, kicks->encounter.bodies.count) {
        const double last = kicks->encounter.duration[i];
        const double early =
            1 / larmor_max((from->number[i] + 2) / 3, kicks->frequency[i] * last / EARLY_GAIN);
        const double grown =
            last > 0 ? (1 + LEAST_GROWTH + early) * last : first * from->longest[i];
        const double longest = grown < from->longest[i] ? grown : from->longest[i];
        from->longest[i] =
            kicks->frequency[i] * longest > aim ? aim / kicks->frequency[i] : longest;
        from->due[i] = exponential_of(from->due[i]);
    }
}

/* Finds the work of this kick, the length of the next interval, and the time of the kick in it. */
LARMOR_KERNEL(plan_next, (const struct kick_round *round, struct gathered *from), (round, from))
{
    struct kicks *kicks = round->kicks;
    const struct encounter *encounter = &kicks->encounter;
    const larmor_interaction own = round->instance->interaction;
    const struct timeline timeline = *round->moment->timeline;
    const double given = round->instance->interval;
    const double inverse_c2 = encounter->bodies.inverse_c2;
    const double least =
        isnan(round->moment->t) ? SHORTEST * timeline.h : timeline.h / MOST_IN_STEP;
    const double wait = BUNCH * timeline.h;
    const double bunched_rate =
        kicks->bunches && own.random && own.uniform ? MOST_SAWTOOTH / wait : -1;
    const double spread = own.random ? 1 : 0;
    const double aim = own.discrete ? HUGE_VAL : own.aim;
    const double by_event = own.discrete ? 1 : 0;
    LARMOR_FOR_EACH (i, encounter->bodies.count) {
        const larmor_vec3 before = larmor_get(&from->u, i);
        const larmor_vec3 after = larmor_get(&encounter->u, i);
        const double rate = kicks->rate[i] = larmor_max(0, kicks->rate[i]);
        const double lump = rate * encounter->duration[i];
        const double longest = from->longest[i];
        const double wanted = given > 0 ? given : rate * longest > aim ? aim / rate : longest;
        const double duration =
            larmor_max(larmor_max(least, SHORTEST * fabs(from->until[i])), wanted);
        const double ahead = (0.5 + spread * (from->due[i] - 0.5)) * duration;
        const double due = from->until[i] + ahead;
        const double meeting =
            timeline.start + wait * (((due - timeline.start) * (1 / wait) + 0x1p52) - 0x1p52);
        const bool waits = (rate < bunched_rate) & (duration > 0.99 * wait) &
                           (due + wait < timeline.end) & (due - from->born[i] > LEAST_WAITS * wait);
        from->due[i] = waits ? meeting + copysign(timeline.h / 4, due - meeting) : due;
        from->duration[i] = duration;
        from->span[i] = by_event > 0 ? ahead : duration;
        from->exposure[i] = lump < 1 ? lump : 1;
        from->work[i] = larmor_dot(larmor_subtract(after, before), larmor_add(after, before)) / 2;
    }
    LARMOR_FOR_EACH (i, inverse_c2 > 0 ? encounter->bodies.count : 0)
        from->work[i] *= 2 / (larmor_gamma(larmor_get(&from->u, i), inverse_c2) +
                              larmor_gamma(larmor_get(&encounter->u, i), inverse_c2));
}

static void keep_plans(const struct kick_round *round, const struct gathered *from)
{
    const struct kicks *kicks = round->kicks;
    const struct encounter *encounter = &kicks->encounter;
    larmor_scalars *own = round->own;
    for (size_t i = 0, count = round->count; i < count; i++) {
        const size_t lane = encounter->lane[i];
        const double rated = from->exposure[i] * kicks->rate[i];
        own[KICK_DUE][lane] = from->due[i];
        own[KICK_UNTIL][lane] = from->until[i] + from->span[i];
        own[KICK_DURATION][lane] = from->duration[i];
        own[KICK_NUMBER][lane] = from->number[i] + 1;
        own[KICK_EXPOSURE][lane] += from->exposure[i];
        own[KICK_LUMPS][lane] += rated * encounter->duration[i];
        own[KICK_RATES][lane] += rated;
        own[KICK_LAST_RATE][lane] = kicks->rate[i];
        if (kicks->frequency[i] * encounter->duration[i] > 1 + 1e-9) {
            own[KICK_CLUMPS][lane] +=
                from->exposure[i] * (1 - 1 / (kicks->frequency[i] * encounter->duration[i]));
            own[KICK_BUSIEST][lane] = larmor_max(own[KICK_BUSIEST][lane], kicks->frequency[i]);
        }
        if (kicks->remarks[i])
            own[KICK_REMARKS][lane] =
                (uint32_t)((uint32_t)own[KICK_REMARKS][lane] | kicks->remarks[i]);
    }
}

/* Adds to KICK_ROUGHNESS. At a fixed step, kicks cannot resolve a medium more finely than one step,
 * however short their intervals are. */
static void keep_roughness(const struct kick_round *round)
{
    const struct kicks *kicks = round->kicks;
    const double step = isnan(round->moment->t) ? 0 : round->moment->timeline->h;
    larmor_scalars *own = round->own;
    for (size_t i = 0; i < round->count; i++) {
        const size_t lane = kicks->encounter.lane[i];
        const double duration = kicks->encounter.duration[i];
        const double between = round->instance->interaction.discrete ? step : fmax(duration, step);
        const double change = (kicks->rate[i] - own[KICK_LAST_RATE][lane]) * between;
        own[KICK_ROUGHNESS][lane] += duration > 0 ? fmin(change * change, 1) : 0;
    }
}

void kick_round_plan(const struct kick_round *round, struct gathered *from)
{
    const larmor_isa isa = round->pack->batch.isa;
    limit_intervals(round, from);
    if (round->instance->interaction.discrete)
        space_events(isa, round, from);
    plan_next(isa, round, from);
    if (!round->instance->interaction.uniform)
        keep_roughness(round);
    keep_plans(round, from);
}
