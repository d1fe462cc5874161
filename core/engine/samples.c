/* Schedules the trajectory's samples, and takes those that fall between steps. */
#include "engine/samples.h"

#include <float.h>

enum {
    /* The least number of rows in the buffer. */
    SAMPLE_ROWS = 4096,
    DEFAULT_SAMPLES = 1000,
    /* Under a tolerance each segment wastes one step of each particle, so the buffer should hold
     * AMPLE_SAMPLES samples, as long as they have no more than AMPLE_ROWS rows. */
    AMPLE_SAMPLES = 32,
    AMPLE_ROWS = 1 << 18
};

bool samples_schedule(struct samples *samples, const struct engine_plan *plan, size_t kept,
                      const struct timeline *steps, double interval, struct error *error)
{
    const struct outputs *outputs = &plan->scenario->output;
    const double span = fabs(steps->end - steps->start);
    if (interval == 0)
        interval = outputs->interval > 0 || !plan_is_adaptive(plan)
                       ? outputs->interval
                       : span / (double)DEFAULT_SAMPLES;
    *samples = (struct samples){*steps, plan->sampled ? outputs->every : 0, .interval = interval,
                                .row_bytes = row_size(kept), .at_end = plan->sampled};
    if (!plan->sampled || interval == 0)
        return true;
    const double steps_each = interval / fabs(steps->h);
    if (!plan_is_adaptive(plan) &&
        fabs(steps_each - round(steps_each)) <= 4 * DBL_EPSILON * steps_each) {
        samples->every = (uint64_t)fmin(round(steps_each), (double)steps->steps + 1);
        return true;
    }
    struct time_span time = plan->time;
    time.place = outputs->interval_place.source ? outputs->interval_place : time.place;
    if (!timeline_make(&samples->times, &time, interval, "interval", error))
        return false;
    samples->between = true;
    samples->least_room =
        plan_is_adaptive(plan)
            ? min_count(AMPLE_ROWS / plan->scenario->particles.particles + 1, AMPLE_SAMPLES)
            : (uint64_t)fmin(1 / steps_each, (double)samples->times.steps) + 3;
    return true;
}

double samples_bytes(const struct samples *samples, size_t particles)
{
    return samples->every ? fmax(SAMPLE_ROWS, (double)samples->least_room * (double)particles) *
                                (double)samples->row_bytes
                          : 0;
}

bool samples_allocate(struct samples *samples, size_t particles, struct arena *arena,
                      struct error *error)
{
    samples->capacity = (size_t)(samples_bytes(samples, particles) / (double)samples->row_bytes);
    samples->rows = arena_array(arena, samples->capacity, samples->row_bytes, error);
    return samples->rows;
}

static uint64_t number_at(const struct samples *samples, uint64_t step, double t)
{
    return samples->between ? timeline_count(&samples->times, t) : step;
}

void samples_skip_to(struct samples *samples, uint64_t step, double t)
{
    samples->last = number_at(samples, step, t);
    samples->buffered = 0;
    samples->at_end = false;
}

uint64_t samples_limit(const struct samples *samples, uint64_t remaining)
{
    if (!samples->every)
        return samples->times.steps;
    const uint64_t room = SAMPLE_ROWS / remaining > samples->least_room ? SAMPLE_ROWS / remaining
                                                                        : samples->least_room;
    const uint64_t first = next_multiple(samples->last, samples->every);
    return min_count(first + room * min_count(samples->every, samples->times.steps),
                     samples->times.steps);
}

void samples_open(struct samples *samples, size_t active_count, uint64_t step, double t)
{
    if (!samples->every)
        return;
    samples->first = next_multiple(samples->last, samples->every);
    samples->last = number_at(samples, step, t);
    samples->at_end = samples->last == samples->times.steps ||
                      (!samples->between && samples->last % samples->every == 0);
    const uint64_t end = samples->last + !samples->at_end;
    samples->buffered =
        end > samples->first ? (size_t)((end - samples->first - 1) / samples->every) + 1 : 0;
    samples->active_count = active_count;
    for (size_t i = 0; i < samples->buffered * active_count; i++)
        memcpy(samples->rows + i * samples->row_bytes + offsetof(struct row, status),
               &(larmor_status){LARMOR_STATUS_DONE}, sizeof(larmor_status));
}

static void keep_lane(const struct samples *samples, const struct pack *pack, size_t lane,
                      uint64_t number)
{
    const size_t i = (size_t)((number - samples->first) / samples->every) * samples->active_count +
                     pack->active_index[lane];
    const struct row row = rows_of_lane(pack, lane, timeline_time(&samples->times, number));
    row_copy(samples->rows + i * samples->row_bytes, &row, samples->row_bytes);
}

