"""Bad result files, and outputs that would replace results, in every command that reads them."""

import os
import re
import shutil

import h5py
import numpy as np
import pytest
from result_files import SAMPLE, case, write_results
from sweeps import memory_cap, write_sweep


def edited(change):
    def make(path):
        shutil.copyfile(SAMPLE, path)
        with h5py.File(path, "r+") as file:
            change(file)

    return make


def with_column(name, **dataset):
    return edited(lambda file: (file.pop(name), file.create_dataset(name, **dataset)))


def linked(name, link):
    return edited(lambda file: (file.pop(name), file.update({name: link})))


def one_case(**changes):
    return lambda path: write_results(path, [case("fht", 8, 1) | changes])


BAD_FILES = {
    "is truncated": lambda path: path.write_bytes(SAMPLE.read_bytes()[:9000]),
    "is empty": lambda path: path.touch(),
    "is not an HDF5 file": lambda path: path.write_text("size,seconds\n"),
    "is a pipe": os.mkfifo,
    "holds no prismfft results": lambda path: h5py.File(path, "w").close(),
    "version 3, and this prismfft reads 1 to 2": edited(lambda file: file.attrs.update(version=3)),
    "column 'axes'": edited(lambda file: file.attrs.update(version=2)),
    "group 'samples'": edited(lambda file: file.pop("samples")),
    "'samples' is a link": linked("samples", h5py.ExternalLink("other.h5", "/samples")),
    "'seconds' is a link": linked("cases/seconds", h5py.SoftLink("/cases/seconds")),
    "'seconds' has 1 rows": with_column("cases/seconds", data=[1.0]),
    "does not hold numbers": with_column("cases/seconds", data=np.array([b"fast"])),
    "rows that the file does not hold": with_column("cases/ranks", shape=(2**40,), chunks=(8,)),
    "unknown type 'quad'": one_case(type="quad"),
    "nan, which is not a time": one_case(samples=[np.nan]),
    "more than 32 dimensions": one_case(shape="x".join("1" * 33)),
    "0 is no batch": one_case(batch=0),
    "either a shape or an analysis": one_case(shape=""),
    "threads are too many": one_case(ranks=2**20, threads=2**20),
    "200001 cases, and the limit is 200000": with_column(
        "cases/ranks", data=np.ones(200_001, "i1")
    ),
}


@pytest.mark.parametrize("complaint", BAD_FILES)
def test_a_bad_file_is_named_and_the_rest_are_shown(prismfft, tmp_path, complaint):
    BAD_FILES[complaint](tmp_path / "bad.h5")
    alone = prismfft("show", "bad.h5", status=1)
    assert re.fullmatch(
        f"prismfft: 'bad.h5' .*{complaint}.*\n".replace(" .*", ".*", 1), alone.stderr
    )
    write_results(tmp_path / "good.h5", [case("fht", 8, 1)])
    assert len(prismfft.records("show", ".", status=1)) == 1


def test_groups_outside_the_layout_are_not_entered(prismfft, tmp_path):
    def nest(file):
        group = file["cases"]
        for _ in range(5000):
            group = group.create_group("deeper")
        group["end"] = h5py.ExternalLink("pipe", "/")

    os.mkfifo(tmp_path / "pipe")
    edited(nest)(tmp_path / "deep.h5")
    assert prismfft.records("show", "deep.h5") == prismfft.records("show", SAMPLE)


@pytest.mark.parametrize(
    "command",
    [
        "show results",
        "report results",
        "compare results results/good.h5",
        "select --size 8 --type float32",
        "bench sweep.toml --resume",
    ],
)
def test_every_command_names_each_bad_file_and_goes_on(prismfft, tmp_path, command):
    write_sweep(prismfft, 'algorithms = "fht"\nsizes = 8')
    write_results(tmp_path / "results/good.h5", [case("fht", 8, 1)])
    for number, make in enumerate(BAD_FILES.values()):
        make(tmp_path / f"results/bad{number:02}.h5")
    done = prismfft(*command.split(), status=1)
    named = [line for line in done.stderr.splitlines() if line.startswith("prismfft: 'results/bad")]
    for line, complaint in zip(named, BAD_FILES, strict=True):
        assert complaint in line
    assert "HDF5-DIAG" not in done.stderr
    assert done.stdout or (tmp_path / "report.html").exists()


def test_cases_past_the_memory_are_refused_before_they_are_read(prismfft, tmp_path):
    with_column("cases/ranks", data=np.ones(200_000, "i1"))(tmp_path / "many.h5")
    said = prismfft("show", "many.h5", status=1, preexec_fn=memory_cap(600)).stderr
    assert "'many.h5' is not read: reading 200000 cases in all needs" in said


def test_missing_results_are_an_error(prismfft):
    assert "'nowhere' does not exist" in prismfft("show", "nowhere", status=1).stderr
    assert "no result files" in prismfft("show", ".", status=1).stderr


@pytest.mark.parametrize(
    "command",
    ["show results", "report results", "compare results results", "select --size 8 --type float32"],
)
def test_output_never_replaces_a_result_file(prismfft, tmp_path, command):
    write_results(tmp_path / "results/a.h5", [case("fht", 8, 1)])
    (tmp_path / "cut").write_bytes(SAMPLE.read_bytes()[:5])
    (tmp_path / "results/b.h5").symlink_to("../cut")
    (tmp_path / "link.csv").symlink_to("results/a.h5")

    def contents():
        return {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()}

    before = contents()
    for output in "results/a.h5", "link.csv", "cut", "results/new.h5":
        assert output in prismfft(*command.split(), "--out", output, status=2).stderr
    assert contents() == before
