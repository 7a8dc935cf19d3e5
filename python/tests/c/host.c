/* The library leaves the limit on open files alone, and takes no signal that the host waits for. */
#include "check.h"

#include <signal.h>
#include <sys/resource.h>
#include <unistd.h>

static void set_open_files(int count) {
  struct rlimit limit;
  CHECK(getrlimit(RLIMIT_NOFILE, &limit) == 0);
  limit.rlim_cur = (rlim_t)count;
  CHECK(setrlimit(RLIMIT_NOFILE, &limit) == 0);
}

int main(int argc, char **argv) {
  struct rlimit limit;
  sigset_t mask;
  lcc_result *result;
  int received;
  CHECK(argc == 3);
  if (strcmp(argv[1], "start") == 0) { /* so that the library is loaded under a low limit */
    set_open_files(256);
    execl(argv[0], argv[0], "again", argv[2], (char *)NULL);
  }
  if (*argv[2]) set_open_files(atoi(argv[2]));
  OK(lcc_cluster(random_graph(20, 30), NULL, &result, &error));
  CHECK(getrlimit(RLIMIT_NOFILE, &limit) == 0);

  CHECK(sigprocmask(SIG_BLOCK, NULL, &mask) == 0 && !sigismember(&mask, SIGTERM));
  sigemptyset(&mask);
  sigaddset(&mask, SIGTERM);
  CHECK(sigprocmask(SIG_BLOCK, &mask, NULL) == 0 && kill(getpid(), SIGTERM) == 0);
  CHECK(sigwait(&mask, &received) == 0 && received == SIGTERM);
  printf("%d files, and SIGTERM came\n", (int)limit.rlim_cur);
  return 0;
}
