"""transform gives NumPy's answer in every format and mode."""

import itertools
import subprocess
import sys
import wave
from pathlib import Path

import h5py
import numpy as np
import pandas as pd
import pytest


def signal(shape, kind):
    rng = np.random.default_rng(7)
    values = rng.normal(size=shape)
    if np.dtype(kind).kind == "c":
        values = values + 1j * rng.normal(size=shape)
    return (np.abs(values) * 30 if np.dtype(kind).kind in "iu" else values).astype(kind)


def spectrum(values, axes=None):
    if np.iscomplexobj(values):
        return np.fft.fftn(values.astype(complex), axes=axes)
    return np.fft.rfftn(values.astype(float), axes=axes)


def assert_close(found, wanted):
    assert found.shape == wanted.shape
    bound = 1e-6 if found.dtype in (np.float32, np.complex64) else 1e-14
    assert np.linalg.norm(found - wanted) <= bound * np.linalg.norm(wanted)


def load(path):
    if path.suffix == ".npy":
        return np.load(path)
    if path.suffix == ".h5":
        with h5py.File(path) as file:
            assert file.attrs["format_version"] == 1
            return file["data"][()]
    table = pd.read_csv(path, float_precision="round_trip")
    values = table["value"] if "value" in table else table["real"] + 1j * table["imag"]
    shape = [table[name].max() + 1 for name in table if name.startswith("axis")]
    return values.to_numpy().reshape(shape or -1)


@pytest.fixture
def transform(prismfft, tmp_path):
    def run(source, *words, to="out.npy", ranks=None):
        if isinstance(source, np.ndarray):
            np.save(tmp_path / "in.npy", source)
            source = "in.npy"
        prismfft("transform", source, to, *words, ranks=ranks)
        return load(tmp_path / to)

    return run


@pytest.mark.parametrize("to", ["out.npy", "out.h5", "out.csv"])
@pytest.mark.parametrize("shape", [(1,), (97,), (12, 10), (3, 1, 5), (6, 1)])
@pytest.mark.parametrize("kind", ["f8", "c16"])
def test_there_and_back(transform, to, shape, kind):
    values = signal(shape, kind)
    assert_close(transform(values, to=to), spectrum(values))
    length = ["--length", shape[-1]] if kind == "f8" else []
    assert_close(transform(to, "--inverse", *length, to="back" + to[3:]), values)


@pytest.mark.parametrize(
    "code",
    ["?", "i1", "u1", "i2", "u2", "i4", "u4", "i8", "u8", "f2", "f4", "f8", "g", "c8", "c16", "G"],
)
def test_npy_of_any_type_and_order(transform, code):
    single = code in ("f2", "f4", "c8")
    for byte_order, memory_order in itertools.product("<>", "CF"):
        values = np.array(signal((3, 4, 6), code), byte_order + code, order=memory_order)
        if values.dtype.kind in "iu":
            values[0, 0, :2] = np.iinfo(code).min, np.iinfo(code).max
        elif code == "?":
            values[1, 1:] = False
        found = transform(values)
        assert found.dtype == (np.complex64 if single else np.complex128)
        assert_close(found, spectrum(values))


def test_every_finite_half_float_is_read_exactly(transform):
    values = np.arange(2**16, dtype="u2").view("f2")
    values = values[np.isfinite(values)].reshape(-1, 1)
    assert np.array_equal(transform(values, "--axes", 1), values)


def test_the_first_of_several_saved_arrays_is_read_with_a_remark(prismfft, tmp_path):
    values = signal(6, "f8")
    with open(tmp_path / "in.npy", "wb") as file:
        np.save(file, values)
        np.save(file, np.ones(2))
    assert "144 bytes after" in prismfft("transform", "in.npy", "out.npy").stderr
    assert_close(np.load(tmp_path / "out.npy"), spectrum(values))


@pytest.mark.parametrize("version", [(2, 0), (3, 0)])
def test_later_npy_versions(transform, tmp_path, version):
    values = signal(40000, "f4")
    with open(tmp_path / "IN.NPY", "wb") as file:
        np.lib.format.write_array(file, values, version)
    assert_close(transform("IN.NPY"), spectrum(values))


@pytest.mark.parametrize("kind", ["?", ">i2", "f2", "f4", ">c8", "c16"])
def test_hdf5_as_h5py_saves_it(transform, tmp_path, kind):
    values = signal((6, 8), kind)
    with h5py.File(tmp_path / "in.h5", "w") as file:
        file.create_dataset("run/signal", data=values, compression="gzip")
        file["rate"] = 8000
        file["labels"] = [b"a", b"b"]
    assert_close(transform("in.h5"), spectrum(values))


