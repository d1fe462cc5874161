/* Reads the user's named numbers and named expressions. */
#include "scenario/definitions.h"

#include "base/bounds.h"
#include "base/names.h"
#include "expression/parser.h"

struct dimension constant_dimension(const struct node *value)
{
    const char *unit = value ? unit_written(value) : NULL;
    return unit ? dimension_of_unit(unit) : (struct dimension){DIMENSION_UNKNOWN, {0}};
}

bool constants_read(const struct reader *reader, const struct node *node,
                    struct constants *constants)
{
    struct named_nodes map;
    if (!read_named(reader, node, "constants", "a map, as in {a: 1, b: 2.5}", &map))
        return false;
    double *values = arena_array(reader->arena, map.count, sizeof *values, reader->error);
    struct dimension *dimensions =
        arena_array(reader->arena, map.count, sizeof *dimensions, reader->error);
    if (!values || !dimensions)
        return false;
    *constants = (struct constants){map.names, values, dimensions, map.count};
    for (size_t k = 0; k < map.count; k++) {
        if (!expression_accept_constant(map.keys[k], reader->error) ||
            !read_real(reader, map.values[k], map.names[k], "*", &values[k]))
            return false;
        dimensions[k] = constant_dimension(map.values[k]);
    }
    return true;
}

/* A definition may become a column, and the names of columns ignore letter case. */
bool definitions_read(const struct reader *reader, const struct node *node,
                      struct named_nodes *definitions)
{
    if (!read_named(reader, node, "define", "a map of expressions, as in {L: x*vy - y*vx}",
                    definitions))
        return false;
    for (size_t k = 0; k < definitions->count; k++) {
        const char *name = definitions->names[k];
        const struct place place = definitions->keys[k]->place;
        const struct node *text = definitions->values[k];
        if (k && text->kind == NODE_NULL && !name_is_word(name))
            return error_input(
                reader->error, place,
                "a comma inside braces ends an expression; put the one before this in quotes");
        if (!name_is_word(name))
            return error_input(
                reader->error, place,
                "\"%.60s\" cannot name a quantity; give a short word of letters, digits and _",
                name);
        if (name_find(name, definitions->names, k) < k)
            return error_input(
                reader->error, place,
                "\"%s\" differs from an earlier name only in its letter case; give it another",
                name);
        if (text->kind != NODE_SCALAR)
            return read_refuse(reader, text, name, "an expression, such as x*vy - y*vx");
    }
    return true;
}
