/* Another field, times a function of t. */
#include <larmor/expressions.h>
#include <larmor/parts.h>
#include <larmor/span.h>
#include <larmor/uncertainty.h>
#include <larmor/wrapper.h>

enum {
    SAMPLED_BATCHES = 64 /* of times, in the search for the largest factor */
};

#define EARLIEST_SHARE 1e-12 /* of the run, at which that search begins */

struct modulated {
    const larmor_field *base;
    const larmor_program *of_E, *of_B, *piece;
    larmor_uncertainty uncertainty;
    larmor_extension extensions[2];
};

static void run(const larmor_program *program, const larmor_points *points, double *value)
{
    program->run(program, points, NULL, &value);
}

LARMOR_KERNEL(multiply, (size_t count, const double *factor, double *U, larmor_vectors *vectors),
              (count, factor, U, vectors))
{
    LARMOR_FOR_EACH (i, U ? count : 0)
        U[i] *= factor[i];
    LARMOR_FOR_EACH (i, vectors ? count : 0)
        larmor_set(vectors, i, larmor_scale(factor[i], larmor_get(vectors, i)));
}

LARMOR_INLINE void answer(const struct modulated *self, const larmor_points *points,
                          const larmor_request *request)
{
    larmor_scalars value;
    larmor_ask(self->base, points, request);
    if (request->U) {
        run(self->of_E, points, value);
        multiply(points->isa, points->count, value, request->U, request->E);
    } else if (request->B || request->A) {
        run(self->of_B, points, value);
        multiply(points->isa, points->count, value, NULL, request->B ? request->B : request->A);
        for (size_t k = 0; request->slopes && k < 3; k++)
            multiply(points->isa, points->count, value, NULL, &request->slopes[k]);
    } else if (request->piece) {
        /* A factor with jumps, such as a square wave, adds pieces to those of the base. */
        run(self->piece, points, value);
        for (size_t i = 0; i < points->count; i++)
            request->piece[i] += value[i];
    }
}

LARMOR_WRAPPER(wrap, struct modulated, answer)

static bool compile(const larmor_setup *setup, struct modulated *self, larmor_field *field)
{
    const larmor_expressions *expressions = larmor_expressions_of(setup);
    const char *const names[] = {
        "factor", setup->value(setup, "magnetic_factor")->given ? "magnetic_factor" : "factor"};
    larmor_algebra *algebra = expressions->open(setup, "constants", NULL);
    larmor_term terms[3]; /* the factors of E and of B, and the number of their piece */
    for (size_t k = 0; k < 2; k++) {
        if (!algebra || !expressions->parse(algebra, names[k], 0, &terms[k]))
            return false;
        if (expressions->uses(algebra, &terms[k], 1) & LARMOR_USES_PLACE)
            return setup->refuse(
                setup, names[k],
                "a factor that depends on x, y or z would give a field that is not the "
                "gradient of its potential; use only t and constants");
    }
    terms[2] = expressions->number_pieces(algebra, terms, 2);
    const larmor_program **programs[] = {&self->of_E, &self->of_B, &self->piece};
    for (size_t k = 0; k < 3; k++) {
        *programs[k] = expressions->compile(algebra, &terms[k], 1);
        if (!*programs[k])
            return false;
    }
    const bool changes_E = field->electric && expressions->uses(algebra, &terms[0], 1);
    const bool changes_B = field->magnetic && expressions->uses(algebra, &terms[1], 1);
    field->traits |= changes_E || changes_B ? LARMOR_TRAIT_TIME_DEPENDENT : 0;
    field->reads_times |= changes_E || changes_B;
    field->lacks_induction |= changes_B;
    field->piece = terms[2] == expressions->number(algebra, 0) ? field->piece : wrap_piece;
    return true;
}

/* The largest |factor| of E at the ends of the run, and at times between them that the golden ratio
 * spreads so as to be in step with no period. Half of those are even in the logarithm of the time
 * since the start: a run whose particles stop may have an end far beyond its pulse. */
static double largest_factor(const larmor_setup *setup, const struct modulated *self, void *scratch)
{
    double first = 0;
    double last = 0;
    double largest = 0;
    const larmor_vectors x = {0};
    larmor_scalars times;
    larmor_scalars value;
    const larmor_points points = {LARMOR_BATCH, setup->isa, .x = &x, .scratch = scratch,
                                  .times = times};
    if (!larmor_span_of(setup)->times(setup, &first, &last))
        first = last = 0;
    for (size_t batch = 0; batch < SAMPLED_BATCHES; batch++) {
        for (size_t i = 0; i < LARMOR_BATCH; i++) {
            const double share = fmod((double)(batch * LARMOR_BATCH + i) * (sqrt(5.0) - 1) / 2, 1);
            times[i] = first + (i % 2 ? pow(EARLIEST_SHARE, share) : share) * (last - first);
        }
        times[LARMOR_BATCH - 1] = last;
        run(self->of_E, &points, value);
        for (size_t i = 0; i < LARMOR_BATCH; i++)
            largest = isfinite(value[i]) ? fmax(largest, fabs(value[i])) : largest;
    }
    return largest;
}

/* The factor multiplies the error of U too. */
static bool scale_uncertainty(const larmor_setup *setup, struct modulated *self,
                              larmor_field *field)
{
    const larmor_uncertainty *own =
        larmor_extension_find(self->base->extensions, LARMOR_UNCERTAINTY);
    if (!own || !(own->potential > 0))
        return true;
    void *scratch = setup->borrow(setup, self->of_E->scratch_size + 1);
    if (!scratch)
        return false;
    const double factor = largest_factor(setup, self, scratch);
    self->uncertainty = *own;
    self->uncertainty.potential *= factor;
    self->uncertainty.on_parts *= factor;
    self->extensions[0] = (larmor_extension){LARMOR_UNCERTAINTY, &self->uncertainty};
    field->extensions = self->extensions;
    return true;
}

static bool create(const larmor_setup *setup, larmor_field *field)
{
    struct modulated *self = setup->allocate(setup, sizeof *self);
    if (!self)
        return false;
    self->base = setup->value(setup, "base")->field;
    if (setup->value(setup, "magnetic_factor")->given &&
        !(self->base->electric && self->base->magnetic))
        return setup->refuse(setup, "magnetic_factor",
                             "this is for a base that has both E and B; give only \"factor\"");
    wrap(self, LARMOR_BASE_STAYS, field);
    return compile(setup, self, field) && scale_uncertainty(setup, self, field);
}

static const larmor_parameter parameters[] = {
    {"base", LARMOR_TYPE_FIELD, .required = true, .help = "any field, or a list of them"},
    {"factor", LARMOR_TYPE_TEXT, .required = true, .help = "an expression in t"},
    {"magnetic_factor", LARMOR_TYPE_TEXT, .help = "a separate factor for B, as a cavity needs"},
    {"constants", LARMOR_TYPE_REAL_MAP, .unit = "*", .help = "named numbers for the expressions"},
    {0},
};

static const larmor_placement unmoved = {0};
static const larmor_extension extensions[] = {{LARMOR_PLACEMENT, &unmoved}, {0}};

const larmor_plugin larmor_descriptor = {
    LARMOR_PLUGIN_HEADER,
    .kind = LARMOR_KIND_FIELD,
    .name = "modulated",
    .description = "Another field times a function of time, as for RF electrodes and cavities",
    .parameters = parameters,
    .create_field = create,
    .extensions = extensions,
};
