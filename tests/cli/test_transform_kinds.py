"""transform gives SciPy's answer along any axes, for every kind and norm."""

import numpy as np
import pytest
import scipy.fft

COSINES_AND_SINES = [f"{family}{number}" for family in ("dct", "dst") for number in (1, 2, 3, 4)]
NORMS = ["backward", "ortho", "forward"]


def noise(shape, kind="f8"):
    real, imaginary = np.random.default_rng(9).normal(size=(2, *shape))
    return (real + 1j * imaginary if np.dtype(kind).kind == "c" else real).astype(kind)


def along(values, axis, kind, norm):
    if kind == "fourier":
        return scipy.fft.fft(values, axis=axis, norm=norm)
    if kind == "hartley":
        basis = scipy.fft.fft(np.eye(values.shape[axis]), norm=norm)
        return np.moveaxis(np.tensordot(basis.real - basis.imag, values, (1, axis)), 0, axis)
    if norm == "ortho" and kind in ("dst2", "dst3"):
        # Before 1.12, SciPy weights the wrong end of these two. A DST is a DCT turned round.
        signs = np.moveaxis(np.ones_like(values), axis, -1) * (-1) ** np.arange(values.shape[axis])
        signs = np.moveaxis(signs, -1, axis)
        if kind == "dst2":
            return np.flip(along(values * signs, axis, "dct2", norm), axis)
        return along(np.flip(values, axis), axis, "dct3", norm) * signs
    return getattr(scipy.fft, kind[:3])(values, int(kind[3]), axis=axis, norm=norm)


def assert_close(found, wanted):
    assert found.shape == wanted.shape and np.iscomplexobj(found) == np.iscomplexobj(wanted)
    bound = 2e-6 if found.dtype in (np.float32, np.complex64) else 1e-14
    assert np.linalg.norm(found - wanted) <= bound * np.linalg.norm(wanted)


@pytest.fixture
def transform(prismfft, tmp_path):
    def run(values, *words, **options):
        np.save(tmp_path / "in.npy", values)
        run.said = prismfft("transform", "in.npy", "out.npy", *words, **options).stderr
        return None if options.get("status") else np.load(tmp_path / "out.npy")

    return run


@pytest.mark.parametrize("kind", [*COSINES_AND_SINES, "hartley"])
@pytest.mark.parametrize("norm, dtype", zip(NORMS, ["f8", "c16", "f4"], strict=True))
def test_real_kinds(transform, kind, norm, dtype):
    values = noise((6, 3, 17), dtype)
    words = ["--axis", "0,2", "--kind", kind, "--norm", norm]
    found = transform(values, *words)
    assert found.dtype == values.dtype
    assert_close(found, along(along(values, 0, kind, norm), 2, kind, norm))
    assert_close(transform(found, *words, "--inverse"), values)


@pytest.mark.parametrize("axes", ["0", "-1", "2,0", "-2,-1", "3,2", "1,3", "0,1,2,3"])
@pytest.mark.parametrize("norm", NORMS)
def test_fourier_along_any_axes(transform, axes, norm):
    listed = [int(axis) for axis in axes.split(",")]
    values = noise((5, 4, 7, 6))
    words = ["--axis", axes, "--norm", norm]
    assert_close(
        transform(values, *words, "--inverse"), scipy.fft.ifftn(values, None, listed, norm)
    )
    assert_close(transform(1j * values, *words), scipy.fft.fftn(1j * values, None, listed, norm))
    half = transform(values, *words)
    assert_close(half, scipy.fft.rfftn(values, None, listed, norm))
    assert_close(transform(half, *transform.said.partition("back: ")[2].split()), values)


def test_a_kind_for_each_axis(transform):
    values = noise((9, 8, 5))
    found = transform(values, "--kind", "dct2,fourier,dst1")
    assert_close(found, scipy.fft.rfft(scipy.fft.dst(scipy.fft.dct(values, axis=0), 1), axis=1))
    assert_close(transform(found, *transform.said.partition("back: ")[2].split()), values)


@pytest.mark.parametrize("axis", [0, 1])
def test_no_norm_scales_neither_way(transform, axis):
    values = noise((5, 6), "c16")
    words = ["--axis", axis, "--norm", "none"]
    assert_close(transform(values, *words), np.fft.fft(values, axis=axis))
    unscaled = np.fft.ifft(values, axis=axis, norm="forward")
    assert_close(transform(values, *words, "--inverse"), unscaled)


@pytest.mark.parametrize("rows", [2, 7])
def test_ranks_share_what_they_can(transform, rows):
    values = noise((rows, 6, 5))
    assert_close(transform(values, "--axis", "1", ranks=3), np.fft.rfft(values, axis=1))
    assert "distributed" in transform.said
    found = transform(values, "--norm", "ortho", ranks=3)
    assert_close(found, np.fft.rfftn(values, norm="ortho"))
    assert "distributed" in transform.said
    assert_close(transform(values, "--kind", "dct2", ranks=3), scipy.fft.dctn(values))
    assert "by mixed-radix, distributed" in transform.said
    half = transform(values, "--axis", "2,0", ranks=3)
    assert_close(half, np.fft.rfftn(values, axes=(2, 0)))
    back = transform.said.partition("back: ")[2].split()
    assert_close(transform(half, *back, ranks=3), values)


def test_ranks_name_the_algorithm_that_ran(transform):
    values = noise((2039, 2), "c16")
    transform(values[:, :1].copy(), "--axis", "0")
    of_one_column = transform.said.partition(" by ")[2].partition(",")[0]
    assert_close(transform(values, "--axis", "0", ranks=2), np.fft.fft(values, axis=0))
    assert f"by {of_one_column}, distributed" in transform.said


def test_one_line_of_cosines_stays_on_rank_0(transform):
    line = noise((30,))
    assert_close(transform(line, "--kind", "dct2", ranks=2), scipy.fft.dct(line))
    assert "rank 0 works alone" in transform.said
    transform(line, "--kind", "dct2", "--mode", "distributed", status=2)
    assert "more than one line" in transform.said


def test_threads_and_a_classic_algorithm(transform):
    values = noise((64, 3, 128))
    words = ["--axis", "0,2", "--kind", "dct2", "--algorithm", "split-radix", "--threads", 2]
    assert_close(transform(values, *words), scipy.fft.dctn(values, axes=(0, 2)))
    assert "split-radix, openmp" in transform.said


@pytest.mark.parametrize(
    "words, cause",
    [
        ("--axis 3", "no axis 3"),
        ("--axis 0,-3", "repeat axis 0"),
        ("--axis 0,x", "'0,x'"),
        ("--axis 0 --axes 1", "not both"),
        ("--kind dct5", "dct4"),
        ("--kind dct2,dst2", "3 kinds, not 2"),
        ("--kind dct1", "axis 1 has 1"),
        ("--kind dct2 --inverse --length 4", "Fourier axis"),
        ("--axis 0 --inverse --length 4", "6 or 7"),
        ("--norm unit", "ortho"),
        ("--axis 0 --mode scatter", "--mode openmp"),
    ],
)
def test_wrong_usage_names_the_value(transform, tmp_path, words, cause):
    transform(noise((4, 1, 3)), *words.split(), status=2)
    assert cause in transform.said and not (tmp_path / "out.npy").exists()
