/* Rotation averaging: the orientations R[i] of cameras, from noisy measurements M of R[i]^T R[j]. */
#include <math.h>
#include <rimini/rimini.h>
#include <stdio.h>

enum { CAMERAS = 4, SIZE = 9 * CAMERAS, EDGES = 4 };

typedef struct {
    int64_t i, j;
    double turn[3]; /* as measured: the axis times the angle */
    double m[9];    /* the same as a matrix */
} Edge;

/* Writes R[i] M, which is what the edge says that R[j] is. */
static void predict(const Edge* edge, const double* r, double* prediction) {
    for (int k = 0; k < 9; ++k) {
        prediction[k] = 0;
        for (int l = 0; l < 3; ++l) prediction[k] += r[9 * edge->i + (k % 3 + 3 * l)] * edge->m[l + k / 3 * 3];
    }
}

/* Writes R[i] M - R[j], and returns its squared norm. */
static double residual(const Edge* edge, const double* r, double* e) {
    double square = 0;
    predict(edge, r, e);
    for (int k = 0; k < 9; ++k) {
        e[k] -= r[9 * edge->j + k];
        square += e[k] * e[k];
    }
    return square;
}

static int32_t disagreement(void* user, int64_t size, const double* r, double* cost, double* gradient) {
    const Edge* edges = user;
    *cost = 0;
    for (int k = 0; gradient && k < size; ++k) gradient[k] = 0;
    for (const Edge* edge = edges; edge < edges + EDGES; ++edge) {
        double e[9];
        *cost += residual(edge, r, e) / 2;
        for (int k = 0; gradient && k < 9; ++k) {
            gradient[9 * edge->j + k] -= e[k];
            for (int l = 0; l < 3; ++l) gradient[9 * edge->i + k] += e[k % 3 + 3 * l] * edge->m[k / 3 + 3 * l];
        }
    }
    return RIMINI_OK;
}

int main(void) {
    Edge edges[EDGES] = {{0, 1, {0.10, -0.05, 1.60}, {0}},
                         {1, 2, {0.20, 0.10, 1.50}, {0}},
                         {2, 3, {-0.10, 0.15, 1.65}, {0}},
                         {3, 0, {0.05, -0.20, 1.55}, {0}}};
    const double identity[9] = {1, 0, 0, 0, 1, 0, 0, 0, 1};
    double r[SIZE] = {1, 0, 0, 0, 1, 0, 0, 0, 1}, e[9];
    rimini_context* context = NULL;
    rimini_manifold *one = NULL, *all = NULL;
    rimini_problem* problem = NULL;
    rimini_solver* solver = NULL;

    int failed = rimini_context_create(NULL, &context) < 0 ||
                 rimini_manifold_create(context, "rotation(n=3)", &one) < 0 ||
                 rimini_manifold_create(context, "power(rotation(n=3), count=4)", &all) < 0;
    for (Edge* edge = edges; !failed && edge < edges + EDGES; ++edge) {
        const double* w = edge->turn;
        const double skew[9] = {0, w[2], -w[1], -w[2], 0, w[0], w[1], -w[0], 0};
        failed = rimini_manifold_exp(one, identity, skew, edge->m) < 0;
        /* The cost has local minima, so start by chaining the measurements. */
        if (edge->j > 0) predict(edge, r, r + 9 * edge->j);
    }
    failed = failed || rimini_problem_create(all, disagreement, edges, &problem) < 0 ||
             rimini_solver_create(problem, NULL, &solver) < 0 || rimini_solver_run(solver, r, SIZE) < 0;

    if (failed) fprintf(stderr, "%s\n", rimini_last_error());
    for (const Edge* edge = edges; !failed && edge < edges + EDGES; ++edge) {
        const double angle = 2 * asin(sqrt(residual(edge, r, e) / 8));
        printf("cameras %d and %d: off by %.4f degrees\n", (int)edge->i, (int)edge->j, angle * 180 / acos(-1));
    }
    rimini_solver_destroy(solver);
    rimini_problem_destroy(problem);
    rimini_manifold_destroy(all);
    rimini_manifold_destroy(one);
    rimini_context_destroy(context);
    return failed;
}
