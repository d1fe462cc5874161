/* The field `geqdsk`: an axisymmetric equilibrium, with its splines, its plasma's boundary and its
 * wall. */
#include "instance.h"

#include <larmor/warnings.h>

/* The boundary polygon lies a little inside the last flux surface, so it is enlarged by this
 * factor. It serves only to tell the plasma from the private flux beyond an X-point. */
#define BOUNDARY_GROWTH 1.03

static void reach(const void *self, const larmor_points *points, const larmor_vectors *way,
                  double *share)
{
    clearance_reach(&((const struct geqdsk *)self)->clearance, points, way, share);
}

static void outline(const void *self, const larmor_pen *pen)
{
    const struct polygon *wall = &((const struct geqdsk *)self)->regions.polygon[REGION_WALL];
    if (wall->count < 3)
        return;
    pen->begin(pen, "wall", true);
    for (size_t n = 0; n <= wall->count; n++)
        pen->point(pen, wall->corner[n % wall->count][0], 0, wall->corner[n % wall->count][1]);
}

/* A grid that starts at R = 0 is continued through the axis, where psi is even in R. */
static bool fit_psi(const larmor_setup *setup, const struct equilibrium *equilibrium,
                    struct geqdsk *self)
{
    const size_t nw = equilibrium->r.count;
    const size_t extra = equilibrium->r.low == 0 ? nw - 1 : 0;
    const struct axis axes[] = {
        {nw + extra, NULL, extra ? -equilibrium->r.high : equilibrium->r.low, equilibrium->r.high},
        equilibrium->z};
    if (!spline_create_compact(setup, &self->psi, axes, 2, 1, degree_chosen(setup, axes, 2)))
        return false;
    for (size_t node = 0; node < self->psi.nodes; node++) {
        const size_t i = node % (nw + extra);
        *spline_value(&self->psi, node, 0) =
            equilibrium->psi[node / (nw + extra) * nw + (i < extra ? extra - i : i - extra)];
    }
    self->least_r = extra ? 1e-5 * equilibrium->r.high / (double)nw : 0;
    self->psi_at_centre = extra ? equilibrium->psi[0] : 0;
    return degree_fit(setup, &self->psi, &self->uncertainty);
}

static bool fit_F(const larmor_setup *setup, const struct equilibrium *equilibrium,
                  struct geqdsk *self)
{
    if (!spline_create_compact(setup, &self->F, &(struct axis){equilibrium->r.count, NULL, 0, 1}, 1,
                               1, self->psi.degree))
        return false;
    for (size_t i = 0; i < self->F.nodes; i++)
        self->edge_F = *spline_value(&self->F, i, 0) =
            self->convention.toroidal * equilibrium->F[i];
    size_t cells = 0;
    return spline_fit(setup, &self->F, &cells);
}

static bool encloses_axis(const struct geqdsk *self, const struct polygon *polygon)
{
    return polygon_contains(polygon, fmax(self->axis[0], self->least_r), self->axis[1]);
}

/* A mirror machine's wall and boundary are open lines beside the z axis. This closes them along
 * that axis. */
static bool close_on_axis(const larmor_setup *setup, const struct geqdsk *self,
                          struct polygon *polygon)
{
    const struct polygon line = *polygon;
    if (line.count < 3 || self->least_r == 0 || encloses_axis(self, &line))
        return true;
    polygon->corner = setup->borrow(setup, (line.count + 2) * sizeof *line.corner);
    if (!polygon->corner)
        return false;
    memcpy(polygon->corner, line.corner, line.count * sizeof *line.corner);
    polygon->corner[polygon->count++][1] = line.corner[line.count - 1][1];
    polygon->corner[polygon->count++][1] = line.corner[0][1];
    return true;
}

static bool choose_boundary(const larmor_setup *setup, const struct equilibrium *equilibrium,
                            const struct geqdsk *self, struct polygon *chosen)
{
    struct polygon boundary = equilibrium->boundary;
    for (size_t n = 0; n < 2 * boundary.count; n++) {
        double *coordinate = &boundary.corner[n / 2][n % 2];
        *coordinate = self->axis[n % 2] + BOUNDARY_GROWTH * (*coordinate - self->axis[n % 2]);
    }
    if (!close_on_axis(setup, self, &boundary))
        return false;
    if (boundary.count < 3 || encloses_axis(self, &boundary))
        *chosen = boundary;
    else
        setup->warn(setup, "the plasma's boundary does not enclose the magnetic axis, so only psi "
                           "says where the plasma is; check the file's list of boundary points "
                           "[boundary-off-axis]");
    return true;
}

