/* Compiles a definition, whose variables are the quantities that it names. */
#include "quantity/formulas.h"

#include "base/names.h"
#include "loader/algebra.h"

/* An expression that is being compiled. The chain of `outer` ones reveals circular definitions. */
struct open_definition {
    const struct open_definition *outer;
    struct binder *binder;
    size_t k; /* of a definition; SIZE_MAX for a reading */
    const struct wanted_reading *reading;
    struct graph graph;
    size_t *operand; /* with room for LIMIT_QUANTITIES */
    size_t operands;
};

static const char *name_of(const struct open_definition *open)
{
    return open->reading ? "" : open->binder->scenario->definitions.names[open->k];
}

static enum lookup refuse_mention(const struct binder *binder, const struct mention *mention,
                                  const char *why)
{
    error_set(binder->reader.error, LARMOR_BAD_INPUT, mention->place, "\"%.60s\" %s", mention->name,
              why);
    return LOOKUP_REFUSED;
}

/* A constant hides a quantity of the same name, unless lookup_owner reserves that name. */
static enum lookup find_constant(struct open_definition *open, const struct mention *mention,
                                 struct meaning *meaning)
{
    const struct constants *own = open->reading ? &open->reading->constants : NULL;
    const struct constants *constants =
        own && name_find_exactly(mention->name, own->names, own->count) < own->count
            ? own
            : &open->binder->scenario->constants;
    const struct built_in *built_in = built_in_find(mention->name);
    const size_t k = name_find_exactly(mention->name, constants->names, constants->count);
    if (k == constants->count)
        return LOOKUP_UNKNOWN;
    if (lookup_owner(open->binder, mention->name) &&
        !(built_in && strcmp(built_in->name, mention->name) != 0))
        return refuse_mention(open->binder, mention,
                              "is both a constant and a quantity; give the constant another name");
    *meaning = (struct meaning){graph_constant(&open->graph, constants->values[k]),
                                constants->dimensions[k]};
    return LOOKUP_FOUND;
}

/* Within an expression names are case-sensitive, so that T or R is not taken for t or r. */
static enum lookup find(void *data, const struct mention *mention, struct meaning *meaning)
{
    struct open_definition *open = data;
    struct binder *binder = open->binder;
    size_t index = 0;
    enum lookup lookup = find_constant(open, mention, meaning);
    if (lookup != LOOKUP_UNKNOWN)
        return lookup;
    const struct named_nodes *definitions = &binder->scenario->definitions;
    if (name_find(mention->name, definitions->names, definitions->count) !=
        name_find_exactly(mention->name, definitions->names, definitions->count))
        return LOOKUP_UNKNOWN;
    lookup = lookup_name(binder, mention, &index);
    if (lookup != LOOKUP_FOUND)
        return lookup;
    const struct quantity *quantity = &binder->quantities->quantity[index];
    if (strcmp(quantity->name, mention->name) != 0 && quantity->origin != ORIGIN_FILE)
        return LOOKUP_UNKNOWN;
    if (quantity->needs & NEEDS_ENDING)
        return refuse_mention(binder, mention,
                              "is no number, so it cannot stand in an expression; remove it");
    if (strcmp(mention->name, "start_energy") == 0)
        return refuse_mention(
            binder, mention,
            "is the kinetic energy alone, unlike \"energy\"; write start_kinetic_energy, or for "
            "the whole energy define \"H: energy\" and write start_H");
    size_t k = 0;
    while (k < open->operands && open->operand[k] != index)
        k++;
    open->operand[k] = index;
    open->operands += k == open->operands;
    *meaning = (struct meaning){graph_variable(&open->graph, index), quantity->dimension};
    return LOOKUP_FOUND;
}

static void suggest(void *data, const char *name)
{
    const struct open_definition *open = data;
    const struct binder *binder = open->binder;
    const struct constants *constants = open->reading && open->reading->constants.count
                                            ? &open->reading->constants
                                            : &binder->scenario->constants;
    error_append(binder->reader.error, ", which is neither a quantity nor under \"constants\"");
    lookup_suggest(binder, name, constants->names, constants->count);
}

