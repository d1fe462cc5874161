/* Implements <larmor/expressions.h>: parses and compiles a user's formulas for a plugin. */
#include "loader/algebra.h"

#include "base/installation.h"
#include "base/names.h"
#include "base/number.h"
#include "expression/parser.h"
#include "loader/arguments.h"

struct larmor_algebra {
    const struct creation *creation;
    struct graph graph;
    evaluator *evaluate;
    /* The names that a formula may use, in the order of the search: the plugin's constants, its
     * variables, x, y, z and t, and the scenario's constants. */
    const char **names;
    struct meaning *meanings;
    size_t count;
};

evaluator *algebra_load_evaluator(struct error *error)
{
    const struct evaluator_module *module =
        installation_module("evaluator", "larmor_evaluator", "evaluates expressions", error);
    return module ? module->run : NULL;
}

void algebra_tell_unlike(const struct notifier *notifier, const struct node *text,
                         struct measured value, const char *wanted)
{
    if (dimension_is_unlike(value, wanted))
        notify_warning(notifier, WARNING_UNLIKE_UNIT, text->place,
                       "this expression is in %s, and its value is taken in %s; check its factors, "
                       "and the units of its constants",
                       *dimension_name(value.dimension).text ? dimension_name(value.dimension).text
                                                             : "another unit",
                       wanted);
}

/* Where to record an error. Only a creation's first error is kept, so later ones go to `spare`. */
static struct error *error_of(const struct creation *creation, struct error *spare)
{
    return *creation->refused ? spare : creation->builder->error;
}

static bool passed(const struct creation *creation, bool ok)
{
    *creation->refused |= !ok;
    return ok;
}

static void add_name(larmor_algebra *algebra, const char *name, term meaning,
                     struct dimension dimension)
{
    algebra->names[algebra->count] = name;
    algebra->meanings[algebra->count++] = (struct meaning){meaning, dimension};
}

static bool list_names(larmor_algebra *algebra, const struct argument *own,
                       const char *const *variables, struct error *error)
{
    static const char *const fixed[VARIABLES] = {"x", "y", "z", "t"};
    const struct constants *shared = &algebra->creation->builder->scenario->constants;
    struct graph *graph = &algebra->graph;
    const size_t own_count = own ? own->value.count : 0;
    size_t variable_count = 0;
    while (variables && variables[variable_count])
        variable_count++;
    const size_t most = own_count + variable_count + VARIABLES + shared->count;
    algebra->names = arena_array(graph->arena, most, sizeof *algebra->names, error);
    algebra->meanings = arena_array(graph->arena, most, sizeof *algebra->meanings, error);
    if (!algebra->names || !algebra->meanings)
        return false;
    for (size_t k = 0; own && own->node && k < own->node->count; k++)
        if (!expression_accept_constant(node_key(own->node, k), error))
            return false;
    for (size_t k = 0; k < own_count; k++)
        add_name(algebra, own->value.texts[k], graph_constant(graph, own->value.reals[k]),
                 constant_dimension(node_get(own->node, own->value.texts[k])));
    for (size_t k = 0; k < variable_count; k++)
        add_name(algebra, variables[k], graph_variable(graph, k), constant_dimension(NULL));
    for (term k = 0; k < VARIABLES; k++)
        add_name(algebra, fixed[k], k, dimension_of_unit(k == TERM_T ? "s" : "m"));
    for (size_t k = 0; k < shared->count; k++)
        add_name(algebra, shared->names[k], graph_constant(graph, shared->values[k]),
                 shared->dimensions[k]);
    return true;
}

static const struct argument *argument_of(const larmor_setup *setup, const char *name, bool texts)
{
    const struct argument *argument = creation_argument(creation_of(setup), name);
    const larmor_type type = argument ? argument->parameter->type : LARMOR_TYPE_REAL;
    if (texts ? type == LARMOR_TYPE_TEXT || type == LARMOR_TYPE_TEXT_VECTOR ||
                    type == LARMOR_TYPE_TEXT_LIST
              : type == LARMOR_TYPE_REAL_MAP)
        return argument;
    setup->refuse(setup, NULL, "the plugin has no parameter \"%s\" that is %s; correct its table",
                  name ? name : "", texts ? "a text" : "a map of constants");
    return NULL;
}

static larmor_algebra *open_algebra(const larmor_setup *setup, const char *constants,
                                    const char *const *variables)
{
    const struct creation *creation = creation_of(setup);
    const struct argument *own = constants ? argument_of(setup, constants, false) : NULL;
    struct error spare;
    struct error *error = error_of(creation, &spare);
    larmor_algebra *algebra = arena_array(&creation->scope->borrowed, 1, sizeof *algebra, error);
    if (algebra)
        *algebra = (larmor_algebra){creation, .evaluate = algebra_load_evaluator(error)};
    const bool ok = algebra && algebra->evaluate && (own || !constants) &&
                    graph_create(&algebra->graph, &creation->scope->borrowed, error) &&
                    list_names(algebra, own, variables, error);
    return passed(creation, ok) ? algebra : NULL;
}

struct search {
    const larmor_algebra *algebra;
    struct error *error;
};

