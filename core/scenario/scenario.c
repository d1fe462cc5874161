#include "scenario/scenario.h"

#include "base/bounds.h"

#include <string.h>

static bool read_time(const struct reader *reader, const struct node *node, bool needs_step,
                      struct time_span *time)
{
    enum {
        START,
        END,
        STEP
    };
    static const char *const keys[] = {"start", "end", "step"};
    const struct node *found[COUNT_OF(keys)];
    if (!read_keys(reader, node, "time", keys, COUNT_OF(keys), found) ||
        !read_require(reader, node, "time", found[END], "end: 100") ||
        (needs_step && !read_require(reader, node, "time", found[STEP], "step: 0.01")) ||
        !read_real(reader, found[START], "start", "s", &time->start) ||
        !read_real(reader, found[END], "end", "s", &time->end) ||
        !read_real(reader, found[STEP], "step", "s", &time->step))
        return false;
    time->place = found[STEP] ? found[STEP]->place : node->place;
    return !found[STEP] || time->step > 0 ||
           read_refuse(reader, found[STEP], "step",
                       "a positive number (to run backward, put \"end\" before \"start\")");
}

static bool read_root(struct scenario *scenario, unsigned parts, struct error *error)
{
    enum {
        FIELD,
        METHOD,
        PARTICLES,
        TIME,
        OUTPUT,
        COMPARE
    };
    static const char *const keys[] = {"field", "method", "particles", "time", "output", "compare"};
    const struct node *found[COUNT_OF(keys)];
    const struct node *root = scenario->root;
    const struct reader reader = scenario_reader(scenario, &scenario->arena, error);
    const char *name = "the scenario";
    scenario->light_speed = 1;
    if (!read_keys(&reader, root, name, keys, COUNT_OF(keys), found) ||
        !read_require(&reader, root, name, found[FIELD], "field: NAME"))
        return false;
    scenario->field = found[FIELD];
    scenario->method = parts & SCENARIO_METHOD ? found[METHOD] : NULL;
    if (parts & SCENARIO_METHOD &&
        !read_require(&reader, root, name, found[METHOD], "method: NAME"))
        return false;
    if (parts & SCENARIO_MOTION &&
        !(read_require(&reader, root, name, found[PARTICLES],
                       "particles: {position: [0, 1, 0], velocity: [0.1, 0, 0]}") &&
          read_require(&reader, root, name, found[TIME], "time: {end: 100, step: 0.01}") &&
          read_time(&reader, found[TIME], parts & SCENARIO_STEP, &scenario->time) &&
          groups_read(&reader, found[PARTICLES], &scenario->particles)))
        return false;
    return comparison_read(&reader, found[COMPARE], &scenario->compare) &&
           outputs_read(&reader, parts & SCENARIO_OUTPUT ? found[OUTPUT] : NULL, &scenario->output);
}

/* Takes over the text. */
static bool read_text_of(struct scenario *scenario, struct text *text, const char *const *settings,
                         unsigned parts, struct error *error)
{
    const struct node *root = node_parse(text, true, &scenario->arena, error);
    text_free(text);
    if (root && root->kind != NODE_MAP && (root->kind != NODE_NULL || !settings || !*settings))
        return error_input(error, root->place,
                           "this is %s; a scenario has the keys field, method, particles and time",
                           root->kind == NODE_NULL ? "empty" : "not a scenario");
    for (; root && settings && *settings; settings++)
        root = node_apply_setting(root, *settings, &scenario->arena, error);
    scenario->root = root;
    return root && read_root(scenario, parts, error);
}

bool scenario_load(struct scenario *scenario, const char *path, const char *const *settings,
                   unsigned parts, struct error *error)
{
    *scenario = (struct scenario){0};
    const char *slash = strrchr(path, '/');
    scenario->path = arena_copy(&scenario->arena, path, strlen(path), error);
    scenario->folder =
        arena_copy(&scenario->arena, path, slash ? (size_t)(slash + 1 - path) : 0, error);
    struct text text;
    return scenario->path && scenario->folder &&
           text_read(&text, scenario->path, LIMIT_SCENARIO_BYTES, NOWHERE, error) &&
           read_text_of(scenario, &text, settings, parts, error);
}

bool scenario_parse(struct scenario *scenario, const char *yaml, const char *const *settings,
                    unsigned parts, struct error *error)
{
    *scenario = (struct scenario){.folder = ""};
    struct text text;
    return text_decode(&text, "scenario", yaml, strlen(yaml), error) &&
           read_text_of(scenario, &text, settings, parts, error);
}

bool scenario_derive(struct scenario *scenario, const struct scenario *other,
                     const struct node *root, unsigned parts, struct error *error)
{
    *scenario = (struct scenario){.root = root, .path = other->path, .folder = other->folder};
    return read_root(scenario, parts, error);
}

void scenario_free(struct scenario *scenario)
{
    arena_free(&scenario->arena);
}
