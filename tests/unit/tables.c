/* Particle files as people and programs write them. */
#include "support/support.h"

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

static const struct {
    const char *content, *message;
} faults[] = {
    {"", "start.csv:1:1: there is no column \"x\""},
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
    ADD_EACH(names_the_place_of_a_fault, faults);
    ADD(a_final_file_can_start_the_next_run);
}
