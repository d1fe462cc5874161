/* Adds the summaries of a sweep's runs. */
#include "results/totals.h"

#include "estimate/measures.h"

/* A member of the summary, and the function that merges two values of it. */
#define ADDED(member)                                                                              \
    {                                                                                              \
        offsetof(larmor_summary, member), true, add                                                \
    }
#define MOST(member)                                                                               \
    {                                                                                              \
        offsetof(larmor_summary, member), true, fmax                                               \
    }
#define REAL(member, merge)                                                                        \
    {                                                                                              \
        offsetof(larmor_summary, member), false, merge                                             \
    }

static double add(double a, double b)
{
    return a + b;
}

/* A checkpoint stores them in this order. */
static const struct {
    size_t offset;
    bool whole;
    double (*merge)(double, double);
} members[] = {ADDED(particles),
               ADDED(done),
               ADDED(stopped),
               ADDED(outside),
               ADDED(diverged),
               ADDED(evaluations),
               ADDED(accepted_steps),
               ADDED(rejected_steps),
               ADDED(traced_twice),
               ADDED(changed_fates),
               MOST(steps),
               MOST(steps_taken),
               REAL(step, fmax),
               REAL(shortest_step, fmin),
               REAL(longest_step, fmax),
               REAL(energy_error, fmax),
               REAL(modified_energy_error, fmax),
               REAL(orbit_error, fmax),
               REAL(orbit_error_length, fmax)};

enum {
    TEXT_BYTES = 128
};

/* A larmor_estimate, as a row of a pile. An empty text stands for NULL. */
struct kept_estimate {
    double measure, particle, error, scale, limit;
    char name[TEXT_BYTES], unit[TEXT_BYTES], stop[TEXT_BYTES];
};

struct totals totals_make(void)
{
    return (struct totals){{.width = COUNT_OF(members)},
                           {.width = sizeof(struct kept_estimate) / sizeof(double)}};
}

static double badness_of(const struct kept_estimate *one)
{
    return isfinite(one->limit) ? one->error / one->limit : one->error;
}

static bool keep_worse(struct pile *estimates, const larmor_estimate *one, uint64_t first_id,
                       struct error *error)
{
    struct kept_estimate fresh = {(double)(measure_of(one) - measures),
                                  (double)(first_id + one->particle),
                                  one->error,
                                  one->scale,
                                  one->limit,
                                  "",
                                  "",
                                  ""};
    snprintf(fresh.name, TEXT_BYTES, "%s", one->name);
    snprintf(fresh.unit, TEXT_BYTES, "%s", one->unit ? one->unit : "");
    snprintf(fresh.stop, TEXT_BYTES, "%s", one->stop ? one->stop : "");
    for (size_t k = 0; k < estimates->count; k++) {
        struct kept_estimate old;
        memcpy(&old, pile_row(estimates, k), sizeof old);
        if (old.measure != fresh.measure || strncmp(old.name, fresh.name, TEXT_BYTES) != 0)
            continue;
        if (badness_of(&fresh) > badness_of(&old))
            memcpy(pile_row(estimates, k), &fresh, sizeof fresh);
        return true;
    }
    double *row = pile_grow(estimates, 1, error);
    return row && memcpy(row, &fresh, sizeof fresh);
}

bool totals_add(struct totals *totals, const larmor_summary *summary, uint64_t first_id,
                struct error *error)
{
    const bool first = !totals->numbers.count;
    if (first && !pile_grow(&totals->numbers, 1, error))
        return false;
    for (size_t k = 0; k < COUNT_OF(members); k++) {
        const void *member = (const char *)summary + members[k].offset;
        const double value =
            members[k].whole ? (double)*(const uint64_t *)member : *(const double *)member;
        double *total = &totals->numbers.values[k];
        *total = first ? value : members[k].merge(*total, value);
    }
    for (size_t k = 0; k < summary->errors; k++)
        if (!keep_worse(&totals->estimates, &summary->error_estimates[k], first_id, error))
            return false;
    return true;
}

static bool has_requested(const struct pile *estimates, const char *name)
{
    bool found = false;
    for (size_t k = 0; k < estimates->count; k++) {
        struct kept_estimate one;
        memcpy(&one, pile_row(estimates, k), sizeof one);
        found |= pile_whole(one.measure) >= MEASURE_REQUESTED &&
                 strncmp(one.name, name, TEXT_BYTES - 1) == 0;
    }
    return found;
}

void totals_tell_unjudged(const struct totals *totals, const struct scenario *scenario,
                          const struct notifier *notifier)
{
    const char *lacking = scenario->estimate && !totals->estimates.count ? "orbits" : NULL;
    for (size_t k = 0; !lacking && k < scenario->estimated.count; k++)
        if (!has_requested(&totals->estimates, scenario->estimated.level[k].name->text))
            lacking = scenario->estimated.level[k].name->text;
    if (lacking)
        notify_warning(notifier, WARNING_ESTIMATE_INTERRUPTED, NOWHERE,
                       "the sweep's finished runs have no estimate of the error of their %.60s, so "
                       "the summary's is only of the rest; run again without resuming",
                       lacking);
}

static const char *text_or_null(char *text)
{
    text[TEXT_BYTES - 1] = '\0';
    return *text ? text : NULL;
}

bool totals_show(struct totals *totals, larmor_summary *summary, struct arena *arena,
                 struct error *error)
{
    const size_t count = totals->estimates.count;
    for (size_t k = 0; totals->numbers.count && k < COUNT_OF(members); k++) {
        void *member = (char *)summary + members[k].offset;
        if (members[k].whole)
            *(uint64_t *)member = pile_whole(totals->numbers.values[k]);
        else
            *(double *)member = totals->numbers.values[k];
    }
    struct kept_estimate *kept = arena_array(arena, count, sizeof *kept, error);
    larmor_estimate *list = arena_array(arena, count, sizeof *list, error);
    if (!kept || !list)
        return false;
    for (size_t k = 0; k < count; k++) {
        struct kept_estimate *one = memcpy(&kept[k], pile_row(&totals->estimates, k), sizeof *kept);
        const bool requested = pile_whole(one->measure) >= MEASURE_REQUESTED;
        (void)text_or_null(one->name);
        list[k] = (larmor_estimate){requested ? one->name : measures[pile_whole(one->measure)].name,
                                    text_or_null(one->unit),
                                    text_or_null(one->stop),
                                    requested,
                                    pile_whole(one->particle),
                                    one->error,
                                    one->scale,
                                    one->limit};
    }
    summary->errors = count;
    summary->error_estimates = list;
    return true;
}
