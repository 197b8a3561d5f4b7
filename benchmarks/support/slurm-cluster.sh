#!/usr/bin/env bash
# Starts a Slurm cluster of one node, runs a sweep on it as a job array, compares its values with those of the same
# sweep run locally, and stops the cluster.
# The suite slurm runs it. Arguments, if any, go to polycert bench.
# Needs Debian's slurm-wlm, munge and iproute2, and a build: dist/cli.js, or the file that POLYCERT_CLI names.
set -euo pipefail

# Slurm's daemons listen on every interface, so they get a network of their own that has loopback alone.
if [ -z "${POLYCERT_OWN_NETWORK:-}" ]; then
  POLYCERT_OWN_NETWORK=1 exec unshare --net "$0" "$@"
fi
ip link set lo up
# Name lookups fail on a machine whose only address is 127.0.0.1.
ip address add 127.0.0.2/8 dev lo

root=$(cd "$(dirname "$0")/../.." && pwd)
cli=${POLYCERT_CLI:-$root/dist/cli.js}
[ $# -gt 0 ] || set -- "$root/examples/valley7.m" "$root/test/bench/fixtures" --orders 1,2 --cones psd,soc
work=$(mktemp -d)
chmod 755 "$work"
export SLURM_CONF=$work/slurm.conf
daemons=()

stop() {
  local status=$?
  timeout 10 scancel --name=polycert 2>/dev/null || true
  kill "${daemons[@]}" 2>/dev/null || true
  wait
  [ "$status" = 0 ] || tail -n 15 "$work"/*.log >&2
  rm -rf "$work"
}
trap stop EXIT

await() {
  for _ in $(seq 60); do
    if eval "$1"; then return; fi
    sleep 1
  done
  echo "gave up waiting for: $1" >&2
  return 1
}

node_name=$(hostname -s)
mkdir "$work/state" "$work/spool"
cat >"$SLURM_CONF" <<CONF
ClusterName=polycert
SlurmctldHost=$node_name(127.0.0.1)
SlurmUser=root
AuthType=auth/munge
AuthInfo=socket=$work/munge.socket
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SlurmdParameters=config_overrides
NodeName=$node_name NodeAddr=127.0.0.1 CPUs=$(nproc) RealMemory=$(awk '/MemTotal/ { print int($2 / 1024) }' /proc/meminfo)
PartitionName=main Nodes=ALL Default=YES State=UP
CONF

mungekey --create --keyfile="$work/munge.key"
munged --foreground --socket="$work/munge.socket" --key-file="$work/munge.key" --pid-file="$work/munged.pid" \
  --seed-file="$work/munge.seed" >"$work/munged.log" 2>&1 &
daemons+=($!)
await '[ -S "$work/munge.socket" ]'
slurmctld -D >"$work/slurmctld.log" 2>&1 &
daemons+=($!)
slurmd -D >"$work/slurmd.log" 2>&1 &
daemons+=($!)
await '[ "$(sinfo --noheader --format=%t 2>/dev/null)" = idle ]'

node "$cli" bench --slurm "$work/job.sh" --shards 3 --out "$work/slurm.jsonl" "$@"
sbatch --wait --output="$work/task-%a.log" "$work/job.sh"
node "$cli" bench --merge "$work"/slurm.*-of-*.jsonl --out "$work/slurm.jsonl"
node "$cli" bench --out "$work/local.jsonl" "$@" >/dev/null

node --input-type=module - "$work/slurm.jsonl" "$work/local.jsonl" <<'JS'
import { deepStrictEqual } from 'node:assert';
import { readFileSync } from 'node:fs';
const OF_THE_MACHINE = ['seconds', 'peakBytes', 'machine', 'finishedAt'];
const valuesOf = (line) => JSON.stringify(JSON.parse(line, (key, value) => (OF_THE_MACHINE.includes(key) ? null : value)));
const [slurm, local] = process.argv.slice(2).map((path) => readFileSync(path, 'utf8').trim().split('\n').map(valuesOf).sort());
deepStrictEqual(slurm, local);
console.log(`\n${local.length} runs compared`);
JS
