/* The field functions of a larmor_batch. */
#include "stepping/batch_field.h"

#include "loader/magnetic_gradient.h"
#include "stepping/continuation.h"

LARMOR_KERNEL(scale, (const struct batch_field *field, size_t count, double *values),
              (field, count, values))
{
    LARMOR_FOR_EACH (i, count)
        values[i] = with_charge(field->charge_to_mass[i], values[i]);
}

LARMOR_KERNEL(scale_vectors,
              (const struct batch_field *field, size_t count, larmor_vectors *vectors),
              (field, count, vectors))
{
    LARMOR_FOR_EACH (i, count)
        larmor_set(vectors, i,
                   vector_with_charge(field->charge_to_mass[i], larmor_get(vectors, i)));
}

LARMOR_KERNEL(find_times, (const larmor_batch *batch, double t, double *times), (batch, t, times))
{
    const double *origin = batch->origin;
    const double *pace = batch->pace;
    LARMOR_FOR_EACH (i, batch->count)
        times[i] = origin[i] + t * pace[i];
}

LARMOR_KERNEL(add_marks, (size_t count, const larmor_marks *fresh, larmor_marks *marks, bool *any),
              (count, fresh, marks, any))
{
    larmor_marks lanes[LARMOR_LANES] = {0};
    LARMOR_FOR_EACH (i, count) {
        marks[i] |= fresh[i];
        lanes[i_lane] |= fresh[i];
    }
    for (size_t lane = 0; lane < LARMOR_LANES; lane++)
        *any |= lanes[lane] != 0;
}

static void evaluate_continued(const larmor_batch *batch, enum field_part part,
                               struct field_query at, double *U, larmor_vectors *vectors)
{
    const struct batch_field *field = batch->core;
    _Alignas(larmor_scalars) larmor_marks outside[LARMOR_BATCH];
    bool any = false;
    at.marks = memset(outside, 0, at.count * sizeof *outside);
    field_sum_evaluate(field->sum, part, &at, U, vectors);
    if (field->shadowing && (part == PART_ELECTRIC || part == PART_POTENTIAL))
        shadowing_fill(field->shadowing, field->sum, &at, field->anchor, U, vectors);
    add_marks(batch->isa, at.count, outside, batch->marks, &any);
    if (any)
        continuation_fill(field->sum, part, &at, field->anchor, U, vectors);
}

LARMOR_INLINE struct field_query query_of(const larmor_batch *batch, double t,
                                          const larmor_vectors *x, double *times)
{
    const struct batch_field *field = batch->core;
    const bool own_times = batch->own_clocks && field->sum->timed;
    if (own_times)
        find_times(batch->isa, batch, t, times);
    return (struct field_query){batch->count, batch->own_clocks ? field->start : t, x, batch->marks,
                                own_times ? times : NULL};
}

void batch_field_pieces(const larmor_batch *batch, double t, const larmor_vectors *x, double *piece)
{
    larmor_scalars times;
    const struct field_query at = query_of(batch, t, x, times);
    field_sum_evaluate(((const struct batch_field *)batch->core)->sum, PART_PIECE, &at, piece,
                       NULL);
}

static void note_jumps(const larmor_batch *batch, bool magnetic, double t, const larmor_vectors *x,
                       const larmor_vectors *value)
{
    struct jumps *jumps = ((const struct batch_field *)batch->core)->jumps;
    larmor_scalars piece;
    if (jumps->pieced)
        batch_field_pieces(batch, t, x, piece);
    jumps_note(jumps, batch, magnetic, t, value, jumps->pieced ? piece : NULL);
}

void batch_field_note_force(const larmor_batch *batch, double t, const larmor_vectors *a)
{
    struct jumps *jumps = ((const struct batch_field *)batch->core)->jumps;
    larmor_scalars piece;
    if (!jumps)
        return;
    batch_field_pieces(batch, t, batch->x, piece);
    jumps_note_force(jumps, batch->count, a, piece);
}

/* Evaluates one part of the field, without the factor q/m. Returns false if the run has no such
 * part, so that the values are all zero. */
LARMOR_INLINE bool evaluate_bare(const larmor_batch *batch, enum field_part part, double t,
                                 const larmor_vectors *x, double *U, larmor_vectors *vectors)
{
    const struct batch_field *field = batch->core;
    larmor_scalars times;
    const struct field_query at = query_of(batch, t, x, times);
    if (field->anchor && part != PART_DOMAIN)
        evaluate_continued(batch, part, at, U, vectors);
    else
        field_sum_evaluate(field->sum, part, &at, U, vectors);
    if (part == PART_VECTOR_POTENTIAL)
        return true;
    const bool present = part == PART_MAGNETIC ? field->sum->magnetic : field->sum->electric;
    /* With neither E nor B, a force may still have pieces. */
    if (field->jumps && vectors && (present || (part == PART_ELECTRIC && !field->sum->magnetic)))
        note_jumps(batch, part == PART_MAGNETIC, t, x, vectors);
    return present;
}

