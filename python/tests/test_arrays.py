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
    assert "mixed-endings" in [one.message.identifier for one in caught]
    assert ends(free, {"file": form(final[final["status"] == "done"])}) == [[0, 0, 0]]


@pytest.mark.parametrize("form", [np.asarray, pd.DataFrame])
def test_one_result_starts_the_next_run(free, form):
    first = larmor.run({**free, "particles": {"position": X, "velocity": V}})
    assert ends(free, {"file": form(first.final)}) == (X + 4 * V).tolist()


FORMS_OF_FINAL = {
    "array": lambda final: final,
    "frame": pd.DataFrame,
    "dict": lambda final: {name: final[name] for name in final.dtype.names},
    "read_csv": lambda _: pd.read_csv("final.csv", comment="#", float_precision="round_trip"),
    "extension types": lambda _: pd.read_csv("final.csv", comment="#", float_precision="round_trip",
                                             dtype={"status": "category", "stop": "string"}),
    "bytes": lambda final: pd.DataFrame(final).assign(stop=np.char.encode(final["stop"])),
}


@pytest.mark.parametrize("form", FORMS_OF_FINAL.values(), ids=FORMS_OF_FINAL)
@pytest.mark.parametrize("names", [('é, "a" #1', "b"), ("1", "2")])
def test_only_picks_rows_as_it_does_of_a_file(free, form, names):
    stops = [{"name": names[0], "above": {"x": 1}}, {"name": names[1], "below": {"x": -1}}]
    speeds = [1 / 3, 2, -3, 4]
    final = larmor.run({**free, "stop": stops, "output": {"final": "final.csv", "columns": "stop"},
                        "particles": {"position": [0, 0, 0],
                                      "velocity": np.outer(speeds, [1, 0, 0])}}).final
    table = form(final)
    longer = {"time": {"end": 4, "step": 0.5}}
    with open("free.yaml", "w") as file:
        json.dump({**free, "particles": {"file": "final.csv", "only": "done"}}, file)
    for only, rows in [("done", [0]), (names[0], [1, 3]), ([names[1], "done"], [0, 2])]:
        group = {"only": only, "start_time": "file"}
        picked = ends(free | longer, {"file": table, **group})
        assert picked == ends(free | longer, {"file": "final.csv", **group})
        assert [x for x, _, _ in picked] == pytest.approx([4 * speeds[k] for k in rows])
    assert larmor.run("free.yaml", set={"particles.file": table}).final["vx"].tolist() == [1 / 3]
    with pytest.raises(larmor.InputError, match='no row of the file ended as "absent"'):
        ends(free, {"file": table, "only": "absent"})


def test_only_serves_rows_that_all_ended_alike(free):
    final = pd.DataFrame(larmor.run({**free, "particles": {"position": X, "velocity": V}}).final)
    again = {**free, "particles": {"file": final}}
    assert len(larmor.run(again, set={"particles.only": "done"}).final) == 4
    with pytest.raises(larmor.InputError, match='ended as "stopped"'):
        larmor.run(again, set={"particles.only": "stopped"})
    final.loc[2, "y"] = np.nan
    with pytest.raises(larmor.InputError, match="^<particles>, row 2: "):
        larmor.run(again, set={"particles.only": "done"})


def test_a_dict_of_columns_gives_each_row_its_species(free):
    columns = {**dict.fromkeys("x y z vx vy vz".split(), [0, 0]), "mass": [1, 4], "charge": [1, -1]}
    pushed = {**free, "field": {"name": "uniform", "E": [1, 0, 0]}}
    assert ends(pushed, {"file": columns, "species": "file"}) == [[2, 0, 0], [-0.5, 0, 0]]


def test_arrays_take_a_seed_where_a_file_does(free):
    arrays = {"position": X, "velocity": V}
    group = {"start_time": {"uniform": {"min": 0, "max": 1}}}
    np.savetxt("starts.csv", np.hstack([X, V]), delimiter=",", header="x,y,z,vx,vy,vz", comments="")
    with open("free.yaml", "w") as file:
        json.dump({**free, "particles": {**free["particles"], **group}}, file)
    for seed in 1, 2:
        expected = ends(free, {"file": "starts.csv", "seed": seed, **group})
        assert ends(free, {**arrays, "seed": seed, **group}) == expected
        settings = {f"particles.{key}": value for key, value in {**arrays, "seed": seed}.items()}
        assert larmor.run("free.yaml", set=settings).final["x"].tolist() == [
            x for x, _, _ in expected]
    with pytest.raises(larmor.InputError, match='"seed" has no effect'):
        ends(free, {**arrays, "seed": 1})


def test_arrays_keep_the_seed_of_a_yaml_file(free):
    arrays = {"position": X, "velocity": V}
    settings = {f"particles.{key}": value for key, value in arrays.items()}
    drawn = {"start_time": {"uniform": {"min": 0, "max": 1}}}
    for group, seed in (drawn, {"seed": 5}), ({}, {}):
        with open("free.yaml", "w") as file:
            json.dump({**free, "particles": {**free["particles"], **group, "seed": 5}}, file)
        assert larmor.run("free.yaml", set=settings).final["x"].tolist() == [
            x for x, _, _ in ends(free, {**arrays, **group, **seed})]
    with pytest.raises(larmor.InputError, match='"seed" has no effect'):
        larmor.run("free.yaml", set={**settings, "particles.seed": 1})


def test_a_setting_gives_weights_and_start_times_as_arrays(free):
    with open("free.yaml", "w") as file:
        json.dump(free, file)
    arrays = {"position": X, "velocity": V}
    more = {"weight": np.arange(4.0), "start_time": [0, 0.5, 1, 1.5]}
    for scenario, given in [({**free, "particles": arrays}, more), ("free.yaml", arrays | more)]:
        settings = {f"particles.{key}": value for key, value in given.items()}
        result = larmor.run(scenario, set=settings)
        assert result.summary["weights"]["total"] == 6
        assert result.final["x"].tolist() == (X[:, 0] + V[:, 0] * [2, 1.5, 1, 0.5]).tolist()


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
    both = {"particles": {"position": 2 * X, "velocity": V}, "particles.velocity": [0, 3, 0]}
    assert larmor.run(arrays, set=both).final["y"].tolist() == (2 * X[:, 1] + 6).tolist()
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
