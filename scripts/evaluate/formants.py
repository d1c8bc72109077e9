"""Scores `prismfft formants` on synthetic tracks, synthetic sound and labelled vowels."""

import csv
import os
import shutil
import subprocess
import tempfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy import signal
from scipy.io import wavfile
from sound_program import Program, Record, children_seconds, parser_with_program

RATE = 44100
Curve = Callable[[NDArray[np.float64]], NDArray[np.float64]]

PRAAT_SCRIPT = """form Formants
  sentence folder
  sentence list
endform
names = Read Table from comma-separated file: list$
count = Get number of rows
for row to count
  selectObject: names
  name$ = Get value: row, "file"
  ceiling = Get value: row, "ceiling"
  start = Get value: row, "start"
  stop = Get value: row, "end"
  sound = Read from file: folder$ + "/" + name$
  formant = To Formant (burg): 0, 5, ceiling, 0.025, 50
  for point to 3
    for n to 3
      hertz = Get value at time: n, start + (0.3 * point - 0.1) * (stop - start), "hertz", "linear"
      appendInfoLine: hertz
    endfor
  endfor
  removeObject: sound, formant
endfor
"""


@dataclass
class Bench:
    program: Program
    scratch: Path
    seeds: int
    data: Path

    def save(self, sound: NDArray[np.float64], rate: int = RATE) -> Path:
        path = self.scratch / "sound.wav"
        wavfile.write(path, rate, np.round(sound / np.abs(sound).max() * 29000).astype(np.int16))
        return path


def line_of(record: Record) -> Curve:
    return lambda time: np.asarray(
        record["start_frequency"] * 2 ** (record["slope"] * (time - record["start"]))
    )


def match(truths: Sequence[Curve], found: list[Record], span: float, limit: float) -> list[float]:
    """Pairs tracks with records, best first, and gives each pair's mean error in percent.

    A record must cover half of the track, and its line is compared over the whole of it.
    """
    time = np.linspace(0, span, 30)
    long = [record for record in found if record["end"] - record["start"] >= span / 2]
    lines = np.reshape([line_of(record)(time) for record in long], (-1, time.size))
    pairs = sorted(
        (float(error), i, j)
        for i, truth in enumerate(truths)
        for j, error in enumerate(100 * np.mean(np.abs(lines / truth(time) - 1), axis=1))
    )
    errors: dict[int, float] = {}
    used = set()
    for error, i, j in pairs:
        if error <= limit and i not in errors and j not in used:
            errors[i] = error
            used.add(j)
    return list(errors.values())


def tracks(bench: Bench) -> None:
    """The paper's Table 1. A track counts as found within 1%, or within 2.2% for bare peaks."""
    print("tracks noise condition       found (least)  false (most)  mean error")
    points = bench.scratch / "points.csv"
    conditions: dict[str, tuple[list[str], list[str]]] = {
        "exact": ([], []),
        "15% missing": (["--missing", "15"], []),
        "0.1% jitter": (["--jitter", "0.1"], []),
        "both": (["--missing", "15", "--jitter", "0.1"], []),
        "bare peaks": ([], ["--no-fit", "--min-slope=-0.5", "--max-slope=0"]),
    }
    for name, (damage, options) in conditions.items():
        for count, noise in [(1, 0), (1, 99), (60, 0), (60, 40)]:
            hits, false, errors = [], [], []
            for seed in range(1, bench.seeds + 1):
                make = ["formants-generate", "--tracks", count, "--noise", noise, "--seed", seed]
                points.write_text(bench.program.output(*make, *damage, "--format", "csv"))
                truths = [line_of(row) for row in bench.program.records(*make, "--truth")]
                found = bench.program.records("formants", points, *options)
                matched = match(truths, found, 49 * 0.03, 2.2 if options else 1)
                hits.append(len(matched))
                false.append(len(found) - len(matched))
                errors += matched
            print(
                f"{count:6} {noise:4}% {name:14} {np.mean(hits):6.1f} ({min(hits):2})"
                f" {np.mean(false):9.1f} ({max(false):2}) {np.mean(errors or [np.nan]):11.2g}%"
            )


def tone(frequency: NDArray[np.float64], phase: float = 0) -> NDArray[np.float64]:
    return np.asarray(np.sin(phase + 2 * np.pi * (np.cumsum(frequency) - frequency / 2) / RATE))