LARMOR_INLINE void evaluate(const larmor_batch *batch, enum field_part part, double t,
                            const larmor_vectors *x, double *U, larmor_vectors *vectors)
{
    const struct batch_field *field = batch->core;
    if (!evaluate_bare(batch, part, t, x, U, vectors) || !field->scaled)
        return;
    if (U)
        scale(batch->isa, field, batch->count, U);
    if (vectors)
        scale_vectors(batch->isa, field, batch->count, vectors);
}

LARMOR_INLINE void count_magnetic(struct batch_field *field, double t)
{
    field->magnetic_calls++;
    if (t == field->step_start) {
        field->step_start = (double)NAN;
        field->leading_calls++;
    }
}

static void electric(const larmor_batch *batch, double t, const larmor_vectors *x, double *U,
                     larmor_vectors *E)
{
    ((struct batch_field *)batch->core)->electric_calls++;
    evaluate(batch, PART_ELECTRIC, t, x, U, E);
}

static void potential(const larmor_batch *batch, double t, const larmor_vectors *x, double *U)
{
    evaluate(batch, PART_POTENTIAL, t, x, U, NULL);
}

static void magnetic(const larmor_batch *batch, double t, const larmor_vectors *x,
                     larmor_vectors *B)
{
    count_magnetic(batch->core, t);
    evaluate(batch, PART_MAGNETIC, t, x, NULL, B);
}

static void vector_potential(const larmor_batch *batch, double t, const larmor_vectors *x,
                             larmor_vectors *A)
{
    count_magnetic(batch->core, t);
    evaluate(batch, PART_VECTOR_POTENTIAL, t, x, NULL, A);
}

/* For points outside the domain: extrapolates B, and takes its gradient from the anchor. */
static void continue_slopes(const larmor_batch *batch, struct field_query at, larmor_vectors *B,
                            larmor_vectors *slopes)
{
    const struct batch_field *field = batch->core;
    const larmor_marks *outside = at.marks;
    _Alignas(larmor_scalars) larmor_marks ignored[LARMOR_BATCH] = {0};
    larmor_vectors inner[4];
    continuation_fill(field->sum, PART_MAGNETIC, &at, field->anchor, NULL, B);
    at.x = field->anchor;
    at.marks = ignored;
    slopes_evaluate(field->sum, &at, &inner[3], inner);
    for (size_t i = 0; i < at.count; i++)
        for (size_t k = 0; outside[i] && k < 3; k++)
            larmor_set(&slopes[k], i, larmor_get(&inner[k], i));
}

static void magnetic_gradient(const larmor_batch *batch, double t, const larmor_vectors *x,
                              larmor_vectors *B, larmor_vectors *slopes)
{
    struct batch_field *field = batch->core;
    larmor_scalars times;
    _Alignas(larmor_scalars) larmor_marks outside[LARMOR_BATCH];
    struct field_query at = query_of(batch, t, x, times);
    bool any = false;
    count_magnetic(field, t);
    at.marks = memset(outside, 0, at.count * sizeof *outside);
    slopes_evaluate(field->sum, &at, B, slopes);
    add_marks(batch->isa, at.count, outside, batch->marks, &any);
    if (any && field->anchor)
        continue_slopes(batch, at, B, slopes);
    if (field->jumps && field->sum->magnetic)
        note_jumps(batch, true, t, x, B);
    for (size_t k = 0; field->scaled && k <= 3; k++)
        scale_vectors(batch->isa, field, batch->count, k < 3 ? &slopes[k] : B);
}

static void probe(const larmor_batch *batch, double t, const double *later, const larmor_vectors *x,
                  larmor_vectors *E, larmor_vectors *B)
{
    struct batch_field *field = batch->core;
    const double nan = (double)NAN;
    larmor_scalars times;
    larmor_scalars U;
    _Alignas(larmor_scalars) larmor_marks outside[LARMOR_BATCH];
    struct field_query at = query_of(batch, t, x, times);
    at.marks = memset(outside, 0, at.count * sizeof *outside);
    field->electric_calls += E != NULL;
    field->magnetic_calls += B != NULL;
    if (later && field->sum->timed) {
        for (size_t i = 0; i < at.count; i++)
            times[i] = (at.times ? times[i] : t) + later[i];
        at.times = times;
    }
    for (int magnetic = 0; magnetic < 2; magnetic++) {
        larmor_vectors *out = magnetic ? B : E;
        if (!out)
            continue;
        field_sum_evaluate(field->sum, magnetic ? PART_MAGNETIC : PART_ELECTRIC, &at,
                           magnetic ? NULL : U, out);
        if (field->scaled)
            scale_vectors(batch->isa, field, at.count, out);
        for (size_t i = 0; field->sum->bounded && i < at.count; i++)
            if (outside[i])
                larmor_set(out, i, larmor_vec(nan, nan, nan));
    }
}

void batch_field_mark(const larmor_batch *batch, double t, const larmor_vectors *x)
{
    if (((const struct batch_field *)batch->core)->sum->bounded)
        evaluate(batch, PART_DOMAIN, t, x, NULL, NULL);
}

/* The functions from here to static_magnetic call the plugin directly. They serve a run with one
 * field, no domain and q/m = 1. With few particles, the overhead of a call dominates the cost. */