def test_a_stored_version_1_array(transform):
    stored = Path(__file__).parent / "array_samples" / "array-1.h5"
    found = transform(stored, "--inverse", "--length", 4)
    assert_close(found, np.array([[1, 2, 3, 4], [0, 1, 0, -1]]))


def test_hdf5_with_several_arrays_and_other_member_names(transform, prismfft, tmp_path):
    values = signal(8, "c16")
    with h5py.File(tmp_path / "in.h5", "w") as file:
        file["time"] = np.arange(8)
        file["z"] = np.rec.fromarrays([values.imag, values.real], names="imag,real")
    assert "time, z" in prismfft("transform", "in.h5", "out.npy", status=2).stderr
    assert_close(transform("in.h5", "--dataset", "z"), spectrum(values))


@pytest.mark.parametrize(
    "text, encoding, words, values",
    [
        ("1\n2.5\n-3\n", "ascii", [], [1, 2.5, -3]),
        ("1,2.5,-3", "ascii", [], [1, 2.5, -3]),
        ("Trial 4\r\nVolts\r\n1\r\n2.5\r\n-3\r\n\r\n", "utf-16", [], [1, 2.5, -3]),
        (",volts\n0,1\n1,2.5\n2,-3\n", "ascii", [], [1, 2.5, -3]),
        ("t;U (V)\n0;1\n1;2,5\n2;-3\n", "utf-8-sig", ["--column", "U (V)"], [1, 2.5, -3]),
        ("0 1\n1 2.5\n2 -3\n", "ascii", ["--column", "2"], [1, 2.5, -3]),
        ("1,2\n3.5,4\n", "ascii", [], [1 + 2j, 3.5 + 4j]),
        ("Imag\tREAL\n2\t1\n4\t3.5\n", "ascii", [], [1 + 2j, 3.5 + 4j]),
        ("1,2,3\n4,5,7\n", "ascii", [], [[1, 2, 3], [4, 5, 7]]),
        ("Time (s),Volts\n0,1\n0.1,2.5\n0.2,-3\n", "ascii", [], [1, 2.5, -3]),
        ("time,volts\n(s),[V]\n0,1\n1,2.5\n2,-3\n", "ascii", [], [1, 2.5, -3]),
        ("volts,remarks\n1,ok\n2.5,\n-3,see 2\n", "ascii", [], [1, 2.5, -3]),
        ("t;вольт\n0;1\n1;2,5\n2;-3\n", "cp1251", [], [1, 2.5, -3]),
        ("時間、秒,電圧\n0,1\n1,2.5\n2,-3\n", "shift-jis", ["--column", "2"], [1, 2.5, -3]),
        (",0\n0,1\n1,2.5\n2,-3\n", "ascii", [], [1, 2.5, -3]),
        (" (1.0e+00+2.0e-01j)\n (-3.5e+00-4.0e+00j)\n", "ascii", [], [1 + 0.2j, -3.5 - 4j]),
        (",z\n0,(1+2j)\n1,-4j\n", "ascii", [], [1 + 2j, -4j]),
        ("36\n-4 + 9.5i\n2-i\n", "ascii", [], [36, -4 + 9.5j, 2 - 1j]),
        ("1+2i,3-4i\n5+0i,7+1i\n", "ascii", [], [[1 + 2j, 3 - 4j], [5, 7 + 1j]]),
    ],
)
def test_csv_as_people_save_it(transform, tmp_path, text, encoding, words, values):
    (tmp_path / "in.csv").write_bytes(text.encode(encoding))
    assert_close(transform("in.csv", *words), spectrum(np.array(values)))


@pytest.mark.parametrize(
    "text, guess",
    [
        ("0,1\n1,2.5\n", "real and imaginary"),
        ("about 3\n1\n2\n", "named 'about_3'"),
        ("volts\n\n1\n2\n", "start at line 3"),
        ("1\n2\n\n4\n", "left out, the first being line 3"),
        ("t,U (µV)\n0,1\n1,2\n", "Windows-1252 its line 1 has '(µV)'"),
    ],
)
def test_a_guess_about_the_columns_is_told(prismfft, tmp_path, text, guess):
    (tmp_path / "in.csv").write_text(text, "cp1252")
    assert guess in prismfft("transform", "in.csv", "out.npy").stderr


