/* A journalled file is whole at whatever moment its writer dies. */
#include "output/journal.h"
#include "support/support.h"

#include <fcntl.h>
#include <sys/uio.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    WORDS = 2500, /* so that each version adds a few pages, and ends within one */
    VERSIONS = 3,
    DIED = 9 /* an exit status */
};

/* The process dies in its write number `write`, from 1, after so many halves of its bytes. */
static struct death {
    int write;
    size_t halves;
} death;

/* The library is linked into this program, and so takes this for the system's. */
/* NOLINTNEXTLINE(*-reserved-identifier,cert-*): the names must be those of the declaration */
ssize_t pwrite(int __fd, const void *__buf, size_t __n, off_t __offset)
{
    const bool dies = death.write && --death.write == 0;
    const struct iovec part = {(void *)__buf, dies ? __n * death.halves / 2 : __n};
    const ssize_t written = pwritev(__fd, &part, 1, __offset);
    if (dies)
        _exit(DIED);
    return written;
}

/* Version n has n WORDS words, all equal to n. */
static void commit_version(int descriptor, uint32_t n)
{
    uint32_t words[VERSIONS * WORDS];
    const size_t count = (size_t)n * WORDS;
    for (size_t i = 0; i < count; i++)
        words[i] = n;
    struct journal journal;
    journal_open(&journal, descriptor);
    journal_write(&journal, 0, count * sizeof n, words);
    journal_commit(&journal, count * sizeof n);
    journal_close(&journal);
}

/* Recovers the file, which must then hold one whole version. */
static uint32_t read_version(int descriptor)
{
    uint32_t words[VERSIONS * WORDS];
    struct journal journal;
    journal_open(&journal, descriptor);
    journal_read(&journal, 0, sizeof words, words);
    ck_assert_int_eq(journal.failure, 0);
    journal_close(&journal);
    const uint32_t n = words[0];
    ck_assert(n >= 1 && n <= VERSIONS);
    size_t torn = 0;
    for (size_t i = 0; i < (size_t)n * WORDS; i++)
        torn += words[i] != n;
    ck_assert_uint_eq(torn, 0);
    return n;
}

/* Whether a child that commits version 2 gets as far as this death. */
static bool dies_committing(int descriptor, struct death planned)
{
    const pid_t child = fork();
    if (!child) {
        death = planned;
        commit_version(descriptor, 2);
        _exit(0);
    }
    int status = 0;
    ck_assert(waitpid(child, &status, 0) == child && WIFEXITED(status));
    return WEXITSTATUS(status) == DIED;
}

/* The writer dies in each of its writes in turn. A second one dies in its first, which is part of
 * the recovery if the first writer has sealed its journal. */
START_TEST(every_commit_happens_whole_or_not_at_all)
{
    const int descriptor = open("file", O_RDWR | O_CREAT, 0600);
    int deaths[VERSIONS + 1] = {0}; /* by the version that they leave */
    for (struct death planned = {1, (size_t)_i};; planned.write++) {
        ck_assert_int_eq(ftruncate(descriptor, 0), 0);
        commit_version(descriptor, 1);
        if (!dies_committing(descriptor, planned))
            break;
        ck_assert(dies_committing(descriptor, (struct death){1, 1}));
        const uint32_t found = read_version(descriptor);
        ck_assert_uint_ge(found, deaths[2] ? 2 : 1);
        deaths[found]++;
        commit_version(descriptor, 3);
        ck_assert_uint_eq(read_version(descriptor), 3);
    }
    ck_assert_uint_eq(read_version(descriptor), 2);
    ck_assert(deaths[1] > 1 && deaths[2] > 1);
}
END_TEST

START_TEST(reads_see_changes_that_the_file_does_not_have_yet)
{
    write_file("file", "committed");
    struct journal journal;
    journal_open(&journal, open("file", O_RDWR));
    journal_write(&journal, 6, 9, "ments too");
    char seen[20] = "";
    journal_read(&journal, 3, 15, seen);
    ck_assert_str_eq(seen, "mitments too");
    ck_assert_str_eq(read_file("file"), "committed");
    journal_commit(&journal, 11);
    ck_assert_str_eq(read_file("file"), "commitments");
    journal_close(&journal);
}
END_TEST

SUITE(journal)
{
    tcase_add_loop_test(tests, every_commit_happens_whole_or_not_at_all, 0, 3);
    ADD(reads_see_changes_that_the_file_does_not_have_yet);
}
