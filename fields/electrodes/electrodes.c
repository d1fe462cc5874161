/* The field of conductors at given voltages, by boundary elements.
 *
 * The parts are cut into *elements*, whose charges are solved for with 1 V on each conductor in
 * turn (solution.h). The run's voltages combine those charges, and their potential is fitted by
 * polynomial *patches*, which are cheap to evaluate. `flat` does this for a cross-section, and
 * `space` in three dimensions.
 *
 * In two dimensions each panel has a charge of degree 7, graded toward corners and rims. In three,
 * each flat tile has an even charge. U is then fitted by polynomials on a tree of cells, and E is
 * their exact gradient. From cell to cell U jumps by about a hundredth of the accuracy, or a tenth
 * beside the metal. */
#include "flat/patches.h"
#include "flat/solver.h"
#include "landmarks.h"
#include "report.h"
#include "space/contacts.h"
#include "space/patches.h"
#include "space/quarters.h"
#include "space/solver.h"

#include <larmor/cost.h>
#include <larmor/uncertainty.h>
#include <larmor/warnings.h>

#define ON_TILES 3 /* the typical error of U on a tile, over that in free space */

enum {
    ARC_POINTS = 9 /* points of an arc that are candidates for landmarks */
};

struct electrodes {
    struct voltages voltages;
    struct sources sources;
    struct tree *tree;
    struct flat_patches flat; /* only one of `flat` and `space` is used */
    struct space_patches space;
    struct landmarks landmarks;
    larmor_cost cost;
    larmor_uncertainty uncertainty;
    larmor_extension extensions[3];
};

static void electric(const void *instance, const larmor_points *points, double *U,
                     larmor_vectors *E)
{
    const struct electrodes *self = instance;
    const larmor_scalars *drive = voltages_drive(&self->voltages, points);
    if (self->flat.tree)
        flat_patches_evaluate(&self->flat, points, drive, U, E);
    else
        space_patches_evaluate(&self->space, points, drive, U, E);
}

static void reach(const void *self, const larmor_points *points, const larmor_vectors *way,
                  double *share)
{
    landmarks_reach(&((const struct electrodes *)self)->landmarks, points, way, share);
}

static void piece(const void *self, const larmor_points *points, double *number)
{
    const larmor_program *program = ((const struct electrodes *)self)->voltages.piece;
    program->run(program, points, NULL, &number);
}

static const char *start_warning(const void *instance, const double *at)
{
    const struct electrodes *self = instance;
    const larmor_vec3 x = larmor_scale(1 / self->sources.size,
                                       larmor_subtract(larmor_vec_of(at), self->sources.center));
    if (self->flat.tree)
        return section_is_corner(&self->flat.section, x)
                   ? "that is on a corner of an electrode, where E has no value; round the "
                     "corner with an arc, or start beside it"
                   : NULL;
    return space_patches_near_facets(&self->space, x)
               ? "that is on a curved electrode, which in three dimensions has flat facets, so E "
                 "is rough there, and U may be off by 0.3% of E times its radius; keep the parts "
                 "round about z, or compare with a run at a smaller \"accuracy\""
               : NULL;
}

static void destroy(const void *self)
{
    tree_free(((const struct electrodes *)self)->tree);
}

/* Combines the solution into the charges of each drive. A drive with equal voltages on all parts
 * gives no field, so its range gets a floor, which any polynomial then meets. For the altered field
 * of <larmor/uncertainty.h>, the conductors' voltages are shifted alternately up and down, to
 * differ by `off` times their range. */
