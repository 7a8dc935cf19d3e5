/* Go starts its runtime from a constructor of the library, on a thread of its own.
 * The linker puts that constructor between the two here. */
#include <errno.h>
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <sys/resource.h>
#include <time.h>

/* The runtime starts in about a millisecond. The wait is limited in case the runtime needs a lock that
 * the loader holds. */
enum { LONGEST_WAIT_SECONDS = 2 };

static struct rlimit open_files;
static sigset_t loader_mask;
static sem_t started;

/* Go's threads keep the signal mask that they start with, so all signals are blocked while they start.
 * Otherwise a signal that the host awaits with sigwait could go to one of them, and end the process. */
__attribute__((constructor(101))) static void before_runtime(void) {
  sigset_t all;
  sigfillset(&all);
  pthread_sigmask(SIG_BLOCK, &all, &loader_mask);
  getrlimit(RLIMIT_NOFILE, &open_files);
  sem_init(&started, 0, 0);
}

/* Go raises the soft limit on open files to one below the hard limit, which breaks select() in the host and
 * its children. This puts the host's limit back. */
void hoststate_runtime_started(void) {
  struct rlimit now;
  if (getrlimit(RLIMIT_NOFILE, &now) == 0 && now.rlim_max == open_files.rlim_max && now.rlim_cur == now.rlim_max - 1) {
    setrlimit(RLIMIT_NOFILE, &open_files);
  }
  sem_post(&started);
}

/* The host goes on only once its limit is back, so it never sees the raised one, nor loses one that it sets. */
__attribute__((constructor)) static void after_runtime(void) {
  struct timespec deadline;
  pthread_sigmask(SIG_SETMASK, &loader_mask, NULL);
  clock_gettime(CLOCK_REALTIME, &deadline);
  deadline.tv_sec += LONGEST_WAIT_SECONDS;
  while (sem_timedwait(&started, &deadline) != 0 && errno == EINTR) continue;
}
