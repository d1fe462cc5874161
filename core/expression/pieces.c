/* Tells apart the smooth pieces of an expression. A step must be able to tell from its two ends
 * that it has passed over a piece, so the two sides of a pulse get different numbers. A smooth
 * pulse or switch in time that is briefer than a step counts as pieces of its own. */
#include "expression/shorthand.h"

#include <stdlib.h>

#define FLAT 20 /* beyond this argument, tanh and its like are constant to 1e-8 or better */
#define MOVING (LARMOR_USES_PLACE | LARMOR_USES_TIME | LARMOR_USES_VARIABLES)

/* The highest power of one variable in a term. Both numbers are NaN unless the term is a polynomial
 * in it between its kinks, and the coefficient is NaN if it depends on another variable. */
struct leading {
    double degree, coefficient;
};

struct survey {
    struct graph *graph;
    struct leading *leading[VARIABLES]; /* for each variable, of each term */
    double step;
    bool has_edges; /* in place */
};

/* `found` has the leading powers of the terms before k. */
static struct leading leading_of(const struct graph *graph, term k, term variable,
                                 const struct leading *found)
{
    const struct vertex vertex = graph->vertex[k];
    const enum operation operation = vertex.operation;
    const double none = (double)NAN;
    if (k == variable)
        return (struct leading){1, 1};
    if (graph_is_leaf(graph, k))
        return (struct leading){0, graph_is_constant(graph, k) ? vertex.value : none};
    const struct leading a = found[vertex.a];
    struct leading b = found[vertex.b];
    /* A floor is constant between its jumps, as in a train of pulses. */
    if ((a.degree == 0 && b.degree == 0) || operation == OP_FLOOR)
        return (struct leading){0, none};
    if (operation == OP_NEGATE || operation == OP_ABS)
        return (struct leading){a.degree,
                                operation == OP_ABS ? fabs(a.coefficient) : -a.coefficient};
    if (operation == OP_MULTIPLY)
        return (struct leading){a.degree + b.degree, a.coefficient * b.coefficient};
    if (operation == OP_DIVIDE && b.degree == 0)
        return (struct leading){a.degree, a.coefficient / b.coefficient};
    if (operation == OP_POW && b.degree == 0 && b.coefficient >= 1)
        return (struct leading){a.degree * b.coefficient, pow(a.coefficient, b.coefficient)};
    if ((operation == OP_MIN || operation == OP_MAX) && a.degree * b.degree == 0)
        return a.degree > 0 ? a : b;
    if ((operation != OP_ADD && operation != OP_SUBTRACT) || isnan(a.degree + b.degree))
        return (struct leading){none, none};
    b.coefficient *= operation == OP_ADD ? 1 : -1;
    return a.degree > b.degree   ? a
           : a.degree < b.degree ? b
                                 : (struct leading){a.degree, a.coefficient + b.coefficient};
}

static term slope_sign(struct graph *graph, term a, term variable)
{
    term slopes[VARIABLES];
    graph_derive(graph, a, slopes);
    return OF(SIGN, slopes[variable]);
}

/* A term that changes where the pulse f(a) begins and where it ends. If a goes out and comes back,
 * as in a Gaussian, its slope tells "after" from "before". The middle is marked too, unless the
 * pulse travels: it may then carry a particle, which would cross that mark again and again. */
static term phase_of_pulse(struct graph *graph, term a, double degree)
{
    const term side = degree > 1 ? slope_sign(graph, a, TERM_T) : OF(SIGN, a);
    const term beyond = OF(STEP, SUB(OF(ABS, a), NUMBER(FLAT)));
    const bool travels = graph->vertex[a].uses & LARMOR_USES_PLACE;
    return MUL(side, ADD(beyond, NUMBER(!travels)));
}

/* That term if the operation levels off on both sides within a step, and else TERM_ZERO. */
static term pulse_of(const struct survey *survey, term k)
{
    struct graph *graph = survey->graph;
    const struct vertex vertex = graph->vertex[k];
    const enum operation operation = vertex.operation;
    const bool is_power = operation == OP_POW && graph_is_constant(graph, vertex.a);
    const double factor = is_power ? log(graph->vertex[vertex.a].value) : 1;
    const term argument = is_power ? vertex.b : vertex.a;
    const struct leading own = survey->leading[TERM_T][argument];
    if (!(is_power || operation == OP_TANH || operation == OP_ERF || operation == OP_ERFC ||
          operation == OP_EXP || operation == OP_EXPM1 || operation == OP_COSH) ||
        !(own.degree > 0 && fabs(factor * own.coefficient) * pow(survey->step, own.degree) > 1))
        return TERM_ZERO;
    return phase_of_pulse(graph, MUL(NUMBER(factor), argument), own.degree);
}

/* factor * base + offset. */
struct affine {
    term base;
    double factor, offset;
};

static struct affine affine_of(const struct graph *graph, term k)
{
    struct affine form = {k, 1, 0};
    for (;;) {
        const struct vertex vertex = graph->vertex[form.base];
        const enum operation operation = vertex.operation;
        const bool first = graph_is_constant(graph, vertex.a);
        const double number = graph->vertex[first ? vertex.a : vertex.b].value;
        if (operation != OP_NEGATE &&
            !((operation == OP_ADD || operation == OP_SUBTRACT || operation == OP_MULTIPLY) &&
              (first || graph_is_constant(graph, vertex.b))))
            return form;
        if (operation == OP_ADD || operation == OP_SUBTRACT)
            form.offset += form.factor * (operation == OP_ADD || first ? number : -number);
        if (operation == OP_MULTIPLY)
            form.factor *= number;
        if (operation == OP_NEGATE || (operation == OP_SUBTRACT && first))
            form.factor *= -1;
        form.base = first ? vertex.b : vertex.a;
    }
}

