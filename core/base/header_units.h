/* The units that a table means, where its header has lost its letter case or leaves them to a
 * title. */
#ifndef BASE_HEADER_UNITS_H
#define BASE_HEADER_UNITS_H

#include "base/units.h"

#include <larmor/plugin.h>

bool header_is_in_capitals(const larmor_header *header);
/* A unit of this header, in the letter case that is meant. `si` is its dimension, or NULL for any.
 * The text may be in `room`. */
const char *header_spell_unit(const larmor_header *header, const char *written, const char *si,
                              struct unit_spelling *room);

/* The unit in which a column is read, though its label does not state that. */
struct assumed_unit {
    const char *si;
    double size;
    bool is_stated; /* by the user, so that a measurement such as "50 mm" casts no doubt on it */
};

/* The first word above or below the rows, such as mm or kilovolts, that names another unit of the
 * same dimension. NULL if there is none. */
const char *header_find_other_unit(const larmor_text *text, const larmor_header *header,
                                   struct assumed_unit assumed);

#endif
