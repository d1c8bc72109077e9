import re

import h5py
import numpy as np
import pytest
from result_files import LATEST_SAMPLE, SAMPLE, SOURCE, case, write_results

PROMISED = (
    "algorithm size type mode ranks threads distribution status seconds seconds_low seconds_high "
    "memory_bytes multiplications additions error speedup"
)
MANUAL = (SOURCE / "docs/results-format.md").read_text()


@pytest.fixture
def tuned(prismfft):
    """A file that this build wrote."""
    prismfft("select", "--size", 16, "--type", "float64", "--tune", 300)
    return next((prismfft.folder / "results").glob("*.h5"))


def test_the_version_1_sample_reads_as_h5py_reads_it(prismfft):
    records = prismfft.records("show", SAMPLE)
    with h5py.File(SAMPLE) as file:
        assert file.attrs["version"] == 1
        assert [r["algorithm"] for r in records] == list(file["cases/algorithm"].asstr())
        for name, column in file["cases"].items():
            if column.dtype.kind == "f":
                shown = [np.nan if r[name] is None else r[name] for r in records]
                np.testing.assert_allclose(shown, column[:], rtol=1e-12, err_msg=name)
    assert set(PROMISED.split()) <= set(prismfft("show", SAMPLE).stdout.splitlines()[0].split())
    assert prismfft.records("show", SAMPLE, "--runs")[0]["cases"] == len(records)


def test_the_version_2_sample_keeps_its_axes_kinds_and_recipes(prismfft):
    records = prismfft.records("show", LATEST_SAMPLE)
    with h5py.File(LATEST_SAMPLE) as file:
        for name in ("shape", "axes", "kind", "radices", "recipe"):
            assert [record[name] or "" for record in records] == list(file["cases"][name].asstr())
        for name in ("size", "batch"):
            assert [record[name] for record in records] == list(file["cases"][name])
    assert {(record["axes"], record["kind"]) for record in records} >= {("0", "dct2")}


def test_the_manuals_python_loads_a_fresh_file(prismfft, tuned, monkeypatch):
    monkeypatch.chdir(prismfft.folder)
    names = {}
    exec(re.search(r"```python\n(.*?)```", MANUAL, re.DOTALL)[1], names)
    cases = names["cases"]
    assert list(cases.algorithm) == [r["algorithm"] for r in prismfft.records("show", tuned)]
    np.testing.assert_allclose(names["samples"].groupby("case").seconds.median(), cases.seconds)
    assert cases.cycles.isna().all()
    assert names["platform"]["instruction_set"]


def test_every_column_describes_itself_and_is_in_the_manual(tuned):
    with h5py.File(tuned) as file:
        columns = [item for table in ("cases", "samples", "ranks") for item in file[table].items()]
        assert all(column.attrs["description"] for _, column in columns)
        names = [name for name, _ in columns] + list(file.attrs)
    assert [name for name in names if f"`{name}`" not in MANUAL] == []


def test_speedup_against_a_named_baseline(prismfft, tmp_path):
    cases = [case("fftw", 2048, 2), case("fht", 1024, 5), case("fht", 2048, 12)]
    write_results(tmp_path / "a.h5", [*cases, case("fht", 2048, 8, mode="openmp", threads=2)])
    own = prismfft.records("show", "a.h5")[-1]
    assert (own["speedup"], own["efficiency"], own["baseline"]) == (1.5, 0.75, "sequential")
    assert own["serial_fraction"] == pytest.approx(1 / 3)
    assert own["weak_efficiency"] == pytest.approx(5 * 11 / 10 / 8)
    peer = prismfft.records("show", "a.h5", "--baseline", "fftw", "--fields", "size,speedup")
    assert peer[-1] == {"size": 2048, "speedup": 0.25}
    assert "choose from algorithm" in prismfft("show", "a.h5", "--fields", "sped", status=2).stderr


def test_a_fresh_file_keeps_the_layout_of_the_latest_sample(tuned):
    def layout(path):
        with h5py.File(path) as file:
            tables = {name: file[name].items() for name in file}
            columns = {(t, n, column.dtype.kind) for t in tables for n, column in tables[t]}
            return file.attrs["version"], set(file), set(file.attrs), columns

    *fresh, fresh_columns = layout(tuned)
    *frozen, frozen_columns = layout(LATEST_SAMPLE)
    assert fresh == frozen
    assert layout(SAMPLE)[-1] <= frozen_columns <= fresh_columns
    assert {kind for _, _, kind in fresh_columns - frozen_columns} <= {"f"}


def test_a_figure_that_was_added_or_is_not_yet_there_does_no_harm(prismfft, tmp_path):
    with h5py.File(write_results(tmp_path / "a.h5", [case("fht", 8, 3)]), "r+") as file:
        file["cases"].move("cycles", "joules")
    assert prismfft.records("show", "a.h5", "--fields", "seconds,cycles") == [
        {"seconds": 3, "cycles": None}
    ]


def test_fields_are_those_of_cases_and_not_of_runs(prismfft):
    assert "--runs" in prismfft("show", SAMPLE, "--runs", "--fields", "cpu", status=2).stderr
