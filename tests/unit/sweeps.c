/* A sweep, against its single runs. */
#include "support/support.h"

#define SCENARIO                                                                                   \
    "units: si\nconstants: {k: 1e3, idle: 1, V: 1 V}\n"                                            \
    "field:\n  - {name: uniform, B: [0, 0, 0.01]}\n"                                               \
    "  - {name: modulated, factor: k/1e3, base: [{name: formula, U: a*V*x^2, constants: {a: 900, " \
    "V: 1 V, W: 1 W}}, "                                                                           \
    "{name: formula, U: k*z^2}]}\n"                                                                \
    "method: {name: composition, base: boris, order: 4}\n"                                         \
    "interactions: {name: gas, model: hard-sphere, mass: 4 u, temperature: 300 K, pressure: 1 "    \
    "Pa, cross_section: 1 nm^2}\n"                                                                 \
    "particles: {species: proton, count: 20, position: {normal: {sigma: 1 mm}}, velocity: "        \
    "{maxwellian: {temperature: 1 eV}}}\n"                                                         \
    "stop: {name: wall, outside: {sphere: {radius: 3 cm}}}\ntime: {end: 10 us, "                   \
    "steps_per_gyration: 100}\n"                                                                   \
    "output:\n  final: f.csv\n  trajectory: t.csv\n  every: 50\n  columns: [stop, U]\n"            \
    "  section: {file: c.csv, normal: z}\n  statistics: {file: s.csv, of: speed}\n"                \
    "  histograms: {file: h.csv, over: time, axes: {x: {from: -3 cm, to: 3 cm, bins: 5}}}\n"

static const struct {
    const char *path, *sweep, *values[3];
    double last;
} sweeps[] = {
    {"field.0.B.2", "{from: 10 mT, to: 0.03 T, count: 3}", {"10 mT", "0.02 T", "0.03 T"}, 0.03},
    {"field.1.base.0.constants.a",
     "{from: 10, to: 1000, count: 3, log: true}",
     {"10", "100", "1000"},
     1000},
    {"constants.k", "{from: 0.1, to: 0.5, count: 3}", {"0.1", "0.3", "0.5"}, 0.5},
    {"method.order", "[6, 8, 4]", {"6", "8", "4"}, 4},
    {"interactions.pressure", "{values: [1 Pa, 0.1 Torr, 3 Pa]}", {"1 Pa", "0.1 Torr", "3 Pa"}, 3},
    {"stop.outside.sphere.radius",
     "{from: 1 cm, to: 2 cm, count: 3}",
     {"1 cm", "1.5 cm", "2 cm"},
     0.02}};

/* The single run's rows are the sweep's from `first` on. Returns where the next run's begin. */
static size_t assert_same_rows(const struct sheet *whole, const char *file, size_t first,
                               double first_id)
{
    const struct sheet single = read_sheet(file);
    size_t unlike = 0;
    ck_assert_uint_ge(whole->rows, first + single.rows);
    ck_assert_uint_eq(whole->columns, single.columns + 1);
    for (char *name = strtok(text("%s", single.header), ","); name; name = strtok(NULL, ",")) {
        for (size_t row = 0; row < single.rows; row++) {
            const double own = cell(&single, row, name) + (strcmp(name, "id") ? 0 : first_id);
            const double swept = cell(whole, first + row, name);
            unlike += own != swept && !(isnan(own) && isnan(swept));
        }
    }
    ck_assert_msg(!unlike, "%zu cells of %s differ", unlike, file);
    return first + single.rows;
}

START_TEST(a_sweep_equals_its_single_runs)
{
    static const char *const files[] = {"f.csv", "t.csv", "c.csv", "s.csv", "h.csv"};
    const struct outcome sweep =
        trace(text(SCENARIO "sweep: {%s: %s}", sweeps[_i].path, sweeps[_i].sweep));
    struct sheet whole[COUNT_OF(files)];
    size_t next[COUNT_OF(files)] = {0};
    uint64_t evaluations = 0, stopped = 0;
    for (size_t k = 0; k < COUNT_OF(files); k++)
        whole[k] = read_sheet(files[k]);
    for (size_t n = 0; n < 3; n++) {
        const struct outcome single =
            trace(SCENARIO, text("%s=%s", sweeps[_i].path, sweeps[_i].values[n]));
        evaluations += single.summary.evaluations;
        stopped += single.summary.stopped;
        ck_assert(same_bits(&single.particles[19], &sweep.particles[20 * n + 19]));
        for (size_t k = 0; k < COUNT_OF(files); k++)
            next[k] = assert_same_rows(&whole[k], files[k], next[k], 20.0 * (double)n);
    }
    for (size_t k = 0; k < COUNT_OF(files); k++)
        ck_assert(next[k] == whole[k].rows &&
                  cell(&whole[k], next[k] - 1, sweeps[_i].path) == sweeps[_i].last);
    ck_assert(sweep.summary.particles == 60 && sweep.summary.sweep_runs == 3);
    ck_assert(sweep.summary.evaluations == evaluations && sweep.summary.stopped == stopped);
}
END_TEST

