"""FetchContent from a git URL, on a machine that has Highway alone, without even OpenMP."""

import json
import shutil

from outside import ALL_BUT_THE_FFTS, CMAKE, SOURCE, configure, run


def is_not_source(folder, names):
    return [n for n in names if n == ".git" or (SOURCE / folder / n / "CMakeCache.txt").exists()]


def test_an_outside_project_fetches_and_runs_the_fft(tmp_path):
    repository, build = tmp_path / "repository", tmp_path / "build"
    shutil.copytree(SOURCE, repository, ignore=is_not_source, symlinks=True)
    git = ["git", "-C", repository, "-c", "user.name=test", "-c", "user.email=test@localhost"]
    run(*git, "init", "--initial-branch=main")
    run(*git, "add", ".")
    run(*git, "commit", "--no-gpg-sign", "--no-verify", "--message=Copy the source")

    settings = [f"-DREPOSITORY={repository.as_uri()}", "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON"]
    configure(SOURCE / "tests/install/fetching", build, *settings, hiding=ALL_BUT_THE_FFTS)
    run(CMAKE, "--build", build)
    assert run(build / "plans")
    assert "omp" not in run("readelf", "--dynamic", build / "plans").rpartition("Tag")[2]
    assert (build / "quick.toml").exists()

    # The project has no build type: our code is optimised all the same, and its own is left alone.
    for entry in json.loads((build / "compile_commands.json").read_text()):
        assert ("-O2" in entry["command"].split()) == ("prismfft_fft.dir" in entry["command"])
    run(CMAKE, "--install", build, "--prefix", tmp_path / "prefix")
    assert not (tmp_path / "prefix").exists()
