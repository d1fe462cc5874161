/* Lists the work, and each interaction's named scalars and counts. */
#include "quantity/interacting.h"

#include "base/names.h"

/* The kth of the quantities: the work, then each interaction's scalars and counts. */
static bool find_at(const struct model *model, size_t k, struct quantity *quantity)
{
    *quantity =
        (struct quantity){INTERACTION_WORK, "J", .origin = ORIGIN_TALLY, .needs = NEEDS_METHOD};
    if (!k--)
        return true;
    for (size_t n = 0; model && n < model->interaction_count; n++) {
        const larmor_interaction *one = &model->interactions[n]->interaction;
        for (size_t row = 0; one->named_scalars && one->named_scalars[row].name; row++) {
            *quantity =
                (struct quantity){one->named_scalars[row].name, one->named_scalars[row].unit,
                                  .origin = ORIGIN_MEDIUM, .medium = {one, row}};
            if (!k--)
                return true;
        }
        for (const char *const *count = one->counts; count && *count; count++) {
            *quantity = (struct quantity){*count, .origin = ORIGIN_TALLY, .needs = NEEDS_METHOD,
                                          .which = 1};
            if (!k--)
                return true;
        }
    }
    return false;
}

bool interacting_find(const struct model *model, const char *name, struct quantity *quantity)
{
    for (size_t k = 0; find_at(model, k, quantity); k++) {
        if (name_equal(quantity->name, name)) {
            quantity->dimension = dimension_of_unit(quantity->unit);
            return true;
        }
    }
    return false;
}

const char *interacting_name(const struct model *model, size_t k)
{
    struct quantity quantity;
    return find_at(model, k, &quantity) ? quantity.name : NULL;
}
