/* Fits generated ratings of the Netflix shape, and prints one line of JSON. The one argument is the fraction of the
 * columns and entries to take. Each column has its own random stream, so the data does not depend on the ranks. */
#include <math.h>
#include <mpi.h>
#include <rimini/rimini.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { ROWS = 17770, RANK = 5, SIZE = ROWS * RANK, FEWEST_PER_COLUMN = 10, HELD_OUT_PER_COLUMN = 3 };
static const double all_columns = 480189;
static const double all_entries = 1e8;
static const double noise = 0.5; /* the signal has a variance of 1 */

typedef struct Entries {
    int64_t count;
    int64_t* row;
    int64_t* column;
    double* value;
} Entries;

static void require(int holds, const char* complaint) {
    if (holds) return;
    fprintf(stderr, "%s\n", complaint);
    MPI_Abort(MPI_COMM_WORLD, 1);
}

static void check(int32_t status) { require(status >= 0, rimini_last_error()); }

static void* allocate(int64_t count, size_t size) {
    void* memory = calloc((size_t)count + 1, size);
    require(memory != NULL, "out of memory");
    return memory;
}

/* SplitMix64 */
static uint64_t next_bits(uint64_t* state) {
    uint64_t z = *state += 0x9e3779b97f4a7c15U;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9U;
    z = (z ^ (z >> 27)) * 0x94d049bb133111ebU;
    return z ^ (z >> 31);
}

static double uniform(uint64_t* state) { return (double)(next_bits(state) >> 11) * 0x1p-53; }

/* Mean 0 and variance 1: the sum of four uniform numbers. */
static double bell(uint64_t* state) {
    const uint64_t bits = next_bits(state);
    const uint64_t sum = (bits & 65535) + (bits >> 16 & 65535) + (bits >> 32 & 65535) + (bits >> 48);
    return ((double)sum / 65535 - 2) * sqrt(3);
}

/* Where each column's entries begin. Beyond the fewest, their numbers are exponentially distributed. */
static int64_t* column_starts(int64_t columns, int64_t entries) {
    double* running = allocate(columns + 1, sizeof *running);
    int64_t* starts = allocate(columns + 1, sizeof *starts);
    uint64_t state = 1;
    for (int64_t j = 0; j < columns; ++j) running[j + 1] = running[j] - log(1 - uniform(&state));
    const double spare = (double)(entries - FEWEST_PER_COLUMN * columns);
    for (int64_t j = 0; j <= columns; ++j) {
        starts[j] = FEWEST_PER_COLUMN * j + llround(spare * running[j] / running[columns]);
    }
    free(running);
    return starts;
}

static Entries room_for(int64_t count) {
    return (Entries){0, allocate(count, sizeof(int64_t)), allocate(count, sizeof(int64_t)),
                     allocate(count, sizeof(double))};
}

/* The most popular rows are observed a hundred times as often as the least. */
static void generate(const int64_t* starts, int64_t first, int64_t last, Entries* observed, Entries* held_out) {
    static double u[ROWS][RANK];
    static int64_t last_seen_in[ROWS];
    uint64_t state = 2;
    for (int i = 0; i < SIZE; ++i) u[i / RANK][i % RANK] = bell(&state);
    for (int64_t j = first; j < last; ++j) {
        uint64_t seed = (uint64_t)j + 3;
        state = next_bits(&seed);
        double w[RANK];
        for (int k = 0; k < RANK; ++k) w[k] = bell(&state) / sqrt(RANK);
        for (int64_t drawn = -HELD_OUT_PER_COLUMN; drawn < starts[j + 1] - starts[j];) {
            const double place = uniform(&state);
            const int64_t i = (int64_t)(ROWS * place * place) * 7919 % ROWS;
            if (last_seen_in[i] == j + 1) continue;
            last_seen_in[i] = j + 1;
            double value = noise * bell(&state);
            for (int k = 0; k < RANK; ++k) value += u[i][k] * w[k];
            Entries* to = drawn++ < 0 ? held_out : observed;
            to->row[to->count] = i;
            to->column[to->count] = j - first;
            to->value[to->count++] = value;
        }
    }
}

