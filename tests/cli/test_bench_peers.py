"""Other libraries in a sweep: which file runs, on how many threads, and what is recorded."""

import os
import shutil
import statistics
import subprocess
import sys
from pathlib import Path

import pytest
from sweeps import (
    BOTH_WAYS,
    SOURCE,
    TYPES,
    assert_all_right,
    bench,
    effort,
    skip_if_absent,
    write_sweep,
)

KINDS = [f"d{trig}t{number}" for trig in "cs" for number in "1234"] + ["hartley"]


@pytest.fixture(scope="module")
def builds(tmp_path_factory):
    """Two builds of one small library, with the same sonames."""
    root = tmp_path_factory.mktemp("builds")
    for build in ("one", "two"):
        (root / build).mkdir()
        compiler = [os.environ["PRISMFFT_CXX"], "-std=c++20", "-shared", "-fPIC", "-fopenmp"]
        for source, name, needs in [
            ("planner.cpp", "libfftw3.so.3", []),
            ("threads.cpp", "libfftw3_omp.so.3", ["libfftw3.so.3", "-Wl,-z,now"]),
        ]:
            options = [f'-DBUILD="{build}"', f"-Wl,-soname,{name}", "-o", name]
            path = SOURCE / "tests/cli/small_fftw" / source
            subprocess.run([*compiler, *options, path, *needs], cwd=root / build, check=True)
    return root


def with_libraries(prismfft, block, **paths):
    tables = "".join(f"[[library]]\nname = {n!r}\npath = {p!r}\n" for n, p in paths.items())
    return write_sweep(prismfft, block, measure=effort() + tables)


def logged(prismfft, build):
    return set((prismfft.folder / f"{build}.log").read_text().splitlines())


@pytest.mark.parametrize("algorithm", ["automatic", "fftw-estimate"])
def test_any_axes_kinds_and_dimensions(prismfft, algorithm):
    common = f'algorithms = "{algorithm}"\n{TYPES}{BOTH_WAYS}'
    rows = bench(
        prismfft,
        f'{common}sizes = ["4x3x6x5"]\naxes = ["all", 0, "2,0", [-3, 2]]\nbatches = [1, 2]',
        f'{common}sizes = ["6x7"]\naxes = ["all", 0]\nkinds = {KINDS}',
    )
    skip_if_absent(rows)
    assert_all_right(rows, 8 * (8 + 2 * 9))
    assert rows == prismfft.records("show", "results")
    described = {tuple(row[field] for field in ("shape", "axes", "size", "batch")) for row in rows}
    assert {("4x3x6x5", None, 360, 2), ("4x3x6x5", "2,0", 24, 15), ("6x7", "0", 6, 7)} < described


def test_each_call_reaches_the_file_that_was_named(prismfft, builds):
    (prismfft.folder / "near").symlink_to(builds / "two")
    sweep = with_libraries(
        prismfft,
        'algorithms = ["one", "two", "fftw-estimate"]\nsizes = 6\nmodes = "openmp"\nthreads = 2',
        one=str(builds / "one/libfftw3.so.3"),
        two=["near/libfftw3.so.3", "near/libfftw3_omp.so.3"],
    )
    rows = prismfft.records("bench", sweep, env=os.environ | {"OMP_NUM_THREADS": "5"})
    skip_if_absent(rows)
    assert_all_right(rows, 3)
    (run,) = prismfft.records("show", "results", "--runs")
    assert run["fftw"].startswith("fftw-3") and not run["fftw_path"].startswith(str(builds))
    for build in ("one", "two"):
        assert logged(prismfft, build) == {f"threads of {build} 2", "execute 2"}
        assert run[f"library_{build}"] == f"small-{build}"
        assert run[f"library_{build}_path"] == str((builds / build / "libfftw3.so.3").resolve())


def test_a_copy_of_fftw_runs_beside_it_on_threads_and_ranks(prismfft):
    skip_if_absent(bench(prismfft, 'algorithms = "fftw-mpi"\nsizes = "2x2"\nmodes = "distributed"'))
    planner = Path(prismfft.records("show", "results", "--runs")[0]["fftw_path"].split(", ")[0])
    for part in ("", "_omp", "_mpi"):
        shutil.copy(planner.with_name(planner.name.replace("3", "3" + part, 1)), prismfft.folder)
    sweep = with_libraries(
        prismfft,
        'algorithms = ["copy", "fftw"]\nsizes = "16x12"\nmodes = ["openmp", "distributed"]\n'
        "threads = 2\nranks = 2",
        copy=planner.name,
    )
    assert_all_right(prismfft.records("bench", sweep, ranks=2), 4)


