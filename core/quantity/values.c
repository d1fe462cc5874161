/* Binds a quantity that must be a number, and reads a value in its unit. */
#include "quantity/values.h"

bool quantity_read_value(const struct reader *reader, const struct node *node,
                         const struct quantity *quantity, double *value)
{
    const bool defined = quantity->origin == ORIGIN_FORMULA || quantity->operands;
    const bool angle = quantity->unit && strcmp(quantity->unit, "rad") == 0;
    if (reader->si && unit_written(node) && !*dimension_name(quantity->dimension).text)
        return error_input(
            reader->error, node->place,
            "the dimension of \"%s\" cannot be told, so its value can have no unit; give a plain "
            "number%s",
            quantity->name,
            defined ? ", or write the numbers in its expression as constants with units" : "");
    if (angle && is_bare_whole_number(node))
        return read_refuse(reader, node, quantity->name,
                           "given with deg or rad, since a bare number is in radians");
    /* An expression that gives a pure number may be an angle. */
    if (defined && !quantity->unit && unit_written(node))
        return read_real(reader, node, quantity->name, "rad", value) ||
               error_input(
                   reader->error, node->place,
                   "\"%s\" has no dimension; give a plain number, or an angle with deg or rad",
                   quantity->name);
    return read_real(reader, node, node->kind == NODE_SCALAR ? quantity->name : "value",
                     quantity->unit, value);
}

bool quantity_bind_number(struct binder *binder, const struct node *node, const char *key,
                          const struct quantity **quantity)
{
    const char *name = NULL;
    size_t index = 0;
    if (!node)
        return true;
    if (!read_text(&binder->reader, node, key, &name) ||
        !lookup_key(binder, name, node->place, key, &index))
        return false;
    *quantity = &binder->quantities->quantity[index];
    return !((*quantity)->needs & NEEDS_ENDING) ||
           read_refuse(&binder->reader, node, key, "a quantity that is a number");
}
