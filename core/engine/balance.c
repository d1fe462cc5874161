/* Finds where the ranks' ranges of ids should end, and passes records between ranks. The cost of a
 * particle is its number of steps per unit of time; wall time plays no part. */
#include "engine/balance.h"

#include "engine/resources.h"
#include "source/draw.h"

/* The largest `room`: a rank holds at most this many even shares. */
#define MOST_ROOM 8
#define UNEVEN 1.03 /* particles move once the costliest rank exceeds the mean by this factor */
#define SPARE 2     /* extra capacity in particles, for the rounding of a share */

bool balance_create(struct balance *balance, const struct engine_plan *plan, double bytes_each,
                    struct particles *particles, struct arena *arena, struct error *error)
{
    const struct cluster *cluster = plan->cluster;
    const double total = (double)plan->scenario->particles.particles;
    if (!cluster || cluster->size < 2 || plan->ids || plan->is_behind || total < cluster->size)
        return true;
    const size_t ranks = (size_t)cluster->size;
    double room = fmin(MOST_ROOM, cluster->size);
    /* Untouched memory costs nothing, but leave as much again for the rest of the run. */
    while (room > 1 &&
           cluster_any(cluster,
                       !resources_have_room(plan, 2 * room * total / (double)ranks * bytes_each)))
        room /= 2;
    if (room <= 1)
        return true;
    double *numbers = arena_array(arena, 4 * (ranks + 1), sizeof *numbers, error);
    if (!numbers)
        return false;
    *balance = (struct balance){room, numbers, numbers + ranks + 1, numbers + 2 * (ranks + 1),
                                numbers + 3 * (ranks + 1)};
    for (size_t rank = 0; rank <= ranks; rank++)
        balance->first[rank] =
            (double)cluster_first(cluster, (int)rank, plan->scenario->particles.particles);
    particles->capacity = (size_t)fmin(total, room * total / (double)ranks + SPARE);
    return true;
}

struct weighing {
    const struct engine_plan *plan;
    const struct segment *segment;
    const struct particles *particles;
};

/* A particle's relative cost; 0 if it has ended or will not start soon. Under a tolerance it is the
 * sum of two estimates of its rate of steps: from its next step, and from all its steps so far. */
static double cost_of(const struct weighing *job, size_t index)
{
    const struct particles *particles = job->particles;
    const struct segment *segment = job->segment;
    const double *record = particles_record(particles, index);
    const double soon = segment->until + 2 * (segment->until - segment->after);
    if (particles->fates[index] != FATE_ACTIVE ||
        timeline_before(segment->timeline, soon, record[RECORD_T]))
        return 0;
    if (!plan_is_adaptive(job->plan))
        return 1;
    const double *slot = record + particles->layout.control;
    const double longest = fabs(segment->timeline->h);
    const double step = fmax(fmin(slot[CONTROL_STEP], longest), 1e-9 * longest);
    const double elapsed = fabs(
        record[RECORD_T] - draw_start_time(job->plan->scenario, particles_id(particles, index)));
    return longest * (1 / step + (slot[CONTROL_STEP_COUNT] + 1) / (elapsed + step));
}

struct numbers {
    double *at;
    size_t left;
};

static size_t give_numbers(void *source, void *piece)
{
    struct numbers *numbers = source;
    const size_t count = (size_t)min_count(numbers->left, CLUSTER_MESSAGE / sizeof(double));
    memcpy(piece, numbers->at, count * sizeof(double));
    *numbers = (struct numbers){numbers->at + count, numbers->left - count};
    return count * sizeof(double);
}

static bool take_numbers(void *sink, const void *piece, size_t size,
                         LARMOR_UNUSED struct error *error)
{
    double **at = sink;
    memcpy(*at, piece, size);
    *at += size / sizeof(double);
    return true;
}

/* Concatenates every rank's `own` numbers, in the order of the ranks, into `all` on every rank. */
static void gather_all(const struct cluster *cluster, struct numbers own, struct numbers all)
{
    double *at = all.at;
    (void)cluster_funnel(cluster, (struct funnel){give_numbers, &own, take_numbers, &at}, NULL);
    cluster_broadcast(cluster, all.at, all.left * sizeof(double));
}

/* Sets `wanted`, or returns false if the ranks are even enough. Each particle is charged a fixed
 * `rent` on top of its cost, which keeps a range of cheap particles within the rank's room. */
