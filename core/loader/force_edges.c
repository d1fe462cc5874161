/* Makes a field that has only the pieces of the forces' expressions, so that steps meet a force's
 * edges and pulses as they do a field's. An edge that depends on more than x, y, z, r and t cannot
 * be found on a chord, and is left out. */
#include "loader/force_edges.h"

#include "base/names.h"
#include "expression/parser.h"
#include "loader/algebra.h"

/* Beside the LARMOR_USES_...: a number that is each particle's own, and never changes. */
#define USES_PARTICLE 8U

struct scope {
    struct graph *graph;
    const struct scenario *scenario;
    const struct constants *own; /* the interaction's; NULL within a definition */
    term *defined;               /* for each definition, its term; TERM_X until it is parsed */
};

static term parse(const struct scope *scope, const struct node *text, int depth);

static bool find_constant(struct graph *graph, const struct constants *constants, const char *name,
                          term *found)
{
    const size_t k = name_find_exactly(name, constants->names, constants->count);
    if (k < constants->count)
        *found = graph_constant(graph, constants->values[k]);
    return k < constants->count;
}

/* A term for a quantity that is neither a constant nor a definition. */
static term stand_in(const struct scope *scope, const char *name)
{
    static const char *const fixed[] = {"x", "y", "z", "t"};
    struct graph *graph = scope->graph;
    const size_t variable = name_find_exactly(name, fixed, VARIABLES);
    if (variable < VARIABLES)
        return (term)variable;
    if (strcmp(name, "r") == 0)
        return graph_binary(graph, OP_HYPOT, TERM_X, TERM_Y);
    if (strcmp(name, "flight_time") == 0)
        return graph_binary(graph, OP_SUBTRACT, TERM_T, stand_in(scope, "start_time"));
    if (strcmp(name, "start_time") == 0 && !scope->scenario->particles.staggered)
        return graph_constant(graph, scope->scenario->time.start);
    if (!name_after_prefix(name, "start_") && !name_after_prefix(name, "file_") &&
        strcmp(name, "mass") != 0 && strcmp(name, "charge") != 0)
        return graph_variable(graph, 0);
    const term own = graph_variable(graph, 1);
    graph->vertex[own].uses = graph->failed ? 0 : USES_PARTICLE;
    return own;
}

static enum lookup find(void *data, const struct mention *mention, struct meaning *meaning)
{
    const struct scope *scope = data;
    struct graph *graph = scope->graph;
    const struct named_nodes *definitions = &scope->scenario->definitions;
    const char *name = mention->name;
    const size_t k = name_find_exactly(name, definitions->names, definitions->count);
    *meaning = (struct meaning){.term = graph_variable(graph, 0)};
    if ((scope->own && find_constant(graph, scope->own, name, &meaning->term)) ||
        find_constant(graph, &scope->scenario->constants, name, &meaning->term))
        return LOOKUP_FOUND;
    if (k < definitions->count) {
        if (scope->defined[k] == TERM_X) {
            scope->defined[k] = meaning->term; /* which ends a circle */
            scope->defined[k] = parse(&(struct scope){graph, scope->scenario, NULL, scope->defined},
                                      definitions->values[k], mention->depth + 1);
        }
        meaning->term = scope->defined[k];
        return LOOKUP_FOUND;
    }
    meaning->term = stand_in(scope, name);
    return name_equal(name, "pi") || strcmp(name, "e") == 0 ? LOOKUP_UNKNOWN : LOOKUP_FOUND;
}

static void suggest_nothing(LARMOR_UNUSED void *data, LARMOR_UNUSED const char *name)
{
}

/* A faulty expression is refused later, when the catalog binds it. */
static term parse(const struct scope *scope, const struct node *text, int depth)
{
    struct scope own = *scope;
    struct error ignored;
    struct meaning meaning;
    return expression_parse(scope->graph, text,
                            &(struct vocabulary){find, suggest_nothing, &own, false, depth, true},
                            &meaning, &ignored)
               ? meaning.term
               : graph_variable(scope->graph, 0);
}

static void piece(const void *self, const larmor_points *points, double *number)
{
    const larmor_program *program = self;
    program->run(program, points, NULL, &number);
}

static bool create(const struct model_builder *builder, struct arena *passing)
{
    struct model *model = builder->model;
    const struct scenario *scenario = builder->scenario;
    struct error *error = builder->error;
    struct graph graph;
    term terms[LIMIT_INTERACTIONS * LARMOR_MOST_READINGS];
    size_t count = 0;
    term *defined = arena_array(passing, scenario->definitions.count, sizeof *defined, error);
    if (!defined || !graph_create(&graph, passing, error))
        return false;
    for (size_t n = 0; n < model->interaction_count; n++) {
        const struct instance *one = model->interactions[n];
        for (size_t k = 0; one->interaction.force && k < one->reading_count; k++)
            terms[count++] =
                parse(&(struct scope){&graph, scenario, &one->readings[k].constants, defined},
                      one->readings[k].text, 0);
    }
    const double step = span_longest_step(&scenario->time);
    const term number =
        graph_number_pieces(&graph, terms, count, step, LARMOR_USES_VARIABLES | USES_PARTICLE);
    if (number != graph_number_pieces(&graph, terms, count, step, LARMOR_USES_VARIABLES))
        notify_warning(builder->notifier, WARNING_THIN_FEATURE, scenario->interactions->place,
                       "a force switches at a time or place that is each particle's own, which the "
                       "steps cannot search for; keep the step or max_step below any pulse or slab "
                       "of it, and then ignore this");
    if (number == TERM_ZERO)
        return !graph.failed || error_memory(error);
    evaluator *evaluate = algebra_load_evaluator(error);
    const larmor_program *program =
        evaluate ? program_compile(&graph, &number, 1, evaluate, &model->arena, error) : NULL;
    struct instance *edges = program ? arena_array(&model->arena, 1, sizeof *edges, error) : NULL;
    if (edges)
        edges->field = (larmor_field){.self = program,
                                      .scratch_size = program->scratch_size,
                                      .reads_times = graph.vertex[number].uses & LARMOR_USES_TIME,
                                      .piece = piece};
    model->force_edges = edges;
    return edges;
}

bool force_edges_create(const struct model_builder *builder)
{
    struct arena passing = {0};
    const bool ok = !builder->model->has_forces || create(builder, &passing);
    arena_free(&passing);
    return ok;
}
