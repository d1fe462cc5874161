/* Helpers for a field that wraps another, its *base*, which is a parameter of LARMOR_TYPE_FIELD.
 *
 * All of the wrapper's operations go through one function. It passes each request on to the base,
 * and changes the points before that or the results after it. This one doubles the electric field:
 *
 *     struct doubled { const larmor_field *base; };
 *
 *     static void answer(const struct doubled *self, const larmor_points *points,
 *                        const larmor_request *request)
 *     {
 *         larmor_ask(self->base, points, request);
 *         for (size_t i = 0; request->U && i < points->count; i++)
 *             request->U[i] *= 2;
 *         for (size_t i = 0; request->E && i < points->count; i++)
 *             larmor_set(request->E, i, larmor_scale(2, larmor_get(request->E, i)));
 *     }
 *
 *     LARMOR_WRAPPER(wrap, struct doubled, answer)
 *
 * In `create_field`, set self->base and call wrap(self, LARMOR_BASE_STAYS, field). The wrapper then
 * has every operation and property of its base, and may go on to change or add some.
 *
 * - Keep the results consistent. Whatever changes E must change U, and whatever changes B must
 *   change `slopes` and A, or set that operation of the field to NULL. `larmor check` tests this.
 * - A wrapper that uses the time adds LARMOR_TRAIT_TIME_DEPENDENT to `traits`, sets `reads_times`,
 *   and takes the time of point i from points->times[i] unless that array is NULL.
 * - To move the points, copy the larmor_points and replace its `x`. Keep its `marks`, through which
 *   the base reports its domain.
 * - The base overwrites the first base->scratch_size bytes of the scratch. */
#ifndef LARMOR_WRAPPER_H
#define LARMOR_WRAPPER_H

#include <larmor/kernel.h>

/* The outputs of one operation of a larmor_field. Those that it does not fill in are NULL. If all
 * are NULL, the operation is `domain`, which only sets marks. */
typedef struct larmor_request {
    double *U;
    larmor_vectors *E; /* it comes with U */
    larmor_vectors *B;
    larmor_vectors *slopes; /* the three derivatives of B, which come with B */
    larmor_vectors *A;
    double *piece;
    double *side;              /* of `face` */
    double *share;             /* of `reach` */
    const larmor_vectors *way; /* the input that comes with `share` */
    double *scalar;            /* of `named_scalar` */
    size_t which;              /* the input that comes with `scalar` */
} larmor_request;

/* Calls the operation of the base that the request stands for. A base that has no `piece` is one
 * piece, and one that has no `domain` marks nothing. Ask for nothing else that the base lacks. */
LARMOR_INLINE void larmor_ask(const larmor_field *base, const larmor_points *points,
                              const larmor_request *request)
{
    if (request->E)
        base->electric(base->self, points, request->U, request->E);
    else if (request->U)
        base->potential(base->self, points, request->U);
    else if (request->slopes)
        base->magnetic_gradient(base->self, points, request->B, request->slopes);
    else if (request->B)
        base->magnetic(base->self, points, request->B);
    else if (request->A)
        base->vector_potential(base->self, points, request->A);
    else if (request->piece && base->piece)
        base->piece(base->self, points, request->piece);
    else if (request->piece)
        memset(request->piece, 0, points->count * sizeof *request->piece);
    else if (request->side)
        base->face(base->self, points, request->side);
    else if (request->share)
        base->reach(base->self, points, request->way, request->share);
    else if (request->scalar)
        base->named_scalar(base->self, points, request->which, request->scalar);
    else if (base->domain)
        base->domain(base->self, points);
}

typedef enum larmor_base_place {
    /* The wrapper passes the points on as they are. */
    LARMOR_BASE_STAYS,
    /* It moves, turns or stretches them. The base's `bounds`, `outline`, `start_warning` and
     * `least_reach` would then be wrong, so they are left out, for the wrapper to set. Its function
     * must also transform the `way` of a request. */
    LARMOR_BASE_MOVES
} larmor_base_place;

/* NOLINTBEGIN(bugprone-macro-parentheses): these arguments are names and parameter lists. */
#define LARMOR_WRAPPED(name, type, answer, parameters, ...)                                        \
    static void name(const void *self, LARMOR_LIST parameters)                                     \
    {                                                                                              \
        larmor_request request;                                                                    \
        memset(&request, 0, sizeof request);                                                       \
        __VA_ARGS__;                                                                               \
        (answer)((const type *)self, points, &request);                                            \
    }

