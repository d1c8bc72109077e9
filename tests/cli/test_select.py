import os
import subprocess
from pathlib import Path

import pytest
from result_files import case, write_local_results, write_results
from sweeps import bench

QUERY = ("select", "--size", 4096, "--type", "complex128")
EXAMPLES = Path(os.environ["PRISMFFT_BUILD"]) / "tests"


@pytest.fixture
def measured(prismfft, tmp_path):
    scattered = {"mode": "scatter", "ranks": 2, "distribution": "master-heavy"}
    cases = [
        case("fftw", 4096, 1),
        case("mixed-radix", 4096, 4, memory_bytes=90_000, error=3e-16),
        case("fht", 4096, 3, memory_bytes=70_000, error=2e-16),
        case("fht", 4096, 2, mode="openmp", threads=2),
        case("mixed-radix", 1024, 0.5),
        case("mixed-radix", 4096, 2, type="float64"),
        case("split-radix", 4096, 1, type="float64", **scattered),
    ]
    write_local_results(prismfft, tmp_path / "results/a.h5", cases)


def fields(records, names):
    return [tuple(record[name] for name in names.split()) for record in records]


def test_lists_the_best_first_within_the_limits(prismfft, measured):
    names = "algorithm mode threads ranks seconds basis"
    assert fields(prismfft.records(*QUERY), names) == [
        ("fht", "sequential", 1, 1, 3, "measured"),
        ("mixed-radix", "sequential", 1, 1, 4, "measured"),
    ]
    assert prismfft.records(*QUERY, "--threads", 4)[0]["mode"] == "openmp"
    unseen = prismfft.records("select", "--size", "3*2^10", "--type", "complex128")
    assert fields(unseen, "algorithm basis") == [("mixed-radix", "predicted")]


def test_explains_why_each_candidate_lost(prismfft, measured):
    table = prismfft(*QUERY, "--explain").stdout
    assert "1.33 times as fast as the default; measured 3 s" in table
    assert "takes 1.33 times as long" in table
    assert "needs 2 threads, and the limit is 1" in table


def test_without_a_size_lists_every_pick_beside_fftw(prismfft, measured):
    assert fields(prismfft.records("select"), "type size algorithm vs_fftw") == [
        ("float64", 4096, "mixed-radix", None),
        ("complex128", 1024, "mixed-radix", None),
        ("complex128", 4096, "fht", 1 / 3),
    ]
    table = prismfft("select")
    row = "complex128 4096 fht 1 thread 3 s 1 s 0.33x mixed-radix, 1.3x as long"
    assert table.stdout.splitlines()[-1].split() == row.split()
    assert "0.33 times FFTW's speed" in table.stderr
    listed = prismfft.records("select", "--size", "1000,2^3..2^4", "--type", "float64")
    assert [record["size"] for record in listed] == [1000, 8, 16]


def test_two_threads_are_not_set_against_fftw_on_one(prismfft, measured):
    picks = prismfft.records(*QUERY, "--threads", 2)
    assert fields(picks, "threads fftw_seconds") == [(2, None), (1, 1)]


def test_impossible_limits_name_the_nearest_candidate(prismfft, measured):
    assert "nearest is fht" in prismfft(*QUERY, "--max-memory", "1KiB", status=1).stderr
    assert "error of 2e-16" in prismfft(*QUERY, "--max-error", "1e-20", status=1).stderr


def test_another_platforms_results_give_a_warning_and_the_default(prismfft, tmp_path):
    cases = [case("mixed-radix", 4096, 2), case("fht", 4096, 1)]
    write_results(tmp_path / "results/a.h5", cases, {"l2_bytes": 12345})
    assert "l2_bytes is '12345' there" in prismfft(*QUERY).stderr
    assert fields(prismfft.records(*QUERY), "algorithm basis") == [("mixed-radix", "default")]


def test_answers_for_whatever_bench_measured_with_the_recipe_that_ran(prismfft):
    block = 'algorithms = "automatic"\nsizes = "6x4x8"\ntypes = "float32"\n'
    rows = bench(
        prismfft,
        block + 'axes = ["all", "0,2"]',
        block + 'kinds = "dct2"\nbatches = 3\ndirections = "inverse"',
    )
    names = "shape axes batch kind inverse seconds recipe"
    assert sorted(map(str, fields(prismfft.records("select"), names))) == sorted(
        map(str, fields(rows, names))
    )
    flags = ["", "--axis 0,-1", "--kind dct2 --batch 3 --inverse"]
    for row, words in zip(rows, flags, strict=True):
        picks = prismfft.records("select", "--size", "6x4x8", "--type", "float32", *words.split())
        assert fields(picks, names + " basis") == [(*fields([row], names)[0], "measured")]
    (again,) = bench(prismfft, f"{block}radices = {rows[0]['recipe']!r}")
    assert (again["status"], again["recipe"]) == ("ok", rows[0]["recipe"])


def test_tuning_is_kept(prismfft):
    query = ("select", "--size", 30, "--type", "float32")
    tuned = prismfft.records(*query, "--tune", 300)
    assert tuned[0]["basis"] == "measured"
    assert prismfft.records(*query) == tuned


@pytest.mark.parametrize(
    ("words", "complaint"),
    [
        ("--size 0 --type float32", "--size"),
        ("--size 1..99999,1..9 --type float32", "limit of 100000 sizes"),
        ("--size 8 --type quad", "complex128"),
        ("--size 8x --type float32", "--size"),
        ("--size 8x8 --type float32 --axis 2", "8x8 has no axis 2"),
        ("--size 8 --type float32 --kind dct9", "hartley"),
        ("--size 1 --type float32 --kind dct1", "dct1"),
        ("--size 2^30x2^30 --type float32", "2^40"),
        ("--inverse", "--size is required"),
        ("--size 8", "--type is required"),
        ("--type float32", "--size is required"),
        ("", "give --size and --type"),
        ("--size 8 --type float32 --goal fame", "code-size"),
        ("--size 8 --type float32 --threads 0", "--threads"),
        ("--size 8 --type float32 --max-memory lots", "--max-memory"),
    ],
)
def test_wrong_usage(prismfft, words, complaint):
    assert complaint in prismfft("select", *words.split(), status=2).stderr


def test_the_manuals_examples_run_the_choice(tmp_path, measured):
    def output(*command):
        return subprocess.check_output(command, cwd=tmp_path, text=True, timeout=300)

    assert output(EXAMPLES / "example_choose_plan").startswith("bin 0 is 4096; 2.00 times as fast")
    parallel = output(
        os.environ["PRISMFFT_MPIEXEC"], "-n", "3", EXAMPLES / "example_choose_parallel_plan"
    )
    assert parallel == "bin 0 is 4096 on 2 ranks\n"
