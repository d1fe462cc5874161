/* Prints a scenario as YAML. */
#include "output/resolved.h"

#include "base/decimal.h"
#include "base/quote.h"

#include <inttypes.h>
#include <math.h>

static void print_distribution(FILE *out, const struct distribution *distribution, bool si)
{
    const enum spread spread = distribution->spread;
    if (spread == SPREAD_NONE) {
        print_vector(out, "", distribution->a);
    } else if (spread == SPREAD_UNIFORM || spread == SPREAD_NORMAL) {
        print_vector(out, spread == SPREAD_UNIFORM ? "{uniform: {min: " : "{normal: {mean: ",
                     distribution->a);
        print_vector(out, spread == SPREAD_UNIFORM ? ", max: " : ", sigma: ", distribution->b);
        fputs("}}", out);
    } else if (spread == SPREAD_MAXWELLIAN) {
        print_real(out, "{maxwellian: {temperature: ", distribution->size);
        fputs(si ? " J}}" : "}}", out);
    } else {
        print_real(out, "{energy: ", distribution->size);
        if (spread == SPREAD_DIRECTED)
            print_vector(out, ", direction: ", distribution->a);
        else if (spread == SPREAD_ISOTROPIC)
            fputs(", direction: isotropic", out);
        else
            fprintf(out, ", pitch_angle: %s, gyrophase: %s", decimal_of(distribution->a[0]).text,
                    spread == SPREAD_PITCHED ? decimal_of(distribution->a[1]).text : "random");
        fputc('}', out);
    }
}

/* Only the simplest groups are printed from their parsed values, in the form that the earliest
 * checkpoints hold. All others are printed as the user wrote them. */
static bool is_printed_as_written(const struct group *group)
{
    const struct particle_source *source = &group->source;
    const struct distribution *velocity = &source->velocity;
    return group->scans || group->file.species || group->file.table ||
           source->start_time.spread != SPREAD_WITH_RUN ||
           source->position.spread > SPREAD_NORMAL || velocity->spread == SPREAD_ARRIVING ||
           velocity->size_kind != SIZE_IS_ENERGY || velocity->cone > 0 ||
           source->size_spread != SPREAD_NONE || velocity->by_cosine ||
           node_get(group->node, "at") || velocity->spread == SPREAD_THERMAL || source->beam.given;
}

static void print_key(FILE *out, const char *before, const struct node *map, const char *key)
{
    if (node_get(map, key)) {
        fprintf(out, "%s%s: ", before, key);
        node_print(out, node_get(map, key));
    }
}

void resolved_print_weights(FILE *out, const struct group *group)
{
    print_key(out, ", ", group->node, "weight");
    print_key(out, ", ", group->node, "total");
}

void resolved_print_group(FILE *out, const struct group *group, const struct scenario *scenario)
{
    const bool lines = !scenario->traced->has_particle;
    const bool si = scenario->si && !lines;
    const struct species *species = &group->source.species;
    if (is_printed_as_written(group)) {
        fputs("  - ", out);
        node_print(out, group->node);
        fputc('\n', out);
        return;
    }
    fputs("  - {", out);
    if (species->name)
        fprintf(out, "species: %s, ", species->name);
    else if (si || species->charge != 1 || species->mass != 1)
        fprintf(out, "species: {charge: %s, mass: %s}, ", decimal_of(species->charge).text,
                decimal_of(species->mass).text);
    if (group->file.name) {
        fputs("file: ", out);
        quote_yaml(out, group->file.name);
        if (group->seeded)
            fprintf(out, ", seed: %" PRIu64, group->seed);
    } else {
        fprintf(out, "count: %" PRIu64 ", ", group->count);
        if (particle_source_is_random(&group->source) || scenario->interactions)
            fprintf(out, "seed: %" PRIu64 ", ", group->seed);
        fputs("position: ", out);
        print_distribution(out, &group->source.position, si);
        if (!lines) {
            fputs(", velocity: ", out);
            print_distribution(out, &group->source.velocity, si);
        }
    }
    resolved_print_weights(out, group);
    fputs("}\n", out);
}

