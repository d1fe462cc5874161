/* What the Check suites share. Each test runs in its own process, in a fresh empty folder. */
#ifndef TESTS_SUPPORT_H
#define TESTS_SUPPORT_H

#include "loader/field_sum.h"

#include <check.h>
#include <larmor/kernel.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A file's tests, as in SUITE(name) { ADD(test); ADD_EACH(test, table); } */
void suite_register(const char *name, void (*add)(TCase *tests));
void suite_skip(const char *reason);
#define SUITE(name)                                                                                \
    static void add_tests(TCase *tests);                                                           \
    __attribute__((constructor)) static void register_suite(void)                                  \
    {                                                                                              \
        suite_register(#name, add_tests);                                                          \
    }                                                                                              \
    static void add_tests(TCase *tests)
#define ADD(test) tcase_add_test(tests, test)
#define ADD_EACH(test, table) tcase_add_loop_test(tests, test, 0, (int)COUNT_OF(table))

/* Memory from these helpers lasts until the test ends. */
char *text(const char *format, ...) LARMOR_PRINTF(1, 2);
void *keep(void *memory);
void support_release(void);

void write_file(const char *path, const char *content);
void write_bytes(const char *path, const void *bytes, size_t count);
char *read_file(const char *path);

/* A context that finds the plugins of the build tree, and those made for the tests. */
larmor_context *test_context(void);

/* The path of a file below examples/. */
const char *example_path(const char *name);

/* A run that is ready but not executed. It lasts until the test ends. */
struct prepared {
    larmor_context *context;
    larmor_run *run;
};
struct prepared prepare_run(const char *yaml);
/* A pack that holds its first particle, for calls of the method's own operations. */
struct pack *first_pack(struct prepared prepared);

struct outcome {
    larmor_result result;
    const char *error;
    const char *messages; /* one a line */
    int notice_count;
    larmor_summary
        summary; /* without its strings, but for `instruction_set` and the estimates' names */
    const larmor_particle *particles;
};

/* Saves a scenario as case.yaml and runs it, with any KEY=VALUE settings. Many tests take
 * coarse steps on purpose, so the error is estimated only where the scenario says so. */
struct outcome attempt_with(int threads, const char *yaml, const char *const *settings);
static inline struct outcome attempt_list(const char *const *words)
{
    return attempt_with(0, words[0], words + 1);
}
/* A setting that changes nothing, for a place where NULL would end the list early. */
#define NO_SETTING "ignore=[]"
#define attempt(...) attempt_list((const char *const[]){__VA_ARGS__, NULL})
/* The same, for a run that must succeed. */
struct outcome succeeded(struct outcome outcome);
#define trace(...) succeeded(attempt(__VA_ARGS__))

/* The summary's estimate of this name. Its numbers are NaN if there is none. */
larmor_estimate estimate_of(struct outcome outcome, const char *name);
/* From now on, the library's wall time advances by so many seconds whenever it is read, and
 * otherwise stands still. NaN brings back the true time, which Check needs before a test ends. */
void fake_wall_time(double tick);

/* The field of a scenario, with its plugins loaded until the test ends. */
struct opened {
    struct field_sum *sum; /* NULL if the scenario is refused */
    uint32_t traits;
    const char *error, *messages;
};
struct opened open_field(const char *yaml);
struct reading read_field(struct opened field, double x, double y, double z, double t);
#define assert_field_refused(yaml, part) assert_contains(open_field(yaml).error, part)

/* A CSV file that a run wrote. */
struct sheet {
    const char *header;
    size_t rows, columns;
    const double *values; /* NaN for text */
};
struct sheet read_sheet(const char *path);
double cell(const struct sheet *sheet, size_t row, const char *column);

#define vec larmor_vec_of
double apart(larmor_vec3 a, larmor_vec3 b);
double distance(const double *a, const double *b);
/* |dx|/|x| + |dv|/|v| against x, y, z, vx, vy, vz. */
double orbit_error(const larmor_particle *particle, const double *exact);
/* The larger, where NaN wins. */
double worse(double a, double b);
/* For qsort. */
int compare_doubles(const void *a, const void *b);
bool same_bits(const larmor_particle *a, const larmor_particle *b);

#define assert_near(value, expected, tolerance)                                                    \
    ck_assert_double_le(fabs((value) - (expected)), tolerance)
#define assert_relative(value, expected, tolerance)                                                \
    assert_near((value) / (expected), 1.0, tolerance)
#define assert_contains(whole, part)                                                               \
    ck_assert_msg(strstr(whole, part), "expected \"%s\" in: %.900s", part, whole)
/* Whether a warning has this identifier, and this figure or cause in its message. */
bool has_warning(const char *messages, const char *identifier, const char *detail);
#define assert_tells(outcome, identifier, detail)                                                  \
    do {                                                                                           \
        const char *const told = (outcome).messages;                                               \
        ck_assert_msg(has_warning(told, identifier, detail), "no [%s] with \"%s\" in: %.900s",     \
                      identifier, detail, told);                                                   \
    } while (0)
#define assert_warns(outcome, identifier) assert_tells(outcome, identifier, "")
#define assert_refused(attempted, part)                                                            \
    do {                                                                                           \
        const struct outcome refusal = (attempted);                                                \
        ck_assert_msg(refusal.result == LARMOR_BAD_INPUT, "result %d, not a refusal with \"%s\"",  \
                      refusal.result, part);                                                       \
        assert_contains(refusal.error, part);                                                      \
    } while (0)

#endif
