/* Helpers for the Go side, which cannot call C function pointers itself. */
#include "localcc.h"

int32_t call_objective(const lcc_options *options, int64_t count, const double *errors, double *value,
                       double *subgradient);
int32_t call_progress(const lcc_options *options, const char *phase, double value, double lower_bound, double seconds);
int32_t cancel_requested(const lcc_options *options);
