/* Whether the numbers in the files' names fit the times that the user gives. */
#ifndef GRID_NUMBERING_H
#define GRID_NUMBERING_H

#include "entries.h"

/* The entries are still in the order of the files, and "first_time" is not yet added. */
void numbering_check(const larmor_setup *setup, const struct timetable *table);

#endif
