/* Measures the energy errors, and gathers what the threads and ranks have seen. */
#include "engine/monitor.h"

#include <float.h>

#define GYRATION_ALARM 6 /* fewer steps than this in a gyration are suspect */
#define SPEED_ALARM 0.1  /* the share of c above which a run should be relativistic */
/* The range of U over the method's scale C. It is above 1 since the range is known only as well as
 * the energy. */
#define SCALE_ALARM 1.02
/* So that round-off does not push a value that equals its limit past it. */
#define MARGIN (1 + 1e-9)

/* Energy errors are relative to the starting energy H0. But if H0 is below this share of the
 * particle's largest kinetic energy + |U|, it counts as zero, and they are relative to that largest
 * value. */
#define ABOUT_ZERO 1e-7

/* For each lane: the work of the interactions, and the total kinetic energy that they have
 * exchanged with the particle, against which its energy error is judged. */
struct books {
    larmor_scalars work, turnover;
    /* The largest kinetic energy before this check; set only with forces. */
    larmor_scalars earlier_peak;
};

/* The steps can add a new error each time that kicks renew the velocity, so the turnover is the
 * largest kinetic energy times the exposure. */
LARMOR_KERNEL(open_books, (const struct pack *pack, struct books *books), (pack, books))
{
    const struct layout *layout = &pack->particles->layout;
    const size_t count = pack->batch.count;
    const double *peak = pack->entries[layout->peak];
    const double *of_forces = pack->entries[layout->work[0]];
    const double *of_kicks = pack->entries[layout->work[1]];
    LARMOR_FOR_EACH (i, count)
        books->work[i] = books->turnover[i] = 0;
    LARMOR_FOR_EACH (i, layout->work[0] ? count : 0) {
        books->turnover[i] = fabs(books->work[i] = of_forces[i]);
        books->earlier_peak[i] = peak[i];
    }
    LARMOR_FOR_EACH (i, layout->work[1] ? count : 0)
        books->work[i] += of_kicks[i];
    for (size_t k = 0; k < layout->interactions; k++) {
        const double *exposure = pack->entries[layout->kick[k] + KICK_EXPOSURE];
        LARMOR_FOR_EACH (i, layout->kick[k] ? count : 0)
            books->turnover[i] += peak[i] * exposure[i];
    }
}

/* Gives in `worst` the largest relative errors of the physical and the modified energy. `drift`
 * gets each lane's error over its largest kinetic energy, which does not depend on the zero of
 * U. */
LARMOR_KERNEL(find_errors,
              (struct pack * pack, const struct books *books, double *drift, double *worst),
              (pack, books, drift, worst))
{
    larmor_scalars *entries = pack->entries;
    double *peak = entries[pack->particles->layout.peak];
    const double excuse = pack->traced->energy_noise;
    double most_physical[LARMOR_LANES] = {0};
    double most_modified[LARMOR_LANES] = {0};
    LARMOR_FOR_EACH (i, pack->batch.count) {
        const double H0 = entries[RECORD_H0][i];
        const double H = entries[RECORD_ENERGY][i] - books->work[i];
        const double size = pack->kinetic[i] + fabs(pack->U[i]);
        /* A blow-up must not raise the scale, and so hide itself. */
        const bool counts = (H0 == 0) | (fabs(H - H0) < size / 2);
        const double largest = larmor_max(entries[RECORD_LARGEST][i], counts ? size : 0);
        const double inverse =
            1 / larmor_max(DBL_MIN, fabs(H0) > ABOUT_ZERO * largest ? fabs(H0) : largest);
        entries[RECORD_LARGEST][i] = largest;
        peak[i] = larmor_max(peak[i], fabs(H - H0) < pack->kinetic[i] / 2 ? pack->kinetic[i] : 0);
        drift[i] =
            (fabs(H - H0) - excuse * largest) / (larmor_max(peak[i], books->turnover[i]) + 1e-200);
        most_physical[i_lane] = larmor_max(most_physical[i_lane], fabs(H - H0) * inverse);
        most_modified[i_lane] =
            larmor_max(most_modified[i_lane],
                       fabs(entries[RECORD_MODIFIED][i] - books->work[i] - H0) * inverse);
    }
    worst[0] = larmor_largest(most_physical);
    worst[1] = larmor_largest(most_modified);
}

