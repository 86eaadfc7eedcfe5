/* Solves the problems of README.md, checks them against their closed forms, and writes the results to a file. */
#include <math.h>
#include <rimini/rimini.h>
#include <stdio.h>
#include <string.h>

enum { max_size = 9 };

/* Arrays are column-major. Without an objective the problem is the mean of the two points in `data`. */
typedef struct shared_problem {
    const char* name;
    const char* manifold;
    int64_t rows, columns;
    rimini_objective objective;
    double data[max_size];
    double start[max_size];
    double cost;
    double scale; /* the minimizer is this multiple of `pattern` */
    double pattern[max_size];
} shared_problem;

static int32_t diagonal_form(void* user, int64_t size, const double* x, double* cost, double* gradient) {
    const double* diagonal = user;
    *cost = 0;
    for (int64_t i = 0; i < size; ++i) {
        *cost += diagonal[i] * x[i] * x[i];
        if (gradient) gradient[i] = 2 * diagonal[i] * x[i];
    }
    return RIMINI_OK;
}

static int32_t distance_to_target(void* user, int64_t size, const double* x, double* cost, double* gradient) {
    const double* target = user;
    *cost = 0;
    for (int64_t i = 0; i < size; ++i) {
        *cost += (x[i] - target[i]) * (x[i] - target[i]) / 2;
        if (gradient) gradient[i] = x[i] - target[i];
    }
    return RIMINI_OK;
}

static int solve(rimini_context* context, shared_problem* p, double* x, double* cost) {
    const int64_t size = p->rows * p->columns;
    rimini_manifold* manifold = NULL;
    rimini_problem* problem = NULL;
    rimini_solver* solver = NULL;
    double converged = 0;

    memcpy(x, p->start, sizeof p->start);
    const int failed = rimini_manifold_create(context, p->manifold, &manifold) ||
                       (p->objective ? rimini_problem_create(manifold, p->objective, p->data, &problem)
                                     : rimini_problem_create_builtin(manifold, "frechet_mean", &problem) ||
                                           rimini_problem_set_dense(problem, "points", size, 2, p->data)) ||
                       rimini_solver_create(problem, "auto(gradient_tolerance=1e-10)", &solver) ||
                       rimini_solver_run(solver, x, size) || rimini_solver_get(solver, "cost", cost) ||
                       rimini_solver_get(solver, "converged", &converged);
    if (failed || converged != 1) {
        fprintf(stderr, "%s: %s\n", p->name, failed ? rimini_last_error() : rimini_solver_message(solver));
    }
    rimini_solver_destroy(solver);
    rimini_problem_destroy(problem);
    rimini_manifold_destroy(manifold);
    return !failed && converged == 1;
}

static int near(const char* name, double found, double expected) {
    if (fabs(found - expected) <= 1e-9) return 1;
    fprintf(stderr, "%s: found %.17g where the closed form has %.17g\n", name, found, expected);
    return 0;
}

static int solve_and_record(rimini_context* context, shared_problem* p, FILE* file) {
    double x[max_size];
    double cost = 0;
    if (!solve(context, p, x, &cost)) return 0;

    /* An even cost has its minimizer's negative as a minimizer too. */
    const double sign = p->objective == diagonal_form ? copysign(1, x[0]) : 1;
    int right = near(p->name, cost, p->cost);
    fprintf(file, "%s %d %d %.17g", p->name, (int)p->rows, (int)p->columns, cost);
    for (int64_t i = 0; i < p->rows * p->columns; ++i) {
        right &= near(p->name, x[i], sign * p->scale * p->pattern[i]);
        fprintf(file, " %.17g", x[i]);
    }
    fputc('\n', file);
    return right;
}

int main(int argc, char** argv) {
    /* Each target is Q S with S positive definite, so its nearest orthonormal matrix is Q, at the cost |S - I|^2 / 2.
     * The mean of 2x2 matrices A and B of one determinant is A + B scaled to that determinant. Here inv(A) B has the
     * eigenvalues (4 + sqrt 7) / 3 and its inverse. */
    const double log_eigenvalue = log((4 + sqrt(7)) / 3);
    /* clang-format off */
    shared_problem problems[] = {
        {"sphere", "sphere(n=3)", 3, 1, diagonal_form, {1, 2, 3}, {2.0 / 3, 2.0 / 3, 1.0 / 3},
         1, 1, {1, 0, 0}},
        {"stiefel", "stiefel(n=3, p=2)", 3, 2, distance_to_target, {3, 6, 0, -1, 8, 5}, {1, 0, 0, 0, 1, 0},
         53.5, 1.0 / 3, {2, 2, -1, -1, 2, 2}},
        {"rotation", "rotation(n=3)", 3, 3, distance_to_target, {2, 2, -1, -2, 4, 4, 6, -3, 6},
         {1, 0, 0, 0, 1, 0, 0, 0, 1},
         46.5, 1.0 / 3, {2, 2, -1, -1, 2, 2, 2, -1, 2}},
        {"spd_mean", "spd(n=2)", 2, 2, NULL, {2, 1, 1, 2, 1, 0, 0, 3}, {1, 0, 0, 1},
         log_eigenvalue * log_eigenvalue / 4, sqrt(3.0 / 14), {3, 1, 1, 5}},
    };
    /* clang-format on */

    FILE* file = argc == 2 ? fopen(argv[1], "w") : NULL;
    if (!file) {
        fputs("usage: shared_problems FILE, where FILE can be written\n", stderr);
        return 2;
    }
    rimini_context* context = NULL;
    int right = rimini_context_create(NULL, &context) == RIMINI_OK;
    for (size_t i = 0; i < sizeof problems / sizeof problems[0]; ++i) {
        right &= solve_and_record(context, &problems[i], file);
    }
    rimini_context_destroy(context);
    return fclose(file) == 0 && right ? 0 : 1;
}
