/* Particle files as people and programs write them. */
#include "support/reference.h"

#define FROM_FILE                                                                                  \
    "field: uniform\nmethod: esav\ntime: {end: 0, step: 1}\nparticles: {file: start.csv}"
#define HEADER "x,y,z,vx,vy,vz\n"
#define ROWS "1.5,2,3,-4,5,0.25\n7,8,9,10,11,1200\n"

static void assert_reads_the_rows(void)
{
    const struct outcome run = trace(FROM_FILE);
    ck_assert_uint_eq(run.summary.particles, 2);
    ck_assert_double_eq(orbit_error(&run.particles[0], (double[]){1.5, 2, 3, -4, 5, 0.25}), 0);
    ck_assert_double_eq(orbit_error(&run.particles[1], (double[]){7, 8, 9, 10, 11, 1200}), 0);
}

static const char *const forms[] = {
    HEADER ROWS,
    "\xef\xbb\xbf" HEADER ROWS,
    "x,y,z,vx,vy,vz\r\n1.5,2,3,-4,5,0.25\r\n7,8,9,10,11,1200\r\n\x1a",
    "x,y,z,vx,vy,vz\r1.5,2,3,-4,5,0.25\r7,8,9,10,11,1200",
    "# caf\xe9 \x81\n" HEADER ROWS,
    "X, Y, Z, Vx, VY, vZ\n" ROWS,
    "Run 7, ions\n\n" HEADER "\n,,,,,\n" ROWS "\n , , \n# end\n",
    "# x y z vx vy vz\n" ROWS,
    "# x,y,z,vx,vy,vz\n1.5 2 3 -4 5 0.25\n  7   8\t9 10 11 1200  # fast\n",
    "# columns: x, y, z, vx, vy, vz\n# x y z vx vy vz\n" HEADER ROWS,
    ",x,y,z,vx,vy,vz\n0,1.5,2,3,-4,5,0.25\n1,7,8,9,10,11,1200\n",
    "\tx\ty\tz\tvx\tvy\tvz\n0\t1.5\t2\t3\t-4\t5\t0.25\n1\t7\t8\t9\t10\t11\t1200\n",
    "vz,note,x,y,z,vx,vy\n0.25,\"a, \"\"b\"\"\",1.5,2,3,-4,5\n1200,,7,8,9,10,11\n",
    "x;y;z;vx;vy;vz\n1,5;2;3;-4;5;0,25\n7;8;9;10;11;1,2e3\n",
    "sep=;\nx;y;z;vx;vy;vz;\n1.5;2;3;-4;5;0.25;\n7;8;9;10;11;1200;\n",
    "\"x\",\"y\",\"z\",\"vx\",\"vy\",\"vz\"\n\"1,5\",2,3,-4,5,\"0,25\"\n7,8,9,10,11,\"1200\"\n",
    "x y z vx vy vz\n1,5 2,0 3,0 -4,0 5 0,25\n#7,8,9\n#TODO 5\n7 8 9 10 11 1200\n",
    HEADER "0.15D+01,2,3,\xe2\x88\x92"
           "4,5,2.5d-1\n+7.,8,9,10,11,1.2E3\n",
    "x\ty z\tvx vy\tvz\n1.5\t2\t3\t-4\t5\t0.25\n7 8\t9\t\t10 11\t 1200\n",
    "x\ty\tz\tvx\tvy\tvz\n1.5 2\t\t3\t-4\t5\t0.25\n7\t8\t9\t10\t11\t1200\n",
    "name\tx\ty\tz\tvx\tvy\tvz\tnote\nion 1\t1.5\t2\t3\t-4\t5\t0.25\t\nion "
    "2\t7\t8\t9\t10\t11\t1200\t\n",
    "x y z vx vy vz |v|\n1.5 2 3 -4 5 0.25 6\n7 8 9 10 11 1200 1200\n",
    "x,y,z,vx,vy,vz,|v|\n1.5,2,3,-4,5,0.25,6\n7,8,9,10,11,1200,1200\n",
    "| x | y | z | vx | vy | vz |\n|---|---|---|---|---|---|\n| 1.5 | 2 | 3 | -4 | 5 | 0.25 |\n"
    "| 7 | 8 | 9 | 10 | 11 | 1200 |\n",
    "# gun 2, with x, y, z and vx, vy, vz as usual\n" HEADER "# x and y are across the beam\n"
    "taken on day 3\n" ROWS,
    "2 ions\n2024 1\n! x y z vx vy vz\n" ROWS "// the end\n",
    "x,x_c,y,z,vx,vy,vz,t\n1.5,0,2,3,-4,5,0.25,noon\n7,0,8,9,10,11,1200,\n",
};

