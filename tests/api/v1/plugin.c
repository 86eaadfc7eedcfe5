/* A plugin of release 1.0, with a manifold, a problem and an algorithm. Like the headers beside it, it never changes.
 */
#include <math.h>
#include <rimini/plugin.h>
#include <stdlib.h>

/* The positive numbers with the metric of their logarithms. A tangent is stored as v / x. */

static int32_t ray_create(const rimini_host* host, const rimini_options* options, rimini_manifold_info* info,
                          void** self) {
    (void)host, (void)options, (void)self;
    info->size = info->dimension = 1;
    info->curvature_min = info->curvature_max = 0;
    return RIMINI_OK;
}

static int32_t ray_point(const rimini_geometry* m, double* x, double* defect) {
    *defect = 0;
    return *x > 0 ? RIMINI_OK : m->host->fail(m->host, RIMINI_ERROR_POINT, "is not positive");
}

static int32_t divided(const rimini_geometry* m, const double* x, const double* v, double* w) {
    (void)m;
    *w = *v / *x;
    return RIMINI_OK;
}

static int32_t multiplied(const rimini_geometry* m, const double* x, const double* v, double* w) {
    (void)m;
    *w = *v * *x;
    return RIMINI_OK;
}

static int32_t ray_exp(const rimini_geometry* m, const double* x, const double* d, double t, double* y) {
    (void)m;
    *y = *x * exp(t * *d);
    return RIMINI_OK;
}

static int32_t ray_log(const rimini_geometry* m, const double* x, int64_t count, const double* points,
                       double* tangents) {
    (void)m;
    for (int64_t i = 0; i < count; ++i) tangents[i] = log(points[i] / *x);
    return RIMINI_OK;
}

/* x + level / x, which is least at the root of level. */

static int32_t root_create(const rimini_host* host, const rimini_options* options, const rimini_geometry* m,
                           void** self) {
    double* level = malloc(sizeof *level);
    (void)m;
    if (level == NULL) return host->fail(host, RIMINI_ERROR_MEMORY, "there is not enough memory");
    *level = host->option_number(options, "level");
    *self = level;
    return RIMINI_OK;
}

static int32_t root_open(void* self, const rimini_geometry* m, rimini_problem_info* info, void** evaluator) {
    (void)m;
    info->flags = RIMINI_PROBLEM_EUCLIDEAN;
    *evaluator = self;
    return RIMINI_OK;
}

static int32_t root_evaluate(void* evaluator, const double* x, double* cost, double* gradient) {
    const double level = *(const double*)evaluator;
    *cost = *x + level / *x;
    if (gradient != NULL) *gradient = 1 - level / (*x * *x);
    return RIMINI_OK;
}

/* Gradient descent with a step of a tenth, for points and tangents of one number. */

typedef struct {
    const rimini_geometry* m;
    const rimini_function* f;
} Descent;

static int32_t descent_create(const rimini_host* host, const rimini_options* options, const rimini_geometry* m,
                              const rimini_function* f, void** self) {
    Descent* descent = malloc(sizeof *descent);
    (void)options;
    if (descent == NULL) return host->fail(host, RIMINI_ERROR_MEMORY, "there is not enough memory");
    *descent = (Descent){m, f};
    *self = descent;
    return RIMINI_OK;
}

static int32_t descent_step(void* self, double* x) {
    const Descent* descent = self;
    double from = *x, cost, gradient;
    const int32_t status = descent->f->evaluate(descent->f->self, &from, &cost, &gradient);
    return status != RIMINI_OK ? status : descent->m->operations->exp(descent->m, &from, &gradient, -0.1, x);
}

static const rimini_manifold_table ray = {.struct_size = sizeof ray,
                                          .create = ray_create,
                                          .project_point = ray_point,
                                          .project_tangent = divided,
                                          .exp = ray_exp,
                                          .log = ray_log,
                                          .to_ambient = multiplied,
                                          .convert_gradient = multiplied};
static const rimini_problem_table root = {
    .struct_size = sizeof root, .create = root_create, .destroy = free, .open = root_open, .evaluate = root_evaluate};
static const rimini_algorithm_table descent = {.struct_size = sizeof descent,
                                               .needs = RIMINI_HAS_EXP,
                                               .create = descent_create,
                                               .destroy = free,
                                               .step = descent_step};
static const rimini_option level = {sizeof level, "level", RIMINI_OPTION_NUMBER, 0, 0, 100, "1", "The square.", NULL};
static const rimini_descriptor plugins[] = {
    {sizeof plugins[0], RIMINI_KIND_MANIFOLD, 0, "frozen_ray", NULL, NULL, NULL, &ray},
    {sizeof plugins[0], RIMINI_KIND_PROBLEM, 1, "frozen_root", NULL, NULL, &level, &root},
    {sizeof plugins[0], RIMINI_KIND_ALGORITHM, 0, "frozen_descent", NULL, NULL, NULL, &descent}};

const rimini_descriptor* rimini_plugin_v1(int32_t index) { return index < 3 ? &plugins[index] : NULL; }
