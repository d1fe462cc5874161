"""Particles from arrays, and results as arrays."""

import json

import numpy as np
import pandas as pd
import pytest

import larmor

X = np.arange(12.0).reshape(4, 3)
V = X[::-1] + 1


def ends(scenario, particles):
    final = larmor.run({**scenario, "particles": particles}).final
    return np.stack([final["x"], final["y"], final["z"]], axis=1).tolist()


@pytest.mark.parametrize("form", [
    *[lambda a, t=t: a.astype(t) for t in ("f2", "f4", ">f8", "g", "i1", "u8", "O")],
    np.asfortranarray,
    lambda a: np.repeat(a, 2, axis=1)[:, ::2],
    lambda a: a[::-1].copy()[::-1],
    np.ndarray.tolist,
    list,
    np.ma.array,
    pd.DataFrame,
])
def test_any_form_of_array_gives_the_same_particles(free, form):
    assert ends(free, {"position": form(X), "velocity": form(V)}) == (X + 2 * V).tolist()


def test_one_vector_serves_all_and_groups_keep_their_order(free):
    groups = [{"position": [1, 2, 3], "velocity": V}, free["particles"],
              {"position": X, "momentum": (0, 0, 1)}]
    expected = [*([1, 2, 3] + 2 * V).tolist(), [1, 2, 0], *(X + [0, 0, 2]).tolist()]
    assert ends(free, groups) == expected
    assert larmor.run(free, set={"particles": groups}).final["z"].tolist() == [
        row[2] for row in expected]


def test_a_momentum_keeps_a_large_gamma(free):
    mc = 9.1093837139e-31 * 299792458
    particles = {"species": "electron", "position": [0, 0, 0], "momentum": [[1e9 * mc, 0, 0]]}
    result = larmor.run({**free, "units": "si", "relativistic": True, "particles": particles,
                         "output": {"columns": ["gamma", "momentum"]}})
    assert result.final["gamma"][0] == pytest.approx(1e9, rel=1e-12)


@pytest.mark.parametrize("form", [np.asarray, pd.DataFrame])
def test_lost_particles_do_not_start_again_unnoticed(free, form):
    particles = {"position": [0, 0, 0], "velocity": [[1, 0, 0], [0, 0, 0]]}
    stop = {"outside": {"sphere": {"radius": 0.5}}}
    final = larmor.run({**free, "particles": particles, "stop": stop}).final
    with pytest.warns(larmor.LarmorWarning) as caught:
        larmor.run({**free, "particles": {"file": form(final)}})
    assert any("ended in different ways" in str(one.message) for one in caught)
    assert ends(free, {"file": form(final[final["status"] == "done"])}) == [[0, 0, 0]]


@pytest.mark.parametrize("form", [np.asarray, pd.DataFrame])
def test_one_result_starts_the_next_run(free, form):
    first = larmor.run({**free, "particles": {"position": X, "velocity": V}})
    assert ends(free, {"file": form(first.final)}) == (X + 4 * V).tolist()


def test_units_in_column_names_count(free):
    names = ["x [mm]", "y [m]", "z [m]", "vx [km/s]", "vy [m/s]", "vz [m/s]"]
    frame = pd.DataFrame([[500, 0, 0, 1, 0, 0]], columns=names)
    particles = {"species": "proton", "file": frame}
    assert ends({**free, "units": "si"}, particles) == [[2000.5, 0, 0]]


class Quantity(np.ndarray):
    unit = "km"


def spoiled(value):
    array = X.copy()
    array[2, 1] = value
    return array


