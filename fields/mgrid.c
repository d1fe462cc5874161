/* The field of groups of coils, from an mgrid file of MAKEGRID. The groups are summed at the nodes,
 * and interpolated by one spline in (R, phi, Z). */
#include "shared/cursor.h"
#include "shared/cylinder.h"
#include "shared/dataset.h"
#include "shared/degree.h"

#include <larmor/vectormath.h>
#include <larmor/warnings.h>

#include <stdio.h>
#include <strings.h>

#define COARSE 1e-3      /* a relative error of B at most nodes that gives a warning */
#define TRUE_CURRENT 1e3 /* a stored current above this is in amperes, and no count of turns */

enum {
    MOST_GROUPS = 999,
    NAME_BYTES = 64
};

struct mgrid {
    struct spline spline;
    larmor_box bounds;
    larmor_uncertainty uncertainty;
    larmor_extension extensions[2];
};

LARMOR_KERNEL(find_angles, (const larmor_points *points, double *phi), (points, phi))
{
    LARMOR_FOR_EACH (i, points->count)
        phi[i] = atan2(points->x->y[i], points->x->x[i]);
}

/* If B is NULL, this only marks the points that are outside the grid. */
static void magnetic_gradient(const void *self, const larmor_points *points, larmor_vectors *B,
                              larmor_vectors *slopes)
{
    larmor_scalars r;
    larmor_scalars phi;
    struct spline_query query = {points->count,
                                 {r, phi, points->x->z},
                                 points->marks,
                                 .value = {B ? B->x : NULL, B ? B->y : NULL, B ? B->z : NULL}};
    cylinder_radii(points->isa, points->x, points->count, r);
    find_angles(points->isa, points, phi);
    if (slopes)
        spline_ask_for_slopes(&query, (const size_t[]){0, 1, 2}, 3, slopes);
    spline_evaluate(points->isa, &((const struct mgrid *)self)->spline, &query);
    if (slopes)
        cylinder_turn_slopes(points->isa, points->x, r, points->count, 1, 0, B, slopes);
    if (B)
        cylinder_turn(points->isa, points->x, r, points->count, B);
}

static void magnetic(const void *self, const larmor_points *points, larmor_vectors *B)
{
    magnetic_gradient(self, points, B, NULL);
}

static void domain(const void *self, const larmor_points *points)
{
    magnetic_gradient(self, points, NULL, NULL);
}

struct group {
    char name[NAME_BYTES];
    double own;    /* the current of its first filament in MAKEGRID's coils file */
    double factor; /* multiplies its arrays */
    /* The parameter "currents" lists this group. */
    bool given;
};

static bool take_currents(const struct dataset *dataset, struct group *groups, size_t count)
{
    const larmor_setup *setup = dataset->setup;
    const larmor_value *currents = setup->value(setup, "currents");
    for (size_t k = 0; k < currents->count; k++) {
        double number = 0;
        const char *end = setup->scan_number(currents->texts[k], &number);
        bool found = false;
        for (size_t g = 0; g < count; g++) {
            if (end && !*end ? number != (double)(g + 1)
                             : strcasecmp(currents->texts[k], groups[g].name) != 0)
                continue;
            if (groups[g].given)
                return setup->refuse_at(setup, "currents", k, 0,
                                        "group %zu has a current already; keep one", g + 1);
            groups[g].factor = currents->reals[k];
            found = groups[g].given = true;
        }
        if (!found)
            return setup->refuse_at(
                setup, "currents", k, 0,
                "%s has no such group; give a number from 1 to %zu, or a name such as \"%s\"",
                dataset->file.path, count, groups->name);
    }
    return true;
}