static void print_path(FILE *out, const char *before, const struct output_file *file)
{
    if (file->path) {
        fputs(before, out);
        quote_yaml(out, file->path);
    }
}

static void print_point(FILE *out, const char *before, larmor_vec3 x)
{
    print_vector(out, before, (const double[]){x.x, x.y, x.z});
}

static void print_level(FILE *out, const char *before, const char *between, struct level level)
{
    fputs(before, out);
    node_print(out, level.name);
    fputs(between, out);
    node_print(out, level.value ? level.value : &(struct node){.kind = NODE_SCALAR, .text = "0"});
}

void resolved_print_section(FILE *out, const char *before, const struct section *section)
{
    fputs(before, out);
    if (section->level.name) {
        print_level(out, "of: ", ", value: ", section->level);
    } else if (section->phi) {
        fputs(section->planes > 1 ? "phi: [" : "phi: ", out);
        for (size_t k = 0; k < section->planes; k++) {
            print_real(out, k ? ", " : "", section->phi[k]);
            fputs(section->planes > 1 ? " rad" : "", out);
        }
        fputs(section->planes > 1 ? "]" : "", out);
    } else {
        print_point(out, "point: ", section->plane->point);
        print_point(out, ", normal: ", section->plane->normal);
    }
    fputc('}', out);
}

void resolved_print_columns(FILE *out, const struct columns *columns)
{
    for (size_t k = 0; k < columns->count; k++)
        fprintf(out, "%s%s", k ? ", " : "\n  columns: [", columns->column[k].name);
    fputs(columns->count ? "]" : "", out);
}

void resolved_print_cadence(FILE *out, const struct scenario *scenario)
{
    if (scenario->output.interval > 0)
        print_real(out, "\n  interval: ", scenario->output.interval);
    else if (scenario->time.tolerance == 0)
        fprintf(out, "\n  every: %" PRIu64, scenario->output.every);
    fputs(scenario->output.last_rows ? "\n  last_rows: true" : "", out);
}

/* A histogram's sums do not depend on the name of its file. */
void resolved_print_requests(FILE *out, const struct scenario *scenario, bool all)
{
    const struct outputs *outputs = &scenario->output;
    const struct node *node = node_get(scenario->root, "output");
    if (all) {
        print_key(out, "\n  ", node, "statistics");
        print_key(out, "\n  ", node, "histograms");
        print_key(out, "\n  ", node, "loads");
    }
    for (size_t k = 0, listed = 0; !all && k < outputs->histograms; k++) {
        if (!outputs->histogram[k].over_time)
            continue;
        fputs(listed++ ? "" : "\n  histograms:", out);
        print_key(out, "\n    - ", outputs->histogram[k].node, "axes");
        print_key(out, "\n      ", outputs->histogram[k].node, "sum");
    }
    print_key(out, "\n  ", node, "samples_per_step");
}

static void print_outputs(FILE *out, const struct scenario *scenario, const struct columns *columns)
{
    const struct outputs *outputs = &scenario->output;
    fputs("output:", out);
    resolved_print_cadence(out, scenario);
    print_path(out, "\n  trajectory: ", &outputs->file[OUTPUT_TRAJECTORY]);
    print_path(out, "\n  final: ", &outputs->file[OUTPUT_FINAL]);
    print_path(out, "\n  section: {file: ", &outputs->file[OUTPUT_SECTION]);
    if (outputs->file[OUTPUT_SECTION].path)
        resolved_print_section(out, ", ", &outputs->section);
    print_path(out, "\n  checkpoint: {file: ", &outputs->checkpoint);
    if (outputs->checkpoint_every)
        fprintf(out, ", every: %" PRIu64, outputs->checkpoint_every);
    fputs(outputs->checkpoint.path ? "}" : "", out);
    resolved_print_columns(out, columns);
    resolved_print_requests(out, scenario, true);
    fputc('\n', out);
}

static void print_as_written(FILE *out, const struct scenario *scenario, const char *key)
{
    print_key(out, "", scenario->root, key);
    fputs(node_get(scenario->root, key) ? "\n" : "", out);
}

