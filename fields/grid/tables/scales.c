/* Finds the units of a map's lengths, angles and values. */
#include "scales.h"

#include "../../shared/constants.h"

#include <larmor/columns.h>

bool scale_may_have_lost_case(struct word unit, const char *si)
{
    for (size_t i = 0; i < unit.length; i++)
        if (unit.text[i] >= 'a')
            return false;
    return unit.length > 1 && strchr("MP", *unit.text) && strcmp(si, "m") != 0;
}

static bool differ(double a, double b)
{
    return !(fabs(a / b - 1) < 1e-9);
}

void scale_compare(const struct header *header, const char *parameter, double stated, double used,
                   const char *si)
{
    const larmor_setup *setup = header->names.setup;
    if (stated > 0 && differ(stated, used))
        setup->warn(setup,
                    "%s is in units of %g %s, but \"%s\" has it read in units of %g %s; remove "
                    "that unless the file is wrong [map-units]",
                    header->names.text->path, stated, si, parameter, used, si);
    if (stated > 0 || !header->found || !setup->value(setup, parameter)->given)
        return;
    const char *other =
        larmor_columns_of(setup)->find_other_unit(header->names.text, header->found, si, used);
    if (other)
        setup->warn(setup,
                    "the text in %s names the unit %.*s, but \"%s\" has it read in units of %g %s; "
                    "correct that, or if it is right, write the unit in the header or in "
                    "\"columns\" [unit-in-prose]",
                    header->names.text->path, (int)strcspn(other, SEPARATORS ".)]\n"), other,
                    parameter, used, si);
}

static bool has_several_fields(const struct header *header)
{
    size_t count = columns_count(&header->columns, MAGNETISING) > 0;
    for (enum quantity q = QUANTITY_B; q < QUANTITIES; q++)
        count += columns_count(&header->columns, q) > 0;
    return count > 1;
}

static bool find_scale(const struct header *header, struct word own, struct word general,
                       const char *parameter, const char *si, double *factor)
{
    const larmor_setup *setup = header->names.setup;
    const larmor_value *given = setup->value(setup, parameter);
    const double stated = scale_may_have_lost_case(own, si) ? 0 : unit_size(setup, own, si);
    if (stated < 0)
        return CURSOR_REFUSE(
            &header->names,
            "a column is in %.*s, where %s or its like is needed; name the right ones "
            "with \"columns\"",
            (int)own.length, own.text, si);
    const bool placeholder = !own.length || (own.length == 5 && to_lower(own.text[4]) == 'u');
    *factor = stated > 0 ? stated : placeholder ? fmax(0, unit_size(setup, general, si)) : 0;
    if (!given->given)
        return true;
    const double own_factor = *factor;
    if (!unit_given(setup, parameter, si, factor))
        return false;
    if (*factor == 0) {
        *factor = own_factor;
        return (own_factor > 0 && given->texts &&
                (given->count > 1 || has_several_fields(header))) ||
               setup->refuse(setup, parameter, "\"%.40s\" is not a unit like %s; give one",
                             given->text, si);
    }
    return stated == 0 || !differ(stated, *factor) ||
           setup->refuse(setup, parameter,
                         "the file says that a column is in %.*s; remove \"%s\", or if the file is "
                         "wrong, write each column's unit in \"columns\", as in \"z[mm] Bz[T]\"",
                         (int)own.length, own.text, parameter);
}

bool scale_of_length(const struct header *header, struct word own, double *factor)
{
    return find_scale(header, own, header->length_unit, "length_unit", "m", factor);
}

bool scale_of_angle(const struct header *header, struct word own, double *factor)
{
    *factor = unit_size(header->names.setup, own, "rad");
    return *factor >= 0 || CURSOR_REFUSE(&header->names,
                                         "the angle is in %.*s; name the right column with "
                                         "\"columns\", as in \"r phi[deg] z Br Bphi Bz\"",
                                         (int)own.length, own.text);
}

bool scale_of_value(const struct header *header, enum quantity quantity,
                    const struct column *column, bool in_vacuum, double *factor)
{
    const larmor_setup *setup = header->names.setup;
    const double as_H = unit_size(setup, column->unit, "A/m");
    const bool is_H = column->quantity == MAGNETISING || (column->was_H && quantity == QUANTITY_B &&
                                                          unit_size(setup, column->unit, "T") <= 0);
    if (column->quantity == MAGNETISING && in_vacuum) {
        const bool found =
            find_scale(header, column->unit, word_of(""), "field_unit", "A/m", factor);
        *factor *= setup->si ? MU0 : 1;
        return found;
    }
    if (is_H && (column->quantity == MAGNETISING || !setup->value(setup, "scale")->given))
        return CURSOR_REFUSE(
            &header->names,
            "the file has H, which is not B; export B, or in a vacuum name H's columns as B's "
            "with \"columns\", and for H in %s give \"field_unit: T\" and \"scale: %.9g\"",
            as_H > 0 ? column->unit.text : "A/m", MU0 * (as_H > 0 ? as_H : 1));
    return find_scale(header, is_H ? word_of("") : column->unit, header->unit[quantity],
                      "field_unit", quantity_unit(quantity), factor);
}

double scale_from_corners(const struct header *header, larmor_vec3 first, larmor_vec3 last)
{
    static const double units[] = {1, 1e-3, 1e-2, 1e-6, 1e-9, 0.0254, 2.54e-5};
    const double ratio = (larmor_norm(header->corners[0]) + larmor_norm(header->corners[1])) /
                         (larmor_norm(first) + larmor_norm(last));
    for (size_t k = 0; k < sizeof units / sizeof *units; k++)
        if (fabs(log(ratio / units[k])) < 0.4)
            return units[k];
    return 0;
}
