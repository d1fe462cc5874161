/* Examines a pack's steps, and makes them final. */
#include "engine/commit.h"

void commit_plan_end(struct worker *worker, size_t lane, double t, enum fate fate)
{
    worker->pending[worker->pending_count++] =
        (struct pending){lane, .step.t = {t, t}, .t = t, .fate = fate};
}

enum prospect commit_examine(struct worker *worker, struct pack *pack, size_t lane,
                             const struct step *step, bool sampled)
{
    struct ending ending;
    ending.fate = FATE_ACTIVE;
    ending.passed_over = false;
    ending.doubts = (struct doubts){0, false};
    if (events_possible(&worker->events, pack, lane))
        events_locate(&worker->events, pack, lane, step, &ending);
    const bool ends = ending.fate != FATE_ACTIVE;
    const double reached = ends ? ending.at.record[RECORD_T] : step->t[1];
    if (sampled)
        samples_request(&worker->queue, pack, lane, step->t[0], reached);
    if (step->h > 0 ? reached > step->until : reached < step->until) {
        pack_restore_lane(pack, lane);
        return PROSPECT_PUT_OFF;
    }
    if (ends)
        events_move_to_ending(&worker->events, pack, lane, &ending);
    if (ends || ending.passed_over || ending.doubts.undefined || ending.doubts.jumped)
        worker->pending[worker->pending_count++] =
            (struct pending){lane, *step, reached, ending.fate, ending.passed_over, ending.doubts};
    return ends ? PROSPECT_ENDS : PROSPECT_GOES_ON;
}

static void raise_alarms(struct findings *findings, const struct pack *pack,
                         const struct pending *pending)
{
    const size_t lane = pending->lane;
    if (pending->passed_over)
        monitor_raise(findings, ALARM_THIN, pack, lane, pending->step.t[0], 0);
    if (pending->doubts.undefined)
        monitor_raise(findings, ALARM_UNDEFINED, pack, lane, pending->t,
                      (double)pending->doubts.undefined - 1);
    if (pending->doubts.jumped)
        monitor_raise(findings, ALARM_JUMP, pack, lane, pending->t, 0);
}

static struct row row_of_hit(const struct pack *pack, const struct pending *pending)
{
    struct row row = rows_of_lane(pack, pending->lane, pending->t);
    row.status = pending->fate == FATE_STOPPED ? LARMOR_STATUS_STOPPED : LARMOR_STATUS_OUTSIDE;
    if (pending->fate == FATE_STOPPED)
        row.stop = (uint32_t)pack->entries[pack->particles->layout.stop][pending->lane];
    return row;
}

/* A hit at the very time of a sample already has that sample's row, and gets no second one. */
static void end_lane(struct worker *worker, struct pack *pack, const struct pending *pending)
{
    const size_t lane = pending->lane;
    if (worker->keeps_hits && !fate_is_divergence(pending->fate) &&
        !samples_have_row(worker->queue.samples, pending->t, pending->t == pending->step.t[0]))
        crossings_add(&worker->hits,
                      &(struct crossing){pending->step.number, row_of_hit(pack, pending)});
    if (worker->dwell)
        dwell_close(worker->dwell, pack, lane);
    pack_store(pack, lane, pending->t, pending->fate);
    pack_restore_lane(pack, lane);
}

static void sum_time(const struct worker *worker, const struct pack *pack, const struct step *step,
                     const double *taken)
{
    larmor_scalars from;
    larmor_scalars length;
    for (size_t lane = 0; lane < pack->live; lane++) {
        from[lane] = step ? step->t[0] : pack->origin[lane];
        length[lane] = taken && !(taken[lane] > 0) ? 0 : step ? fabs(step->h) : pack->pace[lane];
    }
    for (const struct pending *pending = worker->pending;
         pending < worker->pending + worker->pending_count; pending++)
        if (pending->fate != FATE_ACTIVE)
            length[pending->lane] = fabs(pending->t - from[pending->lane]);
    dwell_take_steps(worker->dwell, pack, from, length);
}

bool commit_events(struct worker *worker, struct pack *pack, const struct step *step,
                   const double *taken)
{
    bool any_ended = false;
    if (worker->dwell)
        sum_time(worker, pack, step, taken);
    if (worker->events.screens)
        history_commit(worker->events.watch, pack, taken);
    for (const struct pending *pending = worker->pending;
         pending < worker->pending + worker->pending_count; pending++) {
        raise_alarms(&worker->findings, pack, pending);
        if (pending->fate != FATE_ACTIVE)
            end_lane(worker, pack, pending);
        any_ended |= pending->fate != FATE_ACTIVE;
    }
    worker->pending_count = 0;
    worker->any_ended |= any_ended;
    return any_ended;
}
