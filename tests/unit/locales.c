/* A program that links the library may set any locale. Turkish has both a decimal comma and an I
 * whose lower case is not i. */
#include "support/support.h"

#include <locale.h>

static const char *const scenarios[] = {
    "UNITS: SI\nfield: {name: GRID, FILE: map.csv}\nmethod: BORIS\nTIME: {end: 1.5 ns, step: 0.25 "
    "ns}\n"
    "PARTICLES: {species: electron, FILE: start.csv}\noutput: {FINAL: final.csv}",
    "field: {name: formula, U: 0.25*SIN(PI*x), B: [0, 0, 1.5]}\nmethod: {name: sav, SHIFT: 2.5}\n"
    "time: {end: 1.5, step: 0.25}\nparticles: {file: start.csv}\noutput: {final: final.csv}",
};

START_TEST(the_locale_changes_nothing)
{
    write_file("start.csv", "x,y,z,vx,vy,vz\n0.25,0,0.50000000000000000000001,1.5,0,0\n");
    write_file("map.csv",
               "R [m],Z [m],ELECTRIC POTENTIAL [V]\n0,0,0.5\n0,1.5,1\n1.5,0,2\n1.5,1.5,3\n");
    trace(scenarios[_i]);
    const char *expected = read_file("final.csv");
    /* NOLINTNEXTLINE(cert-env33-c): a fixed command */
    ck_assert_msg(system("localedef -i tr_TR -f ISO-8859-9 ./chosen") == 0,
                  "this test needs the Debian package locales");
    setenv("LOCPATH", ".", 1);
    ck_assert_ptr_nonnull(setlocale(LC_ALL, "chosen"));
    ck_assert_str_eq(text("%g", 0.5), "0,5");
    trace(scenarios[_i]);
    ck_assert_str_eq(read_file("final.csv"), expected);
    assert_refused(attempt(scenarios[1], "field.U=-9.5"), "at (0.25, 0, 0.5), where U = -9.5");
    setlocale(LC_ALL, "C");
}
END_TEST

SUITE(locales)
{
    ADD_EACH(the_locale_changes_nothing, scenarios);
}