/* Excuses the field's own error in U, which is no fault of the steps. It would look large beside
 * the kinetic energy of a particle that has only just left a cathode. */
static void excuse_field(const struct pack *pack, const struct books *books, double *drift)
{
    const double *peak = pack->entries[pack->particles->layout.peak];
    for (size_t i = 0; i < pack->batch.count; i++) {
        /* NOLINTNEXTLINE(clang-analyzer-core.*): it loses track of a batch's count */
        const double scale = larmor_max(peak[i], books->turnover[i]) + 1e-200;
        const double off = fabs(pack->field.charge_to_mass[i]) * pack->model->uncertainty.potential;
        drift[i] -= off / scale; /* NOLINT(clang-analyzer-core.*) */
    }
}

/* A force that sets in gently moves a particle from rest as a high power of the time, which no step
 * resolves at first. So the error is not judged while the largest kinetic energy still doubles
 * between checks. */
static void excuse_onsets(const struct pack *pack, const struct books *books, double *drift)
{
    const double *peak = pack->entries[pack->particles->layout.peak];
    for (size_t i = 0; i < pack->batch.count; i++)
        /* NOLINTNEXTLINE(clang-analyzer-core.*): it loses track of a batch's count */
        drift[i] = peak[i] >= 2 * books->earlier_peak[i] ? 0 : drift[i];
}

/* `values` holds each lane's scale C on entry, and the range of U over C on return. In a static
 * field the range of U is that of the kinetic energy. */
LARMOR_KERNEL(find_ranges, (struct pack * pack, double *values), (pack, values))
{
    double *trough = pack->entries[pack->particles->layout.trough];
    const double *peak = pack->entries[pack->particles->layout.peak];
    LARMOR_FOR_EACH (i, pack->batch.count) {
        const double kinetic = pack->kinetic[i]; /* 0 where a step was dropped */
        trough[i] = ((kinetic > 0) & (kinetic < trough[i])) ? kinetic : trough[i];
        values[i] = (peak[i] - trough[i]) / values[i];
    }
}

/* The same with interactions. `trough` then keeps the starting kinetic energy, and the change of U
 * is measured from the start. */
static void find_booked_ranges(const struct pack *pack, const struct books *books, double *values)
{
    const double *first = pack->entries[pack->particles->layout.trough];
    for (size_t i = 0; i < pack->batch.count; i++)
        values[i] = pack->kinetic[i] > 0
                        ? fabs(pack->kinetic[i] - books->work[i] - first[i]) / values[i]
                        : 0;
}

LARMOR_KERNEL(square_frequencies, (struct pack * pack, const larmor_vectors *B, double *squares),
              (pack, B, squares))
{
    const double inverse_c2 = pack->inverse_c2;
    LARMOR_FOR_EACH (i, pack->batch.count)
        squares[i] = larmor_dot(larmor_get(B, i), larmor_get(B, i));
    LARMOR_FOR_EACH (i, inverse_c2 > 0 ? pack->batch.count : 0) {
        const double gamma = 1 + inverse_c2 * pack->kinetic[i];
        squares[i] /= gamma * gamma;
    }
}

LARMOR_KERNEL(find_largest, (size_t count, const double *values, double *largest),
              (count, values, largest))
{
    double lanes[LARMOR_LANES] = {0};
    LARMOR_FOR_EACH (i, count)
        lanes[i_lane] = larmor_max(lanes[i_lane], values[i]);
    *largest = larmor_largest(lanes);
}

static void merge_alarm(struct alarm *sum, struct alarm part)
{
    if (part.raised && (!sum->raised || part.elapsed < sum->elapsed ||
                        (part.elapsed == sum->elapsed && part.id < sum->id)))
        *sum = part;
}

static void merge_suspect(struct suspect *sum, struct suspect part)
{
    if (part.value > sum->value || (part.value == sum->value && part.id < sum->id))
        *sum = part;
}

