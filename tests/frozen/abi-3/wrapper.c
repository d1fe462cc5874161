/* A wrapper of a field, as written for ABI 3. It magnifies its base by s about the origin:
 *
 *     U(x) = U0(x/s)      E(x) = E0(x/s)/s      B(x) = B0(x/s)/s      A(x) = A0(x/s)
 *
 * Once released, never edit it: it stands for the plugins that users have built. */
#include <larmor/earth.h>
#include <larmor/wrapper.h>

struct magnified {
    const larmor_field *base;
    double s;
    larmor_box bounds;
};

LARMOR_KERNEL(divide, (size_t count, double s, const larmor_vectors *from, larmor_vectors *to),
              (count, s, from, to))
{
    LARMOR_FOR_EACH (i, from ? count : 0)
        larmor_set(to, i, larmor_scale(1 / s, larmor_get(from, i)));
}

static void answer(const struct magnified *self, const larmor_points *points,
                   const larmor_request *request)
{
    larmor_vectors x;
    larmor_vectors way;
    larmor_points moved = *points;
    larmor_request own = *request;
    divide(points->isa, points->count, self->s, points->x, &x);
    divide(points->isa, points->count, self->s, request->way, &way);
    moved.x = &x;
    own.way = &way;
    larmor_ask(self->base, &moved, &own);
    divide(points->isa, points->count, self->s, request->E, request->E);
    divide(points->isa, points->count, self->s, request->B, request->B);
    for (size_t k = 0; request->slopes && k < 3; k++)
        divide(points->isa, points->count, self->s * self->s, &request->slopes[k],
               &request->slopes[k]);
}

LARMOR_WRAPPER(wrap, struct magnified, answer)

static bool create(const larmor_setup *setup, larmor_field *field)
{
    static const larmor_earth moved = {.moved = true};
    static const larmor_extension of_earth[] = {{LARMOR_EARTH, &moved}, {0}};
    struct magnified *self = setup->allocate(setup, sizeof *self);
    if (!self)
        return false;
    const larmor_field *base = self->base = setup->value(setup, "base")->field;
    self->s = setup->value(setup, "by")->real;
    wrap(self, LARMOR_BASE_MOVES, field);
    for (size_t k = 0; base->bounds && k < 3; k++) {
        self->bounds.min[k] = self->s * base->bounds->min[k];
        self->bounds.max[k] = self->s * base->bounds->max[k];
    }
    field->bounds = base->bounds ? &self->bounds : NULL;
    field->least_reach = self->s * base->least_reach;
    field->extensions = larmor_earth_of(base) ? of_earth : NULL;
    return true;
}

static const larmor_parameter parameters[] = {
    {"base", LARMOR_TYPE_FIELD, .required = true, .help = "any field"},
    {"by", LARMOR_TYPE_REAL, .required = true, .range = "(0, inf)", .help = "the magnification"},
    {0},
};

const larmor_plugin larmor_descriptor = {
    LARMOR_PLUGIN_HEADER,       .kind = LARMOR_KIND_FIELD,
    .name = "frozen-magnified", .description = "Another field, magnified, for ABI 3",
    .parameters = parameters,   .create_field = create,
};