#define FALL                                                                                       \
    "field: {name: uniform, E: [1, 0, 0], B: [0, 0, 0]}\nmethod: boris\ntime: {end: 2, step: "     \
    "0.5}\n"                                                                                       \
    "particles: {position: [0, 0, 0], velocity: [0, 0, 0]}\noutput: {final: f.csv}\n"

START_TEST(the_last_path_changes_fastest_and_a_name_is_a_quantity)
{
    const char *yaml =
        FALL "define: {ratio: y/across}\n"
             "sweep: {field.E.0: [1, 2], field.E.1: {values: [3, 4, 5], name: across}}";
    trace(yaml, "output.columns=ratio");
    struct sheet sheet = read_sheet("f.csv");
    ck_assert_uint_eq(sheet.rows, 6);
    ck_assert(cell(&sheet, 4, "x") == 4 && cell(&sheet, 4, "y") == 8 &&
              cell(&sheet, 4, "ratio") == 2);
    ck_assert(cell(&sheet, 4, "field.E.0") == 2 && cell(&sheet, 4, "across") == 4);
    trace(yaml, "field.E.1=7");
    sheet = read_sheet("f.csv");
    ck_assert(sheet.rows == 2 && cell(&sheet, 1, "y") == 14 && cell(&sheet, 1, "across") == 7);
}
END_TEST

/* The files are gone before the second run. */
START_TEST(what_does_not_change_is_not_read_again)
{
    const char *map = "x,y,z,U\n";
    for (int k = 0; k < 64; k++)
        map =
            text("%s%d,%d,%d,%d\n", map, 9 * (k % 4) - 9, k / 4 % 4 - 1, k / 16 - 1, -9 * (k % 4));
    write_file("map.csv", map);
    write_file("p.csv", "x,y,z,vx,vy,vz\n0,0,0,0,0,0\n");
    larmor_context *context = test_context();
    larmor_scenario *scenario = NULL;
    larmor_run *run = NULL;
    ck_assert(!larmor_scenario_parse(
        context, FALL "constants: {k: 1}\nsweep: {constants.k: [1, 2, 3]}",
        (const char *[]){"field={name: modulated, factor: k, base: {name: grid, file: map.csv}}",
                         "particles={file: p.csv}", NULL},
        &scenario));
    ck_assert_msg(!larmor_run_new(scenario, &run), "%s", larmor_context_error(context));
    ck_assert(!remove("map.csv") && !remove("p.csv"));
    ck_assert_msg(!larmor_run_execute(run, NULL, NULL), "%s", larmor_context_error(context));
    assert_near(larmor_run_particle(run, 2)->position[0], 6, 1e-12);
    ck_assert_ptr_null(larmor_run_particle(run, 3));
    larmor_run_free(run);
    larmor_scenario_free(scenario);
    larmor_context_free(context);
}
END_TEST

START_TEST(a_warning_names_the_values_that_it_is_for)
{
    const struct outcome run =
        trace(FALL "stop: {above: {x: 9}}\nsweep: {stop.above.x: [9, -1, 8, -2, -3]}");
    assert_tells(run, "start-beyond-stop", "(with stop.above.x = -1");
    assert_tells(run, "start-beyond-stop",
                 "2 more of the sweep's 5 runs: stop.above.x = -2; stop.above.x = -3");
    ck_assert_int_eq(run.notice_count, 2);
}
END_TEST