static bool find_wanted(struct balance *balance, const struct weighing *job)
{
    const struct cluster *cluster = job->plan->cluster;
    const size_t ranks = (size_t)cluster->size;
    const size_t rank = (size_t)cluster->rank;
    const double *first = balance->first;
    double own = 0;
    for (size_t n = 0; n < job->particles->active_count; n++)
        own += cost_of(job, job->particles->active[n]);
    gather_all(cluster, (struct numbers){&own, 1}, (struct numbers){balance->cost, ranks});
    double whole = 0;
    for (size_t k = 0; k < ranks; k++)
        whole += balance->cost[k];
    const double rent =
        balance->room < (double)ranks ? whole / first[ranks] / (balance->room - 1) : 0;
    const double even = (whole + rent * first[ranks]) / (double)ranks;
    double dearest = 0;
    double before = 0;
    double sum = 0;
    for (size_t k = 0; k <= rank; k++) {
        before = sum;
        sum += balance->cost[k] + rent * (first[k + 1] - first[k]);
    }
    for (size_t k = 0; k < ranks; k++)
        dearest = fmax(dearest, balance->cost[k] + rent * (first[k + 1] - first[k]));
    if (!(dearest > UNEVEN * even && isfinite(dearest)))
        return false;

    /* Each rank places the boundaries that fall within its own part of the cumulative cost. */
    const size_t from = (size_t)fmin(floor(before / even) + 1, (double)ranks);
    const size_t to = rank + 1 < ranks ? (size_t)fmin(floor(sum / even) + 1, (double)ranks) : ranks;
    size_t index = 0;
    for (size_t k = from; k < to; k++) {
        for (; index < job->particles->count; index++) {
            const double cost = cost_of(job, index) + rent;
            if (before + cost / 2 > (double)k * even)
                break;
            before += cost;
        }
        balance->own[k - from] = first[rank] + (double)index;
    }
    gather_all(cluster, (struct numbers){balance->own, to - from},
               (struct numbers){balance->wanted + 1, ranks - 1});
    balance->wanted[ranks] = first[ranks];
    balance->wanted[1] = fmax(balance->wanted[1], 1);
    for (size_t k = 2; k < ranks; k++)
        balance->wanted[k] = fmax(balance->wanted[k], balance->wanted[k - 1]);
    return true;
}

static void pass_bytes(const struct cluster *cluster, int other, bool sending, void *bytes,
                       size_t size)
{
    enum {
        MOST = 1 << 24
    };
    for (size_t done = 0; done < size; done += MOST) {
        const size_t part = (size_t)min_count(size - done, MOST);
        if (sending)
            cluster->send(other, (char *)bytes + done, part);
        else
            (void)cluster->receive(other, (char *)bytes + done, part);
    }
}

/* Sends to each other rank the particles that it is to get, or receives those that it gives up.
 * Particles go to lower ranks from the lowest id on, and to higher ranks from the highest id on.
 * That order keeps the ranks from waiting for each other in a ring. */
static void pass_all(const struct balance *balance, const struct cluster *cluster, bool sending,
                     struct particles *particles)
{
    const int rank = cluster->rank;
    const int size = cluster->size;
    const double *own = (sending ? balance->first : balance->wanted) + rank;
    const double *others = sending ? balance->wanted : balance->first;
    for (int n = 0; n + 1 < size; n++) {
        const int down = sending ? rank : size - 1 - rank;
        const int other = sending ? (n < down ? n : size - 1 - (n - down))
                                  : (n < down ? rank + 1 + n : rank - 1 - (n - down));
        const double from = fmax(own[0], others[other]);
        const double to = fmin(own[1], others[other + 1]);
        if (!(to > from))
            continue;
        const size_t index = (size_t)(from - own[0]);
        const size_t count = (size_t)(to - from);
        pass_bytes(cluster, other, sending, particles_record(particles, index),
                   count * particles->layout.width * sizeof(double));
        pass_bytes(cluster, other, sending, particles->fates + index, count);
    }
}

void balance_ranks(struct balance *balance, const struct engine_plan *plan,
                   const struct segment *segment, struct particles *particles)
{
    if (!(balance->room > 1) || !find_wanted(balance, &(struct weighing){plan, segment, particles}))
        return;
    const size_t ranks = (size_t)plan->cluster->size;
    for (size_t k = 0; k < ranks; k++)
        if (balance->wanted[k + 1] - balance->wanted[k] > (double)particles->capacity)
            return;
    const double *had = balance->first + plan->cluster->rank;
    const double *has = balance->wanted + plan->cluster->rank;
    const double from = fmax(had[0], has[0]);
    const double to = fmin(had[1], has[1]);
    pass_all(balance, plan->cluster, true, particles);
    if (to > from) {
        const size_t places[] = {(size_t)(from - had[0]), (size_t)(from - has[0])};
        memmove(particles_record(particles, places[1]), particles_record(particles, places[0]),
                (size_t)(to - from) * particles->layout.width * sizeof(double));
        memmove(particles->fates + places[1], particles->fates + places[0], (size_t)(to - from));
    }
    pass_all(balance, plan->cluster, false, particles);
    particles->first_id = (uint64_t)has[0];
    particles->count = (size_t)(has[1] - has[0]);
    particles->active_count = 0;
    for (size_t index = 0; index < particles->count; index++)
        if (particles->fates[index] == FATE_ACTIVE)
            particles->active[particles->active_count++] = index;
    memcpy(balance->first, balance->wanted, (ranks + 1) * sizeof(double));
}
