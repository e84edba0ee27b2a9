"""Signals, kills, rival jobs and failed writes: no frame is lost or counted twice."""

import os
import random
import resource
import signal
import subprocess
import time

import h5py
import pytest
from conftest import MPIRUN, PROGRAM
from processes import (
    cpu_seconds,
    peak_megabytes,
    ranks_in,
    running,
    saved_frames,
    wait_for_checkpoint,
    wait_until,
)

ENDLESS = 'code = "liu"; modulation = "qpsk"; snr_db = 14; stop = { max_frames = 1e15; };'
# A frame takes minutes.
SLOW = """
code = "liu"; modulation = "256qam"; rx_antennas = 1; decoder = "sphere"; snr_db = 0;
stop = { max_frames = 1; };
"""
OUTPUT = "campaign.h5"
OFTEN = ("--checkpoint-every", "0.05s")
# Once a rank has died or exited with an error, mpirun kills the others without delay.
RUTHLESS = {**os.environ, "OMPI_MCA_odls_base_sigkill_timeout": "0"}


def assert_counts_are_unbroken(stbcsim):
    """The endless point holds what a run of just so many frames gives."""
    stop = f"stop.max_frames={saved_frames(stbcsim, OUTPUT)}"
    stbcsim("run", "campaign.cfg", "--set", stop, "-o", "unbroken.h5")
    assert stbcsim.counts(OUTPUT) == stbcsim.counts("unbroken.h5")


def wait_for_work(stbcsim, ranks, seconds=0.3):
    """Gives the ranks' process ids, once they have computed for some time."""
    wait_until((stbcsim.folder / OUTPUT).exists, "the first save")
    pids = ranks_in(stbcsim.folder)
    assert len(pids) == ranks
    before = sum(map(cpu_seconds, pids.values()))
    wait_until(lambda: sum(map(cpu_seconds, pids.values())) > before + seconds, "some work")
    return pids


def last_save(stbcsim):
    output = stbcsim.folder / OUTPUT
    return output.stat().st_mtime_ns if output.exists() else 0


def read_until(job, words):
    lines = []
    while not lines or words not in lines[-1]:
        lines.append(job.stderr.readline())
        assert lines[-1], f"no {words!r} in {lines}"
    return lines[-1]


@pytest.mark.parametrize("name", ["SIGTERM", "SIGINT", "SIGUSR1"])
def test_a_signal_saves_and_exits_with_75(stbcsim, name):
    with running(stbcsim, stbcsim.campaign(ENDLESS)) as job:
        wait_for_work(stbcsim, 1)
        job.send_signal(getattr(signal, name))
        table, messages = job.communicate(timeout=60)
    assert job.returncode == 75
    assert f"stopped by {name}" in messages
    assert "incomplete" in table
    assert sorted(os.listdir(stbcsim.folder)) == ["campaign.cfg", OUTPUT]
    assert_counts_are_unbroken(stbcsim)


@pytest.mark.parametrize("target", ["mpirun", 0, 2])
def test_a_signal_to_any_rank_stops_all(stbcsim, target):
    with running(stbcsim, stbcsim.campaign(ENDLESS), ranks=3, env=RUTHLESS) as job:
        os.kill({"mpirun": job.pid, **wait_for_work(stbcsim, 3)}[target], signal.SIGUSR1)
        assert job.wait(60) == 75
    assert_counts_are_unbroken(stbcsim)


@pytest.mark.parametrize("text", [ENDLESS, SLOW], ids=["quick frames", "slow frames"])
def test_the_save_is_done_before_mpirun_kills(stbcsim, text):
    with running(stbcsim, stbcsim.campaign(text), ranks=3) as job:
        wait_for_work(stbcsim, 3)
        first_save = last_save(stbcsim)
        job.terminate()
        job.wait(60)
    assert last_save(stbcsim) > first_save
    assert (saved_frames(stbcsim, OUTPUT) > 0) == (text == ENDLESS)
    assert sorted(os.listdir(stbcsim.folder)) == ["campaign.cfg", OUTPUT]


@pytest.mark.slow
def test_the_save_of_a_thousand_curves_is_done_before_mpirun_kills(stbcsim):
    text = """code = { name = "liu"; rho = { from = 0.1; to = 1.3; step = 0.001; }; };
              modulation = "qpsk"; snr_db = [4, 8, 12, 16]; stop = { max_frames = 1e15; };"""
    with running(stbcsim, stbcsim.campaign(text), ranks=2) as job:
        wait_for_work(stbcsim, 2, seconds=1)
        job.terminate()
        job.wait(60)
    assert saved_frames(stbcsim, OUTPUT) > 0


