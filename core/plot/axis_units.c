/* Picks a unit with a prefix for an axis. */
#include "plot/axis_units.h"

#include "base/names.h"
#include "base/units.h"

static const struct {
    const char *si, *name;
    double size;
    int least, most; /* the range of its prefixes, as powers of 1000 */
    double limit;    /* the largest value in SI that is shown in this unit; 0 for any */
} usual[] = {
    {"m", "m", 1, -3, 1, 0},
    {"s", "s", 1, -5, 0, 0},
    {"m/s", "m/s", 1, 0, 1, 0},
    {"J", "eV", ELEMENTARY_CHARGE, -3, 6, 0},
    {"kg m/s", "eV/c", ELEMENTARY_CHARGE / LIGHT_SPEED, 0, 6, 0},
    {"V", "V", 1, -2, 6, 0},
    {"V/m", "V/m", 1, -2, 3, 0},
    {"T", "T", 1, -3, 0, 0},
    {"kg", "u", ATOMIC_MASS, 0, 0, 1e-20},
    {"C", "e", ELEMENTARY_CHARGE, 0, 0, 1e-14},
};

/* A column with one of these prefixes has the unit of the rest of its name. */
static const char *const modifiers[] = {"start_", "first_", "min_", "max_", "mean_", "std_"};

static const char *unit_of(const struct catalog *catalog, const char *name)
{
    const struct column *column = columns_find(&catalog->columns, name);
    const struct built_in *built_in = built_in_find(name);
    if (column)
        return column->quantity->unit;
    for (size_t k = 0; k < catalog->all.count; k++)
        if (strcmp(catalog->all.quantity[k].name, name) == 0)
            return catalog->all.quantity[k].unit;
    if (built_in)
        return built_in_unit(built_in, catalog->scenario);
    if (catalog->statistics && catalog->statistics->cutoff && name_has_suffix(name, "_cutoff"))
        return catalog->statistics->cutoff->unit;
    for (size_t k = 0; k < COUNT_OF(modifiers); k++)
        if (name_after_prefix(name, modifiers[k]))
            return unit_of(catalog, name + strlen(modifiers[k]));
    return NULL;
}

static struct scale scale_for(const char *text, double largest)
{
    static const char *const prefixes[] = {"f", "p", "n", "\xc2\xb5", "m", "",
                                           "k", "M", "G", "T",        "P", "E"};
    struct scale scale = {"", 1};
    struct unit unit;
    if (!text || unit_parse(text, strlen(text), &unit) != UNIT_KNOWN)
        return scale;
    if (strcmp(text, "rad") == 0 || strcmp(text, "deg") == 0)
        return (struct scale){"deg", M_PI / 180};
    for (size_t k = 0; k < COUNT_OF(usual); k++) {
        if (!unit_measures(&unit, usual[k].si) || (usual[k].limit > 0 && largest > usual[k].limit))
            continue;
        const double power = largest > 0 ? floor(log10(1.5 * largest / usual[k].size) / 3) : 0;
        const int prefix = (int)fmin(fmax(power, usual[k].least), usual[k].most);
        snprintf(scale.name, sizeof scale.name, "%s%s", prefixes[prefix + 5], usual[k].name);
        scale.size = usual[k].size * pow(1000, prefix);
        return scale;
    }
    snprintf(scale.name, sizeof scale.name, "%s", text);
    scale.size = unit_apply(&unit, 1);
    return scale;
}

struct scale axis_units_choose(const struct catalog *catalog, const char *column, double largest)
{
    return scale_for(catalog && catalog->scenario->si ? unit_of(catalog, column) : NULL, largest);
}

static double largest_on(const struct panel *panel, int axis)
{
    const struct range own = panel->axis[axis].frame;
    double largest = 0;
    if (panel->axis[axis].logarithmic) /* the prefix is chosen for the middle of the axis */
        return fmin(10 * sqrt(own.low) * sqrt(own.high), own.high);
    for (int k = 0; k < AXES; k++) {
        const struct range range = panel->axis[k].frame;
        if (k == axis || (panel->equal_axes && k != SHADE && axis != SHADE))
            largest = fmax(largest, fmax(fabs(range.low), fabs(range.high)));
    }
    return largest;
}

static void convert(struct panel *panel, int k, double size)
{
    struct image *image = panel->image;
    struct range *frame = &panel->axis[k].frame;
    *frame = (struct range){frame->low / size, frame->high / size};
    for (struct series *series = panel->series; series; series = series->next)
        for (size_t i = 0; i < series->count; i++)
            series->points[i].at[k] /= size;
    for (size_t b = 0; image && k < 2 && b <= image->bins[k].count; b++)
        image->bins[k].edge[b] /= size;
    for (size_t n = 0; image && k == SHADE && n < image_cells(image); n++)
        image->value[n] /= size;
    for (size_t n = 0; k == 1 && n < panel->landmarks; n++)
        panel->landmark[n].at /= size;
}

bool axis_units_apply(struct figure *figure, struct panel *panel, const struct catalog *catalog)
{
    struct scale scales[AXES];
    for (int k = 0; k < AXES; k++) {
        const struct axis *axis = &panel->axis[k];
        const char *quantity = axis->quantity ? axis->quantity : axis->name;
        scales[k] = axis->unit ? scale_for(axis->unit, largest_on(panel, k))
                               : axis_units_choose(axis->name && !axis->words ? catalog : NULL,
                                                   panel->equal_axes && k != SHADE ? "x" : quantity,
                                                   largest_on(panel, k));
    }
    for (int k = 0; k < AXES; k++) {
        struct axis *axis = &panel->axis[k];
        const char *unit = scales[k].name;
        if (!axis->name)
            continue;
        convert(panel, k, scales[k].size);
        axis->in_degrees = strcmp(unit, "deg") == 0;
        axis->label = arena_format(&figure->arena, figure->error, "%s%s%s%s%s",
                                   axis->label ? axis->label : axis->name, *unit ? " (" : "", unit,
                                   *unit ? ")" : "", axis->remark ? axis->remark : "");
        if (!axis->label)
            return false;
    }
    return true;
}
