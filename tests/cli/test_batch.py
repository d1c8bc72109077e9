"""The batch flags that the analysis commands share, by way of `scenic`."""

import csv
import io
import json
import os
import re
import shutil
import signal
import subprocess
import time
from pathlib import Path

import h5py
import numpy as np
import pytest
from pictures import SAMPLES, SCRIPTS, noise, write_ppm
from scipy.io import wavfile


@pytest.fixture
def pictures(tmp_path):
    for number in range(14):
        path = tmp_path / "in" / f"b0{number % 2}" / f"{number}.ppm"
        write_ppm(path, noise(number, 20 + 9 * number), f"rating: {number}")
    (tmp_path / "in/b00/cut.ppm").write_bytes(b"P6 9 9 255\n")
    return tmp_path / "in"


def linked_pictures(folder, count, side):
    original = write_ppm(folder / "0.ppm", noise(0, side, side))
    for number in range(1, count):
        os.link(original, folder / f"{number}.ppm")


@pytest.mark.parametrize(
    ("name", "ranks", "distribution"),
    [
        ("o.txt", 2, "even"),
        ("o.csv", 3, "dynamic"),
        ("o.json", 2, "weighted"),
        ("o.h5", 3, "cyclic"),
    ],
)
def test_output_is_the_same_however_it_is_spread(
    prismfft, pictures, tmp_path, name, ranks, distribution
):
    prismfft("scenic", "in", "--out", name, status=1)
    alone = (tmp_path / name).read_bytes()
    time.sleep(1 if name == "o.h5" else 0)  # a stored time of day would now differ
    (tmp_path / name).unlink()
    spread = ["--threads", 2, "--distribution", distribution]
    done = prismfft("scenic", "in", "--out", name, *spread, ranks=ranks, status=1)
    assert (tmp_path / name).read_bytes() == alone
    assert done.stderr.count("in/b00/cut.ppm: truncated") == 1
    assert "15 of 15 files" in done.stderr


def test_csv_and_hdf5_hold_what_json_does(prismfft, pictures, tmp_path):
    records = prismfft.records("scenic", "in", status=1)
    names = [record["file"] for record in records]
    assert names == sorted(str(path.relative_to(tmp_path)) for path in pictures.rglob("*.ppm"))
    text = prismfft("scenic", "in", "--format", "csv", status=1).stdout
    rows = list(csv.DictReader(io.StringIO(text)))
    prismfft("scenic", "in", "--format", "hdf5", "--out", "o", status=1)
    with h5py.File(tmp_path / "o") as stored:
        assert stored.attrs["version"] == 1
        assert set(stored) == set(rows[0])
        for index, record in enumerate(records):
            for name, dataset in stored.items():
                value = record.get(name)
                if dataset.dtype.kind == "O":
                    assert dataset.asstr()[index] == rows[index][name] == (value or "")
                elif value is None:
                    assert np.isnan(dataset[index]) and rows[index][name] == ""
                else:
                    assert dataset[index] == float(rows[index][name]) == value


def test_folders_are_walked_once_and_strays_are_passed_over(prismfft, tmp_path):
    for name in ("in/B.PPM", "in/a/1.ppm", "in/._1.ppm", "in/.cache/1.ppm", "in/named.dat"):
        write_ppm(tmp_path / name, noise(1))
    for name in ("Thumbs.db", ".DS_Store", "notes.txt"):
        (tmp_path / "in" / name).write_text("stray")
    (tmp_path / "in/loop").symlink_to(".")
    os.mkfifo(tmp_path / "in/pipe.ppm")
    records = prismfft.records("scenic", "in/named.dat", "in/", "in/a", "absent.ppm", status=1)
    assert [(record["file"], record.get("error")) for record in records] == [
        ("absent.ppm", "cannot be opened: No such file or directory"),
        ("in/B.PPM", None),
        ("in/a/1.ppm", None),
        ("in/named.dat", None),
        ("in/pipe.ppm", "not a regular file"),
    ]


def test_a_folder_is_read_once_however_many_links_lead_to_it(prismfft, tmp_path):
    for name in ("in/0/a.ppm", "outside.ppm", "disk/b.ppm"):
        write_ppm(tmp_path / name, noise(1))
    for one in range(12):
        (tmp_path / f"in/{one}").mkdir(exist_ok=True)
        for other in range(12):
            (tmp_path / f"in/{one}/to-{other}").symlink_to(f"../{other}")
    for link, target in {"up": "..", "x": "../disk", "y": "../disk", "b05": "../absent"}.items():
        (tmp_path / "in" / link).symlink_to(target)
    done = prismfft("scenic", "in", "--format", "json")
    assert [record["file"] for record in json.loads(done.stdout)] == ["in/0/a.ppm", "in/x/b.ppm"]
    assert "in/b05 is passed over: No such file" in done.stderr


