"""transform reads what instruments and other programs save, and hides nothing that is missing."""

import resource
import struct

import h5py
import numpy as np
import pytest
import scipy.io

VALUES = np.random.default_rng(3).normal(size=(5, 7)).round(4)
LINE = VALUES.ravel()


@pytest.fixture
def reads(prismfft, tmp_path):
    """Checks the array that was read, by way of its transform, and returns the messages."""

    def run(name, wanted, *words, **options):
        said = prismfft("transform", name, "out.npy", "--inverse", *words, **options).stderr
        found = np.load(tmp_path / "out.npy")
        assert found.shape == np.shape(wanted)
        np.testing.assert_allclose(found, np.fft.ifftn(wanted), atol=1e-12)
        return said

    return run


@pytest.fixture
def refusal(prismfft, tmp_path):
    def run(name, *words, status=1, **options):
        said = prismfft("transform", name, "never.npy", *words, status=status, **options).stderr
        assert not (tmp_path / "never.npy").exists()
        return said

    return run


SETTINGS = "".join(f"Setting {i},{i}.5\n" for i in range(300))
CAPTURES = [
    ("Model,X200\nFirmware,1.25\n\nLength,35\nTIME,CH1\n", "{i},{x}", []),
    (SETTINGS + "TIME,CH1\n", "{i},{x}", ["--column", "ch1"]),
    ("X,CH1,Start,Increment,\nSequence,Volt,-5e-04,2e-06,\n", "{i},{x},", []),
    ("X,CH1,CH2,Start,Increment\nSequence,Volt,Volt,-1,2\n", "{i},7,{x},", ["--column", "CH2"]),
    ("Points,35,,\nSource,CH1,,\nSecond,Volt,,\n", "{i},{x},,", ["--column", "CH1"]),
    ("X,CH1,Start,Step\nSample,Volt,0,2\n", "{i},{x}", ["--column", "CH1"]),
    ("Time,Oven\nmin,degC\n", "{i},{x}", ["--column", "oven"]),
    ("x-axis,1\nsecond,Volt\n", "+{i}.0E-03,{x}", []),
    ("Bench 3, run 2\nseconds,volts\n", "{i},{x}", ["--column", "volts"]),
    ("Segments,1,Size,35\n#1,1 May 2020,0\nTime,Ampl\n", "{i},{x}", []),
    ("Interval;5\nSerial;77\nTime,Temp\n", "2024-01-01 10:{i:02},{x}", []),
    ("Channels\t1\nDelta X\t0.5\nTime\tForce\n", "{i}\t{x}", []),
    ("Rate,1000\nGain,2\n", "{i},{x}", ["--column", "2"]),
    ("Rate,Gain\n1000,2\ntime,volts\n", "{i},{x}", ["--skip-lines", "2"]),
]


@pytest.mark.parametrize("top, row, words", CAPTURES, ids=range(len(CAPTURES)))
def test_the_table_is_found_below_settings_and_units(reads, tmp_path, top, row, words):
    rows = [row.format(i=i, x=x) for i, x in enumerate(LINE)]
    (tmp_path / "in.csv").write_text(top + "\n".join(rows))
    assert f"the numbers start at line {top.count(chr(10)) + 1};" in reads("in.csv", LINE, *words)


def test_numbers_above_a_second_heading_are_not_dropped(refusal, tmp_path):
    (tmp_path / "in.csv").write_text("t,v\n0,1\nERR,ERR\n2,3\n3,4\n4,5\n")
    assert "if line 3 heads the table, give --skip-lines 2" in refusal("in.csv")
    assert "nothing is left" in refusal("in.csv", "--skip-lines", "6")


@pytest.mark.parametrize(
    "shape, delimiter, mark, encoding, ranks",
    [
        ((90000,), ",", ".", "ascii", None),
        ((3, 50000), ";", ",", "utf-16", 2),
        ((2, 50000), "  ", ".", "ascii", None),
    ],
)
def test_long_rows(reads, tmp_path, shape, delimiter, mark, encoding, ranks):
    values = np.random.default_rng(4).normal(size=shape).round(5)
    rows = [delimiter.join(map(str, row)) + delimiter for row in np.atleast_2d(values)]
    (tmp_path / "in.csv").write_text("\r\n".join(["Trial", *rows]).replace(".", mark), encoding)
    reads("in.csv", values, ranks=ranks)


def test_a_fault_in_a_long_row_has_its_place(refusal, tmp_path):
    (tmp_path / "in.csv").write_text("1.5," * 200000 + ",2")
    assert "line 1, column 200001: a number is missing" in refusal("in.csv")
    (tmp_path / "in.csv").write_text("1.5," * 200000 + "\n1,2\n")
    assert "line 2: 2 cells where the first row has 200000" in refusal("in.csv")


def test_a_row_too_long_for_memory_is_counted_first(refusal, tmp_path, unsanitized):
    (tmp_path / "in.csv").write_text("1," * 8_000_000)

    def limit():
        resource.setrlimit(resource.RLIMIT_DATA, (100 << 20, 100 << 20))

    assert "8000000" in refusal("in.csv", preexec_fn=limit)


@pytest.mark.parametrize("save", [np.savez, np.savez_compressed])
def test_npz(reads, refusal, tmp_path, save):
    save(tmp_path / "one.npz", LINE)
    reads("one.npz", LINE)
    save(tmp_path / "two.npz", x=LINE, y=np.asfortranarray(1j * VALUES))
    reads("two.npz", 1j * VALUES, "--dataset", "y", ranks=2)
    assert "--dataset: x, y" in refusal("two.npz", status=2)
    save(tmp_path / "one.npz", np.random.default_rng(5).normal(size=50000))
    whole = (tmp_path / "one.npz").read_bytes()
    for damaged in (whole[:-200], whole[:200000] + bytes(8) + whole[200008:]):
        (tmp_path / "bad.npz").write_bytes(damaged)
        assert "bad.npz" in refusal("bad.npz")


