"""What every command on sound does with odd files, and at its limits."""

import os
import struct
import subprocess
import time

import numpy as np
import pytest
from scipy.io import wavfile
from sounds import RATE, as_integers, save, tone

BATCH_COMMANDS = ["notes", "chords", "transcribe", "formants", "formants --speech"]


def wav_header(rate=RATE, channels=1, size=4096):
    """Of `size` bytes of 8-bit samples."""
    layout = struct.pack("<IHHIIHH", 16, 1, channels, rate, rate * channels % 2**32, channels, 8)
    sizes = [struct.pack("<I", count) for count in (size + 36, size)]
    return b"RIFF" + sizes[0] + b"WAVEfmt " + layout + b"data" + sizes[1]


@pytest.fixture
def bad_files(tmp_path):
    """The words that each file's error must hold."""
    files = {
        "cut.wav": (wav_header() + bytes(1000), "truncated"),
        "empty.flac": (b"", "empty"),
        "fast.wav": (wav_header(rate=768001) + bytes(4096), "768000 Hz"),
        "header.wav": (wav_header(size=0), "no samples"),
        "letter.mp3": (b"Dear reader,\n" * 100, "not audio"),
        "no_channels.wav": (wav_header(channels=0) + bytes(4096), "1 to 1024 channels"),
        "no_rate.raw": (b"\1" * 100, "--raw-rate"),
        "slow.wav": (wav_header(rate=999) + bytes(4096), "999 Hz"),
        "still.wav": (wav_header(rate=0) + bytes(4096), "1000 to 768000 Hz"),
        "wide.wav": (wav_header(channels=1025) + bytes(4096), "1 to 1024 channels"),
    }
    for name, (content, _) in files.items():
        (tmp_path / name).write_bytes(content)
    words = {name: word for name, (_, word) in files.items()}
    for sample in ("nan", "-inf", "1e+30"):
        wavfile.write(tmp_path / f"is_{sample}.wav", RATE, np.array([0, 0, sample], "float32"))
        words[f"is_{sample}.wav"] = f"damaged: frame 2 holds the sample {sample}"
    return words


@pytest.mark.parametrize("command", BATCH_COMMANDS)
def test_bad_files_get_error_records_and_the_rest_go_on(prismfft, tmp_path, bad_files, command):
    save(tmp_path / "good.wav", tone(60))
    save(tmp_path / "one_sample.wav", np.full(1, 0.5))
    records = prismfft.records(*command.split(), ".", status=1)
    errors = {os.path.basename(r["file"]): r["error"] for r in records if r.get("error")}
    assert errors.keys() == bad_files.keys()
    for name, words in bad_files.items():
        assert words in errors[name]
    good = [r for r in records if r["file"].endswith("good.wav")]
    assert good == prismfft.records(*command.split(), good[0]["file"])


def test_listen_names_the_fault_of_a_bad_file(prismfft, bad_files):
    for name, words in bad_files.items():
        assert words in prismfft("listen", name, status=1).stderr


@pytest.mark.parametrize(
    ("rate", "channels", "midi"),
    [(96000, 12, 28), (8000, 1024, 60), (768000, 1, 69), (1000, 2, 40)],
)
def test_sound_on_one_channel_is_heard_up_to_the_limits(prismfft, tmp_path, rate, channels, midi):
    sound = np.zeros((rate // 2, channels))
    sound[:, channels // 2] = tone(midi, seconds=0.5, rate=rate)
    save(tmp_path / "a.wav", sound, rate=rate)
    assert prismfft.records("notes", "a.wav")[0]["midi"] == midi


@pytest.mark.parametrize(
    ("words", "limit"),
    [
        (["formants", "--resynthesis", "b.wav"], "200000"),
        (["transcribe", "--score", "b.ly"], "1000000"),
    ],
)
def test_a_sound_too_long_for_its_output_is_refused(prismfft, tmp_path, words, limit):
    size = 1_000_001_000
    (tmp_path / "a.wav").write_bytes(wav_header(rate=1000, size=size))
    os.truncate(tmp_path / "a.wav", size + 44)
    (record,) = prismfft.records(*words, "a.wav", status=1)
    assert f"to {limit}, not 1000001" in record["error"]


@pytest.mark.skipif(bool(os.environ.get("PRISMFFT_SANITIZE")), reason="freed memory is held back")
@pytest.mark.parametrize("command", ["notes", "chords", "transcribe"])
def test_memory_does_not_grow_with_length(prismfft, tmp_path, command):
    def peak_kilobytes(repeats):
        np.tile(as_integers(tone(60, seconds=1)), repeats).tofile(tmp_path / "a.raw")
        words = prismfft.command(command, tmp_path / "a.raw", "--raw-rate", RATE)
        # getrusage would report the peak of this Python process, which a child inherits.
        process = subprocess.Popen(words, stdout=subprocess.DEVNULL)
        peak = 0
        while os.waitid(os.P_PID, process.pid, os.WEXITED | os.WNOHANG | os.WNOWAIT) is None:
            with open(f"/proc/{process.pid}/status") as status:
                peak = max([peak, *(int(line.split()[1]) for line in status if "VmHWM" in line)])
            time.sleep(0.005)
        assert process.wait() == 0
        return peak

    assert peak_kilobytes(400) < peak_kilobytes(40) + 4000
