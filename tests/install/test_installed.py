"""An installation that has been moved, and a Debian package, used from outside the checkout."""

import json
import os
import re
import shutil

import pytest
from outside import BUILD, CMAKE, COMPILER, SOURCE, configure, run

CONSUMER = SOURCE / "tests/install/consumer"
SWEEP = '[[fft]]\nalgorithms = ["split-radix", "mixed-radix"]\nsizes = [1024]\n'
SWEEP += 'types = ["complex128"]\n'


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("installed")
    run(CMAKE, "--install", BUILD, "--prefix", folder / "first")
    return (folder / "first").rename(folder / "moved")


def do_the_main_jobs(prefix, folder):
    program, share = prefix / "bin/prismfft", prefix / "share"
    (folder / "sweep.toml").write_text(SWEEP)
    run(os.environ["PRISMFFT_MPIEXEC"], "-n", "1", program, "bench", "sweep.toml", cwd=folder)
    picks = run(program, "select", "--size", "1024", "--type", "complex128", cwd=folder)
    assert "measured" in picks

    (folder / "a.pgm").write_bytes(b"P5 64 64 255\n" + bytes(range(256)) * 16)
    scenic = [program, "scenic", "a.pgm", "--out"]
    run(*scenic, "built-in.json", cwd=folder)
    run(*scenic, "copy.json", "--model", share / "prismfft/models/scenic.json", cwd=folder)
    (built_in,), (copy,) = (
        json.loads((folder / n).read_text()) for n in ("built-in.json", "copy.json")
    )
    assert 0 <= built_in["score"] == copy["score"] <= 1

    for sweep in (SOURCE / "configs").iterdir():
        assert (share / "prismfft/configs" / sweep.name).read_bytes() == sweep.read_bytes()
    assert (share / "man/man1/prismfft.1").exists()
    assert (share / "bash-completion/completions/prismfft").exists()


@pytest.fixture(scope="module")
def results(prefix, tmp_path_factory):
    folder = tmp_path_factory.mktemp("work")
    do_the_main_jobs(prefix, folder)
    return folder / "results"


def run_the_consumers(folder, results):
    assert run(folder / "plans")
    assert "measured" in run(folder / "chooser", results)
    run(os.environ["PRISMFFT_MPIEXEC"], "-n", "2", folder / "spread")
    assert "score" in run(folder / "scenic")


@pytest.mark.parametrize("suffix", ["", "_shared"])
def test_find_package(prefix, results, tmp_path, suffix):
    settings = [f"-DCMAKE_PREFIX_PATH={prefix}", f"-DSUFFIX={suffix}"]
    configure(CONSUMER, tmp_path, *settings, hiding=["Eigen3", "Boost"])
    run(CMAKE, "--build", tmp_path)
    run_the_consumers(tmp_path, results)
    assert (tmp_path / "quick.toml").exists()
    for program in ("plans", "chooser", "spread", "scenic"):
        assert ("[libprismfft" in run("readelf", "--dynamic", tmp_path / program)) == bool(suffix)


def defined_names(library, *flags):
    """Such as "prismfft::Plan::forward", with the kind of each symbol."""
    names = {}
    for line in run("nm", "--defined-only", "--demangle", *flags, library).splitlines():
        if symbol := re.fullmatch(r"[0-9a-f]+ (\w) (.*)", line):
            name, nested = re.sub(r"\[abi:\w+]|operator.*", "", symbol[2]), 1
            while nested:
                name, nested = re.subn(r"<[^<>]*>", "", name)
            names[(name.partition("(")[0].split() or [""])[-1]] = symbol[1]
    return names


@pytest.mark.parametrize("part", ["fft", "selector", "parallel", "analysis"])
def test_a_shared_library_exports_the_public_names_alone(prefix, part):
    (static,) = prefix.glob(f"lib*/**/libprismfft_{part}.a")
    shared = static.with_name("libprismfft.so" if part == "fft" else f"libprismfft-{part}.so")
    headers = "".join(header.read_text() for header in (prefix / "include/prismfft").iterdir())
    code = re.sub(r"//.*|(class|struct) \w+;", "", headers)
    public = {"", *re.findall(r"namespace (\w+)", code), *re.findall(r"prismfft::(\w+) {", code)}
    public |= {*re.findall(r"(?:class|struct) (\w+)", code), *re.findall(r"(\w+)\(", code)}

    exported = defined_names(shared, "--dynamic")
    assert exported
    for name in exported:
        assert name.startswith("prismfft::") and set(re.split(r"::~?", name)) <= public, name
    for name, kind in defined_names(static).items():
        if kind == "T" and re.fullmatch(r"prismfft::\w+", name) and name[10:] in public:
            assert name in exported


def test_find_package_names_what_a_component_lacks(prefix, tmp_path):
    path = f"-DCMAKE_PREFIX_PATH={prefix}"
    said = configure(CONSUMER, tmp_path, path, hiding=["fmt"], succeeds=False)
    assert "'selector' needs what was not found: fmt" in said


def test_pkg_config(prefix, results, tmp_path):
    (folder,) = prefix.glob("lib*/**/pkgconfig")
    environment = {**os.environ, "PKG_CONFIG_PATH": str(folder)}
    for package, source in {
        "prismfft": SOURCE / "docs/examples/plans.cpp",
        "prismfft-selector": CONSUMER / "chooser.cpp",
        "prismfft-parallel": CONSUMER / "spread.cpp",
        "prismfft-analysis": SOURCE / "docs/examples/scenic.cpp",
    }.items():
        flags = run("pkg-config", "--cflags", "--libs", package, env=environment).split()
        run(COMPILER, "-std=c++20", source, "-o", tmp_path / source.stem, *flags)
    run_the_consumers(tmp_path, results)


def test_public_headers_need_no_others(prefix):
    for header in (prefix / "include/prismfft").iterdir():
        for line in header.read_text().splitlines():
            if line.startswith("#include"):
                name = line.split()[1][1:-1]
                assert "." not in name or name == "mpi.h" or (prefix / "include" / name).exists()


@pytest.mark.skipif(not shutil.which("dpkg-shlibdeps"), reason="dpkg-dev is not installed")
def test_the_debian_package(tmp_path):
    run(CMAKE.with_name("cpack"), "--config", BUILD / "CPackConfig.cmake", "-B", tmp_path)
    (package,) = tmp_path.glob("prismfft_*.deb")
    depends = run("dpkg-deb", "--field", package, "Depends")
    for library in ("libhwy", "libhdf5", "libhwloc", "mpi"):
        assert library in depends
    run("dpkg-deb", "--extract", package, tmp_path / "root")
    do_the_main_jobs(tmp_path / "root/usr", tmp_path)
