"""Short sweeps for the tests of `bench`."""

import os
import resource
from pathlib import Path

import pytest

SOURCE = Path(os.environ["PRISMFFT_SOURCE"])
TYPES = 'types = ["float32", "float64", "complex64", "complex128"]\n'
BOTH_WAYS = 'directions = ["forward", "inverse"]\n'


def effort(sample_seconds=1e-4, samples=2):
    """The limit on a call is generous, so that a stalled machine makes no case too slow."""
    return (
        f"[measure]\nsample_seconds = {sample_seconds}\nmax_samples = {samples}\n"
        "max_call_seconds = 300\n"
    )


def write_sweep(prismfft, *blocks, measure=None):
    path = prismfft.folder / "sweep.toml"
    path.write_text((measure or effort()) + "".join(f"[[fft]]\n{block}\n" for block in blocks))
    return path


def bench(prismfft, *blocks, **options):
    return prismfft.records("bench", write_sweep(prismfft, *blocks), **options)


def assert_all_right(rows, count):
    assert len(rows) == count
    for row in rows:
        assert row["status"] == "ok", row
        assert row["error"] < (2e-6 if row["type"] in ("float32", "complex64") else 4e-15), row
        assert 0 < row["seconds_low"] <= row["seconds"] <= row["seconds_high"]


def skip_if_absent(rows):
    for row in rows:
        if any(words in (row["reason"] or "") for words in ("this build has no", "not found")):
            pytest.skip(row["reason"])


def memory_cap(mebibytes):
    """A `preexec_fn` that does what `ulimit -v` does."""
    if os.environ.get("PRISMFFT_SANITIZE"):
        pytest.skip("a sanitizer cannot run under a cap on the address space")
    return lambda: resource.setrlimit(resource.RLIMIT_AS, (mebibytes << 20,) * 2)
