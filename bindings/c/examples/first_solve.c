#include <rimini/rimini.h>
#include <stdio.h>

/* x'Ax for A = diag(1, 2, 3), and its ordinary Euclidean gradient. */
static int32_t quadratic(void* user, int64_t size, const double* x, double* cost, double* gradient) {
    const double* diagonal = user;
    *cost = 0;
    for (int64_t i = 0; i < size; ++i) {
        *cost += diagonal[i] * x[i] * x[i];
        if (gradient != NULL) gradient[i] = 2 * diagonal[i] * x[i];
    }
    return RIMINI_OK;
}

int main(void) {
    double diagonal[3] = {1, 2, 3}, x[3] = {0.6, 0.48, 0.64}, cost = 0;
    rimini_context* context = NULL;
    rimini_manifold* sphere = NULL;
    rimini_problem* problem = NULL;
    rimini_solver* solver = NULL;
    int failed = rimini_context_create(NULL, &context) || rimini_manifold_create(context, "sphere(n=3)", &sphere) ||
                 rimini_problem_create(sphere, quadratic, diagonal, &problem) ||
                 rimini_solver_create(problem, "auto", &solver) || rimini_solver_run(solver, x, 3) ||
                 rimini_solver_get(solver, "cost", &cost);
    if (failed) fprintf(stderr, "%s\n", rimini_last_error());
    if (!failed) printf("cost %.6f at x[0] = %.6f: %s\n", cost, x[0], rimini_solver_stop_reason(solver));
    rimini_solver_destroy(solver), rimini_problem_destroy(problem);
    rimini_manifold_destroy(sphere), rimini_context_destroy(context);
    return failed;
}
