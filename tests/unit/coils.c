/* The field `coils`. */
#include "base/isa.h"
#include "support/tokamak.h"

#include <sys/stat.h>
#include <unistd.h>

#define HEADER "periods 3\nbegin filament\nmirror NIL\n"
#define SQUARE "1 1 0 5e3\n-1 1 0 5e3\n-1 -1 0 5e3\n1 -1 0 5e3\n1 1 0 0 1 square\n"
#define LOOP "2 0 0.5 3e3 7 Loop A\n"

static struct opened open_coils(const char *content, const char *parameters)
{
    write_file("coils", content);
    return open_field(text("units: si\nfield: {name: coils, file: coils, %s}", parameters));
}

static const char *const squares[] = {
    HEADER SQUARE "end",
    "! periods 9, before '** coils_dot_starts_below **'\n&MGRID_NLI\n IR = 1\n/\n** "
    "coils_dot_starts_below **\n"
    "PERIODS 1 ! one\nBegin Filament\nmirror NUL\n1.\t1.\t0.\t5.D3\r\n\n-1 1 0 5e3\n-1 -1 0 5e3\n1 "
    "-1 0 0 4 17\nEND\n",
};

START_TEST(a_square_has_its_field_on_the_axis)
{
    for (larmor_isa isa = LARMOR_ISA_BASELINE; isa <= isa_best(); isa++) {
        setenv("LARMOR_ISA", isa_name(isa), 1);
        const struct opened field = open_coils(squares[_i], "");
        for (int k = 0; k < 6; k++) {
            const double z = k * k * 0.7,
                         exact = 2 * MU0 * 5e3 / (M_PI * (z * z + 1) * sqrt(z * z + 2));
            ck_assert_double_le(apart(read_field(field, 0, 0, z, 0).B, larmor_vec(0, 0, exact)),
                                1e-13 * exact);
        }
        ck_assert(isfinite(read_field(field, 3, 1, 0, 0).B.z)); /* in line with a side */
    }
}
END_TEST

/* Biot and Savart's integral round the loop, by a rule that converges exponentially. */
static larmor_vec3 loop_field(larmor_vec3 r)
{
    enum {
        POINTS = 40000
    };
    long double B[3] = {0};
    for (int k = 0; k < POINTS; k++) {
        const long double c = cosl(2 * M_PIl * k / POINTS), s = sinl(2 * M_PIl * k / POINTS);
        const long double d[] = {r.x - 2 * c, r.y - 2 * s, r.z - 0.5L};
        const long double weight =
            MU0 * 3e3L / POINTS / powl(d[0] * d[0] + d[1] * d[1] + d[2] * d[2], 1.5L);
        B[0] += weight * c * d[2];
        B[1] += weight * s * d[2];
        B[2] -= weight * (s * d[1] + c * d[0]);
    }
    return larmor_vec((double)B[0], (double)B[1], (double)B[2]);
}

static const larmor_vec3 around_loop[] = {
    {0, 0, 0.5}, {1e-4, 0, 2}, {1, -1, 0}, {0, 2.003, 0.501}, {-30, 40, 70}};

START_TEST(a_row_alone_is_a_circle)
{
    const struct opened field = open_coils(HEADER LOOP "end\n", "");
    const larmor_vec3 r = around_loop[_i];
    const larmor_vec3 B = read_field(field, r.x, r.y, r.z, 0).B;
    ck_assert_double_le(apart(B, loop_field(r)), 1e-12 * larmor_norm(B));
    if (r.x != 0)
        assert_relative(B.x, loop_field(r).x, 1e-11);
    assert_relative(read_field(field, 0, 0, 2, 0).B.z, MU0 * 3e3 * 4 / (2 * pow(2.5, 3)), 1e-14);
}
END_TEST

START_TEST(a_polygon_of_many_sides_tends_to_the_circle)
{
    const char *rows = "";
    for (int k = 0; k < 300; k++)
        rows =
            text("%s%.17g %.17g 0.5 3e3\n", rows, 2 * cos(k * M_PI / 150), 2 * sin(k * M_PI / 150));
    const struct opened field =
        open_coils(text(HEADER "%s2 0 0.5 0 1 a\n" SQUARE "end", rows), "currents: {square: 0}");
    assert_relative(read_field(field, 0, 0, 0.5, 0).B.z,
                    MU0 * 3e3 * 300 * tan(M_PI / 300) / (4 * M_PI), 1e-13);
    ck_assert_double_le(apart(read_field(field, 1, -1, 0, 0).B, loop_field(larmor_vec(1, -1, 0))),
                        1e-7);
}
END_TEST

