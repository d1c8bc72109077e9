"""Plays folk songs with loose timing, transcribes them with no flags, and compares what music21
reads from the MusicXML with the songs as their collectors wrote them. Needs music21 from PyPI,
whose corpus holds the Essen collection."""

import subprocess
import tempfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import music21
import numpy as np
from sound_program import parser_with_program

RATE = 8000
BOOKS = ["essenFolksong/erk10", "essenFolksong/kinder0"]
METERS = ["2/4", "4/4", "3/4", "6/8"]


@dataclass
class Song:
    """Times are in quarter notes."""

    starts: list[float]
    lengths: list[float]
    pitches: list[int]
    names: list[str]
    downbeats: list[bool]
    meter: str
    fifths: int


def song_of(score: music21.stream.Stream) -> Song:
    flat = score.stripTies().flatten()
    notes = list(flat.notes)
    return Song(
        [float(note.offset) for note in notes],
        [float(note.quarterLength) for note in notes],
        [note.pitch.midi for note in notes],
        [note.nameWithOctave for note in notes],
        [note.beat == 1 for note in notes],
        flat[music21.meter.TimeSignature][0].ratioString,
        flat[music21.key.KeySignature][0].sharps,
    )


def folk_songs(each: int) -> Iterator[Song]:
    """Evenly spread over each book, without the songs that sixteenths cannot write."""
    for book in BOOKS:
        texts = Path(music21.corpus.getWork(book)).read_text(errors="replace").split("\nX:")[1:]
        for text in texts[:: max(1, len(texts) // each)][:each]:
            if any(f"\nM: {meter}\n" in text for meter in METERS):
                song = song_of(music21.converter.parse("X:" + text, format="abc"))
                if all(4 * length % 1 == 0 for length in song.lengths):
                    yield song


def perform(song: Song, random: np.random.Generator) -> bytes:
    """At 80 to 130 quarters a minute, swaying by 3%, with onsets that err by 12 ms."""
    quarter = 60 / random.uniform(80, 130)
    sound = np.zeros(round((song.starts[-1] + song.lengths[-1] + 4) * quarter * RATE))
    for start, length, pitch in zip(song.starts, song.lengths, song.pitches, strict=True):
        onset = 0.3 + quarter * (start + 0.1 * np.sin(0.3 * start)) + random.normal(0, 0.012)
        time = np.arange(round((length - 0.15 * min(length, 1)) * quarter * RATE)) / RATE
        phase = 2 * np.pi * 440 * 2 ** ((pitch - 69) / 12) * time
        tone = (np.sin(phase) + np.sin(2 * phase) / 2) * np.minimum(
            np.minimum(time, time[::-1]), 0.01
        )
        sound[round(onset * RATE) :][: len(tone)] += tone
    return (8e5 * sound).astype("<i2").tobytes()


def compare(song: Song, read: Song) -> dict[str, float]:
    """Note values may be all doubled or all halved, which is the same rhythm."""
    result = {"pitches": float(read.pitches == song.pitches), "key": read.fifths == song.fifths}
    if read.pitches != song.pitches:
        return result
    steps, read_steps = np.diff(song.starts), np.diff(read.starts)
    scale = max([1, 2, 0.5], key=lambda factor: np.sum(factor * steps == read_steps))
    same_meter = song.meter == read.meter or (song.meter, read.meter) == ("2/4", "4/4")
    # Bars of 2/4 may be written two to a bar of 4/4.
    own, found = np.array(song.downbeats), np.array(read.downbeats)
    return result | {
        "spelling": float(np.mean(np.array(read.names) == song.names)),
        "intervals": float(np.mean(scale * steps == read_steps)),
        "lengths": float(np.mean(scale * np.array(song.lengths) == read.lengths)),
        "values not doubled or halved": scale == 1,
        "meter": same_meter,
        "meter and bar lines": same_meter and bool(own[found].all()),
    }


def main() -> None:
    parser = parser_with_program(__doc__)
    parser.add_argument("--each", type=int, default=40, help="songs to try from each of two books")
    arguments = parser.parse_args()
    random = np.random.default_rng(1)
    totals: Counter[str] = Counter()
    songs = list(folk_songs(arguments.each))
    with tempfile.TemporaryDirectory() as scratch:
        score = f"{scratch}/song.musicxml"
        command = arguments.program.command("transcribe", "-", "--raw-rate", RATE, "--score", score)
        for song in songs:
            subprocess.run(command, input=perform(song, random), stdout=subprocess.PIPE, check=True)
            read = song_of(music21.converter.parse(score, forceSource=True))
            totals.update(compare(song, read))
    print(f"{len(songs)} songs")
    for name, total in totals.items():
        print(f"{name:30} {total / len(songs):.3f}")


if __name__ == "__main__":
    main()
