"""Under `ulimit -v`, what a plan cannot do is refused with one message."""

import os

import numpy as np
from sweeps import memory_cap


def test_threads_whose_stacks_do_not_fit(prismfft, tmp_path):
    np.save(tmp_path / "in.npy", np.ones(1 << 14, np.complex128))
    words = ["transform", "in.npy", "out.npy", "--mode", "openmp", "--threads", 16]
    large_stacks = {**os.environ, "OMP_STACKSIZE": "128M"}
    done = prismfft(*words, status=1, preexec_fn=memory_cap(1024), env=large_stacks)
    assert "asks for 16 threads" in done.stderr
    assert not (tmp_path / "out.npy").exists()
    prismfft(*words, preexec_fn=memory_cap(1024), env={**os.environ, "OMP_STACKSIZE": "512"})
    assert np.load(tmp_path / "out.npy")[0] == 1 << 14


def test_count_names_the_size(prismfft):
    done = prismfft("count", "--size", "2^23", status=1, preexec_fn=memory_cap(1024))
    assert "8388608 points needs about" in done.stderr
    assert done.stdout == ""
