/* Keeps changed pages in memory, and commits them through a journal. */
#include "output/journal.h"

#include "base/arena.h"
#include "base/byte_order.h"
#include "base/digest.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#define MAGIC UINT64_C(0x4e4a524f4d52414c) /* "LARMORJN" */

enum {
    PAGE = 4096
};

/* A journal is a list of pages, followed by a seal that shows it to be complete. Their words are
 * little-endian. */
struct page {
    uint64_t offset;
    unsigned char bytes[PAGE];
};

struct seal {
    uint64_t size, pages, digest, magic;
};

static void fail(struct journal *journal, int failure)
{
    journal->failure = journal->failure ? journal->failure : failure;
}

static void read_at(struct journal *journal, uint64_t offset, size_t size, void *bytes)
{
    size_t done = 0;
    for (ssize_t got = 1; done < size && got > 0; done += got > 0 ? (size_t)got : 0) {
        got = pread(journal->descriptor, (char *)bytes + done, size - done, (off_t)(offset + done));
        if (got < 0)
            fail(journal, errno);
    }
    memset((char *)bytes + done, 0, size - done);
}

static void write_at(struct journal *journal, uint64_t offset, size_t size, const void *bytes)
{
    for (size_t done = 0; done < size && !journal->failure;) {
        const ssize_t written = pwrite(journal->descriptor, (const char *)bytes + done, size - done,
                                       (off_t)(offset + done));
        if (written < 0)
            fail(journal, errno);
        done += (size_t)written;
    }
}

/* Waits for the disk, so that the order of the stages holds in a power cut too. */
static void sync_to_disk(struct journal *journal)
{
    if (!journal->failure && fsync(journal->descriptor) != 0)
        fail(journal, errno);
}

static void resize(struct journal *journal, uint64_t size)
{
    if (!journal->failure && ftruncate(journal->descriptor, (off_t)size) != 0)
        fail(journal, errno);
}

static void put_in_place(struct journal *journal, const struct page *page, uint64_t size)
{
    const uint64_t offset = little_endian(page->offset);
    if (offset < size)
        write_at(journal, offset, size - offset < PAGE ? (size_t)(size - offset) : PAGE,
                 page->bytes);
}

void journal_open(struct journal *journal, int descriptor)
{
    const off_t end = lseek(descriptor, 0, SEEK_END);
    *journal =
        (struct journal){descriptor, end > 0 ? (uint64_t)end : 0, .failure = end < 0 ? errno : 0};
    struct seal seal = {0};
    if (journal->committed >= sizeof seal)
        read_at(journal, journal->committed - sizeof seal, sizeof seal, &seal);
    const uint64_t pages = little_endian(seal.pages);
    if (little_endian(seal.magic) != MAGIC ||
        pages > (journal->committed - sizeof seal) / sizeof(struct page))
        return;
    const uint64_t start = journal->committed - sizeof seal - pages * sizeof(struct page);
    const uint64_t size = little_endian(seal.size);
    uint64_t digest = digest_word(DIGEST_START, size);
    struct page page;
    for (uint64_t i = 0; i < pages; i++) {
        read_at(journal, start + i * sizeof page, sizeof page, &page);
        digest = digest_bytes(digest, &page, sizeof page);
    }
    if (digest != little_endian(seal.digest) || size > start)
        return;
    for (uint64_t i = 0; i < pages; i++) {
        read_at(journal, start + i * sizeof page, sizeof page, &page);
        put_in_place(journal, &page, size);
    }
    sync_to_disk(journal);
    resize(journal, size);
    journal->committed = size;
}

/* The index of the first page at or after an offset. */
static size_t find_page(const struct journal *journal, uint64_t offset)
{
    size_t low = 0;
    for (size_t high = journal->count; low < high;) {
        const size_t middle = (low + high) / 2;
        if (little_endian(journal->pages[middle]->offset) < offset)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static struct page *hold_page(struct journal *journal, uint64_t offset)
{
    const size_t i = find_page(journal, offset);
    if (i < journal->count && little_endian(journal->pages[i]->offset) == offset)
        return journal->pages[i];
    struct error ignored;
    struct page *page = malloc(sizeof *page);
    if (!page || !array_reserve(&journal->pages, &journal->capacity, journal->count + 1,
                                sizeof(struct page *), &ignored)) {
        free(page);
        fail(journal, ENOMEM);
        return NULL;
    }
    page->offset = little_endian(offset);
    read_at(journal, offset, PAGE, page->bytes);
    memmove(journal->pages + i + 1, journal->pages + i,
            (journal->count++ - i) * sizeof(struct page *));
    return journal->pages[i] = page;
}

void journal_read(struct journal *journal, uint64_t offset, size_t size, void *bytes)
{
    read_at(journal, offset, size, bytes);
    for (size_t i = find_page(journal, offset - offset % PAGE); i < journal->count; i++) {
        const uint64_t first = little_endian(journal->pages[i]->offset);
        const uint64_t from = first > offset ? first : offset;
        const uint64_t to = first + PAGE < offset + size ? first + PAGE : offset + size;
        if (from >= to)
            return;
        memcpy((char *)bytes + (from - offset), journal->pages[i]->bytes + (from - first),
               (size_t)(to - from));
    }
}

void journal_write(struct journal *journal, uint64_t offset, size_t size, const void *bytes)
{
    const char *from = bytes;
    while (size && offset - offset % PAGE < journal->committed) {
        struct page *page = hold_page(journal, offset - offset % PAGE);
        const size_t within = (size_t)(offset % PAGE);
        const size_t count = size < PAGE - within ? size : PAGE - within;
        if (page)
            memcpy(page->bytes + within, from, count);
        from += count;
        offset += count;
        size -= count;
    }
    write_at(journal, offset, size, from);
}

static void drop_pages(struct journal *journal)
{
    while (journal->count)
        free(journal->pages[--journal->count]);
}

void journal_commit(struct journal *journal, uint64_t size)
{
    uint64_t at = size > journal->committed ? size : journal->committed;
    uint64_t digest = digest_word(DIGEST_START, size);
    resize(journal, at);
    for (size_t i = 0; i < journal->count; i++, at += sizeof(struct page)) {
        write_at(journal, at, sizeof(struct page), journal->pages[i]);
        digest = digest_bytes(digest, journal->pages[i], sizeof(struct page));
    }
    sync_to_disk(journal);
    const struct seal seal = {little_endian(size), little_endian(journal->count),
                              little_endian(digest), little_endian(MAGIC)};
    write_at(journal, at, sizeof seal, &seal);
    sync_to_disk(journal);
    for (size_t i = 0; i < journal->count; i++)
        put_in_place(journal, journal->pages[i], size);
    sync_to_disk(journal);
    resize(journal, size);
    drop_pages(journal);
    journal->committed = size;
}

void journal_close(struct journal *journal)
{
    drop_pages(journal);
    free(journal->pages);
    journal->pages = NULL;
}
