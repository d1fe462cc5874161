/* Describes a run as YAML, and finds where two such descriptions differ. */
#include "output/identity.h"

#include "base/bounds.h"
#include "base/decimal.h"
#include "base/digest.h"
#include "base/names.h"
#include "base/quote.h"
#include "document/parse.h"
#include "output/resolved.h"

#include <errno.h>
#include <inttypes.h>

enum {
    LISTED_GROUPS = 100 /* beyond these, the groups are known by their digest alone */
};

static void print_content(FILE *out, const char *before, const char *path, uint64_t digest)
{
    fputs(before, out);
    quote_yaml(out, name_of_file(path));
    fprintf(out, ", content: x%016" PRIx64 "}", digest);
}

static bool digest_file(const char *path, uint64_t *digest, struct error *error)
{
    FILE *in = fopen(path, "rbe");
    char block[BUFSIZ];
    for (size_t size = 0; in && (size = fread(block, 1, sizeof block, in));)
        *digest = digest_bytes(*digest, block, size);
    const bool failed = !in || ferror(in);
    if (in)
        fclose(in);
    return !failed || error_failure(error, "cannot read \"%s\" again: %s; keep it in place", path,
                                    strerror(errno));
}

/* The standard input has been read already, but text_read keeps a copy. */
static bool digest_standard_input(uint64_t *digest, struct error *error)
{
    struct text text;
    if (!text_read(&text, "-", LIMIT_DATA_BYTES, NOWHERE, error))
        return false;
    *digest = digest_bytes(*digest, text.data, text.length);
    text_free(&text);
    return true;
}

static bool print_files(FILE *out, const struct model *model, struct error *error)
{
    fputs("files: [", out);
    for (const struct model_file *file = model->files; file; file = file->next) {
        uint64_t digest = DIGEST_START;
        const struct memory_table *memory = file->memory;
        if (memory)
            digest = digest_bytes(digest_bytes(digest, memory->text.data, memory->text.length),
                                  memory->values, memory->rows * memory->columns * sizeof(double));
        else if (text_is_standard_input(file->path) ? !digest_standard_input(&digest, error)
                                                    : !digest_file(file->path, &digest, error))
            return false;
        print_content(out, file == model->files ? "{file: " : ", {file: ", file->path, digest);
    }
    fputs("]\n", out);
    return true;
}

static uint64_t digest_numbers(uint64_t digest, const double *numbers, size_t count)
{
    for (size_t n = 0; numbers && n < count; n++)
        digest = digest_word(digest, larmor_bits(numbers[n]));
    return digest;
}

static void print_file_group(FILE *out, const struct group *group)
{
    const struct particle_file *file = &group->file;
    const struct species *species = &group->source.species;
    const struct node *start_time = node_get(group->node, "start_time");
    uint64_t digest = file->holds_u ? digest_word(DIGEST_START, 1) : DIGEST_START;
    digest = digest_numbers(digest, file->rows, 6 * file->count);
    digest = digest_numbers(digest, file->times, file->count);
    digest = digest_numbers(digest, group->at_center ? file->energies : NULL, file->count);
    digest = digest_numbers(digest, group->weighting.of_row, file->count);
    for (size_t i = 0; file->species && group->varies_species && i < file->count; i++)
        digest =
            digest_numbers(digest, (double[]){file->species[i].charge, file->species[i].mass}, 2);
    fprintf(out, "  - {charge: %s, mass: %s", decimal_of(species->charge).text,
            decimal_of(species->mass).text);
    fputs(group->at_center ? ", at: center" : file->markers ? ", at: particle" : "", out);
    if (group->varies_species && !file->species) {
        fputs(", species: ", out);
        node_print(out, node_get(group->node, "species"));
    }
    if (start_time || group->seeded)
        fprintf(out, ", seed: %" PRIu64, group->seed);
    if (start_time) {
        fputs(", start_time: ", out);
        node_print(out, start_time);
    }
    resolved_print_weights(out, group);
    print_content(out, ", file: ", file->path, digest);
    fputc('\n', out);
}