static bool make_sources(const struct geometry *geometry, const struct solution *solution,
                         double off, struct electrodes *self)
{
    const larmor_setup *setup = geometry->setup;
    const struct voltages *voltages = &self->voltages;
    double *charge =
        setup->allocate(setup, voltages->drives * (solution->charges + 1) * sizeof *charge);
    double *range = setup->allocate(setup, voltages->drives * sizeof *range);
    for (size_t d = 0; charge && range && d < voltages->drives; d++) {
        double *weight = voltages->weight + d * voltages->parts;
        range[d] = fmax(report_range(geometry, weight), 1e-3 * fabs(*weight)) + 1e-300;
        for (size_t k = 0; k < voltages->parts; k++)
            weight[k] += (geometry->conductor[k] % 2 ? off : -off) * range[d] / 2;
        solution_combine(geometry, solution, weight, charge + d * (solution->charges + 1));
    }
    self->sources = (struct sources){voltages->drives,   voltages->parts,
                                     solution->charges,  charge,
                                     voltages->weight,   range,
                                     geometry->accuracy, geometry->center,
                                     geometry->size,     .isa = setup->isa};
    chebyshev_prepare(&self->sources.chebyshev);
    return charge && range;
}

/* Tells the user and the core the field's error, and the charges if they are asked for. */
static bool report(const struct geometry *geometry, const struct solution *solution,
                   struct electrodes *self)
{
    const larmor_setup *setup = geometry->setup;
    const bool flat = geometry->symmetry != SYMMETRY_NONE;
    larmor_uncertainty *uncertainty = &self->uncertainty;
    double *voltage = setup->borrow(setup, geometry->parts * sizeof *voltage);
    double *charge = setup->borrow(setup, (solution->charges + 1) * sizeof *charge);
    if (!voltage || !charge ||
        !report_error(geometry, &self->voltages, solution,
                      flat ? FLAT_FIT_ERROR * geometry->accuracy : facets_error(geometry),
                      &uncertainty->potential, voltage))
        return false;
    solution_combine(geometry, solution, voltage, charge);
    uncertainty->on_parts =
        flat ? 0 : ON_TILES * uncertainty->potential + space_facet_error(solution, charge);
    uncertainty->remedy =
        flat ? "give a smaller \"accuracy\""
             : "give a smaller \"accuracy\", or keep the parts round about z or the same along it";
    return !setup->value(setup, "charges")->boolean ||
           report_charges(geometry, &self->voltages, solution);
}

static bool create_flat(struct geometry *geometry, struct solution *solution,
                        struct electrodes *self)
{
    const larmor_setup *setup = geometry->setup;
    struct section section;
    if (!section_create(geometry, &section))
        return false;
    geometry_number_conductors(geometry);
    struct candidate *candidate =
        setup->borrow(setup, (ARC_POINTS * section.count + 1) * sizeof *candidate);
    size_t count = 0;
    for (size_t k = 0; candidate && k < section.count; k++) {
        const struct piece *one = &section.piece[k];
        const int points = one->edge.angle != 0 ? ARC_POINTS : 2;
        for (int n = 0; n < points; n++)
            candidate[count++] = (struct candidate){
                section_in_space(section.round, edge_at(&one->edge, n / (points - 1.0))), one->part,
                0};
    }
    return candidate && flat_solve(geometry, &section, solution) &&
           report(geometry, solution, self) &&
           make_sources(geometry, solution,
                        larmor_is_altered(setup) ? solution_worst(solution, 0, solution->tests) : 0,
                        self) &&
           flat_patches_create(setup, &self->sources, &section, solution, self->tree,
                               &self->flat) &&
           landmarks_choose(geometry, candidate, count, &self->landmarks);
}

static bool create_in_space(struct geometry *geometry, struct solution *solution,
                            struct electrodes *self)
{
    const larmor_setup *setup = geometry->setup;
    struct facets facets;
    if (!facets_create(geometry, &facets) || !contacts_find(geometry))
        return false;
    geometry_number_conductors(geometry);
    const size_t count = 4 * facets.count;
    struct candidate *candidate = setup->borrow(setup, count * sizeof *candidate);
    for (size_t n = 0; candidate && n < count; n++)
        candidate[n] = (struct candidate){facets.tile[n / 4].corner[n % 4],
                                          (size_t)facets.tile[n / 4].part, 0};
    return candidate && space_solve(geometry, &facets, solution) &&
           report(geometry, solution, self) &&
           (!larmor_is_altered(setup) || quarters_make(setup, solution)) &&
           make_sources(geometry, solution, 0, self) &&
           space_patches_create(setup, &self->sources, solution, self->tree, &self->space) &&
           landmarks_choose(geometry, candidate, count, &self->landmarks);
}

