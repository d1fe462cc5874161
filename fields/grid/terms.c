/* Sums a snapshot's terms, each with its factors in time and in phi. */
#include "terms.h"

#include <larmor/vectormath.h>

void sum_clear(const struct sum *sum, size_t count)
{
    for (size_t c = 0; c < 3 && sum->value[c]; c++) {
        memset(sum->value[c], 0, count * sizeof(double));
        for (size_t k = 0; k < 3 && sum->slope[c][k]; k++)
            memset(sum->slope[c][k], 0, count * sizeof(double));
    }
}

static void evaluate(const struct frame *frame, const struct term *term, const struct site *site,
                     larmor_marks *marks, const struct sum *sum)
{
    struct spline_query query = site_query(site, frame, marks);
    for (size_t c = 0; c < term->spline.components; c++) {
        query.value[c] = sum->value[c];
        if (sum->slope[c][0])
            spline_ask_for_gradient(&query, frame->axis, frame->dimensions, c, sum->slope[c]);
    }
    spline_evaluate(site->isa, &term->spline, &query);
}

LARMOR_KERNEL(clear_beyond, (size_t count, const larmor_marks *beyond, double *values),
              (count, beyond, values))
{
    LARMOR_FOR_EACH (i, count)
        values[i] = beyond[i] ? 0 : values[i];
}

void sum_clear_beyond(const struct sum *sum, const struct site *site, const larmor_marks *beyond)
{
    for (size_t c = 0; c < 3 && sum->value[c]; c++) {
        clear_beyond(site->isa, site->count, beyond, sum->value[c]);
        for (size_t k = 0; k < 3 && sum->slope[c][k]; k++)
            clear_beyond(site->isa, site->count, beyond, sum->slope[c][k]);
    }
}

void term_put(const struct frame *frame, const struct term *term, const struct site *site,
              const struct sum *sum)
{
    if (site->marks) {
        evaluate(frame, term, site, site->marks, sum);
        return;
    }
    _Alignas(larmor_scalars) larmor_marks beyond[LARMOR_BATCH];
    memset(beyond, 0, site->count * sizeof *beyond);
    evaluate(frame, term, site, beyond, sum);
    sum_clear_beyond(sum, site, beyond);
}

/* A term's factor at each point, and that factor's derivative with respect to the arc length. */
struct factors {
    larmor_scalars own, by_arc;
    larmor_marks beyond[LARMOR_BATCH];
};

LARMOR_KERNEL(weigh,
              (const struct site *site, const double *weight, double sign, bool selective,
               struct factors *factors),
              (site, weight, sign, selective, factors))
{
    larmor_marks *marks = site->marks;
    const bool may_mark = marks != NULL;
    LARMOR_FOR_EACH (i, site->count)
        factors->own[i] = ((factors->beyond[i] != 0) & !may_mark) ? 0 : sign * weight[i];
    LARMOR_FOR_EACH (i, may_mark ? site->count : 0)
        marks[i] |= (selective & (weight[i] == 0)) ? 0 : factors->beyond[i];
}

LARMOR_KERNEL(apply_mode,
              (const struct site *site, int mode, double radius, struct factors *factors),
              (site, mode, radius, factors))
{
    const double *arc = site->along[1];
    const double rate = fabs((double)mode) / radius;
    LARMOR_FOR_EACH (i, site->count) {
        const double cosine = cos(rate * arc[i]);
        const double sine = sin(rate * arc[i]);
        factors->by_arc[i] = factors->own[i] * rate * (mode > 0 ? -sine : cosine);
        factors->own[i] *= mode > 0 ? cosine : sine;
    }
}

/* A term whose factor is 0 is skipped, since it may be NaN there. */
LARMOR_KERNEL(add_weighted, (size_t count, const double *factor, const double *term, double *sum),
              (count, factor, term, sum))
{
    LARMOR_FOR_EACH (i, count) {
        const double more = sum[i] + factor[i] * term[i];
        sum[i] = factor[i] != 0 ? more : sum[i];
    }
}

static void add_term(const struct frame *frame, const struct term *term, const struct site *site,
                     struct weights weights, const struct sum *sum)
{
    larmor_vectors values;
    larmor_vectors slopes[3];
    struct factors factors;
    const struct sum own = sum_of_vector(&values, sum->slope[0][0] ? slopes : NULL);
    memset(factors.beyond, 0, site->count * sizeof *factors.beyond);
    evaluate(frame, term, site, factors.beyond, &own);
    weigh(site->isa, site, weights.of[term->lag != 0], term->lag < 0 ? -1 : 1, weights.selective,
          &factors);
    if (term->mode)
        apply_mode(site->isa, site, term->mode, frame->radius, &factors);
    for (size_t c = 0; c < term->spline.components; c++) {
        double *const *slope = sum->slope[term->component + c];
        add_weighted(site->isa, site->count, factors.own, own.value[c],
                     sum->value[term->component + c]);
        for (size_t k = 0; k < 3 && slope[k]; k++)
            add_weighted(site->isa, site->count, factors.own, own.slope[c][k], slope[k]);
        if (term->mode && slope[1])
            add_weighted(site->isa, site->count, factors.by_arc, own.value[c], slope[1]);
    }
}

void terms_add(const struct frame *frame, const struct snapshot *snapshot, enum quantity quantity,
               const struct site *site, struct weights weights, const struct sum *sum)
{
    for (size_t k = 0; k < snapshot->terms; k++)
        if (snapshot->term[k].quantity == quantity)
            add_term(frame, &snapshot->term[k], site, weights, sum);
}
