"""Sounds whose pitch is known because they are made here."""

import ctypes
import ctypes.util

import numpy as np
from scipy.io import wavfile

RATE = 16000
# libsndfile's numbers: 16 bits where there is a choice.
FORMATS = {"wav": 0x10002, "aiff": 0x20002, "au": 0x30002, "sph": 0x70002, "w64": 0xB0002}
FORMATS |= {"flac": 0x170002, "caf": 0x180002, "ogg": 0x200060, "rf64": 0x220002, "mp3": 0x230082}


def tone(*midis, seconds=0.8, rate=RATE, harmonics=5):
    """The notes together, each with a fundamental of amplitude 0.1."""
    clock = np.arange(int(seconds * rate)) / rate
    pitches = [440 * 2 ** ((midi - 69) / 12) for midi in midis]
    return sum(
        0.1 / h * np.sin(2 * np.pi * h * hertz * clock)
        for hertz in pitches
        for h in range(1, harmonics + 1)
    )


def as_integers(sound):
    return (sound * 32767).astype("<i2")


def save(path, *parts, rate=RATE):
    wavfile.write(path, rate, as_integers(np.concatenate(parts)))


def encode(path, sound, rate=RATE):
    """Saves one channel in the format that the path's ending names, and returns the bytes."""
    library = ctypes.CDLL(ctypes.util.find_library("sndfile"))
    library.sf_open.restype = ctypes.c_void_p
    info = (ctypes.c_int * 8)(0, 0, rate, 1, FORMATS[path.suffix[1:]])
    file = ctypes.c_void_p(library.sf_open(bytes(path), 0x20, info))
    samples = as_integers(sound)
    library.sf_write_short(file, samples.tobytes(), ctypes.c_int64(samples.size))
    assert library.sf_close(file) == 0
    return path.read_bytes()