/* The variable in which a is a polynomial that turns, or VARIABLES. That is t, or the only
 * coordinate: the outside of a ball or a cylinder has no two sides. */
static term turning_variable(const struct survey *survey, term a)
{
    term found = VARIABLES;
    size_t used = 0;
    for (term variable = 0; variable < VARIABLES; variable++) {
        const struct leading own = survey->leading[variable][a];
        used += own.degree != 0;
        found = own.degree >= 2 && isfinite(own.coefficient) ? variable : found;
    }
    return found == TERM_T || used == 1 ? found : VARIABLES;
}

/* The sign of a, and a number for each stretch on which a has its prevailing sign. One switch may
 * both open and close a pulse, as in step(w^2 - z^2) or step(sin(t) - 0.99). The number changes
 * within such a pulse, where it is masked, so it adds no edge. */
static term sides_of(const struct survey *survey, term a, term turning)
{
    struct graph *graph = survey->graph;
    const struct affine form = affine_of(graph, a);
    const struct vertex wave = graph->vertex[form.base];
    double prevailing = 0;
    term stretch = TERM_ZERO;
    if ((wave.operation == OP_SIN || wave.operation == OP_COS) &&
        fabs(form.offset) < fabs(form.factor)) {
        prevailing = copysign(1, form.offset);
        const double crest = /* the middle of a pulse, in periods */
            (wave.operation == OP_SIN ? 0.25 : 0) + (form.factor * prevailing > 0 ? 0.5 : 0);
        stretch = OF(FLOOR, SUB(MUL(NUMBER(0.5 / M_PI), wave.a), NUMBER(crest)));
    } else if (turning != VARIABLES) {
        const struct leading own = survey->leading[turning][form.base];
        prevailing = copysign(1, form.factor * own.coefficient);
        stretch = slope_sign(graph, a, turning);
    }
    const term mask = OF(FLOOR, OF(STEP, MUL(NUMBER(prevailing), a)));
    return ADD(OF(SIGN, a), MUL(MUL(NUMBER(M_SQRT2), stretch), mask));
}

/* Where exp(a), with a linear in place, has died away. Beside an edge it may be a narrow peak,
 * which a step across that edge would not see. */
static term decay_of(const struct survey *survey, term a)
{
    struct graph *graph = survey->graph;
    double degree = 0;
    for (term variable = TERM_X; variable <= TERM_Z; variable++)
        degree = greater(degree, survey->leading[variable][a].degree);
    return survey->has_edges && degree == 1 ? OF(STEP, ADD(a, NUMBER(FLAT))) : TERM_ZERO;
}

static bool is_switch(enum operation operation)
{
    return operation == OP_ABS || operation == OP_SIGN || operation == OP_STEP;
}

/* A term that says which branch the operation takes. */
static term branch_of(const struct survey *survey, term k)
{
    struct graph *graph = survey->graph;
    const struct vertex vertex = graph->vertex[k];
    if (is_switch(vertex.operation))
        return sides_of(survey, vertex.a, turning_variable(survey, vertex.a));
    if (vertex.operation == OP_EXP)
        return ADD(pulse_of(survey, k), MUL(NUMBER(M_SQRT2), decay_of(survey, vertex.a)));
    if (vertex.operation != OP_MIN && vertex.operation != OP_MAX)
        return vertex.operation == OP_FLOOR ? k : pulse_of(survey, k);
    const term turning = graph_is_constant(graph, vertex.a)   ? turning_variable(survey, vertex.b)
                         : graph_is_constant(graph, vertex.b) ? turning_variable(survey, vertex.a)
                                                              : VARIABLES;
    return sides_of(survey, SUB(vertex.a, vertex.b), turning);
}

/* Sums the branches with unequal weights, so that two changes at one place do not cancel. */
term graph_number_pieces(struct graph *graph, const term *terms, size_t count, double step,
                         unsigned unknown)
{
    const size_t known = graph->count;
    bool *used = graph_find_used(graph, terms, count);
    struct leading *leading = calloc(VARIABLES * known, sizeof *leading);
    struct survey survey = {graph, .step = step};
    graph->failed |= !leading;
    for (term variable = 0; leading && variable < VARIABLES; variable++) {
        struct leading *found = survey.leading[variable] = leading + variable * known;
        for (size_t k = 0; k < known; k++)
            found[k] = leading_of(graph, (term)k, variable, found);
    }
    for (size_t k = 0; used && k < known; k++)
        survey.has_edges |= used[k] && is_switch(graph->vertex[k].operation) &&
                            graph->vertex[k].uses & LARMOR_USES_PLACE;
    term sum = TERM_ZERO;
    for (size_t k = known; used && leading && k-- > VARIABLES;)
        if (used[k] && graph->vertex[k].uses & MOVING && !(graph->vertex[k].uses & unknown))
            sum = ADD(sum, MUL(NUMBER(1 / (M_E + (double)k)), branch_of(&survey, (term)k)));
    free(leading);
    free(used);
    return sum;
}
