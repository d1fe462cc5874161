/* Reads the gas's pressure, temperature and flow from the parameters. */
#include "gas-state.h"

#include "constants.h"

#include <math.h>

struct source {
    const char *parameter;
    size_t item;
    const char *unit;
};

static const struct source sources[GAS_VALUES] = {{"pressure", 0, "Pa"},
                                                  {"temperature", 0, "K"},
                                                  {"flow", 0, "m/s"},
                                                  {"flow", 1, "m/s"},
                                                  {"flow", 2, "m/s"}};

/* A constant in SI. NaN if the text is an expression, or its unit has been refused. */
static double read_number(const larmor_setup *setup, const struct source *source)
{
    const larmor_value *value = setup->value(setup, source->parameter);
    const char *text = value->count ? value->texts[source->item] : value->text;
    double number = 0;
    const char *unit = setup->scan_number(text, &number);
    if (!unit)
        return (double)NAN;
    unit += strspn(unit, " ");
    if (!*unit)
        return number;
    double size = strchr("*/", *unit) ? 0 : setup->scan_unit(unit, strlen(unit), source->unit);
    if (size < 0 && source == &sources[GAS_TEMPERATURE])
        size = setup->scan_unit(unit, strlen(unit), "J") / BOLTZMANN;
    if (size < 0)
        setup->refuse(setup, source->parameter,
                      "\"%.40s\" is no unit for the %s; give one such as %s", unit,
                      source->parameter, source->unit);
    return size > 0 ? number * size : (double)NAN;
}

static bool compile(const larmor_setup *setup, struct gas_state *state)
{
    const larmor_expressions *expressions = larmor_expressions_of(setup);
    larmor_algebra *algebra = expressions->open(setup, "constants", NULL);
    larmor_term terms[GAS_VALUES];
    if (!algebra)
        return false;
    for (size_t k = 0; k < GAS_VALUES; k++) {
        if (!isnan(state->value[k]))
            terms[k] = expressions->number(algebra, state->value[k]);
        else if (!expressions->parse(algebra, sources[k].parameter, sources[k].item, &terms[k]))
            return false;
    }
    state->uneven = expressions->uses(algebra, &terms[GAS_PRESSURE], 1);
    state->program = expressions->compile(algebra, terms, GAS_VALUES);
    return state->program;
}

bool gas_state_read(const larmor_setup *setup, struct gas_state *state)
{
    bool numbers = true;
    for (size_t k = 0; k < GAS_VALUES; k++) {
        state->value[k] = read_number(setup, &sources[k]);
        numbers &= !isnan(state->value[k]);
    }
    if (state->value[GAS_PRESSURE] < 0)
        return setup->refuse(setup, "pressure", "the pressure is negative; give zero or more");
    if (state->value[GAS_TEMPERATURE] <= 0)
        return setup->refuse(setup, "temperature",
                             "the temperature must be above 0 K; give it in kelvin");
    return numbers || compile(setup, state);
}