static const char *const segments[] = {"0 0 -0.5 1e3\n0 0 0.5 0 1 rod\n",
                                       "0 0 -0.5 1e3\n0 0 0.5 1e3\n0 0 -0.5 0 1 rod\n"};

START_TEST(two_rows_are_one_segment)
{
    const struct opened field = open_coils(text(HEADER "%send", segments[_i]), "");
    ck_assert_double_le(apart(read_field(field, 1, 0, 0, 0).B,
                              larmor_vec(0, MU0 * 1e3 / (4 * M_PI * sqrt(1.25)), 0)),
                        1e-19);
}
END_TEST

START_TEST(the_field_is_accurate_close_to_a_wire)
{
    const struct opened segment = open_coils(text(HEADER "%send", segments[0]), "");
    const struct opened circle = open_coils(HEADER LOOP "end", "");
    for (int k = 4; k < 50; k += 5) {
        const double d = ldexp(1, -k);
        assert_relative(
            read_field(segment, d, 0, 0.25, 0).B.y,
            MU0 * 1e3 / (4 * M_PI * d) * (0.75 / hypot(0.75, d) + 0.25 / hypot(0.25, d)), 1e-14);
        /* Above a loop of radius a, the next term is of order (d/a)^2 log(a/d). */
        assert_relative(read_field(circle, 2, 0, 0.5 + d, 0).B.x, MU0 * 3e3 / (2 * M_PI * d),
                        1e-13 + k * d * d);
    }
}
END_TEST

START_TEST(an_open_filament_gets_a_warning)
{
    assert_tells(
        open_coils(HEADER LOOP "1 1 0 5e3\n-1 1 0 5e3\n-1 -1 0 5e3\n1 -1 0 0 1 a\nend", ""),
        "open-filament", "filament 2 of coils does not end where it starts");
    ck_assert_str_eq(
        open_coils(HEADER "1 0 0 5e3\n0 1 0 5e3\n0 0 1 5e3\n1 1e-9 0 0 1 a\nend", "").messages, "");
}
END_TEST

START_TEST(coils_after_the_end_get_a_warning)
{
    assert_warns(open_coils(HEADER SQUARE "end\n" HEADER LOOP "end", ""), "skipped-line");
}
END_TEST

START_TEST(each_group_has_its_multiplier)
{
    const double square = 2 * MU0 * 5e3 / (M_PI * sqrt(2));
    const double loop = loop_field(larmor_vec(0, 0, 0)).z;
    const char *file = HEADER SQUARE LOOP SQUARE "end";
    assert_relative(read_field(open_coils(file, "currents: {1: -2}"), 0, 0, 0, 0).B.z,
                    loop - 4 * square, 1e-13);
    assert_relative(read_field(open_coils(file, "currents: {loop a: 2 kA}"), 0, 0, 0, 0).B.z,
                    2e3 * loop + 2 * square, 1e-13);
}
END_TEST

static const char *const regions[] = {"min: [-0.6, -0.6, 1], max: [0.6, 0.6, 2]",
                                      "r: [0.2, 0.8], z: [1, 2]"};

/* The square has four periods, so the three that the file states must be found wrong. */
START_TEST(a_table_converges_and_reports_its_error)
{
    for (int periods = 3; periods <= 4; periods++) {
        const char *file = text("periods %d\n" SQUARE LOOP "end", periods);
        const struct opened exact = open_coils(file, "");
        double errors[2];
        for (int k = 0; k < 2; k++) {
            const int n = 12 << k;
            const struct opened table = open_coils(
                file, text("tabulate: [%d, %d, %d], %s", n + 1, n + !_i, n + 1, regions[_i]));
            errors[k] = 0;
            for (int i = 0; i < 500; i++) {
                const double r = 0.2 + 0.4 * fmod(0.618 * i, 1), x = r * cos(i), y = r * sin(i),
                             z = 1 + 0.002 * i;
                const larmor_vec3 B = read_field(exact, x, y, z, 0).B;
                errors[k] +=
                    pow(apart(read_field(table, x, y, z, 0).B, B) / larmor_norm(B), 2) / 500;
            }
            assert_contains(table.messages, "error of ");
            assert_near(
                log(strtod(strstr(table.messages, "error of ") + 9, NULL) / sqrt(errors[k])), 0, 1);
            ck_assert_double_eq(
                apart(read_field(table, 5, 0, 0, 0).B, read_field(exact, 5, 0, 0, 0).B), 0);
        }
        ck_assert_double_ge(log2(errors[0] / errors[1]) / 2, 3.7);
    }
}
END_TEST

