/* The main job from C. It prints what the examples of the same name print. */
#include <rimini/rimini.h>
#include <stdio.h>

int main(void) {
    const double points[] = {2, 1, 1, 2, 1, 0, 0, 3};
    double x[] = {1, 0, 0, 1};
    rimini_context* context = NULL;
    rimini_manifold* manifold = NULL;
    rimini_problem* problem = NULL;
    rimini_solver* solver = NULL;

    const int failed = rimini_context_create(NULL, &context) ||
                       rimini_manifold_create(context, "spd(n=2)", &manifold) ||
                       rimini_problem_create_builtin(manifold, "frechet_mean", &problem) ||
                       rimini_problem_set_dense(problem, "points", 4, 2, points) ||
                       rimini_solver_create(problem, NULL, &solver) || rimini_solver_run(solver, x, 4);
    if (failed) {
        fprintf(stderr, "%s\n", rimini_last_error());
    } else {
        printf("mean %.6f %.6f %.6f\n", x[0], x[1], x[3]);
    }
    rimini_solver_destroy(solver);
    rimini_problem_destroy(problem);
    rimini_manifold_destroy(manifold);
    rimini_context_destroy(context);
    return failed;
}