@pytest.mark.parametrize(
    ("variables", "status"),
    [("SLURM_PTY_PORT=1 SLURM_STEP_ID=0 SLURM_NTASKS=2", 0), ("", 75)],
    ids=["the shell of srun --pty", "any other launch"],
)
def test_a_task_that_never_starts_mpi_hangs_no_run(stbcsim, variables, status):
    stbcsim.campaign(ENDLESS.replace("1e15", "1000"))
    script = f"""[ "$PMIX_RANK" = 0 ] || {{ until [ -e status ]; do sleep 0.1; done; exit; }}
        unset OMPI_COMM_WORLD_SIZE
        {variables} timeout --preserve-status -s INT -k 30 2 "$0" run campaign.cfg
        echo $? >status.part; mv status.part status"""
    command = [*MPIRUN, "-n", "2", "sh", "-c", script, PROGRAM]
    subprocess.run(command, cwd=stbcsim.folder, env=RUTHLESS, check=False, timeout=60)
    assert int((stbcsim.folder / "status").read_text()) == status


@pytest.mark.parametrize("ranks", [None, 2])
def test_max_time_ends_slow_frames(stbcsim, ranks):
    arguments = ("run", stbcsim.campaign(SLOW), "--max-time", "1s")
    assert "stopped by --max-time" in stbcsim(*arguments, ranks=ranks, status=75, timeout=30).stderr
    assert stbcsim.rows(OUTPUT)[0]["status"] == "pending"


def test_waiting_ranks_do_not_spin(stbcsim):
    with running(stbcsim, stbcsim.campaign(SLOW), ranks=3):
        pids = wait_for_work(stbcsim, 3, seconds=0.1).values()
        before = [cpu_seconds(pid) for pid in pids]
        wait_for_work(stbcsim, 3, seconds=1)
        *waiting, computing = sorted(cpu_seconds(pid) - then for pid, then in zip(pids, before))
    assert max(waiting) < computing / 5


def test_a_rank_stays_under_64_mb(stbcsim):
    text = """code = ["liu", "djabba", "3d-mimo", "golden"]; modulation = ["qpsk", "16qam"];
              snr_db = { from = 20; to = 40; step = 1; }; stop = { max_frames = 1e4; };
              curves = ({}, { rx_antennas = 4; stop = { max_frames = 1e15; }; });"""
    with running(stbcsim, stbcsim.campaign(text), *OFTEN, ranks=2):
        assert max(map(peak_megabytes, wait_for_work(stbcsim, 2, seconds=2).values())) < 64


# The last curve keeps every run busy until it is killed, on a machine of any speed.
KILLED = """
modulation = "qpsk"; stop = { frame_errors = 400; };
curves = ({ code = ["liu", "djabba"]; snr_db = [4, 10, 14, 16, 17]; },
          { code = "golden"; snr_db = 20; stop = { frame_errors = 1e15; max_frames = %d; }; });
"""


@pytest.mark.slow
def test_twenty_kills_lose_and_double_nothing(stbcsim):
    chance = random.Random(4)
    campaign = stbcsim.campaign(KILLED % 10**15)
    saved = {}
    for _ in range(20):
        ranks = chance.randint(1, 4)
        before = last_save(stbcsim)
        with running(stbcsim, campaign, *OFTEN, ranks=ranks, env=RUTHLESS) as job:
            wait_until(lambda before=before: last_save(stbcsim) != before, "the first save")
            pids = ranks_in(stbcsim.folder)
            time.sleep(chance.uniform(0, 0.25))
            os.kill(pids[chance.randrange(ranks)], signal.SIGKILL)
            assert job.wait(60) != 0
        wait_until(lambda: not ranks_in(stbcsim.folder), "the ranks to go")
        h5py.File(stbcsim.folder / OUTPUT).close()
        earlier, saved = saved, stbcsim.counts(OUTPUT)
        assert all(saved[point][0] >= counts[0] for point, counts in earlier.items())

    frames = stbcsim.rows(OUTPUT)[-1]["frames"]
    assert sum(counts[0] for counts in saved.values()) > 0
    campaign = stbcsim.campaign(KILLED % (frames + 1000))
    stbcsim("run", campaign, ranks=2)
    stbcsim("run", campaign, "-o", "unbroken.h5")
    assert stbcsim.counts(OUTPUT) == stbcsim.counts("unbroken.h5")


