"""The job scripts, with stand-ins for SLURM's commands."""

import os
import subprocess

import pytest
from conftest import PROGRAM, ROOT

CAMPAIGN = 'code = "%s"; modulation = "qpsk"; snr_db = 5; stop = { max_frames = 300; };'
OUTPUTS = {"array.sbatch": "campaign.seeds/1.h5", "campaign.sbatch": "campaign.h5"}


def run_script(stbcsim, script, *arguments, **variables):
    mocks = stbcsim.folder / "mocks"
    mocks.mkdir(exist_ok=True)
    for name in ("sbatch", "squeue", "scontrol", "srun"):
        body = 'while [ "${1#-}" != "$1" ]; do shift; done; exec "$@"' if name == "srun" else ""
        (mocks / name).write_text(f"#!/bin/sh\n{body}\n", encoding="utf-8")
        (mocks / name).chmod(0o755)
    environment = {
        "PATH": f"{mocks}:{os.environ['PATH']}",
        "STBCSIM": str(PROGRAM),
        **dict.fromkeys(("SLURM_JOB_ID", "SLURM_ARRAY_JOB_ID"), "7"),
        **dict.fromkeys(("SLURM_ARRAY_TASK_ID", "SLURM_ARRAY_TASK_MIN", "SLURM_NTASKS"), "1"),
        "SLURM_JOB_PARTITION": "main",
        **variables,
    }
    command = ["bash", ROOT / "jobs" / script, "campaign.cfg", *arguments]
    subprocess.run(command, cwd=stbcsim.folder, env=environment, check=True, timeout=60)


@pytest.mark.parametrize("script", OUTPUTS)
@pytest.mark.parametrize(("count", "requeued"), [(None, False), ("0", False), ("1", True)])
def test_fresh_applies_to_the_first_start_only(stbcsim, script, count, requeued):
    stbcsim.campaign(CAMPAIGN % "golden")
    run_script(stbcsim, script)
    stbcsim.campaign(CAMPAIGN % "alamouti")
    run_script(stbcsim, script, "--fresh", **({"SLURM_RESTART_COUNT": count} if count else {}))
    codes = [row["code"] for row in stbcsim.rows(OUTPUTS[script])]
    assert codes == ["alamouti"] + ["golden"] * requeued
