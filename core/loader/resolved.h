/* A scenario as YAML, with every default filled in. Reading it back gives the same run. */
#ifndef LOADER_RESOLVED_H
#define LOADER_RESOLVED_H

#include "loader/model.h"

void resolved_print(FILE *out, const struct scenario *scenario, const struct model *model);

/* Parts of that. Checkpoints store them, so a new key may appear only where it is not at its
 * default. */
void resolved_print_conventions(FILE *out, const struct scenario *scenario);
void resolved_print_group(FILE *out, const struct group *group, const struct scenario *scenario);
void resolved_print_time(FILE *out, const struct scenario *scenario, bool with_end);
void resolved_print_stops(FILE *out, const struct stops *stops, bool with_names);
void resolved_print_plane(FILE *out, const char *before, const struct outputs *outputs);
void resolved_print_cadence(FILE *out, const struct scenario *scenario);
void resolved_print_columns(FILE *out, const struct outputs *outputs);

#endif
