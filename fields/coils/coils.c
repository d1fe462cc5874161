/* The field of filaments from a MAKEGRID file, by Biot and Savart's law or from a table of it. */
#include "../shared/cursor.h"
#include "../shared/degree.h"
#include "table.h"

#include <larmor/cost.h>
#include <larmor/warnings.h>

struct coils {
    struct wires wires;
    struct table table;
    larmor_cost cost;
    larmor_extension extensions[2];
};

static void exact(const void *self, const larmor_points *points, larmor_vectors *B)
{
    wires_field(points->isa, &((const struct coils *)self)->wires, points->x, points->count, NULL,
                B);
}

static void exact_gradient(const void *self, const larmor_points *points, larmor_vectors *B,
                           larmor_vectors *slopes)
{
    exact(self, points, B);
    wires_slopes(points->isa, &((const struct coils *)self)->wires, points->x, points->count, NULL,
                 slopes);
}

static void tabulated_gradient(const void *self, const larmor_points *points, larmor_vectors *B,
                               larmor_vectors *slopes)
{
    const struct coils *coils = self;
    bool covered[LARMOR_BATCH];
    table_field(points->isa, &coils->table, &coils->wires, points->x, points->count, covered, B,
                slopes);
}

static void tabulated(const void *self, const larmor_points *points, larmor_vectors *B)
{
    tabulated_gradient(self, points, B, NULL);
}

static void outline(const void *self, const larmor_pen *pen)
{
    const struct wires *wires = &((const struct coils *)self)->wires;
    for (size_t i = 0; i < wires->segments; i++) {
        if (wires->strength[i] == 0)
            continue;
        if (!i || wires->strength[i - 1] == 0) {
            pen->begin(pen, "coils", false);
            pen->point(pen, wires->x[i], wires->y[i], wires->z[i]);
        }
        pen->point(pen, wires->x[i + 1], wires->y[i + 1], wires->z[i + 1]);
    }
    for (size_t i = 0; i < wires->circle_count; i++) {
        pen->begin(pen, "coils", true);
        pen->point(pen, wires->circles[i].radius, 0, wires->circles[i].z);
    }
}

static bool create(const larmor_setup *setup, larmor_field *field)
{
    static const char *const for_table[] = {"min", "max", "r", "z", "table_file", "degree"};
    struct coils *coils = setup->allocate(setup, sizeof *coils);
    if (!coils || !wires_read(setup, &coils->wires))
        return false;
    field->self = coils;
    field->outline = outline;
    field->interpolated = setup->value(setup, "tabulate")->given;
    coils->cost.work = field->interpolated ? 8
                                           : (double)coils->wires.segments / 4 +
                                                 4 * (double)coils->wires.circle_count;
    coils->extensions[0] = (larmor_extension){LARMOR_COST, &coils->cost};
    field->extensions = coils->extensions;
    field->magnetic = field->interpolated ? tabulated : exact;
    field->magnetic_gradient = field->interpolated ? tabulated_gradient : exact_gradient;
    for (size_t k = 0; !field->interpolated && k < sizeof for_table / sizeof *for_table; k++)
        if (setup->value(setup, for_table[k])->given)
            return setup->refuse(setup, for_table[k],
                                 "\"%s\" is for a table; add \"tabulate\", or remove it",
                                 for_table[k]);
    warn_unless_si(setup);
    return !field->interpolated || table_create(setup, &coils->wires, &coils->table);
}

static const larmor_parameter parameters[] = {
    {"file", LARMOR_TYPE_FILE, .required = true, .help = "a MAKEGRID coils file"},
    {"currents", LARMOR_TYPE_REAL_MAP, .unit = "A",
     .help = "a multiplier on the file's currents for each group, by its number or name, as in {1: "
             "13 kA, trim: 0}; by default 1"},
    {"tabulate", LARMOR_TYPE_VECTOR, .range = "[4, 100000]",
     .help = "the node counts of a table along (x, y, z) or (r, phi, z), in which B is sampled "
             "once and then interpolated; by default there is no table, and B is exact"},
    {"min", LARMOR_TYPE_VECTOR, .unit = "m",
     .help = "with `tabulate` and `max`: the lowest corner of a table in (x, y, z)"},
    {"max", LARMOR_TYPE_VECTOR, .unit = "m",
     .help = "with `tabulate` and `min`: the highest corner of a table in (x, y, z)"},
    {"r", LARMOR_TYPE_REAL_LIST, .unit = "m",
     .help = "with `tabulate` and `z`: the least and greatest radius of a table in (r, phi, z), "
             "whose count of phi nodes is for each field period"},
    {"z", LARMOR_TYPE_REAL_LIST, .unit = "m",
     .help = "with `tabulate` and `r`: the least and greatest z of a table in (r, phi, z)"},
    DEGREE_PARAMETER,
    {"table_file", LARMOR_TYPE_FILE,
     .help = "a file that keeps the table for later runs; it is made again if the coils, currents "
             "or nodes change"},
    {0},
};

static const larmor_warning warnings[] = {
    {"open-filament",
     "a filament does not end where it starts, so Larmor closes it differently from MAKEGRID"},
    {"changing-current",
     "the current changes along a filament, and that of its first row is used throughout"},
    {"coarse-table", "the table's rms error is above 1e-3 of B, or the table serves less than a "
                     "quarter of its region"},
    {"table-not-saved",
     "the table could not be written to `table_file`, so the next run will make it again"},
    {0},
};
static const larmor_extension extensions[] = {{LARMOR_WARNINGS, warnings}, {0}};

const larmor_plugin larmor_descriptor = {
    LARMOR_PLUGIN_HEADER,
    .kind = LARMOR_KIND_FIELD,
    .name = "coils",
    .description = "The exact field of current filaments from a MAKEGRID file, or a table of it",
    .parameters = parameters,
    .create_field = create,
    .extensions = extensions,
};
