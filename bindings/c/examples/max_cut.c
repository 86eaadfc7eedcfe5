/* The max-cut relaxation: a unit vector y[i] for each node, maximizing the sum over edges of (1 - y[i].y[j]) / 2.
 * The graph is a symmetric Matrix Market file, whose values are ignored; with no file it is a ring of 15 nodes. */
#include <math.h>
#include <rimini/rimini.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct {
    long nodes, edges, rank;
    long (*ends)[2]; /* counted from 0 */
} Graph;

static int read_graph(const char* path, Graph* graph) {
    char line[1025] = "%";
    FILE* file = fopen(path, "r");
    if (!file) return 0;
    while (line[0] == '%' && fgets(line, sizeof line, file)) continue;
    int ok = sscanf(line, "%ld %*s %ld", &graph->nodes, &graph->edges) == 2 && graph->nodes > 0 && graph->edges > 0 &&
             (graph->ends = calloc(graph->edges, sizeof *graph->ends));
    for (long k = 0, i = 0, j = 0; ok && k < graph->edges; ++k) {
        ok = fgets(line, sizeof line, file) && sscanf(line, "%ld %ld", &i, &j) == 2 && i > 0 && j > 0 &&
             i <= graph->nodes && j <= graph->nodes;
        graph->ends[k][0] = i - 1;
        graph->ends[k][1] = j - 1;
    }
    fclose(file);
    return ok;
}

static int make_ring(long nodes, Graph* graph) {
    graph->nodes = graph->edges = nodes;
    graph->ends = calloc(nodes, sizeof *graph->ends);
    for (long k = 0; graph->ends && k < nodes; ++k) {
        graph->ends[k][0] = k;
        graph->ends[k][1] = (k + 1) % nodes;
    }
    return graph->ends != NULL;
}

/* Entry l of node i is y[l + rank * i]. */
static int32_t negative_cut(void* user, int64_t size, const double* y, double* cost, double* gradient) {
    const Graph* graph = user;
    *cost = 0;
    for (int64_t k = 0; gradient && k < size; ++k) gradient[k] = 0;
    for (long k = 0; k < graph->edges; ++k) {
        const long i = graph->ends[k][0] * graph->rank, j = graph->ends[k][1] * graph->rank;
        double cosine = 0;
        for (long l = 0; l < graph->rank; ++l) cosine += y[i + l] * y[j + l];
        *cost -= (1 - cosine) / 2;
        if (!gradient) continue;
        for (long l = 0; l < graph->rank; ++l) gradient[i + l] += y[j + l] / 2;
        for (long l = 0; l < graph->rank; ++l) gradient[j + l] += y[i + l] / 2;
    }
    return RIMINI_OK;
}

/* The signs of any one coordinate split the nodes in two. */
static long best_cut(const Graph* graph, const double* y) {
    long best = 0;
    for (long l = 0; l < graph->rank; ++l) {
        long cut = 0;
        for (long k = 0; k < graph->edges; ++k) {
            cut += (y[graph->ends[k][0] * graph->rank + l] > 0) != (y[graph->ends[k][1] * graph->rank + l] > 0);
        }
        if (cut > best) best = cut;
    }
    return best;
}

int main(int argc, char** argv) {
    Graph graph = {0, 0, 0, NULL};
    if (!(argc > 1 ? read_graph(argv[1], &graph) : make_ring(15, &graph))) {
        fprintf(stderr, "cannot read the graph\n");
        free(graph.ends);
        return 1;
    }
    /* Vectors of this length are enough to reach the optimum of the semidefinite program. */
    graph.rank = (long)ceil(sqrt(2.0 * (double)graph.nodes));
    char spec[80];
    snprintf(spec, sizeof spec, "oblique(n=%ld, p=%ld)", graph.rank, graph.nodes);

    rimini_context* context = NULL;
    rimini_manifold* oblique = NULL;
    rimini_problem* problem = NULL;
    rimini_solver* solver = NULL;
    int failed = rimini_context_create(NULL, &context) < 0 || rimini_manifold_create(context, spec, &oblique) < 0;
    const int64_t size = failed ? 1 : rimini_manifold_size(oblique);
    double *y = calloc(size, sizeof *y), cost = 0;
    failed = failed || !y || rimini_problem_create(oblique, negative_cut, &graph, &problem) < 0 ||
             rimini_problem_initial_point(problem, 1, y, size) < 0 ||
             rimini_solver_create(problem, NULL, &solver) < 0 || rimini_solver_run(solver, y, size) < 0 ||
             rimini_solver_get(solver, "cost", &cost) < 0;
    if (failed) {
        fprintf(stderr, "%s\n", y ? rimini_last_error() : "out of memory");
    } else {
        printf("relaxation %.4f\nrounded to a cut of %ld edges\n", -cost, best_cut(&graph, y));
    }
    rimini_solver_destroy(solver);
    rimini_problem_destroy(problem);
    rimini_manifold_destroy(oblique);
    rimini_context_destroy(context);
    free(y);
    free(graph.ends);
    return failed;
}
