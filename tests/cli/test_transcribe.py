import csv
import json
import os
import re
import shutil
import signal
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import mido
import numpy as np
import pytest
from scipy.io import wavfile
from sounds import tone

RATE = 22050
TWINKLE = list(
    zip([62, 62, 69, 69, 71, 71, 69, 67, 67, 66, 66, 64, 64, 62], ([1] * 6 + [2]) * 2, strict=True)
)
MARKUP = '<b>Tom & "Jerry"</b> \\" } #(exit 1) %{ ;é'


def synthesize(melody, tempo):
    parts = [np.zeros(RATE // 4)]
    for midi, beats in melody:
        sound = 10 * tone(midi, seconds=beats * 60 / tempo, rate=RATE, harmonics=4)
        time = np.arange(len(sound)) / RATE
        parts.append(sound * np.clip(np.minimum(time, time[-1] - 0.03 - time) / 0.01, 0, 1))
    return (12000 * np.concatenate(parts)).astype(np.int16)


@pytest.fixture
def twinkle(tmp_path):
    wavfile.write(tmp_path / "twinkle.wav", RATE, synthesize(TWINKLE, 120))
    return "twinkle.wav"


@pytest.mark.parametrize("method", ["harmonic", "wavelet"])
@pytest.mark.parametrize("tempo", [60, 100, 150])
def test_twinkle_gives_the_papers_notes_and_durations(prismfft, tmp_path, method, tempo):
    wavfile.write(tmp_path / "in.wav", RATE, synthesize(TWINKLE, tempo))
    notes = prismfft.records("transcribe", "in.wav", "--method", method, "--score", "out.cmn")
    assert [note["midi"] for note in notes] == [midi for midi, _ in TWINKLE]
    onsets = 0.25 + 60 / tempo * np.cumsum([0] + [beats for _, beats in TWINKLE[:-1]])
    assert [note["onset"] for note in notes] == pytest.approx(onsets, abs=0.05)
    assert " ".join((tmp_path / "out.cmn").read_text().split()) == (
        "(cmn staff treble (meter 4 4) d4 q d4 q a4 q a4 q b4 q b4 q a4 h"
        " g4 q g4 q fs4 q fs4 q e4 q e4 q d4 h double-bar)"
    )


def test_musicxml_has_the_estimates_and_the_title_as_text(prismfft, tmp_path, twinkle):
    prismfft("transcribe", twinkle, "--score", "out.MusicXML", "--title", MARKUP)
    score = ElementTree.parse(tmp_path / "out.MusicXML")
    names = ["work-title", "fifths", "beats", "sign", "per-minute"]
    assert [score.findtext(f".//{name}") for name in names] == [MARKUP, "2", "4", "G", "120"]
    assert "".join(step.text for step in score.iter("step")) == "DDAABBAGGFFEED"
    assert [int(length.text) / 4 for length in score.iter("duration")] == [b for _, b in TWINKLE]


def test_midi_holds_the_notes_and_the_flags(prismfft, tmp_path, twinkle):
    flags = ["--tempo", 60, "--meter", "2/4", "--key", "Bb", "--title", 9 * MARKUP]
    prismfft("transcribe", twinkle, "--score", "out.mid", *flags)
    file = mido.MidiFile(tmp_path / "out.mid", charset="utf-8")
    meta = {message.type: message for message in file}
    assert meta["track_name"].name == 9 * MARKUP
    assert (meta["set_tempo"].tempo, meta["key_signature"].key) == (1_000_000, "Bb")
    assert (meta["time_signature"].numerator, meta["time_signature"].denominator) == (2, 4)
    assert [(m.note, 2 * m.time) for m in file if m.type == "note_off"] == TWINKLE


@pytest.mark.parametrize("name", ["out.ly", "out.cmn"])
def test_a_title_cannot_leave_its_string(prismfft, tmp_path, twinkle, name):
    prismfft("transcribe", twinkle, "--score", name, "--title", MARKUP)
    string = re.search(r'title (?:= )?"((?:[^"\\]|\\.)*)"', (tmp_path / name).read_text())
    assert re.sub(r"\\(.)", r"\1", string[1]) == MARKUP


@pytest.mark.skipif(not shutil.which("lilypond"), reason="LilyPond is not installed")
def test_lilypond_engraves_without_a_warning(prismfft, tmp_path, twinkle):
    flags = ["--title", MARKUP, "--meter", "3/4", "--clef", "alto"]
    prismfft("transcribe", twinkle, "--score", "out.ly", *flags)
    command = ["lilypond", "-dwarning-as-error", "--svg", "out.ly"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    assert MARKUP in "".join(ElementTree.parse(tmp_path / "out.svg").getroot().itertext())


def test_silence_gives_an_empty_score_and_a_bad_file_stops_nothing(prismfft, tmp_path, twinkle):
    wavfile.write(tmp_path / "silence.wav", RATE, np.zeros(RATE, np.int16))
    assert prismfft.records("transcribe", "silence.wav") == []
    (tmp_path / "broken.wav").write_text("not sound")
    records = prismfft.records("transcribe", ".", "--score", "scores.xml", status=1, ranks=2)
    assert ["error" in record for record in records] == [True] + [False] * 14
    scores = sorted((tmp_path / "scores").iterdir())
    assert [path.name for path in scores] == ["silence.wav.xml", "twinkle.wav.xml"]
    assert [len(ElementTree.parse(path).findall(".//pitch")) for path in scores] == [0, 14]


def test_a_live_stream_prints_notes_before_it_ends(prismfft, tmp_path):
    words = ["transcribe", "-", "--raw-rate", RATE, "--format", "csv", "--score", "live.ly"]
    sound = synthesize(TWINKLE, 120).tobytes()
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen(prismfft.command(*words), cwd=tmp_path, **pipes) as process:
        process.stdin.write(sound[: len(sound) // 4 * 2])
        process.stdin.flush()
        early = [process.stdout.readline().decode() for _ in range(4)]
        process.stdin.write(sound[len(sound) // 4 * 2 :])
        process.stdin.close()
        rows = csv.DictReader(early + process.stdout.read().decode().splitlines())
        assert [int(row["midi"]) for row in rows] == [midi for midi, _ in TWINKLE]
    assert process.returncode == 0
    assert "fis'4 fis'4 |" in (tmp_path / "live.ly").read_text()


def test_an_interrupted_stream_keeps_its_score(prismfft, tmp_path):
    words = ["transcribe", "-", "--raw-rate", RATE, "--format", "json", "--score", "live.xml"]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen(prismfft.command(*words), cwd=tmp_path, **pipes) as process:
        process.stdin.write(synthesize(TWINKLE, 120).tobytes())
        process.stdin.flush()
        first = process.stdout.readline()
        process.send_signal(signal.SIGINT)
        records = json.loads(first + process.stdout.read())
    assert process.returncode == 0
    assert records[0]["midi"] == 62
    score = ElementTree.parse(tmp_path / "live.xml")
    assert len(score.findall(".//pitch")) - len(score.findall(".//tie")) / 2 == len(records)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--score", "out.pdf"], ".musicxml"),
        (["--score", "out.ly", "--key", "H"], "F#m"),
        (["--score", "out.ly", "--meter", "4/3"], "3/4"),
        (["--score", "out.ly", "--tempo", 0], "20"),
        (["--lowest", 900, "--highest", 300], "900"),
        (["-"], "live"),
    ],
)
def test_wrong_options_are_explained(prismfft, twinkle, words, message):
    assert message in prismfft("transcribe", twinkle, *words, status=2).stderr


def evaluation(prismfft, folder):
    script = Path(os.environ["PRISMFFT_SOURCE"]) / "scripts/evaluate/transcribe.py"
    command = [sys.executable, "-B", script, folder, "--program", prismfft.path]
    name, *figures = subprocess.check_output(command, text=True).splitlines()[-1].split()
    assert name == "all"
    return [float(figure) for figure in figures]


def test_the_evaluation_matches_each_note_once(prismfft, tmp_path, twinkle):
    hits = ["0,25;0,72;62", "0,75;1,0;62,4"]
    misses = ["0,26;0,72;62", "1,33;1,72;69", "1,75;2,22;69,6", "2,25;2,72;59"]
    text = "\r\n".join(["Twinkle", "Onset_s;Offset_s;MIDI", *hits, *misses])
    (tmp_path / "twinkle.csv").write_text(text, encoding="utf-16")
    assert evaluation(prismfft, tmp_path) == [6, 14, 2, 0.2, 0.1]


def test_real_melodies_are_transcribed(prismfft, data):
    notes, _, _, f1, _ = evaluation(prismfft, data / "melodies")
    assert notes == 204
    assert f1 >= 0.75
