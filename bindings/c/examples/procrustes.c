/* Orthogonal Procrustes: the rotation R that takes the points a[k] nearest to the points b[k]. */
#include <math.h>
#include <rimini/rimini.h>
#include <stdio.h>

enum { POINTS = 5 };
static const double a[POINTS][3] = {{3, 0, 0}, {0, 3, 0}, {0, 0, 3}, {3, 3, 0}, {-3, 0, 3}};
static const double b[POINTS][3] = {{2.1, 1.9, -1}, {-0.9, 2, 2.1}, {2, -1.1, 1.9}, {1, 4.1, 0.9}, {0.1, -3, 3.1}};

/* The mean of |R a - b|^2. Entry (i, j) of R is r[i + 3 * j]. */
static int32_t misfit(void* user, int64_t size, const double* r, double* cost, double* gradient) {
    (void)user;
    *cost = 0;
    for (int i = 0; gradient && i < size; ++i) gradient[i] = 0;
    for (int k = 0; k < POINTS; ++k) {
        for (int i = 0; i < 3; ++i) {
            const double error = r[i] * a[k][0] + r[i + 3] * a[k][1] + r[i + 6] * a[k][2] - b[k][i];
            *cost += error * error / POINTS;
            for (int j = 0; gradient && j < 3; ++j) gradient[i + 3 * j] += 2 * error * a[k][j] / POINTS;
        }
    }
    return RIMINI_OK;
}

int main(void) {
    rimini_context* context = NULL;
    rimini_manifold* rotations = NULL;
    rimini_problem* problem = NULL;
    rimini_solver* solver = NULL;
    double r[9] = {1, 0, 0, 0, 1, 0, 0, 0, 1}, cost = 0;

    const int failed = rimini_context_create(NULL, &context) < 0 ||
                       rimini_manifold_create(context, "rotation(n=3)", &rotations) < 0 ||
                       rimini_problem_create(rotations, misfit, NULL, &problem) < 0 ||
                       rimini_solver_create(problem, NULL, &solver) < 0 || rimini_solver_run(solver, r, 9) < 0 ||
                       rimini_solver_get(solver, "cost", &cost) < 0;
    if (failed) {
        fprintf(stderr, "%s\n", rimini_last_error());
    } else {
        for (int i = 0; i < 3; ++i) printf("%9.5f %9.5f %9.5f\n", r[i], r[i + 3], r[i + 6]);
        printf("root mean square error %.6f\n", sqrt(cost));
    }
    rimini_solver_destroy(solver);
    rimini_problem_destroy(problem);
    rimini_manifold_destroy(rotations);
    rimini_context_destroy(context);
    return failed;
}
