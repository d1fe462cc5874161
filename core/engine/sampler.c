#include "engine/sampler.h"

#include <string.h>

struct sampler *sampler_new(const struct instance *const *fields, size_t count, larmor_isa isa,
                            struct arena *arena, struct error *error)
{
    struct sampler *sampler = arena_aligned(arena, 1, sizeof *sampler, error);
    if (!sampler)
        return NULL;
    size_t scratch_size = 0;
    for (size_t k = 0; k < count; k++) {
        sampler->bounded |= fields[k]->field.domain != NULL;
        sampler->electric |= fields[k]->field.electric != NULL;
        if (fields[k]->field.scratch_size > scratch_size)
            scratch_size = fields[k]->field.scratch_size;
    }
    sampler->fields = fields;
    sampler->field_count = count;
    sampler->isa = isa;
    sampler->scratch = arena_aligned(arena, 1, scratch_size, error);
    return sampler->scratch ? sampler : NULL;
}

LARMOR_KERNEL(add, (size_t count, const double *term, double *sum), (count, term, sum))
{
    LARMOR_FOR_EACH (i, count)
        sum[i] += term[i];
}

static void add_vectors(const struct sampler *sampler, size_t count, larmor_vectors *sum)
{
    add(sampler->isa, count, sampler->term.x, sum->x);
    add(sampler->isa, count, sampler->term.y, sum->y);
    add(sampler->isa, count, sampler->term.z, sum->z);
}

LARMOR_KERNEL(clear_vectors, (size_t count, larmor_vectors *vectors), (count, vectors))
{
    LARMOR_FOR_EACH (i, count)
        larmor_set(vectors, i, larmor_vec(0, 0, 0));
}

/* A point that is not finite is in no domain, but its particle has diverged, not left. */
LARMOR_KERNEL(merge_marks, (const larmor_points *points, larmor_marks *marks), (points, marks))
{
    const larmor_vectors *x = points->x;
    larmor_marks *fresh = points->marks;
    LARMOR_FOR_EACH (i, points->count) {
        const larmor_marks mark = fresh[i];
        marks[i] |= 0 * (x->x[i] + x->y[i] + x->z[i]) == 0 ? mark : 0;
        fresh[i] = 0;
    }
}

static larmor_points points_of(struct sampler *sampler, const struct sample *at)
{
    return (larmor_points){at->count,      sampler->isa,     at->t, at->x,
                           sampler->fresh, sampler->scratch, NULL};
}

/* To follow each operation. */
static void mark(const larmor_field *field, const larmor_points *points, larmor_marks *marks)
{
    if (!field->domain)
        return;
    if (!field->self_marking)
        field->domain(field->self, points);
    merge_marks(points->isa, points, marks);
}

void sampler_electric(struct sampler *sampler, const struct sample *at, double *U,
                      larmor_vectors *E)
{
    const larmor_points points = points_of(sampler, at);
    bool first = true;
    for (size_t k = 0; k < sampler->field_count; k++) {
        const larmor_field *field = &sampler->fields[k]->field;
        if (!field->electric)
            continue;
        field->electric(field->self, &points, first ? U : sampler->term_U,
                        first ? E : &sampler->term);
        mark(field, &points, at->marks);
        if (!first) {
            add(sampler->isa, at->count, sampler->term_U, U);
            add_vectors(sampler, at->count, E);
        }
        first = false;
    }
    if (first) {
        memset(U, 0, at->count * sizeof *U);
        clear_vectors(sampler->isa, at->count, E);
    }
}

void sampler_potential(struct sampler *sampler, const struct sample *at, double *U)
{
    const larmor_points points = points_of(sampler, at);
    bool first = true;
    for (size_t k = 0; k < sampler->field_count; k++) {
        const larmor_field *field = &sampler->fields[k]->field;
        if (!field->electric)
            continue;
        if (field->potential)
            field->potential(field->self, &points, first ? U : sampler->term_U);
        else
            field->electric(field->self, &points, first ? U : sampler->term_U, &sampler->term);
        mark(field, &points, at->marks);
        if (!first)
            add(sampler->isa, at->count, sampler->term_U, U);
        first = false;
    }
    if (first)
        memset(U, 0, at->count * sizeof *U);
}

void sampler_magnetic(struct sampler *sampler, const struct sample *at, larmor_vectors *B)
{
    const larmor_points points = points_of(sampler, at);
    bool first = true;
    for (size_t k = 0; k < sampler->field_count; k++) {
        const larmor_field *field = &sampler->fields[k]->field;
        if (!field->magnetic)
            continue;
        field->magnetic(field->self, &points, first ? B : &sampler->term);
        mark(field, &points, at->marks);
        if (!first)
            add_vectors(sampler, at->count, B);
        first = false;
    }
    if (first)
        clear_vectors(sampler->isa, at->count, B);
}

void sampler_domain(struct sampler *sampler, const struct sample *at)
{
    const larmor_points points = points_of(sampler, at);
    for (size_t k = 0; k < sampler->field_count; k++) {
        const larmor_field *field = &sampler->fields[k]->field;
        if (field->domain) {
            field->domain(field->self, &points);
            merge_marks(sampler->isa, &points, at->marks);
        }
    }
}

void sampler_read(struct sampler *sampler, double t, struct reading *readings, size_t count)
{
    const double nan = (double)NAN;
    for (size_t size = 0; count; readings += size, count -= size) {
        larmor_vectors x;
        larmor_vectors E;
        larmor_vectors B;
        larmor_scalars U;
        _Alignas(larmor_scalars) larmor_marks marks[LARMOR_BATCH] = {0};
        size = count < LARMOR_BATCH ? count : LARMOR_BATCH;
        const struct sample at = {padded_count(size), t, &x, marks};
        for (size_t i = 0; i < at.count; i++)
            larmor_set(&x, i, readings[i < size ? i : 0].x);
        sampler_electric(sampler, &at, U, &E);
        sampler_magnetic(sampler, &at, &B);
        for (size_t i = 0; i < size; i++)
            readings[i] =
                marks[i]
                    ? (struct reading){readings[i].x, nan, {nan, nan, nan}, {nan, nan, nan}, true}
                    : (struct reading){readings[i].x, U[i], larmor_get(&E, i), larmor_get(&B, i),
                                       false};
    }
}
