/* Reads a scenario's top level. */
#include "scenario/scenario.h"

#include "base/bounds.h"
#include "base/names.h"
#include "base/units.h"
#include "document/parse.h"
#include "scenario/bare_numbers.h"
#include "scenario/stop_list.h"

#include <string.h>

enum {
    FIELD,
    METHOD,
    PARTICLES,
    TIME,
    OUTPUT,
    UNITS,
    RELATIVISTIC,
    STOP,
    COMPARE,
    ESTIMATE,
    CONSTANTS,
    IGNORE,
    DEFINE,
    INTERACTIONS,
    SWEEP
};
static const char *const root_keys[] = {
    "field",   "method",   "particles", "time",   "output", "units",        "relativistic", "stop",
    "compare", "estimate", "constants", "ignore", "define", "interactions", "sweep"};
static const char root_name[] = "the scenario";

static larmor_traces traces_of(const struct scenario *scenario)
{
    const struct node *method = scenario->method;
    const struct node *name =
        method && method->kind == NODE_MAP ? node_get(method, "name") : method;
    return name && name->kind == NODE_SCALAR && scenario->host.traces_of
               ? scenario->host.traces_of(scenario->host.plugins, name->text)
               : LARMOR_TRACES_PARTICLES;
}

static bool read_conventions(struct scenario *scenario, const struct node *const *found,
                             struct reader *reader)
{
    static const char *const systems[] = {"normalized", "si", "normalised"};
    size_t system = 0;
    if (!read_choice(reader, found[UNITS], "units", systems, COUNT_OF(systems), &system))
        return false;
    reader->si = scenario->si = system == 1;
    scenario->light_speed = scenario->si ? LIGHT_SPEED : 1;
    if (!read_boolean(reader, found[RELATIVISTIC], "relativistic", &scenario->relativistic))
        return false;
    reader->traced = scenario->traced = traced_of(traces_of(scenario));
    scenario->relativistic &= scenario->traced->has_particle;
    reader->inverse_c2 = scenario_inverse_c2(scenario);
    return estimated_read(reader, found[ESTIMATE], &scenario->estimate, &scenario->estimated);
}

/* The loader checks the identifiers later, because plugins have warnings of their own. */
static bool read_ignored(struct scenario *scenario, const struct node *node,
                         const struct reader *reader)
{
    const size_t count = node ? items_count(node) : 0;
    const char **ignored = arena_array(reader->arena, count, sizeof *ignored, reader->error);
    for (size_t k = 0; ignored && k < count; k++)
        if (!read_text(reader, items_at(node, k), "ignore", &ignored[k]))
            return false;
    scenario->notifier = (struct notifier){
        .next = scenario->host.notifier, .ignored = ignored, .ignored_count = count};
    return ignored;
}

static bool read_motion(struct scenario *scenario, const struct node *const *found, bool needs_step,
                        const struct reader *reader)
{
    return read_require(reader, scenario->root, root_name, found[PARTICLES],
                        "particles: {position: [0, 1, 0], velocity: [0.1, 0, 0]}") &&
           read_require(reader, scenario->root, root_name, found[TIME],
                        "time: {end: 100, step: 0.01}") &&
           span_read(reader, found[TIME], needs_step, &scenario->time) &&
           stops_read(reader, found[STOP], found[FIELD], &scenario->stops) &&
           groups_read(reader, found[PARTICLES], scenario->interactions, &scenario->particles);
}

static bool find_keys(struct scenario *scenario, const struct reader *reader,
                      const struct node **found)
{
    if (!scenario->root ||
        !read_keys(reader, scenario->root, root_name, root_keys, COUNT_OF(root_keys), found))
        return false;
    scenario->field = found[FIELD];
    scenario->interactions =
        found[INTERACTIONS] && items_count(found[INTERACTIONS]) ? found[INTERACTIONS] : NULL;
    scenario->method = scenario->parts & SCENARIO_METHOD ? found[METHOD] : NULL;
    return true;
}

/* Puts the sweep's first values into the tree, from which the rest of the scenario is then read. */
static bool read_sweep(struct scenario *scenario, const struct reader *reader,
                       const struct node **found)
{
    if (!sweep_read(reader, scenario->root, found[SWEEP], &scenario->sweep))
        return false;
    scenario->root = sweep_apply(&scenario->sweep, 0, reader->arena, reader->error);
    return find_keys(scenario, reader, found);
}

static bool accept_sweep(const struct scenario *scenario, struct error *error)
{
    const double all = (double)scenario->sweep.combinations * (double)scenario->particles.particles;
    return all <= LIMIT_PARTICLES ||
           error_input(error, scenario->sweep.swept->place,
                       "the sweep traces %.3g particles in all, past the limit of %.0e; lower a "
                       "\"count\"",
                       all, (double)LIMIT_PARTICLES);
}

