/* Scales a map to the parameter "peak". Its unit tells whether it is the peak of Ez, Bz or U on the
 * axis. All the map's fields get the same factor. */
#include "peak.h"

#include "units.h"

/* The peak in SI. A bare number is in "field_unit". NaN if its unit does not suit this quantity. */
static double peak_of(const larmor_setup *setup, enum quantity quantity)
{
    double peak = 0;
    double size = 1;
    const char *unit = setup->scan_number(setup->value(setup, "peak")->text, &peak);
    unit = unit ? unit + strspn(unit, " ") : "?";
    if (*unit)
        size = setup->scan_unit(unit, strlen(unit), quantity_unit(quantity));
    else if (setup->value(setup, "field_unit")->given)
        (void)unit_given(setup, "field_unit", quantity_unit(quantity), &size);
    return size > 0 && isfinite(peak * size) ? peak * size : (double)NAN;
}

/* The axial component at node j of the z axis; 0 if the box has no nodes on that axis. */
static double on_axis_of_box(const struct lattice *part, size_t j)
{
    size_t node = j * lattice_stride(part, 2);
    for (size_t k = 0; k < 2; k++) {
        const double *x = part->node[k];
        size_t i = 0;
        while (i < part->count[k] && fabs(x[i]) > 1e-6 * (x[part->count[k] - 1] - x[0]))
            i++;
        if (i == part->count[k])
            return 0;
        node += i * lattice_stride(part, k);
    }
    return lattice_at(part, node)[lattice_components(part) - 1];
}

/* The same for any shape. If no node has r = 0, it is extrapolated in r^2 from the two nearest. */
static double on_axis(const struct lattice *part, size_t j)
{
    if (part->count[1] > 1)
        return on_axis_of_box(part, j);
    const double *r = part->node[0];
    const size_t axial = lattice_components(part) - 1;
    size_t i = 0;
    while (i + 1 < part->count[0] && r[i] < -1e-6 * (r[i + 1] - r[i]))
        i++;
    const double *value = lattice_at(part, j * part->count[0] + i) + axial;
    if (i + 1 == part->count[0] || r[i] == 0)
        return part->count[0] == 1 || r[i] == 0 ? *value : 0;
    const double share = r[i] * r[i] / (r[i + 1] * r[i + 1] - r[i] * r[i]);
    return share < 0.4 ? *value + share * (*value - value[axial + 1]) : 0;
}

static double largest_on_axis(const struct content *content, enum quantity quantity)
{
    const struct lattice *axial[2] = {NULL, NULL}; /* the real part and the imaginary one */
    for (const struct lattice *part = content->part; part < content->part + content->parts; part++)
        if (part->quantity == quantity && !part->mode && (!part->alone || part->component == 2))
            axial[part->imaginary] = part;
    const struct lattice *any = axial[0] ? axial[0] : axial[1];
    double largest = 0;
    for (size_t j = 0; any && j < any->count[2]; j++)
        largest = fmax(largest, hypot(axial[0] ? on_axis(axial[0], j) : 0,
                                      axial[1] ? on_axis(axial[1], j) : 0));
    return largest;
}

bool peak_apply(const struct content *content)
{
    static const enum quantity order[] = {QUANTITY_E, QUANTITY_B, QUANTITY_U};
    const larmor_setup *setup = content->file.setup;
    if (!setup->value(setup, "peak")->given)
        return true;
    size_t k = 0;
    while (k < 3 && !(content_find(content, order[k]) && !isnan(peak_of(setup, order[k]))))
        k++;
    if (k == 3)
        return setup->refuse(
            setup, "peak", "the peak of %s is a number in %s or its like; correct it",
            quantity_name(content->part->quantity), quantity_unit(content->part->quantity));
    const double largest = largest_on_axis(content, order[k]);
    if (!(largest > 0))
        return setup->refuse(setup, "peak",
                             "%s%s is zero throughout the axis, or the map has no nodes on it, so "
                             "it has no peak; check the file, and \"scale\"",
                             quantity_name(order[k]), order[k] == QUANTITY_U ? "" : "z");
    const double factor =
        peak_of(setup, order[k]) * fabs(setup->value(setup, "scale")->real) / largest;
    for (const struct lattice *part = content->part; part < content->part + content->parts; part++)
        if (part->quantity <= QUANTITY_U)
            lattice_scale(part, factor);
    return true;
}
