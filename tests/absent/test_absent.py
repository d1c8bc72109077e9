"""Without an optional library, its feature fails with a message and the rest works."""

import json
import os
import subprocess
import wave
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

BUILD = Path(os.environ["PRISMFFT_BUILD"])


def run(program, folder, *words):
    return subprocess.run(
        [BUILD / program, *words], cwd=folder, capture_output=True, text=True, check=False
    )


def test_pictures_that_need_no_library_are_scored_as_ever(tmp_path):
    picture = Image.fromarray(np.random.default_rng(1).integers(0, 256, (60, 80, 3), np.uint8))
    for ending in ("bmp", "jpg", "png", "ppm", "tif"):
        picture.save(tmp_path / f"a.{ending}")
    done = run("tests/prismfft_bare", tmp_path, "scenic", ".", "--format", "json")
    assert done.returncode == 1
    bmp, jpeg, png, ppm, tiff = json.loads(done.stdout)
    assert "built without libjpeg" in jpeg["error"]
    assert "built without libpng" in png["error"]
    assert "built without libtiff" in tiff["error"]
    whole = run("prismfft", tmp_path, "scenic", "a.ppm", "--format", "json")
    assert bmp["score"] == ppm["score"] == json.loads(whole.stdout)[0]["score"]


@pytest.mark.parametrize(
    ("words", "library"),
    [
        (("notes", "a.wav"), "libsndfile"),
        (("transform", "a.wav", "b.npy"), "libsndfile"),
        (("transform", "a.npz", "b.npy"), "libzip"),
        (("listen",), "PortAudio"),
    ],
)
def test_an_input_names_the_library_that_it_lacks(tmp_path, words, library):
    np.savez(tmp_path / "a.npz", np.ones(4))
    with wave.open(str(tmp_path / "a.wav"), "wb") as sound:
        sound.setparams((1, 2, 8000, 0, "NONE", ""))
        sound.writeframes(bytes(16000))
    done = run("tests/prismfft_bare", tmp_path, *words)
    assert done.returncode == 1
    assert f"built without {library}" in done.stdout + done.stderr


def test_arrays_are_transformed_as_ever(tmp_path):
    np.save(tmp_path / "a.npy", np.arange(12.0))
    assert run("tests/prismfft_bare", tmp_path, "transform", "a.npy", "b.npy").returncode == 0
    np.testing.assert_allclose(np.load(tmp_path / "b.npy"), np.fft.rfft(np.arange(12.0)))
