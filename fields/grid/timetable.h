/* The snapshots that the parameters name, and when each of them is. */
#ifndef GRID_TIMETABLE_H
#define GRID_TIMETABLE_H

#include "entries.h"

bool timetable_make(const larmor_setup *setup, struct timetable *table);

#endif
