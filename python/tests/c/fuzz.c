/* Random calls with awkward values. Each must give a sound result or a clear refusal.
 * Usage: fuzz FIRST_SEED COUNT */
#include "check.h"

enum { MOST = 40, ENTRIES = 160 };

static double awkward(int oddness) {
  static const double wide[] = {1e-300, 1e300, -1e300, 1e-9, 1e9, 1e26, 5e-324, 0.1, -0.0, 1 + 1e-15};
  static const double bad[] = {NAN, INFINITY, -INFINITY, 1.7e308, -1};
  if (below(1000) < oddness / 20) return bad[below(5)];
  return below(1000) < oddness ? wide[below(10)] : below(4);
}

static int32_t vertex(int n, int oddness) { return below(3000) < oddness / 20 || n == 0 ? below(200) - 100 : below(n); }

static lcc_graph *some_graph(int oddness, int64_t *n) {
  int32_t sources[ENTRIES], targets[ENTRIES];
  double weights[ENTRIES], sizes[MOST];
  const double scale = below(4) ? 1 : awkward(1000);
  const int count = below(ENTRIES), rows = below(MOST / 2);
  lcc_graph_options options;
  lcc_graph *graph;
  lcc_status status;
  OK(lcc_graph_options_init(&options, sizeof options, &error));
  options.bipartite = below(3) == 0;
  options.symmetrize = below(20) ? 1 + below(4) : below(7) - 1;
  options.weighted = below(5) > 0;
  options.use_threshold = below(3) == 0;
  options.threshold = awkward(oddness) * scale / 2;
  if (below(2)) options.missing = awkward(oddness) * scale;
  const int columns = options.bipartite ? below(MOST / 2) : rows;
  for (int i = 0; i < count; i++) {
    sources[i] = vertex(rows, oddness);
    targets[i] = vertex(columns, oddness);
    weights[i] = awkward(oddness) * scale;
  }
  for (int v = 0; v < MOST; v++) sizes[v] = awkward(oddness / 4);
  options.sizes = below(3) ? NULL : sizes;
  *n = rows + options.bipartite * columns;
  status = lcc_graph_from_edges(rows, columns, count, sources, targets, below(4) ? weights : NULL, &options, &graph, &error);
  CHECK(status == LCC_OK || (status == LCC_INVALID && error.message[0] && !graph));
  return graph;
}

/* Returns whether there was a result. */
static int solve(const lcc_graph *graph, const lcc_options *options, int relax, lcc_summary *summary) {
  lcc_result *result;
  const lcc_status status = (relax ? lcc_relax : lcc_cluster)(graph, options, &result, &error);
  CHECK(status == LCC_OK || (status == LCC_INVALID && error.message[0] && !result));
  if (status != LCC_OK) return 0;
  *summary = summarise(result);
  CHECK(summary->lower_bound >= 0 && summary->lower_bound <= summary->value && isfinite(summary->value));
  return 1;
}

static int round_of(void) {
  const int oddness = below(3) ? below(400) : 0;
  double weights[MOST], tolerances[MOST];
  int32_t links[8], groups[MOST];
  int64_t n;
  lcc_summary first, second;
  lcc_graph *graph = some_graph(oddness, &n);
  lcc_options options = defaults();
  if (!graph) return 0;
  for (int v = 0; v < MOST; v++) {
    weights[v] = awkward(oddness);
    tolerances[v] = below(2) ? INFINITY : 3 * awkward(oddness);
    groups[v] = below(6) - 2;
    links[v % 8] = vertex((int)n, oddness);
  }
  options.objective = below(40) ? below(4) : below(9) - 2;
  options.side = below(3);
  options.p = 1 + awkward(400);
  options.k = below(9);
  options.tol = below(2) * 1e-3;
  options.time_limit = 0.02;
  options.vertex_weights = below(2) ? weights : NULL;
  options.must_link = links;
  options.n_must_link = below(2) * below(3);
  options.cannot_link = links + 4;
  options.n_cannot_link = below(2) * below(3);
  options.groups = below(3) ? NULL : groups;
  options.max_size = below(3) ? 0 : below(6) - 1;
  options.method = below(3);
  const int solved = solve(graph, &options, below(4) == 0, &first);
  options.method = LCC_AUTO;
  options.tolerances = below(4) ? NULL : tolerances;
  if (solve(graph, &options, 0, &second) && solved) { /* each bound holds for the other's clustering */
    CHECK(first.lower_bound <= second.value * (1 + 1e-9) + 1e-300);
    CHECK(options.tolerances || !first.n_clusters || second.lower_bound <= first.value * (1 + 1e-9) + 1e-300);
  }
  OK(lcc_graph_free(graph, &error));
  return solved;
}

static long seed;
static int finished;

static void name_the_seed(void) {
  if (!finished) fprintf(stderr, "seed %ld\n", seed);
}

int main(int argc, char **argv) {
  int solved = 0;
  CHECK(argc == 3);
  atexit(name_the_seed);
  for (seed = atol(argv[1]); seed < atol(argv[1]) + atol(argv[2]); seed++) {
    state = (uint64_t)seed * 0x9e3779b97f4a7c15u;
    solved += round_of();
  }
  finished = 1;
  printf("%d\n", solved);
  return 0;
}
