/* Takes a map from its text to its content. */
#include "table.h"

#include "formats.h"
#include "rows.h"

bool table_read(struct cursor file, struct content *content)
{
    struct header *header = file.setup->borrow(file.setup, sizeof *header);
    struct meaning meaning;
    if (!header || !header_read(file, header) || !meaning_find(header, &meaning) ||
        !rows_place(header, &meaning, content))
        return false;
    const bool is_g4beamline = header->declared == DECLARED_NODES;
    if (is_g4beamline)
        g4beamline_drive(header, content);
    content->file = header->names;
    content->parameters = is_g4beamline ? "columns current gradient" : "columns";
    content->planar = header->planar;
    content->guessed_radius = header->guessed_radius;
    content->holes_are_empty = content->has_placeholders = is_g4beamline;
    content->is_cavity = meaning.is_cavity;
    content->sign = header->sign;
    for (size_t k = 0; k < 3; k++) {
        content->has_axis[k] = meaning.position.slot[k] != NO_SLOT;
        content->length_unit[k] = meaning.position.factor[k];
        content->mirror[k] = header->mirror[k];
    }
    return true;
}
