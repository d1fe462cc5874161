/* Lists the stops. The fields do not exist yet, so their boundaries and parts are found from the
 * scenario's nodes and the plugins' tables. */
#include "scenario/stop_list.h"

#include "base/bounds.h"
#include "base/names.h"

#include <larmor/boundaries.h>

struct listing {
    const struct reader *reader;
    struct stops *stops;
    struct stop *stop; /* NULL in the first pass, which only counts */
    const char **names;
    size_t count;
};

/* A chain of the wrapper fields round a field, from the innermost out. Each may move its parts. */
struct wrapping {
    const struct wrapping *outer;
    const struct node *node;
    const larmor_placement *placement;
};

static const struct node *parameter_of(const struct wrapping *wrapping, const char *name)
{
    return name ? node_get(wrapping->node, name) : NULL;
}

static bool find_frame(const struct reader *reader, const struct wrapping *wrapping,
                       struct frame *frame, bool *placed)
{
    *frame = (struct frame){{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, {0, 0, 0}};
    if (!wrapping)
        return true;
    const larmor_placement *placement = wrapping->placement;
    double axis[3] = {0, 0, 1};
    double offset[3] = {0};
    double angle = 0;
    if (!placement)
        return error_input(reader->error, wrapping->node->place,
                           "the base of %s has parts, and that plugin does not say where it puts "
                           "them; use the base by itself, or see <larmor/parts.h>",
                           node_get(wrapping->node, "name")->text);
    if (parameter_of(wrapping, placement->copies))
        return error_input(reader->error, parameter_of(wrapping, placement->copies)->place,
                           "copies of a field's parts would not feel each other; list them all as "
                           "parts of one field");
    if (!find_frame(reader, wrapping->outer, frame, placed) ||
        !read_unit_vector(reader, parameter_of(wrapping, placement->axis), "axis", axis) ||
        !read_real(reader, parameter_of(wrapping, placement->angle), "angle", "rad", &angle) ||
        !read_vector(reader, parameter_of(wrapping, placement->offset), "offset", "m", offset))
        return false;
    *frame = frame_within(frame, larmor_vec_of(axis), angle, larmor_vec_of(offset));
    *placed |= placement->angle || placement->offset;
    return true;
}

static void list_keys(const larmor_parameter *table, const larmor_parameter *parts,
                      const char **keys)
{
    size_t count = 0;
    for (const larmor_parameter *row = table; row->name && count < MOST_FURTHER_KEYS; row++) {
        const larmor_parameter *owner = NULL;
        const char *key = parts_key_of(table, row, &owner);
        if (owner == parts)
            keys[count++] = key;
    }
    keys[count] = NULL;
}

static bool add_parts(struct listing *listing, const struct node *node, const char *const *keys,
                      const struct wrapping *wrapping)
{
    const struct reader *reader = listing->reader;
    const size_t count = items_count(node);
    listing->count += count;
    if (!listing->stop)
        return true;
    struct stop *stop = listing->stop + listing->count - count;
    struct shaped_part *parts = arena_array(reader->arena, count + 1, sizeof *parts, reader->error);
    struct frame frame;
    bool placed = false;
    if (!parts || !find_frame(reader, wrapping, &frame, &placed))
        return false;
    for (size_t k = 0; k < count; k++) {
        const struct node *item = items_at(node, k);
        const char *name = NULL;
        if (!stop_read(reader, item, keys, &stop[k], &name, &listing->stops->tells_losses) ||
            !read_require(reader, item, "part", node_get(item, "name"), "name: anode"))
            return false;
        parts[k] = (struct shaped_part){
            {.name = name}, part_shape_node(item), stop[k].barrier, frame, .solid = false};
        stop[k].part = &parts[k];
        stop[k].name = stops_add_name(listing->stops, listing->names, name);
        if (placed && !shape_move(reader, &frame, &stop[k].barrier.shape))
            return false;
    }
    listing->stops->has_parts = true;
    listing->stops->placed |= placed;
    return parts_describe(reader, parts, count);
}

/* Boundaries of the same name in several fields share one stop. */
static void add_boundary(struct listing *listing, const char *name)
{
    for (size_t k = 0; listing->stop && k < listing->count; k++)
        if (listing->stop[k].boundary && name_equal(listing->names[listing->stop[k].name], name))
            return;
    if (listing->stop)
        listing->stop[listing->count] =
            (struct stop){.boundary = true,
                          .named = true,
                          .loss = true,
                          .name = stops_add_name(listing->stops, listing->names, name)};
    listing->count++;
}

static bool add_field(struct listing *listing, const struct node *field,
                      const struct wrapping *wrapping)
{
    const struct host *host = &listing->reader->host;
    for (size_t k = 0; field && field->kind == NODE_LIST && k < field->count; k++)
        if (!add_field(listing, field->items[k], wrapping))
            return false;
    const struct node *name = field && field->kind == NODE_MAP ? node_get(field, "name") : field;
    if (!name || name->kind != NODE_SCALAR || !host->field_tables)
        return true;
    const struct plugin_tables tables = host->field_tables(host->plugins, name->text);
    const struct wrapping own = {wrapping, field,
                                 larmor_extension_find(tables.extensions, LARMOR_PLACEMENT)};
    for (const char *const *boundary = larmor_extension_find(tables.extensions, LARMOR_BOUNDARIES);
         boundary && *boundary; boundary++)
        add_boundary(listing, *boundary);
    for (const larmor_parameter *row = tables.parameters; row && row->name; row++) {
        const struct node *value = node_get(field, row->name);
        const char *keys[MOST_FURTHER_KEYS + 1];
        list_keys(tables.parameters, row, keys);
        if (value &&
            ((row->type == LARMOR_TYPE_FIELD && !add_field(listing, value, &own)) ||
             (row->type == LARMOR_TYPE_PARTS && !add_parts(listing, value, keys, wrapping))))
            return false;
    }
    return true;
}

bool stops_read(const struct reader *reader, const struct node *node, const struct node *field,
                struct stops *stops)
{
    const size_t own = node ? items_count(node) : 0;
    struct listing listing = {reader, stops, .count = own};
    (void)add_field(&listing, field, NULL);
    if (listing.count > LIMIT_STOPS)
        return error_input(reader->error, (node ? node : field)->place,
                           "there are more than the limit of %d stops; list fewer", LIMIT_STOPS);
    struct stop *stop = arena_array(reader->arena, listing.count, sizeof *stop, reader->error);
    const char **names = arena_array(reader->arena, listing.count, sizeof *names, reader->error);
    if (!stop || !names)
        return false;
    *stops = (struct stops){stop, .own = own, .names = names};
    bool any_named = false;
    for (size_t k = 0; k < own; k++) {
        const char *name = arena_format(reader->arena, reader->error, "%zu", k);
        if (!name ||
            !stop_read(reader, items_at(node, k), NULL, &stop[k], &name, &stops->tells_losses))
            return false;
        any_named |= stop[k].named;
        stop[k].name = stops_add_name(stops, names, name);
    }
    listing = (struct listing){reader, stops, stop, names, own};
    const bool ok = add_field(&listing, field, NULL);
    stops->count = listing.count;
    stops->tells_losses |= !any_named && !stops->has_parts;
    return ok;
}
