/* Makes a field's vectorised operations from plain one-point functions:
 *
 *     static double      potential(const void *self, larmor_vec3 r, double t);
 *     static larmor_vec3 gradient(const void *self, larmor_vec3 r, double t);    grad U, not E
 *     static larmor_vec3 magnetic(const void *self, larmor_vec3 r, double t);
 *     static bool        contains(const void *self, larmor_vec3 r, double t);
 *
 * A vector potential is a function like `magnetic`. The gradient of B is given by its derivative
 * along a unit vector e, (e . grad) B:
 *
 *     LARMOR_INLINE larmor_vec3 slope(const void *self, larmor_vec3 r, double t, larmor_vec3 e);
 *
 * Each macro defines a function `void name(larmor_field *field)` that fills in the operations. Call
 * it from `create_field`. If the macros make all of a field's operations, set `reads_times`. If a
 * function uses t, also set LARMOR_TRAIT_TIME_DEPENDENT in `traits`. */
#ifndef LARMOR_FIELD_H
#define LARMOR_FIELD_H

#include <larmor/kernel.h>
#include <larmor/vectormath.h>

/* Runs the statements for each point i, with its time as t. A shared time has a loop of its own, so
 * that what depends on the time alone is computed once. */
#define LARMOR_AT_EACH_POINT(p, ...)                                                               \
    if ((p)->times) {                                                                              \
        LARMOR_FOR_EACH (i, (p)->count) {                                                          \
            const double t = (p)->times[i];                                                        \
            __VA_ARGS__;                                                                           \
        }                                                                                          \
    } else {                                                                                       \
        LARMOR_FOR_EACH (i, (p)->count) {                                                          \
            const double t = (p)->t;                                                               \
            __VA_ARGS__;                                                                           \
        }                                                                                          \
    }

#define LARMOR_ELECTRIC(name, potential_at, gradient_at)                                           \
    LARMOR_KERNEL(name##_pair,                                                                     \
                  (const void *self, const larmor_points *p, double *__restrict U,                 \
                   larmor_vectors *__restrict E),                                                  \
                  (self, p, U, E))                                                                 \
    {                                                                                              \
        LARMOR_AT_EACH_POINT(p, {                                                                  \
            const larmor_vec3 r = larmor_get(p->x, i);                                             \
            const larmor_vec3 g = (gradient_at)(self, r, t);                                       \
            U[i] = (potential_at)(self, r, t);                                                     \
            larmor_set(E, i, larmor_vec(-g.x, -g.y, -g.z));                                        \
        })                                                                                         \
    }                                                                                              \
    LARMOR_KERNEL(name##_alone, (const void *self, const larmor_points *p, double *__restrict U),  \
                  (self, p, U))                                                                    \
    {                                                                                              \
        LARMOR_AT_EACH_POINT(p, U[i] = (potential_at)(self, larmor_get(p->x, i), t))               \
    }                                                                                              \
    static void name##_electric(const void *self, const larmor_points *p, double *U,               \
                                larmor_vectors *E)                                                 \
    {                                                                                              \
        name##_pair(p->isa, self, p, U, E);                                                        \
    }                                                                                              \
    static void name##_potential(const void *self, const larmor_points *p, double *U)              \
    {                                                                                              \
        name##_alone(p->isa, self, p, U);                                                          \
    }                                                                                              \
    static void name(larmor_field *field)                                                          \
    {                                                                                              \
        field->electric = name##_electric;                                                         \
        field->potential = name##_potential;                                                       \
    }

#define LARMOR_VECTOR_OPERATION(name, member, value_at)                                            \
    LARMOR_KERNEL(name##_loop,                                                                     \
                  (const void *self, const larmor_points *p, larmor_vectors *__restrict out),      \
                  (self, p, out))                                                                  \
    {                                                                                              \
        LARMOR_AT_EACH_POINT(p, larmor_set(out, i, (value_at)(self, larmor_get(p->x, i), t)))      \
    }                                                                                              \
    static void name##_##member(const void *self, const larmor_points *p, larmor_vectors *out)     \
    {                                                                                              \
        name##_loop(p->isa, self, p, out);                                                         \
    }                                                                                              \
    static void name(larmor_field *field)                                                          \
    {                                                                                              \
        field->member = name##_##member;                                                           \
    }

