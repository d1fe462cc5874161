/* Another field, turned by R about its origin, moved by an offset, and repeated with a period:
 *
 *     y = R^T (x - offset - k period)
 *     U(x) = sum U0(y)      E(x) = sum R E0(y)      B(x) = sum R B0(y)
 */
#include "../shared/constants.h"
#include "copies.h"

#include <larmor/earth.h>
#include <larmor/parts.h>
#include <larmor/warnings.h>
#include <larmor/wrapper.h>

enum {
    DRAWN_COPIES = 50
};

struct rotation {
    larmor_vec3 column[3];
};

struct placed {
    const larmor_field *base;
    struct rotation forward, back;
    bool turned;
    larmor_vec3 offset, period;
    struct copies copies;
    larmor_box bounds;
    larmor_extension extensions[3];
};

LARMOR_INLINE larmor_vec3 turn(const struct rotation *R, larmor_vec3 a)
{
    return larmor_add_scaled(larmor_add_scaled(larmor_scale(a.x, R->column[0]), a.y, R->column[1]),
                             a.z, R->column[2]);
}

/* to = R (from - origin), which may be in place. */
LARMOR_KERNEL(transform,
              (const struct rotation *rotation, larmor_vec3 origin, size_t count,
               const larmor_vectors *from, larmor_vectors *to),
              (rotation, origin, count, from, to))
{
    const struct rotation R = *rotation;
    LARMOR_FOR_EACH (i, count)
        larmor_set(to, i, turn(&R, larmor_subtract(larmor_get(from, i), origin)));
}

/* The derivative along axis k is that along R^T e_k in the base's frame. */
LARMOR_KERNEL(turn_axes, (const struct rotation *rotation, size_t count, larmor_vectors *slopes),
              (rotation, count, slopes))
{
    const struct rotation back = *rotation;
    LARMOR_FOR_EACH (i, count) {
        const struct rotation old = {
            {larmor_get(&slopes[0], i), larmor_get(&slopes[1], i), larmor_get(&slopes[2], i)}};
        larmor_set(&slopes[0], i, turn(&old, back.column[0]));
        larmor_set(&slopes[1], i, turn(&old, back.column[1]));
        larmor_set(&slopes[2], i, turn(&old, back.column[2]));
    }
}

/* A batch of points in the base's frame. For a repeated field, `points` is for one layer of copies
 * at a time. */
struct visit {
    larmor_vectors x;
    struct layer layer;
    larmor_marks marks[LARMOR_BATCH];
    larmor_points points;
};

static void enter(const struct placed *self, const larmor_points *points, struct visit *visit)
{
    transform(points->isa, &self->back, self->offset, points->count, points->x, &visit->x);
    visit->points = *points;
    visit->points.x = &visit->x;
}

static void enter_layer(const struct placed *self, double n, struct visit *visit)
{
    larmor_points *points = &visit->points;
    copies_find_layer(points->isa, &self->copies, &visit->x, points->count, n, &visit->layer);
    points->x = &visit->layer.x;
    points->marks = memset(visit->marks, 0, points->count * sizeof *visit->marks);
}

LARMOR_KERNEL(add_present,
              (size_t count, const larmor_marks *absent, bool first, const double *term,
               double *sum),
              (count, absent, first, term, sum))
{
    if (first)
        memset(sum, 0, count * sizeof *sum);
    LARMOR_FOR_EACH (i, count) {
        const double value = term[i];
        sum[i] += absent[i] ? 0 : value;
    }
}

static void add_vectors(const struct visit *visit, bool first, const larmor_vectors *term,
                        larmor_vectors *sum)
{
    const larmor_points *points = &visit->points;
    add_present(points->isa, points->count, visit->layer.absent, first, term->x, sum->x);
    add_present(points->isa, points->count, visit->layer.absent, first, term->y, sum->y);
    add_present(points->isa, points->count, visit->layer.absent, first, term->z, sum->z);
}

/* The E, B or A that is asked for, or NULL. */
static larmor_vectors *vector_of(const larmor_request *request)
{
    return request->E ? request->E : request->B ? request->B : request->A;
}

