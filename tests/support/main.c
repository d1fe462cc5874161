/* Runs the suite that the argument names (a path such as tests/unit/bits.suite), or all of them. */
#include "support/support.h"

#include <ftw.h>
#include <unistd.h>

enum {
    MOST_SUITES = 256,
    TIMEOUT = 300,
    SKIPPED = 77 /* as Automake knows it */
};

static struct {
    const char *name;
    void (*add)(TCase *tests);
} suites[MOST_SUITES];
static size_t suite_count;
static bool suite_was_skipped;
static char root[] = "/tmp/larmor-test-XXXXXX";

void suite_skip(const char *reason)
{
    printf("skip %s\n", reason);
    fflush(stdout);
    suite_was_skipped = true;
}

void suite_register(const char *name, void (*add)(TCase *tests))
{
    if (suite_count == MOST_SUITES)
        abort();
    suites[suite_count].name = name;
    suites[suite_count++].add = add;
}

static void enter_fresh_folder(void)
{
    char *folder = text("%s/XXXXXX", root);
    ck_assert(mkdtemp(folder) && chdir(folder) == 0);
}

static int remove_entry(const char *path, LARMOR_UNUSED const struct stat *about,
                        LARMOR_UNUSED int type, LARMOR_UNUSED struct FTW *where)
{
    return remove(path);
}

int main(int argc, char **argv)
{
    char *folder = getcwd(NULL, 0);
    setenv("LARMOR_BUILD", folder, 0);
    free(folder);
    const char *slash = argc > 1 ? strrchr(argv[1], '/') : NULL;
    const char *wanted = slash ? slash + 1 : argv[1];
    SRunner *runner = srunner_create(NULL);
    for (size_t i = 0; i < suite_count; i++) {
        const size_t length = strlen(suites[i].name);
        if (wanted &&
            (strcspn(wanted, ".") != length || strncmp(wanted, suites[i].name, length) != 0))
            continue;
        Suite *suite = suite_create(suites[i].name);
        TCase *tests = tcase_create(suites[i].name);
        tcase_set_timeout(tests, TIMEOUT);
        tcase_add_checked_fixture(tests, enter_fresh_folder, support_release);
        suites[i].add(tests);
        suite_add_tcase(suite, tests);
        srunner_add_suite(runner, suite);
    }
    if (!mkdtemp(root))
        return 1;
    srunner_run_all(runner, CK_ENV);
    const bool ran = srunner_ntests_run(runner) > 0;
    const bool passed = ran && srunner_ntests_failed(runner) == 0;
    srunner_free(runner);
    nftw(root, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
    return suite_was_skipped && !ran ? SKIPPED : !passed;
}
