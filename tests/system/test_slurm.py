"""The job scripts, on a real two-node SLURM in network namespaces."""

import contextlib
import os
import pty
import re
import shutil
import signal
import subprocess
import tempfile
from pathlib import Path

import h5py
import pytest
from conftest import PROGRAM, ROOT
from processes import ranks_in, wait_for_checkpoint, wait_until

CLUSTER = Path(__file__).with_name("slurm-cluster.sh")
LAUNCHERS = {"srun": "srun --mpi=pmix", "mpirun": "mpirun --bind-to none"}
CAMPAIGN = """
output = "all results/it's $mine.h5";
code = ["liu", "djabba"]; modulation = "qpsk"; snr_db = [14, 16];
stop = { max_frames = %d; };
"""
OUTPUT = "all results/it's $mine.h5"
SHORT, ENDLESS = CAMPAIGN % 50001, CAMPAIGN % 10**15


@pytest.fixture(scope="module")
def cluster():
    for tool in ("ip", "munged", "slurmctld", "slurmd", "sbatch", "unshare"):
        if not shutil.which(tool, path="/usr/sbin:/usr/bin:/sbin:/bin"):
            pytest.skip(f"{tool} is not installed")
    trial = ["unshare", "--net", "--mount", "--uts", "true"]
    if os.geteuid() != 0 or subprocess.call(trial, stderr=subprocess.DEVNULL) != 0:
        pytest.skip("namespaces cannot be made here")
    # Not under pytest's folder: the path of a socket has to be short.
    with tempfile.TemporaryDirectory(prefix="slurm-") as folder:
        try:
            subprocess.run([CLUSTER, "up", folder], check=True, timeout=120)
            yield folder
        finally:
            subprocess.run([CLUSTER, "down", folder], check=True, timeout=120)


class Slurm:
    """The cluster's commands, run in one test's folder."""

    def __init__(self, cluster, stbcsim):
        self.cluster, self.stbcsim = cluster, stbcsim
        self.program = stbcsim.folder / "my tools" / "stbcsim"
        self.program.parent.mkdir()
        for name in ("stbcsim", "stbcsim-plot"):
            self.program.with_name(name).symlink_to(PROGRAM.with_name(name))

    def run(self, *command):
        command = [CLUSTER, "on", self.cluster, "ctl", *map(str, command)]
        options = {"cwd": self.stbcsim.folder, "capture_output": True, "text": True, "timeout": 120}
        return subprocess.run(command, check=False, stdin=subprocess.DEVNULL, **options)

    def __call__(self, *command):
        done = self.run(*command)
        assert done.returncode == 0, done.stderr
        return done.stdout.strip()

    def submit(self, script, options, text, *arguments, launcher="srun"):
        campaign = self.stbcsim.campaign(text, "my campaign.cfg").name
        variables = (f"STBCSIM={self.program}", f"STBCSIM_LAUNCHER={LAUNCHERS[launcher]}")
        sbatch = (ROOT / "jobs/submit", "--parsable", *options.split(), ROOT / "jobs" / script)
        return self("env", *variables, *sbatch, campaign, *arguments)

    def field(self, job, name):
        return re.search(rf"\b{name}=(\S*)", self("scontrol", "show", "job", job))[1]

    def wait(self):
        wait_until(lambda: not self("squeue", "-h"), "an empty queue", period=0.1)

    @contextlib.contextmanager
    def queue_held(self):
        """Running jobs go on, but none starts."""
        self("scontrol", "update", "PartitionName=main", "State=DOWN")
        try:
            yield
        finally:
            self("scontrol", "update", "PartitionName=main", "State=UP")

    def log(self):
        return "".join(path.read_text() for path in self.stbcsim.folder.glob("slurm-*.out"))

    def assert_ended(self, job, state):
        self.wait()
        assert self.field(job, "JobState") == state, self.log()


