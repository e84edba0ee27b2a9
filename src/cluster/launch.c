#include "cluster/launch.h"

#include <stdlib.h>

/* SLURM numbers the batch script and interactive shells from here up. */
static const long long first_special_step = 0xfffffff0;

/* -1 if the variable is not set. */
static long long variable(const char *name)
{
    const char *text = getenv(name);
    return text && *text ? strtoll(text, NULL, 10) : -1;
}

static long long slurm_tasks(void)
{
    /* A batch script and the shell of `srun --pty` see the job's task count, but run alone. */
    const long long step = variable("SLURM_STEP_ID");
    if (getenv("SLURM_PTY_PORT") || step >= first_special_step)
        return 0;
    if (variable("SLURM_STEP_NUM_TASKS") > 0)
        return variable("SLURM_STEP_NUM_TASKS");
    return step >= 0 || variable("SLURM_PROCID") > 0 ? variable("SLURM_NTASKS") : 0;
}

launch_facts launch_inspect(void)
{
    /* mpirun inside a SLURM job inherits SLURM's variables, so its own come first. */
    long long processes = variable("OMPI_COMM_WORLD_SIZE");
    if (processes <= 0)
        processes = variable("PMI_SIZE");
    const bool has_interface = processes > 0 || getenv("PMIX_RANK") || getenv("PMI_RANK");
    if (processes <= 0)
        processes = slurm_tasks();
    return (launch_facts){processes > 0 ? (long)processes : 0, has_interface};
}
