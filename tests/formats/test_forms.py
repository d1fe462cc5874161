"""Text files as editors, spreadsheets and other locales write them."""

import os
from pathlib import Path

import pytest
from command import C, E_CHARGE, MU0, close, grid, probe, refused, run

DATA = Path(os.environ["LARMOR_SOURCE"], "examples", "data")
TOKAMAK = {"name": "geqdsk", "file": str(DATA / "tokamak.geqdsk")}


def write(path, text, encoding="utf-8"):
    Path(path).write_bytes(text.encode(encoding))
    return path


def with_potential(head, row="{},{}"):
    """U falls from 4 of its unit on the axis to 0, linearly in psi = r^2/0.81."""
    rows = [row.format(psi, 4 - 4 * psi) for psi in (0, 0.5, 1)]
    return {**TOKAMAK, "potential": write("U.csv", "\n".join([head, *rows, ""]))}


@pytest.mark.parametrize("head, volts", [
    ("PSI,U [KV]", 1e3), ("PSI,U\n-,KV", 1e3), ("PSI,U [mV]", 1e-3), ("psi,U [MV]", 1e6),
    ("# with a beam of 80 kV\npsi,U [V]", 1), ("# a fit\npsi,U", 1)])
def test_a_potential_has_the_unit_of_its_header(head, volts):
    close(probe(with_potential(head), [3.45, 0, 0])["U"], 3 * volts, 1e-7)


@pytest.mark.parametrize("head, row, cause", [
    ("PSI,U [MV]", "{},{}", "MV could be milli or mega"),
    ("PSI,U\n-,MV", "{},{}", "MV could be milli or mega"),
    ("# the potential in kV\npsi,U", "{},{}", "U.csv:1:20: this line may name a unit"),
    ("Potential in Millivolts\npsi,U", "{},{}", "U.csv:1:14: this line may name a unit"),
    ("# U/MV against psi\npsi,U", "{},{}", "U.csv:1:3: this line may name a unit"),
    ("# KV at the wall\npsi,U", "{},{}", "U.csv:1:3: this line may name a unit"),
    ("psi,U\nnone,kilovolts", "{},{}", "U.csv:2:6: this line may name a unit"),
    ("psi,U\nnone,thousands", "{},{}", "U.csv:2:1: this line may name a unit"),
    ("psi,U,[kV]", "{},{},", 'U.csv:1:7: this unit has a cell of its own'),
    ("psi\tU\t(kV)", "{}\t{}\t", 'as in "U [kV]"')])
def test_a_potential_whose_unit_is_in_doubt_is_refused(head, row, cause):
    refused(with_potential(head, row), cause)


def in_plasma(head, status=0, foot=""):
    """At 1.5 mm, if z is in mm, every column is 3 of its unit."""
    write("p.csv", head + "\n1,2e12,2,2\n2,4e12,4,4\n" + foot)
    return run(field="uniform", method="boris", time={"end": 1e-12, "step": 1e-12},
               interactions={"name": "coulomb", "ions": {"D": 1}, "file": "p.csv", "of": "z"},
               particles={"species": "proton", "position": [0, 0, 1.5e-3], "velocity": [1e6, 0, 0]},
               output={"columns": ["ne", "Te", "Ti"]}, warns=None, status=status)


def test_profiles_in_capitals():
    found = in_plasma("Z [MM],NE [CM^-3],TE [KEV],TI [EV]")
    assert "MM in p.csv is read as mm" in found.err
    for name, expected in ("ne", 3e18), ("Te", 3e3 * E_CHARGE), ("Ti", 3 * E_CHARGE):
        close(found[name], expected, 1e-6)
    close(in_plasma("z [mm],ne,Te [MK],Ti [eV]")["Te"], 3e6 * 1.380649e-23, 1e-6)


@pytest.mark.parametrize("unit, size", [
    ("m-3", 1), ("cm-3", 1e6), ("1e7 m⁻³", 1e7), ("1/cm³", 1e6), ("10^3/m3", 1e3),
    ("cm**-3", 1e6), ("1/cm**3", 1e6), ("cm^{-3}", 1e6), ("1E7 M-3", 1e7)])
