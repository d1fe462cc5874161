/* A wall may be open, thick, or in several files, so it has no well-defined inside. Instead, rays
 * from a particle's start and from its end count their crossings of the meshes, and vote. */
#include "results/leaks.h"

#include "source/draw.h"

#include <inttypes.h>

enum {
    RAYS = 15,
    FIRST_RAYS = 3, /* the vote ends early if this many agree */
    SAMPLE = 4000   /* particles that are examined if all meshes are closed */
};

struct tally {
    const struct scenario *scenario;
    struct field_sum *sum;
    bool any_open;
    uint64_t leaked;
    struct row first;
    uint64_t began[2]; /* outside the closed meshes, and within one */
};

/* Counts the crossings of a ray. Any few consecutive rays are spread over the sphere, and are
 * oblique. */
static size_t count_ahead(const struct tally *tally, larmor_vec3 x, int ray)
{
    const struct stops *stops = &tally->scenario->stops;
    const double z = 2 * fmod(0.31 + 0.6180339887498949 * ray, 1) - 1;
    const double phi = 2 * M_PI * (0.17 + 0.4142135623730951 * ray);
    const larmor_vec3 way = {sqrt(1 - z * z) * cos(phi), sqrt(1 - z * z) * sin(phi), z};
    size_t count = 0;
    for (size_t k = 0; k < stops->own; k++)
        if (stops_mesh(stops, k))
            count += mesh_count_ahead(stops_mesh(stops, k), x, way);
    return count;
}

static larmor_vec3 start_of(const struct tally *tally, uint64_t id)
{
    const struct group *group = groups_find(&tally->scenario->particles, id);
    struct particle_source room;
    struct scalar_range seen;
    return draw_position(&(struct draw){tally->scenario, group, id, group_source(group, id, &room)},
                         tally->sum, &seen);
}

/* A particle has leaked if most rays from its start meet a wall, and from its end either most rays
 * have changed the parity of their crossings, or many of them meet no wall at all. */
static bool has_leaked(const struct tally *tally, const struct row *row)
{
    const larmor_vec3 end = larmor_vec_of(row->x);
    int odd = 0;
    while (odd < FIRST_RAYS && count_ahead(tally, end, odd) % 2)
        odd++;
    if (odd == FIRST_RAYS)
        return false;
    const larmor_vec3 start = start_of(tally, row->id);
    int enclosing = 0;
    int changed = 0;
    int freed = 0;
    for (int ray = 0; ray < RAYS && (changed || freed || ray < FIRST_RAYS); ray++) {
        const size_t before = count_ahead(tally, start, ray);
        const size_t after = count_ahead(tally, end, ray);
        enclosing += before > 0;
        changed += (before + after) % 2 != 0;
        freed += before && !after;
    }
    return 3 * enclosing >= 2 * RAYS && (2 * changed > RAYS || 3 * freed > RAYS);
}

static bool is_on_mesh(const struct stops *stops, larmor_vec3 x)
{
    for (size_t k = 0; k < stops->own; k++)
        if (stops_mesh(stops, k) && mesh_find(stops_mesh(stops, k), x, SIZE_MAX) != SIZE_MAX)
            return true;
    return false;
}

static bool ends_on_mesh(const struct scenario *scenario, const struct row *row)
{
    return row->status == LARMOR_STATUS_STOPPED && stops_mesh(&scenario->stops, row->stop);
}

static bool count_leaks(void *data, const struct row *rows, size_t count,
                        LARMOR_UNUSED struct error *error)
{
    struct tally *tally = data;
    const struct scenario *scenario = tally->scenario;
    for (const struct row *row = rows; row < rows + count; row++) {
        if (!tally->any_open) {
            if (row->id % (1 + scenario->particles.particles / SAMPLE))
                continue;
            const larmor_vec3 start = start_of(tally, row->id);
            if (is_on_mesh(&scenario->stops, start))
                continue;
            tally->began[count_ahead(tally, start, 0) % 2]++;
        }
        if (!ends_on_mesh(scenario, row) && row->status != LARMOR_STATUS_DIVERGED &&
            has_leaked(tally, row) && !tally->leaked++)
            tally->first = *row;
    }
    return true;
}

bool leaks_tell(const struct engine *engine, struct error *error)
{
    const struct engine_plan *plan = &engine->plan;
    const struct stops *stops = &plan->scenario->stops;
    const struct node *named = NULL;
    struct tally tally = {.scenario = plan->scenario};
    for (size_t k = stops->own; k-- > 0;) {
        const struct mesh *mesh = stops_mesh(stops, k);
        named = mesh ? mesh->node : named;
        tally.any_open |= mesh && !mesh->closed;
    }
    if (!named)
        return true;
    struct arena arena = {0};
    tally.sum = field_sum_of_model(plan->model, &arena, error);
    const bool ok = cluster_agree(plan->cluster, tally.sum, error) &&
                    engine_send_final(engine, count_leaks, &tally, error);
    arena_free(&arena);
    if (tally.leaked)
        notify_warning(
            plan->notifier, WARNING_LEFT_MESH, named->place,
            "at least %" PRIu64
            " of the %s have got out of the meshes with no hit, such as number %" PRIu64
            ", which ends at (%g, %g, %g); close the opening%s, or ignore this if it is meant",
            tally.leaked, plan->scenario->traced->name,
            tally.first.id + scenario_first_id(plan->scenario), tally.first.x[0], tally.first.x[1],
            tally.first.x[2],
            plan->scenario->traced->has_gyration
                ? ", or start the centres inside with \"at: center\""
                : "");
    if (tally.began[0] && tally.began[1])
        notify_warning(plan->notifier, WARNING_START_BEYOND_STOP, named->place,
                       "%.3g%% of the %s start inside a closed mesh, and the others outside, so "
                       "some may hit its back; "
                       "keep the births on one side of it",
                       100 * (double)tally.began[1] / (double)(tally.began[0] + tally.began[1]),
                       plan->scenario->traced->name);
    return ok;
}
