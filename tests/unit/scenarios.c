/* What a scenario may say, and the message for what it may not. */
#include "support/reference.h"

#define TIME "time: {end: 1, step: 0.0625}\n"
#define ONE "particles: {position: [0, 1, 0.1], velocity: [0.09, 0.05, 0.2]}\n"
#define BASE RADIAL "method: esav\n"

static const char *const spellings[] = {
    "\xef\xbb\xbf" PAPER,
    "# caf\xe9\r\n" PAPER,
    "---\n" PAPER "...\n---\n",
    "Field: Radial\nMETHOD: {Name: ESAV, Order: 2}\n" ONE TIME,
    "field:\n  name: radial\n  epsilon: 1.0d0\nmethod: 'esav'\noutput:\n" ONE TIME,
    "field: [radial]\nmethod: esav\n" TIME
    "particles:\n- position: [0,1,.1]\n  velocity: [9e-2, \"0.05\", +0.2]",
    "field: {name: radial, epsilon: &one 1}\nmethod: esav\n" ONE "time: {end: *one, step: 0.0625}",
    "field: radial\nmethod: esav\n" TIME
    "particles: {<<: {position: [0, 1, 0.1], velocity: [1, 1, 1]}, velocity: [0.09, 0.05, 0.2]}",
};

START_TEST(other_spellings_give_the_same_run)
{
    ck_assert(same_bits(trace(spellings[_i]).particles, trace(PAPER).particles));
}
END_TEST

static const struct {
    const char *yaml, *message;
} faults[] = {
    {"", "case.yaml:1:1: this is empty"},
    {"x,y,z\n1,2,3\n", "not a scenario"},
    {RADIAL "method: esva\n" TIME,
     "case.yaml:3:9: unknown method \"esva\"; did you mean \"esav\"?"},
    {RADIAL "method: uniform\n" TIME, "3:9: \"uniform\" is a field, not a method"},
    {RADIAL "method: ../esav.so\n" TIME, "no path"},
    {RADIAL "method: {order: 1}\n" TIME, "3:9: this method has no name"},
    {RADIAL "method: {name: esav, order: 3}\n" TIME,
     "3:29: \"order\" is \"3\"; it must be one of: 1, 2"},
    {RADIAL "method: {name: sav, shfit: 3}\n" TIME,
     "3:21: unknown key \"shfit\" in sav; did you mean \"shift\"?"},
    {RADIAL "method: {name: mesav, scale: 0}\n" TIME, "it must be more than 0"},
    {RADIAL "method: triple-jump\n" TIME, "lacks \"base\""},
    {RADIAL TIME, "lacks \"method\""},
    {PAPER "outptu: {}", "5:1: unknown key \"outptu\" in the scenario; did you mean \"output\"?"},
    {PAPER "method: sav", "5:1: key \"method\" is repeated in the scenario (see line 3)"},
    {BASE "time: {end: 1, step: 1, Step: 2}", "4:25: key \"step\" is repeated"},
    {BASE "time: {end: 1, step: 0}", "4:22: \"step\" is \"0\"; it must be a positive number"},
    {BASE "time: {end: 1, step: -0.1}", "to run backward"},
    {BASE "time: {end: .inf, step: 1}", "4:13: \"end\" is \".inf\"; it must be a finite number"},
    {BASE "time: {end: nan, step: 1}", "finite"},
    {BASE "time: {end: 1e999, step: 1}", "finite"},
    {BASE "time: {end: 0x10, step: 1}", "\"end\" is \"0x10\""},
    {BASE "time: {end: 1}", "4:7: time lacks \"step\""},
    {BASE "time: {end: 1, step: 0,1}", "decimal point"},
    {BASE "time: {end: 1, step:0.1}", "space after the colon"},
    {BASE "time:\n  end: 1,000\n  step: 1",
     "5:8: \"end\" is \"1,000\"; it must be a number with a decimal point and no thousands"},
    {BASE "time:\n\tend: 1", "5:1: this line is indented with a tab"},
    {BASE "time: {end: 1, step: 1e-300}", "past the limit"},
    {BASE "time: {start: 1e18, end: 1.000000001e18, step: 1}", "lost in the round-off"},
    {BASE "time: {end: 1, step: 1", "invalid YAML"},
    {BASE "time: *later", "has no anchor"},
    {BASE "time: &loop [*loop]", "inside its own anchor"},
    {PAPER "---\n" PAPER, "5:1: a second document"},
    {PAPER "output: {every: 0}", "from 1 to"},
    {PAPER "output: {every: 1.5}", "a whole number"},
    {PAPER "output: orbit.csv", "with keys from: trajectory"},
};