START_TEST(a_table_leaves_the_wires_to_the_exact_field)
{
    const struct opened table = open_coils(
        HEADER SQUARE "end", "tabulate: [41, 41, 21], min: [-2, -2, -1], max: [2, 2, 1]");
    const struct opened exact = open_coils(HEADER SQUARE "end", "");
    for (int k = 0; k < 99; k++) {
        const larmor_vec3 B = read_field(exact, 0.01 * k, 0.03, 0.02, 0).B;
        ck_assert_double_le(apart(read_field(table, 0.01 * k, 0.03, 0.02, 0).B, B),
                            0.01 * larmor_norm(B));
    }
}
END_TEST

#define TABLE "tabulate: [9, 8, 9], r: [0.2, 0.8], z: [1, 2]"
#define SAVED TABLE ", table_file: table"

static double table_sample(const char *parameters, const char *notice)
{
    const struct opened field = open_coils(HEADER SQUARE "end", parameters);
    ck_assert_int_eq(strstr(field.messages, "made again") != NULL, *notice != 0);
    assert_contains(field.messages, notice);
    return read_field(field, 0.3, -0.2, 1.3, 0).B.z;
}

/* Of the name itself, even if it is a link. */
static struct stat status_of(const char *path)
{
    struct stat about;
    ck_assert_int_eq(lstat(path, &about), 0);
    return about;
}

START_TEST(a_saved_table_is_used_again_only_while_it_is_right)
{
    const double fresh = table_sample(TABLE, "");
    ck_assert_double_eq(table_sample(SAVED, ""), fresh);
    const ino_t first = status_of("table").st_ino;
    ck_assert_double_eq(table_sample(SAVED, ""), fresh);
    ck_assert_uint_eq(status_of("table").st_ino, first);
    ck_assert_double_eq(table_sample(SAVED ", currents: {1: 2}", "other coils"), 2 * fresh);
    ck_assert_double_eq(table_sample(SAVED, "other coils"), fresh);
    FILE *file = fopen("table", "r+b");
    fseek(file, 4000, SEEK_SET);
    fputs("spoilt", file);
    fclose(file);
    ck_assert_double_eq(table_sample(SAVED, "damaged"), fresh);
    ck_assert_int_eq(truncate("table", 4000), 0);
    ck_assert_double_eq(table_sample(SAVED, "damaged"), fresh);
    ck_assert_int_ne(access("table.0.part", F_OK), 0);
}
END_TEST

/* Three links in a row: into another folder, relative to that folder, and absolute. At first the
 * last one dangles. */
START_TEST(a_saved_table_is_written_through_links)
{
    char here[4096];
    ck_assert_ptr_nonnull(getcwd(here, sizeof here));
    ck_assert_int_eq(mkdir("links", 0777), 0);
    ck_assert_int_eq(mkdir("store", 0777), 0);
    ck_assert_int_eq(symlink("links/first", "table"), 0);
    ck_assert_int_eq(symlink("second", "links/first"), 0);
    ck_assert_int_eq(symlink(text("%s/store/true", here), "links/second"), 0);
    const double fresh = table_sample(SAVED, "");
    ck_assert(S_ISREG(status_of("store/true").st_mode));
    ck_assert_double_eq(table_sample(SAVED ", currents: {1: 2}", "other coils"), 2 * fresh);
    ck_assert(S_ISLNK(status_of("table").st_mode));
    ck_assert(S_ISLNK(status_of("links/first").st_mode));
    ck_assert(S_ISLNK(status_of("links/second").st_mode));
    ck_assert_double_eq(table_sample(TABLE ", table_file: store/true, currents: {1: 2}", ""),
                        2 * fresh);
}
END_TEST

static const struct {
    const char *target, *message;
} bad_links[] = {{"no/table", "cannot save the table"},
                 {"table", "cannot read"},
                 {"coils", "would be overwritten"}};

START_TEST(a_link_to_no_place_for_a_table_is_refused_and_kept)
{
    ck_assert_int_eq(symlink(bad_links[_i].target, "table"), 0);
    assert_contains(open_coils(HEADER SQUARE "end", SAVED).error, bad_links[_i].message);
    ck_assert(S_ISLNK(status_of("table").st_mode));
}
END_TEST

/* No umask gives both, so a new file's default cannot pass for both. */
static const mode_t modes[] = {0600, 0664};

