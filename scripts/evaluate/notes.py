"""Scores the pitch methods beside aubio, on clean and on spoiled recordings, and times them.

python3 scripts/evaluate/notes.py "$PRISMFFT_DATA/notes"
"""

import csv
import tempfile
import time
from pathlib import Path

import aubio
import numpy as np
from sound_cases import CONDITIONS, RATE, Sound, added, read_notes, write_cases
from sound_program import Program, children_seconds, parser_with_program

PEERS = ("yinfast", "yinfft")  # yinfast is yin, worked out by FFT
METHODS = ["harmonic", "sieve", "sieve-hermite", "square-wave", "resonator", *PEERS]


def aubio_note(path: Path, method: str) -> int | None:
    """The median over the frames within 20 dB of the loudest."""
    source = aubio.source(str(path), hop_size=512)
    tracker = aubio.pitch(method, 4096, 512, source.samplerate)
    tracker.set_unit("midi")
    frames = [(tracker(hop)[0], aubio.level_lin(hop)) for hop in source if len(hop) == 512]
    pitches, powers = np.array(frames).T
    voiced = pitches[(pitches > 0) & (powers > powers.max() / 100)]
    return round(float(np.median(voiced))) if len(voiced) else None


def processor_seconds() -> float:
    return time.process_time() + children_seconds()


def percent_right(program: Program, folder: Path, method: str) -> float:
    if method not in PEERS:
        return float(program.records("notes-evaluate", folder, "--method", method)[0]["percent"])
    with (folder / "labels.csv").open(newline="") as labels:
        rows = list(csv.DictReader(labels))
    right = sum(aubio_note(folder / row["file"], method) == int(row["midi"]) for row in rows)
    return 100 * right / len(rows)


def worst_cents(program: Program) -> float:
    """One second of eight harmonics in white noise at 20 dB SNR, detuned, for each piano key."""
    random = np.random.default_rng(0)
    pitches = np.arange(21, 109) + random.uniform(-0.45, 0.45, 88)
    frequencies = 440 * 2 ** ((pitches - 69) / 12)

    def tone(frequency: float) -> Sound:
        phase = 2 * np.pi * frequency * np.arange(RATE) / RATE
        harmonics = [h for h in range(1, 9) if h * frequency < RATE / 2]
        sound = np.sum([np.sin(h * phase + random.uniform(0, 7)) / h for h in harmonics], axis=0)
        return added(sound, random.standard_normal(RATE), 20)

    with tempfile.TemporaryDirectory() as folder:
        write_cases(Path(folder), ((tone(frequency), {}) for frequency in frequencies))
        heard = np.array([record["frequency"] for record in program.records("notes", folder)])
    return float(np.abs(1200 * np.log2(heard / frequencies)).max())


def main() -> None:
    parser = parser_with_program(__doc__)
    parser.add_argument("folder", type=Path, help="mono 44.1 kHz notes with labels.csv")
    parser.add_argument("--methods", nargs="+", choices=METHODS, default=METHODS)
    parser.add_argument("--conditions", nargs="+", choices=CONDITIONS, default=list(CONDITIONS))
    arguments = parser.parse_args()
    notes = read_notes(arguments.folder)
    seconds = sum(len(note.sound) for note in notes) / RATE
    for condition in arguments.conditions:
        random = np.random.default_rng(1)
        with tempfile.TemporaryDirectory() as scratch:
            folder = arguments.folder if condition == "clean" else Path(scratch)
            if condition != "clean":
                spoil = CONDITIONS[condition]
                write_cases(folder, ((spoil(n.sound, random), {"midi": n.midi}) for n in notes))
            for method in arguments.methods:
                before = processor_seconds()
                percent = percent_right(arguments.program, folder, method)
                speed = f"{seconds / (processor_seconds() - before):6.0f} x real time"
                print(f"{condition:14}{method:14}{percent:5.1f}%", speed * (condition == "clean"))
    print(f"worst error on synthetic tones, A0 to C8: {worst_cents(arguments.program):.2f} cents")


if __name__ == "__main__":
    main()