static double memory_in_bytes(const char* field) {
    FILE* status = fopen("/proc/self/status", "r");
    require(status != NULL, "cannot read /proc/self/status");
    char line[256];
    double kilobytes = NAN;
    while (fgets(line, sizeof line, status) != NULL) {
        if (strncmp(line, field, strlen(field)) == 0) kilobytes = strtod(line + strlen(field), NULL);
    }
    fclose(status);
    return 1024 * kilobytes;
}

static double total(double value) {
    MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
    return value;
}

static double time_when_all_are_here(void) {
    MPI_Barrier(MPI_COMM_WORLD);
    return MPI_Wtime();
}

static double figure(const rimini_solver* solver, const char* name) {
    double value = 0;
    check(rimini_solver_get(solver, name, &value));
    return value;
}

static double held_out_error(rimini_problem* problem, const double* x, int64_t columns, const Entries* held_out) {
    double* predicted = allocate(held_out->count, sizeof *predicted);
    check(rimini_problem_set_sparse(problem, "queries", ROWS, columns, held_out->count, held_out->row, held_out->column,
                                    held_out->value));
    check(rimini_problem_result(problem, "predictions", x, SIZE, predicted, held_out->count));
    double squares = 0;
    for (int64_t k = 0; k < held_out->count; ++k) squares += pow(predicted[k] - held_out->value[k], 2);
    free(predicted);
    return sqrt(total(squares) / total((double)held_out->count));
}

int main(int count, char** words) {
    MPI_Init(&count, &words);
    int rank = 0;
    int ranks = 0;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    const double fraction = count == 2 ? strtod(words[1], NULL) : 0;
    require(fraction >= 1e-4 && fraction <= 100, "usage: bench_netflix FRACTION, from 0.0001 to 100");
    const int64_t columns = llround(fraction * all_columns), entries = llround(fraction * all_entries);
    const int64_t first = columns * rank / ranks, last = columns * (rank + 1) / ranks;
    int64_t* starts = column_starts(columns, entries);
    Entries observed = room_for(starts[last] - starts[first]);
    Entries held_out = room_for(HELD_OUT_PER_COLUMN * (last - first));
    generate(starts, first, last, &observed, &held_out);
    free(starts);

    static double x[SIZE];
    rimini_context* context = NULL;
    rimini_manifold* manifold = NULL;
    rimini_problem* problem = NULL;
    rimini_solver* solver = NULL;
    const double memory_before = memory_in_bytes("VmRSS:");
    check(rimini_context_create("threads=1", &context));
    check(rimini_manifold_create(context, "grassmann(n=17770, p=5)", &manifold));
    check(rimini_problem_create_builtin(manifold, "matrix_completion(lambda=0.01)", &problem));
    check(rimini_problem_set_communicator(problem, MPI_Comm_c2f(MPI_COMM_WORLD)));

    const double began = time_when_all_are_here();
    check(rimini_problem_set_sparse(problem, "entries", ROWS, last - first, observed.count, observed.row,
                                    observed.column, observed.value));
    const double loaded = time_when_all_are_here();
    check(rimini_problem_initial_point(problem, 0, x, SIZE));
    const double started = time_when_all_are_here();
    check(rimini_solver_create(problem, "auto", &solver));
    check(rimini_solver_run(solver, x, SIZE));
    const double solved = time_when_all_are_here();
    const double memory = total(memory_in_bytes("VmHWM:") - memory_before);
    const double error = held_out_error(problem, x, last - first, &held_out);

    if (rank == 0) {
        printf("{\"ranks\": %d, \"entries\": %.0f, \"noise\": %g, \"held_out_error\": %.17g, \"memory\": %.0f, ", ranks,
               (double)entries, noise, error, memory);
        const char* names[] = {"converged", "cost", "iterations", "gradient_evaluations", "rounds", "bytes"};
        for (int k = 0; k < 6; ++k) printf("\"%s\": %.17g, ", names[k], figure(solver, names[k]));
        printf("\"load\": %g, \"start\": %g, \"solve\": %g}\n", loaded - began, started - loaded, solved - started);
    }
    rimini_solver_destroy(solver);
    rimini_problem_destroy(problem);
    rimini_manifold_destroy(manifold);
    rimini_context_destroy(context);
    MPI_Finalize();
    return 0;
}
