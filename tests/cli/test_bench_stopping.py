"""Runs of `bench` that are really killed or run out of disk, and what `--resume` then does."""

import resource
import signal
import subprocess
import time

import pytest
from sweeps import assert_all_right, bench, effort, write_sweep


def stop_after_a_new_save(prismfft, sweep, how, delay, ranks):
    """Sends the signal `delay` seconds after the run's first result file appears."""
    folder = prismfft.folder / "results"
    before = set(folder.glob("[!.]*.h5"))
    with subprocess.Popen(
        prismfft.command("bench", sweep, "--resume", ranks=ranks),
        cwd=prismfft.folder,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        text=True,
    ) as process:
        while process.poll() is None and set(folder.glob("[!.]*.h5")) == before:
            time.sleep(0.002)
        time.sleep(delay)
        process.send_signal(how)
        return process.communicate(timeout=300)[1]


def test_killed_runs_keep_their_cases_and_resuming_does_only_the_rest(prismfft):
    sweep = write_sweep(
        prismfft,
        'algorithms = "bluestein"\nsizes = ["1..150"]',
        measure=effort(0.004, 3),
    )
    kept = {}
    for how, delay in [(signal.SIGKILL, 0), (signal.SIGTERM, 0.01), (signal.SIGKILL, 0.037)]:
        said = stop_after_a_new_save(prismfft, sweep, how, delay, None)
        assert ("--resume" in said) == (how == signal.SIGTERM)
        stored = {row["size"]: row["seconds"] for row in prismfft.records("show", "results")}
        assert kept.items() < stored.items() and len(stored) < 150
        kept = stored

    dry = prismfft.records("bench", sweep, "--resume", "--dry-run")
    assert sum(row["status"] == "done" for row in dry) == len(kept)
    rows = prismfft.records("bench", sweep, "--resume")
    assert kept.items() < {row["size"]: row["seconds"] for row in rows}.items()
    assert sorted(row["size"] for row in prismfft.records("show", "results")) == [*range(1, 151)]
    assert "nothing was left" in prismfft("bench", sweep, "--resume").stderr


def test_a_scheduler_can_end_a_launch_of_ranks(prismfft):
    sweep = write_sweep(
        prismfft,
        'algorithms = "mixed-radix"\nsizes = [64]\nmodes = "scatter"\nranks = 2',
        'algorithms = "mixed-radix"\nsizes = [128]\nmodes = "scatter"\nranks = 2\n'
        "measure = {sample_seconds = 60}",
    )
    stop_after_a_new_save(prismfft, sweep, signal.SIGTERM, 0, 2)
    assert_all_right(prismfft.records("show", "results"), 1)


def test_resuming_on_more_ranks_runs_what_was_skipped(prismfft):
    block = 'algorithms = "mixed-radix"\nsizes = 64\nmodes = "scatter"\nranks = [1, 2]'
    first = bench(prismfft, block)
    assert [row["status"] for row in first] == ["ok", "skipped"]
    second = prismfft.records("bench", "sweep.toml", "--resume", ranks=2)
    assert_all_right(second, 2)
    assert second[0]["seconds"] == first[0]["seconds"]


def test_resuming_with_a_higher_limit_runs_what_was_too_slow(prismfft):
    write_sweep(prismfft, 'algorithms = "fht"\nsizes = 64\nmeasure.max_call_seconds = 1e-9')
    assert prismfft.records("bench", "sweep.toml")[0]["status"] == "too-slow"
    write_sweep(prismfft, 'algorithms = "fht"\nsizes = 64')
    assert_all_right(prismfft.records("bench", "sweep.toml", "--resume"), 1)


def test_resuming_measures_a_batch_again_once_its_files_change(prismfft):
    def add_picture(name, level):
        pixels = bytes((level + 7 * i) % 256 for i in range(64 * 64 * 3))
        (prismfft.folder / "views" / name).write_bytes(b"P6 64 64 255\n" + pixels)

    def resumed():
        (row,) = prismfft.records("bench", "sweep.toml", "--resume")
        return row["files"], len(list((prismfft.folder / "results").iterdir()))

    (prismfft.folder / "views").mkdir()
    write_sweep(prismfft, measure=effort() + '[[batch]]\nanalysis = "scenic"\ninputs = "views"\n')
    add_picture("a.ppm", 0)
    assert [resumed(), resumed()] == [(1, 1), (1, 1)]
    add_picture("b.ppm", 1)
    assert [resumed(), resumed()] == [(2, 2), (2, 2)]
    add_picture("a.ppm", 2)
    assert resumed() == (2, 3)
    assert len(prismfft.records("show", "results")) == 1


def long_sweep_and_its_file_sizes(prismfft):
    """The bytes of the result file when it has one case, and when it has them all."""
    sizes = []
    for cases in ("1", "1..60"):
        sweep = write_sweep(prismfft, f'algorithms = "bluestein"\nsizes = "{cases}"')
        prismfft("bench", sweep, "--out", cases)
        sizes += [path.stat().st_size for path in (prismfft.folder / cases).iterdir()]
    return sweep, *sizes


def assert_resumes_after(prismfft, said, cause):
    kept = prismfft.records("show", "results")
    assert 0 < len(kept) < 60
    assert said.count(cause) == 1 and f"{len(kept)} of 60 cases are saved" in said
    assert [path.suffix for path in (prismfft.folder / "results").iterdir()] == [".h5"]
    rows = prismfft.records("bench", "sweep.toml", "--resume")
    assert_all_right(rows, 60)
    assert [row["seconds"] for row in rows[: len(kept)]] == [row["seconds"] for row in kept]


def test_a_limit_on_file_size_loses_no_saved_case(prismfft):
    sweep, least, most = long_sweep_and_its_file_sizes(prismfft)

    def limit_files():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, ((least + most) // 2,) * 2)

    done = prismfft("bench", sweep, status=1, preexec_fn=limit_files, restore_signals=False)
    assert_resumes_after(prismfft, done.stderr, "File too large")


def test_a_full_disk_ends_every_rank_and_loses_no_saved_case(prismfft):
    private = ["unshare", "--mount", "sh", "-c"]
    disk = prismfft.folder / "disk"
    disk.mkdir()
    if subprocess.run([*private, 'mount -t tmpfs none "$0"', disk], check=False).returncode != 0:
        pytest.skip("a small disk cannot be mounted here")
    sweep, least, most = long_sweep_and_its_file_sizes(prismfft)
    # A save needs room for the old file and the new one.
    script = (
        f'mount -t tmpfs -o size={least + most} none disk; "$@"; s=$?; cp -a disk results; exit $s'
    )
    done = subprocess.run(
        [*private, script, "sh", *prismfft.command("bench", sweep, "--out", "disk", ranks=2)],
        cwd=prismfft.folder,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode == 1
    assert_resumes_after(prismfft, done.stderr, "No space left")
