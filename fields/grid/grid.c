/* A field from a map of B, of the potential or of E, which may oscillate or be a series in time. */
#include "grid.h"

#include "series.h"

#include <larmor/warnings.h>

static void destroy(const void *self)
{
    store_destroy(((const struct grid *)self)->map.store);
}

static bool create(const larmor_setup *setup, larmor_field *field)
{
    struct grid *grid = setup->allocate(setup, sizeof *grid);
    if (!grid)
        return false;
    grid->offset = larmor_vec_of(setup->value(setup, "offset")->reals);
    grid->zero_outside = strcmp(setup->value(setup, "outside")->text, "zero") == 0;
    if (setup->value(setup, "holes")->given && !grid->zero_outside)
        return setup->refuse(setup, "holes",
                             "this is for a map with \"outside: zero\", since any "
                             "other ends a particle at every hole; remove it");
    if (!series_load(setup, &grid->map)) {
        destroy(grid);
        return false;
    }
    field->self = grid;
    field->interpolated = true;
    field->destroy = destroy;
    grid->extensions[0] = (larmor_extension){LARMOR_UNCERTAINTY, &grid->map.uncertainty};
    field->extensions = grid->extensions;
    grid_offer_values(grid, field);
    grid_offer_geometry(grid, field);
    return true;
}

static const larmor_parameter parameters[] = {
    {"file", LARMOR_TYPE_FILE,
     .help = "a table, a solver's map, or openPMD, HDF5, NumPy, VTK or SIMION arrays"},
    {"files", LARMOR_TYPE_FILE_LIST,
     .help = "in place of that, snapshots in time; * stands for any text"},
    {"magnetic_file", LARMOR_TYPE_FILE, .help = "the B or H that goes with the E of \"file\""},
    {"quantity", LARMOR_TYPE_TEXT_LIST, .choices = "B, E, U, flow",
     .help = "what the file holds, if it does not say; or which parts of it to use"},
    {"length_unit", LARMOR_TYPE_TEXT,
     .help = "of the coordinates, if the file does not say: m, mm, Re, 2.5 cm, ..."},
    {"field_unit", LARMOR_TYPE_TEXT_LIST,
     .help = "of the values, if the file does not say: T, V/m, [5 nT, km/s], ..., or SI for each"},
    {"columns", LARMOR_TYPE_TEXT,
     .help = "names for all the columns, in order, such as \"r z Br Bz -\"; a - passes one over"},
    {"scale", LARMOR_TYPE_REAL, .fallback = "1", .help = "multiplies the values"},
    DEGREE_PARAMETER,
    {"offset", LARMOR_TYPE_VECTOR, .fallback = "[0, 0, 0]", .unit = "m",
     .help = "where the map's origin is"},
    {"outside", LARMOR_TYPE_TEXT, .fallback = "stop", .choices = "stop, zero",
     .help = "beyond the map, end the particle or give no field"},
    {"holes", LARMOR_TYPE_TEXT, .choices = "stop, zero",
     .help = "the same for cells with no value; by default those within the map end the particle"},
    {"planar", LARMOR_TYPE_BOOLEAN,
     .help = "the field is the same all along the axes that the map lacks"},
    {"mirror_x", LARMOR_TYPE_TEXT, .choices = "normal, tangent",
     .help = "mirrors the map in its plane x = 0, which the field crosses (normal) or lies in "
             "(tangent)"},
    {"mirror_y", LARMOR_TYPE_TEXT, .choices = "normal, tangent", .help = "the same for y = 0"},
    {"mirror_z", LARMOR_TYPE_TEXT, .choices = "normal, tangent", .help = "the same for z = 0"},
    {"periods", LARMOR_TYPE_INTEGER, .range = "[1, 100000]",
     .help = "how often a map in (r, phi, z) repeats round the axis"},
    {"symmetry", LARMOR_TYPE_TEXT, .choices = "up-down, stellarator",
     .help = "completes half of a torus"},
    {"periodic", LARMOR_TYPE_TEXT_LIST, .choices = "x, y, z",
     .help = "the axes along which the box repeats"},
    {"repeated_node", LARMOR_TYPE_BOOLEAN,
     .help = "its last node is the first again; by default the data tell"},
    {"cell_centered", LARMOR_TYPE_BOOLEAN,
     .help = "the values are at the middles of cells, which the map fills"},
    {"peak", LARMOR_TYPE_TEXT,
     .help = "scales the map to this largest size on the z axis, such as 0.2 T"},
    {"radius", LARMOR_TYPE_REAL, .range = "(0, inf)", .unit = "m",
     .help = "how far a profile is expanded; by default as far as its series holds"},
    {"current", LARMOR_TYPE_REAL,
     .help = "of a G4beamline element, as a bare number, which scales its map's B"},
    {"gradient", LARMOR_TYPE_REAL, .help = "the same for E"},
    {"frequency", LARMOR_TYPE_REAL, .range = "[0, inf)", .unit = "Hz",
     .help = "the map goes as cos(2 pi frequency t + phase); by default as the file says"},
    {"phase", LARMOR_TYPE_REAL, .unit = "rad", .help = "at t = 0"},
    {"convention", LARMOR_TYPE_TEXT, .choices = "exp(+iwt), exp(-iwt)",
     .help = "the factor of complex values, where neither the format nor Faraday's law tells"},
    {"times", LARMOR_TYPE_REAL_LIST, .unit = "s",
     .help = "of the snapshots, if the files do not say"},
    {"interval", LARMOR_TYPE_REAL, .range = "(0, inf)", .unit = "s",
     .help = "or the time from one to the next"},
    {"first_time", LARMOR_TYPE_REAL, .unit = "s",
     .help = "moves the series so that it begins then"},
    {"time_unit", LARMOR_TYPE_TEXT, .help = "of the files' own times, if they do not say"},
    {"time_degree", LARMOR_TYPE_INTEGER, .choices = "1, 3",
     .help = "of the polynomial between snapshots; by default 3"},
    {"frozen_at", LARMOR_TYPE_REAL, .unit = "s",
     .help = "takes the snapshot nearest to this time as static"},
    {"B", LARMOR_TYPE_TEXT_LIST,
     .help = "the name of its array in the file, or of each of its three"},
    {"E", LARMOR_TYPE_TEXT_LIST, .help = "the same"},
    {"U", LARMOR_TYPE_TEXT_LIST, .help = "the name of the potential's array"},
    {"flow", LARMOR_TYPE_TEXT_LIST, .help = "that of a velocity u, for E = -u x B"},
    {"axes", LARMOR_TYPE_TEXT_LIST, .choices = "t, x, y, z, r, phi",
     .help = "what the arrays' indices run along, in order"},
    {"coordinates", LARMOR_TYPE_TEXT_LIST,
     .help = "the array of the nodes along each; by default named as the axis"},
    {"min", LARMOR_TYPE_REAL_LIST,
     .help = "or the first node along each but t, in length_unit or radians"},
    {"max", LARMOR_TYPE_REAL_LIST, .help = "and the last"},
    {0},
};

