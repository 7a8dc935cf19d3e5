// Groups viewers with the films that they like, so that no viewer is badly served.
//   c++ bicluster.cpp $(pkg-config --cflags --libs localcc)
#include <localcc.h>

#include <iostream>
#include <memory>
#include <stdexcept>
#include <vector>

namespace {

struct Free {
  void operator()(lcc_graph *graph) const { lcc_graph_free(graph, nullptr); }
  void operator()(lcc_result *result) const { lcc_result_free(result, nullptr); }
};

// Calls a localcc function, and turns a failure into an exception.
template <class Function, class... Arguments>
void call(Function function, Arguments... arguments) {
  lcc_error error;
  if (function(arguments..., &error) != LCC_OK) throw std::runtime_error(error.message);
}

}  // namespace

int main() try {
  const int viewers = 4, films = 5;
  const std::vector<double> likes = {1, 1, 1, 0, 0,  //
                                     1, 1, 0, 0, 0,  //
                                     0, 0, 0, 1, 1,  //
                                     0, 1, 0, 1, 1};
  lcc_graph_options shape;
  call(lcc_graph_options_init, &shape, sizeof shape);
  shape.bipartite = 1;
  lcc_graph *new_graph;
  call(lcc_graph_from_dense, viewers, films, likes.data(), &shape, &new_graph);
  const std::unique_ptr<lcc_graph, Free> graph(new_graph);

  lcc_options options;
  call(lcc_options_init, &options, sizeof options);
  options.side = LCC_ROWS;
  options.time_limit = 10;
  lcc_result *new_result;
  call(lcc_cluster, graph.get(), &options, &new_result);
  const std::unique_ptr<lcc_result, Free> result(new_result);

  lcc_summary summary;
  call(lcc_result_summary, result.get(), &summary, sizeof summary);
  std::cout << "worst viewer's error " << summary.value << (summary.optimal ? ", optimal" : "") << '\n';
} catch (const std::exception &error) {
  std::cerr << error.what() << '\n';
  return 1;
}
