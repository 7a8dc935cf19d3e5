/* Go starts its runtime from a constructor of the library, on a thread of its own.
 * The linker puts that constructor between the two here. */
#include <errno.h>
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <sys/resource.h>
#include <time.h>

/* The runtime starts in about a millisecond. The wait has an end in case it needs a lock that the loader holds. */
enum { LONGEST_WAIT_SECONDS = 2 };

static struct rlimit open_files;
static sigset_t loader_mask;
static sem_t started;

/* Go's threads keep the signal mask that they start with. Any signal that they do not block may be
 * delivered to them, and so ends the process while the host waits for it with sigwait. */
__attribute__((constructor(101))) static void before_runtime(void) {
  sigset_t all;
  sigfillset(&all);
  pthread_sigmask(SIG_BLOCK, &all, &loader_mask);
  getrlimit(RLIMIT_NOFILE, &open_files);
  sem_init(&started, 0, 0);
}

/* Go raises the soft limit to one below the hard one, which breaks select() in the host and its children. */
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
