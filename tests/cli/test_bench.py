"""`bench` in one process: the figures of a case, the peers, and sweeps as people save them."""

import json
import platform

import pytest
from sweeps import BOTH_WAYS, SOURCE, TYPES, assert_all_right, bench, skip_if_absent, write_sweep


def test_every_algorithm_is_checked_timed_counted_and_stored(prismfft):
    rows = bench(prismfft, f'sizes = [1024]\nforms = ["vector", "scalar"]\n{BOTH_WAYS}')
    assert len(rows) == 12 * 2 * 2
    assert rows == prismfft.records("show", "results")
    for row in rows:
        assert row["status"] == "ok", row
        assert 1e-17 < row["error"] < 1e-13
        for figure in ("planning_seconds", "multiplications", "code_lines", "object_bytes"):
            assert row[figure] > 0, (figure, row)
        assert row["memory_bytes"] == row["plan_bytes"] + row["scratch_bytes"]
        assert row["integer_additions"] is None
    split = next(row for row in rows if row["algorithm"] == "split-radix")
    assert split["multiplications"] + split["additions"] == 34824
    (run,) = prismfft.records("show", "results", "--runs")
    for fact in ("cpu", "binding", "nodes", "compiler", "flags", "commit", "hdf5", "mpi"):
        assert run[fact], fact


@pytest.mark.parametrize("algorithm", ["mixed-radix", "fftw", "fftw-estimate", "mkl"])
def test_shapes_batches_threads_and_layouts(prismfft, algorithm):
    common = f'algorithms = "{algorithm}"\n{TYPES}{BOTH_WAYS}'
    rows = bench(
        prismfft,
        f'{common}sizes = [1, 15, "6x10", "4x3x5"]\nbatches = [1, 3]',
        f'{common}sizes = [64]\nmodes = "openmp"\nthreads = 2',
        f'{common}sizes = [30]\nlayouts = ["in-place", "unaligned"]',
    )
    skip_if_absent(rows)
    assert_all_right(rows, 8 * (8 + 1 + 2))


def test_cases_that_cannot_run_are_rows_with_reasons(prismfft):
    rows = bench(
        prismfft,
        'algorithms = "radix4-dit"\nsizes = [8]',
        'algorithms = "dft"\nsizes = ["2^20"]\nmeasure.max_call_seconds = 0.1',
        'algorithms = "mixed-radix"\nsizes = ["2^40", "2^40x2^40"]',
        'algorithms = "mixed-radix"\nsizes = [16]\nmodes = "scatter"\nranks = [1, 4]',
    )
    assert [row["status"] for row in rows] == [
        "skipped",
        "too-slow",
        "skipped",
        "skipped",
        "ok",
        "skipped",
    ]
    for row, words in zip(
        rows, ["four", "max_call_seconds", "memory", "memory", "", "-n 4"], strict=True
    ):
        assert words in (row["reason"] or "")


def test_a_dry_run_estimates_and_writes_nothing(prismfft):
    words = ("bench", SOURCE / "configs/peers.toml", "--dry-run", "--blocks", "primes")
    rows = prismfft.records(*words)
    assert {row["block"] for row in rows} == {"primes"}
    assert len(rows) == 10 * 4 * 3
    assert all(row["estimated_seconds"] > 0 for row in rows if row["status"] == "planned")
    assert not list(prismfft.folder.iterdir())
    assert "strided" in prismfft(*words[:-1], "tiny", status=2).stderr


@pytest.mark.skipif(platform.machine() != "x86_64", reason="only x86-64 is traced")
def test_integer_operations_are_counted_on_request_and_grow_with_the_size(prismfft):
    rows = bench(
        prismfft,
        'algorithms = "dft"\nsizes = [8, 32, 512]\nforms = "scalar"\n'
        "measure.max_traced_instructions = 100_000",
    )
    small, large, past_the_limit = (row["integer_additions"] for row in rows)
    if small is None:
        pytest.skip("this processor cannot be stepped")
    assert 0 < 4 * small < large < 20 * small
    assert past_the_limit is None and rows[2]["shifts"] is None


def test_the_schedule_that_ran_can_be_asked_for(prismfft):
    block = 'algorithms = "mixed-radix"\nsizes = [4096]\nradices = '
    rows = bench(prismfft, block + '"all"')
    assert len({row["ran"] for row in rows}) == len(rows) > 1
    (again,) = bench(prismfft, block + repr(rows[-1]["ran"].split()[1]))
    assert (again["status"], again["ran"]) == ("ok", rows[-1]["ran"])


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_a_sweep_saved_on_windows_reads_like_a_clean_one(prismfft, encoding):
    path = write_sweep(prismfft, 'name = "Gr\u00f6\u00dfe"\nalgorithms = "FHT"\nSizes = [8]')
    path.write_bytes(path.read_text().replace("\n", "\r\n").encode(encoding))
    done = prismfft("bench", path, "--format", "json")
    assert ("Windows-1252" in done.stderr) == (encoding == "cp1252")
    (row,) = json.loads(done.stdout)
    assert (row["block"], row["algorithm"], row["status"]) == ("Gr\u00f6\u00dfe", "fht", "ok")
