/* Finds the point of the torus that lies furthest along (3, 0, 4). The argument is the plugin's file. */
#include <rimini/rimini.h>
#include <stdio.h>

static int32_t height(void* user, int64_t size, const double* x, double* cost, double* gradient) {
    const double* direction = user;
    *cost = 0;
    for (int64_t i = 0; i < size; ++i) {
        *cost -= direction[i] * x[i];
        if (gradient != NULL) gradient[i] = -direction[i];
    }
    return RIMINI_OK;
}

int main(int argc, char** argv) {
    double direction[3] = {3, 0, 4};
    double x[3] = {0, 1.5, 0};
    rimini_context* context = NULL;
    rimini_manifold* torus = NULL;
    rimini_problem* problem = NULL;
    rimini_solver* solver = NULL;

    const int failed = rimini_context_create(NULL, &context) < 0 ||
                       rimini_context_load_plugin(context, argc > 1 ? argv[1] : "./torus.so") < 0 ||
                       rimini_manifold_create(context, "torus(radius=0.5)", &torus) < 0 ||
                       rimini_problem_create(torus, height, direction, &problem) < 0 ||
                       rimini_solver_create(problem, NULL, &solver) < 0 || rimini_solver_run(solver, x, 3) < 0;
    if (failed) {
        fprintf(stderr, "%s\n", rimini_last_error());
    } else {
        printf("x = %.6f, z = %.6f\n", x[0], x[2]);
    }

    rimini_solver_destroy(solver);
    rimini_problem_destroy(problem);
    rimini_manifold_destroy(torus);
    rimini_context_destroy(context);
    return failed;
}
