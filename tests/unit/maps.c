/* The formats of the field `grid`. Each file holds 2 x 3 x 2 nodes, a millimetre apart. In a row's
 * pattern, X, Y and Z stand for its coordinates and A, B and C for the values
 * X + 1, 2 Y and 3 Z + 5. */
#include "support/support.h"

static void write_map(const char *header, const char *pattern, int rows)
{
    FILE *file = fopen("map", "w");
    const bool flat = !strchr(pattern, 'Y');
    fputs(header, file);
    for (int row = 0; row < rows; row++) {
        const int x = row % 2, y = flat ? 0 : row / 2 % 3, z = flat ? row / 2 : row / 6;
        const int values[] = {x + 1, 2 * y, 3 * z + 5, x, y, z};
        for (const char *c = pattern; *c; c++) {
            const size_t known = strcspn("ABCXYZ", (char[]){*c, '\0'});
            if (known < COUNT_OF(values))
                fprintf(file, "%d", values[known]);
            else
                fputc(*c, file);
        }
        fputc('\n', file);
    }
    fclose(file);
}

static struct opened open_map(const char *parameters)
{
    return open_field(text("units: si\nfield: {name: grid, file: map, %s}", parameters));
}

#define ROW "X Y Z A B C"
#define NAMED "x [mm] y [mm] z [mm] Bx [T] By [T] Bz [T]\n"
#define COMSOL "% Model:   a.mph\n% Dimension:   3\n% Nodes:   12\n% Length unit:   mm\n"
#define ANSYS "Grid Output Min: [0mm 0mm 0mm] Max: [1mm 2mm 1mm] Grid Size: [1mm 1mm 1mm] "
#define OPERA                                                                                      \
    "\n 2 3 2 2\n 1 X [MM]\n 2 Y [MM]\n 3 Z [MM]\n 4 BX [GAUSS]\n 5 BY [GAUSS]\n 6 BZ [GAUSS]\n "  \
    "0\n"
#define G4BL "grid X0=0 Y0=0.0 Z0=0 nX=2 nY=3 nZ=2 dX=1 dY=1 dZ=1\n"
#define BDSIM                                                                                      \
    "xmin> 0\nxmax> 0.1\nnx> 2\nymax> 0.2\nNY > 3\nnz> 2\nzmax> 0.1\n! X\tY\tZ\tFx\tFy\tFz\n"
#define SF7 "Los Alamos National Laboratory Poisson Superfish\nProgram SF7  7.17\n\n"

