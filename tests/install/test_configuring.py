"""A missing library takes only its own feature out of the build, and says so."""

import json
import shlex
from pathlib import Path

from outside import FORMAT_LIBRARIES, SOURCE, configure, run


def configured(build, *settings, **options):
    """CMake's output, and the sources that it would compile."""
    settings += ("-DCMAKE_EXPORT_COMPILE_COMMANDS=ON", "-DCMAKE_UNITY_BUILD=OFF")
    said = configure(SOURCE, build, *settings, **options)
    files = [Path(c["file"]) for c in json.loads((build / "compile_commands.json").read_text())]
    return said, {str(f.relative_to(SOURCE)) for f in files if f.is_relative_to(SOURCE)}


def test_libraries_go_one_after_another(tmp_path):
    said, sources = configured(tmp_path, hiding=[*FORMAT_LIBRARIES, "Zydis"])
    for name in FORMAT_LIBRARIES:
        assert f"not found: {name} (Debian: " in said
    assert {"cli/main.cpp", "io/absent/tiff.cpp", "io/image/pnm.cpp"} <= sources
    assert "io/image/tiff.cpp" not in sources

    said, sources = configured(tmp_path, hiding=["MPI"])
    assert "leaving out the parallel library; not found: MPI" in said
    assert "leaving out the prismfft program; not found: MPI" in said
    folders = {source.rpartition("/")[0] for source in sources}
    assert {"fft/plan", "harness/selector", "analysis/scenic"} <= folders
    assert not {"cli", "parallel/modes"} & folders

    said = configure(SOURCE, tmp_path, "-DPRISMFFT_REQUIRE_ALL=ON", succeeds=False)
    assert "prismfft needs soxr (Debian: libsoxr-dev)" in said


def test_a_room_includes_only_what_it_is_offered(tmp_path):
    configure(SOURCE, tmp_path, "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON", "-DCMAKE_UNITY_BUILD=OFF")
    commands = json.loads((tmp_path / "compile_commands.json").read_text())

    def include(room, header, **options):
        entry = next(c for c in commands if Path(c["file"]).is_relative_to(SOURCE / room))
        words = shlex.split(entry["command"].partition(" -o ")[0])
        (tmp_path / "probe.cpp").write_text(f'#include "{header}"\n')
        return run(*words, "-M", tmp_path / "probe.cpp", **options)

    include("io", "io/audio/decoder.hpp")
    include("batch", "io/audio/reader.hpp")
    for room, header in [
        ("batch", "io/audio/decoder.hpp"),  # private
        ("analysis", "io/audio/reader.hpp"),  # offered, by a room that it does not use
        ("fft", "support/text.hpp"),
    ]:
        assert (SOURCE / header).exists()
        assert header in include(room, header, succeeds=False)
