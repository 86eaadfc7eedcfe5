#include <rimini/rimini.h>
#include <stdio.h>

int main(void) {
    double x[3] = {0.6, 0.48, 0.64}, gradient[3];
    rimini_context* context = NULL;
    rimini_manifold* sphere = NULL;
    rimini_problem* problem = NULL;
    rimini_solver* solver = NULL;
    int32_t request = RIMINI_REQUEST_DONE;
    int32_t status = rimini_context_create(NULL, &context);
    if (status == RIMINI_OK) status = rimini_manifold_create(context, "sphere(n=3)", &sphere);
    if (status == RIMINI_OK) status = rimini_problem_create_reverse(sphere, NULL, &problem);
    if (status == RIMINI_OK) status = rimini_solver_create(problem, "lbfgs", &solver);
    if (status == RIMINI_OK) status = rimini_solver_start(solver, x, 3);

    while (status == RIMINI_OK) {
        status = rimini_solver_ask(solver, &request, x, 3);
        if (request == RIMINI_REQUEST_DONE) break;
        double cost = 0;
        for (int i = 0; i < 3; ++i) {
            cost += (i + 1) * x[i] * x[i];
            gradient[i] = 2 * (i + 1) * x[i];
        }
        status = rimini_solver_tell(solver, RIMINI_OK, cost, gradient, 3);
    }

    puts(status == RIMINI_OK ? rimini_solver_message(solver) : rimini_last_error());
    rimini_solver_destroy(solver);
    rimini_problem_destroy(problem);
    rimini_manifold_destroy(sphere);
    rimini_context_destroy(context);
    return status != RIMINI_OK;
}