static const larmor_points *direct_points(const larmor_batch *batch, double t,
                                          const larmor_vectors *x)
{
    larmor_points *points = &((struct batch_field *)batch->core)->points;
    points->count = batch->count;
    points->t = t;
    points->x = x;
    return points;
}

static void direct_electric(const larmor_batch *batch, double t, const larmor_vectors *x, double *U,
                            larmor_vectors *E)
{
    struct batch_field *field = batch->core;
    field->electric_calls++;
    field->only_field->electric(field->only_field->self, direct_points(batch, t, x), U, E);
}

static void direct_magnetic(const larmor_batch *batch, double t, const larmor_vectors *x,
                            larmor_vectors *B)
{
    struct batch_field *field = batch->core;
    count_magnetic(field, t);
    field->only_field->magnetic(field->only_field->self, direct_points(batch, t, x), B);
}

/* This and static_magnetic also serve lanes with own clocks, if the field is static and smooth. */
static void static_electric(const larmor_batch *batch, double t, const larmor_vectors *x, double *U,
                            larmor_vectors *E)
{
    const struct batch_field *field = batch->core;
    direct_electric(batch, batch->own_clocks ? field->start : t, x, U, E);
    if (field->jumps)
        jumps_note(field->jumps, batch, false, t, E, NULL);
}

static void static_magnetic(const larmor_batch *batch, double t, const larmor_vectors *x,
                            larmor_vectors *B)
{
    struct batch_field *field = batch->core;
    count_magnetic(field, t);
    field->only_field->magnetic(field->only_field->self,
                                direct_points(batch, batch->own_clocks ? field->start : t, x), B);
    if (field->jumps)
        jumps_note(field->jumps, batch, true, t, B, NULL);
}

static void spare_neutrals(const larmor_batch *batch, larmor_vectors *vectors)
{
    for (size_t i = 0; vectors && i < batch->count; i++)
        if (batch->charge_to_mass[i] == 0)
            larmor_set(vectors, i, larmor_vec(0, 0, 0));
}

/* Takes E and B from one call of the field's `electromagnetic`; see `in_one_pass`. */
static void evaluate_both(const larmor_batch *batch, double t, const larmor_vectors *x,
                          larmor_vectors *E, larmor_vectors *B)
{
    struct batch_field *field = batch->core;
    struct field_sum *sum = field->sum;
    larmor_scalars times;
    const struct field_query at = query_of(batch, t, x, times);
    const larmor_points points = {at.count, sum->isa, at.t, x, sum->fresh, sum->scratch, at.times};
    field->only_field->electromagnetic(field->only_field->self, &points, E, B ? B : &sum->term);
    if (field->jumps)
        note_jumps(batch, false, t, x, E);
    if (field->jumps && sum->magnetic)
        note_jumps(batch, true, t, x, B);
    if (B && !sum->magnetic)
        (void)evaluate_bare(batch, PART_MAGNETIC, t, x, NULL, B);
}

static void bare_fields(const larmor_batch *batch, double t, const larmor_vectors *x,
                        larmor_vectors *E, larmor_vectors *B)
{
    struct batch_field *field = batch->core;
    field->electric_calls++;
    field->magnetic_calls += B != NULL;
    if (field->in_one_pass && E && (B || !field->sum->magnetic)) {
        evaluate_both(batch, t, x, E, B);
    } else {
        larmor_scalars U;
        if (E)
            (void)evaluate_bare(batch, PART_ELECTRIC, t, x, U, E);
        if (B)
            (void)evaluate_bare(batch, PART_MAGNETIC, t, x, NULL, B);
    }
    if (field->any_neutral) {
        spare_neutrals(batch, E);
        spare_neutrals(batch, B);
    }
}

void batch_field_attach(struct batch_field *field, larmor_batch *batch, bool plain)
{
    struct field_sum *sum = field->sum;
    const bool direct = (plain || !(sum->timed || sum->pieced)) && sum->field_count == 1 &&
                        !sum->bounded && !field->shadowing && !field->scaled;
    field->only_field = &sum->fields[0]->field;
    field->points = (larmor_points){.isa = sum->isa, .marks = sum->fresh, .scratch = sum->scratch};
    batch->electric =
        direct && sum->electric ? (plain ? direct_electric : static_electric) : electric;
    batch->potential = potential;
    batch->magnetic =
        direct && sum->magnetic ? (plain ? direct_magnetic : static_magnetic) : magnetic;
    batch->magnetic_gradient = magnetic_gradient;
    batch->vector_potential =
        fields_lacking_A(sum->fields, sum->field_count) ? NULL : vector_potential;
    batch->probe = probe;
    field->in_one_pass = sum->field_count == 1 && !sum->bounded && !field->shadowing &&
                         sum->electric && field->only_field->electromagnetic &&
                         (field->only_field->reads_times || !sum->timed);
    batch->bare_fields = bare_fields;
    batch->charge_to_mass = field->charge_to_mass;
    batch->own_charges = field->scaled;
    batch->side_evaluations = &field->electric_calls;
    batch->core = field;
}
