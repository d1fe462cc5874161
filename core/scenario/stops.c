/* Reads one stop, and tells the stops apart by their names and marks. */
#include "scenario/stops.h"

#include "base/bounds.h"
#include "base/names.h"
#include "surface/barrier.h"

static const char *const statuses[UNSTOPPED] = {"done", "outside", "diverged"};

const char *stop_name_fault(const char *name)
{
    bool plain = *name && strlen(name) <= LIMIT_NAME;
    for (const char *c = name; *c; c++)
        plain &= (unsigned char)*c >= ' ';
    if (!plain)
        return "one short line";
    return name_find(name, statuses, COUNT_OF(statuses)) < COUNT_OF(statuses)
               ? "another word, since that is a particle's status"
               : NULL;
}

static bool read_name(const struct reader *reader, const struct node *node, const char **name)
{
    if (!read_text(reader, node, "name", name))
        return false;
    const char *fault = stop_name_fault(*name);
    return !fault || read_refuse(reader, node, "name", fault);
}

static bool read_level(const struct reader *reader, const struct node *node, const char *key,
                       struct level *level)
{
    if (node->kind == NODE_MAP && node->count > 1)
        return error_input(reader->error, node->place,
                           "\"%s\" has %u entries; give each quantity a stop of its own", key,
                           node->count);
    if (node->kind != NODE_MAP || !node->count)
        return read_refuse(reader, node, key,
                           "a quantity and its value, as in {kinetic_energy: 0.5}");
    *level = (struct level){node_key(node, 0), node_value(node, 0)};
    return true;
}

static bool read_shape(const struct reader *reader, const struct node *node, const char *key,
                       struct shape *shape)
{
    if (node_get(node, "mesh"))
        return error_input(
            reader->error, node->place,
            "a mesh stops particles from either side; put \"mesh\" in the place of \"%s\"", key);
    if (!shape_read(reader, node, key, shape))
        return false;
    direction_normalise(shape->axis);
    return strcmp(key, "outside") != 0 || !node_get(node, "sheet") ||
           error_input(reader->error, node->place,
                       "a sheet has no volume, so all is outside it; write \"inside\", which "
                       "stops particles from either side");
}

bool stop_read(const struct reader *reader, const struct node *node, const char *const *further,
               struct stop *stop, const char **name, bool *tells_loss)
{
    enum {
        ABOVE,
        BELOW,
        INSIDE,
        OUTSIDE,
        MESH,
        NAME,
        LOSS,
        OWN_KEYS
    };
    const char *keys[OWN_KEYS + MOST_FURTHER_KEYS] = {"above", "below", "inside", "outside",
                                                      "mesh",  "name",  "loss"};
    const struct node *found[COUNT_OF(keys)] = {0};
    const char *what = further ? "part" : "stop";
    const size_t first = further ? INSIDE : ABOVE;
    size_t count = OWN_KEYS;
    size_t side = 0;
    size_t sides = 0;
    while (further && *further)
        keys[count++] = *further++;
    if (!read_keys(reader, node, what, keys + first, count - first, found + first))
        return false;
    for (size_t k = first; k <= MESH; k++) {
        side = found[k] ? k : side;
        sides += found[k] != NULL;
    }
    if (sides != 1)
        return error_input(reader->error, node->place,
                           "this %s has %s; give exactly one of: inside, outside, %smesh", what,
                           sides ? "two sides" : "no side", further ? "" : "above, below, ");
    *stop = (struct stop){
        .barrier = {{.kind = side == MESH ? &shape_mesh : NULL}, side == INSIDE || side == MESH},
        .above = side == ABOVE,
        .named = found[NAME],
        .loss = true};
    *tells_loss |= found[LOSS] != NULL;
    if (!(side == MESH    ? shape_mesh.read(reader, found[side], &stop->barrier.shape)
          : side <= BELOW ? read_level(reader, found[side], keys[side], &stop->level)
                          : read_shape(reader, found[side], keys[side], &stop->barrier.shape)))
        return false;
    return read_boolean(reader, found[LOSS], "loss", &stop->loss) &&
           (!found[NAME] || read_name(reader, found[NAME], name));
}

size_t stops_add_name(struct stops *stops, const char **names, const char *name)
{
    const size_t index = name_find(name, names, stops->name_count);
    if (index == stops->name_count)
        names[stops->name_count++] = name;
    return index;
}

bool stops_in_part(const struct stops *stops, larmor_vec3 x)
{
    for (size_t k = stops->own; k < stops->count; k++) {
        const struct stop *stop = &stops->stop[k];
        if (stop->part &&
            (barrier_clearance(&stop->barrier, x) < 0 || part_encloses(stop->part, x)))
            return true;
    }
    return false;
}

/* A mark holds the stop's index and the complement, so that the OR of two marks names neither
 * stop. */
static larmor_marks mark_of(size_t stop)
{
    return LARMOR_MARK_OUTSIDE | (larmor_marks)stop << 32 | ~(larmor_marks)stop << 48;
}

larmor_marks stops_mark_of(const struct stops *stops, const char *boundary)
{
    for (size_t k = 0; k < stops->count; k++)
        if (stops->stop[k].boundary && name_equal(stops->names[stops->stop[k].name], boundary))
            return mark_of(k);
    return LARMOR_MARK_OUTSIDE;
}

size_t stops_marked(const struct stops *stops, larmor_marks mark)
{
    const size_t stop = mark >> 32 & UINT16_MAX;
    return stop < stops->count && mark == mark_of(stop) ? stop : stops->count;
}

const char *stops_outcome_name(const struct stops *stops, size_t outcome)
{
    return outcome < stops->name_count ? stops->names[outcome]
                                       : statuses[outcome - stops->name_count];
}

bool stops_read_only(const struct reader *reader, const struct node *node,
                     const struct stops *stops, const bool **chosen)
{
    const size_t outcomes = stops_outcomes(stops);
    if (!node)
        return true;
    const char **names = arena_array(reader->arena, outcomes + 1, sizeof *names, reader->error);
    bool *flags = arena_array(reader->arena, outcomes, sizeof *flags, reader->error);
    if (!names || !flags)
        return false;
    for (size_t k = 0; k <= outcomes; k++)
        names[k] = k < outcomes ? stops_outcome_name(stops, k) : "stopped";
    for (size_t i = 0; i < items_count(node); i++) {
        size_t which = 0;
        if (!read_choice(reader, items_at(node, i), "only", names, outcomes + 1, &which))
            return false;
        for (size_t k = 0; k < outcomes; k++)
            flags[k] |= k == which || (which == outcomes && k < stops->name_count);
    }
    *chosen = flags;
    return items_count(node) || read_refuse(reader, node, "only", "a stop or a status");
}