/* Adds up the copies that reach each point, one layer at a time. */
static void add_copies(const struct placed *self, struct visit *visit, const larmor_request *sum)
{
    larmor_marks *marks = visit->points.marks;
    const struct layer *layer = &visit->layer;
    const size_t count = visit->points.count;
    double *scalar_sum = sum->U ? sum->U : sum->piece;
    larmor_scalars scalar;
    larmor_vectors vector;
    larmor_vectors slopes[3];
    const larmor_request term = {.U = sum->U ? scalar : NULL,
                                 .E = sum->E ? &vector : NULL,
                                 .B = sum->B ? &vector : NULL,
                                 .slopes = sum->slopes ? slopes : NULL,
                                 .A = sum->A ? &vector : NULL,
                                 .piece = sum->piece ? scalar : NULL};
    for (size_t n = 0; n < self->copies.layers; n++) {
        enter_layer(self, (double)n, visit);
        larmor_ask(self->base, &visit->points, &term);
        for (size_t i = 0; self->base->domain && i < count; i++)
            marks[i] |= !layer->absent[i]  ? visit->marks[i]
                        : self->base->face ? 0
                                           : LARMOR_MARK_OUTSIDE;
        if (sum->U && self->copies.rise != 0)
            copies_add_rise(&self->copies, self->base, layer, count, scalar);
        /* The copy's number makes each joint the edge of a piece. Each layer has an irrational
         * weight, so that no two changes cancel. */
        for (size_t i = 0; sum->piece && i < count; i++)
            scalar[i] = (scalar[i] + PI * (layer->number[i] + 0.5)) / (PI + (double)n);
        if (scalar_sum)
            add_present(visit->points.isa, count, layer->absent, !n, scalar, scalar_sum);
        if (vector_of(sum))
            add_vectors(visit, !n, &vector, vector_of(sum));
        for (size_t k = 0; sum->slopes && k < 3; k++)
            add_vectors(visit, !n, &slopes[k], &sum->slopes[k]);
    }
}

/* Turns the vectors that the base has given from its frame into the scenario's. */
static void turn_results(const struct placed *self, const larmor_points *points,
                         const larmor_request *request)
{
    for (size_t k = 0; vector_of(request) && k < (request->slopes ? 4U : 1U); k++) {
        larmor_vectors *vectors = k ? &request->slopes[k - 1] : vector_of(request);
        transform(points->isa, &self->forward, larmor_vec(0, 0, 0), points->count, vectors,
                  vectors);
    }
    if (request->slopes)
        turn_axes(points->isa, &self->back, points->count, request->slopes);
}

/* The copies on both sides of a point limit its step too. Any further copy is more than half a
 * period away. */
static void reach_of_copies(const struct placed *self, struct visit *visit,
                            const larmor_vectors *way, double *share)
{
    const struct copies *copies = &self->copies;
    const size_t count = visit->points.count;
    enter_layer(self, 0, visit);
    for (size_t i = 0; i < count; i++) {
        const double along = larmor_dot(larmor_get(&visit->layer.x, i), copies->direction);
        const double gap = larmor_max(0, larmor_max(copies->low - along, along - copies->high));
        share[i] = copies->everywhere ? HUGE_VAL
                                      : (gap + copies->length / 2) /
                                            fabs(larmor_dot(larmor_get(way, i), copies->direction));
    }
    const size_t beside = copies->everywhere ? 0 : 1;
    for (size_t n = 0; self->base->reach && n < copies->layers + 2 * beside; n++) {
        larmor_scalars own;
        enter_layer(self, (double)n - (double)beside, visit);
        self->base->reach(self->base->self, &visit->points, way, own);
        for (size_t i = 0; i < count; i++)
            share[i] = own[i] < share[i] && !visit->layer.absent[i] ? own[i] : share[i];
    }
}

static void answer(const struct placed *self, const larmor_points *points,
                   const larmor_request *request)
{
    struct visit visit;
    const bool repeated = self->copies.length > 0;
    enter(self, points, &visit);
    if (request->share) {
        larmor_vectors way;
        transform(points->isa, &self->back, larmor_vec(0, 0, 0), points->count, request->way, &way);
        if (repeated)
            reach_of_copies(self, &visit, &way, request->share);
        else
            self->base->reach(self->base->self, &visit.points, &way, request->share);
    } else if (!repeated) {
        larmor_ask(self->base, &visit.points, request);
    } else if (request->side || request->scalar) {
        /* Faces and named scalars cannot be added up, so the nearest copy stands for all. */
        enter_layer(self, 0, &visit);
        visit.points.marks = points->marks;
        larmor_ask(self->base, &visit.points, request);
    } else {
        add_copies(self, &visit, request);
    }
    if (self->turned)
        turn_results(self, points, request);
}

