/* Prints a run's summary, as text or as JSON. */
#include "cli/summary.h"

#include "base/quote.h"
#include "estimate/measures.h"

#include <inttypes.h>

enum {
    WIDEST = 200 /* a plugin's description is cut after so many bytes */
};

static void print_resolved(FILE *out, const char *label, const char *yaml)
{
    size_t length = strnlen(yaml, WIDEST);
    while (length && (yaml[length] & 0xc0) == 0x80) /* not within a character of UTF-8 */
        length--;
    fprintf(out, "%-17s%.*s%s", label, (int)length, yaml, yaml[length] ? "..." : "");
}

static void print_statuses(FILE *out, const larmor_summary *summary)
{
    const uint64_t counts[] = {summary->done, summary->stopped, summary->outside,
                               summary->diverged};
    const char *separator = ":";
    fprintf(out, "particles        %" PRIu64, summary->particles);
    for (size_t k = 0; k < COUNT_OF(counts); k++) {
        if (counts[k]) {
            fprintf(out, "%s %" PRIu64 " %s", separator, counts[k],
                    larmor_status_name((larmor_status)(LARMOR_STATUS_DONE + k)));
            separator = ",";
        }
    }
    fputc('\n', out);
}

static void print_stops(FILE *out, const larmor_summary *summary)
{
    for (size_t k = 0; k < summary->stops; k++) {
        const bool weighted = summary->stop_weights;
        const double fraction = weighted
                                    ? summary->stop_weights[k] / summary->weight
                                    : (double)summary->stop_counts[k] / (double)summary->particles;
        fprintf(out, "%-17s%s: %" PRIu64, k ? "" : "stopped at", summary->stop_names[k],
                summary->stop_counts[k]);
        if (summary->particles > 1)
            fprintf(out, ", or %.4g +/- %.2g of all", fraction,
                    weighted ? summary->stop_weight_errors[k] / summary->weight
                             : sqrt(fraction * (1 - fraction) / (double)summary->particles));
        if (weighted && summary->sweep_runs > 1)
            fputs(" the weight", out);
        else if (weighted)
            fprintf(out, "%s weight, which is %.4g%s",
                    summary->particles > 1 ? " the" : ", with its", summary->stop_weights[k],
                    summary->weight_unit ? " 1/s" : "");
        fputc('\n', out);
    }
}

static void print_sweep(FILE *out, const struct sweep *sweep)
{
    for (const struct swept *one = sweep->swept; one < sweep->swept + sweep->count; one++) {
        fprintf(out, "%-17s%s: %s", one == sweep->swept ? "sweep" : "", one->name,
                one->written[0]->text);
        if (one->count > 1)
            fprintf(out, " to %s, in %zu values", one->written[one->count - 1]->text, one->count);
        fputc('\n', out);
    }
    if (sweep->combinations > 1)
        fprintf(out,
                "%17sthe lines above are of its last run, and those below of all %zu together\n",
                "", sweep->combinations);
}

static void print_file(FILE *out, larmor_run *run, size_t role)
{
    const larmor_histogram *histogram =
        role >= OUTPUT_HISTOGRAMS ? larmor_run_histogram(run, role - OUTPUT_HISTOGRAMS) : NULL;
    fprintf(out, "wrote            %s", run->course.whole->output.file[role].path);
    for (size_t k = 0, listed = 0; histogram && k < histogram->axis_count; k++) {
        if (histogram->outside[k] == 0)
            continue;
        if (listed++)
            fprintf(out, " or %s", histogram->axes[k].name);
        else
            fprintf(out, "; %.3g%% falls outside its range of %s", 100 * histogram->outside_share,
                    histogram->axes[k].name);
    }
    fputc('\n', out);
}

static void print_steps(FILE *out, const larmor_summary *summary, const char *unit)
{
    if (summary->tolerance > 0) {
        fprintf(out, "tolerance        %g, with max_step %.9g%s, from t = %.9g to %.9g%s\n",
                summary->tolerance, summary->max_step, unit, summary->start, summary->end, unit);
        fprintf(out, "steps            %" PRIu64 " of %.3g to %.3g%s, and %" PRIu64 " rejected",
                summary->accepted_steps, summary->shortest_step, summary->longest_step, unit,
                summary->rejected_steps);
        if (summary->particles > 1)
            fprintf(out, "; at most %" PRIu64 " for one particle", summary->steps);
        fputc('\n', out);
    } else {
        fprintf(out, "steps            %" PRIu64 " of %.9g%s, from t = %.9g to %.9g%s\n",
                summary->steps, summary->step, unit, summary->start, summary->end, unit);
    }
    fprintf(out, "evaluations      %" PRIu64 " of the field\n", summary->evaluations);
}

