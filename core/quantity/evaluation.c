/* Computes each quantity after its operands. */
#include "quantity/evaluation.h"

#include "loader/bodies.h"
#include "quantity/circuits.h"
#include "source/draw.h"

static struct evaluation *allocate(const struct catalog *catalog, const struct model *model,
                                   struct arena *arena, struct error *error)
{
    size_t scratch = 0;
    for (size_t k = 0; k < catalog->all.count; k++) {
        const struct quantity *one = &catalog->all.quantity[k];
        if (one->origin == ORIGIN_FORMULA && one->program->scratch_size > scratch)
            scratch = one->program->scratch_size;
    }
    struct evaluation *evaluation = arena_aligned(arena, 1, sizeof *evaluation, error);
    if (!evaluation)
        return NULL;
    evaluation->states.groups = &catalog->scenario->particles;
    evaluation->catalog = catalog;
    evaluation->sum = field_sum_of_model(model, arena, error);
    evaluation->values = arena_aligned(arena, catalog->all.count, sizeof(larmor_scalars), error);
    evaluation->scratch = arena_aligned(arena, 1, scratch, error);
    evaluation->bodies = bodies_make(model, evaluation->sum, arena, error);
    return evaluation->sum && evaluation->values && evaluation->scratch &&
                   evaluation->bodies.scratch
               ? evaluation
               : NULL;
}

/* The starts are evaluated as they were drawn, with no gyration of their own: each is the particle
 * itself, unless its group is `at` the centre. */
struct evaluation *evaluation_new(const struct catalog *catalog, const struct model *model,
                                  struct arena *arena, struct error *error)
{
    struct evaluation *evaluation = allocate(catalog, model, arena, error);
    if (!evaluation)
        return NULL;
    evaluation->states.has_gyration = catalog->scenario->traced->has_gyration;
    if (!memchr(catalog->for_starts.has, true, catalog->all.count))
        return evaluation;
    evaluation->of_starts = allocate(catalog, model, arena, error);
    return evaluation->of_starts ? evaluation : NULL;
}

/* How many leading rows can go to the field in one call. A time-dependent field needs equal
 * times. */
static size_t count_together(const struct field_sum *sum, const struct row *rows, size_t count)
{
    size_t size = 1;
    while (size < count && size < LARMOR_BATCH && (!sum->timed || rows[size].t == rows->t))
        size++;
    return size;
}

static void draw_row(const struct scenario *scenario, struct field_sum *sum, uint64_t id,
                     struct row *row)
{
    const struct group *group = groups_find(&scenario->particles, id);
    struct particle_source room;
    struct scalar_range seen;
    const struct draw draw = {scenario, group, id, group_source(group, id, &room)};
    const double t = draw_start_time(scenario, id);
    const larmor_vec3 x = draw_position(&draw, sum, &seen);
    const struct reading at =
        draw_needs_field(&draw) ? field_sum_at(sum, x, t) : (struct reading){.x = x};
    const larmor_vec3 u = draw_velocity(&draw, &at);
    const double gamma = larmor_gamma(u, scenario_inverse_c2(scenario));
    *row = (struct row){
        id, t, {x.x, x.y, x.z}, {u.x / gamma, u.y / gamma, u.z / gamma}, .gamma = gamma};
}

static bool is_drawn_again(const struct quantity *quantity, bool fresh)
{
    return quantity->origin == ORIGIN_START && (fresh || quantity->kept == NOT_KEPT);
}

/* Draws the particles' starts again, for each start_NAME of the subset that is not kept. */
static void run_starts(struct evaluation *evaluation, const struct subset *subset, bool fresh)
{
    const struct catalog *catalog = evaluation->catalog;
    const struct quantity *all = catalog->all.quantity;
    const struct states *states = &evaluation->states;
    struct evaluation *inner = evaluation->of_starts;
    struct row rows[LARMOR_BATCH];
    bool any = false;
    for (size_t k = 0; k < catalog->all.count; k++)
        any |= subset->has[k] && is_drawn_again(&all[k], fresh);
    for (size_t i = 0; any && i < states->live; i++)
        draw_row(catalog->scenario, inner->sum, states->id[i], &rows[i]);
    for (size_t first = 0, size = 0; any && first < states->live; first += size) {
        size = count_together(inner->sum, rows + first, states->live - first);
        states_take_rows(&inner->states, catalog->scenario, rows + first, size,
                         catalog->for_starts.needs, 0);
        evaluation_run(inner, &catalog->for_starts, true);
        for (size_t k = 0; k < catalog->all.count; k++)
            if (subset->has[k] && is_drawn_again(&all[k], fresh))
                memcpy(evaluation->values[k] + first, inner->values[*all[k].operand],
                       size * sizeof(double));
    }
}

static double of_group(const struct groups *groups, const struct quantity *quantity, uint64_t id)
{
    const struct group *group = groups_find(groups, id);
    const size_t g = (size_t)(group - groups->group);
    if (quantity->origin == ORIGIN_SCAN)
        return quantity->scans[g] ? scan_value(quantity->scans[g], group_combination(group, id))
                                  : (double)NAN;
    return quantity->carried[g] ? quantity->carried[g][group_row(group, id)] : (double)NAN;
}

/* Brings a quantity of the orbit's history from its kept value, which is of an earlier instant, up
 * to this state. An extreme ignores NaN. A count of turns takes the whole turns from the kept
 * value. */