def test_what_a_library_lacks_is_skipped_by_name_and_loops_are_made_up(prismfft, builds):
    shutil.copy(builds / "one/libfftw3.so.3", prismfft.folder)
    block = 'algorithms = "one"\nsizes = "5x4"\n'
    more = ['types = "complex64"', 'kinds = "dct2"', 'modes = "openmp"\nthreads = 2', "axes = 0"]
    blocks = "[[fft]]\n".join(f"{block}{line}\n" for line in ["", *more])
    rows = prismfft.records("bench", with_libraries(prismfft, blocks, one="libfftw3.so.3"))
    causes = ["no plan", "fftw_plan_with_nthreads", "fftwf_execute", "fftw_plan_guru64_r2r"]
    for row, cause in zip(rows[:-1], causes, strict=True):
        assert row["status"] == "skipped" and cause in row["reason"]
    assert_all_right(rows[-1:], 1)
    assert rows[-1]["ran"] == "FFTW_MEASURE in a loop"


@pytest.mark.parametrize(
    ("path", "complaint"),
    [
        ("absent.so", "there is no file"),
        (".", "there is no file"),
        ("sweep.toml", "cannot load"),
        ("threads.so", "fftw_execute is not defined in"),
    ],
)
def test_a_library_that_cannot_serve_stops_the_sweep_at_once(prismfft, builds, path, complaint):
    shutil.copy(builds / "one/libfftw3_omp.so.3", prismfft.folder / "threads.so")
    sweep = with_libraries(prismfft, 'algorithms = ["fht", "mine"]\nsizes = 8', mine=path)
    found = {"env": os.environ | {"LD_LIBRARY_PATH": str(builds / "one")}}
    said = prismfft("bench", sweep, status=2, **found).stderr
    assert "sweep.toml:7:1: library 'mine'" in said and complaint in said
    assert not (prismfft.folder / "results").exists()


def test_a_case_that_would_get_too_few_threads_is_skipped(prismfft):
    block = 'algorithms = ["automatic", "fftw"]\nsizes = 8\nmodes = "openmp"\nthreads = 2'
    for row in bench(prismfft, block, env=os.environ | {"OMP_THREAD_LIMIT": "1"}):
        assert row["status"] == "skipped" and "OMP_THREAD_LIMIT" in row["reason"]


def test_the_program_links_no_peer(prismfft):
    assert "fftw" not in subprocess.check_output(["ldd", prismfft.path], text=True)


def test_the_peer_table_sets_us_against_the_faster_peer_at_each_size(prismfft):
    names = '["automatic", "fftw", "fftw-estimate"]'
    skip_if_absent(rows := bench(prismfft, f'name = "row"\nalgorithms = {names}\nsizes = "8..10"'))
    ratios = {
        ours["size"]: min(first["seconds"], second["seconds"]) / ours["seconds"]
        for ours, first, second in zip(rows[::3], rows[1::3], rows[2::3], strict=True)
    }
    script = SOURCE / "scripts/evaluate/peer_table.py"
    table = subprocess.check_output(
        [sys.executable, "-B", script, "results", "--program", prismfft.path],
        cwd=prismfft.folder,
        text=True,
    )
    mean, worst = statistics.geometric_mean(ratios.values()), min(ratios, key=ratios.get)
    assert [cell.strip() for cell in table.splitlines()[-1].strip("|").split("|")] == [
        *("row", f"{mean:.2f} ({ratios[worst]:.2f} at {worst})", "", "", "")
    ]


def test_fftw_says_when_its_planning_was_cut_short(prismfft):
    rows = bench(prismfft, 'algorithms = "fftw"\nsizes = 4096\nmeasure.max_planning_seconds = 1e-6')
    skip_if_absent(rows)
    assert "cut short" in rows[0]["ran"]


def test_fftw_keeps_its_wisdom_on_request_and_says_so(prismfft):
    wise = {"env": os.environ | {"PRISMFFT_FFTW_WISDOM": "wisdom"}}
    block = 'algorithms = ["fftw", "fftw-estimate"]\nsizes = 16'
    skip_if_absent(rows := bench(prismfft, block, **wise))
    assert [row["ran"] for row in rows + bench(prismfft, block, **wise)] == [
        *("FFTW_MEASURE", "FFTW_ESTIMATE", "FFTW_MEASURE with stored wisdom", "FFTW_ESTIMATE")
    ]
    stored = prismfft.folder / "wisdom/double.wisdom"
    stored.write_text("something else")
    assert "double.wisdom" in bench(prismfft, block, status=1, **wise)[0]["reason"]
    assert stored.read_text() == "something else"
