#include "internal.h"

int32_t call_objective(const lcc_options *options, int64_t count, const double *errors, double *value,
                       double *subgradient) {
  return options->function(options->user_data, count, errors, value, subgradient);
}

int32_t call_progress(const lcc_options *options, const char *phase, double value, double lower_bound, double seconds) {
  return options->progress(options->user_data, phase, value, lower_bound, seconds);
}

int32_t cancel_requested(const lcc_options *options) {
  return options->cancel && __atomic_load_n(options->cancel, __ATOMIC_RELAXED);
}
