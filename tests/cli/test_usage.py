"""What every command shares: help, options and exit status."""

import csv
import json
import re
import subprocess

import pytest

COUNT = ("count", "--size", 64, "--type", "complex128")


def test_every_command_has_help_with_an_example(prismfft):
    listing = prismfft("--help").stdout.split("Commands:")[1].split("Example:")[0]
    commands = re.findall(r"^  (\S+)", listing, re.MULTILINE)
    assert {"bench", "show", "select", "count", "transform", "platform"} <= set(commands)
    for command in commands:
        example = prismfft(command, "--help").stdout.split("Example:")[1]
        assert f"prismfft {command}" in example


def test_version(prismfft):
    assert re.fullmatch(r"prismfft \d+\.\d+\.\d+\n", prismfft("--version").stdout)


@pytest.mark.parametrize(
    ("words", "mentions"),
    [
        (("cuont",), ["'cuont'", "count"]),
        ((*COUNT, "--sise", 8), ["--sise", "--size"]),
        ((*COUNT, "--format", "xml"), ["'xml'", "table, csv, json"]),
        ((*COUNT, "--size", 8), ["--size", "twice"]),
        ((*COUNT, "extra"), ["'extra'"]),
        ((*COUNT, "--out"), ["--out"]),
        (("count", "--type", "float32"), ["--size"]),
        ((*COUNT, "--out", ""), ["--out", "empty"]),
        ((*COUNT, "--out", "."), ["--out", "folder"]),
        (("bench",), ["SWEEP"]),
    ],
)
def test_wrong_usage_is_one_line_with_the_value_and_the_choices(prismfft, words, mentions):
    done = prismfft(*words, status=2)
    assert done.stdout == ""
    assert done.stderr.count("\n") == 1
    for mention in mentions:
        assert mention in done.stderr


def test_the_format_follows_the_output_name(prismfft, tmp_path):
    prismfft(*COUNT, "--out", "counts.json")
    prismfft(*COUNT, "--out", "counts.CSV")
    records = json.loads((tmp_path / "counts.json").read_text())
    rows = list(csv.DictReader((tmp_path / "counts.CSV").read_text().splitlines()))
    assert [int(row["additions"]) for row in rows] == [record["additions"] for record in records]
    assert rows


def test_an_unwritable_output_is_a_failure_that_names_it(prismfft):
    assert "missing/a.csv" in prismfft(*COUNT, "--out", "missing/a.csv", status=1).stderr


@pytest.mark.parametrize(
    "words",
    [
        ("show", "input", "--out"),
        ("report", "input", "--out"),
        ("compare", "other", "input", "--out"),
        ("select", "--results", "input", "--out"),
        ("notes", "input", "--out"),
        ("chords", "input", "--out"),
        ("transcribe", "input", "--score"),
        ("listen", "input", "--png"),
        ("formants", "input", "--plot"),
        ("formants", "input", "--resynthesis"),
        ("scenic", "other", "--model", "input", "--gallery"),
        ("scenic-fit", "input", "--out"),
        ("scenic-scale", "other", "--baseline", "input", "--out"),
    ],
)
def test_an_output_never_replaces_an_input(prismfft, tmp_path, words):
    (tmp_path / "input").write_text("precious")
    (tmp_path / "link").symlink_to("input")
    for output in ("./input", "link"):
        assert "is the input" in prismfft(*words, output, status=2).stderr
    assert (tmp_path / "input").read_text() == "precious"


def test_an_output_never_replaces_standard_input(prismfft, tmp_path):
    (tmp_path / "input").write_text("precious")
    with (tmp_path / "input").open() as stdin:
        prismfft("listen", "-", "--out", "input", stdin=stdin, status=2)
    assert (tmp_path / "input").read_text() == "precious"


def test_writing_to_dev_stdout_keeps_what_a_log_already_holds(prismfft, tmp_path):
    log = tmp_path / "log"
    log.write_text("earlier\n")
    with log.open("a") as stdout:
        subprocess.run(prismfft.command(*COUNT, "--out", "/dev/stdout"), stdout=stdout, check=True)
    assert log.read_text() == "earlier\n" + prismfft(*COUNT).stdout
