"""VTK's grids, in each of their encodings."""

import base64
import struct
import zlib
from pathlib import Path

import numpy as np
import pytest
from command import AXES, SI, assert_cubic, close, cubic, grid, mesh, probe, refused

PLACES = np.stack(mesh(*AXES), -1).transpose(2, 1, 0, 3)
B = cubic(*np.moveaxis(PLACES, -1, 0))
MIDDLES = [(axis[1:] + axis[:-1]) / 2 for axis in AXES]
IN_CELLS = cubic(*mesh(*MIDDLES)).transpose(2, 1, 0, 3)


def write_legacy(kind, binary, cells=False, title="a field", places=PLACES, factor=1):
    def numbers(values):
        values = np.ravel(values)
        text = " ".join(map(str, values)).encode()
        return (values.astype(">f8").tobytes() if binary else text) + b"\n"

    text = f"# vtk DataFile Version 3.0\n{title}\n{'BINARY' if binary else 'ASCII'}\n" \
           f"DATASET {kind}\nDIMENSIONS 5 6 7\n".encode()
    if kind == "STRUCTURED_POINTS":
        text += f"ORIGIN -1 0 1\nSPACING 0.5 0.4 {1 / 6}\n".encode()
    elif kind == "STRUCTURED_GRID":
        text += b"POINTS 210 double\n" + numbers(places)
    else:
        for name, axis in zip("XYZ", AXES):
            text += f"{name}_COORDINATES {len(axis)} double\n".encode() + numbers(axis)
    values = factor * (IN_CELLS if cells else B)
    count = values.size // 3
    text += f"{'CELL' if cells else 'POINT'}_DATA {count}\nSCALARS density double\n" \
            "LOOKUP_TABLE default\n".encode() + numbers(values[..., 0])
    head = "VECTORS cell_centered_B double" if cells else f"FIELD FieldData 1\nB 3 {count} double"
    return text + head.encode() + b"\n" + numbers(values)


@pytest.mark.parametrize("binary", [False, True])
@pytest.mark.parametrize("kind, cells", [("STRUCTURED_POINTS", False), ("STRUCTURED_POINTS", True),
                                         ("RECTILINEAR_GRID", False), ("STRUCTURED_GRID", False)])
def test_legacy(kind, cells, binary):
    whole = write_legacy(kind, binary, cells)
    Path("m.vtk").write_bytes(whole)
    assert_cubic(grid(file="m.vtk", **SI))
    Path("m.vtk").write_bytes(whole[:-100])
    refused(grid(file="m.vtk", **SI), "cut short")


def test_a_curved_grid_and_a_mesh_are_refused():
    Path("m.vtk").write_bytes(write_legacy("STRUCTURED_GRID", True, places=PLACES + 0.01 * B))
    refused(grid(file="m.vtk", **SI), "curved")
    Path("m.vtk").write_bytes(write_legacy("UNSTRUCTURED_GRID", False))
    refused(grid(file="m.vtk", **SI), "Resample To Image")


def test_athenas_titles_give_the_times():
    for k in (1, 2):
        title = f"PRIMITIVE vars at time= {k}.0e+00, level= 0"
        Path(f"{k}.vtk").write_bytes(write_legacy("STRUCTURED_POINTS", True, True, title, factor=k))
    refused(grid(files="?.vtk", **SI), "time_unit")
    found = probe(grid(files="?.vtk", time_unit="ms", **SI), [0, 1, 1], 1.25e-3)
    close(found["B"], [1.25 * cubic(0, 1, 1)], 1e-12)