def test_pictures_in_the_folder_for_images_are_still_inputs(prismfft, tmp_path):
    names = ["in/b01/a.ppm", "in/b01/b.grey.png", "in/b02/c.ppm"]
    for name in names:
        write_ppm(tmp_path / name, noise(1))
    for _ in range(2):
        done = prismfft("scenic", "in", "--images", "in/b01", "--format", "json")
        assert [record["file"] for record in json.loads(done.stdout)] == names
        assert "other runs will take its files for inputs" in done.stderr


@pytest.mark.parametrize(
    ("words", "made"),
    [
        (["scenic", "--images", "made"], "z.ppm.lines.png"),
        (["transcribe", "--score", "made.mid"], "z.wav.mid"),
        (["formants", "--plot", "made.svg"], "z.wav.svg"),
        (["formants", "--resynthesis", "made.wav"], "z.wav.wav"),
    ],
)
def test_a_side_output_that_is_an_input_is_refused_before_any_work(prismfft, tmp_path, words, made):
    for stem in "az":
        write_ppm(tmp_path / f"in/{stem}.ppm", noise(1))
        wavfile.write(tmp_path / f"in/{stem}.wav", 8000, np.zeros(800, np.int16))
    victim = tmp_path / "in" / f"a.{made.split('.')[1]}"
    before = victim.read_bytes()
    (tmp_path / "made").mkdir()
    (tmp_path / "made" / made).symlink_to(victim)
    assert f"made/{made} is one of the inputs" in prismfft(*words, "in", status=2).stderr
    assert os.listdir(tmp_path / "made") == [made] and victim.read_bytes() == before


def test_sounds_made_inside_the_input_folder_are_not_analysed_again(prismfft, tmp_path):
    (tmp_path / "in").mkdir()
    wavfile.write(tmp_path / "in/a.wav", 8000, np.zeros(800, np.int16))
    for _ in range(2):
        assert "1 of 1 files" in prismfft("formants", "in", "--resynthesis", "in/again.wav").stderr
    assert os.listdir(tmp_path / "in/again") == ["a.wav.wav"]


@pytest.mark.parametrize(
    ("words", "status", "reason"),
    [
        (["--out", "in/b00/0.ppm"], 2, "is one of the inputs"),
        (["--out", "in"], 2, "is a folder"),
        (["--out", "absent/o.csv"], 1, "cannot write absent/o.csv"),
        (["--out", "o", "--gallery", "./o"], 2, "both name"),
        (["--out", "o", "--gallery", "./o.resume"], 2, "is the journal"),
        (["--gallery", "in/b00/0.ppm"], 2, "is one of the inputs"),
        (["--images", "in/b00/0.ppm/views"], 1, "cannot write in in/b00/0.ppm/views"),
        (["--resume"], 2, "--out"),
        (["--format", "hdf5"], 2, "--out"),
        (["--threads", "0"], 2, "--threads"),
        (["--distribution", "fair"], 2, "master-heavy"),
    ],
)
def test_wrong_usage_is_refused_before_any_work(prismfft, pictures, words, status, reason):
    before = (pictures / "b00/0.ppm").read_bytes()
    complaint = prismfft("scenic", "in", *words, status=status).stderr
    assert reason in complaint and "of 15 files" not in complaint
    assert (pictures / "b00/0.ppm").read_bytes() == before


def ranks_below(pid):
    """The processes without children, since MPICH puts a proxy between its launcher and them."""
    tasks = Path(f"/proc/{pid}/task").glob("*/children")
    children = sorted(int(child) for task in tasks for child in task.read_text().split())
    return [rank for child in children for rank in ranks_below(child)] or [pid]


@pytest.mark.parametrize("victim", [0, 1])
def test_a_run_resumes_after_a_rank_is_killed(prismfft, tmp_path, victim):
    linked_pictures(tmp_path / "in", 150, 500)
    command = prismfft.command("scenic", "in", "--out", "o.json", ranks=2)
    journal = tmp_path / "o.json.resume"
    with subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.DEVNULL) as job:
        while job.poll() is None and (not journal.exists() or journal.stat().st_size < 8000):
            time.sleep(0.002)
        os.kill(ranks_below(job.pid)[victim], signal.SIGKILL)
    assert job.returncode != 0
    assert not (tmp_path / "o.json").exists()

    resumed = prismfft("scenic", "in", "--out", "o.json", "--resume").stderr
    assert 4 <= int(re.search(r"(\d+) reused", resumed)[1]) < 150
    records = json.loads((tmp_path / "o.json").read_text())
    assert len(records) == 150
    assert all({**record, "file": ""} == {**records[0], "file": ""} for record in records)


