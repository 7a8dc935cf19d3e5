/* Clusters two triangles joined by one edge.
 *   cc cluster.c $(pkg-config --cflags --libs localcc) */
#include <localcc.h>
#include <stdio.h>

int main(void) {
  enum { N = 6, EDGES = 7 };
  const int32_t sources[EDGES] = {0, 0, 1, 2, 3, 3, 4};
  const int32_t targets[EDGES] = {1, 2, 2, 3, 4, 5, 5};
  lcc_graph *graph = NULL;
  lcc_result *result = NULL;
  lcc_summary summary;
  lcc_error error;
  int32_t labels[N];

  int failed = lcc_graph_from_edges(N, N, EDGES, sources, targets, NULL, NULL, &graph, &error) ||
               lcc_cluster(graph, NULL, &result, &error) ||
               lcc_result_summary(result, &summary, sizeof summary, &error) ||
               lcc_result_labels(result, labels, N, &error);
  if (failed) {
    fprintf(stderr, "%s\n", error.message);
  } else {
    printf("worst error %g, lower bound %g, labels", summary.value, summary.lower_bound);
    for (int v = 0; v < N; v++) printf(" %d", (int)labels[v]);
    printf("\n");
  }
  lcc_result_free(result, NULL);
  lcc_graph_free(graph, NULL);
  return failed;
}
