/* What a caller reads from an engine between segments: the summary, and the particles' rows. */
#include "engine/engine.h"

#include "base/isa.h"
#include "source/draw.h"

static double progress_of(const struct engine *engine)
{
    const size_t active = engine->particles.active_count;
    const double share =
        engine->open && active ? (double)engine->adaptive.arrived / (double)active : 0;
    const double t = engine->t + share * (engine->segment.until - engine->t);
    return engine_finished(engine)
               ? 1
               : (t - engine->timeline.start) / (engine->timeline.end - engine->timeline.start);
}

void engine_summarise(const struct engine *engine, larmor_summary *summary)
{
    const struct engine_plan *plan = &engine->plan;
    const struct monitor *monitor = &engine->monitor;
    const struct findings *findings = &monitor->findings;
    const struct sweep *sweep = &plan->scenario->sweep;
    const bool adaptive = plan_is_adaptive(plan);
    const double step = fabs(engine->timeline.h);
    const uint64_t particles = plan->scenario->particles.particles;
    const double total = (double)particles;
    const double unless_lines = plan->scenario->traced->has_particle ? 1 : (double)NAN;
    const double lost =
        plan->scenario->particles.weighted
            ? (double)NAN
            : (double)(monitor->stopped.lost + monitor->ended[FATE_OUTSIDE]) / total;
    *summary = (larmor_summary){
        .method = plan->method->plugin->name,
        .method_resolved = plan->method->resolved,
        .field_resolved = plan->model->field_resolved,
        .interactions_resolved = plan->model->interactions_resolved,
        .instruction_set = isa_name(plan->model->isa),
        .order = plan->method->method.order,
        .threads = (int)min_count(engine->workers.count,
                                  padded_count(plan_even_share(plan)) / LARMOR_LANES),
        .ranks = plan->cluster ? plan->cluster->size : 1,
        .particles = particles,
        .steps = adaptive ? findings->most_steps : engine->timeline.steps,
        .steps_taken = adaptive ? findings->most_steps : engine->step,
        .resumed_at = engine->resumed_steps,
        .start = engine->timeline.start,
        .end = engine->timeline.end,
        .step = adaptive ? 0 : step,
        .seconds = summary->seconds,
        .energy_error = unless_lines * monitor_energy_error(monitor, particles, findings->physical),
        .modified_energy_error =
            unless_lines * monitor_energy_error(monitor, particles, findings->modified),
        .done = engine_finished(engine) ? monitor->remaining : 0,
        .stopped = monitor->ended[FATE_STOPPED],
        .outside = monitor->ended[FATE_OUTSIDE],
        .diverged = monitor_diverged(monitor),
        .lost_fraction = lost,
        .lost_fraction_error = sqrt(lost * (1 - lost) / total),
        .orbit_error = (double)NAN,
        .orbit_error_length = (double)NAN,
        .progress = sweep->count ? ((double)plan->scenario->combination + progress_of(engine)) /
                                       (double)sweep->combinations
                                 : progress_of(engine),
        .evaluations = findings->evaluations,
        .tolerance = plan->time.tolerance,
        .max_step = adaptive ? step : 0,
        .shortest_step = findings->shortest,
        .longest_step = findings->longest,
        .accepted_steps = findings->accepted,
        .rejected_steps = findings->rejected,
        .stops = plan->scenario->stops.name_count,
        .stop_names = plan->scenario->stops.names,
        .stop_counts = monitor->stopped.at_name,
        .sweep_runs = sweep->count ? sweep->combinations : 0,
    };
}

struct row engine_row(const struct engine *engine, size_t index)
{
    return rows_of_particle(&engine->particles, index, engine_finished(engine));
}

double engine_step_of(const struct engine *engine, size_t index)
{
    const struct particles *particles = &engine->particles;
    const double own =
        plan_is_adaptive(&engine->plan)
            ? particles_record(particles, index)[particles->layout.control + CONTROL_STEP]
            : 0;
    return own > 0 ? own : fabs(engine->timeline.h);
}

void engine_look(const struct engine *engine, double t, struct row *seen)
{
    for (size_t index = 0; index < engine->particles.count; index++)
        seen[index].status = LARMOR_STATUS_DONE;
    samples_look(&engine->workers.worker[0]->queue, t, seen);
}

uint64_t engine_evaluations(const struct engine *engine)
{
    uint64_t sum = engine->monitor.findings.evaluations;
    for (size_t w = 0; w < engine->workers.count; w++)
        sum += engine->workers.worker[w]->findings.evaluations;
    return sum;
}

size_t engine_sample_count(const struct engine *engine)
{
    return engine->open ? 0 : samples_count(&engine->samples);
}

static bool from_buffer(const void *data, size_t i, struct row *row)
{
    return samples_row(&((const struct engine *)data)->samples, i, row);
}

static bool from_active(const void *data, size_t i, struct row *row)
{
    const struct engine *engine = data;
    *row = engine_row(engine, engine->particles.active[i]);
    const double start = draw_start_time(engine->plan.scenario, row->id);
    return start == engine->timeline.start || timeline_before(&engine->timeline, start, engine->t);
}

static bool from_start(const void *data, size_t i, struct row *row)
{
    const struct engine *engine = data;
    *row = engine_row(engine, i);
    return row->t == engine->timeline.start && isfinite(row->energy) &&
           isfinite(row->modified_energy);
}

static bool from_all(const void *data, size_t i, struct row *row)
{
    *row = engine_row(data, i);
    return true;
}

bool engine_send_sample(const struct engine *engine, size_t sample, row_sink *sink, void *data,
                        struct error *error)
{
    const size_t active_count = engine->samples.active_count;
    struct row_transfer transfer = {from_active, engine, 0, engine->particles.active_count,
                                    sink,        data};
    if (sample < engine->samples.buffered)
        transfer = (struct row_transfer){
            from_buffer, engine, sample * active_count, (sample + 1) * active_count, sink, data};
    else if (engine->samples.last == 0)
        transfer =
            (struct row_transfer){from_start, engine, 0, engine->particles.count, sink, data};
    return rows_send(engine->plan.cluster, transfer, error);
}

bool engine_send_final(const struct engine *engine, row_sink *sink, void *data, struct error *error)
{
    return rows_send(
        engine->plan.cluster,
        (struct row_transfer){from_all, engine, 0, engine->particles.count, sink, data}, error);
}
