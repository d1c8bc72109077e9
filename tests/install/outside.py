"""What the tests of installing share."""

import os
import subprocess
from pathlib import Path

SOURCE = Path(os.environ["PRISMFFT_SOURCE"])
BUILD = Path(os.environ["PRISMFFT_BUILD"])
CMAKE = Path(os.environ["PRISMFFT_CMAKE"])
COMPILER = os.environ["PRISMFFT_CXX"]
FORMAT_LIBRARIES = ["JPEG", "PNG", "TIFF", "sndfile", "soxr", "portaudio", "libzip", "utf8proc"]
ALL_BUT_THE_FFTS = ["MPI", "HDF5", "PkgConfig", "fmt", "Boost", "nlohmann_json", "tomlplusplus"]
ALL_BUT_THE_FFTS += ["OpenMP", "benchmark", "Eigen3", "JPEG", "PNG", "TIFF"]


def run(*words, succeeds=True, **options):
    """Both output streams, as one text."""
    done = subprocess.run(
        words, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, check=False, **options
    )
    assert (done.returncode == 0) == succeeds, done.stdout
    return done.stdout


def configure(source, build, *settings, hiding=(), **options):
    """CMake's output, on one line."""
    hidden = [f"-DCMAKE_DISABLE_FIND_PACKAGE_{name}=ON" for name in hiding]
    words = [CMAKE, "-S", source, "-B", build, f"-DCMAKE_CXX_COMPILER={COMPILER}"]
    return " ".join(run(*words, *settings, *hidden, **options).split())
