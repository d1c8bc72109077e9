#!/usr/bin/env bash
# Installs what is missing, builds, measures every FFT on this machine, and shows which to use.
# Arguments go to CMake.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

scripts/install-packages.sh build
scripts/build.sh release "$@"
if [[ ! -x build/prismfft ]]; then
  echo "The program was left out of the build, for want of the libraries named above." >&2
  exit 1
fi

# One rank for each physical core, of those that this shell may use.
cores=$(lscpu --parse=SOCKET,CORE | grep -v '^#' | sort -u | wc -l)
cores=$((cores < $(nproc) ? cores : $(nproc)))
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
# The launcher must be that of the MPI that the program was built with.
launcher=$(sed -n 's/^MPIEXEC_EXECUTABLE:[A-Z]*=//p' build/CMakeCache.txt)
# A rank that is bound to one core could not run the threaded cases.
"$launcher" -n "$cores" --bind-to none build/prismfft bench configs/quick.toml --out results

echo
build/prismfft select --results results --threads "$cores" --ranks "$cores"
build/prismfft report results --out results/report.html
echo
echo "The program is build/prismfft, and the plots are in results/report.html."
