"""Scores `prismfft transcribe` by note F1: onsets within 50 ms and pitch within 50 cents."""

import csv
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from melody_cases import Notes, render, splice
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import maximum_bipartite_matching
from sound_program import Program, parser_with_program

COLUMNS = ["onset_s", "offset_s", "midi"]
SOUNDS = [".wav", ".flac", ".ogg", ".mp3", ".aif", ".aiff"]


@dataclass
class Tally:
    reference: int = 0
    estimated: int = 0
    matched: int = 0
    matched_with_offset: int = 0

    def __add__(self, other: "Tally") -> "Tally":
        return Tally(*(value + vars(other)[name] for name, value in vars(self).items()))

    def f1(self, offsets: bool = False) -> float:
        matched = self.matched_with_offset if offsets else self.matched
        return 2 * matched / max(1, self.reference + self.estimated)


def tally(reference: Notes, estimated: Notes) -> Tally:
    """Counts the largest one-to-one matching. An offset may miss by 50 ms or 20% of its note."""
    if not len(reference) or not len(estimated):
        return Tally(len(reference), len(estimated))
    onset, offset, midi = np.abs(reference.T[:, :, None] - estimated.T[:, None, :])
    starts = (onset.round(4) <= 0.05) & (midi <= 0.5)
    ends = offset.round(4) <= np.maximum(0.05, 0.2 * np.diff(reference[:, :2]))
    matchings = (maximum_bipartite_matching(csr_matrix(hits)) for hits in (starts, starts & ends))
    return Tally(len(reference), len(estimated), *(int((m >= 0).sum()) for m in matchings))


def check_with_mir_eval(name: Path, reference: Notes, estimated: Notes) -> None:
    from mir_eval import transcription, util

    if not len(reference) or not len(estimated):
        return
    # mir_eval refuses times before 0 and notes of no length, both of which aubio gives.
    estimated = estimated[(estimated[:, 0] >= 0) & (estimated[:, 1] > estimated[:, 0])]
    sides = [part for n in (reference, estimated) for part in (n[:, :2], util.midi_to_hz(n[:, 2]))]
    for ratio in (None, 0.2):
        theirs = transcription.precision_recall_f1_overlap(*sides, offset_ratio=ratio)[2]
        ours = tally(reference, estimated).f1(offsets=ratio is not None)
        if abs(theirs - ours) > 1e-9:
            raise SystemExit(f"{name}: mir_eval gives an F1 of {theirs}, not {ours}")


def read_labels(path: Path) -> Notes:
    """As a spreadsheet may save them: in UTF-16, with semicolons or tabs, or under a title."""
    data = path.read_bytes()
    encoding = "utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"
    lines = data.decode(encoding, errors="replace").lower().splitlines()
    for delimiter in ",;\t":
        rows = [[cell.strip() for cell in row] for row in csv.reader(lines, delimiter=delimiter)]
        for start, header in enumerate(rows, 1):
            if not set(COLUMNS) <= set(header):
                continue
            places = [header.index(column) for column in COLUMNS]
            try:
                cells = [[r[p].replace(",", ".") for p in places] for r in rows[start:] if any(r)]
                return np.array(cells, float).reshape(-1, 3)
            except (IndexError, ValueError) as error:
                raise SystemExit(f"{path}: a row lacks one of its three numbers: {error}") from None
    raise SystemExit(f"{path} has no header with {', '.join(COLUMNS)}")


def sound_of(labels: Path) -> Path:
    for path in labels.parent.iterdir():
        if path.stem == labels.stem and path.suffix.lower() in SOUNDS:
            return path
    raise SystemExit(f"{labels} has no recording of the same name")


def transcribe(sounds: list[Path], program: Program, method: str) -> list[Notes]:
    rows: dict[str, list[list[float]]] = {str(sound): [] for sound in sounds}
    for record in program.records("transcribe", *sounds, "--method", method):
        rows[record["file"]].append([record["onset"], record["offset"], record["midi"]])
    return [np.array(notes).reshape(-1, 3) for notes in rows.values()]


def aubio(sounds: list[Path], references: list[Notes]) -> list[Notes]:
    """aubionotes with its defaults, less the one delay that suits it best."""
    found = []
    for sound in sounds:
        lines = subprocess.check_output(["aubionotes", "-i", sound], text=True).splitlines()
        rows = [line.split() for line in lines if len(line.split()) == 3]
        found.append(np.array(rows, float).reshape(-1, 3)[:, [1, 2, 0]])
    shifted = [[notes - [delay, delay, 0] for notes in found] for delay in np.arange(0, 0.1, 0.01)]
    return max(shifted, key=lambda notes: sum(map(tally, references, notes), Tally()).matched)


def evaluate(folder: Path, program: Program, method: str, check: bool) -> None:
    """Recordings whose names agree up to a dash are reported together."""
    labels = sorted(folder.glob("*.csv"))
    if not labels:
        raise SystemExit(f"{folder} has no CSV files of {', '.join(COLUMNS)}")
    references, sounds = list(map(read_labels, labels)), list(map(sound_of, labels))
    found = aubio(sounds, references) if method == "aubio" else transcribe(sounds, program, method)
    groups: dict[str, Tally] = {}
    for path, reference, estimated in zip(labels, references, found, strict=True):
        if check:
            check_with_mir_eval(path, reference, estimated)
        group = path.stem.split("-")[0]
        groups[group] = groups.get(group, Tally()) + tally(reference, estimated)
    print(f"{method:12} notes found matched     F1  with offsets")
    for name, total in [*groups.items(), ("all", sum(groups.values(), Tally()))]:
        counts = f"{total.reference:5} {total.estimated:5} {total.matched:7}"
        print(f"{name:12} {counts} {total.f1():6.3f} {total.f1(offsets=True):13.3f}")
    if check:
        print("mir_eval agrees on every recording")


def main() -> None:
    parser = parser_with_program(__doc__)
    source = parser.add_mutually_exclusive_group(required=True)
    source.add_argument("folder", nargs="?", type=Path, help="recordings, each with a CSV")
    source.add_argument("--font", type=Path, help="render melodies with this SoundFont")
    source.add_argument("--notes", type=Path, help="splice melodies from these recorded notes")
    parser.add_argument("--keep", type=Path, help="keep the melodies that are made in this folder")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--methods", default="harmonic", help="such as harmonic,wavelet,aubio")
    parser.add_argument("--mir-eval", action="store_true", help="check each F1 against mir_eval")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder = arguments.folder or arguments.keep or Path(scratch)
        if arguments.font:
            render(arguments.font, folder, arguments.seed)
        if arguments.notes:
            splice(arguments.notes, folder, arguments.seed)
        for method in arguments.methods.split(","):
            evaluate(folder, arguments.program, method, arguments.mir_eval)


if __name__ == "__main__":
    main()
