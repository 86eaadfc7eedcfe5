/* The collectives of a sharded problem, over a duplicate of the host's communicator. MPI's lifetime is the host's. */
#include <rimini/plugin.h>
#include <stdio.h>
#include <stdlib.h>

#include "distributed/mpi_sum.h"

typedef struct Connection {
    const rimini_host* host;
    MPI_Comm communicator;
} Connection;

static int is_finalized(void) {
    int finalized = 0;
    MPI_Finalized(&finalized);
    return finalized;
}

static int32_t fail_in_mpi(const rimini_host* host, const char* action, int code) {
    char reason[MPI_MAX_ERROR_STRING] = "";
    char message[MPI_MAX_ERROR_STRING + 64];
    int length = 0;
    MPI_Error_string(code, reason, &length);
    snprintf(message, sizeof message, "MPI could not %s: %s", action, reason);
    return host->fail(host, RIMINI_ERROR_CALLBACK, message);
}

static int32_t sum(void* self, double* values, int64_t count) {
    const Connection* connection = self;
    const rimini_host* host = connection->host;
    if (is_finalized()) return host->fail(host, RIMINI_ERROR_STATE, "MPI_Finalize has been called; solve before that");
    const int code = sum_identically(connection->communicator, values, count);
    return code == MPI_SUCCESS ? RIMINI_OK : fail_in_mpi(host, "add up", code);
}

static void release(void* self) {
    Connection* connection = self;
    if (!is_finalized()) MPI_Comm_free(&connection->communicator);
    free(connection);
}

/* By default MPI aborts on an error. The duplicate inherits the handler that returns, and the host gets its own back.
 */
static int duplicate(MPI_Comm original, MPI_Comm* copy) {
    MPI_Errhandler handler = MPI_ERRHANDLER_NULL;
    int code = MPI_Comm_get_errhandler(original, &handler);
    if (code != MPI_SUCCESS) return code;
    MPI_Comm_set_errhandler(original, MPI_ERRORS_RETURN);
    code = MPI_Comm_dup(original, copy);
    MPI_Comm_set_errhandler(original, handler);
    MPI_Errhandler_free(&handler);
    return code;
}

static int32_t require_usable(const rimini_host* host, int32_t handle) {
    int initialized = 0;
    MPI_Initialized(&initialized);
    if (!initialized || is_finalized()) {
        return host->fail(host, RIMINI_ERROR_STATE,
                          "MPI is not running. Set the communicator between MPI_Init and MPI_Finalize, in a program "
                          "that uses the MPI that Rimini was built with");
    }
    /* Open MPI answers an unknown handle with a null pointer, on which any other call would abort. */
    MPI_Comm communicator = MPI_Comm_f2c(handle);
    int joins_two_groups = 0;
    if (communicator == MPI_COMM_NULL || !communicator ||
        MPI_Comm_test_inter(communicator, &joins_two_groups) != MPI_SUCCESS || joins_two_groups) {
        char message[160];
        snprintf(message, sizeof message,
                 "%d is not the Fortran handle of an intracommunicator. In C, pass MPI_Comm_c2f(communicator)",
                 (int)handle);
        return host->fail(host, RIMINI_ERROR_ARGUMENT, message);
    }
    return RIMINI_OK;
}

static int32_t connect_ranks(const rimini_host* host, int32_t handle, rimini_collectives* collectives) {
    const int32_t status = require_usable(host, handle);
    if (status != RIMINI_OK) return status;
    MPI_Comm communicator = MPI_COMM_NULL;
    const int code = duplicate(MPI_Comm_f2c(handle), &communicator);
    if (code != MPI_SUCCESS) return fail_in_mpi(host, "duplicate the communicator", code);

    Connection* connection = malloc(sizeof *connection);
    if (connection == NULL) {
        MPI_Comm_free(&communicator);
        return host->fail(host, RIMINI_ERROR_MEMORY, "there is not enough memory for a communicator");
    }
    *connection = (Connection){host, communicator};
    int rank = 0;
    int ranks = 0;
    MPI_Comm_rank(communicator, &rank);
    MPI_Comm_size(communicator, &ranks);
    *collectives = (rimini_collectives){sizeof *collectives, connection, rank, ranks, sum, release};
    return RIMINI_OK;
}

RIMINI_API const void* rimini_module_v1(void) {
    static const struct {
        int32_t (*connect)(const rimini_host* host, int32_t communicator, rimini_collectives* collectives);
    } table = {connect_ranks};
    return &table;
}
