/* Presents a sum of fields as one larmor_field. */
#include "loader/base_field.h"

#include "loader/magnetic_gradient.h"

struct base {
    larmor_field field;
    const struct instance *const *fields;
    size_t count;
    larmor_box bounds;
    larmor_cost cost;
};

/* Many threads share a base, so each call sets up a sum of its own in the scratch. */
static struct field_sum *sum_of(const void *self, const larmor_points *points)
{
    const struct base *base = self;
    struct field_sum *sum = points->scratch;
    field_sum_init(sum, base->fields, base->count, points->isa, sum + 1);
    return sum;
}

static struct field_query query_of(const larmor_points *points)
{
    return (struct field_query){points->count, points->t, points->x, points->marks, points->times};
}

static void evaluate(const void *self, enum field_part part, const larmor_points *points, double *U,
                     larmor_vectors *vectors)
{
    const struct field_query at = query_of(points);
    field_sum_evaluate(sum_of(self, points), part, &at, U, vectors);
}

static void electric(const void *self, const larmor_points *points, double *U, larmor_vectors *E)
{
    evaluate(self, PART_ELECTRIC, points, U, E);
}

static void potential(const void *self, const larmor_points *points, double *U)
{
    evaluate(self, PART_POTENTIAL, points, U, NULL);
}

static void magnetic(const void *self, const larmor_points *points, larmor_vectors *B)
{
    evaluate(self, PART_MAGNETIC, points, NULL, B);
}

static void vector_potential(const void *self, const larmor_points *points, larmor_vectors *A)
{
    evaluate(self, PART_VECTOR_POTENTIAL, points, NULL, A);
}

static void domain(const void *self, const larmor_points *points)
{
    evaluate(self, PART_DOMAIN, points, NULL, NULL);
}

static void piece(const void *self, const larmor_points *points, double *number)
{
    evaluate(self, PART_PIECE, points, number, NULL);
}

static void magnetic_gradient(const void *self, const larmor_points *points, larmor_vectors *B,
                              larmor_vectors *slopes)
{
    const struct field_query at = query_of(points);
    slopes_evaluate(sum_of(self, points), &at, B, slopes);
}

static void reach(const void *self, const larmor_points *points, const larmor_vectors *way,
                  double *share)
{
    const struct field_query at = query_of(points);
    field_sum_reach(sum_of(self, points), &at, way, share);
}

static void named_scalar(const void *self, const larmor_points *points, size_t which, double *value)
{
    const struct field_query at = query_of(points);
    field_sum_scalar(sum_of(self, points),
                     ((const struct base *)self)->field.named_scalars[which].name, &at, value);
}

static void face(const void *self, const larmor_points *points, double *side)
{
    const struct field_query at = query_of(points);
    field_sum_face(sum_of(self, points), &at, side);
}

static const char *start_warning(const void *self, const double *x)
{
    const struct base *base = self;
    return fields_start_warning(base->fields, base->count, x);
}

static void outline(const void *self, const larmor_pen *pen)
{
    const struct base *base = self;
    fields_outline(base->fields, base->count, pen);
}

static bool list_scalars(struct base *base, struct arena *arena, struct error *error)
{
    size_t count = 0;
    for (size_t k = 0; k < base->count; k++)
        for (const larmor_named_scalar *row = base->fields[k]->field.named_scalars;
             row && row->name; row++)
            count++;
    if (!count)
        return true;
    larmor_named_scalar *rows = arena_array(arena, count + 1, sizeof *rows, error);
    base->field.named_scalars = rows;
    base->field.named_scalar = named_scalar;
    for (size_t k = 0; rows && k < base->count; k++)
        for (const larmor_named_scalar *row = base->fields[k]->field.named_scalars;
             row && row->name; row++)
            *rows++ = *row;
    return rows;
}

bool uncertainty_outweighs(const larmor_uncertainty *own, const larmor_uncertainty *other)
{
    return own->potential > other->potential ||
           (own->potential == other->potential && own->share >= other->share);
}

/* NULL if no field states one. */
static const larmor_uncertainty *largest_uncertainty(const struct base *base)
{
    const larmor_uncertainty *largest = NULL;
    for (size_t k = 0; k < base->count; k++) {
        const larmor_uncertainty *own =
            larmor_extension_find(base->fields[k]->field.extensions, LARMOR_UNCERTAINTY);
        largest = own && (!largest || uncertainty_outweighs(own, largest)) ? own : largest;
    }
    return largest;
}

/* The first row of a name counts, so those that stand for the whole sum come first. */
static bool list_extensions(struct base *base, struct arena *arena, struct error *error)
{
    size_t count = 0;
    for (size_t k = 0; k < base->count; k++)
        for (const larmor_extension *row = base->fields[k]->field.extensions; row && row->name;
             row++)
            count++;
    larmor_extension *rows = arena_array(arena, count + 3, sizeof *rows, error);
    base->field.extensions = rows;
    base->cost = fields_cost(base->fields, base->count);
    if (rows)
        *rows++ = (larmor_extension){LARMOR_COST, &base->cost};
    const larmor_uncertainty *uncertainty = largest_uncertainty(base);
    if (rows && uncertainty)
        *rows++ = (larmor_extension){LARMOR_UNCERTAINTY, uncertainty};
    for (size_t k = 0; rows && k < base->count; k++)
        for (const larmor_extension *row = base->fields[k]->field.extensions; row && row->name;
             row++)
            *rows++ = *row;
    return rows;
}

const larmor_field *base_field_new(const struct field_list *list, struct arena *arena,
                                   struct error *error)
{
    struct base *base = arena_array(arena, 1, sizeof *base, error);
    if (!base)
        return NULL;
    struct field_sum sum;
    field_sum_init(&sum, list->field, list->count, LARMOR_ISA_BASELINE, NULL);
    base->fields = list->field;
    base->count = list->count;
    base->field = (larmor_field){
        .self = base,
        .self_marking = sum.bounded,
        .scratch_size = sizeof sum + field_sum_scratch_size(list->field, list->count),
        .electric = sum.electric ? electric : NULL,
        .potential = sum.electric ? potential : NULL,
        .magnetic = sum.magnetic ? magnetic : NULL,
        .domain = sum.bounded ? domain : NULL,
        .reads_times = sum.timed,
        .reach = sum.thin ? reach : NULL,
        .least_reach = sum.least_reach,
        .piece = sum.pieced ? piece : NULL,
        .face = sum.faced ? face : NULL,
        .start_warning = start_warning,
        .magnetic_gradient = sum.magnetic ? magnetic_gradient : NULL,
        .vector_potential =
            sum.magnetic && !fields_lacking_A(list->field, list->count) ? vector_potential : NULL,
        .bounds =
            fields_find_bounds(list->field, list->count, &base->bounds) ? &base->bounds : NULL,
        .outline = outline,
    };
    for (size_t k = 0; k < list->count; k++) {
        base->field.traits |= list->field[k]->field.traits;
        base->field.interpolated |= list->field[k]->field.interpolated;
        base->field.lacks_induction |= list->field[k]->field.lacks_induction;
    }
    return list_scalars(base, arena, error) && list_extensions(base, arena, error) ? &base->field
                                                                                   : NULL;
}
