/* What the machine has to offer. */
#include "engine/resources.h"
#include "support/support.h"

#include <sys/stat.h>

static const struct {
    const char *membership;
    double bytes;
} groups[] = {
    {"0::/job/step\n", 2000},
    {"0::/job/task\n", 1000},
    {"0::/free\n", HUGE_VAL},
    {"0::/\n", HUGE_VAL},
    {"5:cpu:/other\n4:memory:/job/step\n0::/\n", 3000},
    {"4:cpu,memory:/job\n", 3000},
    {"5:cpu:/job\n4:memory:/docker/unseen\n", 5000},
};

START_TEST(memory_is_the_least_limit_from_the_own_group_up)
{
    static const char *const folders[] = {"job",    "job/step",   "job/task",       "free",
                                          "memory", "memory/job", "memory/job/step"};
    for (size_t k = 0; k < COUNT_OF(folders); k++)
        ck_assert_int_eq(mkdir(folders[k], 0777), 0);
    write_file("job/memory.max", "2000\n");
    write_file("job/step/memory.max", "max\n");
    write_file("job/task/memory.max", "1000\n");
    write_file("free/memory.max", "max\n");
    write_file("memory/memory.limit_in_bytes", "5000\n");
    write_file("memory/job/memory.limit_in_bytes", "3000\n");
    write_file("memory/job/step/memory.limit_in_bytes", "9223372036854771712\n");
    write_file("cgroup", groups[_i].membership);
    ck_assert_double_eq(resources_cgroup_memory("cgroup", "."), groups[_i].bytes);
}
END_TEST

START_TEST(the_root_group_counts_where_the_own_is_unknown)
{
    write_file("memory.max", "7000\n");
    ck_assert_double_eq(resources_cgroup_memory("absent", "."), 7000);
}
END_TEST

SUITE(resources)
{
    ADD_EACH(memory_is_the_least_limit_from_the_own_group_up, groups);
    ADD(the_root_group_counts_where_the_own_is_unknown);
}