static void print_orbit_error(FILE *out, const larmor_summary *summary, const char *unit,
                              bool kicked)
{
    if (isnan(summary->orbit_error))
        return;
    fprintf(out, "orbit error      about %.2g%s, or %.1e of the orbit's size",
            summary->orbit_error_length, unit, summary->orbit_error);
    fputs(kicked ? ", between kicks" : "", out);
    if (summary->particles > 1)
        fprintf(out, ", for the worst of %" PRIu64 " traced twice", summary->traced_twice);
    if (summary->particles > 1 || summary->changed_fates)
        fprintf(out, "; %" PRIu64 " changed their fate", summary->changed_fates);
    fputc('\n', out);
}

/* Prints one measure of the error. The position is left out if it would only repeat the line "orbit
 * error", as it does unless the gyrophase makes up most of that. */
static void print_measure(FILE *out, const larmor_summary *summary, const larmor_estimate *one)
{
    const struct yardstick *measure = measure_of(one);
    if (measure == &measures[MEASURE_POSITION] &&
        !(one->error / one->scale < summary->orbit_error / 2))
        return;
    fprintf(out, "%19s%s%s%s: ", "", one->requested ? one->name : measure->words,
            one->stop ? " at stop " : "", one->stop ? one->stop : "");
    if (measure == &measures[MEASURE_GYROPHASE] && one->error > LOST_PHASE)
        fputs("lost", out);
    else
        fprintf(out, "about %.2g%s%s", one->error, one->unit ? " " : "",
                one->unit ? one->unit : "");
    if (measure_scale_of(one) && one->scale > 0)
        fprintf(out, ", or %.1e of %s", one->error / one->scale, measure_scale_of(one));
    fputc('\n', out);
}

static void print_energy(FILE *out, const char *label, double error, bool kept, const char *remark)
{
    if (isnan(error))
        fprintf(out, "%-17snot measured, since every particle diverged\n", label);
    else
        fprintf(out, "%-17s%s %.2e%s\n", label,
                kept ? "worst relative error" : "largest relative change", error, remark);
}

void summary_print(FILE *out, larmor_run *run)
{
    const larmor_summary *summary = &run->summary;
    const struct scenario *scenario = run->course.engine.plan.scenario;
    print_resolved(out, "field", summary->field_resolved);
    fputc('\n', out);
    print_resolved(out, "method", summary->method_resolved);
    fprintf(out, ", of order %d%s\n", summary->order,
            scenario->relativistic ? ", relativistic" : "");
    if (summary->interactions_resolved) {
        print_resolved(out, "interactions", summary->interactions_resolved);
        fputc('\n', out);
    }
    print_sweep(out, &scenario->sweep);
    print_steps(out, summary, scenario_time_suffix(scenario));
    print_statuses(out, summary);
    if (summary->stop_weights)
        fprintf(out, "weight           %.6g%s in %s, as evenly spread as over %.0f particles\n",
                summary->weight, summary->weight_unit ? " 1/s" : "",
                summary->sweep_runs > 1 ? "each run" : "all", summary->effective_particles);
    if (summary->stops > 1 || (summary->stops && scenario->stops.stop->named))
        print_stops(out, summary);
    if ((scenario->stops.count || summary->outside) && summary->particles > 1 &&
        scenario->stops.tells_losses)
        fprintf(out, "fraction lost    %.4g +/- %.2g (standard error)%s\n", summary->lost_fraction,
                summary->lost_fraction_error, summary->stop_weights ? ", by weight" : "");
    print_orbit_error(out, summary, scenario->si ? " m" : "", run->course.model.has_kicks);
    for (size_t k = 0; k < summary->errors; k++)
        print_measure(out, summary, &summary->error_estimates[k]);
    const bool kept = plan_is_conservative(&run->course.engine.plan);
    const char *booked = summary->interactions_resolved ? ", less the interactions' work" : "";
    if (scenario->traced->has_particle) {
        print_energy(out, "physical energy", summary->energy_error, kept,
                     kept ? booked
                     : model_is_conservative(&run->course.model)
                         ? " (the method adds a force)"
                         : " (this field does not conserve it)");
        print_energy(out, "modified energy", summary->modified_energy_error, kept, booked);
    }
    fprintf(out, "wall time        %.3g s on ", summary->seconds);
    if (summary->ranks > 1)
        fprintf(out, "%d ranks of ", summary->ranks);
    fprintf(out, "%d thread%s, %s\n", summary->threads, summary->threads == 1 ? "" : "s",
            summary->instruction_set);
    for (size_t role = 0; role < OUTPUT_ROLES; role++)
        if (scenario->output.file[role].path)
            print_file(out, run, role);
}

void summary_print_json(FILE *out, larmor_run *run, const char *const *warnings, size_t count)
{
    struct json object = {.out = out};
    run_put_summary(&object, run);
    json_texts(&object, "warnings", warnings, count);
    json_key(&object, "warning_ids");
    fputc('[', out);
    for (size_t k = 0; k < count; k++) {
        char identifier[LIMIT_NAME + 1];
        const char *start = strrchr(warnings[k], '[') + 1;
        snprintf(identifier, sizeof identifier, "%.*s", (int)strlen(start) - 1, start);
        fputs(k ? ", " : "", out);
        quote_json(out, identifier);
    }
    fputc(']', out);
    json_close(&object);
    fputc('\n', out);
}
