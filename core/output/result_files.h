/* Writes a run's results to their claimed files. */
#ifndef OUTPUT_RESULT_FILES_H
#define OUTPUT_RESULT_FILES_H

#include "output/file.h"
#include "results/results.h"

/* Each function replaces the file's content. A pile is a table of results in memory; only the
 * columns that have headings are written. */
bool result_files_write_pile(struct file *file, const struct headings *headings,
                             const struct pile *pile, struct error *error);
bool result_files_write_histogram(struct file *file, const larmor_histogram *histogram,
                                  struct error *error);
bool result_files_write_loads(struct file *file, const struct loads *loads,
                              const struct sweep *sweep, struct error *error);

#endif
