#!/usr/bin/env python3
"""How much slower the selector's picks are than the best candidate, when all are timed afresh.

The evidence and the fresh timings are taken alike: one short sweep of every candidate, then a
longer one of the leaders. The fresh ones add sizes that the selector has not seen, and their
leaders include its picks. Every sweep resumes, so a run that was stopped can be started again.
"""

import argparse
import json
import subprocess
from collections import defaultdict
from pathlib import Path
from typing import Any, NamedTuple

import h5py
import numpy as np
from numpy.typing import NDArray

MEASURED = [2**6, 2**8, 2**10, 2**12, 2**14, 2**16, 2**18, 1000, 1009, 20000]
UNSEEN = [2**7, 2**9, 2**11, 2**13, 2**15, 2**17, 360, 6000, 44100, 97, 10007]
TYPES = ["complex128", "float32"]
MODES = ["sequential", "openmp", "shared", "scatter", "distributed"]
FAST_ALGORITHMS = ["radix2-dit", "radix2-dif", "radix4-dit", "radix4-dif", "split-radix", "fht"]
FAST_ALGORITHMS += ["qft", "ditf", "modified-split-radix", "mixed-radix", "bluestein", "automatic"]
LARGEST_DFT = 256
FIRST_ROUNDS, LEADER_ROUNDS = 8, 40
MOST_LEADERS, LEADING_WITHIN = 4, 1.3


class Way(NamedTuple):
    algorithm: str
    radices: str = ""
    mode: str = "sequential"
    threads: int = 1
    ranks: int = 1
    distribution: str = ""


class Query(NamedTuple):
    size: int
    type: str
    threads: int
    ranks: int


Field = dict[Way, NDArray[np.float64]]  # the samples of one size and type, round by round
Timings = dict[tuple[int, str], Field]
Picks = dict[Query, Way]


DEFAULT_WAY = Way("automatic")


def way_of(record: dict[str, Any]) -> Way:
    way = Way._make(record[name] or "" for name in Way._fields)
    return way if way.ranks > 1 else way._replace(distribution="")


def block(**lists: object) -> str:
    return "[[fft]]\n" + "".join(f"{key} = {json.dumps(value)}\n" for key, value in lists.items())


def every_candidate(sizes: list[int]) -> str:
    small = [size for size in sizes if size <= LARGEST_DFT]
    others = ["cyclic", "master-heavy", "weighted", "dynamic"]
    default = {"algorithms": "mixed-radix", "sizes": sizes, "types": TYPES}
    return (
        block(algorithms=FAST_ALGORITHMS, sizes=sizes, types=TYPES, modes=MODES, ranks="max")
        + block(algorithms="dft", sizes=small, types=TYPES, modes=MODES, ranks="max")
        + block(**default, modes=MODES[:2], radices="all")
        + block(**default, modes="scatter", ranks="max", distributions=others)
    )


def one_candidate(size: int, type_name: str, way: Way) -> str:
    lists: dict[str, object] = {"algorithms": way.algorithm, "modes": way.mode}
    lists |= {"radices": way.radices} if way.radices else {}
    lists |= {"threads": way.threads} if way.threads > 1 else {}
    lists |= {"ranks": way.ranks, "distributions": way.distribution} if way.ranks > 1 else {}
    return block(sizes=size, types=type_name, **lists)


def stored_timings(folder: Path, sweep: str) -> Timings:
    timings: Timings = defaultdict(dict)
    for path in sorted(folder.glob(f"{sweep}-*.h5")):
        with h5py.File(path) as file:
            columns = {
                k: (v.asstr() if v.dtype.kind == "S" else v)[:] for k, v in file["cases"].items()
            }
            rows, seconds = file["samples/case"][:], file["samples/seconds"][:]
        for row in np.flatnonzero((columns["status"] == "ok") & (columns["oversubscribed"] == 0)):
            case = {name: cells[row : row + 1].tolist()[0] for name, cells in columns.items()}
            timings[case["size"], case["type"]][way_of(case)] = seconds[rows == row]
    return timings


def allowed(field: Field, query: Query) -> list[Way]:
    return [way for way in field if way.threads <= query.threads and way.ranks <= query.ranks]


def ratio(field: Field, way: Way, other: Way) -> float:
    return float(np.median(field[way] / field[other]))


def leaders(field: Field, query: Query) -> list[Way]:
    times = {way: ratio(field, way, DEFAULT_WAY) for way in allowed(field, query)}
    first = sorted(times, key=times.__getitem__)[:MOST_LEADERS]
    return [way for way in first if times[way] <= LEADING_WITHIN * times[first[0]]]