static void append_circle(struct error *error, const struct open_definition *open, size_t first)
{
    if (open->k != first)
        append_circle(error, open->outer, first);
    error_append(error, "%s uses ", name_of(open));
}

static bool accept_order(const struct binder *binder, size_t k)
{
    const struct named_nodes *definitions = &binder->scenario->definitions;
    struct error *error = binder->reader.error;
    const struct open_definition *open = binder->open;
    while (open && open->k != k)
        open = open->outer;
    if (!open)
        return true;
    error_set(error, LARMOR_BAD_INPUT, definitions->values[binder->open->k]->place,
              "this definition is circular: ");
    append_circle(error, binder->open, k);
    error_append(error, "%s; write one of them without the other", definitions->names[k]);
    return false;
}

static bool compile(struct open_definition *open, int depth, struct arena *passing,
                    struct quantity *quantity)
{
    const struct reader *reader = &open->binder->reader;
    const struct vocabulary vocabulary = {find, suggest, open, reader->si, depth, false};
    evaluator *evaluate = algebra_load_evaluator(reader->error);
    struct meaning meaning;
    if (!evaluate || !graph_create(&open->graph, passing, reader->error) ||
        !expression_parse(&open->graph,
                          open->reading ? open->reading->text
                                        : open->binder->scenario->definitions.values[open->k],
                          &vocabulary, &meaning, reader->error))
        return false;
    const struct unit_name unit = dimension_name(meaning.dimension);
    *quantity =
        (struct quantity){name_of(open),
                          arena_text(reader->arena, unit.text, reader->error),
                          meaning.dimension,
                          ORIGIN_FORMULA,
                          LASTING,
                          .operand = open->operand,
                          .operands = open->operands,
                          .program = program_compile(&open->graph, &meaning.term, 1, evaluate,
                                                     reader->arena, reader->error)};
    if (!quantity->unit || !quantity->program)
        return false;
    if (!*unit.text || strcmp(unit.text, "1") == 0)
        quantity->unit = NULL;
    for (size_t k = 0; k < open->operands; k++)
        quantity->properties &= open->binder->quantities->quantity[open->operand[k]].properties;
    return true;
}

static bool bind(struct open_definition open, int depth, struct quantity *quantity)
{
    struct arena passing = {0};
    struct binder *binder = open.binder;
    open.operand =
        arena_array(binder->reader.arena, LIMIT_QUANTITIES, sizeof(size_t), binder->reader.error);
    binder->open = &open;
    const bool ok = open.operand && compile(&open, depth, &passing, quantity);
    binder->open = open.outer;
    arena_free(&passing);
    return ok;
}

bool formula_bind(struct binder *binder, size_t k, int depth, struct quantity *quantity)
{
    return accept_order(binder, k) &&
           bind((struct open_definition){binder->open, binder, .k = k}, depth, quantity);
}

bool formula_bind_reading(struct binder *binder, const struct wanted_reading *reading,
                          size_t *index)
{
    struct quantity quantity;
    const struct place place = reading->text->place;
    return bind((struct open_definition){NULL, binder, SIZE_MAX, .reading = reading}, 0,
                &quantity) &&
           lookup_add(binder, quantity, place, index) &&
           (!(binder->quantities->quantity[*index].all_needs & NEEDS_METHOD) ||
            error_input(binder->reader.error, place,
                        "this uses the method's state or a sum of the interactions, which is "
                        "unknown within a step; use only the particle and the field"));
}

bool formulas_accept_names(const struct binder *binder)
{
    const struct named_nodes *definitions = &binder->scenario->definitions;
    const struct constants *constants = &binder->scenario->constants;
    for (size_t k = 0; k < definitions->count; k++) {
        const char *name = definitions->names[k];
        const char *owner =
            name_find_exactly(name, constants->names, constants->count) < constants->count
                ? "a constant"
                : lookup_owner(binder, name);
        if (owner)
            return error_input(binder->reader.error, definitions->keys[k]->place,
                               "\"%s\" is the name of %s, and a column's letter case does not "
                               "count; give this definition another",
                               name, owner);
    }
    return true;
}
