/* A field from expressions in x, y, z and t.
 * From potentials, E = -grad U - dA/dt and B = curl A. */
#include "parser.h"
#include "program.h"

struct formula {
    struct program electric, potential, magnetic, both, gradient, vector_potential, piece;
};

/* The terms of a field, in the order of the programs' outputs. */
enum {
    U_TERM,
    E_TERMS,
    B_TERMS = E_TERMS + 3,
    SLOPE_TERMS = B_TERMS + 3, /* of B by x, then by y and by z */
    A_TERMS = SLOPE_TERMS + 9,
    TERMS = A_TERMS + 3
};

static void electric(const void *self, const larmor_points *points, double *U, larmor_vectors *E)
{
    double *const outputs[MOST_OUTPUTS] = {U, E->x, E->y, E->z};
    program_run(&((const struct formula *)self)->electric, points, outputs);
}

static void potential(const void *self, const larmor_points *points, double *U)
{
    double *const outputs[MOST_OUTPUTS] = {U};
    program_run(&((const struct formula *)self)->potential, points, outputs);
}

static void magnetic(const void *self, const larmor_points *points, larmor_vectors *B)
{
    double *const outputs[MOST_OUTPUTS] = {B->x, B->y, B->z};
    program_run(&((const struct formula *)self)->magnetic, points, outputs);
}

static void electromagnetic(const void *self, const larmor_points *points, larmor_vectors *E,
                            larmor_vectors *B)
{
    double *const outputs[MOST_OUTPUTS] = {E->x, E->y, E->z, B->x, B->y, B->z};
    program_run(&((const struct formula *)self)->both, points, outputs);
}

static void magnetic_gradient(const void *self, const larmor_points *points, larmor_vectors *B,
                              larmor_vectors *slopes)
{
    double *const outputs[MOST_OUTPUTS] = {B->x,        B->y,        B->z,        slopes[0].x,
                                           slopes[0].y, slopes[0].z, slopes[1].x, slopes[1].y,
                                           slopes[1].z, slopes[2].x, slopes[2].y, slopes[2].z};
    program_run(&((const struct formula *)self)->gradient, points, outputs);
}

static void vector_potential(const void *self, const larmor_points *points, larmor_vectors *A)
{
    double *const outputs[MOST_OUTPUTS] = {A->x, A->y, A->z};
    program_run(&((const struct formula *)self)->vector_potential, points, outputs);
}

static void piece(const void *self, const larmor_points *points, double *number)
{
    double *const outputs[MOST_OUTPUTS] = {number};
    program_run(&((const struct formula *)self)->piece, points, outputs);
}

static bool given(const larmor_setup *setup, const char *name)
{
    return setup->value(setup, name)->given;
}

/* Leaves the terms as they are if the parameter is not given. */
static bool parse_vector(const larmor_setup *setup, struct graph *graph, const char *name,
                         term *terms)
{
    const larmor_value *value = setup->value(setup, name);
    for (size_t k = 0; k < value->count; k++)
        if (!formula_parse(setup, graph, name, k, value->texts[k], &terms[k]))
            return false;
    return true;
}

static bool all_zero(const term *terms, size_t count)
{
    for (size_t k = 0; k < count; k++)
        if (terms[k] != TERM_ZERO)
            return false;
    return true;
}

static bool uses_time(const struct graph *graph, const term *terms, size_t count)
{
    for (size_t k = 0; k < count; k++)
        if (graph->vertex[terms[k]].uses & USES_TIME)
            return true;
    return false;
}

static bool build(const larmor_setup *setup, struct graph *graph, term *terms, larmor_field *field)
{
    term *A = &terms[A_TERMS];
    const larmor_value *U = setup->value(setup, "U");
    terms[U_TERM] = A[0] = A[1] = A[2] = TERM_ZERO;
    if ((U->given && !formula_parse(setup, graph, "U", 0, U->text, &terms[U_TERM])) ||
        !parse_vector(setup, graph, "A", A))
        return false;
    term dU[VARIABLES];
    term dA[3][VARIABLES];
    graph_derive(graph, graph_unary(graph, OP_NEGATE, terms[U_TERM]), dU);
    for (size_t k = 0; k < 3; k++)
        graph_derive(graph, A[k], dA[k]);
    for (size_t k = 0; k < 3; k++) {
        const size_t i = (k + 1) % 3;
        const size_t j = (k + 2) % 3;
        terms[E_TERMS + k] = graph_binary(graph, OP_SUBTRACT, dU[k], dA[k][TERM_T]);
        terms[B_TERMS + k] = graph_binary(graph, OP_SUBTRACT, dA[j][i], dA[i][j]);
    }
    if (!parse_vector(setup, graph, "E", &terms[E_TERMS]) ||
        !parse_vector(setup, graph, "B", &terms[B_TERMS]))
        return false;

    if (given(setup, "E") ? !all_zero(&terms[E_TERMS], 3) : uses_time(graph, A, 3))
        field->traits |= LARMOR_TRAIT_NON_POTENTIAL;
    if (uses_time(graph, terms, SLOPE_TERMS))
        field->traits |= LARMOR_TRAIT_TIME_DEPENDENT;
    if (given(setup, "E") && uses_time(graph, A, 3))
        setup->note(setup, "formula: \"E\" is taken as the whole electric field, without -dA/dt");
    if (given(setup, "B") && !given(setup, "E") && uses_time(graph, &terms[B_TERMS], 3))
        setup->warn(setup, "B changes in time, and the electric field that this induces is left "
                           "out; give \"A\" in place of \"B\", or give \"E\"");
    for (size_t k = 0; k < 3; k++) {
        term dB[VARIABLES];
        graph_derive(graph, terms[B_TERMS + k], dB);
        for (size_t axis = 0; axis < 3; axis++)
            terms[SLOPE_TERMS + 3 * axis + k] = dB[axis];
    }
    graph_expand_powers(graph, terms, TERMS);
    return true;
}

