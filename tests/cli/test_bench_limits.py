"""Sweeps past the limits, under a memory cap, and the job script of an installed program."""

import os
import shutil
import subprocess

import pytest
from sweeps import SOURCE, assert_all_right, bench, memory_cap, write_sweep


@pytest.mark.parametrize(
    ("block", "status", "complaint"),
    [
        ('sizes = "1..99999"', 2, "more than the limit of 200000 cases"),
        ('sizes = "1..16000"', 1, "with 192000 cases, needs about"),
        ('sizes = 8\nmodes = "shared"\nranks = "1..9000"\nslowdowns = 2', 1, "divide it"),
    ],
    ids=["cases", "memory", "speeds-of-many-ranks"],
)
def test_too_large_a_sweep_is_refused_before_anything_is_made(prismfft, block, status, complaint):
    done = prismfft(
        "bench", write_sweep(prismfft, block), status=status, preexec_fn=memory_cap(500)
    )
    assert complaint in done.stderr
    assert not (prismfft.folder / "results").exists()


def test_under_a_cap_what_fits_is_checked_and_the_rest_is_skipped(prismfft):
    # The first case fits, and a whole reference for it would not.
    block = 'algorithms = "mixed-radix"\nsizes = ["3*2^19", "2^26"]\ntypes = "float32"'
    rows = bench(prismfft, block, preexec_fn=memory_cap(500))
    assert_all_right(rows[:1], 1)
    assert rows[1]["status"] == "skipped" and "memory" in rows[1]["reason"]


def test_a_cap_on_each_rank_is_set_against_that_ranks_part(prismfft):
    block = 'algorithms = "mixed-radix"\nsizes = "2^25"\nmodes = "distributed"\nranks = [1, 2]'
    words = ("bench", write_sweep(prismfft, block), "--dry-run")
    rows = prismfft.records(*words, ranks=2, preexec_fn=memory_cap(1500))
    assert [row["status"] for row in rows] == ["skipped", "planned"]


def test_cases_that_are_only_ruled_out_are_stored_too(prismfft):
    rows = bench(prismfft, 'algorithms = "radix2-dit"\nsizes = ["3..9", "3^25x3^25"]')
    assert [row["size"] for row in rows if row["status"] == "ok"] == [4, 8]
    assert [row["size"] for row in rows] == [*range(3, 10), None]
    assert rows == prismfft.records("show", "results")


@pytest.mark.parametrize("configs", ["work/configs", "prefix/share/prismfft/configs"])
def test_the_job_script_finds_its_sweep_in_a_checkout_and_when_installed(tmp_path, configs):
    for folder in "work", "prefix/bin", configs:
        (tmp_path / folder).mkdir(parents=True, exist_ok=True)
    sweep = tmp_path / configs / "scaling.toml"
    sweep.touch()
    shutil.copy("/bin/true", program := tmp_path / "prefix/bin/prismfft")
    # Slurm runs a copy of the script, so its own place says nothing.
    job = shutil.copy(SOURCE / "configs/bench.sbatch", tmp_path)
    settings = {"PATH": f"{program.parent}:{os.environ['PATH']}", "LAUNCH": "echo"}
    words = subprocess.check_output(["bash", job], cwd=tmp_path / "work", env=settings, text=True)
    launched, command, given, *options = words.split()
    assert (launched, command, options) == (str(program), "bench", ["--out", "results", "--resume"])
    assert sweep.samefile(tmp_path / "work" / given)
