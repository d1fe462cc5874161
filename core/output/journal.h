/* A file that changes in commits, each of which happens whole or not at all, even under kill -9.
 *
 * Bytes beyond the committed size go straight to the file, where nothing refers to them yet.
 * Changes to committed bytes wait in memory. A commit first appends them to the file as a journal,
 * then writes them in place, and then cuts the journal off. Opening finishes a commit that has a
 * journal. */
#ifndef OUTPUT_JOURNAL_H
#define OUTPUT_JOURNAL_H

#include "base/error.h"

struct journal {
    int descriptor;
    uint64_t committed;
    struct page **pages; /* in order */
    size_t count, capacity;
    int failure; /* the errno of the first failure, after which the file is left alone */
};

/* The descriptor is open for reading and writing, and stays the caller's. */
void journal_open(struct journal *journal, int descriptor);
/* Zeros where nothing has been written. */
void journal_read(struct journal *journal, uint64_t offset, size_t size, void *bytes);
void journal_write(struct journal *journal, uint64_t offset, size_t size, const void *bytes);
/* Also sets the file's size. */
void journal_commit(struct journal *journal, uint64_t size);
/* Drops what is not committed. */
void journal_close(struct journal *journal);

#endif