def test_the_ways_to_write_a_density(unit, size):
    close(in_plasma(f"z [mm],ne [{unit}],Te [eV],Ti [eV]")["ne"], 3e12 * size, 1e-6)


@pytest.mark.parametrize("head, cause", [
    ("Z [MM],NE,TE [MK],TI [EV]", "MK could be milli or mega"),
    ("Z [MM],NE,TE [EV],TI [MEV]", "MEV could be milli or mega"),
    ("z [MM],ne,Te [eV],Ti [eV]", "this column is in MM"),
    ("z [mm],ne [m3],Te [eV],Ti [eV]", "ne has no unit of its kind"),
    ("z [mm],ne [1/m-3],Te [eV],Ti [eV]", "ne has no unit of its kind"),
    ("# densities in cm^-3\nz [mm],ne,Te [eV],Ti [eV]", "p.csv:1:16: this line may name a unit")])
def test_profiles_whose_unit_is_in_doubt_are_refused(head, cause):
    assert cause in in_plasma(head, status=2).err


BARE = "z,ne,Te [eV],Ti [eV]"


@pytest.mark.parametrize("prose", [
    "# z in mm", "Lengths are in centimetres.", "SLAB, Z IN MM", "# z in CM", "# z (in)",
    "# z in inches", "# z/mm", "# z_cm", "% unit: µm", "# ne per cm3", "# particles/cm³",
    "# ne per cubic centimeter", "# ne in 1e13cm-3"])
def test_a_unit_in_prose_is_not_taken_for_si(prose):
    assert "p.csv:1:" in in_plasma(f"{prose}\n{BARE}", status=2).err
    assert "p.csv:4:" in in_plasma(BARE, status=2, foot=prose + "\n").err
    found = in_plasma(f"{prose}\nz [mm],ne [m^-3],Te [eV],Ti [eV]")
    close(found["ne"], 3e12, 1e-6)


@pytest.mark.parametrize("prose", [
    "# z in m, ne in m^-3", "# in the CM frame, at 3 PM", "# TM MODE IN A SLAB", "# E = 3 kV/cm"])
def test_prose_that_names_no_other_unit_is_passed_over(prose):
    assert "from 1 to 2" in in_plasma(f"{prose}\n{BARE}").err


@pytest.mark.parametrize("head, units, warns", [
    ("# z in mm\nz Bz", ("m", "T"), 1), ("# z in mm\nz Bz", ("mm", "T"), 0),
    ("# lengths in m", ("mm", "T"), 1), ("# the field in G\nz Bz", ("m", "T"), 1),
    ("# a bore of 50 mm, at 300 G\nz Bz", ("m", "T"), 0),
    ("# z in mm\nz[m] Bz", ("m", "T"), 0)])
def test_a_maps_title_is_held_against_the_units_that_are_given(head, units, warns):
    rows = "".join(f"\n{z} {2 + z / 10}" for z in range(9))
    field = grid(file=write("m", head + rows), quantity="B")
    refused(field, "does not say all")
    length = {"m": 1, "mm": 1e-3}[units[0]]
    found = probe(field | {"length_unit": units[0], "field_unit": units[1]}, [0, 0, 5 * length],
                  warns=["unit-in-prose"] * warns)
    close(found["Bz"], 2.5, 1e-12)


def starts(path, status=0):
    return run(field="uniform", method="boris", relativistic=True, particles={"file": path},
               time={"end": 1e-30, "step": 1e-30}, output={"columns": ["momentum"]}, status=status)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be"])
def test_astra_is_known_in_any_encoding(encoding):
    rows = "0 0 0.5 0 0 5e6 0 -1e-4 1 5\r\n" + "1e-3 0 2e-4 0 0 300 0 -1e-4 1 5\r\n" * 200
    found = starts(write("beam.001", rows, encoding))
    close(found["pz"] * C / E_CHARGE, [5e6] + [5000300] * 200, 1e-12)


