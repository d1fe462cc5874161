/* Sums the arrivals in the order of their ids, so that no bit depends on the ranks. */
#include "estimate/arrivals.h"

#include "source/draw.h"

#define THINNEST 1e-6 /* a spot's width below this share of its length is lost in round-off */

enum {
    MOST_PEAKS = 100, /* the most crowds of single species */
    SHAPELY = 5       /* with fewer particles, a peak or a spot may be narrow by chance */
};

static void add(const struct arrivals *arrivals, const struct row *row, struct moments *moments)
{
    moments_add(moments, (double[]){row->x[0], row->x[1], row->x[2], row->t,
                                    row->t - draw_start_time(arrivals->scenario, row->id)});
}

/* Gives a row's two crowds: that of its stop, and that of its species there. Either may be NULL. */
static void find_crowds(const struct arrivals *arrivals, const struct row *row,
                        struct crowd **found)
{
    const struct stops *stops = &arrivals->scenario->stops;
    found[0] = found[1] = NULL;
    if (!arrivals->count || row->status != LARMOR_STATUS_STOPPED)
        return;
    const struct species species = groups_species(&arrivals->scenario->particles, row->id);
    found[0] = &arrivals->crowd[stops->stop[row->stop].name];
    for (struct crowd *crowd = arrivals->crowd + stops->name_count;
         !found[1] && crowd < arrivals->crowd + arrivals->count; crowd++)
        if (crowd->name == found[0]->name && crowd->species.mass == species.mass &&
            crowd->species.charge == species.charge)
            found[1] = crowd;
}

static bool take_rows(void *data, const struct row *rows, size_t count,
                      LARMOR_UNUSED struct error *error)
{
    struct arrivals *arrivals = data;
    for (const struct row *row = rows; row < rows + count; row++) {
        struct crowd *found[2];
        find_crowds(arrivals, row, found);
        if (found[0] && !found[1] && arrivals->count < arrivals->room) {
            found[1] = &arrivals->crowd[arrivals->count++];
            found[1]->name = found[0]->name;
            found[1]->species = groups_species(&arrivals->scenario->particles, row->id);
        }
        for (size_t k = 0; k < 2 && found[k]; k++) {
            if (found[k]->all.count < (double)FIRST_ARRIVALS)
                found[k]->first[(size_t)found[k]->all.count] = row->id;
            add(arrivals, row, &found[k]->all);
        }
    }
    return true;
}

bool arrivals_count(struct arrivals *arrivals, const struct engine *engine, struct arena *arena,
                    struct error *error)
{
    const size_t names = engine->plan.scenario->stops.name_count;
    *arrivals = (struct arrivals){engine->plan.scenario, .room = names + MOST_PEAKS};
    if (engine->monitor.ended[FATE_STOPPED] < 2)
        return true;
    arrivals->crowd = arena_array(arena, arrivals->room, sizeof *arrivals->crowd, error);
    for (; arrivals->crowd && arrivals->count < names; arrivals->count++)
        arrivals->crowd[arrivals->count].name = arrivals->count;
    if (!cluster_agree(engine->plan.cluster, arrivals->crowd, error) ||
        !engine_send_final(engine, take_rows, arrivals, error))
        return false;
    for (size_t k = 0; k < arrivals->count; k++)
        moments_find_axes(&arrivals->crowd[k].all, arrivals->crowd[k].axes);
    return true;
}

void arrivals_add_judged(const struct arrivals *arrivals, const struct row *row)
{
    struct crowd *found[2];
    find_crowds(arrivals, row, found);
    for (size_t k = 0; k < 2 && found[k]; k++)
        add(arrivals, row, &found[k]->judged);
}

/* One of an arrival's crowds, with the moments of its members in the `retraced` engine. */
struct company {
    const struct crowd *crowd; /* NULL if it is too small to have a spread */
    struct moments retraced;
};

static struct company company_of(struct arrival arrival, size_t k)
{
    struct crowd *found[2];
    find_crowds(arrival.arrivals, arrival.row, found);
    struct company company = {found[k] && found[k]->all.count >= (k ? SHAPELY : 2) ? found[k]
                                                                                   : NULL,
                              .retraced.count = 0};
    for (size_t i = 0; company.crowd && arrival.retraced && i < arrival.retraced->particles.count;
         i++) {
        const struct row other = engine_row(arrival.retraced, i);
        find_crowds(arrival.arrivals, &other, found);
        if (found[k] == company.crowd)
            add(arrival.arrivals, &other, &company.retraced);
    }
    return company;
}

static double spread_along(const struct company *company, const double *direction)
{
    const double before = moments_width(&company->crowd->judged, direction);
    return moments_width(&company->crowd->all, direction) *
           (company->retraced.count > 1 && before > 0
                ? moments_width(&company->retraced, direction) / before
                : 1);
}

static void keep_worst(struct offset *worst, struct offset offset, double least)
{
    if (offset.spread > least && !(offset.gap * worst->spread <= worst->gap * offset.spread))
        *worst = offset;
}

struct offset arrivals_in_time(struct arrival arrival, double gap, double least)
{
    static const double times[][ARRIVAL_ENTRIES] = {{[ARRIVAL_TIME] = 1}, {[ARRIVAL_FLIGHT] = 1}};
    struct offset worst = {(double)NAN, 0};
    for (size_t k = 0; k < 2; k++) {
        const struct company company = company_of(arrival, k);
        for (size_t n = 0; company.crowd && n < COUNT_OF(times); n++)
            keep_worst(&worst, (struct offset){gap, spread_along(&company, times[n])}, least);
    }
    return worst;
}

/* A line focus is long but narrow, and its width is what matters. So each principal axis is tested
 * too. */
struct offset arrivals_in_place(struct arrival arrival, larmor_vec3 gap, double least)
{
    struct offset worst = {(double)NAN, 0};
    for (size_t k = 0; k < 2; k++) {
        const struct company company = company_of(arrival, k);
        if (!company.crowd)
            continue;
        double widths[3];
        for (size_t n = 0; n < 3; n++)
            widths[n] = spread_along(&company, company.crowd->axes[n]);
        const double whole = larmor_norm(larmor_vec_of(widths));
        keep_worst(&worst, (struct offset){larmor_norm(gap), whole}, least);
        for (size_t n = 0; company.crowd->all.count >= (double)SHAPELY && n < 3; n++)
            keep_worst(&worst,
                       (struct offset){fabs(larmor_dot(gap, larmor_vec_of(company.crowd->axes[n]))),
                                       widths[n]},
                       fmax(least, THINNEST * whole));
    }
    return worst;
}
