/* Locates the peaks and the changes of sign of a function of the place in a step. */
#include "events/profile.h"

#include <larmor/plugin.h>

#include <float.h>
#include <math.h>

enum {
    POINTS = LARMOR_LANES, /* evaluated in each round of a search */
    MOST_ROUNDS = 24,      /* each round narrows the interval at least 4.5-fold */
    MOST_CHANGES = 32
};

void profile_sample(struct profile *profile, double end, size_t samples)
{
    double s[PROFILE_MOST_SAMPLES] = {0, JUST_INSIDE * end};
    double f[PROFILE_MOST_SAMPLES];
    for (size_t k = 2; k + 2 < samples; k++)
        s[k] = end * (double)(k - 1) / (double)(samples - 3);
    s[samples - 2] = (1 - JUST_INSIDE) * end;
    s[samples - 1] = end;
    profile->function(profile->data, samples, s, f);
    double low = HUGE_VAL;
    double high = -HUGE_VAL;
    for (size_t k = 0; k < samples; k++) {
        profile->mark[k] = (struct sounding){s[k], f[k]};
        low = isfinite(f[k]) && f[k] < low ? f[k] : low;
        high = isfinite(f[k]) && f[k] > high ? f[k] : high;
    }
    profile->count = samples;
    profile->spread = high - low;
}

/* Evaluates f at the places s, into marks[1] to marks[POINTS]. */
static void look(const struct profile *profile, const double *s, struct sounding *marks)
{
    double f[POINTS];
    profile->function(profile->data, POINTS, s, f);
    for (size_t k = 0; k < POINTS; k++)
        marks[k + 1] = (struct sounding){s[k], f[k]};
}

static void space_evenly(double from, double to, double *s)
{
    for (size_t k = 0; k < POINTS; k++)
        s[k] = from + (to - from) * (double)(k + 1) / (POINTS + 1);
}

/* Locates the maximum of sign * f between three[0] and three[2], given that three[1] is no lower
 * than they are. NaN counts as lower than any number. */
static struct sounding climb(const struct profile *profile, double sign,
                             const struct sounding *three)
{
    struct sounding marks[POINTS + 2] = {[0] = three[0], [POINTS + 1] = three[2]};
    struct sounding best = three[1];
    for (int round = 0; round < MOST_ROUNDS; round++) {
        double s[POINTS];
        space_evenly(marks[0].s, marks[POINTS + 1].s, s);
        look(profile, s, marks);
        for (size_t k = 1; k <= POINTS; k++)
            best = sign * marks[k].f > sign * best.f ? marks[k] : best;
        size_t before = 0;
        size_t after = POINTS + 1;
        while (before < POINTS && marks[before + 1].s < best.s)
            before++;
        while (after > 1 && marks[after - 1].s > best.s)
            after--;
        marks[0] = marks[before];
        marks[POINTS + 1] = marks[after];
        if (fabs(best.f - marks[0].f) + fabs(best.f - marks[POINTS + 1].f) <=
            8 * DBL_EPSILON * fabs(best.f))
            break;
    }
    return best;
}

static void insert(struct profile *profile, struct sounding mark)
{
    size_t k = profile->count++;
    for (; k && profile->mark[k - 1].s > mark.s; k--)
        profile->mark[k] = profile->mark[k - 1];
    profile->mark[k] = mark;
}

void profile_find_peaks(struct profile *profile, double sign)
{
    struct sounding peaks[PROFILE_MOST_SAMPLES];
    const struct sounding *mark = profile->mark;
    const size_t room = sizeof profile->mark / sizeof *mark - profile->count;
    size_t count = 0;
    for (size_t k = 1; k + 1 < profile->count && count < room && count < PROFILE_MOST_SAMPLES;
         k++) {
        const double here = sign * mark[k].f;
        if (!isnan(here) && !(sign * mark[k - 1].f >= here) && !(sign * mark[k + 1].f > here))
            peaks[count++] = climb(profile, sign, &mark[k - 1]);
    }
    while (count)
        insert(profile, peaks[--count]);
}

static int kind_of(double f)
{
    return isnan(f) ? -1 : f < 0;
}

/* Places the points round the secant's root, at distances that shrink fast, so that a smooth
 * function needs few rounds. */
static void space_round_root(struct sounding a, struct sounding b, double *s)
{
    static const double offsets[POINTS] = {-0x1p-4, -0x1p-11, -0x1p-22, -0x1p-40,
                                           0x1p-40, 0x1p-22,  0x1p-11,  0x1p-4};
    const double root = a.f / (a.f - b.f);
    for (size_t k = 0; k < POINTS; k++)
        s[k] = fmin(a.s + (b.s - a.s) * fmin(fmax(root + offsets[k], 0), 1), b.s);
}

static struct change narrow(const struct profile *profile, struct sounding a, struct sounding b)
{
    bool smooth = true;
    for (int round = 0;
         round < 2 * MOST_ROUNDS && b.s - a.s > 2 * DBL_EPSILON * fmax(b.s, JUST_INSIDE); round++) {
        const double width = b.s - a.s;
        struct sounding marks[POINTS + 2] = {[0] = a, [POINTS + 1] = b};
        double s[POINTS];
        if (smooth && isfinite(b.f - a.f))
            space_round_root(a, b, s);
        else
            space_evenly(a.s, b.s, s);
        look(profile, s, marks);
        size_t k = 1;
        while (k <= POINTS &&
               (marks[k].s <= a.s || (marks[k].s < b.s && kind_of(marks[k].f) == kind_of(a.f))))
            k++;
        a = marks[k - 1].s > a.s ? marks[k - 1] : a;
        b = marks[k].s < b.s ? marks[k] : b;
        smooth = b.s - a.s < width / 8;
    }
    return (struct change){a, b};
}

bool profile_next_change(const struct profile *profile, struct walk *walk, struct change *change)
{
    while (walk->next < profile->count &&
           (!walk->next || kind_of(walk->at.f) == kind_of(profile->mark[walk->next].f)))
        walk->at = profile->mark[walk->next++];
    if (walk->next == profile->count || walk->changes++ == MOST_CHANGES)
        return false;
    *change = narrow(profile, walk->at, profile->mark[walk->next]);
    walk->at = change->after;
    return true;
}
