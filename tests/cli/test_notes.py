"""notes, chords and notes-evaluate, as a user runs them."""

import json

import numpy as np
import pytest
from sounds import as_integers, save, tone


def scores(records):
    return {record["measure"]: (record["right"], record["files"]) for record in records}


@pytest.mark.parametrize(
    "method", ["harmonic", "sieve", "sieve-hermite", "square-wave", "resonator"]
)
def test_every_method_names_a_note_and_leaves_silence_null(prismfft, tmp_path, method):
    save(tmp_path / "a.wav", tone(69.2))
    save(tmp_path / "b.WAV", np.zeros(8000))
    note, silence = prismfft.records("notes", ".", "--method", method)
    assert (note["note"], note["midi"], note["tuning"]) == ("A4", 69, "sharp")
    assert note["cents"] == pytest.approx(20, abs=6)
    assert [silence[f] for f in ("note", "midi", "frequency", "cents", "tuning")] == [None] * 5


def test_a4_tonic_and_track(prismfft, tmp_path):
    save(tmp_path / "a.wav", tone(60), tone(67), tone(64, seconds=1.2))
    assert prismfft.records("notes", "a.wav", "--a4", 415.3)[0]["note"] == "F4"
    notes = prismfft.records("notes", "a.wav", "--track", "--tonic", 261.63)
    assert [(n["swara"], n["interval"], n["semitones"]) for n in notes] == [
        ("Sa", None, None),
        ("Pa", "P5", 7),
        ("Ga", "m3", -3),
    ]
    assert [n["end"] for n in notes] == pytest.approx([0.8, 1.6, 2.8], abs=0.05)


@pytest.mark.parametrize(
    ("words", "named"),
    [
        (["--method", "yin"], "square-wave"),
        (["--a4", "0"], "220"),
        (["--lowest", "500", "--highest", "100"], "highest"),
        (["--resolution", "2"], "square-wave"),
        (["--method", "square-wave", "--resolution", "0.01"], "resolution"),
        (["--raw-byte-order", "middle"], "little"),
    ],
)
def test_wrong_usage_says_what_is_valid(prismfft, words, named):
    assert named in prismfft("notes", ".", *words, status=2).stderr


def test_chords_intervals_and_progressions(prismfft, tmp_path):
    save(tmp_path / "a.wav", tone(52, 56, 61))
    save(tmp_path / "b.wav", tone(57, 61))
    save(tmp_path / "c.wav", tone(57), tone(64))
    save(tmp_path / "d.wav", np.zeros(8000))
    triad, third, fifth, silence = prismfft.records("chords", ".")
    assert (triad["root"], triad["quality"], triad["notes"]) == (
        "C#",
        "minor",
        ["E3", "G#3", "C#4"],
    )
    assert (third["interval"], third["semitones"], third["played"]) == ("M3", 4, "together")
    assert (fifth["interval"], fifth["played"]) == ("P5", "in sequence")
    assert [silence[field] for field in ("root", "quality", "notes", "interval")] == [None] * 4
    assert [r["interval"] for r in prismfft.records("chords", "c.wav", "--track")] == [None, "P5"]
    assert prismfft.records("chords", ".", ranks=2) == [triad, third, fifth, silence]


def test_evaluation_reads_labels_from_the_papers_file_names(prismfft, tmp_path):
    files = {
        "tru_1_+A4~": [69.2],
        "tru_1_~B4-": [70],
        "bag_1_-C3+": [49],
        "bag_1_~C3~": [50],
        "acg_2_+A4~_~C5+": [69.1, 73],
    }
    for name, midis in files.items():
        as_integers(tone(*midis, rate=10000)).astype(">i2").tofile(tmp_path / f"{name}.raw")
    words = ["notes-evaluate", ".", "--raw-rate", 10000, "--raw-byte-order", "big"]
    wanted = {"note": (3, 4), "tuning": (2, 3), "interval": (1, 1), "exact notes": (1, 1)}
    assert scores(prismfft.records(*words)) == wanted
    groups = {record["group"] for record in prismfft.records(*words, "--by", "instrument")}
    assert groups == {"tru", "bag", "acg"}
    wrong = [r for r in prismfft.records(*words, "--details") if not r["right"]]
    assert {(r["expected"], r["heard"]) for r in wrong} == {("C3", "D3"), ("flat", "in tune")}


def test_evaluation_reads_a_spreadsheets_labels_and_names_their_faults(prismfft, tmp_path):
    save(tmp_path / "a.wav", tone(58))
    save(tmp_path / "b.wav", tone(58, 61, 65))
    assert "labels.csv" in prismfft("notes-evaluate", ".", status=1).stderr
    labels = "Takes\r\nFile;Note;Root;Quality\r\na.wav;Bb3;;\r\nb.wav;;Bb;min\r\n"
    (tmp_path / "labels.csv").write_bytes(labels.encode("utf-16"))
    right = {"note": (1, 1), "root": (1, 1), "chord": (1, 1)}
    assert scores(prismfft.records("notes-evaluate", ".")) == right
    (tmp_path / "labels.csv").write_text("file,note\na.wav,H3\n")
    assert "line 2: 'H3'" in prismfft("notes-evaluate", ".", status=1).stderr


@pytest.mark.parametrize(
    ("operand", "output"),
    [
        ("takes", "takes/day/labels.csv"),
        ("takes/day/a.wav", "takes/day/labels.csv"),
        ("takes/day/a.wav", "linked.csv"),
        ("takes/day", "linked.csv"),
    ],
)
def test_evaluation_never_replaces_its_labels(prismfft, tmp_path, operand, output):
    (tmp_path / "takes/day").mkdir(parents=True)
    save(tmp_path / "takes/day/a.wav", tone(60))
    labels = "file,note\na.wav,C4\n"
    (tmp_path / output).write_text(labels)
    if output == "linked.csv":
        (tmp_path / "takes/labels.csv").symlink_to("../linked.csv")
    assert "is the input" in prismfft("notes-evaluate", operand, "--out", output, status=2).stderr
    assert (tmp_path / output).read_text() == labels


def test_evaluation_names_a_label_whose_file_is_not_there(prismfft, tmp_path):
    save(tmp_path / "a.wav", tone(60))
    save(tmp_path / "flûte.wav", tone(72))
    decomposed = "flu\u0302te.wav"
    (tmp_path / "labels.csv").write_text(
        f"file,note\na.wav,C4\n{decomposed},C5\nb.wav,D4\n", "utf-8"
    )
    done = prismfft("notes-evaluate", ".", "--format", "json")
    assert "line 4: there is no file 'b.wav'" in done.stderr
    assert scores(json.loads(done.stdout)) == {"note": (2, 2)}


def test_real_recordings(prismfft, data):
    right, files = scores(prismfft.records("notes-evaluate", data / "notes"))["note"]
    assert right >= 0.99 * files
    right, files = scores(prismfft.records("notes-evaluate", data / "chords"))["root"]
    assert right >= 0.9 * files