static void print_groups(FILE *out, const struct scenario *scenario)
{
    for (size_t g = 0; g < scenario->particles.count; g++) {
        const struct group *group = &scenario->particles.group[g];
        const struct density *density = group->source.density;
        if (group->file.rows)
            print_file_group(out, group);
        else
            resolved_print_group(out, group, scenario);
        if (group->source.region.path) {
            fputs("  - ", out);
            shape_print(out, &group->source.region);
            fputc('\n', out);
        }
        if (density && density->path) {
            print_content(out, "  - {file: ", density->path,
                          digest_numbers(DIGEST_START, density->rows, 2 * density->count));
            fputc('\n', out);
        }
    }
}

static bool print_particles(FILE *out, const struct scenario *scenario, struct arena *arena,
                            struct error *error)
{
    struct draft draft;
    if (!draft_open(&draft, error))
        return false;
    print_groups(draft.stream, scenario);
    const char *groups = draft_close(&draft, arena, error);
    if (groups && scenario->particles.count > LISTED_GROUPS)
        fprintf(out, "particles: x%016" PRIx64 "\n",
                digest_bytes(DIGEST_START, groups, strlen(groups)));
    else if (groups)
        fprintf(out, "particles:\n%s", groups);
    return groups;
}

const char *identity_describe(const struct engine_plan *plan, const struct columns *columns,
                              struct arena *arena, struct error *error)
{
    const struct scenario *scenario = plan->scenario;
    const struct outputs *outputs = &scenario->output;
    struct draft draft;
    if (!draft_open(&draft, error))
        return NULL;
    FILE *out = draft.stream;
    resolved_print_conventions(out, scenario);
    for (size_t k = 0; k < plan->model->field_count; k++)
        fprintf(out, "%s%s", k ? ", " : "field: [", plan->model->fields[k]->identity);
    fprintf(out, "]\nmethod: %s\n", plan->method->identity);
    for (size_t k = 0; k < plan->model->interaction_count; k++)
        fprintf(out, "%s  - %s\n", k ? "" : "interactions:\n",
                plan->model->interactions[k]->identity);
    const bool ok =
        print_files(out, plan->model, error) && print_particles(out, scenario, arena, error);
    /* A sweep's checkpoint holds the results of its finished runs, so nothing that affects those
     * may change: not the end, the stops' names or the requested sums. */
    const bool swept = scenario->sweep.count;
    resolved_print_sweep(out, scenario);
    resolved_print_time(out, scenario, swept);
    resolved_print_stops(out, &scenario->stops, swept);
    for (size_t k = 0; k < scenario->stops.count; k++) {
        const struct shaped_part *part = scenario->stops.stop[k].part;
        const struct barrier *barrier = part ? &part->barrier : stops_barrier(&scenario->stops, k);
        if (!mesh_of(barrier))
            continue;
        fprintf(out, "mesh_%zu", k);
        print_content(out, ": {file: ", barrier->shape.path, mesh_of(barrier)->digest);
        fputc('\n', out);
    }
    /* The files that grow must go on as they began. */
    fputs("output:\n  trajectory: ", out);
    if (outputs->file[OUTPUT_TRAJECTORY].path) {
        fputs(outputs->openpmd ? "openPMD" : "CSV", out);
        resolved_print_cadence(out, scenario);
    }
    if (outputs->file[OUTPUT_SECTION].path)
        resolved_print_section(out, "\n  section: {", &outputs->section);
    resolved_print_requests(out, scenario, swept);
    if (swept && scenario_keeps_final(scenario))
        fputs(outputs_have_openpmd_final(outputs) ? "\n  final: kept for openPMD"
                                                  : "\n  final: kept",
              out);
    if (columns &&
        (swept || outputs->file[OUTPUT_TRAJECTORY].path || outputs->file[OUTPUT_SECTION].path))
        resolved_print_columns(out, columns);
    const char *text = draft_close(&draft, arena, error);
    return ok ? text : NULL;
}

