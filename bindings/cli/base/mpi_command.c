#include "base/mpi_command.h"

#include <rimini/rimini.h>
#include <stddef.h>

#include "distributed/mpi_sum.h"

static void start(struct rimini_world* world) {
    int provided = 0;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &world->rank);
    MPI_Comm_size(MPI_COMM_WORLD, &world->ranks);
    world->communicator = MPI_Comm_c2f(MPI_COMM_WORLD);

    MPI_Comm machine = MPI_COMM_NULL;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_size(machine, &world->ranks_on_this_machine);
    MPI_Comm_free(&machine);
}

static void sum(double* values, int64_t count) { sum_identically(MPI_COMM_WORLD, values, count); }

/* mpirun kills the job when one rank exits with an error, so none may leave before rank 0 has written everything. */
static void finish(void) {
    MPI_Barrier(MPI_COMM_WORLD);
    MPI_Finalize();
}

RIMINI_API const void* rimini_module_v1(void) {
    static const struct rimini_mpi_command table = {start, sum, finish};
    return &table;
}