def gliding_partials(seed: int, seconds: float) -> tuple[NDArray[np.float64], list[Curve]]:
    """30 partials from 200 Hz to 12 kHz that fall and decay, in noise 60 dB below the peak."""
    random = np.random.default_rng(seed)
    time = np.arange(int(seconds * RATE)) / RATE
    sound, truths = np.zeros(time.size), []
    for start in random.uniform(200, 12000, 30):
        truth = line_of({"start": 0, "start_frequency": start, "slope": random.uniform(-0.25, 0)})
        envelope = random.uniform(0.2, 1) * np.exp(-time * random.uniform(1, 4))
        sound += envelope * tone(truth(time), random.uniform(0, 2 * np.pi))
        truths.append(truth)
    return sound + 1e-3 * np.abs(sound).max() * random.standard_normal(time.size), truths


def partials(bench: Bench) -> None:
    variants = ["", "--method covariance", "--no-second-look", "--one-band --no-polish"]
    results: dict[str, list[list[float]]] = {variant: [] for variant in variants}
    others = dict.fromkeys(variants, 0)
    for seed in range(bench.seeds):
        sound, truths = gliding_partials(seed, 1.5)
        path = bench.save(sound)
        for variant in variants:
            found = bench.program.records("formants", path, *variant.split())
            results[variant].append(match(truths, found, 1.5, 0.2))
            others[variant] += len(found) - len(results[variant][-1])
    for variant, runs in results.items():
        shares = [len(errors) / 30 for errors in runs]
        print(
            f"30 partials, {variant or 'defaults'}: {np.mean(shares):.1%} within 0.2%"
            f" (least {min(shares):.1%}), mean error {np.mean(np.concatenate(runs)):.3f}%,"
            f" {others[variant] / bench.seeds:.1f} other records"
        )


def whistle(bench: Bench) -> None:
    shapes: dict[str, Curve] = {
        "exponential": lambda time: np.asarray(1313 * (2156 / 1313) ** (time / 0.7)),
        "linear": lambda time: np.asarray(1313 + 843 * time / 0.7),
        "S-shaped": lambda time: 1313 + 843 * np.sin(np.pi * time / 1.4) ** 2,
    }
    time = np.arange(int(0.7 * RATE)) / RATE
    noise = 0.01 * np.random.default_rng(1).standard_normal(time.size)
    for name, shape in shapes.items():
        truth = shape(time)
        sound = np.asarray(tone(truth) + 0.2 * tone(2 * truth) + noise, float)
        found = bench.program.records("formants", bench.save(sound))
        glide = max(found, key=lambda record: record["level"])["glide"]
        pieces = [record for record in found if record["glide"] == glide]
        error = np.full(time.size, np.nan)
        for piece in pieces:
            inside = (time >= piece["start"]) & (time <= piece["end"])
            error[inside] = np.abs(line_of(piece)(time[inside]) / truth[inside] - 1)
        print(
            f"whistle, {name}: mean error {np.nanmean(error):.4%} over"
            f" {np.isfinite(error).mean():.0%} of it; pieces: {len(pieces)}"
        )


def model(bench: Bench) -> None:
    """White noise through 100 known pole pairs; a resonance counts within half its bandwidth."""
    for method in ["autocorrelation", "covariance"]:
        shares = []
        for seed in range(bench.seeds):
            random = np.random.default_rng(seed)
            hertz = (np.arange(100) + 0.5 + random.uniform(-0.3, 0.3, 100)) * RATE / 200
            widths = random.uniform(10, 60, 100)
            poles = np.exp((2j * hertz - widths) * np.pi / RATE)
            spectrum = np.fft.rfft(random.standard_normal(RATE + 2000))
            delay = np.exp(-2j * np.pi * np.fft.rfftfreq(RATE + 2000, 1))
            for pole in poles:
                spectrum /= (1 - pole * delay) * (1 - pole.conjugate() * delay)
            options = f"--points --one-band --no-polish --frame 1 --hop 0.52 --method {method}"
            rows = bench.program.records(
                "formants", bench.save(np.fft.irfft(spectrum)), *options.split()
            )
            found = np.array([row["frequency"] for row in rows])
            shares.append(np.mean(np.abs(hertz[:, None] - found).min(axis=1) < widths / 2))
        print(f"order-200 model, {method}: {np.mean(shares):.1%} (least {min(shares):.0%})")


