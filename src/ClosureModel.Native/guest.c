/* Keeps .NET's runtime, which starts at the first call, from changing its host. The linker sends the runtime's calls of
 * these two functions here; the host's own calls are not affected. */
#include <signal.h>
#include <sys/resource.h>

typedef void (*handler)(int);
handler __real_signal(int number, handler action);
int __real_getrlimit64(int resource, struct rlimit *limit);

/* The runtime would ignore SIGPIPE, and the host would then run on after the reader of its output has gone. */
handler __wrap_signal(int number, handler action)
{
    return number == SIGPIPE ? SIG_DFL : __real_signal(number, action);
}

/* The collector reserves half of the address space that it is told of: so a sixteenth, from 128 MiB to 4 GiB. */
int __wrap_getrlimit64(int resource, struct rlimit *limit)
{
    const rlim_t least = (rlim_t)256 << 20, most = (rlim_t)8 << 30;
    int status = __real_getrlimit64(resource, limit);
    if (status == 0 && resource == RLIMIT_AS && limit->rlim_cur > least) {
        rlim_t share = limit->rlim_cur / 8;
        limit->rlim_cur = share < least ? least : share > most ? most : share;
    }
    return status;
}