void findings_merge(struct findings *sum, const struct findings *part)
{
    sum->physical = larmor_max(sum->physical, part->physical);
    sum->modified = larmor_max(sum->modified, part->modified);
    for (size_t k = 0; k < ALARMS; k++)
        merge_alarm(&sum->alarm[k], part->alarm[k]);
    for (size_t k = 0; k < SUSPECTS; k++)
        merge_suspect(&sum->suspect[k], part->suspect[k]);
    sum->evaluations += part->evaluations;
    sum->accepted += part->accepted;
    sum->rejected += part->rejected;
    sum->most_steps = sum->most_steps > part->most_steps ? sum->most_steps : part->most_steps;
    findings_add_step(sum, part->shortest);
    findings_add_step(sum, part->longest);
}

void monitor_arm(struct monitor *monitor, const struct engine_plan *plan, double step)
{
    const struct scenario *scenario = plan->scenario;
    const double speed = SPEED_ALARM * scenario->light_speed;
    monitor->step = step;
    monitor->conservative = plan_is_conservative(plan);
    monitor->watched[SUSPECT_ENERGY] = monitor->conservative || !plan->ids;
    monitor->watched[SUSPECT_GYRATION] =
        model_has_magnetic(plan->model) && scenario->traced->is_particle && !plan_is_adaptive(plan);
    monitor->limits[ALARM_ENERGY] =
        monitor->conservative && !plan->estimated ? ENERGY_ALARM : HUGE_VAL;
    monitor->limits[ALARM_SPEED] =
        scenario->si && !scenario->relativistic ? MARGIN * speed * speed / 2 : HUGE_VAL;
    monitor->limits[ALARM_THIN] = monitor->limits[ALARM_UNDEFINED] = monitor->limits[ALARM_JUMP] =
        0;
    monitor->limits[ALARM_CENTER] = scenario->traced->has_gyration ? 0 : HUGE_VAL;
    monitor->limits[ALARM_SCALE] =
        monitor->conservative && plan->method->method.energy_scale ? SCALE_ALARM : HUGE_VAL;
}

void monitor_raise(struct findings *findings, enum alarm_kind kind, const struct pack *pack,
                   size_t lane, double t, double value)
{
    merge_alarm(&findings->alarm[kind],
                (struct alarm){true, t, fabs(t - pack->field.start), pack_id(pack, lane), value});
}

/* Raises an alarm for each lane whose value is above the limit. t is NaN if each lane has its own
 * time. */
static void test(struct findings *findings, enum alarm_kind kind, const struct pack *pack,
                 const double *values, double limit, double t)
{
    double largest = 0;
    find_largest(pack->batch.isa, pack->batch.count, values, &largest);
    for (size_t lane = 0; largest > limit && lane < pack->live; lane++)
        /* NOLINTNEXTLINE(clang-analyzer-core.*): it loses track of a batch's count */
        if (values[lane] > limit)
            monitor_raise(findings, kind, pack, lane, isnan(t) ? pack->entries[RECORD_T][lane] : t,
                          values[lane]);
}

static void find_suspect(struct suspect *suspect, const struct pack *pack, const double *values)
{
    double largest = 0;
    find_largest(pack->batch.isa, pack->batch.count, values, &largest);
    for (size_t lane = 0; largest > 0 && largest >= suspect->value && lane < pack->live; lane++) {
        /* NOLINTNEXTLINE(clang-analyzer-core.*): it loses track of a batch's count */
        if (values[lane] == largest)
            merge_suspect(suspect, (struct suspect){largest, pack_id(pack, lane)});
    }
}

