/* A run's summary as JSON. */
#include "api/handles.h"

/* The members of step control. Under a fixed step they are NaN, which is written as null. */
static void put_control(struct json *object, const larmor_summary *summary)
{
    const double unless_fixed = summary->tolerance > 0 ? 1 : (double)NAN;
    json_real(object, "tolerance", unless_fixed * summary->tolerance);
    json_real(object, "max_step", unless_fixed * summary->max_step);
    json_real(object, "shortest_step", unless_fixed * summary->shortest_step);
    json_real(object, "longest_step", unless_fixed * summary->longest_step);
    json_real(object, "accepted_steps", unless_fixed * (double)summary->accepted_steps);
    json_real(object, "rejected_steps", unless_fixed * (double)summary->rejected_steps);
}

static void put_errors(struct json *object, const char *key, const larmor_summary *summary,
                       bool requested)
{
    struct json errors = json_open(object, key);
    for (size_t k = 0; k < summary->errors; k++) {
        const larmor_estimate *one = &summary->error_estimates[k];
        if (one->requested != requested)
            continue;
        struct json members = json_open(&errors, one->name);
        json_real(&members, "error", one->error);
        json_real(&members, "scale", one->scale);
        json_real(&members, "limit", one->limit);
        json_count(&members, "particle", one->particle);
        if (one->stop)
            json_text(&members, "stop", one->stop);
        json_close(&members);
    }
    json_close(&errors);
}

static void put_weights(struct json *object, const larmor_summary *summary)
{
    struct json weights = json_open(object, "weights");
    json_real(&weights, "total", summary->weight);
    json_text(&weights, "unit", summary->weight_unit ? summary->weight_unit : "");
    json_real(&weights, "lost", summary->lost_fraction * summary->weight);
    json_real(&weights, "effective_particles", summary->effective_particles);
    for (size_t n = 0; n < 2; n++) {
        struct json stops = json_open(&weights, n ? "stop_errors" : "stops");
        for (size_t k = 0; k < summary->stops; k++)
            json_real(&stops, summary->stop_names[k],
                      (n ? summary->stop_weight_errors : summary->stop_weights)[k]);
        json_close(&stops);
    }
    json_close(&weights);
}

static void put_histograms(struct json *object, larmor_run *run)
{
    json_key(object, "histograms");
    for (size_t n = 0; n < run->course.results.histograms; n++) {
        const larmor_histogram *one = larmor_run_histogram(run, n);
        struct json members = {.out = object->out};
        fputs(n ? ", " : "[", object->out);
        if (one->file)
            json_text(&members, "file", one->file);
        json_real(&members, "outside_share", one->outside_share);
        struct json axes = json_open(&members, "outside");
        for (size_t k = 0; k < one->axis_count; k++)
            if (one->axes[k].edges)
                json_real(&axes, one->axes[k].name, one->outside[k]);
        json_close(&axes);
        json_close(&members);
    }
    fputc(']', object->out);
}

void run_put_summary(struct json *object, larmor_run *run)
{
    const larmor_summary *summary = &run->summary;
    json_text(object, "method", summary->method);
    json_count(object, "order", (uint64_t)summary->order);
    json_count(object, "particles", summary->particles);
    json_count(object, "steps", summary->steps);
    json_real(object, "step", summary->tolerance > 0 ? (double)NAN : summary->step);
    json_real(object, "start", summary->start);
    json_real(object, "end", summary->end);
    json_real(object, "seconds", summary->seconds);
    json_real(object, "energy_error", summary->energy_error);
    json_real(object, "modified_energy_error", summary->modified_energy_error);
    struct json status = json_open(object, "status");
    json_count(&status, "done", summary->done);
    json_count(&status, "stopped", summary->stopped);
    json_count(&status, "outside", summary->outside);
    json_count(&status, "diverged", summary->diverged);
    json_close(&status);
    json_real(object, "lost_fraction", summary->lost_fraction);
    json_real(object, "lost_fraction_error", summary->lost_fraction_error);
    json_text(object, "method_resolved", summary->method_resolved);
    json_text(object, "field_resolved", summary->field_resolved);
    json_count(object, "threads", (uint64_t)summary->threads);
    json_count(object, "ranks", (uint64_t)summary->ranks);
    json_text(object, "instruction_set", summary->instruction_set);
    json_text(object, "version", larmor_version());
    json_count(object, "evaluations", summary->evaluations);
    put_control(object, summary);
    json_real(object, "orbit_error", summary->orbit_error);
    json_real(object, "orbit_error_length", summary->orbit_error_length);
    json_count(object, "traced_twice", summary->traced_twice);
    json_count(object, "changed_fates", summary->changed_fates);
    struct json stops = json_open(object, "stops");
    for (size_t k = 0; k < summary->stops; k++)
        json_count(&stops, summary->stop_names[k], summary->stop_counts[k]);
    json_close(&stops);
    if (summary->interactions_resolved)
        json_text(object, "interactions_resolved", summary->interactions_resolved);
    put_errors(object, "errors", summary, false);
    put_errors(object, "quantity_errors", summary, true);
    if (summary->stop_weights)
        put_weights(object, summary);
    if (summary->sweep_runs)
        json_count(object, "sweep_runs", summary->sweep_runs);
    if (run->course.results.histograms)
        put_histograms(object, run);
}

const char *larmor_run_json(larmor_run *run)
{
    struct error *error = &run->context->error;
    struct draft draft;
    if (!draft_open(&draft, error))
        return NULL;
    struct json object = {.out = draft.stream};
    run_put_summary(&object, run);
    json_close(&object);
    return draft_close(&draft, &run->course.results.arena, error);
}