@pytest.mark.parametrize("gap", [",", " , ", " ", "\t"])
def test_simions_ions_have_one_separator(gap):
    row = gap.join("0 100 1 1.5 2 3 0 0 10".split()) + " ; an ion\n"
    close(starts(write("b.ion", row))["position"], [[1.5e-3, 2e-3, 3e-3]], 1e-12)
    if "," not in gap:
        assert "decimal points" in starts(write("b.ion", row.replace(".", ",")), 2).err


@pytest.mark.parametrize("rows", [
    ["0,100,1,1.5,2,3,0,0,10"], ["0,100,1,1.5,2,3,0,0,10.5"], ["0,100,1,1.5,2,3,0,0,1.05"],
    ["0, 100, 1, 1.5, 2, 3, 0, 0, 1.5"], ["0,100,1,1.5,2,3,0,0,1.5", "0,100,1,1.5,2,3,0,0,2"]])
def test_decimal_commas_do_not_pass_for_a_weight_and_a_colour(rows):
    text = "; version 8.1\n" + "\n".join(rows) + "\n"
    close(starts(write("b.ion", text))["x"], 1.5e-3, 1e-12)
    refusal = starts(write("b.ion", text.replace(".", ",")), 2).err
    assert "b.ion:2:1: this row has over nine" in refusal


@pytest.mark.parametrize("row, told", [
    ("0,100,1,1,2,3,0,0,10,1,3", True), ("0,100.0,1,1,2,3,0,0,10,5", False),
    ("0, 100, 1, 1, 2, 3, 0, 0, 10, 5", False)])
def test_whole_numbers_with_a_weight_are_read(row, told):
    found = starts(write("b.ion", row + "\n"))
    close(found["position"], [[1e-3, 2e-3, 3e-3]], 1e-12)
    assert ("taken as separators" in found.err) == told


def test_simions_ions_from_a_spreadsheet():
    rows = "#TOB,mass\n0,100,1,1,2,3,0,0,10\n,,,,,,,,\n0,100,1,4,5,6,0,0,10\n"
    close(starts(write("b.ion", rows))["x"], [1e-3, 4e-3], 1e-12)
    assert "b.ion:5:1" in starts(write("b.ion", rows + "#DIV/0!,100,1,4,5,6,0,0,10\n"), 2).err


# Each of these maps has U = 0.5 + x/1.5, with x in mm.
PATXT = """begin_potential_array
begin_header
symmetry planar
nx 2
ny 2
nz 1
mirror_x 0
dx_mm 1.5
dy_mm 1
data_format is_electrode potential
end_header
begin_points
0 0.5
0 1.5
0 0.5
0 1.5
end_points
"""
LEGACY = """# vtk DataFile Version 3.0
a ramp
ASCII
DATASET STRUCTURED_POINTS
DIMENSIONS 2 2 2
ORIGIN 0 0 0
SPACING 1.5 1 2.5
POINT_DATA 8
SCALARS potential float 1
LOOKUP_TABLE default
0.5 1.5 0.5 1.5 0.5 1.5 0.5 1.5
"""
IMAGE = """<VTKFile type="ImageData"><ImageData Origin="0 0 0" Spacing="1.5 1 2.5">
<Piece Extent="0 1 0 1 0 1"><PointData><DataArray type="Float64" Name="potential" format="ascii">
0.5 1.5 0.5 1.5 0.5 1.5 0.5 1.5</DataArray></PointData></Piece></ImageData></VTKFile>
"""


def ramp(text, encoding="utf-8"):
    units = {"length_unit": "mm", "field_unit": "V"} if "vtk" in text.lower() else {}
    return grid(file=write("m", text, encoding), **units)


@pytest.mark.parametrize("text, encoding", [
    (PATXT, "utf-16"), (PATXT.upper(), "utf-8"), (LEGACY, "utf-8-sig"), (IMAGE, "utf-8-sig")])
def test_maps_of_arrays_in_other_forms(text, encoding):
    close(probe(ramp(text, encoding), [0.75e-3, 0.5e-3, 1e-3])["U"], 1, 1e-12)


