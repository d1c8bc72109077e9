#!/usr/bin/env bash
# Usage: scripts/fuzz.sh [SECONDS] [TARGET...]
# Fuzzes each target (default: all) for SECONDS of CPU time (default: 600), and fails if any finds a
# fault. Logs, corpora and findings are kept in build-fuzz/.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
build='build-fuzz'
seconds=600
if [[ ${1:-} =~ ^[1-9][0-9]*$ ]]; then
  seconds=$1
  shift
fi
mapfile -t known < <(ls tests/fuzz/seeds)
targets=("${@:-${known[@]}}")
for target in "${targets[@]}"; do
  if [[ " ${known[*]} " != *" $target "* ]]; then
    echo "There is no target '$target'. Usage: $0 [SECONDS] [TARGET...], from: ${known[*]}" >&2
    exit 2
  fi
done

scripts/install-packages.sh build sanitize
cmake -S tests/fuzz -B $build -G Ninja --log-level=WARNING \
  -DCMAKE_CXX_COMPILER="$(command -v clang++-14 || echo clang++)" >/dev/null
cmake --build $build --target "${targets[@]/#/fuzz_}"

status=0
for target in "${targets[@]}"; do
  log=$build/$target.log
  mkdir -p "$build/corpus/$target" $build/findings
  : >"$log"
  # libFuzzer's own limit is on the clock, so on a busy machine it takes several runs.
  spent=0
  TIMEFORMAT='CPU seconds: %0U %0S'
  while ((spent < seconds)); do
    if ! { time "$build/fuzz_$target" -max_total_time=$((seconds - spent)) -max_len=2048 \
      -timeout=30 -malloc_limit_mb=512 -print_final_stats=1 \
      -dict="tests/fuzz/dictionaries/$target.dict" -artifact_prefix="$build/findings/$target-" \
      "$build/corpus/$target" "tests/fuzz/seeds/$target"; } 2>>"$log"; then
      echo "$target: a fault was found; see $log"
      status=1
      continue 2
    fi
    spent=$(awk '/^CPU seconds:/ { sum += $3 + $4 } END { print sum }' "$log")
  done
  awk -v target="$target" -v spent="$spent" '
    /^stat::number_of_executed_units:/ { runs += $2 }
    $2 == "DONE" { edges = $4 }
    END { printf "%s: no fault in %d CPU seconds, %d inputs, %d edges covered\n", target, spent, runs, edges }' "$log"
done
exit $status
