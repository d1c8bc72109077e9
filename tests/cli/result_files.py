"""Result files with chosen figures, written by h5py from the documented layout."""

import os
import shutil
from pathlib import Path

import h5py
import numpy as np

SOURCE = Path(os.environ["PRISMFFT_SOURCE"])
SAMPLE = SOURCE / "tests/harness/results/samples/version-1.h5"
LATEST_SAMPLE = SAMPLE.with_name("version-2.h5")

USUAL = {"type": "complex128", "mode": "sequential", "form": "vector", "status": "ok"}
USUAL |= {"batch": 1, "ranks": 1, "threads": 1}


def case(algorithm, size, seconds, spread=0.01, **more):
    samples = seconds * np.linspace(1 - spread, 1 + spread, 11)
    timing = {"seconds": seconds, "seconds_low": samples[1], "seconds_high": samples[-2]}
    what = {"algorithm": algorithm, "size": size, "shape": str(size)}
    return USUAL | what | timing | {"samples": samples} | more


def replace_table(group, rows):
    for name, kind in [(name, column.dtype.kind) for name, column in group.items()]:
        absent = {"S": "", "i": 0, "f": np.nan}[kind]
        cells = [row.get(name, absent) for row in rows]
        del group[name]
        if kind == "S":
            group[name] = np.array([cell.encode(errors="surrogateescape") for cell in cells], "S")
        else:
            group[name] = np.array(cells, kind + "8")


def write_results(path, cases, platform=None, **attributes):
    """`platform` replaces attributes of the sample's, and a case's `per_rank` fills /ranks."""
    path.parent.mkdir(exist_ok=True)
    shutil.copyfile(SAMPLE, path)
    numbered = list(enumerate(cases))
    with h5py.File(path, "r+") as file:
        file.attrs.update({"id": path.stem, "series": path.stem} | attributes)
        file["platform"].attrs.update(platform or {})
        replace_table(file["cases"], cases)
        samples = [{"case": n, "seconds": s} for n, row in numbered for s in row["samples"]]
        replace_table(file["samples"], samples)
        ranks = [
            {"case": n, "rank": rank} | figures
            for n, row in numbered
            for rank, figures in enumerate(row.get("per_rank", []))
        ]
        replace_table(file["ranks"], ranks)
    return path


def write_local_results(prismfft, path, cases):
    """As if measured on this machine."""
    prismfft("select", "--size", 2, "--type", "float32", "--tune", 300, "--results", "probe")
    write_results(path, cases)
    tuned = next((prismfft.folder / "probe").glob("*.h5"))
    with h5py.File(tuned) as probe, h5py.File(path, "r+") as file:
        file["platform"].attrs.clear()
        file["platform"].attrs.update(probe["platform"].attrs)
