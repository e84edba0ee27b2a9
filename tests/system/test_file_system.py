"""A network file system may fail any call in passing. strace fails each of them in turn."""

import collections
import os
import re
import shutil
import struct
import subprocess

import h5py
import pytest
from conftest import Stbcsim
from processes import wait_until

CAMPAIGN = 'code = "alamouti"; modulation = "qpsk"; snr_db = [0, 4]; stop = { max_frames = 300; };'
OTHER_SNR = ("--set", "snr_db=8")
COMMANDS = {
    "run": ("run", "campaign.cfg", "-o", "link.h5", *OTHER_SNR),
    "merge": ("merge", "-o", "link.h5", "link.h5", "seed-2.h5"),
    "prune": ("prune", "link.h5"),
    "show": ("show", "link.h5", "--csv"),
}
# Each of these would lose what the file holds.
REFUSED = {
    "merge": ("merge", "-o", "link.h5", "seed-2.h5"),
    "run": ("run", "campaign.cfg", "-o", "campaign.cfg", "--fresh"),
}


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    trial = ["strace", "-o", os.devnull, "true"]
    if not shutil.which("strace") or subprocess.call(trial, stderr=subprocess.DEVNULL) != 0:
        pytest.skip("strace does not work here")
    program = Stbcsim(tmp_path_factory.mktemp("made"))
    program.simulate(CAMPAIGN, "--set", "snr_db=2", output="data/r.h5")
    program.simulate(CAMPAIGN, output="data/r.h5")
    program.simulate(CAMPAIGN, "--seed", 2, output="seed-2.h5")
    (program.folder / "data/r.h5").chmod(0o640)
    (program.folder / "link.h5").symlink_to("data/r.h5")
    return program.folder


class Faults:
    """Runs one command again and again, each time with another of its file calls failing."""

    def __init__(self, stbcsim, arguments):
        self.stbcsim, self.arguments = stbcsim, arguments

    def run(self, *options):
        trace = self.stbcsim.folder / "trace"
        command = ["strace", "-y", "-o", trace, *options, *self.stbcsim.command(*self.arguments)]
        done = subprocess.run(
            command,
            cwd=self.stbcsim.folder,
            check=False,
            capture_output=True,
            text=True,
            timeout=60,
        )
        return done, trace.read_text().splitlines()

    def calls(self):
        """(name, number) of each call on the user's files. Only the main thread is traced."""
        seen, found = collections.Counter(), []
        for line in self.run("-e", "trace=%file,%desc")[1]:
            name, _, rest = line.partition("(")
            seen[name] += 1
            target = re.match(r'(AT_FDCWD<.*?>, )?("[^"]*"|\d+<.*?>)', rest)
            if target and name != "execve" and re.search(r"\.h5|\.cfg|\bdata\W*$", target[2]):
                found.append((name, seen[name]))
        return found

    def fail(self, name, number, cause="EIO"):
        options = ("-e", f"trace={name}", "-e", f"inject={name}:error={cause}:when={number}")
        done, trace = self.run(*options)
        assert any(line.endswith("(INJECTED)") for line in trace)
        return done


def restore(made, stbcsim):
    shutil.rmtree(stbcsim.folder)
    shutil.copytree(made, stbcsim.folder, symlinks=True)


def state(stbcsim):
    """All that a command may change."""
    path = stbcsim.folder / "data/r.h5"
    assert (stbcsim.folder / "link.h5").is_symlink()
    assert (stbcsim.folder / "campaign.cfg").read_text() == CAMPAIGN
    assert path.stat().st_mode & 0o777 == 0o640
    with h5py.File(path) as file:
        tallies = [curve["tallies"][()] for curve in file["curves"].values()]
    fields = ("snr_microdb", "seed", "frames", "bit_errors")
    return {tuple(row[field] for field in fields) for rows in tallies for row in rows}


@pytest.mark.parametrize("command", COMMANDS)
def test_a_failed_call_is_overcome_or_reported(made, stbcsim, command):
    restore(made, stbcsim)
    before = state(stbcsim)
    faults = Faults(stbcsim, COMMANDS[command])
    calls = faults.calls()
    after = state(stbcsim)
    assert (after != before) == (command != "show")
    assert len(calls) > (3 if command == "show" else 25)
    table = stbcsim(*COMMANDS["show"]).stdout
    for call in calls:
        restore(made, stbcsim)
        done = faults.fail(*call)
        if done.returncode == 0:
            assert state(stbcsim) == after, call
            assert command != "show" or done.stdout == table
            continue
        assert state(stbcsim) == before, call
        assert done.returncode == 1 or "campaign.cfg: " in done.stderr, (call, done.stderr)
        assert "Input/output error" in done.stderr, (call, done.stderr)
        assert "damaged" not in done.stderr and "--fresh" not in done.stderr, (call, done.stderr)


@pytest.mark.parametrize("command", REFUSED)
def test_no_failed_call_gets_past_a_refusal(made, stbcsim, command):
    restore(made, stbcsim)
    before = state(stbcsim)
    faults = Faults(stbcsim, REFUSED[command])
    for call in faults.calls():
        restore(made, stbcsim)
        assert faults.fail(*call).returncode in (1, 2), call
        assert state(stbcsim) == before, call


def test_no_failed_call_steals_the_lock_of_a_job_on_another_node(made, stbcsim):
    restore(made, stbcsim)
    lock = stbcsim.folder / "data/r.h5.lock"
    # Such a job holds no flock() that this kernel knows of, and shows only by its heartbeat.
    script = 'n=0; while :; do echo "elsewhere\n\n$((n += 1))" 1<>"$0"; sleep 0.01; done'
    with subprocess.Popen(["sh", "-c", script, lock]) as holder:
        try:
            wait_until(lambda: lock.exists() and lock.read_text(), "the first beat")
            inode = lock.stat().st_ino
            faults = Faults(stbcsim, COMMANDS["prune"])
            for name, number in faults.calls():
                options = ("-e", f"inject={name}:error=EIO:when={number}")
                assert faults.run(*options)[0].returncode == 1, (name, number)
                assert lock.stat().st_ino == inode
        finally:
            holder.kill()


def test_a_file_that_is_replaced_under_its_reader_is_read_again(made, stbcsim):
    restore(made, stbcsim)
    table = stbcsim(*COMMANDS["show"]).stdout
    faults = Faults(stbcsim, COMMANDS["show"])
    for call in faults.calls():
        assert faults.fail(*call, cause="ESTALE").stdout == table, call


@pytest.mark.skipif(os.geteuid() != 0, reason="only root can give a file away")
def test_a_save_keeps_the_owner_the_group_and_the_access_list(stbcsim):
    stbcsim.simulate(CAMPAIGN)
    path = stbcsim.folder / "results.h5"
    os.chown(path, 1234, 100)
    # Version 2, then the owner, user 4321, the group, the mask and the others.
    entries = ((1, 6, -1), (2, 6, 4321), (4, 4, -1), (16, 6, -1), (32, 0, -1))
    listed = struct.pack("<I", 2) + b"".join(struct.pack("<HHi", *entry) for entry in entries)
    try:
        os.setxattr(path, "system.posix_acl_access", listed)
    except OSError:
        listed = None
    stbcsim.simulate(CAMPAIGN, *OTHER_SNR)
    assert (path.stat().st_uid, path.stat().st_gid) == (1234, 100)
    assert not listed or os.getxattr(path, "system.posix_acl_access") == listed