static const struct {
    const char *header, *pattern, *parameters;
    char quantity;
    double factor;
} forms[] = {
    {NAMED, ROW, "", 'B', 1},
    {"Magnet 3, run 7\n\nx (mm),y (mm),z (mm),B_x (mT),B_y (mT),B_z (mT),,\n", "X,Y,Z,A,B,C,,", "",
     'B', 1e-3},
    {",bz_G,by_G,bx_G,Z_cm,Y_cm,X_cm\n", "7,C,B,A,0.Z,0.Y,0.X", "", 'B', 1e-4},
    {"\"x\";\"y\";\"z\";\"note, long\";\"Bx\";\"By\";\"Bz\"\r\n",
     "0,00X;0,00Y;0,00Z;text;A,0;B;C\r", "length_unit: m, field_unit: kG", 'B', 0.1},
    {"# x y z Bx By Bz\n", "X,Y,Z,A,B,C", "length_unit: mm, field_unit: T", 'B', 1},
    {"", ROW " 9", "columns: x y z Ex Ey Ez -, length_unit: mm, field_unit: kV/cm", 'E', 1e5},
    {"x\ty\tz\tElectric potential (kV)\tEx\tEy\tEz\n", "X\tY\tZ\tC\t0\t0\t0", "length_unit: mm",
     'U', 1e3},
    {COMSOL "% x     y     z     mf.Bx (T) @ I=1, f=2 Hz  mf.By (T) @ I=1, f=2 Hz  mf.Bz (T) @ "
            "I=1, f=2 Hz\n",
     ROW, "", 'B', 1},
    {COMSOL "% x     y     z     es.Ex (V/m) @ t=0 es.Ey (V/m) @ t=0 es.Ez (V/m) @ t=0\n", ROW, "",
     'E', 1},
    {"% Nodes,12\n% Length unit,mm\n% x,y,z,mf.Bx (T) @ a=1,mf.By (T) @ a=1,mf.Bz (T) @ a=1\n",
     "X,Y,Z,A,B,C", "", 'B', 1},
    {COMSOL "% x   y   z   VectorX   VectorY   VectorZ\n", ROW, "quantity: b, field_unit: T", 'B',
     1},
    {COMSOL "% x   y   z   V (V)\n", "X Y Z C", "", 'U', 1},
    {OPERA, ROW, "", 'B', 1e-4},
    {"X [MM] Y [MM] Z [MM] BX [MT] BY [MT] BZ [MT]\n", ROW, "field_unit: mT", 'B', 1e-3},
    {"2 3 2\n1 X\n2 Y\n3 Z\n4 BX\n5 BY\n6 BZ\n7 BMOD/HMOD\n0 [METRE]\n",
     "Xe-3 Ye-3 Ze-3 A B C 1e-6", "", 'B', 1},
    {"2 3 2 2\n1 X [LENGU]\n2 Y [LENGU]\n3 Z [LENGU]\n4 BX [FLUXU]\n5 BY [FLUXU]\n6 BZ "
     "[FLUXU]\n0\n",
     ROW, "length_unit: mm, field_unit: G", 'B', 1e-4},
    {"2 3 2\n", ROW, "quantity: B, length_unit: mm, field_unit: T", 'B', 1},
    {ANSYS "\nX, Y, Z, Scalar data \"VOLTAGE\"\n", "Xe-03 Ye-03 Ze-03  C", "field_unit: V", 'U', 1},
    {ANSYS "Unit: \"mm\"\nX, Y, Z, Vector data \"<Bx,By,Bz>\"\n", ROW, "field_unit: T", 'B', 1},
    {ANSYS "\nX, Y, Z, Complex Vector data \"<Ex,Ey,Ez>\"\n", "Xe-03 Ye-03 Ze-03 A 0 B 0 C 0",
     "field_unit: V/m", 'E', 1},
    {"  x [mm]  y [mm]  z [mm]  x [V.s/m^2]  y [V.s/m^2]  z [V.s/m^2]\n-----------\n", ROW, "", 'B',
     1},
    {" x [mm] y [mm] z [mm] ExRe [V/m] EyRe [V/m] EzRe [V/m] ExIm [V/m] EyIm [V/m] EzIm "
     "[V/m]\n---\n",
     ROW " 0 0 0", "", 'E', 1},
    {"x[mm] y[mm] z[mm] Bx[T] By[T] Bz[T] |B|[T]\n", ROW " 9", "", 'B', 1},
    {"x\ty z\tBx By\tBz\nmm mm\tmm G G G\n", "X\tY Z\t\tA B\tC", "", 'B', 1e-4},
    {"# nodes every 1 mm: x y z Bx By Bz\n", ROW,
     "columns: x y z Bx By Bz, length_unit: mm, field_unit: T", 'B', 1},
    {"u [mm],v [mm],w [mm],f [mT],g [mT],k [mT]\n", "X,Y,Z,A,B,C", "columns: x y z Bx By Bz", 'B',
     1e-3},
    {"(mm) (mm) (mm) (kG) (kG) (kG)\n", ROW, "columns: x y z Bx By Bz", 'B', 0.1},
    {"# x[mm] y[mm] z[mm] Bx[G] By[G] Bz[G]\n", "7 " ROW, "columns: '- x y z Bx By Bz'", 'B', 1e-4},
    {"x y z Bx By Bz phi\n", ROW " A", "length_unit: mm, field_unit: T", 'B', 1},
    {"x[mm] y[mm] z[mm] Hx[kA/m] Hy[kA/m] Hz[kA/m]\n", ROW,
     "columns: x y z Bx By Bz, field_unit: T, scale: 1.25e-3", 'B', 1.25e-3},
    {ANSYS "\nX, Y, Z, Vector data \"Smooth(B_Vector)\"\n", ROW, "field_unit: T", 'B', 1},
    {"Vector data \"Smooth(<Ex,Ey,Ez>)\"\n", ROW, "length_unit: mm, field_unit: V/m", 'E', 1},
    {"x[mm] y[mm] z[mm] Bx[Gs] By[Gs] Bz[Gs]\n", ROW, "", 'B', 1e-4},
    {G4BL "data\n", "X,Y,Z,A,B,C", "", 'B', 1},
    {"# a magnet\nparam normB=-3 current=2 normE=7\n" G4BL "data\n", ROW " 0 0 0", "scale: 4", 'B',
     -6},
    {"param normE=2 gradient=4\n" G4BL "data\n* rows\n", "X.04 Y Z 0 0 0 A B C", "scale: 1", 'E',
     5e5},
    {G4BL "Bz\n5 5\n5 5\n5 5\n\n8,8\n8,8\n8,8\nBx\n1 2\n1 2\n1 2\n1 2\n1 2\n1 2\nBy\n0 0\n2 2\n4 "
          "4\n0 0\n2 2\n4 4\n",
     "", "", 'B', 1},
    {BDSIM, "0.X\t0.Y\t0.Z\tA\tB\tC", "quantity: B", 'B', 1},
    {"# fields\nloopOrder> tzyx\n" BDSIM, "0.X 0.Y 0.Z A B C", "quantity: E", 'E', 1},
};

