#!/bin/bash
# Runs an MPI program across test hosts on this machine. Each host is a network namespace with its
# own host name, so MPI sees separate nodes and uses TCP between them. The bridge that joins them
# sits in a namespace too: nothing has a route out, and all of it goes when the program ends.
set -euo pipefail

readonly SKIPPED=77
readonly SUBNET=10.77.0

usage() {
  cat <<'END'
usage: test-hosts.sh [OPTION]... -- [MPIRUN OPTION]... PROGRAM [ARGUMENT]...

  --hosts N        how many hosts (default 2)
  --slots N        ranks on each host (default 1)
  --rate RATE      limit what each host sends, in tc's units, such as 1gbit
  --hide FOLDER    make FOLDER look empty on every host but the first; may be repeated

Needs root, iproute2 and Open MPI (mpirun, or PRISMFFT_MPIEXEC); exits with 77 without them.
example: test-hosts.sh --rate 1gbit -- build/prismfft platform
END
}

fail() {
  echo "test-hosts.sh: $2" >&2
  exit "$1"
}

# enter ADDRESS COMMAND... runs a command on the host with that address.
enter() {
  local number=${1##*.}
  shift
  # shellcheck disable=SC2016  # the inner shell expands these
  ip netns exec "$PRISMFFT_HOSTS-$number" unshare --uts --mount bash -ec '
    hostname "testhost$0"
    while [[ $0 != 1 ]] && IFS= read -r folder; do
      [[ -z $folder ]] || mount -t tmpfs hidden "$folder"
    done <<<"$PRISMFFT_HIDDEN"
    exec "$@"' "$number" "$@"
}

# mpirun calls this script in place of ssh, with a host and a line for its shell.
if [[ ${1-} == --enter ]]; then
  enter "$2" sh -c "${*:3}"
  exit
fi

hosts=2 slots=1 rate='' hidden=''
while [[ ${1-} != -- ]]; do
  [[ ${1-} != --help ]] || { usage && exit; }
  (($# >= 2)) || { usage >&2 && exit 2; }
  case $1 in
    --hosts) hosts=$2 ;;
    --slots) slots=$2 ;;
    --rate) rate=$2 ;;
    --hide) hidden+=$(realpath -e -- "$2")$'\n' ;;
    *) fail 2 "unknown option '$1'; choose from --hosts, --slots, --rate, --hide" ;;
  esac
  shift 2
done
shift
(($# > 0)) || fail 2 "no program follows --"
[[ $hosts =~ ^[1-9][0-9]?$ ]] || fail 2 "--hosts is '$hosts'; it must be from 1 to 99"
[[ $slots =~ ^[1-9][0-9]?$ ]] || fail 2 "--slots is '$slots'; it must be from 1 to 99"

PATH=$PATH:/usr/sbin:/sbin
launcher=${PRISMFFT_MPIEXEC:-mpirun}
for tool in ip tc unshare "$launcher"; do
  command -v "$tool" >/dev/null || fail $SKIPPED "skipped: $tool is not installed"
done
[[ $("$launcher" --version) == *open-mpi.org* ]] || fail $SKIPPED "skipped: $launcher is not Open MPI's"

export PRISMFFT_HOSTS=prismfft-$$-$RANDOM PRISMFFT_HIDDEN=$hidden
switch=$PRISMFFT_HOSTS-switch
made=()
scratch=$(mktemp -d)

remove_hosts() {
  for name in "${made[@]}"; do
    ip netns pids "$name" | xargs -r kill -KILL 2>/dev/null || true
    ip netns delete "$name" || true
  done
  rm -rf "$scratch"
}
trap remove_hosts EXIT
trap 'exit 143' TERM INT HUP

add_namespace() {
  ip netns add "$1" && made+=("$1")
}

add_host() {
  local name=$PRISMFFT_HOSTS-$1
  add_namespace "$name" &&
    ip -n "$switch" link add "port$1" type veth peer name eth0 netns "$name" &&
    ip -n "$switch" link set "port$1" master bridge0 up &&
    ip -n "$name" address add "$SUBNET.$1/24" dev eth0 &&
    ip -n "$name" link set eth0 up &&
    ip -n "$name" link set lo up
}

{
  add_namespace "$switch" && ip -n "$switch" link add bridge0 up type bridge
} 2>/dev/null || fail $SKIPPED "skipped: no privilege to make network namespaces"

host_list=''
for ((host = 1; host <= hosts; host++)); do
  add_host "$host" || fail $SKIPPED "skipped: this kernel cannot join namespaces by veth"
  if [[ -n $rate ]]; then
    tc -n "$PRISMFFT_HOSTS-$host" qdisc add dev eth0 root tbf rate "$rate" burst 128kb latency 100ms ||
      fail 2 "tc refused --rate '$rate'; it takes rates such as 100mbit or 1gbit"
  fi
  host_list+=${host_list:+,}$SUBNET.$host:$slots
done

# Open MPI splits the agent's path at spaces and colons, so it gets a plain one.
ln -s "$(realpath "$0")" "$scratch/agent"
# Every host would bind its first rank to the same real core, so ranks are left unbound.
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
enter "$SUBNET.1" "$launcher" --host "$host_list" --bind-to none \
  --mca plm rsh --mca plm_rsh_agent "$scratch/agent --enter" --mca plm_rsh_no_tree_spawn 1 \
  --mca orte_tmpdir_base "$scratch" --mca rtc ^hwloc --mca pml ob1 --mca btl self,vader,tcp \
  --mca btl_tcp_if_include eth0 --mca oob_tcp_if_include eth0 "$@" <&0 &
wait $!