struct comparer {
    struct difference *difference;
    struct arena *arena;
    struct error *error;
};

/* Returns false, which ends the comparison. */
static bool differ(const struct comparer *comparer, const char *path, const struct node *was,
                   const struct node *is)
{
    const struct node *nodes[] = {was, is};
    const char *texts[] = {"absent, or its default", "absent, or its default"};
    for (size_t k = 0; k < 2; k++)
        if (nodes[k] && nodes[k]->kind != NODE_NULL)
            texts[k] = node_to_string(nodes[k], comparer->arena, comparer->error);
    if (texts[0] && texts[1])
        *comparer->difference = (struct difference){.key = path, .was = texts[0], .is = texts[1]};
    return false;
}

static bool compare(const struct comparer *comparer, const char *path, const struct node *was,
                    const struct node *is);

static bool compare_maps(const struct comparer *comparer, const char *path, const struct node *was,
                         const struct node *is)
{
    const struct node *content[] = {node_get(was, "content"), node_get(is, "content")};
    if (content[0] && content[1] && node_get(is, "file") &&
        strcmp(content[0]->text, content[1]->text) != 0) {
        comparer->difference->file = node_get(is, "file")->text;
        return false;
    }
    for (size_t i = 0; i < (size_t)was->count + is->count; i++) {
        const char *key = (i < was->count ? node_key(was, i) : node_key(is, i - was->count))->text;
        if (i >= was->count && node_get(was, key))
            continue;
        const char *below =
            arena_format(comparer->arena, comparer->error, "%s%s%s", path, *path ? "." : "", key);
        if (!below || !compare(comparer, below, node_get(was, key), node_get(is, key)))
            return false;
    }
    return true;
}

static bool compare(const struct comparer *comparer, const char *path, const struct node *was,
                    const struct node *is)
{
    if (!was || !is || was->kind != is->kind || (was->kind == NODE_LIST && was->count != is->count))
        return was == is || differ(comparer, path, was, is);
    if (was->kind == NODE_MAP)
        return compare_maps(comparer, path, was, is);
    for (size_t i = 0; i < was->count; i++) {
        const char *below = was->count > 1
                                ? arena_format(comparer->arena, comparer->error, "%s.%zu", path, i)
                                : path;
        if (!below || !compare(comparer, below, was->items[i], is->items[i]))
            return false;
    }
    return strcmp(was->text, is->text) == 0 || differ(comparer, path, was, is);
}

bool identity_find_difference(const char *first, const char *second, const char *source,
                              struct difference *difference, struct arena *arena,
                              struct error *error)
{
    const struct comparer comparer = {difference, arena, error};
    *difference = (struct difference){0};
    if (strcmp(first, second) == 0)
        return true;
    const struct node *was = node_parse_string(first, source, arena, error);
    const struct node *is = was ? node_parse_string(second, "the scenario", arena, error) : NULL;
    return is && (compare(&comparer, "", was, is) || difference->key || difference->file);
}

bool identity_compare(const char *stored, const char *present, const struct output_file *checkpoint,
                      struct arena *arena, struct error *error)
{
    static const char remedy[] = "restore it, or run without --resume to start again";
    struct difference found;
    if (!identity_find_difference(stored, present, checkpoint->path, &found, arena, error))
        return false;
    if (found.file)
        return error_input(error, checkpoint->place,
                           "cannot resume from \"%s\": the file \"%s\" has changed; %s",
                           checkpoint->path, found.file, remedy);
    return !found.key ||
           error_input(error, checkpoint->place,
                       "cannot resume from \"%s\": %s was %.200s, and is now %.200s; %s",
                       checkpoint->path, found.key, found.was, found.is, remedy);
}
