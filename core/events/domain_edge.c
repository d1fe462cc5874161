/* Narrows down the place at which a step leaves the domain. */
#include "events/domain_edge.h"

enum {
    FIRST_LOOK = 128, /* points in the first pass over a refined curve; CUBIC_LOOK for a cubic */
    CUBIC_LOOK = 32,
    NARROWINGS = 16 /* each narrows the interval LARMOR_LANES-fold, down to round-off */
};

struct path {
    struct field_sum *sum;
    const struct curve *curve;
    double t, h;
    larmor_marks *mark; /* the field's mark at the nearest place known to be outside */
};

/* Tests `count` even places after *inside and up to *outside, and moves the two to the neighbours
 * between which the first exit lies. Returns false if all are inside. */
static bool narrow(const struct path *path, size_t count, double *inside, double *outside)
{
    larmor_vectors x;
    larmor_scalars s;
    larmor_scalars times;
    _Alignas(larmor_scalars) larmor_marks marks[FIRST_LOOK] = {0};
    for (size_t k = 0; k < count; k++) {
        s[k] = k + 1 < count ? *inside + (*outside - *inside) * (double)(k + 1) / (double)count
                             : *outside;
        larmor_set(&x, k, curve_at(path->curve, s[k]));
        times[k] = path->t + s[k] * path->h;
    }
    field_sum_evaluate(path->sum, PART_DOMAIN,
                       &(struct field_query){count, path->t, &x, marks, times}, NULL, NULL);
    for (size_t k = 0; k < count; k++) {
        if (marks[k]) {
            *inside = k ? s[k - 1] : *inside;
            *outside = s[k];
            *path->mark = marks[k];
            return true;
        }
    }
    return false;
}

double edge_first_exit(struct field_sum *sum, const struct curve *curve, double t, double h,
                       double end, larmor_marks *mark)
{
    const struct path path = {sum, curve, t, h, mark};
    *mark = 0;
    double inside = 0;
    double outside = end;
    if (!narrow(&path, curve->degree == 3 ? CUBIC_LOOK : FIRST_LOOK, &inside, &outside))
        return NEVER;
    for (int n = 0; n < NARROWINGS; n++)
        (void)narrow(&path, LARMOR_LANES, &inside, &outside);
    return inside;
}