START_TEST(reads_every_form_alike)
{
    write_file("start.csv", forms[_i]);
    assert_reads_the_rows();
}
END_TEST

START_TEST(reads_utf16_of_either_byte_order)
{
    static const char content[] = HEADER ROWS;
    for (size_t big = 0; big < 2; big++) {
        unsigned char bytes[2 * sizeof content] = {big ? 0xfe : 0xff, big ? 0xff : 0xfe};
        for (size_t i = 0; content[i]; i++)
            bytes[2 * i + 2 + big] = (unsigned char)content[i];
        write_bytes("start.csv", bytes, sizeof bytes);
        assert_reads_the_rows();
        write_bytes("start.csv", bytes + 2, sizeof bytes - 2);
        assert_reads_the_rows();
    }
}
END_TEST

#define NUMBERED "id," HEADER "0,1.5,2,3,-4,5,0.25\n1,7,8,9,10,11,1200\n"
static const char *const with_trailers[] = {
    HEADER ROWS "End of the list; 2 ions in all.\n",
    HEADER ROWS "Date,2024-01-05,,,,\n1 2\n",
    HEADER ROWS "Total,10,12,6,16,1200.25\n",
    NUMBERED "Total,8.5,10,12,6,16,1200.25\nAverage,4.25,5,6,3,8,600.125\n",
    NUMBERED "\"Summe:\",8.5,10,12,6,16,1200.25\n",
    "name," HEADER "mean,1.5,2,3,-4,5,0.25\nmax,7,8,9,10,11,1200\nTOTAL,8.5,10,12,6,16,1200."
    "25\nMax,7,8,9,10,11,1200\n",
    "name," HEADER "a,1.5,2,3,-4,5,0.25\nb,7,8,9,10,11,1200\nAverage,4.25,5,6,3,8,600.125\n",
};

START_TEST(text_after_the_rows_is_no_particle_and_is_mentioned)
{
    write_file("start.csv", with_trailers[_i]);
    assert_reads_the_rows();
    assert_contains(trace(FROM_FILE).messages, "start.csv:4: the table ends above this line");
}
END_TEST

#define IN_SI FROM_FILE, "units=si", "particles.species=proton"
#define SCALED "1500,200,3,-0.004,5,0.25\n7000,800,9,0.01,11,1200\n"
static const char *const with_units[] = {
    "x [mm],y (cm),z [m],vx [km/s],vy [m/s],vz [m/s],id "
    "[-]\n1500,200,3,-0.004,5,0.25,0\n7000,800,9,0.01,11,1200,1\n",
    "x[mm] y [cm] z[m] vx (km/s) vy(m/s) vz (m/s)\n" SCALED,
    "x_mm,y/cm,z in m,vx_km/s,vy m/s,vz_m/s\n" SCALED,
    "# x / mm  y / cm  z / m  vx / km/s  vy / m/s  vz / m/s\n" SCALED,
    "\"x [mm]\";\"y [cm]\";\"z [m]\";\"vx [km/s]\";\"vy [m/s]\";\"vz [m/s]\"\n" SCALED,
    HEADER "mm,cm,m,,,\n1500,200,3,-4,5,0.25\n7000,800,9,10,11,1200\n",
    HEADER "(mm) (cm) (m) (km/s) (m/s) (m/s)\n-------\n" SCALED,
    "# x y z vx vy vz\n# mm cm m km/s m/s m/s\n" SCALED,
};

START_TEST(units_count_in_the_header_and_below_it)
{
    write_file("start.csv", with_units[_i]);
    const struct outcome run = trace(IN_SI);
    assert_near(orbit_error(&run.particles[0], (double[]){1.5, 2, 3, -4, 5, 0.25}), 0, 1e-15);
    assert_near(orbit_error(&run.particles[1], (double[]){7, 8, 9, 10, 11, 1200}), 0, 1e-15);
    assert_refused(attempt(FROM_FILE), "\"x\" is in mm, but this run is normalized");
}
END_TEST

#define PER_EV_OVER_C (CHARGE / LIGHT / PROTON) /* a proton's speed */

