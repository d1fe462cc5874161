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
     .help = "a multiplier for each group, by its number or name; 1 for the others"},
    {"tabulate", LARMOR_TYPE_VECTOR, .range = "[4, 100000]",
     .help = "sample the field once, on this many nodes along (x, y, z) or (r, phi, z)"},
    {"min", LARMOR_TYPE_VECTOR, .unit = "m", .help = "with `max`: the corners of a table in a box"},
    {"max", LARMOR_TYPE_VECTOR, .unit = "m", .help = "see `min`"},
    {"r", LARMOR_TYPE_REAL_LIST, .unit = "m",
     .help = "with `z`: the ranges of a table in a torus, whose phi nodes are for each period"},
    {"z", LARMOR_TYPE_REAL_LIST, .unit = "m", .help = "see `r`"},
    DEGREE_PARAMETER,
    {"table_file", LARMOR_TYPE_FILE,
     .help = "keeps the table, so that later runs need not make it again"},
    {0},
};

static const larmor_warning warnings[] = {
    {"open-filament", "a filament does not end where it starts"},
    {"changing-current", "the current changes along a filament"},
    {"coarse-table", "the table is inaccurate, or serves little of its region"},
    {"table-not-saved", "the table cannot be written to its file"},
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