static bool read_root(struct scenario *scenario, unsigned parts, bool swept, struct error *error)
{
    const struct node *found[COUNT_OF(root_keys)];
    const struct node *root = scenario->root;
    struct reader reader = scenario_reader(scenario, &scenario->arena, error);
    scenario->parts = parts;
    return find_keys(scenario, &reader, found) && read_conventions(scenario, found, &reader) &&
           (!swept || !found[SWEEP] || read_sweep(scenario, &reader, found)) &&
           read_ignored(scenario, found[IGNORE], &reader) &&
           constants_read(&reader, found[CONSTANTS], &scenario->constants) &&
           definitions_read(&reader, found[DEFINE], &scenario->definitions) &&
           read_require(&reader, root, root_name, found[FIELD], "field: NAME") &&
           (!(parts & SCENARIO_METHOD) ||
            read_require(&reader, root, root_name, found[METHOD], "method: NAME")) &&
           (parts & SCENARIO_MOTION ? read_motion(scenario, found, parts & SCENARIO_STEP, &reader)
                                    : stops_read(&reader, NULL, found[FIELD], &scenario->stops)) &&
           comparison_read(&reader, found[COMPARE], &scenario->compare) &&
           outputs_read(&reader, parts & SCENARIO_OUTPUT ? found[OUTPUT] : NULL,
                        scenario->time.tolerance > 0, &scenario->stops,
                        scenario->sweep.combinations, &scenario->output) &&
           accept_sweep(scenario, error);
}

/* Frees the text. */
static bool read_text_of(struct scenario *scenario, struct text *text, const char *const *settings,
                         unsigned parts, struct error *error)
{
    const struct node *root = node_parse(text, true, &scenario->arena, error);
    text_free(text);
    if (root && root->kind != NODE_MAP && (root->kind != NODE_NULL || !settings || !*settings))
        return error_input(error, root->place,
                           "this is %s; a scenario has the keys field, method, particles and time",
                           root->kind == NODE_NULL ? "empty" : "not a scenario");
    const struct node *written = root;
    for (; root && settings && *settings; settings++)
        root = node_apply_setting(root, *settings, &scenario->arena, error);
    scenario->root = root;
    if (!root || !read_root(scenario, parts, true, error))
        return false;
    bare_numbers_tell_lists(root, &scenario->notifier);
    bare_numbers_tell_changes(written, root, &scenario->notifier);
    return true;
}

bool scenario_read(struct scenario *scenario, struct scenario_source source, unsigned parts,
                   struct error *error)
{
    const char *path = source.path;
    *scenario = (struct scenario){.host = source.host, .sweep.combinations = 1};
    scenario->path = path ? arena_text(&scenario->arena, path, error) : NULL;
    scenario->folder =
        path ? arena_copy(&scenario->arena, path, (size_t)(name_of_file(path) - path), error) : "";
    struct text text;
    return scenario->folder &&
           (path ? scenario->path &&
                       text_read(&text, scenario->path, LIMIT_SCENARIO_BYTES, NOWHERE, error)
                 : text_decode(&text, "scenario", source.yaml, strlen(source.yaml), error)) &&
           read_text_of(scenario, &text, source.settings, parts, error);
}

bool scenario_derive(struct scenario *scenario, const struct scenario *other,
                     const struct node *root, unsigned parts, struct error *error)
{
    *scenario = (struct scenario){.root = root,
                                  .path = other->path,
                                  .folder = other->folder,
                                  .host = other->host,
                                  .sweep = other->sweep};
    return read_root(scenario, parts, false, error);
}

bool scenario_vary(struct scenario *scenario, const struct scenario *other, size_t combination,
                   struct error *error)
{
    const struct node *found[COUNT_OF(root_keys)];
    bool of_stop = other->stops.placed;
    *scenario = *other;
    scenario->arena = (struct arena){0};
    scenario->combination = combination;
    const struct reader reader = scenario_reader(scenario, &scenario->arena, error);
    scenario->root = sweep_apply(&other->sweep, combination, &scenario->arena, error);
    for (size_t k = 0; k < other->sweep.count; k++)
        of_stop |= other->sweep.swept[k].of_stop;
    return find_keys(scenario, &reader, found) &&
           constants_read(&reader, found[CONSTANTS], &scenario->constants) &&
           (!of_stop || stops_read(&reader, found[STOP], found[FIELD], &scenario->stops));
}

void scenario_free(struct scenario *scenario)
{
    arena_free(&scenario->arena);
}
