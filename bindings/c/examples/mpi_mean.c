/* The mean of points on a circle of latitude, of which each rank makes and keeps its own. */
#include <math.h>
#include <mpi.h>
#include <rimini/rimini.h>
#include <stdio.h>

enum { COUNT = 12 };

int main(int argc, char** argv) {
    int rank = 0, ranks = 1;
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);

    double points[COUNT][3], x[3];
    int64_t own = 0;
    for (int i = rank; i < COUNT; i += ranks, ++own) {
        const double angle = 2 * acos(-1) * i / COUNT;
        points[own][0] = 0.6 * cos(angle);
        points[own][1] = 0.6 * sin(angle);
        points[own][2] = 0.8;
    }

    rimini_context* context = NULL;
    rimini_manifold* sphere = NULL;
    rimini_problem* mean = NULL;
    rimini_solver* solver = NULL;
    int failed = rimini_context_create("threads=1", &context) ||
                 rimini_manifold_create(context, "sphere(n=3)", &sphere) ||
                 rimini_problem_create_builtin(sphere, "frechet_mean", &mean) ||
                 rimini_problem_set_communicator(mean, MPI_Comm_c2f(MPI_COMM_WORLD));
    if (!failed) {
        /* If one rank's data is refused, the next collective call reports that on every rank. */
        rimini_problem_set_dense(mean, "points", 3, own, points[0]);
        failed = rimini_problem_initial_point(mean, 0, x, 3) || rimini_solver_create(mean, "auto", &solver) ||
                 rimini_solver_run(solver, x, 3);
    }
    if (failed) fprintf(stderr, "%s\n", rimini_last_error());
    if (!failed && rank == 0) printf("the mean is %.6f from the pole\n", hypot(hypot(x[0], x[1]), x[2] - 1));
    rimini_solver_destroy(solver), rimini_problem_destroy(mean);
    rimini_manifold_destroy(sphere), rimini_context_destroy(context);
    MPI_Finalize();
    return failed;
}
