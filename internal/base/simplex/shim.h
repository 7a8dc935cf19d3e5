/* The calls that lanl/clp lacks. `model` is its ClpSimplex pointer. Each call that returns an int gives
 * CLP's status, or SHIM_EXCEPTION in place of throwing. */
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
int shim_delete_rows(void *model, int n, const int *rows);
int shim_tune_for_branching(void *model);
/* The statuses are those of the columns and then of the rows. */
int shim_get_basis(void *model, unsigned char *statuses);
int shim_set_basis(void *model, const unsigned char *statuses);
int shim_set_cutoff(void *model, double cutoff);
void shim_free(void *model);

#ifdef __cplusplus
}
#endif
