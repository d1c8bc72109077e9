"""All of a sound is analysed, whatever its header claims and however it arrives."""

import os
import struct
import subprocess

import numpy as np
import pytest
from sounds import RATE, as_integers, encode, save, tone

SCALE = [60, 62, 64, 65]
MELODY = np.concatenate([tone(midi, seconds=0.6) for midi in SCALE])
BYTES = 2 * MELODY.size
COVER = np.random.default_rng(1).bytes(300_000)


def melody_in(prismfft, name):
    return [note["midi"] for note in prismfft.records("transcribe", name)]


def samples_in(prismfft, name):
    """What was read, by way of its transform, and the messages."""
    said = prismfft("transform", name, "out.npy", "--inverse").stderr
    return np.fft.fft(np.load(prismfft.folder / "out.npy")).real, said


def through_a_pipe(prismfft, name):
    with subprocess.Popen(["cat", prismfft.folder / name], stdout=subprocess.PIPE) as cat:
        done = prismfft("transcribe", "-", "--format", "csv", stdin=cat.stdout)
    return [int(row.split(",")[3]) for row in done.stdout.split()[1:]], done.stderr


def id3_tag(body):
    return b"ID3\3\0\0" + bytes(len(body) >> shift & 127 for shift in (21, 14, 7, 0)) + body


def without_first_frame(mp3):
    return mp3[mp3.index(mp3[:2], mp3.index(b"LAME") + 36) :]


