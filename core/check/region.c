/* Chooses where a field is tested, and draws uniform places and times. */
#include "check/region.h"

larmor_box region_of_field(const struct engine *engine, const larmor_field *field)
{
    const struct row row = engine_row(engine, 0);
    const double near = fmax(larmor_norm(larmor_vec_of(row.x)) / 10,
                             larmor_norm(larmor_vec_of(row.v)) * engine_step_of(engine, 0));
    larmor_box box;
    for (size_t k = 0; k < 3; k++) {
        const bool bounded =
            field->bounds && isfinite(field->bounds->max[k] - field->bounds->min[k]);
        box.min[k] = bounded ? field->bounds->min[k] : row.x[k] - (near > 0 ? near : 1e-3);
        box.max[k] = bounded ? field->bounds->max[k] : row.x[k] + (near > 0 ? near : 1e-3);
    }
    return box;
}

larmor_vec3 region_draw_place(const larmor_box *box, struct random *random)
{
    double at[3];
    for (size_t k = 0; k < 3; k++)
        at[k] = box->min[k] + (box->max[k] - box->min[k]) * random_uniform(random);
    return larmor_vec_of(at);
}

double region_draw_time(const struct engine *engine, struct random *random)
{
    const struct timeline *timeline = &engine->timeline;
    return timeline->start + (timeline->end - timeline->start) * random_uniform(random);
}