START_TEST(reads_a_cartesian_format)
{
    write_map(forms[_i].header, forms[_i].pattern, 12);
    const struct opened field = open_map(forms[_i].parameters);
    const struct reading at = read_field(field, 0.25e-3, 1.5e-3, 0.5e-3, 0);
    const double factor = forms[_i].factor;
    if (forms[_i].quantity == 'U')
        assert_near(at.U, 6.5 * factor, 1e-13 * factor);
    const larmor_vec3 expected =
        forms[_i].quantity == 'U' ? larmor_vec(0, 0, -3e3) : larmor_vec(1.25, 3, 6.5);
    ck_assert_double_le(
        apart(forms[_i].quantity == 'B' ? at.B : at.E, larmor_scale(factor, expected)),
        1e-10 * fabs(factor));
    ck_assert_uint_eq(field.traits, forms[_i].quantity == 'E' ? LARMOR_TRAIT_NON_POTENTIAL : 0);
}
END_TEST

/* The radial component is X, and the axial one C. */
static const struct {
    const char *header, *pattern, *parameters;
    double factor;
} round_forms[] = {
    {"0.0 0.1 1\r\n0 0.3 3\r\n", " X  C \r", "quantity: B", 1e-4},
    {"0.0 0.1 1\n0 0.3 3\n", "X C", "quantity: E", 1e2},
    {"% Length unit: mm\n% r    z    mf.Br (T)    mf.Bz (T)\n", "X Z X C", "", 1},
    {"cylinder Z0=0 nR=2 nZ=4 dR=1 dZ=1\ndata\n", "X Z X C", "", 1},
    {"cylinder nR=2 nZ=4 dR=1 dZ=1\nEz\n5 5\n8 8\n11 11\n14 14\nEr\n0 1\n0 1\n0 1\n0 1\n#", "#Y",
     "", 1e6},
    {SF7 "Magnetic fields for a rectangular area with corners at:\n(Rmin,Zmin) = "
         "(0.0,0.0)\n(Rmax,Zmax) = (0.1,0.3)\n"
         "R and Z increments:   1   3\n\n  R  Z  Br  Bz  |B|  A  dBz/dr  dBr/dz  Field\n"
         " (cm) (cm) (G) (G) (G) (G-cm) (G/cm) (G/cm) Index\n",
     "0.X 0.Z X C 1 2 3 4 5", "", 1e-4},
    {"  R  Z  Br  Bz  |B|  A \n", "Xe-3 Ze-3 X C 1 2", "length_unit: m, field_unit: T", 1},
    {"2 1 4 2\n1 X [MM]\n2 Z [MM]\n3 RBX [TESLA]\n4 RBZ [TESLA]\n5 RV [AMP]\n0\n", "X Z X C 0", "",
     1},
};

START_TEST(reads_an_axisymmetric_format)
{
    write_map(round_forms[_i].header, round_forms[_i].pattern, 8);
    const struct reading at =
        read_field(open_map(round_forms[_i].parameters), 0.3e-3, -0.4e-3, 2.5e-3, 0);
    ck_assert_double_le(apart(larmor_add(at.B, at.E),
                              larmor_scale(round_forms[_i].factor, larmor_vec(0.3, -0.4, 12.5))),
                        1e-12 * round_forms[_i].factor);
}
END_TEST

