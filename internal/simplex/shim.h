/* What lanl/clp lacks, on its ClpSimplex pointer. No exception leaves these. */
#ifdef __cplusplus
extern "C" {
#endif

enum { SHIM_EXCEPTION = -2 };

int shim_watch(void *model, const int *stop);
int shim_add_columns(void *model, int n, const double *lower, const double *upper, const double *cost,
                     const int *starts, const int *rows, const double *values);
int shim_add_rows(void *model, int n, const double *lower, const int *starts, const int *columns, const double *values);
int shim_set_bounds(void *model, const double *lower, const double *upper);
int shim_solve(void *model, const double *start, int max_iterations, int *iterations);
void shim_free(void *model);

#ifdef __cplusplus
}
#endif