@pytest.mark.parametrize(
    ("damage", "reused"),
    [
        (lambda journal: journal[:10], 0),
        (lambda journal: journal[:100], 0),
        (lambda journal: journal[:-1], 2),
        (lambda journal: journal[:-9] + b"?" + journal[-8:], 2),
        (lambda journal: journal + bytes(100), 3),
    ],
)
def test_a_damaged_journal_is_named_and_its_sound_part_is_used(prismfft, tmp_path, damage, reused):
    linked_pictures(tmp_path / "in", 3, 4)
    prismfft("scenic", "in", "--out", "o.csv")
    whole, journal = (tmp_path / "o.csv").read_text(), tmp_path / "o.csv.resume"
    journal.write_bytes(damage(journal.read_bytes()))
    said = prismfft("scenic", "in", "--out", "o.csv", "--resume").stderr
    assert "o.csv.resume is truncated or damaged" in said
    assert re.findall(r"(\d+) reused", said)[-1:] == ([str(reused)] if reused else [])
    assert (tmp_path / "o.csv").read_text() == whole


def test_a_foreign_file_in_the_journals_place_is_named_and_kept(prismfft, pictures, tmp_path):
    (tmp_path / "o.resume").write_text("my curriculum vitae")
    for flags in ([], ["--resume"]):
        said = prismfft("scenic", "in", "--out", "o", *flags, status=1).stderr
        assert "o.resume is not a batch journal" in said
    assert (tmp_path / "o.resume").read_text() == "my curriculum vitae"


def test_hdf5_records_keep_the_layout_of_version_1(prismfft, tmp_path):
    def layout(path):
        with h5py.File(path) as stored:
            attributes = {name: np.asarray(value).tolist() for name, value in stored.attrs.items()}
            return attributes, {name: (data.dtype, data.shape) for name, data in stored.items()}

    write_ppm(tmp_path / "b01/a.ppm", noise(1))
    prismfft("scenic", "b01", "--summary", "block", "--out", "o.h5")
    assert layout(tmp_path / "o.h5") == layout(SAMPLES / "records-1.h5")


def test_the_ending_of_the_output_may_be_in_capitals(prismfft, tmp_path):
    write_ppm(tmp_path / "a.ppm", noise(1))
    for name, start in (("O.CSV", b"file,width,"), ("O.H5", b"\x89HDF")):
        prismfft("scenic", "a.ppm", "--out", name)
        assert (tmp_path / name).read_bytes().startswith(start)


def test_a_journal_of_version_1_is_resumed(prismfft, tmp_path):
    """The picture has the size and time that the journal knows, but other pixels."""
    os.utime(write_ppm(tmp_path / "a.ppm", np.zeros((2, 2, 3), np.uint8)), ns=(0, 10**18))
    prismfft("scenic", "a.ppm", "--out", "o.json")

    def head_and_results(path):
        title, frames = path.read_bytes().split(b"\n", 1)
        end = 16 + int.from_bytes(frames[:8], "little")
        return title + b"\n" + frames[:end], frames[end:]

    # The first frame names the program's version and its fields, so it has to be today's.
    journal = tmp_path / "o.json.resume"
    head, results = head_and_results(journal)[0], head_and_results(SAMPLES / "journal-1.resume")[1]
    assert head.startswith(b"prismfft batch journal 1\n")
    journal.write_bytes(head + results)
    prismfft("scenic", "a.ppm", "--out", "o.json", "--resume")
    assert json.loads((tmp_path / "o.json").read_text())[0]["mean_r"] == 77


@pytest.mark.skipif(bool(os.environ.get("PRISMFFT_SANITIZE")), reason="freed memory is held back")
def test_memory_barely_grows_with_the_number_of_files(prismfft, tmp_path):
    def peak_kilobytes(count):
        folder = tmp_path / str(count)
        linked_pictures(folder, count, 4)
        with subprocess.Popen(prismfft.command("scenic", folder, "--out", f"{folder}.csv")) as job:
            while job.poll() is None:
                status = Path(f"/proc/{job.pid}/status").read_text()
                peaks.extend(int(peak) for peak in re.findall(r"VmHWM:\s*(\d+)", status))
                time.sleep(0.002)
        assert len(Path(f"{folder}.csv").read_text().splitlines()) == count + 1
        return peaks[-1]

    peaks = []
    few = peak_kilobytes(100)
    assert peak_kilobytes(2100) - few < 2000


def test_hosts_without_a_shared_file_system(prismfft, pictures, tmp_path):
    shutil.copy(SAMPLES / "model-1.json", pictures)
    words = ["scenic", pictures, "--model", pictures / "model-1.json", "--distribution", "cyclic"]
    hosts = [SCRIPTS / "test-hosts.sh", "--hide", pictures, "--"]
    done = subprocess.run(
        [*hosts, *prismfft.command(*words)], capture_output=True, text=True, timeout=400
    )
    if done.returncode == 77:
        pytest.skip(done.stderr)
    assert "7 sent by rank 0" in done.stderr
    assert (done.returncode, done.stdout) == (1, prismfft(*words, status=1).stdout)
