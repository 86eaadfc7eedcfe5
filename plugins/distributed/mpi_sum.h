/* A sum over the ranks that gives each the same bits. */
#ifndef RIMINI_MPI_SUM_H
#define RIMINI_MPI_SUM_H

#include <mpi.h>
#include <stdint.h>

/* MPI_Allreduce may add in another order on each rank, so one rank adds and tells the others. Returns MPI's code. */
static inline int sum_identically(MPI_Comm communicator, double* values, int64_t count) {
    const int64_t longest_message = 1 << 27; /* MPI counts in an int */
    int rank = 0;
    int code = MPI_Comm_rank(communicator, &rank);
    for (int64_t first = 0; first < count && code == MPI_SUCCESS; first += longest_message) {
        const int length = (int)(count - first < longest_message ? count - first : longest_message);
        double* part = values + first;
        code = rank == 0 ? MPI_Reduce(MPI_IN_PLACE, part, length, MPI_DOUBLE, MPI_SUM, 0, communicator)
                         : MPI_Reduce(part, NULL, length, MPI_DOUBLE, MPI_SUM, 0, communicator);
        if (code == MPI_SUCCESS) code = MPI_Bcast(part, length, MPI_DOUBLE, 0, communicator);
    }
    return code;
}

#endif
