/* Prints the resident kilobytes after 2,000 solves, and after 10,000 more. */
#include "check.h"

static long resident(void) {
  long size, pages;
  FILE *file = fopen("/proc/self/statm", "r");
  CHECK(file && fscanf(file, "%ld %ld", &size, &pages) == 2);
  fclose(file);
  return pages * 4;
}

int main(void) {
  for (int i = 1; i <= 12000; i++) {
    lcc_graph *graph = random_graph(7, 50);
    lcc_options options = defaults();
    lcc_result *result;
    options.method = i % 3;
    OK(lcc_cluster(graph, &options, &result, &error));
    summarise(result);
    OK(lcc_graph_free(graph, &error));
    if (i == 2000 || i == 12000) printf("%ld\n", resident());
  }
  return 0;
}