def drums(bench: Bench) -> None:
    """Each drum's lowest glide that lasts over a second."""
    for name in ["tom_high", "tom_mid", "tom_floor", "timpani"]:
        glides: dict[int, list[Record]] = {}
        for record in bench.program.records("formants", bench.data / f"glides/{name}.flac"):
            glides.setdefault(record["glide"], []).append(record)
        lasting = [glide for glide in glides.values() if glide[-1]["end"] - glide[0]["start"] > 1]
        pieces = min(lasting, key=lambda glide: glide[-1]["end_frequency"])
        start, end = pieces[0]["start_frequency"], pieces[-1]["end_frequency"]
        print(
            f"{name}: {start:.1f} to {end:.1f} Hz ({end / start - 1:+.1%}) from"
            f" {pieces[0]['start']:.2f} to {pieces[-1]['end']:.2f} s; pieces: {len(pieces)}"
        )


def read_labels(folder: Path) -> list[Record]:
    with (folder / "labels.csv").open(encoding="utf-8-sig", newline="") as file:
        rows: list[Record] = list(csv.DictReader(file))
    return [row | {"ceiling": 5000 if row["group"] == "man" else 5500} for row in rows]


def our_vowels(bench: Bench, folder: Path, labels: list[Record]) -> NDArray[np.float64]:
    frames: dict[str, list[list[float]]] = {}
    for ceiling in {row["ceiling"] for row in labels}:
        paths = [folder / row["file"] for row in labels if row["ceiling"] == ceiling]
        for frame in bench.program.records(
            "formants", "--speech", "--threads=1", "--ceiling", ceiling, *paths
        ):
            if frame["f1"] is not None:
                values = [frame[field] for field in ["time", "f1", "f2", "f3"]]
                frames.setdefault(frame["file"], []).append(values)
    readings = []
    for row in labels:
        time, *formants = np.array(frames[str(folder / row["file"])]).T
        at = np.interp([0.2, 0.5, 0.8], [0, 1], [float(row["start_s"]), float(row["end_s"])])
        readings.append(np.transpose([np.interp(at, time, formant) for formant in formants]))
    return np.array(readings)


def praat_vowels(bench: Bench, folder: Path, labels: list[Record]) -> NDArray[np.float64]:
    script, names = bench.scratch / "formants.praat", bench.scratch / "names.csv"
    script.write_text(PRAAT_SCRIPT)
    rows = (f"{r['file']},{r['ceiling']},{r['start_s']},{r['end_s']}\n" for r in labels)
    names.write_text("file,ceiling,start,end\n" + "".join(rows))
    command = ["praat", "--no-pref-files", "--run", script, folder.resolve(), names]
    text = subprocess.check_output([str(word) for word in command], text=True)
    return np.array(text.replace("--undefined--", "nan").split(), float).reshape(-1, 3, 3)


def score_vowels(bench: Bench, folder: Path) -> None:
    labels = read_labels(folder)
    truth = np.array(
        [[[r[f"f{n}_{at}"] or "nan" for n in "123"] for at in [20, 50, 80]] for r in labels], float
    )
    groups = np.array([row["group"] for row in labels])
    trackers = {"prismfft": our_vowels} | ({"Praat": praat_vowels} if shutil.which("praat") else {})
    for name, tracker in trackers.items():
        before = children_seconds()
        errors = np.abs(tracker(bench, folder, labels) - truth)
        print(f"{name}: mean error of F1, F2, F3 in Hz; {children_seconds() - before:.2f} s of CPU")
        for group in ["all", *sorted(set(groups))]:
            chosen = errors if group == "all" else errors[groups == group]
            print(f"  {group:6}", *(f"{e:6.1f}" for e in np.nanmean(chosen, axis=(0, 1))))


def speech(bench: Bench) -> None:
    score_vowels(bench, bench.data / "vowels")