START_TEST(a_fault_gets_its_place_cause_and_remedy)
{
    assert_refused(attempt(faults[_i].yaml), faults[_i].message);
}
END_TEST

static const struct {
    const char *setting, *message;
} bad_settings[] = {
    {"time.step", "--set time.step: there is no value"},
    {"time..step=1", "not a dotted path"},
    {"time.stpe=1", "--set time.stpe: unknown key \"stpe\" in time; did you mean \"step\"?"},
    {"output.final=run #1.csv", "quote the value"},
    {"time.step=[", "--set time.step: invalid YAML"},
    {"particles.position.3=1", "not an index into this list of 3"},
    {"particles.position=[1, 2]", "three numbers"},
    {"particles.position=[0,5, 1]",
     "\"0,5\" in \"position\" could be one number with a decimal comma"},
    {"particles.count=0", "from 1 to"},
    {"particles.file=start.csv", "has no effect beside \"file\""},
    {"particles={file: absent.csv}", "cannot read \"absent.csv\""},
    {"particles=[]", "at least one group"},
    {"particles.position={uniform: {min: [0, 2, 0], max: [1, 1, 1]}}", "at least \"min\""},
    {"particles.velocity={normal: {sigma: -1}}", "zero or more"},
    {"particles.velocity={}", "give exactly one of"},
    {"field.epsilon=0", "more than 0"},
};

START_TEST(a_faulty_setting_is_named)
{
    assert_refused(attempt(PAPER, bad_settings[_i].setting), bad_settings[_i].message);
}
END_TEST

START_TEST(a_setting_changes_one_use_of_an_anchor)
{
    const struct outcome run =
        trace("field: uniform\nmethod: esav\ntime: {end: 0, step: 1}\n"
              "particles: [&one {position: [1, 2, 3], velocity: [0, 0, 0]}, *one, {<<: *one}]",
              "particles.1.position.2=7", "particles.2.position.0=9");
    ck_assert_double_eq(distance(run.particles[0].position, (double[]){1, 2, 3}), 0);
    ck_assert_double_eq(distance(run.particles[1].position, (double[]){1, 2, 7}), 0);
    ck_assert_double_eq(distance(run.particles[2].position, (double[]){9, 2, 3}), 0);
}
END_TEST

START_TEST(a_method_that_cannot_start_names_its_parameter_and_touches_nothing)
{
    const char *yaml = "field: {name: uniform, E: [1, 0, 0]}\nmethod: sav\n" TIME
                       "output: {trajectory: old.csv}\nparticles:\n"
                       "- {position: [0, 0, 0], velocity: [1, 0, 0]}\n"
                       "- {position: [2, 0, 0], velocity: [2, 0, 0]}";
    write_file("old.csv", "precious");
    assert_refused(attempt(yaml),
                   "case.yaml:2:9: particle 1 cannot start at (2, 0, 0), where U = -2");
    assert_refused(attempt(yaml, "method.shift=2"), "raise \"shift\"");
    assert_refused(attempt(yaml, "method=mesav"), "give a positive \"scale\"");
    assert_refused(attempt(yaml, "method={name: triple-jump, base: mesav}"), "\"scale\"");
    ck_assert_str_eq(read_file("old.csv"), "precious");
}
END_TEST

SUITE(scenarios)
{
    ADD_EACH(other_spellings_give_the_same_run, spellings);
    ADD_EACH(a_fault_gets_its_place_cause_and_remedy, faults);
    ADD_EACH(a_faulty_setting_is_named, bad_settings);
    ADD(a_setting_changes_one_use_of_an_anchor);
    ADD(a_method_that_cannot_start_names_its_parameter_and_touches_nothing);
}
