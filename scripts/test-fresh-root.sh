#!/usr/bin/env bash
# test-fresh-root.sh FOLDER [MIRROR] makes a minimal Debian 12 in a new folder, and there runs the
# README's two commands on the last commit, as an ordinary user with sudo. Needs root.
set -euo pipefail
source=$(realpath "$(dirname "${BASH_SOURCE[0]}")/..")
root=$(realpath "${1:?name a new folder for the root}")
if [[ -e $root ]]; then
  echo "$root exists already; name a new folder." >&2
  exit 2
fi

"$source/scripts/install-packages.sh" fresh-root
debootstrap --variant=minbase --include=sudo bookworm "$root" "${@:2}" >/dev/null
cp /etc/hosts "$root/etc/hosts"
printf '#!/bin/sh\nexit 101\n' | install /dev/stdin "$root/usr/sbin/policy-rc.d" # starts no service
chroot "$root" useradd --create-home user
echo 'user ALL=(ALL) NOPASSWD: ALL' >"$root/etc/sudoers.d/user"
git -C "$source" archive --prefix=prismfft/ HEAD |
  chroot --userspec=user:user "$root" tar --extract --directory /home/user

# The mounts belong to a namespace, so they end with it and the folder is safe to remove.
# shellcheck disable=SC2016  # the inner shell expands these
unshare --mount --pid --fork bash -ec '
  mount -t proc proc "$0/proc"
  mount --rbind /sys "$0/sys"
  mount --rbind /dev "$0/dev"
  chroot --userspec=user:user "$0" env -i HOME=/home/user PATH=/usr/bin:/bin \
    bash -ec "cd ~/prismfft; time scripts/quickstart.sh; time scripts/test.sh"' "$root"
