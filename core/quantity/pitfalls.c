/* Finds a particle's start_Q that is compared with its guiding centre's Q, and doubtful units. */
#include "quantity/pitfalls.h"

#include "base/names.h"
#include "base/units.h"
#include "loader/algebra.h"

/* The start_Q of a formula that also uses Q itself, or NULL. */
static const struct quantity *find_misplaced_start(const struct catalog *catalog,
                                                   const struct quantity *formula)
{
    const struct quantity *all = catalog->all.quantity;
    for (size_t k = 0; k < formula->operands; k++) {
        const struct quantity *start = &all[formula->operand[k]];
        if (start->origin != ORIGIN_START || all[*start->operand].properties & LASTING)
            continue;
        struct subset used = {.needs = 0};
        catalog_select(catalog, formula, &used);
        if (used.has[*start->operand])
            return start;
    }
    return NULL;
}

static void tell_of_starts(const struct catalog *catalog, const struct notifier *notifier)
{
    const struct named_nodes *definitions = &catalog->scenario->definitions;
    const struct quantity *all = catalog->all.quantity;
    for (size_t k = 0; k < catalog->all.count; k++) {
        const struct quantity *one = &all[k];
        const struct quantity *start =
            one->origin == ORIGIN_FORMULA ? find_misplaced_start(catalog, one) : NULL;
        if (!start)
            continue;
        const char *name = all[*start->operand].name;
        /* A formula that is no definition is an interaction's. */
        const size_t n = name_find(one->name, definitions->names, definitions->count);
        const struct node *where =
            n < definitions->count ? definitions->keys[n] : catalog->scenario->interactions;
        notify_warning(
            notifier, WARNING_START_OF_PARTICLE, where->place,
            "\"%s\" is the particle's, a gyroradius away from the guiding centre that \"%s\" is "
            "of; for a change along the orbit, write first_%s",
            start->name, name, name);
    }
}

static void tell_of_unit(struct threshold threshold, struct level level,
                         const struct notifier *notifier)
{
    const struct quantity *quantity = threshold.quantity;
    if (quantity && level.value && !unit_written(level.value) && quantity->unit &&
        strcmp(quantity->unit, "J") == 0 && fabs(threshold.value) >= LEAST_BARE_ENERGY)
        notify_warning(notifier, WARNING_MISSING_UNIT, level.value->place,
                       "an energy with no unit is taken in joules; add eV or J");
}

static void tell_of_conversions(const struct catalog *catalog, const struct notifier *notifier)
{
    for (size_t k = 0; k < catalog->all.count; k++) {
        const struct quantity *one = &catalog->all.quantity[k];
        struct unit unit;
        if (one->origin == ORIGIN_FILE && one->unit &&
            unit_parse(one->unit, strlen(one->unit), &unit) == UNIT_KNOWN && unit.recent &&
            unit_apply(&unit, 1) != 1)
            notify_note(notifier, NOWHERE,
                        "\"%s\" is converted from %s to SI, by a factor of %.9g; Larmor 1.1.0 left "
                        "it as it was",
                        one->name, one->unit, unit_apply(&unit, 1));
    }
}

static void tell_of_readings(const struct catalog *catalog, const struct model *model,
                             const struct notifier *notifier)
{
    for (size_t n = 0; n < model->interaction_count; n++) {
        const struct instance *one = model->interactions[n];
        for (size_t k = 0; k < one->reading_count; k++) {
            const struct quantity *read = &catalog->all.quantity[catalog->readings[n].index[k]];
            algebra_tell_unlike(
                notifier, one->readings[k].text,
                (struct measured){read->dimension, read->operands ? (double)NAN : 0},
                one->readings[k].unit);
        }
    }
}

void pitfalls_tell(const struct catalog *catalog, const struct model *model,
                   const struct notifier *notifier)
{
    const struct scenario *scenario = catalog->scenario;
    bool all_centers = true;
    for (size_t g = 0; g < scenario->particles.count; g++)
        all_centers &= scenario->particles.group[g].at_center;
    if (scenario->traced->has_gyration && !all_centers)
        tell_of_starts(catalog, notifier);
    tell_of_conversions(catalog, notifier);
    if (!scenario->si)
        return;
    tell_of_readings(catalog, model, notifier);
    for (size_t k = 0; k < scenario->stops.count; k++)
        tell_of_unit(catalog->stop[k], scenario->stops.stop[k].level, notifier);
    tell_of_unit(catalog->section, scenario->output.section.level, notifier);
    for (size_t n = 0; n < scenario->output.histograms; n++) {
        const struct bound_histogram *histogram = &catalog->histogram[n];
        for (size_t k = 0; k < histogram->request->axes; k++) {
            const struct bound_axis *axis = &histogram->axis[k];
            const struct axis_request *request = &histogram->request->axis[k];
            tell_of_unit((struct threshold){axis->quantity, axis->edges[axis->bins]},
                         (struct level){request->name, request->to}, notifier);
        }
    }
}
