#!/usr/bin/env bash
# install-packages.sh KIND... installs the missing Debian packages in packages/KIND.txt.
# Where it cannot, it names them and succeeds: the libraries may be there by other means, and CMake
# says what it lacks.
set -euo pipefail
lists=$(dirname "${BASH_SOURCE[0]}")/packages

wanted=()
for kind in "$@"; do
  if [[ ! -f $lists/$kind.txt ]]; then
    echo "There is no list '$kind'; choose from: $(basename -s .txt "$lists"/*.txt | xargs)" >&2
    exit 2
  fi
  mapfile -t -O "${#wanted[@]}" wanted < <(grep -v '^\(#\|$\)' "$lists/$kind.txt")
done

if ! command -v dpkg-query >/dev/null; then
  echo "This is not Debian or Ubuntu, so nothing is installed; $lists names what is needed." >&2
  exit 0
fi
installed=$(dpkg-query --show --showformat='${db:Status-Status} ${Package}\n' | sed -n 's/^installed //p')
missing=()
for package in "${wanted[@]}"; do
  grep -qxF "$package" <<<"$installed" || missing+=("$package")
done
((${#missing[@]} > 0)) || exit 0

# A password is asked only of an administrator: a cluster reports other users who try sudo.
may_use_sudo() {
  command -v sudo >/dev/null || return 1
  if [[ " $(id -nG) " =~ \ (sudo|admin|wheel)\  && -t 0 ]]; then
    sudo -v
  else
    sudo -n -l apt-get &>/dev/null
  fi
}

echo "These Debian packages are not installed: ${missing[*]}" >&2
as_root=()
if ((EUID != 0)); then
  if ! may_use_sudo; then
    echo "Going on without them, since installing needs root." >&2
    exit 0
  fi
  as_root=(sudo)
fi
"${as_root[@]}" apt-get update -qq
"${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
  apt-get install -y -qq --no-install-recommends "${missing[@]}"