static void report_currents(const struct dataset *dataset, const struct group *groups, size_t count,
                            bool scaled)
{
    const larmor_setup *setup = dataset->setup;
    char left[200] = "";
    for (size_t g = 0; g < count; g++)
        if (!groups[g].given)
            (void)snprintf(left + strlen(left), sizeof left - strlen(left), "%s%zu (%s, %g A)",
                           *left ? ", " : "", g + 1, groups[g].name, groups[g].own);
    if (*left)
        setup->note(setup,
                    "in %s, these groups keep the currents of their coils file, which may count "
                    "turns: %s. Give VMEC's extcur as \"currents\", with 0 for a group that is off",
                    dataset->file.path, left);
    for (size_t g = 0; !scaled && g < count; g++) {
        const bool repeated = fabs(groups[g].own) > 1 && groups[g].factor == groups[g].own;
        if (!repeated &&
            (fabs(groups[g].own) <= TRUE_CURRENT || fabs(groups[g].factor) <= TRUE_CURRENT / 10))
            continue;
        setup->warn(
            setup,
            "group %zu of %s is stored for %g A already, which \"currents\" multiplies by %g; "
            "for that many amperes, give %g [current-twice]",
            g + 1, dataset->file.path, groups[g].own, groups[g].factor,
            groups[g].factor / groups[g].own);
        return;
    }
}

/* In the mode S the arrays are for one ampere, and otherwise for the currents of the coils file. */
static const struct group *read_groups(const struct dataset *dataset, size_t count)
{
    struct group *groups = dataset->setup->borrow(dataset->setup, count * sizeof *groups);
    double own[MOST_GROUPS];
    char mode[2];
    const bool has_own = dataset_has(dataset, "raw_coil_cur");
    if (!groups || (has_own && !dataset_fill(dataset, "raw_coil_cur", 1, &count, own)))
        return NULL;
    dataset_text(dataset, "mgrid_mode", 0, mode, sizeof mode);
    const bool scaled = to_lower(*mode) == 's';
    for (size_t g = 0; g < count; g++) {
        dataset_text(dataset, "coil_group", g, groups[g].name, NAME_BYTES);
        groups[g].own = has_own ? own[g] : 1;
        groups[g].factor = scaled ? groups[g].own : 1;
    }
    if (!take_currents(dataset, groups, count))
        return NULL;
    report_currents(dataset, groups, count, scaled);
    return groups;
}

/* `shape` is that of the file's arrays: phi, z and r. The spline has one more plane in phi, which
 * repeats the first. */
static bool add_group(const struct dataset *dataset, size_t group, double factor,
                      const size_t *shape, double *values, const struct spline *spline)
{
    for (size_t c = 0; c < 3; c++) {
        char name[32];
        (void)snprintf(name, sizeof name, "b%c_%03zu", "rpz"[c], group + 1);
        if (!dataset_fill(dataset, name, 3, shape, values))
            return false;
        size_t index[3] = {0};
        for (size_t node = 0; node < spline->nodes; node++, spline_next_node(spline, index))
            *spline_value(spline, node, c) +=
                factor * values[(index[1] % shape[0] * shape[1] + index[2]) * shape[2] + index[0]];
    }
    return true;
}

static bool read_mgrid(const struct dataset *dataset, void *data)
{
    static const char *const names[] = {"rmin", "rmax", "zmin", "zmax"};
    struct mgrid *self = data;
    size_t shape[3];
    size_t periods = 0;
    size_t count = 0;
    double ends[4];
    bool ok = dataset_count(dataset, "kp", 1, 100000, &shape[0]) &&
              dataset_count(dataset, "jz", 2, 100000, &shape[1]) &&
              dataset_count(dataset, "ir", 2, 100000, &shape[2]) &&
              dataset_count(dataset, "nfp", 1, 1000, &periods) &&
              dataset_count(dataset, "nextcur", 1, MOST_GROUPS, &count);
    for (size_t k = 0; ok && k < 4; k++)
        ok = dataset_fill(dataset, names[k], 0, NULL, &ends[k]);
    double *values = ok ? dataset_array(dataset, "br_001", 3, shape) : NULL;
    const struct group *groups = values ? read_groups(dataset, count) : NULL;
    if (!groups)
        return false;
    const struct axis axes[] = {{shape[2], NULL, ends[0], ends[1]},
                                {shape[0] + 1, NULL, 0, 2 * PI / (double)periods},
                                {shape[1], NULL, ends[2], ends[3]}};
    ok = spline_create_of_degree(dataset->setup, &self->spline, axes, 3, 3,
                                 degree_chosen(dataset->setup, axes, 3));
    self->spline.periodic[1] = true;
    self->bounds = (larmor_box){{-ends[1], -ends[1], ends[2]}, {ends[1], ends[1], ends[3]}};
    for (size_t g = 0; ok && g < count; g++)
        ok = groups[g].factor == 0 ||
             add_group(dataset, g, groups[g].factor, shape, values, &self->spline);
    return ok;
}

