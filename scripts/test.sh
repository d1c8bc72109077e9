#!/usr/bin/env bash
# Installs what is missing, builds, and runs the tests. Arguments go to CMake.
# Tests on real recordings and photographs find them in PRISMFFT_DATA, and are skipped without it.
set -euo pipefail
if [[ -n ${PRISMFFT_DATA:-} ]]; then
  PRISMFFT_DATA=$(realpath "$PRISMFFT_DATA")
  export PRISMFFT_DATA
fi
cd "$(dirname "${BASH_SOURCE[0]}")/.."

scripts/install-packages.sh build test
scripts/build.sh test "$@"
ctest --preset test --parallel "$(nproc)"
