"""Launchers, signals, full disks and odd names cost no output, and corrupt none."""

import csv
import io
import os
import signal
import subprocess
import time
import unicodedata
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image
from sounds import RATE, as_integers, save, tone


def picture(seed):
    return Image.fromarray(np.random.default_rng(seed).integers(0, 256, (40, 48, 3), np.uint8))


def contents(folder):
    return {path: path.read_bytes() for path in folder.iterdir()}


def wait_for(condition):
    for _ in range(6000):
        if found := condition():
            return found
        time.sleep(0.01)
    pytest.fail("it never happened")


@pytest.mark.parametrize("variable", ["SLURM_STEP_NUM_TASKS", "PMI_SIZE", "OMPI_COMM_WORLD_SIZE"])
def test_tasks_that_mpi_did_not_join_are_refused(prismfft, tmp_path, variable):
    np.save(tmp_path / "a.npy", np.ones(4))
    words = ["transform", "a.npy", "b.npy"]
    said = prismfft(*words, env={**os.environ, variable: "4"}, status=1).stderr
    assert "4 tasks" in said and "--mpi=pmix" in said
    assert not (tmp_path / "b.npy").exists()
    prismfft(*words, env={**os.environ, variable: "4", "PRISMFFT_ALONE": "1"})
    prismfft(*words, env={**os.environ, variable: "1"})
    prismfft(*words, env={**os.environ, "SLURM_STEP_NUM_TASKS": "4"}, ranks=1)


@pytest.mark.skipif(len(os.sched_getaffinity(0)) < 2, reason="there is one processor")
@pytest.mark.parametrize("setting", [{"OMP_PROC_BIND": "true"}, {"OMP_PLACES": "threads"}])
def test_openmp_binding_leaves_a_batch_all_its_cores(prismfft, tmp_path, setting):
    with open(tmp_path / "a.raw", "wb") as file:
        file.truncate(1 << 32)
    words = prismfft.command("notes", tmp_path / "a.raw", "--raw-rate", RATE, "--threads", 2)
    process = subprocess.Popen(words, env={**os.environ, **setting})

    def two_threads_are_free():
        threads = [int(task.name) for task in Path(f"/proc/{process.pid}/task").iterdir()]
        return sum(os.sched_getaffinity(t) == os.sched_getaffinity(0) for t in threads) >= 2

    try:
        assert wait_for(two_threads_are_free)
    finally:
        process.kill()
        process.wait()


@pytest.mark.parametrize(
    "words", [["listen", "a.wav"], ["notes", "a.wav"], ["count", "--help"], ["platform"]]
)
def test_a_full_standard_output_is_a_failure(prismfft, tmp_path, words):
    save(tmp_path / "a.wav", tone(60))
    with open("/dev/full", "w") as full:
        done = subprocess.run(
            prismfft.command(*words), cwd=tmp_path, stdout=full, stderr=subprocess.PIPE, check=False
        )
    assert done.returncode == 1 and b"cannot write to standard output" in done.stderr


@pytest.mark.parametrize("command", ["scenic", "notes", "chords", "transcribe", "formants"])
def test_a_run_with_nothing_to_read_touches_nothing(prismfft, tmp_path, command):
    picture(1).save(tmp_path / "a.ppm")
    prismfft("scenic", "a.ppm", "--out", "scores.csv")
    before = contents(tmp_path)
    for words in (["--out", "scores.csv"], ["--out", "scores.csv", "--resume"], ["--out", "n.csv"]):
        assert "forset: cannot be opened" in prismfft(command, "forset", *words, status=1).stderr
    assert contents(tmp_path) == before


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_a_signal_leaves_no_hidden_file(prismfft, tmp_path, stop):
    np.save(tmp_path / "a.npy", np.random.default_rng(1).normal(size=1 << 22))
    process = subprocess.Popen(
        prismfft.command("transform", "a.npy", "b.csv"),
        cwd=tmp_path,
        preexec_fn=lambda: signal.signal(stop, signal.SIG_DFL),
    )
    wait_for(lambda: list(tmp_path.glob(".*.part")))
    process.send_signal(stop)
    assert process.wait() == -stop
    assert [path.name for path in tmp_path.iterdir()] == ["a.npy"]


def test_names_leave_every_format_valid(prismfft, tmp_path):
    name = "a\uffff\u009b" + os.fsdecode(b"\xe9.raw")
    as_integers(tone(60)).tofile(tmp_path / name)
    sound = [name, "--raw-rate", RATE]
    prismfft("transcribe", *sound, "--score", "a.musicxml", "--title", name, "--out", "a.csv")
    prismfft("formants", *sound, "--plot", "a.svg")
    for made in ("a.musicxml", "a.svg"):
        assert "a\ufffd" in "".join(ElementTree.parse(tmp_path / made).getroot().itertext())
    assert "a\uffff\u009b\ufffd.raw" in (tmp_path / "a.csv").read_text("utf-8")
    assert "\\x9b" in prismfft("notes", *sound).stdout
    assert "\\u009b" in prismfft("notes", *sound, "--format", "json").stdout
    assert "\\x9b\\x1b" in prismfft("transform", "\u009b\x1b.npy", "b.npy", status=1).stderr


def test_ratings_find_pictures_however_their_names_are_spelled(prismfft, tmp_path):
    names = [" a.ppm", "a.ppm", "e\u0301.ppm", os.fsdecode(b"\xfc.ppm")]
    names += [f"{i}.ppm" for i in range(12)]
    for seed, name in enumerate(names):
        picture(seed).save(tmp_path / name)
    listed = prismfft("scenic", *names, "--format", "csv").stdout
    assert '" a.ppm"' in listed
    typed = [
        unicodedata.normalize("NFC", row["file"]) for row in csv.DictReader(io.StringIO(listed))
    ]
    rows = [f"{name},{i % 7}" for i, name in enumerate(typed)]
    (tmp_path / "ratings.csv").write_text("\n".join(["file,rating", *rows]), "utf-8")
    (fit,) = prismfft.records("scenic-fit", "ratings.csv", "--out", "m.json", "--method", "ridge")
    assert fit["images"] == len(names)


def test_two_encodings_of_an_accent_are_one_slide(prismfft, tmp_path):
    text = "file,rating\n\u00e9.jpg,3\ne\u0301.jpg,5\nb.jpg,6\nb.jpg,8\n"
    (tmp_path / "raw.csv").write_text(text, "utf-8")
    slides = prismfft.records("scenic-scale", "raw.csv", "--baseline", "e\u0301.jpg")
    assert [(s["mean_rating"], s["baseline"]) for s in slides] == [(7, False), (4, True)]


@pytest.mark.parametrize(
    "ending, marker, options", [("jpg", 2, {}), ("jpg", 2, {"progressive": True}), ("png", 12, {})]
)
def test_a_picture_needs_all_its_pixels_but_no_end_marker(
    prismfft, tmp_path, ending, marker, options
):
    picture(1).save(tmp_path / f"a.{ending}", **options)
    whole = (tmp_path / f"a.{ending}").read_bytes()
    (tmp_path / f"b.{ending}").write_bytes(whole[:-marker])
    (tmp_path / f"c.{ending}").write_bytes(whole[: -marker - 20])
    last_scan = whole.rindex(b"\xff\xc4") if options else 200
    (tmp_path / f"d.{ending}").write_bytes(whole[:last_scan])
    intact, unmarked, *cut = prismfft.records("scenic", ".", status=1)
    assert {**intact, "file": ""} == {**unmarked, "file": ""}
    assert ["truncated" in record["error"] for record in cut] == [True, True]