void resolved_print_sweep(FILE *out, const struct scenario *scenario)
{
    const struct sweep *sweep = &scenario->sweep;
    for (const struct swept *one = sweep->swept; one < sweep->swept + sweep->count; one++) {
        fputs(one == sweep->swept ? "sweep:\n  " : "  ", out);
        quote_yaml(out, one->path);
        fputs(": {", out);
        if (strcmp(one->name, one->path) != 0)
            fprintf(out, "name: %s, ", one->name);
        for (size_t i = 0; i < one->count; i++) {
            fputs(i ? ", " : "values: [", out);
            node_print(out, one->written[i]);
        }
        fputs("]}\n", out);
    }
}

void resolved_print_conventions(FILE *out, const struct scenario *scenario)
{
    fprintf(out, "units: %s\nrelativistic: %s\n", scenario->si ? "si" : "normalized",
            scenario->relativistic ? "true" : "false");
    print_as_written(out, scenario, "constants");
    print_as_written(out, scenario, "define");
}

void resolved_print_time(FILE *out, const struct scenario *scenario, bool with_end)
{
    const struct time_span *time = &scenario->time;
    print_real(out, "time:\n  start: ", time->start);
    if (with_end)
        print_real(out, "\n  end: ", time->end);
    if (time->tolerance > 0)
        print_real(out, "\n  tolerance: ", time->tolerance);
    else
        print_real(out, time->step > 0 ? "\n  step: " : "\n  steps_per_gyration: ",
                   time->step + time->steps_per_gyration);
    if (time->max_step > 0)
        print_real(out, "\n  max_step: ", time->max_step);
    fputc('\n', out);
}

void resolved_print_stops(FILE *out, const struct stops *stops, bool with_names)
{
    for (size_t k = 0; k < stops->own; k++) {
        const struct stop *stop = &stops->stop[k];
        fputs(k ? "" : "stop:\n", out);
        if (stop->level.name) {
            print_level(out, stop->above ? "  - above: {" : "  - below: {", ": ", stop->level);
            fputc('}', out);
        } else if (mesh_of(&stop->barrier)) {
            fputs("  - mesh: ", out);
            shape_mesh.print(out, &stop->barrier.shape);
        } else {
            fprintf(out, "  - %s: ", stop->barrier.inside ? "inside" : "outside");
            shape_print(out, &stop->barrier.shape);
        }
        if (with_names && stop->named) {
            fputs("\n    name: ", out);
            quote_yaml(out, stops->names[stop->name]);
        }
        fputs(with_names && !stop->loss ? "\n    loss: false\n" : "\n", out);
    }
}

void resolved_print(FILE *out, const struct scenario *scenario, const struct model *model,
                    const struct columns *columns)
{
    resolved_print_conventions(out, scenario);
    /* A sweep's paths refer to the scenario as it was written, so these keys are printed that
     * way. */
    static const char *const swept[] = {"field", "method", "interactions", "stop"};
    for (size_t k = 0; scenario->sweep.count && k < COUNT_OF(swept); k++)
        print_as_written(out, scenario, swept[k]);
    resolved_print_sweep(out, scenario);
    if (!scenario->sweep.count)
        fprintf(out, "field: %s\nmethod: %s\n", model->field_resolved, model->method->resolved);
    if (!scenario->sweep.count && model->interactions_resolved)
        fprintf(out, "interactions: %s\n", model->interactions_resolved);
    fputs("particles:\n", out);
    for (size_t g = 0; g < scenario->particles.count; g++)
        resolved_print_group(out, &scenario->particles.group[g], scenario);
    resolved_print_time(out, scenario, true);
    if (!scenario->sweep.count)
        resolved_print_stops(out, &scenario->stops, true);
    fputs(scenario->estimate ? "" : "estimate: false\n", out);
    if (scenario->estimated.count)
        print_as_written(out, scenario, "estimate");
    print_as_written(out, scenario, "ignore");
    print_outputs(out, scenario, columns);
}

const char *resolved_text(const struct scenario *scenario, const struct model *model,
                          const struct columns *columns, struct arena *arena, struct error *error)
{
    struct draft draft;
    if (!draft_open(&draft, error))
        return NULL;
    resolved_print(draft.stream, scenario, model, columns);
    return draft_close(&draft, arena, error);
}
