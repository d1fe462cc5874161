/* Serves an interaction while it is created, and checks what it has made. */
#include "loader/interactions.h"

#include "base/names.h"

#define DEFAULT_AIM 0.005
#define DEFAULT_LIMIT 0.03
#define DEFAULT_CLUMPS 0.01 /* the fraction of events that may share a kick with another */
#define DEFAULT_CHANCE 0.6  /* of an event at a kick; below 1, so that the frequency can rise */

enum {
    DEFAULT_MOST_STEPS = 8
};

static larmor_traces traces(const larmor_setup *setup)
{
    return creation_of(setup)->builder->scenario->traced->has_gyration
               ? LARMOR_TRACES_GUIDING_CENTERS
               : LARMOR_TRACES_PARTICLES;
}

static const larmor_named_scalar *scalar(const larmor_setup *setup, const char *name)
{
    return model_find_scalar(creation_of(setup)->builder->model, name);
}

static bool read_later(const larmor_setup *setup, const char *parameter, size_t item,
                       const char *constants)
{
    const struct creation *creation = creation_of(setup);
    const struct model_builder *builder = creation->builder;
    struct instance *instance = creation->instance;
    const struct argument *text = creation_argument(creation, parameter);
    const struct argument *own = creation_argument(creation, constants);
    if (!text || !text->node || item >= items_count(text->node) ||
        items_at(text->node, item)->kind != NODE_SCALAR ||
        instance->reading_count == LARMOR_MOST_READINGS)
        return setup->refuse(
            setup, parameter,
            "there is no expression \"%s\" to read, or the plugin reads over %d; give one",
            parameter ? parameter : "", LARMOR_MOST_READINGS);
    if (!instance->readings)
        instance->readings =
            setup->allocate(setup, LARMOR_MOST_READINGS * sizeof *instance->readings);
    if (!instance->readings || *creation->refused)
        return false;
    struct wanted_reading *reading = &instance->readings[instance->reading_count++];
    const struct reader reader =
        scenario_reader(builder->scenario, &builder->model->arena, builder->error);
    reading->text = items_at(text->node, item);
    reading->unit = text->parameter->unit;
    *creation->refused = !constants_read(&reader, own ? own->node : NULL, &reading->constants);
    return !*creation->refused;
}

const larmor_surroundings interactions_surroundings = {traces, scalar, read_later};

static const char *find_defect(const larmor_interaction *own, const struct argument *interval)
{
    const bool kicks = own->kick || own->kick_centers;
    if (!kicks && !own->force && !own->force_on_centers)
        return "set its .force or its .kick";
    if (kicks && !(interval && interval->parameter->type == LARMOR_TYPE_REAL))
        return "add LARMOR_INTERVAL_PARAMETER to its table";
    if (!own->named_scalars != !own->named_scalar)
        return "set both .named_scalars and .named_scalar";
    if (texts_count(own->counts) > LARMOR_MOST_COUNTS || texts_count(own->remarks) > MOST_REMARKS)
        return "give it fewer .counts or .remarks";
    if (!(own->aim >= 0 && own->limit >= 0))
        return "make its .aim and .limit positive";
    bool words = true;
    for (size_t k = 0; k < texts_count(own->counts); k++)
        words &= name_is_word(own->counts[k]);
    for (const larmor_named_scalar *row = own->named_scalars; row && row->name; row++)
        words &= name_is_word(row->name);
    return words ? NULL : "name its quantities with letters, digits and _";
}

void interactions_settle(const struct creation *creation)
{
    const larmor_setup *setup = &creation->setup;
    const struct scenario *scenario = creation->builder->scenario;
    struct instance *instance = creation->instance;
    larmor_interaction *own = &instance->interaction;
    const char *name = instance->plugin->name;
    const struct argument *interval = creation_argument(creation, "interval");
    const char *defect = find_defect(own, interval);
    if (defect)
        setup->refuse(setup, NULL, "plugin %s made a faulty interaction; %s", name, defect);
    const bool has_force = own->force || own->force_on_centers;
    const bool has_kick = own->kick || own->kick_centers;
    if (scenario->traced->has_gyration) {
        own->force = own->force_on_centers;
        own->kick = own->kick_centers;
    }
    if (((has_force && !own->force) || (has_kick && !own->kick)) && scenario->method)
        setup->refuse(
            setup, NULL, "interaction %s has no form for %s; %s", name, scenario->traced->name,
            scenario->traced->has_gyration ? "trace the particles themselves, as with method boris"
                                           : "trace their guiding centres");
    if (own->kick && scenario->time.end < scenario->time.start)
        setup->refuse(setup, NULL,
                      "the kicks of %s cannot be undone, so the run cannot go backward; remove "
                      "them, or let the time go forward",
                      name);
    instance->interval = interval ? interval->value.real : 0;
    own->random |= own->discrete;
    own->aim = own->aim > 0 ? own->aim : own->discrete ? DEFAULT_CHANCE : DEFAULT_AIM;
    if (own->limit == 0)
        own->limit = own->discrete ? DEFAULT_CLUMPS : own->aim * (DEFAULT_LIMIT / DEFAULT_AIM);
    own->most_steps = own->most_steps ? own->most_steps : DEFAULT_MOST_STEPS;
}

bool interactions_settle_stretch(const struct model_builder *builder)
{
    struct model *model = builder->model;
    const struct scenario *scenario = builder->scenario;
    for (size_t k = 0; k < model->interaction_count; k++) {
        const larmor_interaction *own = &model->interactions[k]->interaction;
        const larmor_stretch *stretch = larmor_extension_find(own->extensions, LARMOR_STRETCH);
        if (stretch && own->kick &&
            (!model->stretching || stretch->change < model->stretch.change)) {
            model->stretching = model->interactions[k];
            model->stretch = *stretch;
        }
    }
    const char *obstacle =
        !scenario->traced->has_gyration
            ? "only the orbit of a guiding centre can be stretched; trace those"
        : !(scenario->time.tolerance > 0)
            ? "a stretched orbit needs steps of its own; give a \"tolerance\" in place of the step"
        : !model_is_conservative(model)
            ? "a stretched orbit would feel too little of a field that changes in time, or of an E "
              "with no potential; leave that out"
        : model->has_forces ? "a stretched orbit would feel too little of a force; leave that out"
                            : NULL;
    return !model->stretching || !scenario->method || !obstacle ||
           error_input(builder->error, model->stretching->place, "%s, or remove \"stretch\"",
                       obstacle);
}
