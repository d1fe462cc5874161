#include "loader/resolved.h"

#include "base/decimal.h"
#include "base/quote.h"

#include <inttypes.h>

static void print_vector(FILE *out, const char *before, const double *vector)
{
    fprintf(out, "%s[%s, %s, %s]", before, decimal_of(vector[0]).text, decimal_of(vector[1]).text,
            decimal_of(vector[2]).text);
}

static void print_distribution(FILE *out, const struct distribution *distribution)
{
    if (distribution->spread == SPREAD_NONE) {
        print_vector(out, "", distribution->a);
        return;
    }
    const bool uniform = distribution->spread == SPREAD_UNIFORM;
    print_vector(out, uniform ? "{uniform: {min: " : "{normal: {mean: ", distribution->a);
    print_vector(out, uniform ? ", max: " : ", sigma: ", distribution->b);
    fputs("}}", out);
}

static void print_group(FILE *out, const struct group *group)
{
    fputs("  - {", out);
    if (group->file) {
        fputs("file: ", out);
        quote_yaml(out, group->file);
    } else {
        fprintf(out, "count: %" PRIu64 ", ", group->count);
        if (group_is_random(group))
            fprintf(out, "seed: %" PRIu64 ", ", group->seed);
        fputs("position: ", out);
        print_distribution(out, &group->position);
        fputs(", velocity: ", out);
        print_distribution(out, &group->velocity);
    }
    fputs("}\n", out);
}

static void print_path(FILE *out, const char *before, const struct output_file *file)
{
    if (file->path) {
        fputs(before, out);
        quote_yaml(out, file->path);
    }
}

static void print_outputs(FILE *out, const struct outputs *outputs)
{
    fprintf(out, "output:\n  every: %" PRIu64, outputs->every);
    print_path(out, "\n  trajectory: ", &outputs->file[OUTPUT_TRAJECTORY]);
    print_path(out, "\n  final: ", &outputs->file[OUTPUT_FINAL]);
    fputc('\n', out);
}

void resolved_print(FILE *out, const struct scenario *scenario, const struct model *model)
{
    fprintf(out, "field: %s\nmethod: %s\nparticles:\n", model->field_resolved,
            model->method->resolved);
    for (size_t g = 0; g < scenario->particles.count; g++)
        print_group(out, &scenario->particles.group[g]);
    const struct time_span *time = &scenario->time;
    fprintf(out, "time:\n  start: %s\n  end: %s\n", decimal_of(time->start).text,
            decimal_of(time->end).text);
    fprintf(out, "  step: %s\n", decimal_of(time->step).text);
    print_outputs(out, &scenario->output);
}