def save_as_matlab(path, **arrays):
    with h5py.File(path, "w", userblock_size=512) as file:
        file["#refs#/a"] = np.zeros(2, "u8")
        file["label"] = np.array([[72], [105]], "u2")
        file["label"].attrs["MATLAB_class"] = np.bytes_("char")
        for name, array in arrays.items():
            stored = np.ascontiguousarray(array.T)
            pairs = np.iscomplexobj(array)
            file[name] = stored.view([("real", "f8"), ("imag", "f8")]) if pairs else stored
            file[name].attrs["MATLAB_class"] = np.bytes_("double")
    with open(path, "r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + struct.pack("<H", 512) + b"IM")


@pytest.mark.parametrize(
    "array, wanted",
    [(VALUES, VALUES), (VALUES + 2j, VALUES + 2j), (LINE[:, None], LINE), (LINE[None], LINE)],
)
def test_matlab_arrays_keep_their_axes(reads, tmp_path, array, wanted):
    save_as_matlab(tmp_path / "in.mat", x=array)
    reads("in.mat", wanted)


def test_older_formats_say_how_to_save(refusal, tmp_path):
    for version in "45":
        scipy.io.savemat(tmp_path / "in.mat", {"x": VALUES}, format=version)
        assert "-v7.3" in refusal("in.mat")
    scipy.io.netcdf_file(tmp_path / "in.nc", "w").close()
    assert "nccopy" in refusal("in.nc")


def test_the_content_decides_the_format(reads, tmp_path):
    np.save(tmp_path / "in.npy", VALUES)
    for name in ("in.h5", "in.csv", "plain"):
        (tmp_path / name).write_bytes((tmp_path / "in.npy").read_bytes())
        reads(name, VALUES)


def test_packed_netcdf_values_are_unpacked(reads, refusal, tmp_path):
    counts = np.arange(-4, 8, dtype="i2")
    with h5py.File(tmp_path / "in.nc", "w") as file:
        file["time"], file["x"] = np.arange(12.0), counts
        file["time"].make_scale()
        file["x"].dims[0].attach_scale(file["time"])
        file["x"].attrs.update(scale_factor=0.25, add_offset=[280.0], _FillValue=-99)
    assert "scale_factor 0.25" in reads("in.nc", counts / 4 + 280)
    with h5py.File(tmp_path / "in.nc", "r+") as file:
        file["x"][9] = -99
    assert "[9] is missing" in refusal("in.nc")


@pytest.mark.parametrize("value, word", [(np.nan, "missing"), (complex(1, np.inf), "infinite")])
@pytest.mark.parametrize("order, ranks", [("C", 2), ("F", None)])
def test_a_value_that_is_not_finite_is_named(refusal, tmp_path, value, word, order, ranks):
    values = VALUES.astype(type(value), order=order)
    values[4, 2] = value
    np.save(tmp_path / "in.npy", values)
    assert f"[4, 2] is {word}" in refusal("in.npy", ranks=ranks)


def save_virtual(path, source, dataset="x", length=LINE.size):
    layout = h5py.VirtualLayout((length,), "f8")
    layout[: LINE.size] = h5py.VirtualSource(source, dataset, LINE.shape)
    with h5py.File(path, "w") as file:
        file.create_virtual_dataset("x", layout)


def test_the_sources_of_a_virtual_dataset_must_be_there(reads, refusal, tmp_path):
    (tmp_path / "run").mkdir()
    save_virtual(tmp_path / "run/outer.h5", "inner.h5")
    save_virtual(tmp_path / "run/inner.h5", "values.h5")
    assert "values.h5, which is missing" in refusal("run/outer.h5")
    with h5py.File(tmp_path / "run/values.h5", "w") as file:
        file["x"] = LINE
    reads("run/outer.h5", LINE)
    save_virtual(tmp_path / "in.h5", "run/values.h5", "y")
    assert "'y' in run/values.h5" in refusal("in.h5")
    save_virtual(tmp_path / "in.h5", "in.h5")
    assert "circle" in refusal("in.h5")
    save_virtual(tmp_path / "in.h5", "run/values.h5", length=40)
    assert "5 values have no source" in reads("in.h5", np.pad(LINE, (0, 5)))


def test_values_that_were_never_stored_are_told(reads, refusal, tmp_path):
    with h5py.File(tmp_path / "in.h5", "w") as file:
        file.create_dataset("x", (40,), "f8", chunks=(10,), compression="gzip")[:20] = 1
        file.create_dataset("raw", (40,), "f8", external=[("raw.bin", 0, 320)])
    assert "2 of 4 chunks" in reads("in.h5", np.repeat([1, 0], 20), "--dataset", "x")
    (tmp_path / "raw.bin").write_bytes(bytes(100))
    assert "raw.bin, which is truncated" in refusal("in.h5", "--dataset", "raw")


def test_groups_are_searched_to_a_limit(reads, refusal, tmp_path):
    for depth in (64, 65):
        with h5py.File(tmp_path / f"{depth}.h5", "w") as file:
            file["g/" * depth + "x"] = LINE
    reads("64.h5", LINE)
    assert "limit of 64" in refusal("65.h5")
    reads("65.h5", LINE, "--dataset", "g/" * 65 + "x")
