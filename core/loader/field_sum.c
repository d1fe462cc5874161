/* Evaluates a list of fields and adds them up. */
#include "loader/field_sum.h"

#include <larmor/wrapper.h>

#include <string.h>

size_t field_sum_scratch_size(const struct instance *const *fields, size_t count)
{
    size_t size = 0;
    for (size_t k = 0; k < count; k++)
        size = fields[k]->field.scratch_size > size ? fields[k]->field.scratch_size : size;
    return size;
}

void field_sum_init(struct field_sum *sum, const struct instance *const *fields, size_t count,
                    larmor_isa isa, void *scratch)
{
    memset((char *)sum + offsetof(struct field_sum, fresh), 0,
           sizeof *sum - offsetof(struct field_sum, fresh));
    sum->least_reach = HUGE_VAL;
    for (size_t k = 0; k < count; k++) {
        const larmor_field *field = &fields[k]->field;
        sum->bounded |= field->domain != NULL;
        sum->electric |= field->electric != NULL;
        sum->magnetic |= field->magnetic != NULL;
        sum->timed |= field->reads_times || field->traits & LARMOR_TRAIT_TIME_DEPENDENT;
        sum->thin |= field->reach != NULL;
        if (field->reach && field->least_reach < sum->least_reach)
            sum->least_reach = field->least_reach;
        sum->pieced |= field->piece != NULL;
        sum->faced += field->face != NULL;
    }
    sum->fields = fields;
    sum->field_count = count;
    sum->isa = isa;
    sum->scratch = scratch;
}

struct field_sum *field_sum_new(const struct instance *const *fields, size_t count, larmor_isa isa,
                                struct arena *arena, struct error *error)
{
    struct field_sum *sum = arena_aligned(arena, 1, sizeof *sum, error);
    void *scratch = arena_aligned(arena, 1, field_sum_scratch_size(fields, count), error);
    if (!sum || !scratch)
        return NULL;
    field_sum_init(sum, fields, count, isa, scratch);
    return sum;
}

struct field_sum *field_sum_of_model(const struct model *model, struct arena *arena,
                                     struct error *error)
{
    const size_t count = model->field_count;
    if (!model->force_edges)
        return field_sum_new(model->fields, count, model->isa, arena, error);
    const struct instance **fields =
        arena_array(arena, count + 1, sizeof(const struct instance *), error);
    if (!fields)
        return NULL;
    memcpy(fields, model->fields, count * sizeof(const struct instance *));
    fields[count] = model->force_edges;
    return field_sum_new(fields, count + 1, model->isa, arena, error);
}

LARMOR_KERNEL(add, (size_t count, const double *term, double *sum), (count, term, sum))
{
    LARMOR_FOR_EACH (i, count)
        sum[i] += term[i];
}

LARMOR_KERNEL(add_vectors, (size_t count, const larmor_vectors *term, larmor_vectors *sum),
              (count, term, sum))
{
    LARMOR_FOR_EACH (i, count)
        larmor_set(sum, i, larmor_add(larmor_get(sum, i), larmor_get(term, i)));
}

LARMOR_KERNEL(clear_vectors, (size_t count, larmor_vectors *vectors), (count, vectors))
{
    LARMOR_FOR_EACH (i, count)
        larmor_set(vectors, i, larmor_vec(0, 0, 0));
}

/* Moves the marks that a field has just set into the caller's array, and clears them for the next
 * field. A point that is not finite gets no mark, since its particle has diverged, not left the
 * domain. */
LARMOR_KERNEL(merge_marks, (const larmor_points *points, larmor_marks *marks), (points, marks))
{
    const larmor_vectors *x = points->x;
    larmor_marks *fresh = points->marks;
    larmor_marks any = 0;
    for (size_t i = 0; i < points->count; i++)
        any |= fresh[i];
    LARMOR_FOR_EACH (i, any ? points->count : 0) {
        const larmor_marks mark = fresh[i];
        marks[i] |= 0 * (x->x[i] + x->y[i] + x->z[i]) == 0 ? mark : 0;
        fresh[i] = 0;
    }
}

static bool has_part(const larmor_field *field, enum field_part part)
{
    if (part == PART_DOMAIN)
        return field->domain;
    if (part == PART_PIECE)
        return field->piece;
    if (part == PART_VECTOR_POTENTIAL)
        return field->vector_potential;
    return part == PART_MAGNETIC ? field->magnetic != NULL : field->electric != NULL;
}

LARMOR_INLINE void call(struct field_sum *sum, const larmor_field *field, enum field_part part,
                        const larmor_points *points, double *U, larmor_vectors *vectors)
{
    if (part == PART_MAGNETIC)
        field->magnetic(field->self, points, vectors);
    else if (part == PART_VECTOR_POTENTIAL)
        field->vector_potential(field->self, points, vectors);
    else if (part == PART_PIECE)
        field->piece(field->self, points, U);
    else if (part == PART_POTENTIAL && field->potential)
        field->potential(field->self, points, U);
    else if (part != PART_DOMAIN)
        field->electric(field->self, points, U, vectors ? vectors : &sum->term);
    if (field->domain && (part == PART_DOMAIN || !field->self_marking))
        field->domain(field->self, points);
}