START_TEST(a_run_that_cannot_start_loses_none_before_it)
{
    const struct outcome run =
        attempt(FALL "sweep: {field.B.2: [1, 2, 0]}", "time={end: 1, steps_per_gyration: 50}");
    ck_assert_int_eq(run.result, LARMOR_FAILED);
    assert_contains(run.error, "(with field.B.2 = 0). The outputs have the sweep's first 2 runs");
    ck_assert_uint_eq(read_sheet("f.csv").rows, 2);
}
END_TEST

START_TEST(weights_are_those_of_one_run)
{
    const struct outcome run = trace(FALL "sweep: {field.E.0: [1, 2]}", "particles.total=3");
    ck_assert(run.summary.weight == 3 && run.summary.effective_particles == 1);
    ck_assert_int_eq(rename("f.csv", "all.csv"), 0);
    assert_warns(trace(FALL, "particles={file: all.csv, weight: file}"), "pooled-sweep");
}
END_TEST

static const char *const mistakes[][2] = {
    {"feild.0.B.2: [1]", "did you mean \"field.0.B.2\""},
    {"field.1.bse.0.constants.a: [1]", "did you mean \"field.1.base.0.constants.a\""},
    {"field.1.base.0.constants.b: [1]", "names nothing"},
    {"method.ordre: [2]", "did you mean \"order\""},
    {"field.2.B.2: [1]", "from 0 to 1"},
    {"field.0.B: [1]", "as in \"field.0.B.0\""},
    {"field.0.E.0: [1]", "write \"field.0.E\" there first"},
    {"constants.kk: [1]", "did you mean \"constants.k\""},
    {"constants.idle: [1]", "no expression uses"},
    {"stop.sphere.radius: [1]", "did you mean \"stop.outside.sphere.radius\""},
    {"constants.V: [1 V]", "hides the scenario's \"V\""},
    {"field.1.base.0.constants.W: [1 W]", "no expression uses"},
    {"stop.outside.sphere.radius: [1, 2]", "these values have no unit"},
    {"field.1.base.0.constants.V: [200 eV]", "another dimension"},
    {"field.0.B.2: {values: [1], name: k}", "a constant that this path does not change"},
    {"particles.count: [1]", "put a scan"},
    {"method.order: [4, 3, 6]", "(with method.order = 3)"},
    {"field.0.B.2: [1 T, 2]", "has no unit"},
    {"field.0.B.2: [1 V]", "has another"},
    {"constants.k: [1 V, 2 m]", "of the dimension of its other values"},
    {"constants.k: {from: 1, to: 2, count: 1000}, field.0.B.2: {from: 1, to: 2, count: 1000}",
     "1e+06 runs"},
    {"constants.k: {values: [1], name: x}", "built-in"},
    {"stop.outside.sphere.radius: [1 m], stop.Outside.sphere.radius: {values: [2 m], name: R2}",
     "keep only one"}};

START_TEST(a_bad_sweep_is_refused_before_any_run)
{
    assert_refused(attempt(text(SCENARIO "sweep: {%s}", mistakes[_i][0])), mistakes[_i][1]);
    ck_assert_ptr_null(fopen("t.csv", "r"));
}
END_TEST

START_TEST(a_swept_item_makes_no_decimal_comma_of_its_list)
{
    trace("units: si\nfield: {name: uniform, E: [0,0,0]}\nmethod: boris\ntime: {end: 1, step: 1}\n"
          "particles: {species: {charge: 1, mass: 1}, position: [0, 0, 0], velocity: [0, 0, 0]}\n"
          "sweep: {field.E.2: [1 kV/m, 2 kV/m]}\noutput: {final: f.csv}");
    const struct sheet sheet = read_sheet("f.csv");
    assert_near(cell(&sheet, 1, "vz"), 2000, 1e-9);
    assert_refused(attempt("field: {name: uniform, E: [0,5, 1]}\nsweep: {field.E.2: [1, 2]}"),
                   "decimal comma");
}
END_TEST

SUITE(sweeps)
{
    ADD_EACH(a_sweep_equals_its_single_runs, sweeps);
    ADD(the_last_path_changes_fastest_and_a_name_is_a_quantity);
    ADD(what_does_not_change_is_not_read_again);
    ADD(a_warning_names_the_values_that_it_is_for);
    ADD(a_swept_item_makes_no_decimal_comma_of_its_list);
    ADD(weights_are_those_of_one_run);
    ADD(a_run_that_cannot_start_loses_none_before_it);
    ADD_EACH(a_bad_sweep_is_refused_before_any_run, mistakes);
}
