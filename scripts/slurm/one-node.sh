#!/usr/bin/env bash
# Runs a command beside a private one-node Slurm on loopback, and then stops that.
#
#   one-node.sh COMMAND...
#
# It needs Debian's slurmctld, slurmd, slurm-client and munge, and root. It leaves
# the system's own configuration and services alone.
set -euo pipefail
PATH=$PATH:/usr/sbin
home=$(mktemp -d)
chmod 755 "$home"
daemons=()
stop() {
  [ ${#daemons[@]} -eq 0 ] || kill "${daemons[@]}" 2>/dev/null || true
  wait
  rm -rf "$home"
}
trap stop EXIT

export SLURM_CONF=$home/slurm.conf
mkdir "$home/state" "$home/spool"
cat >"$SLURM_CONF" <<CONF
ClusterName=ttess
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=${SLURM_TEST_PORT:-16817}
SlurmdPort=$((${SLURM_TEST_PORT:-16817} + 1))
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket=$home/munge.socket
SlurmUser=$(id -un)
StateSaveLocation=$home/state
SlurmdSpoolDir=$home/spool
SlurmctldPidFile=$home/slurmctld.pid
SlurmdPidFile=$home/slurmd.pid
ProctrackType=proctrack/pgid
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
MailProg=/bin/true
NodeName=localhost NodeAddr=127.0.0.1 CPUs=$(nproc)
PartitionName=all Nodes=localhost Default=YES
CONF

start() {
  "$@" >>"$home/log" 2>&1 &
  daemons+=($!)
}
await() {
  for _ in $(seq 150); do
    if eval "$1" >/dev/null 2>&1; then return; fi
    sleep 0.2
  done
  echo "one-node.sh: Slurm did not start:" >&2
  tail -20 "$home/log" >&2
  exit 1
}
(umask 077 && head -c 128 /dev/urandom >"$home/munge.key")
start munged --foreground --key-file="$home/munge.key" --socket="$home/munge.socket" --pid-file="$home/munged.pid" --seed-file="$home/munged.seed"
await "test -S '$home/munge.socket'"
start slurmctld -D
start slurmd -D -N localhost
await "sinfo --noheader --format=%t | grep idle"

"$@"