static const struct {
    const char *content;
    double x, vx;
    const char *told; /* or NULL for nothing */
} in_capitals[] = {
    {"X [MM],Y [MM],Z [MM],VX [MM/MS],VY [M/S],VZ [M/S]\n2,0,0,3,0,0\n", 2e-3, 3,
     "read with [MM] as mm, [MM/MS] as mm/ms;"},
    {"X,Y,Z,VX,VY,VZ\nPM,M,M,KM/S,M/S,M/S\n2,0,0,3,0,0\n", 2e-12, 3e3, "[PM] as pm;"},
    {"X [CM],Y [M],Z [M],VX [C],VY [C],VZ [C]\n2,0,0,1E-4,0,0\n", 2e-2, 29979.2458, NULL},
    {"X,Y,Z,PX [MEV/C],PY [MEV/C],PZ [MEV/C]\n2,0,0,3,0,0\n", 2, 3e6 * PER_EV_OVER_C,
     "[MEV/C] as MeV/c;"},
    {"X,Y,Z,PX [KG M/S],PY [KG M/S],PZ [KG M/S]\n2,0,0,3E-27,0,0\n", 2, 3e-27 / PROTON, NULL},
    {"X [Mm],Y [Mm],Z [Mm],VX,VY,VZ\n2,0,0,3,0,0\n", 2e6, 3, NULL},
};

START_TEST(a_header_in_capitals_gets_the_usual_units_and_says_so)
{
    write_file("start.csv", in_capitals[_i].content);
    const struct outcome run = trace(IN_SI);
    assert_relative(run.particles[0].position[0], in_capitals[_i].x, 1e-14);
    assert_relative(run.particles[0].velocity[0], in_capitals[_i].vx, 1e-14);
    if (in_capitals[_i].told)
        assert_contains(run.messages, in_capitals[_i].told);
    else
        ck_assert_ptr_null(strstr(run.messages, "capitals"));
}
END_TEST

static const struct {
    const char *content, *message;
} faulty_units[] = {
    {"X,Y,Z,KINETIC_ENERGY [MEV],PITCH\n1,2,3,4,0.5\n", "letter case"},
    {"x [T],y,z,vx,vy,vz\n" ROWS, "\"x\" is in T, which has the wrong dimension"},
    {"x,y [RJ],z,vx,vy,vz\n" ROWS, "start.csv:1:3: column \"y\" is in RJ, which is no known unit"},
    {"x [MM],y,z,vx,vy,vz\n" ROWS, "letter case"},
    {"x [m],y,z,vx,vy,vz\nmm,m,m,,,\n" ROWS, "start.csv:2:1: this unit differs"},
    {"x y z vx vy vz\nmm mm mm\n" ROWS, "start.csv:2:1: this line gives 3 units for 6 columns"},
    {"x,y,z,px,py\n1,2,3,4,5\n", "there is no column \"pz\""},
    {"x y z [mm] vx vy vz\n" ROWS, "column \"x\" has no unit, while \"z\" is in mm"},
    {HEADER ",,,km/s,,\n" ROWS, "column \"vy\" has no unit"},
    {"x,y,z,vx [m/s] x1e6,vy,vz\n" ROWS, "is in [m/s] x1e6, which is no known unit"},
    {"x,y,z,px [MeV],py [MeV],pz [MeV]\n" ROWS, "give it in kg m/s, MeV/c or"},
};

static const struct {
    const char *content, *message;
} doubtful[] = {
    {HEADER "(all in mm and km/s)\n" ROWS, "start.csv:2:9: this line names a unit"},
    {"Position (m),,,Velocity (km/s),,\n" HEADER ROWS, "start.csv:1:26: this line names a unit"},
    {"# units: cm\n" HEADER ROWS, "this line names a unit"},
    {HEADER "TBD,TBD,TBD,TBD,TBD,TBD\n" ROWS, "start.csv:2:1: this line is no row"},
};

START_TEST(a_line_that_may_matter_gets_a_warning)
{
    write_file("start.csv", doubtful[_i].content);
    assert_contains(trace(IN_SI).messages, doubtful[_i].message);
    write_file("start.csv", "# in m and m/s, at 3 pm\n" HEADER ROWS);
    ck_assert_str_eq(trace(IN_SI).messages, "");
}
END_TEST