static bool compile(const larmor_setup *setup, struct graph *graph, const term *terms,
                    larmor_field *field)
{
    struct formula *formula = setup->allocate(setup, sizeof *formula);
    const term number = graph_number_pieces(graph, &terms[E_TERMS], SLOPE_TERMS - E_TERMS);
    const bool has_B = !all_zero(&terms[B_TERMS], 3);
    if (!formula || !program_compile(setup, graph, &number, 1, &formula->piece) ||
        !program_compile(setup, graph, terms, B_TERMS, &formula->electric) ||
        !program_compile(setup, graph, terms, 1, &formula->potential) ||
        !program_compile(setup, graph, &terms[B_TERMS], 3, &formula->magnetic) ||
        !program_compile(setup, graph, &terms[E_TERMS], has_B ? 6 : 3, &formula->both) ||
        !program_compile(setup, graph, &terms[B_TERMS], A_TERMS - B_TERMS, &formula->gradient) ||
        !program_compile(setup, graph, &terms[A_TERMS], 3, &formula->vector_potential))
        return false;
    field->self = formula;
    field->reads_times =
        field->traits & LARMOR_TRAIT_TIME_DEPENDENT || uses_time(graph, &terms[A_TERMS], 3);
    const struct program *programs[] = {
        &formula->electric,         &formula->potential, &formula->magnetic, &formula->gradient,
        &formula->vector_potential, &formula->piece,     &formula->both};
    for (size_t k = 0; k < sizeof programs / sizeof *programs; k++)
        if (programs[k]->scratch_size > field->scratch_size)
            field->scratch_size = programs[k]->scratch_size;
    field->piece = number == TERM_ZERO ? NULL : piece;
    if (!all_zero(terms, B_TERMS)) {
        field->electric = electric;
        field->potential = potential;
        field->electromagnetic = electromagnetic;
    }
    if (has_B) {
        field->magnetic = magnetic;
        field->magnetic_gradient = magnetic_gradient;
    }
    if (given(setup, "A"))
        field->vector_potential = vector_potential;
    return true;
}

static bool create(const larmor_setup *setup, larmor_field *field)
{
    if (given(setup, "U") && given(setup, "E"))
        return setup->refuse(setup, "E",
                             "both \"U\" and \"E\" are given; keep \"U\", from which E follows");
    if (given(setup, "B") && given(setup, "A"))
        return setup->refuse(setup, "A", "both \"B\" and \"A\" are given; keep one");
    if (!given(setup, "U") && !given(setup, "E") && !given(setup, "B") && !given(setup, "A"))
        return setup->refuse(setup, NULL,
                             "the formula is empty; give \"U\" or \"E\", or \"B\" or \"A\", as in "
                             "{name: formula, U: x^2/2, B: [0, 0, 1]}");
    struct graph graph;
    term terms[TERMS];
    const bool ok =
        (graph_create(&graph) || setup->refuse(setup, NULL, "out of memory; free some")) &&
        formula_accept_constants(setup) && build(setup, &graph, terms, field) &&
        compile(setup, &graph, terms, field);
    graph_free(&graph);
    return ok;
}

static const larmor_parameter parameters[] = {
    {"U", LARMOR_TYPE_TEXT, .help = "the potential, as an expression in x, y, z and t"},
    {"E", LARMOR_TYPE_TEXT_VECTOR,
     .help = "in place of U: an electric field that needs no potential"},
    {"B", LARMOR_TYPE_TEXT_VECTOR, .help = "the magnetic field"},
    {"A", LARMOR_TYPE_TEXT_VECTOR, .help = "in place of B: the vector potential"},
    {"constants", LARMOR_TYPE_REAL_MAP, .unit = "*", .help = "named numbers for the expressions"},
    {0},
};

const larmor_plugin larmor_descriptor = {
    LARMOR_PLUGIN_HEADER,
    .kind = LARMOR_KIND_FIELD,
    .name = "formula",
    .description = "Your own expressions for U or E, and B or A, differentiated exactly",
    .parameters = parameters,
    .create_field = create,
};