def test_a_hung_worker_fails_the_job_after_a_save(stbcsim):
    with running(stbcsim, stbcsim.campaign(ENDLESS), "--rank-timeout", "3s", ranks=3) as job:
        os.kill(wait_for_work(stbcsim, 3)[2], signal.SIGSTOP)
        _, messages = job.communicate(timeout=60)
    assert job.returncode == 1
    assert "rank 2 on" in messages
    assert saved_frames(stbcsim, OUTPUT) > 0


def test_workers_give_up_on_a_hung_master(stbcsim):
    with running(stbcsim, stbcsim.campaign(ENDLESS), "--rank-timeout", "2s", ranks=2) as job:
        os.kill(wait_for_work(stbcsim, 2)[0], signal.SIGSTOP)
        _, messages = job.communicate(timeout=60)
    assert job.returncode == 1
    assert "rank 1 has not heard from rank 0" in messages


def test_a_suspended_job_carries_on(stbcsim):
    arguments = (stbcsim.campaign(ENDLESS), "--rank-timeout", "2s", *OFTEN)
    with running(stbcsim, *arguments, ranks=2) as job:
        pids = wait_for_work(stbcsim, 2).values()
        for number, pause in ((signal.SIGSTOP, 2.5), (signal.SIGCONT, 1)):
            for pid in pids:
                os.kill(pid, number)
            time.sleep(pause)
        job.send_signal(signal.SIGUSR1)
        assert job.wait(60) == 75


def test_ranks_do_not_outlive_their_launcher(stbcsim):
    with running(stbcsim, stbcsim.campaign(ENDLESS), ranks=2) as job:
        wait_for_work(stbcsim, 2)
        job.kill()
        wait_until(lambda: not ranks_in(stbcsim.folder), "the ranks to go", seconds=30)


def test_a_second_job_on_one_output_is_refused(stbcsim):
    with running(stbcsim, stbcsim.campaign(ENDLESS), *OFTEN) as first:
        frames = wait_for_checkpoint(stbcsim, OUTPUT)
        second = stbcsim("run", "campaign.cfg", "--fresh", status=1)
        assert f"process {first.pid}" in second.stderr
        wait_for_checkpoint(stbcsim, OUTPUT, beyond=frames)


def limit_file_size(pid, size):
    """A write past this limit fails as it does on a full disk."""
    resource.prlimit(pid, resource.RLIMIT_FSIZE, (size, resource.RLIM_INFINITY))


def test_an_unwritable_output_fails_before_any_work(stbcsim):
    campaign = stbcsim.campaign(ENDLESS)
    assert "cannot write" in stbcsim("run", campaign, "-o", campaign / "x.h5", status=1).stderr
    full = stbcsim("run", campaign, status=1, preexec_fn=lambda: limit_file_size(0, 1000))
    assert f"cannot write {OUTPUT}" in full.stderr


def test_failed_saves_keep_the_file_and_the_counts(stbcsim):
    with running(stbcsim, stbcsim.campaign(ENDLESS), *OFTEN) as job:
        wait_for_checkpoint(stbcsim, OUTPUT)
        limit_file_size(job.pid, 1000)
        read_until(job, "still in memory")
        last_good = saved_frames(stbcsim, OUTPUT)
        wait_for_work(stbcsim, 1)
        job.terminate()
        time.sleep(0.5)
        assert saved_frames(stbcsim, OUTPUT) == last_good
        limit_file_size(job.pid, resource.RLIM_INFINITY)
        read_until(job, "after all")
        assert job.wait(60) == 75
    assert saved_frames(stbcsim, OUTPUT) > last_good
    assert_counts_are_unbroken(stbcsim)


@pytest.mark.slow
def test_a_last_save_that_keeps_failing_leaves_a_copy(stbcsim):
    environment = {**os.environ, "TMPDIR": str(stbcsim.folder)}
    with running(stbcsim, stbcsim.campaign(ENDLESS), env=environment) as job:
        wait_for_work(stbcsim, 1)
        (stbcsim.folder / f"{OUTPUT}.part").mkdir()
        job.terminate()
        _, messages = job.communicate(timeout=60)
    (copy,) = stbcsim.folder.glob("stbcsim-*/results.h5")
    assert job.returncode == 1
    assert f"Copy {copy} over it" in messages
    assert saved_frames(stbcsim, copy) > saved_frames(stbcsim, OUTPUT) == 0
