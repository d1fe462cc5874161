/* Compares each rank's scenario with that of rank 0. */
#include "output/rank_agreement.h"

#include "base/decimal.h"
#include "base/quote.h"
#include "output/identity.h"
#include "output/resolved.h"

#include <inttypes.h>
#include <string.h>

/* Describes, as YAML, the settings that the identity leaves out because a resume may change them.
 * The ranks must agree on these too. */
static const char *describe_rest(const struct scenario *scenario, struct arena *arena,
                                 struct error *error)
{
    const struct outputs *outputs = &scenario->output;
    const struct {
        const char *key, *path;
    } files[] = {{"trajectory", outputs->file[OUTPUT_TRAJECTORY].path},
                 {"section.file", outputs->file[OUTPUT_SECTION].path},
                 {"final", outputs->file[OUTPUT_FINAL].path},
                 {"checkpoint.file", outputs->checkpoint.path}};
    struct draft draft;
    if (!draft_open(&draft, error))
        return NULL;
    FILE *out = draft.stream;
    fprintf(out, "time.end: %s\nestimate: %s\noutput:\n  checkpoint.every: %" PRIu64,
            decimal_of(scenario->time.end).text, scenario->estimate ? "true" : "false",
            outputs->checkpoint_every);
    for (size_t k = 0; k < COUNT_OF(files); k++) {
        fprintf(out, "\n  %s: ", files[k].key);
        if (files[k].path)
            quote_yaml(out, files[k].path);
    }
    resolved_print_cadence(out, scenario);
    resolved_print_requests(out, scenario, true);
    fputs("\n  columns: ", out);
    if (outputs->columns)
        node_print(out, outputs->columns);
    return draft_close(&draft, arena, error);
}

static bool accept_text(const char *first, const char *own, struct arena *arena,
                        struct error *error)
{
    static const char remedy[] =
        "give every rank the same, or add --no-mpi for each to make a run of its own";
    struct difference found;
    if (!identity_find_difference(first, own, "rank 0", &found, arena, error))
        return false;
    if (found.file)
        return error_input(error, NOWHERE,
                           "the ranks share one run, but their scenarios differ: the file \"%s\" "
                           "does not hold what rank 0 has read; %s",
                           found.file, remedy);
    return !found.key ||
           error_input(error, NOWHERE,
                       "the ranks share one run, but their scenarios differ: %s is %.200s, and on "
                       "rank 0 it is %.200s; %s",
                       found.key, found.is, found.was, remedy);
}

/* Compares this rank's text, `own`, with rank 0's. `own` is NULL if it could not be made. */
static bool compare_with_first(const struct cluster *cluster, const char *own, struct arena *arena,
                               struct error *error)
{
    size_t size = own ? strlen(own) : 0;
    cluster_broadcast(cluster, &size, sizeof size);
    char *first = own ? arena_array(arena, size + 1, 1, error) : NULL;
    if (!cluster_agree(cluster, first, error) || !first)
        return false;
    if (!cluster->rank)
        memcpy(first, own, size + 1);
    cluster_broadcast(cluster, first, size);
    return cluster_agree(cluster, accept_text(first, own, arena, error), error);
}

bool ranks_must_agree(const struct engine_plan *plan, struct error *error)
{
    const struct cluster *cluster = plan->cluster;
    struct arena arena = {0};
    const bool ok =
        !cluster ||
        (compare_with_first(cluster, identity_describe(plan, NULL, &arena, error), &arena, error) &&
         compare_with_first(cluster, describe_rest(plan->scenario, &arena, error), &arena, error));
    arena_free(&arena);
    return ok;
}
