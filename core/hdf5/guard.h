/* Every use of HDF5 lies between these two calls, which do not nest. They let one thread in at a
 * time, since HDF5 is seldom built thread-safe, and keep it from printing without taking away the
 * error handler of the program that hosts the library. */
#ifndef HDF5_GUARD_H
#define HDF5_GUARD_H

#include <stdbool.h>

void guard_enter(void);
/* Returns `ok`. */
bool guard_leave(bool ok);

#endif