static const larmor_warning warnings[] = {
    {"map-header", "the header has a key that is not used, or disagrees with the rows"},
    {"map-units", "a parameter overrides a unit that the file states"},
    {"map-scaled", "the values are divided by the file's current or gradient"},
    {"map-frequency", "an RF map is taken as static, or does not fit its frequency or convention"},
    {"map-part-missing", "the file lacks a component, which is taken as zero"},
    {"map-part-unused", "the file has a field that is passed over"},
    {"map-one-angle", "a map with one angle is taken as the same at all"},
    {"map-symmetry", "the values do not fit a mirror plane or the axis"},
    {"map-seam", "a periodic box does not join up"},
    {"map-divergence", "div B is more than the map's spacing explains"},
    {"map-potential", "the file's E is not minus the gradient of its potential"},
    {"map-holes", "cells with no value may be metal, and are taken as empty"},
    {"map-ideal-grid", "the spline rounds the potential at an electrode that is one point thick"},
    {"map-sparse-in-time", "the snapshots are too far apart for how fast the field changes"},
    {"map-nodes-missing", "the file lacks some of the nodes that its header declares"},
    {"map-overshoot", "the spline overshoots the data"},
    {"profile-cut-short", "a profile on the axis ends before it has faded"},
    {"profile-noise", "such a profile is too rough for its derivatives"},
    {"profile-radius", "its field is missing or doubtful beyond some radius"},
    {0},
};
static const char *const faults[] = {"map-divergence", NULL};
static const larmor_extension extensions[] = {
    {LARMOR_WARNINGS, warnings}, {LARMOR_FAULTS, faults}, {0}};

const larmor_plugin larmor_descriptor = {
    LARMOR_PLUGIN_HEADER,
    .kind = LARMOR_KIND_FIELD,
    .name = "grid",
    .description = "A map of B, E or the potential, Cartesian or cylindrical, as a spline",
    .parameters = parameters,
    .create_field = create,
    .extensions = extensions,
};
