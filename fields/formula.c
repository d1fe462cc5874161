/* A field from expressions in x, y, z and t.
 * From potentials, E = -grad U - dA/dt and B = curl A. */
#include <larmor/cost.h>
#include <larmor/expressions.h>
#include <larmor/kernel.h>

typedef larmor_term term;

struct formula {
    const larmor_program *electric, *potential, *magnetic, *both, *gradient, *vector_potential,
        *piece, *psi;
    larmor_cost cost;
    larmor_extension extensions[2];
};

/* The terms of a field, in the order of the programs' outputs. */
enum {
    U_TERM,
    E_TERMS,
    B_TERMS = E_TERMS + 3,
    SLOPE_TERMS = B_TERMS + 3, /* of B by x, then by y and by z */
    A_TERMS = SLOPE_TERMS + 9,
    PSI_TERM = A_TERMS + 3,
    TERMS
};

static void run(const larmor_program *program, const larmor_points *points, double *const *outputs)
{
    program->run(program, points, NULL, outputs);
}

static void electric(const void *self, const larmor_points *points, double *U, larmor_vectors *E)
{
    double *const outputs[] = {U, E->x, E->y, E->z};
    run(((const struct formula *)self)->electric, points, outputs);
}

static void potential(const void *self, const larmor_points *points, double *U)
{
    double *const outputs[] = {U};
    run(((const struct formula *)self)->potential, points, outputs);
}

static void magnetic(const void *self, const larmor_points *points, larmor_vectors *B)
{
    double *const outputs[] = {B->x, B->y, B->z};
    run(((const struct formula *)self)->magnetic, points, outputs);
}

static void electromagnetic(const void *self, const larmor_points *points, larmor_vectors *E,
                            larmor_vectors *B)
{
    double *const outputs[] = {E->x, E->y, E->z, B->x, B->y, B->z};
    run(((const struct formula *)self)->both, points, outputs);
}

static void magnetic_gradient(const void *self, const larmor_points *points, larmor_vectors *B,
                              larmor_vectors *slopes)
{
    double *const outputs[] = {B->x,        B->y,        B->z,        slopes[0].x,
                               slopes[0].y, slopes[0].z, slopes[1].x, slopes[1].y,
                               slopes[1].z, slopes[2].x, slopes[2].y, slopes[2].z};
    run(((const struct formula *)self)->gradient, points, outputs);
}

static void vector_potential(const void *self, const larmor_points *points, larmor_vectors *A)
{
    double *const outputs[] = {A->x, A->y, A->z};
    run(((const struct formula *)self)->vector_potential, points, outputs);
}

static void piece(const void *self, const larmor_points *points, double *number)
{
    double *const outputs[] = {number};
    run(((const struct formula *)self)->piece, points, outputs);
}

static void psi(const void *self, const larmor_points *points, LARMOR_UNUSED size_t which,
                double *value)
{
    double *const outputs[] = {value};
    run(((const struct formula *)self)->psi, points, outputs);
}

static bool given(const larmor_setup *setup, const char *name)
{
    return setup->value(setup, name)->given;
}

/* The terms of a field, while it is created. */
struct draft {
    const larmor_setup *setup;
    const larmor_expressions *expressions;
    larmor_algebra *algebra;
    term zero;
    term terms[TERMS];
};

/* Leaves the terms as they are if the parameter is not given. */
static bool parse(struct draft *draft, const char *name, size_t first, size_t count)
{
    for (size_t k = 0; given(draft->setup, name) && k < count; k++)
        if (!draft->expressions->parse(draft->algebra, name, k, &draft->terms[first + k]))
            return false;
    return true;
}

static bool all_zero(const struct draft *draft, size_t first, size_t count)
{
    for (size_t k = first; k < first + count; k++)
        if (draft->terms[k] != draft->zero)
            return false;
    return true;
}

static bool uses_time(const struct draft *draft, size_t first, size_t count)
{
    return draft->expressions->uses(draft->algebra, &draft->terms[first], count) & LARMOR_USES_TIME;
}

static term minus(const struct draft *draft, term a, term b)
{
    return draft->expressions->combine(draft->algebra, a, '-', b);
}

