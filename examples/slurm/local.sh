#!/usr/bin/env bash
# Tries shard.sbatch on a private one-node Slurm, which listens on loopback,
# keeps all its files in a temporary folder and is shut down at the end. Where
# Slurm cannot start, GNU parallel runs the same shards.
#
# It needs Debian's slurm-wlm and root, or else GNU parallel. Any arguments are
# those of fpusim verify, or prove and its arguments.
set -euo pipefail

here=$(cd "$(dirname "$0")" && pwd)
export FPUSIM=${FPUSIM:-$here/../../bin/fpusim} SHARDS=${SHARDS:-4} PATH=$PATH:/usr/sbin
port=${SLURM_FIRST_PORT:-16817}
(($# > 0)) || set -- --unit e4m3:ops=add+mul+div+fma --exhaustive

work=$(mktemp -d)
daemons=()

stop_slurm() {
	((${#daemons[@]} > 0)) || return 0
	timeout 10 scancel --name=fpusim-verify 2>/dev/null || true
	kill "${daemons[@]}" 2>/dev/null || true
	wait "${daemons[@]}" || true
	daemons=()
}
trap 'stop_slurm; rm -rf "$work"' EXIT

write_config() {
	export SLURM_CONF=$work/slurm.conf
	cat >"$SLURM_CONF" <<-END
		ClusterName=fpusim
		SlurmctldHost=$host(127.0.0.1)
		SlurmctldPort=$port
		SlurmdPort=$((port + 1))
		CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
		SlurmUser=root
		AuthInfo=socket=$work/munge.socket
		StateSaveLocation=$work/state
		SlurmdSpoolDir=$work/spool
		SlurmctldPidFile=$work/slurmctld.pid
		SlurmdPidFile=$work/slurmd.pid
		ProctrackType=proctrack/linuxproc
		SelectType=select/cons_tres
		SelectTypeParameters=CR_CPU
		SlurmdParameters=config_overrides
		MailProg=/bin/true
		NodeName=$host NodeAddr=127.0.0.1 CPUs=$(nproc)
		PartitionName=local Nodes=ALL Default=YES State=UP
	END
}

start() {
	"$@" >>"$work/daemons.log" 2>&1 &
	daemons+=($!)
}

eventually() {
	local deadline=$((SECONDS + 30))
	until "$@"; do
		((SECONDS < deadline)) && kill -0 "${daemons[-1]}" 2>/dev/null || return 1
		sleep 0.5
	done
}

node_is_idle() { [ "$(timeout 10 sinfo --noheader --format=%T 2>/dev/null)" = idle ]; }

# start_slurm fails with its reason in $why.
start_slurm() {
	host=$(hostname -s)
	why="slurm-wlm is not installed"
	command -v slurmctld >/dev/null && command -v slurmd >/dev/null || return 1
	why="its daemons need root"
	[ "$(id -u)" = 0 ] || return 1
	# The daemons listen on the address of the machine's name.
	why="the name $(hostname) is not 127.0.0.1 here, so it would not stay on loopback"
	[ "$(getent ahostsv4 "$(hostname)" | cut -d' ' -f1 | sort -u)" = 127.0.0.1 ] || return 1

	why="a daemon failed"
	write_config
	chmod 755 "$work" && mkdir "$work/state" "$work/spool" && mungekey --create --keyfile="$work/munge.key" || return 1
	start munged --foreground --socket="$work/munge.socket" --key-file="$work/munge.key" \
		--pid-file="$work/munged.pid" --seed-file="$work/munge.seed"
	eventually test -S "$work/munge.socket" || return 1
	start slurmctld -D
	start slurmd -D
	eventually node_is_idle
}

if start_slurm; then
	echo "running $SHARDS shards under $(sinfo --version)"
	# A shard with a mismatch fails its task. The merge reports that.
	sbatch --wait --array="1-$SHARDS" --output="$work/task-%a.log" "$here/shard.sbatch" "$work/results" "$@" || true
	cat "$work"/task-*.log
else
	echo "Slurm cannot start: $why" >&2
	[ ! -f "$work/daemons.log" ] || tail "$work/daemons.log" >&2
	stop_slurm
	echo "running $SHARDS shards under GNU parallel"
	seq "$SHARDS" | parallel --quote env 'SLURM_ARRAY_TASK_ID={}' "$here/shard.sbatch" "$work/results" "$@" || true
fi
echo "merged:"
"$FPUSIM" merge "$work"/results/shard-*.json