@pytest.mark.parametrize("tag", [b"", id3_tag(bytes(100))])
def test_a_variable_rate_mp3_without_a_count_is_read_to_its_end(prismfft, tmp_path, tag):
    # Large frames at the start make a guess from the first frame far too short.
    noise = np.random.default_rng(2).uniform(-0.5, 0.5, RATE // 5)
    sound = np.concatenate([noise, np.zeros(3 * RATE), MELODY])
    mp3 = without_first_frame(encode(tmp_path / "a.mp3", sound))
    assert b"Xing" not in mp3
    (tmp_path / "a.mp3").write_bytes(tag + mp3)
    assert 0 <= samples_in(prismfft, "a.mp3")[0].size - sound.size < 2500
    assert melody_in(prismfft, "a.mp3")[-4:] == SCALE


def test_mp3_files_that_were_joined_are_all_read(prismfft, tmp_path):
    mp3 = encode(tmp_path / "a.mp3", MELODY)
    assert samples_in(prismfft, "a.mp3")[0].size == MELODY.size
    (tmp_path / "a.mp3").write_bytes(mp3 + b"TAG" + bytes(125) + id3_tag(bytes(9)) + mp3)
    assert melody_in(prismfft, "a.mp3") == 2 * SCALE
    assert "a.mp3: its header states" in prismfft("notes", "a.mp3", ranks=2).stderr
    assert "more follows" in through_a_pipe(prismfft, "a.mp3")[1]


@pytest.mark.parametrize("ending", ["wav", "ogg"])
def test_other_joined_files_are_refused(prismfft, tmp_path, ending):
    path = tmp_path / f"a.{ending}"
    path.write_bytes(encode(path, MELODY) + encode(path, MELODY))
    assert "joined end to end" in prismfft("notes", path, status=1).stderr


@pytest.mark.parametrize(
    "ending, layout, count, overhead",
    [
        ("wav", "<I", BYTES, 0),
        ("aiff", ">I", BYTES, 8),
        ("au", ">I", BYTES, 0),
        ("caf", ">Q", BYTES, 4),
        ("w64", "<Q", BYTES, 24),
        ("rf64", "<Q", BYTES, 0),
        ("flac", ">I", MELODY.size, 0),
    ],
)
@pytest.mark.parametrize("share", [0, 0.25])
def test_a_header_that_states_too_little(
    prismfft, tmp_path, ending, layout, count, overhead, share
):
    path = tmp_path / f"a.{ending}"
    whole = encode(path, MELODY)
    assert "header" not in samples_in(prismfft, path.name)[1]
    true, short = (struct.pack(layout, int(n) + overhead) for n in (count, share * count))
    path.write_bytes(whole.replace(true, short, 1))
    samples, said = samples_in(prismfft, path.name)
    np.testing.assert_allclose(samples * 32768, as_integers(MELODY), atol=1e-6)
    # FLAC's 0 means that the length is unknown.
    assert ("its header states" in said) != (ending == "flac" and share == 0)


@pytest.mark.parametrize("tail", [b"LIST\4\0\0\0INFO", b"TAG" + b"x" * 125, bytes(3000)])
def test_what_follows_the_samples_is_not_taken_for_sound(prismfft, tmp_path, tail):
    (tmp_path / "a.wav").write_bytes(encode(tmp_path / "a.wav", MELODY) + tail)
    samples, said = samples_in(prismfft, "a.wav")
    assert samples.size == MELODY.size and "header" not in said
    assert through_a_pipe(prismfft, "a.wav") == (SCALE, "")


@pytest.mark.parametrize(
    "stated, notes, remark",
    [(0, SCALE, ""), (BYTES // 2, SCALE[:2], "more follows"), (2 * BYTES, SCALE, "pipe ended")],
)
def test_a_wrong_length_in_a_pipe(prismfft, tmp_path, stated, notes, remark):
    wav = encode(tmp_path / "a.wav", MELODY)
    (tmp_path / "a.wav").write_bytes(wav[:40] + struct.pack("<I", stated) + wav[44:])
    found, said = through_a_pipe(prismfft, "a.wav")
    assert found == notes and remark in said and bool(remark) == bool(said)


@pytest.mark.parametrize("ending", ["wav", "aiff", "mp3", "flac"])
def test_cover_art_may_come_first_in_a_pipe(prismfft, tmp_path, ending):
    path = tmp_path / f"a.{ending}"
    whole = encode(path, MELODY)
    if ending in ("wav", "aiff"):
        layout = "<I" if ending == "wav" else ">I"
        body = whole[8:12] + b"JUNK" + struct.pack(layout, len(COVER)) + COVER + whole[12:]
        path.write_bytes(whole[:4] + struct.pack(layout, len(body)) + body)
    else:
        path.write_bytes(id3_tag(COVER) + whole)
    assert through_a_pipe(prismfft, path.name) == (SCALE, "")
    assert melody_in(prismfft, path.name) == SCALE


@pytest.mark.parametrize("gains", [(1, -1), (-0.8, 1), (0, 1, -1), (1, 1, -1, -1)])
def test_an_inverted_channel_does_not_cancel_the_sound(prismfft, tmp_path, gains):
    save(tmp_path / "a.wav", np.outer(MELODY, gains))
    save(tmp_path / "upright.wav", np.outer(MELODY, np.abs(gains)))
    assert melody_in(prismfft, "a.wav") == SCALE
    assert "a.wav: channel" in prismfft("chords", "a.wav").stderr
    assert "inverted" not in prismfft("chords", "upright.wav").stderr
    assert prismfft("listen", "a.wav").stdout == prismfft("listen", "upright.wav").stdout


def test_a_read_error_is_not_the_end_of_the_sound(prismfft, tmp_path):
    # A terminal whose other side has closed gives what it holds, and then EIO.
    ours, theirs = os.openpty()
    os.write(theirs, b"\1" * 2000)
    os.close(theirs)
    done = prismfft("listen", "-", "--raw-rate", RATE, stdin=ours, status=1)
    os.close(ours)
    assert "cannot be read: Input/output error" in done.stderr


def test_files_from_real_programs_draw_no_warning(prismfft, data):
    folder = data / "audio-formats"
    for row in (folder / "expected.csv").read_text().splitlines()[1:]:
        path = folder / row.split(",")[0]
        assert prismfft("listen", path).stderr == ""
        assert through_a_pipe(prismfft, path)[1] == "", path