void monitor_watch(const struct monitor *monitor, struct findings *findings, struct pack *pack,
                   double t)
{
    larmor_scalars values;
    double worst[2];
    static const struct books empty;
    struct books books;
    const bool interacts = pack->model->interaction_count;
    if (interacts)
        open_books(pack->batch.isa, pack, &books);
    find_errors(pack->batch.isa, pack, interacts ? &books : &empty, values, worst);
    if (pack->model->uncertainty.potential > 0)
        excuse_field(pack, interacts ? &books : &empty, values);
    if (interacts && pack->particles->layout.work[0])
        excuse_onsets(pack, &books, values);
    findings->physical = larmor_max(findings->physical, worst[0]);
    findings->modified = larmor_max(findings->modified, worst[1]);
    if (monitor->watched[SUSPECT_ENERGY])
        find_suspect(&findings->suspect[SUSPECT_ENERGY], pack, values);
    if (findings->suspect[SUSPECT_ENERGY].value > monitor->limits[ALARM_ENERGY])
        test(findings, ALARM_ENERGY, pack, values, monitor->limits[ALARM_ENERGY], t);
    if (monitor->limits[ALARM_SPEED] < HUGE_VAL)
        test(findings, ALARM_SPEED, pack, pack->kinetic, monitor->limits[ALARM_SPEED], t);
    if (monitor->limits[ALARM_CENTER] < HUGE_VAL)
        test(findings, ALARM_CENTER, pack, pack->batch.state[LARMOR_CENTER_WARNING], 0, t);
    if (monitor->conservative && pack->method->energy_scale) {
        pack->method->energy_scale(pack->method->self, &pack->batch, values);
        if (interacts)
            find_booked_ranges(pack, &books, values);
        else
            find_ranges(pack->batch.isa, pack, values);
        test(findings, ALARM_SCALE, pack, values, monitor->limits[ALARM_SCALE], t);
    }
    if (monitor->watched[SUSPECT_GYRATION]) {
        larmor_vectors B;
        pack->batch.magnetic(&pack->batch, t, pack->batch.x, &B);
        square_frequencies(pack->batch.isa, pack, &B, values);
        find_suspect(&findings->suspect[SUSPECT_GYRATION], pack, values);
    }
}

/* What has happened in a segment: first on one rank, and after merging on all. */
struct report {
    struct findings findings;
    uint64_t ended[FATES];
    uint64_t active;
    size_t listed;
    struct divergence diverged[DIVERGENCES_TOLD + 1];
};

static bool is_earlier(const struct divergence *a, const struct divergence *b)
{
    return a->elapsed < b->elapsed || (a->elapsed == b->elapsed && a->row.id < b->row.id);
}

/* Inserts a divergence in the list, which keeps only the earliest, in order of time. */
static void list(struct report *report, struct divergence divergence)
{
    size_t i = report->listed;
    report->listed += i < COUNT_OF(report->diverged);
    for (; i && is_earlier(&divergence, &report->diverged[i - 1]); i--)
        if (i < report->listed)
            report->diverged[i] = report->diverged[i - 1];
    if (i < report->listed)
        report->diverged[i] = divergence;
}

static void merge_reports(void *whole, const void *other)
{
    struct report *sum = whole;
    const struct report *part = other;
    findings_merge(&sum->findings, &part->findings);
    for (size_t fate = 0; fate < FATES; fate++)
        sum->ended[fate] += part->ended[fate];
    sum->active += part->active;
    for (size_t i = 0; i < part->listed; i++)
        list(sum, part->diverged[i]);
}

/* Notes the method's warning for a guiding centre that has ended, since it may have been set after
 * the last check. */
static void keep_center_warning(const struct scenario *scenario, const struct particles *particles,
                                size_t index, struct findings *findings)
{
    const double *record = particles_record(particles, index);
    const double t = record[RECORD_T];
    const double warning = record[RECORD_STATE + LARMOR_CENTER_WARNING];
    merge_alarm(&findings->alarm[ALARM_CENTER],
                (struct alarm){warning > 0, t, fabs(t - scenario->time.start),
                               particles_id(particles, index), warning});
}

static void merge_stops(void *whole, const void *other)
{
    struct stop_counts *sum = whole;
    const struct stop_counts *part = other;
    sum->lost += part->lost;
    for (size_t k = 0; k < LIMIT_STOPS; k++)
        sum->at_name[k] += part->at_name[k];
}

