/* An extension of every setup: the core compiles a user's formulas for any plugin.
 *
 *     const larmor_expressions *x = larmor_expressions_of(setup);
 *     larmor_algebra *algebra = x->open(setup, NULL, NULL);
 *     larmor_term term;
 *     if (!algebra || !x->parse(algebra, "factor", 0, &term))
 *         return false;
 *     self->factor = x->compile(algebra, &term, 1);
 *
 * An expression may use x, y, z and t, the plugin's variables and constants, and the constants at
 * the top of the scenario. A field whose expression uses t must have LARMOR_TRAIT_TIME_DEPENDENT;
 * `uses` tells whether it does. */
#ifndef LARMOR_EXPRESSIONS_H
#define LARMOR_EXPRESSIONS_H

#include <larmor/plugin.h>

#ifdef __cplusplus
extern "C" {
#endif

#define LARMOR_EXPRESSIONS "larmor.expressions"

/* A term is a handle for a formula, and is valid only with the algebra that made it. An algebra is
 * valid until `create` returns. Two terms that simplify to the same formula are equal handles, so a
 * term is zero if it equals number(algebra, 0). */
typedef struct larmor_algebra larmor_algebra;
typedef uint32_t larmor_term;

#define LARMOR_USES_PLACE 1U
#define LARMOR_USES_TIME 2U
#define LARMOR_USES_VARIABLES 4U
#define LARMOR_MOST_OUTPUTS 16

/* Compiled terms. A program lives as long as the instance, and many threads may run it at once. */
typedef struct larmor_program larmor_program;
struct larmor_program {
    /* The bytes of the points' scratch that `run` overwrites. The core raises the `scratch_size` of
     * a field or an interaction to this. A method must set that much aside itself. */
    size_t scratch_size;
    size_t operations; /* a measure of its length, for <larmor/cost.h> */
    /* Fills in outputs[k], an aligned array of the points' count, for term k. It takes x, y, z and
     * t from the points, with their `times` if they have some, and the plugin's variable k from
     * variables[k]. `variables` may be NULL if there are none. It sets no marks. */
    void (*run)(const larmor_program *program, const larmor_points *points,
                const larmor_scalars *variables, double *const *outputs);
};

/* These are for use during `create`. If one gives NULL or false, the reason is already recorded, so
 * return false from `create`. */
typedef struct larmor_expressions {
    /* `constants` names a parameter of LARMOR_TYPE_REAL_MAP, and `variables` is a list of names
     * that ends with NULL. Either may be NULL. A constant hides a variable, and both hide the
     * scenario's constants. */
    larmor_algebra *(*open)(const larmor_setup *setup, const char *constants,
                            const char *const *variables);
    /* Parses a parameter that is a text, with `item` 0, or element `item` of a list of texts. If
     * the parameter's row has a unit, the text may also be a number with a unit, such as "5 kV",
     * and the core warns of an expression whose constants give it another quantity's unit. */
    bool (*parse)(larmor_algebra *algebra, const char *parameter, size_t item, larmor_term *term);

    larmor_term (*number)(larmor_algebra *algebra, double value);
    /* The operation is '+', '-', '*' or '/'. */
    larmor_term (*combine)(larmor_algebra *algebra, larmor_term a, char operation, larmor_term b);
    /* Gives the term's exact derivatives by x, y, z and t, with the plugin's variables held
     * fixed. */
    void (*derive)(larmor_algebra *algebra, larmor_term term, larmor_term *four);
    /* For a field's `piece`: a term that changes wherever one of these has a jump or a kink, and
     * round a pulse in time that the run's steps could miss. It is zero if there are none. */
    larmor_term (*number_pieces)(larmor_algebra *algebra, const larmor_term *terms, size_t count);
    /* The LARMOR_USES_... of any of the terms. */
    uint32_t (*uses)(const larmor_algebra *algebra, const larmor_term *terms, size_t count);

    /* Compiles up to LARMOR_MOST_OUTPUTS terms, which then share their common subexpressions. */
    const larmor_program *(*compile)(larmor_algebra *algebra, const larmor_term *terms,
                                     size_t count);
} larmor_expressions;

/* Never NULL. */
static inline __attribute__((unused)) const larmor_expressions *
larmor_expressions_of(const larmor_setup *setup)
{
    const void *found = larmor_extension_find(setup->extensions, LARMOR_EXPRESSIONS);
    if (!found)
        __builtin_unreachable(); /* every core that loads ABI 3 offers it */
    return (const larmor_expressions *)found;
}

#ifdef __cplusplus
}
#endif

#endif
