#include "cluster/launch.h"

#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

/* SLURM numbers the batch script and interactive shells from here up. */
static const long long first_special_step = 0xfffffff0;

/* -1 if the variable is not set. */
static long long variable(const char *name)
{
    const char *text = getenv(name);
    return text && *text ? strtoll(text, NULL, 10) : -1;
}

static bool has_terminal(void)
{
    const int terminal = open("/dev/tty", O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (terminal >= 0)
        close(terminal);
    return terminal >= 0;
}

/* The shell of `srun --pty` is task 0 of its step, and hands the step's variables to the commands
 * typed in it, which run alone. Unlike a task or its wrapper's child, such a command has a process
 * group of its own; unlike the tasks of a step started from that shell, it has the terminal. */
static bool is_typed_in_srun_shell(void)
{
    if (!getenv("SLURM_PTY_PORT"))
        return false;
    const long long task = variable("SLURM_TASK_PID");
    return task <= 0 || (getpgid((pid_t)task) != getpgrp() && has_terminal());
}

static long long slurm_tasks(void)
{
    /* A batch script sees the job's task count, but runs alone. */
    const long long step = variable("SLURM_STEP_ID");
    if (step >= first_special_step)
        return 0;
    if (variable("SLURM_STEP_NUM_TASKS") > 0)
        return variable("SLURM_STEP_NUM_TASKS");
    return step >= 0 || variable("SLURM_PROCID") > 0 ? variable("SLURM_NTASKS") : 0;
}

launch_facts launch_inspect(void)
{
    /* mpirun inside a SLURM job inherits SLURM's variables, so its own come first. */
    long long processes = variable("OMPI_COMM_WORLD_SIZE");
    if (processes <= 0 && is_typed_in_srun_shell())
        return (launch_facts){0, false};
    if (processes <= 0)
        processes = variable("PMI_SIZE");
    const bool has_interface = processes > 0 || getenv("PMIX_RANK") || getenv("PMI_RANK");
    if (processes <= 0)
        processes = slurm_tasks();
    return (launch_facts){processes > 0 ? (long)processes : 0, has_interface};
}