@pytest.fixture
def slurm(cluster, stbcsim):
    commands = Slurm(cluster, stbcsim)
    yield commands
    commands("scancel", "--partition=main")
    commands.wait()


def assert_as_a_local_run(stbcsim):
    stbcsim("run", "my campaign.cfg", "-o", "local.h5")
    assert stbcsim.counts(OUTPUT) == stbcsim.counts("local.h5")


def start_endless(slurm, launcher):
    options = "--nodes=2 --ntasks-per-node=2"
    arguments = ("--checkpoint-every", "0.1s", "--fresh")
    job = slurm.submit("campaign.sbatch", options, ENDLESS, *arguments, launcher=launcher)
    wait_for_checkpoint(slurm.stbcsim, OUTPUT)
    return job


@pytest.mark.parametrize("launcher", LAUNCHERS)
def test_two_nodes_give_the_counts_of_a_local_run(slurm, stbcsim, launcher):
    job = slurm.submit("campaign.sbatch", "--exclusive", SHORT, launcher=launcher)
    slurm.assert_ended(job, "COMPLETED")
    assert_as_a_local_run(stbcsim)
    with h5py.File(stbcsim.folder / OUTPUT) as results:
        (run,) = results["runs"]
    assert (run["hosts"], run["ranks"], run["slurm_job_id"]) == (b"n1,n2", 4, job.encode())


@pytest.mark.parametrize("launcher", LAUNCHERS)
@pytest.mark.parametrize("target", [["--batch"], pytest.param([], marks=pytest.mark.slow)])
def test_a_warning_saves_requeues_and_resumes(slurm, stbcsim, launcher, target):
    job = start_endless(slurm, launcher)
    with slurm.queue_held():
        slurm("scancel", *target, "--signal=USR1", job)
        wait_until(lambda: "requeueing" in slurm.log(), "the requeue")
        # The job reads the campaign again, and now finds that it has an end.
        frames = max(row["frames"] for row in stbcsim.rows(OUTPUT))
        stbcsim.campaign(CAMPAIGN % (frames + 1001), "my campaign.cfg")
    slurm.assert_ended(job, "COMPLETED")
    assert slurm.field(job, "Restarts") == "1"
    assert re.search("stopped by SIGUSR1.*resuming.*finished in", slurm.log(), re.DOTALL)
    assert_as_a_local_run(stbcsim)


@pytest.mark.slow
def test_every_time_limit_ends_in_a_requeue(slurm):
    job = slurm.submit("campaign.sbatch", "--time=1 --signal=B:USR1@40", ENDLESS)
    wait_until(lambda: slurm.log().count("requeueing") == 2, f"job {job} to requeue twice", 300)
    assert slurm.log().count("stopped by SIGUSR1") == 2


def test_a_cancelled_job_saves_and_stays_cancelled(slurm):
    job = start_endless(slurm, "srun")
    slurm("scancel", job)
    slurm.assert_ended(job, "CANCELLED")
    assert slurm.field(job, "Restarts") == "0"
    assert "stopped by SIGTERM" in slurm.log()


@pytest.mark.parametrize(("launcher", "rank"), [("srun", 0), ("srun", 3), ("mpirun", 3)])
def test_a_dead_rank_fails_the_job(slurm, stbcsim, launcher, rank):
    job = start_endless(slurm, launcher)
    os.kill(ranks_in(stbcsim.folder)[rank], signal.SIGKILL)
    slurm.assert_ended(job, "FAILED")
    assert slurm.field(job, "Restarts") == "0"


def test_a_wrong_campaign_fails_the_job_with_one_message(slurm):
    job = slurm.submit("campaign.sbatch", "", SHORT.replace("qpsk", "qpks"))
    slurm.assert_ended(job, "FAILED")
    assert slurm.field(job, "ExitCode") == "2:0"
    assert slurm.log().count("my campaign.cfg:3:") == 1