static const char *const toroidal_headers[] = {
    "r [mm],z [mm],Br [T],Btor [T],Bz [T]\n",
    "2 1 4 2\n1 X [MM]\n2 Z [MM]\n3 BX [TESLA]\n4 BY [TESLA]\n5 BZ [TESLA]\n0\n",
};

START_TEST(keeps_a_toroidal_component)
{
    write_map(toroidal_headers[_i], "X Z 0 X C", 8);
    assert_near(read_field(open_map(""), 0.5e-3, 0, 1e-3, 0).B.y, 0.5, 1e-12);
}
END_TEST

static const struct {
    const char *header, *pattern;
    int rows;
    const char *parameters, *message;
} faults[] = {
    {"x y z Bx By Bz\n", ROW, 12, "",
     "map:1:1: the file does not say all that it means; give the field \"length_unit\" (such as m "
     "or mm), \"field_unit\""},
    {"0 1 1\n0 3 3\n", "X C", 8, "", "give the field \"quantity\" (B, E or U), beside"},
    {"", ROW, 12, "", "there is no column x; name the columns in order with \"columns\""},
    {"x y z Bx Bz\n", "X Y Z A C", 12, "", "there is no column By"},
    {"x y z Bx By Bz Bz\n", ROW " C", 12, "", "two columns give Bz"},
    {"r z Br By Bz\n", "X Z A B C", 8, "", "column 4 may be Bphi"},
    {"r_m,z_m,Br_T,Bz_T,B_T\n", "X,Z,A,C,B", 8, "", "column 5 may be Bphi"},
    {"2 3 2\n1 X\n2 Y\n3 Z\n4 BX [KG]\n5 BY [KG]\n6 BZ [KG]\n0 [METRE]\n", ROW, 12, "",
     "\"field_unit\""},
    {"X [MM] Y [MM] Z [MM] BX [MT] BY [MT] BZ [MT]\n", ROW, 12, "", "\"field_unit\""},
    {"X [MM] Y [MM] Z [MM] BX [MT] BY [MT] BZ [MT]\n", ROW, 12, "", "letter case of the unit MT"},
    {"x [m],y [m],z [m],Bx [T],By [T],Bz [T]\n", "X,Y,Z,A,B,", 12, "", "no row has a value of Bz"},
    {NAMED, "X Y Z A nan C", 12, "", "no row has a value of By"},
    {"x y z Hx Hy Hz\n", ROW, 12, "", "H, which is not B"},
    {"x y z Bx [A/m] By [A/m] Bz [A/m]\n", ROW, 12, "", "a column is in A/m"},
    {NAMED, ROW, 12, "field_unit: G", "the file says that a column is in T"},
    {NAMED, ROW, 12, "length_unit: s", "not a unit like m"},
    {NAMED, ROW, 6, "", "every row has z = 0"},
    {NAMED, "X Y Z A B", 12, "", "map:2:1: this row has 5 cells, not 6"},
    {NAMED "0 0 0 7 7 7\n", ROW, 12, "", "map:3:1: an earlier row has this point too"},
    {NAMED "0 0 nan 7 7 7\n", ROW, 12, "", "map:2:1: this row lacks a coordinate"},
    {NAMED, "X.YZ Y.ZX Z.XY A B C", 12, "", "not on a grid"},
    {NAMED, "X.XYZ Y.XYZ Z.XYZ A B C", 12, "", "not on a grid"},
    {NAMED, ROW, 0, "", "no rows of numbers"},
    {OPERA, ROW, 11, "", "map:20:1: the file ends after 11 rows, but its header promises 12"},
    {COMSOL "% x  y  z  V (V)\n", "X Y Z C", 18, "", "promises 12"},
    {"0 1 1\n0 3 3\n", "X C", 7, "quantity: B", "promises 8"},
    {"0 1 1000000\n0 3 1000000\n", "X C", 7, "quantity: B", "map:1:1: this promises 1e+12 rows"},
    {"100000 100000 100000\n", ROW, 12, "", "map:1:1: this promises 1e+15 rows"},
    {"2 3 2\n1 X\n3 Z\n", ROW, 12, "", "map:3:1: this should name column 2"},
    {ANSYS "\nX, Y, Z, Complex Vector data \"<Ex,Ey,Ez>\"\n", "X Y Z A 0 B 1 C 0", 12,
     "field_unit: V/m", "imaginary part"},
    {"Grid Output Min: [0mm 0deg 0mm]\n", ROW, 12, "", "Cartesian grid"},
    {NAMED "O 0 0 1 0 5\n", ROW, 12, "", "map:2:1: \"O\" is not a number"},
    {"0,O,0,1,0,5\n", "X,Y,Z,A,B,C", 12, "columns: x y z Bx By Bz, length_unit: m, field_unit: T",
     "map:1:3: \"O\" is not"},
    {"# nodes every 1 mm: R Z Br Bz\n", "X Z X C", 8, "", "so it is no header; name the columns"},
    {NAMED, ROW, 12, "columns: x y z Bx By Bz, length_unit: cm", "a column is in mm"},
    {ANSYS "\nX, Y, Z, Vector data \"Smooth(<Hx,Hy,Hz>)\"\n", ROW, 12, "quantity: B, field_unit: T",
     "H, which is not B"},
    {ANSYS "\nX, Y, Z, Vector data \"Smooth(H_Vector)\"\n", ROW, 12,
     "columns: x y z Bx By Bz, field_unit: T", "H, which is not B"},
    {"x y z Hx[kA/m] Hy[kA/m] Hz[kA/m]\n", ROW, 12, "", "scale: 0.00125663706"},
    {ANSYS "\nX, Y, Z, Scalar data \"Mag_E\"\n", "X Y Z A", 12, "quantity: U, field_unit: V",
     "the magnitude of a field"},
    {"0.04 0.14 1.0 3.0\n", "Z C", 8, "", "travelling wave"},
    {"2DMagnetoStatic XZ\n0 1 3\n0 1 1\n", "C X", 8, "", "OPAL scales this map"},
    {SF7 "Error 217\n", "", 0, "", "did not fail"},
    {SF7 "X and Y increments: 1 3\nX Y Bx By\n(cm) (cm) (G) (G)\n", "X Z 1 1", 6, "", "promises 8"},
    {G4BL "data\n0.5 0 0 1 1 1\n", ROW, 12, "", "map:3:1: this row is not on the header's grid"},
    {G4BL "time\n0 1\n1 2\ndata\n", ROW, 12, "", "map:2:1: this section makes the field change"},
    {G4BL "extendX flip=Br\ndata\n", ROW, 12, "", "map:2:14: this should list the components"},
    {G4BL "mirrorX\ndata\n", ROW, 12, "", "map:2:1: this is no statement of a G4beamline grid"},
    {G4BL "data\nO 0 0 1 1 1\n", ROW, 12, "", "map:3:1: a row is"},
    {G4BL "Bz\n1 2\n1\n", "", 0, "", "map:4:2: a block has 6 lines of 2 numbers"},
    {"param current=0\n" G4BL "data\n", ROW, 12, "", "current, which is 0"},
    {BDSIM, "0.X 0.Y 0.Z A B C", 12, "", "give the field \"quantity\" (B, E or U), beside"},
    {BDSIM, ROW, 12, "quantity: B", "from 0 to 0.1, but the rows have 2 from 0 to 1"},
    {BDSIM, "0.X 0.Y 0.Z A B C", 6, "quantity: B", "cut short"},
    {"param normB=2 \\\n current=1\n" G4BL "data\n", ROW, 12, "", "no continued lines"},
    {"nt> 2\n" BDSIM, ROW, 12, "quantity: B", "changes with time"},
    {"scale> 2\n" BDSIM, ROW, 12, "quantity: B", "map:1:1: a BDSIM header has"},
};