#define LARMOR_MAGNETIC(name, magnetic_at) LARMOR_VECTOR_OPERATION(name, magnetic, magnetic_at)
#define LARMOR_VECTOR_POTENTIAL(name, A_at) LARMOR_VECTOR_OPERATION(name, vector_potential, A_at)

/* LARMOR_ELECTRIC and LARMOR_MAGNETIC, and a loop for E and B together, in which what they have in
 * common is computed once. */
#define LARMOR_ELECTROMAGNETIC(name, potential_at, gradient_at, magnetic_at)                       \
    LARMOR_ELECTRIC(name##_E, potential_at, gradient_at)                                           \
    LARMOR_MAGNETIC(name##_B, magnetic_at)                                                         \
    LARMOR_KERNEL(name##_loop,                                                                     \
                  (const void *self, const larmor_points *p, larmor_vectors *__restrict E,         \
                   larmor_vectors *__restrict B),                                                  \
                  (self, p, E, B))                                                                 \
    {                                                                                              \
        LARMOR_AT_EACH_POINT(p, {                                                                  \
            const larmor_vec3 r = larmor_get(p->x, i);                                             \
            const larmor_vec3 g = (gradient_at)(self, r, t);                                       \
            larmor_set(B, i, (magnetic_at)(self, r, t));                                           \
            larmor_set(E, i, larmor_vec(-g.x, -g.y, -g.z));                                        \
        })                                                                                         \
    }                                                                                              \
    static void name##_both(const void *self, const larmor_points *p, larmor_vectors *E,           \
                            larmor_vectors *B)                                                     \
    {                                                                                              \
        name##_loop(p->isa, self, p, E, B);                                                        \
    }                                                                                              \
    static void name(larmor_field *field)                                                          \
    {                                                                                              \
        name##_E(field);                                                                           \
        name##_B(field);                                                                           \
        field->electromagnetic = name##_both;                                                      \
    }

#define LARMOR_MAGNETIC_GRADIENT(name, magnetic_at, slope_at)                                      \
    LARMOR_KERNEL(name##_loop,                                                                     \
                  (const void *self, const larmor_points *p, larmor_vectors *__restrict B,         \
                   larmor_vectors *__restrict slopes),                                             \
                  (self, p, B, slopes))                                                            \
    {                                                                                              \
        LARMOR_AT_EACH_POINT(p, {                                                                  \
            const larmor_vec3 r = larmor_get(p->x, i);                                             \
            larmor_set(B, i, (magnetic_at)(self, r, t));                                           \
            larmor_set(&slopes[0], i, (slope_at)(self, r, t, larmor_vec(1, 0, 0)));                \
            larmor_set(&slopes[1], i, (slope_at)(self, r, t, larmor_vec(0, 1, 0)));                \
            larmor_set(&slopes[2], i, (slope_at)(self, r, t, larmor_vec(0, 0, 1)));                \
        })                                                                                         \
    }                                                                                              \
    static void name##_gradient(const void *self, const larmor_points *p, larmor_vectors *B,       \
                                larmor_vectors *slopes)                                            \
    {                                                                                              \
        name##_loop(p->isa, self, p, B, slopes);                                                   \
    }                                                                                              \
    static void name(larmor_field *field)                                                          \
    {                                                                                              \
        field->magnetic_gradient = name##_gradient;                                                \
    }

#define LARMOR_DOMAIN(name, contains_at)                                                           \
    LARMOR_KERNEL(name##_loop,                                                                     \
                  (const void *self, const larmor_points *p, larmor_marks *__restrict marks),      \
                  (self, p, marks))                                                                \
    {                                                                                              \
        LARMOR_AT_EACH_POINT(                                                                      \
            p, marks[i] |= (contains_at)(self, larmor_get(p->x, i), t) ? 0 : LARMOR_MARK_OUTSIDE)  \
    }                                                                                              \
    static void name##_domain(const void *self, const larmor_points *p)                            \
    {                                                                                              \
        name##_loop(p->isa, self, p, p->marks);                                                    \
    }                                                                                              \
    static void name(larmor_field *field)                                                          \
    {                                                                                              \
        field->domain = name##_domain;                                                             \
    }

#endif