void samples_keep(const struct samples *samples, const struct pack *pack, uint64_t number)
{
    for (size_t lane = 0; lane < pack->live; lane++)
        keep_lane(samples, pack, lane, number);
}

bool samples_row(const struct samples *samples, size_t i, struct row *row)
{
    row_copy(row, samples->rows + i * samples->row_bytes, samples->row_bytes);
    return row->status == LARMOR_STATUS_RUNNING;
}

/* The run's last sample has only the particles that are still active. */
bool samples_have_row(const struct samples *samples, double t, bool rests)
{
    const uint64_t number = timeline_count(&samples->times, t);
    return timeline_time(&samples->times, number) == t && number < samples->times.steps &&
           number % samples->every == 0 && (samples->between || rests);
}

struct sample_stamp samples_stamp(const struct samples *samples, size_t k)
{
    const uint64_t number =
        k < samples->buffered ? samples->first + k * samples->every : samples->last;
    const double t = timeline_time(&samples->times, number);
    if (samples->interval > 0)
        return (struct sample_stamp){(number + samples->every - 1) / samples->every, t,
                                     copysign(samples->interval, samples->times.h)};
    return (struct sample_stamp){number, t, samples->times.h};
}

uint64_t samples_last_index(const struct samples *samples)
{
    return samples->interval > 0 ? samples->last / samples->every : samples->last;
}

uint64_t samples_count_indices(const struct samples *samples)
{
    return samples->interval > 0 && samples->every
               ? (samples->times.steps + samples->every - 1) / samples->every + 1
               : samples->times.steps + 1;
}

double samples_total(const struct samples *samples)
{
    return samples->every ? ceil((double)samples->times.steps / (double)samples->every) + 1 : 0;
}

void samples_request(struct sample_queue *queue, const struct pack *pack, size_t lane, double t0,
                     double t1)
{
    const struct samples *samples = queue->samples;
    struct pack *copy = queue->pack;
    const uint64_t next = timeline_count(&samples->times, t0) + 1;
    for (uint64_t number = next > samples->first ? next : samples->first;
         number < samples->first + samples->buffered; number++) {
        const double t = timeline_time(&samples->times, number);
        if (timeline_before(&samples->times, t1, t))
            return;
        queue->number[copy->live] = number;
        copy->origin[copy->live] = t0;
        copy->pace[copy->live] = fabs(t - t0);
        pack_borrow(copy, pack, pack->saved, lane);
        if (queue->watch)
            history_lend(queue->watch, lane, t, copy, copy->live - 1);
        if (copy->live == LARMOR_BATCH)
            samples_flush(queue);
    }
}

/* A part of a step can fail where the whole did not. The row then holds NaN. */
void samples_flush(struct sample_queue *queue)
{
    struct pack *copy = queue->pack;
    if (!copy || !copy->live)
        return;
    stepper_advance(queue->stepper, copy);
    for (size_t lane = 0; lane < copy->live; lane++) {
        for (size_t k = RECORD_ENERGY;
             !pack_step_is_whole(copy, lane) && k < pack_row_entries(copy); k++)
            copy->entries[k][lane] = (double)NAN;
        keep_lane(queue->samples, copy, lane, queue->number[lane]);
    }
    copy->live = 0;
}

void samples_look(struct sample_queue *queue, double t, struct row *seen)
{
    struct pack *copy = queue->pack;
    const size_t active = copy->particles->active_count;
    for (size_t first = 0; first < active; first += LARMOR_BATCH) {
        pack_load(copy, first, (size_t)min_count(active - first, LARMOR_BATCH));
        for (size_t lane = 0; lane < copy->live; lane++) {
            copy->origin[lane] = copy->entries[RECORD_T][lane];
            copy->pace[lane] =
                fabs(copy->origin[lane] == t ? queue->samples->times.h : t - copy->origin[lane]);
        }
        stepper_advance(queue->stepper, copy);
        for (size_t lane = 0; lane < copy->live; lane++) {
            if (copy->origin[lane] == t)
                pack_restore_lane(copy, lane);
            if (!timeline_before(&queue->samples->times, t, copy->start_time[lane]) &&
                (copy->origin[lane] == t || pack_step_is_whole(copy, lane)))
                seen[pack_index(copy, lane)] = rows_of_lane(copy, lane, t);
        }
    }
    copy->live = 0;
}