START_TEST(a_faulty_map_is_refused_with_its_line_and_cause)
{
    write_map(faults[_i].header, faults[_i].pattern, faults[_i].rows);
    assert_contains(open_map(faults[_i].parameters).error, faults[_i].message);
}
END_TEST

static const struct {
    const char *header, *pattern, *parameters, *message;
} remarks[] = {
    {"symmetry: octant\n" NAMED, ROW, "", "the line \"symmetry: octant\", which is passed over"},
    {COMSOL "% x  y  z  V (V)\n", "X Y Z C", "length_unit: m", "is in units of 0.001 m, but"},
    {ANSYS "\nX, Y, Z, Scalar data \"Voltage\"\n", "X Y Z C", "length_unit: m, field_unit: V",
     "is in units of 0.001 m, but"},
    {G4BL "data\n", ROW, "field_unit: G", "is in units of 1 T, but"},
    {NAMED, ROW, "columns: 'x[cm] y z Bx By Bz'", "has column 1 in mm, but it is read in cm"},
    {"param current=5\n" G4BL "data\n", ROW, "", "is for current=5, and its B is divided by that"},
    {"param norm=5\n" G4BL "data\n", ROW, "", "has the key \"norm\""},
    {"grid nX=2 nY=3 nZ=3 dX=1 dY=1 dZ=1\ndata\n", ROW, "",
     "12 of its grid's 18 nodes; the others have no field"},
    {"x[m] y[m] z[m] Ex[V/m] Ey[V/m] Ez[V/m] Hx Hy Hz\n", ROW " 1 1 1", "", "also has H"},
    {COMSOL "% x  y  z  V (V) @ freq=50\n", "X Y Z C", "", "is for a frequency"},
    {NAMED "tbd tbd tbd tbd tbd tbd\n", ROW, "", "the line \"tbd tbd"},
    {"cylinder nR=2 nZ=2\nBz\n1 1\n1 1\n", "", "", "lacks the block Br"},
};