@pytest.mark.parametrize("text, old, new, cause", [
    (PATXT, "dx_mm 1.5", "dx_mm 1,5", "dx_mm must be one number"),
    (PATXT, "mirror_x 0", "mirror_x true", "mirror_x must be one number"),
    (PATXT, "planar", '"cylindrical"', "planar or cylindrical"),
    (PATXT, "0 1.5", "0 1,5", "decimal commas"),
    (LEGACY, "1 2.5", "1 2,5", "decimal commas"),
    (LEGACY, "ORIGIN 0", "ORIGIN 0,5", "decimal commas"),
    (LEGACY, "0.5 1.5", "0,5 1,5", "m:11:1: only blanks may separate"),
    (LEGACY, "# vtk", "\n# vtk", "nothing before its first line"),
    (IMAGE, "1 2.5", "1 2,5", "decimal commas")])
def test_a_map_is_refused_where_part_of_a_value_could_be_read(text, old, new, cause):
    refused(ramp(text.replace(old, new)), cause)


@pytest.mark.parametrize("text", [LEGACY, IMAGE])
def test_vtk_in_utf16_is_told_how_to_be_saved(text):
    refused(ramp(text, "utf-16"), "UTF-8")


def test_coils_from_a_spreadsheet():
    text = "periods,1,,,,\nbegin,filament,,,,\nmirror,NIL,,,,\n0.5,0,0,1000,1,loop\nend,,,,,\n"
    found = probe({"name": "coils", "file": write("coils.csv", text)}, [0, 0, 0])
    close(found["Bz"], MU0 * 1000 / (2 * 0.5), 1e-9)


@pytest.mark.parametrize("error", ["#DIV/0!", "#N/A", "#WERT!"])
def test_a_spreadsheets_error_does_not_make_a_row_a_comment(error):
    text = f"periods 1\n#NOTE! a loop\n0.5 0 0 1000 1 a\n{error} 0 1 1000 2 b\nend\n"
    refused({"name": "coils", "file": write("c", text)}, "c:4:1: a row is")


def test_an_equilibrium_may_begin_with_blanks():
    path = write("g", "  \n\t\n" + Path(TOKAMAK["file"]).read_text())
    close(probe({**TOKAMAK, "file": path}, [3.3, 0, 0])["By"], 6 / 3.3, 1e-9)


REAL = "z [mm],ne [cm^-3],Te [keV],Ti [eV]"


@pytest.mark.parametrize("head", [
    REAL + "\n# z [m],ne [m^-3],Te [eV],Ti [eV]", REAL + "\n# z [mm],ne [cm^-3],Ti [eV],Te [keV]",
    REAL + "\n# z,ne,Te,Ti", (REAL + "\n% z [m],ne [m^-3],Te [eV],Ti [eV]").replace(",", " "),
    "# z [m],ne [m^-3],Te [eV],Ti [eV]\n" + REAL, "z,ne,Te,Ti\n# " + REAL,
    "Te and ne profiles\n# " + REAL])
def test_a_header_that_is_commented_out_does_not_replace_the_real_one(head):
    found = in_plasma(head)
    for name, expected in ("ne", 3e18), ("Te", 3e3 * E_CHARGE), ("Ti", 3 * E_CHARGE):
        close(found[name], expected, 1e-6)


@pytest.mark.parametrize("head", [
    "{0}\n# psi,ne,U [V],Te", "# psi,ne,U [V],Te\n{0}", "A fit of U\n# psi,U [kV],ne,Te"])
def test_nor_does_one_with_more_of_the_usual_names(head):
    field = with_potential(head.format("psinorm,U [kV],ne,Te"), "{},{},7,7")
    close(probe(field, [3.45, 0, 0])["U"], 3e3, 1e-7)


def particle(head, warns=(), status=0):
    path = write("b.csv", head + "\n1,2,3,4,5,6\n")
    return run(warns, status, field="uniform", method="boris", time={"end": 1e-30, "step": 1e-30},
               particles={"species": "proton", "file": path})


