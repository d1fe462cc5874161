/* A file in which a field keeps numbers that took long to compute.
 *
 * After its first line, it has 64-bit words in little-endian order: a key, which is a digest of all
 * that the numbers depend on; the numbers; and a checksum of the key and the numbers. The file is
 * replaced whole, so a reader never sees a half-written one. Symbolic links to it stay links, and
 * it keeps its permissions. */
#ifndef SHARED_KEPT_FILE_H
#define SHARED_KEPT_FILE_H

#include <larmor/kernel.h>

#include <stdio.h>

struct kept_stream {
    FILE *file;
    uint64_t checksum;
};

struct kept_file {
    const char *parameter; /* the parameter that names the file */
    const char *title;     /* its first line, which ends in " 1\n" */
    const char *noun;      /* for messages, such as "table" */
    const char *stale;     /* for messages: what a file with another key was made for */
    uint64_t key;
};

/* Adds numbers to a digest, from which a key is made. */
uint64_t kept_digest(uint64_t digest, const double *values, size_t count);

void kept_put(struct kept_stream *stream, double value);
/* Returns 0 past the end of the file. */
double kept_get(struct kept_stream *stream);

/* Sets *found if the file has this key, `take` has read its numbers, and the checksum is right. It
 * refuses a file of another kind, and a missing or stale file that could not be saved. */
bool kept_load(const larmor_setup *setup, const struct kept_file *kept,
               bool (*take)(struct kept_stream *stream, void *data), void *data, bool *found);
/* Saves the numbers that `give` writes. A failure gives the warning "NOUN-not-saved". */
void kept_store(const larmor_setup *setup, const struct kept_file *kept,
                void (*give)(struct kept_stream *stream, const void *data), const void *data);

#endif