/* Defines `void name(const type *self, larmor_base_place place, larmor_field *field)`, which fills
 * in the field. The structure `type` has a member `const larmor_field *base`. For each operation,
 * such as `piece`, it also defines a function name_piece, with which the wrapper can offer one that
 * its base lacks. */
#define LARMOR_WRAPPER(name, type, answer)                                                         \
    LARMOR_WRAPPED(name##_electric, type, answer,                                                  \
                   (const larmor_points *points, double *U, larmor_vectors *E), request.U = U;     \
                   request.E = E)                                                                  \
    LARMOR_WRAPPED(name##_potential, type, answer, (const larmor_points *points, double *U),       \
                   request.U = U)                                                                  \
    LARMOR_WRAPPED(name##_magnetic, type, answer,                                                  \
                   (const larmor_points *points, larmor_vectors *B), request.B = B)                \
    LARMOR_WRAPPED(name##_magnetic_gradient, type, answer,                                         \
                   (const larmor_points *points, larmor_vectors *B, larmor_vectors *slopes),       \
                   request.B = B;                                                                  \
                   request.slopes = slopes)                                                        \
    LARMOR_WRAPPED(name##_vector_potential, type, answer,                                          \
                   (const larmor_points *points, larmor_vectors *A), request.A = A)                \
    LARMOR_WRAPPED(name##_domain, type, answer, (const larmor_points *points), (void)0)            \
    LARMOR_WRAPPED(name##_piece, type, answer, (const larmor_points *points, double *number),      \
                   request.piece = number)                                                         \
    LARMOR_WRAPPED(name##_face, type, answer, (const larmor_points *points, double *side),         \
                   request.side = side)                                                            \
    LARMOR_WRAPPED(name##_reach, type, answer,                                                     \
                   (const larmor_points *points, const larmor_vectors *way, double *share),        \
                   request.way = way;                                                              \
                   request.share = share)                                                          \
    LARMOR_WRAPPED(name##_named_scalar, type, answer,                                              \
                   (const larmor_points *points, size_t which, double *value),                     \
                   request.which = which;                                                          \
                   request.scalar = value)                                                         \
    static const char *name##_start_warning(const void *self, const double *x)                     \
    {                                                                                              \
        const larmor_field *base = ((const type *)self)->base;                                     \
        return base->start_warning(base->self, x);                                                 \
    }                                                                                              \
    static void name##_outline(const void *self, const larmor_pen *pen)                            \
    {                                                                                              \
        const larmor_field *base = ((const type *)self)->base;                                     \
        base->outline(base->self, pen);                                                            \
    }                                                                                              \
    static void name(const type *self, larmor_base_place place, larmor_field *field)               \
    {                                                                                              \
        const larmor_field *base = self->base;                                                     \
        field->self = self;                                                                        \
        field->traits = base->traits;                                                              \
        field->self_marking = base->self_marking;                                                  \
        field->interpolated = base->interpolated;                                                  \
        field->scratch_size = base->scratch_size;                                                  \
        field->reads_times = base->reads_times;                                                    \
        field->lacks_induction = base->lacks_induction;                                            \
        field->named_scalars = base->named_scalars;                                                \
        field->electric = base->electric ? name##_electric : NULL;                                 \
        field->potential = base->potential ? name##_potential : NULL;                              \
        field->magnetic = base->magnetic ? name##_magnetic : NULL;                                 \
        field->magnetic_gradient = base->magnetic_gradient ? name##_magnetic_gradient : NULL;      \
        field->vector_potential = base->vector_potential ? name##_vector_potential : NULL;         \
        field->domain = base->domain ? name##_domain : NULL;                                       \
        field->piece = base->piece ? name##_piece : NULL;                                          \
        field->face = base->face ? name##_face : NULL;                                             \
        field->reach = base->reach ? name##_reach : NULL;                                          \
        field->named_scalar = base->named_scalar ? name##_named_scalar : NULL;                     \
        if (place == LARMOR_BASE_MOVES)                                                            \
            return;                                                                                \
        field->bounds = base->bounds;                                                              \
        field->least_reach = base->least_reach;                                                    \
        field->outline = name##_outline;                                                           \
        field->start_warning = name##_start_warning;                                               \
    }
/* NOLINTEND(bugprone-macro-parentheses) */

#endif
