/* Weights: where they come from, and that every fraction has them. */
#include "support/reference.h"

/* Those that go right reach the wall. */
#define FLIGHT                                                                                     \
    "field: {name: uniform, B: [1, 0, 0]}\nmethod: boris\ntime: {end: 2, step: 0.5}\n"             \
    "stop: {above: {x: 1}}\noutput: {final: f.csv}\n"
#define FROM_FILE FLIGHT "particles: {file: p.csv, weight: file}\n"
#define PROTONS                                                                                    \
    FLIGHT "units: si\nparticles: {species: proton, count: 4, position: [0, 0, 0], velocity: [1, " \
           "0, 0]}\n"

static void write_particles(const char *header, const char *second)
{
    write_file("p.csv", text("x,y,z,vx,vy,vz,%s\n0,0,0,1,0,0,1\n0,0,0,-1,0,0,%s\n0,0,0,1,0,0,2\n"
                             "0,0,0,-1,0,0,0\n",
                             header, second));
}

START_TEST(the_lost_fraction_is_by_weight)
{
    write_particles("weight", "7");
    const struct outcome run = trace(FROM_FILE);
    const struct sheet sheet = read_sheet("f.csv");
    ck_assert_str_eq(run.messages, "");
    assert_near(run.summary.lost_fraction, 0.3, 1e-15);
    assert_near(run.summary.lost_fraction_error, sqrt(5 * 0.49 + 49 * 0.09) / 10, 1e-15);
    assert_near(run.summary.effective_particles, 100 / 54.0, 1e-15);
    ck_assert(run.summary.weight == 10 && cell(&sheet, 1, "weight") == 7);
    ck_assert_uint_eq(run.summary.stopped, 2);
}
END_TEST

START_TEST(an_unused_column_gets_a_note_and_changes_nothing)
{
    write_particles("weighting", "7");
    const struct outcome run = trace(FROM_FILE, "particles={file: p.csv}");
    assert_contains(run.messages, "add \"weight: file\"");
    ck_assert(run.summary.lost_fraction == 0.5 && !strstr(read_sheet("f.csv").header, "weight"));
}
END_TEST

START_TEST(a_total_rescales_a_file_and_goes_on_in_a_second_run)
{
    write_particles("weight", "7");
    trace(FROM_FILE, "particles.total=50");
    ck_assert_int_eq(rename("f.csv", "first.csv"), 0);
    const struct outcome run =
        trace(FROM_FILE, "particles={file: first.csv, only: done, weight: file}");
    ck_assert(run.summary.weight == 35);
    assert_warns(trace(FROM_FILE, "particles={file: first.csv, only: done}"), "dropped-weights");
}
END_TEST

static const struct {
    const char *setting;
    double each;
} amounts[] = {{"particles.weight=2.5", 2.5},
               {"particles.total=1e19 1/s", 2.5e18},
               {"particles.total=8 kHz", 2000},
               {"particles.total=2 mA", 5e-4 / CHARGE},
               {"particles.total=1 nC", 2.5e-10 / CHARGE},
               {"particles={species: alpha, total: 1 A, position: [0, 0, 0], velocity: [{values: "
                "[1, 2]}, 0, 0]}",
                0.25 / CHARGE}};

START_TEST(a_total_is_shared_evenly)
{
    trace(PROTONS, amounts[_i].setting);
    const struct sheet sheet = read_sheet("f.csv");
    assert_relative(cell(&sheet, 1, "weight"), amounts[_i].each, 1e-15);
}
END_TEST

/* Each column has twice as many doubly charged ions as singly charged ones. */
static const struct {
    const char *header, *second, *total;
    double first;
} mixtures[] = {{"weight", "2", "30", 10},
                {"weight", "2", "50 e", 10},
                {"weight", "2", "5 A", 1 / CHARGE},
                {"weight [nC]", "4", "30", 10},
                {"weight [nC]", "4", "50 e", 10}};

START_TEST(a_total_keeps_the_proportions_of_a_files_charge_states)
{
    write_file("p.csv", text("x,y,z,vx,vy,vz,mass [u],charge [e],%s\n0,0,0,1,0,0,4,1,1\n"
                             "0,0,0,1,0,0,4,-2,%s\n",
                             mixtures[_i].header, mixtures[_i].second));
    trace(FROM_FILE "units: si\n", text("particles.total=%s", mixtures[_i].total));
    const struct sheet sheet = read_sheet("f.csv");
    assert_relative(cell(&sheet, 0, "weight"), mixtures[_i].first, 1e-15);
    assert_relative(cell(&sheet, 1, "weight"), 2 * mixtures[_i].first, 1e-15);
}
END_TEST

static const char *const bad_cells[] = {"-1", "nan", "inf", "1e200"};

START_TEST(a_bad_weight_is_refused_at_its_row)
{
    write_particles("weight", bad_cells[_i]);
    assert_refused(attempt(FROM_FILE), "p.csv:3:");
}
END_TEST

#define SECOND(keys)                                                                               \
    "particles=[{species: proton, position: [0, 0, 0], velocity: [1, 0, 0], total: 1 A}, "         \
    "{species: proton, position: [0, 0, 0], velocity: [1, 0, 0]" keys "}]"

static const char *const mistakes[][2] = {
    {"particles.weight=-1", "positive"},
    {"particles.weight=file", "this group has no \"file\""},
    {"particles.total=1 MW", "divide a power"},
    {"particles={file: p.csv, species: proton, weight: file}", "has no column \"weight\""},
    {"particles={species: {charge: 0, mass: 1 u}, position: [0, 0, 0], velocity: [1, 0, 0], total: "
     "1 A}",
     "no charge"},
    {SECOND(""), "give it a \"total\" or a \"weight\" too"},
    {SECOND(", total: 5"), "another group has a rate"},
    {SECOND(", total: 1 A, weight: 2"), "keep one"}};

START_TEST(weights_that_mean_nothing_are_refused)
{
    write_particles("other", "7");
    assert_refused(attempt(PROTONS, mistakes[_i][0]), mistakes[_i][1]);
}
END_TEST

START_TEST(a_scan_keeps_the_name_weight_unless_there_are_weights)
{
    const char *scan = "particles.velocity=[{values: [3, 4], name: weight}, 0, 0]";
    trace(PROTONS, scan, "output.columns=weight");
    const struct sheet sheet = read_sheet("f.csv");
    ck_assert(cell(&sheet, 7, "weight") == 4);
    assert_refused(attempt(PROTONS, scan, "particles.weight=2"), "also the name of a scan");
}
END_TEST

SUITE(weights)
{
    ADD(the_lost_fraction_is_by_weight);
    ADD(an_unused_column_gets_a_note_and_changes_nothing);
    ADD(a_total_rescales_a_file_and_goes_on_in_a_second_run);
    ADD_EACH(a_total_is_shared_evenly, amounts);
    ADD_EACH(a_total_keeps_the_proportions_of_a_files_charge_states, mixtures);
    ADD_EACH(a_bad_weight_is_refused_at_its_row, bad_cells);
    ADD_EACH(weights_that_mean_nothing_are_refused, mistakes);
    ADD(a_scan_keeps_the_name_weight_unless_there_are_weights);
}
