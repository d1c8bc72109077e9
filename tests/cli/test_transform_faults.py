"""Bad input to transform gets one clear message, and no file is lost or half written."""

import io
import resource
from pathlib import Path

import h5py
import numpy as np
import pytest

SEEDS = Path(__file__).parents[1] / "fuzz" / "seeds"


def npy(array):
    buffer = io.BytesIO()
    np.save(buffer, array)
    return buffer.getvalue()


def hdf5(array=None, **layout):
    buffer = io.BytesIO()
    with h5py.File(buffer, "w") as file:
        file.create_dataset("x", data=array, **layout)
    return buffer.getvalue()


GOOD = npy(np.arange(12.0))


@pytest.fixture
def refuses(prismfft, tmp_path):
    def run(name, content, *words, to="out.npy", status=1, **options):
        (tmp_path / name).write_bytes(content)
        (tmp_path / "out.npy").write_bytes(b"earlier")
        before = {path: path.read_bytes() for path in tmp_path.iterdir()}
        done = prismfft("transform", name, to, *words, status=status, **options)
        assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before
        assert done.stderr.count("prismfft: ") == 1 and "HDF5-DIAG" not in done.stderr
        return done.stderr

    return run


DAMAGED = [
    ("in.npy", b"", "not a .npy file"),
    ("in.npy", b"PK\x03\x04", ".npz"),
    ("in.npy", GOOD[:40], "past the file's end"),
    ("in.npy", GOOD[:-1], "truncated"),
    ("in.npy", GOOD.replace(b"(12,)", b"(-2,)"), "'shape'"),
    ("in.npy", GOOD.replace(b"(12,), }" + b" " * 19, b"(4294967296, 4294967296), }"), "2^40"),
    ("in.npy", npy(np.array(["a"])), "'<U1'"),
    ("in.npy", npy(np.array([None])), "'|O'"),
    ("in.npy", npy(np.zeros(2, "f4,f4")), "records"),
    ("in.npy", npy(np.zeros((3, 0))), "empty"),
    ("in.npy", npy(np.float64(1)), "single number"),
    ("in.npy", (SEEDS / "npy/too-many-axes").read_bytes(), "33 axes are past the limit of 32"),
    ("in.h5", b"", "is empty"),
    ("in.h5", hdf5(shape=(2**28,), dtype="f8"), "no value was ever written"),
    ("in.h5", hdf5(np.ones(999), compression="gzip")[:-9] + b"x" * 9, "cannot read the array"),
    ("in.h5", b"1,2,3", "HDF5"),
    ("in.h5", hdf5(np.arange(1000))[:-100], "truncated"),
    ("in.h5", hdf5([b"text"]), "no array of numbers"),
    ("in.csv", b"1\n2\nthree\n4\n", "line 3"),
    ("in.csv", b"axis0,axis1,value\n0,0,1\n1,0,2\n0,1,3\n1,1,4\n", "line 3"),
    ("in.csv", b"n/a\n1\n2\n", "line 1, column 1: 'n/a'"),
    ("in.csv", b"real,imag\n#DIV/0!,1\n2,3\n", "line 2, column 'real': '#DIV/0!'"),
    ("in.csv", b"real,imag\n2,3\n#N/A,\n", "line 3, column 'real': '#N/A'"),
    ("in.csv", b"time,volts\n0,1\n1,2\nTotal:,3\n", "line 4: the row 'Total:'"),
    ("in.wav", b"RIFF", "in.wav"),
]


@pytest.mark.parametrize("name, content, cause", DAMAGED, ids=[case[2] for case in DAMAGED])
def test_a_damaged_file_is_named_with_the_cause(refuses, name, content, cause):
    message = refuses(name, content)
    assert name in message and cause in message


@pytest.mark.parametrize(
    "words, to, cause",
    [
        ([], "in.npy", "is the input"),
        ([], "out.wav", ".npy, .h5 or .csv"),
        (["--algorithm", "fht"], "out.npy", "powers of two"),
        (["--algorithm", "quick"], "out.npy", "split-radix"),
        (["--length", "22"], "out.npy", "--inverse"),
        (["--inverse", "--length", "12"], "out.npy", "22 or 23"),
        (["--axes", "2"], "out.npy", "1 to 1"),
        (["--dataset", "x"], "out.npy", "HDF5"),
        (["--mode", "sequential", "--threads", "2"], "out.npy", "openmp"),
    ],
)
def test_wrong_usage_says_what_is_valid(refuses, words, to, cause):
    assert cause in refuses("in.npy", GOOD, *words, to=to, status=2)


def test_ambiguous_columns_are_listed(refuses):
    assert "amps, volts" in refuses("in.csv", b"amps,volts\n0,1\n1,2\n", status=2)


def test_a_late_fault_in_a_long_csv_has_its_line(refuses):
    assert "line 200002" in refuses("in.csv", b"x\r\n" + b"0.123456789\r\n" * 200000 + b"1+\r\n")


def test_a_late_stray_byte_has_its_line(refuses):
    rows = b"x,note\n" + b"0.123456789,a\n" * 100000 + b"1,\xc2\xb5\n1,\xb5\n"
    assert "line 100003 has the byte 0xB5" in refuses("in.csv", rows)


@pytest.mark.parametrize("dataset", ["linked", "virtual"])
def test_a_file_that_the_input_leads_to_is_not_replaced(refuses, tmp_path, dataset):
    (tmp_path / "values.h5").write_bytes(hdf5(np.arange(8.0)))
    layout = h5py.VirtualLayout((8,), "f8")
    layout[:] = h5py.VirtualSource("values.h5", "x", (8,))
    with h5py.File(tmp_path / "in.h5", "w") as file:
        file["linked"] = h5py.ExternalLink("values.h5", "x")
        file.create_virtual_dataset("virtual", layout)
    content = (tmp_path / "in.h5").read_bytes()
    message = refuses("in.h5", content, "--dataset", dataset, to="values.h5", status=2)
    assert "is the input" in message


@pytest.mark.parametrize("to", ["out.npy", "out.h5", "out.csv"])
def test_a_failed_write_leaves_nothing(refuses, to):
    def limit_file_size():
        resource.setrlimit(resource.RLIMIT_FSIZE, (50000, 50000))

    content = npy(np.random.default_rng(1).normal(size=20000))
    assert to in refuses("in.npy", content, to=to, preexec_fn=limit_file_size)


def test_an_array_past_memory_is_refused(prismfft, tmp_path):
    with h5py.File(tmp_path / "in.h5", "w") as file:
        file.create_dataset("x", shape=(2**38,), dtype="f8", chunks=(1024,))[0] = 1
    assert "274877906944" in prismfft("transform", "in.h5", "out.h5", status=1).stderr
    assert [path.name for path in tmp_path.iterdir()] == ["in.h5"]


def test_a_fault_in_the_last_rank_s_part_stops_all(refuses):
    assert "line 100" in refuses("in.csv", b"1\n" * 99 + b"x\n1\n", ranks=3)
