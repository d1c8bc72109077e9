"""Under `ulimit -v`, what a plan cannot do is refused with one message."""

import os
import resource

import numpy as np
import pytest

pytestmark = pytest.mark.skipif(
    bool(os.environ.get("PRISMFFT_SANITIZE")), reason="sanitizers cannot run under ulimit -v"
)


def cap_memory():
    resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))


def test_threads_whose_stacks_do_not_fit(prismfft, tmp_path):
    np.save(tmp_path / "in.npy", np.ones(1 << 14, np.complex128))
    words = ["transform", "in.npy", "out.npy", "--mode", "openmp", "--threads", 16]
    large_stacks = {**os.environ, "OMP_STACKSIZE": "128M"}
    done = prismfft(*words, status=1, preexec_fn=cap_memory, env=large_stacks)
    assert "asks for 16 threads" in done.stderr
    assert not (tmp_path / "out.npy").exists()
    prismfft(*words, preexec_fn=cap_memory, env={**os.environ, "OMP_STACKSIZE": "512"})
    assert np.load(tmp_path / "out.npy")[0] == 1 << 14


def test_count_names_the_size(prismfft):
    done = prismfft("count", "--size", "2^23", status=1, preexec_fn=cap_memory)
    assert "8388608 points needs about" in done.stderr
    assert done.stdout == ""
