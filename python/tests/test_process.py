"""Living in one process with signals, threads, forks and other libraries."""

import concurrent.futures
import ctypes
import gc
import multiprocessing
import os
import platform
import shutil
import signal
import subprocess
import sys
import threading
import time
import types

import h5py
import numpy as np
import pytest

import larmor

ENDLESS = {"time.end": 1e10, "estimate": False}


def signal_when(ready):
    """Python code can run here only while the library has let go of the GIL."""
    def wait():
        while not ready():
            time.sleep(0.01)
        os.kill(os.getpid(), signal.SIGINT)

    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=wait, daemon=True).start()


def library_threads():
    return [thread for thread in threading.enumerate() if thread.name == "larmor"]


def test_ctrl_c_ends_a_run_with_its_checkpoint(circle):
    signal_when(lambda: os.path.exists("a.csv"))
    output = {"trajectory": "a.csv", "every": 10**6, "checkpoint": "a.ckpt"}
    with pytest.raises(KeyboardInterrupt):
        larmor.run(circle, set={**ENDLESS, "output": output})
    assert os.path.getsize("a.ckpt") > 0
    assert not library_threads()


def test_ctrl_c_ends_a_comparison(circle):
    signal_when(library_threads)
    with pytest.raises(KeyboardInterrupt):
        larmor.compare(circle, set={**ENDLESS, "compare": {"methods": ["boris"], "steps": [0.1]}})
    for thread in library_threads():
        thread.join()


def test_ctrl_c_does_not_wait_for_a_slow_input_and_no_output_follows(free):
    os.mkfifo("starts.csv")
    pipes = []

    def is_being_read():
        pipes.append(open("starts.csv", "w"))  # this waits for the library to open the other end
        return True

    signal_when(is_being_read)
    with pytest.raises(KeyboardInterrupt):
        larmor.run(free, set={"particles": {"file": "starts.csv"}, "output.final": "a.csv"})
    [thread] = library_threads()
    with pipes[0] as file:
        file.write("x,y,z,vx,vy,vz\n0,0,0,1,0,0\n")
    thread.join()
    assert not os.path.exists("a.csv")


def test_a_run_resumes(circle, caplog):
    output = {"output.checkpoint": "a.ckpt"}
    larmor.run(circle, set=output)
    with caplog.at_level("INFO", "larmor"):
        result = larmor.run(circle, set=output, resume=True)
    assert 'resuming from "a.ckpt"' in caplog.text
    assert result.final["x"][0] == pytest.approx(np.cos(20), 1e-8)


def test_a_long_run_moves_a_bar(circle, monkeypatch):
    class Bar:
        n, closed = 0, False

        def update(self, more):
            self.n += more

        def close(self):
            self.closed = True

    bar = Bar()
    monkeypatch.setitem(sys.modules, "tqdm.auto", types.SimpleNamespace(tqdm=lambda **_: bar))
    signal_when(lambda: bar.n > 0)
    with pytest.raises(KeyboardInterrupt):
        larmor.run(circle, set=ENDLESS)
    assert 0 < bar.n < 0.5 and bar.closed


def last_x(scenario):
    return larmor.run(scenario, set={"particles.count": 600}, threads=2).final["x"][-1]


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize("start", ["threads", "fork", "spawn"])
def test_runs_go_side_by_side(circle, start):
    last_x(circle)
    pool = concurrent.futures.ThreadPoolExecutor(2) if start == "threads" else \
        concurrent.futures.ProcessPoolExecutor(2, multiprocessing.get_context(start))
    with pool:
        found = list(pool.map(last_x, [{**circle, "time": {"end": t, "step": 0.03125}}
                                       for t in (1, 2, 3, 4)], timeout=120))
        with pytest.raises(larmor.InputError):
            pool.submit(larmor.run, {}).result()
    np.testing.assert_allclose(found, np.cos([1, 2, 3, 4]), atol=1e-9)


@pytest.mark.skipif(os.environ.get("LARMOR_HDF5") == "no", reason="built without HDF5")
def test_h5py_keeps_its_own_file_open(free):
    with h5py.File("mine.h5", "w") as mine:
        larmor.run(free, set={"output.trajectory": "run.h5"})
        with h5py.File("run.h5") as theirs:
            mine["samples"] = len(theirs["data"])
        assert mine["samples"][()] == 5


@pytest.mark.skipif(not shutil.which("mpirun"), reason="mpirun is not installed")
def test_each_rank_of_an_mpi_program_runs_its_own_scenario(free):
    pytest.importorskip("mpi4py")
    program = f"""
from mpi4py.MPI import COMM_WORLD as world
import larmor
ys = world.gather(float(larmor.run({free}, set={{"time.end": 1 + world.rank}}).final["y"][0]))
if world.rank == 0:
    print(ys)
"""
    settings = dict(OMPI_ALLOW_RUN_AS_ROOT="1", OMPI_ALLOW_RUN_AS_ROOT_CONFIRM="1",
                    OMPI_MCA_rmaps_base_oversubscribe="1", OMPI_MCA_btl="self,vader",
                    OMPI_MCA_pml="ob1", PRTE_MCA_rmaps_default_mapping_policy=":oversubscribe")
    assert subprocess.check_output(["mpirun", "-n", "2", sys.executable, "-c", program], text=True,
                                   env={**os.environ, **settings}, timeout=120) == "[1.0, 2.0]\n"


def memory_growth(free):
    arrays = {"position": np.zeros((9, 3)), "velocity": np.ones((9, 3))}

    def resident_after(rounds):
        for _ in range(rounds):
            larmor.run(free, set={"particles": arrays}, trajectory=True, threads=1)
            larmor.probe(free, [0, 0, 0])
            try:
                larmor.run(free, set={"method": "absent"})
            except larmor.InputError:
                pass
        gc.collect()
        ctypes.CDLL(None).malloc_trim(0)
        with open("/proc/self/statm") as file:
            return int(file.read().split()[1]) * os.sysconf("SC_PAGE_SIZE")

    before = resident_after(300)
    return resident_after(3334) - before


@pytest.mark.skipif(platform.libc_ver()[0] != "glibc", reason="it needs malloc_trim and /proc")
def test_memory_is_flat_over_ten_thousand_calls(free, monkeypatch):
    """It runs in a fresh process, since in this one the memory that other tests have freed becomes
    resident as it is reused. That process gets one malloc arena: otherwise a thread that outlives
    its call would at times make the next thread open another."""
    monkeypatch.setenv("MALLOC_ARENA_MAX", "1")
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        assert pool.apply(memory_growth, [free]) < 10_000 * 100