def write_xml(kind, form, deflated, wide):
    appended = []

    def array(name, values, components):
        raw = np.asarray(values, "<f8").tobytes()
        blocks = [zlib.compress(raw[at:at + 1000]) for at in range(0, len(raw), 1000)]
        sizes = [len(blocks), 1000, len(raw) % 1000, *map(len, blocks)] if deflated else [len(raw)]
        head = struct.pack(f"<{len(sizes)}{'Q' if wide else 'I'}", *sizes)
        parts = [head, b"".join(blocks)] if deflated else [head + raw]
        data = b"".join(parts if form == "raw" else map(base64.b64encode, parts))
        start = f'<DataArray type="Float64" Name="{name}" NumberOfComponents="{components}" format='
        if form in ("raw", "base64"):
            appended.append(data)
            return f'{start}"appended" offset="{sum(map(len, appended[:-1]))}"/>'
        body = " ".join(map(str, np.ravel(values))) if form == "ascii" else data.decode()
        return f'{start}"{form}">\n  {body}\n</DataArray>'

    nodes = {"ImageData": lambda: "",
             "StructuredGrid": lambda: f"<Points>{array('', PLACES, 3)}</Points>",
             "RectilinearGrid": lambda: f"<Coordinates>{''.join(array('', a, 1) for a in AXES)}"
                                        "</Coordinates>"}[kind]()
    packer = 'compressor="vtkZLibDataCompressor"' if deflated else ""
    text = (
        f'<?xml version="1.0"?>\n<VTKFile type="{kind}" byte_order="LittleEndian" {packer} '
        f'header_type="UInt{64 if wide else 32}"><{kind} Origin="-2 0 1" Spacing="0.5 0.4 {1 / 6}">'
        f'<Piece Extent="2 6 0 5 0 6"><PointData>{array("Magnetic Field", B, 3)}</PointData>'
        f"{nodes}</Piece></{kind}>").encode()
    if appended:
        text += f'<AppendedData encoding="{form}">\n _'.encode(
        ) + b"".join(appended) + b"</AppendedData>"
    return text + b"</VTKFile>"


@pytest.mark.parametrize("kind, form, deflated, wide", [
    ("ImageData", "ascii", False, False), ("ImageData", "binary", False, True),
    ("ImageData", "raw", True, True), ("RectilinearGrid", "binary", True, False),
    ("RectilinearGrid", "raw", False, False), ("StructuredGrid", "base64", True, True),
    ("StructuredGrid", "base64", False, False)])
def test_xml(kind, form, deflated, wide):
    whole = write_xml(kind, form, deflated, wide)
    Path("m.vti").write_bytes(whole)
    assert_cubic(grid(file="m.vti", **SI))
    Path("m.vti").write_bytes(whole[:-200])
    refused(grid(file="m.vti", **SI), "cut short")
    Path("m.vti").write_bytes(whole.replace(b"2 6 0 5 0 6", b"2 6 0 5 0 5"))
    refused(grid(file="m.vti", **SI), "that its grid needs")


@pytest.mark.parametrize("binary", [False, True])
def test_strings_metadata_and_a_mask(binary):
    strings = b"FIELD FieldData 1\ninfo 1 2 string\n" + (b"\xc2ab\xc0\n" if binary else b"ab\n\n")
    whole = write_legacy("STRUCTURED_POINTS", binary)
    whole = whole.replace(b"DIMENSIONS", strings + b"DIMENSIONS")
    mask = b"\0" + b"\1" * 209 if binary else b"0" + b" 1" * 209
    Path("m.vtk").write_bytes(whole + b"METADATA\nCOMPONENT_NAMES\n\nBy\n\n\nFIELD more 1\n"
                              b"vtkValidPointMask 1 210 char\n" + mask + b"\n")
    assert_cubic(grid(file="m.vtk", **SI))
    assert np.isnan(probe(grid(file="m.vtk", **SI), [-1, 0, 1])["Bx"])


def test_numbered_components_follow_the_axes_of_the_file():
    text = "# vtk DataFile Version 3.0\nr, z, phi\nASCII\nDATASET STRUCTURED_POINTS\n" \
           "DIMENSIONS 2 2 1\nORIGIN 1 0 0\nPOINT_DATA 4\n"
    for name, value in (("Bx1", 0), ("Bx2", 2), ("Bx3", 3)):
        text += f"SCALARS {name} double\nLOOKUP_TABLE default\n" + f"{value} " * 4 + "\n"
    Path("m.vtk").write_text(text)
    found = probe(grid(file="m.vtk", axes=["r", "z", "phi"], **SI), [1.5, 0, 0.5], warns=None)
    close(found["B"], [[0, 3, 2]], 1e-12)
