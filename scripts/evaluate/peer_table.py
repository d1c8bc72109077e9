#!/usr/bin/env python3
"""Prints our speed over the faster peer's, for each block of a sweep and each type.

A ratio is the faster peer's median time over ours at one size, so above 1 we are faster. The times
come from one run, where they were sampled in the same rounds. If a case was run again, the latest
counts. A cell is the geometric mean, and then the worst ratio and its size.
"""

import argparse
import json
import shutil
import statistics
import subprocess
import sys
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

TYPES = ("complex128", "complex64", "float64", "float32")
WORK_FIELDS = (
    *("shape", "axes", "batch", "kind", "type", "inverse"),
    *("mode", "ranks", "threads", "variant"),
)

Record = dict[str, Any]


class Race(NamedTuple):
    ours: Record
    peer: Record

    @property
    def ratio(self) -> float:
        return float(self.peer["seconds"] / self.ours["seconds"])


def work_of(record: Record) -> tuple[Any, ...]:
    return tuple(record[field] for field in WORK_FIELDS)


def label_of(record: Record) -> str:
    words = [
        f"{record['batch']} of" if record["batch"] > 1 and not record["axes"] else "",
        record["shape"],
        f"axis {record['axes']}" if record["axes"] else "",
        record["kind"] if record["kind"] != "fourier" else "",
        "inverse" if record["inverse"] else "",
        record["variant"],
        f"on {record['ranks']} ranks" if record["ranks"] > 1 else "",
    ]
    return " ".join(word for word in words if word)


def family_of(record: Record) -> str:
    """The block, and whatever sets the case apart from the default plan."""
    words = [
        record["block"],
        record["algorithm"] if record["algorithm"] != "automatic" else "",
        "scalar" if record["form"] == "scalar" else "",
        record["radices"],
        record["distribution"] if record["distribution"] != "even" else "",
    ]
    return " ".join(word for word in words if word)


def races_by_family(records: list[Record], peer: str | None) -> dict[str, list[Race]]:
    timed = [
        record
        for record in records
        if record["algorithm"]
        and record["status"] == "ok"
        and not record["oversubscribed"]
        and not record["slowdowns"]
    ]
    peers = defaultdict(list)
    for record in timed:
        if record["peer"] and peer in (None, record["algorithm"]):
            peers[record["run"], work_of(record)].append(record)
    families: dict[str, dict[tuple[Any, ...], Race]] = defaultdict(dict)
    for ours in timed:
        if not ours["peer"] and (rivals := peers.get((ours["run"], work_of(ours)))):
            faster = min(rivals, key=lambda rival: rival["seconds"])
            families[family_of(ours)][work_of(ours)] = Race(ours, faster)
    if not families:
        sys.exit("no case was timed beside a peer in the same run")
    return {family: list(races.values()) for family, races in families.items()}


def argument_parser(description: str | None) -> argparse.ArgumentParser:
    built = Path(__file__).resolve().parents[2] / "build" / "prismfft"
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("results", nargs="+", help="result files, or folders of them")
    parser.add_argument("--program", default=shutil.which("prismfft") or built)
    parser.add_argument("--peer", help="this peer alone, and not the faster at each size")
    return parser


def show(arguments: argparse.Namespace, *flags: str) -> list[Record]:
    command = [arguments.program, "show", *arguments.results, *flags, "--format", "json"]
    try:
        shown = subprocess.run(command, stdout=subprocess.PIPE, check=False)
    except OSError as error:
        sys.exit(f"cannot run {arguments.program} ({error.strerror}); name it with --program")
    if shown.returncode != 0:
        sys.exit(shown.returncode)
    records: list[Record] = json.loads(shown.stdout)
    return records


def load_races(arguments: argparse.Namespace) -> dict[str, list[Race]]:
    """Says on standard error which libraries ran, and which cases have no time."""
    records = show(arguments)
    notes = [
        f"{field.removesuffix('_path')}: {run[field.removesuffix('_path')]}, from {path}"
        for run in show(arguments, "--runs")
        for field, path in run.items()
        if field.endswith("_path") and path
    ]
    untimed = defaultdict(list)
    for record in records:
        if record["algorithm"] and (record["status"] != "ok" or record["oversubscribed"]):
            status = "oversubscribed" if record["status"] == "ok" else record["status"]
            untimed[record["algorithm"], status].append(record)
    for (algorithm, status), cases in untimed.items():
        example = f"{label_of(cases[0])} {cases[0]['type']}"
        notes.append(f"left out: {len(cases)} {status} of {algorithm}, such as {example}")
    for note in dict.fromkeys(notes):
        print(note, file=sys.stderr)
    return races_by_family(records, arguments.peer)


def summary_of(races: list[Race]) -> str:
    if not races:
        return ""
    worst = min(races, key=lambda race: race.ratio)
    mean = statistics.geometric_mean(race.ratio for race in races)
    return f"{mean:.2f} ({worst.ratio:.2f} at {label_of(worst.ours)})"


def print_table(headings: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    widths = [max(map(len, column)) for column in zip(headings, *rows, strict=True)]
    for row in (headings, ["-" * width for width in widths], *rows):
        cells = (cell.ljust(width) for cell, width in zip(row, widths, strict=True))
        print(f"| {' | '.join(cells)} |")


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--each", action="store_true", help="one line for each case")
    arguments = parser.parse_args()
    families = load_races(arguments)
    if arguments.each:
        rows = [
            [family, label_of(race.ours), race.ours["type"], f"{race.ours['seconds']:.3g}"]
            + [race.peer["algorithm"], f"{race.ratio:.2f}"]
            for family, races in families.items()
            for race in races
        ]
        print_table(("Family", "Case", "Type", "Seconds", "Faster peer", "Ratio"), rows)
        return
    rows = [
        [family, *(summary_of([r for r in races if r.ours["type"] == kind]) for kind in TYPES)]
        for family, races in families.items()
    ]
    print_table(("Family", *TYPES), rows)


if __name__ == "__main__":
    main()