static void continue_history(const struct evaluation *evaluation, const struct quantity *quantity,
                             bool fresh, double *out)
{
    const struct states *states = &evaluation->states;
    if (quantity->origin == ORIGIN_TURNS)
        quantity->built_in->compute(evaluation->sum->isa, states, out);
    else
        memcpy(out, evaluation->values[*quantity->operand], states->count * sizeof *out);
    for (size_t i = 0; quantity->origin == ORIGIN_WINDING && i < states->count; i++)
        out[i] /= 2 * M_PI;
    for (size_t i = 0; !fresh && i < states->count; i++) {
        const double kept = states->kept[quantity->kept][i];
        if (quantity->origin == ORIGIN_TURNS || quantity->origin == ORIGIN_WINDING)
            out[i] += round(kept - out[i]);
        else if (quantity->origin == ORIGIN_FIRST ||
                 (!isnan(kept) && !(quantity->sign * out[i] > quantity->sign * kept)))
            out[i] = kept;
    }
}

/* The first value of a quantity that only events change. */
static void before_any_event(const struct evaluation *evaluation, const struct quantity *quantity,
                             double *out)
{
    const double *of =
        quantity->origin == ORIGIN_REVERSALS ? evaluation->values[*quantity->operand] : NULL;
    for (size_t i = 0; i < evaluation->states.count; i++)
        out[i] = of ? (of[i] > 0) - (of[i] < 0) : (double)NAN;
}

static void derive(const struct evaluation *evaluation, const struct quantity *quantity,
                   double *out)
{
    double operands[MOST_CIRCUIT_OPERANDS];
    for (size_t i = 0; i < evaluation->states.count; i++) {
        for (size_t k = 0; k < quantity->operands; k++)
            operands[k] = evaluation->values[quantity->operand[k]][i];
        out[i] = quantity->derive(operands);
    }
}

static void compute(struct evaluation *evaluation, const struct quantity *quantity, bool fresh,
                    double *out)
{
    const struct states *states = &evaluation->states;
    const size_t size = states->count * sizeof *out;
    const enum origin origin = quantity->origin;
    _Alignas(larmor_scalars) larmor_marks ignored[LARMOR_BATCH];
    if (origin == ORIGIN_TABLE) {
        quantity->built_in->compute(evaluation->sum->isa, states, out);
    } else if (origin == ORIGIN_FORMULA) {
        const larmor_points points = {states->count, evaluation->sum->isa,
                                      .scratch = evaluation->scratch};
        quantity->program->run(quantity->program, &points,
                               (const larmor_scalars *)evaluation->values, &out);
    } else if (origin == ORIGIN_SCALAR) {
        const struct field_query at =
            states_query(states, evaluation->sum, memset(ignored, 0, size));
        field_sum_scalar(evaluation->sum, quantity->name, &at, out);
    } else if (origin == ORIGIN_MEDIUM) {
        const larmor_interaction *interaction = quantity->medium.interaction;
        evaluation->bodies.count = states->count;
        evaluation->bodies.x = &evaluation->states.x;
        evaluation->bodies.t = states->t;
        interaction->named_scalar(interaction->self, &evaluation->bodies, quantity->medium.which,
                                  out);
    } else if (origin == ORIGIN_DERIVED) {
        derive(evaluation, quantity, out);
    } else if (quantity_changes_at_events(quantity) && fresh) {
        before_any_event(evaluation, quantity, out);
    } else if (quantity->needs & NEEDS_HISTORY && !quantity_changes_at_events(quantity)) {
        continue_history(evaluation, quantity, fresh, out);
    } else if (quantity_is_shown(quantity) || (!fresh && quantity->kept != NOT_KEPT)) {
        memcpy(out, states->kept[quantity->kept], size);
    } else if (origin != ORIGIN_START) {
        for (size_t i = 0; i < states->count; i++)
            out[i] = origin == ORIGIN_SWEEP ? quantity->value
                                            : of_group(states->groups, quantity, states->id[i]);
    } else if (!evaluation->of_starts) { /* the states are the starts */
        memcpy(out, evaluation->values[*quantity->operand], size);
    }
}

void evaluation_run(struct evaluation *evaluation, const struct subset *subset, bool fresh)
{
    const struct quantities *all = &evaluation->catalog->all;
    states_complete(&evaluation->states, evaluation->sum, subset->needs);
    if (evaluation->of_starts)
        run_starts(evaluation, subset, fresh);
    for (size_t k = 0; k < all->count; k++)
        if (subset->has[k])
            compute(evaluation, &all->quantity[k], fresh, evaluation->values[k]);
}

void evaluation_of_rows(struct evaluation *evaluation, const struct subset *subset,
                        const struct row *rows, size_t count)
{
    const struct catalog *catalog = evaluation->catalog;
    states_take_rows(&evaluation->states, catalog->scenario, rows, count, subset->needs,
                     catalog->kept_count);
    evaluation->states.own_times = true;
    evaluation_run(evaluation, subset, false);
}

void evaluation_of_columns(struct evaluation *evaluation, const struct row *rows, size_t count,
                           double *values)
{
    const struct catalog *catalog = evaluation->catalog;
    const struct columns *columns = &catalog->columns;
    for (size_t size = 0; count; rows += size, count -= size, values += size * columns->count) {
        size = count_together(evaluation->sum, rows, count);
        states_take_rows(&evaluation->states, catalog->scenario, rows, size,
                         catalog->for_columns.needs, catalog->kept_count);
        evaluation_run(evaluation, &catalog->for_columns, false);
        for (size_t k = 0; k < columns->count; k++) {
            const double *own = evaluation_of(evaluation, columns->column[k].quantity);
            for (size_t i = 0; i < size; i++)
                values[i * columns->count + k] = own[i];
        }
    }
}
