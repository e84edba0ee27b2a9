#!/bin/bash
# A private SLURM cluster for the tests: a controller and two nodes, each in a network namespace
# with no route to anything else. Needs root, slurmctld, slurmd, slurm-client, munge and iproute2.
#
#     slurm-cluster.sh up FOLDER
#     slurm-cluster.sh on FOLDER ctl|n1|n2 COMMAND...
#     slurm-cluster.sh down FOLDER
set -euo pipefail
PATH=/usr/sbin:/usr/bin:/sbin:/bin
action=$1
folder=$(realpath -m -- "$2")
shift 2
prefix=stbc$(cksum <<<"$folder" | cut -d' ' -f1)
hosts=(ctl n1 n2)

on() {
    # shellcheck disable=SC2016 # expanded by the inner shell
    env -i PATH="$PATH" HOME="$folder" SLURM_CONF="$folder/slurm.conf" \
        OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 \
        ip netns exec "$prefix-$1" unshare --uts sh -c \
        'hostname "$0" && mount --bind "$HOME/hosts" /etc/hosts &&
         mount --bind "$HOME/resolv.conf" /etc/resolv.conf && exec "$@"' "$@"
}

make_network() {
    printf '127.0.0.1 localhost\n10.77.0.1 ctl\n10.77.0.11 n1\n10.77.0.12 n2\n' >"$folder/hosts"
    echo 'nameserver 127.0.0.1' >"$folder/resolv.conf"
    for host in "${hosts[@]}"; do
        ip netns add "$prefix-$host"
        ip -n "$prefix-$host" link set lo up
    done
    ip -n "$prefix-ctl" link add br0 type bridge
    ip -n "$prefix-ctl" addr add 10.77.0.1/24 dev br0
    ip -n "$prefix-ctl" link set br0 up
    for node in 1 2; do
        ip -n "$prefix-ctl" link add "v$node" type veth peer name eth0 netns "$prefix-n$node"
        ip -n "$prefix-ctl" link set "v$node" master br0 up
        ip -n "$prefix-n$node" addr add "10.77.0.1$node/24" dev eth0
        ip -n "$prefix-n$node" link set eth0 up
    done
}

write_settings() {
    # A requeued job waits for cred_expire seconds.
    cat >"$folder/slurm.conf" <<END
ClusterName=test
SlurmctldHost=ctl
SlurmUser=root
AuthType=auth/munge
AuthInfo=socket=$folder/munge.sock,cred_expire=5
StateSaveLocation=$folder/state
SlurmdSpoolDir=$folder/spool/%n
SlurmctldPidFile=$folder/slurmctld.pid
SlurmdPidFile=$folder/slurmd-%n.pid
SlurmctldLogFile=$folder/slurmctld.log
SlurmdLogFile=$folder/slurmd-%n.log
TmpFS=$folder/tmp/%n
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_interval=1
ReturnToService=2
KillWait=5
NodeName=n[1-2] CPUs=2
PartitionName=main Nodes=ALL Default=YES MaxTime=INFINITE State=UP
END
    # slurmd 22.05 fails unless a cgroup plugin is named, though none is used.
    printf 'CgroupPlugin=cgroup/v1\nCgroupAutomount=no\n' >"$folder/cgroup.conf"
    (umask 077 && head -c 128 /dev/urandom >"$folder/munge.key")
}

up() {
    mkdir -p "$folder"/{state,spool/n1,spool/n2,tmp/n1,tmp/n2}
    make_network
    write_settings
    on ctl munged --force --key-file="$folder/munge.key" --socket="$folder/munge.sock" \
        --pid-file="$folder/munged.pid" --log-file="$folder/munged.log" \
        --seed-file="$folder/munge.seed"
    on ctl slurmctld -c -i
    on n1 slurmd -N n1
    on n2 slurmd -N n2
    for _ in {1..150}; do
        [[ $(on ctl sinfo -h -N -o %t 2>/dev/null | grep -cx idle) != 2 ]] || return 0
        sleep 0.2
    done
    echo "the nodes did not come up; see $folder" >&2
    return 1
}

processes() {
    for host in "${hosts[@]}"; do
        ip netns pids "$prefix-$host" 2>/dev/null || true
    done
}

# Ends only what runs inside this cluster's namespaces.
down() {
    for signal in TERM KILL; do
        processes | xargs -r kill -s "$signal" 2>/dev/null || true
        for _ in {1..20}; do
            [[ $(processes) ]] || break 2
            sleep 0.1
        done
    done
    for host in "${hosts[@]}"; do
        ip netns del "$prefix-$host" 2>/dev/null || true
    done
}

case $action in
up | on | down) "$action" "$@" ;;
*) exit 2 ;;
esac
