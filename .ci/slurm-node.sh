# Sourced by .ci/slurm, inside its namespaces: a Slurm of one node, whose settings, key and state are all in $work.

# await COMMAND...: waits up to five minutes for the command to succeed.
await() {
  local limit=$((SECONDS + 300))
  until "$@"; do
    ((SECONDS < limit)) || { echo "Gave up waiting for: $*"; return 1; }
    sleep "${pause:-0.5}"
  done
}

node_is() { [ "$(sinfo -h -p batch -o %T)" = "$1" ]; }

start_slurm() {
  local home=$work/slurm user
  user=$(id -un)
  mkdir -p "$home/state" "$home/spool"

  # Slurm's look-ups fail unless the machine has some address besides 127.0.0.1.
  ip link set lo up
  ip address add 127.0.0.2/8 dev lo
  hostname localhost

  # The node claims the 8 cores that a task asks for, so tasks run one at a time.
  # A requeued job waits until its credential has expired, which would take two minutes.
  cat >"$SLURM_CONF" <<CONF
ClusterName=mskrock
SlurmctldHost=localhost(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=$user
SlurmdUser=$user
AuthInfo=socket=$home/munge.socket,cred_expire=10
StateSaveLocation=$home/state
SlurmdSpoolDir=$home/spool
SlurmctldPidFile=$home/slurmctld.pid
SlurmdPidFile=$home/slurmd.pid
SlurmctldLogFile=$home/slurmctld.log
SlurmdLogFile=$home/slurmd.log
PlugStackConfig=$home/plugstack.conf
TmpFS=$home
MailProg=/bin/true
TaskProlog=$home/prolog
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=sched_interval=1,batch_sched_delay=0
PreemptType=preempt/partition_prio
PreemptMode=REQUEUE
MinJobAge=3600
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=8
PartitionName=batch Nodes=localhost Default=YES PriorityTier=1
PartitionName=urgent Nodes=localhost PriorityTier=2
CONF

  # No cgroup is used, but the plugin for version 2 would ask systemd for one as it loads.
  echo CgroupPlugin=cgroup/v1 >"$home/cgroup.conf"

  # A task gets the variables that a file such as 7.exports lists, in the folder that it was submitted from.
  printf '#!/bin/sh\ncat "$SLURM_SUBMIT_DIR/$SLURM_ARRAY_TASK_ID.exports" 2>/dev/null\nexit 0\n' >"$home/prolog"
  chmod +x "$home/prolog"

  # munged wants a socket that every user can reach. This one is private, so it needs --force.
  mungekey --create --keyfile "$home/munge.key"
  munged --force --key-file "$home/munge.key" --socket "$home/munge.socket" --pid-file "$home/munge.pid" \
    --seed-file "$home/munge.seed" --log-file "$home/munge.log"
  slurmctld
  slurmd -N localhost
  await node_is idle
}