/* Consecutive lanes of a query that have the same time, as a batch of their own. This is for a
 * field that takes one time a call. */
struct same_time {
    larmor_vectors x;
    _Alignas(larmor_scalars) larmor_marks marks[LARMOR_BATCH];
    larmor_points points;
    size_t first, size;
};

static void copy_lanes(const struct same_time *lanes, const larmor_vectors *from,
                       larmor_vectors *to)
{
    for (size_t i = 0; i < lanes->points.count; i++)
        larmor_set(to, i, larmor_get(from, lanes->first + (i < lanes->size ? i : 0)));
}

static void take_lanes(const struct field_sum *sum, const struct field_query *at, size_t first,
                       struct same_time *lanes)
{
    size_t size = 1;
    while (first + size < at->count && at->times[first + size] == at->times[first])
        size++;
    lanes->first = first;
    lanes->size = size;
    lanes->points =
        (larmor_points){padded_count(size), sum->isa, at->times[first], &lanes->x, lanes->marks,
                        sum->scratch,       NULL};
    copy_lanes(lanes, at->x, &lanes->x);
    memset(lanes->marks, 0, lanes->points.count * sizeof *lanes->marks);
}

static void call_for_each_time(struct field_sum *sum, const larmor_field *field,
                               enum field_part part, const struct field_query *at, double *U,
                               larmor_vectors *vectors)
{
    struct same_time lanes;
    for (size_t first = 0; first < at->count; first += lanes.size) {
        larmor_vectors some;
        larmor_scalars some_U;
        take_lanes(sum, at, first, &lanes);
        call(sum, field, part, &lanes.points, some_U, &some);
        if (U)
            memcpy(U + first, some_U, lanes.size * sizeof *U);
        for (size_t i = 0; vectors && i < lanes.size; i++)
            larmor_set(vectors, first + i, larmor_get(&some, i));
        memcpy(sum->fresh + first, lanes.marks, lanes.size * sizeof *lanes.marks);
    }
}

static larmor_points points_for(struct field_sum *sum, const larmor_field *field,
                                const struct field_query *at)
{
    return (larmor_points){at->count,
                           sum->isa,
                           at->t,
                           at->x,
                           sum->fresh,
                           sum->scratch,
                           field->reads_times ? at->times : NULL};
}

/* Answers a request for a `side`, a `share` or a `scalar`, at each lane's time. */
static void ask_number(struct field_sum *sum, const larmor_field *field,
                       const struct field_query *at, const larmor_request *request)
{
    if (!field_takes_times_singly(field, at)) {
        const larmor_points points = points_for(sum, field, at);
        larmor_ask(field, &points, request);
        return;
    }
    double *value = request->side    ? request->side
                    : request->share ? request->share
                                     : request->scalar;
    larmor_scalars some;
    larmor_vectors way;
    const larmor_request own = {.side = request->side ? some : NULL,
                                .share = request->share ? some : NULL,
                                .way = &way,
                                .scalar = request->scalar ? some : NULL,
                                .which = request->which};
    struct same_time lanes;
    for (size_t first = 0; first < at->count; first += lanes.size) {
        take_lanes(sum, at, first, &lanes);
        if (request->way)
            copy_lanes(&lanes, request->way, &way);
        larmor_ask(field, &lanes.points, &own);
        for (size_t i = 0; value && i < lanes.size; i++) {
            value[first + i] = some[i];
            sum->fresh[first + i] |= lanes.marks[i];
        }
    }
}

/* Zeroes a field's values on its upper faces where another field begins, so that the two are not
 * added there. */
static void yield_faces(struct field_sum *sum, const larmor_field *field, enum field_part part,
                        const struct field_query *at, double *U, larmor_vectors *vectors)
{
    larmor_scalars own;
    larmor_scalars side;
    bool any = false;
    ask_number(sum, field, at, &(larmor_request){.side = own});
    for (size_t i = 0; i < at->count; i++)
        any |= own[i] > 0;
    for (size_t k = 0; any && k < sum->field_count; k++) {
        const larmor_field *other = &sum->fields[k]->field;
        if (!other->face || !has_part(other, part))
            continue;
        ask_number(sum, other, at, &(larmor_request){.side = side});
        for (size_t i = 0; i < at->count; i++) {
            if (U && own[i] > 0 && side[i] < 0)
                U[i] = 0;
            if (vectors && own[i] > 0 && side[i] < 0)
                larmor_set(vectors, i, larmor_vec(0, 0, 0));
        }
    }
}

