#include "shim.h"

#include <ClpEventHandler.hpp>
#include <ClpSimplex.hpp>
#include <algorithm>
#include <vector>

static_assert(sizeof(CoinBigIndex) == sizeof(int), "row starts are passed as int");

namespace {

// Watcher stops a solve once a flag is set.
class Watcher : public ClpEventHandler {
 public:
  explicit Watcher(const int *stop) : stop_(stop) {}
  ClpEventHandler *clone() const override { return new Watcher(*this); }
  int event(Event which) override {
    // Other events give the return code other meanings. 0 stops; -1 carries on.
    const bool stoppable = which == endOfIteration || which == endOfFactorization;
    return stoppable && __atomic_load_n(stop_, __ATOMIC_RELAXED) ? 0 : -1;
  }

 private:
  const int *stop_;
};

// guarded runs an action on the model, and returns CLP's status, or SHIM_EXCEPTION if the action threw.
template <class Action>
int guarded(void *model, Action action) {
  try {
    ClpSimplex &simplex = *static_cast<ClpSimplex *>(model);
    action(simplex);
    return simplex.status();
  } catch (...) {
    return SHIM_EXCEPTION;
  }
}

}  // namespace

int shim_watch(void *model, const int *stop) {
  return guarded(model, [&](ClpSimplex &simplex) {
    Watcher watcher(stop);
    simplex.passInEventHandler(&watcher);  // clones it
    simplex.setDualTolerance(simplex.primalTolerance());
    simplex.setPerturbation(50);  // always perturb: these LPs are highly degenerate
  });
}

int shim_add_columns(void *model, int n, const double *lower, const double *upper, const double *cost,
                     const int *starts, const int *rows, const double *values) {
  return guarded(model, [&](ClpSimplex &simplex) {
    simplex.addColumns(n, lower, upper, cost, starts, rows, values);
  });
}

int shim_add_rows(void *model, int n, const double *lower, const int *starts, const int *columns,
                  const double *values) {
  return guarded(model, [&](ClpSimplex &simplex) {
    std::vector<double> upper(n, COIN_DBL_MAX);
    simplex.addRows(n, lower, upper.data(), starts, columns, values);
  });
}

int shim_set_bounds(void *model, const double *lower, const double *upper) {
  return guarded(model, [&](ClpSimplex &simplex) {
    simplex.chgColumnLower(lower);
    simplex.chgColumnUpper(upper);
  });
}

int shim_solve(void *model, const double *start, int max_iterations, int *iterations) {
  return guarded(model, [&](ClpSimplex &simplex) {
    simplex.setMaximumIterations(max_iterations);
    if (start) {
      simplex.allSlackBasis();
      std::copy_n(start, simplex.numberColumns(), simplex.primalColumnSolution());
      simplex.primal(1);  // a values pass: walk from the start to a vertex
    } else {
      simplex.dual();
    }
    *iterations = simplex.numberIterations();
  });
}

int shim_delete_rows(void *model, int n, const int *rows) {
  return guarded(model, [&](ClpSimplex &simplex) { simplex.deleteRows(n, rows); });
}

int shim_tune_for_branching(void *model) {
  return guarded(model, [&](ClpSimplex &simplex) {
    simplex.scaling(0);  // nearly every coefficient is 1, and scaling is redone for each solve
  });
}

int shim_get_basis(void *model, unsigned char *statuses) {
  return guarded(model, [&](ClpSimplex &simplex) {
    for (int i = 0; i < simplex.numberColumns() + simplex.numberRows(); i++) statuses[i] = simplex.getStatus(i);
  });
}

int shim_set_basis(void *model, const unsigned char *statuses) {
  return guarded(model, [&](ClpSimplex &simplex) { simplex.copyinStatus(statuses); });
}

int shim_set_cutoff(void *model, double cutoff) {
  return guarded(model, [&](ClpSimplex &simplex) { simplex.setDualObjectiveLimit(cutoff); });
}

void shim_free(void *model) { delete static_cast<ClpSimplex *>(model); }
