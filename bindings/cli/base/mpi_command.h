/* The table of the module that runs MPI for the command, which is MPI's host under --mpi but does not link it. */
#ifndef RIMINI_MPI_COMMAND_H
#define RIMINI_MPI_COMMAND_H

#include <stdint.h>

struct rimini_world {
    int rank;
    int ranks;
    int ranks_on_this_machine;
    int32_t communicator; /* its Fortran handle */
};

/* MPI's own handler ends the job on any error. */
struct rimini_mpi_command {
    void (*start)(struct rimini_world* world);
    void (*sum)(double* values, int64_t count);
    void (*finish)(void); /* NOLINT(modernize-redundant-void-arg): this header is also C */
};

#endif