/* Coils run through the corners of most grids, so only the middle half in R and in Z counts. */
static void warn_if_coarse(const larmor_setup *setup, const struct spline *spline)
{
    size_t index[3] = {0};
    size_t seen = 0;
    size_t judged = 0;
    size_t coarse = 0;
    for (size_t node = 0; node < spline->nodes; node++, spline_next_node(spline, index)) {
        const bool in_middle =
            4 * index[0] / spline->axis[0].count % 3 && 4 * index[2] / spline->axis[2].count % 3;
        if (!in_middle || seen++ % degree_sampling(spline))
            continue;
        const larmor_vec3 B = {*spline_value(spline, node, 0), *spline_value(spline, node, 1),
                               *spline_value(spline, node, 2)};
        judged++;
        coarse += degree_cubic_error(spline, node) > COARSE * larmor_norm(B);
    }
    if (2 * coarse > judged)
        setup->warn(
            setup,
            "this grid is so coarse that B may be off by more than %g%% in most of its middle, "
            "and its gradient by far more; make one with more nodes, or use the field coils "
            "[coarse-mgrid]",
            100 * COARSE);
}

static bool create(const larmor_setup *setup, larmor_field *field)
{
    struct mgrid *self = setup->allocate(setup, sizeof *self);
    if (!self || !dataset_read(setup, "an mgrid file of MAKEGRID", "br_001", read_mgrid, self))
        return false;
    warn_if_coarse(setup, &self->spline);
    if (!degree_fit(setup, &self->spline, &self->uncertainty))
        return false;
    self->extensions[0] = (larmor_extension){LARMOR_UNCERTAINTY, &self->uncertainty};
    warn_unless_si(setup);
    *field = (larmor_field){
        .self = self,
        .self_marking = true,
        .interpolated = true,
        .magnetic = magnetic,
        .domain = domain,
        .magnetic_gradient = magnetic_gradient,
        .bounds = &self->bounds,
        .extensions = self->extensions,
    };
    return true;
}

static const larmor_parameter parameters[] = {
    {"file", LARMOR_TYPE_FILE, .required = true, .help = "an mgrid file of MAKEGRID, in netCDF"},
    {"currents", LARMOR_TYPE_REAL_MAP, .unit = "A",
     .help = "VMEC's extcur for each group of coils, by its number or name: amperes for a file of "
             "mode S, and otherwise a factor on the currents of its coils file. A group that is "
             "not listed keeps those currents"},
    DEGREE_PARAMETER,
    {0},
};

static const larmor_warning warnings[] = {
    {"coarse-mgrid", "the grid has too few nodes for orbits"},
    {"current-twice", "a current multiplies a field that has its amperes already"},
    {0},
};
static const larmor_extension extensions[] = {{LARMOR_WARNINGS, warnings}, {0}};

const larmor_plugin larmor_descriptor = {
    LARMOR_PLUGIN_HEADER,
    .kind = LARMOR_KIND_FIELD,
    .name = "mgrid",
    .description = "The field of groups of coils, from an mgrid file of MAKEGRID",
    .parameters = parameters,
    .create_field = create,
    .extensions = extensions,
};
