/* The *label* of a file's profiles: the coordinate that they are given against. Normalized poloidal
 * and toroidal fluxes differ by a tenth or more, so one is never taken for the other. */
#ifndef INTERACTIONS_PROFILE_LABELS_H
#define INTERACTIONS_PROFILE_LABELS_H

#include "profile-files.h"

/* Gives the values of the field's scalar `of` at the file's rows, or refuses the file. `unit` is
 * that scalar's, or NULL. In a p-file each profile has its own label, so `label` stays empty.
 * `origin` gets a phrase for the user that says how the values were obtained. */
bool profile_label_read(const struct profile_file *file, const char *of, const char *unit,
                        struct series *label, const char **origin);

#endif
