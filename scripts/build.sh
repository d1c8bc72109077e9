#!/usr/bin/env bash
# build.sh PRESET [CMAKE ARGUMENT]... configures and builds a preset, with make if there is no Ninja.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
preset=${1:?name a preset of CMakePresets.json}
shift

if ! command -v cmake >/dev/null; then
  echo "prismfft is built with CMake 3.25 or later, and there is no cmake on the PATH." >&2
  exit 1
fi
command -v ninja >/dev/null || set -- -G "Unix Makefiles" "$@"
cmake --preset "$preset" --log-level=NOTICE "$@"
cmake --build --preset "$preset" --parallel "$(nproc)"