LARMOR_WRAPPER(wrap, struct placed, answer)

static const char *start_warning(const void *instance, const double *x)
{
    const struct placed *self = instance;
    const larmor_vec3 y = turn(&self->back, larmor_subtract(larmor_vec_of(x), self->offset));
    return self->base->start_warning(self->base->self, (double[]){y.x, y.y, y.z});
}

/* The data of a pen that moves what the base draws, and passes it on to the caller's pen. */
struct tracing {
    const struct placed *self;
    const larmor_pen *pen;
    larmor_vec3 offset;
};

/* A surface of revolution whose axis is not the z axis is drawn as the line that sweeps it. */
static void begin_line(const larmor_pen *pen, const char *label, bool revolved)
{
    const struct tracing *tracing = pen->data;
    tracing->pen->begin(tracing->pen, label,
                        revolved && fabs(tracing->self->forward.column[2].z) == 1 &&
                            tracing->offset.x == 0 && tracing->offset.y == 0);
}

static void add_point(const larmor_pen *pen, double x, double y, double z)
{
    const struct tracing *tracing = pen->data;
    const larmor_vec3 r =
        larmor_add(turn(&tracing->self->forward, larmor_vec(x, y, z)), tracing->offset);
    tracing->pen->point(tracing->pen, r.x, r.y, r.z);
}

static void outline(const void *instance, const larmor_pen *pen)
{
    const struct placed *self = instance;
    const int count = self->copies.length > 0 ? (int)fmin(self->copies.count, DRAWN_COPIES) : 1;
    for (int k = 0; k < count; k++) {
        struct tracing tracing = {self, pen, larmor_add_scaled(self->offset, k, self->period)};
        self->base->outline(self->base->self, &(larmor_pen){begin_line, add_point, &tracing});
    }
}

/* Rounds a tiny sine or cosine to 0, so that a quarter turn keeps a map's faces on their planes. */
static double snapped(double value)
{
    return fabs(value) < 1e-15 ? 0 : value;
}

/* Rodrigues' formula. */
static struct rotation rotation_of(larmor_vec3 axis, double angle)
{
    const double cosine = snapped(cos(angle));
    struct rotation R;
    for (int k = 0; k < 3; k++) {
        const larmor_vec3 e = {k == 0, k == 1, k == 2};
        R.column[k] = larmor_add_scaled(
            larmor_add_scaled(larmor_scale(cosine, e), snapped(sin(angle)), larmor_cross(axis, e)),
            (1 - cosine) * larmor_dot(axis, e), axis);
    }
    return R;
}

static const larmor_box *place_bounds(struct placed *self)
{
    const larmor_box *own = self->base->bounds;
    const double offset[] = {self->offset.x, self->offset.y, self->offset.z};
    const double period[] = {self->period.x, self->period.y, self->period.z};
    for (size_t k = 0; own && k < 3; k++) {
        const larmor_vec3 row = self->back.column[k];
        const double shares[] = {row.x, row.y, row.z};
        const double last = period[k] == 0 ? 0 : period[k] * (self->copies.count - 1);
        const double first = isinf(last) ? -last : 0;
        self->bounds.min[k] = offset[k] + fmin(first, last);
        self->bounds.max[k] = offset[k] + fmax(first, last);
        for (size_t j = 0; j < 3; j++) {
            if (shares[j] == 0)
                continue;
            self->bounds.min[k] += fmin(shares[j] * own->min[j], shares[j] * own->max[j]);
            self->bounds.max[k] += fmax(shares[j] * own->min[j], shares[j] * own->max[j]);
        }
    }
    return own ? &self->bounds : NULL;
}