def voices(bench: Bench) -> None:
    """Synthetic vowels, whose formants are known exactly, from tracts and pitches of all sizes."""
    rate, size = 16000, 6400
    shapes = [(280, 2250, 2950), (420, 1950, 2550), (660, 1700, 2400), (730, 1100, 2450)]
    shapes += [(560, 860, 2400), (320, 900, 2250), (480, 1350, 1700), (620, 1200, 2400)]
    random = np.random.default_rng(1)
    fields = [f"f{n}_{at}" for at in [20, 50, 80] for n in "123"]
    rows = [["file", "group", "start_s", "end_s", *fields]]
    for group, scale, pitch in [("man", 1, 120), ("woman", 1.17, 210), ("child", 1.3, 250)]:
        for shape in shapes * bench.seeds:
            hertz = np.array([*shape, 3500, 4500, 5500]) * random.normal(scale, 0.04, 6)
            cycles = np.cumsum(np.linspace(1.1, 0.9, size + 1)) * random.normal(pitch, 15) / rate
            sound = signal.lfilter([1], [1, -0.93], np.diff(np.floor(cycles)) - pitch / rate)
            for formant, width in zip(hertz, [70, 90, 130, 180, 250, 300], strict=True):
                pole = np.exp(np.pi * (2j * formant - width * scale) / rate)
                sound = signal.lfilter([1], [1, -2 * pole.real, abs(pole) ** 2], sound)
            sound += 0.003 * sound.std() * random.standard_normal(size)
            path = bench.save(sound, rate).rename(bench.scratch / f"{len(rows)}.wav")
            rows.append([path.name, group, "0", "0.4", *map(str, np.tile(hertz[:3], 3))])
    (bench.scratch / "labels.csv").write_text("".join(",".join(row) + "\n" for row in rows))
    score_vowels(bench, bench.scratch)


def speed(bench: Bench) -> None:
    """CPU time and peak memory of the whole command on one thread. Needs GNU time."""

    def measure(name: str, path: Path, seconds: float, *options: str) -> None:
        command = ["time", "-f", "%U %S %M", *bench.program.command("formants", path, *options)]
        done = subprocess.run(
            [*command, "--threads=1", "--format=csv"], check=True, capture_output=True
        )
        user, system, kilobytes = map(float, done.stderr.split()[-3:])
        print(
            f"{name:11} {' '.join(options):20} {seconds:5.0f} s of sound:"
            f" {seconds / (user + system):4.0f} times real time, {kilobytes / 1024:.0f} MB"
        )

    def length_of(folder: Path) -> float:
        """From the STREAMINFO block that begins each FLAC file."""
        heads = (int.from_bytes(path.read_bytes()[18:26], "big") for path in folder.glob("*.flac"))
        return sum((head & (2**36 - 1)) / (head >> 44) for head in heads)

    strikes = np.concatenate([gliding_partials(seed, 1.5)[0] for seed in range(4)])
    runs = [("", 2), ("", 20), ("--method covariance", 2), ("--speech", 10), ("--speech", 100)]
    for options, repeats in runs:
        measure("30 partials", bench.save(np.tile(strikes, repeats)), 6 * repeats, *options.split())
    for name, options in [
        ("glides", ""),
        ("glides", "--method covariance"),
        ("vowels", "--speech"),
    ]:
        if (bench.data / name).is_dir():
            measure(name, bench.data / name, length_of(bench.data / name), *options.split())


def main() -> None:
    every = [tracks, partials, whistle, drums, model, speech, voices, speed]
    parts = {part.__name__: part for part in every}
    parser = parser_with_program(__doc__)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(parts)}; by default all")
    parser.add_argument("--seeds", type=int, default=10)
    parser.add_argument(
        "--data",
        type=Path,
        default=Path(os.environ.get("PRISMFFT_DATA", ".")),
        help="holds the folders glides and vowels, the latter with its labels.csv",
    )
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(parts):
        parser.error(f"unknown part {unknown.pop()}; choose from {', '.join(parts)}")
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(arguments.program, Path(scratch), arguments.seeds, arguments.data)
        for name in arguments.parts or parts:
            needed = bench.data / {"speech": "vowels", "drums": "glides"}.get(name, "")
            if name in ("speech", "drums") and not needed.is_dir():
                print(f"{name}: skipped, since there is no {needed}")
            else:
                parts[name](bench)


if __name__ == "__main__":
    main()
