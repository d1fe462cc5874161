/* A scenario as YAML, with every default filled in. Reading it back gives the same run. */
#ifndef OUTPUT_RESOLVED_H
#define OUTPUT_RESOLVED_H

#include "quantity/columns.h"

void resolved_print(FILE *out, const struct scenario *scenario, const struct model *model,
                    const struct columns *columns);
const char *resolved_text(const struct scenario *scenario, const struct model *model,
                          const struct columns *columns, struct arena *arena, struct error *error);

/* The functions below print parts of the scenario. Checkpoints store and compare their text, so a
 * key that is added must be printed only when it is not at its default. */
void resolved_print_conventions(FILE *out, const struct scenario *scenario);
void resolved_print_sweep(FILE *out, const struct scenario *scenario);
/* Prints the statistics, histograms and loads, as keys of `output`. Without `all`, it prints only
 * the histograms over time, which are summed during the run. */
void resolved_print_requests(FILE *out, const struct scenario *scenario, bool all);
void resolved_print_weights(FILE *out, const struct group *group);
void resolved_print_group(FILE *out, const struct group *group, const struct scenario *scenario);
void resolved_print_time(FILE *out, const struct scenario *scenario, bool with_end);
void resolved_print_stops(FILE *out, const struct stops *stops, bool with_names);
void resolved_print_section(FILE *out, const char *before, const struct section *section);
void resolved_print_cadence(FILE *out, const struct scenario *scenario);
void resolved_print_columns(FILE *out, const struct columns *columns);

#endif
