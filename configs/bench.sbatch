#!/bin/bash
# Measures a sweep under Slurm. Options given to sbatch override those below:
#   sbatch --nodes=4 --ntasks-per-node=8 configs/bench.sbatch configs/scaling.toml results
# The sweep and the results folder are optional, and those are the defaults.
# If the job runs out of time or is cancelled, submit it again: it measures only the rest.
#
#SBATCH --job-name=prismfft
#SBATCH --nodes=1
#SBATCH --ntasks-per-node=2
#SBATCH --exclusive
#SBATCH --time=01:00:00
#SBATCH --output=prismfft-%j.log
set -euo pipefail

program=${PRISMFFT:-$(command -v prismfft || echo build/prismfft)}
if ! path=$(command -v "$program"); then
  echo "cannot find $program; put prismfft on PATH, or set PRISMFFT to its path" >&2
  exit 1
fi

# Slurm runs a copy of this script, so the installed sweeps are found from the program.
configs=configs
[[ -f $configs/scaling.toml ]] || configs=$(dirname "$(realpath "$path")")/../share/prismfft/configs
sweep=${1:-$configs/scaling.toml}
results=${2:-results}

# Ranks are left unbound, so that cases with threads can use the whole node. For sweeps of ranks
# alone, --bind-to core is steadier. Set LAUNCH to "srun --mpi=pmix --cpu-bind=none" to use srun.
read -ra launch <<<"${LAUNCH:-mpirun --bind-to none}"

exec "${launch[@]}" "$program" bench "$sweep" --out "$results" --resume