class Experiment:
    def __init__(self, program: str, cores: int, folder: Path) -> None:
        self.program, self.cores, self.folder = program, cores, folder

    def queries(self, sizes: list[int]) -> list[Query]:
        limits = (1, 1), (self.cores, 1), (self.cores, self.cores)
        return [Query(n, name, *limit) for n in sizes for name in TYPES for limit in limits]

    def sweep(self, side: str, name: str, rounds: int, blocks: str) -> Timings:
        path = self.folder / f"{name}.toml"
        effort = f"sample_seconds = 0.0003\nmin_samples = {rounds}\nmax_samples = {rounds}\n"
        path.write_text(f"[measure]\nseed = {len(side)}\n{effort}{blocks}")
        command = ["mpirun", "-n", str(self.cores), "--bind-to", "none", self.program, "bench"]
        command += [str(path), "--out", str(self.folder / side), "--resume"]
        subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
        return stored_timings(self.folder / side, name)

    def measure(self, side: str, sizes: list[int], picks: Picks) -> tuple[Timings, Timings]:
        first = self.sweep(side, "all", FIRST_ROUNDS, every_candidate(sizes))
        finalists = set()
        for query in self.queries(sizes):
            field = first[query[:2]]
            ways = [*leaders(field, query), DEFAULT_WAY, picks.get(query)]
            finalists |= {(query.size, query.type, way) for way in ways if way is not None}
        blocks = "".join(one_candidate(*finalist) for finalist in sorted(finalists))
        return first, self.sweep(side, "leaders", LEADER_ROUNDS, blocks)

    def picks(self, sizes: list[int]) -> Picks:
        picks = {}
        for _, type_name, threads, ranks in self.queries(sizes[:1]):
            words = ["select", "--size", ",".join(map(str, sizes)), "--type", type_name]
            words += ["--threads", str(threads), "--ranks", str(ranks), "--format", "json"]
            words += ["--results", str(self.folder / "evidence")]
            for pick in json.loads(subprocess.check_output([self.program, *words])):
                picks[Query(pick["size"], type_name, threads, ranks)] = way_of(pick)
        return picks


def print_regret(title: str, picks: Picks, fresh: Timings, listed: int = 0) -> None:
    rows = []
    for query, pick in picks.items():
        field = fresh[query[:2]]
        paired, best = max((ratio(field, pick, way), way) for way in allowed(field, query))
        plain = np.median(field[pick]) / min(np.median(field[way]) for way in allowed(field, query))
        rows.append((paired - 1, plain - 1, query, pick, best))
    for column, measure in enumerate(["round by round", "by medians"]):
        regrets = np.array([row[column] for row in rows])
        figures = f"mean {regrets.mean():.1%}, worst {regrets.max():.1%}"
        print(f"  {title}, {len(rows)} queries, {measure}: {figures}")
    for regret, _, query, pick, best in sorted(rows, reverse=True)[:listed]:
        print(f"    {regret:.1%} {tuple(query)}: picked {tuple(pick)}, best {tuple(best)}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="where the sweeps and their results go")
    parser.add_argument("--program", default="build/prismfft")
    parser.add_argument("--cores", type=int, default=2)
    parser.add_argument("--worst", type=int, default=3, help="how many of the worst picks to list")
    given = parser.parse_args()
    given.folder.mkdir(parents=True, exist_ok=True)
    experiment = Experiment(given.program, given.cores, given.folder)
    experiment.measure("evidence", MEASURED, {})
    picks = experiment.picks(MEASURED + UNSEEN)
    first, final = experiment.measure("fresh", MEASURED + UNSEEN, picks)

    print(f"Up to {max(map(len, first.values()))} candidates for a size and type")
    for name, sizes in ("measured", MEASURED), ("unseen", UNSEEN):
        queries = experiment.queries(sizes)
        alone = [query for query in queries if query.threads == 1]
        print(f"At {name} sizes:")
        print_regret("selector", {q: picks[q] for q in queries}, final, given.worst)
        print_regret("selector on one processor", {q: picks[q] for q in alone}, final)
        print_regret("default", dict.fromkeys(queries, DEFAULT_WAY), final)
        winners = {q: leaders(first[q[:2]], q)[0] for q in queries}
        print_regret("winner of the short fresh sweep", winners, final)


if __name__ == "__main__":
    main()