@pytest.mark.parametrize(
    "encoding, line_end, note, ranks",
    [
        ("utf-8", "\r\n", '"two\nlines"', 3),
        ("utf-8", "\r", "x", None),
        ("utf-16", "\r\n", "\u4e0a\u0a05\u4e00", None),  # these hold the bytes of a line end
        ("utf-16-be", "\n", "x", None),
        ("utf-32", "\n", "x", None),
    ],
)
def test_a_csv_of_several_pieces(transform, tmp_path, encoding, line_end, note, ranks):
    values = signal(2**17 // len("0".encode(encoding)), "f8")
    rows = [f"{value!r};{note}".replace(".", ",") for value in values.tolist()]
    (tmp_path / "in.csv").write_bytes(line_end.join(["volts;note", *rows]).encode(encoding))
    assert_close(transform("in.csv", "--column", "volts", ranks=ranks), spectrum(values))


@pytest.mark.parametrize("channels, ranks", [(1, None), (2, None), (2, 3)])
def test_audio_has_a_row_for_each_channel(transform, tmp_path, channels, ranks):
    samples = signal((9001, channels), "<i2")
    with wave.open(str(tmp_path / "in.wav"), "wb") as file:
        file.setparams((channels, 2, 8000, 0, "NONE", ""))
        file.writeframes(samples.tobytes())
    assert_close(transform("in.wav", ranks=ranks), np.fft.rfft(samples.T.squeeze() / 32768))


def test_a_recording_keeps_its_energy_there_and_back(transform, data):
    recording = min(
        path for path in (data / "notes").rglob("*") if path.suffix in (".wav", ".flac")
    )
    bins = transform(recording)
    samples = np.fft.irfft(bins)
    assert 0.001 < np.abs(samples).max() < 1.5
    assert_close(
        transform("out.npy", "--inverse", "--length", samples.shape[-1], to="b.npy"), samples
    )


def test_axes_and_the_inverse_of_real_values(transform):
    values = signal((2, 3, 4, 6), "f4")
    assert_close(transform(values, "--axes", 2), spectrum(values, axes=(-2, -1)))
    assert_close(transform(values, "--axes", 1, "--inverse"), np.fft.ifft(values))


@pytest.mark.parametrize(
    "mode, ranks, algorithm, distribution",
    [
        ("sequential", 2, "ditf", "even"),
        ("openmp", None, "radix4-dif", "even"),
        ("scatter", None, "qft", "even"),
        ("shared", 3, "fht", "cyclic"),
        ("scatter", 3, "split-radix", "dynamic"),
        ("distributed", 3, "radix2-dit", "even"),
    ],
)
def test_every_mode(transform, mode, ranks, algorithm, distribution):
    values = signal(4096, "f8")
    words = ["--mode", mode, "--algorithm", algorithm, "--distribution", distribution]
    assert_close(transform(values, *words, ranks=ranks), spectrum(values))
    back = transform("out.npy", "--inverse", "--length", 4096, *words, to="back.npy", ranks=ranks)
    assert_close(back, values)


@pytest.mark.parametrize(
    "shape, to",
    [((2,), "out.csv"), ((1009,), "out.h5"), ((5, 7, 6), "out.h5"), ((7, 9), "out.csv")],
)
def test_ranks_read_and_write_their_own_parts(transform, shape, to):
    values = np.asfortranarray(signal(shape, "c16"))
    assert_close(transform(values, to=to, ranks=3), spectrum(values))
    assert_close(transform(to, "--inverse", to="back.npy", ranks=2), values)


@pytest.mark.parametrize("ranks", [None, 3])
def test_a_csv_written_in_several_blocks(transform, ranks):
    values = signal((150, 200), "c16")
    assert_close(transform(values, to="out.csv", ranks=ranks), spectrum(values))


def test_no_rank_holds_the_whole_array(prismfft, tmp_path):
    # A fresh, small parent, since a child's peak starts from that of the process that forked it.
    meter = (
        "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True); "
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )

    def peak_bytes(values):
        np.save(tmp_path / "in.npy", values)
        command = prismfft.command("transform", "in.npy", "out.h5", ranks=6)
        return 1024 * int(
            subprocess.check_output([sys.executable, "-c", meter, *command], cwd=tmp_path)
        )

    row = np.ones((1, 2**22), complex)
    assert peak_bytes(row) - peak_bytes(row[:, :64]) < row.nbytes
