/* A vector within a step: the cubic with the given values and rates at its two ends, by its four
 * Bezier points. It never leaves their convex hull. */
#ifndef ENGINE_CURVE_H
#define ENGINE_CURVE_H

#include <larmor/kernel.h>

struct curve {
    larmor_vec3 point[4];
};

LARMOR_INLINE struct curve curve_between(larmor_vec3 start, larmor_vec3 start_rate, larmor_vec3 end,
                                         larmor_vec3 end_rate, double h)
{
    return (struct curve){{start, larmor_add_scaled(start, h / 3, start_rate),
                           larmor_add_scaled(end, -h / 3, end_rate), end}};
}

/* Cuts it at s, between 0 and 1, by de Casteljau's construction. */
LARMOR_INLINE void curve_split(struct curve whole, double s, struct curve *before,
                               struct curve *after)
{
    for (int level = 3; level >= 0; level--) {
        before->point[3 - level] = whole.point[0];
        after->point[level] = whole.point[level];
        for (int k = 0; k < level; k++)
            whole.point[k] = larmor_add_scaled(whole.point[k], s,
                                               larmor_subtract(whole.point[k + 1], whole.point[k]));
    }
}

LARMOR_INLINE larmor_vec3 curve_at(const struct curve *curve, double s)
{
    struct curve before;
    struct curve after;
    curve_split(*curve, s, &before, &after);
    return s == 1 ? curve->point[3] : after.point[0];
}

#endif