static bool create(const larmor_setup *setup, larmor_field *field)
{
    struct electrodes *self = setup->allocate(setup, sizeof *self);
    struct geometry geometry;
    struct solution solution;
    if (!self || !(self->tree = setup->allocate(setup, sizeof *self->tree)) ||
        !voltages_read(setup, &self->voltages) ||
        !geometry_create(setup, self->voltages.term, &geometry))
        return false;
    const bool flat = geometry.symmetry != SYMMETRY_NONE;
    if (!(flat ? create_flat : create_in_space)(&geometry, &solution, self))
        return false;
    self->cost.work = (flat ? 3 : 100) * (double)self->voltages.drives;
    self->extensions[0] = (larmor_extension){LARMOR_COST, &self->cost};
    self->extensions[1] = (larmor_extension){LARMOR_UNCERTAINTY, &self->uncertainty};
    *field = (larmor_field){
        .self = self,
        .traits = self->voltages.timed ? LARMOR_TRAIT_TIME_DEPENDENT : 0,
        .scratch_size = self->voltages.scratch_size,
        .electric = electric,
        .destroy = destroy,
        .reads_times = self->voltages.timed,
        .reach = reach,
        .least_reach = self->landmarks.least_reach,
        .piece = self->voltages.piece ? piece : NULL,
        .start_warning = start_warning,
        .extensions = self->extensions,
    };
    return true;
}

static const larmor_parameter parameters[] = {
    {"parts", LARMOR_TYPE_PARTS, .required = true,
     .help = "the electrodes; each has a `name`, a `voltage`, and its metal `inside` or `outside` "
             "a shape, or as a `mesh`"},
    {"parts.voltage", LARMOR_TYPE_TEXT_LIST, .required = true, .unit = "V",
     .help = "the voltage of a part: a number, or an expression in t"},
    {"constants", LARMOR_TYPE_REAL_MAP, .unit = "*",
     .help = "named numbers for the voltages' expressions, each with any unit"},
    {"accuracy", LARMOR_TYPE_REAL, .range = "[1e-9, 0.01]",
     .help = "the error of U to aim for, as a fraction of the voltage on any one part; by default "
             "1e-6, or in three dimensions 1e-3"},
    {"max_unknowns", LARMOR_TYPE_INTEGER, .fallback = "20000", .range = "[16, 46000]",
     .help = "the limit on the number N of unknown charges; solving for them takes 8 N^2 bytes"},
    {"charges", LARMOR_TYPE_BOOLEAN, .fallback = "false",
     .help = "true prints each electrode's charge at the start of the run, in C, or in C/m if the "
             "parts are the same along z"},
    {"solution_file", LARMOR_TYPE_FILE,
     .help = "a file that keeps the solution for later runs, at any voltages; it is made again if "
             "the shapes or the accuracy change"},
    {0},
};

static const larmor_warning warnings[] = {
    {"coarse-electrodes", "the solution has not reached its `accuracy`, as at a sharp tip, in a "
                          "narrow gap, or for lack of `max_unknowns`"},
    {"solution-not-saved",
     "the solution could not be written to `solution_file`, so the next run will solve again"},
    {0},
};
static const larmor_extension extensions[] = {{LARMOR_WARNINGS, warnings}, {0}};

const larmor_plugin larmor_descriptor = {
    LARMOR_PLUGIN_HEADER,
    .kind = LARMOR_KIND_FIELD,
    .name = "electrodes",
    .description = "The field of metal parts at given voltages, which also stop particles",
    .parameters = parameters,
    .create_field = create,
    .extensions = extensions,
};
