/* The field and the particles on which any method can be tested. */
#include "check/test_problem.h"

#include "engine/random.h"

#include <larmor/field.h>

#define MAGNETIZED 100 /* the field's scale over the gyroradius, for a guiding centre */

/* Lengths are about 1, so U scales with the square of the speed and B with the speed. U is
 * positive, as a method may need. */
static double potential(const void *self, larmor_vec3 r, LARMOR_UNUSED double t)
{
    const double speed = ((const struct test_problem *)self)->speed;
    return speed * speed * 0.3 * (2 + sin(r.x + 0.5 * r.y) * cos(r.z - r.y));
}

static larmor_vec3 gradient(const void *self, larmor_vec3 r, LARMOR_UNUSED double t)
{
    const double speed = ((const struct test_problem *)self)->speed;
    const double along = cos(r.x + 0.5 * r.y) * cos(r.z - r.y);
    const double across = sin(r.x + 0.5 * r.y) * sin(r.z - r.y);
    return larmor_scale(speed * speed * 0.3, larmor_vec(along, 0.5 * along + across, -across));
}

static larmor_vec3 magnetic(const void *self, larmor_vec3 r, LARMOR_UNUSED double t)
{
    return larmor_scale(((const struct test_problem *)self)->strength,
                        larmor_vec(sin(r.y), 0.3 + cos(r.z), 1 + sin(r.x)));
}

static larmor_vec3 slope(const void *self, larmor_vec3 r, LARMOR_UNUSED double t, larmor_vec3 e)
{
    return larmor_scale(((const struct test_problem *)self)->strength,
                        larmor_vec(e.y * cos(r.y), -e.z * sin(r.z), e.x * cos(r.x)));
}

static larmor_vec3 vector_potential(const void *self, larmor_vec3 r, LARMOR_UNUSED double t)
{
    return larmor_scale(((const struct test_problem *)self)->strength,
                        larmor_vec(0.3 * r.z + sin(r.z), r.x - cos(r.x), -cos(r.y)));
}

LARMOR_VECTOR_POTENTIAL(use_vector_potential, vector_potential)
LARMOR_ELECTRIC(use_electric, potential, gradient)
LARMOR_MAGNETIC(use_magnetic, magnetic)
LARMOR_MAGNETIC_GRADIENT(use_gradient, magnetic, slope)

bool test_problem_create(struct test_problem *problem, const struct engine *like,
                         struct error *error)
{
    const struct scenario *scenario = like->plan.scenario;
    const double own = scenario->traces == LARMOR_TRACES_FIELD_LINES
                           ? 1
                           : sqrt(2 * particles_record(&like->particles, 0)[RECORD_LARGEST]);
    const double fastest = scenario->light_speed / 2;
    *problem = (struct test_problem){
        .speed = own > 0 && own < fastest && !scenario->relativistic ? own : fastest};
    problem->strength = (scenario->traces ? MAGNETIZED : 1) * problem->speed;
    struct random random = {2};
    for (size_t k = 0; k < COUNT_OF(problem->rows); k++)
        problem->rows[k] = (2 * random_uniform(&random) - 1) * (k % 6 < 3 ? 1 : problem->speed);

    const double mass = scenario->particles.group->source.species.mass;
    problem->group = (struct group){
        .count = LARMOR_LANES,
        .file = {.rows = problem->rows, .count = LARMOR_LANES},
        .source = {.species = {NULL, mass, mass}, .start_time.spread = SPREAD_WITH_RUN}};
    problem->scenario = (struct scenario){
        .si = scenario->si,
        .relativistic = scenario->relativistic,
        .traces = scenario->traces,
        .light_speed = scenario->light_speed,
        .particles = {&problem->group, 1, LARMOR_LANES, .scaled = true},
        .time = {.end = 2 / problem->speed, .step = 1 / problem->speed / 32},
    };
    problem->field.field.self = problem;
    use_electric(&problem->field.field);
    use_magnetic(&problem->field.field);
    use_gradient(&problem->field.field);
    use_vector_potential(&problem->field.field);
    problem->fields[0] = &problem->field;
    problem->model =
        (struct model){.fields = problem->fields, .field_count = 1, .isa = like->plan.model->isa};
    const struct engine_plan plan = {&problem->scenario, &problem->model, like->plan.method,
                                     .time = problem->scenario.time, .threads = 1};
    return engine_create(&problem->engine, &plan, error);
}