@pytest.mark.parametrize("change, message", [
    ({"position": spoiled(np.nan)}, r"particles\.position: row 2 is \[6.0, nan, 8.0\]"),
    ({"velocity": spoiled(np.inf)}, r"particles\.velocity: row 2"),
    ({"position": np.ma.masked_equal(X, 7)}, "row 2"),
    ({"position": list(np.ma.masked_equal(X, 7))}, "row 2"),
    ({"position": pd.DataFrame(X, columns=list("zyx"))}, "names and units would be lost"),
    ({"position": pd.DataFrame(X, columns=["x [mm]", "y [mm]", "z [mm]"])}, "would be lost"),
    ({"position": X.T}, r"\(3, 4\), so row 0 .*transpose"),
    ({"position": [[0, 0, 0], [1, 1]]}, r"row 1 has the shape \(2,\)"),
    ({"position": [[0, 0, 0], [1, 1, "1 mm"]]}, "row 1 is"),
    ({"position": X[:3]}, r"\(3, 3\) and velocity has \(4, 3\)"),
    ({"position": X[:0], "velocity": V[:0]}, r"\(0, 3\)"),
    ({"position": X + 1j}, "complex"),
    ({"position": X.view(Quantity)}, "unit"),
    ({"position": X[0].view(Quantity)}, "unit"),
    ({"velocity": {"energy": 1, "direction": "x"}}, "distribution"),
    ({"momentum": V}, "either"),
    ({"count": 2}, r"particles\.count"),
])
def test_a_bad_array_is_refused_by_row(free, change, message):
    with pytest.raises(larmor.InputError, match=message):
        ends(free, {"position": X, "velocity": V, **change})


def test_the_library_names_the_row_of_a_table(free):
    frame = pd.DataFrame(np.hstack([spoiled(np.nan), V]), columns="x y z vx vy vz".split())
    with pytest.raises(larmor.InputError, match="row 2 has nan"):
        ends(free, {"file": frame})
    with pytest.raises(larmor.InputError, match=r"(row|particle) 1\b"):
        ends({**free, "units": "si"},
             {"species": "proton", "position": X[:2], "velocity": [[0, 0, 0], [4e8, 0, 0]]})


def test_repeated_columns_and_values_that_would_lose_their_meaning_are_refused(free):
    frame = pd.DataFrame(np.hstack([X, V]), columns="x y z vx vy vz".split())
    assert ends(free, {"position": frame[list("xyz")], "velocity": V}) == (X + 2 * V).tolist()
    with pytest.raises(larmor.InputError, match="two columns are called 'x'"):
        ends(free, {"file": pd.concat([frame, frame], axis=1)})
    with pytest.raises(larmor.InputError, match="time.end: this carries a unit"):
        larmor.run(free, set={"time.end": np.timedelta64(5, "ns")})
    with pytest.raises(larmor.InputError, match="time.start: this has a masked value"):
        larmor.run(free, set={"time.start": np.ma.masked})


def test_a_setting_replaces_one_array(free):
    def ys(scenario, **settings):
        settings = {"particles." + key: value for key, value in settings.items()}
        return larmor.run(scenario, set=settings).final["y"].tolist()

    arrays = {**free, "particles": {"Position": X, "velocity": V}}
    assert ys(arrays, velocity=[0, 3, 0]) == (X[:, 1] + 6).tolist()
    assert ys(arrays) == (X + 2 * V)[:, 1].tolist()
    assert ys(free, position=X) == (X[:, 1] + 2).tolist()
    with open("free.yaml", "w") as file:
        json.dump(free, file)
    assert ys("free.yaml", position=X, velocity=V) == ys(arrays)
    with pytest.raises(larmor.InputError, match="arrays need"):
        ys(arrays, position=None)


def test_start_times_and_the_names_of_stops(free):
    stops = [{"name": "détecteur", "inside": {"plane": {"point": [1, 0, 0], "normal": "x"}}}]
    group = {"position": np.zeros((2, 3)), "velocity": [1, 0, 0], "start_time": [0.25, 1.5]}
    result = larmor.run({**free, "particles": group, "stop": stops,
                         "output": {"columns": ["stop", "start_time"]}}, trajectory=True)
    assert result.final["stop"].tolist() == ["détecteur", ""]
    assert result.final["t"] == pytest.approx([1.25, 2])
    assert result.summary["stops"] == {"détecteur": 1}
    assert set(result.trajectory["start_time"]) == {0.25, 1.5}
    with pytest.raises(larmor.InputError, match="one time for each"):
        larmor.run({**free, "particles": {**group, "start_time": [1, 1, 1]}})
