/* Writing users' text so that it stays text. */
#ifndef BASE_QUOTE_H
#define BASE_QUOTE_H

#include <stdio.h>

void quote_json(FILE *out, const char *text);
/* In double quotes, with every byte that could mean something to gnuplot as an octal escape. */
void quote_gnuplot(FILE *out, const char *text);
/* The YAML and CSV forms have quotes only where the text needs them. */
void quote_yaml(FILE *out, const char *text);
void quote_csv(FILE *out, const char *text);

#endif
