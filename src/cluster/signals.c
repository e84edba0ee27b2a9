#include "cluster/signals.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <sysexits.h>
#include <unistd.h>

#include "base/error.h"

static const struct {
    int number;
    const char *name;
} stop_signals[] = {
    {SIGTERM, "SIGTERM"}, {SIGINT, "SIGINT"}, {SIGUSR1, "SIGUSR1"},
    {SIGUSR2, "SIGUSR2"}, {SIGHUP, "SIGHUP"}, {SIGXCPU, "SIGXCPU"},
};

enum { GRACE_SECONDS = 2 };

static atomic_int caught;
static atomic_bool enforcing;

static void note(int number)
{
    if (atomic_exchange(&caught, number) == 0 && enforcing)
        alarm(GRACE_SECONDS);
}

static void give_up(int number)
{
    (void)number;
    _exit(EX_TEMPFAIL);
}

void signals_enforce(bool on)
{
    if (on)
        signal(SIGALRM, give_up);
    enforcing = on;
    alarm(on && caught ? GRACE_SECONDS : 0);
    if (!on)
        signal(SIGALRM, SIG_DFL);
}

static bool under_nohup(void)
{
    struct sigaction action;
    return sigaction(SIGHUP, NULL, &action) == 0 && action.sa_handler == SIG_IGN;
}

stbc_status signals_catch(stbc_error *error)
{
    /* A closed pipe on standard error must not cost the work in memory. */
    const struct sigaction ignore = {.sa_handler = SIG_IGN};
    const struct sigaction stop = {.sa_handler = note, .sa_flags = SA_RESTART};
    bool ok = sigaction(SIGPIPE, &ignore, NULL) == 0;
    for (size_t i = 0; ok && i < STBC_COUNT(stop_signals); i++)
        if (stop_signals[i].number != SIGHUP || !under_nohup())
            ok = sigaction(stop_signals[i].number, &stop, NULL) == 0;
    return ok ? STBC_OK
              : stbc_fail(error, STBC_ERROR_SYSTEM, "cannot catch signals: %s", strerror(errno));
}

int signals_caught(void)
{
    return caught;
}

const char *signals_name(int number)
{
    for (size_t i = 0; i < STBC_COUNT(stop_signals); i++)
        if (stop_signals[i].number == number)
            return stop_signals[i].name;
    return "a signal";
}
