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
     .help = "the map: a text table, the export of a field solver, or arrays in openPMD, HDF5, "
             "NumPy, VTK or SIMION format. Give either this or \"files\""},
    {"files", LARMOR_TYPE_FILE_LIST,
     .help = "a series of snapshots in time: a list of files, or a pattern with * and ?, in which "
             "9 sorts before 10"},
    {"magnetic_file", LARMOR_TYPE_FILE,
     .help = "a second file, with the B or H that belongs to the E of \"file\"; not for a series"},
    {"quantity", LARMOR_TYPE_TEXT_LIST, .choices = "B, E, U, flow",
     .help = "what the values are, if the file does not say; or which of its fields to use. By "
             "default, all that it has"},
    {"length_unit", LARMOR_TYPE_TEXT,
     .help = "the unit of the coordinates, such as mm, Re or 2.5 cm; needed in an SI run if the "
             "file does not say"},
    {"field_unit", LARMOR_TYPE_TEXT_LIST,
     .help = "the unit of the values, such as G or kV/cm; a list such as [5 nT, km/s] for several "
             "quantities; or SI. Needed in an SI run if the file does not say"},
    {"columns", LARMOR_TYPE_TEXT,
     .help = "for a text table, a name for every column in order, such as \"r[mm] z[mm] Br Bz -\", "
             "where - skips a column. By default, the names in its header"},
    {"scale", LARMOR_TYPE_REAL, .fallback = "1", .help = "multiplies B, E and the potential"},
    DEGREE_PARAMETER,
    {"offset", LARMOR_TYPE_VECTOR, .fallback = "[0, 0, 0]", .unit = "m",
     .help = "the position of the map's origin"},
    {"outside", LARMOR_TYPE_TEXT, .fallback = "stop", .choices = "stop, zero",
     .help = "beyond the map, a particle ends (stop), or there is no field (zero), so that maps "
             "can stand side by side"},
    {"holes", LARMOR_TYPE_TEXT, .choices = "stop, zero",
     .help =
         "with \"outside: zero\", a cell that has no value ends a particle (stop) or has no field "
         "(zero). By default, holes that the field encloses end it, and those at the edge do not"},
    {"planar", LARMOR_TYPE_BOOLEAN,
     .help = "true if the field is constant along the axes that the map lacks. By default, only a "
             "map in x and y is taken so, unless the format says it"},
    {"mirror_x", LARMOR_TYPE_TEXT, .choices = "normal, tangent",
     .help = "completes the map by its mirror image in the plane x = 0, which the field crosses "
             "(normal) or lies in (tangent); by default no mirror"},
    {"mirror_y", LARMOR_TYPE_TEXT, .choices = "normal, tangent",
     .help = "completes the map by its mirror image in the plane y = 0, which the field crosses "
             "(normal) or lies in (tangent); by default no mirror"},
    {"mirror_z", LARMOR_TYPE_TEXT, .choices = "normal, tangent",
     .help = "completes the map by its mirror image in the plane z = 0, which the field crosses "
             "(normal) or lies in (tangent); by default no mirror"},
    {"periods", LARMOR_TYPE_INTEGER, .range = "[1, 100000]",
     .help = "how many times a map in (r, phi, z) repeats round the axis; by default 1"},
    {"symmetry", LARMOR_TYPE_TEXT, .choices = "up-down, stellarator",
     .help = "completes half of a torus by the image (r, phi, -z) for up-down, or (r, -phi, -z) "
             "for stellarator; by default none"},
    {"periodic", LARMOR_TYPE_TEXT_LIST, .choices = "x, y, z",
     .help = "the axes along which the map repeats; by default none"},
    {"repeated_node", LARMOR_TYPE_BOOLEAN,
     .help = "along a periodic axis, true if the last node is the first again, and false if it is "
             "one cell short of that. By default, this is found from the data"},
    {"cell_centered", LARMOR_TYPE_BOOLEAN,
     .help = "true if the values are at the middles of cells, so that the map reaches half a cell "
             "further on each side. By default false, unless the file shows it"},
    {"peak", LARMOR_TYPE_TEXT,
     .help = "scales the map so that its largest |Ez|, |Bz| or |U| on the z axis is this, such as "
             "0.2 T or 20 MV/m; not for a series"},
    {"radius", LARMOR_TYPE_REAL, .range = "(0, inf)", .unit = "m",
     .help = "how far from the axis a profile is expanded; by default, to where the last term of "
             "its series reaches 1% of the peak"},
    {"current", LARMOR_TYPE_REAL,
     .help = "for a G4beamline map, the element's current, as a bare number in the unit of the "
             "file's own. B is multiplied by this over the file's; by default 1"},
    {"gradient", LARMOR_TYPE_REAL,
     .help = "for a G4beamline map, the element's gradient, as a bare number in the unit of the "
             "file's own. E is multiplied by this over the file's; by default 1"},
    {"frequency", LARMOR_TYPE_REAL, .range = "[0, inf)", .unit = "Hz",
     .help = "makes the map oscillate as cos(2 pi frequency t + phase); 0 takes its real part as "
             "static. By default the file's, or else static"},
    {"phase", LARMOR_TYPE_REAL, .unit = "rad",
     .help = "the phase of an oscillating map at t = 0, which is added to any that the file has; "
             "by default 0"},
    {"convention", LARMOR_TYPE_TEXT, .choices = "exp(+iwt), exp(-iwt)",
     .help =
         "the factor in time of complex values. By default, the format or Faraday's law decides"},
    {"times", LARMOR_TYPE_REAL_LIST, .unit = "s",
     .help =
         "the time of each snapshot, in the order of the files. By default, the files' own times"},
    {"interval", LARMOR_TYPE_REAL, .range = "(0, inf)", .unit = "s",
     .help = "in place of \"times\", the time from one snapshot to the next"},
    {"first_time", LARMOR_TYPE_REAL, .unit = "s",
     .help = "shifts the series so that its first snapshot is at this time; with \"interval\", by "
             "default 0"},
    {"time_unit", LARMOR_TYPE_TEXT,
     .help = "the unit of the files' own times, such as s or 2.5 ms; needed in an SI run if they "
             "do not say"},
    {"time_degree", LARMOR_TYPE_INTEGER, .choices = "1, 3",
     .help = "interpolates between snapshots linearly (1), or by a cubic through the nearest four "
             "(3); by default 3"},
    {"frozen_at", LARMOR_TYPE_REAL, .unit = "s",
     .help = "uses only the snapshot nearest to this time, as a static field"},
    {"B", LARMOR_TYPE_TEXT_LIST,
     .help = "in a file of arrays, the name of B, or the names of its three components, with - for "
             "one that is zero. They are along x, y, z, or along r, phi, z on such axes. By "
             "default, usual names such as B and Bx are looked for"},
    {"E", LARMOR_TYPE_TEXT_LIST,
     .help =
         "in a file of arrays, the name of E, or the names of its three components, as for \"B\""},
    {"U", LARMOR_TYPE_TEXT_LIST,
     .help = "in a file of arrays, the name of the electric potential. By default, usual names "
             "such as U and potential are looked for"},
    {"flow", LARMOR_TYPE_TEXT_LIST,
     .help = "in a file of arrays, the name of a velocity u that gives E = -u x B, or the names of "
             "its three components, as for \"B\""},
    {"axes", LARMOR_TYPE_TEXT_LIST, .choices = "t, x, y, z, r, phi",
     .help = "what each index of the arrays runs along, in order, with any t first; needed unless "
             "the coordinates' lengths all differ. For VTK, what the file's x, y and z stand for"},
    {"coordinates", LARMOR_TYPE_TEXT_LIST,
     .help = "for each of \"axes\", the name of the array of its nodes, with angles in radians. By "
             "default, the array that is named like the axis"},
    {"min", LARMOR_TYPE_REAL_LIST,
     .help = "in place of \"coordinates\", the first node along each of \"axes\" except t, in "
             "\"length_unit\" or radians; with \"cell_centered\", the lower faces of the box"},
    {"max", LARMOR_TYPE_REAL_LIST,
     .help = "with \"min\", the last node along each of those axes; with \"cell_centered\", the "
             "upper faces of the box"},
    {0},
};

static const larmor_warning warnings[] = {
    {"map-header",
     "a key, name or count in the file is not used, or disagrees with how it is read"},
    {"map-uneven-files", "`interval` or `times` contradicts the files' names or times"},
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
    {"map-frozen", "a run outlasts a static snapshot whose E is induced"},
    {"map-nodes-missing", "the file lacks some of the nodes that its header declares"},
    {"map-overshoot", "the spline overshoots the data"},
    {"profile-cut-short", "a profile on the axis ends before it has faded"},
    {"profile-noise", "a profile on the axis is too rough for its derivatives"},
    {"profile-radius", "the field of a profile is missing or doubtful beyond some radius"},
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