START_TEST(a_table_that_is_made_again_keeps_its_permissions)
{
    (void)table_sample(SAVED, "");
    ck_assert_int_eq(chmod("table", modes[_i]), 0);
    (void)table_sample(SAVED ", currents: {1: 2}", "other coils");
    ck_assert_uint_eq(status_of("table").st_mode & 0777, modes[_i]);
}
END_TEST

/* The refusal is not tested for root, who may write to any file. */
START_TEST(a_read_only_table_is_used_but_not_replaced)
{
    const double fresh = table_sample(SAVED, "");
    ck_assert_int_eq(chmod("table", 0444), 0);
    if (access("table", W_OK) != 0)
        assert_contains(open_coils(HEADER SQUARE "end", SAVED ", currents: {1: 2}").error,
                        "cannot save the table");
    ck_assert_double_eq(table_sample(SAVED, ""), fresh);
}
END_TEST

START_TEST(a_table_has_the_same_bits_on_any_threads)
{
    write_file("coils", HEADER SQUARE "end");
    const char *yaml =
        "units: si\nfield: {name: coils, file: coils, " TABLE
        "}\nmethod: boris\ntime: {end: 1e-6, step: 1e-8}\n"
        "particles: {species: proton, position: [0.5, 0, 1.5], velocity: [0, 3e5, 0]}";
    ck_assert(same_bits(succeeded(attempt_with(1, yaml, NULL)).particles,
                        succeeded(attempt_with(3, yaml, NULL)).particles));
}
END_TEST

static const struct {
    const char *content, *parameters, *message;
} faults[] = {
    {SQUARE, "", "no line \"periods N\""},
    {HEADER SQUARE, "", "coils:9:1: the file ends without the line \"end\""},
    {HEADER "1 1 0 5\n1 2 0 5\n", "", "inside a filament"},
    {HEADER "1 1 0 5\n1 2", "", "coils:5:4: a row is \"x y z current\""},
    {HEADER "1 1 nan 5\n", "", "coils:4:4"},
    {HEADER "1.5 0 0 1,000 1 PF\nend", "", "coils:4:1: a comma in this row could be"},
    {HEADER "1,5;0;0,3;1000;1;PF\nend", "", "a comma in this row could be"},
    {HEADER "end", "", "no filament"},
    {HEADER "0 0 0 5 1 a\nend", "", "must be positive"},
    {"periods 2\nmirror Z\n" SQUARE "end", "", "coils:2:1"},
    {HEADER SQUARE "end", "currents: {2: 1}", "no such group"},
    {HEADER SQUARE "end", "currents: {1: 1, square: 2}", "has a multiplier already"},
    {HEADER SQUARE "end", "tabulate: [9, 9, 9]", "the table has no region"},
    {HEADER SQUARE "end", "r: [1, 2]", "add \"tabulate\""},
    {HEADER SQUARE "end", "tabulate: [9999, 9999, 9999], r: [1, 2], z: [0, 1]", "limit"},
    {HEADER SQUARE "end", TABLE ", table_file: coils", "would be overwritten"},
    {HEADER SQUARE "end", TABLE ", table_file: no/table", "cannot save the table"},
};

START_TEST(a_faulty_file_is_refused)
{
    assert_contains(open_coils(faults[_i].content, faults[_i].parameters).error,
                    faults[_i].message);
}
END_TEST

SUITE(coils)
{
    ADD_EACH(a_square_has_its_field_on_the_axis, squares);
    ADD_EACH(a_row_alone_is_a_circle, around_loop);
    ADD(a_polygon_of_many_sides_tends_to_the_circle);
    ADD_EACH(two_rows_are_one_segment, segments);
    ADD(the_field_is_accurate_close_to_a_wire);
    ADD(an_open_filament_gets_a_warning);
    ADD(coils_after_the_end_get_a_warning);
    ADD(each_group_has_its_multiplier);
    ADD_EACH(a_table_converges_and_reports_its_error, regions);
    ADD(a_table_leaves_the_wires_to_the_exact_field);
    ADD(a_saved_table_is_used_again_only_while_it_is_right);
    ADD(a_saved_table_is_written_through_links);
    ADD_EACH(a_link_to_no_place_for_a_table_is_refused_and_kept, bad_links);
    ADD_EACH(a_table_that_is_made_again_keeps_its_permissions, modes);
    ADD(a_read_only_table_is_used_but_not_replaced);
    ADD(a_table_has_the_same_bits_on_any_threads);
    ADD_EACH(a_faulty_file_is_refused, faults);
}