static void drop_ended(const struct scenario *scenario, struct particles *particles,
                       struct report *report, struct stop_counts *stopped)
{
    size_t kept = 0;
    for (size_t n = 0; n < particles->active_count; n++) {
        const size_t index = particles->active[n];
        const enum fate fate = particles->fates[index];
        if (fate == FATE_ACTIVE)
            particles->active[kept++] = index;
        else
            report->ended[fate]++;
        if (fate != FATE_ACTIVE && scenario->traced->has_gyration)
            keep_center_warning(scenario, particles, index, &report->findings);
        if (fate == FATE_STOPPED) {
            const double *record = particles_record(particles, index);
            const struct stop *stop = &scenario->stops.stop[(size_t)record[particles->layout.stop]];
            stopped->lost += stop->loss;
            stopped->at_name[stop->name]++;
        }
        if (fate_is_divergence(fate))
            list(report, (struct divergence){rows_of_particle(particles, index, false), fate,
                                             fabs(particles_record(particles, index)[RECORD_T] -
                                                  scenario->time.start)});
    }
    particles->active_count = kept;
}

/* The earliest alarm that has yet to be told; ALARMS if there is none. */
static size_t next_alarm(const struct monitor *monitor)
{
    const struct alarm *alarm = monitor->findings.alarm;
    size_t next = ALARMS;
    for (size_t k = 0; k < ALARMS; k++)
        if (alarm[k].raised && monitor->limits[k] < HUGE_VAL &&
            (next == ALARMS || alarm[k].elapsed < alarm[next].elapsed))
            next = k;
    return next;
}

/* Gives the warnings in the order of their times, which does not depend on where segments end. */
static void tell_news(struct monitor *monitor, const struct engine_plan *plan,
                      const struct report *report)
{
    for (size_t i = 0, k = next_alarm(monitor); k < ALARMS || i < report->listed;
         k = next_alarm(monitor)) {
        if (k < ALARMS && (i == report->listed ||
                           monitor->findings.alarm[k].elapsed <= report->diverged[i].elapsed)) {
            warn_of_alarm(plan, (enum alarm_kind)k, &monitor->findings.alarm[k]);
            monitor->limits[k] = HUGE_VAL;
        } else {
            warn_of_divergence(plan, &report->diverged[i++], monitor->divergences_told++);
        }
    }
}

void monitor_collect(struct monitor *monitor, const struct engine_plan *plan,
                     struct particles *particles, const struct findings *news, bool any_ended)
{
    struct report report = {.findings = *news};
    struct stop_counts stopped = {0};
    if (any_ended)
        drop_ended(plan->scenario, particles, &report, &stopped);
    report.active = particles->active_count;
    cluster_merge(plan->cluster, &report, sizeof report, merge_reports);
    if (report.ended[FATE_STOPPED]) {
        cluster_merge(plan->cluster, &stopped, sizeof stopped, merge_stops);
        merge_stops(&monitor->stopped, &stopped);
    }

    findings_merge(&monitor->findings, &report.findings);
    monitor->remaining = report.active;
    for (size_t fate = 0; fate < FATES; fate++)
        monitor->ended[fate] += report.ended[fate];
    tell_news(monitor, plan, &report);
}

bool monitor_suspects(const struct monitor *monitor, enum suspicion kind)
{
    const double value = monitor->findings.suspect[kind].value;
    return kind == SUSPECT_ENERGY
               ? value > ENERGY_ALARM
               : sqrt(value) * GYRATION_ALARM * monitor->step > MARGIN * 2 * M_PI;
}

void monitor_conclude(const struct monitor *monitor, const struct engine_plan *plan)
{
    const struct suspect *suspect = &monitor->findings.suspect[SUSPECT_GYRATION];
    if (!plan->estimated && monitor_suspects(monitor, SUSPECT_GYRATION))
        warn_of_gyration(plan, suspect->id, suspect->value, monitor->step);
}

uint64_t monitor_diverged(const struct monitor *monitor)
{
    uint64_t count = 0;
    for (size_t fate = 0; fate < FATES; fate++)
        count += fate_is_divergence((enum fate)fate) ? monitor->ended[fate] : 0;
    return count;
}

double monitor_energy_error(const struct monitor *monitor, uint64_t particles, double worst)
{
    return worst == 0 && monitor_diverged(monitor) == particles ? (double)NAN : worst;
}
