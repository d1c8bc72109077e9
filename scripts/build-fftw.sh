#!/usr/bin/env bash
# build-fftw.sh PREFIX builds FFTW from Debian's source package for this processor, as a peer for
# sweeps. Debian's own binaries use neither FMA nor AVX2. JOBS limits the compilers that run at once.
set -euo pipefail

if (($# != 1)) || [[ $1 == -* ]]; then
  echo "Usage: build-fftw.sh PREFIX, which leaves the libraries in PREFIX/lib" >&2
  exit 2
fi
mkdir -p "$1"
prefix=$(realpath "$1")
"$(dirname "${BASH_SOURCE[0]}")/install-packages.sh" fftw

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

# Most systems list no source packages, so apt gets lists of its own. That needs no root.
read -r archive suite < <(apt-cache madison libfftw3-dev | awk '{print $5, $6; exit}') || {
  echo "apt knows no libfftw3-dev. Run 'apt-get update' first." >&2
  exit 1
}
mkdir -p lists/partial cache
keyring=/usr/share/keyrings/$(sed -n 's/^ID=//p' /etc/os-release)-archive-keyring.gpg
echo "deb-src [signed-by=$keyring] $archive ${suite%/*} ${suite##*/}" >sources.list
apt=(apt-get -qq -o "Dir::Etc::SourceList=$work/sources.list" -o Dir::Etc::SourceParts=-
  -o "Dir::State::Lists=$work/lists" -o "Dir::Cache=$work/cache" -o "APT::Sandbox::User=$(id -un)")
"${apt[@]}" update
"${apt[@]}" source --download-only fftw3
mkdir source
tar -xf fftw3_*.orig.tar.* -C source --strip-components=1

options=(--prefix="$prefix" --enable-shared --disable-static --disable-fortran --disable-doc
  --enable-openmp)
if command -v mpicc >/dev/null; then options+=(--enable-mpi); fi
if grep -qw avx2 /proc/cpuinfo; then options+=(--enable-avx2); fi
if grep -qw avx512f /proc/cpuinfo; then options+=(--enable-avx512); fi
if grep -qw asimd /proc/cpuinfo; then options+=(--enable-neon --enable-armv8-cntvct-el0); fi
# In CC, so that FFTW keeps its own CFLAGS. It gives FMA to the scalar kernels, which DCTs use.
options+=(CC="${CC:-gcc} -march=native")

for precision in --disable-float --enable-float; do
  echo "Building FFTW with $precision ${options[*]}"
  mkdir "build$precision"
  (cd "build$precision" && ../source/configure "$precision" "${options[@]}" &&
    make -j "${JOBS:-$(nproc)}" && make install) >log 2>&1 || {
    tail -n 30 log >&2
    exit 1
  }
done
echo "path = [\"$prefix/lib/libfftw3.so.3\", \"$prefix/lib/libfftw3f.so.3\"]"
