"""Mixes the recorded notes of one instrument at a time into intervals and chords, and scores them.

python3 scripts/evaluate/chords.py "$PRISMFFT_DATA/notes"
"""

import itertools
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from sound_cases import CONDITIONS, RATE, Random, Sound, read_notes, rms, write_cases
from sound_program import parser_with_program

Instrument = dict[int, Sound]
TRIADS = [(0, 4, 7), (0, 3, 7), (0, 3, 6), (0, 4, 8)]
SEVENTHS = [(0, 4, 7, 10), (0, 4, 7, 11), (0, 3, 7, 10)]
# Frets from the low E string up: the E, Em, A, Am, G, C and D shapes, on all six strings.
GUITAR_SHAPES = ["022100", "022000", "002220", "002210", "320003", "032010", "200232"]
OPEN_STRINGS = [40, 45, 50, 55, 59, 64]
FARTHEST_SHIFT = 2


def inversions(shapes: list[tuple[int, ...]]) -> list[list[int]]:
    return [sorted((step - bass) % 12 for step in shape) for shape in shapes for bass in shape]


def voicings(kind: str) -> list[list[int]]:
    """Every placing, as MIDI notes, with its bass from E2 to C6."""
    if kind == "guitar":
        return [
            [string + int(fret) + barre for string, fret in zip(OPEN_STRINGS, shape, strict=True)]
            for shape in GUITAR_SHAPES
            for barre in range(8)
        ]
    shapes = {"triads": inversions([*TRIADS]), "sevenths": inversions([*SEVENTHS])}
    steps = shapes.get(kind, [[0, step] for step in range(13)])
    return [[bass + step for step in shape] for shape in steps for bass in range(40, 85)]


def play(instrument: Instrument, midi: float) -> Sound:
    """The nearest recording, resampled to the note as a sampler would."""
    source = min(instrument, key=lambda recorded: abs(recorded - midi))
    sound = instrument[source]
    if source != midi:
        places = np.arange(0, len(sound) - 1, 2 ** ((midi - source) / 12))
        sound = np.interp(places, np.arange(len(sound)), sound)
    return sound / rms(sound[: RATE // 2])


def mix(
    instrument: Instrument, notes: list[int], gap: float, sloppy: bool, random: Random
) -> Sound:
    """Notes start `gap` seconds apart, up to 3 dB off in level; if sloppy, 6 dB and 20 cents."""
    decibels, semitones = (6, 0.2) if sloppy else (3, 0)
    total = np.zeros(int(RATE * (1.8 + gap * len(notes))))
    for index, midi in enumerate(notes):
        sound = play(instrument, midi + random.uniform(-semitones, semitones))
        sound *= 10 ** (random.uniform(-decibels, decibels) / 20)
        start = int(RATE * (gap * index + random.uniform(0, 0.01)))
        total[start : start + len(sound)] += sound
    return total[: len(total) - int(np.argmax(total[::-1] != 0))]


def cases(
    instruments: dict[str, Instrument], kind: str, count: int, condition: str, sloppy: bool
) -> Iterator[tuple[Sound, dict[str, object]]]:
    random = np.random.default_rng(2)
    playable = [
        (name, notes)
        for (name, recorded), notes in itertools.product(instruments.items(), voicings(kind))
        if kind != "guitar" or name.startswith("guitar")
        if all(min(abs(midi - r) for r in recorded) <= FARTHEST_SHIFT for midi in notes)
    ]
    gap = {"sequences": 1.4, "guitar": 0.015}.get(kind, 0)
    for index in random.permutation(len(playable))[:count]:
        name, notes = playable[index]
        sound = CONDITIONS[condition](mix(instruments[name], notes, gap, sloppy, random), random)
        yield sound, {"instrument": name, "notes": " ".join(map(str, notes))}


def main() -> None:
    kinds = ["intervals", "sequences", "triads", "guitar", "sevenths"]
    parser = parser_with_program(__doc__)
    parser.add_argument("folder", type=Path, help="mono 44.1 kHz notes with labels.csv")
    parser.add_argument("--methods", nargs="+", default=["network", "sieve", "resonator"])
    parser.add_argument("--kinds", nargs="+", choices=kinds, default=kinds)
    parser.add_argument("--condition", choices=CONDITIONS, default="clean")
    parser.add_argument("--instruments", nargs="+", default=[""], help="by the start of the name")
    parser.add_argument("--sloppy", action="store_true", help="out of tune, and uneven in level")
    parser.add_argument("--count", type=int, default=300, help="cases of each kind, at most")
    parser.add_argument("--keep", type=Path, help="leave the mixtures in this folder")
    arguments = parser.parse_args()
    instruments: dict[str, Instrument] = defaultdict(dict)
    for note in read_notes(arguments.folder):
        if note.instrument.startswith(tuple(arguments.instruments)):
            instruments[note.instrument][note.midi] = note.sound
    for kind in arguments.kinds:
        with tempfile.TemporaryDirectory() as scratch:
            folder = (arguments.keep or Path(scratch)) / kind
            mixed = cases(instruments, kind, arguments.count, arguments.condition, arguments.sloppy)
            write_cases(folder, mixed)
            for method in arguments.methods:
                scores = arguments.program.output("notes-evaluate", folder, "--method", method)
                for line in scores.splitlines()[1:]:
                    print(f"{kind:11}{line}", flush=True)


if __name__ == "__main__":
    main()
