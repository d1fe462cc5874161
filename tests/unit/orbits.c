/* Times, rows and energies of simple runs. */
#include "support/reference.h"

#define GYRATION                                                                                   \
    "field: {name: uniform, B: [0, 0, 1]}\nmethod: esav\noutput: {trajectory: orbit.csv}\n"        \
    "particles: {position: [0, 0, 0], velocity: [1, 0, 0]}\n"

START_TEST(saved_speed_stays_1_at_a_long_step)
{
    trace(GYRATION "time: {end: 50, step: 0.5}");
    const struct sheet sheet = read_sheet("orbit.csv");
    ck_assert_str_eq(sheet.header, "id,t,x,y,z,vx,vy,vz,energy,modified_energy");
    ck_assert_uint_eq(sheet.rows, 101);
    double error = 0;
    for (size_t i = 0; i < sheet.rows; i++) {
        const double t = cell(&sheet, i, "t");
        error = worse(error, hypot(cell(&sheet, i, "vx") - cos(t), cell(&sheet, i, "vy") + sin(t)));
    }
    ck_assert_double_le(error, 1e-14);
}
END_TEST

static const struct {
    const char *time;
    int every;
    size_t rows;
    double before_last, last;
} spans[] = {
    {"{end: 1, step: 0.3}", 1, 5, 3 * 0.3, 1},
    {"{end: -10, step: 0.1}", 10, 11, -9, -10},
    {"{end: 1.1, step: 0.1}", 1, 12, 1, 1.1},
    {"{end: 0.3, step: 0.1}", 1, 4, 0.2, 0.3},
    {"{end: 1, step: 0.1}", 4, 4, 0.8, 1},
    {"{end: 1, step: 0.1}", 1000, 2, 0, 1},
    {"{end: 1, step: 7}", 1, 2, 0, 1},
    {"{start: 5, end: 4, step: 0.4}", 1, 4, 4.2, 4},
    {"{start: 1e6, end: 1000000.3, step: 0.1}", 1, 4, 1000000.2, 1000000.3},
    {"{end: 2000, step: 0.1}", 1, 20001, 19999 * 0.1, 2000},
};

START_TEST(rows_are_at_exact_times_and_land_on_the_end)
{
    const struct outcome run =
        trace(text(GYRATION "time: %s", spans[_i].time), text("output.every=%d", spans[_i].every));
    const struct sheet sheet = read_sheet("orbit.csv");
    ck_assert_uint_eq(sheet.rows, spans[_i].rows);
    ck_assert_double_eq(cell(&sheet, sheet.rows - 2, "t"), spans[_i].before_last);
    ck_assert_double_eq(cell(&sheet, sheet.rows - 1, "t"), spans[_i].last);
    ck_assert_double_eq(run.particles->t, spans[_i].last);
    assert_near(run.particles->velocity[1], -sin(spans[_i].last - run.summary.start), 1e-9);
}
END_TEST

START_TEST(a_run_of_no_length_writes_its_start_once)
{
    const struct outcome run = trace(GYRATION "time: {start: 2, end: 2, step: 0.1}");
    ck_assert_uint_eq(read_sheet("orbit.csv").rows, 1);
    ck_assert_int_eq(run.particles->status, LARMOR_STATUS_DONE);
}
END_TEST

static const int sizes[] = {3, 300, 5000, 9000};

START_TEST(rows_are_ordered_by_time_then_id_and_read_back_exactly)
{
    const size_t count = (size_t)sizes[_i];
    const struct outcome run = trace(PAPER, text("particles.count=%zu", count),
                                     "particles.velocity={normal: {sigma: 0.1}}",
                                     "output={trajectory: orbit.csv, final: final.csv, every: 3}");
    const struct sheet orbit = read_sheet("orbit.csv");
    const struct sheet final = read_sheet("final.csv");
    ck_assert_str_eq(final.header, "id,t,x,y,z,vx,vy,vz,energy,modified_energy,status");
    ck_assert_uint_eq(orbit.rows, 7 * count);
    ck_assert_uint_eq(final.rows, count);
    size_t wrong = 0;
    for (size_t i = 0; i < orbit.rows; i++) {
        const size_t sample = i / count;
        wrong += cell(&orbit, i, "id") != (double)(i % count);
        wrong += cell(&orbit, i, "t") != fmin(1, 0.1875 * (double)sample);
        wrong += cell(&orbit, i, "vz") != run.particles[i % count].velocity[2];
    }
    for (size_t id = 0; id < count; id++) {
        wrong += cell(&final, id, "x") != run.particles[id].position[0];
        wrong += cell(&orbit, 6 * count + id, "energy") != run.particles[id].energy;
    }
    ck_assert_uint_eq(wrong, 0);
}
END_TEST

static const char *const exponential[] = {"method=esav", "method={name: mesav, scale: 1}"};

/* U = 1e4 at the start, and exp(U) would overflow. */
START_TEST(a_large_potential_does_not_overflow)
{
    const struct outcome run =
        trace("field: {name: uniform, E: [-1, 0, 0]}\ntime: {end: 1, step: 0.001}\n"
              "particles: {position: [1e4, 0, 0], velocity: [1, 0, 0]}",
              exponential[_i]);
    assert_near(run.particles->position[0], 10000.5, 1e-6);
    assert_near(run.particles->modified_energy, 10000.5, 1e-9);
}
END_TEST

START_TEST(the_summary_has_the_worst_error_even_with_no_output)
{
    const char *yaml = QUARTIC "method: {name: sav, shift: 30}\ntime: {end: 5, step: 0.02}";
    trace(yaml, "output.trajectory=orbit.csv");
    const struct sheet sheet = read_sheet("orbit.csv");
    double worst = 0;
    for (size_t i = 0; i < sheet.rows; i++) {
        const double x = cell(&sheet, i, "x");
        const double y = cell(&sheet, i, "y");
        const double U =
            pow(x, 3) - pow(y, 3) + pow(x, 4) / 5 + pow(y, 4) + pow(cell(&sheet, i, "z"), 4);
        const larmor_vec3 v = vec(&sheet.values[i * sheet.columns + 5]);
        worst = worse(worst, fabs((larmor_dot(v, v) / 2 + U) / 0.2004 - 1));
    }
    assert_relative(trace(yaml).summary.energy_error, worst, 1e-9);
    /* A large run looks less often, and must still find about the same. */
    assert_relative(trace(yaml, "particles.count=4000").summary.energy_error, worst, 0.1);
}
END_TEST

SUITE(orbits)
{
    ADD(saved_speed_stays_1_at_a_long_step);
    ADD_EACH(rows_are_at_exact_times_and_land_on_the_end, spans);
    ADD(a_run_of_no_length_writes_its_start_once);
    ADD_EACH(rows_are_ordered_by_time_then_id_and_read_back_exactly, sizes);
    ADD_EACH(a_large_potential_does_not_overflow, exponential);
    ADD(the_summary_has_the_worst_error_even_with_no_output);
}