void field_sum_evaluate(struct field_sum *sum, enum field_part part, const struct field_query *at,
                        double *U, larmor_vectors *vectors)
{
    bool first = true;
    for (size_t k = 0; k < sum->field_count; k++) {
        const larmor_field *field = &sum->fields[k]->field;
        if (!has_part(field, part))
            continue;
        const larmor_points points = points_for(sum, field, at);
        double *own_U = first || !U ? U : sum->term_U;
        larmor_vectors *own = first || !vectors ? vectors : &sum->term;
        if (field_takes_times_singly(field, at))
            call_for_each_time(sum, field, part, at, own_U, own);
        else
            call(sum, field, part, &points, own_U, own);
        /* Each field has an irrational weight, so that no two changes of piece cancel. */
        for (size_t i = 0; part == PART_PIECE && i < at->count; i++)
            own_U[i] /= M_PI + (double)k;
        if (field->face && sum->faced > 1 && part != PART_PIECE)
            yield_faces(sum, field, part, at, own_U, own);
        if (field->domain)
            merge_marks(sum->isa, &points, at->marks);
        if (own_U != U)
            add(sum->isa, at->count, own_U, U);
        if (own != vectors)
            add_vectors(sum->isa, at->count, own, vectors);
        first = false;
    }
    if (first && U)
        memset(U, 0, at->count * sizeof *U);
    if (first && vectors)
        clear_vectors(sum->isa, at->count, vectors);
}

void field_sum_add_slopes(struct field_sum *sum, const struct field_query *at, larmor_vectors *B,
                          larmor_vectors *slopes)
{
    bool first = true;
    for (size_t k = 0; k < sum->field_count; k++) {
        const larmor_field *field = &sum->fields[k]->field;
        const larmor_points points = points_for(sum, field, at);
        larmor_vectors own[3];
        if (!field->magnetic)
            continue;
        field->magnetic_gradient(field->self, &points, first ? B : &sum->term,
                                 first ? slopes : own);
        if (field->domain && !field->self_marking)
            field->domain(field->self, &points);
        if (field->domain)
            merge_marks(sum->isa, &points, at->marks);
        for (size_t n = 0; !first && n <= 3; n++)
            add_vectors(sum->isa, at->count, n < 3 ? &own[n] : &sum->term, n < 3 ? &slopes[n] : B);
        first = false;
    }
}

void field_sum_reach(struct field_sum *sum, const struct field_query *at, const larmor_vectors *way,
                     double *share)
{
    bool first = true;
    for (size_t k = 0; k < sum->field_count; k++) {
        const larmor_field *field = &sum->fields[k]->field;
        if (!field->reach)
            continue;
        ask_number(sum, field, at,
                   &(larmor_request){.share = first ? share : sum->term_U, .way = way});
        for (size_t i = 0; !first && i < at->count; i++)
            share[i] = sum->term_U[i] < share[i] || isnan(share[i]) ? sum->term_U[i] : share[i];
        first = false;
    }
}

void field_sum_face(struct field_sum *sum, const struct field_query *at, double *side)
{
    memset(side, 0, at->count * sizeof *side);
    for (size_t k = 0; k < sum->field_count; k++) {
        const larmor_field *field = &sum->fields[k]->field;
        larmor_scalars own;
        if (!field->face)
            continue;
        ask_number(sum, field, at, &(larmor_request){.side = own});
        for (size_t i = 0; i < at->count; i++)
            side[i] += own[i];
    }
    for (size_t i = 0; i < at->count; i++)
        side[i] = (side[i] > 0) - (side[i] < 0);
}

void field_sum_scalar(struct field_sum *sum, const char *name, const struct field_query *at,
                      double *value)
{
    size_t which = 0;
    const larmor_field *field = fields_find_scalar(sum->fields, sum->field_count, name, &which);
    const larmor_points points = points_for(sum, field, at);
    ask_number(sum, field, at, &(larmor_request){.scalar = value, .which = which});
    merge_marks(sum->isa, &points, at->marks);
}

void field_sum_read(struct field_sum *sum, double t, struct reading *readings, size_t count)
{
    const double nan = (double)NAN;
    const larmor_vec3 none = {nan, nan, nan};
    for (size_t size = 0; count; readings += size, count -= size) {
        larmor_vectors x;
        larmor_vectors E;
        larmor_vectors B;
        larmor_vectors A;
        larmor_scalars U;
        _Alignas(larmor_scalars) larmor_marks marks[LARMOR_BATCH] = {0};
        size = count < LARMOR_BATCH ? count : LARMOR_BATCH;
        const struct field_query at = {padded_count(size), t, &x, marks, NULL};
        for (size_t i = 0; i < at.count; i++)
            larmor_set(&x, i, readings[i < size ? i : 0].x);
        field_sum_evaluate(sum, PART_ELECTRIC, &at, U, &E);
        field_sum_evaluate(sum, PART_MAGNETIC, &at, NULL, &B);
        if (sum->reads_A)
            field_sum_evaluate(sum, PART_VECTOR_POTENTIAL, &at, NULL, &A);
        for (size_t i = 0; i < size; i++)
            readings[i] =
                marks[i] ? (struct reading){readings[i].x, nan, none, none, true, none}
                         : (struct reading){
                               readings[i].x,     U[i],  larmor_get(&E, i),
                               larmor_get(&B, i), false, sum->reads_A ? larmor_get(&A, i) : none};
    }
}