static void offer_operations(struct placed *self, larmor_field *field)
{
    wrap(self, LARMOR_BASE_MOVES, field);
    field->bounds = place_bounds(self);
    field->outline = outline;
    field->start_warning = start_warning;
    field->least_reach = self->base->least_reach;
    if (self->copies.cut) /* A would jump at the joints */
        field->vector_potential = NULL;
    if (self->copies.length > 0 && !self->copies.everywhere) { /* the field has joints */
        field->reach = wrap_reach;
        field->least_reach = fmin(field->least_reach, self->copies.length / 2);
        field->piece = wrap_piece;
    }
}

static bool read_turn(const larmor_setup *setup, struct placed *self)
{
    const larmor_value *given = setup->value(setup, "axis");
    const larmor_value *angle = setup->value(setup, "angle");
    const larmor_vec3 vector = given->given ? larmor_vec_of(given->reals) : larmor_vec(0, 0, 1);
    const double length = larmor_norm(vector);
    if (!isnormal(length))
        return setup->refuse(setup, "axis",
                             "the axis has no direction; give one such as [0, 1, 0]");
    if (given->given && !angle->given)
        return setup->refuse(
            setup, "axis",
            "this is the axis of a turn, and there is no \"angle\"; add one. To lay "
            "the base's z along x, give axis: [0, 1, 0] and angle: 90 deg");
    if (fabs(angle->real) > 2 * PI * (1 + 1e-9))
        return setup->refuse(setup, "angle",
                             "that is more than a turn; a bare number is in radians, so add deg");
    const larmor_vec3 axis = larmor_scale(1 / length, vector);
    self->forward = rotation_of(axis, angle->real);
    self->back = rotation_of(axis, -angle->real);
    self->turned = angle->real != 0;
    return true;
}

static bool create(const larmor_setup *setup, larmor_field *field)
{
    struct placed *self = setup->allocate(setup, sizeof *self);
    if (!self || !read_turn(setup, self))
        return false;
    const larmor_value *period = setup->value(setup, "period");
    self->base = setup->value(setup, "base")->field;
    self->offset = larmor_vec_of(setup->value(setup, "offset")->reals);
    self->period = period->given ? larmor_vec_of(period->reals) : larmor_vec(0, 0, 0);
    if (!copies_plan(setup, self->base, turn(&self->back, self->period), &self->copies))
        return false;
    offer_operations(self, field);
    self->extensions[0] = (larmor_extension){LARMOR_COST, &self->copies.cost};
    static const larmor_earth moved = {true};
    if (larmor_earth_of(self->base) && (self->turned || larmor_norm(self->offset) > 0))
        self->extensions[1] = (larmor_extension){LARMOR_EARTH, &moved};
    field->extensions = self->extensions;
    return true;
}

static const larmor_parameter parameters[] = {
    {"base", LARMOR_TYPE_FIELD, .required = true, .help = "any field, or a list of them"},
    {"offset", LARMOR_TYPE_VECTOR, .fallback = "[0, 0, 0]", .unit = "m",
     .help = "where the base's origin goes"},
    {"axis", LARMOR_TYPE_VECTOR, .help = "of the turn, through that origin; by default [0, 0, 1]"},
    {"angle", LARMOR_TYPE_REAL, .fallback = "0", .unit = "rad",
     .help = "of the turn, anticlockwise as seen from the axis's tip"},
    {"period", LARMOR_TYPE_VECTOR, .unit = "m",
     .help = "repeats the base; the vector from one copy to the next"},
    {"count", LARMOR_TYPE_INTEGER, .range = "[1, 1e9]",
     .help = "of the copies, from the offset on; by default they go on both ways for ever"},
    {"cell_start", LARMOR_TYPE_REAL, .unit = "m",
     .help = "repeats only one period of the base, from this far along it"},
    {0},
};

static const larmor_warning warnings[] = {
    {"jump-between-copies",
     "a repeated base differs at the two ends of its period, or leaves a thin gap"},
    {0},
};
static const larmor_placement placement = {"axis", "angle", "offset", "period"};
static const larmor_extension extensions[] = {
    {LARMOR_WARNINGS, warnings}, {LARMOR_PLACEMENT, &placement}, {0}};

const larmor_plugin larmor_descriptor = {
    LARMOR_PLUGIN_HEADER,     .kind = LARMOR_KIND_FIELD,
    .name = "placed",         .description = "Another field, moved, turned or repeated",
    .parameters = parameters, .create_field = create,
    .extensions = extensions,
};