static bool choose_wall(const larmor_setup *setup, const struct equilibrium *equilibrium,
                        const struct geqdsk *self, struct polygon *chosen)
{
    struct polygon wall = equilibrium->limiter;
    if (!setup->value(setup, "limiter")->boolean || wall.count < 3)
        return true;
    if (!close_on_axis(setup, self, &wall))
        return false;
    if (encloses_axis(self, &wall))
        *chosen = wall;
    else
        setup->warn(setup, "the limiter does not enclose the magnetic axis, so only the grid "
                           "bounds the domain [limiter-off-axis]");
    return true;
}

static bool create(const larmor_setup *setup, larmor_field *field)
{
    struct geqdsk *self = setup->allocate(setup, sizeof *self);
    struct equilibrium equilibrium;
    if (!self || !equilibrium_read(setup, &equilibrium) || !fit_psi(setup, &equilibrium, self) ||
        !convention_find(setup, &equilibrium, &self->psi, &self->convention) ||
        !fit_F(setup, &equilibrium, self))
        return false;
    self->axis[0] = equilibrium.axis_r;
    self->axis[1] = equilibrium.axis_z;
    warn_unless_si(setup);
    field->self = self;
    field->interpolated = field->self_marking = true;
    self->extensions[0] = (larmor_extension){LARMOR_UNCERTAINTY, &self->uncertainty};
    field->extensions = self->extensions;
    field->outline = outline;
    field->bounds = &self->bounds;
    self->bounds = (larmor_box){{-equilibrium.r.high, -equilibrium.r.high, equilibrium.z.low},
                                {equilibrium.r.high, equilibrium.r.high, equilibrium.z.high}};
    struct polygon polygons[REGIONS] = {{0}};
    if (!choose_boundary(setup, &equilibrium, self, &polygons[REGION_PLASMA]) ||
        !choose_wall(setup, &equilibrium, self, &polygons[REGION_WALL]) ||
        !regions_create(setup, polygons, &self->regions) ||
        !clearance_create(setup, &self->regions.polygon[REGION_WALL], &self->clearance))
        return false;
    field->reach = self->clearance.distance ? reach : NULL;
    return magnetic_create(setup, self, field) && labels_create(setup, &equilibrium, self, field) &&
           vector_potential_create(setup, &equilibrium, self, field);
}

static const larmor_parameter parameters[] = {
    {"file", LARMOR_TYPE_FILE, .required = true, .help = "a G-EQDSK file"},
    {"cocos", LARMOR_TYPE_INTEGER,
     .choices = "1, 2, 3, 4, 5, 6, 7, 8, 11, 12, 13, 14, 15, 16, 17, 18",
     .help = "the file's sign and 2 pi convention (COCOS); by default inferred from the file, with "
             "phi anticlockwise from above"},
    {"limiter", LARMOR_TYPE_BOOLEAN, .fallback = "true",
     .help = "whether a particle ends where it crosses the file's limiter; it always ends at the "
             "edge of the grid"},
    DEGREE_PARAMETER,
    {"potential", LARMOR_TYPE_FILE,
     .help = "a table of the electric potential, with a column U and one of psi, rho_pol, s and "
             "rho_tor; by default there is no E"},
    {0},
};

static const larmor_warning warnings[] = {
    {"cocos",
     "the file's COCOS label, or the sign and size of its flux, do not fit the convention in use"},
    {"toroidal-sign",
     "the file's bcentr and fpol have opposite signs; the toroidal field follows fpol"},
    {"flat-psi",
     "psi is constant over more than a tenth of the grid, where orbits have no meaning"},
    {"boundary-off-axis",
     "the file's plasma boundary does not enclose the magnetic axis, so it is ignored"},
    {"limiter-off-axis", "the file's limiter does not enclose the magnetic axis, so it is ignored"},
    FLUX_POTENTIAL_WARNING,
    {0},
};
static const larmor_extension extensions[] = {{LARMOR_WARNINGS, warnings}, {0}};

const larmor_plugin larmor_descriptor = {
    LARMOR_PLUGIN_HEADER,     .kind = LARMOR_KIND_FIELD,
    .name = "geqdsk",         .description = "A tokamak or mirror equilibrium from a G-EQDSK file",
    .parameters = parameters, .create_field = create,
    .extensions = extensions,
};