START_TEST(a_unit_is_never_dropped)
{
    write_file("start.csv", faulty_units[_i].content);
    assert_refused(attempt(IN_SI), faulty_units[_i].message);
}
END_TEST

static const struct {
    const char *content, *message;
} faults[] = {
    {"", "start.csv:1:1: the file is empty"},
    {"x y z vx vy vz\n1mm 2mm 3mm 4 5m/s 6m/s\n" ROWS, "start.csv:2:1: \"1mm\" is not a number"},
    {"x\ty\tz\tvx\tvy\tvz\tnote\n1\t2\t3\t4 000\t5\t6\t\n", "\"4 000\" is not a number"},
    {"n;x;y;z;vx;vy;vz\na;1,5;2,5;3,5;1 200,5;4,5;0,5\n", "\"1 200,5\" is not a number"},
    {ROWS, "needs a header line such as x,y,z,vx,vy,vz"},
    {"title\nx,y,z,vx,vy\n1,2,3,4,5\n", "start.csv:2:1: there is no column \"vz\""},
    {"x,y,z,vx,vy,vz,X\n", "start.csv:1:16: column \"x\" appears twice"},
    {HEADER, "no rows"},
    {HEADER ROWS "1,2,3\n", "start.csv:4:1: this row has 3 cells, not 6"},
    {HEADER "1,5,2,3,4,5,6\n", "this row has 7 cells, not 6"},
    {HEADER "1,2,,4,5,6\n", "start.csv:2:5: this cell is empty"},
    {HEADER "1,2,nan,4,5,6\n", "start.csv:2:5: \"nan\" is not finite"},
    {HEADER ROWS "#DIV/0!,2,3,4,5,6\n", "start.csv:4:1: \"#DIV/0!\" is not a number"},
    {HEADER ROWS "#WERT!,2,3,4,5,6\n", "\"#WERT!\" is not a number"},
    {HEADER ROWS "#####,-2,3,4,5,6\n", "\"#####\" is not a number"},
    {HEADER "1,2,1e999,4,5,6\n", "is not finite"},
    {HEADER "1,2,3 m,4,5,6\n", "\"3 m\" is not a number"},
    {HEADER "1,2,\"1,000\",4,5,6\n", "could be a decimal mark or a thousands separator"},
    {"x;y;z;vx;vy;vz\n1,5;1.000;3;4;5;6\n", "use one decimal mark"},
    {HEADER "l.5,2,3,4,5,6\n" ROWS, "start.csv:2:1: \"l.5\" is not a number"},
    {HEADER ROWS "O,2,3,4,5,6\n", "start.csv:4:1: \"O\" is not a number"},
    {HEADER ROWS "second gun\n" ROWS,
     "start.csv:4:1: this line is no row, yet rows follow it on line 5"},
    {HEADER ROWS HEADER ROWS, "start.csv:4:1: this line is no row"},
    {ROWS HEADER ROWS, "start.csv:1:1: this row stands above the header"},
    {"# these are x y z vx vy vz\n" ROWS, "this comment has 8 words and the rows have 6 cells"},
};

START_TEST(names_the_place_of_a_fault)
{
    write_file("start.csv", faults[_i].content);
    assert_refused(attempt(FROM_FILE), faults[_i].message);
}
END_TEST

START_TEST(a_final_file_can_start_the_next_run)
{
    const struct outcome first = trace(
        FROM_FILE, "particles={count: 20, position: {normal: {sigma: 1}}, velocity: [1, 0, 0]}",
        "output.final=start.csv");
    const struct outcome second = trace(FROM_FILE);
    ck_assert(same_bits(&first.particles[19], &second.particles[19]));
}
END_TEST

SUITE(tables)
{
    ADD_EACH(reads_every_form_alike, forms);
    ADD(reads_utf16_of_either_byte_order);
    ADD_EACH(text_after_the_rows_is_no_particle_and_is_mentioned, with_trailers);
    ADD_EACH(units_count_in_the_header_and_below_it, with_units);
    ADD_EACH(a_header_in_capitals_gets_the_usual_units_and_says_so, in_capitals);
    ADD_EACH(a_line_that_may_matter_gets_a_warning, doubtful);
    ADD_EACH(a_unit_is_never_dropped, faulty_units);
    ADD_EACH(names_the_place_of_a_fault, faults);
    ADD(a_final_file_can_start_the_next_run);
}