START_TEST(nothing_that_a_file_says_is_dropped_in_silence)
{
    write_map(remarks[_i].header, remarks[_i].pattern, 12);
    const struct opened field = open_map(remarks[_i].parameters);
    ck_assert_str_eq(field.error, "");
    assert_contains(field.messages, remarks[_i].message);
    ck_assert(!has_warning(field.messages, "grid", "")); /* each has an identifier of its own */
}
END_TEST

START_TEST(an_ansys_plane_keeps_its_unit_under_other_names)
{
    write_map("Grid Output Min: [0mm 0mm 0mm] Max: [1mm 0mm 3mm] Grid Size: [1mm 1mm 1mm]\n"
              "X, Y, Z, Scalar data \"Voltage\"\n",
              "Xe-3 0 Ze-3 C", 8);
    assert_near(read_field(open_map("field_unit: V, columns: r - z U"), 1e-3, 0, 2e-3, 0).E.z,
                -3000, 1e-9);
    write_map("Grid Output Min: [0mil 0mil 0mil] Max: [1mil 2mil 1mil] Grid Size: [1mil 1mil 1mil] "
              "Unit: \"mil\"\n"
              "X, Y, Z, Scalar data \"Voltage\"\n",
              "X Y Z C", 12);
    assert_relative(read_field(open_map("field_unit: V"), 0, 0, 1e-5, 0).E.z, -3 / 25.4e-6, 1e-12);
}
END_TEST

/* Superfish prints six digits, which would make the spacing uneven. */
START_TEST(rounded_coordinates_of_superfish_are_evenly_spaced)
{
    FILE *file = fopen("map", "w");
    fputs(SF7 "R and Z increments: 1 99\nR Z Er Ez |E| V\n(cm) (cm) (V/cm) (V/cm) (V/cm) (V)\n",
          file);
    for (int row = 0; row < 200; row++)
        fprintf(file, "%d %.4f 0 -4.95 4.95 %d\n", row % 2, 50 + floor(row / 2.0) * (20 / 99.0),
                row / 2);
    fputs("Interpolated fields have been written to a file.\n", file);
    fclose(file);
    assert_relative(read_field(open_map(""), 0, 0, 0.5061, 0).E.z, -495, 1e-11);
}
END_TEST

SUITE(maps)
{
    ADD_EACH(reads_a_cartesian_format, forms);
    ADD_EACH(reads_an_axisymmetric_format, round_forms);
    ADD_EACH(keeps_a_toroidal_component, toroidal_headers);
    ADD_EACH(nothing_that_a_file_says_is_dropped_in_silence, remarks);
    ADD(an_ansys_plane_keeps_its_unit_under_other_names);
    ADD(rounded_coordinates_of_superfish_are_evenly_spaced);
    ADD_EACH(a_faulty_map_is_refused_with_its_line_and_cause, faults);
}
