/* Keeps the splines of a series, in memory or in a temporary file. The file is unlinked at once, so
 * it vanishes with the process. Each snapshot stays mapped: releasing its pages is always safe,
 * since the system reads them back if they are used again. */
#define _DEFAULT_SOURCE /* NOLINT: for madvise */
#include "store.h"

#include <errno.h>
#include <fcntl.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#define SMALL_SERIES 4e6 /* bytes */

enum {
    HELD = 8, /* snapshots in memory; a cubic needs six for a window of two intervals */
    ALIGNMENT = 64
};

struct block {
    char *data;
    size_t size;
    atomic_bool held;
};

struct store {
    struct block *block;
    size_t count;
    int file; /* -1 while all is in memory */
    const char *folder;
    off_t length;
    atomic_size_t turn;
    atomic_size_t ring[HELD]; /* 1 + the index of each snapshot in memory, or 0 */
};

struct store *store_create(const larmor_setup *setup, size_t snapshots)
{
    struct store *store = setup->allocate(setup, sizeof *store);
    struct block *block = setup->allocate(setup, snapshots * sizeof *block);
    if (!store || !block)
        return NULL;
    const char *folder = getenv("TMPDIR"); /* NOLINT(concurrency-mt-unsafe) */
    store->block = block;
    store->count = snapshots;
    store->file = -1;
    /* /tmp is often held in memory. */
    store->folder = folder && *folder               ? folder
                    : access("/var/tmp", W_OK) == 0 ? "/var/tmp"
                                                    : "/tmp";
    return store;
}

/* Writes arrays one after another: to the file if it is open, or else to `data`. With neither, it
 * only measures them. */
struct writer {
    char *data;
    int file;
    off_t start;
    size_t size;
    int fault;
};

static void *append(struct writer *writer, const void *array, size_t size)
{
    if (!array)
        return NULL;
    const size_t at = writer->size;
    writer->size += (size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    if (writer->data && writer->file < 0)
        memcpy(writer->data + at, array, size);
    for (size_t done = 0; writer->file >= 0 && done < size && !writer->fault;) {
        const ssize_t more = pwrite(writer->file, (const char *)array + done, size - done,
                                    writer->start + (off_t)(at + done));
        writer->fault = more < 0 && errno != EINTR ? errno : 0;
        done += more > 0 ? (size_t)more : 0;
    }
    return writer->data ? writer->data + at : NULL;
}

static struct term append_term(struct writer *writer, struct term term)
{
    struct spline *spline = &term.spline;
    const size_t nodes = spline->nodes;
    spline->data = append(writer, spline->data, spline->size);
    spline->usable = append(writer, spline->usable, nodes);
    for (struct axis *axis = spline->axis; axis < spline->axis + spline->dimensions; axis++)
        axis->node = append(writer, axis->node, axis->count * sizeof(double));
    term.extent.clear = append(writer, term.extent.clear, nodes * sizeof(float));
    term.extent.metal = append(writer, term.extent.metal, nodes);
    return term;
}

static int open_file(struct store *store)
{
    char path[4096];
    (void)snprintf(path, sizeof path, "%s/larmor-XXXXXX", store->folder);
    store->file = mkstemp(path);
    return store->file < 0 || unlink(path) != 0 || fcntl(store->file, F_SETFD, FD_CLOEXEC) != 0
               ? errno
               : 0;
}

static int map_block(struct store *store, struct block *block)
{
    const off_t page = sysconf(_SC_PAGESIZE);
    const off_t start = store->length;
    store->length += ((off_t)block->size + page - 1) / page * page;
    if (ftruncate(store->file, store->length) != 0)
        return errno;
    void *data = mmap(NULL, block->size, PROT_READ, MAP_SHARED, store->file, start);
    block->data = data == MAP_FAILED ? NULL : data;
    return block->data ? 0 : errno;
}

bool store_keep(struct store *store, const larmor_setup *setup, size_t index,
                struct snapshot *snapshot)
{
    struct block *block = &store->block[index];
    struct writer writer = {.file = -1};
    for (size_t k = 0; k < snapshot->terms; k++)
        (void)append_term(&writer, snapshot->term[k]);
    block->size = writer.size;
    const double whole = (double)block->size * (double)store->count;
    const bool is_first = index + 1 == store->count;
    writer = (struct writer){.start = store->length};
    if (is_first && store->count > HELD && whole > SMALL_SERIES)
        writer.fault = open_file(store);
    if (store->file >= 0 && !writer.fault)
        writer.fault = map_block(store, block);
    else if (!writer.fault)
        block->data = setup->allocate(setup, block->size);
    writer.data = block->data;
    writer.file = store->file;
    struct term *kept = setup->allocate(setup, snapshot->terms * sizeof *kept);
    for (size_t k = 0; kept && block->data && k < snapshot->terms; k++) {
        kept[k] = append_term(&writer, snapshot->term[k]);
        kept[k].extent.spline = &kept[k].spline;
    }
    snapshot->term = kept;
    if (writer.fault)
        return setup->refuse(setup, NULL,
                             "cannot keep the snapshots, of %.3g GB, in %s: %s; set TMPDIR to a "
                             "folder with that much room, or shorten the run",
                             whole / 1e9, store->folder,
                             strerror(writer.fault)); /* NOLINT(concurrency-mt-unsafe) */
    return kept && block->data;
}

void store_touch(struct store *store, size_t index)
{
    atomic_bool *held = &store->block[index].held;
    if (store->file < 0 || atomic_load_explicit(held, memory_order_relaxed) ||
        atomic_exchange(held, true))
        return;
    const size_t oldest =
        atomic_exchange(&store->ring[atomic_fetch_add(&store->turn, 1) % HELD], index + 1);
    if (!oldest)
        return;
    struct block *block = &store->block[oldest - 1];
    (void)madvise(block->data, block->size, MADV_DONTNEED);
    atomic_store(&block->held, false);
}

void store_destroy(struct store *store)
{
    if (!store || store->file < 0)
        return;
    for (size_t k = 0; k < store->count; k++)
        if (store->block[k].data)
            munmap(store->block[k].data, store->block[k].size);
    close(store->file);
}