/* Parses the expressions, derives E, B and the gradient of B, and sets the field's traits. */
static bool build(struct draft *draft, larmor_field *field)
{
    const larmor_setup *setup = draft->setup;
    term *terms = draft->terms;
    terms[U_TERM] = terms[A_TERMS] = terms[A_TERMS + 1] = terms[A_TERMS + 2] = draft->zero;
    terms[PSI_TERM] = draft->zero;
    if (!parse(draft, "U", U_TERM, 1) || !parse(draft, "A", A_TERMS, 3) ||
        !parse(draft, "psi", PSI_TERM, 1))
        return false;
    if (uses_time(draft, PSI_TERM, 1))
        return setup->refuse(setup, "psi",
                             "\"psi\" labels places, so it cannot use t; remove that");
    term dU[4]; /* by x, y, z and t */
    term dA[3][4];
    draft->expressions->derive(draft->algebra, minus(draft, draft->zero, terms[U_TERM]), dU);
    for (size_t k = 0; k < 3; k++)
        draft->expressions->derive(draft->algebra, terms[A_TERMS + k], dA[k]);
    for (size_t k = 0; k < 3; k++) {
        const size_t i = (k + 1) % 3;
        const size_t j = (k + 2) % 3;
        terms[E_TERMS + k] = minus(draft, dU[k], dA[k][3]);
        terms[B_TERMS + k] = minus(draft, dA[j][i], dA[i][j]);
    }
    if (!parse(draft, "E", E_TERMS, 3) || !parse(draft, "B", B_TERMS, 3))
        return false;

    if (given(setup, "E") ? !all_zero(draft, E_TERMS, 3) : uses_time(draft, A_TERMS, 3))
        field->traits |= LARMOR_TRAIT_NON_POTENTIAL;
    if (uses_time(draft, 0, SLOPE_TERMS))
        field->traits |= LARMOR_TRAIT_TIME_DEPENDENT;
    if (given(setup, "E") && uses_time(draft, A_TERMS, 3))
        setup->note(setup, "formula: \"E\" is taken as the whole electric field, without -dA/dt");
    if (given(setup, "B") && !given(setup, "E") && uses_time(draft, B_TERMS, 3))
        setup->warn(setup, "B changes in time, and the electric field that this induces is left "
                           "out; give \"A\" in place of \"B\", or give \"E\" [missing-induction]");
    for (size_t k = 0; k < 3; k++) {
        term dB[4];
        draft->expressions->derive(draft->algebra, terms[B_TERMS + k], dB);
        for (size_t axis = 0; axis < 3; axis++)
            terms[SLOPE_TERMS + 3 * axis + k] = dB[axis];
    }
    return true;
}

static bool compile(const struct draft *draft, larmor_field *field)
{
    const term *terms = draft->terms;
    struct formula *formula = draft->setup->allocate(draft->setup, sizeof *formula);
    if (!formula)
        return false;
    /* The smooth pieces are numbered from U and A too, since a jump in a potential leaves no trace
     * in its derivatives. */
    term pieced[SLOPE_TERMS + 3];
    memcpy(pieced, terms, SLOPE_TERMS * sizeof *terms);
    memcpy(&pieced[SLOPE_TERMS], &terms[A_TERMS], 3 * sizeof *terms);
    const term number = draft->expressions->number_pieces(draft->algebra, pieced, SLOPE_TERMS + 3);
    const bool has_B = !all_zero(draft, B_TERMS, 3);
    const struct {
        const larmor_program **program;
        const term *terms;
        size_t count;
    } parts[] = {
        {&formula->piece, &number, 1},
        {&formula->electric, terms, B_TERMS},
        {&formula->potential, terms, 1},
        {&formula->magnetic, &terms[B_TERMS], 3},
        {&formula->both, &terms[E_TERMS], has_B ? 6 : 3},
        {&formula->gradient, &terms[B_TERMS], A_TERMS - B_TERMS},
        {&formula->vector_potential, &terms[A_TERMS], 3},
        {&formula->psi, &terms[PSI_TERM], 1},
    };
    for (size_t k = 0; k < sizeof parts / sizeof *parts; k++) {
        const larmor_program *program = *parts[k].program =
            draft->expressions->compile(draft->algebra, parts[k].terms, parts[k].count);
        if (!program)
            return false;
        if (program->scratch_size > field->scratch_size)
            field->scratch_size = program->scratch_size;
    }
    formula->cost.work = (double)(formula->both->operations + formula->piece->operations) / 6;
    formula->extensions[0] = (larmor_extension){LARMOR_COST, &formula->cost};
    field->extensions = formula->extensions;
    field->self = formula;
    field->reads_times =
        field->traits & LARMOR_TRAIT_TIME_DEPENDENT || uses_time(draft, A_TERMS, 3);
    field->piece = number == draft->zero ? NULL : piece;
    if (!all_zero(draft, 0, B_TERMS)) {
        field->electric = electric;
        field->potential = potential;
        field->electromagnetic = electromagnetic;
    }
    if (has_B) {
        field->magnetic = magnetic;
        field->magnetic_gradient = magnetic_gradient;
    }
    if (given(draft->setup, "A"))
        field->vector_potential = vector_potential;
    if (given(draft->setup, "psi")) {
        static const larmor_named_scalar scalars[] = {{"psi", NULL}, {0}};
        field->named_scalars = scalars;
        field->named_scalar = psi;
    }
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
    struct draft draft = {setup, .expressions = larmor_expressions_of(setup)};
    draft.algebra = draft.expressions->open(setup, "constants", NULL);
    if (!draft.algebra)
        return false;
    draft.zero = draft.expressions->number(draft.algebra, 0);
    return build(&draft, field) && compile(&draft, field);
}

static const larmor_parameter parameters[] = {
    {"U", LARMOR_TYPE_TEXT, .unit = "V",
     .help = "the electric potential, as an expression in x, y, z and t; by default 0"},
    {"E", LARMOR_TYPE_TEXT_VECTOR, .unit = "V/m",
     .help = "in place of `U`: the electric field, as three expressions, which need "
             "have no potential"},
    {"B", LARMOR_TYPE_TEXT_VECTOR, .unit = "T",
     .help = "the magnetic field, as three expressions; by default 0"},
    {"A", LARMOR_TYPE_TEXT_VECTOR, .unit = "T m",
     .help = "in place of `B`: the vector potential, as three expressions; it adds "
             "-dA/dt to E unless `E` is given"},
    {"constants", LARMOR_TYPE_REAL_MAP, .unit = "*",
     .help = "named numbers for the expressions, each with any unit"},
    {"psi", LARMOR_TYPE_TEXT,
     .help = "an expression in x, y and z that labels surfaces, such as a flux; it becomes the "
             "quantity psi"},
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