def test_nor_in_a_file_of_particles():
    found = particle("x [mm],y [mm],z [mm],vx,vy,vz\n# z [m],y [m],x [m],vx,vy,vz")
    close(found["position"], [[1e-3, 2e-3, 3e-3]], 1e-12)


@pytest.mark.parametrize("title", ["Bz vs z", "z against Bz"])
def test_a_title_with_the_columns_names_is_no_header(title):
    rows = "".join(f"\n{z} {2 + z / 10} 0" for z in range(9))
    field = grid(file=write("m", f"{title}\n# z[m] Bz[T] error" + rows))
    close(probe(field, [0, 0, 5], warns=None)["Bz"], 2.5, 1e-12)


@pytest.mark.parametrize("factor", [
    "[1e3]", "(1E+3)", "[10^3]", "(10**3)", "[10³]", "[1000]", "(x1000)", "[×1000]", "[0.001]",
    "(in 1e3)", "(psi) 1e3"])
def test_a_factor_in_brackets_of_its_own_is_not_dropped(factor):
    assert "no unit of its kind" in in_plasma(REAL.replace("ne", f"ne {factor}"), status=2).err
    refused(with_potential(f"psi,U {factor} [V]"), "must be in V or kV")
    assert factor in particle(f"x {factor} [m],y,z,vx,vy,vz", status=2).err
    refused(grid(file=write("m", f"z [m],Bz {factor} [T]\n0,1\n1,1\n2,1\n")), "field_unit")


@pytest.mark.parametrize("remark", ["(1)", "(t=1e-3)", "(0,10)", "(run 12)", "(s)"])
def test_an_index_or_an_argument_is_no_factor(remark):
    close(particle(f"x{remark} [mm],y [mm],z [mm],vx,vy,vz")["x"], 1e-3, 1e-12)


@pytest.mark.parametrize("prose, warns", [
    ("Beam behind the 2 mm aperture", 0), ("Ar+ from the 3 cm source", 0), ("a 0.5mm slit", 0),
    ("a beam at v/c = 0.1", 0), ("CGS units", 1), ("velocities in units of c", 1),
    ("velocity v/c", 1), ("x in 0.1 mm", 1), ("in the 10 mm units", 1),
    ("x in mm behind the 2 mm aperture", 1)])
def test_prose_above_particles_is_told_if_it_may_give_their_units(prose, warns):
    found = particle(f"# {prose}\nx,y,z,vx,vy,vz", ["unit-in-prose"] * warns)
    close(found["v"], [[4, 5, 6]], 1e-12)


@pytest.mark.parametrize("label, power", [
    ("psi_N", 1), ("PSI_N", 1), ("psin", 1), ("psinorm", 1), ("psi_norm", 1), ("rho_pol", 2),
    ("rhopol", 2), ("rho_p", 2), ("sqrt_psi", 2)])
def test_a_potential_takes_the_flux_labels_of_profiles(label, power):
    rows = "".join(f"\n{value},{4 - 4 * value**power}" for value in (0, 0.5, 1))
    field = {**TOKAMAK, "potential": write("U.csv", f"{label},U [kV]{rows}")}
    close(probe(field, [3.45, 0, 0])["U"], 3e3, 1e-7)


@pytest.mark.parametrize("ends, z, warns", [
    ((0, 0), -1, 0), ((0, 0), 3, 0), ((1, 0), -1, 1), ((1, 0), 3, 0), ((0, 1), 3, 1)])
def test_a_profile_that_has_fallen_to_zero_needs_no_more_rows(ends, z, warns):
    write("p.csv", "z,ne [1e19 m^-3],Te [eV],Ti [eV]\n0,{},9,9\n1,1,9,9\n2,{},9,9\n".format(*ends))
    found = run(["beyond-profile"] * warns, field="uniform", method="boris", ignore="coarse-kicks",
                interactions={"name": "coulomb", "ions": {"D": 1}, "file": "p.csv", "of": "z"},
                particles={"species": "proton", "position": [0, 0, z], "velocity": [1e6, 0, 0]},
                time={"end": 1e-7, "step": 1e-9})
    close(found["v"], [[1e6, 0, 0]], 1e-14)
