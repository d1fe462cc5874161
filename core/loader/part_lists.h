/* Parameters of LARMOR_TYPE_PARTS. The scenario has read their shapes already, as stops. */
#ifndef LOADER_PART_LISTS_H
#define LOADER_PART_LISTS_H

#include "scenario/scenario.h"

/* The stop for item k of such a parameter, or NULL if the list is not among the stops. */
const struct stop *part_list_find(const struct scenario *scenario, const struct node *list,
                                  size_t k);
/* Prints the parts as YAML, with the keys that the plugin's rows "parts.KEY" add. */
void part_list_print(FILE *out, const struct scenario *scenario, const struct node *list,
                     const larmor_parameter *table, const larmor_parameter *parts);
/* Makes a list of the values that the parts have for the key of this row. */
const struct node *part_list_gather(const struct reader *reader, const struct node *list,
                                    const larmor_parameter *row, const char *key);

#endif
