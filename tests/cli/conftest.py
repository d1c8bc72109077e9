"""Fixtures for tests that run the program as a user would."""

import json
import os
import subprocess
from pathlib import Path

import pytest


class Program:
    def __init__(self, folder):
        self.path = os.environ["PRISMFFT_PROGRAM"]
        self.folder = folder

    def command(self, *words, ranks=None):
        launcher = [] if ranks is None else [os.environ["PRISMFFT_MPIEXEC"], "-n", str(ranks)]
        return [*launcher, self.path, *map(str, words)]

    def __call__(self, *words, ranks=None, status=0, **options):
        """Runs in the test's own folder and checks the exit status, unless that is None."""
        done = subprocess.run(
            self.command(*words, ranks=ranks),
            capture_output=True,
            errors="replace",
            **{"cwd": self.folder, "timeout": 400, "stdin": subprocess.DEVNULL, **options},
        )
        if os.environ.get("PRISMFFT_ABSENT") and "was built without" in done.stdout + done.stderr:
            pytest.skip("an optional library was left out of the build")
        assert status is None or done.returncode == status, done.stderr
        return done

    def records(self, *words, **options):
        return json.loads(self(*words, "--format", "json", **options).stdout)


@pytest.fixture
def prismfft(tmp_path):
    return Program(tmp_path)


@pytest.fixture
def data():
    """The folder of real recordings and photographs."""
    if not os.environ.get("PRISMFFT_DATA"):
        pytest.skip("PRISMFFT_DATA is not set")
    return Path(os.environ["PRISMFFT_DATA"]).resolve()


@pytest.fixture
def unsanitized():
    """For tests of memory, of which a sanitizer takes far more."""
    if os.environ.get("PRISMFFT_SANITIZE"):
        pytest.skip("built with a sanitizer")