def test_srun_without_an_mpi_interface_is_told_what_to_change(slurm, stbcsim):
    done = slurm.run("srun", "--mpi=none", "--ntasks=3", PROGRAM, "run", stbcsim.campaign(SHORT))
    assert done.returncode == 2
    assert "srun --mpi=pmix" in done.stderr
    assert not (stbcsim.folder / OUTPUT).exists()


@pytest.mark.parametrize(
    ("task", "typed", "ranks"),
    [
        ("bash --norc", "{run}", 1),
        ("bash --norc", "srun --overlap --mpi=pmix -n 2 timeout 60 {run}", 2),
        ("sh -c '{run}; true'", "", 2),
    ],
    ids=["typed in the shell", "a step started from it", "a wrapper in its place"],
)
def test_srun_with_a_terminal(slurm, stbcsim, task, typed, ranks):
    run = f"{PROGRAM} run {stbcsim.campaign(SHORT).name}"
    srun = f"timeout --foreground 90 srun --mpi=pmix -n 2 --pty {task}".format(run=run)
    screen, terminal = pty.openpty()
    os.write(screen, f"{typed.format(run=run)}; exit\n".encode() * bool(typed))
    command = [CLUSTER, "on", slurm.cluster, "ctl", "sh", "-c", srun]
    with subprocess.Popen(command, cwd=stbcsim.folder, stdin=terminal, stdout=terminal) as job:
        os.close(terminal)
        with contextlib.suppress(OSError):  # the end of a terminal's output
            while os.read(screen, 4096):
                pass
    os.close(screen)
    assert job.returncode == 0
    with h5py.File(stbcsim.folder / OUTPUT) as file:
        assert file["runs"][0]["ranks"] == ranks


@pytest.mark.slow
def test_an_array_is_merged_and_drawn_after_a_requeue(slurm, stbcsim):
    arguments = ("--checkpoint-every=0.1s", "--fresh")
    job = slurm.submit("array.sbatch", "--array=3-4 --ntasks=2", ENDLESS, *arguments)
    parts = [OUTPUT.replace(".h5", f".seeds/{seed}.h5") for seed in (3, 4)]
    for part in parts:
        wait_for_checkpoint(stbcsim, part)
    with slurm.queue_held():
        for seed in (3, 4):
            slurm("scancel", "--batch", "--signal=USR1", f"{job}_{seed}")
        wait_until(lambda: slurm.log().count("stopped by SIGUSR1") == 2, "both tasks to save")
        frames = max(row["frames"] for part in parts for row in stbcsim.rows(part))
        stbcsim.campaign(CAMPAIGN % (frames + 1), "my campaign.cfg")
    slurm.wait()

    assert slurm.log().count("Submitted batch job") == 1
    assert slurm.log().count("resuming") == 2
    for seed in (3, 4):
        stbcsim("run", "my campaign.cfg", "--seed", seed, "-o", f"{seed}.h5")
    first, second = stbcsim.counts("3.h5"), stbcsim.counts("4.h5")
    assert first != second
    assert stbcsim.counts(OUTPUT) == {
        point: tuple(a + b for a, b in zip(first[point], second[point])) for point in first
    }
    assert (stbcsim.folder / OUTPUT).with_suffix(".pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.parametrize("script", ["campaign.sbatch", "array.sbatch"])
def test_plain_sbatch_finds_the_site_settings_beside_the_script(slurm, stbcsim, script):
    jobs = shutil.copytree(ROOT / "jobs", stbcsim.folder / "my jobs")
    (jobs / "site.sh").write_text(f"STBCSIM='{slurm.program}'\n", encoding="utf-8")
    size = "--array=1" if script == "array.sbatch" else "--nodes=1"
    slurm("env", "-u", "STBCSIM", "sbatch", size, jobs / script, stbcsim.campaign(SHORT).name)
    slurm.wait()
    assert {row["frames"] for row in stbcsim.rows(OUTPUT)} == {50001}
