/* A program of release 1.0, which takes the path of the plugin beside it. It never changes. */
#include <math.h>
#include <rimini/rimini.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void expect(int holds, const char* what) {
    if (holds) return;
    fprintf(stderr, "failed: %s (%s)\n", what, rimini_last_error());
    exit(1);
}

static void solves_to(rimini_problem* problem, const char* spec, double answer) {
    rimini_solver* solver = NULL;
    double x = 1, converged = 0;
    expect(rimini_solver_create(problem, spec, &solver) == RIMINI_OK, spec);
    expect(rimini_solver_set(solver, "gradient_tolerance", 1e-10) == RIMINI_OK, "setting a tolerance");
    expect(rimini_solver_run(solver, &x, 1) == RIMINI_OK, "the run");
    expect(rimini_solver_get(solver, "converged", &converged) == RIMINI_OK && converged == 1, "convergence");
    expect(strcmp(rimini_solver_stop_reason(solver), "gradient_tolerance") == 0, "the stop reason");
    expect(fabs(x - answer) < 1e-8, "the answer");
    rimini_solver_destroy(solver);
}

int main(int argc, char** argv) {
    const char* manifolds[] = {"frozen_ray", "spd(n=1)"};
    const double points[] = {2, 8};
    rimini_context* context = NULL;
    expect(argc == 2 && rimini_context_create("threads=2", &context) == RIMINI_OK, "the context");
    expect(rimini_context_load_plugin(context, argv[1]) == RIMINI_OK, "loading the plugin");

    for (int i = 0; i < 2; ++i) {
        rimini_manifold* manifold = NULL;
        rimini_problem *root = NULL, *mean = NULL;
        double distance = 0;
        expect(rimini_manifold_create(context, manifolds[i], &manifold) == RIMINI_OK, manifolds[i]);
        expect(rimini_manifold_distance(manifold, &points[0], &points[1], &distance) == RIMINI_OK, "a distance");
        expect(fabs(distance - log(4)) < 1e-14, "the distance of 2 and 8");
        expect(rimini_problem_create_builtin(manifold, "frozen_root(level=9)", &root) == RIMINI_OK, "the problem");
        expect(rimini_problem_create_builtin(manifold, "frechet_mean", &mean) == RIMINI_OK, "the mean");
        expect(rimini_problem_set_dense(mean, "points", 1, 2, points) == RIMINI_OK, "the points");
        solves_to(root, "auto", 3);
        solves_to(mean, "rgd(L=2)", 4);
        if (i == 0) solves_to(root, "frozen_descent", 3);
        rimini_problem_destroy(root);
        rimini_problem_destroy(mean);
        rimini_manifold_destroy(manifold);
    }
    rimini_context_destroy(context);
    return 0;
}
