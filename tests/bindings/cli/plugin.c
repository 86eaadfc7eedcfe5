/* A stranger's manifold and problem, for --plugin, list and check-plugin. */
#include <rimini/plugin.h>
#include <stdlib.h>
#include <string.h>

static int32_t create_flat(const rimini_host* host, const rimini_options* options, rimini_manifold_info* info,
                           void** self) {
    info->size = info->dimension = (int64_t)host->option_number(options, "length");
    *self = NULL;
    return RIMINI_OK;
}

static int32_t project_point(const rimini_geometry* m, double* x, double* defect) {
    (void)m, (void)x;
    *defect = 0;
    return RIMINI_OK;
}

static int32_t project_tangent(const rimini_geometry* m, const double* x, const double* ambient, double* v) {
    (void)x;
    memmove(v, ambient, m->info->size * sizeof *v);
    return RIMINI_OK;
}

static int32_t convert_gradient(const rimini_geometry* m, const double* x, const double* euclidean, double* gradient) {
    project_tangent(m, x, euclidean, gradient);
#ifdef WRONG_GRADIENT
    gradient[0] *= 2;
#endif
    return RIMINI_OK;
}

static int32_t move(const rimini_geometry* m, const double* x, const double* d, double t, double* y) {
    for (int64_t i = 0; i < m->info->size; ++i) y[i] = x[i] + t * d[i];
    return RIMINI_OK;
}

static int32_t subtract(const rimini_geometry* m, const double* x, int64_t count, const double* points, double* v) {
    for (int64_t i = 0; i < count * m->info->size; ++i) v[i] = points[i] - x[i % m->info->size];
    return RIMINI_OK;
}

static const rimini_manifold_table flat = {.struct_size = sizeof flat,
                                           .create = create_flat,
                                           .project_point = project_point,
                                           .project_tangent = project_tangent,
                                           .exp = move,
                                           .log = subtract,
                                           .convert_gradient = convert_gradient};

static int32_t create_problem(const rimini_host* host, const rimini_options* options, const rimini_geometry* m,
                              void** self) {
    (void)host, (void)options, (void)m;
    *self = calloc(2, sizeof(double));
    return *self != NULL ? RIMINI_OK : RIMINI_ERROR_MEMORY;
}

static int32_t set_data(void* self, const char* name, const rimini_data* data) {
    if (strcmp(name, "matrix") != 0 || data->rows != 2) return RIMINI_ERROR_ARGUMENT;
    memcpy(self, data->values, 2 * sizeof(double));
    return RIMINI_OK;
}

static int32_t open_problem(void* self, const rimini_geometry* m, rimini_problem_info* info, void** evaluator) {
    (void)m;
    info->flags = RIMINI_PROBLEM_EUCLIDEAN;
    *evaluator = self;
    return RIMINI_OK;
}

static int32_t evaluate(void* evaluator, const double* x, double* cost, double* gradient) {
    const double* column = evaluator;
    *cost = -column[0] * x[0] - column[1] * x[1];
    for (int i = 0; gradient != NULL && i < 2; ++i) gradient[i] = -column[i];
    return RIMINI_OK;
}

static const rimini_problem_table first_column = {.struct_size = sizeof first_column,
                                                  .data = "matrix",
                                                  .create = create_problem,
                                                  .destroy = free,
                                                  .set_data = set_data,
                                                  .open = open_problem,
                                                  .evaluate = evaluate};

static const rimini_option length = {
    sizeof length, "length", RIMINI_OPTION_INTEGER, RIMINI_OPTION_REQUIRED, 1, 1e6, NULL, "How many numbers.", NULL};

static const rimini_descriptor descriptors[] = {
    {sizeof(rimini_descriptor), RIMINI_KIND_MANIFOLD, 1, "flat", "A flat space.", "flat(length=3)", &length, &flat},
    {sizeof(rimini_descriptor), RIMINI_KIND_PROBLEM, 0, "first_column",
     "Maximizes the product with the first column of a matrix of two rows.", NULL, NULL, &first_column}};

const rimini_descriptor* rimini_plugin_v1(int32_t index) { return index < 2 ? &descriptors[index] : NULL; }