static enum lookup find(void *data, const struct mention *mention, struct meaning *meaning)
{
    const larmor_algebra *algebra = ((const struct search *)data)->algebra;
    const size_t k = name_find_exactly(mention->name, algebra->names, algebra->count);
    if (k == algebra->count)
        return LOOKUP_UNKNOWN;
    const struct model_builder *builder = algebra->creation->builder;
    const struct sweep *sweep = &builder->scenario->sweep;
    for (const struct swept *one = sweep->swept; one < sweep->swept + sweep->count; one++)
        builder->model->swept_uses += one->constant && strcmp(one->constant, mention->name) == 0;
    *meaning = algebra->meanings[k];
    return LOOKUP_FOUND;
}

static void suggest(void *data, const char *name)
{
    const struct search *search = data;
    error_append(search->error, ", which is neither a variable nor under \"constants\"");
    name_suggest(search->error, name, search->algebra->names, search->algebra->count);
}

/* Whether the text is a number followed by a unit, such as "5 kV". No expression has that form. The
 * letter case must be right, since "2 t" lacks an operator and is not 2 T. */
static bool is_quantity(const char *text)
{
    double ignored = 0;
    struct unit unit;
    const char *end = number_scan(text, '.', &ignored);
    end = end ? end + strspn(end, " ") : "";
    return *end && !strchr("*/^+-", *end) && unit_parse(end, strlen(end), &unit) == UNIT_KNOWN &&
           !unit.recased;
}

static bool parse(larmor_algebra *algebra, const char *parameter, size_t item, term *result)
{
    const struct creation *creation = algebra->creation;
    const larmor_setup *setup = &creation->setup;
    const struct argument *argument = argument_of(setup, parameter, true);
    *result = TERM_ZERO;
    if (!argument)
        return false;
    const larmor_value *value = &argument->value;
    const struct node by_default = {creation->instance->place, NODE_SCALAR,
                                    .text = item < value->count ? value->texts[item] : value->text};
    if (!by_default.text || (item && item >= value->count))
        return setup->refuse(setup, parameter, "there is no expression \"%s\" to read; give one",
                             parameter);
    struct error spare;
    struct search search = {algebra, error_of(creation, &spare)};
    const struct node *text = argument->node ? items_at(argument->node, item) : &by_default;
    if (argument->parameter->unit && is_quantity(text->text)) {
        const struct reader reader =
            scenario_reader(creation->builder->scenario, &creation->scope->borrowed, search.error);
        double number = 0;
        const bool read = read_real(&reader, text, parameter, argument->parameter->unit, &number);
        *result = graph_constant(&algebra->graph, number);
        return passed(creation, read);
    }
    struct meaning meaning;
    const bool ok = expression_parse(
        &algebra->graph, text, &(struct vocabulary){find, suggest, &search, setup->si, 0, true},
        &meaning, search.error);
    *result = meaning.term;
    if (ok && setup->si) {
        const bool constant = graph_is_constant(&algebra->graph, meaning.term);
        algebra_tell_unlike(
            creation->builder->notifier, text,
            (struct measured){meaning.dimension,
                              constant ? algebra->graph.vertex[meaning.term].value : (double)NAN},
            argument->parameter->unit);
    }
    return passed(creation, ok);
}

static term number(larmor_algebra *algebra, double value)
{
    return graph_constant(&algebra->graph, value);
}

static term combine(larmor_algebra *algebra, term a, char operation, term b)
{
    static const char signs[] = "+-*/";
    static const enum operation operations[] = {OP_ADD, OP_SUBTRACT, OP_MULTIPLY, OP_DIVIDE};
    const char *sign = operation ? strchr(signs, operation) : NULL;
    const larmor_setup *setup = &algebra->creation->setup;
    if (sign)
        return graph_binary(&algebra->graph, operations[sign - signs], a, b);
    setup->refuse(setup, NULL,
                  "the plugin combines terms by another operation than + - * /; correct it");
    return TERM_ZERO;
}

static void derive(larmor_algebra *algebra, term of, term *four)
{
    graph_derive(&algebra->graph, of, four);
}

static term number_pieces(larmor_algebra *algebra, const term *terms, size_t count)
{
    const struct time_span *time = &algebra->creation->builder->scenario->time;
    return graph_number_pieces(&algebra->graph, terms, count, span_longest_step(time), 0);
}

static uint32_t uses(const larmor_algebra *algebra, const term *terms, size_t count)
{
    uint32_t all = 0;
    for (size_t k = 0; k < count; k++)
        all |= algebra->graph.vertex[terms[k]].uses;
    return all;
}

static const larmor_program *compile(larmor_algebra *algebra, const term *terms, size_t count)
{
    const struct creation *creation = algebra->creation;
    struct error spare;
    if (count > LARMOR_MOST_OUTPUTS) {
        creation->setup.refuse(&creation->setup, NULL,
                               "the plugin compiles over %d terms at once; split them",
                               LARMOR_MOST_OUTPUTS);
        return NULL;
    }
    const larmor_program *program =
        program_compile(&algebra->graph, terms, count, algebra->evaluate,
                        &creation->builder->model->arena, error_of(creation, &spare));
    if (program && program->scratch_size > creation->instance->program_scratch)
        creation->instance->program_scratch = program->scratch_size;
    return passed(creation, program) ? program : NULL;
}

const larmor_expressions algebra_extension = {open_algebra, parse,         number, combine,
                                              derive,       number_pieces, uses,   compile};
