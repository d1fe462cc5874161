/* Finds a field's parts among the stops, prints them, and gathers their further keys. */
#include "loader/part_lists.h"

#include "base/quote.h"

/* A YAML alias can give two parts one shape, so the whole list is matched, by shapes and names. */
const struct stop *part_list_find(const struct scenario *scenario, const struct node *list,
                                  size_t k)
{
    const struct stops *stops = &scenario->stops;
    const size_t count = items_count(list);
    for (size_t first = stops->own; first + count <= stops->count; first++) {
        bool same = true;
        for (size_t n = 0; same && n < count; n++) {
            const struct shaped_part *part = stops->stop[first + n].part;
            const struct node *item = items_at(list, n);
            same = part && part->shape_node == part_shape_node(item) &&
                   part->barrier.inside == !node_get(item, "outside") &&
                   strcmp(part->described.name, node_get(item, "name")->text) == 0;
        }
        if (same)
            return &stops->stop[first + k];
    }
    return NULL;
}

void part_list_print(FILE *out, const struct scenario *scenario, const struct node *list,
                     const larmor_parameter *table, const larmor_parameter *parts)
{
    for (size_t k = 0; k < items_count(list); k++) {
        const struct stop *stop = part_list_find(scenario, list, k);
        const struct barrier *barrier = &stop->part->barrier;
        fputs(k ? ", {name: " : "[{name: ", out);
        quote_yaml(out, stop->part->described.name);
        fputs(mesh_of(barrier) ? ", mesh: " : barrier->inside ? ", inside: " : ", outside: ", out);
        (mesh_of(barrier) ? shape_mesh.print : shape_print)(out, &barrier->shape);
        for (const larmor_parameter *row = table; row->name; row++) {
            const larmor_parameter *owner = NULL;
            const char *key = parts_key_of(table, row, &owner);
            const struct node *value = owner == parts ? node_get(items_at(list, k), key) : NULL;
            if (value) {
                fprintf(out, ", %s: ", key);
                node_print(out, value);
            }
        }
        fputs(stop->loss ? "}" : ", loss: false}", out);
    }
    fputc(']', out);
}

const struct node *part_list_gather(const struct reader *reader, const struct node *list,
                                    const larmor_parameter *row, const char *key)
{
    const size_t count = items_count(list);
    struct node *nodes = arena_array(reader->arena, count + 1, sizeof *nodes, reader->error);
    const struct node **items =
        arena_array(reader->arena, count, sizeof(const struct node *), reader->error);
    if (!nodes || !items)
        return NULL;
    for (size_t k = 0; k < count; k++) {
        const struct node *part = items_at(list, k);
        const struct node *given = node_get(part, key);
        if (!given && row->required) {
            error_set(reader->error, LARMOR_BAD_INPUT, part->place,
                      "the part \"%s\" lacks \"%s\"; add it", node_get(part, "name")->text, key);
            return NULL;
        }
        nodes[k] =
            (struct node){part->place, NODE_SCALAR, .text = row->fallback ? row->fallback : ""};
        items[k] = given ? given : &nodes[k];
    }
    nodes[count] = (struct node){list->place, NODE_LIST, .count = (uint32_t)count, .items = items};
    return &nodes[count];
}
