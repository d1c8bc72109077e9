"""Sounds whose pitch is known because they are made here."""

import numpy as np
from scipy.io import wavfile

RATE = 16000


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
