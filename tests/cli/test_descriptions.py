"""The man page and the bash completion, checked against --help."""

import os
import re
import subprocess
from pathlib import Path

import pytest

BUILD = Path(os.environ["PRISMFFT_BUILD"])


def completions(*words):
    script = (
        'source "$0"; COMP_WORDS=(prismfft "$@"); COMP_CWORD=$#; _prismfft; echo "${COMPREPLY[*]}"'
    )
    command = ["bash", "-c", script, BUILD / "prismfft.bash", *words]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()


def test_both_know_every_command_and_option(prismfft):
    roff = ["groff", "-man", "-ww", "-Tascii", "-P-cbou", "-rLL=1000n", BUILD / "prismfft.1"]
    page = subprocess.run(roff, capture_output=True, text=True, check=True)
    assert page.stderr == ""
    sections = dict(re.findall(r"^   prismfft (\S+)(.*?)(?=^ {0,3}\S)", page.stdout, re.M | re.S))

    listing = prismfft("--help").stdout.split("Commands:")[1].split("Example:")[0]
    commands = re.findall(r"^  (\S+)", listing, re.M)
    assert list(sections) == commands
    assert completions("") == [*commands, "--help", "--version"]
    for command in commands:
        usage, example = prismfft(command, "--help").stdout.split("Example:")
        options = re.findall(r"^  (--\S+)", usage, re.M)
        assert completions(command, "--") == options
        assert re.findall(r"^ {7}(--\S+)", sections[command], re.M) == options[:-1]
        for line in example.strip().splitlines():
            assert line.strip() in sections[command]


@pytest.mark.parametrize(
    ("words", "offers"),
    [
        (("sel",), ["select"]),
        (("count", "--type", "complex"), ["complex64", "complex128"]),
        (("count", "--format", "=", "j"), ["json"]),
        (("count", "--format", "="), ["table", "csv", "json"]),
        (("scenic", "--resume", "--gal"), ["--gallery"]),
        (("scenic", "--out", ""), []),
        (("scenic", ""), []),
        (("nonsense", "--"), []),
    ],
)
def test_completion(words, offers):
    assert completions(*words) == offers
